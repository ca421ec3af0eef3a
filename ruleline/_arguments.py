"""What callers pass, checked once for the API and the command line."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from os import PathLike

from ruleline_core.errors import RulelineError

Day = date | str
File = str | PathLike[str]


def given_day(value: Day | None) -> date | None:
    if isinstance(value, datetime):
        return value.date()
    try:
        return date.fromisoformat(value) if isinstance(value, str) else value
    except ValueError:
        raise RulelineError(f"{value!r} is not a date; write it as 2018-11-11") from None


def day_or_today(value: Day | None) -> date:
    return given_day(value) or date.today()


def one_of(what: str, value: str, choices: Iterable[str]) -> str:
    listed = list(choices)
    if value.lower() not in listed:
        raise RulelineError(f"{value!r} is not a {what}; choose from {', '.join(listed)}")
    return value.lower()


def at_least_one(what: str, value: int) -> int:
    if value < 1:
        raise RulelineError(f"the {what} must be 1 or more, not {value}")
    return value


def several(value: str | Sequence[str]) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(value)
