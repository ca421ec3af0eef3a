"""Following a provision, and the edges that point to it, across relabelling."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Protocol, TypeVar

from ruleline_core.address import Address
from ruleline_core.codec import decode
from ruleline_graph.database import Database, day_of
from ruleline_graph.records import Edge, EdgeKind, Fate, Outcome

DAY = timedelta(days=1)


class Period(Protocol):
    """From `start` until the day before `end`. None is open."""

    @property
    def start(self) -> date | None: ...
    @property
    def end(self) -> date | None: ...


P = TypeVar("P", bound=Period)


@dataclass(frozen=True, slots=True)
class Stay:
    """The days on which one provision had one address."""

    lineage: str
    address: Address
    start: date | None
    end: date | None
    ended_by: str | None = None


def overlap(first: Period, second: Period) -> tuple[date | None, date | None] | None:
    start = max(filter(None, (first.start, second.start)), default=None)
    end = min(filter(None, (first.end, second.end)), default=None)
    return None if start and end and start >= end else (start, end)


def covers(period: Period, day: date) -> bool:
    return (period.start or date.min) <= day and (period.end is None or day < period.end)


def holder(stays: Sequence[P], written: date | None) -> P | None:
    """Which of an address's holders, earliest first, a citation of that day names.

    If there was none on that day, it is the last before it; failing that the citation looked ahead.
    """
    begun = [stay for stay in stays if (stay.start or date.min) <= (written or date.max)]
    return begun[-1] if begun else next(iter(stays), None)


class Trails:
    """The stored stays, each read once."""

    def __init__(self, database: Database) -> None:
        self._db = database
        self._read: dict[tuple[str, str], list[Stay]] = {}

    def at(self, address: Address) -> list[Stay]:
        return self._stays("address", address)

    def of(self, lineage: str) -> list[Stay]:
        return self._stays("lineage", lineage)

    def related_rules(self, rule: Address) -> list[str]:
        """The rule, and those in which one of its provisions has also stood."""
        others = self._db.column(
            "SELECT DISTINCT b.rule FROM trails a JOIN trails b USING (lineage) WHERE a.rule = ?", rule
        )
        return sorted({str(rule), *others})

    def followed(self, edge: Edge) -> Iterator[Edge]:
        """The edge, once for each address that its target has while both stand."""
        named = self._named(edge.target, edge.written)
        if named is None or edge.kind is EdgeKind.MOVED_TO or (edge.proposal and edge.written is None):
            yield edge
            return
        for stay in self.of(named.lineage):
            if days := overlap(edge, stay):
                cited = edge.target if stay.address != edge.target else None
                yield replace(edge, target=stay.address, cited=cited, start=days[0], end=days[1])

    def follow(self, address: Address, written: date | None, day: date) -> Fate:
        named = self._named(address, written)
        if named is None:
            return Fate(Outcome.UNKNOWN)
        begun = [stay for stay in self.of(named.lineage) if (stay.start or date.min) <= day]
        if not begun:
            return Fate(Outcome.NOT_YET, lineage=named.lineage)
        last = begun[-1]
        if covers(last, day):
            if last.address == address:
                return Fate(Outcome.SAME, address, lineage=named.lineage)
            left = (named.end, named.ended_by) if named in begun else (None, None)
            return Fate(Outcome.MOVED, last.address, *left, lineage=named.lineage)
        outcome = Outcome.REPLACED if any(covers(s, day) for s in self.at(address)) else Outcome.DELETED
        return Fate(outcome, None, last.end, last.ended_by, self._heirs(last, day), named.lineage)

    def _named(self, address: Address, written: date | None) -> Stay | None:
        """Once its parent's address has passed to another, a citation cannot mean an earlier child."""
        named = holder(self.at(address), written)
        if named and named.end and named.end <= (written or date.max):
            parents = (holder(self.at(above), written) for above in address.ancestors)
            if any(parent and parent.start and parent.start >= named.end for parent in parents):
                return None
        return named

    def _heirs(self, last: Stay, day: date) -> tuple[Address, ...]:
        moves = self._db.column(
            "SELECT data FROM edges WHERE source = ? AND kind = ?", last.address.rule, EdgeKind.MOVED_TO
        )
        heirs: set[Address] = set()
        for edge in (decode(data, Edge) for data in moves):
            if edge.start == last.end and not edge.proposal and last.address.holds(Address(edge.source)):
                heir = holder(self.at(edge.target), edge.written)
                heirs.update(s.address for s in (self.of(heir.lineage) if heir else ()) if covers(s, day))
        return tuple(sorted(heirs, key=lambda address: address.sort_key))

    def _stays(self, column: str, key: str) -> list[Stay]:
        if (column, key) not in self._read:
            rows = self._db.rows(
                f"""SELECT lineage, address, start, end, ended_by FROM trails
                WHERE {column} = ? ORDER BY start""",
                key,
            )
            self._read[column, key] = [
                Stay(lineage, Address(address), day_of(start), day_of(end), ended_by)
                for lineage, address, start, end, ended_by in rows
            ]
        return self._read[column, key]
