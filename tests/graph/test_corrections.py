from datetime import date

import pytest

from ruleline_core.errors import Refused
from ruleline_graph.records import Status
from ruleline_graph.store import Store
from tests.graph.papers import (
    add,
    amend,
    at,
    compiled,
    everything,
    filing,
    number,
    proposal,
    rulebook,
    shown,
    texts,
)

DOCUMENTS = [
    rulebook("2019-01-01", {"5.1(a)": "First.", "5.1(b)": "Second."}),
    proposal(1, "2020-03-02", amend("5.1(a)", "First.", "See Rule 9.9.")),
    filing(2, "2020-04-01", add("7.1", "See Rule 5.1(b)."), add("7.2", "Later.")),
]
CORRECTIONS = f"""
[[date]]
filing = "example-2020-1"
approved = 2020-06-01
reason = "The order is on paper."

[[date]]
filing = "{number(2)}"
operative = 2020-09-01
provisions = ["EXAMPLE 7.2"]
reason = "Put off by circular."

[[renumbering]]
from = "example rule 5.1"
to = "EXAMPLE 8.4"
on = 2021-01-04
reason = "The rulebook was migrated."

[[citation]]
document = "{number(1)}"
text = "Rule 9.9"
target = "SAMPLE 9.9"
reason = "It means the affiliate's."
"""


@pytest.fixture
def kb(tmp_path):
    with compiled(tmp_path / "kb.db", DOCUMENTS, CORRECTIONS) as opened:
        yield opened


def test_a_stated_date_binds_and_is_shown_as_a_correction(kb):
    found = kb.filing(number(1))
    assert found.status(date(2020, 6, 1)) is Status.OPERATIVE and found.operative.corrected
    assert any("The order is on paper." in note for note in shown(kb, "5.1(a)", "2020-06-01").notes)
    assert (texts(kb, "7.2", "2020-08-31"), texts(kb, "7.2", "2020-09-01")) == ({}, {"7.2": "Later."})


def test_a_renumbering_moves_the_rule_and_its_citers(kb):
    assert texts(kb, "5.1", "2021-01-04") == {}
    assert "migrated" in kb.history(at("8.4")).revisions[0].corrections[0]
    moved = shown(kb, "8.4(b)", "2021-01-04")
    assert moved.text == "Second." and "The rulebook was migrated." in moved.notes[0]
    assert "EXAMPLE 7.1" in {edge.source for edge in kb.edges_into(at("8.4"))}


def test_a_citations_target_is_corrected_wherever_it_shows(kb):
    assert {edge.correction for edge in kb.edges_into(at("SAMPLE 9.9"))} == {"It means the affiliate's."}
    assert kb.document(kb.filing(number(1)).documents[0]).all_citations()[0][0].target == "SAMPLE 9.9"
    assert at("9.9") not in kb.rules()
    assert kb.conflicts() == []


def test_adding_and_removing_corrections_later_equals_a_clean_compile(tmp_path, kb):
    with compiled(tmp_path / "later.db", DOCUMENTS) as later, Store.open(tmp_path / "later.db") as store:
        uncorrected = everything(later)
        assert store.set_corrections("corrections.toml", CORRECTIONS)
        assert not store.set_corrections("corrections.toml", CORRECTIONS)
        store.compile()
        assert everything(later) == everything(kb) != uncorrected
        assert store.remove("corrections.toml") == ["corrections.toml"]
        store.compile()
        assert everything(later) == uncorrected


def test_a_correction_that_matches_nothing_is_reported(tmp_path):
    kb = compiled(tmp_path / "kb.db", DOCUMENTS[2:], CORRECTIONS)
    assert [finding.type for finding in kb.conflicts()] == ["unused-correction"] * 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[date]\n", "not valid TOML"),
        ('[[date]]\nfiling = "SR-EXAMPLE-2020-001"\nfiled = 9999-12-31\nreason = "x"', "its year"),
        ('[[date]]\nfiling = "SR-EXAMPLE-2020-001"\noperative = 2020-01-01', "reason"),
        ('[[date]]\nfiling = "SR-EXAMPLE-2020-001"\nreason = "x"', "states no date"),
        ('[[date]]\nfiling = "SR-EXAMPLE-2020-001"\noperativ = 2020-01-01\nreason = "x"', "operativ"),
        ('[[date]]\nfiling = "soon"\noperative = 2020-01-01\nreason = "x"', "not a file number"),
        ('[[renumbering]]\nfrom = "5.1"\nto = "EXAMPLE 5.2"\non = 2020-01-01\nreason = "x"', "SRO's code"),
    ],
)
def test_a_mistake_is_refused_in_one_line_that_names_it(tmp_path, text, cause):
    with Store.open(tmp_path / "kb.db") as store, pytest.raises(Refused, match=cause) as refusal:
        store.set_corrections("corrections.toml", text)
    assert "\n" not in str(refusal.value)


def test_renumbering_a_provision_that_is_known_not_to_exist_is_a_conflict(tmp_path):
    slip = '[[renumbering]]\nfrom = "EXAMPLE 5.1(z)"\nto = "EXAMPLE 5.1(c)"\non = 2020-01-01\nreason = "x"'
    kb = compiled(tmp_path / "kb.db", DOCUMENTS[:1], slip)
    assert [finding.source for finding in kb.conflicts()] == ["EXAMPLE 5.1(z)"]
    assert texts(kb, "5.1(c)", "2021-01-01") == {}
