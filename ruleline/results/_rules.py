"""Provisions and filings, as the knowledge base knows them."""

from datetime import date
from typing import Literal

from ruleline.results._documents import Amendment, Evidence, Passage, Result, Source, Span


class Version(Result, frozen=True):
    """One provision with one text, from its start until the day before its end.

    Descriptions are a filer's prose about it, and never rule text.
    """

    address: str
    title: str | None
    text: str | None
    evidence: Evidence
    known_through: date | None
    start: date | None
    start_unknown: bool
    end: date | None
    filing: str | None
    proposed: bool
    expires: date | None
    has_gap: bool
    source: Source | None
    descriptions: tuple[Passage, ...]
    notes: tuple[str, ...]


class Provision(Version, frozen=True):
    """The answer of `show`. If nothing stands at the address on that day, the notes say why."""

    as_of: date
    stands: bool
    children: tuple["Provision", ...]


class Step(Result, frozen=True):
    """What a revision did to one provision."""

    op: str
    address: str
    moved_to: str | None


class Revision(Result, frozen=True):
    day: date
    filings: tuple[str, ...]
    documents: tuple[str, ...]
    changes: tuple[Step, ...]


class History(Result, frozen=True):
    """The answer of `history`: the versions of whatever has had the address, and revisions under it."""

    address: str
    known_through: date | None
    versions: tuple[Version, ...]
    revisions: tuple[Revision, ...]
    proposals: tuple[str, ...]
    notes: tuple[str, ...]


class Blame(Result, frozen=True):
    """The answer of `blame`."""

    address: str
    as_of: date
    known_through: date | None
    paragraphs: tuple[Version, ...]
    notes: tuple[str, ...]


class Milestone(Result, frozen=True):
    """A day in a filing's life, and why it is that day."""

    event: str
    day: date
    reason: str
    corrected: bool
    source: Source | None


class Entry(Result, frozen=True):
    """A loaded document."""

    id: str
    kind: str
    sro: str | None
    title: str | None
    dated: date | None
    file_numbers: tuple[str, ...]
    truncated: bool
    file: str


class FiledAmendment(Amendment, frozen=True):
    document: str
    operative: date | None


class Filing(Result, frozen=True):
    """The answer of `filing`."""

    number: str
    sro: str | None
    title: str | None
    as_of: date
    status: Literal["proposed", "effective", "operative", "suspended", "disapproved", "withdrawn"]
    filed: date | None
    effective: date | None
    operative: date | None
    dates: tuple[Milestone, ...]
    register: str | None
    replaces: tuple[str, ...]
    replaced_by: tuple[str, ...]
    has_rule_text: bool
    outcome_not_loaded: bool
    known_through: date | None
    documents: tuple[Entry, ...]
    amendments: tuple[FiledAmendment, ...]
    notes: tuple[str, ...]


class Hit(Result, frozen=True):
    """A document, or one text of a provision. The matches are places in the snippet."""

    kind: str
    name: str
    sro: str | None
    title: str | None
    filing: str | None
    status: str | None
    day: date | None
    end: date | None
    known_through: date | None
    snippet: str
    matches: tuple[Span, ...]
    score: str
    source: Source | None


class Search(Result, frozen=True):
    """The answer of `search`, best first."""

    query: str
    hits: tuple[Hit, ...]


class Edge(Result, frozen=True):
    """A tie that holds from its start until the day before its end."""

    kind: str
    source: str
    target: str
    start: date | None
    end: date | None
    proposal: str | None
    term: str | None
    correction: str | None
    sentence: str
    place: Source


class Export(Result, frozen=True):
    """What `export` writes as JSON."""

    as_of: date | None
    filings: tuple[Filing, ...]
    documents: tuple[Entry, ...]
    provisions: tuple[Version, ...]
    edges: tuple[Edge, ...]
