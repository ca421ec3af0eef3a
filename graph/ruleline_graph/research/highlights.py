"""The changes that a reader must not miss: figures, and words on which a rule's force turns."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ruleline_core.amendment import ValueChange
from ruleline_core.figures import changed_values
from ruleline_core.provision import Mark
from ruleline_graph.research.words import Piece, without

FIGURE = "figure"
NEGATION = "negation"

# In a longer rewrite, two such words are seldom about the same thing.
_LONGEST_EDIT = {"obligation": 80, "bound": 40, "logic": 8}
_REACH = 30  # characters: more than the longest phrase
_LONGEST_STRETCH = 2_000  # characters given to `changed_values` at once, which is quadratic


@dataclass(frozen=True, slots=True)
class Highlight:
    kind: str  # "figure", "obligation", "bound", "logic" or "negation"
    old: str | None
    new: str | None
    unit: str | None = None


def of_values(values: Sequence[ValueChange]) -> tuple[Highlight, ...]:
    return tuple(Highlight(FIGURE, value.old, value.new, value.unit) for value in values)


def highlights(pieces: Sequence[Piece]) -> tuple[Highlight, ...]:
    """Figures first."""
    figures = [
        value
        for line in _lines(pieces)
        if len(line) > 1
        for value in changed_values(without(Mark.ADDED, line), without(Mark.DELETED, line))
    ]
    return tuple(dict.fromkeys((*of_values(figures), *_of_force(pieces))))


def _lines(pieces: Sequence[Piece]) -> Iterator[list[Piece]]:
    """The pieces, cut at kept line breaks, and at kept sentence ends once a line is long."""
    line: list[Piece] = []
    length = 0
    for piece in pieces:
        length += len(piece.text)
        cut = "\n" if "\n" in piece.text or length < _LONGEST_STRETCH else ". "
        if piece.mark is Mark.KEPT and cut in piece.text:
            yield [*line, Piece(Mark.KEPT, piece.text.partition(cut)[0])]
            line = [Piece(Mark.KEPT, piece.text.rpartition(cut)[2])]
            length = len(line[0].text)
        else:
            line.append(piece)
    yield line


def _of_force(pieces: Sequence[Piece]) -> Iterator[Highlight]:
    old, new = without(Mark.ADDED, pieces), without(Mark.DELETED, pieces)
    for gone, came in _edits(pieces):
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
        slack = 0 if edit else 2  # "may" becomes "may not" by an edit that is empty on one side
        if found.start() - slack < edit.stop and edit.start < found.end() + slack:
            yield found[0], *senses[found[0]]


@cache
def _vocabulary() -> tuple[re.Pattern[str], dict[str, tuple[str, str]]]:
    kinds = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    senses = {
        phrase: (kind, sense) for kind in kinds for sense, listed in kinds[kind].items() for phrase in listed
    }
    return re.compile(rf"\b(?:{'|'.join(sorted(senses, key=len, reverse=True))})\b"), senses
