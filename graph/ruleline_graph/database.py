"""One SQLite file: opening it safely, transactions, and errors that say what to do."""

import hashlib
import os
import sqlite3
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import date
from pathlib import Path
from typing import Any

from ruleline_core.errors import RulelineError
from ruleline_graph import schema

WAIT_SECONDS = 60.0

_CAUSES = {
    sqlite3.SQLITE_BUSY: "another process is writing to it; try again when that has finished",
    sqlite3.SQLITE_FULL: "the disk is full; nothing committed is lost, so free some space and run again",
    sqlite3.SQLITE_IOERR: "the disk failed or is full; nothing committed is lost, so mend that and run again",
    sqlite3.SQLITE_NOTADB: "not a Ruleline knowledge base",
    sqlite3.SQLITE_CORRUPT: "the file is damaged; restore a copy, or ingest the filings into a new one",
    sqlite3.SQLITE_READONLY: "the file or its folder is read-only",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened; check that it is a file, and the permissions of its folder",
}


class StoreError(RulelineError):
    """The knowledge base's file cannot be used."""


class Outdated(StoreError):
    """Another release filled the caches. An ingest, even of no files, rebuilds them."""


def digest(data: bytes) -> int:
    """Forty bits of a hash: SQLite can sum millions of them, which fingerprints a set in any order."""
    return int.from_bytes(hashlib.blake2b(data, digest_size=5).digest())


def iso(day: date | None) -> str | None:
    return day.isoformat() if day else None


def day_of(text: str | None) -> date | None:
    return date.fromisoformat(text) if text else None


class Database:
    def __init__(self, path: Path, mode: str, wait: float) -> None:
        self.path = path
        self._wait = wait
        with self._explained():
            self.connection = sqlite3.connect(
                f"{path.resolve().as_uri()}?{mode}", uri=True, timeout=wait, isolation_level=None
            )

    @classmethod
    def for_reading(cls, path: Path) -> "Database":
        _require(path)
        # WAL needs a writable folder even to read. On read-only media nobody can be writing.
        frozen = not os.access(path.resolve().parent, os.W_OK) and not Path(f"{path}-wal").exists()
        database = cls(path, "immutable=1" if frozen else "mode=rw", WAIT_SECONDS)
        with database._closed_on_error():
            found = database._format()
            if found == 0:
                raise StoreError(f"{path}: the knowledge base is empty; add filings with `ruleline ingest`")
            remedy = f"{path}: another release made it; `ruleline build` brings it up to date"
            if found < schema.current_format():
                raise StoreError(remedy)
            if not database._has_our_caches() or database.is_rebuilding():
                raise Outdated(remedy)
        return database

    @classmethod
    def for_writing(cls, path: Path, create: bool, wait: float) -> "Database":
        if not create:
            _require(path)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise StoreError(f"{path}: its folder cannot be made: {error.strerror}") from error
        database = cls(path, "mode=rwc", wait)
        with database._closed_on_error():
            found = database._format()
            database._use_wal()
            # In WAL mode this can lose the last commits to a power cut, never to a killed process.
            database.run("PRAGMA synchronous = NORMAL")
            database.run("PRAGMA cache_size = -65536")
            if found < schema.current_format() or not database._has_our_caches():
                with database.transaction():
                    database._bring_up_to_date()
        return database

    def close(self) -> None:
        self.connection.close()

    def is_rebuilding(self) -> bool:
        """Whether the caches were emptied and are not yet full again, so that answers would be wrong."""
        return self._setting("rebuilding") is not None

    def finish_rebuilding(self) -> None:
        if self.is_rebuilding():
            with self.transaction():
                self.run("DELETE FROM settings WHERE name = 'rebuilding'")

    def rows(self, sql: str, *values: object) -> list[Any]:
        try:
            return self.connection.execute(sql, values).fetchall()
        except sqlite3.DatabaseError:
            with self._explained():
                raise

    def column(self, sql: str, *values: object) -> list[Any]:
        return [row[0] for row in self.rows(sql, *values)]

    def value(self, sql: str, *values: object) -> Any:
        return next(iter(self.column(sql, *values)), None)

    def run(self, sql: str, *values: object) -> None:
        self.rows(sql, *values)

    def insert(self, table: str, rows: Iterable[Sequence[object]]) -> None:
        """Add whole rows. One whose key is already there is left as it was."""
        if listed := list(rows):
            places = ", ".join("?" * len(listed[0]))
            with self._explained():
                self.connection.executemany(f"INSERT OR IGNORE INTO {table} VALUES ({places})", listed)

    @contextmanager
    def transaction(self, wait: bool = True) -> Iterator[None]:
        self.run(f"PRAGMA busy_timeout = {int(self._wait * 1000) if wait else 0}")
        self.run("BEGIN IMMEDIATE")
        try:
            yield
            self.run("COMMIT")
        finally:
            self.connection.rollback()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            if cause := _CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF):
                raise StoreError(f"{self.path}: {cause}") from error
            raise

    @contextmanager
    def _closed_on_error(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self.close()
            raise

    def _use_wal(self) -> None:
        # SQLite does not wait for this lock by itself, and two first ingests may start together.
        deadline = time.monotonic() + self._wait
        while True:
            try:
                return self.run("PRAGMA journal_mode = WAL")
            except StoreError as error:
                busy = getattr(error.__cause__, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY
                if not busy or time.monotonic() > deadline:
                    raise
                time.sleep(0.05)

    def _format(self) -> int:
        """The file's format, 0 if it is blank. Nothing is written to a file that is refused."""
        [(application, found, tables)] = self.rows(
            "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
        )
        if application != schema.APPLICATION_ID and (application or found or tables):
            raise StoreError(f"{self.path}: not a Ruleline knowledge base")
        if found > schema.current_format():
            raise StoreError(
                f"{self.path}: its format is {found} and this release reads up to"
                f" {schema.current_format()}; upgrade Ruleline"
            )
        return int(found)

    def _setting(self, name: str) -> str | None:
        value: str | None = self.value("SELECT value FROM settings WHERE name = ?", name)
        return value

    def _has_our_caches(self) -> bool:
        stored = self._setting("cache-shape"), self._setting("compiler")
        return stored == (schema.cache_shape(), schema.compiler_version())

    def _bring_up_to_date(self) -> None:
        found = self._format()  # again, now that no other writer can be doing the same
        if found == 0:
            steps = schema.statements(schema.SOURCES, schema.SOURCE_INDEXES)
        else:
            steps = [statement for migration in schema.MIGRATIONS[found - 1 :] for statement in migration]
        if 0 < found < schema.current_format():
            self._back_up(found)
        for statement in steps:
            self.run(statement)
        self.run(f"PRAGMA application_id = {schema.APPLICATION_ID}")
        self.run(f"PRAGMA user_version = {schema.current_format()}")
        if not self._has_our_caches():
            self._empty_caches(keep_extracted=self._setting("cache-shape") == schema.cache_shape())
            self.insert("settings", [("rebuilding", "yes")] if found else [])

    def _back_up(self, found: int) -> None:
        backup = self.path.with_name(f"{self.path.name}.format-{found}.backup")
        partial = backup.with_suffix(".partial")
        partial.unlink(missing_ok=True)
        with closing(Database(self.path, "mode=rw", self._wait)) as reader:
            reader.run("VACUUM INTO ?", str(partial.resolve()))
        partial.replace(backup)

    def _empty_caches(self, keep_extracted: bool) -> None:
        kept = {*schema.SOURCES, *([schema.EXTRACTED] if keep_extracted else [])}
        # A virtual table goes first, and takes its own tables with it.
        listing = "SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY sql LIKE '%VIRTUAL%' DESC"
        for table in self.column(listing):
            if table not in kept and not table.startswith("sqlite_"):
                self.run(f'DROP TABLE IF EXISTS "{table}"')
        tables = {name: columns for name, columns in schema.CACHES.items() if name not in kept}
        indexes = tuple(index for index in schema.CACHE_INDEXES if index.split()[0] in tables)
        for statement in (*schema.statements(tables, indexes), schema.WORDS):
            self.run(statement)
        if keep_extracted:
            self.run("INSERT INTO pending SELECT DISTINCT ?, document FROM forms", schema.FIRST_STAGE)
        else:
            self.run("UPDATE files SET extractor = NULL")
        for setting in (("cache-shape", schema.cache_shape()), ("compiler", schema.compiler_version())):
            self.run("INSERT OR REPLACE INTO settings VALUES (?, ?)", *setting)
        self.run("DELETE FROM settings WHERE name = 'corrections-applied'")


def _require(path: Path) -> None:
    if not path.exists():
        raise StoreError(f"{path}: no knowledge base here; make one with `ruleline ingest`, or give --db")
