"""Full-text search over documents and provisions. The index holds no text of its own."""

import re
import sqlite3
import zlib
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass
from datetime import date

from ruleline_core.codec import encode
from ruleline_graph.database import Database, day_of, digest, iso
from ruleline_graph.records import Hit
from ruleline_graph.schema import TOKENIZER

PROVISION = "provision"
DESCRIPTION = "description"  # for `provisions_with`; a search finds the words in their document

_TERM = re.compile(r'["“”]([^"“”]*)["“”]|(\S+)')
_WORD = re.compile(r"[^\W_]+")
_MOST_WORDS = 64
_OPEN, _CLOSE = "\ue000", "\ue001"


@dataclass(frozen=True, slots=True)
class Searchable:
    kind: str
    key: str
    sro: str | None
    day: date | None
    end: date | None
    filing: str | None
    title: str
    text: str


def index(db: Database, origin: str, items: Iterable[Searchable]) -> None:
    """Make these the searchable texts of one document or rule, touching only those that changed."""
    wanted = {digest(encode(item)): item for item in items}
    stored = db.rows("SELECT id, kind, sro, digest FROM indexed WHERE origin = ?", origin)
    for row, kind, sro, mark in stored:
        if wanted.pop(mark, None) is None:
            db.run(
                "INSERT INTO words (words, rowid, title, text, shelf) VALUES ('delete', ?, ?, ?, ?)",
                *(row, *_texts(db, row), _shelf(kind, sro)),
            )
            db.run("DELETE FROM indexed WHERE id = ?", row)
            db.run("DELETE FROM indexed_texts WHERE id = ?", row)
    for mark, item in wanted.items():
        facts = (item.kind, str(item.key), item.sro, iso(item.day), iso(item.end), item.filing)
        db.insert("indexed", [(None, origin, *facts, mark)])
        row = db.value("SELECT last_insert_rowid()")
        db.insert("indexed_texts", [(row, item.title, zlib.compress(item.text.encode(), 1))])
        db.insert(
            "words (rowid, title, text, shelf)", [(row, item.title, item.text, _shelf(item.kind, item.sro))]
        )


def provisions_with(db: Database, book: str, phrase: str) -> list[str]:
    """The addresses in one rulebook whose text, title or descriptions have ever held these words."""
    words = " ".join(_WORD.findall(phrase))
    query = f'shelf : {_shelf(PROVISION, book)} AND {{title text}} : "{words}"'
    return db.column("SELECT key FROM words JOIN indexed ON id = words.rowid WHERE words MATCH ?", query)


def search(
    db: Database,
    query: str,
    sro: str | None,
    since: date | None,
    until: date | None,
    kind: str | None,
    limit: int,
) -> list[Hit]:
    phrases = _phrases(query)
    if not phrases:
        return []
    match = f"{{title text}} : ({' '.join(phrases)})"
    # A document falls in a range by its date, a provision's text if it held on any day of it.
    rows = db.rows(
        """SELECT id, kind, key, sro, day, end, filing, -bm25(words, 4.0, 1.0, 0.0) AS score
        FROM words CROSS JOIN indexed ON id = words.rowid
        WHERE words MATCH ?1 AND (?2 IS NULL OR sro = ?2 COLLATE NOCASE) AND (?3 IS NULL OR kind = ?3)
            AND kind != ?8
            AND (?4 IS NULL OR CASE kind WHEN ?6 THEN end IS NULL OR end > ?4 ELSE day >= ?4 END)
            AND (?5 IS NULL OR day <= ?5 OR kind = ?6 AND day IS NULL)
        ORDER BY score DESC, key, day LIMIT ?7""",
        *(match, sro, kind, iso(since), iso(until), PROVISION, min(max(limit, 0), 2**31), DESCRIPTION),
    )
    texts = {row[0]: _texts(db, row[0]) for row in rows}
    snippets = _snippets(texts, match)
    return [
        Hit(kind, key, sro, texts[row][0], day_of(day), day_of(end), *_marked(snippets[row]), score, filing)
        for row, kind, key, sro, day, end, filing, score in rows
    ]


def _phrases(query: str) -> list[str]:
    """Each word, or quoted run of words, as a phrase that FTS5 cannot read as syntax."""
    terms = (_WORD.findall(quoted or bare)[:_MOST_WORDS] for quoted, bare in _TERM.findall(query))
    return [f'"{" ".join(words)}"' for words in terms if words][:_MOST_WORDS]


def _shelf(kind: str, sro: str | None) -> str:
    return f"x{(sro or '').encode().hex()}0" if kind in (PROVISION, DESCRIPTION) else ""


def _texts(db: Database, row: int) -> tuple[str, str]:
    [(title, data)] = db.rows("SELECT title, data FROM indexed_texts WHERE id = ?", row)
    return title, zlib.decompress(data).decode()


def _snippets(texts: dict[int, tuple[str, str]], match: str) -> dict[int, str]:
    """Index just the hits again, with their text, so that the same stemmer finds the words."""
    with closing(sqlite3.connect(":memory:")) as scratch:
        scratch.execute(f"CREATE VIRTUAL TABLE hits USING fts5(title, text, tokenize='{TOKENIZER}')")
        rows = [(row, *text) for row, text in texts.items()]
        scratch.executemany("INSERT INTO hits (rowid, title, text) VALUES (?, ?, ?)", rows)
        asked = "SELECT rowid, snippet(hits, 1, ?, ?, '…', 32) FROM hits WHERE hits MATCH ?"
        return dict(scratch.execute(asked, (_OPEN, _CLOSE, match)))


def _marked(snippet: str) -> tuple[str, tuple[tuple[int, int], ...]]:
    plain, marks = "", []
    for position, piece in enumerate(re.split(f"[{_OPEN}{_CLOSE}]", " ".join(snippet.split()))):
        if position % 2:
            marks.append((len(plain), len(plain) + len(piece)))
        plain += piece
    return plain, tuple(marks)
