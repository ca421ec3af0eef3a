"""The old and new figures of a change: stated in one sentence, or found by comparing two passages."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from ruleline_core.amendment import ValueChange
from ruleline_core.dates import find_dates
from ruleline_core.figures import Figure, find_figures
from ruleline_extractor.narrative.lexicon import cue, words

_PER = r"\)?(?: (?:per|a|an|of|for) [^,;.$]{1,60}?| [a-z]+)?,?"  # per contract side
_FILLER = "the|an?|its|current|existing|proposed|new|at least|rate|fee|rebate|credit|of|close|business|on"
_HEDGE = rf"(?:(?:{_FILLER}) ){{0,6}}[(“\"]?"
_FROM = re.compile(rf"\bfrom {_HEDGE}$")
_FROM_TO = re.compile(rf"{_PER} (?:to|until|through) {_HEDGE}")  # from $1 to $2
_TO_FROM = re.compile(  # to $2 from $1; $2 instead of $1; $2 (currently $1)
    rf"{_PER} \(?(?:(?:up |down )?from|instead of|rather than|as opposed to|in place of|currently) {_HEDGE}"
)
_REPLACE = re.compile(r"\breplac\w+ [^.;$]{0,60}$")  # replace "$1" with "$2"
_WITH = re.compile(r"[,.]?[”\"]? with (?:[a-z]+ ){0,3}[“\"]?")
_TO_NOTHING = re.compile(rf"{_PER} to [“\"]?(?:free|no charge|zero)\b")
_NEXT_CHANGE = re.compile(r"[,;:\n]|\b(?:and|or|while)\b")
_AND = re.compile(r",? and |, ")
# The cheap sign of a figure. A rule's number alone is none, and most sentences have no other.
_AMOUNT = re.compile(
    r"[$%]|, \d{4}|\d\)?[ -][a-z]{4}"
    r"| (?:(?:from|to|than) \d|second|minute|hour|day|week|month|year|cent|percent)"
)
_WORD = re.compile(r"[a-z]{3,}")
_LOOK_BACK = 400
_STEM = 5  # letters, so that "assess" meets "assesses"
_SHARED = 2  # words
_NEIGHBOURHOOD = 48  # characters on the left of a figure; half as many on its right


def stated_values(text: str) -> tuple[ValueChange, ...]:
    """The figures that a sentence about a change gives as new, with the old ones if it has them."""
    figures = _figures(text)
    lower = text.replace("İ", "I").lower()
    changes: list[ValueChange] = []
    runs = _runs(lower, figures)
    index = settled = 0
    while index < len(runs):
        first = runs[index]
        # A second "from ... to" in the same clause is a band to which the change applies.
        is_band = settled and not _NEXT_CHANGE.search(lower, settled, first[0].start)
        if not is_band and index + 1 < len(runs) and (paired := _paired(lower, first, runs[index + 1])):
            changes += paired
            index += 1
            settled = runs[index][-1].end
        elif (
            first[0].unit == "dollar" and _is_old(lower, first[0]) and _TO_NOTHING.match(lower, first[0].end)
        ):
            changes.append(ValueChange(first[0].value, "0", "dollar"))
        index += 1
    if changes:
        return tuple(dict.fromkeys(changes))
    new = (
        f
        for f in figures
        if f.unit and cue("new_figure").search(lower, max(f.start - _LOOK_BACK, 0), f.start)
    )
    return tuple(dict.fromkeys(ValueChange(None, figure.value, figure.unit) for figure in new))


def _is_old(text: str, figure: Figure) -> bool:
    return _FROM.search(text, max(figure.start - _NEIGHBOURHOOD, 0), figure.start) is not None


def expiries(text: str) -> list[str]:
    """The days on which the text says that something is now due to end."""
    lower = text.replace("İ", "I").lower()
    days = find_dates(text) if "expire" in lower or " end" in lower else ()
    return [str(day) for day, at, _ in days if cue("expiry").search(lower, max(at - 80, 0), at)]


def _runs(text: str, figures: Sequence[Figure]) -> list[list[Figure]]:
    """The figures, with those of one list together where the sentence says "respectively"."""
    runs: list[list[Figure]] = []
    has_lists = "respectively" in text
    for figure in figures:
        if has_lists and runs and _AND.fullmatch(text, runs[-1][-1].end, figure.start):
            runs[-1].append(figure)
        else:
            runs.append([figure])
    return runs


def _paired(text: str, first: Sequence[Figure], second: Sequence[Figure]) -> list[ValueChange]:
    before = text[max(first[0].start - _LOOK_BACK, 0) : first[0].start]
    if _FROM_TO.fullmatch(text, first[-1].end, second[0].start) and _FROM.search(before):
        # "expire from 12 to 180 months" is a range.
        if not cue("shift").search(before) or cue("range").search(before):
            return []
    elif first[0].unit and _TO_FROM.fullmatch(text, first[-1].end, second[0].start):
        first, second = second, first
    elif not (_WITH.fullmatch(text, first[-1].end, second[0].start) and _REPLACE.search(before)):
        return []
    return [
        ValueChange(old.value, new.value, old.unit or new.unit)
        for old, new in zip(first, second if len(first) == len(second) else (), strict=False)
        if old.value != new.value and (old.unit == new.unit or not (old.unit and new.unit))
    ]


def compared_values(current: str, proposed: str) -> list[ValueChange]:
    """The figures of a proposed passage that take the place of others in a current one."""
    if not (new := _settings(proposed)) or not (old := _settings(current)):
        return []
    standing = {(figure.value, figure.unit) for figure, _ in old}
    lower = proposed.replace("İ", "I").lower()
    announced = {(change.new, change.unit) for change in stated_values(proposed) if change.old is None}
    if not announced and cue("novel").search(lower, 0, _LOOK_BACK):
        return []  # a new tier does not replace the one beside it
    matches = []
    for came, new_words in new:
        rivals = [(gone, len(old_words & new_words)) for gone, old_words in old if gone.unit == came.unit]
        # "raise the fee to $2" needs no words in common, if only one fee was told of.
        is_plain = (came.value, came.unit) in announced and len({gone.value for gone, _ in rivals}) == 1
        if (came.value, came.unit) not in standing and not _is_old(lower, came):
            matches += [(shared, gone, came) for gone, shared in rivals if shared >= _SHARED or is_plain]
    changes: dict[int, ValueChange] = {}
    taken: set[tuple[str, str | None]] = set()
    for _, gone, came in sorted(matches, key=lambda match: -match[0]):
        pair = {(gone.value, gone.unit), (came.value, came.unit)}
        if not pair & taken:
            taken |= pair
            changes[came.start] = ValueChange(gone.value, came.value, came.unit)
    return [changes[start] for start in sorted(changes)]


@lru_cache(maxsize=256)  # a passage is set against several others
def _settings(text: str) -> tuple[tuple[Figure, frozenset[str]], ...]:
    """Each figure that has a unit, with the words round it. The two just before it count once more."""
    lower, colourless = text.lower(), words().lists["colourless"]
    found = []
    for figure in _figures(text):
        if figure.unit:
            left = _WORD.findall(lower, max(figure.start - _NEIGHBOURHOOD, 0), figure.start)
            right = _WORD.findall(lower, figure.end, figure.end + _NEIGHBOURHOOD // 2)
            near = {word.removesuffix("s")[:_STEM] for word in (*left, *right) if word not in colourless}
            found.append((figure, frozenset({*near, " ".join(left[-2:])})))
    return tuple(found)


@lru_cache(maxsize=256)  # a sentence is read as a statement, and again as a passage
def _figures(text: str) -> tuple[Figure, ...]:
    return tuple(find_figures(text)) if _AMOUNT.search(text) else ()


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
