"""Pieces put together into lines."""

import re
from collections.abc import Iterable

from ruleline_core.body import Style
from ruleline_extractor.readers.pdf.shapes import GAP, Line, Piece

_SPACE = 0.17  # ems: the narrowest gap that is read as a word space
_BASELINE = 0.35  # ems: baselines closer than this are one
_DRAWN = Style.UNDERLINE | Style.DOUBLE_UNDERLINE | Style.STRIKE | Style.DOUBLE_STRIKE
_NOTE_MARK = re.compile(r"[\d*†‡]")


def fragments(pieces: Iterable[Piece], page: int, ocr: bool) -> list[Line]:
    """Join pieces that were drawn one after the other and touch. A fragment never spans a gutter or tab."""
    groups: list[list[Piece]] = []
    last = None
    for piece in pieces:
        size = max(piece.size, last.size) if last else 0
        if last and abs(piece.y - last.y) < _BASELINE * size and -size / 2 < piece.x0 - last.x1 <= GAP * size:
            _append(groups[-1], piece)
        else:
            groups.append([piece])
        last = groups[-1][-1]
    return [_line(group, page, ocr) for group in groups]


def rows_of(lines: Iterable[Line]) -> list[list[Line]]:
    """Group fragments by baseline: the rows from the top, each from the left."""
    rows: list[list[Line]] = []
    for line in sorted(lines, key=lambda line: line.y):
        if rows and line.y - rows[-1][0].y < _BASELINE * max(line.size, rows[-1][0].size):
            rows[-1].append(line)
        else:
            rows.append([line])
    return [sorted(row, key=lambda line: line.x0) if len(row) > 1 else row for row in rows]


def whole_line(row: list[Line]) -> Line:
    if len(row) == 1:
        return row[0]
    pieces = list(row[0].pieces)
    for fragment in row[1:]:
        _append(pieces, fragment.pieces[0])
        pieces.extend(fragment.pieces[1:])
    return _line(pieces, row[0].page, row[0].ocr)


def whole_lines(lines: Iterable[Line]) -> list[Line]:
    return [whole_line(row) for row in rows_of(lines)]


def cut_at_gaps(line: Line, ems: float) -> list[Line]:
    groups = [[line.pieces[0]]]
    for piece in line.pieces[1:]:
        if piece.x0 - groups[-1][-1].x1 > ems * line.size:
            groups.append([])
        groups[-1].append(piece)
    return [line] if len(groups) == 1 else [_line(group, line.page, line.ocr) for group in groups]


def first_word_width(line: Line) -> float:
    end = line.x0
    for index, piece in enumerate(line.pieces):
        if index and piece.spaced:
            break
        end = piece.word_end
        if " " in piece.text:
            break
    return end - line.x0


def _append(pieces: list[Piece], piece: Piece) -> None:
    last = pieces[-1]
    gap = (piece.x0 - last.x1) / piece.size
    piece.spaced = piece.spaced or gap > _SPACE
    if piece.rise and not last.rise and gap < 0.5 and _NOTE_MARK.match(piece.text):
        piece.spaced = False  # the Register sets a thin space before a footnote mark
    alike = piece.style is last.style and piece.size == last.size and gap <= GAP
    if alike and not (piece.spaced and piece.lead is not piece.style & _DRAWN):
        if not piece.spaced and " " not in last.text:
            last.word_end = piece.word_end
        last.text += " " + piece.text if piece.spaced else piece.text
        last.x1, last.trailed = piece.x1, piece.trailed
    else:
        pieces.append(piece)


def _line(pieces: list[Piece], page: int, ocr: bool) -> Line:
    first = pieces[0]
    if len(pieces) == 1:
        return Line(pieces, first.text, first.x0, first.x1, first.y, first.size, page, ocr)
    main = max(pieces, key=lambda piece: len(piece.text))
    text = first.text + "".join(" " + piece.text if piece.spaced else piece.text for piece in pieces[1:])
    return Line(pieces, text, first.x0, pieces[-1].x1, main.y, main.size, page, ocr)
