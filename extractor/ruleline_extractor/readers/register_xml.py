"""The Federal Register's XML: one document or a whole issue, which is parsed a document at a time."""

import re
from collections.abc import Iterator

from lxml import etree

from ruleline_core.body import Role, Style
from ruleline_core.dates import find_dates
from ruleline_core.errors import Refused
from ruleline_extractor import limits
from ruleline_extractor.readers.spacing import tidy
from ruleline_extractor.reading import Block, Cell, Reading, RegisterIssue, Run

_Element = etree._Element
_Piece = tuple[str, Style, int | None]

_DOCUMENTS = ("NOTICE", "RULE", "PRORULE", "PRESDOCU")
_HEADINGS = {"AGENCY", "SUBAGY", "SUBJECT", "HD", "TTITLE"}
_INLINE = {"E", "SU", "FTREF", "PRTPAGE", "FR", "LI", "AC"}
_UNPRINTED = {"GPH", "MATH", "EAR"}
_TYPEFACES = {  # <E T="..">
    "02": Style.BOLD,
    "03": Style.ITALIC,
    "04": Style.BOLD,
    "51": Style.SUPERSCRIPT,
    "53": Style.SUPERSCRIPT | Style.ITALIC,
    "54": Style.ITALIC,
}
_STARS = "* * * * *"
_ISSUE = re.compile(r"<VOL>(\d+)</VOL>\s*<NO>\d+</NO>\s*<DATE>([^<]*)</DATE>")
_FIRST_PAGE = re.compile(r'<PRTPAGE P="(\d+)"')
_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)[A-Za-z_][\w.-]{0,40};")
_CHUNK = 1 << 18


def read_register_xml(text: str) -> Reading:
    if "<!ENTITY" in text:
        raise Refused("the XML declares entities, which the Federal Register's never does")
    if "<!DOCTYPE" in text and (entity := _ENTITY.search(text)):
        raise Refused(f"the XML uses the entity {entity[0]}, and no outside definition is ever loaded")
    masthead = _ISSUE.search(text, 0, 4096)
    issue = RegisterIssue(None, None)
    page, warnings = None, []
    if masthead:
        issue = RegisterIssue(int(masthead[1]), next((day for day, _, _ in find_dates(masthead[2])), None))
    else:
        if first := _FIRST_PAGE.search(text):  # a page mark stands where its page begins
            page = int(first[1]) - 1
        if "<GPH" in text:
            warnings.append("a graphic is left out of this XML; the PDF has it")
    return Reading("xml", _blocks(text, _Compositor(page)), issue, tuple(warnings))


def _blocks(text: str, compositor: "_Compositor") -> Iterator[Block]:
    parser = etree.XMLPullParser(
        events=("end",),
        tag=(*_DOCUMENTS, "PRTPAGE"),
        encoding="utf-8",
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        for start in range(text.index("<"), len(text), _CHUNK):
            parser.feed(text[start : start + _CHUNK].encode())
            for _, element in parser.read_events():
                assert isinstance(element, _Element)
                if next(element.iterancestors(*_DOCUMENTS), None) is not None:
                    continue
                if element.tag == "PRTPAGE":
                    compositor.turn_page(element)
                else:
                    yield from compositor.document(element)
                    element.clear()
        parser.close()
    except etree.XMLSyntaxError as error:
        if "depth" in str(error):
            raise Refused(limits.TOO_DEEP) from error
        raise Refused(f"the XML is truncated or malformed at line {error.lineno}") from error


class _Compositor:
    """Turns elements into blocks, keeping count of the Register's pages."""

    def __init__(self, page: int | None) -> None:
        self._page = page
        self._lost_spaces = False

    def turn_page(self, mark: _Element) -> None:
        number = mark.get("P", "")
        self._page = int(number) if number.isdecimal() else self._page

    def document(self, element: _Element) -> Iterator[Block]:
        # Until about 2013 the Register dropped the spaces around a change of typeface.
        self._lost_spaces = any(
            face.text in ("See", "Federal Register") and (face.tail or "")[:1].isalnum()
            for face in element.iter("E")
        )
        blocks = self._blocks_in(element)
        if first := next(blocks, None):
            yield Block(first.role, first.runs, first.rows, first.note, opens_document=True)
        yield from blocks

    def _blocks_in(self, parent: _Element) -> Iterator[Block]:
        number: tuple[Run, ...] = ()  # a section's number, which its subject follows on one line
        for element in parent:
            tag = element.tag
            if tag == "PRTPAGE":
                self.turn_page(element)
            elif tag == "STARS":
                yield Block(runs=(Run(_STARS, page=self._page),))
            elif tag == "FTNT":
                yield from self._footnote(element)
            elif tag == "GPOTABLE":
                yield from self._table(element)
            elif tag in _UNPRINTED or not isinstance(tag, str):
                for mark in element.iter("PRTPAGE"):
                    self.turn_page(mark)
            elif not (element.text or "").strip() and any(child.tag not in _INLINE for child in element):
                yield from self._blocks_in(element)
            elif tag == "SECTNO":
                number = (*self._runs(element), Run(" ", page=self._page))
            elif runs := self._runs(element):
                yield Block(Role.HEADING if tag in _HEADINGS else Role.PARAGRAPH, number + runs)
                number = ()

    def _footnote(self, element: _Element) -> Iterator[Block]:
        for block in self._blocks_in(element):
            first = block.runs[0] if block.runs else Run("")
            if Style.SUPERSCRIPT in first.style:
                rest = tidy((run.text, run.style, run.page) for run in block.runs[1:])
                yield Block(Role.FOOTNOTE, rest, note=first.text.strip())
            else:
                yield Block(Role.FOOTNOTE, block.runs or tidy([(block.text, Style.PLAIN, self._page)]))

    def _table(self, table: _Element) -> Iterator[Block]:
        rows: list[tuple[Cell, ...]] = []
        notes = []
        for element in table:
            if element.tag == "PRTPAGE":
                self.turn_page(element)
            elif element.tag == "BOXHD":
                rows.append(self._column_heads(element))
            elif element.tag == "ROW":
                for mark in element.iterchildren("PRTPAGE"):
                    self.turn_page(mark)
                rows.append(tuple(self._runs(entry) for entry in element.iterchildren("ENT")))
            elif runs := self._runs(element):
                if element.tag == "TNOTE":
                    notes.append(Block(runs=runs))
                else:
                    yield Block(runs=runs)
        width = max(map(len, rows), default=0)
        if filled := tuple(row + ((),) * (width - len(row)) for row in rows if any(row)):
            yield Block(Role.TABLE, rows=filled)
        yield from notes

    def _column_heads(self, box: _Element) -> tuple[Cell, ...]:
        """One head a column: a head that spans columns (a lower H) is repeated before each of theirs."""
        heads: list[Cell] = []
        path: list[tuple[str, Cell]] = []
        for head in box.iterchildren("CHED"):
            level = head.get("H", "1")
            if path and path[-1][0] < level:
                heads.pop()
            path = [*(step for step in path if step[0] < level), (level, self._runs(head))]
            spaced = (run for _, runs in path for run in (*runs, Run(" ", page=self._page)))
            heads.append(tidy((run.text, run.style, run.page) for run in spaced))
        return tuple(heads)

    def _runs(self, element: _Element) -> tuple[Run, ...]:
        if not len(element):
            return tidy([(element.text or "", Style.PLAIN, self._page)])
        pieces: list[_Piece] = []
        self._gather(element, Style.PLAIN, pieces)
        return tidy(pieces)

    def _gather(self, element: _Element, style: Style, pieces: list[_Piece]) -> None:
        texts = _texts(element)
        pieces.append((texts[0], style, self._page))
        for child, before, after in zip(element, texts, texts[1:], strict=False):
            tag, inner, left, right = child.tag, style, "", ""
            if tag == "PRTPAGE":
                self.turn_page(child)
                left = " " if before[-1:].isalnum() and after[:1].isalnum() else ""
            elif tag == "SU":
                inner = style | Style.SUPERSCRIPT
            elif tag == "E":
                inner = style | _TYPEFACES.get(child.get("T", ""), Style.PLAIN)
                if self._lost_spaces and not child.get("T", "").startswith("5"):
                    left = " " if before[-1:] not in "([“‘" else ""
                    right = " " if after[:1] not in ".,;:)]”’" else ""
            elif tag == "STARS":
                left = f" {_STARS} "
            elif (tag == "FR" and before[-1:].isdigit()) or (tag == "LI" and before[-1:] != "-"):
                left = " "
            if left:
                pieces.append((left, style, self._page))
            if len(child):
                self._gather(child, inner, pieces)
            elif words := child.text:
                pieces.append((words, inner, self._page))
            pieces.append((right + after, style, self._page))


def _texts(element: _Element) -> list[str]:
    """The text before, between and after the children, without the line ends that only indent the XML.

    The Register puts each child on its own line and keeps a true space beside the line end, so a
    word that changes typeface half way can be told from two words.
    """
    texts = [element.text or "", *(child.tail or "" for child in element)]
    if len(texts) == 1 or not all(text.startswith("\n") for text in texts):
        return texts
    indent = texts[0][texts[0].rindex("\n") :]
    if indent.strip():
        return texts
    bare = [text[: text.rindex("\n")].removeprefix(indent) for text in texts]
    keeps_spaces = any(text != text.strip() for text in bare)
    return bare if keeps_spaces and all(not text[text.rindex("\n") :].strip() for text in texts) else texts
