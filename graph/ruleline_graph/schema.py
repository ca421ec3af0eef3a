"""The tables. Sources are kept for ever and migrated; caches are thrown away and rebuilt from them."""

import zlib
from functools import cache
from pathlib import Path

import ruleline_core
from ruleline_core.code_version import version_of

APPLICATION_ID = 0x52554C45  # "RULE"

SOURCES = {
    "settings": "(name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    "contents": "(hash TEXT PRIMARY KEY, data BLOB NOT NULL)",
    "files": """(id INTEGER PRIMARY KEY, hash TEXT NOT NULL, hints TEXT NOT NULL, name TEXT NOT NULL,
        extractor TEXT, UNIQUE (hash, hints))""",
    "paths": "(path TEXT PRIMARY KEY, file INTEGER NOT NULL)",
    "removed": "(file INTEGER NOT NULL, document TEXT NOT NULL, PRIMARY KEY (file, document))",
    "corrections": "(name TEXT PRIMARY KEY, toml TEXT NOT NULL)",
}
SOURCE_INDEXES = ("paths (file)", "files (extractor)")

# The statements at index n take the sources from format n + 1 to n + 2.
MIGRATIONS: list[tuple[str, ...]] = []

# A docket is a file number in its plainest spelling, or the id of a document that has none. An origin is
# the docket or rule whose compilation wrote the row, and which alone deletes it.
CACHES = {
    "forms": """(file INTEGER NOT NULL, document TEXT NOT NULL, rank TEXT NOT NULL, dockets TEXT NOT NULL,
        published TEXT, register TEXT, data BLOB NOT NULL)""",
    "pending": "(stage INTEGER, key TEXT, PRIMARY KEY (stage, key)) WITHOUT ROWID",
    "entries": "(id TEXT PRIMARY KEY, kind TEXT, sro TEXT, digest INTEGER NOT NULL, data BLOB NOT NULL)",
    "ties": "(docket TEXT, document TEXT, own INTEGER, PRIMARY KEY (docket, document)) WITHOUT ROWID",
    "filings": """(number TEXT PRIMARY KEY, docket TEXT NOT NULL, sro TEXT, day TEXT, digest INTEGER NOT NULL,
        data BLOB NOT NULL)""",
    "steps": "(rule TEXT NOT NULL, origin TEXT NOT NULL, data BLOB NOT NULL)",
    "accounts": "(rule TEXT NOT NULL, origin TEXT NOT NULL, digest INTEGER NOT NULL, data BLOB NOT NULL)",
    "crossings": "(rule TEXT NOT NULL, other TEXT NOT NULL, origin TEXT NOT NULL)",
    "cited": """(rule TEXT NOT NULL, address TEXT NOT NULL, term TEXT NOT NULL, day TEXT,
        origin TEXT NOT NULL)""",
    "rules": """(rule TEXT PRIMARY KEY, book TEXT NOT NULL, title TEXT, cited INTEGER NOT NULL,
        digest INTEGER NOT NULL, data BLOB NOT NULL)""",
    "versions": """(rule TEXT NOT NULL, position INTEGER NOT NULL, address TEXT NOT NULL, start TEXT,
        end TEXT, data BLOB NOT NULL)""",
    "trails": """(rule TEXT NOT NULL, lineage TEXT NOT NULL, address TEXT NOT NULL, start TEXT, end TEXT,
        ended_by TEXT)""",
    "addresses": """(address TEXT PRIMARY KEY, rule TEXT NOT NULL, provision TEXT NOT NULL COLLATE NOCASE,
        digest INTEGER NOT NULL) WITHOUT ROWID""",
    "recovered": "(rule TEXT NOT NULL, filing TEXT NOT NULL, address TEXT NOT NULL, text TEXT NOT NULL)",
    "terms": "(rule TEXT NOT NULL, book TEXT NOT NULL, term TEXT NOT NULL, data BLOB NOT NULL)",
    "edges": """(origin TEXT NOT NULL, source TEXT NOT NULL, rule TEXT NOT NULL, target TEXT NOT NULL,
        kind TEXT NOT NULL, digest INTEGER NOT NULL, data BLOB NOT NULL)""",
    "indexed": """(id INTEGER PRIMARY KEY, origin TEXT NOT NULL, kind TEXT NOT NULL, key TEXT NOT NULL,
        sro TEXT, day TEXT, end TEXT, filing TEXT, digest INTEGER NOT NULL)""",
    "indexed_texts": "(id INTEGER PRIMARY KEY, title TEXT, data BLOB NOT NULL)",
    "derived": "(key TEXT PRIMARY KEY, fingerprint TEXT NOT NULL, data BLOB NOT NULL)",
}
CACHE_INDEXES = (
    "forms (file)",
    "forms (document, rank)",
    "entries (kind, sro)",
    "ties (document)",
    "filings (docket)",
    "filings (sro)",
    "steps (rule)",
    "steps (origin)",
    "accounts (rule, digest)",
    "accounts (origin)",
    "crossings (rule)",
    "crossings (origin)",
    "cited (rule, address, term, day)",
    "cited (origin)",
    "rules (book)",
    "versions (rule, position, start, end, address)",
    "trails (rule)",
    "trails (address)",
    "trails (lineage)",
    "addresses (rule)",
    "addresses (provision)",
    "recovered (rule)",
    "recovered (filing)",
    "terms (rule)",
    "terms (book, term)",
    "edges (origin)",
    "edges (source, kind, target, digest)",
    "edges (rule, kind, digest)",
    "indexed (origin)",
)
TOKENIZER = "porter unicode61 remove_diacritics 2"
# `shelf` holds one word for a provision's rulebook, so that a search for a term stays within it.
WORDS = f"CREATE VIRTUAL TABLE words USING fts5(title, text, shelf, content='', tokenize='{TOKENIZER}')"

EXTRACTED = "forms"  # the one cache that compiling reads and does not fill
FIRST_STAGE = 1  # of `pending`: its keys are the ids of documents

_HERE = Path(__file__).parent


@cache
def cache_shape() -> str:
    """Changes with the cache tables, or with the way in which extracted documents are stored."""
    tables = zlib.crc32(repr((CACHES, CACHE_INDEXES, WORDS)).encode())
    return f"{tables:08x}-{version_of(Path(ruleline_core.__path__[0]), _HERE / 'forms.py')}"


@cache
def compiler_version() -> str:
    """Changes with any code that fills the other caches. `research` only reads them."""
    return version_of(*sorted(_HERE.glob("*.py")))


def current_format() -> int:
    return len(MIGRATIONS) + 1


def statements(tables: dict[str, str], indexes: tuple[str, ...]) -> list[str]:
    made = [f"CREATE TABLE {name} {columns}" for name, columns in tables.items()]
    names = (index.split(",")[0].strip(")").replace(" (", "_by_") for index in indexes)
    return made + [f"CREATE INDEX {name} ON {index}" for name, index in zip(names, indexes, strict=True)]
