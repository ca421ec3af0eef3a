import pytest

from ruleline_core.provision import GAP, Evidence

from .bodies import LEGEND, changes, parse, rule, texts, warnings, wordings

CHANGED = "(a) Bids <u>never</u> cross."


@pytest.mark.parametrize(
    ("headings", "number", "title"),
    [
        (["Rule 6.53C. Complex Orders"], "6.53C", "Complex Orders"),
        (["RULE 601 – Margin"], "601", "Margin"),
        (["Rule 6.75–O. Priority of bids"], "6.75-O", "Priority of bids"),
        (["Rule 971.1NY", "Auctions"], "971.1NY", "Auctions"),
        (["Rule G-14: Reports of Sales"], "G-14", "Reports of Sales"),
        (["4700. THE MARKET", "* * * * *", "4702. Order Types."], "4702", "Order Types"),
        (["7600 Floor Orders"], "7600", "Floor Orders"),
        (["IM-7600-6 Split Prices"], "IM-7600-6", "Split Prices"),
        (["Chapter VI Trading", "* * * * *", "Sec. 8 Opening"], "Chapter VI, Section 8", "Opening"),
        (["Options 4A Index Rules", "Section 12. Terms"], "Options 4A, Section 12", "Terms"),
        (["Options 4A, Section 12. Terms"], "Options 4A, Section 12", "Terms"),
        (["Equity 4 Trading Rules", "Rule 4120. Halts"], "4120", "Halts"),
        (["Article XI", "Funding", "Section 11.1. Budget."], "Section 11.1", "Budget"),
        (["ARTICLE 20", "Rule 4. Orders"], "Article 20, Rule 4", "Orders"),
        (["RULE 4. CLEARING FUND", "SEC. 2. Deposits"], "4, Section 2", "Deposits"),
        (["APPENDIX B", "Fee Schedule"], "Appendix B", "Fee Schedule"),
        (["Example Options Exchange Price List"], "Fees Schedule", None),
        (["<u>Rule 5. Hours</u>"], "5", "Hours"),
    ],
)
def test_a_heading_gives_the_address_and_the_title(headings, number, title):
    document = parse(LEGEND, "Rules of the Example Exchange", *headings, CHANGED)
    assert changes(document) == [f"amend {number}(a)"]
    assert {address: w.title for address, w in wordings(document, "new").items()} == {
        number: title,
        f"{number}(a)": None,
    }


@pytest.mark.parametrize(
    "sentence",
    ["Rule 6.45 governs these bids.", "100 contracts make a block.", "Section 5 of the Act applies."],
)
def test_a_sentence_that_opens_with_a_number_is_no_heading(sentence):
    assert list(texts(rule(CHANGED, sentence), "new")) == ["7.1", "7.1(a)"]


def test_a_rules_words_may_run_on_from_its_heading():
    document = parse(LEGEND, "Section 2.1. Funding Aims. The Committee <u>must</u> seek:", "(a) thrift.")
    root = wordings(document, "new")["Section 2.1"]
    assert (root.title, root.text) == ("Funding Aims", "The Committee must seek:")


@pytest.mark.parametrize(
    ("paragraphs", "expected"),
    [
        (["Rule [7.1]<u>7.2</u>. Orders", "(a) One."], ["move 7.1 7.2", "move 7.1(a) 7.2(a)"]),
        (["[Rule 7.1. Bids]", "<u>Rule 7.2. Orders</u>", "(a) One."], ["move 7.1 7.2", "move 7.1(a) 7.2(a)"]),
        (["Rule 7.1. [Bids]<u>Orders</u>", "(a) One."], ["amend 7.1"]),
        (["<u>Rule 7.1. Orders</u>", "<u>(a) One.</u>"], ["add 7.1", "add 7.1(a)"]),
        (
            ["[Rule 7.1. Orders", "(a) One.", "Rule 7.2. Bids", "Two.]"],
            ["delete 7.1", "delete 7.1(a)", "delete 7.2"],
        ),
        (["Rule 7.1. [Orders]<u>Reserved</u>", "[(a) One.]"], ["amend 7.1", "delete 7.1(a)"]),
    ],
)
def test_a_whole_rule_is_renumbered_retitled_added_or_deleted(paragraphs, expected):
    assert changes(parse(LEGEND, *paragraphs)) == expected


@pytest.mark.parametrize(
    ("paragraphs", "expected"),
    [
        (["(a) One.", "(b) <u>New</u> two."], ["amend 7.1(b)"]),
        (["(a) [One.] <u>Reserved.</u>"], ["amend 7.1(a)"]),
        (["[(a) One.]", "<u>(a) Other.</u>"], ["delete 7.1(a)", "add 7.1(a)"]),
        (
            ["<u>(a) New.</u>", "[(a)]<u>(b)</u> Old:", "(1) one; and", "(2) two."],
            ["add 7.1(a)", "move 7.1(a) 7.1(b)", "move 7.1(a)(1) 7.1(b)(1)", "move 7.1(a)(2) 7.1(b)(2)"],
        ),
        (["(a)<u>(1)</u> One.", "<u>(2) Two.</u>"], ["amend 7.1(a)", "add 7.1(a)(1)", "add 7.1(a)(2)"]),
        (
            ["<u>(a) New.</u>", "[(a) – (b)] <u>(b) – (c)</u> No change."],
            ["add 7.1(a)", "move 7.1(a) 7.1(b)", "move 7.1(b) 7.1(c)"],
        ),
        (["(a) – [(c)]<u>(b)</u> No change.", "<u>(c) New.</u>"], ["add 7.1(c)"]),
        (["[.01 One.]", ".0[2]<u>1</u> Two."], ["delete 7.1.01", "move 7.1.02 7.1.01"]),
    ],
)
def test_each_provision_that_changes_has_one_amendment(paragraphs, expected):
    assert changes(rule(*paragraphs)) == expected


@pytest.mark.parametrize(
    "elision",
    [
        "(a) – (c) No change.",
        "(a)-(c) (No change).",
        "(a) through (c) No Change.",
        "(a), (b) and (c) Unchanged",
    ],
)
def test_each_label_of_an_unchanged_range_is_a_provision_of_unknown_text(elision):
    document = rule(elision, "(d) Bids <u>never</u> cross.")
    found = wordings(document, "new")
    assert [found[f"7.1({letter})"].evidence for letter in "abc"] == [Evidence.UNKNOWN] * 3
    assert changes(document) == ["amend 7.1(d)"]


def test_a_reserved_range_gives_each_label_its_word():
    found = texts(rule(CHANGED, "(b) – (d) Reserved."), "new")
    assert [found[f"7.1({letter})"] for letter in "bcd"] == ["Reserved."] * 3


def test_an_excerpt_has_its_ancestors_and_says_what_it_hides():
    document = rule(
        "* * * * *", "(b) Order Types", "* * * * *", "(5)(A) Bids <u>never</u> cross.", "(B) Two."
    )
    found = wordings(document, "new")
    assert [(address, wording.evidence.value) for address, wording in found.items()] == [
        ("7.1", "unknown"),
        ("7.1(b)", "partial"),
        ("7.1(b)(5)", "exact"),
        ("7.1(b)(5)(A)", "exact"),
        ("7.1(b)(5)(B)", "exact"),
    ]
    assert [provision.has_gap for provision in document.provisions] == [True, True, False, False, False]


def test_asterisks_inside_a_provision_make_it_partial():
    wording = wordings(rule(CHANGED, "***", "Offers rest."), "new")["7.1(a)"]
    assert (wording.text, wording.evidence) == (f"Bids never cross.\n{GAP}\nOffers rest.", Evidence.PARTIAL)


def test_a_heading_before_no_change_is_not_taken_for_the_text():
    assert wordings(rule(CHANGED, "(b) Hours. No change."), "new")["7.1(b)"].evidence is Evidence.UNKNOWN


@pytest.mark.parametrize(
    "heading", [". . . Interpretations and Policies:", "• • • Supplementary Material: ------", "Commentary:"]
)
def test_sub_rules_follow_their_heading(heading):
    assert texts(rule(CHANGED, heading, ".01 Notes:", "(a) one."), "new") == {
        "7.1": None,
        "7.1(a)": "Bids never cross.",
        "7.1.01": "Notes:",
        "7.1.01(a)": "one.",
    }


def test_a_list_inside_a_sentence_is_no_outline():
    document = rule(
        CHANGED, "(b) Kinds. (1) Bids, or (2) offers.", "(c) An order is: (1) a bid or (2) an offer."
    )
    assert list(texts(document, "new")) == ["7.1", "7.1(a)", "7.1(b)", "7.1(c)"]


def test_a_first_child_may_run_in_after_a_heading():
    found = texts(rule(CHANGED, "(b) Kinds. (1) Bids rest.", "(2) Offers rest."), "new")
    assert (found["7.1(b)"], found["7.1(b)(1)"], found["7.1(b)(2)"]) == (
        "Kinds.",
        "Bids rest.",
        "Offers rest.",
    )


def test_words_after_a_list_belong_to_the_paragraph_that_opened_it():
    found = texts(
        rule(CHANGED, "(b) Orders are:", "(1) bids; or", "(2) offers.", "Both expire.", "(c) End."), "new"
    )
    assert (found["7.1(b)"], found["7.1(b)(2)"]) == ("Orders are:\nBoth expire.", "offers.")


def test_a_table_that_only_lays_out_labels_is_an_outline():
    found = texts(rule("(a)\tBids <u>never</u> cross.\n(b)\tOffers rest."), "new")
    assert found == {"7.1": None, "7.1(a)": "Bids never cross.", "7.1(b)": "Offers rest."}


def test_a_label_in_a_true_table_stays_in_its_cell():
    assert texts(rule(CHANGED, "(1)\tBonds\t5%\n(2)\tStock\t9%"), "new")["7.1(a)"].endswith("(2)\tStock\t9%")


def test_definitions_without_labels_are_named_for_their_terms():
    document = rule(
        "* * * * *",
        "Bid",
        "The term “bid” means an order to <u>buy</u>.",
        "[“Lot” means:",
        "(a) 100 shares.]",
    )
    assert changes(document) == ['amend 7.1, "bid"', 'delete 7.1, "Lot"', 'delete 7.1, "Lot"(a)']
    assert texts(document, "new")['7.1, "bid"'] == "Bid\nThe term “bid” means an order to buy."


@pytest.mark.parametrize("note", ["38 Fees are [low]<u>high</u>.", "38\tFees are [low]<u>high</u>."])
def test_a_fee_schedule_has_footnotes(note):
    document = parse(LEGEND, "Fees Schedule", "100 Contracts or More", "Tier\tFee\n1\t$2", "Footnotes:", note)
    assert changes(document) == ["amend Fees Schedule, Footnote 38"]
    assert document.amendments[0].after == "Fees are high."


def test_real_ambiguity_is_a_warning():
    document = rule("* * * * *", "(h) Bids <u>never</u> cross:", "(i) at the open.")
    assert "could be EXAMPLE 7.1(h)(i)" in warnings(document)


def test_a_repeated_label_is_a_warning_and_loses_no_words():
    document = rule(CHANGED, "(b) One.", "(b) Two.")
    assert "does not fit the outline" in warnings(document)
    assert all(word in "".join(filter(None, texts(document, "new").values())) for word in ("One.", "Two."))


@pytest.mark.parametrize(
    "rest",
    [
        ["<u>(a) Bids never cross.</u>", "Interpretations and Policies:", ".01 - .02 No change."],
        ["(a) No change.", "(b) Bids <u>never</u> cross."],
    ],
)
def test_deleted_opening_words_are_gone_and_not_unknown(rest):
    after = wordings(rule("[Orders are taken as follows.]", *rest), "new")["7.1"]
    assert (after.text, after.evidence) == (None, Evidence.EXACT)
