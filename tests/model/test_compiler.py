"""The text-to-table compiler, on sentences made up for it."""

import pytest

from ruleline_model.compiler.quantities import find_ranges
from ruleline_model.gaps import gaps
from ruleline_model.runtime.facts import MissingInput

TIERS = (
    "The minimum increment is $0.05 for a series quoted below $3 and $0.10 for a series quoted"
    " at $3 and above."
)


@pytest.mark.parametrize(
    ("words", "bounds"),
    [
        ("Lower than $3.00", "below 3.00"),
        ("$3.00 and higher", "at least 3.00"),
        ("at or above five cents", "at least 0.05"),
        ("less than or equal to 20", "at most 20"),
        ("no more than 10%", "at most 10"),
        ("Over 10 percent and under 15 percent", "above 10 and below 15"),
        ("15 percent and under 20 percent", "at least 15 and below 20"),
        ("Two years but less than four years", "at least 2 and below 4"),
        ("Above $5.00 to $10.00", "above 5.00 and at most 10.00"),
        ("1,000-4,999 contracts", "at least 1000 and at most 4999"),
        ("between $1 and $2", "at least 1 and at most 2"),
        ("≥ 0.25%", "at least 0.25"),
        ("100 or more contracts", "at least 100"),
        ("3/4 percent", "0.75"),
    ],
)
def test_bounds_are_inclusive_or_not_as_the_words_say(words, bounds):
    assert [each.bounds.wording for each in find_ranges(words)] == [bounds]


@pytest.mark.parametrize(
    ("text", "cases"),
    [
        (TIERS, {"price=2.99": "0.05", "price=3": "0.10", "price=1 order=complex": None}),
        (
            "The minimum increment is five cents if the series is trading at $3 or less.",
            {"price=3": "0.05", "price=3.01": None},
        ),
        (
            "The minimum increment is $0.05, except that for classes in the Penny Program it is $0.01.",
            {"penny_pilot=true": "0.01", "penny_pilot=false": "0.05"},
        ),
        (
            "The minimum increment is $0.05 unless the series is quoted at $3 or more, in"
            " which case it is $0.10.",
            {"price=2": "0.05", "price=3": "0.10"},
        ),
        (
            "The minimum increment for options other than SPX options is $0.05.",
            {"symbol=ABC": "0.05", "symbol=SPXW": None},
        ),
        (
            "The minimum increment for GLD and SLV options is $0.02. The minimum increment"
            " for all other classes is $0.05.",
            {"symbol=slv": "0.02", "symbol=ABC": "0.05"},
        ),
        (
            f"{TIERS} For IWM, the minimum increment is $0.01. The minimum increment for RUT"
            " is the same as for IWM.",
            {"symbol=IWM": "0.01", "symbol=RUT": "0.01", "symbol=ABC price=9": "0.10"},
        ),
        (
            "During the opening auction, the minimum increment is $0.01; at all other times it is $0.05.",
            {"is_during_opening_auction=true": "0.01", "is_during_opening_auction=false": "0.05"},
        ),
        (
            "The minimum increment is $0.10. For binary options, the minimum increment is"
            " the greater of $0.01 or a tick.",
            {"is_binary=false": "0.10", "is_binary=true": None},
        ),
        (
            {
                "(a)": "The minimum increments are as follows:",
                "(a)(1)": "if the series is trading at less than $2, five (5) cents;",
                "(a)(2)": "if the series is trading at $2 or higher, ten (10) cents; and",
                "(a)(3)": "if the class is in the Penny Program, one (1) cent.",
            },
            {"penny_pilot=true": "0.01", "penny_pilot=false price=2": "0.10"},
        ),
        (
            {
                "(a)": "The minimum increment is $0.10.",
                "(b)": "Binary Options. The minimum increment is $0.01.",
            },
            {"is_binary=true": "0.01", "is_binary=false": "0.10"},
        ),
        (
            "The minimum increment for SPY is $0.01. Notwithstanding the foregoing, the minimum increment"
            " for a series quoted above $90 is $0.50.",
            {"symbol=SPY price=90": "0.01", "symbol=SPY price=91": "0.50"},
        ),
    ],
)
def test_a_subject_is_compiled_with_its_conditions(compiled, answer, text, cases):
    decision = compiled(text)["minimum-increment"]
    wanted = {facts: f"increment={value}" if value else "undetermined" for facts, value in cases.items()}
    assert {facts: answer(decision, facts) for facts in cases} == wanted


@pytest.mark.parametrize(
    "text",
    [
        "Orders may not be entered in a minimum increment of $0.001.",
        "For example, the minimum increment is $0.25.",
        "In a series with a minimum increment of $0.05, the collar is wider.",
        "When the minimum increment is $0.01, the Exchange tells members.",
        "A member need not report trades of less than $100.",
        "A member may not cancel an order that is larger than 100 contracts.",
        "The margin shall be $5 or 30 percent of the value, whichever is greater.",
        "The fee shall be 10 percent of the value plus $15.",
        "This Rule shall not apply to orders of more than 500 contracts.",
        "Names:\nClass\tSymbol\nGold\tGLD\nSilver\tSLV",
    ],
)
def test_words_that_set_nothing_give_no_decision(compiled, text):
    assert compiled(text) == {}


def test_an_unknown_condition_is_asked_by_name_and_never_dropped(compiled, answer):
    decision = compiled("If the underlying is halted, the minimum increment is $0.25.")["minimum-increment"]
    with pytest.raises(MissingInput, match=r"is_underlying_halted .*If the underlying is halted"):
        answer(decision)
    assert answer(decision, "is_underlying_halted=false") == "undetermined"


def test_words_that_may_reverse_a_known_phrase_are_asked_as_a_whole(compiled):
    decision = compiled("The minimum increment for classes removed from the Penny Program is $0.05.")
    assert "penny_pilot" not in {field.name for field in decision["minimum-increment"].inputs}


def test_rows_that_disagree_with_no_precedence_are_undetermined_and_reported(compiled, answer):
    decision = compiled(
        {
            "(a)": "The minimum increment for series priced from $1 to $3 is $0.05.",
            "(b)": "The minimum increment for series priced above $2 is $0.10.",
        }
    )["minimum-increment"]
    table = decision.periods[0].table
    assert [answer(decision, f"price={p}") for p in (2, 3, 4)] == [
        "increment=0.05",
        "undetermined",
        "increment=0.10",
    ]
    assert "price is above 2 and at most 3" in table.overlaps[0]
    assert "order is simple; price is below 1" in gaps(table)


@pytest.mark.parametrize(
    ("text", "name", "facts", "outputs"),
    [
        ("Members shall keep each ticket for at least six years.", "minimum-years", "", "minimum_years=6"),
        (
            "No member shall hold more than 25,000 contracts.",
            "maximum-contracts",
            "",
            "maximum_contracts=25000",
        ),
        ("Fees.\nKind\tFee\nGold\t$1,200\nTin\t1,100", "fee", "kind=tin", "fee=1100"),
        ("The margin shall be 7 percent of the value.", "margin-percent", "", "margin_percent=7"),
        (
            "The System shall reject orders of at least 900 contracts.",
            "threshold-contracts",
            "",
            "threshold_contracts=900",
        ),
        (
            "A late member shall pay a fine of $2 million.",
            "fine-dollars",
            "applies=yes",
            "fine_dollars=2000000",
        ),
        (
            "A member shall report within 10 seconds, unless the line is down.",
            "within-seconds",
            "is_line_down=no",
            "within_seconds=10",
        ),
        (
            "A member shall report within 10 seconds, unless the line is down.",
            "within-seconds",
            "is_line_down=yes",
            "undetermined",
        ),
        (
            "A quote must be no wider than 2% for a series priced above $5 and no wider than"
            " 7% for a series priced at $5 or less.",
            "maximum-percent",
            "price=5",
            "maximum_percent=7",
        ),
        (
            "Rebates.\nTier\tVolume\tRebate\n1\t0 - 9,999 contracts\tFree\n2\t10,000"
            " contracts or more\t$0.15",
            "rebate",
            "volume=10,000",
            "tier=2, rebate=0.15",
        ),
        ("Rebates.\nShare\tRebate\n≥ 1%\t($0.20)\n≥ 2%\t($0.25)", "rebate", "share=2.5%", "rebate=($0.25)"),
        (
            "Fees.\nCapacity\tFee\nCustomer\t$0.10\nMarket Maker\t$0.40",
            "fee",
            "capacity=market-maker",
            "fee=0.40",
        ),
        (
            "Limits.\nFund\tLimit\nGold Trust (GLD)\t500 contracts\nAll others\t50 contracts",
            "limit",
            "symbol=ABC",
            "limit=50",
        ),
        (
            "The caps are:\n• Two Years: $9 million;\n• Five Years: $7 million; and\n• Ten"
            " Years: $5 million.",
            "cap",
            "years=5",
            "cap=7000000",
        ),
    ],
)
def test_amounts_and_tables_need_no_vocabulary(compiled, answer, text, name, facts, outputs):
    assert answer(compiled(text)[f"1.1-a-{name}"], facts) == outputs


def test_a_table_of_whole_numbers_has_no_gap_between_neighbours(compiled):
    text = "Fees.\nSize\tFee\n1 - 99 contracts\t$1\n100 - 199 contracts\t$2\n300 contracts or more\t$3"
    assert gaps(compiled(text)["1.1-a-fee"].periods[0].table) == [
        "size is below 1",
        "size is above 199 and below 300",
    ]


@pytest.mark.parametrize(
    ("joint", "facts", "met"),
    [
        ("and", "item_1=true item_2_dollars=5000000 item_3_percent=20", "true"),
        ("and", "item_2_dollars=4999999", "false"),
        ("and", "item_3_percent=20.1", "false"),
        ("or", "item_1=true", "true"),
        ("or", "item_1=false item_2_dollars=1 item_3_percent=21", "false"),
    ],
)
def test_a_list_of_criteria_is_met_by_all_or_by_any(compiled, answer, joint, facts, met):
    decisions = compiled(
        {
            "(a)": "A fund may be listed if:",
            "(a)(1)": "it is registered;",
            "(a)(2)": f"it has assets of at least $5 million; {joint}",
            "(a)(3)": "no holder owns more than 20% of it.",
        }
    )
    assert answer(decisions["1.1-a-criteria"], facts) == f"met={met}"


def test_a_power_counts_as_unused_and_the_trace_says_so(rulebook, ask):
    model = rulebook(
        "Rule 2.1. Steps\n\n(a) The minimum increment is $0.05, unless the Exchange determines otherwise."
    )
    unused = ask(model, "minimum-increment EXAMPLE 2020-01-01")
    assert str(unused.outputs["increment"]) == "0.05"
    assert any("exchange_sets_otherwise=false" in step.reason for step in unused.trace)
    assert ask(model, "minimum-increment EXAMPLE 2020-01-01 exchange_sets_otherwise=true").outputs is None


def test_same_as_follows_the_citation_into_another_rule(rulebook, ask):
    model = rulebook(
        "Rule 2.1. Steps\n\n(a) The minimum increment for NDX options is the same as in Rule 3.1(b).",
        "Rule 3.1. Other Steps\n\n(a) The minimum increment for SPY is $0.01.\n\n(b) The"
        " minimum increment is $0.25.",
    )
    found = ask(model, "minimum-increment EXAMPLE 2020-01-01 symbol=NDX rule=2.1")
    assert str(found.outputs["increment"]) == "0.25"
    assert [step.address for step in found.trace[:2]] == ["EXAMPLE 2.1(a)", "EXAMPLE 3.1(b)"]
    with pytest.raises(MissingInput, match=r"rule .*2\.1 or 3\.1"):
        ask(model, "minimum-increment EXAMPLE 2020-01-01 symbol=SPY")


def test_references_in_a_circle_are_undetermined(rulebook, ask):
    rules = (
        f"Rule {a}. Steps\n\n(a) The minimum increment is the same as in Rule {b}(a)."
        for a, b in ((2.1, 3.1), (3.1, 2.1))
    )
    assert ask(rulebook(*rules), "minimum-increment EXAMPLE 2020-01-01").outputs is None


def test_an_exception_in_another_paragraph_is_an_input(rulebook):
    model = rulebook(
        "Rule 2.1. Steps\n\n(a) The minimum increment is $0.05.\n\n(b) Paragraph (a) does"
        " not apply to cabinet trades."
    )
    [exception] = [
        field for field in model.decision("minimum-increment", "EXAMPLE").inputs if field.exceptional
    ]
    assert "cabinet trades" in exception.meaning


def test_a_tangle_of_alternatives_is_asked_as_one_question(compiled):
    tangle = " and ".join(f"(if SPY or IWM is quoted below ${n} or above ${n + 90})" for n in range(1, 40))
    decision = compiled(f"The minimum increment for series {tangle} is $0.05.")["minimum-increment"]
    assert [field.type for field in decision.inputs] == ["choice", "yes-no"]
