"""Tables, alike in Word and in HTML: those that hold data, and those that only place text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from ruleline_core.body import Role, Style
from ruleline_core.errors import Refused
from ruleline_extractor.readers.docx.flow import (
    LINE_BREAK,
    MARKER,
    as_note,
    opens_with_marker,
    paragraphs,
    spaced,
    text_of,
    trimmed,
)
from ruleline_extractor.reading import Block, Cell, Run

COLUMNS = 1000  # the most that HTML lets one cell span
CELLS = 2_000_000
TAB = "\t"  # the text of a run that stands for a tab, until `tabulated` has seen it
_AMOUNT = re.compile(r"[$¢%]|^[\d\W]*+$")
_SHORT = 60  # characters; a longer cell is prose
_INDENT = 36.0  # points, for each empty cell before a marker
_ONLY_MARKERS = re.compile(rf"(?:[\[\]\s]*{MARKER}){{1,6}}[\[\]\s]*", re.VERBOSE)


@dataclass(frozen=True, slots=True)
class Box:
    """A cell as the file has it."""

    blocks: Sequence[Block] = ()
    columns: int = 1
    continues: bool = False  # it is the lower part of the cell above


Row = Sequence[Box]


def check_size(rows: int, columns: int) -> None:
    if rows * columns > CELLS:
        raise Refused(f"a table has more than {CELLS:,} cells")


def table(rows: Sequence[Row], *, is_layout: bool = False) -> list[Block]:
    """One table block, or the paragraphs of a table that only lays them out."""
    check_size(len(rows), max((sum(box.columns for box in row) for row in rows), default=0))
    rows = [[replace(box, blocks=_filled(box.blocks)) for box in row] for row in rows]
    rows = [row for row in rows if any(box.blocks for box in row)]
    hanging = [_hanging(row) for row in rows]
    lone = [sum(bool(box.blocks) for box in row) == 1 for row in rows]
    is_list = any(hanging) and all(found or alone for found, alone in zip(hanging, lone, strict=True))
    if not (is_layout or is_list or _is_frame(rows, all(lone))):
        return [Block(Role.TABLE, rows=tuple(_grid(rows)))] if rows else []
    return [
        block
        for row, found in zip(rows, hanging, strict=True)
        for block in found or [block for box in row for block in box.blocks]
    ]


def tabulated(blocks: Sequence[Block]) -> Iterator[Block]:
    """The paragraphs, with those that line up amounts by tabs made into a table."""
    split = ((block, _tab_cells(block)) for block in blocks)
    for width, group in groupby(split, key=lambda pair: len(pair[1])):
        originals, rows = zip(*group, strict=True)
        if width > 1 and sum(bool(_AMOUNT.search(text_of(row[-1]))) for row in rows) > 1:
            yield Block(Role.TABLE, rows=rows)
        else:
            yield from (paragraph for block in originals for paragraph in paragraphs(block))


def _tab_cells(block: Block) -> tuple[Cell, ...]:
    if block.role is Role.HEADING or LINE_BREAK in block.text or TAB not in block.text:
        return ()
    parts = (trimmed(spaced(runs)) for _, runs in groupby(block.runs, key=lambda run: run.text == TAB))
    cells = tuple(filter(None, parts))
    if not cells or opens_with_marker(block.text) or len(text_of(cells[-1])) > _SHORT:
        return ()
    return cells


def _filled(blocks: Sequence[Block]) -> list[Block]:
    return [block for block in blocks if block.note or block.text.strip()]


def _hanging(row: Row) -> list[Block]:
    """The paragraphs of a row that holds only markers and, in its last cell, their text."""
    *before, last = (box for box in row if box.blocks)
    markers = [block for box in before for block in box.blocks]
    first, *rest = last.blocks
    if len(markers) == 1 and markers[0].note and not markers[0].runs:
        return as_note(last.blocks, markers[0].note, is_typed=False)
    if not markers or first.rows or not any(map(str.isalpha, first.text)):
        return []
    if not all(len(block.text) <= _SHORT and _ONLY_MARKERS.fullmatch(block.text) for block in markers):
        return []
    label = trimmed(_joined(markers))
    blank = next(index for index, box in enumerate(row) if box.blocks)
    indent = (markers[0].indent or 0.0) + _INDENT * sum(box.columns for box in row[:blank])
    runs = spaced([*label, Run(" ", label[-1].style & first.runs[0].style), *first.runs])
    return [replace(first, runs=runs, indent=indent), *rest]


def _is_frame(rows: Sequence[Row], has_one_column: bool) -> bool:
    """Whether the table is a border round some text, or the frame of a page."""
    boxes = [box for row in rows for box in row]
    if any(block.rows for box in boxes for block in box.blocks):
        return len(rows) == 1 or has_one_column or any(len(box.blocks) > 2 for box in boxes)
    if has_one_column:
        return len(rows) == 1 or any(len(box.blocks) > 1 for box in boxes)
    return len(rows) == 1 and any(len(box.blocks) > 2 for box in boxes)


def _grid(rows: Sequence[Row]) -> Iterator[tuple[Cell, ...]]:
    """Even rows. A cell over several rows holds for each; one over several columns is in the first."""
    width = max(sum(box.columns for box in row) for row in rows)
    above: list[Cell] = [()] * width
    for row in rows:
        cells: list[Cell] = []
        for box in row:
            if box.continues:
                cells.append(tuple(run for run in above[len(cells)] if not run.style & Style.SUPERSCRIPT))
            else:
                cells.append(trimmed(_joined(box.blocks)))
            cells += [()] * (box.columns - 1)
        above = cells + [()] * (width - len(cells))
        yield tuple(above)


def _joined(blocks: Sequence[Block]) -> tuple[Run, ...]:
    runs: list[Run] = []
    for block in blocks:
        for part in (block.runs, *(cell for row in block.rows for cell in row)):
            if part and runs:
                runs.append(Run(" ", runs[-1].style & part[0].style))
            runs += part
    return spaced(runs)
