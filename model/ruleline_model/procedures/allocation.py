"""Who gets how much of an incoming order, among those at one price."""

from collections.abc import Sequence

from ruleline_model.runtime.case import Case, Outputs
from ruleline_model.runtime.facts import BadInput


def allocation(case: Case) -> Outputs:
    if case.has("product"):
        case.require_product("symbol")
    quantity = int(case.positive("quantity"))
    if case.has("price_time") and case.word("session") == "global":
        queue = _in_turn(quantity, _sizes(case, "queue"))
        case.because(
            "price_time", "In this session, interest at one price trades in the order of its arrival."
        )
        return {"traded": sum(queue), "queue": queue}
    customers, others = _in_turn(quantity, _sizes(case, "customers")), _sizes(case, "others")
    case.because("customers", f"Customers trade first: {sum(customers)}.")
    left = quantity - sum(customers)
    sizes = [int(case.number("turner")), int(case.number("lead_market_maker")), *others]
    shares = [0] * len(sizes)
    entitled = []
    if sizes[0] and case.has("turner"):
        shares[0] = min(sizes[0], int(left * case.figure("turner_percent") // 100), left)
        case.because(
            "turner", f"The market turner takes {case.figure('turner_percent')}% of {left}: {shares[0]}."
        )
        entitled.append(0)
    matched = sum(map(bool, sizes)) - 1
    if sizes[1] and matched and _is_entitled(case):
        shares[1] = _entitlement(case, left - shares[0], sizes[1], matched)
        entitled.append(1)
    if entitled:
        case.assume(
            "a share is rounded down, is of what the earlier steps leave, and is at most the size quoted."
        )
    # First those with no entitlement share what is left. Only what they cannot take goes back to the rest.
    for is_first in (True, False):
        room = [size - shares[n] if (n not in entitled) == is_first else 0 for n, size in enumerate(sizes)]
        shares = [had + more for had, more in zip(shares, _pro_rata(left - sum(shares), room), strict=True)]
    case.because("pro_rata", "The other participants share the rest by size.")
    case.assume(
        "customers trade in the order given, and odd contracts go to the largest remainders, then in order."
    )
    return {
        "traded": sum(customers) + sum(shares),
        "customers": customers,
        "turner": shares[0],
        "lead_market_maker": shares[1],
        "others": shares[2:],
    }


def _is_entitled(case: Case) -> bool:
    if not case.has("entitlement"):
        return False
    if case.has("discretion") and not case.yes("exchange_uses_power"):
        case.because("discretion", "The exchange may give an entitlement; a power counts as unused.")
        return False
    return True


def _entitlement(case: Case, left: int, size: int, matched: int) -> int:
    percent = case.figure({1: "one_other", 2: "two_others"}.get(matched, "more_others"))
    share = min(size, int(left * percent // 100), left)
    case.because(
        "entitlement", f"Matched by {matched}, the lead market-maker takes {percent}% of {left}: {share}."
    )
    case.assume("everyone but customers counts as matching, and the entitlement replaces a pro-rata share.")
    return share


def _sizes(case: Case, name: str) -> list[int]:
    if any(size % 1 for size in case.numbers(name)):
        raise BadInput(f"{name} must be whole numbers of contracts")
    return [int(size) for size in case.numbers(name)]


def _in_turn(quantity: int, sizes: Sequence[int]) -> list[int]:
    shares = []
    for size in sizes:
        shares.append(min(size, quantity))
        quantity -= shares[-1]
    return shares


def _pro_rata(quantity: int, sizes: Sequence[int]) -> list[int]:
    total = sum(sizes)
    if total <= quantity:
        return list(sizes)
    shares = [quantity * size // total for size in sizes]
    by_remainder = sorted(range(len(sizes)), key=lambda n: -(quantity * sizes[n] % total))
    for n in by_remainder[: quantity - sum(shares)]:
        shares[n] += 1
    return shares
