"""Habits of particular filers and printers."""

import pytest

from ruleline_core.provision import Evidence

from .bodies import LEGEND, changes, parse, rule, texts, warnings, wordings

STARS = "* * * * *"
WORDS = "Bids <u>never</u> cross."


@pytest.mark.parametrize(
    ("paragraphs", "address"),
    [
        (["By-Laws of the Exchange", "ARTICLE IV", "Sec. 3. Votes", WORDS], "By-Laws, Article IV, Section 3"),
        (["SCHEDULE A TO THE BY-LAWS", STARS, "Section 4 — Fees", WORDS], "By-Laws, Schedule A, Section 4"),
        (["Listed Company Manual", "902.03 Listing Fees", WORDS], "Listed Company Manual Section 902.03"),
        (["Fee Schedule", STARS, "Section III. Rates", WORDS], "Fees Schedule, Section III"),
        (
            ["Fee Schedule", STARS, "1) Trades", "a) Options", "i) - ii) No change.", f"iii) {WORDS}"],
            "Fees Schedule(1)(a)(iii)",
        ),
        ([f"Rule 7.35-E(c)(2). {WORDS}"], "7.35-E(c)(2)"),
        ([f"Rule 5.5.22. {WORDS}"], "5.5.22"),
        (["RULE 101 – Terms", "A. – B. [No change]", "C.", f"(1) {WORDS}", STARS], "101(C)(1)"),
        (
            ["Rule 5. Hours", "(a) - (b) No change.", "(c) Days.", "(1) - (3) No change.", f"(4) {WORDS}"],
            "5(c)(4)",
        ),
        (["Rule 5. Hours", "(a) - (1) Days.", f"(2) {WORDS}"], "5(a)(2)"),
        (
            ["Rule 5. Hours", "(a)(1) One.", "(a)(2)(A) Two.", f"(a)(2)(B) {WORDS}", "(b) Three."],
            "5(a)(2)(B)",
        ),
        (["Rule 5. Hours", "(a) One. (b) Two Parts", "(1) One.", f"(2) {WORDS}", "(c) Three."], "5(b)(2)"),
        (
            ["Rule 5. Hours", "(a) One:", "(1) Two.", "Commentary:", f".01 {WORDS}", "(2) Three."],
            "5(a)(1).01",
        ),
        (
            [
                "Rule 5. Hours",
                "(a) One.",
                "(b) Two:",
                "(1) Three.",
                "(2) Four.",
                "Commentary:",
                f".01 {WORDS}",
            ],
            "5.01",
        ),
    ],
)
def test_the_change_has_its_address(paragraphs, address):
    document = parse(LEGEND, *paragraphs)
    assert changes(document) == [f"amend {address}"]
    assert (document.amendments[0].after, warnings(document)) == ("Bids never cross.", "")


def test_the_title_of_the_next_part_is_not_the_last_rules_text():
    document = rule(WORDS, STARS, "PART V HEARINGS", STARS, "Rule 8.1. Panels", WORDS)
    assert texts(document, "new") == {"7.1": "Bids never cross.", "8.1": "Bids never cross."}


def test_a_change_that_is_in_no_rule_is_a_warning():
    document = rule(WORDS, STARS, "PART V [HEARINGS]<u>TRIALS</u>", "Rule 8.1. Panels", WORDS)
    assert 'belongs to no provision: "PART V HEARINGS"' in warnings(document)


@pytest.mark.parametrize("last", [["(a) <u>Reserved.</u>"], ["(a) Fees:", "Tier\t[$1]<u>$2</u>"]])
def test_the_asterisks_that_close_a_rule_leave_its_last_paragraph_exact(last):
    assert wordings(rule(*last, STARS), "new")["7.1(a)"].evidence is Evidence.EXACT


def test_an_excerpt_of_a_fee_schedule_is_partial():
    document = parse(LEGEND, "Price List", WORDS, STARS)
    assert wordings(document, "new")["Fees Schedule"].evidence is Evidence.PARTIAL


def test_a_roman_label_on_nothing_but_new_words_is_new():
    assert changes(rule("(a) One.", "(b) <u>Heading.</u>", "<u>(1) Two.</u>", "(2) <u>Three.</u>")) == [
        "add 7.1(b)",
        "add 7.1(b)(1)",
        "add 7.1(b)(2)",
    ]


def test_a_new_heading_on_old_children_leaves_its_label_old():
    assert changes(rule("(a) <u>Heading.</u>", "(1) One.", "(2) Two.")) == ["amend 7.1(a)"]


def test_a_deletion_set_in_the_style_of_its_replacement_still_deletes():
    (change,) = rule("(a) It has <u>[an] a fair</u> order.").amendments
    assert (change.before, change.after) == ("It has an order.", "It has a fair order.")


def test_notes_left_at_the_end_of_a_rule_are_its_footnotes():
    found = texts(rule(f"(a) {WORDS}", "As the Act has it. 1", "See above. 2"), "new")
    assert (found["7.1(a)"], found["7.1, Footnote 2"]) == ("Bids never cross.", "See above.")


@pytest.mark.parametrize("caption", ["500 Contracts or More", "See Rule 6.45 Priority of Bids"])
def test_a_caption_with_a_number_opens_no_rule(caption):
    assert changes(rule("(a) One.", caption, f"(b) {WORDS}")) == ["amend 7.1(b)"]


def test_a_legend_printed_again_does_not_end_the_rule():
    document = parse("EXHIBIT 5", LEGEND, "Rule 5. Hours", "(a) One.", LEGEND, f"(b) {WORDS}")
    assert (changes(document), texts(document, "new")["5(a)"]) == (["amend 5(b)"], "One.")


def test_a_legend_may_stand_above_its_exhibits_heading():
    document = parse(LEGEND, "EXHIBIT 4", "Rule 5. Hours", WORDS)
    assert [(r.heading, len(r.provisions)) for r in document.redlines] == [("Exhibit 4", 1)]


def test_an_agreements_own_exhibit_does_not_end_exhibit_5():
    document = parse(
        "EXHIBIT 5", LEGEND, "Section 1. Aims", "One.", STARS, "Exhibit A", "Section 2. Votes", WORDS
    )
    assert changes(document) == ["amend Section 2"]
