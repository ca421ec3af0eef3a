"""Redlines, impact and findings."""

from datetime import date
from typing import Any, Literal

import msgspec

from ruleline.results._documents import Passage, Result, Source
from ruleline.results._rules import Version


class Piece(Result, frozen=True):
    mark: Literal["kept", "added", "deleted"]
    text: str


class Highlight(Result, frozen=True):
    """A changed figure, or a changed word on which a rule's force turns."""

    address: str
    kind: str
    before: str | None = msgspec.field(name="from")
    after: str | None = msgspec.field(name="to")
    unit: str | None = None


class Difference(Result, frozen=True):
    """One provision on both sides. There are no words where a side stands and its text is not known."""

    op: Literal["same", "add", "delete", "amend", "move", "unknown"]
    certain: bool
    before: Version | None
    after: Version | None
    words: tuple[Piece, ...] | None
    title: tuple[Piece, ...]
    before_position: int | None
    reordered: bool
    text_went_to: tuple[str, ...]
    text_came_from: tuple[str, ...]
    explanations: tuple[Passage, ...]


class Diff(Result, frozen=True):
    """The answer of `diff` and `compare`. `before` and `after` name the two sides."""

    kind: Literal["days", "filing", "provisions", "files"]
    title: str
    before: str
    after: str
    known_through: date | None
    highlights: tuple[Highlight, ...]
    provisions: tuple[Difference, ...]
    notes: tuple[str, ...]

    def to_html(self) -> str:
        """A page that needs no other file."""
        from ruleline._redline.html import page

        return page(self)

    def to_docx(self) -> bytes:
        """A Word document with tracked changes."""
        from ruleline._redline.docx import package

        return package(self)


class Affected(Result, frozen=True):
    """A provision that depends on the change. The path runs from what changes to this address."""

    address: str
    depth: int
    path: tuple[str, ...]
    tie: str
    target: str
    term: str | None
    sentence: str
    proposal: str | None
    correction: str | None
    score: str
    known_through: date | None
    source: Source


class Concerned(Result, frozen=True):
    """A pending filing, an exchange notice, or a filing whose prose cites the target."""

    name: str
    role: Literal["pending", "notice", "mention"]
    title: str | None
    dated: date | None
    starts: date | None
    target: str
    sentence: str
    source: Source


class Decision(Result, frozen=True):
    name: str
    sro: str
    kind: str
    title: str


class Reason(Result, frozen=True):
    """A line of a trace. The address is a provision, or the id of an exchange notice."""

    address: str
    reason: str
    evidence: str | None
    known_through: date | None
    source: Source | None


class Answer(Result, frozen=True):
    """The answer of `evaluate`. Where the documents do not settle it, there are no outputs."""

    decision: str
    sro: str
    kind: str
    as_of: date
    outputs: dict[str, Any] | None
    undetermined: str | None
    trace: tuple[Reason, ...]
    notes: tuple[str, ...]
    review: tuple[str, ...]


class Impact(Result, frozen=True):
    """The answer of `impact`."""

    subject: str
    as_of: date
    known_through: date | None
    origins: tuple[str, ...]
    affected: tuple[Affected, ...]
    documents: tuple[Concerned, ...]
    decisions: tuple[Decision, ...]
    notes: tuple[str, ...]


class Paragraph(Result, frozen=True):
    """A paragraph of a watched file, counted from 1."""

    number: int
    text: str
    source: Source


class Finding(Result, frozen=True):
    """Something to look at. The source is an address or a file number; the place is in a document."""

    type: str
    source: str
    target: str | None
    message: str
    since: date | None
    place: Source | None
    paragraphs: tuple[Paragraph, ...]


class Check(Result, frozen=True):
    """The answer of `check`."""

    as_of: date
    known_through: date | None
    watched: tuple[str, ...]
    findings: tuple[Finding, ...]
    notes: tuple[str, ...]
