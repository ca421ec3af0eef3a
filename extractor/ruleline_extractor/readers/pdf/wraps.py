"""What the words at the two sides of a line break say about it."""

import re

from ruleline_extractor.outline import follows
from ruleline_extractor.readers.pdf.shapes import Line

_LABEL = r"""
    (?: \( \[? [A-Za-z\d]{1,5} \]? [A-Za-z\d]{0,5} \)   # (a)  (iii)  ([4]5)
      | \.\d{2,3}                                       # .01
      | (?: \d{1,3} | [A-Za-z] | [ivx]{2,5} | [IVX]{2,5} ) [.)]   # 1.  a)  IV.
      | IM[-–]\d[-–\d]{0,12} \.?                        # IM-7600-6
      | [•●▪■◦○·]
    )
"""
# Labels may be bracketed, and several may open one line: "[(4)] (b)(i)".
_MARKER = re.compile(
    rf"(?: \[{{0,2}} {_LABEL} \]{{0,2}} ){{1,4}} (?= [\s\[–-] | $ | (?<=\))[A-Z] )", re.VERBOSE
)
_ASTERISKS = re.compile(r"\[?(?:[*∗] ?){3,}\]?")
_SENTENCE_END = re.compile(r"[.?!][\])”’\"' ]*$")
_CLAUSE_END = re.compile(r"(?:[.?!:;—]|(?:^|[;,][\] ]{0,3})\[?(?i:and|or|and/or|plus))[\])”’\"' ]*$")
_ABBREVIATION = re.compile(r"(?<![\w.])(?:Nos?|Mr|Ms|Dr|vs?|e\.g|i\.e|U\.S(?:\.C)?|Sec|Art|Ch)\.$")
_SECTION = re.compile(r"(?:[IVX]{1,5}|[ivx]{2,5}|[A-Za-z]|\d{1,2})\. (?:\d{4} )?[A-Z]")
_OPENING = re.compile(r"\[?(\(\w{1,4}\)) ")
_INLINE = re.compile(r"(?<!graph)(?<!graphs)(?<!ection)(?<!lause) (\(\w{1,4}\)) (?!above|below|of )")
_TAIL = 24  # characters


def opens_with_marker(line: Line) -> bool:
    return _MARKER.match(line.text) is not None


def opens_section(line: Line) -> bool:
    """The line starts as "II. Background" does."""
    return _SECTION.match(line.text) is not None


def lists_inline(before: str, line: str) -> bool:
    """The line's label follows one inside the text before it, or has its own follower inside the line."""
    opening, own = _OPENING.match(line), _OPENING.match(before)
    if not opening or (own and follows(opening[1], own[1])):
        return False
    return any(follows(opening[1], label) for label in _INLINE.findall(before)) or any(
        follows(label, opening[1]) for label in _INLINE.findall(line)
    )


def is_title(line: Line) -> bool:
    """The line is a few words in title case, as "Interpretations and Policies:" is."""
    words = [word for word in line.text.split() if len(word) > 3]
    return 1 < len(words) < 6 and not ends_sentence(line) and all(word[0].isupper() for word in words)


def is_marker(text: str) -> bool:
    return all(
        _MARKER.fullmatch(word) for word in re.split(r"[\s–—]+|(?<=[)\d])-(?=[(.])", text) if word != "-"
    )


def is_asterisks(line: Line) -> bool:
    return _ASTERISKS.fullmatch(line.text) is not None


def ends_sentence(line: Line) -> bool:
    return _SENTENCE_END.search(_tail(line)) is not None


def could_end_paragraph(line: Line) -> bool:
    """The line ends as a paragraph or an item of a list does."""
    tail = _tail(line)
    return _CLAUSE_END.search(tail) is not None and not _ABBREVIATION.search(tail)


def _tail(line: Line) -> str:
    """The end of a line, without the footnote mark that may follow its full stop."""
    last = line.pieces[-1]
    return (line.text[: -len(last.text)] if last.rise else line.text)[-_TAIL:]
