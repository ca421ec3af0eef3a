"""The old or the new text alone, as lines in which each character knows its place in the body."""

import re
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, starmap
from typing import Literal

from ruleline_core.body import Paragraph, Role
from ruleline_extractor.outline import LABEL, is_label
from ruleline_extractor.redline.conventions import phrases
from ruleline_extractor.redline.marks import ADDED, DELETED, KEPT, PARTING, SIGN, Marks

Side = Literal["old", "new"]

RELABELLED = phrases("relabelled")

_SHOWN = {"old": (KEPT, DELETED, PARTING), "new": (KEPT, ADDED)}
_RUNS = {side: re.compile(b"[%s]+" % bytes(codes)) for side, codes in _SHOWN.items()}
_ROW = re.compile(r"[^\n]+")
_SPACES = re.compile(r" (?: +|(?<![^\t(“] )|(?=[\t,;:.)”]|’(?!\w)|$))")
_CLOSING_MARK = re.compile(r"[,;:)”]|[.’](?!\w| \.)")
_OPENING_LABEL = re.compile(LABEL, re.VERBOSE)
_ENDS = tuple(".;:,")


@dataclass(frozen=True, slots=True)
class Strand:
    """Text, and the offset in the body of each of its characters."""

    text: str
    at: "array[int]"  # a tenth of the memory of a list

    @classmethod
    def of(cls, text: str, at: Iterable[int]) -> "Strand":
        return cls(text, array("i", at))

    def __getitem__(self, part: slice) -> "Strand":
        return Strand(self.text[part], self.at[part])

    def __add__(self, other: "Strand") -> "Strand":
        return Strand(self.text + other.text, self.at + other.at)

    def __bool__(self) -> bool:
        return bool(self.text)

    def stripped(self) -> "Strand":
        return self[len(self.text) - len(self.text.lstrip(" ")) : len(self.text.rstrip(" "))]


NOTHING = Strand.of("", [])


@dataclass(frozen=True, slots=True)
class Line:
    """A paragraph or a table's row, on one side."""

    words: Strand
    start: int  # of the line as printed, with its marks
    end: int
    paragraph: Paragraph

    @property
    def text(self) -> str:
        return self.words.text

    @property
    def is_row(self) -> bool:
        return self.paragraph.role is Role.TABLE


def read_side(marks: Marks, paragraphs: Iterable[Paragraph], side: Side) -> Iterator[Line]:
    last: Line | None = None
    for line in _printed_lines(marks, paragraphs, side):
        if last and (joined := _joined(marks, last, line, side)):
            last = joined
            continue
        if last and last.text.strip():
            yield Line(_tidy(marks, last.words), last.start, last.end, last.paragraph)
        last = line
    if last and last.text.strip():
        yield Line(_tidy(marks, last.words), last.start, last.end, last.paragraph)


def _printed_lines(marks: Marks, paragraphs: Iterable[Paragraph], side: Side) -> Iterator[Line]:
    for paragraph in paragraphs:
        for row in _ROW.finditer(marks.body.text, paragraph.start, paragraph.end):
            words = _shown(marks, *row.span(), side)
            if words.text.strip() or marks.is_tracked:
                yield Line(words, *row.span(), paragraph)


def _shown(marks: Marks, start: int, end: int, side: Side) -> Strand:
    text, codes = marks.body.text, marks.codes
    if codes.count(KEPT, start, end) == end - start:
        return Strand.of(text[start:end], range(start, end))
    runs = [run.span() for run in _RUNS[side].finditer(codes, start, end)]
    at = array("i", chain.from_iterable(starmap(range, runs)))
    if text.find("\t", start, end) >= 0:  # a row keeps its columns, whatever happens in them
        at = array("i", sorted({*at, *(offset for offset in range(start, end) if text[offset] == "\t")}))
    elif codes.find(PARTING, start, end) < 0:
        return Strand("".join(text[first:last] for first, last in runs), at)
    return Strand("".join(" " if codes[offset] == PARTING else text[offset] for offset in at), at)


def _joined(marks: Marks, last: Line, line: Line, side: Side) -> Line | None:
    """The two lines as one, if the break between them is only on the other side."""
    if last.is_row or line.is_row:
        return None
    shown = _SHOWN[side]
    if marks.is_tracked:
        if marks.codes[last.end] in shown:
            return None
        return replace(last if last.words else line, words=last.words + line.words, end=line.end)
    words, before = line.words.stripped(), last.text.rstrip()
    if (
        not any(char.isalnum() or char == "*" for char in words.text)
        and len(words.at) < line.end - line.start
    ):
        # The full stop of "[(c) Text]." ends the sentence before it, unless that has an end already.
        stop = NOTHING if before.endswith(_ENDS) or words.text not in _ENDS else words
        return replace(last, words=last.words.stripped() + stop, end=line.end)
    label = _OPENING_LABEL.match(words.text)
    if marks.codes[line.start] in shown or (label and is_label(label[0])) or RELABELLED.match(words.text):
        return None
    opening = marks.codes[line.start + (marks.codes[line.start] == SIGN)]
    is_cut_short = not (marks.codes[last.end - 1] in shown or opening in shown or before.endswith(_ENDS))
    if words.text[0].islower() or _CLOSING_MARK.match(words.text) or is_cut_short:
        return replace(last, words=last.words + Strand.of(" ", [line.start - 1]) + words, end=line.end)
    return None


def _tidy(marks: Marks, words: Strand) -> Strand:
    """Without the spaces that are left over where the other side's words were taken out."""
    text, at = words.text, words.at
    cuts = []
    for found in _SPACES.finditer(text):
        start, end = found.span()
        is_edge = start == 0 or end == len(text) or "\t" in (text[start - 1], text[end])
        is_loose = not (is_edge or marks.is_tracked) and (
            (text[start - 1] in "(“" or _CLOSING_MARK.match(text, end) is not None)
            and any(marks.codes[at[start - 1] + 1 : at[end] + 1])
        )
        cuts.append((start if is_edge or is_loose else start + 1, end))
    if not cuts:
        return words
    kept = list(zip([0, *(end for _, end in cuts)], [*(start for start, _ in cuts), len(text)], strict=True))
    return Strand.of("".join(text[a:b] for a, b in kept), chain.from_iterable(at[a:b] for a, b in kept))
