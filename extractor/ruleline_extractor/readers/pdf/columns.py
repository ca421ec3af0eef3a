"""Reading order: a page's columns, in the bands between whatever spans them."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence

from ruleline_extractor.readers.pdf.lines import whole_lines
from ruleline_extractor.readers.pdf.shapes import Column, Line, Sheet, Table, top_of

_SLACK = 2.5  # points by which a line may stand outside its column
_GUTTER = 9.0  # points, as in the Register
_FULL_LINES = 4  # in each column, to show that it holds prose


def columns_of(sheets: Sequence[Sheet], register_pages: set[int]) -> list[Column]:
    """Every column of the file, in reading order."""
    found = [_column_starts(sheet.lines) for sheet in sheets]
    # A Register page with a table, or a document's last lines, has too little prose to show its columns.
    shown = Counter(
        starts
        for sheet, starts in zip(sheets, found, strict=True)
        if starts and sheet.number in register_pages
    )
    lefts: dict[int, float] = {}
    for sheet, starts in zip(sheets, found, strict=True):
        if sheet.lines and not starts:
            left = min(line.x0 for line in sheet.lines)
            lefts[round(sheet.width)] = min(left, lefts.get(round(sheet.width), left))
    columns: list[Column] = []
    for sheet, starts in zip(sheets, found, strict=True):
        if sheet.number in register_pages and shown and len(starts) < 3 and sheet.width < sheet.height:
            starts = max(shown, key=lambda common: (len(common), shown[common]))
        if starts:
            columns.extend(_banded(sheet, starts))
        else:
            right = max((line.x1 for line in sheet.lines), default=sheet.width)
            left = lefts.get(round(sheet.width), 0.0)
            columns.append(_column(sheet, left, right, [*sheet.lines, *sheet.tables], alone=True))
    return [column for column in columns if column.items]


def _column(sheet: Sheet, left: float, right: float, items: Sequence[Line | Table], alone: bool) -> Column:
    lines = whole_lines(item for item in items if isinstance(item, Line))
    tables = [item for item in items if isinstance(item, Table)]
    ordered: list[Line | Table] = [*lines, *tables]
    return Column(sheet, left, right, sorted(ordered, key=top_of), alone)


def _column_starts(lines: list[Line]) -> tuple[int, ...]:
    """The left edges of two or three equal columns of prose, or nothing."""
    prose = [line for line in lines if len(line.text) > 20]
    if len(prose) < 2 * _FULL_LINES:
        return ()
    edges = Counter(round(line.x0) for line in prose)
    left, right = min(edges), max(line.x1 for line in prose)
    for count in (3, 2):
        width = (right - left) / count
        starts = [left]
        for index in range(1, count):
            expected = left + index * width
            near = [x for x, often in edges.items() if often > 1 and -8 < x - expected < 0.15 * width]
            starts.extend(sorted(near)[:1])
        if len(starts) == count and _are_columns(lines, starts, width):
            return tuple(starts)
    return ()


def _are_columns(lines: list[Line], starts: list[int], width: float) -> bool:
    """Most lines of each column fill it, and they wrap. The cells of an unruled table do neither."""
    for start, end in zip(starts, [*starts[1:], starts[-1] + 1.1 * width], strict=True):
        inside = [line for line in lines if start - _SLACK <= line.x0 < line.x1 < end]
        full = [line for line in inside if line.x1 - line.x0 > 0.6 * width]
        wrapped = sum(line.text[0].islower() for line in full)
        if len(full) < _FULL_LINES or 3 * len(full) < len(inside) or 6 * wrapped < len(full):
            return False
    return True


def _banded(sheet: Sheet, starts: tuple[int, ...]) -> Iterator[Column]:
    bounds = [start - _SLACK for start in starts[1:]]
    width = starts[1] - starts[0] - _GUTTER
    placed: list[tuple[Line | Table, int | None]] = []
    items: list[Line | Table] = [*sheet.lines, *sheet.tables]
    for item in items:
        x0, x1 = (item.x0, item.x1) if isinstance(item, Line) else (item.box.x0 + 3, item.box.x1 - 3)
        index = bisect_right(bounds, x0)
        placed.append((item, index if index == bisect_right(bounds, x1 - _SLACK) else None))
    placed.sort(key=lambda pair: top_of(pair[0]))
    _widen(placed, (starts[0] + starts[-1] + width) / 2)
    reach = max(
        (item.x1 - starts[i] for item, i in placed if i is not None and isinstance(item, Line)), default=0
    )
    width = min(width, reach) if reach > 0.85 * width else width
    bands: list[dict[int | None, list[Line | Table]]] = []
    for item, place in placed:
        if not bands or (None in bands[-1]) != (place is None):
            bands.append({})
        bands[-1].setdefault(place, []).append(item)
    for band in bands:
        if None in band:
            yield _column(sheet, starts[0], starts[-1] + width, band[None], alone=True)
        for index, start in enumerate(starts):
            if index in band:
                yield _column(sheet, start, start + width, band[index], alone=False)


def _widen(placed: list[tuple[Line | Table, int | None]], middle: float) -> None:
    """Add to what spans the columns the short lines that go with it: its row, and a centred title above."""
    for position in range(len(placed) - 1, -1, -1):
        wide, place = placed[position]
        if place is not None:
            continue
        for step in (-1, 1):
            other = position + step
            while 0 <= other < len(placed) and isinstance(line := placed[other][0], Line):
                distance = abs(top_of(wide) - line.y)
                centred = abs((line.x0 + line.x1) / 2 - middle) < 3 and distance < 2.5 * line.size
                alone = other == 0 or line.y - top_of(placed[other - 1][0]) > line.size / 2
                if not (distance < 0.35 * line.size or (step < 0 and centred and alone)):
                    break
                placed[other] = line, None
                other += step
