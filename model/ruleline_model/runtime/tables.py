"""Running one table."""

from collections.abc import Mapping
from decimal import Decimal

from ruleline_model.runtime.decision import YES, Fact, Field, Row, Step, Table, Type
from ruleline_model.runtime.facts import MissingInput, read_fact
from ruleline_model.runtime.regions import Diagram, is_possible, outcome


class Undetermined(Exception):
    """The loaded texts do not settle the answer. The message says why."""


def run_table(table: Table, given: Mapping[str, Fact], trace: list[Step]) -> dict[str, object]:
    """Return the outputs, and add their reasons to the trace."""
    assumed = {f.name: read_fact(f, f.default) for f in table.inputs if f.default and f.name not in given}
    facts = {**assumed, **given}
    if missing := Diagram([table], facts).inputs_that_matter():
        raise MissingInput(missing)
    row = _telling_row(table, facts)
    trace.extend(row.trace if row else ())
    trace.extend(_assumptions(table, facts, set(assumed), row.trace if row else ()))
    if row is None:
        covered = ", ".join(dict.fromkeys(step.address for each in table.rows for step in each.trace))
        raise Undetermined(f"The known text of {covered} does not cover this case.")
    if row.outputs is None:
        raise Undetermined(row.undetermined)
    return {f.name: _typed(f, row.outputs[f.name]) for f in table.outputs if f.name in row.outputs}


def _telling_row(table: Table, facts: dict[str, Fact]) -> Row | None:
    """The inputs still open change nothing, so prefer as the reason a row that does not test them."""
    possible = [row for row in table.rows if is_possible(row, facts)]
    certain = next((row for row in possible if all(each.input in facts for each in row.conditions)), None)
    if possible and outcome(table, certain) != outcome(table, possible[0]):
        return possible[0]
    return certain


def _assumptions(
    table: Table, facts: dict[str, Fact], assumed: set[str], steps: tuple[Step, ...]
) -> list[Step]:
    """A step for each default without which the answer could differ."""
    found = []
    for field in (field for field in table.inputs if field.name in assumed):
        others = {name: fact for name, fact in facts.items() if name != field.name}
        if field.name in (each.name for each in Diagram([table], others).inputs_that_matter()):
            testing = (row for row in table.rows if any(c.input == field.name for c in row.conditions))
            address = (steps or next(testing).trace)[0].address
            found.append(Step(address, f"Assumed {field.name}={field.default} ({field.meaning})."))
    return found


def _typed(field: Field, value: str) -> object:
    if field.is_numeric:
        return Decimal(value)
    return value == YES if field.type is Type.YES_NO else value
