"""The write side: files and corrections go in, a transaction each, and are then compiled."""

import hashlib
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import msgspec

from ruleline_core.document import Document, Hints
from ruleline_core.errors import NotFound
from ruleline_graph.corrections import read_corrections
from ruleline_graph.database import WAIT_SECONDS, Database, iso
from ruleline_graph.forms import docket_of, document_id, own_dockets, packed, rank
from ruleline_graph.pending import Stage, mark

Progress = Callable[[str, int, int], None]  # the stage's name, how much of it is done, its size


def content_hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@dataclass(frozen=True, slots=True)
class StoredFile:
    content_hash: str
    hints: Hints


class Store:
    """A knowledge base, open for writing. Queries see a change once `compile` has run."""

    def __init__(self, database: Database) -> None:
        self._db = database

    @classmethod
    def open(cls, path: str | Path, create: bool = True, wait: float = WAIT_SECONDS) -> Self:
        """Open the file, migrating an older format. A write waits up to `wait` seconds for another's."""
        return cls(Database.for_writing(Path(path), create, wait))

    def close(self) -> None:
        self._db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def has(self, content_hash: str, hints: Hints, extractor_version: str, path: Path | None = None) -> bool:
        """Whether this extractor has already read this file. If so, its `path` is remembered."""
        file = self._db.value(
            """SELECT id FROM files WHERE hash = ? AND hints = ? AND extractor = ?
            AND id NOT IN (SELECT file FROM removed)""",
            content_hash,
            _json(hints),
            extractor_version,
        )
        if file is not None and path and self._file_at(path) != file:
            with self._db.transaction():
                self._place(path, file, StoredFile(content_hash, hints))
        return file is not None

    def put(
        self,
        data: bytes,
        hints: Hints,
        extractor_version: str,
        documents: Sequence[Document],
        path: Path | None = None,
    ) -> list[str]:
        """Keep a file and what was extracted from it, in place of what its path held. Return the ids."""
        db, hashed = self._db, content_hash(data)
        key = (hashed, _json(hints))
        compressed = zlib.compress(data, 3)
        forms = [
            (
                document_id(document),
                rank(document, hashed, key[1]),
                "\n".join(["", *own_dockets(document), ""]),
                iso(document.published),
                document.register,
                packed(document),
            )
            for document in documents
        ]
        with db.transaction():
            db.insert("contents", [(hashed, compressed)])
            db.insert("files", [(None, *key, _text(hints.name), None)])
            [(file, earlier)] = db.rows("SELECT id, extractor FROM files WHERE hash = ? AND hints = ?", *key)
            if earlier == extractor_version:  # added again on purpose, not just read by a newer extractor
                db.run("DELETE FROM removed WHERE file = ?", file)
            removed = db.column("SELECT document FROM removed WHERE file = ?", file)
            forms = [form for form in forms if form[0] not in removed]
            db.run("UPDATE files SET extractor = ? WHERE id = ?", extractor_version, file)
            self._drop_forms(file)
            db.insert("forms", ((file, *form) for form in forms))
            mark(db, Stage.DOCUMENTS, (form[0] for form in forms))
            if path:
                self._place(path, file, StoredFile(hashed, hints))
        return [form[0] for form in forms]

    def outdated(self, extractor_version: str) -> list[StoredFile]:
        """The files to extract again, from `source`, and `put` back."""
        rows = self._db.rows(
            "SELECT hash, hints FROM files WHERE extractor IS NOT ? ORDER BY name, hash", extractor_version
        )
        return [_stored(*row) for row in rows]

    def stored_at(self, path: Path) -> StoredFile | None:
        """The file that this path last held."""
        rows = self._db.rows("SELECT hash, hints FROM files WHERE id = ?", self._file_at(path))
        return _stored(*rows[0]) if rows else None

    def source(self, content_hash: str) -> bytes:
        data = self._db.value("SELECT data FROM contents WHERE hash = ?", content_hash)
        if data is None:
            raise NotFound(f"no stored file has the hash {content_hash}")
        return zlib.decompress(data)

    def remove(self, name: str) -> list[str]:
        """Take out a document by its id, a filing by its number, or a file by its path or name.

        Return the ids of the documents that went, or the name of a corrections file.
        """
        db = self._db
        with db.transaction():
            by_name = "SELECT DISTINCT document FROM forms WHERE document = ? OR instr(dockets, ?) ORDER BY 1"
            if documents := db.column(by_name, _text(name), f"\n{docket_of(_text(name))}\n"):
                for document in documents:
                    self._drop_document(document)
                return documents
            at_path = self._file_at(Path(name))
            files = [at_path] if at_path else db.column("SELECT id FROM files WHERE name = ?", _text(name))
            if files:
                return sorted({document for file in files for document in self._drop_file(file)})
            for known in db.column("SELECT name FROM corrections"):
                if name in (known, Path(known).name) or _spelled(Path(name)) == known:
                    db.run("DELETE FROM corrections WHERE name = ?", known)
                    return [known]
        raise NotFound(f"no document, filing or file named {name!r} is in the knowledge base")

    def set_corrections(self, name: str, toml_text: str) -> bool:
        """Keep a corrections file, or raise `Refused` if it has a mistake. Return whether it changed."""
        read_corrections(toml_text)
        if self._db.value("SELECT toml FROM corrections WHERE name = ?", _text(name)) == toml_text:
            return False
        with self._db.transaction():
            self._db.run("INSERT OR REPLACE INTO corrections VALUES (?, ?)", _text(name), toml_text)
        return True

    def compile(self, progress: Progress | None = None) -> None:
        """Bring filings, versions, edges and the search index up to date with what was put and removed."""
        from ruleline_graph.compiler import compile_pending

        compile_pending(self._db, progress, max(Stage))
        self._db.finish_rebuilding()

    def is_rebuilding(self) -> bool:
        """Whether another release filled the caches, and `compile` has not yet filled them again."""
        return self._db.is_rebuilding()

    def compile_filings(self) -> None:
        """Do the part of `compile` that later files seldom undo. The rules are left pending."""
        from ruleline_graph.compiler import compile_pending

        compile_pending(self._db, None, Stage.FILINGS)

    def _file_at(self, path: Path) -> int | None:
        file: int | None = self._db.value("SELECT file FROM paths WHERE path = ?", _spelled(path))
        return file

    def _place(self, path: Path, file: int, stored: StoredFile) -> None:
        earlier = self._file_at(path)
        self._db.run("INSERT OR REPLACE INTO paths VALUES (?, ?)", _spelled(path), file)
        if earlier is None or self._db.rows("SELECT 1 FROM paths WHERE file = ?", earlier):
            return
        [(hashed, hints)] = self._db.rows("SELECT hash, hints FROM files WHERE id = ?", earlier)
        days = {_stored(hashed, hints).hints.as_of, stored.hints.as_of}
        # A rulebook saved again under one name, for another day, is a second snapshot and not an edit.
        if None in days or len(days) == 1 or hashed == stored.content_hash:
            self._drop_file(earlier)

    def _drop_forms(self, file: int) -> list[str]:
        documents = self._db.column("SELECT document FROM forms WHERE file = ?", file)
        self._db.run("DELETE FROM forms WHERE file = ?", file)
        mark(self._db, Stage.DOCUMENTS, documents)
        return documents

    def _drop_file(self, file: int) -> list[str]:
        db = self._db
        hashed = db.value("SELECT hash FROM files WHERE id = ?", file)
        db.run("DELETE FROM files WHERE id = ?", file)
        db.run("DELETE FROM paths WHERE file = ?", file)
        db.run("DELETE FROM removed WHERE file = ?", file)
        if not db.rows("SELECT 1 FROM files WHERE hash = ?", hashed):
            db.run("DELETE FROM contents WHERE hash = ?", hashed)
        return self._drop_forms(file)

    def _drop_document(self, document: str) -> None:
        db = self._db
        files = db.column("SELECT DISTINCT file FROM forms WHERE document = ?", document)
        db.run("DELETE FROM forms WHERE document = ?", document)
        mark(db, Stage.DOCUMENTS, [document])
        for file in files:
            if db.rows("SELECT 1 FROM forms WHERE file = ?", file):
                db.insert("removed", [(file, document)])  # so that extracting the file again leaves it out
            else:
                self._drop_file(file)


def _stored(hashed: str, hints: str) -> StoredFile:
    return StoredFile(hashed, msgspec.json.decode(hints, type=Hints))


def _text(name: str) -> str:
    """A name that SQLite can hold, even if the file system's is not Unicode."""
    return name.encode(errors="backslashreplace").decode()


def _spelled(path: Path) -> str:
    return _text(str(Path(path).resolve()))


def _json(hints: Hints) -> str:
    """Only what was said, so that a new kind of hint leaves the keys of stored files alone."""
    said = {name: value for name, value in msgspec.to_builtins(hints).items() if value is not None}
    return msgspec.json.encode(said | {"name": _text(hints.name)}, order="sorted").decode()
