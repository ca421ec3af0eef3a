"""Classes that are listed as several groups of series."""

from ruleline_model.runtime.case import Case, Outputs


def cross_group_order(case: Case) -> Outputs:
    case.require_product("products")
    if not case.yes("group_basis"):
        case.undetermined("The provision speaks only of a class that is listed on a group basis.")
    if case.word("legs") == "different-groups":
        case.because(
            "different_groups", "With legs in different groups, it trades only with other complex orders."
        )
        return {"trades_with_book": False}
    case.because("same_group", "With its legs in one group, it executes against individual orders.")
    return {"trades_with_book": True}


def cross_group_route(case: Case) -> Outputs:
    """A notice tells how the exchange really routes, so it goes before the filing's account."""
    by_notice = case.has("notice") and (case.names_product("noticed_products") or not case.has("filing"))
    case.require_product("noticed_products" if by_notice else "filed_products")
    part = "notice" if by_notice else "filing"
    if case.yes("aim"):
        case.because("auction_ban", "An order with legs in both groups is not eligible for AIM.")
        return {"route": "reject"}
    if case.word("marketable_against") == "complex-orders":
        case.because(part, "It may execute against other complex orders and auction responses.")
        return {"route": "execute"}
    if not by_notice and case.yes("may_rest"):
        case.because(part, "It cannot trade with the legs, and enters the complex order book.")
        return {"route": "rest"}
    if case.word("session") == "global":
        case.because(part, "It cannot trade with the legs, and there is no manual handling in this session.")
        return {"route": "cancel" if by_notice else "reject"}
    if by_notice and case.yes("electronic_only"):
        case.because(part, "It cannot trade with the legs, and its instructions bar manual handling.")
        return {"route": "cancel"}
    case.because(part, "It cannot trade with the legs, and is routed for manual handling.")
    return {"route": "manual"}


def obligation_basis(case: Case) -> Outputs:
    role = case.word("role")
    case.require_product(f"{role}_products")
    by_group = case.yes("exchange_applies_by_group") and case.yes("group_basis")
    case.because(role, "Obligations apply to the class, unless the exchange applies them to each group.")
    if not case.given("exchange_applies_by_group"):
        case.assume("the exchange has not used its power to apply obligations on a group basis.")
    return {"basis": "group" if by_group else "class"}
