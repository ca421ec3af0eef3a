"""The price at which a series opens."""

from decimal import Decimal

from ruleline_model.runtime.case import Case, Outputs
from ruleline_model.runtime.facts import BadInput


def opening_price(case: Case) -> Outputs:
    bid, offer = (case.number(name) if case.given(name) else None for name in ("nbb", "nbo"))
    if bid is not None and offer is not None and bid > offer:
        raise BadInput(f"nbb {bid} is above nbo {offer}")
    waits = case.has("index_process") and case.yes("index_option")
    part = "index_process" if waits else "process"
    seconds = case.figure("index_seconds" if waits else "seconds")

    def opened(action: str, reason: str, price: Decimal | None = None) -> Outputs:
        case.because(part, reason)
        case.assume("a quote, a print or a close that was not given does not exist.")
        return {"action": action, "price": price, "within_seconds": seconds}

    if waits and bid is None and offer is None:
        return opened("wait", "An index option does not open until another exchange quotes it.")
    if not case.yes("crossed"):
        return opened("open-without-price", "No contracts would execute at any price.")
    prices = {"the NBBO midpoint": (bid + offer) / 2} if bid is not None and offer is not None else {}
    for name in () if waits else ("last_print", "previous_close"):
        if case.given(name):
            prices[f"the {name.replace('_', ' ')}"] = case.number(name)
    for name, price in prices.items():
        if _is_valid(case, price, bid, offer):
            return opened("open-at-price", f"The first valid price is {name}.", price)
    return opened("exchange-discretion", "No price is valid: the exchange may extend order entry, or open.")


def _is_valid(case: Case, price: Decimal, bid: Decimal | None, offer: Decimal | None) -> bool:
    if (bid is not None and price < bid) or (offer is not None and price > offer):
        return False
    if bid is None or offer is None:
        return True
    most = case.number("minimum_amount")
    case.assume("a price is near enough if it is less than the minimum amount from either side.")
    return min(price - bid, offer - price) < most
