"""Legends, known by their parts: what changes, and the mark that shows it."""

import re
from dataclasses import dataclass

from ruleline_core.body import Style
from ruleline_extractor.redline.conventions import LEGEND_PARTS, phrases

_PART = re.compile(
    "|".join(rf"(?P<{name}>\b(?:{'|'.join(words)})\b)" for name, words in LEGEND_PARTS.items()) + r"|\w+",
    re.IGNORECASE,
)
_ALL_NEW = phrases("all_new")
_OTHER_FILING = phrases("other_filing")
_CLAUSE_END = re.compile(r";|(?<!\bNo)\.\)? (?=[A-Z(\[])")
_ADDING = {
    "underline": Style.UNDERLINE,
    "italic": Style.ITALIC,
    "bold": Style.BOLD,
    "double_underline": Style.DOUBLE_UNDERLINE,
}
_DELETING = {"brackets", "double_brackets", "strike"}
_SECOND_LAYER = {"double_underline", "double_brackets"}
_LONGEST_ALL_NEW = 250
_LONGEST_ALONE = 400  # a longer paragraph says more than its legend


@dataclass(frozen=True, slots=True)
class Legend:
    """The marks that a legend names. Tracked changes and strike-through count without one."""

    marks: frozenset[str] = frozenset()
    all_new: bool = False
    shows_other_filing: bool = False  # double marks are that filing's, and change nothing in this one

    def __or__(self, other: "Legend") -> "Legend":
        return Legend(self.marks | other.marks, self.all_new or other.all_new)

    @property
    def added(self) -> Style:
        return Style(sum(style for mark, style in _ADDING.items() if mark in self.marks))

    @property
    def names_deletions(self) -> bool:
        return bool(self.marks & _DELETING)

    @property
    def has_brackets(self) -> bool:
        return bool(self.marks & {"brackets", "double_brackets"})

    @property
    def has_second_layer(self) -> bool:
        return bool(self.marks & _SECOND_LAYER)

    @property
    def first_layer(self) -> frozenset[str]:
        return self.marks - _SECOND_LAYER

    @property
    def is_second_layer_alone(self) -> bool:
        return self.has_second_layer and not self.marks & {"underline", "italic", "brackets"}


CUSTOMARY = Legend(frozenset({"underline", "brackets"}))  # as the instructions to Form 19b-4 have it


def gives_double_marks_away(words: str) -> bool:
    """Whether they say that double underlines or brackets show the changes of another filing."""
    return any(
        _OTHER_FILING.search(clause) and _SECOND_LAYER & {part.lastgroup for part in _PART.finditer(clause)}
        for clause in _CLAUSE_END.split(words)
    )


def read_legend(paragraph: str) -> Legend | None:
    """The legend in a paragraph, if it has one."""
    parts = [found.lastgroup for found in _PART.finditer(paragraph)]
    runs: list[list[str]] = [[]]
    for part in parts:
        if part:
            runs[-1].append(part)
        elif runs[-1]:
            runs.append([])
    marks: set[str] = set()
    stated = False
    for run in runs:
        tied = set(run) & _ADDING.keys() if "additions" in run else set()
        tied |= set(run) & _DELETING if "deletions" in run else set()
        marks |= tied
        # "The new italic heading" ties a change to a mark, but is neither a statement nor a whole line.
        stated |= bool(tied) and ("verbs" in run or 2 * len(run) > len(parts))
    if len(paragraph) < _LONGEST_ALL_NEW and _ALL_NEW.search(paragraph) and not marks & _DELETING:
        return Legend(all_new=True)
    if stated and len(paragraph) < _LONGEST_ALONE:
        # One half is plain, so the mark that the other half names can only be for the other kind of change.
        for kind in (set(_ADDING), _DELETING):
            marks |= set() if marks & kind else kind.intersection(parts)
    if stated or (marks & _DELETING and marks & _ADDING.keys()):
        return Legend(frozenset(marks))
    return None
