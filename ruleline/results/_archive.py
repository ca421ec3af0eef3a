"""What an ingest, a removal or a build did."""

import json
from pathlib import Path
from typing import Any

import msgspec

from ruleline.results._documents import Result


class _Report(Result, frozen=True):
    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json, where a path is text."""
        plain: dict[str, Any] = json.loads(json.dumps(msgspec.to_builtins(self, enc_hook=str)))
        return plain


class Refusal(_Report, frozen=True):
    """A file that did not go in, and why."""

    file: Path
    reason: str


class FileWarning(_Report, frozen=True):
    """Something in a file that was repaired, assumed or left unread."""

    file: Path
    message: str


class IngestReport(_Report, frozen=True):
    """Each file that was given is in `added`, `unchanged` or `refused`."""

    added: tuple[Path, ...] = ()  # new, edited, or last read by another extractor
    unchanged: tuple[Path, ...] = ()
    refused: tuple[Refusal, ...] = ()
    refreshed: tuple[Path, ...] = ()  # the names of other stored files, read again by this extractor
    documents: tuple[str, ...] = ()  # the ids of those in the added files
    warnings: tuple[FileWarning, ...] = ()


class RemoveReport(_Report, frozen=True):
    """The documents and corrections files that went, and the names that matched nothing."""

    removed: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()


class BuildReport(_Report, frozen=True):
    """What went in, and what the site now holds."""

    ingest: IngestReport
    home: Path | None = None  # None: every file given was refused, and the folder was left as it was
    rules: int = 0
    filings: int = 0
    documents: int = 0
    decisions: int = 0
    written: int = 0  # files made anew
    kept: int = 0  # files taken over from the last build
    warnings: tuple[str, ...] = ()
