"""Running heads, stamps, printer's marks, page numbers and line numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ruleline_core.dates import find_dates
from ruleline_extractor.readers.pdf.lines import rows_of, whole_line
from ruleline_extractor.readers.pdf.shapes import Line, Sheet
from ruleline_extractor.reading import RegisterIssue

_ZONE = 0.16  # of the page's height, at its head and at its foot
_MARGIN = 66  # points from the edge: text set to one-inch margins has no baseline here
_ROWS = 5
_NEIGHBOURS = (-2, -1, 1, 2)  # left and right pages may have different heads

_NUMBER = re.compile(r"\d{1,9}")
_FILE_NUMBER = re.compile(r"\bSR ?[-–—−] ?[A-Za-z][A-Za-z\d ]{0,20}[-–—−] ?\d{2,4} ?[-–—−] ?\d")
_EXHIBIT = re.compile(r"(?:^|\s)exhibit \d[a-z]?\b", re.IGNORECASE)
_REGISTER = re.compile(r"Federal Register ?/ ?Vol\. ?(\d{1,3}), ?No\. ?\d+ ?/")
_PAGE_NUMBER = re.compile(r"[-–—(\[]? ?(?:[A-Z]-?)?(?:\d{1,5}|[ivx]{1,6}) ?[-–—)\]]?")
_PAGE_COUNT = re.compile(r"(?:\bpage:? \d{1,5}(?: of \d{1,5})?|\b\d{1,5} of \d{1,5})\)?", re.IGNORECASE)
_STAMP = re.compile(
    r"""
      ^VerDate\b                                        # the GPO's slug
    | \bon\ \w+PROD\w*\ with\b                          # its operator's mark
    | \bCase:?\ \#?\d.{0,60}\bDoc(?:ument|\.).{0,80}\bPage  # Case 1:20-cv-1 Document 7 Filed 01/02/20 Page 3
    """,
    re.VERBOSE,
)

Row = list[Line]


@dataclass(slots=True)
class Furniture:
    """What the furniture told before it was taken away."""

    issue: RegisterIssue | None = None
    register_pages: set[int] = field(default_factory=set)
    kept: dict[int, list[Line]] = field(default_factory=dict)  # by page: heads that name a filing or exhibit


def remove_furniture(sheets: Sequence[Sheet]) -> Furniture:
    heads, feet = zip(*map(_edges, sheets), strict=True)
    furniture = Furniture()
    named: set[str] = set()
    for index, sheet in enumerate(sheets):
        head, foot = (_peel(sheets, edges, index) for edges in (heads, feet))
        gone = {line for row in head + foot for line in row}
        sheet.lines = _without_line_numbers([line for line in sheet.lines if line not in gone], sheet)
        for row in head:
            _note_register(row, sheet, furniture)
    # Joining a row's fragments alters them, so it waits until no page is compared with them.
    for index, sheet in enumerate(sheets):
        left = set(sheet.lines)
        for row in heads[index] + feet[index]:
            if row[0] not in left and (names := _names(_text(row))) - named:
                named |= names
                furniture.kept.setdefault(sheet.number, []).append(whole_line(row))
    return furniture


def _text(row: Row) -> str:
    return " ".join(line.text for line in row)


def _names(text: str) -> set[str]:
    names = {"filing"} if _FILE_NUMBER.search(text) else set()
    return names | {label.strip().lower() for label in _EXHIBIT.findall(text)}


def _edges(sheet: Sheet) -> tuple[list[Row], list[Row]]:
    """The rows near a page's head and near its foot, each from the edge inwards."""
    top = min([_ZONE * sheet.height, *(table.box.top for table in sheet.tables)])
    bottom = max([(1 - _ZONE) * sheet.height, *(table.box.bottom for table in sheet.tables)])
    head = rows_of(line for line in sheet.lines if line.y < top)
    foot = rows_of(line for line in sheet.lines if line.y > bottom)
    return head[:_ROWS], foot[::-1][:_ROWS]


def _peel(sheets: Sequence[Sheet], edges: Sequence[list[Row]], index: int) -> list[Row]:
    """The rows of furniture at one edge of a page. Only furniture stands outside furniture."""
    sheet, rows = sheets[index], edges[index]
    others = [
        (sheets[index + step].number - sheet.number, [line for row in edges[index + step] for line in row])
        for step in _NEIGHBOURS
        if 0 <= index + step < len(sheets)
    ]
    count = 0
    for position, row in enumerate(rows):
        text = _text(row)
        depth = min(row[0].y, sheet.height - row[0].y)
        if _REGISTER.search(text):  # its columns start close under it, and often with the same words
            return rows[: position + 1]
        if _STAMP.search(text):
            count = position + 1
        elif any(line.pieces[0].rise for line in row):  # a footnote, however often it says "Id."
            break
        elif (folio := _is_folio(row, depth, sheet)) or _repeats(row, others, counting=depth < _MARGIN):
            if depth < _MARGIN or _stands_apart(row, sheet, folio):
                count = position + 1
        elif depth >= _MARGIN:
            break
    return rows[:count]


def _is_folio(row: Row, depth: float, sheet: Sheet) -> bool:
    """Tell a page's number, alone or with the name of its filing, from one page alone."""
    text = _text(row)
    if _PAGE_NUMBER.fullmatch(text):  # in the body's area it could be a label, or a sentence's last figure
        return depth < _MARGIN or (text[0] not in "([" and row[0].x0 > 0.4 * sheet.width)
    if _PAGE_COUNT.fullmatch(text.lstrip("(")):
        return True
    if len(text) > 90 or not (_FILE_NUMBER.search(text) or _EXHIBIT.search(text)):
        return False
    counted = _PAGE_COUNT.search(text)
    return bool(counted and " of " in counted[0]) or (depth < _MARGIN and len(text) < 45 and "[" not in text)


def _repeats(row: Row, others: list[tuple[int, list[Line]]], counting: bool) -> bool:
    """Most of the row stands at this height on the pages around, which have no other text there."""
    if not any(character.isalnum() for character in row[0].text):
        return False
    same = partly = different = 0
    for distance, lines in others:
        level = [line for line in lines if abs(line.y - row[0].y) < 2.5]
        step = distance if counting else 0
        matched = sum(len(own.text) for own in row if any(_alike(own, other, step) for other in level))
        if 2 * matched > sum(len(own.text) for own in row):
            same += 1
        elif matched > 5:
            partly += 1
        elif level:
            different += 1
    if counting and partly and not different:  # left and right pages may share only a part of their heads
        return True
    different += partly
    return same > 0 and (same >= different if counting else not different and 2 * same >= len(others))


def _alike(line: Line, other: Line, step: int) -> bool:
    """The two say the same, but for numbers that go up with the page."""
    if line.text == other.text:
        return True
    if _NUMBER.split(line.text) != _NUMBER.split(other.text):
        return False
    numbers = zip(_NUMBER.findall(line.text), _NUMBER.findall(other.text), strict=True)
    return bool(_PAGE_COUNT.search(line.text)) or all(int(b) - int(a) in (0, step) for a, b in numbers)


def _stands_apart(row: Row, sheet: Sheet, folio: bool) -> bool:
    """There is more room between the row and the body than between the body's next two lines."""
    y, size = row[0].y, row[0].size
    inward = 1 if y < sheet.height / 2 else -1
    distances = sorted({gap for line in sheet.lines if (gap := round((line.y - y) * inward)) > size / 2})
    if folio:
        return not distances or distances[0] > 1.4 * size or not row[0].text.isdigit()
    return len(distances) > 1 and distances[0] > max(1.8 * size, 1.15 * (distances[1] - distances[0]))


def _note_register(row: Row, sheet: Sheet, furniture: Furniture) -> None:
    text = _text(row)
    if head := _REGISTER.search(text):
        furniture.register_pages.add(sheet.number)
        if furniture.issue is None:
            folios = [int(line.text) for line in row if line.text.isdecimal()]
            published = next((day for day, _, _ in find_dates(text[head.end() :])), None)
            offset = folios[0] - sheet.number if folios else None
            furniture.issue = RegisterIssue(int(head[1]), published, offset)


def _without_line_numbers(lines: list[Line], sheet: Sheet) -> list[Line]:
    """Drop a steady count that stands to the left of all the text."""
    figures = {line for line in lines if len(line.text) < 5 and line.text.isdecimal()}
    words = [line for line in lines if line not in figures]
    if len(figures) < 3 or not words:
        return lines
    left = min(line.x0 for line in words)
    count = sorted((n for n in figures if n.x1 < left and not n.pieces[0].rise), key=lambda line: line.y)
    steps = {int(below.text) - int(above.text) for above, below in pairwise(count)}
    if len(count) < 3 or steps not in ({1}, {5}):
        return lines
    if count[0].x1 > _MARGIN and (len(count) < 10 or len(count) < 0.8 * len(rows_of(words)) or sheet.tables):
        return lines
    return [line for line in lines if line not in figures or line.x1 >= left]
