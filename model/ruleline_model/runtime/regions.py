"""Tables as a reduced decision diagram: which inputs matter, and where an answer holds.

Each input's values fall into a few cells that no row tells apart. The diagram forks on one input at a time,
and a fork whose branches all agree is left out. So an input matters exactly if the diagram forks on it.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import count, pairwise

from ruleline_model.runtime.decision import Condition, Fact, Field, Row, Table, Type

Outcome = tuple[tuple[str, object], ...] | None  # a row's outputs, such that 0.1 equals 0.10
Live = tuple[tuple[int, ...], ...]  # for each table, the rows that can still be the first to hold


@dataclass(frozen=True, slots=True)
class Cell:
    condition: Condition
    sample: Fact


@dataclass(frozen=True, slots=True, eq=False)
class Fork:
    field: Field
    branches: tuple[tuple[Cell, Hashable], ...]


def outcome(table: Table, row: Row | None) -> Outcome:
    if row is None or row.outputs is None:
        return None
    numeric = {field.name for field in table.outputs if field.is_numeric}
    return tuple(sorted((name, Decimal(v) if name in numeric else v) for name, v in row.outputs.items()))


def cells(field: Field, conditions: Sequence[Condition]) -> list[Cell]:
    if field.is_numeric:
        return _number_cells(field, sorted({bound for each in conditions for bound in each.bounds}))
    named = tuple(dict.fromkeys(value for each in conditions for value in (*each.one_of, *each.none_of)))
    found = [Cell(Condition(field.name, one_of=(value,)), value) for value in field.options or named]
    if field.options:
        return found
    other = next(name for n in count() if (name := f"XYZ{n or ''}") not in named)
    return [*found, Cell(Condition(field.name, none_of=named), other)]


def _number_cells(field: Field, bounds: list[Decimal]) -> list[Cell]:
    """Each bound, and each stretch between two."""
    name, found = field.name, []
    for low, high in pairwise([None, *bounds, None]):
        start = low or Decimal(0)
        roomy = high is None or (start + 1) // 1 < high
        inside = (start + 1) // 1 if roomy or high is None else (start + high) / 2
        if field.type is Type.WHOLE and not roomy:
            inside = start
        if (between := Condition(name, above=low, below=high)).holds(inside):
            found.append(Cell(between, inside))
        if high is not None and not (field.type is Type.WHOLE and high % 1):
            found.append(Cell(Condition(name, at_least=high, at_most=high), high))
    return found


class Diagram:
    """Several tables at once, given some facts. `verdict` makes a leaf from the outcome of each.

    It forks on inputs in the order of the last table, and on the input `last` after all the others.
    """

    def __init__(
        self,
        tables: Sequence[Table],
        facts: Mapping[str, Fact],
        verdict: Callable[[tuple[Outcome, ...]], Hashable] = tuple,
        last: str | None = None,
    ) -> None:
        self._tables, self._verdict = tables, verdict
        self._rows = [[row for row in table.rows if is_possible(row, facts)] for table in tables]
        tests = [each for rows in self._rows for row in rows for each in row.conditions]
        self._axes = [
            (field, cells(field, [each for each in tests if each.input == field.name]))
            for field in sorted(_fields(tables[::-1]), key=lambda field: field.name == last)
            if field.name not in facts and any(each.input == field.name for each in tests)
        ]
        self._built: dict[tuple[int, Live], Hashable] = {}
        self._forks: dict[tuple[int, tuple[Hashable, ...]], Fork] = {}
        self.root = self._node(0, tuple(tuple(range(len(rows))) for rows in self._rows))

    def inputs_that_matter(self) -> list[Field]:
        return [self._axes[depth][0] for depth in sorted({depth for depth, _ in self._forks})]

    def regions(self, wanted: Callable[[Hashable], bool]) -> Iterator[tuple[tuple[Cell, ...], Hashable]]:
        """Disjoint regions that together hold every case whose leaf is wanted."""
        fruitful: set[Fork] = set()
        for fork in self._forks.values():  # a fork is made after those below it
            if any(n in fruitful if isinstance(n, Fork) else wanted(n) for _, n in fork.branches):
                fruitful.add(fork)

        def below(node: Hashable, path: tuple[Cell, ...]) -> Iterator[tuple[tuple[Cell, ...], Hashable]]:
            if not isinstance(node, Fork):
                yield from [(path, node)] if wanted(node) else []
            elif node in fruitful:
                for cell, child in _joined(node):
                    yield from below(child, (*path, cell))

        return below(self.root, ())

    def _node(self, depth: int, live: Live) -> Hashable:
        open_names = {field.name for field, _ in self._axes[depth:]}
        live = tuple(
            _until_certain(rows, some, open_names) for rows, some in zip(self._rows, live, strict=True)
        )
        if (depth, live) not in self._built:
            self._built[depth, live] = self._fork(depth, live) if open_names else self._leaf(live)
        return self._built[depth, live]

    def _leaf(self, live: Live) -> Hashable:
        each = zip(self._tables, self._rows, live, strict=True)
        return self._verdict(tuple(outcome(t, rows[some[0]] if some else None) for t, rows, some in each))

    def _fork(self, depth: int, live: Live) -> Hashable:
        field, parts = self._axes[depth]

        def left(cell: Cell) -> Live:
            fact = {field.name: cell.sample}
            each = zip(self._rows, live, strict=True)
            return tuple(tuple(n for n in some if is_possible(rows[n], fact)) for rows, some in each)

        children = tuple(self._node(depth + 1, left(cell)) for cell in parts)
        if len(set(children)) == 1:
            return children[0]
        return self._forks.setdefault(
            (depth, children), Fork(field, tuple(zip(parts, children, strict=True)))
        )


def is_possible(row: Row, facts: Mapping[str, Fact]) -> bool:
    return all(each.holds(facts[each.input]) for each in row.conditions if each.input in facts)


def _fields(tables: Sequence[Table]) -> list[Field]:
    merged: dict[str, Field] = {}
    for field in (field for table in tables for field in table.inputs):
        choices = (*merged.get(field.name, field).choices, *field.choices)
        merged[field.name] = Field(
            field.name, field.type, field.meaning, field.unit, tuple(dict.fromkeys(choices))
        )
    return list(merged.values())


def _until_certain(rows: Sequence[Row], live: tuple[int, ...], open_names: set[str]) -> tuple[int, ...]:
    for position, n in enumerate(live):
        if not any(each.input in open_names for each in rows[n].conditions):
            return live[: position + 1]
    return live


def _joined(fork: Fork) -> list[tuple[Cell, Hashable]]:
    """The branches, with the cells that lead to the same place made one. Numbers join only neighbours."""
    groups: list[tuple[list[Cell], Hashable]] = []
    for cell, child in fork.branches:
        near = groups[-1:] if fork.field.is_numeric else groups
        if group := next((members for members, other in near if other == child), None):
            group.append(cell)
        else:
            groups.append(([cell], child))
    return [(_union(fork.field, members), child) for members, child in groups]


def _union(field: Field, members: list[Cell]) -> Cell:
    first, last = members[0].condition, members[-1].condition
    if field.is_numeric:
        joined = Condition(field.name, (), (), first.at_least, first.above, last.at_most, last.below)
        return Cell(joined, members[0].sample)
    values = tuple(value for cell in members for value in cell.condition.one_of)
    if last.one_of:
        return Cell(Condition(field.name, one_of=values), members[0].sample)
    others = tuple(value for value in last.none_of if value not in values)
    return Cell(Condition(field.name, none_of=others), members[-1].sample)
