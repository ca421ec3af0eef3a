import pytest

from ruleline_core.amendment import ValueChange
from ruleline_core.figures import changed_values, find_figures


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("$.05 below $3.00.", [("0.05", "dollar"), ("3.00", "dollar")]),
        ("$75 million or 95%", [("75000000", "dollar"), ("95", "percent")]),
        ("90,000 shares in a six-month period", [("90000", "share"), ("6", "month")]),
        ("Five cents for forty-five (45) business days", [("0.05", "dollar"), ("45", "business day")]),
        ("until Dec. 31, 2018", [("2018-12-31", "date")]),
        ("(1) one order under Rules 6.45, 6.53C and 24.19 or 17 CFR 242.612", []),
    ],
)
def test_figures_are_found_with_their_units(text, expected):
    assert [(figure.value, figure.unit) for figure in find_figures(text)] == expected


def test_only_a_figure_that_differs_is_a_change():
    changes = changed_values("from 12 to 60 months at $3", "from 12 to 180 months at $3.00")
    assert changes == (ValueChange("60", "180", "month"),)


def test_a_change_is_found_at_the_end_of_a_long_repetitive_text():
    rows = "each order pays $1 per contract and " * 3000
    assert changed_values(f"{rows} a cap of $5", f"{rows} a cap of $7") == (ValueChange("5", "7", "dollar"),)
