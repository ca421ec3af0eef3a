"""A filing's page: its dates, its changes rule by rule, and what they touch."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

from ruleline_core.address import Address
from ruleline_graph.records import Dated, Entry, Filing, Status, Version
from ruleline_graph.research.comparison import Difference
from ruleline_graph.research.diff import diff_filing
from ruleline_graph.research.impact import Affected, impact_of_filing
from ruleline_model.reports import DecisionChange
from ruleline_site import downloads, links, urls, wording
from ruleline_site.diagram import MOST_NODES, Column, Diagram, Node, Tie, diagram
from ruleline_site.ledger import Job, question
from ruleline_site.links import LATEST, Brief, Citing
from ruleline_site.redlines import redline
from ruleline_site.render import page, root_of
from ruleline_site.watched import Watched

_MOST_AFFECTED = 60  # a hub's citers are all on its own page; each of its filings cannot repeat them
_SENTENCE = 280
_DATES = {
    "filed": "Filed",
    "published": "Published",
    "comments_due": "Comments due",
    "action_due": "SEC to act by",
    "approved": "Approved",
    "effective": "Effective",
    "operative": "Operative",
    "suspension_window_ends": "SEC may suspend until",
    "suspended": "Suspended",
    "disapproved": "Disapproved",
    "withdrawn": "Withdrawn",
}


@dataclass(frozen=True, slots=True)
class Reach:
    """The first of the provisions that depend on a filing's changes, with their pages."""

    hits: list[tuple[Affected, str | None]]
    total: int
    depth: int
    titles: dict[str, str | None]


@question
def whole_filing(kb: Watched, number: str) -> tuple[Filing, list[Entry]]:
    filing = kb.filing(number)
    return filing, [kb.entry(name) for name in filing.documents]


@question
def differences(kb: Watched, number: str) -> tuple[Difference, ...]:
    filing = kb.filing(number)
    read = set(kb.read)
    found = diff_filing(kb, filing).differences
    kb.read = read  # of the rules' edges it uses only those that the filing itself gave
    printed = {each.new.source.document for each in found if each.new and each.new.text and each.new.source}
    cited = {
        (provision.new.address, provision.new.text): provision.new.citations
        for name in sorted(printed)
        for provision in kb.document(name).provisions
        if provision.new
    }

    def linked(new: Version) -> Version:
        written = new.start or filing.known_through
        return replace(new, citations=cited.get((new.address, new.text), ()), written=written)

    return tuple(replace(each, new=linked(each.new)) if each.new else each for each in found)


@question
def reach(kb: Watched, number: str, day: date) -> Reach:
    filing, depth = kb.filing(number), 1
    affected = impact_of_filing(kb, filing, day, depth).affected
    if 0 < len({hit.address.rule for hit in affected}) <= MOST_NODES:  # else the second step is a haystack
        depth = 2
        affected = impact_of_filing(kb, filing, day, depth).affected
    hits = []
    for hit in affected[:_MOST_AFFECTED]:
        passage = replace(hit.edge.passage, text=wording.clipped(hit.edge.passage.text, _SENTENCE))
        href = links.href(kb, hit.address, day, day)
        hits.append((replace(hit, edge=replace(hit.edge, passage=passage, end=None)), href))
    rules = dict.fromkeys(address.rule for hit, _ in hits for address in hit.path)
    return Reach(hits, len(affected), depth, {r: kb.title(r) for r in rules if kb.has(f"title {r}")})


@question
def rule_titles(kb: Watched, rules: tuple[Address, ...]) -> dict[str, str | None]:
    return {rule: kb.title(rule) for rule in rules if kb.has(f"title {rule}")}


@question
def decision_changes(kb: Watched, number: str) -> list[tuple[DecisionChange, str | None]]:
    """Each with its title, if it has a page: one that only a withdrawn filing would make has none."""
    filing = links.brief_of(kb.filing(number))
    resting = [kb.decisions_on(rule) for rule in filing.rules]
    if filing.status is not Status.OPERATIVE:  # it is tried against the rules as they now stand
        kb.read.update(f"rule {rule}" for rule in filing.rules)
    found = kb.model.diff_filing(number) if any(resting) else []
    subjects = (f"decision {change.sro} {change.decision}" for change in found)
    return [(c, kb.subjects[s] if kb.has(s) else None) for c, s in zip(found, subjects, strict=True)]


def filing_page(job: Job, number: str) -> Brief:
    filing, entries = job.ask(whole_filing, number)
    brief, path = links.brief_of(filing), urls.filing(number)
    by_rule: dict[Address, list[Difference]] = defaultdict(list)
    for found in job.ask(differences, number):
        by_rule[(found.old or found.version).address.rule].append(found)
    by_rule = {rule: _in_order(by_rule[rule]) for rule in sorted(by_rule, key=lambda rule: rule.sort_key)}
    starts = [change.operative for change in filing.changes if change.operative]
    day = max(starts, default=filing.known_through or LATEST)
    touched = job.ask(reach, number, day) if filing.changes else Reach([], 0, 1, {})
    related = [("Replaces", filing.replaces), ("Replaced by", filing.replaced_by)]
    citing = Citing(job, root_of(path), day)
    rules = [
        (rule, job.ask(links.href, rule, day, day), found, redline(found, citing))
        for rule, found in by_rule.items()
    ]
    page(
        job,
        "filing.html",
        path,
        filing=filing,
        brief=brief,
        entries=entries,
        dates=_dates(filing),
        overdue=wording.overdue(brief.filed) if brief.status is Status.PROPOSED and brief.filed else None,
        related=[(how, other, job.ask(links.brief, other)) for how, others in related for other in others],
        rules=rules,
        previews=citing.previews,
        titles=job.ask(rule_titles, tuple(by_rule)),
        reach=touched,
        day=None if day == LATEST else day,
        graph=_graph(touched, root_of(path)),
        decisions=job.ask(decision_changes, number),
    )
    downloads.of_filing(job, filing)
    return brief


def _in_order(found: list[Difference]) -> list[Difference]:
    """A redline keeps its printed order. Prose tells of changes in any order."""
    if any(each.pieces is not None for each in found):
        return found
    return sorted(found, key=lambda each: (each.old or each.version).address.sort_key)


def _dates(filing: Filing) -> list[tuple[str, Dated]]:
    found = [(label, dated) for name, label in _DATES.items() if (dated := getattr(filing, name))]
    return sorted(found, key=lambda pair: pair[1].day)


def _graph(touched: Reach, root: str) -> Diagram | None:
    """Rule by rule. An arrow runs from what depends to what it depends on."""
    columns: list[dict[Address, Node]] = [{}, {}, {}]
    ties: list[Tie] = []
    for hit, _ in touched.hits:
        for column, address in zip(columns, hit.path, strict=False):
            rule = address.rule
            href = root + urls.rule(rule) if rule in touched.titles else "#affected"
            column[rule] = Node(rule, touched.titles.get(rule) or "", href)
        ties.append(Tie(hit.depth - 1, hit.path[-2].rule, hit.address.rule, hit.edge.kind, leftwards=True))
    headings = ("Changed by the filing", "Depend on the changes", "Depend on those")
    drawn = [
        Column(heading, list(column.values()), is_focus=column is columns[0])
        for heading, column in zip(headings, columns, strict=True)
    ]
    return diagram(drawn, ties, "#affected")
