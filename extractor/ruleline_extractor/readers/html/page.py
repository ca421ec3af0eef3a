"""A walk through a page's tree that gives its blocks, as a browser would lay them out."""

import re
from dataclasses import dataclass, replace

from selectolax.lexbor import LexborHTMLParser, LexborNode

from ruleline_core.body import Role, Style
from ruleline_core.errors import Refused
from ruleline_extractor.limits import DEPTH, TOO_DEEP
from ruleline_extractor.readers.docx import grid
from ruleline_extractor.readers.docx.flow import LINE_BREAK, as_note, paragraphs, text_of
from ruleline_extractor.readers.html import css
from ruleline_extractor.readers.html.lists import Attributes, Counter, integer
from ruleline_extractor.reading import Block, Run

_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
_INDENTED = {"blockquote", "dd", "dir", "ol", "ul"}
_BLOCKS = {
    *_HEADINGS,
    *_INDENTED,
    *("address", "article", "aside", "body", "caption", "center", "details", "div", "dl", "dt", "fieldset"),
    *("figcaption", "figure", "footer", "form", "header", "hr", "li", "main", "p", "pre", "section"),
    *("summary", "table", "td", "th"),
}
_NOT_TEXT = {
    *("audio", "button", "canvas", "dialog", "iframe", "nav", "noscript", "object", "script", "select"),
    *("style", "svg", "template", "textarea", "title", "video", "xml"),
}
_FRAME_ROLES = {"banner", "contentinfo", "dialog", "doc-backlink", "doc-pagebreak", "navigation", "search"}
_FRAME_CLASS = re.compile(r"(?:^|\s)(?:\w+-)?(?:sr-only|visually-hidden|skipnav|breadcrumb|printed-page)")
_MARK = re.compile(r"[\[(]?(\d{1,4}|[ivx]{1,6}|[*†‡]{1,3})[\])]?")
_NOTE_NAME = re.compile(r"foot|note|ftn|edn|fn", re.IGNORECASE)
_WHOLE_NOTE = re.compile(r"(?:sd)?(?:footnote|endnote|ftn|edn|fn)[-:_]?\d", re.IGNORECASE)
_STEP = 30.0  # points by which a browser indents a list or a quotation
_SPACE = 3.0  # points


@dataclass(frozen=True, slots=True)
class _Context:
    """What an element inherits."""

    style: Style = Style.PLAIN
    role: Role = Role.PARAGRAPH
    left: float = 0.0
    first_line: float = 0.0
    counter: Counter | None = None
    keeps_lines: bool = False
    is_frame: bool = False  # outside the <main> or <article> of a page that has one
    depth: int = 0


class Page:
    def __init__(self, tree: LexborHTMLParser) -> None:
        self._sheet = css.Sheet(tree)
        self._unseen = {n.attributes.get(key) for key in ("id", "name") for n in tree.css(f"[{key}]")}
        self._notes: dict[str | None, str] = {}  # the targets of footnote marks, and their numbers
        self._note: str | None = None  # the number of the footnote that the open paragraph starts
        self._mark_names: set[str | None] = set()
        self._runs: list[Run] = []
        self.blocks: list[Block] = []
        self.margins: list[list[Block]] = []
        if tree.body:
            self._element(
                tree.body, _Context(is_frame=tree.css_first("main, article, [role=main]") is not None)
            )

    def _element(self, node: LexborNode, outer: _Context) -> None:
        tag, attributes = node.tag or "", node.attributes
        declared = self._sheet.of(node, attributes.get("style"))
        if outer.depth > DEPTH:
            raise Refused(TOO_DEEP)
        if css.is_hidden(declared) or _is_furniture(tag, attributes, outer):
            return
        if tag == "br":
            self._runs.append(Run(LINE_BREAK, outer.style))
            return
        is_block = tag in _BLOCKS or declared.get("display") == "block"
        inner = _inherited(outer, tag, attributes, declared, is_block)
        if is_block:
            self._flush(outer)
        names = {attributes.get("id"), attributes.get("name")} - {None}
        self._unseen -= names
        note = next((self._notes.pop(name) for name in names if name in self._notes), None)
        if is_block:
            self._block(node, inner, declared, note)
            return
        self._note = note or self._note
        if not (tag == "a" and self._is_note_link(node, inner, names)):
            self._children(node, inner)

    def _block(
        self, node: LexborNode, context: _Context, declared: css.Declarations, note: str | None
    ) -> None:
        start, attributes = len(self.blocks), node.attributes
        if node.tag == "table":
            self._table(node, context)
        else:
            self._children(node, context)
            self._flush(context)
        own = self.blocks[start:]
        if note:
            own = as_note(own, note, is_typed=node.tag != "li")
        elif own and own[0].note and _WHOLE_NOTE.match(attributes.get("id") or ""):
            own[1:] = as_note(own[1:], None)
        elif node.tag == "li" and context.counter:
            context.counter.label(own, attributes, declared, context.style)
        elif {attributes.get("title"), declared.get("mso-element")} & {"header", "footer"}:
            self.margins.append(own)
            own = []
        self.blocks[start:] = own

    def _children(self, node: LexborNode, context: _Context) -> None:
        for each in node.iter(include_text=True):
            if each.is_element_node:
                self._element(each, context)
            elif each.is_text_node and (text := each.text_content):
                lines = re.split("(\n)", text) if context.keeps_lines else [text.replace("\n", " ")]
                self._runs += (Run(line, context.style) for line in lines)

    def _flush(self, context: _Context) -> None:
        text = text_of(self._runs)
        if text.strip():
            typed = text[: len(text) - len(text.lstrip())].count("\u00a0")
            indent = context.left + context.first_line + _SPACE * typed
            blocks = paragraphs(Block(context.role, tuple(self._runs), indent=indent))
            self.blocks += as_note(blocks, self._note) if self._note else blocks
            self._note = None
        self._runs = []

    def _is_note_link(self, link: LexborNode, context: _Context, names: set[str | None]) -> bool:
        """Take a link that is a footnote's mark, or the way back from a footnote to its mark."""
        address = link.attributes.get("href") or ""
        target, text = address.partition("#")[2], link.text().strip()
        mark = _MARK.fullmatch(text)
        if target in self._mark_names:
            if mark and self._note:
                self._runs.append(Run(mark[1], Style.SUPERSCRIPT))
            return True
        is_raised = context.style & Style.SUPERSCRIPT or link.css_first("sup") or text.startswith("[")
        if not (mark and target in self._unseen and (is_raised or _NOTE_NAME.search(target))):
            return False
        if self._note and not text_of(self._runs).strip():
            return False
        self._notes[target] = mark[1]
        self._mark_names |= names | ({link.parent.id} if link.parent and link.parent.tag == "sup" else set())
        self._runs.append(Run(mark[1], context.style | Style.SUPERSCRIPT))
        return True

    def _table(self, table: LexborNode, context: _Context) -> None:
        rows: list[list[grid.Box]] = []
        spans: dict[int, tuple[int, int]] = {}  # by first column: the last row, and the width
        for group, around in self._parts(table, context):
            if group.tag == "caption":
                self._element(group, context)
            for row, inner in self._parts(group, around) if group.tag != "caption" else ():
                rows.append(self._row(row, inner, len(rows), spans))
        self.blocks += grid.table(rows, is_layout=table.attributes.get("role") in ("presentation", "none"))

    def _row(
        self, row: LexborNode, context: _Context, index: int, spans: dict[int, tuple[int, int]]
    ) -> list[grid.Box]:
        boxes: list[grid.Box] = []
        cells = [cell for cell, _ in self._parts(row, context)][::-1]
        for ended in [column for column, (last, _) in spans.items() if last < index]:
            del spans[ended]
        column, reach = 0, max(spans, default=-1)
        while cells or column <= reach:
            if column in spans:
                box = grid.Box(columns=spans[column][1], continues=True)
            elif cells:
                cell, start = cells.pop(), len(self.blocks)
                self._element(cell, context)
                width = min(max(integer(cell.attributes.get("colspan"), 1), 1), grid.COLUMNS)
                box = grid.Box(self.blocks[start:], width)
                del self.blocks[start:]
                spans[column] = (
                    index + (integer(cell.attributes.get("rowspan"), 1) or grid.CELLS) - 1,
                    width,
                )
            else:
                box = grid.Box()
            boxes.append(box)
            column += box.columns
        grid.check_size(index + 1, column)
        return boxes

    def _parts(self, parent: LexborNode, outer: _Context) -> list[tuple[LexborNode, _Context]]:
        """The row groups of a table, the rows of a group or the cells of a row."""
        parts = []
        for node in parent.iter():
            if node.tag in ("caption", "thead", "tbody", "tfoot", "tr", "td", "th"):
                declared = self._sheet.of(node, node.attributes.get("style"))
                if not css.is_hidden(declared) and "hidden" not in node.attributes:
                    parts.append((node, _inherited(outer, node.tag, node.attributes, declared, False)))
        return sorted(parts, key=lambda part: part[0].tag == "tfoot")


def _is_furniture(tag: str, attributes: Attributes, context: _Context) -> bool:
    return (
        tag in _NOT_TEXT
        or "hidden" in attributes
        or attributes.get("role") in _FRAME_ROLES
        or (context.is_frame and tag in ("header", "footer", "aside"))
        or _FRAME_CLASS.search(attributes.get("class") or "") is not None
    )


def _inherited(
    outer: _Context, tag: str, attributes: Attributes, declared: css.Declarations, is_block: bool
) -> _Context:
    inner = replace(outer, style=css.styled(outer.style, tag, declared), depth=outer.depth + 1)
    if not is_block:
        return inner
    return replace(
        inner,
        role=Role.HEADING if tag in _HEADINGS else outer.role,
        left=outer.left + (css.left_edge(declared) or _STEP * (tag in _INDENTED)),
        first_line=css.points(declared["text-indent"]) if "text-indent" in declared else outer.first_line,
        counter=Counter(tag, attributes, declared) if tag in ("ol", "ul") else outer.counter,
        keeps_lines=outer.keeps_lines or tag == "pre" or declared.get("white-space", "").startswith("pre"),
        is_frame=outer.is_frame and tag not in ("main", "article") and attributes.get("role") != "main",
    )
