"""What every reader gives: blocks of styled runs, in reading order."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from ruleline_core.body import Role, Style


@dataclass(frozen=True, slots=True)
class Run:
    """Text of one style on one page, with no line break or tab.

    The page is the PDF's own, from 1; in the Register's XML and text it is the Register's.
    A footnote mark is a run in `Style.SUPERSCRIPT`.
    """

    text: str
    style: Style = Style.PLAIN
    page: int | None = None


Cell = tuple[Run, ...]


@dataclass(frozen=True, slots=True)
class Block:
    """A paragraph, heading, table or footnote, with wrapped lines joined and page furniture gone."""

    role: Role = Role.PARAGRAPH
    runs: tuple[Run, ...] = ()
    rows: tuple[tuple[Cell, ...], ...] = ()  # a table has rows and no runs
    note: str | None = None  # a footnote's number, which is not in its runs; None carries on the last one
    indent: float | None = None  # larger is deeper; only comparable within one file
    ocr: bool = False
    end: Style = Style.PLAIN  # INSERTED or DELETED where the break after it is a tracked change
    opens_document: bool = False  # the format itself says that a new document starts here
    has_unsure_rows: bool = False  # a row may be the rest of the one above

    @property
    def text(self) -> str:
        if self.rows:
            return "\n".join(
                "\t".join("".join(run.text for run in cell) for cell in row) for row in self.rows
            )
        return self.runs[0].text if len(self.runs) == 1 else "".join([run.text for run in self.runs])


@dataclass(frozen=True, slots=True)
class RegisterIssue:
    """The issue of the Federal Register that a file comes from."""

    volume: int | None
    published: date | None
    page_offset: int | None = 0  # added to a run's page, gives the Register's page


@dataclass(frozen=True, slots=True)
class Reading:
    """One file. `blocks` may be a stream, to be read once."""

    format: str  # text, gpo, xml, html, docx or pdf
    blocks: Iterable[Block]
    issue: RegisterIssue | None = None
    warnings: tuple[str, ...] = ()
