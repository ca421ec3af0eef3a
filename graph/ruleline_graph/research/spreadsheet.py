"""CSV that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_NUMBER = re.compile(r"[+-]?\d+(?:\.\d+)?")
_LONGEST_CELL = 32_000  # characters; Excel breaks the row after 32,767
_CUT = " [cut here: too long for a cell]"


def csv_lines(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """Each row with its line end. The byte-order mark tells Excel that this is UTF-8."""
    yield "\ufeff"
    for row in chain([header], rows):
        line = io.StringIO()
        csv.writer(line).writerow(map(_cell, row))
        yield line.getvalue()


def _cell(value: object) -> str:
    text = "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
    if len(text) > _LONGEST_CELL:
        text = text[:_LONGEST_CELL] + _CUT
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text
