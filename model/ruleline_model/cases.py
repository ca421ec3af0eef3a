"""A CSV file of cases, as a spreadsheet or a person saves it."""

import csv
import io
import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ruleline_core.dates import DATE, read_date
from ruleline_core.errors import RulelineError
from ruleline_model.encodings import decoded
from ruleline_model.runtime.facts import BadInput, input_name

DAY = "as_of"

_DELIMITERS = ",;\t|"
_DECIMAL_COMMA = re.compile(r"\$?\d+,\d+ ?%?")
_GROUPED = re.compile(r"\$?[1-9]\d{0,2},\d{3} ?%?")
_ISO = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?:[T ]00:00(?::00)?)?")


@dataclass(frozen=True, slots=True)
class CaseRow:
    line: int
    cells: dict[str, str]  # by input name; an empty cell is a fact that is not given
    has_decimal_commas: bool = False

    def day(self, default: date) -> date:
        typed = self.cells.get(DAY)
        if not typed:
            return default
        found = read_date(typed) if re.fullmatch(DATE, typed) else None
        if parts := _ISO.fullmatch(typed):
            try:
                found = date(*map(int, parts.groups()))
            except ValueError:
                found = None
        if found is None:
            raise BadInput(f"{DAY} must be a date written as 2018-11-11, not {typed[:60]!r}")
        return found

    def inputs(self, numeric: Collection[str], carried: Collection[str]) -> dict[str, str]:
        given = {
            name: cell for name, cell in self.cells.items() if cell and name != DAY and name not in carried
        }
        for name in (name for name in numeric if self.has_decimal_commas and name in given):
            if _GROUPED.fullmatch(given[name]):
                raise BadInput(
                    f"{name} {given[name]!r} can be read in two ways; write it with a point or no mark"
                )
            if _DECIMAL_COMMA.fullmatch(given[name]):
                given[name] = given[name].replace(",", ".")
        return given


def read_cases(path: Path, inputs: Collection[str]) -> list[CaseRow]:
    """The headings are the first row that names an input. Rows above it, and empty rows, are passed over."""
    text = decoded(path)
    known = {*inputs, DAY}
    try:
        readings = [(_rows(text, delimiter), delimiter) for delimiter in _DELIMITERS]
    except csv.Error as error:
        raise RulelineError(f"{path}: not a CSV file: {error}") from None
    starts = (
        (len(known & {*map(input_name, cells)}), -n, rows, delimiter)
        for rows, delimiter in readings
        for n, (_, cells) in enumerate(rows[:20])
    )
    count, position, rows, delimiter = max(starts, key=lambda start: start[:2], default=(0, 0, [], ","))
    if not count:
        raise RulelineError(f"{path}: no row of headings names an input; the inputs are: {', '.join(inputs)}")
    names = [input_name(cell) for cell in rows[-position][1]]
    if twice := [name for name in names if name and names.count(name) > 1]:
        raise RulelineError(f"{path}: two columns are headed {twice[0]}")
    found = []
    for line, cells in rows[1 - position :]:
        if any(cell for n, cell in enumerate(cells) if n >= len(names) or not names[n]):
            raise RulelineError(
                f"{path}: line {line} has a cell under no heading; quote a value that has a comma"
            )
        padded = zip(names, [*cells, *[""] * len(names)], strict=False)
        found.append(CaseRow(line, {name: cell for name, cell in padded if name}, delimiter != ","))
    if not found:
        raise RulelineError(f"{path}: it has headings and no cases")
    return found


def _rows(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    rows = ((reader.line_num, [cell.strip() for cell in row]) for row in reader)
    return [(line, cells) for line, cells in rows if any(cells)]
