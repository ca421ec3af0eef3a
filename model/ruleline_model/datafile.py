"""The model's TOML files: its own, and the user's."""

import re
import tomllib
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from ruleline_core.errors import RulelineError
from ruleline_model.encodings import decoded

T = TypeVar("T")


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(decoded(path), parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        raise RulelineError(f"{path}: not valid TOML: {error}") from None


def merged(base: dict[str, Any], extra: dict[str, Any]) -> dict[str, Any]:
    """Tables are merged and lists joined; any other value is replaced."""
    result = dict(base)
    for key, value in extra.items():
        if isinstance(value, dict) and isinstance(base.get(key), dict):
            value = merged(base[key], value)
        elif isinstance(value, list) and isinstance(base.get(key), list):
            value = [*base[key], *value]
        result[key] = value
    return result


def shaped(data: object, shape: type[T], origin: object) -> T:
    try:
        return msgspec.convert(data, shape)
    except msgspec.ValidationError as error:
        raise RulelineError(f"{origin}: {error}") from None


def check_patterns(patterns: Iterable[str], origin: object, groups: int = 0) -> None:
    for pattern in patterns:
        try:
            if re.compile(f"(?:{pattern})").groups < groups:
                raise RulelineError(
                    f"{origin}: {pattern!r} needs a group, in parentheses, that catches the figure"
                )
        except re.error as error:
            raise RulelineError(f"{origin}: {pattern!r} is not a regular expression: {error.msg}") from None
