"""What depends on a provision, or on all that a filing changes.

Only ties between provisions are walked. Statutes, SEC rules and the prose of filings are no such ties, so
the boilerplate that every filing recites connects nothing.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

from ruleline_core.address import Address
from ruleline_core.amendment import Op
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Edge, EdgeKind, Filing
from ruleline_graph.research.concerned import Concerned, concerned

DEPTH = 3
COMMON_TERM = 20  # a term with more users than this says little about any of them

_WEIGHTS = {
    EdgeKind.CITES: 1.0,
    EdgeKind.INCORPORATES: 1.0,
    EdgeKind.MODELLED_ON: 0.7,
    EdgeKind.USES_TERM: 0.6,
}
_HALF = 0.5  # for each further step, each level above the provision, and text that is only proposed


@dataclass(frozen=True, slots=True)
class Affected:
    """`path` runs from what changes to `address`. `edge` is its last step, with the citing sentence."""

    address: Address
    depth: int
    path: tuple[Address, ...]
    edge: Edge
    score: float  # 1 for a provision in force that cites it directly


@dataclass(frozen=True, slots=True)
class Impact:
    """`affected` is ranked: nearest first, then by score."""

    origins: tuple[Address, ...]
    affected: tuple[Affected, ...]
    documents: tuple[Concerned, ...]


@dataclass(frozen=True, slots=True)
class _Front:
    """Where the walk has got to. With `left`, the provision left this address on that day."""

    path: tuple[Address, ...]
    score: float = 1.0
    left: date | None = None


def impact_of_provision(kb: KnowledgeBase, address: Address, day: date, depth: int = DEPTH) -> Impact:
    """If no provision has the address on that day, what still cites the one that had it."""
    gone = kb.follow(address, day, day).since
    affected = _Walk(kb, day).run([_Front((address,), left=gone)], address.holds, depth)
    return Impact((address,), affected, concerned(kb, [address], day))


def impact_of_filing(kb: KnowledgeBase, filing: Filing, day: date, depth: int = DEPTH) -> Impact:
    """The provisions that it changes itself are the origins, and are not listed as affected."""
    fronts: list[_Front] = []
    for change in filing.changes:
        amendment, operative = change.amendment, change.operative
        if operative is None or operative > day:
            fronts.append(_Front((amendment.target,)))
            continue
        if amendment.op in (Op.DELETE, Op.MOVE):
            fronts.append(_Front((amendment.target,), left=operative))
        if amendment.op is not Op.DELETE:
            given = amendment.moved_to or amendment.target
            fronts.append(_Front((kb.follow(given, operative, day).address or given,)))
    origins = tuple(dict.fromkeys(front.path[0] for front in fronts))
    own = {front.path[0] for front in fronts if not front.left}
    own |= {c.amendment.moved_to for c in filing.changes if c.amendment.moved_to and not c.operative}
    fronts.sort(key=lambda front: -len(front.path[0].path))  # of equal paths, the one from the nearest change
    affected = _Walk(kb, day, filing.number).run(fronts, own.__contains__, depth)
    return Impact(origins, affected, concerned(kb, origins, day, filing.number))


class _Ties:
    """The ties into one rule on one day."""

    def __init__(self, edges: Sequence[Edge]) -> None:
        self.to: dict[Address, list[Edge]] = defaultdict(list)
        self.under: dict[Address, list[Edge]] = defaultdict(list)
        self.users = Counter(edge.term for edge in edges if edge.term)
        for edge in edges:
            self.to[edge.target].append(edge)
            for above in edge.target.ancestors:
                self.under[above].append(edge)


class _Walk:
    def __init__(self, kb: KnowledgeBase, day: date, filing: str | None = None) -> None:
        self._kb, self._day, self._filing = kb, day, filing
        self._ties = cache(self._read)

    def run(
        self, fronts: list[_Front], is_own: Callable[[Address], bool], depth: int
    ) -> tuple[Affected, ...]:
        """Breadth first, and each provision once, so a cycle ends by itself."""
        found: dict[Address, Affected] = {}
        for step in range(1, depth + 1):
            level: dict[Address, Affected] = {}
            for front in fronts:
                for edge, weight in self._into(front):
                    source, score = Address(edge.source), front.score * weight
                    if (
                        source in found
                        or is_own(source)
                        or (source in level and level[source].score >= score)
                    ):
                        continue
                    level[source] = Affected(source, step, (*front.path, source), edge, score)
            ranked = sorted(level.values(), key=lambda hit: (-hit.score, hit.address.sort_key))
            found.update((hit.address, hit) for hit in ranked)
            fronts = [_Front(hit.path, hit.score * _HALF) for hit in ranked if self._leads_on(hit.edge)]
            if not fronts:
                break
        return tuple(found.values())

    def _into(self, front: _Front) -> Iterator[tuple[Edge, float]]:
        address, is_origin = front.path[-1], len(front.path) == 1
        ties = self._ties(address.rule, front.left is not None)
        # Further out it is a provision's own words that depend on the change, and not its children.
        near = [(edge, 1.0) for edge in (*ties.to[address], *(ties.under[address] if is_origin else ()))]
        for height, above in enumerate(address.ancestors, 1):
            near += [
                (edge, _HALF ** min(height, 2))
                for edge in ties.to[above]
                if not edge.term and (is_origin or not above.holds(Address(edge.source)))  # "this Rule"
            ]
        for edge, weight in near:
            users = ties.users[edge.term] if edge.term else 0
            if front.left and (edge.written or date.min) >= front.left:
                continue
            if users <= COMMON_TERM or is_origin:
                rarity = COMMON_TERM / max(users, COMMON_TERM)
                yield edge, weight * rarity * _WEIGHTS[edge.kind] * (_HALF if edge.proposal else 1)

    def _leads_on(self, edge: Edge) -> bool:
        """What cites an address depends on the text in force there, and not on a proposal for it."""
        is_common = edge.term and self._ties(edge.target.rule, False).users[edge.term] > COMMON_TERM
        return not is_common and not edge.proposal

    def _read(self, rule: Address, as_written: bool) -> _Ties:
        edges = (edge for edge in self._kb.edges_into(rule, as_written, _WEIGHTS) if edge.holds_on(self._day))
        return _Ties([edge for edge in edges if not (edge.proposal and edge.proposal == self._filing)])
