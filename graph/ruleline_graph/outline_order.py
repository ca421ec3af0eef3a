"""The order of labels under one parent."""

import re
from collections.abc import Iterable, Sequence

from ruleline_core.address import Address

_ROMAN = re.compile(r"(?=.)(?:xl|l?x{0,3})(?:ix|iv|v?i{0,3})", re.IGNORECASE)
_ROMAN_VALUES = {"i": 1, "v": 5, "x": 10, "l": 50}
_LETTERS = re.compile(r"\(([A-Za-z]+)")


def in_order(labels: Iterable[str], printed: Sequence[str]) -> list[str]:
    """Natural order, unless the labels are of several series: then those printed together keep that order."""
    listed = list(labels)
    letters = [found[1].lower() for label in listed if (found := _LETTERS.match(label))]
    # (i) is a letter among letters. A sibling such as (iii), with no (h) or (j), makes it a numeral.
    roman = all(map(_ROMAN.fullmatch, letters)) or ("iv" in letters and "h" not in letters)
    natural = sorted(listed, key=lambda label: _key(label, roman))
    series = {_series(label, roman) for label in listed if not label.startswith(".")}
    if len(series) < 2 and "term" not in series:
        return natural
    shown = set(printed) & set(listed)
    as_printed = (label for label in printed if label in shown)
    return [next(as_printed) if label in shown else label for label in natural]


def _series(label: str, roman: bool) -> str:
    found = _LETTERS.match(label)
    if not found:
        return "term" if label.startswith(",") else "number"
    is_numeral = _ROMAN.fullmatch(found[1]) and (roman or len(found[1]) > 1)
    return f"{'numeral' if is_numeral else 'letter'} {found[1].islower()}"


def _key(label: str, roman: bool) -> tuple[int, int, tuple[str | int, ...], str]:
    """Unlabelled definitions, then paragraphs, then sub-rules such as .01, then footnotes."""
    kind = 3 if label.startswith(", Footnote") else ",(.".find(label[0])
    found = _LETTERS.match(label)
    if found and roman and _ROMAN.fullmatch(found[1]):
        values = [_ROMAN_VALUES[letter] for letter in found[1].lower()]
        size = sum(-v if v < after else v for v, after in zip(values, [*values[1:], 0], strict=True))
    else:
        size = len(found[1]) if found else 0  # (z) comes before (aa)
    return kind, size, Address(label.lower().removesuffix(")")).sort_key, label
