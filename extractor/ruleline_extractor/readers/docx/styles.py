"""How text looks, from document defaults through paragraph and character styles to direct formatting."""

import re
from dataclasses import dataclass

from ruleline_core.body import Style
from ruleline_extractor.readers.docx.package import Element, child, children, is_on, name, number, value

_SWITCHES = {"b": Style.BOLD, "i": Style.ITALIC, "strike": Style.STRIKE, "dstrike": Style.DOUBLE_STRIKE}
_TOGGLES = ("b", "i", "strike", "vanish")  # on in both styles means off: ECMA-376, 17.7.3
_LINK_STYLES = ("hyperlink", "followedhyperlink", "internet link")
_HEADING = re.compile(r"heading \d|title")
_BODY_LEVEL = 9

Settings = dict[str, Style | bool]


@dataclass(frozen=True, slots=True)
class Look:
    style: Style
    hidden: bool


class Styles:
    def __init__(self, parts: list[Element]) -> None:
        root = parts[0] if parts else None
        self._styles = {value(style, "styleId"): style for style in children(root, "style")}
        self._defaults = _settings(child(root, "docDefaults", "rPrDefault", "rPr"))
        self._normal = next(
            (
                key
                for key, style in self._styles.items()
                if value(style, "type") == "paragraph" and value(style, "default") in ("1", "true")
            ),
            None,
        )
        self._inherited: dict[tuple[str | None, str | None], Settings] = {}

    def lineage(self, key: str | None) -> list[Element]:
        """A style, then those that it is based on."""
        found: dict[str, Element] = {}
        while key and key in self._styles and key not in found:
            found[key] = self._styles[key]
            key = value(child(found[key], "basedOn"))
        return list(found.values())

    def of_paragraph(self, properties: Element | None) -> str | None:
        return value(child(properties, "pStyle")) or self._normal

    def layers(self, properties: Element | None) -> list[Element]:
        """A paragraph's own properties, then those of its styles."""
        inherited = (child(style, "pPr") for style in self.lineage(self.of_paragraph(properties)))
        return [layer for layer in (properties, *inherited) if layer is not None]

    def is_heading(self, properties: Element | None) -> bool:
        for layer in self.layers(properties):
            if (level := number(child(layer, "outlineLvl"))) is not None:
                return level < _BODY_LEVEL
        return _HEADING.fullmatch(self._name(self.of_paragraph(properties))) is not None

    def is_contents(self, properties: Element | None) -> bool:
        return self._name(self.of_paragraph(properties)).startswith("toc ")

    def look(self, paragraph_style: str | None, *direct: Element | None) -> Look:
        """The look of a run with these properties, of which the later win."""
        key = (paragraph_style, value(child(direct[0], "rStyle")))
        if key not in self._inherited:
            self._inherited[key] = self._inherit(*key)
        settings = dict(self._inherited[key])
        for properties in direct:
            settings |= _settings(properties)
        style = Style.PLAIN
        for tag, setting in settings.items():
            if setting:
                style |= setting if isinstance(setting, Style) else _SWITCHES.get(tag, Style.PLAIN)
        return Look(style, bool(settings.get("vanish")))

    def _inherit(self, paragraph_style: str | None, run_style: str | None) -> Settings:
        outer, inner = self._flattened(paragraph_style), self._flattened(run_style)
        if self._name(run_style) in _LINK_STYLES:
            inner.pop("u", None)  # a link's underline is no addition
        toggled = {tag: outer[tag] != inner[tag] for tag in _TOGGLES if tag in outer and tag in inner}
        return self._defaults | outer | inner | toggled

    def _flattened(self, key: str | None) -> Settings:
        settings: Settings = {}
        for style in reversed(self.lineage(key)):
            settings |= _settings(child(style, "rPr"))
        return settings

    def _name(self, key: str | None) -> str:
        return (value(child(self._styles.get(key), "name")) or key or "").lower()


def _settings(properties: Element | None) -> Settings:
    settings: Settings = {}
    for setting in () if properties is None else properties:
        tag = name(setting)
        if tag in _SWITCHES or tag == "vanish":
            settings[tag] = is_on(setting)
        elif tag == "u" and (line := value(setting)):
            double = "double" in line.lower()
            settings[tag] = is_on(setting) and (Style.DOUBLE_UNDERLINE if double else Style.UNDERLINE)
        elif tag == "vertAlign":
            settings[tag] = value(setting) == "superscript" and Style.SUPERSCRIPT
    return settings
