import random

import pytest

from ruleline_core.amendment import Op
from ruleline_core.provision import Mark
from ruleline_graph.research.comparison import Verdict
from ruleline_graph.research.diff import diff_days, diff_filing
from ruleline_graph.research.likeness import compare_provisions
from ruleline_graph.research.words import without
from tests.graph import papers
from tests.graph.papers import add, amend, at, compiled, delete, filing, keep, on, proposal, rulebook
from tests.graph.random_history import History

BEFORE, AFTER = on("2020-01-15"), on("2020-03-01")
BOOK = {
    "5.1(a)": "A member may report each trade within 30 seconds.",
    "5.1(b)": "Reports go to the desk. Every late report is marked as late on the tape.",
    "5.1(b)(1)": "The desk keeps them.",
    "5.2(a)": "Quotes are firm.",
}


def changes(compared):
    def name(version):
        return version and version.address.partition(" ")[2]

    return [(found.verdict.value, name(found.old), name(found.new)) for found in compared.changed]


@pytest.fixture
def after(tmp_path):
    return lambda *documents: compiled(tmp_path / "kb.db", [rulebook("2020-01-01", BOOK), *documents])


def applied(texts, differences):
    """What a reader would do with a redline: check and strike the old words, then write the new."""
    result = dict(texts)
    for found in differences:
        if found.old and found.pieces is not None:
            assert (result.pop(found.old.address.partition(" ")[2]) or "") == without(
                Mark.ADDED, found.pieces
            )
    for found in differences:
        if found.new and found.pieces is not None:
            result[found.new.address.partition(" ")[2]] = without(Mark.DELETED, found.pieces)
    return result


@pytest.mark.parametrize("seed", range(4))
def test_applying_the_diff_of_any_two_days_to_the_first_gives_the_second(tmp_path, seed):
    history, chance = History(seed), random.Random(seed)
    truth = list(dict(history.truth).items())
    with compiled(tmp_path / "kb.db", [rulebook(*history.truth[0]), *history.documents]) as kb:
        for _ in range(12):
            (first, old), (last, new) = sorted(chance.sample(truth, 2))
            compared = (diff_days(kb, rule, first, last) for rule in kb.rules())
            # A provision that moved between rules is in the diff of both.
            changed = {found.version.lineage: found for each in compared for found in each.changed}
            assert applied(old, changed.values()) == new


def test_a_relabelled_provision_is_moved_with_its_children_and_not_replaced(after):
    kb = after(filing(1, "2020-02-01", add("5.1(b)", "Fees apply."), keep("5.1(b)", to="5.1(c)")))
    assert changes(diff_days(kb, at("5.1"), BEFORE, AFTER)) == [
        ("add", None, "5.1(b)"),
        ("move", "5.1(b)", "5.1(c)"),
        ("move", "5.1(b)(1)", "5.1(c)(1)"),
    ]
    assert changes(diff_days(kb, at("5.1(c)"), BEFORE, AFTER))[0] == ("move", "5.1(b)", "5.1(c)")


@pytest.mark.parametrize("asked", ["5.1", "5.2"])
def test_a_move_between_rules_shows_in_both(after, asked):
    kb = after(filing(1, "2020-02-01", keep("5.1(a)", to="5.2(b)")))
    assert changes(diff_days(kb, at(asked), BEFORE, AFTER)) == [("move", "5.1(a)", "5.2(b)")]


def test_a_moved_sentence_is_noted_at_both_ends(after):
    kept, moved = BOOK["5.1(b)"].split(". ")
    kb = after(filing(1, "2020-02-01", amend("5.1(b)", BOOK["5.1(b)"], f"{kept}."), add("5.1(c)", moved)))
    for compared in (diff_days(kb, at("5.1"), BEFORE, AFTER), diff_filing(kb, kb.filing(papers.number(1)))):
        assert [(found.text_went_to, found.text_came_from) for found in compared.changed] == [
            ((at("5.1(c)"),), ()),
            ((), (at("5.1(b)"),)),
        ]


def test_a_proposal_changes_nothing_unless_it_is_tried(after):
    kb = after(proposal(1, "2020-02-01", amend("5.2(a)", "Quotes are firm.", "Quotes are binding.")))
    assert changes(diff_days(kb, at("5.2"), BEFORE, AFTER)) == []
    [tried] = diff_days(kb, at("5.2"), AFTER, AFTER, [papers.number(1)]).changed
    [filed] = diff_filing(kb, kb.filing(papers.number(1))).changed
    assert (tried.verdict, tried.new.proposed, filed.new.proposed) == (Verdict.AMEND, True, True)


def test_a_change_that_is_only_described_marks_no_words(after):
    kb = after(filing(1, "2020-02-01", papers.told(Op.AMEND, "5.2(a)", "Quotes will be softer.")))
    for compared in (diff_days(kb, at("5.2"), BEFORE, AFTER), diff_filing(kb, kb.filing(papers.number(1)))):
        [found] = compared.changed
        assert (found.verdict, found.pieces, found.certain, found.new.text) == (
            Verdict.AMEND,
            None,
            False,
            None,
        )


def test_a_change_whose_marks_are_lost_is_reported_as_uncertain(tmp_path):
    lost = papers.unmarked(amend("5.2(a)", "Quotes are firm.", "Quotes are firm."))
    kb = compiled(tmp_path / "kb.db", [filing(1, "2020-02-01", lost)])
    [found] = diff_days(kb, at("5.2(a)"), BEFORE, AFTER).changed
    assert (found.verdict, found.certain) == (Verdict.AMEND, False)


def test_an_address_given_to_another_provision_is_a_deletion_and_an_addition(after):
    kb = after(
        filing(1, "2020-02-01", delete("5.2(a)", "Quotes are firm."), add("5.2(a)", "Quotes are free."))
    )
    assert changes(diff_days(kb, at("5.2(a)"), BEFORE, AFTER)) == [
        ("delete", "5.2(a)", None),
        ("add", None, "5.2(a)"),
    ]


def test_two_rulebooks_are_paired_by_their_words_and_not_their_labels(after):
    theirs = {
        "SAMPLE 9.1(a)": "Nothing here resembles anything.",
        "SAMPLE 9.1(b)": "A member must report each trade within 10 seconds.",
        "SAMPLE 9.1(c)": BOOK["5.1(b)"],
    }
    kb = after(
        filing("SR-SAMPLE-2020-001", "2020-01-02", *(add(*each) for each in theirs.items()), sro="SAMPLE")
    )
    compared = compare_provisions(kb, at("5.1"), at("SAMPLE 9.1"), AFTER)
    assert [change for change in changes(compared) if change[0] != "unknown"] == [
        ("add", None, "9.1(a)"),
        ("amend", "5.1(a)", "9.1(b)"),
        ("delete", "5.1(b)(1)", None),
    ]
    assert [(turn.old, turn.new) for found in compared.changed for turn in found.highlights] == [
        ("30", "10"),
        ("may", "must"),
    ]
