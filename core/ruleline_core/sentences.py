"""Sentence boundaries in legal prose, cheap enough for a whole document."""

import re
from collections.abc import Iterator

# It opens with one class of characters, to which the engine can skip.
_BOUNDARY = re.compile(r"""[.?!\n](?:(?<=\n)\n*|["”’')]{0,3}(\ +)(?=["“‘(•]{0,2}[A-Z]))""")
_ABBREVIATION = re.compile(
    r"""(?:\b(?:Nos?|Co|Corp|Mr|Mrs|Ms|Dr|Jr|St|vs?|[Cc]f|Fed|Reg|Rel|Pub|Stat|Cir|Sec|Art|Ch|Doc|Vol)
        | \b[A-Za-z]\.[A-Za-z]          # e.g, U.S, P.M
        | ^\W*\w                        # a label: "A", "1"
        )$""",
    re.VERBOSE,
)
# "Cboe Exchange, Inc. Rule 6.42" and 'Inc. ("Exchange")' go on; "... Inc. The Exchange" does not.
_COMPANY_GOES_ON = re.compile(r"""Inc\. +(?:\(|Rules?\b|Fee|Options|Equit)""")


def sentences(text: str, start: int = 0, end: int | None = None) -> Iterator[tuple[int, int]]:
    """The start and end of each sentence. A line break always ends one."""
    stop = len(text) if end is None else end
    for found in _BOUNDARY.finditer(text, start, stop):
        dot = found.start()
        if found[1] and (
            _ABBREVIATION.search(text[max(start, dot - 8) : dot])
            or _COMPANY_GOES_ON.match(text, max(dot - 3, 0))
        ):
            continue
        cut = found.start(1) if found[1] else dot
        if cut > start:
            yield start, cut
        start = found.end()
    if start < stop:
        yield start, stop


def sentence_at(text: str, offset: int) -> tuple[int, int]:
    """The start and end of the sentence that holds this offset."""
    line_start = text.rfind("\n", 0, offset) + 1
    line_end = text.find("\n", offset)
    line = (line_start, len(text) if line_end < 0 else line_end)
    return next((found for found in sentences(text, *line) if offset < found[1]), line)
