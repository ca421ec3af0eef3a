"""Writing a file whole or not at all."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ruleline_core.errors import RulelineError


@contextmanager
def replacing(path: Path, keep: Sequence[Path] = ()) -> Iterator[BinaryIO]:
    """What the path held stays until the new content is complete. The files in `keep` are never replaced."""
    if path.is_dir():
        raise RulelineError(f"{path}: it is a folder; give a file's name")
    if path.exists() and any(other.exists() and path.samefile(other) for other in keep):
        raise RulelineError(f"{path}: it is being read; write to another file")
    try:
        if path.exists() and not path.is_file():  # a pipe or a device is written to, never replaced
            with path.open("wb") as stream:
                yield stream
            return
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_name(f".ruleline-{os.getpid()}.partial")
        try:
            with partial.open("wb") as stream:
                yield stream
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise RulelineError(f"{path}: cannot be written: {error.strerror}") from None
