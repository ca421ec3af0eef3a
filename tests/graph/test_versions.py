from dataclasses import replace
from datetime import date

import pytest

from ruleline_core.amendment import Op
from ruleline_core.citation import Tense
from ruleline_core.document import Kind, Route
from ruleline_core.provision import GAP, Evidence, Mark, Segment
from ruleline_graph.outline_order import in_order
from tests.graph.papers import (
    HERE,
    add,
    amend,
    at,
    compiled,
    delete,
    described,
    exhibit,
    filing,
    keep,
    number,
    proposal,
    release,
    rulebook,
    shown,
    texts,
    told,
    unmarked,
)

BOOK = rulebook("2019-01-01", {"5.1(a)": "First.", "5.1(a)(1)": "Inner.", "5.1(b)": "Second."})


@pytest.fixture
def load(tmp_path):
    return lambda *documents: compiled(tmp_path / "kb.db", documents)


def says(view, words):
    return any(words in note for note in view.notes)


def test_old_text_holds_backwards_with_its_start_unknown(load):
    kb = load(filing(1, "2020-03-02", amend("5.1(a)", "Old.", "New.")))
    old = shown(kb, "5.1(a)", "1999-01-01")
    assert (old.text, old.version.start, old.known_through) == ("Old.", None, date(2020, 3, 1))
    assert says(old, "Start unknown") and not says(old, "later day")


def test_an_answer_says_when_it_is_asked_about_a_later_day_than_any_document_vouches_for(load):
    kb = load(
        BOOK, filing(1, "2020-03-02", keep("5.1(a)", "First."), keep("5.1(b)"), add("5.1(c)", "Third."))
    )
    assert not says(shown(kb, "5.1(a)", "2020-03-02"), "later day")
    assert says(shown(kb, "5.1(a)", "2020-03-03"), "Known through 2020-03-02")
    carried = shown(kb, "5.1(b)", "2020-03-02")
    assert (carried.text, carried.known_through) == ("Second.", date(2019, 1, 1))


def test_children_that_are_not_printed_go_with_a_relabelled_parent(load):
    kb = load(
        BOOK,
        filing(
            1, "2020-03-02", add("5.1(a)", "New."), keep("5.1(a)", to="5.1(b)"), keep("5.1(b)", to="5.1(c)")
        ),
    )
    assert list(texts(kb, "5.1", "2020-03-02").items())[1:] == [
        ("5.1(a)", "New."),
        ("5.1(b)", "First."),
        ("5.1(b)(1)", "Inner."),
        ("5.1(c)", "Second."),
    ]
    before, after = shown(kb, "5.1(a)(1)", "2020-03-01").version, shown(kb, "5.1(b)(1)", "2020-03-02").version
    assert (after.lineage, after.filing) == (before.lineage, number(1))
    assert says(
        shown(kb, "5.1(a)(1)", "2020-03-02"), f"Moved to EXAMPLE 5.1(b)(1) on 2020-03-02 by {number(1)}"
    )


def test_an_absent_provision_says_why(load):
    kb = load(
        BOOK,
        filing(1, "2020-03-02", delete("5.1(b)", "Second."), add("5.1(c)", "Third.")),
        proposal(2, "2021-01-04", add("5.1(d)", "Fourth.")),
    )
    assert shown(kb, "5.1(b)", "2020-03-02").notes == (f"Deleted on 2020-03-02 by {number(1)}.",)
    assert says(shown(kb, "5.1(c)", "2020-03-01"), "until 2020-03-02")
    assert says(shown(kb, "5.1(d)", "2022-01-01"), f"{number(2)} would put a provision here")


def test_a_described_change_is_never_rule_text_and_ends_the_exact_text(load):
    kb = load(BOOK, filing(1, "2020-03-02", told(Op.AMEND, "5.1(a)", "It will double the fee.")))
    view = shown(kb, "5.1(a)", "2020-03-02")
    assert (view.text, view.evidence) == (None, Evidence.DESCRIBED)
    assert [passage.text for passage in view.version.descriptions] == ["It will double the fee."]
    assert view.children[0].evidence is Evidence.PARTIAL and says(view.children[0], number(1))
    assert shown(kb, "5.1(b)", "2020-03-02").evidence is Evidence.EXACT
    assert shown(kb, "5.1(a)", "2020-03-01").text == "First."


def test_prose_that_names_both_a_rule_and_its_paragraph_leaves_the_other_paragraphs_alone(load):
    kb = load(BOOK, filing(1, "2020-03-02", told(Op.AMEND, "5.1"), told(Op.AMEND, "5.1(b)")))
    assert [child.evidence for child in shown(kb, "5.1", "2020-03-02").children] == [
        Evidence.EXACT,
        Evidence.DESCRIBED,
    ]


def test_a_later_filing_supplies_the_words_of_a_described_change_and_lifts_the_doubt(load):
    later = filing(2, "2021-01-04", amend("5.1(a)", "Doubled.", "Tripled."), keep("5.1(a)(1)", "Inner."))
    kb = load(BOOK, filing(1, "2020-03-02", told(Op.AMEND, "5.1(a)")), later)
    view = shown(kb, "5.1(a)", "2020-03-02")
    assert (view.text, view.evidence, view.version.filing) == ("Doubled.", Evidence.EXACT, number(1))
    assert (view.children[0].evidence, view.children[0].version.start) == (Evidence.EXACT, None)
    assert kb.conflicts() == []


def test_described_moves_additions_and_deletions_change_the_outline(load):
    prose = [
        told(Op.MOVE, "5.1(a)", to="5.2(c)"),
        told(Op.DELETE, "5.1(b)"),
        told(Op.ADD, "5.1(b)", "It adds a fee."),
    ]
    kb = load(
        BOOK, filing(1, "2020-03-02", *prose, described("5.1(b)(1)", Tense.PROPOSED, "The fee will be $1."))
    )
    assert texts(kb, "5.1", "2020-03-02") == {"5.1": None, "5.1(b)": None, "5.1(b)(1)": None}
    assert texts(kb, "5.2", "2020-03-02") == {"5.2": None, "5.2(c)": "First.", "5.2(c)(1)": "Inner."}


def test_prose_about_the_current_rule_holds_backwards_even_from_a_pending_filing(load):
    today, then = (
        described("5.1(a)", Tense.CURRENT, "It is $1."),
        described("5.1(a)", Tense.PROPOSED, "It will be $2."),
    )
    kb = load(proposal(1, "2020-03-02", told(Op.AMEND, "5.1(a)", "It will be $2."), today, then))
    for proposals, prose in (([], "It is $1."), ([1], "It will be $2.")):
        version = shown(kb, "5.1(a)", "2015-01-01", proposals).version
        assert (version.evidence, [passage.text for passage in version.descriptions]) == (
            Evidence.DESCRIBED,
            [prose],
        )
    assert [(found.tense, found.filing) for found in kb.descriptions(at("5.1"))] == [
        (Tense.CURRENT, number(1)),
        (Tense.PROPOSED, number(1)),
    ]


def test_a_provision_that_is_only_cited_is_unknown_unless_its_rule_is_known_to_lack_it(load):
    kb = load(BOOK, filing(1, "2020-03-02", prose="See Rule 7.7(c), Rule 5.1(q) and former Rule 8.8."))
    assert shown(kb, "7.7(c)", "2020-03-02").version.evidence is Evidence.UNKNOWN
    assert shown(kb, "5.1(q)", "2020-03-02").version is None
    assert kb.rules() == [at("5.1"), at("7.7")]


def test_a_proposal_changes_nothing_until_it_is_tried_and_then_holds_on_every_day(load):
    relabelling = [
        add("5.1(a)", "New."),
        amend("5.1(a)", "First.", "Changed.", "5.1(b)"),
        delete("5.1(b)", "Second."),
    ]
    kb = load(BOOK, proposal(1, "2020-03-02", *relabelling), proposal(2, "2020-04-01", add("5.9", "A rule.")))
    assert texts(kb, "5.1", "2030-01-01") == texts(kb, "5.1", "2019-01-01")
    assert kb.history(at("5.1")).proposals == (number(1),)
    for day in ("2010-01-01", "2030-01-01"):
        assert texts(kb, "5.1", day, [1, 2]) == {
            "5.1": None,
            "5.1(a)": "New.",
            "5.1(b)": "Changed.",
            "5.1(b)(1)": "Inner.",
        }
    tried = shown(kb, "5.1(b)", "2020-01-01", [1])
    assert tried.version.proposed and says(tried, "as if in force")
    assert tried.version.lineage == shown(kb, "5.1(a)", "2020-01-01").version.lineage
    assert (texts(kb, "5.9", "2021-01-01"), texts(kb, "5.9", "2021-01-01", [2])) == ({}, {"5.9": "A rule."})


def test_a_tried_change_is_the_proposals_and_not_that_of_the_filing_that_added_the_provision(load):
    added = filing(1, "2020-03-02", add("5.9", "A rule."))
    kb = load(added, proposal(2, "2020-06-01", amend("5.9", "A rule.", "Another.")))
    assert shown(kb, "5.9", "2021-01-01", [2]).version.filing == number(2)


def test_trying_a_filing_that_binds_later_brings_it_forward(load):
    kb = load(BOOK, filing(1, "2020-03-02", amend("5.1(b)", "Second.", "Later."), route=Route.DELAYED))
    early, late = (shown(kb, "5.1(b)", day, [1]).version for day in ("2020-03-10", "2020-04-01"))
    assert (early.text, early.proposed, late.text, late.proposed) == ("Later.", True, "Later.", False)


def test_lost_marks_are_recovered_from_an_earlier_text(load):
    lossy = filing(
        1,
        "2020-03-02",
        unmarked(amend("5.1(b)", "Second and last.", "Second and last.")),
        unmarked(keep("5.1(c)", "Added.")),
    )
    assert shown(load(lossy), "5.1(b)", "2020-03-01").evidence is Evidence.PARTIAL
    kb = load(
        BOOK,
        replace(
            lossy,
            amendments=filing(1, None, amend("5.1(b)", "?", "Second and last.")).amendments,
            body=replace(lossy.body, text="A longer form."),
        ),
    )
    assert texts(kb, "5.1", "2020-03-01") == texts(kb, "5.1", "2019-01-01")
    assert texts(kb, "5.1", "2020-03-02")["5.1(c)"] == "Added."
    assert kb.filing(number(1)).changes[0].amendment.before == "Second."
    assert kb.conflicts() == []


def test_elided_rows_are_carried_forward_with_their_citations(load):
    table = "Costs.\nA\t1\nB\tsee Rule 7.7\nC\t3"
    change = amend("5.1", f"Costs.\nA\t1\n{GAP}", f"All costs.\nA\t9\n{GAP}")
    assert shown(load(filing(1, "2020-03-02", change)), "5.1", "2020-03-02").evidence is Evidence.PARTIAL
    kb = load(rulebook("2019-01-01", {"5.1": table}))
    version = shown(kb, "5.1", "2020-03-02").version
    assert (version.text, version.evidence) == ("All costs.\nA\t9\nB\tsee Rule 7.7\nC\t3", Evidence.EXACT)
    assert version.text[slice(*version.citations[0].at)] == "Rule 7.7"
    assert {edge.passage.source.document for edge in kb.edges_into(at("7.7"))} == {kb.entries()[0].id}


def test_old_text_that_differs_from_the_known_text_is_a_conflict(load):
    kb = load(
        BOOK, filing(1, "2020-03-02", amend("5.1(b)", "Something else.", "New."), keep("5.1(a)", "  first"))
    )
    [conflict] = kb.conflicts()
    assert (conflict.type, conflict.source, conflict.target) == ("conflict", "EXAMPLE 5.1(b)", number(1))
    assert shown(kb, "5.1(b)", "2019-01-01").text == "Second."
    between = shown(kb, "5.1(b)", "2020-03-01")
    assert (
        between.text == "Something else."
        and says(between, "probably missing")
        and says(between, "Start unknown")
    )


def test_a_later_rulebook_shows_what_missing_filings_added_and_deleted(load):
    kb = load(BOOK, rulebook("2021-01-01", {"5.1(a)": "First.", "5.1(a)(1)": "Inner.", "5.1(c)": "Third."}))
    assert list(texts(kb, "5.1", "2019-01-01"))[-1] == "5.1(b)"
    assert list(texts(kb, "5.1", "2021-01-01"))[-2:] == ["5.1(a)(1)", "5.1(c)"]
    assert {conflict.source for conflict in kb.conflicts()} == {"EXAMPLE 5.1(b)", "EXAMPLE 5.1(c)"}


def test_reprinted_context_does_not_take_back_a_change_made_while_the_filing_waited(load):
    slow = filing(
        1, "2020-03-02", keep("5.1(a)", "First."), amend("5.1(b)", "Second.", "Slow."), route=Route.DELAYED
    )
    quick = filing(
        2,
        "2020-03-10",
        amend("5.1(a)", "First.", "Quick."),
        add("5.1(b)", "Put in."),
        keep("5.1(b)", to="5.1(c)"),
    )
    kb = load(BOOK, slow, quick)
    after = texts(kb, "5.1", "2020-04-01")
    assert [after[f"5.1({label})"] for label in "abc"] == ["Quick.", "Put in.", "Slow."]
    assert kb.conflicts() == []


def test_two_filings_that_change_the_same_words_unaware_of_each_other_conflict(load):
    slow = filing(1, "2020-03-02", amend("5.1(b)", "Second.", "Slow."), route=Route.DELAYED)
    kb = load(BOOK, slow, filing(2, "2020-03-10", amend("5.1(b)", "Second.", "Quick.")))
    assert shown(kb, "5.1(b)", "2020-04-01").evidence is Evidence.PARTIAL
    assert number(2) in kb.conflicts()[0].message


def test_text_that_a_proposal_takes_from_a_filing_not_yet_operative_does_not_bind_early(load):
    slow = filing(1, "2020-03-02", amend("5.1(b)", "Second.", "Slow."), route=Route.DELAYED)
    kb = load(BOOK, slow, proposal(2, "2020-03-10", amend("5.1(b)", "Slow.", "Slower.")))
    assert shown(kb, "5.1(b)", "2020-03-31").text == "Second."
    assert kb.conflicts() == []


def test_an_undated_exhibit_fills_in_only_what_nothing_else_shows(load):
    kb = load(BOOK, exhibit(1, amend("5.1(b)", "Of some other day.", "New."), amend("5.2", "Old.", "New.")))
    assert (shown(kb, "5.1(b)", "2030-01-01").text, shown(kb, "5.2", "2030-01-01").text) == (
        "Second.",
        "Old.",
    )


def test_of_two_forms_of_one_release_the_one_with_more_marks_counts(load):
    marked = replace(amend("5.1", "A fee.", "A low fee."), segments=(Segment(Mark.ADDED, "low", HERE),))
    plain = filing(
        1,
        "2020-03-02",
        unmarked(keep("5.1", "A low fee.")),
        release="34-1",
        register="85 FR 1",
        prose="Much longer.",
    )
    kb = load(plain, filing(1, "2020-03-02", marked, release="34-1"))
    assert [entry.id for entry in kb.entries()] == ["34-1"]
    assert shown(kb, "5.1", "2020-03-01").text == "A fee."
    assert kb.filing(number(1)).register == "85 FR 1"


@pytest.mark.parametrize(
    ("text", "expires"),
    [
        ("The Tick Pilot will expire on June 30, 2020.", date(2020, 6, 30)),
        ("This applies for a pilot period from May 1, 2019 through June 30, 2020.", date(2020, 6, 30)),
        ("A class joins the Tick Pilot on the day following July 1, 2020.", None),
        ("The fee is waived through June 30, 2020.", None),
    ],
)
def test_a_pilots_stated_end_is_read_from_its_text(load, text, expires):
    assert shown(load(rulebook("2020-01-01", {"5.1": text})), "5.1", "2020-01-01").version.expires == expires


def test_a_pilot_past_its_end_is_flagged_until_an_extension_is_loaded(load):
    kb = load(
        rulebook(
            "2020-01-01",
            {
                "5.1(a)": "The Tick Pilot ends on June 30, 2020.",
                "5.1(b)": "Tick Pilot classes trade in pennies.",
            },
        )
    )
    assert not says(shown(kb, "5.1(b)", "2020-06-30"), "stated end")
    assert says(shown(kb, "5.1(b)", "2020-07-01"), "past its stated end")
    prose = "It proposes to extend the Tick Pilot from June 30, 2020 to December 31, 2020."
    kb = load(filing(1, "2020-06-15", told(Op.AMEND, "5.1(a)", prose)))
    assert [shown(kb, a, "2020-07-01").version.expires for a in ("5.1(a)", "5.1(b)")] == [
        date(2020, 12, 31)
    ] * 2


def test_a_suspension_after_a_further_change_leaves_the_text_in_doubt(load):
    first, second = amend("5.1(b)", "Second.", "One."), amend("5.1(b)", "One.", "Two.")
    kb = load(
        filing(1, "2020-03-02", first),
        filing(2, "2020-03-10", second),
        release(1, Kind.SUSPENSION, "2020-04-01"),
    )
    assert shown(kb, "5.1(b)", "2020-04-01").evidence is Evidence.PARTIAL
    assert len(kb.conflicts()) == 1


@pytest.mark.parametrize(
    "labels",
    [
        ["(h)", "(i)", "(j)", "(z)", "(aa)", "(ii)", ".01", ".10"],
        ["(iv)", "(v)", "(ix)", "(x)"],
        ["(2)", "(10)", ", Footnote 9", ", Footnote 38"],
        ["(b)", "(b-1)", "(c)"],
    ],
)
def test_labels_fall_into_outline_order(labels):
    assert in_order(sorted(labels, reverse=True), ()) == labels


def test_unlabelled_definitions_keep_their_printed_order():
    printed = [', "Venue"', ', "Account"']
    assert in_order(sorted(printed), printed) == printed


def test_doubt_from_two_filings_makes_one_version_and_outlasts_the_withdrawal_of_one(load):
    vague = [filing(n, f"2020-0{n}-02", told(Op.AMEND, "5.1")) for n in (1, 2)]
    kb = load(BOOK, *vague, release(1, Kind.WITHDRAWAL, "2020-04-01"))
    versions = [version for version in kb.history(at("5.1")).versions if version.address == at("5.1(b)")]
    assert [version.evidence for version in versions] == [Evidence.EXACT, Evidence.PARTIAL]


def test_a_later_rulebook_does_not_hold_back_across_a_described_change(load):
    vague = [filing(n, f"2018-0{n}-02", told(Op.AMEND, "5.1")) for n in (1, 2)]
    kb = load(*vague, BOOK)
    assert texts(kb, "5.1", "2018-02-02") == texts(kb, "5.1", "2019-01-01")
    assert set(texts(kb, "5.1", "2018-02-01").values()) == {None}


def test_a_later_rulebook_confirms_the_text_that_came_out_of_a_conflict(load):
    slow = filing(1, "2020-03-02", amend("5.1(b)", "Second.", "Slow."), route=Route.DELAYED)
    quick = filing(2, "2020-03-10", amend("5.1(b)", "Second.", "Quick."))
    view = shown(load(slow, quick, rulebook("2021-01-01", {"5.1(b)": "Slow."})), "5.1(b)", "2020-04-01")
    assert (view.text, view.evidence) == ("Slow.", Evidence.EXACT)


def test_undoing_a_filing_whose_doubt_was_lifted_is_no_conflict(load):
    kb = load(
        filing(1, "2018-01-02", add("5.1(a)", "First.")),
        filing(2, "2018-12-03", told(Op.AMEND, "5.1")),
        BOOK,
        release(2, Kind.WITHDRAWAL, "2019-01-15"),
    )
    assert shown(kb, "5.1(a)", "2019-01-15").evidence is Evidence.EXACT
    assert kb.conflicts() == []


def test_a_provision_may_have_more_children_until_it_is_printed_without_asterisks(load):
    kb = load(filing(1, "2020-03-02", replace(keep("5.1", "Words."), has_gap=True), add("5.1(c)", "Third.")))
    assert [version.has_gap for version in kb.history(at("5.1")).versions] == [True, False]
    assert not shown(load(rulebook("2019-01-01", {"5.1": "Words."})), "5.1", "2020-03-02").version.has_gap
