"""Marks that a printer's habit puts on, legends that say too little, and brackets that may not delete."""

import pytest

from ruleline_extractor.redline import View, view

from .bodies import body, changes, parse, rule, texts, warnings, wordings

ITALICS = "Additions are italicized; deletions are [bracketed]."
HEADING = "Rule 7.1. Orders"


def sides(document, address="7.1(a)"):
    return texts(document, "old")[address], texts(document, "new")[address]


def certainty(document):
    return [change.before_certain for change in document.amendments]


@pytest.mark.parametrize(
    ("legend", "assumed"),
    [
        (["Underlined text is proposed; brackets indicate deletions."], None),
        (["Words added to the Rules now in force carry underlining. Deleted words are bracketed."], None),
        (["New text is underlined."], "no mark for deletions"),
        (["Deleted text is in brackets."], "no mark for additions"),
        (["Additions underscored", "Rules of the Example Exchange", "Deletions [bracketed]"], "no mark for"),
    ],
)
def test_half_a_legend_does_not_leave_both_words_in_the_text(legend, assumed):
    document = parse("EXHIBIT 5", *legend, HEADING, "(a) Bids rest for [one]<u>two</u> days.")
    assert sides(document) == ("Bids rest for one days.", "Bids rest for two days.")
    assert assumed in warnings(document) if assumed else not document.warnings


def test_brackets_that_replace_nothing_stay_under_a_legend_of_additions():
    document = parse("New text is underlined.", HEADING, "(a) Bids [of any size] rest<u> all day</u>.")
    assert sides(document) == ("Bids [of any size] rest.", "Bids [of any size] rest all day.")


def test_an_italic_run_in_heading_is_no_certain_addition():
    document = parse(ITALICS, HEADING, "(a) <i>Resting Time.</i> Bids rest for [one]<i>two</i> days.")
    assert certainty(document) == [False]
    assert wordings(document, "new")["7.1(a)"].evidence == "exact"
    assert '"Resting Time" in EXAMPLE 7.1(a) is read as new, but may be old' in warnings(document)


@pytest.mark.parametrize(
    "paragraphs",
    [
        ["(a) <i>Resting Time.</i> Bids rest.", "(b) Firm Quotes. Quotes are firm."],
        ["(a) <i>Resting Time.</i> Bids rest<i> for a day (the Resting Time)</i>."],
        ["(a) [Life.]<i>Resting Time.</i> Bids rest."],
    ],
)
def test_an_italic_heading_is_certainly_new_where_the_text_shows_it(paragraphs):
    document = parse(ITALICS, HEADING, *paragraphs)
    assert certainty(document) == [True]
    assert "Resting Time" not in sides(document)[0]


def test_a_heading_without_its_full_stop_is_old_and_casts_doubt_on_its_fellows():
    printed = ["(a) <u>Life</u>. Bids rest.", "(b) <u>Firm Quotes.</u> Quotes are firm."]
    document = rule(*printed)
    assert sides(document) == ("Life. Bids rest.",) * 2
    assert (changes(document), certainty(document)) == (["amend 7.1(b)"], [False])
    assert "(a) Life. Bids rest." in view(document.body, View.BEFORE)
    assert certainty(rule("(a) Bids rest.", printed[1])) == [True]


def test_latin_in_italics_is_no_certain_addition():
    assert certainty(parse(ITALICS, HEADING, "(a) Bids share <i>pro rata</i> in a fill.")) == [False]


def test_a_link_is_underlined_whether_it_is_new_or_not():
    document = rule("(a) See <u>www.example.org</u>.", "(b) See [a.example] <u>www.example.org</u>.")
    assert changes(document) == ["amend 7.1(b)"]
    assert sides(document, "7.1(b)") == ("See a.example.", "See www.example.org.")


def test_italics_and_underlines_may_both_stand_for_the_italics_of_a_legend():
    printed = body(ITALICS, HEADING, "(a) The [fee]<i>fees</i>:", "<u>Bid</u>\t<u>$1</u>")
    assert view(printed, View.BEFORE).endswith("(a) The fee:")


@pytest.mark.parametrize(("format", "unmarked"), [("text", 2), ("pdf", 4)])
def test_a_few_surviving_marks_do_not_make_the_old_text_exact(format, unmarked):
    rest = [f"({label}) Quotes [may]must be firm." for label in "bcde"[:unmarked]]
    document = rule(
        "(a) Bids <u>and</u> offers <u>all</u> rest <u>here</u> a <u>day</u>.", *rest, format=format
    )
    assert set(certainty(document)) == {False}


def test_deleted_prefixes_do_not_show_that_marks_are_lost():
    document = rule("(a) A [non]member is [un]able to bid<u> here</u>.", format="text")
    assert certainty(document) == [True]


def test_the_space_that_replaces_a_hyphen_is_new():
    document = rule("(a) A Market[-] Maker bids pre[-] and post<u>-trade</u>.")
    assert sides(document) == (
        "A Market-Maker bids pre- and post.",
        "A Market Maker bids pre and post-trade.",
    )


def test_an_old_formula_keeps_its_brackets_and_is_doubted():
    document = rule("(a) The cap is [(B + C) / 2] * 100 in [all]<u>most</u> classes.")
    assert sides(document)[1] == "The cap is [(B + C) / 2] * 100 in most classes."
    assert wordings(document, "new")["7.1(a)"].evidence == "partial"
    assert "part of a formula" in warnings(document)
    assert sides(rule("(a) Cap = [B + C]<u>D</u> * 2.")) == ("Cap = B + C * 2.", "Cap = D * 2.")


def test_reserved_keeps_its_brackets_inside_a_deletion():
    document = rule("(a) Bids rest[ as the [Reserved] tier says].")
    assert sides(document) == ("Bids rest as the [Reserved] tier says.", "Bids rest.")


@pytest.mark.parametrize(
    ("first", "last"), [("[(b) Bids rank.", "(d) Asks rank."), ("(b) Bids rank.", "(d) Asks rank.]")]
)
def test_paragraphs_that_a_lone_bracket_may_have_deleted_are_not_exact(first, last):
    document = rule("(a) A [x]<u>y</u>.", first, "(c) Quotes rank.", last, "(e) A [x]<u>y</u>.")
    evidence = {w.text: w.evidence for w in wordings(document, "new").values()}
    assert (evidence["Quotes rank."], evidence["A y."]) == ("partial", "exact")


@pytest.mark.parametrize("label", ["([c]b)", "[(c)] (b)", "[(c)](b)"])
def test_a_new_label_that_was_not_underlined_still_moves_its_paragraph(label):
    document = rule("(a) Bids rest<u> here</u>.", "[(b) Asks rest.]", f"{label} Quotes are firm.")
    assert changes(document) == ["amend 7.1(a)", "delete 7.1(b)", "move 7.1(c) 7.1(b)"]


def test_a_replacement_that_was_not_underlined_casts_doubt_on_its_paragraph_alone():
    document = rule("(a) Bids [may]must rest.", "(b) Asks <u>always </u>rest.")
    assert sides(document) == ("Bids may must rest.", "Bids must rest.")
    assert certainty(document) == [False, True]
    assert '"must" in EXAMPLE 7.1(a) replaces a deletion' in warnings(document)


def test_an_italic_letter_in_a_label_is_not_new():
    document = parse(ITALICS, HEADING, "(<i>a</i>) Bids rest.", "(<i>b</i>) <i>Asks rest too.</i>")
    assert changes(document) == ["add 7.1(b)"]


def test_underlines_that_skip_the_spaces_leave_none_inside_an_old_word():
    document = rule("(a) [T]<u>Unless</u> <u>halted,</u> <u>t</u>he book is open.")
    assert sides(document) == ("The book is open.", "Unless halted, the book is open.")
