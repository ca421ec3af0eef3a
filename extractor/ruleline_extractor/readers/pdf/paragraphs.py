"""Where paragraphs end.

A PDF records only lines. Breaks that plainly fall inside a sentence show the line spacing and the right
margin in force at that place; every other break is judged against the nearest of those.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ruleline_core.body import Style
from ruleline_extractor.readers.pdf.lines import first_word_width
from ruleline_extractor.readers.pdf.shapes import GAP, Column, Line
from ruleline_extractor.readers.pdf.wraps import (
    could_end_paragraph,
    ends_sentence,
    is_asterisks,
    is_title,
    lists_inline,
    opens_section,
    opens_with_marker,
)

_ALIGNED = 0.4  # ems within which two lines start at one place
_PARTED = 0.28  # ems of extra spacing that part paragraphs
_NEAR = 3  # lines
_SEARCH = 40  # wraps, in each direction, among which to look for one in the same size of type


@dataclass(slots=True)
class SetLine:
    """A line in its column."""

    line: Line
    column: Column
    indent: float
    marker: bool
    finished: bool
    drop: float | None = None  # from the line before, if that is in the same column
    wrapped: bool = False  # it plainly carries on the line before
    parted: bool = False  # there is more than line spacing above it

    @property
    def end(self) -> float:
        return self.line.x1 - self.column.left


def paragraphs_of(lines: Sequence[tuple[Line, Column]]) -> Iterator[list[SetLine]]:
    """Group lines, given in reading order with no table between them."""
    flow = _Flow(lines)
    start = 0
    for index in range(1, len(lines)):
        if flow.breaks_before(index, start):
            yield flow.lines[start:index]
            start = index
    if lines:
        yield flow.lines[start:]


def wholly(line: Line, style: Style) -> bool:
    return all(style in piece.style or piece.rise or len(piece.text) < 2 for piece in line.pieces) and any(
        style in piece.style for piece in line.pieces
    )


class _Flow:
    def __init__(self, lines: Sequence[tuple[Line, Column]]) -> None:
        self.lines = [
            SetLine(line, column, line.x0 - column.left, opens_with_marker(line), could_end_paragraph(line))
            for line, column in lines
        ]
        for above, below in pairwise(self.lines):
            if above.column is below.column:
                below.drop = below.line.y - above.line.y
            below.wrapped = _plainly_wraps(above, below)
        self._wraps = [index for index, own in enumerate(self.lines) if own.wrapped and own.drop]
        self._wrapping = {self.lines[index].column for index in self._wraps}

    def breaks_before(self, index: int, start: int) -> bool:
        """Tell whether a line opens a paragraph, given the one that opened the last."""
        above, below = self.lines[index - 1], self.lines[index]
        if below.wrapped and index - start > 1 and abs((below.drop or 0) - (above.drop or 0)) < 1:
            return False
        below.parted = self._is_parted(index, start)
        if below.parted or is_asterisks(above.line) or is_asterisks(below.line):
            return True
        if below.wrapped:
            return False
        if _starts_afresh(above, below) or _changes_type(above, below):
            return True
        # The ems that would have been left, had the next word been set on the line above.
        spare = (self._margin(index) - above.end - first_word_width(below.line)) / above.line.size - 0.3
        if index - start == 1:
            spare += _room_at_left(above, below)
        if above.finished:
            return self._breaks_after_stop(index, start, spare)
        if below.marker and (spare > 1 or _tabbed(below.line) or self._shifts(index, start)):
            return True
        if below.line.text[0].islower():
            return spare > 0.4 * (above.column.right - above.column.left) / above.line.size
        as_first = abs(below.indent - self.lines[start].indent) < _ALIGNED * below.line.size
        return spare > 3 or self._falls_short(index) or (as_first and self._shifts(index, start))

    def _breaks_after_stop(self, index: int, start: int, spare: float) -> bool:
        first, above, below = self.lines[start], self.lines[index - 1], self.lines[index]
        aligned = _ALIGNED * below.line.size
        if self._shifts(index, start) or (below.marker and _tabbed(below.line)):
            return True
        # Under an indented or a hanging first line, the place of the later lines is kept for them.
        in_step = abs(below.indent - first.indent) > aligned and (above is not first or self._runs_to(index))
        if spare > (2.5 if in_step else 0.5) or self._falls_short(index):
            return True
        if self._lacks_space(index):
            return True
        if in_step or (below.marker and self._is_in_sentence(index, start)):
            return False
        following = self.lines[index + 1] if index + 1 < len(self.lines) else None
        if following and following.wrapped and abs(following.indent - below.indent) > aligned:
            return True
        if not below.marker:
            return above is first and below.indent > first.indent + aligned and not first.marker
        # Where paragraphs are spaced, a label with no space above it belongs to a list inside a sentence.
        return not (first.parted and below.drop and not ends_sentence(above.line))

    def _lacks_space(self, index: int) -> bool:
        """Some producers write out the space at which they wrap a line, and none at a paragraph's end."""
        above, below = self.lines[index - 1], self.lines[index]
        if above.line.pieces[-1].trailed or not ends_sentence(above.line):
            return False
        if below.drop and any(own.parted for own in self.lines[max(index - _SEARCH, 0) : index]):
            return False  # spacing would have shown a break
        wrapped = [self.lines[wrap - 1] for wrap in self._wraps_around(index, _SEARCH)]
        ends = [own.end for own in wrapped if own.line.pieces[-1].trailed]
        return len(ends) > max(0.8 * len(wrapped), 3) and above.end < max(ends) - above.line.size / 2

    def _is_in_sentence(self, index: int, start: int) -> bool:
        """The label that opens a line belongs to a list inside the sentence that the line carries on."""
        before = " ".join(own.line.text for own in self.lines[max(start, index - _SEARCH) : index])
        return not ends_sentence(self.lines[index - 1].line) and lists_inline(
            before, self.lines[index].line.text
        )

    def _shifts(self, index: int, start: int) -> bool:
        """The line starts elsewhere than the paragraph's later lines do."""
        above, below = self.lines[index - 1], self.lines[index]
        return index - start > 1 and abs(below.indent - above.indent) > _ALIGNED * below.line.size

    def _runs_to(self, index: int) -> bool:
        """A second line starts where second lines do: at the hang, or out at the margin."""
        first, below = self.lines[index - 1], self.lines[index]
        aligned = _ALIGNED * below.line.size
        if not below.marker:
            return below.indent < first.indent or first.marker
        return any(
            abs(self.lines[wrap].indent - below.indent) < aligned
            and abs(self.lines[wrap - 1].indent - first.indent) < aligned
            for wrap in self._wraps_around(index, _SEARCH)
        )

    def _wraps_around(self, index: int, count: int) -> list[int]:
        position = bisect_left(self._wraps, index)
        return self._wraps[max(position - count, 0) : position + count]

    def _is_parted(self, index: int, start: int) -> bool:
        above, below = self.lines[index - 1], self.lines[index]
        if below.drop is None:
            return False
        size = max(piece.size for own in (above, below) for piece in own.line.pieces)
        if index - start > 1 and above.drop:
            spacings = [above.drop]
        else:
            spacings = self._spacings(index) or [(1.25 if above.finished else 2.4) * size]
        if below.wrapped:
            return below.drop > max(2.5 * size, max(spacings) + size)
        # A superscript may push its line down.
        allowance = (_PARTED + 0.15 * any(piece.rise for piece in below.line.pieces)) * size
        return below.drop > (min(spacings) if above.finished else max(spacings)) + allowance

    def _spacings(self, index: int) -> list[float]:
        """The line spacing at the nearest wrap before and after, in type of about this size."""
        size, position = self.lines[index].line.size, bisect_left(self._wraps, index)
        sides = (
            self._wraps[max(position - _SEARCH, 0) : position][::-1],
            self._wraps[position : position + _SEARCH],
        )
        spacings = []
        for side in sides:
            alike = (
                self.lines[wrap] for wrap in side if abs(self.lines[wrap].line.size - size) < 0.15 * size
            )
            if wrap := next(alike, None):
                spacings.append((wrap.drop or 0) * max(size / wrap.line.size, 1))
        return spacings

    def _margin(self, index: int) -> float:
        """How far the line above could have run."""
        above = self.lines[index - 1]
        column = above.column
        margin = column.right - column.left
        if column.alone and column not in self._wrapping:  # no line shows the margin: take it as the left one
            return max(margin, column.sheet.width - 2 * max(column.left, 72))
        low, high = index - 1, index - 1
        while low > max(index - _NEAR, 0) and self.lines[low].drop and not self.lines[low].parted:
            low -= 1
        while high < min(index + _NEAR, len(self.lines) - 1) and (
            high < index or self.lines[high + 1].wrapped
        ):
            high += 1
        near = self.lines[low : high + 1]
        # A quotation may be set in from the right, which shows where a word wraps that had room.
        for before, after in pairwise(near):
            room = margin - before.end - first_word_width(after.line)
            if after.wrapped and room > after.line.size and before.indent > after.line.size:
                return max(own.end for own in near)
        return margin

    def _falls_short(self, index: int) -> bool:
        """In justified text only a paragraph's last line stops before the margin."""
        above = self.lines[index - 1]
        ends = [self.lines[wrap - 1].end for wrap in self._wraps_around(index, 3)]
        return len(ends) > 3 and max(ends) - min(ends) < 1 and above.end < min(ends) - above.line.size / 2


def _plainly_wraps(above: SetLine, below: SetLine) -> bool:
    if above.finished or below.marker or not below.line.text[0].islower():
        return False
    return above.end > 0.6 * (above.column.right - above.column.left) and len(above.line.text) > 15


def is_centred(own: SetLine) -> bool:
    column, line = own.column, own.line
    middle = column.sheet.width / 2 if column.alone else (column.left + column.right) / 2
    return own.indent > 2 * line.size and abs((line.x0 + line.x1) / 2 - middle) < 3


def _room_at_left(above: SetLine, below: SetLine) -> float:
    """The ems into which a line that is centred, or set to the right, could also have grown."""
    if abs(above.indent - below.indent) < _ALIGNED * above.line.size:
        return 0.0
    to_the_right = above.indent > 0.55 * (above.column.right - above.column.left)
    return (
        above.indent / above.line.size if to_the_right or (is_centred(above) and is_centred(below)) else 0.0
    )


def _tabbed(line: Line) -> bool:
    """A tab follows the line's first word, and is not one of the wide spaces of a justified line."""
    gaps = [(a, b) for a, b in pairwise(line.pieces) if b.x0 - a.x1 > GAP * line.size]
    return 0 < len(gaps) < 3 and gaps[0][0].x1 - line.x0 < first_word_width(line) + 3 * line.size


def _starts_afresh(above: SetLine, below: SetLine) -> bool:
    """At the head of a column no spacing shows, but the page before may have been left unfilled."""
    if below.drop is not None:
        return False
    if above.finished and (opens_section(below.line) or (is_title(below.line) and _is_short(below))):
        return True
    sheet = above.column.sheet
    if sheet is below.column.sheet:
        return False
    return sheet.width != below.column.sheet.width or max(line.y for line in sheet.lines) < 0.7 * sheet.height


def _is_short(own: SetLine) -> bool:
    return own.column.alone and own.line.x1 - own.line.x0 < 0.4 * own.column.sheet.width


def _changes_type(above: SetLine, below: SetLine) -> bool:
    """A heading gives way to text, or text to a heading or to small print."""
    upper, lower = above.line, below.line
    growth = abs(max(piece.size for piece in upper.pieces) - max(piece.size for piece in lower.pieces))
    if growth > (1.4 if above.finished else 0.3 * upper.size):
        return True
    if lower.text[0].islower() or upper.text.endswith(","):
        return False
    if not any(
        piece.style in (Style.BOLD, Style.BOLD | Style.ITALIC) for piece in lower.pieces
    ) and not wholly(lower, Style.BOLD):
        # Bold with a line through or under it may be a change that ends at the line's end.
        plain = any(piece.style is Style.BOLD for piece in upper.pieces)
        return plain and all(Style.BOLD in piece.style for piece in upper.pieces)
    return upper.text.endswith("]") and growth > 0.4 and wholly(lower, Style.BOLD)
