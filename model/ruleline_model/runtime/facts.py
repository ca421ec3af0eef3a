"""A user's inputs, checked and typed."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from ruleline_core.errors import RulelineError
from ruleline_model.runtime.decision import NO, YES, Fact, Field, Type

# 1,000 has a thousands separator; 0,050 and 1,5 could only have a decimal comma, and are refused.
_TYPED_NUMBER = re.compile(
    r"(?:[1-9]\d{0,2}(?:,\d{3}){1,4}|\d{1,15})(?:\.\d{0,12})?|\.\d{1,12}"
    r"|\d(?:\.\d{1,12})?[Ee][+-]0?\d",
    re.ASCII,
)
_TYPED_SYMBOL = re.compile(r"[A-Z0-9][A-Z0-9./-]{0,11}")
_YES_NO = dict.fromkeys(("true", "yes", "y", "1"), YES) | dict.fromkeys(("false", "no", "n", "0"), NO)


class BadInput(RulelineError):
    """An input has a name or a value that the decision cannot take."""


class MissingInput(RulelineError):
    """The answer depends on inputs that were not given."""

    def __init__(self, fields: Sequence[Field]) -> None:
        self.names = tuple(field.name for field in fields)
        asked = "; ".join(f"{field.name} ({field.meaning or expected(field)})" for field in fields)
        super().__init__(f"the answer depends on {asked}; give each as name=value")


def input_name(typed: str) -> str:
    return re.sub(r"[\s-]+", "_", typed.strip().lower())


def expected(field: Field) -> str:
    """What a value must look like."""
    if field.options:
        return " or ".join(field.options)
    return {
        Type.NUMBER: "a number that is not negative, such as 1.05",
        Type.WHOLE: "a whole number that is not negative",
        Type.SYMBOL: "a trading symbol, such as SPY",
        Type.LIST: "numbers parted by commas, such as 10,25, or none",
    }.get(field.type, "text")


def read_facts(fields: Sequence[Field], given: Mapping[str, object]) -> dict[str, Fact]:
    known = {field.name: field for field in fields}
    facts: dict[str, Fact] = {}
    for typed, value in given.items():
        name = input_name(typed)
        if name not in known:
            raise BadInput(f"there is no input {typed!r}; the inputs are: {', '.join(known) or 'none'}")
        if value is not None:
            facts[name] = read_fact(known[name], value)
    return facts


def read_fact(field: Field, value: object) -> Fact:
    text = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value).strip()
    fact = _fact(field, f"{value:f}" if isinstance(value, Decimal) and abs(value.adjusted()) < 30 else text)
    if fact is None:
        raise BadInput(f"{field.name} must be {expected(field)}, not {text[:60]!r}")
    return fact


def _fact(field: Field, text: str) -> Fact | None:
    if field.is_numeric:
        number = _typed_number(text, field.unit)
        return None if number is None or (field.type is Type.WHOLE and number % 1) else number
    if field.type is Type.LIST:
        items = [_typed_number(item, field.unit) for item in re.split(r"[,;\s]+", text.strip("[]")) if item]
        items = [] if text.lower() == "none" else items
        return None if None in items else tuple(item for item in items if item is not None)
    if field.type is Type.YES_NO:
        return _YES_NO.get(text.lower())
    if field.type is Type.SYMBOL:
        return (
            field.aliases.get(text.upper(), text.upper()) if _TYPED_SYMBOL.fullmatch(text.upper()) else None
        )
    spellings = {input_name(choice): choice for choice in field.choices}
    spellings |= {input_name(alias): choice for alias, choice in field.aliases.items()}
    return spellings.get(input_name(text)) if field.choices else text


def _typed_number(text: str, unit: str | None) -> Decimal | None:
    if unit != "percent":
        text = text.removeprefix("$")
    if unit in ("percent", None):
        text = text.removesuffix("%")
    text = text.strip()
    return Decimal(f"{Decimal(text.replace(',', '')):f}") if _TYPED_NUMBER.fullmatch(text) else None
