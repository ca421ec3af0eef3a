"""A document's text, and the positions that every extracted fact points into."""

from bisect import bisect_right
from dataclasses import dataclass
from enum import IntFlag, StrEnum
from operator import attrgetter, itemgetter

_OFFSET, _START = itemgetter(0), attrgetter("start")


class Style(IntFlag):
    """How a stretch of text looks. What a look means is for the document's legend to say."""

    PLAIN = 0
    ITALIC = 1
    BOLD = 2
    UNDERLINE = 4
    DOUBLE_UNDERLINE = 8
    STRIKE = 16
    DOUBLE_STRIKE = 32
    SUPERSCRIPT = 64
    INSERTED = 128  # a tracked change or <ins>: counts with no legend
    DELETED = 256  # a tracked change or <del>: counts with no legend


class Role(StrEnum):
    PARAGRAPH = "paragraph"
    HEADING = "heading"
    TABLE = "table"
    FOOTNOTE = "footnote"


class Part(StrEnum):
    """The part of a release that a paragraph stands in. A footnote has the part of its mark."""

    HEADER = "header"
    INTRODUCTION = "introduction"
    TERMS = "terms"  # Item I
    PURPOSE = "purpose"  # also an order's "Description of the Proposal"
    BASIS = "basis"
    COMPETITION = "competition"
    COMMENTS = "comments"
    EFFECTIVENESS = "effectiveness"
    SOLICITATION = "solicitation"
    DISCUSSION = "discussion"  # the Commission's findings
    CONCLUSION = "conclusion"
    EXHIBIT = "exhibit"
    OTHER = "other"


@dataclass(frozen=True, slots=True)
class Span:
    """Characters `start` to `end` of `Body.text`, and the page on which they start."""

    start: int
    end: int
    page: int | None = None

    def covers(self, offset: int) -> bool:
        return self.start <= offset < self.end


@dataclass(frozen=True, slots=True)
class Quote:
    """Words of a document, with their place."""

    text: str
    span: Span


@dataclass(frozen=True, slots=True)
class Paragraph:
    start: int
    end: int
    role: Role = Role.PARAGRAPH
    part: Part = Part.OTHER
    indent: float | None = None
    ocr: bool = False
    has_unsure_rows: bool = False  # a table in which a row may be the rest of the one above


@dataclass(frozen=True, slots=True)
class Styled:
    start: int
    end: int
    style: Style


@dataclass(frozen=True, slots=True)
class Body:
    """The whole text of one document: its paragraphs in reading order, then its footnotes.

    A blank line parts paragraphs, and a paragraph is one line. In a table a line is a row and a tab
    parts the cells. Footnote marks and numbers are not in the text; `Footnote` has their places.
    `styles` are sorted and never overlap. One that covers the blank line between two paragraphs is a
    tracked paragraph break. `pages` pairs the offset at which a page starts, or resumes, with its number.
    """

    text: str
    paragraphs: tuple[Paragraph, ...] = ()
    styles: tuple[Styled, ...] = ()
    pages: tuple[tuple[int, int], ...] = ()

    def span(self, start: int, end: int) -> Span:
        index = bisect_right(self.pages, start, key=_OFFSET)
        return Span(start, end, self.pages[index - 1][1] if index else None)

    def quote(self, start: int, end: int) -> Quote:
        return Quote(self.text[start:end], self.span(start, end))

    def paragraph_at(self, offset: int) -> Paragraph:
        index = bisect_right(self.paragraphs, offset, key=_START)
        return self.paragraphs[max(index - 1, 0)]
