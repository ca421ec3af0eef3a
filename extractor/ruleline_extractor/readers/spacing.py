"""One spelling of white space for the runs of a paragraph or cell."""

import re
from collections.abc import Iterable

from ruleline_core.body import Style
from ruleline_extractor.reading import Run

_TYPOGRAPHY = {
    "\u00ad": "",
    "\u200b": "",
    "\u2060": "",
    "‘‘": "“",  # the Register sets a double quotation mark as two single ones
    "’’": "”",
    "\u2010": "-",
    "\u2011": "-",
    "\ufb00": "ff",
    "\ufb01": "fi",
    "\ufb02": "fl",
    "\ufb03": "ffi",
    "\ufb04": "ffl",
}
_TYPOGRAPHIC = re.compile("|".join(_TYPOGRAPHY))


def tidy(pieces: Iterable[tuple[str, Style, int | None]]) -> tuple[Run, ...]:
    """Runs from pieces of text, style and page: single spaces, none at the ends, like pieces joined."""
    groups: list[tuple[list[str], Style, int | None]] = []
    after_space = True
    for raw, style, page in pieces:
        if not raw:
            continue
        piece = raw if raw.isascii() else _TYPOGRAPHIC.sub(_plainer, raw)
        text = piece if piece.isprintable() and "  " not in piece else _single_spaced(piece)
        if after_space:
            text = text.lstrip(" ")
        if not text:
            continue
        after_space = text[-1] == " "
        if groups and groups[-1][1] is style and groups[-1][2] == page:
            groups[-1][0].append(text)
        else:
            groups.append(([text], style, page))
    if groups:
        groups[-1][0][-1] = groups[-1][0][-1].rstrip(" ")
    return tuple([Run(text, style, page) for texts, style, page in groups if (text := "".join(texts))])


def _plainer(found: re.Match[str]) -> str:
    return _TYPOGRAPHY[found[0]]


def _single_spaced(piece: str) -> str:
    return " ".join(f"<{piece}>".split())[1:-1]
