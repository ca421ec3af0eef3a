"""A rule's pages: each version, the changes that led to it, and its history."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date

from ruleline_core.address import Address
from ruleline_core.provision import Evidence
from ruleline_graph.records import Change, Revision, RuleHistory, Status, Version
from ruleline_graph.research.comparison import Difference, Verdict
from ruleline_graph.research.diff import diff_days
from ruleline_site import downloads, links, urls, wording
from ruleline_site.citation_pages import neighbours
from ruleline_site.ledger import Job, question
from ruleline_site.links import DAY, LATEST, Brief, Citing
from ruleline_site.redlines import redline
from ruleline_site.render import page, root_of
from ruleline_site.rule_text import outline
from ruleline_site.watched import Watched

_NEAR = 3  # versions on each side in a timeline; to show them all would make the site quadratic
_MOST_PROPOSALS = 5
_OPENING = 100  # characters


@dataclass(frozen=True, slots=True)
class Stop:
    """A version in the timeline."""

    start: date | None
    filings: tuple[str, ...] = ()
    corrections: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Timeline:
    stops: tuple[Stop, ...]
    position: int
    has_earlier: bool
    has_later: bool

    @property
    def here(self) -> Stop:
        return self.stops[self.position]

    @property
    def previous(self) -> Stop | None:
        return self.stops[self.position - 1] if self.position else None

    @property
    def next(self) -> Stop | None:
        return self.stops[self.position + 1] if self.position + 1 < len(self.stops) else None

    @property
    def last_day(self) -> date:
        return self.next.start - DAY if self.next and self.next.start else LATEST


@dataclass(frozen=True, slots=True)
class RuleSummary:
    """A rule's line in its rulebook. `starts` are those of its dated pages."""

    rule: Address
    title: str | None
    evidence: Evidence
    known_through: date | None
    starts: tuple[date | None, ...]
    proposals: int
    stands: bool
    opening: str  # its first words, or those of a description

    @property
    def is_told(self) -> bool:
        """Whether more is known of it than its number."""
        return bool(self.opening or self.title or self.starts or self.proposals)


def _stops(history: RuleHistory, revisions: tuple[Revision, ...], from_first: bool) -> list[Stop]:
    undated = from_first and (links.has_earliest(history) or not history.revisions)
    return [Stop(None)] * undated + [Stop(each.day, each.filings, each.corrections) for each in revisions]


@question
def timeline(kb: Watched, rule: Address, start: date | None) -> Timeline:
    history = kb.history(rule)
    after = sum(1 for revision in history.revisions if start and revision.day <= start)
    first = max(after - 1 - _NEAR, 0)
    stops = _stops(history, history.revisions[first : after + _NEAR], first == 0)
    position = next((n for n, stop in enumerate(stops) if stop.start == start), 0)
    return Timeline(tuple(stops), position, first > 0, after + _NEAR < len(history.revisions))


def _up_to(version: Version, last_day: date) -> Version:
    """Without what happened after the page's days, so that later filings leave the page alone."""
    known = version.known_through and min(version.known_through, last_day)
    if version.end is None and known == version.known_through:
        return version
    return replace(version, end=None, known_through=known)


@question
def standing(kb: Watched, rule: Address, last_day: date) -> list[Version]:
    return [_up_to(version, last_day) for version in kb.history(rule).on(last_day)]


@question
def rule_title(kb: Watched, rule: Address) -> str | None:
    return kb.title(rule)


@question
def conflicts(kb: Watched, rule: Address, start: date | None, last_day: date) -> list[str]:
    found = kb.history(rule).conflicts
    return [c.message for c in found if c.since is None or (start or date.min) <= c.since <= last_day]


def _pending(kb: Watched, rule: Address) -> list[Brief]:
    briefs = filter(None, (links.brief(kb, number) for number in kb.history(rule).proposals))
    found = [each for each in briefs if each.status in (Status.PROPOSED, Status.EFFECTIVE, Status.OPERATIVE)]
    return sorted(found, key=lambda each: (each.filed or date.min, each.number), reverse=True)


@question
def proposals(kb: Watched, rule: Address) -> tuple[int, list[tuple[Brief, list[Change]]]]:
    """How many filings would change the rule, and what the latest would do."""
    pending = _pending(kb, rule)

    def changes(number: str) -> list[Change]:
        waiting = (change for change in kb.filing(number).changes if change.operative is None)
        return [
            c
            for c in waiting
            if rule in (c.amendment.target.rule, (c.amendment.moved_to or c.amendment.target).rule)
        ]

    return len(pending), [(each, changes(each.number)) for each in pending[:_MOST_PROPOSALS]]


@question
def decisions_on(kb: Watched, rule: Address) -> list[tuple[str, str, str]]:
    return [(decision.sro, decision.name, decision.title) for decision in kb.decisions_on(rule)]


@question
def changed_on(kb: Watched, rule: Address, day: date) -> tuple[list[Difference], list[Address | None]]:
    """The differences, and the outline with None in their places."""
    found = diff_days(kb, rule, day - DAY, day).differences
    kb.read.discard(f"ties {rule}")  # text moves in only with a change to the rule itself

    def trimmed(version: Version | None) -> Version | None:
        return version and replace(version, end=None, known_through=None)

    same = [
        each.verdict is Verdict.SAME
        or (each.verdict is Verdict.UNKNOWN and not (each.old and each.old.text) and not each.version.text)
        for each in found
    ]
    return (
        [
            replace(d, old=trimmed(d.old), new=trimmed(d.new))
            for d, kept in zip(found, same, strict=True)
            if not kept
        ],
        [d.version.address if kept else None for d, kept in zip(found, same, strict=True)],
    )


@question
def whole_history(kb: Watched, rule: Address) -> RuleHistory:
    return kb.history(rule)


def evidence_of(versions: list[Version] | tuple[Version, ...]) -> Evidence:
    """Of a whole rule: exact only if nothing is missing from it."""
    if versions and all(v.evidence is Evidence.EXACT and not v.has_gap for v in versions):
        return Evidence.EXACT
    if any(v.text for v in versions):
        return Evidence.PARTIAL
    return Evidence.DESCRIBED if any(v.descriptions for v in versions) else Evidence.UNKNOWN


def _vouched(versions: list[Version] | tuple[Version, ...]) -> list[date]:
    """The last days on which the texts shown are vouched for, earliest first."""
    shown = (v for v in versions if v.text or (v.descriptions and v.evidence is not Evidence.EXACT))
    return sorted({v.known_through for v in shown if v.known_through})


def version_page(job: Job, rule: Address, start: date | None, path: str, indexed: bool) -> None:
    line = job.ask(timeline, rule, start)
    day = line.last_day
    versions = job.ask(standing, rule, day)
    near = job.ask(neighbours, rule, day)
    citing = Citing(job, root_of(path), day)
    text = outline(versions, near.terms, citing)
    own_title = versions[0].title if versions else None
    page(
        job,
        "rule.html",
        path,
        rule=rule,
        title=own_title or job.ask(rule_title, rule),
        line=line,
        causes=[job.ask(links.brief, number) for number in line.here.filings],
        outline=text,
        previews=citing.previews,
        evidence=evidence_of(versions),
        tally=Counter(
            v.evidence.value for v in versions if v.text or (v.address.path and v.evidence != "exact")
        ),
        vouched=_vouched(versions),
        start_unknown=any(v.start_unknown and v.text for v in versions),
        expires=min((v.expires for v in versions if v.expires), default=None),
        conflicts=job.ask(conflicts, rule, start, day),
        near=near,
        proposals=job.ask(proposals, rule) if day == LATEST else (0, []),
        decisions=job.ask(decisions_on, rule),
        indexed=indexed,
    )


def changes_page(job: Job, rule: Address, day: date) -> None:
    path, line = urls.changes(rule, day), job.ask(timeline, rule, day)
    differences, order = job.ask(changed_on, rule, day)
    changed = iter(differences)
    citing = Citing(job, root_of(path), day)
    rows = redline([address or next(changed) for address in order], citing)
    page(
        job,
        "changes.html",
        path,
        rule=rule,
        title=job.ask(rule_title, rule),
        line=line,
        causes=[job.ask(links.brief, number) for number in line.here.filings],
        rows=rows,
        differences=differences,
        previews=citing.previews,
    )


def history_page(job: Job, rule: Address) -> RuleSummary:
    history, title = job.ask(whole_history, rule), job.ask(rule_title, rule)
    stops = _stops(history, history.revisions, True)
    numbers = (*(number for stop in stops for number in stop.filings), *history.proposals)
    briefs = {number: found for number in numbers if (found := job.ask(links.brief, number))}
    touched: dict[date | None, set[str]] = {stop.start: set() for stop in stops}
    for version in history.versions:
        for day in filter(None, (version.start, version.end)):
            touched.setdefault(day, set()).add(version.lineage)
    context = {"rule": rule, "title": title, "stops": stops, "briefs": briefs, "history": history}
    page(
        job,
        "history.html",
        urls.rule(rule, "history.html"),
        touched=touched,
        latest=stops[-1].start,
        day_before=history.revisions and history.revisions[0].day - DAY,
        **context,
    )
    dated = [stop.start for stop in stops] if history.revisions else []
    downloads.of_rule(job, history, title, dated, briefs)
    latest = history.on(LATEST)
    words = (v.text or v.descriptions[0].text for v in latest if v.text or v.descriptions)
    return RuleSummary(
        rule,
        title,
        evidence_of(latest),
        max(_vouched(latest), default=None),
        tuple(dated),
        sum(briefs[number].status is Status.PROPOSED for number in history.proposals if number in briefs),
        bool(latest),
        wording.clipped(next(words, ""), _OPENING),
    )
