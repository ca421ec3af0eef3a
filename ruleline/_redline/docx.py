"""A redline as a Word document with tracked changes (ECMA-376, 17.13.5).

Whatever is not rule text goes into comments, so that accepting or rejecting all leaves a clean text.
"""

import io
import re
import zipfile
from collections.abc import Sequence
from html import escape
from itertools import count

from ruleline._redline.rows import Row, change_of, joined, lines, rows, sources
from ruleline.results import Diff
from ruleline_graph.research.drawing import xml_safe

_SCHEMAS = "http://schemas.openxmlformats.org"
_W = f'xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main"'
_MEDIA = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_CONTENT_TYPES = (
    f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    f'<Override PartName="/word/document.xml" ContentType="{_MEDIA}.document.main+xml"/>'
    f'<Override PartName="/word/comments.xml" ContentType="{_MEDIA}.comments+xml"/></Types>'
)
_TRACKED = {"added": "ins", "deleted": "del"}
_BREAKS = {"\t": "<w:tab/>", "\n": "<w:br/>"}
_INDENT = 360  # twentieths of a point for each level
_WIDTH = 9000  # of the text on a page, likewise


def package(diff: Diff) -> bytes:
    writer = _Writer()
    body = writer.body(diff)
    parts = {
        "[Content_Types].xml": _CONTENT_TYPES,
        "_rels/.rels": _relationship("officeDocument", "word/document.xml"),
        "word/_rels/document.xml.rels": _relationship("comments", "comments.xml"),
        "word/document.xml": f"<w:document {_W}><w:body>{body}</w:body></w:document>",
        "word/comments.xml": f"<w:comments {_W}>{''.join(writer.comments)}</w:comments>",
    }
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, xml in parts.items():
            content = f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{xml_safe(xml)}'
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)  # with no clock in it
    return packed.getvalue()


def _relationship(kind: str, target: str) -> str:
    return (
        f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships"><Relationship Id="rId1"'
        f' Type="{_SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{target}"/></Relationships>'
    )


class _Writer:
    def __init__(self) -> None:
        self.comments: list[str] = []
        self._ids = count()

    def body(self, diff: Diff) -> str:
        turns = [f"{turn.address}: {change_of(turn)}" for turn in diff.highlights]
        title = _run(diff.title, style='<w:b/><w:sz w:val="28"/>') + self._comment([*turns, *diff.notes])
        # The last paragraph's mark cannot be tracked, so the document closes with one that stays.
        closing = _run(sources(diff), style='<w:i/><w:sz w:val="18"/>')
        return "".join([_paragraph(title), *map(self._row, rows(diff)), _paragraph(closing)])

    def _row(self, row: Row) -> str:
        runs = [self._tracked(p.mark, _run(p.text, deleted=p.mark == "deleted")) for p in joined(row)]
        if comment := self._comment(row.remarks):
            runs.append(self._tracked(row.mark, comment))
        end = f"<w:rPr>{self._tracked(row.mark, '')}</w:rPr>" if row.mark in _TRACKED else ""
        return _paragraph("".join(runs), row.depth, end, max(map(len, lines(row.words))))

    def _tracked(self, mark: str, content: str) -> str:
        if tag := _TRACKED.get(mark):
            return f'<w:{tag} w:id="{next(self._ids)}" w:author="Ruleline">{content}</w:{tag}>'
        return content

    def _comment(self, remarks: Sequence[str]) -> str:
        if not remarks:
            return ""
        number = next(self._ids)
        paragraphs = "".join(f"<w:p>{_run(remark)}</w:p>" for remark in remarks)
        self.comments.append(f'<w:comment w:id="{number}" w:author="Ruleline">{paragraphs}</w:comment>')
        return f'<w:r><w:commentReference w:id="{number}"/></w:r>'


def _paragraph(runs: str, depth: int = 0, end: str = "", columns: int = 1) -> str:
    """A table's cells are parted by tabs, whose changes are tracked exactly. The first is the widest."""
    stops = (_WIDTH * (columns + number) // (2 * columns) for number in range(columns - 1))
    tabs = "".join(f'<w:tab w:val="left" w:leader="dot" w:pos="{stop}"/>' for stop in stops)
    layout = f"<w:tabs>{tabs}</w:tabs>" if tabs else ""
    layout += f'<w:spacing w:after="120"/><w:ind w:left="{_INDENT * depth}"/>'
    return f"<w:p><w:pPr>{layout}{end}</w:pPr>{runs}</w:p>"


def _run(text: str, deleted: bool = False, style: str = "") -> str:
    tag = "w:delText" if deleted else "w:t"
    parts = (
        _BREAKS.get(part) or f'<{tag} xml:space="preserve">{escape(part, quote=False)}</{tag}>'
        for part in re.split(r"([\t\n])", text)
        if part
    )
    return f"<w:r>{f'<w:rPr>{style}</w:rPr>' if style else ''}{''.join(parts)}</w:r>"
