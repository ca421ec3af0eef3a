"""Footnotes, taken from the foot of each column and joined where they run on."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ruleline_extractor.readers.pdf.shapes import Column, Line, item_lines, top_of
from ruleline_extractor.readers.pdf.wraps import ends_sentence

_LABEL = re.compile(r"\d{1,4}[a-z]?|[*†‡]{1,3}")
_LEVEL_LABEL = re.compile(r"(\d{1,4})(?:\.?(?: |$)|(?=[A-Z“\"]))")
_CONTINUED = re.compile(
    r"[(\[]?[. …]*(?:footnote )?cont(?:inued|['’]d)(?: (?:on|from) \w+ page)?[. …]*[)\]]?", re.I
)
_SMALLER = 0.93


@dataclass(slots=True)
class Note:
    number: str | None  # None is the end of a note whose start is not in the file
    lines: list[Line]


def take_footnotes(columns: Sequence[Column]) -> dict[Column, list[Note]]:
    """Remove the footnotes from the columns, and return them by the column in which they start."""
    sizes: Counter[float] = Counter()
    marks: dict[int, set[str]] = {}
    for column in columns:
        for item in column.items:
            for line in item_lines(item):
                raised = (piece.text for piece in line.pieces[1:] if piece.rise)
                marks.setdefault(line.page, set()).update(*map(_LABEL.findall, raised))
        sizes.update(round(line.size, 1) for line in column.lines[:8])
    usual = max(sizes, key=sizes.__getitem__, default=0.0)
    lowest = {(column.sheet.number, column.left): column for column in columns}
    notes: dict[Column, list[Note]] = {}
    last: Note | None = None
    for column in columns:
        page = column.sheet.number
        if lowest[page, column.left] is not column:
            continue
        if last and last.lines and page - last.lines[-1].page > 1:
            last = None
        reader = _Foot(column, marks.get(page, set()), usual, last)
        notes[column] = reader.take()
        last = reader.last
    return notes


@dataclass(slots=True)
class _Foot:
    column: Column
    marks: set[str]  # the superscripts on its page
    usual_size: float
    last: Note | None  # the note that may run on into it

    def take(self) -> list[Note]:
        items = self.column.items
        start = self._below_rule()
        if start is None:
            start = self._unruled()
        notes = []
        for line in items[start:]:
            if not isinstance(line, Line) or _CONTINUED.fullmatch(line.text):
                continue
            if number := self._number(line):
                self.last = Note(number, _after_label(line, number))
                notes.append(self.last)
            elif self.last:
                self.last.lines.append(line)
            else:
                self.last = Note(None, [line])
                notes.append(self.last)
        items[start:] = [item for item in items[start:] if not isinstance(item, Line)]
        return notes

    def _below_rule(self) -> int | None:
        """The index of the first item under the footnote rule."""
        column = self.column
        lines = column.lines
        for rule in reversed(column.sheet.rules):
            below = [line for line in lines if line.y > rule.at]
            if not below or rule.end - rule.start < 20 or below[0].y - rule.at > 3.5 * below[0].size:
                continue
            if not column.left - 20 < rule.start < min(line.x0 for line in below) + 4:
                continue
            start = sum(top_of(item) < rule.at for item in column.items)
            if not column.alone and rule.end > column.right + 20:
                continue
            short = rule.end - rule.start < 0.5 * (column.right - column.left)
            # OCR seldom makes out a note's number, so on a scan the rule alone has to do.
            scanned = (
                below[0].ocr and short and rule.at > 0.6 * column.sheet.height and len(below[0].text) > 12
            )
            if scanned or self._number(below[0]) or self._runs_on(below, short):
                return start
        return None

    def _runs_on(self, below: list[Line], short_rule: bool) -> bool:
        """Tell the rest of an earlier footnote from text under any other line."""
        small = sum(line.size < _SMALLER * self.usual_size for line in below) > 0.8 * len(below)
        numbers = [number for line in below if (number := self._number(line))]
        if not (self.last and self.last.lines):
            return small and short_rule and (bool(numbers) or not self.column.alone)
        previous = self.last.lines[-1]
        if abs(below[0].size - previous.size) > 0.6:
            return False
        if small or (numbers and numbers[0] == self._next_number()):
            return True
        at_foot = below[-1].y > 0.8 * self.column.sheet.height
        return at_foot and (not ends_sentence(previous) or abs(below[0].x0 - previous.x0) < 1 < self._hang())

    def _hang(self) -> float:
        return self.last.lines[-1].x0 - self.column.left if self.last else 0.0

    def _unruled(self) -> int:
        """With no rule, notes are small type at the column's foot that opens with a mark of this page."""
        items = self.column.items
        start = len(items)
        if self._fills_column():
            return 0
        for index in range(len(items) - 1, 0, -1):
            line = items[index]
            if not isinstance(line, Line) or line.size >= _SMALLER * self.usual_size:
                break
            if self._number(line) in self.marks:
                start = index
        return start

    def _fills_column(self) -> bool:
        """Under a table the Register lets a note flow into the next column, with no rule above it."""
        if self.column.alone or not (self.last and self.last.lines):
            return False
        previous = self.last.lines[-1]
        return previous.size < _SMALLER * self.usual_size and all(
            isinstance(line, Line) and line.page == previous.page and abs(line.size - previous.size) < 0.3
            for line in self.column.items
        )

    def _next_number(self) -> str | None:
        number = self.last.number if self.last else None
        return str(int(number) + 1) if number and number.isdecimal() else None

    def _number(self, line: Line) -> str | None:
        first = line.pieces[0]
        if first.rise or (len(line.pieces) == 1 and first.size < 0.75 * self.usual_size):
            label = _LABEL.fullmatch(first.text.replace(" ", ""))
            if label or first.rise:
                return label[0] if label else None
        # A number level with its text could as well open a wrapped line: "15 U.S.C. 78s".
        level = _LEVEL_LABEL.match(line.text)
        if not level or not (level[1] in self.marks or line.ocr):
            return None
        expected = self._next_number()
        return level[1] if level[1] == expected or expected is None or level[1] == "1" else None


def _after_label(line: Line, number: str) -> list[Line]:
    first, *rest = line.pieces
    text = "" if first.rise else first.text[len(number) :].lstrip(". ")
    pieces = [replace(first, text=text), *rest] if text else rest
    return [replace(line, pieces=pieces)] if pieces else []
