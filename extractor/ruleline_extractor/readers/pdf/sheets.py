"""From a file's bytes to its sheets, by the text layer where that can be trusted and by OCR where not."""

import shutil
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from itertools import groupby
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from ruleline_core.errors import Refused
from ruleline_extractor import limits
from ruleline_extractor.readers.pdf.drawings import Drawing, joined, read_drawing
from ruleline_extractor.readers.pdf.glyphs import TextLayer
from ruleline_extractor.readers.pdf.grids import find_grids
from ruleline_extractor.readers.pdf.legibility import is_garbled, plain
from ruleline_extractor.readers.pdf.lines import fragments
from ruleline_extractor.readers.pdf.marks import Extents, apply_marks, raise_superscripts
from ruleline_extractor.readers.pdf.ocr import recognise, word_extents
from ruleline_extractor.readers.pdf.shapes import Frame, Piece, Sheet

_PDFIUM = threading.Lock()  # PDFium is not safe for threads, even on different files
_STAMP = 400  # characters: a scan may carry this much real text in its stamps and running heads
_HEAD = 100  # and part of a scanned page this much
_PICTURE = 0.15  # of the page: a smaller one is a logo or a signature
_OUTLINED_LETTERS = 150
_PAGES_TO_TIME = 5

_SCANNED, _GARBLED = "scanned, with no text layer", "garbled by a font's encoding"
_PRIOR_OCR = "scanned; the text is another program's OCR, and may be wrong"
_PICTURED = "a picture was not read"
_UNMAPPED = "characters that the font does not name are shown as \ufffd"
_DAMAGED = "damaged, and not read"


def read_sheets(data: bytes) -> tuple[list[Sheet], list[str]]:
    """Return the pages that could be read, and warnings about the rest."""
    deadline = time.monotonic() + limits.SECONDS
    sheets: list[Sheet] = []
    troubles: dict[str, list[int]] = {}
    with _PDFIUM, _opened(data) as document:
        for number in range(1, len(document) + 1):
            _keep_to(deadline, time.monotonic())
            try:
                with closing(document[number - 1]) as page:
                    sheet, trouble = _read_page(page, number)
            except pypdfium2.PdfiumError:
                sheet, trouble = None, _DAMAGED
            if sheet:
                sheets.append(sheet)
            if trouble:
                troubles.setdefault(trouble, []).append(number)
        unread = sorted(troubles.get(_SCANNED, []) + troubles.get(_GARBLED, []))
        program = shutil.which("tesseract") if unread else None
        if program:
            sheets.extend(_recognised(document, unread, program, deadline))
    remedy = "; read by OCR, so the text may be wrong" if program else "; install Tesseract to read it by OCR"
    warnings = [
        f"{_page_list(pages)}: {trouble}{remedy if trouble in (_SCANNED, _GARBLED) else ''}"
        for trouble, pages in troubles.items()
    ]
    if not any(sheet.lines or sheet.tables for sheet in sheets):
        raise Refused(": ".join(["the PDF has no readable text", *warnings[:1]]))
    return sorted(sheets, key=lambda sheet: sheet.number), warnings


@contextmanager
def _opened(data: bytes) -> Iterator[Any]:
    # PDFium would rebuild a cut file from what is left, and lose pages without a word.
    end = data.rfind(b"%%EOF")
    if end < 0 or b" obj" in data[end:]:
        raise Refused("the PDF is truncated: its end is missing; download it again")
    try:
        document = pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
            raise Refused("the PDF is encrypted; save a copy without the password") from error
        raise Refused("the PDF is damaged, or has no pages") from error
    with closing(document):
        if len(document) > limits.PAGES:
            raise Refused(f"the PDF has {len(document):,} pages; the limit is {limits.PAGES:,}")
        yield document


def _keep_to(deadline: float, finish: float) -> None:
    if finish > deadline:
        raise Refused(f"the PDF needs more than the limit of {limits.SECONDS} seconds; split it")


def _read_page(page: Any, number: int) -> tuple[Sheet | None, str | None]:
    with closing(page.get_textpage()) as text_page:
        layer = TextLayer(text_page.raw)
        frame = Frame.upright(page.get_bbox(), layer.turn)
        drawing = read_drawing(page.raw, frame)
        scanned = layer.hidden and drawing.pictured > _PICTURE
        if any(map(is_garbled, layer.text_by_font())):
            return None, _GARBLED
        if not scanned and _is_picture(drawing, layer.length):
            return None, _SCANNED
        pieces = layer.pieces(frame, drawing.verticals)
        raise_superscripts(pieces)
        sheet = Sheet(number, frame.width, frame.height)
        _fill(sheet, pieces, drawing, partial(layer.extents, frame=frame), ocr=scanned)
    if scanned:
        return sheet, _PRIOR_OCR
    if any("\ufffd" in piece.text for piece in pieces):
        return sheet, _UNMAPPED
    return sheet, _PICTURED if drawing.pictured > _PICTURE else None


def _is_picture(drawing: Drawing, characters: int) -> bool:
    """What the page has to say is in an image or in outlines, and not in its text layer."""
    if drawing.pictured > 0.5 or drawing.curves > _OUTLINED_LETTERS:
        return characters < _STAMP
    return characters < _HEAD if drawing.pictured > _PICTURE else drawing.pictured > 0 and not characters


def _recognised(document: Any, numbers: Sequence[int], program: str, deadline: float) -> Iterator[Sheet]:
    started = time.monotonic()
    for done, number in enumerate(numbers):
        if done >= _PAGES_TO_TIME:  # refuse as soon as the pace shows that the time will not do
            _keep_to(deadline, started + (time.monotonic() - started) * len(numbers) / done)
        with closing(document[number - 1]) as page:
            scan = recognise(page, program)
        sheet = Sheet(number, scan.width, scan.height)
        _fill(sheet, scan.pieces, scan.drawing, word_extents, ocr=True)
        yield sheet


def _fill(sheet: Sheet, pieces: list[Piece], drawing: Drawing, extents: Extents, ocr: bool) -> None:
    """Set the pieces on the sheet, marked, and in their tables or lines. `pieces` ends as what was set."""
    grids, free = find_grids(drawing.horizontals, drawing.verticals)
    hidden = [stroke for grid in grids for stroke in drawing.strokes if grid.hides(stroke)]
    # The dashes of a dashed border join up again, and run from wall to wall.
    free += [
        rule for rule in joined(hidden, across=0.2, along=2.5) if any(grid.hides(rule) for grid in grids)
    ]
    free.sort(key=lambda rule: rule.at)
    pieces[:], sheet.rules = apply_marks(pieces, free, extents)
    for piece in pieces:
        piece.text = plain(piece.text).strip()
    loose = [piece for piece in pieces if piece.text]
    # The smallest first, so that a table keeps its text from a frame that is drawn round it.
    for grid in sorted(grids, key=lambda grid: grid.ys[-1] - grid.ys[0]):
        if held := [piece for piece in loose if grid.holds(piece)]:
            loose = [piece for piece in loose if not grid.holds(piece)]
            sheet.tables.append(grid.table(held, sheet.number, ocr))
    sheet.lines = fragments(loose, sheet.number, ocr)


def _page_list(pages: list[int]) -> str:
    """Write page numbers as in "pages 2-4, 9"."""
    runs = [[page for _, page in run] for _, run in groupby(enumerate(pages), lambda pair: pair[1] - pair[0])]
    listed = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"pages {listed}" if len(pages) > 1 else f"page {listed}"
