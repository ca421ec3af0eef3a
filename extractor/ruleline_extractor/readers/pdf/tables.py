"""Tables that have no walls, and tables that carry on over a page break."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ruleline_extractor.readers.pdf.lines import cut_at_gaps
from ruleline_extractor.readers.pdf.shapes import GAP, Box, Column, Line, Table
from ruleline_extractor.readers.pdf.wraps import could_end_paragraph, is_asterisks, is_marker

_CELL_GAP = 1.5  # ems
_WRAP, _ROW = 1.45, 3.5  # ems from one baseline to the next: the most inside a cell, and between rows
_CONTINUED = re.compile(r"[-–—(] ?cont(?:inued|['’]d)\)?$", re.IGNORECASE)

Row = list[list[Line]]
Stretch = tuple[float, float]  # of a column, from left to right


def gather_unruled(column: Column) -> None:
    """Make a table of each run of lines whose wide gaps stand above one another."""
    items = column.items
    cut = [_cells(item) if isinstance(item, Line) else [] for item in items]
    gathered: list[Line | Table] = []
    index = 0
    while index < len(items):
        end, spans = _extent(cut, index) if len(cut[index]) > 1 else (index, [])
        if sum(len(cells) > 1 for cells in cut[index:end]) > 1:
            lines = [item for item in items[index:end] if isinstance(item, Line)]
            item: Line | Table = _table(*_finer(lines, cut[index:end], spans))
            index = end
        else:
            item = items[index]
            index += 1
        if isinstance(item, Table) and gathered and (head := _head(gathered[-1], item)):
            item.rows.insert(0, head)
            gathered.pop()
        gathered.append(item)
    column.items = gathered


def _finer(
    lines: list[Line], levels: list[list[Line]], spans: list[Stretch]
) -> tuple[list[list[Line]], list[Stretch]]:
    """A narrow gap parts two columns too, if it runs down the whole table."""
    fine = [cut_at_gaps(line, GAP) for line in lines]
    narrow = _merged([(cell.x0, cell.x1) for cells in fine for cell in cells])
    is_finer = len(narrow) > len(spans) and not any(is_marker(cells[0].text) for cells in fine)
    return (fine, narrow) if is_finer and len(lines) > 2 else (levels, spans)


def _head(above: Line | Table, table: Table) -> Row | None:
    """The line above a table as its first row, if it has a cell over each column but perhaps the first."""
    if isinstance(above, Table) or not table.rows or table.box.top - above.y > _ROW * above.size:
        return None
    cells = cut_at_gaps(above, GAP)
    full = [row for row in table.rows if all(row)]
    columns = [[line for cell in column for line in cell] for column in zip(*full, strict=True)]
    missing = len(columns) - len(cells)
    if len(cells) < 2 or missing not in (0, 1) or is_marker(cells[0].text):
        return None
    for index, cell in enumerate(cells, missing):
        under = [any(cell.x0 < line.x1 and line.x0 < cell.x1 for line in column) for column in columns]
        if under != [other == index for other in range(len(columns))]:
            return None
    return [[] for _ in range(missing)] + [[cell] for cell in cells]


def _cells(line: Line) -> list[Line]:
    cells = cut_at_gaps(line, _CELL_GAP) if len(line.pieces) > 1 else [line]
    if len(cells) == 1 or is_asterisks(line):
        return [line]
    # A label and its tab are an outline, not a table; many single words are a justified line.
    worded = [cell for cell in cells if not (is_marker(cell.text) or cell.pieces[0].rise)]
    labelled = len(worded) < 2 or (len(worded) == 2 and len(worded[0].text) < 14 and len(worded[1].text) > 55)
    return [line] if labelled else cells


def _extent(cut: Sequence[list[Line]], start: int) -> tuple[int, list[Stretch]]:
    """Where the table that opens at `start` ends, and the stretch of each of its columns."""
    spans = [(cell.x0, cell.x1) for cell in cut[start]]
    end = start + 1
    while end < len(cut) and (cells := cut[end]):
        drop = (cells[0].y - cut[end - 1][0].y) / cells[0].size
        widened = _merged([*spans, *((cell.x0, cell.x1) for cell in cells)])
        if len(cells) == 1:
            # With room above it, a lone cell opens a row whose other cells are set at its foot.
            opens = drop < _ROW and cells[0].x0 > spans[0][1] and _opens_row(cut, end)
            fits = (drop < _WRAP or opens) and len(widened) == len(spans) and not is_asterisks(cells[0])
            fits = fits and (cells[0].x0 > spans[0][0] + 2 or cells[0].text[0].islower() or _leads(cut, end))
        else:
            fits = drop < _ROW and len(widened) >= max(len(spans), len(cells))
        if not fits:
            break
        spans, end = widened, end + 1
    return end, spans


def _leads(cut: Sequence[list[Line]], index: int) -> bool:
    return index + 1 < len(cut) and len(cut[index + 1]) > 1


def _opens_row(cut: Sequence[list[Line]], index: int) -> bool:
    for above, below in pairwise(cut[index : index + 6]):
        if not below or below[0].y - above[0].y > _WRAP * below[0].size:
            break
        if len(below) > 1:
            return True
    return False


def _merged(spans: list[Stretch]) -> list[Stretch]:
    merged: list[Stretch] = []
    for start, end in sorted(spans):
        if merged and start < merged[-1][1] + 4:
            merged[-1] = merged[-1][0], max(merged[-1][1], end)
        else:
            merged.append((start, end))
    return merged


def _table(levels: Sequence[list[Line]], spans: list[Stretch]) -> Table:
    starts = [start for start, _ in spans]
    rows: list[Row] = []
    above = levels[0][0].y
    for cells in levels:
        first = cells[0]
        wraps = len(cells) == 1 or first.x0 >= starts[1] or first.text[0].islower()
        if not rows or (sum(map(bool, rows[-1])) > 1 and not wraps) or first.y - above > _WRAP * first.size:
            rows.append([[] for _ in spans])
        for cell in cells:
            rows[-1][bisect_right(starts, cell.x0) - 1].append(cell)
        above = first.y
    return Table(Box(starts[0], levels[0][0].y, spans[-1][1], above), rows)


def join_continued(columns: Sequence[Column]) -> None:
    """Move the rows of a table that opens a column to the one that closed the column before."""
    open_table: Table | None = None
    for column in columns:
        items = column.items
        titles = next((index for index, item in enumerate(items[:4]) if isinstance(item, Table)), None)
        if open_table and titles is not None and isinstance(table := items[titles], Table):
            retitled = titles and isinstance(last := items[titles - 1], Line) and _CONTINUED.search(last.text)
            if (retitled or not titles) and _continues(open_table, table):
                _extend(open_table, table.rows)
                del items[: titles + 1]
        if items:
            open_table = items[-1] if isinstance(items[-1], Table) else None


def _continues(table: Table, rest: Table) -> bool:
    widths = [box.x1 - box.x0 for box in (table.box, rest.box)]
    return len(table.rows[0]) == len(rest.rows[0]) and abs(widths[0] - widths[1]) < 0.25 * widths[0]


def _extend(table: Table, rows: list[Row]) -> None:
    repeated = 0
    while repeated < min(len(rows), len(table.rows)) and _words(rows[repeated]) == _words(
        table.rows[repeated]
    ):
        repeated += 1
    rows = rows[repeated:]
    if rows and _is_rest_of(table.rows[-1], rows[0]):
        for cell, rest in zip(table.rows[-1], rows.pop(0), strict=True):
            cell.extend(rest)
    table.rows.extend(rows)


def _words(row: Row) -> list[str]:
    return [" ".join(line.text for line in cell) for cell in row]


def _is_rest_of(row: Row, rest: Row) -> bool:
    """The page broke inside a row: a cell stops in mid-sentence, and no cell starts anything new."""
    pairs = [(cell, more) for cell, more in zip(row, rest, strict=True) if more]
    if not all(cell for cell, _ in pairs):
        return False
    carried = [more[0].text[0].islower() and not could_end_paragraph(cell[-1]) for cell, more in pairs]
    wordy = all(len(cell) > 1 or len(cell[0].text) > 20 for cell, _ in pairs)
    if rest[0]:
        return wordy and (all(carried) or (any(carried) and len(pairs) < len(row)))
    # Under a first cell that spans rows, a new row fills all the others.
    unfinished = not any(could_end_paragraph(cell[-1]) for cell, _ in pairs)
    return any(carried) or (unfinished and (wordy or len(pairs) < len(row) - 1))


def without_leader(cell: list[Line]) -> list[Line]:
    """Take away the dots that lead the eye from a cell to the next."""
    if not cell or not cell[-1].text.endswith((" ..", "...")):
        return cell
    pieces = list(cell[-1].pieces)
    while pieces and not pieces[-1].text.strip(". "):
        pieces.pop()
    if not pieces:
        return cell[:-1]
    if pieces[-1].text.endswith(".."):
        pieces[-1] = replace(pieces[-1], text=pieces[-1].text.rstrip(".").rstrip())
    return [*cell[:-1], replace(cell[-1], pieces=pieces)]
