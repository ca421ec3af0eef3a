"""The cases for which a table has no answer."""

from collections.abc import Iterable, Sequence
from itertools import islice

from ruleline_model.runtime.decision import NO, Condition, Fact, Table
from ruleline_model.runtime.regions import Diagram

MOST_REGIONS = 40


def gaps(table: Table) -> list[str]:
    """Each region in words. Powers and exceptions count as unused."""
    regions = Diagram([table], unexceptional([table])).regions(lambda leaf: leaf == (None,))
    found = [described(cell.condition for cell in path) for path, _ in islice(regions, MOST_REGIONS + 1)]
    return [*found[:MOST_REGIONS], "and more"] if len(found) > MOST_REGIONS else found


def unexceptional(tables: Sequence[Table]) -> dict[str, Fact]:
    return {f.name: NO for table in tables for f in table.inputs if f.exceptional}


def described(conditions: Iterable[Condition]) -> str:
    return "; ".join(map(str, conditions)) or "every case"
