"""Which files the user means, their bytes, and what is said of each."""

import os
import select
import stat
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import BinaryIO

import msgspec

from ruleline.results import Refusal
from ruleline_core.document import Hints
from ruleline_core.errors import Refused, RulelineError
from ruleline_core.registry import file_number, find_sro
from ruleline_extractor import limits
from ruleline_extractor.readers.decoding import decode
from ruleline_site.urls import MANIFEST

_PIPE_SECONDS = 2  # for a writer to open it
_HINTS = ".hints.json"
_NOT_FILINGS = {"catalog.toml", "thumbs.db", "desktop.ini", "__macosx", "__pycache__"}
_HIDDEN = (".", "~$")  # the second is Word's lock file
_BESIDE_DATABASE = ("-wal", "-shm", "-journal", ".format-")


class _HintsFile(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    rulebook: str | None = None
    as_of: date | None = None
    filing: str | None = None
    published: date | None = None
    register: str | None = None
    url: str | None = None  # for the reader's eyes


def find_files(paths: Iterable[Path], database: Path) -> Iterator[Path | Refusal]:
    """Each file once, a folder's in the order of their names, and each path that cannot be read."""
    seen: set[tuple[int, int] | Path] = set()
    database = database.resolve()
    waiting = [path for path in paths if not _is_beside_filings(path.name) or not path.exists()][::-1]
    while waiting:
        path = waiting.pop()
        try:
            found = path.stat()
            identity = (found.st_dev, found.st_ino) if found.st_ino else path.resolve()
            if identity in seen or _belongs_to(database, path):
                continue
            seen.add(identity)
            if stat.S_ISDIR(found.st_mode):
                waiting += reversed(_contents(path))
            else:
                yield path if stat.S_ISREG(found.st_mode) else Refusal(path, "not an ordinary file")
        except OSError as error:
            yield Refusal(path, _cause(error))


def read_file(path: Path) -> bytes:
    """Raises `Refused`, without reading it all, if it is too large; also if it cannot be read."""
    try:
        with _open_pipe(path) if path.is_fifo() else path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe has no size.
            data = b"" if size > limits.FILE_BYTES else file.read(-1 if size else limits.FILE_BYTES + 1)
    except OSError as error:
        raise Refused(_cause(error)) from error
    if max(size, len(data)) > limits.FILE_BYTES:
        raise Refused(f"the file is larger than the limit of {limits.FILE_BYTES // 2**20} MB")
    if not data and path.is_fifo():
        raise Refused("it is a pipe, and nothing was written to it")
    return data


def _open_pipe(path: Path) -> BinaryIO:
    """A plain `open` would wait for ever for a writer. With none, the pipe reads as empty."""
    descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    select.select([descriptor], [], [], _PIPE_SECONDS)
    os.set_blocking(descriptor, True)
    return os.fdopen(descriptor, "rb")


def stated_hints(rulebook: str | None = None, as_of: date | None = None, filing: str | None = None) -> Hints:
    """What the user says of every file, in one spelling so that another does not make a file new."""
    if as_of and not rulebook:
        raise RulelineError("--as-of dates rulebook text, so it needs --rulebook")
    if rulebook and filing:
        raise RulelineError("a file is rulebook text or an exhibit; give --rulebook or --filing, not both")
    if filing and not file_number(filing):
        raise RulelineError(f"{filing!r} is not a file number such as SR-CBOE-2018-066")
    if rulebook:
        sro = find_sro(rulebook)
        if not sro and not rulebook.isalnum():
            raise RulelineError(f"{rulebook!r} is not an SRO's code or name")
        return Hints("", sro.code if sro else rulebook.upper(), as_of)
    return Hints("", filing=file_number(filing) if filing else None)


def hints_for(path: Path, stated: Hints) -> Hints:
    """What the hints file beside it says, unless the user says otherwise."""
    beside = path.with_name(path.name + _HINTS)
    if not os.path.isfile(beside):  # noqa: PTH113 (Path.is_file raises if the name is too long)
        return replace(stated, name=path.name)
    try:
        said = msgspec.json.decode(decode(read_file(beside)), type=_HintsFile)
        if not stated.rulebook and not stated.filing:
            stated = stated_hints(said.rulebook, said.as_of, said.filing)
    except (msgspec.DecodeError, RulelineError) as error:
        raise Refused(f"its hints file has a mistake: {str(error).replace('$.', '')}") from error
    return replace(stated, name=path.name, published=said.published, register=said.register)


def _contents(folder: Path) -> list[Path]:
    names = sorted(path.name for path in folder.iterdir())
    if MANIFEST in names:
        return []
    return [folder / name for name in names if not name.startswith(_HIDDEN) and not _is_beside_filings(name)]


def _is_beside_filings(name: str) -> bool:
    return name.lower() in _NOT_FILINGS or name.endswith(_HINTS)


def _belongs_to(database: Path, path: Path) -> bool:
    rest = path.name.removeprefix(database.name)
    named = rest != path.name and (not rest or rest.startswith(_BESIDE_DATABASE))
    return named and path.parent.resolve() == database.parent


def _cause(error: OSError) -> str:
    if isinstance(error, FileNotFoundError):
        return "no such file or folder"
    return f"it cannot be read: {(error.strerror or str(error)).lower()}"
