"""What the knowledge base knows once its documents are compiled."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from ruleline_core.address import Address
from ruleline_core.amendment import Amendment
from ruleline_core.body import Span
from ruleline_core.citation import Citation
from ruleline_core.document import Kind, Route
from ruleline_core.provision import Evidence


@dataclass(frozen=True, slots=True)
class Source:
    """A place in a document. The id is stable and readable: `34-84470`, `C2018112703`."""

    document: str
    span: Span | None = None


@dataclass(frozen=True, slots=True)
class Passage:
    text: str
    source: Source


@dataclass(frozen=True, slots=True)
class Entry:
    """A document's line in the catalogue."""

    id: str
    kind: Kind
    sro: str | None
    title: str | None
    dated: date | None
    file_numbers: tuple[str, ...]
    release: str | None
    truncated: bool
    file_name: str
    starts: date | None = None  # the start date that an exchange notice gives


@dataclass(frozen=True, slots=True)
class Dated:
    """A day, and why it is that day."""

    day: date
    reason: str
    source: Source | None = None
    corrected: bool = False


class Status(StrEnum):
    PROPOSED = "proposed"
    EFFECTIVE = "effective"
    OPERATIVE = "operative"
    SUSPENDED = "suspended"
    DISAPPROVED = "disapproved"
    WITHDRAWN = "withdrawn"


@dataclass(frozen=True, slots=True)
class Change:
    """An amendment that counts for its filing, and the day on which it binds, if it does."""

    amendment: Amendment
    document: str
    operative: date | None = None


@dataclass(frozen=True, slots=True)
class Filing:
    """All the documents of one file number, joined."""

    number: str
    sro: str | None
    title: str | None
    route: Route | None
    documents: tuple[str, ...]
    changes: tuple[Change, ...] = ()
    filed: Dated | None = None
    effective: Dated | None = None
    operative: Dated | None = None
    suspended: Dated | None = None
    disapproved: Dated | None = None
    withdrawn: Dated | None = None
    published: Dated | None = None
    comments_due: Dated | None = None
    action_due: Dated | None = None
    suspension_window_ends: Dated | None = None
    register: str | None = None
    replaces: tuple[str, ...] = ()
    has_rule_text: bool = False
    known_through: date | None = None
    notes: tuple[str, ...] = ()

    def status(self, day: date) -> Status:
        stages = (
            (self.withdrawn, Status.WITHDRAWN),
            (self.disapproved, Status.DISAPPROVED),
            (self.suspended, Status.SUSPENDED),
            (self.operative, Status.OPERATIVE),
            (self.effective, Status.EFFECTIVE),
        )
        return next((status for dated, status in stages if dated and dated.day <= day), Status.PROPOSED)


@dataclass(frozen=True, slots=True)
class Version:
    """One provision, at one address, with one text, from `start` until the day before `end`."""

    lineage: str  # the provision itself, whatever its address
    address: Address
    text: str | None  # rule text only; None where it is described or unknown
    evidence: Evidence
    start: date | None = None  # None: start unknown
    end: date | None = None
    title: str | None = None
    filing: str | None = None  # the filing that brought this version about
    source: Source | None = None
    known_through: date | None = None
    descriptions: tuple[Passage, ...] = ()  # prose about this version, never shown as rule text
    citations: tuple[Citation, ...] = ()  # `at` is the place in `text`
    defines: tuple[str, ...] = ()
    proposed: bool = False  # it comes from a proposal that the user asked to try
    has_gap: bool = False  # it may have children that no document shows
    expires: date | None = None  # the stated end of the pilot that it sets or rests on
    notes: tuple[str, ...] = ()  # lost marks, corrections, conflicts: shown wherever the text is

    def holds_on(self, day: date) -> bool:
        return (self.start is None or self.start <= day) and (self.end is None or day < self.end)


@dataclass(frozen=True, slots=True)
class Revision:
    """A day on which a rule changed, and what changed it."""

    day: date
    filings: tuple[str, ...]
    documents: tuple[str, ...] = ()


class EdgeKind(StrEnum):
    CITES = "cites"  # provision -> provision, in rule text
    USES_TERM = "uses-term"  # provision -> the provision that defines the term
    MODELLED_ON = "modelled-on"
    INCORPORATES = "incorporates"
    MOVED_TO = "moved-to"  # text that left one provision and is found in another
    AMENDS = "amends"  # filing -> provision
    MENTIONS = "mentions"  # a filing's prose or an exchange notice -> provision


@dataclass(frozen=True, slots=True)
class Edge:
    """A tie that holds from `start` until the day before `end`.

    The target is the provision that had the address on the day when the citation was `written`.
    """

    kind: EdgeKind
    source: str  # an address; for AMENDS and MENTIONS a file number, or a notice's id
    target: Address
    passage: Passage  # the citing sentence
    written: date | None = None
    start: date | None = None
    end: date | None = None
    proposal: str | None = None  # the pending filing on which the source provision depends
    term: str | None = None
    correction: str | None = None

    def holds_on(self, day: date) -> bool:
        return (self.start is None or self.start <= day) and (self.end is None or day < self.end)


@dataclass(frozen=True, slots=True)
class Finding:
    """Something that a person should look at."""

    type: str
    source: str  # an address or a file number
    target: str | None
    message: str
    since: date | None = None
    place: Source | None = None


@dataclass(frozen=True, slots=True)
class RuleHistory:
    """Every version of every provision that has stood in one rule.

    The versions that hold on any one day are in outline order, and each has its ancestors among them.
    """

    rule: Address
    versions: tuple[Version, ...]
    revisions: tuple[Revision, ...] = ()
    proposals: tuple[str, ...] = ()  # filings that would change it and are not in force
    conflicts: tuple[Finding, ...] = ()

    def on(self, day: date) -> tuple[Version, ...]:
        return tuple(version for version in self.versions if version.holds_on(day))
