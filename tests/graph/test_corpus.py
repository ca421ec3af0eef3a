from datetime import date

import pytest

from ruleline_core.address import Address
from ruleline_core.document import Hints
from ruleline_core.provision import Evidence
from ruleline_extractor.pipeline import extract
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import EdgeKind, Outcome, Status
from ruleline_graph.store import Store

LATER = date(2025, 1, 1)
FILES = (
    "filings/*",
    "federal-register/notices/*CBOE-2023-038.xml",
    "federal-register/notices/*CboeBZX-2023-071.xml",
    "federal-register/notices/*FINRA-2023-015.xml",
    "pdf/88-FR-*",
)


@pytest.fixture(scope="module")
def kb(corpus, tmp_path_factory):
    path = tmp_path_factory.mktemp("corpus") / "kb.db"
    with Store.open(path) as store:
        for file in (file for pattern in FILES for file in corpus.glob(pattern)):
            data, hints = file.read_bytes(), Hints(file.name)
            store.put(data, hints, "1", extract(data, hints), file)
        store.compile()
    with KnowledgeBase.open(path) as opened:
        yield opened


def test_the_reference_filing_is_effective_on_filing_and_operative_thirty_days_later(kb):
    filing = kb.filing("SR-CBOE-2018-066")
    assert (filing.effective.day, filing.operative.day) == (date(2018, 10, 12), date(2018, 11, 11))
    assert filing.status(date(2018, 11, 10)) is Status.EFFECTIVE


def test_one_address_names_two_provisions_on_successive_days(kb):
    before, after = (kb.show(Address("CBOE 6.42.03"), date(2018, 11, day)) for day in (10, 11))
    assert "XSP" in before.text and "DJX" in before.text and "XSP" not in after.text
    assert before.evidence is after.evidence is Evidence.EXACT
    assert before.version.lineage != after.version.lineage


def test_the_edgx_filing_cites_the_provision_that_was_replaced(kb):
    edges = kb.edges_from("SR-CboeEDGX-2018-035", as_written=True)
    edge = next(edge for edge in edges if edge.target == "CBOE 6.42.03")
    fate = kb.follow(edge.target, edge.written, LATER)
    assert (fate.outcome, fate.filing) == (Outcome.REPLACED, "SR-CBOE-2018-066")


def test_the_last_sentences_of_a_deleted_paragraph_are_found_again(kb):
    assert kb.follow(Address("CBOE 6.42(3)"), date(2018, 1, 1), LATER).text_went_to == ("CBOE 6.42.04",)
    edges = kb.edges_from("CBOE 6.42")
    [move] = [edge for edge in edges if edge.kind is EdgeKind.MOVED_TO and edge.source == "CBOE 6.42(3)"]
    assert move.passage.text == kb.show(move.target, LATER).text


def test_six_rules_cite_the_group_basis_rule(kb):
    edges = (e for e in kb.edges_into(Address("CBOE 8.14")) if e.kind is EdgeKind.CITES and e.holds_on(LATER))
    assert {Address(e.source).number for e in edges} >= {"6.42", "6.53C", "8.3", "8.13", "8.15", "8.85"}


@pytest.mark.parametrize(
    ("number", "address"),
    [
        ("SR-BOX-2017-36", "BOX 7600(i)"),
        ("SR-CboeEDGX-2018-035", "CboeEDGX 21.5.02"),
        ("SR-CBOE-2020-106", "CBOE 5.4(c)(4)"),
    ],
)
def test_a_proposal_changes_nothing_unless_it_is_tried(kb, number, address):
    filing = kb.filing(number)
    assert filing.status(LATER) is Status.PROPOSED and filing.outcome_not_loaded(LATER)
    for rule in {change.amendment.target.rule for change in filing.changes}:
        assert kb.history(rule).revisions == ()
    tried = kb.show(Address(address), LATER, [number]).version
    assert (tried.filing, tried.proposed, tried.evidence, tried.text) == (
        number,
        True,
        Evidence.DESCRIBED,
        None,
    )


def test_the_penny_pilot_is_flagged_after_its_stated_end(kb):
    for day, flagged in ((date(2018, 12, 31), False), (date(2019, 1, 1), True)):
        assert (
            any("past its stated end" in note for note in kb.show(Address("CBOE 6.42.04"), day).notes)
            is flagged
        )


@pytest.mark.parametrize(
    ("number", "day", "status"),
    [
        ("SR-CBOE-2023-038", date(2023, 8, 1), Status.OPERATIVE),
        ("SR-CBOE-2023-038", date(2023, 9, 28), Status.SUSPENDED),
        ("SR-CBOE-2023-038", date(2024, 2, 1), Status.WITHDRAWN),
        ("SR-CboeBZX-2023-071", LATER, Status.WITHDRAWN),
        ("SR-FINRA-2023-015", date(2024, 2, 6), Status.PROPOSED),
        ("SR-FINRA-2023-015", date(2024, 2, 7), Status.OPERATIVE),
    ],
)
def test_an_order_or_a_withdrawal_gives_the_status_without_the_first_notice(kb, number, day, status):
    assert kb.filing(number).status(day) is status


def test_the_cat_order_approves_the_amendment_in_the_cat_notice(kb):
    filing = kb.filing("4-698")
    assert (filing.documents, filing.operative.day) == (("34-97151", "34-98290"), date(2023, 9, 6))
    history = kb.history(Address("CAT Section 11.3"))
    assert [(revision.day, revision.documents) for revision in history.revisions] == [
        (date(2023, 9, 6), ("34-97151",))
    ]
    before, after = (" ".join(v.text or "" for v in history.on(date(2023, 9, day))) for day in (5, 6))
    assert "executed equivalent share" in after and "executed equivalent share" not in before
