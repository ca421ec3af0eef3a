"""The old and new figures of a change: stated in one sentence, or found by comparing two passages."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ruleline_core.amendment import ValueChange
from ruleline_core.figures import Figure, find_figures
from ruleline_extractor.narrative.lexicon import cue, words

_PER = r"\)?(?: (?:per|a|an|of|for) [^,;.$]{1,60}?| [a-z]+)?,?"  # per contract side
_HEDGE = r"(?:(?:the|an?|its|current|existing|proposed|new|at least|rate|fee|rebate|credit|of) ){0,5}\(?"
_FROM = re.compile(rf"\bfrom {_HEDGE}$")
_FROM_TO = re.compile(rf"{_PER} (?:to|until|through) {_HEDGE}")  # from $1 to $2
_TO_FROM = re.compile(  # to $2 from $1; $2 instead of $1; $2 (currently $1)
    rf"{_PER} \(?(?:(?:up |down )?from|instead of|rather than|as opposed to|in place of|currently) {_HEDGE}"
)
_WORD = re.compile(r"[a-z]{3,}")
_LOOK_BACK = 400
_SHARED = 2  # words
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


def compared_values(current: str, proposed: str) -> list[ValueChange]:
    """The figures of a proposed passage that take the place of others in a current one."""
    old, new = list(_settings(current)), list(_settings(proposed))
    standing = {(figure.value, figure.unit) for figure, _ in old}
    announced = {(change.new, change.unit) for change in stated_values(proposed) if change.old is None}
    if not announced and cue("novel").search(proposed[:_LOOK_BACK].lower()):
        return []  # a new tier does not replace the one beside it
    matches = []
    for came, new_words in new:
        rivals = [(gone, len(old_words & new_words)) for gone, old_words in old if gone.unit == came.unit]
        # "raise the fee to $2" needs no words in common, if only one fee was told of.
        is_plain = (came.value, came.unit) in announced and len({gone.value for gone, _ in rivals}) == 1
        if (came.value, came.unit) not in standing:
            matches += [(shared, gone, came) for gone, shared in rivals if shared >= _SHARED or is_plain]
    changes: dict[int, ValueChange] = {}
    taken: set[tuple[str, str | None]] = set()
    for _, gone, came in sorted(matches, key=lambda match: -match[0]):
        pair = {(gone.value, gone.unit), (came.value, came.unit)}
        if not pair & taken:
            taken |= pair
            changes[came.start] = ValueChange(gone.value, came.value, came.unit)
    return [changes[start] for start in sorted(changes)]


def _settings(text: str) -> Iterator[tuple[Figure, frozenset[str]]]:
    """Each figure that has a unit, with the words round it. The two just before it count once more."""
    lower = text.lower()
    for figure in find_figures(text):
        if figure.unit:
            left = _WORD.findall(lower, max(figure.start - _NEIGHBOURHOOD, 0), figure.start)
            right = _WORD.findall(lower, figure.end, figure.end + _NEIGHBOURHOOD // 2)
            near = {
                word.removesuffix("s") for word in (*left, *right) if word not in words().lists["colourless"]
            }
            yield figure, frozenset({*near, " ".join(left[-2:])})


def merged_values(stated: Sequence[ValueChange], compared: Sequence[ValueChange]) -> tuple[ValueChange, ...]:
    """What the filer states comes first. A comparison only fills in what that leaves open."""
    old_of = {(c.new, c.unit): c.old for c in (*compared, *stated) if c.old is not None}
    filled = [c if c.old is not None else replace(c, old=old_of.get((c.new, c.unit))) for c in stated]
    known = {(value, c.unit) for c in filled for value in (c.old, c.new)}
    for change in compared:
        if known.isdisjoint({(change.old, change.unit), (change.new, change.unit)}):
            filled.append(change)
            known.add((change.new, change.unit))
    return tuple(dict.fromkeys(filled))
