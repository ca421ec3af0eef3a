import pytest

from ruleline_core.provision import Evidence

from .bodies import LEGEND, changes, parse, rule, texts, warnings, wordings


def lost(*paragraphs):
    return rule(*paragraphs, format="text")


def test_whatever_is_printed_in_full_is_amended_with_its_old_text_in_doubt():
    document = lost("(a) No change.", "(b) Bids never cross.")
    assert changes(document) == ["amend 7.1(b)"]
    assert not document.amendments[0].before_certain
    assert wordings(document, "new")["7.1(b)"].evidence is Evidence.EXACT
    assert "marks of additions are lost" in warnings(document)


def test_a_filing_that_only_deletes_has_lost_nothing():
    document = rule("(a) Bids rest.", "(b) Bids [never] cross.")
    assert [(change.before, change.before_certain) for change in document.amendments] == [
        ("Bids never cross.", True)
    ]


def test_a_change_in_a_table_alone_has_lost_nothing():
    assert changes(lost("(a) Bids rest.", "(b) Fees:", "Tier\t[$1]<u>$2</u>")) == ["amend 7.1(b)"]


@pytest.mark.parametrize("label", ["([b]a)", "[(b)](a)", "[(b)] (a)", "(a)[(b)]", "(a[b])"])
def test_a_label_beside_a_deleted_one_is_new(label):
    document = lost("[(a) One.]", f"{label} Two.")
    assert changes(document) == ["delete 7.1(a)", "move 7.1(b) 7.1(a)"]
    assert [(change.before, change.before_certain) for change in document.amendments] == [
        ("One.", True),
        ("Two.", False),
    ]


def test_a_number_beside_a_deleted_one_is_new():
    assert changes(parse(LEGEND, "Rule [7.1]7.2. Orders", "Bids rest.", format="text")) == ["move 7.1 7.2"]


def test_a_label_for_which_the_old_outline_has_no_room_is_added_with_its_children():
    document = lost("(a) No change.", "(b) New:", "(1) one;", "(2) two.", "([b]c) Old.")
    assert changes(document) == ["add 7.1(b)", "add 7.1(b)(1)", "add 7.1(b)(2)", "move 7.1(b) 7.1(c)"]


def test_a_label_that_a_deleted_provision_had_is_added():
    assert changes(lost(".01 New.", "[.01 Old.]")) == ["add 7.1.01", "delete 7.1.01"]


@pytest.mark.parametrize(
    ("marked", "values"),
    [
        ("[60]180 months", ("60", "180")),
        ("$[0.05]0.10 each", ("0.05", "0.10")),
        ("[$0.05] $0.10 each", ("0.05", "0.10")),
        ("[five] ten days", ("5", "10")),
        ("until [June 30]December 31, 2019", ("2019-06-30", "2019-12-31")),
    ],
)
def test_a_figure_that_follows_a_deleted_one_replaces_it(marked, values):
    (change,) = lost(f"(a) It is {marked}.").amendments
    assert [(value.old, value.new) for value in change.values] == [values]


def test_a_deleted_word_is_not_glued_to_the_one_that_follows():
    assert texts(lost("(a) Bids [that]which cross."), "old")["7.1(a)"] == "Bids that which cross."


def test_a_lost_letter_is_not_guessed():
    document = lost("(a) [O]rders rest.", "(b) [O]orders rest.")
    found = wordings(document, "new")
    assert (found["7.1(a)"].text, found["7.1(a)"].evidence) == ("rders rest.", Evidence.PARTIAL)
    assert found["7.1(b)"].evidence is Evidence.EXACT
    assert "a letter is lost in EXAMPLE 7.1(a)" in warnings(document)
