"""The inline markup that converters leave: Markdown emphasis, HTML tags, TeX superscripts.

A Markdown library would misread a redline: `[old](b)` is a deletion and a label, not a link.
"""

import html
import re

from ruleline_core.body import Style
from ruleline_extractor.readers.spacing import tidy
from ruleline_extractor.reading import Run

_TAGS = {
    "u": Style.UNDERLINE,
    "i": Style.ITALIC,
    "em": Style.ITALIC,
    "b": Style.BOLD,
    "strong": Style.BOLD,
    "s": Style.STRIKE,
    "strike": Style.STRIKE,
    "ins": Style.INSERTED,
    "del": Style.DELETED,
    "sup": Style.SUPERSCRIPT,
}
_EMPHASIS = {1: Style.ITALIC, 2: Style.BOLD, 3: Style.ITALIC | Style.BOLD}
SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_TO_DIGITS = str.maketrans(SUPERSCRIPT_DIGITS, "0123456789")

_STYLE_TAG = re.compile(rf"<(/?)({'|'.join(_TAGS)})(?:\ [^<>=]{{1,20}}=[^<>]{{0,200}})?>", re.IGNORECASE)
_TOKEN = re.compile(
    rf"""(?=[\\<*_~&{SUPERSCRIPT_DIGITS}])(?:
          \\(?P<escaped>[!-/:-@\[-`{{-~])                       # \$
        | (?i:{_STYLE_TAG.pattern})                             # <u>, </sup>
        | (?P<gap><(?i:br|/?p|/?li|/?ul)\ ?/?>)
        | (?P<dropped></?(?i:a|span|sub|mark|font|small)(?:\ [^<>]{{0,500}})?> | <!--[^<>]{{0,500}}-->)
        | <(?P<address>(?:https?://|mailto:)[^\s<>]{{1,500}})>
        | (?P<emphasis>\*+|_+|~~+)
        | (?P<raised>[{SUPERSCRIPT_DIGITS}]+)
        | (?P<entity>&\#?\w{{1,10}};)
        )""",
    re.VERBOSE,
)
_HAS_TOKEN = re.compile(rf"[\\<*_~&{SUPERSCRIPT_DIGITS}]")
_IMAGE = re.compile(r"!\[[^\[\]]{0,200}\]\([^()\s]{0,500}\.(?:png|jpe?g|gif|svg|webp)\)")
_LINK = re.compile(
    r"""\[((?:[^\[\]]|\[[^\[\]]{0,50}\]){0,500}+)\]
        \((?:https?:|mailto:|tel:|www\.|\#|\.{0,2}/|[\w/-]+\.(?:html?|md|pdf))
        (?:[^()\s]|\([^()\s]{0,50}\)){0,900}+(?:\ "[^"]{0,200}")?\)""",
    re.VERBOSE,
)
# Superscripts as converters break them, each with its plain form.
_REPAIRS = tuple(
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"<sup>&</sup>lt;sup>", "<sup>"),
        (r"<sup>(\d+) &</sup>lt;", r"<sup>\1</sup> <"),
        (r"^<sup>(\d+) (\d+)</sup>", r"<sup>\1</sup> \2"),  # the note's first word went up with its number
        (r"\$<sup>(\^\{[^$<]{1,20})(?:</sup>)?", r"$\1"),
        (r"\[\^(\d{1,4})\]:?", r"<sup>\1</sup>"),
    )
)
_TEX = re.compile(r"(?<!\\)\$([^$\s][^$^]{0,20}|)\^\{(?:\\rm )?(\w{1,6})\}((?:\\,|\\ )[^$]{0,40}|)\$")
_TEX_WORD = re.compile(r"\\[, ]|\\overset\{[^{}]*\}|\\[a-z]+|[{}]")

_Token = str | tuple[Style, bool]  # text, or a style that opens (True) or closes


def styled_runs(source: str, page: int | None = None) -> tuple[Run, ...]:
    """The runs of one paragraph or cell."""
    text = _repaired(source)
    if not _HAS_TOKEN.search(text):
        return tidy([(text, Style.PLAIN, page)])
    pieces = []
    style = Style.PLAIN
    depth: dict[Style, int] = {}
    for token in _tokens(text):
        if isinstance(token, str):
            pieces.append((token, style, page))
            continue
        changed, opens = token
        depth[changed] = max(depth.get(changed, 0) + (1 if opens else -1), 0)
        style = Style.PLAIN
        for held, count in depth.items():
            if count:
                style |= held
    return tidy(pieces)


def close_tags_by_paragraph(paragraphs: list[str]) -> list[str]:
    """Repeat a tag that spans paragraphs in each of them. One that is never closed ends with its own."""
    opened: dict[str, int] = {}
    carried = [""] * len(paragraphs)
    for index, paragraph in enumerate(paragraphs):
        for closes, name in _STYLE_TAG.findall(paragraph) if "<" in paragraph else ():
            if not closes:
                opened[name.lower()] = index
            elif name.lower() != "sup":
                for inside in range(opened.pop(name.lower(), index) + 1, index + 1):
                    carried[inside] += f"<{name}>"
    return [tags + paragraph for tags, paragraph in zip(carried, paragraphs, strict=True)]


def _repaired(text: str) -> str:
    if "<sup>" in text or "[^" in text:
        for pattern, plain in _REPAIRS:
            text = pattern.sub(plain, text)
    if "^{" in text:
        text = _TEX.sub(lambda found: f"{found[1]}<sup>{found[2]}</sup>{_TEX_WORD.sub(' ', found[3])}", text)
    if "](" in text:
        text = _LINK.sub(r"\1", _IMAGE.sub("", text))
    return text


def _tokens(text: str) -> list[_Token]:
    tokens: list[_Token] = []
    openers: dict[str, list[tuple[int, int]]] = {"*": [], "_": [], "~": []}
    position = 0
    for found in _TOKEN.finditer(text):
        tokens.append(text[position : found.start()])
        position = found.end()
        if found[3]:
            tokens.append((_TAGS[found[3].lower()], not found[2]))
        elif found["emphasis"]:
            _pair(found, tokens, openers[found[0][0]])
        elif found["raised"]:
            digits = found[0].translate(_TO_DIGITS)
            tokens += [(Style.SUPERSCRIPT, True), digits, (Style.SUPERSCRIPT, False)]
        elif found["entity"]:
            tokens.append(html.unescape(found[0]))
        else:
            tokens.append(" " if found["gap"] else found["escaped"] or found["address"] or "")
    tokens.append(text[position:])
    return tokens


def _pair(found: re.Match[str], tokens: list[_Token], openers: list[tuple[int, int]]) -> None:
    """Add a run of `*`, `_` or `~`. It stays as text unless a later one closes it."""
    sign, count = found[0][0], len(found[0])
    before = found.string[found.start() - 1 : found.start()] or " "
    after = found.string[found.end() : found.end() + 1] or " "
    may_close = not before.isspace() and not (sign == "_" and after.isalnum())
    is_note_mark = (before.isdigit() or before == "%") and after in ",.;:)"  # $0.25*, $0.30*
    may_open = not after.isspace() and not (before.isalnum() if sign == "_" else is_note_mark)
    if sign == "_" and count > 3:  # a blank to fill in
        may_open = may_close = False
    # `*a**b**c*`: a run longer than the open one, between letters, opens another.
    nests = may_open and count == 2 and bool(openers) and openers[-1][1] == 1
    while may_close and not nests and count and openers:
        index, width = openers[-1]
        if width == 2 and count == 1:
            break
        openers.pop()
        used = min(width, count)
        style = Style.STRIKE if sign == "~" else _EMPHASIS[used]
        tokens[index + width - 1] = (style, True)
        tokens[index + width - used : index + width - 1] = [""] * (used - 1)
        tokens.append((style, False))
        count -= used
        if width > used:
            openers.append((index, width - used))
    if may_open and 0 < count <= 3:
        openers.append((len(tokens), count))
        tokens += [sign] * count
    else:
        tokens.append(sign * count)
