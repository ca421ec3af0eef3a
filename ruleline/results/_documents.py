"""What is read from a file, and the types that all results share."""

from datetime import date
from typing import Any, Literal

import msgspec

Evidence = Literal["exact", "partial", "described", "unknown"]
Span = tuple[int, int]


class Result(msgspec.Struct, frozen=True, kw_only=True):
    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json."""
        plain: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(self))
        return plain


class Source(Result, frozen=True):
    """A place in a document. The span counts characters of the document's body."""

    document: str
    page: int | None
    span: Span | None


class Passage(Result, frozen=True):
    """Words of a document, with their place."""

    text: str
    source: Source


class Value(Result, frozen=True):
    """A figure that changes, as plain decimals or ISO dates."""

    before: str | None = msgspec.field(name="from")
    after: str | None = msgspec.field(name="to")
    unit: str | None = None


class Amendment(Result, frozen=True):
    """One operation on one provision. The target is the old address, except for an addition."""

    target: str
    op: Literal["add", "delete", "amend", "move"]
    moved_to: str | None
    source: Literal["redline", "narrative"]
    before: str | None
    after: str | None
    before_certain: bool
    values: tuple[Value, ...]
    explanations: tuple[str, ...]
    page: int | None
    span: Span


class Footnote(Result, frozen=True):
    number: str
    text: str
    page: int | None
    span: Span


class PrintedProvision(Result, frozen=True):
    """Rule text that a document prints, as it reads afterwards."""

    address: str
    title: str | None
    text: str | None
    evidence: Evidence
    page: int | None
    span: Span


class Citation(Result, frozen=True):
    """One target of a reference. It is within a provision if that provision's new text holds it."""

    text: str
    target: str | None
    within: str | None
    authority: str
    tense: str
    repair: str | None
    url: str | None
    page: int | None
    span: Span


class Relation(Result, frozen=True):
    """A filer's statement that its rule is modelled on, or incorporates, another."""

    kind: str
    source: str
    target: str
    sentence: str
    page: int | None
    span: Span


class Document(Result, frozen=True):
    """One release, exhibit, exchange notice or piece of a rulebook, and all that was found in it."""

    kind: str
    sro: str | None
    file_numbers: tuple[str, ...]
    release: str | None
    reference: str | None
    title: str | None
    dated: date | None
    filed: date | None
    published: date | None
    register: str | None
    truncated: bool
    footnotes: tuple[Footnote, ...]
    provisions: tuple[PrintedProvision, ...]
    amendments: tuple[Amendment, ...]
    citations: tuple[Citation, ...]
    relations: tuple[Relation, ...]
    warnings: tuple[str, ...]
    body: str | None


class Text(Result, frozen=True):
    """The answer of the `text` command."""

    view: str
    text: str
    warnings: tuple[str, ...]


class Parsed(Result, frozen=True):
    """The answer of `parse`."""

    documents: tuple[Document, ...]
