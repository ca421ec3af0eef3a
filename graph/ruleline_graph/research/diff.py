"""What changed in a provision between two days, and what one filing changes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cache

from ruleline_core.address import Address
from ruleline_core.amendment import Op, Origin
from ruleline_core.provision import Evidence, Provision, Wording
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Change, Edge, EdgeKind, Filing, RuleHistory, Source, Status, Version
from ruleline_graph.research.comparison import (
    Comparison,
    Difference,
    Verdict,
    compare_versions,
    difference,
    verdicts,
)
from ruleline_graph.research.highlights import of_values


def day_before(day: date) -> date:
    return day - timedelta(days=1) if day > date.min else day


def standing(history: RuleHistory, address: Address, day: date) -> list[Version]:
    """The provision and all under it, in outline order."""
    return [version for version in history.on(day) if address.holds(version.address)]


def changes_on(history: RuleHistory, address: Address, day: date) -> list[tuple[Verdict, Address, Address]]:
    """What happened that day at or under the address, each with its old address and its new."""
    return [
        (verdict, old.address, new.address)
        for verdict, old, new in verdicts(history.on(day_before(day)), history.on(day))
        if verdict is not Verdict.SAME and (address.holds(old.address) or address.holds(new.address))
    ]


def last_change(kb: KnowledgeBase, address: Address, day: date) -> date | None:
    """The latest day, up to this one, on which anything at or under the address changed."""
    versions = (version for version in kb.history(address).versions if address.holds(version.address))
    return max((d for v in versions for d in (v.start, v.end) if d and d <= day), default=None)


def diff_days(
    kb: KnowledgeBase, address: Address, first: date, last: date, proposals: Sequence[str] = ()
) -> Comparison:
    """Whatever stood at the address on either day, wherever it stood on the other.

    The proposals apply to the last day only.
    """
    days, tried = (first, last), ((), tuple(proposals))

    @cache
    def outline(side: int, rule: Address) -> dict[str, Version]:
        return {version.lineage: version for version in kb.history(rule, tried[side]).on(days[side])}

    def counterpart(side: int, version: Version) -> Version | None:
        """The same provision on the other side, in this rule or another."""
        if found := outline(1 - side, version.address.rule).get(version.lineage):
            return found
        there = kb.follow(version.address, days[side], days[1 - side]).address
        return outline(1 - side, there.rule).get(version.lineage) if there else None

    def under(side: int, root: Address) -> list[Version]:
        return [version for version in outline(side, root.rule).values() if root.holds(version.address)]

    sides = [under(0, address), under(1, address)]
    for side, root in [(side, versions[0]) for side, versions in enumerate(sides) if versions]:
        if moved := counterpart(side, root):
            sides[1 - side] += under(1 - side, moved.address)
    for side in (0, 1):
        sides[1 - side] += filter(None, [counterpart(side, version) for version in sides[side]])

    def in_order(side: int) -> list[Version]:
        lineages = {version.lineage for version in sides[side]}
        rules = dict.fromkeys(version.address.rule for version in sides[side])
        return [v for rule in rules for v in outline(side, rule).values() if v.lineage in lineages]

    compared = compare_versions(in_order(0), in_order(1))
    numbers = {kb.filing(number).number for number in proposals}
    moves = (
        edge
        for edge in _moves(kb, [address.rule] if compared.changed else [])
        if (edge.proposal in numbers if edge.proposal else edge.start and first < edge.start <= last)
    )
    notes = () if compared.differences else kb.show(address, last, proposals).notes
    return Comparison(_with_moves(compared.differences, moves), notes)


def diff_filing(kb: KnowledgeBase, filing: Filing, day: date | None = None) -> Comparison:
    """Each provision that the filing changes or would change, in its order, printed or only described.

    A new text is marked as proposed unless it binds on the day, by default today.
    """
    day = day or date.today()
    printed: dict[tuple[str, bool, Address], Provision] = {}
    for document in dict.fromkeys(c.document for c in filing.changes if c.amendment.origin is Origin.REDLINE):
        for provision in kb.document(document).provisions:
            if side := provision.old or provision.new:
                printed[document, provision.old is None, side.address] = provision
    differences = [
        _of_change(
            filing, c, position, printed.get((c.document, c.amendment.op is Op.ADD, c.amendment.target))
        )
        for position, c in enumerate(filing.changes)
    ]
    for position, found in enumerate(differences):
        if found.new and (filing.status(day) is not Status.OPERATIVE or (found.new.start or date.max) > day):
            differences[position] = replace(found, new=replace(found.new, proposed=True))
    rules = dict.fromkeys(change.amendment.target.rule for change in filing.changes)
    moves = (edge for edge in _moves(kb, rules) if edge.passage.source.document in filing.documents)
    return Comparison(_with_moves(differences, moves), filing.notes)


def _of_change(filing: Filing, change: Change, position: int, printed: Provision | None) -> Difference:
    amendment = change.amendment

    def side(address: Address, text: str | None, wording: Wording | None, evidence: Evidence) -> Version:
        source, title = Source(change.document, amendment.span), wording.title if wording else None
        return Version(address, address, text, evidence, title=title, source=source)

    old = new = None
    if amendment.op is not Op.ADD:
        was = printed.old if printed else None
        evidence = was.evidence if was else Evidence.UNKNOWN
        if amendment.before is not None and amendment.before_certain and printed and printed.marks_lost:
            evidence = Evidence.EXACT  # an earlier document supplied it
        old = replace(side(amendment.target, amendment.before, was, evidence), end=change.operative)
    if amendment.op is not Op.DELETE:
        now = printed.new if printed else None
        evidence = now.evidence if now else Evidence.DESCRIBED
        new = side(amendment.moved_to or amendment.target, amendment.after, now, evidence)
        new = replace(new, start=change.operative, filing=filing.number, known_through=filing.known_through)
    found = difference(Verdict(amendment.op.value), old, new, position if old else None)
    highlights = dict.fromkeys((*of_values(amendment.values), *found.highlights))
    return replace(found, highlights=tuple(highlights), explanations=change.explanations)


def _moves(kb: KnowledgeBase, rules: Iterable[Address]) -> list[Edge]:
    sides = (kb.edges_from, kb.edges_into)
    return [edge for rule in rules for edges in sides for edge in edges(rule, True, [EdgeKind.MOVED_TO])]


def _with_moves(differences: Iterable[Difference], moves: Iterable[Edge]) -> tuple[Difference, ...]:
    """Sentences that left one provision and are found in another are noted at both."""
    went: dict[str, dict[Address, None]] = defaultdict(dict)
    came: dict[str, dict[Address, None]] = defaultdict(dict)
    for edge in moves:
        went[edge.source][edge.target] = came[edge.target][Address(edge.source)] = None

    def noted(found: Difference) -> Difference:
        old, new = (side.address if side else "" for side in (found.old, found.new))
        return replace(
            found,
            text_went_to=tuple(address for address in went[old] if address != new),
            text_came_from=tuple(address for address in came[new] if address != old),
        )

    return tuple(found if found.verdict is Verdict.SAME else noted(found) for found in differences)
