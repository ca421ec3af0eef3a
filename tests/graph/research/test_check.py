import pytest

from ruleline_core.amendment import Op
from ruleline_core.document import Kind
from ruleline_graph.research.check import check
from ruleline_graph.research.watch import watch
from tests.graph import papers
from tests.graph.papers import add, amend, at, compiled, delete, filing, keep, number, on, proposal, rulebook

DAY = on("2020-03-01")
SENTENCE = "Every late report is marked as late on the tape."
BOOK = {"5.1(a)": SENTENCE, "5.1(b)": "A firm may wait 30 days.", "6.1": "See Rule 5.1(a)."}


@pytest.fixture
def after(tmp_path):
    return lambda *documents, book=BOOK: compiled(
        tmp_path / "kb.db", [rulebook("2020-01-01", book), *documents]
    )


def found(findings):
    return [(finding.type, finding.source, finding.target) for finding in findings]


def test_a_sound_rulebook_has_no_findings(after):
    assert check(after(), DAY) == ()


@pytest.mark.parametrize(
    ("edits", "kind", "told"),
    [
        ([keep("5.1(a)", to="5.1(c)")], "stale-citation", "was moved to EXAMPLE 5.1(c) on 2020-02-01"),
        ([delete("5.1(a)", SENTENCE)], "dangling-citation", "was deleted on 2020-02-01"),
        ([delete("5.1(a)", SENTENCE), add("5.1(a)", "New.")], "stale-citation", "another provision now has"),
        ([delete("5.1(a)", SENTENCE), add("5.2", SENTENCE)], "dangling-citation", "found in EXAMPLE 5.2"),
    ],
)
def test_a_citation_is_reported_once_its_target_has_gone(after, edits, kind, told):
    kb = after(filing(1, "2020-02-01", *edits))
    assert check(kb, on("2020-01-31")) == ()
    [finding] = check(kb, DAY)
    assert found([finding]) == [(kind, at("6.1"), at("5.1(a)"))]
    assert told in finding.message


def test_a_citation_that_the_filing_conforms_is_not_stale(after):
    conformed = amend("6.1", BOOK["6.1"], "See Rule 5.1(c).")
    assert check(after(filing(1, "2020-02-01", keep("5.1(a)", to="5.1(c)"), conformed)), DAY) == ()


def test_a_paragraph_that_a_whole_rule_lacks_is_dangling_unless_a_sentence_lists_it(after):
    book = {
        "5.1(a)": "Either (i) now or (ii) never.",
        "6.1": "See Rule 5.1(z), Rule 5.1(a)(ii) and Rule 9.9(c).",
    }
    assert found(check(after(book=book), DAY)) == [("dangling-citation", at("6.1"), at("5.1(z)"))]


def test_prose_is_stale_only_while_its_filing_is_pending(after):
    kb = after(
        filing(1, "2020-01-10", add("7.1", "One."), prose="It follows Rule 5.1(b)."),
        proposal(2, "2020-01-10", add("7.2", "Two."), prose="It follows Rule 5.1(b)."),
        filing(3, "2020-02-01", keep("5.1(b)", to="5.1(c)"), prose="It moves Rule 5.1(b)."),
    )
    assert found(check(kb, DAY)) == [("stale-citation", number(2), at("5.1(b)"))]


def test_proposals_overlap_only_while_both_are_pending(after):
    kb = after(
        proposal(1, "2020-01-10", amend("5.1(b)", BOOK["5.1(b)"], "One.")),
        proposal(2, "2020-01-20", amend("5.1(b)", BOOK["5.1(b)"], "Two.")),
        proposal(3, "2020-01-20", amend("6.1", BOOK["6.1"], "Three.")),
        papers.release(1, Kind.WITHDRAWAL, "2020-04-01"),
    )
    assert found(check(kb, DAY)) == [("overlapping-proposals", number(2), at("5.1(b)"))]
    assert check(kb, on("2020-01-15")) == check(kb, on("2020-04-01")) == ()


def test_conflicts_pilots_and_missing_documents_are_reported_in_order(after):
    kb = after(
        filing(1, "2020-02-01", amend("5.1(b)", "Quite other words.", "The pilot expires on June 30, 2020.")),
        proposal(2, "2020-02-02", papers.told(Op.AMEND, "6.1")),
    )
    assert [finding.type for finding in check(kb, DAY)] == ["conflict", "missing-exhibit"]
    assert [finding.type for finding in check(kb, on("2021-01-01"))] == [
        "conflict",
        "expired-pilot",
        "outcome-not-loaded",
        "missing-exhibit",
    ]


def test_watching_reports_only_the_cited_provisions_and_only_since_the_day(after):
    kb = after(
        filing(1, "2020-02-01", amend("5.1(b)", BOOK["5.1(b)"], "A firm must wait 10 days.")),
        proposal(2, "2020-02-10", amend("6.1", BOOK["6.1"], "Gone.")),
    )
    [(finding, cited)] = watch(kb, [at("5.1(a)"), at("5.1(b)")], DAY, on("2020-02-01")).items()
    assert (found([finding]), cited) == ([("changed-rule", at("5.1(b)"), number(1))], [at("5.1(b)")])
    assert "(30 to 10, may to must)" in finding.message
    assert watch(kb, [at("5.1")], DAY, on("2020-02-02")) == {}
    assert found(watch(kb, [at("6.1")], DAY, None)) == [("pending-change", at("6.1"), number(2))]


def test_a_citation_of_a_paragraph_that_was_removed_and_reserved_dangles(after):
    kb = after(filing(1, "2020-02-01", amend("5.1(a)", SENTENCE, "Reserved.")))
    assert check(kb, on("2020-01-31")) == ()
    for findings in (check(kb, DAY), check(kb, DAY, [at("6.1")])):
        assert found(findings) == [("dangling-citation", "EXAMPLE 6.1", "EXAMPLE 5.1(a)")]
    [watched] = watch(kb, [at("5.1(a)")], DAY, None)
    assert "removed and reserved on 2020-02-01" in watched.message
