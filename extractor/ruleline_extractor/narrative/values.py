"""The old and new figures of a change: stated in one sentence, or found by comparing two passages."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ruleline_core.amendment import ValueChange
from ruleline_core.figures import Figure, find_figures
from ruleline_extractor.narrative.lexicon import cue

_PER = r"(?: (?:per|a|an|of|for) [^,;.$]{1,60}?| [a-z]+)?,?"  # per contract side
_HEDGE = (
    r"(?:(?:the|a|an|its|current|existing|proposed|new|at|least|rate|fee|rebate|credit|level|date|of) ){0,5}"
)
_FROM = re.compile(rf"\bfrom {_HEDGE}$")
_FROM_TO = re.compile(rf"{_PER} (?:to|until|through) {_HEDGE}")  # from $1 to $2
_TO_FROM = re.compile(  # to $2 from $1; $2 instead of $1; $2 (currently $1)
    rf"{_PER} \(?(?:(?:up |down )?from|instead of|rather than|as opposed to|in place of|currently) {_HEDGE}"
)
_WORD = re.compile(r"[a-z]{3,}")
_EMPTY = frozenset(["the", "and", "for", "that", "will", "would", "may", "not", "are", "per", "with", "which", "shall", "such", "its", "from", "than"])
_LOOK_BACK = 200
_NEIGHBOURHOOD = 48  # characters on the left of a figure; half as many on its right


def stated_values(text: str) -> tuple[ValueChange, ...]:
    """The figures that a sentence about a change gives as new, with the old ones if it has them."""
    figures = find_figures(text)
    lower = text.lower()
    changes: list[ValueChange] = []
    used: set[int] = set()
    for first, second in pairwise(figures):
        if first.start not in used and (pair := _pair(lower, first, second)):
            changes.append(pair)
            used |= {first.start, second.start}
    for figure in figures:
        before = lower[max(figure.start - _LOOK_BACK, 0) : figure.start]
        if figure.unit and not changes and cue("new_figure").search(before):
            changes.append(ValueChange(None, figure.value, figure.unit))
    return tuple(dict.fromkeys(changes))


def _pair(text: str, first: Figure, second: Figure) -> ValueChange | None:
    if (first.unit and second.unit and first.unit != second.unit) or first.value == second.value:
        return None
    unit = first.unit or second.unit
    before = text[max(first.start - _LOOK_BACK, 0) : first.start]
    if _FROM_TO.fullmatch(text, first.end, second.start) and _FROM.search(before):
        # "expire from 12 to 180 months" is a range.
        is_change = cue("shift").search(before) and not cue("range").search(before)
        return ValueChange(first.value, second.value, unit) if is_change else None
    if unit and _TO_FROM.fullmatch(text, first.end, second.start):
        return ValueChange(second.value, first.value, unit)
    return None


def compared_values(current: Sequence[str], proposed: Sequence[str]) -> tuple[ValueChange, ...]:
    """The figures of the proposed passages that stand among the same words as others do today."""
    old = [pair for text in current for pair in _settings(text)]
    new = [pair for text in proposed for pair in _settings(text)] if old else []
    standing = {(figure.value, figure.unit) for figure, _ in old}
    ranked = sorted(
        (
            (-len(old_words & new_words), index, gone, came)
            for index, (came, new_words) in enumerate(new)
            for gone, old_words in old
            if gone.unit == came.unit and len(old_words & new_words) >= 2
            if (came.value, came.unit) not in standing
        ),
        key=lambda match: match[:2],
    )
    changes: list[tuple[int, ValueChange]] = []
    taken: set[tuple[str, str | None]] = set()
    for _, index, gone, came in ranked:
        pair = {(gone.value, gone.unit), (came.value, came.unit)}
        if not pair & taken:
            taken |= pair
            changes.append((index, ValueChange(gone.value, came.value, came.unit)))
    return tuple(change for _, change in sorted(changes, key=lambda pair: pair[0]))


def _settings(text: str) -> Iterator[tuple[Figure, frozenset[str]]]:
    """Each figure that has a unit, with the words round it. The two just before it count once more."""
    lower = text.lower()
    for figure in find_figures(text):
        if figure.unit:
            left = _WORD.findall(lower, max(figure.start - _NEIGHBOURHOOD, 0), figure.start)
            right = _WORD.findall(lower, figure.end, figure.end + _NEIGHBOURHOOD // 2)
            near = {word.removesuffix("s") for word in (*left, *right) if word not in _EMPTY}
            yield figure, frozenset({*near, " ".join(left[-2:])})


def merged_values(stated: Sequence[ValueChange], compared: Sequence[ValueChange]) -> tuple[ValueChange, ...]:
    """What the filer states comes first. A comparison only fills in what that leaves open."""
    old_of = {(c.new, c.unit): c.old for c in (*compared, *stated) if c.old is not None}
    filled = [c if c.old is not None else replace(c, old=old_of.get((c.new, c.unit))) for c in stated]
    known = {(value, c.unit) for c in filled for value in (c.old, c.new)}
    rest = [c for c in compared if (c.new, c.unit) not in known and (c.old, c.unit) not in known]
    return tuple(dict.fromkeys([*filled, *rest]))
