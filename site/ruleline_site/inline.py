"""Text as HTML, under layers of markup that may overlap each other. All users' text is escaped here."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby
from typing import NamedTuple

from markupsafe import Markup

from ruleline_core.provision import GAP

_SHORT_CELL = 20  # characters that are not worth wrapping


class Stretch(NamedTuple):
    """Tags round some characters. With no characters, it is something set between two."""

    start: int
    end: int
    opening: str
    closing: str = ""


def tag(name: str, start: int, end: int, **attributes: str | None) -> Stretch:
    """`data_at` gives `data-at`, and `class_` gives `class`."""
    said = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(value)}"'
        for key, value in attributes.items()
        if value
    )
    return Stretch(start, end, f"<{name}{said}>", f"</{name}>")


class Layered:
    """The first layer is outermost. Within a layer, a stretch that overlaps an earlier one is dropped."""

    def __init__(self, text: str, *layers: Iterable[Stretch], places: bool = False) -> None:
        self._text, self._places = text, places
        self._layers = [found for layer in layers if (found := _apart(layer))]
        self._ends = [[stretch.end for stretch in layer] for layer in self._layers]

    def inline(self, start: int, end: int) -> Markup:
        return Markup(self._inline(0, start, end))

    def blocks(self, start: int = 0, end: int | None = None) -> Markup:
        """A line is a paragraph, and lines with tabs are a table."""
        lines = self._cut(start, len(self._text) if end is None else end, "\n")
        html: list[str] = []
        for is_table, group in groupby(lines, lambda line: "\t" in self._text[line[0] : line[1]]):
            listed = list(group)
            html += [self._table(listed)] if is_table else map(self._paragraph, listed)
        return Markup("".join(html))

    def _paragraph(self, line: tuple[int, int]) -> str:
        start, end = line
        if self._text[start:end] == GAP and not self._places:
            return '<p class="elided">* * * <span>left out of the document</span></p>'
        return f"<p{self._place(start)}>{self._inline(0, start, end)}</p>" if start < end else ""

    def _table(self, lines: list[tuple[int, int]]) -> str:
        head = self._text[lines[0][0] : lines[0][1]]
        headed = len(lines) > 1 and all(head.split("\t")[1:]) and not any(map(str.isdigit, head))
        rows = []
        for number, line in enumerate(lines):
            cells = list(self._cut(*line, "\t"))
            if all(start == end for start, end in cells[1:]):  # a note or a subheading
                html = [self._cell("td", *cells[0], f' colspan="{len(cells)}"')]
            else:
                html = [self._cell("th" if headed and not number else "td", *cell) for cell in cells]
            rows.append(f"<tr>{''.join(html)}</tr>")
        return f'<div class="scroll" tabindex="0"><table>{"".join(rows)}</table></div>'

    def _cell(self, name: str, start: int, end: int, attributes: str = "") -> str:
        if start == end:
            return "<td></td>"
        attributes += self._place(start) + ' class="short"' * (end - start <= _SHORT_CELL)
        return f"<{name}{attributes}>{self._inline(0, start, end)}</{name}>"

    def _place(self, start: int) -> str:
        return f' data-at="{start}"' if self._places else ""

    def _cut(self, start: int, end: int, separator: str) -> Iterator[tuple[int, int]]:
        for part in self._text[start:end].split(separator):
            yield start, start + len(part)
            start += len(part) + 1

    def _inline(self, depth: int, start: int, end: int) -> str:
        if depth == len(self._layers) or start == end:
            return escape(self._text[start:end], quote=False)
        layer = self._layers[depth]
        html: list[str] = []
        for index in range(bisect_right(self._ends[depth], start), len(layer)):
            stretch = layer[index]
            if stretch.start >= end and stretch.end > end:
                break
            first, last = max(stretch.start, start), min(stretch.end, end)
            inner = self._inline(depth + 1, first, last)
            html += (self._inline(depth + 1, start, first), stretch.opening, inner, stretch.closing)
            start = last
        return "".join(html) + self._inline(depth + 1, start, end)


def _apart(stretches: Iterable[Stretch]) -> list[Stretch]:
    found: list[Stretch] = []
    for stretch in sorted(stretches, key=lambda stretch: stretch.start):
        if not found or stretch.start >= found[-1].end:
            found.append(stretch)
    return found
