"""Every mechanism of the five reference documents."""

from datetime import date
from decimal import Decimal

import pytest

from ruleline_model.runtime.facts import BadInput, MissingInput
from ruleline_model.worked import in_words

OLD, NEW = "minimum-increment CBOE 2018-11-10", "minimum-increment CBOE 2018-11-11"
EDGX, PROPOSED = "CboeEDGX 2018-09-04", "CboeEDGX 2018-09-04 +SR-CboeEDGX-2018-035"
FLEX = "CBOE 2020-12-01 +SR-CBOE-2020-106"
SPLIT = "split-price BOX 2018-03-01 +SR-BOX-2017-36 increment=0.05 bid=1.00 ask=1.05"
VIXW = "allocation CBOE 2018-12-03 symbol=VIXW"
ROUTE = "cross-group-route CBOE 2018-12-03 symbol=VIXW marketable_against"
QUOTES = "symbol=SPX series=1000 quoted_series=990 opening_minutes=5 days_percent=90"
MARKETS = "otm_width=0.75 otm_size=15 atm_width=3 atm_size=10 itm_width=10"
CRITERIA = (
    " ".join(f"item_{n}=true" for n in (1, 2, 3, 9, 11, 12, 13, 14, 15))
    + " item_4_number=50 item_5a_dollars=75000000 item_5b_dollars=100000000 item_6_percent=80"
    " item_7_shares=90000 item_8a_percent=10 item_8b_percent=33"
)


@pytest.mark.parametrize(
    ("facts", "before", "after"),
    [
        ("symbol=ABC penny_pilot=false price=2.99", "0.05", "0.05"),
        ("symbol=ABC penny_pilot=false price=3", "0.10", "0.10"),
        ("symbol=ABC penny_pilot=true price=2.99", "0.01", "0.01"),
        ("symbol=ABC penny_pilot=true price=3", "0.05", "0.05"),
        ("symbol=QQQ", "0.01", "0.01"),
        ("symbol=XSP spy_in_penny_pilot=true", "0.01", "0.01"),
        ("symbol=XSP spy_in_penny_pilot=false penny_pilot=false price=5", "0.10", "0.10"),
        ("symbol=DJX dia_in_penny_pilot=true price=3", "0.05", "0.05"),
        ("symbol=DJX dia_in_penny_pilot=true price=1", "0.01", "0.01"),
        ("symbol=VIX price=4 group_basis=true nonstandard_expiration=true", "0.10", "0.01"),
        ("symbol=VIX price=4 group_basis=false", "0.10", "0.10"),
        ("symbol=VIX price=2 nonstandard_expiration=false", "0.05", "0.05"),
        ("symbol=DJX order=complex", "0.01", "0.01"),
        ("symbol=XEO order=complex box_spread=false", "0.05", "0.05"),
        ("symbol=SPX order=complex box_spread=true", "0.01", "0.01"),
        ("symbol=SPY mini_option=true", None, "0.01"),
    ],
)
def test_minimum_increments_before_and_after(real, ask, facts, before, after):
    told = [in_words(ask(real, f"{day} {facts}").outputs) for day in (OLD, NEW)]
    assert told == [f"increment={value}" if value else "undetermined" for value in (before, after)]


@pytest.mark.parametrize(
    ("question", "outputs"),
    [
        ("appointment-cost CBOE 2018-12-03 symbol=VIX", "cost=0.499"),
        ("appointment-cost CBOE 2018-12-03 symbol=OEX", "undetermined"),
        (
            "cross-group-order CBOE 2018-12-03 symbol=VIX group_basis=true legs=same-group",
            "trades_with_book=true",
        ),
        ("cross-group-order CBOE 2018-12-03 symbol=RUT", "undetermined"),
        ("cross-group-route CBOE 2018-11-20 symbol=VIX marketable_against=legs may_rest=true", "route=rest"),
        (
            "cross-group-route CBOE 2018-11-20 symbol=VIX marketable_against=legs may_rest=no session=global",
            "route=reject",
        ),
        ("obligation-basis CBOE 2018-12-03 role=lead symbol=VIX", "basis=class"),
        (
            "obligation-basis CBOE 2018-12-03 role=primary symbol=SPX group_basis=yes"
            " exchange_applies_by_group=yes",
            "basis=group",
        ),
        (f"{ROUTE}=legs session=global", "route=cancel"),
        (f"{ROUTE}=legs session=regular electronic_only=false", "route=manual"),
        (f"{ROUTE}=legs session=regular electronic_only=true", "route=cancel"),
        (f"{ROUTE}=complex-orders", "route=execute"),
        (f"{ROUTE}=complex-orders aim=true", "route=reject"),
        (f"{VIXW} session=global quantity=70 queue=50,50,50", "traded=70, queue=[50; 20; 0]"),
        (
            f"{VIXW} session=regular quantity=110 customers=10 turner=99 lead_market_maker=99 others=99",
            "traded=110, customers=[10], turner=50, lead_market_maker=20, others=[30]",
        ),
        (
            f"{VIXW} session=regular quantity=100 lead_market_maker=99 others=99",
            "traded=100, customers=[], turner=0, lead_market_maker=50, others=[50]",
        ),
        (
            f"{VIXW} session=regular quantity=100 lead_market_maker=99 others=40,20,80",
            "traded=100, customers=[], turner=0, lead_market_maker=30, others=[20; 10; 40]",
        ),
        ("allocation CBOE 2018-12-02 symbol=VIXW", "undetermined"),
        ("allocation CBOE 2018-12-03 symbol=VIX", "undetermined"),
        (f"minimum-increment {EDGX} symbol=XSP spy_in_penny_pilot=true", "undetermined"),
        (f"minimum-increment {PROPOSED} symbol=DJX dia_in_penny_pilot=true price=3", "increment=0.05"),
        (f"minimum-increment {PROPOSED} symbol=RUT price=2", "increment=0.05"),
        (f"29.3-b-criteria {EDGX} {CRITERIA} item_10_percent=20", "met=true"),
        (f"29.3-b-criteria {EDGX} {CRITERIA} item_10_percent=20.5", "met=false"),
        (f"29.3-b-criteria {EDGX} item_4_number=49", "met=false"),
        (
            f"listing-maintenance {EDGX} failed_criteria=none components=110 initial_components=100",
            "maintained=true",
        ),
        (
            f"listing-maintenance {EDGX} failed_criteria=none components=89 initial_components=100",
            "maintained=false",
        ),
        (f"listing-maintenance {EDGX} failed_criteria=9", "maintained=false"),
        (f"listing-maintenance {EDGX} failed_criteria=7 review_day=true", "maintained=false"),
        (
            f"listing-maintenance {EDGX} failed_criteria=7 review_day=no components=9 initial_components=9",
            "maintained=true",
        ),
        (f"strike-interval {PROPOSED} symbol=RUT strike_price=199", "interval=2.50"),
        (f"strike-interval {PROPOSED} symbol=RUT strike_price=200", "interval=5"),
        (f"strike-interval {PROPOSED} symbol=XSP short_term=true", "undetermined"),
        (f"strike-range {PROPOSED} symbol=XSP index_value=20", "lowest=0, highest=40"),
        (f"strike-range {PROPOSED} symbol=RUT index_value=200", "lowest=140, highest=260"),
        (f"long-term-expiry {EDGX}", "shortest_months=12, longest_months=60"),
        (f"opening-price {EDGX} crossed=false", "action=open-without-price, price=none, within_seconds=30"),
        (
            f"opening-price {EDGX} crossed=true nbb=1 nbo=2 minimum_amount=0.2 last_print=1.1",
            "action=open-at-price, price=1.1, within_seconds=30",
        ),
        (
            f"opening-price {PROPOSED} index_option=true crossed=true nbb=1 nbo=2"
            " minimum_amount=0.2 last_print=1.1",
            "action=exchange-discretion, price=none, within_seconds=30",
        ),
        (
            f"opening-price {PROPOSED} index_option=true crossed=true nbb=1 nbo=2 minimum_amount=0.6",
            "action=open-at-price, price=1.5, within_seconds=30",
        ),
        (
            f"{SPLIT} side=buy quantity=100 price=1.03",
            "accepted=true, trades=[quantity=40, price=1.00; quantity=60, price=1.05]",
        ),
        (
            f"{SPLIT} side=buy quantity=98 price=1.025 customer_bid_size=5 sweep=5",
            "accepted=false, trades=[]",
        ),
        (
            f"{SPLIT} side=sell quantity=98 price=1.025 customer_bid_size=5 sweep=5",
            "accepted=true, trades=[quantity=49, price=1.05; quantity=49, price=1.00]",
        ),
        (f"{SPLIT} side=buy quantity=99 price=1.025", "undetermined"),
        ("split-price BOX 2018-03-01 side=buy", "undetermined"),
        (f"flex-increment {FLEX} auction=electronic price_form=percentage", "increment=0.0001"),
        (f"flex-strike-increment {FLEX} auction=open-outcry price_form=fixed", "increment=0.01"),
        (f"flex-ranking {FLEX} side=sell responses=1.04,1.0455,1.05", "ranked=[3; 2; 1], best=1.05"),
        (f"lead-market-maker-rebate CBOE 2017-11-01 {QUOTES}", "eligible=true, rebate=15000"),
        (
            f"lead-market-maker-rebate CBOE 2018-01-02 {QUOTES} {MARKETS} itm_size=5",
            "eligible=true, rebate=30000",
        ),
        (
            f"lead-market-maker-rebate CBOE 2018-01-02 {QUOTES} {MARKETS} itm_size=4",
            "eligible=false, rebate=0",
        ),
        ("lead-market-maker-rebate CBOE 2018-01-02 symbol=VIX", "undetermined"),
    ],
)
def test_each_mechanism_gives_the_documents_answer(real, ask, question, outputs):
    assert in_words(ask(real, question).outputs) == outputs


def test_every_worked_example_passes(real, specimen):
    results = [*real.examples(), *specimen.examples()]
    assert [(each.example.title, each.problem) for each in results if not each.passed] == []
    assert len(results) == 43


def test_the_specimens_show_both_kinds_and_no_procedure_awaits_review(real, specimen):
    assert {each.kind for each in specimen.decisions("EXAMPLE")} == {"extracted", "authored"}
    periods = [
        p for model in (real, specimen) for each in model.decisions() for p in (*each.periods, *each.proposed)
    ]
    assert [flag for period in periods if period.procedure for flag in period.procedure.review] == []


def test_the_interface_decisions_have_their_names(real):
    def names(name, sro):
        decision = real.decision(name, sro)
        return {field.name for field in decision.inputs}, [field.name for field in decision.outputs]

    assert names("flex-price", "CBOE") == ({"percent", "close", "auction"}, ["price"])
    assert names("strike-range", "CboeEDGX") == ({"symbol", "index_value"}, ["lowest", "highest"])
    assert names("split-price", "BOX")[1] == ["accepted", "trades"]


@pytest.mark.parametrize(
    ("question", "missing"),
    [
        (f"{NEW} symbol=ABC", ("penny_pilot", "price")),
        (f"{NEW} symbol=VIX price=4", ("group_basis", "nonstandard_expiration")),
        (f"{NEW} symbol=SPX order=complex", ("box_spread",)),
        (f"flex-price {FLEX} percent=1 close=50", ("auction",)),
    ],
)
def test_only_the_inputs_that_matter_are_asked_for(real, ask, question, missing):
    with pytest.raises(MissingInput) as raised:
        ask(real, question)
    assert raised.value.names == missing


@pytest.mark.parametrize(
    "facts",
    [
        "price=abc",
        "price=-1",
        "price=NaN",
        "price=1e9",
        "price=0,05",
        "order=big",
        "penny_pilot=2",
        "prise=1",
    ],
)
def test_a_bad_input_is_refused_by_name(real, ask, facts):
    with pytest.raises(BadInput, match=facts.split("=")[0]):
        ask(real, f"{NEW} symbol=SPY {facts}")


@pytest.mark.parametrize(
    ("question", "note"),
    [
        (f"strike-range {EDGX} index_value=200", "only described"),
        (f"strike-range {PROPOSED} symbol=XSP index_value=200", "proposed by SR-CboeEDGX-2018-035"),
        (f"{OLD} order=complex symbol=ABC", "known only in part"),
        ("minimum-increment CBOE 2019-01-01 symbol=SPY", "expired on 2018-12-31"),
        ("minimum-increment CBOE 2019-01-01 symbol=SPY", "is known through"),
        (
            "allocation CBOE 2019-10-05 symbol=VIXW session=regular quantity=9 lead_market_maker=9 others=9",
            "expired on 2019-10-04",
        ),
    ],
)
def test_an_answer_says_what_it_rests_on(real, ask, question, note):
    assert note in " ".join(ask(real, question).notes)


def test_an_assumption_is_in_the_trace(real, ask):
    trace = ask(real, "flex-price CBOE 2020-12-01 percent=1.05 close=50").trace
    assert any(step.reason.startswith("Assumed: a half rounds up") for step in trace)


def test_the_diff_finds_the_weekly_vix_region_by_itself(real):
    [change] = [each for each in real.diff_filing("SR-CBOE-2018-066") if each.decision == "minimum-increment"]
    settled = [region for region in change.regions if region.before and region.after]
    weekly = (
        "order is simple; mini_option is false; symbol is VIX; group_basis is true;"
        " nonstandard_expiration is true"
    )
    assert [(each.description, each.before["increment"], each.after["increment"]) for each in settled] == [
        (f"{weekly}; price is below 3", Decimal("0.05"), Decimal("0.01")),
        (f"{weekly}; price is at least 3", Decimal("0.10"), Decimal("0.01")),
    ]
    assert real.diff(date(2018, 10, 1), date(2018, 12, 3), "CBOE", "minimum-increment") == [change]


def test_the_diff_of_a_proposal_reaches_the_procedures_that_call_its_tables(real):
    changes = {each.decision: each for each in real.diff_filing("SR-CboeEDGX-2018-035")}
    region = changes["strike-range"].regions[-1]
    assert region.description == "symbol is XSP; index_value is above 20"
    assert (in_words(region.before), in_words(region.after)) == (
        "lowest=140, highest=260",
        "lowest=100, highest=300",
    )
    assert "29.3-b-criteria" not in changes


def test_the_decisions_that_rest_on_a_provision(real):
    def names(address, day=None, proposals=()):
        return {each.name for each in real.resting_on([address], day, proposals)}

    assert names("CBOE 6.42(3)", date(2018, 10, 1)) == names("CBOE 6.42") == {"minimum-increment"}
    assert names("CBOE 6.42(3)", date(2018, 12, 3)) == names("BOX 7600(i)", date(2018, 3, 1)) == set()
    assert names("CboeEDGX 29.11(c)(4)") == {"strike-distance", "strike-range"}
    assert names("BOX 7600(i)", date(2018, 3, 1), ["SR-BOX-2017-36"]) == {"split-price"}


def test_coverage_lists_the_provisions_with_figures_and_no_decision(specimen):
    coverage = specimen.coverage("EXAMPLE")
    assert "EXAMPLE 8.14(b)" in coverage.uncovered
    assert "EXAMPLE 6.42(a)" in coverage.covered
