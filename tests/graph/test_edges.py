from datetime import date

import pytest

from ruleline_core.body import Quote
from ruleline_core.citation import Definition, Kinship, Relation
from ruleline_core.document import Event, Kind
from ruleline_graph.records import EdgeKind, Outcome
from tests.graph.papers import (
    HERE,
    add,
    amend,
    at,
    compiled,
    delete,
    filing,
    keep,
    milestone,
    number,
    on,
    proposal,
    release,
    rulebook,
)

MOVING = "A member shall report each late trade to the desk within one hour."
BOOK = rulebook(
    "2019-01-01",
    {
        "5.1(a)": "First.",
        "5.1(b)": f"Second. {MOVING}",
        "7.1": "Be fair. See Rule 5.1(a).",
        "7.2": "See Rule 5.1(b).",
    },
)
SHUFFLE = filing(
    1,
    "2020-03-02",
    keep("5.1(a)", to="6.1(c)"),
    delete("5.1(b)", f"Second. {MOVING}"),
    add("5.1(b)", "Other."),
    add("5.1(d)", MOVING.replace("shall", "must")),
)


@pytest.fixture
def load(tmp_path):
    return lambda *documents: compiled(tmp_path / "kb.db", documents)


def pairs(edges, kind, day):
    found = (edge for edge in edges if edge.kind is kind and edge.holds_on(on(day)))
    return sorted(
        (edge.source.removeprefix("EXAMPLE "), edge.target.removeprefix("EXAMPLE ")) for edge in found
    )


def test_a_relabelled_provision_keeps_its_citers_and_a_replaced_one_does_not(load):
    kb = load(BOOK, SHUFFLE)
    assert pairs(kb.edges_into(at("5.1")), EdgeKind.CITES, "2020-03-01") == [
        ("7.1", "5.1(a)"),
        ("7.2", "5.1(b)"),
    ]
    assert pairs(kb.edges_into(at("5.1")), EdgeKind.CITES, "2020-03-02") == []
    [edge] = kb.edges_into(at("6.1"), kinds=[EdgeKind.CITES])
    assert (edge.target, edge.cited, edge.passage.text) == (at("6.1(c)"), at("5.1(a)"), "See Rule 5.1(a).")
    assert len(pairs(kb.edges_into(at("5.1"), as_written=True), EdgeKind.CITES, "2020-03-02")) == 2


def test_follow_tells_what_became_of_a_cited_provision(load):
    kb = load(BOOK, SHUFFLE)

    def fate(address, written="2019-06-01", day="2021-01-01"):
        return kb.follow(at(address), on(written), on(day))

    assert fate("5.1(a)", day="2020-03-01").outcome is Outcome.SAME
    moved, replaced = fate("5.1(a)"), fate("5.1(b)")
    assert (moved.outcome, moved.address, moved.since, moved.filing) == (
        Outcome.MOVED,
        at("6.1(c)"),
        date(2020, 3, 2),
        number(1),
    )
    assert (replaced.outcome, replaced.text_went_to) == (Outcome.REPLACED, (at("5.1(d)"),))
    assert fate("5.1(b)", written="2020-03-02").outcome is Outcome.SAME
    assert fate("6.1(c)", "2021-01-01", "2019-06-01").address == at("5.1(a)")
    assert fate("5.1(d)", "2021-01-01", "2019-06-01").outcome is Outcome.NOT_YET
    assert fate("5.1(z)").outcome is Outcome.UNKNOWN


def test_a_citation_under_a_reused_address_does_not_name_the_old_holders_child(load):
    kb = load(
        filing(1, "2019-01-02", prose="See Rule 5.1(a)(1)."),
        filing(2, "2020-03-02", keep("5.1(a)", to="5.1(b)"), keep("5.1(c)", to="5.1(a)")),
    )
    assert kb.follow(at("5.1(a)(1)"), on("2019-01-02"), on("2021-01-01")).address == at("5.1(b)(1)")
    assert kb.follow(at("5.1(a)(1)"), on("2020-06-01"), on("2021-01-01")).outcome is Outcome.UNKNOWN


def test_a_stale_citation_stays_stale_when_other_words_of_its_provision_change(load):
    kb = load(
        BOOK, SHUFFLE, filing(2, "2021-01-04", amend("7.2", "See Rule 5.1(b).", "See Rule 5.1(b). Be quick."))
    )
    [edge] = kb.edges_from(at("7.2"), as_written=True)
    assert (edge.written, edge.end) == (date(2019, 1, 1), None)


def test_a_sentence_reworded_in_its_place_has_not_moved(load):
    kb = load(
        filing(
            1, "2020-03-02", *(amend(a, MOVING, MOVING.replace("one", "an")) for a in ("5.1(a)", "5.1(b)"))
        )
    )
    assert pairs(kb.edges_from(at("5.1")), EdgeKind.MOVED_TO, "2020-03-02") == []


def test_filings_and_notices_have_dated_edges_to_what_they_amend_and_mention(load):
    notice = release(
        None,
        Kind.EXCHANGE_NOTICE,
        "2020-05-01",
        milestone(Event.STARTS, "2020-06-01"),
        prose="Mind Rule 7.1.",
        release=None,
        reference="E2020050101",
    )
    kb = load(
        BOOK,
        proposal(
            1, "2020-03-02", amend("5.1(a)", "First.", "As in Rule 7.1."), prose="Hello. It is like Rule 7.2."
        ),
        notice,
    )
    assert pairs(kb.edges_from(number(1)), EdgeKind.AMENDS, "2020-03-02") == [(number(1), "5.1(a)")]
    assert [edge.passage.text for edge in kb.edges_into(at("7.2"))] == ["It is like Rule 7.2."]
    into = {edge.source: edge for edge in kb.edges_into(at("7.1"))}
    assert (into["E2020050101"].kind, into["E2020050101"].start) == (EdgeKind.MENTIONS, date(2020, 6, 1))
    assert (into["EXAMPLE 5.1(a)"].kind, into["EXAMPLE 5.1(a)"].proposal) == (EdgeKind.CITES, number(1))
    assert not kb.network(date(2021, 1, 1)).has_edge("EXAMPLE 5.1(a)", "EXAMPLE 7.1")
    assert kb.network(date(2021, 1, 1), proposals=True).has_edge("EXAMPLE 5.1(a)", "EXAMPLE 7.1")
    assert kb.network(date(2021, 1, 1)).has_edge("EXAMPLE 7.1", "EXAMPLE 5.1(a)")


@pytest.mark.parametrize("kinship", Kinship)
def test_kinship_follows_both_of_its_ends(load, kinship):
    relation = Relation(kinship, at("SAMPLE 2.1(a)"), at("5.1(a)"), Quote("It is based on it.", HERE))
    kb = load(
        BOOK,
        SHUFFLE,
        filing("SR-SAMPLE-2019-001", "2019-06-03", add("SAMPLE 2.1(a)", "First."), relations=(relation,)),
        filing("SR-SAMPLE-2021-001", "2021-01-04", keep("SAMPLE 2.1(a)", to="SAMPLE 2.1(b)")),
    )
    found = [
        pairs(kb.edges_from(at("SAMPLE 2.1")), EdgeKind(kinship), day)
        for day in ("2019-06-02", "2019-06-03", "2021-01-04")
    ]
    assert found == [[], [("SAMPLE 2.1(a)", "5.1(a)")], [("SAMPLE 2.1(b)", "6.1(c)")]]


def test_a_term_is_used_within_its_rulebook_by_its_longest_match_and_nearest_definition(load):
    book = {
        "1.1(a)": '"Market-Maker" means a dealer.',
        "1.1(b)": '"Lead Market-Maker" means the chief.',
        "2.1": "Market-Makers quote.",
        "2.2": "A Lead Market-Maker leads. No market-maker or Desk here.",
        "3.1(a)": 'For purposes of this Rule, "Market-Maker" means anyone and "Desk" means a table.',
        "3.1(b)": "A Market-Maker has a Desk.",
        "SAMPLE 2.1": "A Market-Maker elsewhere.",
    }
    kb = load(rulebook("2019-01-01", book))
    edges = [edge for rule in kb.rules() for edge in kb.edges_from(rule)]
    assert pairs(edges, EdgeKind.USES_TERM, "2019-01-01") == [
        ("2.1", "1.1(a)"),
        ("2.2", "1.1(b)"),
        *[("3.1(b)", "3.1(a)")] * 2,
    ]


def test_a_definition_loaded_later_reaches_the_rules_already_compiled(load):
    load(rulebook("2019-01-01", {"2.1": "Each ATS reports.", "2.2": "All ATSs report."}))
    kb = load(
        filing(1, "2020-03-02", definitions=(Definition("ATS", at("1.1(c)"), Quote("It defines it.", HERE)),))
    )
    assert pairs(kb.edges_into(at("1.1")), EdgeKind.USES_TERM, "2020-03-02") == [
        ("2.1", "1.1(c)"),
        ("2.2", "1.1(c)"),
    ]


def test_the_prose_of_a_filing_that_binds_at_once_uses_the_addresses_that_it_found(load):
    relabelling = add("5.1(a)", "New."), keep("5.1(a)", to="5.1(c)")
    kb = load(
        BOOK,
        filing(1, "2020-03-02", *relabelling, prose="See current Rule 5.1(a). See proposed Rule 5.1(a)."),
    )
    mentions = [edge for edge in kb.edges_from(number(1)) if edge.kind is EdgeKind.MENTIONS]
    assert [edge.target for edge in mentions] == [at("5.1(c)"), at("5.1(a)")]
