"""A page's text layer as pieces.

PDFium is asked once for the page's text and then about text objects, whose ends are found by bisection.
Single characters are measured only where a mark ends inside a piece, or a gap may hide in one.
"""

import ctypes
import math
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from ctypes import c_double, c_float, c_int, c_size_t, c_void_p
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from ruleline_core.body import Style
from ruleline_extractor.readers.pdf.shapes import GAP, Frame, Piece, Rule, transform, transform_box


def _bare(function: Any, result: Any, *arguments: Any) -> Any:
    """Bind a function again with plain addresses for handles, which are cheap to pass and to compare."""
    return ctypes.PYFUNCTYPE(result, *arguments)(ctypes.cast(function, c_void_p).value or 0)


_object_at = _bare(pdfium.FPDFText_GetTextObject, c_void_p, c_void_p, c_int)
_unicode_at = _bare(pdfium.FPDFText_GetUnicode, c_int, c_void_p, c_int)
_matrix_at = _bare(pdfium.FPDFText_GetMatrix, c_int, c_void_p, c_int, c_void_p)
_box_at = _bare(pdfium.FPDFText_GetLooseCharBox, c_int, c_void_p, c_int, c_void_p)
_origin_at = _bare(pdfium.FPDFText_GetCharOrigin, c_int, c_void_p, c_int, c_void_p, c_void_p)
_size_at = _bare(pdfium.FPDFText_GetFontSize, c_double, c_void_p, c_int)
_font_of = _bare(pdfium.FPDFTextObj_GetFont, c_void_p, c_void_p)
_render_mode = _bare(pdfium.FPDFTextObj_GetTextRenderMode, c_int, c_void_p)
_font_name = _bare(pdfium.FPDFFont_GetBaseFontName, c_size_t, c_void_p, c_void_p, c_size_t)
_font_flags = _bare(pdfium.FPDFFont_GetFlags, c_int, c_void_p)
_font_weight = _bare(pdfium.FPDFFont_GetWeight, c_int, c_void_p)

_STRETCH = re.compile(r"[^ \r\n\t\xa0](?:[^\r\n]*[^ \r\n\t\xa0])?")
_WORD = re.compile(r"[^ ]+")
_SPACES = re.compile(r"[\t\xa0\u2000-\u200a\u202f]")
_ITALIC_NAME = re.compile(r"(?i:ital|obli|kursiv|slant)|[-,](?:Bold|Semibold)?It(?:MT)?$")
_BOLD_NAME = re.compile(r"bold|black|heavy|demi", re.IGNORECASE)
_NAMELESS = re.compile(r"^$|(?:^|\+)(?:F|T|TT)[\d_]\w*$")
_ITALIC_FLAG, _BOLD_FLAG = 1 << 6, 1 << 18  # ISO 32000-1, table 123
_SLANT = 0.15  # a shear beyond this is an italic made from an upright font
_LOOSE = 0.56  # ems a character: a text object wider than this may hide a gap
_MARGIN = 60


class _Span(NamedTuple):
    start: int
    end: int
    turn: int | None  # None is a slope: a watermark
    size: float
    style: Style
    font: int
    hidden: bool


class TextLayer:
    """The characters of one page, valid while its text page is open."""

    def __init__(self, text_page: Any) -> None:
        self._handle = ctypes.cast(text_page, c_void_p).value
        self._floats = (c_float * 6)()
        self._doubles = (c_double * 2)()
        self._floats_at, self._doubles_at = ctypes.addressof(self._floats), ctypes.addressof(self._doubles)
        self._styles: dict[int, Style] = {}
        self._text = _SPACES.sub(" ", self._read_text(text_page))
        self._spans = list(self._find_spans())
        turns: Counter[int | None] = Counter()
        for span in self._spans:
            turns[span.turn] += span.end - span.start
        self.length = turns.total()
        del turns[None]
        self.turn = (turns.most_common(1)[0][0] or 0) if turns else 0

    @property
    def hidden(self) -> bool:
        """Most of the text is invisible, as when another program has laid its OCR over a scan."""
        return 2 * sum(span.end - span.start for span in self._spans if span.hidden) > self.length

    def text_by_font(self) -> list[str]:
        fonts: dict[int, list[str]] = {}
        for span in self._spans:
            fonts.setdefault(span.font, []).append(self._text[span.start : span.end])
        return [" ".join(parts) for parts in fonts.values()]

    def pieces(self, frame: Frame, walls: Sequence[Rule]) -> list[Piece]:
        """The visible text in the order in which it was drawn, cut at gaps and at vertical lines."""
        pieces: list[Piece] = []
        for span in self._spans:
            if span.turn == self.turn:
                pieces.extend(self._cut(span, frame, walls))
            elif span.turn is not None:
                pieces.extend(self._sideways(span, frame))
        return [p for p in pieces if p.x1 > 0 and p.x0 < frame.width and 0 < p.y < frame.height + p.size]

    def extents(self, piece: Piece, frame: Frame) -> list[tuple[float, float]]:
        """Where each character of a piece starts and ends."""
        starts = [self._origin(piece.start + offset, frame)[0] for offset in range(len(piece.text))]
        ends = [*starts[1:], piece.x1]
        for offset in range(len(starts) - 2, -1, -1):
            if ends[offset] <= starts[offset]:  # the letters of a ligature share one place
                ends[offset] = ends[offset + 1]
        return list(zip(starts, ends, strict=True))

    def _read_text(self, text_page: Any) -> str:
        count = max(pdfium.FPDFText_CountChars(text_page), 0)
        buffer = (ctypes.c_ushort * (2 * count + 1))()
        written = pdfium.FPDFText_GetText(text_page, 0, count, buffer)
        text = bytes(buffer)[: 2 * max(written - 1, 0)].decode("utf-16-le", "replace")
        if len(text) != count:
            # The bulk call leaves out control characters, which puts every later index out of step.
            codes = (_unicode_at(self._handle, index) for index in range(count))
            text = "".join(chr(code) if 0 < code < 0x110000 else "\ufffd" for code in codes)
        return text.replace("\ufffe", "-").replace("\x02", "-")  # PDFium's signs for a line's last hyphen

    def _find_spans(self) -> Iterator[_Span]:
        handle, text = self._handle, self._text
        for stretch in _STRETCH.finditer(text):
            start, stop = stretch.span()
            last = _object_at(handle, stop - 1)
            while start < stop:
                owner = _object_at(handle, start)
                end = stop if owner == last else self._end_of(owner, start, stop)
                following = end
                while text[end - 1] == " ":
                    end -= 1
                if owner:
                    yield self._span(owner, start, end)
                start = following
                while start < stop and text[start] == " ":
                    start += 1

    def _end_of(self, owner: int | None, start: int, stop: int) -> int:
        handle = self._handle
        if _object_at(handle, start + 1) != owner:
            return start + 1
        return bisect_left(range(stop), True, start + 2, key=lambda at: _object_at(handle, at) != owner)

    def _span(self, owner: int, start: int, end: int) -> _Span:
        _matrix_at(self._handle, start, self._floats_at)
        a, b, c, d = self._floats[:4]
        size = _size_at(self._handle, start)
        area = abs(a * d - b * c) or 1.0
        quarters = math.atan2(b * size, a * size) / (math.pi / 2)
        turn = round(quarters) % 4 if abs(quarters - round(quarters)) < 0.1 else None
        size = abs(size) * area / (math.hypot(a, b) or 1.0)
        if size < 2:  # a Type 3 font has a scale of its own
            _box_at(self._handle, start, self._floats_at)
            left, top, right, bottom = self._floats[:4]
            size = max(abs(right - left if turn in (1, 3) else top - bottom), 2.0)
        font, mode = _font_of(owner), _render_mode(owner)
        style = self._styles.get(font)
        if style is None:
            style = self._styles[font] = _font_style(font)
        if abs(a * c + b * d) > _SLANT * area:
            style |= Style.ITALIC
        if mode == pdfium.FPDF_TEXTRENDERMODE_FILL_STROKE:
            style |= Style.BOLD
        return _Span(start, end, turn, size, style, font, mode == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE)

    def _origin(self, index: int, frame: Frame) -> tuple[float, float]:
        _origin_at(self._handle, index, self._doubles_at, self._doubles_at + 8)
        return transform(frame.matrix, self._doubles[0], self._doubles[1])

    def _right(self, index: int, frame: Frame) -> float:
        _box_at(self._handle, index, self._floats_at)
        matrix = frame.matrix
        side: float = self._floats[(2, 1, 0, 3)[self.turn]]  # the box is left, top, right, bottom
        return (matrix[0] + matrix[2]) * side + matrix[4]

    def _cut(self, span: _Span, frame: Frame, walls: Sequence[Rule]) -> Iterator[Piece]:
        text, start, end, size = self._text, span.start, span.end, span.size
        x0, y = self._origin(start, frame)
        x1 = self._right(end - 1, frame)
        spaced = text[start - 1 : start] == " "
        crossed = [wall.at for wall in walls if x0 < wall.at < x1 and wall.start < y < wall.end + 2]
        thorough = crossed or x1 - x0 > _LOOSE * size * (end - start) or text.find("   ", start, end) >= 0
        word_end = None
        space = text.find(" ", start, end)
        while space >= 0 and (word := _WORD.search(text, space, end)):
            before, after = self._right(space - 1, frame), self._origin(word.start(), frame)[0]
            word_end = word_end or before
            if after - before > GAP * size or (crossed and any(before - 1 < x < after + 1 for x in crossed)):
                yield Piece(text[start:space], x0, before, y, size, span.style, word_end, spaced, start)
                start, x0, spaced, word_end = word.start(), after, True, None
            elif not thorough:
                break
            space = text.find(" ", word.end(), end)
        trailed = text[end : end + 1] == " "
        yield Piece(text[start:end], x0, x1, y, size, span.style, word_end or x1, spaced, start, trailed)

    def _sideways(self, span: _Span, frame: Frame) -> Iterator[Piece]:
        """Turned text is a column's heading inside the margins, and a printer's mark or stamp in them."""
        _box_at(self._handle, span.start, self._floats_at)
        left, top, right, bottom = self._floats[:4]
        box = transform_box(frame.matrix, left, bottom, right, top)
        if _MARGIN < box.x0 < frame.width - _MARGIN and _MARGIN < box.top < frame.height - _MARGIN:
            text, y = self._text[span.start : span.end], (box.top + box.bottom) / 2
            yield Piece(text, box.x0, box.x1, y, span.size, span.style, box.x1, True, span.start)


def _font_style(font: int) -> Style:
    buffer = ctypes.create_string_buffer(256)
    _font_name(font, buffer, len(buffer))
    name, flags = buffer.value.decode("latin-1"), max(_font_flags(font), 0)
    style = Style.ITALIC if flags & _ITALIC_FLAG or _ITALIC_NAME.search(name) else Style.PLAIN
    # PDFium guesses the weight from the stem width, so it counts only where the name says nothing.
    heavy = _NAMELESS.search(name) and _font_weight(font) >= 600
    return style | Style.BOLD if heavy or flags & _BOLD_FLAG or _BOLD_NAME.search(name) else style
