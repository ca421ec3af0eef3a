"""Figures come from the filings: edit one in a copy, and the answer follows."""

import pytest

from ruleline_model.worked import in_words

GROUPS, FLEX = "SR-CBOE-2018-066", "SR-CBOE-2020-106"
INDEX, FLOOR, NOTICE = "SR-CboeEDGX-2018-035", "SR-BOX-2017-36", "cboe-notice-C2018112703"
EDGX, TRIED = "CboeEDGX 2018-09-04", f"CboeEDGX 2018-09-04 +{INDEX}"

EDITS = {
    GROUPS: {r"\$0.10</u>": r"\$0.20</u>", ".499": ".599", "list SPX or VIX on a": "list RUT or VIX on a"},
    FLEX: {r"\$0.001": r"\$0.005", "0.0001%": "0.0005%"},
    INDEX: {
        "ten cents": "twenty cents",
        "more than 50% above": "more than 40% above",
        "180 months": "240 months",
        r"no less than \$0.50": r"no less than \$0.25",
        "50 or more component": "60 or more component",
        "decrease by more than 10%": "decrease by more than 20%",
        "within 30 seconds": "within 45 seconds",
        "up to 30 seconds": "up to 15 seconds",
    },
    FLOOR: {"of 100 or more contracts": "of 200 or more contracts", "$30,000": "$35,000"},
    NOTICE: {"(50% if matched by one": "(60% if matched by one"},
}


@pytest.fixture(scope="module")
def edited(load, model_of, corpus):
    files = []
    for name, edits in EDITS.items():
        text = (corpus / "filings" / f"{name}.txt").read_text(encoding="utf-8")
        for old, new in edits.items():
            assert old in text
            text = text.replace(old, new)
        files.append((f"{name}.txt", text))
    return model_of(load(*files))


@pytest.mark.parametrize(
    ("question", "before", "after"),
    [
        (
            "minimum-increment CBOE 2018-12-03 symbol=ABC penny_pilot=no price=4",
            "increment=0.10",
            "increment=0.20",
        ),
        ("appointment-cost CBOE 2018-12-03 symbol=VIX", "cost=0.499", "cost=0.599"),
        ("obligation-basis CBOE 2018-12-03 role=lead symbol=RUT", "undetermined", "basis=class"),
        (f"flex-increment CBOE 2021-01-04 +{FLEX} auction=electronic price_form=fixed", "=0.001", "=0.005"),
        (
            f"flex-strike-increment CBOE 2021-01-04 +{FLEX} auction=electronic price_form=percentage",
            "=0.0001",
            "=0.0005",
        ),
        (
            f"flex-price CBOE 2021-01-04 +{FLEX} auction=electronic percent=1.0455 close=50",
            "=0.523",
            "=0.525",
        ),
        (f"minimum-increment {EDGX} symbol=RUT price=4", "=0.10", "=0.20"),
        (f"strike-distance {TRIED} symbol=XSP index_value=200", "=50", "=40"),
        (f"strike-range {TRIED} symbol=XSP index_value=200", "highest=300", "highest=280"),
        (f"long-term-expiry {TRIED}", "longest_months=180", "longest_months=240"),
        (f"strike-interval {TRIED} symbol=DJX", "=0.50", "=0.25"),
        (
            f"listing-maintenance {EDGX} failed_criteria=none components=115 initial_components=100",
            "=false",
            "=true",
        ),
        (f"29.3-c-maximum-percent {EDGX} applies=true", "=10", "=20"),
        (f"opening-price {EDGX} crossed=false", "within_seconds=30", "within_seconds=45"),
        (f"21.7-c-within-seconds {TRIED} is_index=true applies=true", "=30", "=45"),
        (f"21.7-c-2-maximum-seconds {TRIED} is_nbbo_midpoint_not_valid=true applies=true", "=30", "=15"),
        (
            f"29.3-b-criteria {EDGX} item_4_number=55 item_5a_dollars=90000000 item_5b_dollars=100000000"
            " item_6_percent=80 item_7_shares=90000 item_8a_percent=1 item_8b_percent=5 item_10_percent=0 "
            + " ".join(f"item_{n}=true" for n in (1, 2, 3, 9, 11, 12, 13, 14, 15)),
            "met=true",
            "met=false",
        ),
        (
            f"split-price BOX 2018-03-01 +{FLOOR} side=buy quantity=100 price=1.025"
            " increment=0.05 bid=1 ask=1.05"
            " customer_bid_size=25",
            "accepted=true",
            "accepted=false",
        ),
        (
            "lead-market-maker-rebate CBOE 2018-01-02 symbol=SPX series=100"
            " quoted_series=100 opening_minutes=1"
            " days_percent=99 otm_width=0.5 otm_size=20 atm_width=1 atm_size=20 itm_width=1 itm_size=20",
            "rebate=30000",
            "rebate=35000",
        ),
        (
            "allocation CBOE 2018-12-03 symbol=VIXW session=regular quantity=100"
            " lead_market_maker=99 others=99",
            "lead_market_maker=50",
            "lead_market_maker=60",
        ),
    ],
    ids=lambda value: value.split()[0],
)
def test_editing_a_figure_changes_the_answer_and_asks_for_no_review(
    real, edited, ask, question, before, after
):
    answer = ask(edited, question)
    assert before in in_words(ask(real, question).outputs)
    assert after in in_words(answer.outputs)
    assert answer.review == ()
