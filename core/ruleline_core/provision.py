"""Rule text as a document prints it: before and after, with the marks between."""

from dataclasses import dataclass
from enum import StrEnum

from ruleline_core.address import Address
from ruleline_core.body import Span
from ruleline_core.citation import Citation

GAP = "* * * * *"  # a line of `Wording.text` that stands where the document leaves text out


class Evidence(StrEnum):
    """How well a text is known, best first."""

    EXACT = "exact"
    PARTIAL = "partial"  # part is elided, or the marks needed to recover it were lost, or it is OCR
    DESCRIBED = "described"  # only told in prose
    UNKNOWN = "unknown"  # only cited, or listed as "No change"


class Mark(StrEnum):
    KEPT = "kept"
    ADDED = "added"
    DELETED = "deleted"


@dataclass(frozen=True, slots=True)
class Segment:
    mark: Mark
    text: str
    span: Span


@dataclass(frozen=True, slots=True)
class Wording:
    """One side of a provision.

    `text` is its own words, a run-in heading included, without its label or children; None where it
    has none (exact) or they are not shown (unknown). A line break parts its paragraphs, and a line with
    a tab is a table row. Only a whole rule has a `title`.
    """

    address: Address
    text: str | None
    evidence: Evidence
    title: str | None = None
    citations: tuple[Citation, ...] = ()
    defines: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Provision:
    """One provision, followed across a redline.

    `old` is None if it is added, `new` if it is deleted; their addresses differ if it is relabelled, or an
    ancestor is. In a rulebook the two are equal. Each label of "(a) - (d) No change" is a provision with
    unknown text. `segments` are the provision's own words as marked.
    """

    old: Wording | None
    new: Wording | None
    span: Span
    segments: tuple[Segment, ...] = ()
    marks_lost: bool = False  # additions look like kept text, so `old.text` may hold words that are new
    has_gap: bool = False  # asterisks stand among its children: it may have more than are printed


@dataclass(frozen=True, slots=True)
class Redline:
    """A stretch of rule text, in printed order, parents before children."""

    provisions: tuple[Provision, ...]
    span: Span
    heading: str | None = None  # "Exhibit A"
    legend: str | None = None
    against_rule_in_force: bool = True  # a comparison with anything else amends nothing


def tables(text: str) -> list[list[list[str]]]:
    """The tables in a provision's text, each as rows of cells."""
    found: list[list[list[str]]] = [[]]
    for line in text.split("\n"):
        if "\t" in line:
            found[-1].append(line.split("\t"))
        elif line != GAP:
            found.append([])
    return [rows for rows in found if rows]
