"""The straight lines and the pictures on a page."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import pypdfium2.raw as pdfium

from ruleline_extractor.readers.pdf.shapes import Box, Frame, Matrix, Rule, transform, transform_box

_THIN = 3.1  # points: a filled shape no thicker than this is a line
_SEGMENTS = 20_000  # a path with more is artwork
_FORM_DEPTH = 16
_ANNOTATION_HEIGHT = {pdfium.FPDF_ANNOT_UNDERLINE: 0.1, pdfium.FPDF_ANNOT_STRIKEOUT: 0.45}  # of the line

Point = tuple[float, float]


@dataclass(slots=True)
class Drawing:
    horizontals: list[Rule] = field(default_factory=list)
    verticals: list[Rule] = field(default_factory=list)
    strokes: list[Rule] = field(default_factory=list)  # the horizontals as drawn, before they are joined
    pictured: float = 0.0  # the share of the page that pictures cover
    curves: int = 0  # curved shapes: very many are letters drawn as outlines

    def add(self, box: Box) -> None:
        """Take a shape as a line, if it is thin enough to be one."""
        width, height = box.x1 - box.x0, box.bottom - box.top
        if height <= _THIN and width > max(1.5 * height, 1.0):
            self.horizontals.append(Rule((box.top + box.bottom) / 2, box.x0, box.x1))
        elif width <= _THIN and height > max(1.5 * width, 1.0):
            self.verticals.append(Rule((box.x0 + box.x1) / 2, box.top, box.bottom))


def read_drawing(page: Any, frame: Frame) -> Drawing:
    drawing = Drawing()
    objects = (pdfium.FPDFPage_GetObject(page, index) for index in range(pdfium.FPDFPage_CountObjects(page)))
    _walk(objects, frame.matrix, drawing, _FORM_DEPTH)
    drawing.horizontals.extend(_annotated(page, frame))
    drawing.pictured /= frame.width * frame.height or 1
    drawing.strokes = drawing.horizontals
    drawing.horizontals = joined(drawing.horizontals, across=0.2, along=0.8)
    drawing.verticals = joined(drawing.verticals, across=0.8, along=2.5)
    return drawing


def joined(rules: list[Rule], across: float, along: float) -> list[Rule]:
    """Make one line of the parts in which it was drawn: a cell, or a run of text, at a time."""
    tracks: list[list[Rule]] = []
    for rule in sorted(rules, key=lambda rule: rule.at):
        if tracks and rule.at - tracks[-1][0].at <= across:
            tracks[-1].append(rule)
        else:
            tracks.append([rule])
    whole: list[Rule] = []
    for track in tracks:
        first, *rest = sorted(track, key=lambda rule: rule.start)
        whole.append(replace(first))
        for rule in rest:
            if rule.start - whole[-1].end <= along:
                whole[-1].end = max(whole[-1].end, rule.end)
            else:
                whole.append(replace(rule))
    return sorted(whole, key=lambda rule: rule.at)


def _walk(objects: Iterator[Any], outer: Matrix, drawing: Drawing, depth: int) -> None:
    for item in objects:
        kind = pdfium.FPDFPageObj_GetType(item)
        if kind == pdfium.FPDF_PAGEOBJ_PATH:
            _add_path(item, _within(item, outer), drawing)
        elif kind == pdfium.FPDF_PAGEOBJ_IMAGE:
            box = transform_box(_within(item, outer), 0, 0, 1, 1)
            drawing.pictured += (box.x1 - box.x0) * (box.bottom - box.top)
            drawing.add(box)  # some printer drivers draw a line as a stretched pixel
        elif kind == pdfium.FPDF_PAGEOBJ_FORM and depth:
            count = pdfium.FPDFFormObj_CountObjects(item)
            inner = (pdfium.FPDFFormObj_GetObject(item, index) for index in range(count))
            _walk(inner, _within(item, outer), drawing, depth - 1)


def _within(item: Any, outer: Matrix) -> Matrix:
    own = pdfium.FS_MATRIX()
    pdfium.FPDFPageObj_GetMatrix(item, own)
    linear = (*outer[:4], 0.0, 0.0)
    return (
        *transform(linear, own.a, own.b),
        *transform(linear, own.c, own.d),
        *transform(outer, own.e, own.f),
    )


def _add_path(path: Any, matrix: Matrix, drawing: Drawing) -> None:
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    pdfium.FPDFPath_GetDrawMode(path, fill, stroke)
    filled = fill.value and _shows(pdfium.FPDFPageObj_GetFillColor, path)
    stroked = stroke.value and _shows(pdfium.FPDFPageObj_GetStrokeColor, path)
    if not (filled or stroked):
        return
    for points in _outlines(path, matrix):
        if not points:
            drawing.curves += 1
            continue
        whole = _around(points)
        if not stroked or min(whole.x1 - whole.x0, whole.bottom - whole.top) <= 1:
            drawing.add(whole)
            continue
        for edge in map(_around, pairwise(points)):
            if min(edge.x1 - edge.x0, edge.bottom - edge.top) <= 1:
                drawing.add(edge)


def _around(points: list[Point] | tuple[Point, Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def _shows(get_colour: Any, path: Any) -> bool:
    red, green, blue, alpha = (ctypes.c_uint() for _ in range(4))
    if not get_colour(path, red, green, blue, alpha):
        return True
    return alpha.value > 0 and min(red.value, green.value, blue.value) < 245


def _outlines(path: Any, matrix: Matrix) -> Iterator[list[Point]]:
    """The corners of each subpath; none for one that has a curve."""
    count = pdfium.FPDFPath_CountSegments(path)
    x, y = ctypes.c_float(), ctypes.c_float()
    points: list[Point] = []
    curved = False
    for index in range(count if count <= _SEGMENTS else 0):
        segment = pdfium.FPDFPath_GetPathSegment(path, index)
        kind = pdfium.FPDFPathSegment_GetType(segment)
        if kind == pdfium.FPDF_SEGMENT_MOVETO and points:
            yield [] if curved else points
            points, curved = [], False
        curved = curved or kind == pdfium.FPDF_SEGMENT_BEZIERTO
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        points.append(transform(matrix, x.value, y.value))
    if points:
        yield [] if curved else points


def _annotated(page: Any, frame: Frame) -> Iterator[Rule]:
    """The lines that a PDF editor's underline and strike-out tools show."""
    quad = pdfium.FS_QUADPOINTSF()
    for index in range(pdfium.FPDFPage_GetAnnotCount(page)):
        annotation = pdfium.FPDFPage_GetAnnot(page, index)
        height = _ANNOTATION_HEIGHT.get(pdfium.FPDFAnnot_GetSubtype(annotation))
        if height is not None:
            for part in range(pdfium.FPDFAnnot_CountAttachmentPoints(annotation)):
                pdfium.FPDFAnnot_GetAttachmentPoints(annotation, part, quad)
                corners = ((quad.x1, quad.y1), (quad.x2, quad.y2), (quad.x3, quad.y3), (quad.x4, quad.y4))
                box = _around([transform(frame.matrix, *corner) for corner in corners])
                yield Rule(box.bottom - height * (box.bottom - box.top), box.x0, box.x1)
        pdfium.FPDFPage_CloseAnnot(annotation)
