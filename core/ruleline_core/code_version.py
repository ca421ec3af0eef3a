"""A version that changes whenever some code or its data does, so that nobody has to raise it."""

import hashlib
from pathlib import Path


def version_of(*paths: Path) -> str:
    """Of files and folders. The same for a checkout and a wheel, on any system, so machines can compare."""
    digest = hashlib.sha256()
    for path in paths:
        found = path.rglob("[!.]*") if path.is_dir() else [path]
        files = {each.relative_to(path.parent).as_posix(): each for each in found}
        for name in sorted(name for name in files if name.endswith((".py", ".toml"))):
            source = files[name].read_bytes().replace(b"\r\n", b"\n")
            digest.update(b"%b %d\n%b" % (name.encode(), len(source), source))
    return digest.hexdigest()[:16]
