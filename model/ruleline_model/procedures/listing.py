"""What an exchange may list on an index."""

import re
from decimal import Decimal

from ruleline_model.runtime.case import Case, Outputs
from ruleline_model.runtime.facts import BadInput


def strike_range(case: Case) -> Outputs:
    value = case.positive("index_value")
    distance = value * case.lookup("strike-distance", "percent") / 100
    case.assume("the limits are not rounded to a strike interval, and no wider series is opened on demand.")
    return {"lowest": _trimmed(max(value - distance, Decimal(0))), "highest": _trimmed(value + distance)}


def _trimmed(number: Decimal) -> Decimal:
    return Decimal(f"{number.normalize():f}")


def listing_maintenance(case: Case) -> Outputs:
    always, periodic = (_numbered(case.wording(name)) for name in ("continuing", "periodic"))
    failed = set(case.numbers("failed_criteria"))
    if unknown := [n for n in failed if n % 1 or not 1 <= n <= max(always | periodic, default=0)]:
        raise BadInput(f"failed_criteria has {unknown[0]}, which is not the number of a listing criterion")
    if failed & always:
        case.because("criteria", f"Criterion {min(failed & always)} must be met at all times.")
        return {"maintained": False}
    if failed & periodic and case.yes("review_day"):
        case.because("criteria", f"Criterion {min(failed & periodic)} must be met on a review day.")
        return {"maintained": False}
    case.because("criteria", "Every criterion that must hold today is met.")
    case.need("components", "initial_components")
    now, initial, most = case.number("components"), case.positive("initial_components"), case.figure("drift")
    case.because("components", f"The components may change by {most}% of {initial}; there are {now}.")
    return {"maintained": abs(now - initial) * 100 <= most * initial}


def _numbered(words: str) -> set[int]:
    """The numbers in "(1) through (3) and (9)"."""
    spans = re.findall(r"\((\d{1,3})\)(?: through \((\d{1,3})\))?", words)
    return {n for first, last in spans for n in range(int(first), int(last or first) + 1)}
