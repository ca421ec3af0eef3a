"""The extractor's version, which changes whenever its code or data does."""

import hashlib
from functools import cache
from pathlib import Path

import ruleline_core
import ruleline_extractor


@cache
def extractor_version() -> str:
    return version_of(*(Path(package.__path__[0]) for package in (ruleline_core, ruleline_extractor)))


def version_of(*folders: Path) -> str:
    """The same for a checkout and a wheel, on any system, so that a cluster's machines can compare theirs."""
    digest = hashlib.sha256()
    for folder in folders:
        files = {path.relative_to(folder).as_posix(): path for path in folder.rglob("[!.]*")}
        for name in sorted(name for name in files if name.endswith((".py", ".toml"))):
            source = files[name].read_bytes().replace(b"\r\n", b"\n")
            digest.update(b"%b %d\n%b" % (name.encode(), len(source), source))
    return digest.hexdigest()[:16]
