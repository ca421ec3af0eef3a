"""Wrapped lines joined into runs, with the hyphens that only the line break made taken out."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby, pairwise

from ruleline_core.body import Style
from ruleline_extractor.readers.pdf.shapes import Line
from ruleline_extractor.reading import Run

_LETTERS = r"[^\W\d_]+"
_WORD = re.compile(rf"{_LETTERS}(?:-{_LETTERS})*")
_HEAD = re.compile(rf"(?<![^\W\d_])({_LETTERS})-$")
_TAIL = re.compile(_LETTERS)
_CUT_DECIMAL = re.compile(r"[\d$]\.\[\d")
_SUSPENDED = re.compile(r"(?:and|or|and/or|nor) ")  # "pre- and post-trade"
_SUFFIX = re.compile(
    r"(?:[ts]ions?|[ts]ional|ments?|ings?|ity|ities|ties|ly|ed|ers?|[ae]nces?|[ai]ble|tives?)"
)
_ADDRESS = re.compile(r"(?:https?:|www\.|@)\S*$")
_QUOTES = ({"“"}, {"”"}, {"”", " ", "“"})
_LONGEST = 80  # characters of a line's end that are looked at
_WITNESSES = 12  # lines of a paragraph
_RAISED = Style.SUPERSCRIPT.value
_FONT = (Style.ITALIC | Style.BOLD).value


class Joiner:
    """Joins the lines of one file, whose own words settle which hyphens are real."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self._lines = lines

    def runs(self, lines: Sequence[Line]) -> tuple[Run, ...]:
        parts: list[tuple[list[str], int, int]] = []

        def add(text: str, style: int, page: int) -> None:
            if parts and parts[-1][1] == style and parts[-1][2] == page:
                parts[-1][0].append(text)
            else:
                parts.append(([text], style, page))

        above = None
        for line in lines:
            for index, piece in enumerate(line.pieces):
                style = int(piece.style)
                if index and piece.spaced:
                    shared = parts[-1][1] & style
                    raised = shared & _RAISED
                    add(" ", shared & _FONT | raised | int(piece.lead), line.page)
                elif above and not index:
                    seam = self._seam(above.text[-_LONGEST:], line.text)
                    if seam and self._broke_at_bracket(above, line, lines):
                        seam = ""
                    if seam is None:
                        parts[-1][0][-1] = parts[-1][0][-1][:-1]
                    elif seam and not (piece.rise and piece.text.isdecimal()):
                        add(seam, parts[-1][1] & style & ~_RAISED, above.page)
                add(piece.text, style, line.page)
            above = line
        return tuple(
            Run(text, Style(style), page) for texts, style, page in parts if (text := "".join(texts))
        )

    def _seam(self, end: str, start: str) -> str | None:
        """What stands between two lines: a space, nothing, or (None) nothing and the hyphen gone."""
        if end[-1] == "-" and end[-2:-1].strip():
            if _SUSPENDED.match(start):
                return " "
            head, tail = _HEAD.search(end), _TAIL.match(start)
            return None if head and tail and self._is_soft(head[1], tail[0]) else ""
        if (end[-1] in "–—/" and end[-2:-1].strip()) or (start[0] == "—" and start[1:2].strip()):
            return ""
        if end[-1] in "._=" and start[0].islower() and _ADDRESS.search(end):
            return ""
        return " "

    def _broke_at_bracket(self, above: Line, below: Line, paragraph: Sequence[Line]) -> bool:
        """A word processor may break "$0.[05]10" at a bracket. Only the missing space shows that it did."""
        if above.pieces[-1].trailed or not _at_bracket(above, below):
            return False
        if _CUT_DECIMAL.fullmatch(above.text[-2:] + below.text[:2]):
            return True
        if above.x1 > self._reach + 0.5:  # LibreOffice drops a space for which the line has no room
            return False
        wraps = [upper for upper, lower in pairwise(paragraph[:_WITNESSES]) if not _at_bracket(upper, lower)]
        trailed = [line.pieces[-1].trailed for line in wraps if line.text[-1] not in "-–—/"]
        return any(trailed) if trailed else self._keeps_spaces

    @cached_property
    def _reach(self) -> float:
        """The farthest that a line runs and still has its space."""
        return max((line.x1 for line in self._lines if line.pieces[-1].trailed), default=0.0)

    @cached_property
    def _keeps_spaces(self) -> bool:
        """The producer writes out the space at which it wraps a line."""
        pairs = pairwise(self._lines)
        wraps = [a.pieces[-1].trailed for a, b in pairs if a.text[-1].isalpha() and b.text[0].islower()]
        return sum(wraps) > 0.9 * len(wraps)

    def _is_soft(self, head: str, tail: str) -> bool:
        if tail[0].isupper() and not (head.isupper() and tail.isupper()):
            return False
        head, tail = head.lower(), tail.lower()
        known = self._known(head, tail)
        if known is not None:
            return known
        if _SUFFIX.fullmatch(tail):
            return True
        # Each half was counted once for this very break.
        return self._hyphenates and not (self._words[head] > 1 and self._words[tail] > 1)

    def _known(self, head: str, tail: str) -> bool | None:
        """Whether the file spells the word solid elsewhere; None where it has neither spelling."""
        solid, hyphenated = self._words[head + tail], self._words[f"{head}-{tail}"]
        return solid > hyphenated if solid or hyphenated else None

    @cached_property
    def _words(self) -> Counter[str]:
        tokens: Counter[str] = Counter()
        for start in range(0, len(self._lines), 1000):
            tokens.update(" ".join(line.text for line in self._lines[start : start + 1000]).lower().split())
        words: Counter[str] = Counter()
        for token, count in tokens.items():
            for word in _WORD.findall(token):
                parts = word.split("-")
                for pair in [f"{a}-{b}" for a, b in pairwise(parts)] or parts:
                    words[pair] += count
        return words

    @cached_property
    def _hyphenates(self) -> bool:
        """The typesetter broke words, as word processors and the Register's columns seldom do."""
        votes: Counter[bool | None] = Counter()
        for above, below in pairwise(self._lines):
            if above.text.endswith("-"):
                head, tail = _HEAD.search(above.text[-_LONGEST:].lower()), _TAIL.match(below.text.lower())
                if head and tail:
                    votes[bool(_SUFFIX.fullmatch(tail[0])) or self._known(head[1], tail[0])] += 1
        return votes[True] > votes[False]


def _at_bracket(above: Line, below: Line) -> bool:
    """Unicode's rules for breaking lines never part a bracket from a letter or digit outside it."""
    end, start = above.text[-1], below.text[0]
    return (end == "]" and not start.isalnum()) or (start == "[" and not end.isalnum())


def with_italic_quotes(runs: tuple[Run, ...]) -> tuple[Run, ...]:
    """Slant the quotation marks that stand inside italic text, which the Register always prints upright.

    Left upright, they would be all that remains of an added paragraph in the old text.
    """

    def italic(index: int) -> bool:
        return 0 <= index < len(runs) and runs[index].style is Style.ITALIC

    quotes = [i for i, run in enumerate(runs) if not run.style and set(run.text.strip()) in _QUOTES]
    inside = {index for index in quotes if italic(index - 1) and italic(index + 1)}
    # One at the paragraph's very start or end goes with its partner.
    if len(quotes) > 1 and quotes[0] == 0 and (quotes[1] in inside or quotes[1] == len(runs) - 1 == 2):
        inside |= {0} if italic(1) else set()
    if len(quotes) > 1 and quotes[-1] == len(runs) - 1 and quotes[-2] in inside and italic(len(runs) - 2):
        inside.add(quotes[-1])
    if not inside:
        return runs
    slanted = (replace(run, style=Style.ITALIC) if index in inside else run for index, run in enumerate(runs))
    return tuple(
        Run("".join(run.text for run in group), style, page)
        for (style, page), group in groupby(slanted, lambda run: (run.style, run.page))
    )
