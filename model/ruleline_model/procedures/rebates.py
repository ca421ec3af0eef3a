"""A lead market-maker's monthly rebate."""

from decimal import Decimal

from ruleline_model.runtime.case import Case, Outputs
from ruleline_model.runtime.facts import BadInput

_CALL_PUT_PAIR = 2  # series


def lead_market_maker_rebate(case: Case) -> Outputs:
    case.require_product("products")
    if not (_quotes_enough(case) and (not case.has("markets") or _quotes_well(case))):
        return {"eligible": False, "rebate": Decimal(0)}
    case.because("pool", f"The pool is {case.figure('pool')} for each lead market-maker in the class.")
    case.assume("the appointment ran the whole month, and every lead market-maker earns an equal share.")
    return {"eligible": True, "rebate": case.figure("pool")}


def _quotes_enough(case: Case) -> bool:
    case.need("series", "quoted_series", "opening_minutes", "days_percent")
    series, quoted = case.positive("series"), case.number("quoted_series")
    if quoted > series:
        raise BadInput(f"quoted_series {quoted} is more than series {series}")
    needed = min(
        series * case.figure("quoted_percent") / 100,
        series * case.figure("all_percent") / 100 - _CALL_PUT_PAIR,
    )
    minutes, days = case.figure("minutes"), case.figure("days_percent")
    met = (
        quoted >= needed and case.number("opening_minutes") <= minutes and case.number("days_percent") >= days
    )
    case.because(
        "quoting",
        f"It must quote {needed:f} series and open within {minutes} minutes, on {days}% of days:"
        f" {'met' if met else 'not met'}.",
    )
    case.assume("the share of trading days governs both continuous quotes and opening quotes.")
    return met


def _quotes_well(case: Case) -> bool:
    for category in ("otm", "atm", "itm"):
        width, size = case.figure(f"{category}_width"), case.figure(f"{category}_size")
        case.need(f"{category}_width", f"{category}_size")
        met = case.number(f"{category}_width") <= width and case.number(f"{category}_size") >= size
        case.because(
            "markets",
            f"{category.upper()} quotes must average at most {width} wide and at least {size} in size:"
            f" {'met' if met else 'not met'}.",
        )
        if not met:
            return False
    return True
