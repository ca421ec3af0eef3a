"""What a table's cell holds: an amount, a range, or trading symbols."""

import re
from collections.abc import Sequence

from ruleline_model.compiler.quantities import Range, find_amounts, find_ranges
from ruleline_model.compiler.vocabulary import Vocabulary

NOTE_MARK = re.compile(r"[*†‡]+$")
NOTE = re.compile(r"([*†‡]+) ?\w")
_PER = re.compile(r"(?: per \w+(?: \w+)?)?")
_FREE = re.compile(r"free|no (?:charge|fee)", re.IGNORECASE)
_CREDIT = re.compile(r"\(\$[\d.,]+\)")  # the parentheses may or may not mean a minus
AS_PRINTED = "as printed"
_SYMBOLS = re.compile(r"[A-Z]{2,5}(?:(?:,? (?:and|or) |, )[A-Z]{2,5})*")
_UNIT_WORDS = re.compile(r"\b(?:per|a|contracts?|shares?|options?)\b")


def amount_in(cell: str) -> tuple[str, str | None] | None:
    """The value and unit of a cell that is one amount."""
    words = NOTE_MARK.sub("", cell).strip()
    if _FREE.fullmatch(words):
        return "0", "dollar"
    if credit := _CREDIT.fullmatch(words):
        return credit[0], AS_PRINTED
    found = find_amounts(words.lower())
    if len(found) == 1 and found[0].start == 0 and _PER.fullmatch(words.lower(), found[0].end):
        return found[0].value, found[0].unit
    return None


def range_in(cell: str) -> Range | None:
    found = find_ranges(cell.lower())
    return found[0] if len(found) == 1 else None


def are_ranges(cells: Sequence[str]) -> bool:
    """Whether the cells differ only in their bounds. Other words that differ are conditions too."""
    ranges = [(cell.lower(), found) for cell in cells if (found := range_in(cell))]
    if len(ranges) < len(cells) or all(found.bare for _, found in ranges):
        return False
    around = [
        tuple(re.findall(r"\w+", _UNIT_WORDS.sub("", f"{cell[: found.start]} {cell[found.end :]}")))
        for cell, found in ranges
    ]
    if len(cells) > 1 and len(set(around)) == 1:  # "ADV of at least 1% of TCV"
        return not {"not", "no", "or", "and"} & set(around[0])
    is_plain = all(found.start == 0 and "(" not in cell[found.end :] for cell, found in ranges)
    return is_plain and len(set(around) - {()}) <= 1 and max(map(len, around)) <= 3


def symbols_in(cell: str, vocabulary: Vocabulary) -> list[str]:
    """The symbols of a cell that holds nothing else."""
    found = re.findall(r"[A-Z]+", cell) if _SYMBOLS.fullmatch(cell) else []
    return [] if set(found) & set(vocabulary.not_symbols.split()) else found
