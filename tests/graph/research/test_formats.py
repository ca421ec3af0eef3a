import csv
import io
from datetime import date

import pytest

from ruleline_graph.research.calendar import Event, calendar_lines
from ruleline_graph.research.spreadsheet import csv_lines


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        ("=1+1", "'=1+1"),
        (" +A1", "' +A1"),
        ("- a list item", "'- a list item"),
        ("@home", "'@home"),
        ("\tRate", "'\tRate"),
        ("-0.05", "-0.05"),
        ('a "b",\nc', 'a "b",\nc'),
        (None, ""),
        (True, "true"),
    ],
)
def test_no_cell_is_a_formula(value, cell):
    written = "".join(csv_lines(["one", "two"], [[value, 1]])).encode()
    assert list(csv.reader(io.StringIO(written.decode("utf-8-sig")))) == [["one", "two"], [cell, "1"]]


def test_a_calendar_escapes_its_text_and_folds_it_between_characters():
    detail = "“é”, one; two\nEND:VEVENT " * 20
    lines = "".join(calendar_lines([Event("k", date(2020, 1, 2), "s", detail, None, None)])).split("\r\n")
    assert max(len(line.encode()) for line in lines) == 75
    unfolded = "\n".join(lines).replace("\n ", "").split("\n")
    assert unfolded.count("END:VEVENT") == 1
    assert "DESCRIPTION:" + r"“é”\, one\; two\nEND:VEVENT " * 20 in unfolded
