"""What an ingest or a removal did."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, slots=True)
class Refusal:
    """A file that did not go in, and why."""

    file: Path
    reason: str


@dataclass(frozen=True, slots=True)
class FileWarning:
    """Something in a file that was repaired, assumed or left unread."""

    file: Path
    message: str


@dataclass(frozen=True, slots=True)
class IngestReport:
    """Each file that was given is in `added`, `unchanged` or `refused`."""

    added: tuple[Path, ...] = ()  # new, edited, or last read by another extractor
    unchanged: tuple[Path, ...] = ()
    refused: tuple[Refusal, ...] = ()
    refreshed: tuple[Path, ...] = ()  # the names of other stored files, read again by this extractor
    documents: tuple[str, ...] = ()  # the ids of those in the added files
    warnings: tuple[FileWarning, ...] = ()


@dataclass(frozen=True, slots=True)
class RemoveReport:
    """The documents and corrections files that went, and the names that matched nothing."""

    removed: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()
