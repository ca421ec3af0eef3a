"""No word that governs an amount is dropped: it is tested, asked about, or leaves no decision."""

from datetime import date

import pytest

from ruleline_model.runtime.answer import decide
from ruleline_model.runtime.facts import MissingInput

BANDS = "\nUnder 100 contracts\t$3\n100 contracts or more\t$2"
TABLE = f"\nSize\tFee{BANDS}"
FEE = "The fee is $3 per contract."


@pytest.mark.parametrize(
    "text",
    [
        "The fee is $3 per contract zorped overnight.",
        "The fee is $3 per zorp contract.",
        "The fee on zorp options is $3.",
        "The fee for zorps is $3.",
        "The fee is $3 per day, up to the zorp.",
        "Zorp members shall report within 3 days.",
        "A member shall report trades in zorps within 3 days.",
        "The margin shall be 3 percent of the value of zorps.",
        {"(a)": "Zorp Members.", "(a)(1)": FEE},
        {"(a)": "Members pay as follows while they zorp:", "(a)(1)": FEE},
        {"(a)": "The following governs zorps:", "(a)(1)": "The minimum increment is $3."},
        f"Members with a zorp pay the rates below.{TABLE}",
        f"Fees.\nSize\tFee (Zorps Only){BANDS}",
        "Fees.\nSize\tFee\tRemark\nUnder 100 contracts\t$3\tZorps only\n100 contracts or more\t$2\tNone",
        "Fees.\nSize\tFee\nUnder 100 contracts of zorp\t$3\n100 contracts or more\t$2",
        "Fees.\nSize\tFee\nUnder 100 contracts\t$3†\n100 contracts or more\t$2\n† Zorps get their own.",
        f"Fees.\nSize\tFee†{BANDS}\n† Zorps get their own.",
        f"{FEE} However, zorps differ.",
        f"{FEE} Zorps go at the house's expense.",
        {"(a)": "The minimum increment is $3.", "(b)": "Zorps may be entered in pennies."},
        {"(a)": FEE, "(b)": "Zorps pay twice the fee."},
        {"(a)": FEE, "(b)": "Zorps are billed $1."},
        {"(a)": "The minimum increment is $3.", "(b)": "Zorps may be priced at $0.01."},
    ],
)
def test_an_unknown_word_is_asked_about_wherever_it_stands(compiled, answer, text):
    [decision] = compiled(text).values()
    facts = " ".join(f"{field.name}=5" for field in decision.inputs if field.is_numeric)
    with pytest.raises(MissingInput, match=r"(?i)zorp") as asked:
        answer(decision, facts)
    [field] = [each for each in decision.inputs if each.name in asked.value.names]
    assert "=3" in answer(decision, f"{facts} {field.name}={not field.exceptional}")
    assert answer(decision, f"{facts} {field.name}={field.exceptional}") == "undetermined"


@pytest.mark.parametrize(
    "text",
    [
        "The fee is $3 for orders entered under Rule 5.2.",
        "Except as provided in Rule 5.2, the fee is $3.",
    ],
)
def test_a_citation_that_picks_out_or_takes_away_cases_is_asked_about(compiled, answer, text):
    [decision] = compiled(text).values()
    with pytest.raises(MissingInput):
        answer(decision)


@pytest.mark.parametrize(
    "text",
    [
        f"The rates are marginal:{TABLE}",
        f"The fee is the greater of $50 and the amount below:{TABLE}",
        "The fee is $3 per contract for the first 500 contracts.",
    ],
)
def test_a_figure_that_only_feeds_a_formula_gives_no_decision(compiled, text):
    assert compiled(text) == {}


@pytest.mark.parametrize(
    ("text", "facts", "outputs"),
    [
        (f"Each Member shall pay a monthly fee according to this schedule:{TABLE}", "size=100", "fee=2"),
        ("The limit for RUT options is 900 contracts on the same side of the market.", "symbol=RUT", "=900"),
        ("The limit for RUT options is 900 contracts.", "symbol=ABC", "undetermined"),
        ({"(a)": "The routing fee is $3.", "(b)": "The clearing fee is $4."}, "", "=3"),
        (f"Liquidity Fees. The fees are:{TABLE}\nFees are invoiced monthly.", "size=99", "fee=3"),
        (f"{FEE} The Exchange may waive it.", "", "=3"),
        ("Fees.\nSize\tFee\nUnder 9 contracts\t$3†\n9 contracts or more\t$2\n† Zorps too.", "size=9", "=2"),
    ],
)
def test_plain_provisions_need_only_their_natural_inputs(compiled, answer, text, facts, outputs):
    assert answer(next(iter(compiled(text).values())), facts).endswith(outputs)


def test_the_trace_names_a_neighbour_that_was_not_compiled_or_asked_about(compiled):
    [decision] = compiled({"(a)": FEE, "(b)": "Invoices go out by post."}).values()
    trace = decide(decision, date.min, {}, {}).trace
    assert "EXAMPLE 1.1(b)" in trace[-1].reason
    assert decision.provisions == ("EXAMPLE 1.1(a)",)


def test_a_neighbour_that_cites_the_provision_is_asked_about(rulebook, ask):
    model = rulebook(f"Rule 2.1. Charges\n\n(a) {FEE}\n\n(b) Zorps stand beyond paragraph (a).")
    with pytest.raises(MissingInput, match="Zorps stand"):
        ask(model, "2.1-a-fee-dollars EXAMPLE 2020-01-01")
