import pytest


def described(document):
    return [(d.address.removeprefix("EXAMPLE "), d.tense, d.quote.text) for d in document.descriptions]


@pytest.mark.parametrize(
    ("prose", "address", "tense"),
    [
        ("Rule 5.1(a) currently states that bids are firm.", "5.1(a)", "current"),
        ("Additionally, current Rule 5.1(a) requires firm bids.", "5.1(a)", "current"),
        ("Pursuant to Rule 5.1(a), bids are firm.", "5.1(a)", "current"),
        ("A broker may sweep the book, as provided in Rule 5.1(h), at any time.", "5.1(h)", "current"),
        ("Proposed Rule 5.1(b) provides that offers are firm.", "5.1(b)", "proposed"),
        ("Rule 5.1(b), as amended, would provide that offers are firm.", "5.1(b)", "proposed"),
        ("The Exchange proposes to amend Rule 5.1(b) to provide that offers are firm.", "5.1(b)", "proposed"),
        ("The proposed rule change adds Rule 5.9, which states that drills are yearly.", "5.9", "proposed"),
    ],
)
def test_a_sentence_that_names_its_provision(filing, prose, address, tense):
    assert described(filing(prose)) == [(address, tense, prose)]


def test_a_passage_carries_on_until_an_example_or_an_argument(filing):
    passage = "Rule 5.1 states that bids are firm. A bid lapses at the close. It may be renewed."
    for rest in ("For example, a bid of $1 lapses. It is gone.", "The Exchange believes that this is wise."):
        assert described(filing(f"{passage} {rest}")) == [("5.1", "current", passage)]


def test_a_passage_keeps_the_list_that_it_opens(filing):
    passage = "The index meets the standards in Rule 5.3(b):\n\n(1) It has 50 stocks; and\n\n(2) It is broad."
    assert described(filing(f"{passage}\n\nThe index is popular.")) == [("5.3(b)", "current", passage)]


def test_a_footnote_gives_the_pinpoint_within_a_new_rule(filing):
    document = filing(
        "The Exchange proposes to adopt Rule 5.9.\n\n"
        "A drill will be held each year.<sup>1</sup> Members must attend.<sup>2</sup> They may send a deputy."
        "\n\nA member that misses a drill must report it.\n\nThe Exchange believes that this will help.",
        "See proposed Rule 5.9(a).",
        "See proposed Rule 5.9(b).",
    )
    assert described(document) == [
        ("5.9(a)", "proposed", "A drill will be held each year."),
        ("5.9(b)", "proposed", "Members must attend. They may send a deputy."),
        ("5.9", "proposed", "A member that misses a drill must report it."),
    ]


def test_today_and_as_proposed_take_the_rule_under_discussion(filing):
    document = filing(
        "The Exchange proposes to amend Rule 5.1(a). Today, a bid lasts a day. As proposed, it never ends."
    )
    assert described(document) == [
        ("5.1(a)", "current", "Today, a bid lasts a day."),
        ("5.1(a)", "proposed", "As proposed, it never ends."),
    ]


@pytest.mark.parametrize(
    "prose",
    [
        "The Exchange proposes to adopt Rule 5.9.",
        "Sample Options Rule 21.5 provides that bids are firm.",
        "The Exchange believes that Rule 5.1 provides enough time.",
        "Under Rule 5.1, if the price was $2, the bid would lapse.",
    ],
)
def test_announcements_arguments_examples_and_other_rulebooks_describe_nothing(filing, prose):
    assert described(filing(prose)) == []


def test_a_footnote_on_a_defined_term_does_not_describe_the_definition(filing):
    assert (
        described(filing("A new price costs an order its place in the Book.<sup>1</sup>", "See Rule 1.1(a)."))
        == []
    )


def test_the_reason_after_an_announcement_is_not_its_content(filing):
    change = "The Exchange proposes to amend Rule 5.1 to provide that drills are yearly. Members must attend."
    assert described(filing(f"{change} Drills have been too rare.")) == [("5.1", "proposed", change)]
