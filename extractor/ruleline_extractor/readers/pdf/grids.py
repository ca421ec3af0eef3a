"""Ruled tables, from the lines that meet on a page."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ruleline_extractor.readers.pdf.lines import fragments, rows_of, whole_lines
from ruleline_extractor.readers.pdf.shapes import Box, Line, Piece, Rule, Table

_TOUCH = 2.0  # points within which two lines meet
_FLUSH = 0.7
_COINCIDENT = 0.2
_NARROWEST = 4.5  # points: lines closer than this are one double border
_CROSSINGS = 1_000_000  # more lines than this are a chart or a shading, and slow to compare
_LEADER = re.compile(r"\.{3}$")

Cells = list[list[Line]]


@dataclass(slots=True)
class Grid:
    horizontals: list[Rule]
    verticals: list[Rule]
    xs: list[float]
    ys: list[float]

    def holds(self, piece: Piece) -> bool:
        x, y = _middle(piece)
        return self.xs[0] < x < self.xs[-1] and self.ys[0] < y < self.ys[-1]

    def hides(self, stroke: Rule) -> bool:
        """Whether a stroke lies on a border and is no part of it, as an underline in a tight cell may."""
        ends = (stroke.start, stroke.end)
        if stroke.end - stroke.start < _NARROWEST or not self.xs[0] - _TOUCH < stroke.start < self.xs[-1]:
            return False
        if all(any(abs(end - x) <= _TOUCH for x in self.xs) for end in ends):
            return False
        index = bisect_left(self.horizontals, stroke.at - _COINCIDENT, key=lambda rule: rule.at)
        return any(rule.at <= stroke.at + _COINCIDENT for rule in self.horizontals[index : index + 1])

    def table(self, pieces: list[Piece], page: int, ocr: bool) -> Table:
        """Put each piece in its cell. A merged cell's text stands in its first row and column."""
        held: dict[tuple[int, int], list[Piece]] = {}
        homes: dict[tuple[int, int], tuple[int, int]] = {}
        for piece in pieces:
            x, y = _middle(piece)
            place = bisect_right(self.ys, y) - 1, bisect_right(self.xs, x) - 1
            if place not in homes:
                homes[place] = self._home(*place)
            held.setdefault(homes[place], []).append(piece)
        columns = sorted({column for _, column in held})
        bands = [
            [whole_lines(fragments(held.get((row, column), ()), page, ocr)) for column in columns]
            for row in sorted({row for row, _ in held})
        ]
        # The Register rules only a table's head and foot, and leaves its sides open.
        unruled = len(bands) == 2 and self.verticals[0].at > self.xs[0] + _NARROWEST
        rows: list[Cells] = []
        for index, band in enumerate(bands):
            led = any(_LEADER.search(line.text) for cell in band for line in cell)
            rows.extend(_unruled_rows(band) if led or (unruled and index) else [band])
        return Table(Box(self.xs[0], self.ys[0], self.xs[-1], self.ys[-1]), rows)

    def _home(self, row: int, column: int) -> tuple[int, int]:
        y = (self.ys[row] + self.ys[row + 1]) / 2
        while column and not _drawn(self.verticals, self.xs[column], y):
            column -= 1
        x = (self.xs[column] + self.xs[column + 1]) / 2
        while row and not _drawn(self.horizontals, self.ys[row], x):
            row -= 1
        return row, column


def find_grids(horizontals: list[Rule], verticals: list[Rule]) -> tuple[list[Grid], list[Rule]]:
    """Return the grids of two columns or more, and the horizontal lines that border nothing."""
    verticals = [rule for rule in verticals if rule.end - rule.start > _NARROWEST]
    if len(horizontals) * len(verticals) > _CROSSINGS:
        return [], horizontals
    places = [rule.at for rule in verticals]
    free = []
    groups: list[tuple[list[Rule], set[Rule]]] = []
    for rule in horizontals:
        reach = verticals[bisect_left(places, rule.start - _TOUCH) : bisect_right(places, rule.end + _TOUCH)]
        met = [wall for wall in reach if wall.start - _TOUCH <= rule.at <= wall.end + _TOUCH]
        if not _is_border(rule, met):
            free.append(rule)
            continue
        borders, walls = [rule], set(met)
        for group in [group for group in groups if not group[1].isdisjoint(met)]:
            groups.remove(group)
            borders += group[0]
            walls |= group[1]
        groups.append((borders, walls))
    grids = [_grid(borders, walls) for borders, walls in groups]
    return [grid for grid in grids if len(grid.xs) > 2 and len(grid.ys) > 1], free


def _is_border(rule: Rule, met: list[Rule]) -> bool:
    """A border crosses a wall or runs from one to another. An underline stays inside its cell."""
    if met and met[0].at < rule.start + _NARROWEST < rule.end - _NARROWEST < met[-1].at:
        return True
    # The underline of the text above a wall passes close over its end, and must not count.
    crossed = (wall for wall in met if rule.start + _NARROWEST < wall.at < rule.end - _NARROWEST)
    return any(wall.start - _FLUSH <= rule.at <= wall.end + _TOUCH for wall in crossed)


def _grid(borders: list[Rule], walls: set[Rule]) -> Grid:
    left, right = min(rule.start for rule in borders), max(rule.end for rule in borders)
    top, bottom = min(rule.start for rule in walls), max(rule.end for rule in walls)
    return Grid(
        sorted(borders, key=lambda rule: rule.at),
        sorted(walls, key=lambda rule: rule.at),
        _distinct([left, right, *(rule.at for rule in walls)]),
        _distinct([top, bottom, *(rule.at for rule in borders)]),
    )


def _distinct(places: Iterable[float]) -> list[float]:
    kept: list[float] = []
    for place in sorted(places):
        if not kept or place - kept[-1] > _NARROWEST:
            kept.append(place)
    return kept


def _drawn(rules: list[Rule], at: float, along: float) -> bool:
    low = bisect_left(rules, at - _NARROWEST, key=lambda rule: rule.at)
    high = bisect_right(rules, at + _NARROWEST, low, key=lambda rule: rule.at)
    return any(rule.start <= along <= rule.end for rule in rules[low:high])


def _middle(piece: Piece) -> tuple[float, float]:
    return (piece.x0 + piece.x1) / 2, piece.y - 0.3 * piece.size


def _unruled_rows(band: Cells) -> Iterator[Cells]:
    """Part rows that have no line between them. A first cell that wraps hangs, and ends with its leader."""
    column_of = {line: index for index, cell in enumerate(band) for line in cell}
    row: Cells = [[] for _ in band]
    for level in rows_of(column_of):
        stub, first = row[0], level[0]
        if stub and column_of[first] == 0:
            hangs = first.x0 > stub[0].x0 + 0.3 * first.size or first.text[0].islower()
            if not hangs or stub[-1].text.endswith((".", ":")):
                yield row
                row = [[] for _ in band]
        for line in level:
            row[column_of[line]].append(line)
    yield row
