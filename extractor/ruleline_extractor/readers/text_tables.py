"""Tables in converted text: pipe tables, and tab-separated rows whose cells wrap onto the next row."""

import re

from ruleline_extractor.paragraphs import has_label, is_finished, is_title, resumes, waits_for_more

Rows = list[list[str]]  # cells that still have their markup

_PIPE = re.compile(r"(?<!\\)\|")
_DIVIDER = re.compile(r"[|:\s]*-[-|:\s]*")
_TAG = re.compile(r"</?[a-z]{1,6}>")
_EMPHASIS = re.compile(r"(?<!\S)(\*\*?)([^\s*][^*]*+)(?<![\s\\])\1(?!\S)")  # its asterisk is no bullet
_WHOLLY_TAGGED = re.compile(r"<(u|i|ins|del|s)>.*</\1>")
_LINE_JOINT = re.compile(r"</(\w+)> <\1>")  # a converter marks each printed line of a cell by itself
_BRAND = re.compile(r"[a-z]+[A-Z]")  # iShares: a name, though it starts in lower case
_LOOK_BACK = 50  # rows
_FULL_LINE = 28  # characters: a shorter cell did not reach its column's edge
_LONGEST_LINE = 60  # characters: a longer cell holds several lines already


def is_divider(line: str) -> bool:
    return "|" in line and bool(_DIVIDER.fullmatch(line))


def has_asterisk(cell: str) -> bool:
    """Whether it has a note's mark, and not a pair for emphasis."""
    return cell.count("*") == 1 and " * " not in cell and not cell.startswith("*")


def pipe_cells(line: str) -> list[str]:
    return [cell.strip() for cell in _PIPE.split(line.strip().removeprefix("|").removesuffix("|"))]


def tab_cells(line: str, width: int | None) -> list[str] | None:
    """The cells of a row, or None if its tabs only indent it or follow a label.

    `width` is that of the row above, if there is one.
    """
    cells = [_EMPHASIS.sub(_as_tag, cell.strip()) for cell in line.split("\t")]
    filled = [_words(cell) for cell in cells if cell]
    if len(cells) == width:
        return cells
    return cells if len(filled) - sum(map(_is_label, filled[:-1])) > 1 or len(filled) > 3 else None


def _as_tag(found: re.Match[str]) -> str:
    tag = "i" if len(found[1]) == 1 else "b"
    return f"<{tag}>{found[2]}</{tag}>"


def takes_stray_line(rows: Rows, line: str) -> bool:
    """Give the last named row a line of its name that a page break left outside the table."""
    named = next((row for row in reversed(rows[-_LOOK_BACK:]) if row[0]), None)
    if named is None or not _is_open(_words(named[0])) or not resumes(_words(line)):
        return False
    tagged = _WHOLLY_TAGGED.fullmatch(named[0])
    named[0] += f" <{tagged[1]}>{line}</{tagged[1]}>" if tagged and "<" not in line else f" {line}"
    return True


def with_wrapped_cells_joined(rows: Rows) -> tuple[Rows, bool]:
    """Move the rest of a wrapped cell up to where the cell began, and say whether any row is in doubt.

    Options on the      $0.01   Low             Options on the Index, if listed   $0.01   Low
    Index, if listed    $0.05   High     ->                                       $0.05   High
    """
    width = max(map(len, rows))
    joined: Rows = []
    parts_first_line = False  # this converter has been seen to give a cell's first line a row to itself
    is_unsure = False
    for row in ([*cells, *[""] * (width - len(cells))] for cells in rows):
        above = joined[-1] if joined else [""] * width
        if _goes_on(above[0], row[0]):
            _move_up(above, row, 0)
        elif len(joined) > 1 and _follows_first_line(above[0], row, parts_first_line):
            parts_first_line = True
            _move_up(above, row, 0)
        elif len(joined) > 1 and _may_go_on(above, row, parts_first_line):
            # With no markup to show a cell's lines, only words that are no caption are taken for its rest.
            is_unsure = True
            if _is_running_text(row[0]):
                parts_first_line = True
                _move_up(above, row, 0)
        if not row[0] and all(_goes_on(up, cell) for up, cell in zip(above, row, strict=True) if cell):
            for column in range(1, width):
                _move_up(above, row, column)
        if any(row):
            joined.append(row)
    return [[_LINE_JOINT.sub(" ", cell) for cell in row] for row in joined], is_unsure


def _move_up(above: list[str], row: list[str], column: int) -> None:
    if row[column]:
        above[column], row[column] = f"{above[column]} {row[column]}", ""


def _goes_on(above: str, cell: str) -> bool:
    first, rest = _words(above), _words(cell)
    if not first or not rest or is_finished(first) or has_label(rest):
        return False
    is_rest = resumes(rest) and not _BRAND.match(rest)
    return _is_open(first) or (is_rest and not resumes(first) and len(first) >= _FULL_LINE // 2)


def _follows_first_line(above: str, row: list[str], parts_first_line: bool) -> bool:
    first, rest = _words(above), _words(row[0])
    if len(first) < _FULL_LINE or is_finished(first) or _LINE_JOINT.search(above) or has_label(rest):
        return False
    has_lines = bool(_LINE_JOINT.search(row[0]))
    if any(row[1:]):
        return has_lines and parts_first_line
    return has_lines and not is_finished(rest.rstrip(")"))


def _may_go_on(above: list[str], row: list[str], parts_first_line: bool) -> bool:
    """Whether a name that fills its column has words under it that are no whole row."""
    first, rest = above[0], row[0]
    if not rest or _TAG.search(rest) or has_label(rest) or rest.endswith(":") or not any(above[1:]):
        return False
    if not _FULL_LINE <= len(first) <= _LONGEST_LINE or is_finished(first):
        return False
    return not any(row[1:]) or (parts_first_line and _is_running_text(rest))


def _is_running_text(words: str) -> bool:
    return len(words) > _LONGEST_LINE and not is_title(words) and not is_finished(words.rstrip(")"))


def _is_open(words: str) -> bool:
    return waits_for_more(words) or words.count("(") > words.count(")")


def _is_label(words: str) -> bool:
    return (len(words) <= 12 and has_label(words) and " " not in words) or bool(
        re.fullmatch(r"-|\d{1,3}|[⁰¹²³⁴⁵⁶⁷⁸⁹]+|\[?(?:Rule|RULE|Section|Sec\.) \S+", words)
    )


def _words(cell: str) -> str:
    return _TAG.sub("", cell).strip()
