"""A document as plain text, with its changes marked, rejected or accepted."""

import re
from collections.abc import Iterator
from enum import StrEnum
from itertools import groupby

from ruleline_core.body import Body, Paragraph, Role
from ruleline_extractor.redline.legends import Legend
from ruleline_extractor.redline.lost import are_marks_lost, mark_forgotten, mark_replacements
from ruleline_extractor.redline.marks import ADDED, DELETED, KEPT, Marks
from ruleline_extractor.redline.sides import Side, read_side
from ruleline_extractor.redline.stretches import find_stretches
from ruleline_extractor.redline.typography import unmark_habits

_FRAMES = {KEPT: "{}", ADDED: "{{+{}+}}", DELETED: "[-{}-]"}
_RUN = re.compile(rb"\x00+|\x01+|\x02+")
_CELL = re.compile(r"[^\t\n]+")


class View(StrEnum):
    MARKED = "marked"  # [-deleted-]{+added+}
    BEFORE = "before"
    AFTER = "after"


def view(body: Body, view: View) -> str:
    """Paragraphs with a blank line between them, a table's rows on a line each, and the footnotes last."""
    if not body.paragraphs:
        return body.text
    marks = _marks(body)
    if view == View.MARKED:
        return "\n\n".join("".join(_marked(marks, paragraph)) for paragraph in body.paragraphs)
    side: Side = "old" if view == View.BEFORE else "new"
    paragraphs = groupby(read_side(marks, body.paragraphs, side), key=lambda line: line.paragraph)
    return "\n\n".join("\n".join(line.text for line in lines) for _, lines in paragraphs)


def _marks(body: Body) -> Marks:
    marks = Marks.none(body)
    marks.read(body.paragraphs, Legend())
    stretches = [stretch for stretch in find_stretches(body) if stretch.legend_text]
    for stretch in stretches:
        marks.set(stretch.paragraphs[0].start, stretch.end, KEPT)
        marks.read(stretch.paragraphs, stretch.legend)
        unmark_habits(marks, stretch.paragraphs, stretch.legend)
        if are_marks_lost(marks, stretch.paragraphs, stretch.legend, "text"):
            mark_replacements(marks, stretch.paragraphs)
        else:
            mark_forgotten(marks, stretch.paragraphs)
    if stretches and stretches[0].heading and stretches[0].start <= body.paragraphs[:2][-1].start:
        # The file is a bare exhibit, so its footnotes are rule text too.
        for footnote in (paragraph for paragraph in body.paragraphs if paragraph.role is Role.FOOTNOTE):
            marks.read([footnote], stretches[0].legend)
    return marks


def _marked(marks: Marks, paragraph: Paragraph) -> Iterator[str]:
    text = marks.body.text
    for run in _RUN.finditer(marks.codes, paragraph.start, paragraph.end):
        yield _CELL.sub(_FRAMES[run[0][0]].format(r"\g<0>"), text[run.start() : run.end()])
    if marks.is_tracked and marks.codes[paragraph.end] in (ADDED, DELETED):
        yield _FRAMES[marks.codes[paragraph.end]].format("¶")
