"""The filings and exchange notices that bear on some provisions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from ruleline_core.address import Address
from ruleline_core.document import Kind
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Edge, EdgeKind, Entry, Filing, Status


class Role(StrEnum):
    """The most pressing first."""

    PENDING = "pending"  # a filing whose change to it does not bind yet
    NOTICE = "notice"  # an exchange notice that cites it
    MENTION = "mention"  # a filing whose prose cites it


@dataclass(frozen=True, slots=True)
class Concerned:
    """`name` is a file number or a notice's id. `edge` has the provision and the sentence."""

    name: str
    role: Role
    entry: Entry
    edge: Edge


class Scope:
    """Some provisions, with all that is above and below them."""

    def __init__(self, addresses: Sequence[Address]) -> None:
        self._addresses = set(addresses)
        self._above = {above for address in addresses for above in address.ancestors}
        self.rules = list(dict.fromkeys(address.rule for address in addresses))

    def holds(self, address: Address) -> bool:
        return not self._addresses.isdisjoint((address, *address.ancestors))

    def touches(self, address: Address) -> bool:
        return address in self._above or self.holds(address)


def pending_targets(filing: Filing, day: date) -> Iterator[Address]:
    """The provisions that a filing, already made and not dropped, has yet to change."""
    made = filing.filed.day if filing.filed else filing.known_through
    if (made or date.min) <= day and filing.status(day) not in (Status.WITHDRAWN, Status.DISAPPROVED):
        yield from (c.amendment.target for c in filing.changes if c.operative is None or c.operative > day)


def concerned(
    kb: KnowledgeBase, addresses: Sequence[Address], day: date, but: str | None = None
) -> tuple[Concerned, ...]:
    """Each filing or notice once, by role and then latest first."""
    scope = Scope(addresses)
    best: dict[str, Edge] = {}
    for rule in scope.rules:
        amending = (
            edge
            for edge in kb.edges_into(rule, as_written=True, kinds=[EdgeKind.AMENDS])
            if scope.touches(edge.target)
            and (edge.proposal or (edge.written or day) >= day)
            and edge.target in pending_targets(kb.filing(edge.source), day)
        )
        citing = kb.edges_into(rule, kinds=[EdgeKind.MENTIONS])
        for edge in (*amending, *citing):
            if edge.source != but and edge.holds_on(day) and scope.touches(edge.target):
                best[edge.source] = min(best.get(edge.source, edge), edge, key=lambda e: _rank(e, scope))
    found = [_concerned(edge, kb.entry(edge.passage.source.document)) for edge in best.values()]
    found.sort(key=lambda each: (each.entry.dated or date.min, each.name), reverse=True)
    return tuple(sorted(found, key=lambda each: list(Role).index(each.role)))


def _rank(edge: Edge, scope: Scope) -> tuple[bool, bool]:
    return edge.kind is not EdgeKind.AMENDS, not scope.holds(edge.target)


def _concerned(edge: Edge, entry: Entry) -> Concerned:
    cites = Role.NOTICE if entry.kind is Kind.EXCHANGE_NOTICE else Role.MENTION
    return Concerned(edge.source, Role.PENDING if edge.kind is EdgeKind.AMENDS else cites, entry, edge)
