from datetime import date

import pytest

from ruleline_core.amendment import Op
from ruleline_core.citation import Authority, Citation
from ruleline_core.document import Event, Kind, Route
from ruleline_core.errors import NotFound
from ruleline_core.provision import Evidence
from ruleline_graph.records import Status
from tests.graph.papers import (
    HERE,
    add,
    amend,
    compiled,
    exhibit,
    filing,
    keep,
    milestone,
    number,
    on,
    proposal,
    release,
    rulebook,
    shown,
    texts,
    told,
)

OLD, NEW = "The fee is $1.", "The fee is $2."
CHANGE = amend("5.1(a)", OLD, NEW)
MODIFIED = milestone(Event.AS_MODIFIED, detail="Amendment No. 1")


@pytest.fixture
def load(tmp_path):
    return lambda *documents: compiled(tmp_path / "kb.db", documents)


def fee(kb, day):
    return shown(kb, "5.1(a)", day).text


@pytest.mark.parametrize(
    ("route", "said", "operative"),
    [
        (Route.ON_FILING, [], "2020-03-02"),
        (Route.ON_FILING, [milestone(Event.STARTS, "2020-04-15")], "2020-04-15"),
        (Route.ON_FILING, [milestone(Event.STARTS, "2020-03-01")], "2020-03-02"),
        (Route.DELAYED, [], "2020-04-01"),
        (Route.DELAYED, [milestone(Event.WAIVER_REQUESTED)], "2020-04-01"),
        (Route.DELAYED, [milestone(Event.WAIVER_GRANTED)], "2020-03-02"),
        (Route.DELAYED, [milestone(Event.WAIVER_GRANTED, "2020-03-09")], "2020-03-09"),
        (Route.DELAYED, [milestone(Event.STARTS, "2020-03-09")], "2020-04-01"),
        (Route.DELAYED, [milestone(Event.STARTS, "2020-06-01")], "2020-06-01"),
        (None, [], "2020-04-01"),
    ],
)
def test_an_immediately_effective_filing_binds_on_the_first_day_that_the_law_and_its_words_allow(
    load, route, said, operative
):
    kb = load(filing(1, "2020-03-02", CHANGE, *said, route=route))
    found = kb.filing(number(1))
    assert (found.effective.day, found.operative.day) == (date(2020, 3, 2), on(operative))
    assert found.operative.reason and found.operative.source.document == found.documents[0]
    assert found.suspension_window_ends.day == date(2020, 5, 1)
    assert fee(kb, date.fromordinal(on(operative).toordinal() - 1)) == OLD
    assert fee(kb, operative) == NEW


def test_notice_exhibit_and_order_join_by_file_number_however_it_is_padded(load):
    notice = proposal(
        1, "2020-03-02", told(Op.AMEND, "5.1(a)", "It doubles the fee."), published=on("2020-03-20")
    )
    kb = load(release("SR-EXAMPLE-2020-1", Kind.APPROVAL, "2020-05-01"), exhibit(1, CHANGE), notice)
    found = kb.filing("example-2020-01")
    assert len(found.documents) == 3 and found.has_rule_text
    assert [found.status(on(day)) for day in ("2020-04-30", "2020-05-01")] == [
        Status.PROPOSED,
        Status.OPERATIVE,
    ]
    assert found.action_due.day == date(2020, 5, 4)
    [change] = found.changes
    assert (change.amendment.after, change.explanations[0].text) == (NEW, "It doubles the fee.")
    assert shown(kb, "5.1(a)", "2020-05-01").evidence is Evidence.EXACT
    assert kb.filing(notice.release) == found


def test_deadlines_come_from_the_latest_release_or_from_publication(load):
    due = milestone(Event.COMMENTS_DUE, words="[insert date 21 days from publication]")
    extension = release(1, Kind.EXTENSION, "2020-05-01", milestone(Event.ACTION_DUE, "2020-06-18"))
    found = load(proposal(1, "2020-03-02", due, published=on("2020-03-20")), extension).filing(number(1))
    assert (found.comments_due.day, found.action_due.day) == (date(2020, 4, 10), date(2020, 6, 18))


def test_a_deadline_that_must_have_been_extended_is_not_given(load):
    kb = load(proposal(1, "2020-03-02", published=on("2020-03-20")), release(1, Kind.APPROVAL, "2020-06-10"))
    assert kb.filing(number(1)).action_due is None


def test_a_proposal_older_than_240_days_has_an_outcome_that_is_not_loaded(load):
    kb = load(
        proposal(1, "2020-01-01"), proposal(2, "2020-01-01"), release(2, Kind.DISAPPROVAL, "2020-12-01")
    )
    assert not kb.filing(number(1)).outcome_not_loaded(date(2020, 8, 28))
    assert kb.filing(number(1)).outcome_not_loaded(date(2020, 8, 29))
    assert not kb.filing(number(2)).outcome_not_loaded(date(2021, 1, 1))


@pytest.mark.parametrize(
    ("kind", "status"),
    [
        (Kind.SUSPENSION, Status.SUSPENDED),
        (Kind.WITHDRAWAL, Status.WITHDRAWN),
        (Kind.DISAPPROVAL, Status.DISAPPROVED),
    ],
)
def test_an_end_to_a_filing_undoes_it(load, kind, status):
    kb = load(filing(1, "2020-03-02", CHANGE, add("5.1(b)", "A new fee.")), release(1, kind, "2020-04-01"))
    assert texts(kb, "5.1", "2020-03-31") == {"5.1": None, "5.1(a)": NEW, "5.1(b)": "A new fee."}
    assert texts(kb, "5.1", "2020-04-01") == {"5.1": None, "5.1(a)": OLD}
    assert kb.filing(number(1)).status(date(2020, 4, 1)) is status
    assert any(f"was {status}" in note for note in shown(kb, "5.1(a)", "2020-04-01").notes)


def test_approval_after_a_suspension_brings_the_change_back(load):
    ends = release(1, Kind.SUSPENSION, "2020-04-01"), release(1, Kind.APPROVAL, "2020-09-01")
    kb = load(filing(1, "2020-03-02", CHANGE), *ends)
    assert [fee(kb, day) for day in ("2020-03-02", "2020-04-01", "2020-09-01")] == [NEW, OLD, NEW]
    assert kb.filing(number(1)).status(date(2020, 9, 1)) is Status.OPERATIVE


def test_a_filing_withdrawn_during_its_delay_never_binds(load):
    withdrawal = release(1, Kind.WITHDRAWAL, "2020-04-05", milestone(Event.WITHDRAWN, "2020-03-20"))
    kb = load(filing(1, "2020-03-02", CHANGE, route=Route.DELAYED), withdrawal)
    assert kb.filing(number(1)).operative is None
    assert fee(kb, "2020-04-02") == OLD


def test_a_refiling_withdraws_the_earlier_filing_and_takes_its_place_on_the_same_day(load):
    again = milestone(Event.REPLACES, "2020-03-10", number(1))
    kb = load(
        filing(1, "2020-03-02", CHANGE),
        filing(2, "2020-03-10", amend("5.1(a)", OLD, "The fee is $3."), again),
    )
    first = kb.filing(number(1))
    assert (first.withdrawn.day, first.replaced_by) == (date(2020, 3, 10), (number(2),))
    assert [fee(kb, day) for day in ("2020-03-09", "2020-03-10")] == [NEW, "The fee is $3."]
    assert kb.conflicts() == []


def test_parts_of_one_filing_start_on_their_own_days(load):
    later = milestone(Event.STARTS, "2020-07-01", addresses=["5.1(b)"])
    kb = load(filing(1, "2020-03-02", CHANGE, add("5.1(b)", "A new fee."), add("5.1(b)(1)", "A cap."), later))
    assert texts(kb, "5.1", "2020-06-30") == {"5.1": None, "5.1(a)": NEW}
    assert len(texts(kb, "5.1", "2020-07-01")) == 4
    assert [str(change.operative) for change in kb.filing(number(1)).changes] == [
        "2020-03-02",
        *["2020-07-01"] * 2,
    ]


def test_a_start_to_be_announced_waits_for_the_exchanges_notice(load):
    kb = load(filing(1, "2020-03-02", CHANGE, milestone(Event.STARTS_WHEN_ANNOUNCED)))
    assert kb.filing(number(1)).status(date(2021, 1, 1)) is Status.EFFECTIVE
    waiting = shown(kb, "5.1(a)", "2021-01-01")
    assert (waiting.text, waiting.evidence) == (OLD, Evidence.PARTIAL)

    cites = (Citation(number(1), HERE, Authority.FILING, number(1)),)
    starts = milestone(Event.STARTS, "2020-06-01")
    kb = load(release(None, Kind.EXCHANGE_NOTICE, "2020-05-01", starts, citations=cites, release=None))
    assert [fee(kb, day) for day in ("2020-05-31", "2020-06-01")] == [OLD, NEW]
    assert [entry.starts for entry in kb.notices("example")] == [date(2020, 6, 1)]


def test_approval_as_modified_does_not_approve_the_first_notices_text(load):
    notice = proposal(
        1, "2020-03-02", CHANGE, add("5.1(b)", "For three products."), add("5.1(c)", "Dropped.")
    )
    order = release(
        1, Kind.APPROVAL, "2020-06-01", MODIFIED, told(Op.ADD, "5.1(b)", "It covers two products.")
    )
    kb = load(notice, order)
    assert texts(kb, "5.1", "2020-06-01") == {"5.1": None, "5.1(a)": OLD, "5.1(b)": None}
    assert shown(kb, "5.1(a)", "2020-05-31").evidence is Evidence.EXACT
    assert shown(kb, "5.1(a)", "2020-06-01").evidence is Evidence.PARTIAL
    assert shown(kb, "5.1(b)", "2020-06-01").version.descriptions[0].text == "It covers two products."
    assert "Amendment No. 1" in kb.filing(number(1)).notes[0]


@pytest.mark.parametrize(
    "modified",
    [
        [proposal(1, "2020-03-02", MODIFIED, CHANGE)],
        [proposal(1, "2020-03-02", MODIFIED), exhibit(1, CHANGE)],
        [
            proposal(1, "2020-03-02", amend("5.1(a)", OLD, "No.")),
            exhibit(1, CHANGE, prose="Amendment No. 1, Exhibit 5"),
        ],
        [
            proposal(1, "2020-03-02", amend("5.1(a)", OLD, "No.")),
            release(1, Kind.AMENDMENT, "2020-04-01", CHANGE),
        ],
    ],
)
def test_approval_as_modified_approves_the_text_that_includes_the_amendment(load, modified):
    kb = load(*modified, release(1, Kind.APPROVAL, "2020-06-01", MODIFIED))
    approved = shown(kb, "5.1(a)", "2020-06-01")
    assert (approved.text, approved.evidence) == (NEW, Evidence.EXACT)


def test_changes_of_one_day_go_by_effective_date_and_then_by_file_number(load):
    kb = load(
        rulebook("2020-01-01", {"5.1(a)": OLD}),
        filing("SR-EXAMPLE-2020-10", "2020-04-01", amend("5.1(a)", "The fee is $3.", "The fee is $4.")),
        filing("SR-EXAMPLE-2020-9", "2020-04-01", amend("5.1(a)", NEW, "The fee is $3.")),
        filing("SR-EXAMPLE-2020-11", "2020-03-02", CHANGE, route=Route.DELAYED),
    )
    assert fee(kb, "2020-04-01") == "The fee is $4."
    assert kb.conflicts() == []


def test_a_plans_amendments_share_a_file_number_and_stay_apart(load):
    kb = load(
        proposal("4-698", "2020-03-02", add("CAT Section 1.1", "Withdrawn words.")),
        release("4-698", Kind.WITHDRAWAL, "2020-05-01"),
        proposal("4-698", "2021-03-02", add("CAT Section 1.2", "Approved words.")),
        release("4-698", Kind.APPROVAL, "2021-09-01", filed=on("2021-03-02")),
    )
    statuses = {found.number: found.status(date(2022, 1, 1)) for found in kb.filings()}
    assert statuses == {"4-698@2020-03-02": Status.WITHDRAWN, "4-698@2021-03-02": Status.OPERATIVE}
    with pytest.raises(NotFound) as refusal:
        kb.filing("4-698")
    assert refusal.value.candidates == tuple(statuses)


def test_a_release_for_several_filings_gives_each_its_own_rulebooks_changes(load):
    numbers = (number(1), "SR-SAMPLE-2020-007")
    kb = load(filing(1, "2020-03-02", CHANGE, add("SAMPLE 2.1", "The same."), file_numbers=numbers))
    assert [[change.amendment.target.book for change in kb.filing(n).changes] for n in numbers] == [
        ["EXAMPLE"],
        ["SAMPLE"],
    ]
    assert [found.number for found in kb.filings(sro="sample")] == [numbers[1]]


def test_a_truncated_document_counts_as_far_as_it_goes(load):
    kb = load(filing(1, "2020-03-02", CHANGE, route=None, title="To Amend Its Fees", truncated=True))
    assert fee(kb, "2020-03-02") == NEW
    assert "Only part" in kb.filing(number(1)).notes[0]


def test_a_notice_to_several_exchanges_is_found_under_each(load):
    kb = load(release(None, Kind.EXCHANGE_NOTICE, "2020-05-01", release=None, also_for=("SAMPLE",)))
    assert [len(kb.notices(sro)) for sro in ("EXAMPLE", "SAMPLE", "CBOE")] == [1, 1, 0]


@pytest.mark.parametrize(
    ("called", "last", "kept"),
    [
        ("Partial Amendment No. 1", 1, True),
        ("Amendment No. 1", 1, False),
        ("Partial Amendment No. 1", 2, False),  # the second amendment is not loaded
    ],
)
def test_a_partial_amendment_leaves_standing_what_it_does_not_repeat(load, called, last, kept):
    kb = load(
        proposal(1, "2020-03-02", CHANGE, amend("5.1(b)", "Ten days.", "Six days."), add("5.2", "Added.")),
        release(
            1,
            Kind.AMENDMENT,
            "2020-04-01",
            amend("5.1(a)", OLD, "The fee is $3."),
            keep("5.1(b)"),
            prose=called,
        ),
        release(1, Kind.APPROVAL, "2020-06-01", milestone(Event.AS_MODIFIED, detail=f"Amendment No. {last}")),
    )
    assert fee(kb, "2020-05-31") == OLD
    assert fee(kb, "2020-06-01") == ("The fee is $3." if last == 1 else OLD)
    other = shown(kb, "5.1(b)", "2020-06-01")
    assert (other.text, other.evidence) == (
        ("Six days.", Evidence.EXACT) if kept else ("Ten days.", Evidence.PARTIAL)
    )
    assert ("EXAMPLE 5.2" in {c.amendment.target for c in kb.filing(number(1)).changes}) is kept


def test_a_filing_whose_parts_all_start_later_is_operative_with_the_first(load):
    starts = (
        milestone(Event.STARTS, day, addresses=[part])
        for day, part in (("2020-05-01", "5.1(a)"), ("2020-07-01", "5.1(b)"))
    )
    found = load(filing(1, "2020-03-02", CHANGE, add("5.1(b)", "Added."), *starts)).filing(number(1))
    assert found.operative.day == on("2020-05-01")
    assert found.status(on("2020-04-30")) is Status.EFFECTIVE
