"""Provisions in the wordings and layouts of other rulebooks, checked at and around their bounds."""

import pytest

FLAT = "The minimum increment is $0.05."
FEE = "The removal fee is $0.60 per contract."


@pytest.mark.parametrize(
    ("text", "cases"),
    [
        (
            "Steps.\nPrice of Series\tTick Size\n$0.40 and below\t$0.005\n$0.41 - $2.00\t2¢\nOver $2\t$0.25",
            {"price=0.40": "0.005", "price=0.41": "0.02", "price=2": "0.02", "price=2.01": "0.25"},
        ),
        (
            "The minimum increments are:\nPrice\tPenny Classes\tNon-Penny Classes\nBelow $4\t$0.01\t$0.05\n"
            "$4 and above\t$0.02\t$0.10",
            {
                "penny_pilot=yes price=3.99": "0.01",
                "penny_pilot=yes price=4": "0.02",
                "penny_pilot=no price=4": "0.10",
            },
        ),
        (
            "Steps.\nClass\tIncrement\nGLD, SLV\t$0.01\nUSO\t$0.02\nAll other classes\t$0.10",
            {"symbol=SLV": "0.01", "symbol=USO": "0.02", "symbol=ABC": "0.10"},
        ),
        (
            {
                "(a)": "The Board may set minimum increments. Until it does, the following principles apply:",
                "(a)(1)": "if the series is trading at less than $2 per option, four (4) cents;",
                "(a)(2)": "if the series is trading at $2 per option or higher, eight (8) cents; and",
                "(a)(3)": "if the series is in the Penny Program and is trading below $2, one (1) cent, and"
                " if it is in the Penny Program and trading at $2 or higher, two (2) cents.",
            },
            {
                "penny_pilot=no price=1.99": "0.04",
                "penny_pilot=no price=2": "0.08",
                "penny_pilot=yes price=1.99": "0.01",
                "penny_pilot=yes price=2": "0.02",
                "penny_pilot=yes price=2 exchange_sets_otherwise=yes": None,
            },
        ),
        (
            "For series priced below $5, the minimum increment is $0.02; for series priced at or above $5"
            " but below $20, $0.05; and for all other series, $0.25.",
            {"price=4.99": "0.02", "price=5": "0.05", "price=19.99": "0.05", "price=20": "0.25"},
        ),
        (
            "Series priced at $6 or higher shall have a minimum increment of $0.10, and series priced under"
            " $6 shall have a minimum increment of $0.05.",
            {"price=5.99": "0.05", "price=6": "0.10"},
        ),
        (
            {
                "(a)": "Quotes shall not be entered in an increment smaller than:",
                "(a)(1)": "$0.02 if those quotes are priced at $2 per share or more; or",
                "(a)(2)": "$0.002 if those quotes are priced less than $2 per share.",
            },
            {"price=1.99": "0.002", "price=2": "0.02"},
        ),
        (
            f"{FLAT} Options on GLD shall be quoted in $0.02 increments. The minimum increment for SLV"
            " options is the same as the minimum increment for GLD options.",
            {"symbol=GLD": "0.02", "symbol=SLV": "0.02", "symbol=ABC": "0.05"},
        ),
        (
            "The minimum increment is $0.10, provided, however, that the minimum increment for SPX is $0.25.",
            {"symbol=SPX": "0.25", "symbol=ABC": "0.10"},
        ),
        (
            {"(a)": FLAT, "(b)": "The Exchange lets TLT options be priced in pennies near their expiry."},
            {"symbol=TLT": None, "symbol=ABC": "0.05"},
        ),
        (
            {
                "(a)": "The minimum increments are:",
                "(a)(1)": "$0.05 for all series; and",
                "(a)(2)": "for SPX options, whatever the crowd agrees on above $0.50.",
            },
            {"symbol=SPX": None, "symbol=ABC": "0.05"},
        ),
    ],
)
def test_minimum_increments(compiled, answer, text, cases):
    decision = compiled(text)["minimum-increment"]
    wanted = {facts: f"increment={value}" if value else "undetermined" for facts, value in cases.items()}
    assert {facts: answer(decision, facts) for facts in cases} == wanted


@pytest.mark.parametrize(
    ("words", "increment"),
    [("SPY options.", None), ("SPY options, which trade in increments of $0.01.", "0.01")],
)
def test_a_product_that_another_paragraph_excepts_never_gets_the_general_figure(
    rulebook, ask, words, increment
):
    model = rulebook(f"Rule 2.1. Steps\n\n(a) {FLAT}\n\n(b) Paragraph (a) does not apply to {words}")
    found = [ask(model, f"minimum-increment EXAMPLE 2020-01-01 symbol={s}").outputs for s in ("SPY", "ABC")]
    assert [each and str(each["increment"]) for each in found] == [increment, "0.05"]


@pytest.mark.parametrize(
    ("text", "cases"),
    [
        (
            "Fees.\nShares\tFee\nUp to 20 million shares\t$1\n20+ to 60 million shares\t$2\nOver 60 million"
            " shares\t$3",
            {"shares=21": "1", "shares=20000000": "1", "shares=20000001": "2", "shares=60000001": "3"},
        ),
        (
            "Rebates.\nVolume\tRebate\nADV ≥ 2 million shares\t$0.002\nADV ≥ 6 million shares\t$0.003",
            {"volume=1999999": None, "volume=2000000": "0.002", "volume=6000000": "0.003"},
        ),
        (
            "Rebates.\nVolume\tRebate\nUnder 40K contracts\t10¢\n40K to 2.5M contracts\t20¢",
            {"volume=39999": "0.10", "volume=2500000": "0.20", "volume=2500001": None},
        ),
        (
            "Fees.\nBand\tFee\nBelow $3 (floor)\t$1\nBelow $3 (screen)\t$2",
            {"band=below-3-floor": "1", "band=below-3-screen": "2"},
        ),
        (
            {
                "(a)": f"{FEE} However, the removal fee is $0.40 per contract for SPY.",
                "(b)": "No removal fee is charged for retail orders.",
            },
            {"symbol=ABC is_retail=no": "0.60", "symbol=SPY is_retail=no": "0.40", "is_retail=yes": "0"},
        ),
        (
            {"(a)": FEE, "(b)": "The removal fee for retail orders is $0.10 per contract."},
            {"is_retail=no": "0.60", "is_retail=yes": "0.10"},
        ),
        (
            "A firm must object within 20 minutes. If the firm is abroad, it must object within 45 minutes.",
            {"is_firm_abroad=no": "20", "is_firm_abroad=yes": "45"},
        ),
        (
            "The position limit is 900 contracts, except that the position limit for SPY is 7,000 contracts.",
            {"symbol=ABC": "900", "symbol=SPY": "7000"},
        ),
        (
            "The fee is $0.003 per share in securities priced at or above $1.",
            {"price=1": "0.003", "price=0.99": None},
        ),
        (
            "The fee is $5 if the trading volume of the fund is at least $2 million.",
            {"trading_volume_fund=2000000": "5", "trading_volume_fund=1999999": None},
        ),
        (
            {
                "(a)": "A fund is removed if any of the following happens:",
                "(a)(1)": "its price is below $2; or",
                "(a)(2)": "its sponsor fails.",
            },
            {"item_1_dollars=1.99": "true", "item_1_dollars=2 item_2=no": "false"},
        ),
    ],
)
def test_one_matter_is_one_decision_with_all_its_conditions(compiled, answer, text, cases):
    [decision] = compiled(text).values()
    given = {facts: answer(decision, facts).partition("=")[2] or None for facts in cases}
    assert given == cases


def test_the_same_words_under_two_headings_are_two_decisions(compiled):
    found = compiled({"(a)": f"Stocks. {FEE}", "(b)": "Bonds. The removal fee is $2 per contract for SPY."})
    assert set(found) == {"1.1-a-fee-dollars", "1.1-b-fee-dollars"}


BANDS = "\nSize\tFee\n1 to 99 contracts\t$3\n100 contracts and above\t$2"
STEPS = "\nBid or Offer\tIncrement\nBelow $1\t$0.001\n$1 and above\t$0.01"


@pytest.mark.parametrize(
    ("text", "cases"),
    [
        (f"If the market is halted, the fees are:{BANDS}", {"is_market_halted=no size=5": None}),
        (f"Firms that clear receive these fees:{BANDS}", {"applies=no": None, "applies=yes size=99": "3"}),
        (
            f"Fees are:{BANDS}\nThese fees do not apply to SPY options.",
            {"symbol=SPY size=5": None, "symbol=ABC size=100": "2"},
        ),
        (
            f"The following increments apply to cabinet orders:{STEPS}",
            {"is_cabinet=no": None, "is_cabinet=yes price=0.99": "0.001"},
        ),
        (
            f"The minimum increments for cabinet orders are:{STEPS}",
            {"is_cabinet=no": None, "is_cabinet=yes price=1": "0.01"},
        ),
        (
            f"{FLAT} This paragraph applies only to floor orders.",
            {"is_floor=no": None, "is_floor=yes": "0.05"},
        ),
        (
            f"{FEE} Clerks are exempt from this fee.",
            {"except_clerks_exempt_from_this_fee=no": "0.60", "except_clerks_exempt_from_this_fee=yes": None},
        ),
        (
            "The minimum increment is $0.01 below $2 and $0.04 at or above $2.",
            {"price=1.99": "0.01", "price=2": "0.04"},
        ),
        (
            "If the series is priced below $1, the minimum increment is $0.01. Otherwise, the minimum"
            " increment is $0.05.",
            {"price=0.99": "0.01", "price=1": "0.05"},
        ),
        (
            "The minimum increment is $0.005 if the quoted spread is less than $0.02.",
            {"quoted_spread=0.019": "0.005", "quoted_spread=0.02": None},
        ),
        (
            "The deposit is $300, or $900 for foreign firms.",
            {"is_foreign_firms=no": "300", "is_foreign_firms=yes": "900"},
        ),
        (
            {
                "(a)": "The position limit is:",
                "(a)(1)": "700 contracts if the index is narrow; or",
                "(a)(2)": "900 contracts in all other cases.",
            },
            {"is_index_narrow=yes": "700", "is_index_narrow=no": "900"},
        ),
    ],
)
def test_the_words_around_an_amount_or_a_table_limit_it(compiled, answer, text, cases):
    [decision] = compiled(text).values()
    assert {facts: answer(decision, facts).partition("=")[2] or None for facts in cases} == cases
