"""The download folder: its files' names, whole-or-nothing writes, and where the last run stopped."""

import hashlib
import json
import os
import re
import time
from collections.abc import Mapping
from datetime import date
from pathlib import Path

import msgspec

from ruleline_core.errors import RulelineError

_STATE = ".fetch-state.json"
_PARTIAL = ".fetch-*.part"
_ABANDONED = 24 * 3600  # seconds; a younger partial file may belong to another run


class Covered(msgspec.Struct, frozen=True):
    """Days of the Register that were fetched without a failure."""

    since: date
    through: date


def stem(*parts: str) -> str:
    """A file's name. Its parts come from outside, and can add only letters, digits and hyphens."""
    return "_".join(re.sub(r"[^A-Za-z0-9]+", "-", part).strip("-")[:60] or "x" for part in parts)


def fingerprint(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:8]


class Folder:
    def __init__(self, path: Path) -> None:
        if path.exists() and not path.is_dir():
            raise RulelineError(f"{path}: not a folder")
        self.path = path
        for partial in path.glob(_PARTIAL):
            if partial.stat().st_mtime < time.time() - _ABANDONED:
                partial.unlink(missing_ok=True)

    def find(self, name: str, *suffixes: str) -> Path | None:
        return next(filter(Path.is_file, (self.path / f"{name}{suffix}" for suffix in suffixes)), None)

    def save(self, name: str, data: bytes, hints: Mapping[str, str | None]) -> Path:
        # The hints go first, so that no ingest ever meets the document without them.
        known = {key: hint for key, hint in hints.items() if hint}
        self._write(f"{name}.hints.json", json.dumps(known, indent=2).encode() + b"\n")
        return self._write(name, data)

    def covered(self) -> dict[str, Covered]:
        """By SRO code, with `*` for all SROs."""
        state = self.path / _STATE
        try:
            return msgspec.json.decode(state.read_bytes(), type=dict[str, Covered])
        except FileNotFoundError:
            return {}
        except (msgspec.DecodeError, UnicodeDecodeError):
            raise RulelineError(f"{state}: damaged; delete it and fetch once with --from") from None

    def cover(self, scope: str, days: Covered) -> None:
        state = self.covered()
        known = state.get(scope, days)
        state[scope] = Covered(min(known.since, days.since), max(known.through, days.through))
        self._write(_STATE, msgspec.json.encode(state, order="sorted"))

    def _write(self, name: str, data: bytes) -> Path:
        self.path.mkdir(parents=True, exist_ok=True)
        partial = self.path / _PARTIAL.replace("*", str(os.getpid()))
        try:
            with partial.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            return partial.replace(self.path / name)
        finally:
            partial.unlink(missing_ok=True)
