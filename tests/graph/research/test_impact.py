import pytest

from ruleline_core.document import Kind, Route
from ruleline_graph.research.impact import COMMON_TERM, impact_of_filing, impact_of_provision
from tests.graph import papers
from tests.graph.papers import add, amend, at, compiled, delete, filing, keep, on, proposal, rulebook

DAY = on("2020-03-01")


@pytest.fixture
def loaded(tmp_path):
    return lambda texts, *documents: compiled(tmp_path / "kb.db", [rulebook("2020-01-01", texts), *documents])


def depths(impact):
    return [(hit.address.partition(" ")[2], hit.depth) for hit in impact.affected]


def test_citers_of_the_provision_and_its_children_rank_above_citers_of_its_parents(loaded):
    texts = {"5.1(a)": "One.", "5.1(a)(1)": "Two.", "5.1(b)": "Three."}
    citing = {
        "6.1": "See Rule 5.1.",
        "6.2": "See Rule 5.1(a)(1).",
        "6.3": "See Rule 5.1(a).",
        "6.4": "See Rule 5.1(b).",
    }
    impact = impact_of_provision(loaded(texts | citing), at("5.1(a)"), DAY)
    assert depths(impact) == [("6.2", 1), ("6.3", 1), ("6.1", 1)]


def test_a_cycle_ends_and_each_hit_has_its_path_and_sentence(loaded):
    kb = loaded({"5.1": "See Rule 5.3.", "5.2": "First. Then see Rule 5.1.", "5.3": "See Rule 5.2."})
    impact = impact_of_provision(kb, at("5.1"), DAY, depth=10**9)
    assert [(hit.path, hit.edge.passage.text) for hit in impact.affected] == [
        ((at("5.1"), at("5.2")), "Then see Rule 5.1."),
        ((at("5.1"), at("5.2"), at("5.3")), "See Rule 5.2."),
    ]
    assert depths(impact_of_provision(kb, at("5.1"), DAY, depth=1)) == [("5.2", 1)]


@pytest.mark.parametrize(("users", "reached"), [(2, 2), (COMMON_TERM + 1, 0)])
def test_a_common_term_does_not_pass_a_change_on(loaded, users, reached):
    texts = {"5.1": "Seats are sold.", "1.1": '"Member" means a holder under Rule 5.1.'}
    kb = loaded(texts | {f"7.{n}": "A Member pays." for n in range(1, users + 1)})
    assert len(impact_of_provision(kb, at("5.1"), DAY).affected) == 1 + reached
    assert len(impact_of_provision(kb, at("1.1"), DAY).affected) == users


def test_a_citation_follows_its_provision_and_not_its_address(loaded):
    relabelling = filing(1, "2020-02-01", add("5.1(a)", "New."), keep("5.1(a)", to="5.1(b)"))
    kb = loaded({"5.1(a)": "Old.", "6.1": "See Rule 5.1(a)."}, relabelling)
    assert depths(impact_of_provision(kb, at("5.1(a)"), on("2020-01-15"))) == [("6.1", 1)]
    assert depths(impact_of_provision(kb, at("5.1(a)"), DAY)) == []
    assert depths(impact_of_provision(kb, at("5.1(b)"), DAY)) == [("6.1", 1)]


@pytest.mark.parametrize("day", ["2020-01-15", "2020-03-01"])
def test_a_deletion_affects_its_citers_before_and_after_it_binds(loaded, day):
    kb = loaded(
        {"5.1(a)": "Old.", "6.1": "See Rule 5.1(a)."}, filing(1, "2020-02-01", delete("5.1(a)", "Old."))
    )
    assert depths(impact_of_filing(kb, kb.filing(papers.number(1)), on(day))) == [("6.1", 1)]
    assert depths(impact_of_provision(kb, at("5.1(a)"), on(day))) == [("6.1", 1)]


def test_proposed_text_is_flagged(loaded):
    kb = loaded({"5.1": "One."}, proposal(1, "2020-02-01", add("6.1", "See Rule 5.1.")))
    [hit] = impact_of_provision(kb, at("5.1"), DAY).affected
    assert (hit.address, hit.edge.proposal) == (at("6.1"), papers.number(1))


def test_documents_are_pending_filings_then_notices_then_mentions(loaded):
    change = amend("5.1", "One.", "Two.")
    kb = loaded(
        {"5.1": "One."},
        filing(1, "2020-01-10", prose="It rests on Rule 5.1."),
        papers.release(
            None, Kind.EXCHANGE_NOTICE, "2020-01-20", prose="See Rule 5.1.", release=None, reference="N1"
        ),
        proposal(2, "2020-02-01", change),
        papers.release(2, Kind.WITHDRAWAL, "2020-02-10"),
        filing(3, "2020-02-20", change, route=Route.DELAYED),
        proposal(4, "2020-06-01", change),
    )
    documents = impact_of_provision(kb, at("5.1"), DAY).documents
    assert [(found.name, found.role) for found in documents] == [
        (papers.number(3), "pending"),
        ("EXAMPLE-N1", "notice"),
        (papers.number(1), "mention"),
    ]
