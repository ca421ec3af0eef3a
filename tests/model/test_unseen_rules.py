"""Decisions from FINRA's rules and the Register's notices. The values were model-checked against the text."""

import pytest

from ruleline_model.worked import in_words

QUALIFIED = "applies=true is_enhanced=false is_qualified=true"


@pytest.mark.parametrize(
    ("question", "outputs"),
    [
        ("4210-e-2-a-margin years_maturity=0.5", "margin=1"),
        ("4210-e-2-a-margin years_maturity=3", "margin=3"),
        ("4210-e-2-a-margin years_maturity=20", "margin=6"),
        (
            "4210-f-2-e-iii-initial-maintenance-margin-required type_option=broad-index-stock-group",
            "=20, minimum_margin_required=10",
        ),
        ("4210-c-5-margin-percent", "margin_percent=20"),
        ("4210-b-4-requirement-dollars", "requirement_dollars=25000"),
        (
            "4210-f-6-within-business-days is_finra_specifically_granted_member_additional_time=false",
            "days=15",
        ),
        ("2360-b-3-a-iii-a-6-position-limit symbol=SPY", "position_limit=3600000"),
        ("2360-b-3-a-iii-a-6-position-limit symbol=FXI", "position_limit=1000000"),
        ("2360-b-16-c-within-days", "within_days=15"),
        ("2360-a-8-b-criteria item_1_number=9 item_2_percent=30 item_3=true", "met=true"),
        ("2360-a-8-b-criteria item_2_percent=31", "met=false"),
        ("3240.01-minimum-years", "minimum_years=3"),
        ("4512-c-criteria item_3_dollars=50000000", "met=true"),
        ("4512-c-criteria item_1=false item_2=false item_3_dollars=49999999", "met=false"),
        ("5121-f-6-a-criteria item_2_percent=10", "met=true"),
        ("5130-c-2-criteria item_1_number=999", "met=false"),
        ("5130-e-4-period-months", "period_months=3"),
    ],
)
def test_finra(unseen, ask, question, outputs):
    """For a case that meets the conditions which are only asked about, and none of the exceptions."""
    name, _, facts = question.partition(" ")
    asked = [f for f in unseen.decision(name, "FINRA").inputs if f.type == "yes-no" and f.name not in facts]
    plain = " ".join(f"{f.name}={not f.exceptional}" for f in asked if not f.name.startswith("item_"))
    assert outputs in in_words(ask(unseen, f"{name} FINRA 2025-01-01 {facts} {plain}").outputs)


@pytest.mark.parametrize(
    "name", ["4210-e-8-c-iv-margin-requirement", "4210-f-2-e-i-initial-maintenance-margin-required"]
)
def test_a_table_that_feeds_a_formula_is_not_an_answer(unseen, name):
    assert name not in {each.name for each in unseen.decisions("FINRA")}


@pytest.mark.parametrize(
    ("question", "outputs"),
    [
        ("minimum-increment NYSEArca 2023-03-01 price=1", "increment=0.01"),
        ("minimum-increment NYSEArca 2023-03-01 price=0.99", "increment=0.0001"),
        (
            f"11.8-e-1-e-maximum-percent CboeBZX 2024-01-02 {QUALIFIED} price=4",
            "maximum_percent=7",
        ),
        ("11.8-e-1-e-maximum-percent CboeBZX 2024-03-01 is_qualified=true price=4", "undetermined"),
    ],
)
def test_notices(unseen, ask, question, outputs):
    assert in_words(ask(unseen, question).outputs) == outputs
