"""Prices and responses in FLEX auctions."""

from decimal import ROUND_HALF_UP

from ruleline_model.runtime.case import Case, Outputs
from ruleline_model.runtime.facts import BadInput


def flex_price(case: Case) -> Outputs:
    case.need("percent", "close")
    percent, close = case.number("percent"), case.positive("close")
    step = case.lookup("flex-increment", "increment", price_form="percentage")
    increment = case.lookup("flex-increment", "increment", price_form="fixed")
    if not (step and increment):
        case.undetermined("The text gives an increment of zero.")
    if percent % step:
        case.undetermined(f"{percent}% is not permitted: a percentage must be a multiple of {step}%.")
    exact = percent * close / 100
    case.because(
        "rounding", f"{percent}% of {close} is {exact:f}, which is rounded to the nearest {increment}."
    )
    case.assume("a half rounds up, and the class uses the smallest increment that the rule allows.")
    return {"price": (exact / increment).to_integral_value(ROUND_HALF_UP) // 1 * increment}


def flex_ranking(case: Case) -> Outputs:
    case.need("side", "responses")
    responses, buys = case.numbers("responses"), case.word("side") == "buy"
    if not responses:
        raise BadInput("responses must hold at least one price")
    ranked = sorted(range(len(responses)), key=lambda n: responses[n] if buys else -responses[n])
    best = "lowest offer" if buys else "highest bid"
    case.because("ranking", f"Responses rank by the amount entered, in dollars or percent: the {best} first.")
    if len(set(responses)) < len(responses):
        case.assume("responses at one price stay in the order given; the text does not rank them.")
    return {"ranked": [n + 1 for n in ranked], "best": responses[ranked[0]]}
