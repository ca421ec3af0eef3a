import pytest

from ruleline_core.body import Part
from ruleline_extractor.redline.legends import read_legend

from .bodies import LEGEND, changes, parse, texts, warnings

RULE = ("Rule 7.1. Orders", "(a) An order lasts [one day]<u>two days</u>.")


@pytest.mark.parametrize(
    ("legend", "marks"),
    [
        ("(additions are italicized; deletions are [bracketed])", "italic brackets"),
        ("Deleted words are [bracketed]. New words are underlined.", "underline brackets"),
        ("Additions underscored Deletions [bracketed]", "underline brackets"),
        ("Underlining shows new language, and [brackets] show deletions.", "underline brackets"),
        ("Here is the text. Proposed additions appear in italics; deletions in brackets.", "italic brackets"),
        ("Bold and underlined text denotes added language", "bold underline"),
        ("Strike-through text denotes deleted language", "strike"),
        ("Material to be added is marked by underlining.", "underline"),
        ("ADDITIONS: UNDERLINED", "underline"),
        (
            "New text is double-underlined; deleted text is in [[double brackets]].",
            "double_underline double_brackets",
        ),
    ],
)
def test_a_legend_is_known_by_its_parts(legend, marks):
    assert read_legend(legend).marks == set(marks.split())


@pytest.mark.parametrize(
    "prose",
    [
        "The Exchange proposes to delete the brackets around the heading.",
        "The new strike prices are listed on Monday.",
        "The Exchange would give the table a new italic heading so that members can find it.",
        "A member in the new bracket of volume pays less than it did before the change.",
    ],
)
def test_prose_about_marks_is_no_legend(prose):
    assert read_legend(prose) is None


def test_brackets_and_underlines_are_nothing_without_a_legend():
    assert parse(*RULE, part=Part.PURPOSE).redlines == ()


def test_a_legend_may_take_two_lines():
    document = parse("Additions: <u>underlined</u>", "Deletions: [bracketed]", *RULE)
    assert texts(document, "new")["7.1(a)"] == "An order lasts two days."
    assert texts(document, "old")["7.1(a)"] == "An order lasts one day."


def test_an_exhibit_5_with_no_legend_has_the_customary_marks_and_a_warning():
    document = parse("EXHIBIT 5", *RULE)
    assert changes(document) == ["amend 7.1(a)"]
    assert "no legend" in warnings(document)


def test_a_later_part_of_exhibit_5_keeps_the_legend():
    document = parse(
        "Exhibit 5A", LEGEND, *RULE, "Exhibit 5B", "Rule 8.1. Fees", "Fees are [low]<u>high</u>."
    )
    assert changes(document) == ["amend 7.1(a)", "amend 8.1"]
    assert [redline.heading for redline in document.redlines] == ["Exhibit 5A", "Exhibit 5B"]
    assert warnings(document) == ""


@pytest.mark.parametrize("marked", ["<del>one</del><ins>two</ins>", "<s>one</s><ins>two</ins>"])
def test_tracked_changes_and_strike_through_need_no_legend(marked):
    document = parse("Rule 7.1. Orders", f"(a) It lasts {marked} [working] days.")
    assert [(change.before, change.after) for change in document.amendments] == [
        ("It lasts one [working] days.", "It lasts two [working] days.")
    ]


def test_underlines_beside_strike_through_with_no_legend_leave_the_old_text_in_doubt():
    (change,) = parse("Rule 7.1. Orders", "(a) It lasts <s>one</s> <u>two</u> days.").amendments
    assert (change.after, change.before_certain) == ("It lasts two days.", False)


def test_where_additions_are_bold_and_underlined_a_plain_underline_is_none():
    legend = "Bold and underlined text is added language. Bold strikethrough text is deleted language."
    document = parse(legend, RULE[0], "(a) <u>Term.</u> It is <b><s>one</s> <u>two</u></b> [sic] days.")
    assert texts(document, "old")["7.1(a)"] == "Term. It is one [sic] days."


def test_typescript_underlines_what_the_legend_calls_italic():
    legend = "(additions are italicized; deletions are [bracketed])"
    document = parse(legend, RULE[0], "(a) <i>The Length of Orders.</i> It is [one]<u>two</u> days.")
    assert texts(document, "old")["7.1(a)"] == "The Length of Orders. It is one days."


def test_all_text_is_new():
    document = parse("EXHIBIT 5", "(All text is new.)", "Rule 7.1. Orders", "(a) One.", "(b) Two.")
    assert changes(document) == ["add 7.1", "add 7.1(a)", "add 7.1(b)"]


@pytest.mark.parametrize(
    "opening",
    [
        ("EXHIBIT 4", LEGEND),
        ("EXHIBIT B", "Revisions to the Plan as Proposed To Be Revised in March", LEGEND),
        ("The text below shows changes from the original filing. " + LEGEND,),
    ],
)
def test_a_comparison_with_anything_but_the_rule_in_force_is_kept_and_amends_nothing(opening):
    document = parse(*opening, *RULE)
    assert (document.amendments, document.provisions) == ((), ())
    assert document.redlines[0].provisions[1].new.text == "An order lasts two days."


def test_the_second_layer_of_marks_is_laid_over_the_first():
    legend = LEGEND + " Further additions are double underlined; further deletions are in double brackets."
    line = "(a) It lasts [one]<u>[[two]]</u><uu>ten</uu> [[working]] days."
    provision = parse("EXHIBIT 4", legend, RULE[0], line).redlines[0].provisions[1]
    assert (provision.old.text, provision.new.text) == ("It lasts one working days.", "It lasts ten days.")


@pytest.mark.parametrize(
    "after",
    [
        ("* * * * *", "(b) Not applicable.", "(c) Not applicable."),
        ("The text of the proposed rule change is available on the Exchange's website.",),
        ("The Exchange believes that [t]his is fair.",),
        (Part.PURPOSE, "Orders are [now] short."),
    ],
)
def test_rule_text_in_a_notice_stops_where_the_prose_resumes(after):
    document = parse("It would amend a rule.", LEGEND, *RULE, *after, part=Part.TERMS)
    assert texts(document, "new") == {"7.1": None, "7.1(a)": "An order lasts two days."}
    span = document.redlines[0].span
    assert document.body.text[span.start : span.end].rstrip("* \n").endswith("two days.")


def test_a_notice_that_only_speaks_of_its_exhibits_legend_has_no_rule_text():
    document = parse("In Exhibit 5, new text is underlined.", "Members agree [sic].", part=Part.PURPOSE)
    assert (document.redlines, document.warnings) == ((), ())


def test_rule_text_printed_in_the_form_and_in_its_exhibit_counts_once():
    document = parse(Part.TERMS, LEGEND, *RULE, Part.EXHIBIT, "EXHIBIT 5", LEGEND, *RULE)
    assert changes(document) == ["amend 7.1(a)"]
    assert len(document.provisions) == 2


def test_rule_text_with_no_heading_takes_the_one_rule_named_above_it():
    document = parse("Rule 7.1 would read so.", LEGEND, RULE[1], part=Part.TERMS)
    assert changes(document) == ["amend 7.1(a)"]
    assert "no heading" in warnings(document)


def test_rule_text_that_names_no_rule_is_not_guessed_at():
    document = parse(LEGEND, RULE[1])
    assert document.amendments == ()
    assert "left unread" in warnings(document)
