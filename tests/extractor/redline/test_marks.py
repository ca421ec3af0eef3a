import pytest

from ruleline_core.errors import Refused
from ruleline_core.provision import Evidence, Mark
from ruleline_extractor.redline import View, locator, view

from .bodies import LEGEND, body, changes, parse, rule, texts, warnings, wordings


@pytest.mark.parametrize(
    ("marked", "old", "new"),
    [
        ("Bids [that]<u>which</u> cross.", "Bids that cross.", "Bids which cross."),
        ("Tell [the] members.", "Tell the members.", "Tell members."),
        ("Bids <u>and offers </u>cross [at once].", "Bids cross at once.", "Bids and offers cross."),
        ("[T]<u>Then t</u>he class[es] open<u>s</u>.", "The classes open.", "Then the class opens."),
        ("Pay $0.0[5]<u>1</u> ([in] cash).", "Pay $0.05 (in cash).", "Pay $0.01 (cash)."),
        ("Bids [of [one] lot] cross.", "Bids of one lot cross.", "Bids cross."),
        ("Bids [in <u>Part One</u>] <u>never</u> cross.", "Bids in Part One cross.", "Bids never cross."),
        ("It is <u>2 x [a + b]</u>[four].", "It is four.", "It is 2 x [a + b]."),
        ("[Bids cross.] <u>[Reserved]</u>", "Bids cross.", "[Reserved]"),
        ("[Reserved.] <u>Bids cross.</u>", "Reserved.", "Bids cross."),
        ("See Commentary [.01] <u>.02</u> below.", "See Commentary .01 below.", "See Commentary .02 below."),
    ],
)
def test_both_texts_are_recovered(marked, old, new):
    document = rule(f"(a) {marked}")
    provision = document.provisions[1]
    assert (provision.old.text, provision.new.text) == (old, new)
    assert "".join(s.text for s in provision.segments if s.mark is not Mark.ADDED) == old
    assert "".join(s.text for s in provision.segments if s.mark is not Mark.DELETED) == new
    assert document.amendments[0].before_certain


@pytest.mark.parametrize(
    "words",
    [
        "Bids crosses [sic] here.",
        "[Reserved]",
        "The Act says that “[n]o member may” do so.",
        "Bids cross.[5] Offers do not.",
        "It starts on [insert date of approval].",
        "See the [notice](https://example.org/notice).",
    ],
)
def test_some_brackets_delete_nothing(words):
    document = rule(f"(a) {words}", "(b) Bids <u>never</u> cross.")
    assert changes(document) == ["amend 7.1(b)"]
    assert texts(document, "new")["7.1(a)"] == words


def test_a_page_mark_is_on_neither_side():
    document = rule("(a) Bids [[Page 123]] <u>never</u> cross.")
    assert (document.amendments[0].before, document.amendments[0].after) == (
        "Bids cross.",
        "Bids never cross.",
    )


@pytest.mark.parametrize(
    "deleted", [("[(b) Two.", "(c) Three.]"), ("[(b) Two.", "[(c) Three.]"), ("[(b) Two].", "[(c) Three.]")]
)
def test_a_deletion_spans_paragraphs(deleted):
    document = rule("(a) One.", *deleted, "([d]<u>b</u>) Four.")
    assert changes(document) == ["delete 7.1(b)", "delete 7.1(c)", "move 7.1(d) 7.1(b)"]
    assert texts(document, "new") == {"7.1": None, "7.1(a)": "One.", "7.1(b)": "Four."}
    assert warnings(document) == ""


def test_a_deletion_across_a_break_joins_what_is_left():
    document = rule("(a) Bids [rest; and", "(b) offers] <u>never</u> cross.")
    assert texts(document, "new") == {"7.1": None, "7.1(a)": "Bids never cross."}


def test_an_added_label_splits_a_paragraph():
    document = rule("(a) Bids must be<u>:</u>", "<u>(1)</u> firm<u>; and</u>", "<u>(2) round</u>.")
    assert texts(document, "old") == {"7.1": None, "7.1(a)": "Bids must be firm."}
    assert changes(document) == ["amend 7.1(a)", "add 7.1(a)(1)", "add 7.1(a)(2)"]


@pytest.mark.parametrize("later", ["(c) Three.", "(c) Three] more."])
def test_an_unbalanced_bracket_is_a_warning_and_swallows_nothing(later):
    document = rule("(a) Bids [cross here.", "(b) It is [one]<u>two</u>.", later)
    assert changes(document) == ["amend 7.1(b)"]
    assert wordings(document, "new")["7.1(a)"].evidence is Evidence.PARTIAL
    assert wordings(document, "new")["7.1(b)"].evidence is Evidence.EXACT
    warning = document.warnings[0]
    assert "unbalanced bracket in EXAMPLE 7.1(a)" in warning.message
    assert document.body.text[warning.span.start :].startswith("[cross")


def test_a_stray_bracket_does_not_reach_into_the_next_rule():
    document = rule("(a) Bids [cross.", "Rule 7.2. Quotes", "(a) Quotes] <u>never</u> rest.")
    assert changes(document) == ["amend 7.2(a)"]


def test_brackets_may_nest_up_to_the_limit():
    assert (
        rule("(a) Bids " + "[" * 100 + "never" + "]" * 100 + " cross.").amendments[0].after == "Bids cross."
    )
    with pytest.raises(Refused, match="more than 100 brackets"):
        rule("(a) Bids " + "[" * 101)


def test_a_table_keeps_its_columns_and_loses_its_deleted_rows():
    document = rule("(a) Fees:", "Tier\tFee\n1\t[$1]<u>$2</u>\n[2\t$3]\n<u>3</u>\t<u>$4</u>\n4\t[$5]")
    assert texts(document, "old")["7.1(a)"] == "Fees:\nTier\tFee\n1\t$1\n2\t$3\n4\t$5"
    assert texts(document, "new")["7.1(a)"] == "Fees:\nTier\tFee\n1\t$2\n3\t$4\n4\t"


def test_changed_figures_are_given():
    (change,) = rule("(a) It lasts [60]<u>180</u> months.").amendments
    assert [(value.old, value.new, value.unit) for value in change.values] == [("60", "180", "month")]


@pytest.mark.parametrize(
    ("side", "words", "printed"), [("new", "Rule 8.2", "Rule [8.1]8.2"), ("old", "8.1", "8.1")]
)
def test_words_are_located_in_the_body(side, words, printed):
    document = rule("(a) [Old] <u>New</u> words.", "See Rule [8.1]<u>8.2</u> too.")
    provision = document.provisions[1]
    start = getattr(provision, side).text.index(words)
    span = locator(provision, side)(start, start + len(words))
    assert document.body.text[span.start : span.end] == printed


def test_scanned_text_is_never_exact():
    document = rule("(a) Bids [never] cross.", "[(b) Two.]", ocr=True)
    shown = [w for side in ("old", "new") for w in wordings(document, side).values() if w.text]
    assert [wording.evidence for wording in shown] == [Evidence.PARTIAL] * 3


@pytest.mark.parametrize(
    ("kind", "expected"),
    [(View.MARKED, "It is [-one-]{+two+} [-x-]."), (View.BEFORE, "It is one x."), (View.AFTER, "It is two.")],
)
def test_a_view_counts_marks_only_below_the_legend(kind, expected):
    marked = "It is [one]<u>two</u> <s>x</s>."
    assert view(body("[A] <u>b</u>", LEGEND, marked), kind) == f"[A] b\n\n{LEGEND}\n\n{expected}"


def test_a_view_follows_tracked_breaks_and_rows():
    tracked = body("One <del>", "</del>two.<ins>", "</ins>Three.", "a\tb\n<del>c</del>\t<del>d</del>")
    assert view(tracked, View.AFTER) == "One two.\n\nThree.\n\na\tb"
    assert view(tracked, View.BEFORE) == "One\n\ntwo.Three.\n\na\tb\nc\td"


def test_a_document_with_no_rule_text_comes_back_as_it_was():
    document = parse("The Exchange [sic] proposes a <u>fee</u>.")
    assert (document.redlines, document.amendments, document.warnings) == ((), (), ())
