"""The little of CSS that bears on a redline: lines, slant, weight, height, indents and list labels."""

import re
from collections.abc import Iterator, Mapping

from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

from ruleline_core.body import Style

Declarations = Mapping[str, str]

_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_BRACES = re.compile(r"([{}])")
_PSEUDO = re.compile(r"::?(?:before|marker)$")
_RELEVANT = re.compile(
    r"text-(?:decoration|underline|line-through|indent)|font$|font-(?:style|weight)|vertical-align|display"
    r"|visibility|mso-(?:hide|element)|list-style|(?:margin|padding)(?:-left)?$|border-bottom|content|white-space"
)
_LENGTH = re.compile(r"(-?\d{0,6}\.?\d{1,6})(pt|px|in|cm|mm|r?em|%)")
_POINTS = {"pt": 1, "px": 0.75, "in": 72, "cm": 28.35, "mm": 2.835, "em": 12, "rem": 12, "%": 4.68}
_UNDER = Style.UNDERLINE | Style.DOUBLE_UNDERLINE
_THROUGH = Style.STRIKE | Style.DOUBLE_STRIKE
_TAGS = {
    **dict.fromkeys(("i", "em", "cite", "dfn", "var"), Style.ITALIC),
    **dict.fromkeys(("b", "strong"), Style.BOLD),
    **dict.fromkeys(("s", "strike"), Style.STRIKE),
    "u": Style.UNDERLINE,
    "sup": Style.SUPERSCRIPT,
    "ins": Style.INSERTED,
    "del": Style.DELETED,
}


class Sheet:
    """The page's own `<style>` rules. Linked style sheets are never loaded."""

    def __init__(self, page: LexborHTMLParser) -> None:
        rules = [rule for style in page.css("style:not([media=print])") for rule in _rules(style.text())]
        self._declared: dict[int, dict[str, str]] = {}
        for selector, declarations in sorted(rules, key=lambda rule: _specificity(rule[0])):
            if pseudo := _PSEUDO.search(selector):
                selector = selector[: pseudo.start()]
                declarations = {"label": declarations["content"]} if "content" in declarations else {}
            try:
                nodes = page.css(selector) if declarations else []
            except SelectolaxError:  # a browser, too, passes over a selector that it does not know
                continue
            for node in nodes:
                self._declared.setdefault(node.mem_id, {}).update(declarations)

    def of(self, node: LexborNode, inline: str | None) -> Declarations:
        declared = self._declared.get(node.mem_id, {})
        return declared | _declarations(inline) if inline else declared


def _rules(source: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Each selector with its declarations. Those inside `@media` and the like are left out."""
    pieces = _BRACES.split(_COMMENT.sub(" ", source))
    depth, selectors = 0, ""
    for text, brace in zip(pieces[::2], pieces[1::2], strict=False):
        if brace == "{":
            if depth == 0:
                selectors = text.rpartition(";")[2].strip()
            depth += 1
        elif depth:
            depth -= 1
            if depth == 0 and not selectors.startswith("@") and (declarations := _declarations(text)):
                yield from ((selector.strip(), declarations) for selector in selectors.split(","))


def _specificity(selector: str) -> tuple[int, int, int]:
    return selector.count("#"), sum(map(selector.count, ".[:")), len(re.findall(r"(?:^|[\s>+~])\w", selector))


def _declarations(source: str) -> dict[str, str]:
    found = {}
    for declaration in source.split(";"):
        key, _, setting = (part.strip() for part in declaration.partition(":"))
        if _RELEVANT.match(key := key.lower()):
            setting = setting if key == "content" else setting.lower()
            found[key.replace("decoration-line", "decoration")] = setting.removesuffix("!important").strip()
    return found


def is_hidden(css: Declarations) -> bool:
    return css.get("display") == "none" or css.get("visibility") == "hidden" or css.get("mso-hide") == "all"


def styled(outer: Style, tag: str, css: Declarations) -> Style:
    """The look of an element's text. As in a browser, a child cannot take away its parent's lines."""
    own = _TAGS.get(tag, Style.PLAIN)
    if not css:
        return outer | own
    style = outer | own & ~(_UNDER | _THROUGH) | _lines(own, tag, css)
    font = css.get("font", "").split()
    if slant := css.get("font-style", "italic" if "italic" in font else None):
        style = _switched(style, Style.ITALIC, slant)
    if weight := css.get("font-weight", "bold" if "bold" in font else None):
        style = _switched(style, Style.BOLD, weight)
    if css.get("vertical-align") == "super":
        style |= Style.SUPERSCRIPT
    if "double" in css.get("text-underline", "") and style & _UNDER:  # Word's way to say it
        style = style & ~_UNDER | Style.DOUBLE_UNDERLINE
    if "double" in css.get("text-line-through", "") and style & _THROUGH:
        style = style & ~_THROUGH | Style.DOUBLE_STRIKE
    return style


def _switched(style: Style, flag: Style, setting: str) -> Style:
    if setting.startswith(("italic", "oblique", "bold", "6", "7", "8", "9")):
        return style | flag
    return style if setting in ("inherit", "unset") else style & ~flag


def _lines(own: Style, tag: str, css: Declarations) -> Style:
    decoration = css.get("text-decoration")
    under = bool(own & _UNDER) if decoration is None else "underline" in decoration
    through = bool(own & _THROUGH) if decoration is None else "line-through" in decoration
    double = "double" in f"{decoration} {css.get('text-decoration-style')}"
    border = css.get("border-bottom", css.get("border-bottom-style", "")).split()
    if tag in ("span", "font", "u") and not {"solid", "double"}.isdisjoint(border):
        under, double = True, under or "double" in border
    lines = Style.PLAIN
    if under and tag not in ("a", "ins"):  # a link's underline is no addition, and <ins> says it already
        lines |= Style.DOUBLE_UNDERLINE if double else Style.UNDERLINE
    if through and tag != "del":
        lines |= Style.DOUBLE_STRIKE if double else Style.STRIKE
    return lines


def points(length: str) -> float:
    found = _LENGTH.match(length)
    return float(found[1]) * _POINTS[found[2]] if found else 0.0


def left_edge(css: Declarations) -> float:
    """How far an element's box moves its text to the right, in points."""
    total = 0.0
    for box in ("margin", "padding"):
        sides = css.get(box, "").split() or [""]
        total += points(css.get(f"{box}-left") or sides[3 if len(sides) > 3 else min(len(sides) - 1, 1)])
    return total
