"""From statements to a table in which the first row that holds is the one that prevails."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from ruleline_core.address import Address
from ruleline_model.compiler.scope import Way, lies_within, meet
from ruleline_model.compiler.statement import SameAs, Statement
from ruleline_model.compiler.vocabulary import Vocabulary
from ruleline_model.runtime.decision import YES, Condition, Field, Row, Table
from ruleline_model.runtime.regions import is_possible, outcome

_MOST_OVERLAPS = 40

Lookup = Callable[[Address, str], Table | None]  # a subject's table, as far as the cited provision gives it


@dataclass(frozen=True, slots=True, eq=False)
class _Line:
    """One alternative of one statement."""

    statement: Statement
    way: Way
    order: int

    @property
    def address(self) -> Address:
        return self.statement.text.address

    @property
    def classes(self) -> Way:
        return {name: each for name, each in self.way.items() if not each.bounds}


def _yields(winner: _Line, loser: _Line) -> bool:
    cited = (each for escape in loser.statement.escapes for each in escape.cited)
    return any(each.holds(winner.address) and not each.holds(loser.address) for each in cited)


def _overrides(winner: _Line, loser: _Line) -> bool:
    mine, other = winner.statement, loser.statement
    if (mine.text, mine.position) == (other.text, other.position):
        return mine.is_exception and not other.is_exception
    if mine.overrides is None:
        return False
    return any(each.holds(loser.address) for each in mine.overrides) or (
        not mine.overrides and loser.order < winner.order
    )


def _is_special(line: _Line) -> bool:
    """It speaks of a case that holds only if the user says so, such as a mini-option."""
    fields = line.statement.scope.fields
    return any(
        (default := fields[name].default) and not each.holds(default) for name, each in line.way.items()
    )


def _names_product(line: _Line) -> bool:
    return "symbol" in line.way and bool(line.way["symbol"].one_of)


def _narrower(first: Way, second: Way) -> bool:
    return lies_within(first, second) and not lies_within(second, first)


# In order of strength: the first that tells two lines apart settles which prevails.
_CANONS: tuple[tuple[str, Callable[[_Line, _Line], bool]], ...] = (
    ("it is the later change", lambda a, b: b.statement.text.superseded > a.statement.text.superseded),
    ("the text says so", lambda a, b: _yields(a, b) or _overrides(a, b)),
    ("the other is for all other cases", lambda a, b: b.statement.is_residual > a.statement.is_residual),
    ("it is for a special kind of order or option", lambda a, b: _is_special(a) > _is_special(b)),
    ("a named product beats a general class", lambda a, b: _names_product(a) > _names_product(b)),
    ("its class is narrower", lambda a, b: _narrower(a.classes, b.classes)),
    ("its range is narrower", lambda a, b: a.classes == b.classes and _narrower(a.way, b.way)),
    ("rule text beats a description", lambda a, b: b.statement.text.is_prose > a.statement.text.is_prose),
)


def build_table(statements: Sequence[Statement], vocabulary: Vocabulary, lookup: Lookup) -> Table:
    lines = [_Line(each, way, n) for n, each in enumerate(statements) for way in each.scope.ways]
    fields = {name: field for each in statements for name, field in each.scope.fields.items()}
    shell = Table((), statements[0].topic.outputs, ())
    beaten_by: dict[_Line, set[_Line]] = {line: set() for line in lines}
    ties: dict[_Line, list[_Line]] = {line: [] for line in lines}
    overlaps = []
    for first, second in combinations(lines, 2):
        both = meet(first.way, second.way)
        if both is None:
            continue
        verdict = _verdict(first, second)
        if verdict:
            beaten_by[verdict[1]].add(verdict[0])
        if not _agree(shell, first, second):
            if not verdict:
                ties[first].append(second)
                ties[second].append(first)
            overlaps.append(_overlap(both, first, second, verdict))
    ranked = _ranked(lines, beaten_by)
    rows: list[Row] = []
    for n, line in enumerate(ranked):
        # A line that a later one beats can only be in a circle of precedence, which settles nothing.
        rivals = [each for each in ranked[n + 1 :] if each in ties[line] or each in beaten_by[line]]
        rows += [_conflict(line, rival) for rival in rivals if not _agree(shell, line, rival)]
        rows += _escapes(line, lines, fields)
        rows += _rows(line, ranked, lookup, fields)
    rows = _reachable(rows)
    tested = {each.input for row in rows for each in row.conditions}
    order = {name: n for n, name in enumerate(vocabulary.inputs)}
    inputs = sorted((fields[name] for name in fields if name in tested), key=lambda f: _place(f, order))
    rank = {field.name: n for n, field in enumerate(inputs)}
    rows = [
        replace(row, conditions=tuple(sorted(row.conditions, key=lambda c: rank[c.input]))) for row in rows
    ]
    told = list(dict.fromkeys(overlaps))
    if len(told) > _MOST_OVERLAPS:
        told[_MOST_OVERLAPS:] = [f"And {len(told) - _MOST_OVERLAPS} more."]
    return Table(tuple(inputs), shell.outputs, tuple(rows), tuple(told))


def _place(field: Field, order: dict[str, int]) -> tuple[bool, bool, int]:
    return field.exceptional, field.is_numeric, order.get(field.name, len(order))


def _verdict(first: _Line, second: _Line) -> tuple[_Line, _Line, str] | None:
    for reason, beats in _CANONS:
        if (wins := beats(first, second)) != beats(second, first):
            return (first, second, reason) if wins else (second, first, reason)
    return None


def _agree(shell: Table, first: _Line, second: _Line) -> bool:
    """A "same as" is taken to agree with a figure that the same provision gives for it."""
    one, other = first.statement.value, second.statement.value
    if isinstance(one, dict) and isinstance(other, dict):
        return outcome(shell, Row((), one)) == outcome(shell, Row((), other))
    return one == other or (first.address == second.address and None not in (one, other))


def _overlap(both: Way, first: _Line, second: _Line, verdict: tuple[_Line, _Line, str] | None) -> str:
    where = f"Where {' and '.join(map(str, both.values()))}" if both else "In every case"
    if verdict is None:
        return f"{where}, {_told(first)} and {_told(second)} disagree, and nothing settles it."
    return f"{where}, {_told(verdict[0])} prevails over {_told(verdict[1])}: {verdict[2]}."


def _told(line: _Line) -> str:
    value = line.statement.value
    return f"{line.address} ({', '.join(value.values())})" if isinstance(value, dict) else str(line.address)


def _ranked(lines: list[_Line], beaten_by: dict[_Line, set[_Line]]) -> list[_Line]:
    """A line waits for those that beat it. Else the particular goes first, and a figure before "same as"."""
    waiting = sorted(
        lines,
        key=lambda line: (
            not _is_special(line),
            not _names_product(line),
            isinstance(line.statement.value, SameAs),
        ),
    )
    ranked: dict[_Line, None] = {}
    while waiting:
        ready = next(
            (line for line in waiting if all(each in ranked for each in beaten_by[line])), waiting[0]
        )
        waiting.remove(ready)
        ranked[ready] = None
    return list(ranked)


def _conflict(line: _Line, rival: _Line) -> Row:
    both = meet(line.way, rival.way) or {}
    why = f"{_told(line)} and {_told(rival)} both cover this case, and the text does not say which prevails."
    return Row(tuple(both.values()), None, (*line.statement.trace, *rival.statement.trace), why)


def _escapes(line: _Line, lines: list[_Line], fields: dict[str, Field]) -> Iterator[Row]:
    for escape in line.statement.escapes:
        if escape.scope:
            fields.update(escape.scope.fields)
            met = (both for way in escape.scope.ways if (both := meet(line.way, way)) is not None)
            yield from (Row(tuple(way.values()), None, line.statement.trace, escape.reason) for way in met)
        elif not escape.cited or not all(
            any(c.holds(other.address) for other in lines) for c in escape.cited
        ):
            fields[escape.asked.name] = escape.asked
            used = Condition(escape.asked.name, one_of=(YES,))
            yield Row((*line.way.values(), used), None, line.statement.trace, escape.reason)


def _rows(line: _Line, ranked: list[_Line], lookup: Lookup, fields: dict[str, Field]) -> Iterator[Row]:
    statement, conditions = line.statement, tuple(line.way.values())
    value = statement.value
    if isinstance(value, dict):
        yield Row(conditions, value, statement.trace)
        return
    why = f"{line.address} covers this case, but gives no figure that could be read."
    if isinstance(value, SameAs):
        if value.cited:
            table = lookup(value.cited, statement.topic.name)
            fields.update({field.name: field for field in table.inputs} if table else {})
            others = list(table.rows) if table else []
        else:
            rest = [each for each in ranked if each is not line and is_possible(_bare(each), value.facts)]
            others = [row for each in rest for row in _rows(each, rest, lookup, fields)]
        for row in (row for row in others if is_possible(row, value.facts)):
            theirs = {each.input: each for each in row.conditions if each.input not in value.facts}
            if (both := meet(line.way, theirs)) is not None:
                yield replace(row, conditions=tuple(both.values()), trace=(*statement.trace, *row.trace))
        target = value.cited or value.facts.get("symbol")
        if target is None:  # the standard option's rows are all there is to say
            return
        why = f"{line.address} refers to {target}, for which the known text gives no figure."
    yield Row(conditions, None, statement.trace, why)


def _bare(line: _Line) -> Row:
    return Row(tuple(line.way.values()), None)


def _reachable(rows: list[Row]) -> list[Row]:
    """Without the rows that one earlier row hides. A provision that says the same joins its trace."""
    kept: list[tuple[Row, Way]] = []
    for row in rows:
        way = {each.input: each for each in row.conditions}
        n = next((n for n, (_, earlier) in enumerate(kept) if lies_within(way, earlier)), None)
        if n is None:
            kept.append((row, way))
            continue
        first, its_way = kept[n]
        is_repeat = row.outputs and (first.outputs, its_way) == (row.outputs, way)
        if is_repeat and all(step.address != row.trace[0].address for step in first.trace):
            kept[n] = replace(first, trace=(*first.trace, *row.trace)), way
    return [row for row, _ in kept]
