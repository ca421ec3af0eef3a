"""The labels that a browser prints before list items."""

import re
from collections.abc import Mapping
from dataclasses import replace

from ruleline_core.body import Style
from ruleline_extractor.readers.docx.flow import opens_with_marker, spaced
from ruleline_extractor.readers.docx.labels import BULLET, View, labelled, numeral
from ruleline_extractor.readers.html.css import Declarations
from ruleline_extractor.reading import Block

Attributes = Mapping[str, str | None]

_FORMS = {
    **dict.fromkeys(("1", "decimal"), "decimal"),
    **dict.fromkeys(("a", "lower-alpha", "lower-latin"), "lowerAlpha"),
    **dict.fromkeys(("A", "upper-alpha", "upper-latin"), "upperAlpha"),
    **dict.fromkeys(("i", "lower-roman"), "lowerRoman"),
    **dict.fromkeys(("I", "upper-roman"), "upperRoman"),
    **dict.fromkeys(("disc", "circle", "square"), "bullet"),
    "decimal-leading-zero": "decimalZero",
    "none": "none",
}
_CONTENT = re.compile(
    r""" "([^"]*)" | '([^']*)' | counter\( [^,()]* (?: ,\s*([\w-]+)\s* )? \) """, re.VERBOSE
)
_ESCAPE = re.compile(r"\\0{0,2}([0-9a-cA-C]?[0-9a-fA-F]{2,3}) ?")


def integer(text: str | None, default: int) -> int:
    try:
        return int(text or "")
    except ValueError:
        return default


def _form(attributes: Attributes, css: Declarations) -> str | None:
    words = [*css.get("list-style-type", css.get("list-style", "")).split(), attributes.get("type") or ""]
    return next((_FORMS[word] for word in words if word in _FORMS), None)


class Counter:
    """One list. An item that is wholly inserted or deleted counts in only one of the two texts."""

    def __init__(self, tag: str, attributes: Attributes, css: Declarations) -> None:
        self._stated = _form(attributes, css)
        self._usual = "decimal" if tag == "ol" else "bullet"
        self._next = dict.fromkeys(View, integer(attributes.get("start"), 1))

    def label(self, item: list[Block], attributes: Attributes, css: Declarations, style: Style) -> None:
        """Count an item, and put the label before the first of its blocks."""
        runs = [run for block in item for run in block.runs]
        views = [view for view in View if view.has_text(runs)] or list(View)
        form = _form(attributes, css) or self._stated
        labels = dict.fromkeys(View, "")
        for view in views:
            count = integer(attributes.get("value"), self._next[view])
            self._next[view] = count + 1
            labels[view] = _written(count, form or self._usual, css.get("label"))
        first = next((index for index, block in enumerate(item) if block.text.strip()), None)
        if first is None or item[first].rows or item[first].note:
            return
        # A list whose items type their own markers has its labels turned off in a sheet that we lack.
        if form in (None, "bullet") and "label" not in css and opens_with_marker(item[first].text):
            return
        runs = labelled(item[first].runs, labels[View.OLD], labels[View.NEW], style)
        item[first] = replace(item[first], runs=spaced(runs))


def _written(count: int, form: str, content: str | None) -> str:
    if content and "counter(" in content:
        parts = (
            numeral(count, _FORMS.get(found[3], "decimal"))
            if found[0].startswith("counter")
            else found[1] or found[2] or ""
            for found in _CONTENT.finditer(content)
        )
        return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), "".join(parts)).strip()
    if form == "bullet":
        return BULLET
    return "" if form == "none" else f"{numeral(count, form)}."
