"""The life of a filing: when it was filed, took effect, bound and ended, each day with its reason."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta

from ruleline_core.address import Address
from ruleline_core.document import Document, Event, Kind, Milestone, Route
from ruleline_graph.corrections import DATES, DateCorrection
from ruleline_graph.forms import docket_of
from ruleline_graph.records import Dated, Source

OPERATIVE_DELAY = timedelta(days=30)  # Rule 19b-4(f)(6)(iii)
SUSPENSION_WINDOW = timedelta(days=60)  # Section 19(b)(3)(C)
FIRST_REVIEW = timedelta(days=45)  # Section 19(b)(2)(A)(i)
PROCEEDINGS = timedelta(days=180)  # Section 19(b)(2)(B)(ii)(I)

FIRST_NOTICES = (Kind.NOTICE, Kind.IMMEDIATELY_EFFECTIVE)

_FEES = re.compile(r"\b(?:fees?|rebates?|pricing|price list)\b", re.IGNORECASE)
_COMMENT_PERIOD = re.compile(r"\b(\d{1,3}) days")


@dataclass(frozen=True, slots=True, eq=False)
class Paper:
    id: str
    document: Document

    def milestones(self, *events: Event) -> list[Milestone]:
        return [milestone for milestone in self.document.milestones if milestone.event in events]

    def source(self, milestone: Milestone | None = None) -> Source:
        return Source(self.id, milestone.quote.span if milestone else None)


@dataclass(frozen=True, slots=True)
class Days:
    start: date
    end: date | None = None


@dataclass(slots=True)
class Life:
    """`dates` is keyed by the fields of `Filing`. A part's start is None while it awaits an announcement."""

    route: Route | None
    dates: dict[str, Dated] = field(default_factory=dict)
    earliest: date | None = None  # the first day on which the law would let it bind
    start: date | None = None
    parts: dict[Address, date | None] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def day(self, name: str) -> date | None:
        return self.dates[name].day if name in self.dates else None

    def start_of(self, *addresses: Address | None) -> date | None:
        """The start of the narrowest part that holds one of these, or else the whole filing's."""
        named = (part for a in addresses if a for part in (a, *a.ancestors) if part in self.parts)
        part = next(named, None) if self.parts else None
        return self.parts[part] if part else self.start

    def start_with(self, starts: set[date | None]) -> None:
        """Given the starts of all its changes: it is not operative before the first of them."""
        first, operative = min(filter(None, starts), default=None), self.day("operative")
        if first and operative and first > operative:
            self.dates["operative"] = Dated(first, "The start of its first part")
            if not self.periods(first):
                del self.dates["operative"]

    def periods(self, start: date | None) -> tuple[Days, ...]:
        """The days on which a change with this start binds."""
        if start is None:
            return ()
        ended = min(filter(None, (self.day("withdrawn"), self.day("disapproved"))), default=None)
        suspended, approved = self.day("suspended"), self.day("approved")
        periods = [Days(start, min(filter(None, (suspended, ended)), default=None))]
        if suspended and approved and approved > suspended:
            periods.append(Days(max(start, approved), ended))
        return tuple(days for days in periods if days.end is None or days.start < days.end)


def life_of(
    number: str, papers: Sequence[Paper], related: Sequence[Paper], corrections: Sequence[DateCorrection]
) -> Life:
    """`papers` are the filing's own, earliest first. `related` are refilings and notices that name it."""
    stated = {
        name: Dated(day, f"Correction: {correction.reason}", corrected=True)
        for correction in corrections
        for name in DATES
        if (day := getattr(correction, name)) and not (name == "operative" and correction.provisions)
    }
    life = Life(_route(papers))
    for name, dated in _told(number, papers, related):
        life.dates.setdefault(name, dated)
    life.dates |= stated
    _take_effect(life, papers)
    if "effective" in life.dates:
        _bind(life, papers, related)
    if "operative" in stated:
        life.dates["operative"], life.start = stated["operative"], stated["operative"].day
        life.parts = {part: day for part, day in life.parts.items() if day}
    for correction in corrections:
        life.parts.update(dict.fromkeys(correction.provisions, correction.operative))
        if correction.provisions:
            life.notes.append(f"Correction, for {', '.join(correction.provisions)}: {correction.reason}")
    _close(life)
    for name, dated in _deadlines(life, number, papers):
        life.dates.setdefault(name, dated)
    return life


def _route(papers: Sequence[Paper]) -> Route | None:
    documents = sorted((paper.document for paper in papers), key=lambda d: d.kind not in FIRST_NOTICES)
    kinds = {document.kind for document in documents}
    if kinds & {Kind.IMMEDIATELY_EFFECTIVE, Kind.SUSPENSION} or any(
        paper.milestones(Event.SUSPENDED) for paper in papers
    ):
        told = next((d.route for d in documents if d.route in (Route.DELAYED, Route.ON_FILING)), None)
        # A fee takes effect under Rule 19b-4(f)(2), which has no delay.
        return told or (Route.ON_FILING if any(_FEES.search(d.title or "") for d in documents) else None)
    reviewed = kinds & {Kind.NOTICE, Kind.APPROVAL, Kind.DISAPPROVAL, Kind.EXTENSION, Kind.PROCEEDINGS}
    return next((d.route for d in documents if d.route), Route.APPROVAL if reviewed else None)


def _stated(papers: Sequence[Paper], event: Event, reason: str) -> Iterator[Dated]:
    for paper in papers:
        for milestone in paper.milestones(event):
            if milestone.day and not milestone.addresses:
                yield Dated(milestone.day, reason, paper.source(milestone))


def _told(number: str, papers: Sequence[Paper], related: Sequence[Paper]) -> Iterator[tuple[str, Dated]]:
    """The days that the documents state, the best evidence for each first."""
    for paper in sorted(papers, key=lambda paper: paper.document.kind not in FIRST_NOTICES):
        document = paper.document
        if document.filed:
            said = next((m for m in paper.milestones(Event.FILED) if m.day == document.filed), None)
            yield "filed", Dated(document.filed, "Filed with the Commission", paper.source(said))
        if document.published and document.kind in FIRST_NOTICES:
            yield "published", Dated(document.published, "Published in the Federal Register", paper.source())
    for name, event, reason in (
        ("published", Event.NOTICE_PUBLISHED, "Published in the Federal Register"),
        ("suspended", Event.SUSPENDED, "Suspended under Section 19(b)(3)(C)"),
        ("withdrawn", Event.WITHDRAWN, "Withdrawn by the filer"),
    ):
        yield from ((name, dated) for dated in _stated(papers, event, reason))
    orders = {
        Kind.APPROVAL: ("approved", "The day of the order that approves it"),
        Kind.DISAPPROVAL: ("disapproved", "The day of the order that disapproves it"),
        Kind.SUSPENSION: ("suspended", "The day of the order that suspends it"),
        Kind.WITHDRAWAL: ("withdrawn", "Withdrawn no later than the notice of withdrawal"),
    }
    for paper in papers:
        if paper.document.kind in orders and (day := paper.document.dated or paper.document.published):
            name, reason = orders[paper.document.kind]
            yield name, Dated(day, reason, paper.source())
    if not any(paper.document.kind in (Kind.APPROVAL, Kind.DISAPPROVAL) for paper in papers):
        for paper, milestone in refilings(number, related):
            if day := milestone.day or paper.document.filed:
                reason = f"Withdrawn, and filed again as {paper.document.file_numbers[0]}"
                yield "withdrawn", Dated(day, reason, paper.source(milestone))


def refilings(number: str, related: Sequence[Paper]) -> list[tuple[Paper, Milestone]]:
    return [
        (paper, milestone)
        for paper in related
        for milestone in paper.milestones(Event.REPLACES)
        if paper.document.file_numbers and docket_of(milestone.detail or "") == docket_of(number)
    ]


def _is_immediate(life: Life, papers: Sequence[Paper]) -> bool:
    noticed = any(paper.document.kind is Kind.IMMEDIATELY_EFFECTIVE for paper in papers)
    return noticed or "suspended" in life.dates or life.route in (Route.DELAYED, Route.ON_FILING)


def _take_effect(life: Life, papers: Sequence[Paper]) -> None:
    filed, approved = life.dates.get("filed"), life.dates.get("approved")
    notice = next((p for p in papers if p.document.kind is Kind.IMMEDIATELY_EFFECTIVE), None)
    if _is_immediate(life, papers) and filed:
        effective = Dated(
            filed.day, "Effective on filing, under Section 19(b)(3)(A)", filed.source, filed.corrected
        )
    elif notice and notice.document.dated:
        reason = "Effective on filing, which was no later than the notice's date"
        effective = Dated(notice.document.dated, reason, notice.source())
    elif approved:
        effective = approved
    else:
        return
    life.dates.setdefault("effective", effective)


def _first_lawful_day(life: Life, papers: Sequence[Paper]) -> Dated:
    effective = life.dates["effective"]
    day, source, corrected = effective.day, effective.source, effective.corrected
    if not _is_immediate(life, papers):
        return Dated(day, "Operative on approval; no later start is stated", source, corrected)
    if life.route is Route.ON_FILING:
        return Dated(day, "Operative on filing; no later start is stated", source, corrected)
    for paper in papers:
        for waiver in paper.milestones(Event.WAIVER_GRANTED):
            reason = "The Commission waived the 30-day delay"
            return Dated(max(day, waiver.day or day), reason, paper.source(waiver), corrected)
    reason = "30 days after filing, under Rule 19b-4(f)(6)(iii)"
    if life.route is None:
        reason = "30 days after filing, assumed: the paragraph of Rule 19b-4(f) is not stated"
    elif any(paper.milestones(Event.WAIVER_REQUESTED) for paper in papers):
        reason += "; a waiver was requested, and no grant is loaded"
    return Dated(day + OPERATIVE_DELAY, reason, source, corrected)


def _bind(life: Life, papers: Sequence[Paper], related: Sequence[Paper]) -> None:
    lawful = _first_lawful_day(life, papers)
    life.earliest = lawful.day
    notices = [paper for paper in related if paper.document.kind is Kind.EXCHANGE_NOTICE]
    announced = next(_stated(notices[::-1], Event.STARTS, "The start that the exchange announced"), None)
    if announced and announced.day < lawful.day:
        announced = lawful
    stated = next(
        filter(None, (list(_stated([p], Event.STARTS, "The start that it states")) for p in papers[::-1])), []
    )
    awaited = [milestone for paper in papers for milestone in paper.milestones(Event.STARTS_WHEN_ANNOUNCED)]
    operative: Dated | None = max([*stated, lawful], key=lambda dated: dated.day)
    if len(days := sorted({str(dated.day) for dated in stated if dated.day >= lawful.day})) > 1:
        life.notes.append(f"It states several starts ({', '.join(days)}); the last is used for all of it.")
    if not stated and any(not milestone.addresses for milestone in awaited):
        operative = announced
    if operative:
        life.dates.setdefault("operative", operative)
        life.start = operative.day
    for milestone in awaited:
        life.parts.update(dict.fromkeys(milestone.addresses, announced.day if announced else None))
    for milestone in (found for paper in papers for found in paper.milestones(Event.STARTS)):
        if milestone.day:
            life.parts.update(dict.fromkeys(milestone.addresses, max(milestone.day, lawful.day)))


def _close(life: Life) -> None:
    """Make the headline date agree with the parts, and with an end that came before the start."""
    first = min(filter(None, life.parts.values()), default=None)
    if life.start is None and life.earliest:
        life.notes.append("It starts on a day that the exchange announces, and no announcement is loaded.")
    for part, day in life.parts.items():
        life.notes.append(f"Its changes to {part} start on {day or 'a day to be announced'}.")
    if life.start is None and first:
        life.dates["operative"] = Dated(first, "The start of its first part")
    periods = life.periods(life.day("operative"))
    if not periods:
        life.dates.pop("operative", None)
    elif periods[0].start != life.day("operative"):
        life.dates["operative"] = life.dates["approved"]


def _deadlines(life: Life, number: str, papers: Sequence[Paper]) -> Iterator[tuple[str, Dated]]:
    """The latest document's word comes first, then what the statute gives."""
    for paper in reversed(papers):
        published = (
            life.day("published") if paper.document.kind in FIRST_NOTICES else paper.document.published
        )
        for due in paper.milestones(Event.COMMENTS_DUE):
            if due.day:
                yield "comments_due", Dated(due.day, "The day that the notice sets", paper.source(due))
            elif published and (period := _COMMENT_PERIOD.search(due.quote.text)):
                day = published + timedelta(days=int(period[1]))
                yield "comments_due", Dated(day, f"{period[0]} from publication", paper.source(due))
    # The days below are Section 19's, which does not govern a plan.
    notice = life.dates.get("published") if number.startswith("SR-") else None
    due_days = list(_stated(papers, Event.ACTION_DUE, "The day that the Commission designated"))
    in_proceedings = any(paper.document.kind in (Kind.PROCEEDINGS, Kind.SUSPENSION) for paper in papers)
    if notice and (in_proceedings or life.route is Route.APPROVAL):
        review, paragraph, more = (PROCEEDINGS, "B", 60) if in_proceedings else (FIRST_REVIEW, "A", 45)
        reason = (
            f"{review.days} days from publication, under Section 19(b)(2)({paragraph}); {more} may be added"
        )
        # A release after that day shows that it was extended, by one that is not loaded.
        if all((paper.document.dated or date.min) <= notice.day + review for paper in papers):
            due_days.append(Dated(notice.day + review, reason, notice.source, notice.corrected))
    if due_days:
        yield "action_due", max(due_days, key=lambda dated: dated.day)
    if _is_immediate(life, papers) and (filed := life.dates.get("filed")):
        reason = "60 days from filing, under Section 19(b)(3)(C)"
        yield (
            "suspension_window_ends",
            Dated(filed.day + SUSPENSION_WINDOW, reason, filed.source, filed.corrected),
        )
