"""What a rule cites and what cites it, as a graph and as tables."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from ruleline_core.address import Address
from ruleline_graph.records import Edge, Passage, Source
from ruleline_site import links, urls, wording
from ruleline_site.diagram import Column, Node, Tie, diagram
from ruleline_site.ledger import Job, question
from ruleline_site.links import LATEST
from ruleline_site.render import leaves, page, root_of
from ruleline_site.watched import Watched

_MOST_LISTED = 15  # rules, under a rule's text
_SENTENCE = 320


@dataclass(frozen=True, slots=True)
class Neighbour:
    rule: Address
    title: str | None
    href: str


@dataclass(frozen=True, slots=True)
class Neighbours:
    """The rules tied to one on a day: the first few of each side, and how many there are."""

    cites: list[Neighbour]
    cited_by: list[Neighbour]
    cites_count: int
    cited_by_count: int
    terms: list[Edge]


@dataclass(frozen=True, slots=True)
class TieRow:
    edge: Edge
    source: str | None  # the pages of its two ends
    target: str | None


def _between_rules(kb: Watched, rule: Address, day: date) -> tuple[list[Edge], list[Edge]]:
    """The ties into and out of the rule. Those inside it are plain from its text."""
    into = [e for e in kb.edges_into(rule) if e.holds_on(day) and Address(e.source).rule != rule]
    return into, [e for e in kb.edges_from(rule) if e.holds_on(day) and e.target.rule != rule]


def _in_order(rules: Iterable[Address]) -> list[Address]:
    return sorted(set(rules), key=lambda rule: rule.sort_key)


@question
def neighbours(kb: Watched, rule: Address, day: date) -> Neighbours:
    def listed(found: Counter[Address]) -> list[Neighbour]:
        first = _in_order(other for other, _ in found.most_common(_MOST_LISTED) if kb.has(f"title {other}"))
        return [Neighbour(other, kb.title(other), urls.rule(other)) for other in first]

    into, out = _between_rules(kb, rule, day)
    citing = Counter(Address(edge.source).rule for edge in into if not edge.proposal)
    cited = Counter(edge.target.rule for edge in out if not edge.proposal)
    unsaid = Passage("", Source(""))
    terms = [
        Edge(edge.kind, edge.source, edge.cited or edge.target, unsaid, edge.written, term=edge.term)
        for edge in kb.edges_from(rule)
        if edge.term and edge.holds_on(day)
    ]
    return Neighbours(listed(cited), listed(citing), len(cited), len(citing), terms)


@question
def ties(kb: Watched, rule: Address) -> tuple[list[TieRow], list[TieRow], dict[str, str | None]]:
    """Into the rule and out of it, after every known change, with the titles of the rules that have pages."""

    def rows(edges: list[Edge]) -> list[TieRow]:
        distinct = {(e.source, e.kind, e.target, e.proposal): e for e in reversed(edges)}
        ordered = sorted(
            distinct.values(), key=lambda e: (bool(e.term), Address(e.source).sort_key, e.target)
        )
        return [
            TieRow(_short(e), *(links.href(kb, at, LATEST, LATEST) for at in (Address(e.source), e.target)))
            for e in ordered
        ]

    into, out = _between_rules(kb, rule, LATEST)
    rules = _in_order([rule, *(Address(e.source).rule for e in into), *(e.target.rule for e in out)])
    return rows(into), rows(out), {other: kb.title(other) for other in rules if kb.has(f"title {other}")}


@question
def mentions(kb: Watched, rule: Address) -> list[Edge]:
    """Each filing or notice whose prose cites the rule, once, the latest first."""
    first = {edge.source: edge for edge in reversed(kb.mentions(rule))}
    return sorted(map(_short, first.values()), key=lambda e: (e.start or date.min, e.source), reverse=True)


def _short(edge: Edge) -> Edge:
    return replace(edge, passage=replace(edge.passage, text=wording.clipped(edge.passage.text, _SENTENCE)))


def citations_page(job: Job, rule: Address, latest: date | None) -> None:
    path = urls.rule(rule, "citations.html")
    into, out, titles = job.ask(ties, rule)

    def nodes(rules: Iterable[Address]) -> list[Node]:
        return [
            Node(
                other,
                titles.get(other) or "",
                root_of(path) + urls.rule(other) if other in titles else "#ties",
            )
            for other in _in_order(rules)
        ]

    citing = [(Address(row.edge.source).rule, row.edge.kind) for row in into]
    cited = [(row.edge.target.rule, row.edge.kind) for row in out]
    graph = diagram(
        [
            Column("Depend on it", nodes(other for other, _ in citing)),
            Column("This rule", nodes([rule]), is_focus=True),
            Column("It depends on", nodes(other for other, _ in cited)),
        ],
        [*(Tie(0, other, rule, kind) for other, kind in citing), *(Tie(1, rule, *each) for each in cited)],
        "#ties",
    )
    for leaf in leaves(path, [*into, *out]):
        page(
            job,
            "citations.html",
            leaf.path,
            rule=rule,
            title=titles[rule],
            leaf=leaf,
            graph=graph,
            latest=latest,
        )


def mentions_page(job: Job, rule: Address, title: str | None, latest: date | None) -> None:
    for leaf in leaves(urls.rule(rule, "mentions.html"), job.ask(mentions, rule)):
        page(job, "mentions.html", leaf.path, rule=rule, title=title, leaf=leaf, latest=latest)
