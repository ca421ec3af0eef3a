"""The text of a Word document's body, header or note, in reading order."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ruleline_core.body import Role, Style
from ruleline_extractor.readers.docx import grid
from ruleline_extractor.readers.docx.flow import LINE_BREAK, TRACKED, as_note, text_of
from ruleline_extractor.readers.docx.labels import View, labelled, numeral
from ruleline_extractor.readers.docx.numbering import Numbering
from ruleline_extractor.readers.docx.package import Element, Package, child, children, name, number, value
from ruleline_extractor.readers.docx.styles import Styles
from ruleline_extractor.readers.docx.symbols import in_font, symbol
from ruleline_extractor.reading import Block, Run

_CHANGES = {"ins": Style.INSERTED, "moveTo": Style.INSERTED, "del": Style.DELETED, "moveFrom": Style.DELETED}
_CELL_CHANGES = {"cellIns": Style.INSERTED, "cellDel": Style.DELETED}
_CHARACTERS = {"tab": grid.TAB, "ptab": grid.TAB, "noBreakHyphen": "-", "br": LINE_BREAK, "cr": LINE_BREAK}
_NOTES = {"footnote": "decimal", "endnote": "lowerRoman"}
_HEADING_LENGTH = 200  # rulebooks number whole paragraphs with heading styles
_TRUE = ("1", "true", "on")
_TWIPS = 20  # to a point


@dataclass(slots=True)
class _Paragraph:
    properties: Element | None
    style: str | None
    end: Style
    runs: list[Run] = field(default_factory=list)
    boxes: list[tuple[Element, Style]] = field(default_factory=list)
    labels: dict[View, str] = field(default_factory=dict)

    def properties_in(self, view: View) -> Element | None:
        earlier = child(self.properties, "pPrChange", "pPr") if view is View.OLD else None
        return self.properties if earlier is None else earlier


class Story:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._styles = Styles(package.related("styles"))
        self.numbering = Numbering(package.related("numbering"), self._styles)
        self._fields: list[bool] = []  # for each open field, whether its result has begun
        self._marks: dict[str, dict[str | None, str]] = {kind: {} for kind in _NOTES}
        self._typed: set[tuple[str, str | None]] = set()  # notes whose mark the author chose
        self._counted = dict.fromkeys(_NOTES, 0)
        self._note_settings = [child(package.body, "sectPr"), *package.related("settings")]

    def blocks(self, container: Element, change: Style = Style.PLAIN) -> list[Block]:
        blocks: list[Block] = []
        pending: list[_Paragraph] = []
        is_open = False
        for element, style in _contents(container, ("p", "tbl"), change):
            if name(element) == "tbl":
                blocks += self._flush(pending) + self._table(element, style)
                pending, is_open = [], False
            elif not self._styles.is_contents(child(element, "pPr")):
                paragraph = self._paragraph(element, style)
                if is_open and text_of((earlier := pending.pop()).runs).strip():
                    earlier.runs += paragraph.runs
                    earlier.boxes += paragraph.boxes
                    earlier.end = paragraph.end
                    paragraph = earlier
                pending.append(paragraph)
                is_open = paragraph.end == TRACKED
        return blocks + self._flush(pending)

    def notes(self) -> list[Block]:
        """The footnotes and endnotes that the text read so far refers to."""
        blocks = []
        for kind, marks in self._marks.items():
            parts = self._package.related(f"{kind}s")
            notes = {value(note, "id"): note for part in parts for note in children(part, kind)}
            for key, mark in list(marks.items()):
                if key in notes:
                    self._fields.clear()
                    blocks += as_note(self.blocks(notes[key]), mark, is_typed=(kind, key) in self._typed)
        return blocks

    def _paragraph(self, element: Element, change: Style) -> _Paragraph:
        properties = child(element, "pPr")
        mark = child(properties, "rPr")
        style = self._styles.of_paragraph(properties)
        # A hidden paragraph mark, like one inserted and then deleted, is in neither view.
        end = TRACKED if self._styles.look(style, mark).hidden else change | _changes(mark, _CHANGES)
        paragraph = _Paragraph(properties, style, end)
        for run, tracked in _contents(element, ("r",), change):
            self._run(run, tracked, paragraph)
        return paragraph

    def _run(self, run: Element, change: Style, paragraph: _Paragraph) -> None:
        properties = child(run, "rPr")
        look = self._styles.look(paragraph.style, properties)
        style = look.style | change
        if value(child(run, "footnoteReference"), "customMarkFollows") in _TRUE:
            style |= Style.SUPERSCRIPT
        for part in run:
            tag = name(part)
            if tag == "fldChar":
                self._field(value(part, "fldCharType"))
            elif look.hidden or change == TRACKED or not all(self._fields):
                continue
            elif tag in ("t", "delText"):
                text = in_font(part.text or "", value(child(properties, "rFonts"), "ascii"))
                paragraph.runs.append(Run(text.replace(LINE_BREAK, " "), style))
            elif tag == "br" and value(part, "type") in ("page", "column"):
                paragraph.runs.append(Run(" ", style))
            elif tag in _CHARACTERS:
                paragraph.runs.append(Run(_CHARACTERS[tag], style))
            elif tag == "sym":
                paragraph.runs.append(Run(symbol(value(part, "font"), value(part, "char")), style))
            elif (kind := tag.removesuffix("Reference")) in _NOTES:
                paragraph.runs.append(Run(self._mark(kind, part, run), style | Style.SUPERSCRIPT))
            elif tag != "rPr":
                paragraph.boxes += _contents(part, ("txbxContent",), change)

    def _field(self, stage: str | None) -> None:
        if stage == "begin":
            self._fields.append(False)
        elif self._fields:
            self._fields[-1:] = [True] if stage == "separate" else []

    def _mark(self, kind: str, reference: Element, run: Element) -> str:
        key = value(reference, "id")
        if value(reference, "customMarkFollows") in _TRUE:
            typed = (each.findtext("{*}t") for each in (run, run.getnext()) if each is not None)
            self._marks[kind][key] = next(filter(None, typed), "*").strip()
            self._typed.add((kind, key))
            return ""
        settings = [child(each, f"{kind}Pr") for each in self._note_settings]
        form = next(filter(None, (value(child(each, "numFmt")) for each in settings)), _NOTES[kind])
        start = next(filter(None, (number(child(each, "numStart")) for each in settings)), 1)
        self._marks[kind][key] = mark = numeral(start + self._counted[kind], form)
        self._counted[kind] += 1
        return mark

    def _flush(self, pending: list[_Paragraph]) -> list[Block]:
        for view in View:
            for paragraph in _openers(pending, view):
                if item := self.numbering.item(paragraph.properties_in(view)):
                    numbered_later = child(paragraph.properties, "numPr", "ins") is not None
                    changed = paragraph.properties_in(view) is not paragraph.properties
                    if not (view is View.OLD and numbered_later and not changed):
                        paragraph.labels[view] = self.numbering.next_label(item, view)
        blocks: list[Block] = []
        for paragraph in pending:
            blocks.append(self._block(paragraph))
            for box, change in paragraph.boxes:
                blocks += self.blocks(box, change)
        return list(grid.tabulated(blocks))

    def _block(self, paragraph: _Paragraph) -> Block:
        item = self.numbering.item(paragraph.properties)
        level = item.level if item else None
        runs = paragraph.runs
        if paragraph.labels:
            look = self._styles.look(paragraph.style, child(paragraph.properties, "rPr"), child(level, "rPr"))
            old, new = (paragraph.labels.get(view, "") for view in View)
            runs = labelled(runs, old, new, look.style & ~Style.SUPERSCRIPT)
        is_heading = self._styles.is_heading(paragraph.properties) and len(text_of(runs)) <= _HEADING_LENGTH
        layers = [paragraph.properties, child(level, "pPr"), *self._styles.layers(paragraph.properties)]
        return Block(
            Role.HEADING if is_heading else Role.PARAGRAPH,
            tuple(runs),
            indent=_indent([child(layer, "ind") for layer in layers]),
            end=Style.PLAIN if paragraph.end == TRACKED else paragraph.end,
        )

    def _table(self, table: Element, change: Style) -> list[Block]:
        rows = []
        for row, around in _contents(table, ("tr",), change):
            around |= _changes(child(row, "trPr"), _CHANGES)
            skipped = number(child(row, "trPr", "gridBefore")) or 0
            boxes = [grid.Box(columns=min(skipped, grid.COLUMNS))] if skipped > 0 else []
            for cell, style in _contents(row, ("tc",), around):
                properties = child(cell, "tcPr")
                merge = child(properties, "vMerge")
                boxes.append(
                    grid.Box(
                        self.blocks(cell, style | _changes(properties, _CELL_CHANGES)),
                        min(max(number(child(properties, "gridSpan")) or 1, 1), grid.COLUMNS),
                        continues=merge is not None and value(merge) != "restart",
                    )
                )
            rows.append(boxes)
        return grid.table(rows)


def _contents(parent: Element, wanted: tuple[str, ...], change: Style) -> Iterator[tuple[Element, Style]]:
    """The wanted elements, through links, content controls and tracked changes, each with its change."""
    for element in list(parent)[:1] if name(parent) == "AlternateContent" else parent:
        tag = name(element)
        if tag in wanted:
            yield element, change
        elif not tag.endswith("Pr") and child(element, "sdtPr", "showingPlcHdr") is None:
            yield from _contents(element, wanted, change | _CHANGES.get(tag, Style.PLAIN))


def _changes(properties: Element | None, kinds: dict[str, Style]) -> Style:
    style = Style.PLAIN
    for element in () if properties is None else properties:
        style |= kinds.get(name(element), Style.PLAIN)
    return style


def _openers(pending: list[_Paragraph], view: View) -> Iterator[_Paragraph]:
    """Those that start a paragraph in a view, where a break that it leaves out joins two into one."""
    opener = None
    for paragraph in pending:
        if opener is None and view.has_text(paragraph.runs):
            opener = paragraph
        if view.shows(paragraph.end):
            yield opener or paragraph
            opener = None
    if opener:
        yield opener


def _indent(layers: list[Element | None]) -> float:
    """Where the first line starts, in points."""
    lefts = (number(layer, side) for layer in layers for side in ("left", "start"))
    firsts = (
        sign * twips
        for layer in layers
        for key, sign in (("hanging", -1), ("firstLine", 1))
        if (twips := number(layer, key)) is not None
    )
    return (next((left for left in lefts if left is not None), 0) + next(firsts, 0)) / _TWIPS
