"""A document: one release, exhibit, exchange notice or piece of a rulebook, and all that was found in it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from ruleline_core.address import Address
from ruleline_core.amendment import Amendment, Description
from ruleline_core.body import Body, Quote, Span
from ruleline_core.citation import Citation, Definition, Relation
from ruleline_core.provision import Provision, Redline


class Kind(StrEnum):
    """A release that does two things has the later kind. A bare exhibit is `OTHER`."""

    NOTICE = "notice"
    IMMEDIATELY_EFFECTIVE = "immediately-effective"
    AMENDMENT = "amendment"
    EXTENSION = "extension"
    PROCEEDINGS = "proceedings"
    APPROVAL = "approval"
    DISAPPROVAL = "disapproval"
    SUSPENSION = "suspension"
    WITHDRAWAL = "withdrawal"
    EXCHANGE_NOTICE = "exchange-notice"
    RULEBOOK = "rulebook"
    OTHER = "other"


class Route(StrEnum):
    """How a filing comes into force."""

    APPROVAL = "approval"  # Section 19(b)(2), or Rule 608(b)(2) for a plan
    DELAYED = "delayed"  # Rule 19b-4(f)(6): effective on filing, operative 30 days later
    ON_FILING = "on-filing"  # the other paragraphs of Rule 19b-4(f)


class Event(StrEnum):
    """Something that a document says of its filing's life."""

    FILED = "filed"
    NOTICE_PUBLISHED = "notice-published"  # a later release recalls when the first notice was published
    COMMENTS_DUE = "comments-due"
    ACTION_DUE = "action-due"  # the day by which the SEC must act, as designated
    AMENDED = "amended"  # detail: "Amendment No. 1"
    AS_MODIFIED = "as-modified"  # this release notices or approves the filing as modified; detail as above
    WAIVER_REQUESTED = "waiver-requested"
    WAIVER_GRANTED = "waiver-granted"
    STARTS = "starts"  # a stated start; for a part of the filing if it has addresses
    STARTS_WHEN_ANNOUNCED = "starts-when-announced"
    REPLACES = "replaces"  # a refiling; detail: the earlier file number, day: when that was withdrawn
    SUSPENDED = "suspended"
    WITHDRAWN = "withdrawn"


@dataclass(frozen=True, slots=True)
class Milestone:
    event: Event
    day: date | None
    quote: Quote
    detail: str | None = None
    addresses: tuple[Address, ...] = ()


@dataclass(frozen=True, slots=True)
class Footnote:
    number: str
    text: str
    span: Span
    mark: int | None = None  # the offset in the body at which its mark stood


@dataclass(frozen=True, slots=True)
class Caveat:
    """A warning: something that was repaired, assumed or left unread."""

    message: str
    span: Span | None = None


@dataclass(frozen=True, slots=True)
class Hints:
    """What the user says of a file. With its bytes, this settles all that is extracted from it."""

    name: str  # the file's name, without its folder
    rulebook: str | None = None  # the SRO whose rulebook text this is
    as_of: date | None = None  # the day on which that text was in force
    filing: str | None = None  # the file number of a bare exhibit
    published: date | None = None  # the Register's date and citation, where the file does not print them
    register: str | None = None


@dataclass(frozen=True, slots=True)
class Document:
    kind: Kind
    body: Body
    sro: str | None = None
    file_numbers: tuple[str, ...] = ()
    release: str | None = None  # "34-84470"
    reference: str | None = None  # an exchange notice's own number
    also_for: tuple[str, ...] = ()  # the other exchanges to whose members a notice is addressed
    title: str | None = None
    dated: date | None = None  # for rulebook text, the day on which it was in force
    filed: date | None = None
    published: date | None = None  # in the Federal Register
    register: str | None = None  # "83 FR 42330"
    route: Route | None = None
    truncated: bool = False
    format: str = "text"
    footnotes: tuple[Footnote, ...] = ()
    milestones: tuple[Milestone, ...] = ()
    redlines: tuple[Redline, ...] = ()
    amendments: tuple[Amendment, ...] = ()
    descriptions: tuple[Description, ...] = ()
    citations: tuple[Citation, ...] = ()  # in prose and footnotes; those in rule text are on each Wording
    definitions: tuple[Definition, ...] = ()
    relations: tuple[Relation, ...] = ()
    warnings: tuple[Caveat, ...] = ()

    @property
    def provisions(self) -> tuple[Provision, ...]:
        """The rule text that this document sets against the rule in force."""
        return tuple(
            p for redline in self.redlines if redline.against_rule_in_force for p in redline.provisions
        )

    def all_citations(self) -> list[tuple[Citation, Address | None]]:
        """Every citation once, in the text's order, with the provision whose new text holds it."""
        found: list[tuple[Citation, Address | None]] = [(citation, None) for citation in self.citations]
        for redline in self.redlines:
            for provision in redline.provisions:
                found.extend(_citations_of(provision, redline.against_rule_in_force))
        return sorted(found, key=lambda pair: pair[0].span.start)


def _citations_of(provision: Provision, counts: bool) -> Iterator[tuple[Citation, Address | None]]:
    kept = set()
    if provision.new:
        for citation in provision.new.citations:
            kept.add((citation.span.start, citation.text))
            yield citation, provision.new.address if counts else None
    if provision.old:
        yield from ((c, None) for c in provision.old.citations if (c.span.start, c.text) not in kept)
