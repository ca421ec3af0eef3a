"""The changes that a reader must not miss: figures, and words on which a rule's force turns."""

import re
import tomllib
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ruleline_core.amendment import ValueChange
from ruleline_core.figures import Figure, find_figures
from ruleline_core.provision import Mark
from ruleline_graph.research.words import Piece, without

FIGURE = "figure"
UNIT = "unit"
NEGATION = "negation"

# In a longer rewrite, two such words are seldom about the same thing.
_LONGEST_EDIT = {"obligation": 80, "bound": 40, "logic": 8, UNIT: 24}
_REACH = 30  # characters: more than the longest phrase
_SLACK = 2  # "may" becomes "may not" by an edit that is empty on one side, and only next to the word


@dataclass(frozen=True, slots=True)
class Highlight:
    kind: str  # "figure", "unit", "obligation", "bound", "logic" or "negation"
    old: str | None
    new: str | None
    unit: str | None = None


def of_values(values: Sequence[ValueChange]) -> tuple[Highlight, ...]:
    return tuple(Highlight(FIGURE, value.old, value.new, value.unit) for value in values)


def highlights(pieces: Sequence[Piece]) -> tuple[Highlight, ...]:
    """Figures first."""
    old, new = without(Mark.ADDED, pieces), without(Mark.DELETED, pieces)
    edits = list(_edits(pieces))
    return tuple(dict.fromkeys((*_of_figures(old, new, edits), *_of_force(old, new, edits)))) if edits else ()


def _of_figures(old: str, new: str, edits: Sequence[tuple[range, range]]) -> Iterator[Highlight]:
    """Only those that one edit replaces, so that a highlight never contradicts the marks."""
    before, after = find_figures(old), find_figures(new)
    for gone, came in edits:
        left, arrived = _touched(before, gone), _touched(after, came)
        if len(left) == len(arrived) == 1 and left[0].unit != arrived[0].unit:
            if max(len(gone), len(came)) <= _LONGEST_EDIT[UNIT]:
                yield Highlight(
                    UNIT, old[left[0].start : left[0].end], new[arrived[0].start : arrived[0].end]
                )
            continue
        for unit in dict.fromkeys(figure.unit for figure in left):
            was, now = ([figure for figure in side if figure.unit == unit] for side in (left, arrived))
            for first, last in zip(was, now, strict=True) if len(was) == len(now) else ():
                if first.value != last.value and (unit == "date" or first.amount != last.amount):
                    yield Highlight(FIGURE, first.value, last.value, unit)


def _touched(figures: Sequence[Figure], edit: range) -> Sequence[Figure]:
    slack = 0 if edit else _SLACK
    first = bisect_right(figures, edit.start - slack, key=lambda figure: figure.end)
    return figures[first : bisect_left(figures, edit.stop + slack, key=lambda figure: figure.start)]


def _of_force(old: str, new: str, edits: Sequence[tuple[range, range]]) -> Iterator[Highlight]:
    for gone, came in edits:
        longest = max(len(gone), len(came))
        turned = [
            Highlight(kind, was, now)
            for was, kind, sense in _phrases(old, gone)
            for now, other_kind, other_sense in _phrases(new, came)
            if kind == other_kind and sense != other_sense and longest <= _LONGEST_EDIT[kind]
        ]
        sides = (old[gone.start : gone.stop].strip(), new[came.start : came.stop].strip())
        if turned:
            yield turned[0]
        elif sorted(sides) in (["", "not"], ["", "no"], ["", "never"]):
            yield Highlight(NEGATION, sides[0] or None, sides[1] or None)


def _edits(pieces: Sequence[Piece]) -> Iterator[tuple[range, range]]:
    """Each run of changed pieces, as its place in the old text and in the new."""
    start_old = start_new = at_old = at_new = 0
    for piece in (*pieces, Piece(Mark.KEPT, "")):
        if piece.mark is Mark.KEPT and (start_old, start_new) != (at_old, at_new):
            yield range(start_old, at_old), range(start_new, at_new)
        at_old += len(piece.text) * (piece.mark is not Mark.ADDED)
        at_new += len(piece.text) * (piece.mark is not Mark.DELETED)
        if piece.mark is Mark.KEPT:
            start_old, start_new = at_old, at_new


def _phrases(text: str, edit: range) -> Iterator[tuple[str, str, str]]:
    """The phrases that the edit touches, each with its kind and sense."""
    pattern, senses = _vocabulary()
    if len(edit) > max(_LONGEST_EDIT.values()):
        return
    for found in pattern.finditer(text, max(edit.start - _REACH, 0), edit.stop + _REACH):
        slack = 0 if edit else _SLACK
        if found.start() - slack < edit.stop and edit.start < found.end() + slack:
            yield found[0], *senses[found[0]]


@cache
def _vocabulary() -> tuple[re.Pattern[str], dict[str, tuple[str, str]]]:
    kinds = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    senses = {
        phrase: (kind, sense) for kind in kinds for sense, listed in kinds[kind].items() for phrase in listed
    }
    return re.compile(rf"\b(?:{'|'.join(sorted(senses, key=len, reverse=True))})\b"), senses
