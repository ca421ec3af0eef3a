"""Word's automatic numbering, counted once for the old text and once for the new."""

import re
from dataclasses import dataclass

from ruleline_extractor.readers.docx.labels import BULLET, View, numeral
from ruleline_extractor.readers.docx.package import Element, child, children, is_on, number, value
from ruleline_extractor.readers.docx.styles import Styles

_PLACEHOLDER = re.compile(r"%([1-9])")
_LEVELS = range(9)
_LABEL_LENGTH = 255


@dataclass(frozen=True, slots=True)
class _List:
    sequence: str | None  # lists with one abstract definition share their count
    levels: dict[int | None, Element]
    restarts: dict[int | None, int]

    def start(self, depth: int) -> int:
        return self.restarts.get(depth, number(child(self.levels.get(depth), "start")) or 0)


@dataclass(frozen=True, slots=True)
class Item:
    """A paragraph's place in a list."""

    key: str
    depth: int
    level: Element


class Numbering:
    def __init__(self, parts: list[Element], styles: Styles) -> None:
        root = parts[0] if parts else None
        self._styles = styles
        self._abstract = {value(each, "abstractNumId"): each for each in children(root, "abstractNum")}
        self._by_style = {value(child(each, "styleLink")): each for each in self._abstract.values()}
        self._lists = {value(each, "numId"): self._list(each) for each in children(root, "num")}
        self._counts: dict[tuple[View, str | None], dict[int, int]] = {}
        self._begun: set[tuple[View, str, int]] = set()
        self.forms: set[str] = set()

    def _list(self, instance: Element) -> _List:
        abstract = self._abstract.get(value(child(instance, "abstractNumId")))
        if link := value(child(abstract, "numStyleLink")):
            abstract = self._by_style.get(link, abstract)
        levels = {number(level, "ilvl"): level for level in children(abstract, "lvl")}
        restarts = {}
        for override in children(instance, "lvlOverride"):
            depth = number(override, "ilvl")
            if (level := child(override, "lvl")) is not None:
                levels[depth] = level
            if (start := number(child(override, "startOverride"))) is not None:
                restarts[depth] = start
        return _List(value(abstract, "abstractNumId"), levels, restarts)

    def item(self, properties: Element | None) -> Item | None:
        settings = [child(layer, "numPr") for layer in self._styles.layers(properties)]
        key = next(filter(None, (value(child(each, "numId")) for each in settings)), None)
        if key is None or key not in self._lists:
            return None
        levels = self._lists[key].levels
        lineage = self._styles.lineage(self._styles.of_paragraph(properties))
        by_style = {value(child(level, "pStyle")): depth for depth, level in levels.items()}
        depths = (
            number(child(properties, "numPr", "ilvl")),
            *(by_style.get(value(style, "styleId")) for style in lineage),
            *(number(child(each, "ilvl")) for each in settings),
        )
        depth = next((depth for depth in depths if depth is not None), 0)
        return Item(key, depth, levels[depth]) if depth in levels and depth in _LEVELS else None

    def next_label(self, item: Item, view: View) -> str:
        """Count the item, and return what Word prints before it."""
        shape = self._lists[item.key]
        counts = self._counts.setdefault((view, shape.sequence), {})
        if item.depth in shape.restarts and (view, item.key, item.depth) not in self._begun:
            counts.pop(item.depth, None)
        self._begun.add((view, item.key, item.depth))
        for depth in range(item.depth):
            counts.setdefault(depth, shape.start(depth))
        counts[item.depth] = counts.get(item.depth, shape.start(item.depth) - 1) + 1
        for depth in _LEVELS[item.depth + 1 :]:
            restart = number(child(shape.levels.get(depth), "lvlRestart"))
            if restart is None or item.depth < restart:
                counts.pop(depth, None)
        if _form(item.level) == "bullet":
            return BULLET

        def written(placeholder: re.Match[str]) -> str:
            depth = int(placeholder[1]) - 1
            form = _form(shape.levels.get(depth))
            if is_on(child(item.level, "isLgl")) and form != "decimalZero":
                form = "decimal"
            self.forms.add(form)
            return numeral(counts.get(depth, shape.start(depth)), form)

        return _PLACEHOLDER.sub(written, (value(child(item.level, "lvlText")) or "")[:_LABEL_LENGTH]).strip()


def _form(level: Element | None) -> str:
    form = child(level, "numFmt")
    if form is None:
        form = child(level, "AlternateContent", "Fallback", "numFmt")
    return value(form) or "decimal"
