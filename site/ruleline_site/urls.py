"""The URL scheme, which is kept for ever. Paths are relative to the site's root.

A name gives its path by itself, whatever else is loaded. Paths are in lower case and safe on Windows.
"""

import hashlib
import re
from datetime import date
from functools import lru_cache

from ruleline_core.address import Address
from ruleline_core.registry import sro_by_code
from ruleline_graph.records import Source

MANIFEST = ".ruleline-site"
PLACE_STEP = 200  # a document's page has an anchor for each so many characters

_TOP = {"index.html", "search.html", MANIFEST} | {
    *("assets", "books", "decisions", "documents", "filings", "jump", "lists", "model", "pagefind", "rules")
}
_SAFE = re.compile(r"(?!.*--|(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))[a-z0-9][a-z0-9._-]{0,78}(?<![.-])")
_WORD = re.compile(r"\b(?![IVXLC]+\b)(?:[A-Z]{4,}|BY)\b")


def is_ours(entry: str) -> bool:
    """Whether a build owns this entry of the site's root."""
    return entry in _TOP


def _slug(name: str, plain: str | None) -> str:
    """`plain` if no other name can have it; else something readable, with a hash that tells names apart."""
    if plain and name.isascii() and _SAFE.fullmatch(plain):
        return plain
    readable = "-".join(re.findall(r"[a-z0-9]+", name.lower()))[:48]
    return f"{readable}~{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def _book_slug(code: str) -> str:
    sro = sro_by_code(code)
    return _slug(code, code.lower() if code == (sro.code if sro else code.upper()) else None)


def _rule_slug(number: str) -> str:
    """`6.53C` is `6.53c`, and `Chapter VI, Section 8` is `chapter_vi_section_8`."""
    plain = re.sub(r",? ", "_", number.lower())
    usual = _WORD.sub(lambda word: word[0].title(), plain.upper().replace("_", " "))
    return _slug(number, plain if usual.replace(" Section", ", Section") == number else None)


def book(code: str, page: str = "index.html") -> str:
    return f"books/{_book_slug(code)}/{page}"


@lru_cache(maxsize=1 << 14)
def _rule_stem(address: str) -> str:
    found = Address(address)
    return f"rules/{_book_slug(found.book)}/{_rule_slug(found.number)}"


def rule(address: str, view: str | None = None) -> str:
    """A rule has no folder of its own, since thousands of folders are slow to replace."""
    return f"{_rule_stem(address)}--{view}" if view else f"{_rule_stem(address)}.html"


def stem(address: str) -> str:
    """What the names of a rule's files open with."""
    return _rule_stem(address).rpartition("/")[2]


def version(address: str, start: date | None) -> str:
    return rule(address, f"{start or 'earliest'}.html")


def changes(address: str, day: date) -> str:
    return rule(address, f"{day}-changes.html")


@lru_cache(maxsize=1 << 14)
def anchor(address: str) -> str:
    """`6.42(b)(i)` is `p-b-i`, and `6.42.03(a)` is `p.03-a`. Unlike file names, anchors keep their case."""
    steps = (
        step if step[0] == "." else "-" + re.sub(r"[^A-Za-z0-9]", "_", step.strip('(), "'))
        for step in Address(address).path
    )
    return "p" + "".join(steps)


def filing(number: str, suffix: str = "html") -> str:
    return f"filings/{_slug(number, number.lower().replace('@', '_'))}.{suffix}"


def rule_in_filing(address: str) -> str:
    """The anchor, on a filing's page, of its changes to one rule."""
    return "-".join(_rule_stem(address).split("/")[1:])


def document(id: str) -> str:
    return f"documents/{_slug(id, id.lower())}.html"


def place(source: Source) -> str:
    """The anchor takes any browser near the words, and the query lets script mark them."""
    if source.span is None:
        return document(source.document)
    start, end = source.span.start, source.span.end
    return f"{document(source.document)}?at={start}-{end}#at-{start - start % PLACE_STEP}"


def decision(sro: str, name: str) -> str:
    return f"decisions/{_book_slug(sro)}/{_slug(name, name)}.html"


def numbered(first: str, number: int) -> str:
    """A later page of a list: `filings.html`, `filings-2.html`."""
    return first if number == 1 else f"{first.removesuffix('.html')}-{number}.html"
