"""Split-price transactions in open outcry."""

from decimal import Decimal

from ruleline_model.runtime.case import Case, Outputs
from ruleline_model.runtime.facts import BadInput


def split_price(case: Case) -> Outputs:
    case.need("side", "quantity", "price", "increment", "bid", "ask")
    sizes = _split(case)
    low, high = sizes
    bid, ask = case.number("bid"), case.number("ask")
    if bid > ask:
        raise BadInput(f"bid {bid} is above ask {ask}")
    if low < bid or high > ask:
        case.undetermined(
            f"The text does not say what becomes of a split at {low} and {high}, outside the market."
        )
    better, worse = (low, high) if case.word("side") == "buy" else (high, low)
    resting = {
        low: case.number("customer_bid_size") if low == bid else 0,
        high: case.number("customer_ask_size") if high == ask else 0,
    }
    if not (resting[low] or resting[high]):
        case.because("priority", f"The part at {better} earns priority for the part at {worse}.")
        case.assume("no public customer order rests at either price, since none was given.")
        return _trades(sizes, better, worse)
    if resting[low] and resting[high]:
        if case.number("sweep") >= resting[worse]:
            case.undetermined("The text does not say whether a sweep opens a market that customers close.")
        case.because(
            "narrow_market", "The market is one increment wide, with public customers on both sides."
        )
        return {"accepted": False, "trades": []}
    free, taken = (better, worse) if resting[worse] else (worse, better)
    if _outranks_customers(case, sizes[free], sizes[taken]):
        return _trades(sizes, free, taken)
    # An order can sweep only what rests on the other side of the market.
    if taken == worse and case.number("sweep") >= resting[taken]:
        swept = min(resting[taken], sizes[taken])
        case.because(
            "sweep",
            f"At {taken}, {swept} contracts go to public customers and {sizes[taken] - swept} to the floor.",
        )
        return _trades(sizes, free, taken)
    case.because(
        "priority", f"Public customers keep priority for {resting[taken]} at {taken}, and are not swept."
    )
    return {"accepted": False, "trades": []}


def _split(case: Case) -> dict[Decimal, int]:
    """The contracts at the lower and at the higher price."""
    quantity, price, increment = map(case.positive, ("quantity", "price", "increment"))
    low = price // increment * increment
    if low == price:
        case.undetermined(f"{price} is a multiple of the increment, so this is not a split-price order.")
    at_high, left_over = divmod(quantity * (price - low), increment)
    if left_over:
        case.undetermined(
            f"No split of {quantity} contracts nets {price}, and the text does not say how to round."
        )
    return {low: int(quantity - at_high), low + increment: int(at_high)}


def _outranks_customers(case: Case, first: int, second: int) -> bool:
    order, part = case.figure("large_order"), case.figure("large_part")
    holds = first + second >= order and first >= part and second <= first
    case.because(
        "large_orders",
        f"Priority over public customers needs an order of {order} or more, {part} or more at the first"
        f" price, and no more at the second. Here they are {first} and {second},"
        f" so it {'holds' if holds else 'does not hold'}.",
    )
    case.assume("the exchange has not raised the qualifying size.")
    return holds


def _trades(sizes: dict[Decimal, int], *prices: Decimal) -> Outputs:
    return {"accepted": True, "trades": [{"quantity": sizes[price], "price": price} for price in prices]}
