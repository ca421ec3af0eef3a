"""A page's words and lines from its image, through Tesseract."""

import os
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean, median
from typing import Any
from xml.etree import ElementTree

from ruleline_core.body import Style
from ruleline_core.errors import Refused
from ruleline_core.provision import GAP
from ruleline_extractor.readers.pdf.drawings import Drawing, joined
from ruleline_extractor.readers.pdf.shapes import Piece, Rule

_SCALE = 300 / 72  # pixels a point
_LONGEST_SIDE = 5000  # pixels
_SHORTEST_LINE = 15  # points: longer than a dash, or the stem of a letter
_THICKEST_LINE = 3.0
_SURE = 60  # Tesseract's mean confidence; below it, the page may be lying on its side
_SECONDS = 120  # for one page
_INK = bytes(0 if grey < 150 else 255 for grey in range(256))
_ASTERISKS = re.compile(r"(?=.*[*kK])(?:[*oOkKRxXeE]{1,3} ){2,7}[*oOkKRxXeE]{1,3}")  # as Tesseract sees a row
_LINES = {"ocr_line", "ocr_header", "ocr_caption", "ocr_textfloat"}


@dataclass(frozen=True, slots=True)
class Scan:
    width: float
    height: float
    pieces: list[Piece]
    drawing: Drawing
    confidence: float


def recognise(page: Any, program: str) -> Scan:
    """Read a page, turning it where it makes no sense as it lies."""
    scans = []
    for rotation in (0, 90, 270, 180):
        scans.append(_scan(page, program, rotation))
        if scans[-1].confidence >= _SURE:
            break
    return max(scans, key=lambda scan: scan.confidence)


def word_extents(piece: Piece) -> list[tuple[float, float]]:
    """Share a word's width evenly between its letters, which is as well as a scan can place them."""
    step = (piece.x1 - piece.x0) / len(piece.text)
    return [(piece.x0 + index * step, piece.x0 + (index + 1) * step) for index in range(len(piece.text))]


def _scan(page: Any, program: str, rotation: int) -> Scan:
    scale = min(_SCALE, _LONGEST_SIDE / max(*page.get_size(), 1))
    bitmap = page.render(scale=scale, rotation=rotation, grayscale=True)
    width, height, stride, raw = bitmap.width, bitmap.height, bitmap.stride, bytes(bitmap.buffer)
    bitmap.close()
    pixels = bytearray(b"".join(raw[row * stride : row * stride + width] for row in range(height)))
    drawing = _lift_lines(pixels, width, scale)
    hocr = _tesseract(program, b"P5 %d %d 255\n" % (width, height) + pixels, round(scale * 72))
    words = list(_words(hocr, scale))
    confidence = fmean(sure for _, sure in words) if words else _SURE
    pieces = [piece for piece, _ in words]
    if pieces:
        # Tesseract's sizes wander from line to line, which would read as changes of font.
        usual = median(piece.size for piece in pieces)
        for piece in pieces:
            piece.size = usual if abs(piece.size - usual) < 0.15 * usual else piece.size
    return Scan(width / scale, height / scale, pieces, drawing, confidence)


def _lift_lines(pixels: bytearray, width: int, scale: float) -> Drawing:
    """Find the long thin strokes and rub them out, since they spoil the letters that they touch."""
    ink, height = pixels.translate(_INK), len(pixels) // width
    rows = (ink[row * width : (row + 1) * width] for row in range(height))
    columns = (ink[column::width] for column in range(width))
    across, down = _strokes(rows, _SHORTEST_LINE, scale), _strokes(columns, 1.5 * _SHORTEST_LINE, scale)
    for first, last, start, end in across:
        # Ink both above and below the stroke is a letter passing through it, and stays.
        above, below = (
            pixels[row * width + start : row * width + end]
            for row in (max(first - 2, 0), min(last + 2, height - 1))
        )
        for row in range(max(first - 1, 0), min(last + 2, height)):
            pixels[row * width + start : row * width + end] = bytes(map(max, above, below))
    for first, last, start, end in down:
        for column in range(first, last + 1):
            pixels[start * width + column : end * width : width] = b"\xff" * (end - start)
    horizontals, verticals = (
        joined([Rule((a + b + 1) / 2 / scale, c / scale, d / scale) for a, b, c, d in found], 0.8, 2.0)
        for found in (across, down)
    )
    return Drawing(horizontals, verticals)


def _strokes(tracks: Iterator[bytearray], shortest: float, scale: float) -> list[tuple[int, int, int, int]]:
    """Each stroke's first and last track, start and end, in pixels."""
    dark = re.compile(b"\0" * max(round(shortest * scale), 1) + b"+")
    strokes: list[list[int]] = []
    growing: list[list[int]] = []
    for index, track in enumerate(tracks):
        above, growing = growing, []
        for run in dark.finditer(track):
            stroke = next((old for old in above if old[2] < run.end() and run.start() < old[3]), None)
            if stroke is None:
                strokes.append(stroke := [index, index, *run.span()])
            stroke[1:] = index, min(stroke[2], run.start()), max(stroke[3], run.end())
            growing.append(stroke)
    return [(a, b, c, d) for a, b, c, d in strokes if b - a < _THICKEST_LINE * scale]


def _tesseract(program: str, image: bytes, dpi: int) -> bytes:
    command = [program, "stdin", "stdout", "--dpi", str(dpi), "-c", "tessedit_create_hocr=1"]
    environment = {**os.environ, "OMP_THREAD_LIMIT": "1"}  # its threads cost more than they save
    try:
        done = subprocess.run(command, input=image, capture_output=True, timeout=_SECONDS, env=environment)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Refused(f"Tesseract could not read a scanned page: {error}") from error
    if done.returncode or not done.stdout:
        said = " ".join(done.stderr.decode(errors="replace").split())[:200]
        raise Refused(f"Tesseract could not read a scanned page: {said or 'it gave no output'}")
    return done.stdout


def _words(hocr: bytes, scale: float) -> Iterator[tuple[Piece, float]]:
    for line in ElementTree.fromstring(hocr).iter():
        if line.get("class") not in _LINES:
            continue
        facts = _properties(line)
        left, top, right, bottom = facts["bbox"]
        slope, offset = facts.get("baseline", (0, 0))
        y = (bottom + offset + slope * (right - left) / 2) / scale
        size = max(facts.get("x_size", (bottom - top,))[0] / scale / 0.9, 2.0)  # letters fill 0.9 of an em
        words = {word: text for word in line if (text := "".join("".join(word.itertext()).split()))}
        if _ASTERISKS.fullmatch(" ".join(words.values())) and "textangle" not in facts:
            yield (
                Piece(GAP, left / scale, right / scale, y, size, Style.PLAIN, right / scale, spaced=True),
                _SURE,
            )
            continue
        for word, text in words.items():
            own = _properties(word)
            x0, x1 = own["bbox"][0] / scale, own["bbox"][2] / scale
            sure = 0.0 if "textangle" in facts else own["x_wconf"][0]
            yield Piece(text, x0, x1, y, size, Style.PLAIN, x1, spaced=True), sure


def _properties(element: ElementTree.Element) -> dict[str, tuple[float, ...]]:
    """Read an hOCR title, such as "bbox 10 20 90 40; baseline 0.01 -6"."""
    entries = (entry.split() for entry in element.get("title", "").split(";"))
    return {entry[0]: tuple(map(float, entry[1:])) for entry in entries if entry}
