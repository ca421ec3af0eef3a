import subprocess
import sys
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ruleline_core.amendment import Op
from ruleline_core.errors import NotFound
from ruleline_graph.store import Store
from tests.graph.papers import add, amend, at, compiled, filing, keep, number, rulebook, told

DOCUMENTS = [
    rulebook(
        "2019-01-01",
        {
            "5.1(a)": "Bids are in pennies.",
            "5.1(A)": "Capital.",
            "5.1.03": "Note.",
            "5.10": "Ten.",
            "5.9": "See Rule 5.1(a).",
            "SAMPLE 5.9": "Bids.",
        },
    ),
    filing(
        1,
        "2020-03-02",
        amend("5.1(a)", "Bids are in pennies.", "Bids are in nickels."),
        title="On Bids",
        prose="A split-price bid gets priority.",
    ),
    filing(2, "2020-04-01", told(Op.AMEND, "5.10", "It adds a lead broker's rebate.")),
]


@pytest.fixture(scope="module")
def kb(tmp_path_factory):
    with compiled(tmp_path_factory.mktemp("kb") / "kb.db", DOCUMENTS) as opened:
        yield opened


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        ("5.1", "5.1"),
        ("example rule 5.1, I&P .03", "5.1.03"),
        ("5.1(A)", "5.1(A)"),
        ("Sample 5.9", "SAMPLE 5.9"),
    ],
)
def test_an_address_is_found_as_people_type_it(kb, typed, address):
    assert kb.resolve(typed) == at(address)


@pytest.mark.parametrize(
    ("typed", "candidate"),
    [("5.9", "SAMPLE 5.9"), ("5.1(b)", "5.1(a)"), ("SAMPLE 5.10", "5.10"), ("EXAMPLE 5.11", "5.1")],
)
def test_an_ambiguous_or_unknown_address_gets_candidates(kb, typed, candidate):
    with pytest.raises(NotFound) as refusal:
        kb.resolve(typed)
    assert at(candidate) in refusal.value.candidates


def test_an_unknown_filing_gets_candidates(kb):
    with pytest.raises(NotFound) as refusal:
        kb.filing(number(7))
    assert number(1) in refusal.value.candidates


def test_rules_are_listed_in_natural_order(kb):
    assert kb.books() == ["EXAMPLE", "SAMPLE"]
    assert kb.rules("example") == [at("5.1"), at("5.9"), at("5.10")]
    assert kb.rules_with("EXAMPLE", "penny") == [at("5.1")]
    assert kb.rules_with("EXAMPLE", "lead broker") == [at("5.10")]


def test_search_stems_ranks_marks_and_filters(kb):
    [hit] = kb.search("split-prices")
    assert (hit.filing, [hit.snippet[slice(*mark)] for mark in hit.marks]) == (number(1), ["split-price"])
    scores = [found.score for found in kb.search("bid")]
    assert len(scores) > 3 and scores == sorted(scores, reverse=True)
    assert [found.key for found in kb.search("bid", sro="sample")] == ["SAMPLE 5.9"]
    assert [found.snippet for found in kb.search("bids are", kind="provision", since=date(2020, 3, 2))] == [
        "Bids are in nickels."
    ]
    assert [found.snippet for found in kb.search("bids are", kind="provision", until=date(2020, 3, 1))] == [
        "Bids are in pennies."
    ]
    assert kb.search('"priority bid"') == [] != kb.search("priority bid")


@settings(max_examples=30)
@given(
    st.text()
    | st.lists(st.sampled_from(['"', "AND", "NEAR(", "*", "-", "title:", "bid", " ", "\0", "\ud800"])).map(
        "".join
    )
)
def test_any_typed_text_is_a_valid_query(kb, typed):
    assert len(kb.search(typed, limit=2)) <= 2


def test_a_fingerprint_changes_only_with_what_it_covers(tmp_path):
    kb = compiled(tmp_path / "kb.db", DOCUMENTS)

    def changed_by(document):
        before = kb.rule_fingerprints(), kb.filing_fingerprints(), kb.document_fingerprints()
        compiled(tmp_path / "kb.db", [document]).close()
        after = kb.rule_fingerprints(), kb.filing_fingerprints(), kb.document_fingerprints()
        return {key for old, new in zip(before, after, strict=True) for key in old if old[key] != new[key]}

    assert changed_by(filing(3, "2021-01-04", prose="See Rule 5.10.")) == {"EXAMPLE 5.10"}
    assert changed_by(filing(4, "2021-02-01", add("5.1(b)", "New."))) == {"EXAMPLE 5.1"}
    moved = changed_by(filing(5, "2021-03-01", keep("5.1(a)", to="5.1(c)")))
    assert moved == {"EXAMPLE 5.1", "EXAMPLE 5.9", number(1), DOCUMENTS[1].release}


def test_derived_data_is_kept_by_fingerprint_and_never_waits_for_a_writer(kb):
    kb.keep_derived("decision", "one", b"table")
    assert (kb.derived("decision", "one"), kb.derived("decision", "two")) == (b"table", None)
    with Store.open(kb.path) as store, store._db.transaction():
        kb.keep_derived("decision", "two", b"other")
    assert kb.derived("decision", "two") is None


def test_reading_imports_nothing_heavy():
    code = (
        "import sys, ruleline_graph.knowledge; print({'networkx', 'spacy', 'rapidfuzz'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
