"""Where a citation leads. The answers are small and seldom change, so linking pages stay as they are."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from ruleline_core.address import Address
from ruleline_core.citation import Authority, Citation
from ruleline_core.errors import NotFound
from ruleline_graph.records import Filing, Outcome, RuleHistory, Status, Version
from ruleline_graph.research.check import what_became
from ruleline_site import urls, wording
from ruleline_site.inline import Stretch, tag
from ruleline_site.ledger import Job, common_question
from ruleline_site.watched import Watched

LATEST = date.max  # as a day to ask about: after every known change
DAY = timedelta(days=1)
_PREVIEW = 260
_ENDS = ("withdrawn", "disapproved", "suspended")
_LEFT = (Outcome.MOVED, Outcome.DELETED, Outcome.REPLACED)


@dataclass(frozen=True, slots=True)
class Link:
    href: str
    heading: str
    preview: str
    remark: str | None = None  # what became of the provision, if it has left the cited address


@dataclass(frozen=True, slots=True)
class Brief:
    """A filing's line in a list. `status` is where the loaded documents leave it, since `day`."""

    number: str
    sro: str | None
    subject: str
    status: Status
    day: date | None
    filed: date | None
    rules: tuple[Address, ...]
    ended: dict[date, str]  # the days on which its changes were undone, and how


def brief_of(filing: Filing) -> Brief:
    status = filing.status(LATEST)
    since = filing.filed if status is Status.PROPOSED else getattr(filing, status.value)
    amendments = (change.amendment for change in filing.changes)
    rules = {at.rule for each in amendments for at in (each.target, each.moved_to) if at}
    return Brief(
        filing.number,
        filing.sro,
        wording.subject(filing.title),
        status,
        since.day if since else None,
        filing.filed.day if filing.filed else filing.known_through,
        tuple(sorted(rules, key=lambda rule: rule.sort_key)),
        {dated.day: how for how in _ENDS if (dated := getattr(filing, how))},
    )


@common_question
def brief(kb: Watched, number: str) -> Brief | None:
    try:
        return brief_of(kb.filing(number))
    except NotFound:
        return None


@common_question
def is_loaded(kb: Watched, document: str) -> bool:
    return kb.has(f"document {document}")


def page_on(history: RuleHistory, day: date) -> str:
    """The page of the version that holds on a day."""
    if day == LATEST or not history.revisions:
        return urls.rule(history.rule)
    position = bisect_right(history.revisions, day, key=lambda revision: revision.day)
    if position == 0 and not has_earliest(history):
        position = 1
    return urls.version(history.rule, history.revisions[position - 1].day if position else None)


def has_earliest(history: RuleHistory) -> bool:
    """Whether the rule stood before its first known change. Its own versions come first."""
    return bool(history.revisions and history.versions and history.versions[0].start is None)


@common_question
def link(kb: Watched, address: Address, written: date | None, day: date) -> Link | None:
    """To the provision that had the address on the day `written`, as it stands on `day` or last stood."""
    if not kb.has(f"rule {address.rule}"):
        return None
    fate = kb.follow(address, written, day)
    at = fate.address
    if at is None and fate.since:
        day = fate.since - DAY
        at = kb.follow(address, written, day).address
    at = at or address
    found = next(filter(None, (kb.version_at(each, day) for each in (at, *at.ancestors))), None)
    fragment = f"#{urls.anchor(found.address)}" if found and found.address.path else ""
    return Link(
        page_on(kb.history(at), day) + fragment,
        " · ".join(filter(None, (at, kb.title(at.rule)))),
        _preview(kb, found if found and found.address == at else None, day),
        f"{address} {what_became(fate)}." if fate.outcome in _LEFT else None,
    )


@common_question
def href(kb: Watched, address: Address, written: date | None, day: date) -> str | None:
    found = link(kb, address, written, day)
    return found.href if found else None


def _preview(kb: Watched, version: Version | None, day: date) -> str:
    if version and version.text:
        part = "Known in part: " if version.evidence == "partial" else ""
        return part + wording.clipped(version.text, _PREVIEW)
    if version and version.descriptions:
        return f"Only described: “{wording.clipped(version.descriptions[0].text, _PREVIEW)}”"
    for below in kb.history(version.address).versions if version else ():
        if version and below.text and below.holds_on(day) and version.address.holds(below.address):
            return f"{wording.pinpoint(below.address)} {wording.clipped(below.text, _PREVIEW)}"
    return "Its text is not in the loaded documents."


def authority_href(job: Job, root: str, citation: Citation) -> str | None:
    """For anything but a rule: its page here if it is loaded, else its official one."""
    target = citation.target or ""
    if citation.authority is Authority.FILING and target and (found := job.ask(brief, target)):
        return root + urls.filing(found.number)
    if citation.authority in (Authority.RELEASE, Authority.NOTICE) and target:
        name = target.split()[-1]
        if job.ask(is_loaded, name):
            return root + urls.document(name)
    return citation.url if citation.url and citation.url.startswith(("https://", "http://")) else None


class Citing:
    """The links in the rule text of one page, with their previews."""

    def __init__(self, job: Job, root: str, day: date) -> None:
        self._job, self._root, self._day = job, root, day
        self._numbers: dict[tuple[str, str], int] = {}

    @property
    def previews(self) -> list[tuple[str, str]]:
        return list(self._numbers)

    def citations(self, version: Version, here: bool = False) -> Iterator[tuple[Stretch, str | None]]:
        """Each with its remark. With `here`, the page shows the version's own rule."""
        for citation in version.citations:
            if citation.at is None:
                continue
            if citation.address is None:
                if target := authority_href(self._job, self._root, citation):
                    yield tag("a", *citation.at, href=target), None
            elif found := self._job.ask(link, citation.address, version.written, self._day):
                own = here and citation.address.rule == version.address.rule
                yield self._tag(found, *citation.at, "stale" if found.remark else None, own), found.remark

    def term(self, target: Address, written: date | None, start: int, end: int) -> Stretch | None:
        found = self._job.ask(link, target, written, self._day)
        return self._tag(found, start, end, "term", False) if found else None

    def _tag(self, found: Link, start: int, end: int, kind: str | None, own: bool) -> Stretch:
        number = self._numbers.setdefault((found.heading, found.remark or found.preview), len(self._numbers))
        target = (
            f"#{found.href.partition('#')[2] or 'p'}" if own and not found.remark else self._root + found.href
        )
        return tag("a", start, end, href=target, class_=kind, data_preview=str(number))
