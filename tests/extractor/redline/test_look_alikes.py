"""Marks and headings that look like something that they are not."""

import pytest

from ruleline_core.document import Hints
from ruleline_extractor.pipeline import extract

from .bodies import LEGEND, changes, parse, texts, warnings, wordings

BOLD = ("New text is in bold; deleted text is in [brackets].", "<b>Rule 7.1. Orders</b>")


def test_bold_labels_over_old_words_are_old_where_no_label_is_roman():
    document = parse(
        *BOLD,
        "<b>(a)</b> Bids are firm.",
        "<b>(b)</b> An order lasts [one]<b>two</b> days.",
        "<b>(c) Quotes are public.</b>",
        "<b>([c]d)</b> Trades are final.",
    )
    assert texts(document, "old") == {
        "7.1": None,
        "7.1(a)": "Bids are firm.",
        "7.1(b)": "An order lasts one days.",
        "7.1(c)": "Trades are final.",
    }
    assert changes(document) == ["amend 7.1(b)", "add 7.1(c)", "move 7.1(c) 7.1(d)"]
    assert wordings(document, "old")["7.1(b)"].evidence == "partial"
    assert '"(b)" in EXAMPLE 7.1(b) is bold like every label' in warnings(document)


def test_a_bold_label_among_roman_ones_is_new():
    document = parse(*BOLD, "(a) Bids are firm.", "<b>(b)</b> Trades are final.")
    assert "add 7.1(b)" in changes(document)
    assert "bold" not in warnings(document)


def test_a_bold_run_in_heading_may_be_old_where_additions_are_bold():
    document = parse(*BOLD, "(a) <b>Time in Force.</b> An order lasts [one]<b>two</b> days.")
    assert wordings(document, "old")["7.1(a)"].evidence == "partial"
    assert "may be old" in warnings(document)


@pytest.mark.parametrize(
    "legend",
    [
        (f"{LEGEND} Double-underlined text is proposed in File No. SR-EXAMPLE-2020-07.",),
        (f"{LEGEND} Text added by a separate filing is double underlined.",),
        (LEGEND, "Changes that are pending elsewhere have double underlining or double brackets."),
    ],
)
def test_the_double_marks_of_another_filing_change_nothing_in_this_one(legend):
    document = parse(
        "EXHIBIT 5",
        *legend,
        "Rule 7.1. Orders",
        "(a) A <uu>limit</uu> order lasts [one]<u>two</u> [[working]] days.",
        "(b) Bids are firm. <uu>So are offers.</uu>",
        "(c) Trades [may]<u>must</u> clear.",
    )
    assert changes(document) == ["amend 7.1(a)", "amend 7.1(c)"]
    old, new = wordings(document, "old"), wordings(document, "new")
    assert old["7.1(a)"].text == "A order lasts one working days."
    assert new["7.1(a)"].text == "A order lasts two working days."
    assert [new[f"7.1({label})"].evidence for label in "abc"] == ["partial", "partial", "exact"]
    assert "another filing's change in EXAMPLE 7.1(a) is not applied" in warnings(document)


def test_the_double_marks_of_an_amendment_to_this_filing_count():
    legend = f"{LEGEND} Text added by Amendment No. 1 to SR-EXAMPLE-2020-07 is double underlined."
    document = parse("EXHIBIT 5", legend, "Rule 7.1. Orders", "(a) Bids are <uu>always</uu> firm.")
    assert texts(document, "new")["7.1(a)"] == "Bids are always firm."


@pytest.mark.parametrize("heading", ["Rule G-14 RTRS Procedures", "G–14 RTRS PROCEDURES"])
def test_procedures_that_bear_a_rules_number_are_not_that_rule(heading):
    changed = "(a) Dealers report in [ten]<u>five</u> minutes."
    document = parse(LEGEND, "Rule G-14: Reports", changed, "* * * * *", heading, changed)
    assert changes(document) == ["amend G-14(a)", "amend G-14 RTRS Procedures(a)"]
    assert document.amendments[1].target.rule == "EXAMPLE G-14 RTRS Procedures"


@pytest.mark.parametrize(
    ("rest", "row"),
    [
        ("Average, for as long as options on its fund trade in steps of one cent", " {}\t$1"),
        ("Average", "\t$1\n{}"),
    ],
)
def test_a_plain_table_whose_cells_may_wrap_is_not_exact(rest, row):
    table = f"Class\tFee\nOptions on the Example Industrial\t$1\n{rest}\t\nOthers\t$2"
    source = f"Exhibit 5\n\n{LEGEND}\n\nRule 7.1. Fees\n\n(a) Fees [may]<u>must</u> be paid:\n\n{table}\n"
    (document,) = extract(source.encode(), Hints("exhibit", filing="SR-EXAMPLE-2020-01"))
    wording = wordings(document, "new")["7.1(a)"]
    assert f"Industrial{row.format(rest)}" in wording.text
    assert wording.evidence == "partial"
    assert "rows are not certain" in warnings(document)
