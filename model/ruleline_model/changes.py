"""The cases that come out differently under two states of a decision."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import islice

from ruleline_model.gaps import MOST_REGIONS, described, unexceptional
from ruleline_model.reports import DecisionChange, Region
from ruleline_model.runtime.answer import decide
from ruleline_model.runtime.case import Function
from ruleline_model.runtime.decision import Condition, Decision, Period, Procedure, Table
from ruleline_model.runtime.facts import BadInput, MissingInput
from ruleline_model.runtime.regions import Cell, Diagram, Outcome, cells

_NO_TABLE = Table((), (), ())
_MOST_ORDERS = 8


class Comparison:
    """Tables are compared exactly. A procedure is compared by its tables, and by trying cases."""

    def __init__(
        self,
        decision: Decision,
        before: Period | None,
        after: Period | None,
        functions: Mapping[str, Function],
    ) -> None:
        self._decision, self._functions = decision, functions
        self._sides = [
            replace(each, start=None, end=None, proposal=None) if each else None for each in (before, after)
        ]

    def change(self) -> DecisionChange | None:
        before, after = self._sides
        if before == after:
            return None
        old, new = (side.procedure if side else None for side in self._sides)
        found = self._procedure_regions(old, new) if old or new else self._table_regions()
        regions = list(islice(found, MOST_REGIONS + 1))
        notes = (
            _procedure_notes(old, new)
            if old and new
            else [f"Needs review: {flag}" for flag in (new.review if new else ())]
        )
        if notes and not regions:
            notes.append("None of the cases tried comes out differently; others may.")
        is_certain = bool(regions or notes)
        if before and after and (partial := _uncertain(before, after)):
            notes.append(f"The earlier text of {', '.join(partial)} is partial, so a change may be hidden.")
        if len(regions) > MOST_REGIONS:
            notes.append(f"Only the first {MOST_REGIONS} regions are listed.")
        if not regions and not notes:
            return None
        decision, how = self._decision, "changed" if is_certain else "uncertain"
        return DecisionChange(
            decision.name,
            decision.sro,
            decision.kind,
            how if before and after else "added" if after else "removed",
            tuple(dict.fromkeys(address for side in self._sides if side for address in side.provisions)),
            tuple(regions[:MOST_REGIONS]),
            tuple(notes),
        )

    def _table_regions(self) -> Iterator[Region]:
        tables = [side.table or _NO_TABLE if side else _NO_TABLE for side in self._sides]
        # Those that change an answer come before those that only become, or cease to be, determined.
        for both_settled in (True, False):
            for path in _paths(tables, both_settled):
                yield self._region(path, {})

    def _procedure_regions(self, old: Procedure | None, new: Procedure | None) -> Iterator[Region]:
        sample = {field.name: field.example for field in self._decision.inputs if field.example}
        if not (old and new):
            yield self._region((), sample)
            return
        tried: list[Region] = []
        for name in {**old.tables, **new.tables}:
            tables = [each.tables.get(name, _NO_TABLE) for each in (old, new)]
            paths = (path for both_settled in (True, False) for path in _paths(tables, both_settled))
            tried += [self._witness(path, sample) for path in islice(paths, MOST_REGIONS)]
        if old.figures != new.figures or old.parts.keys() != new.parts.keys():
            probes = [self._probe(case) for case in self._cases(sample, old, new)]
            differing = (each for each in probes if each.before != each.after)
            tried += _first_of_each(differing, lambda each: repr((_shape(each.before), _shape(each.after))))
        differing = (region for region in tried if region.before != region.after)
        yield from _first_of_each(differing, lambda each: repr((each.description, each.example)))

    def _witness(self, path: Sequence[Cell], sample: dict[str, str]) -> Region:
        """A region of a called table, with a case in it whose final answer differs, if one is at hand."""
        asked = {field.name for field in self._decision.inputs}
        path = [cell for cell in path if cell.condition.input in asked]
        finer = ({**sample, name: f"{value}25"} for name, value in sample.items() if "." in value)
        tried = [self._region(path, case) for case in (sample, *finer)]
        return next((region for region in tried if region.before != region.after), tried[0])

    def _cases(self, sample: dict[str, str], old: Procedure, new: Procedure) -> Iterator[dict[str, str]]:
        """The sample, and the sample with one input at a changed figure, beside one, or at another choice."""
        changed = {value for _, value in old.figures.items() ^ new.figures.items()}
        numbers = sorted(Decimal(value) for value in changed if value.replace(".", "", 1).isdecimal())
        near = [f"{each:f}" for n in numbers for each in (n, n * 2, n + 1, n - 1, n + n / 10) if each >= 0]
        symbols = sorted({word for value in changed for word in value.split() if word.isupper()})
        yield sample
        for field in self._decision.inputs:
            for value in near if field.is_numeric else field.options or symbols:
                yield {**sample, field.name: value}

    def _probe(self, case: dict[str, str]) -> Region:
        return Region("cases like this one", (), case, *self._answers(case))

    def _region(self, path: Sequence[Cell], sample: dict[str, str]) -> Region:
        conditions = tuple(cell.condition for cell in path)
        example = sample | {cell.condition.input: _typed(cell, sample) for cell in path}
        usual = {(field.name, field.default) for field in self._decision.inputs}
        example = dict(fact for fact in example.items() if fact not in usual)
        while True:  # inputs on which the change does not depend may still be needed for an answer
            try:
                return Region(described(conditions), conditions, example, *self._answers(example, asks=True))
            except MissingInput as missing:
                example = example | {missing.names[0]: self._any_value(missing.names[0])}

    def _any_value(self, name: str) -> str:
        field = next(field for field in self._decision.inputs if field.name == name)
        return field.default or str(cells(field, [Condition(name)])[-1].sample)

    def _answers(self, case: dict[str, str], asks: bool = False) -> list[dict[str, object] | None]:
        found = []
        for side in self._sides:
            decision = replace(self._decision, periods=(side,) if side else (), proposed=())
            try:
                found.append(decide(decision, date.min, case, self._functions).outputs)
            except (BadInput, MissingInput) as refusal:
                if asks and isinstance(refusal, MissingInput):
                    raise
                found.append(None)
        return found


def _paths(tables: Sequence[Table], both_settled: bool) -> list[tuple[Cell, ...]]:
    is_whole = _NO_TABLE in tables

    def verdict(outcomes: tuple[Outcome, ...]) -> Hashable:
        if outcomes[0] == outcomes[1] or (None not in outcomes) != both_settled:
            return None
        # Where an answer only comes or goes, its values would cut one region into many.
        return outcomes if both_settled or is_whole else ("settled", outcomes.index(None))

    def paths(diagram: Diagram) -> list[tuple[Cell, ...]]:
        return [path for path, _ in islice(diagram.regions(bool), MOST_REGIONS + 1)]

    # The same cases fall into fewer regions if the input that matters least is asked last.
    plain = Diagram(tables, unexceptional(tables), verdict)
    names = [field.name for field in plain.inputs_that_matter()[:_MOST_ORDERS]]
    others = (Diagram(tables, unexceptional(tables), verdict, name) for name in names)
    return min(map(paths, (plain, *others)), key=len)


def _first_of_each(regions: Iterable[Region], key: Callable[[Region], str]) -> list[Region]:
    kept: dict[str, Region] = {}
    for region in regions:
        kept.setdefault(key(region), region)
    return list(kept.values())


def _shape(outputs: dict[str, object] | None) -> list[object]:
    """An answer without its numbers."""
    return [value for value in (outputs or {}).values() if isinstance(value, bool | str)]


def _typed(cell: Cell, sample: dict[str, str]) -> str:
    own = sample.get(cell.condition.input)
    if own and cell.condition.holds(Decimal(own) if isinstance(cell.sample, Decimal) else own):
        return own
    return f"{cell.sample:f}" if isinstance(cell.sample, Decimal) else str(cell.sample)


def _procedure_notes(old: Procedure, new: Procedure) -> list[str]:
    figures = (
        (name, old.figures.get(name), new.figures.get(name)) for name in {**old.figures, **new.figures}
    )
    notes = [f"{name}: {was or 'none'} -> {now or 'none'}" for name, was, now in figures if was != now]
    return notes + [f"Needs review: {flag}" for flag in new.review if flag not in old.review]


def _uncertain(before: Period, after: Period) -> list[str]:
    """The provisions that changed from an old text which is known only in part."""
    old, new = ({step.address: step.ground for step in side.steps if step.ground} for side in (before, after))
    return [a for a, ground in old.items() if ground.evidence == "partial" and new.get(a, ground) != ground]
