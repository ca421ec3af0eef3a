"""What the knowledge base knows once its documents are compiled."""

from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from ruleline_core.address import Address
from ruleline_core.amendment import Amendment
from ruleline_core.body import Span
from ruleline_core.citation import Citation, Tense
from ruleline_core.document import Kind, Route
from ruleline_core.provision import Evidence

LONGEST_REVIEW = timedelta(days=240)  # Section 19(b)(2)(B)(ii): 180 days, and 60 more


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
    also_for: tuple[str, ...] = ()  # the other exchanges that it is addressed to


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
    explanations: tuple[Passage, ...] = ()  # the amendment's own, or the notice's if it is an exhibit's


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
    approved: Dated | None = None  # after a suspension, this brings the filing back into force
    replaced_by: tuple[str, ...] = ()

    def outcome_not_loaded(self, day: date) -> bool:
        """Whether the SEC must have acted by this day, and no loaded document says how."""
        since = self.filed.day if self.filed else self.known_through
        outcome = self.effective or self.withdrawn or self.disapproved
        return not outcome and since is not None and day - since > LONGEST_REVIEW

    def status(self, day: date) -> Status:
        lifted = self.approved and self.approved.day <= day
        stages = (
            (self.withdrawn, Status.WITHDRAWN),
            (self.disapproved, Status.DISAPPROVED),
            (None if lifted else self.suspended, Status.SUSPENDED),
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
    start_unknown: bool = False  # `start`, if there is one, is only the earliest day that the documents allow
    written: date | None = None  # the day whose addresses its citations use: pass it to `follow`

    def holds_on(self, day: date) -> bool:
        return (self.start is None or self.start <= day) and (self.end is None or day < self.end)


@dataclass(frozen=True, slots=True)
class Revision:
    """A day on which a rule changed, and what changed it."""

    day: date
    filings: tuple[str, ...]
    documents: tuple[str, ...] = ()
    corrections: tuple[str, ...] = ()  # the notes of those that set the day or made the change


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
    cited: Address | None = None  # the address as written, where `target` has followed a relabelling
    tense: Tense = Tense.UNSTATED  # of a mention: "former Rule 6.42" is not stale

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


@dataclass(frozen=True, slots=True)
class Account:
    """Prose in a filing that tells what a provision says (current) or will say (proposed)."""

    address: Address
    tense: Tense
    passage: Passage
    filing: str | None
    written: date | None


@dataclass(frozen=True, slots=True)
class View:
    """A provision and its children on one day. With no `version`, the notes say why it is absent."""

    address: Address
    day: date
    version: Version | None
    notes: tuple[str, ...] = ()  # the version's own, and those that depend on the day asked
    children: tuple["View", ...] = ()

    @property
    def text(self) -> str | None:
        return self.version.text if self.version else None

    @property
    def evidence(self) -> Evidence:
        return self.version.evidence if self.version else Evidence.UNKNOWN

    @property
    def known_through(self) -> date | None:
        return self.version.known_through if self.version else None


class Outcome(StrEnum):
    SAME = "same"
    MOVED = "moved"
    DELETED = "deleted"
    REPLACED = "replaced"  # deleted, and another provision has its address
    NOT_YET = "not-yet"  # it is added after the day asked
    UNKNOWN = "unknown"  # no loaded document puts a provision at that address


@dataclass(frozen=True, slots=True)
class Fate:
    """What has become, by some day, of the provision that a citation named."""

    outcome: Outcome
    address: Address | None = None  # where it stands on that day, if it stands
    since: date | None = None  # when it left the cited address
    filing: str | None = None  # the filing that moved or deleted it
    text_went_to: tuple[Address, ...] = ()
    lineage: str | None = None


@dataclass(frozen=True, slots=True)
class Hit:
    """A search result: a document, or one text of a provision."""

    kind: str  # "provision", or the document's kind
    key: str  # the address, or the document's id
    sro: str | None
    title: str | None
    day: date | None  # the document's date, or the text's first day
    end: date | None  # the day on which the text stopped holding
    snippet: str
    marks: tuple[tuple[int, int], ...]  # the places in the snippet that match
    score: float  # higher is better
    filing: str | None = None
