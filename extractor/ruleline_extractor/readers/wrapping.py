"""Which line ends in a text file are only the margin, and which end a paragraph."""

import re
from collections import Counter
from functools import cached_property
from itertools import pairwise

from ruleline_core.dates import DATE
from ruleline_extractor.paragraphs import (
    has_label,
    is_finished,
    is_rule_heading,
    is_title,
    joint,
    resumes,
    waits_for_label,
    waits_for_more,
)

_WIDEST_MARGIN = 140
_MARKUP = re.compile(r"</?[a-z]{1,6}>|(?<=\S)\*+|\*+(?=[^\s*])|~~|\\")
_DATE_LINE = re.compile(rf"{DATE}\.?")
_LONE_MARK = re.compile(r"<sup>\d+</sup>|\$\^\{\d+\}\$|[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_NOTE_NUMBER = re.compile(r"\$?<sup>|[⁰¹²³⁴⁵⁶⁷⁸⁹]|\[\^\d+\]:")


class Wrapping:
    """The line layout of one file: its margin, if it has one, and how it parts paragraphs."""

    def __init__(self, lines: list[str]) -> None:
        self._lines = lines
        prose = [line for line in lines if line and "\t" not in line and not line.startswith("|")]
        lengths = sorted(len(line) for line in prose if " " in line.lstrip())
        # A few long lines, such as titles and addresses, may have escaped the wrapping.
        margin = lengths[(len(lengths) - 1) * 49 // 50] if lengths else 0
        self._margin = margin if 30 <= margin <= _WIDEST_MARGIN else None
        pairs = [(line, after) for line, after in pairwise(lines) if line and after]
        full = [(line, after) for line, after in pairs if self._is_full(line, after)]
        if not any(resumes(after.lstrip()) or waits_for_more(line) for line, after in full):
            self._margin = None
            full = []
        gaps = sum(1 for line, after in pairwise(lines) if line and not after)
        self._is_line_a_paragraph = self._margin is None and len(pairs) > 20 * max(gaps, 2)
        self._has_blank_lines = gaps > 2 * (len(pairs) - len(full))

    def wraps(self, line: str, after: str) -> bool:
        """Whether `after` goes on with the paragraph of `line`."""
        if self._is_line_a_paragraph:
            return False
        end, start = _bare(line[-200:]), _bare(after[:200])
        opens = has_label(start) or is_rule_heading(start) or bool(_NOTE_NUMBER.match(after.lstrip()))
        if self._margin and _LONE_MARK.fullmatch(after.strip()) and len(line) > self._margin * 0.7:
            return True
        if not self._is_full(line, after):
            if opens or is_finished(end):
                return False
            is_long = self._margin is not None and len(line) > self._margin * 0.7 and not is_title(end)
            is_hanging = after[0] == line[0] == " " and not is_title(end)
            return is_long or is_hanging or resumes(start) or waits_for_more(end) or end[-1] in "-–"
        if self._has_blank_lines:
            return not start.startswith("* *")
        if _DATE_LINE.fullmatch(start):
            return not is_title(end)
        if is_finished(end):
            is_heading = start[:1].isupper() and is_title(start) and not is_finished(start)
            stands_alone = is_heading or start.startswith("(")
            return not (opens or stands_alone) and _indent(after) <= _indent(line)
        if opens:
            return waits_for_label(end) or not (is_title(end) or start.startswith("*"))
        return True

    def joined(self, lines: list[str]) -> str:
        """The lines as one, without the hyphens that only the margin put there."""
        pieces = [lines[0].strip()]
        for line in map(str.strip, lines[1:]):
            last = pieces[-1]
            between = joint(last, line)
            if not between and last[-1] == "-" and self._is_one_word(last, line):
                pieces[-1] = last[:-1]
            pieces += [between, line]
        return "".join(pieces)

    def _is_one_word(self, line: str, after: str) -> bool:
        head, tail = re.search(r"[a-z]+(?=-$)", line[-40:].lower()), re.match(r"[a-z]+", after)
        if not head or not tail:
            return False
        return self._words[head[0] + tail[0]] > self._words[f"{head[0]}-{tail[0]}"]

    @cached_property
    def _words(self) -> Counter[str]:
        return Counter(re.findall(r"[a-z]+(?:-[a-z]+)?", "\n".join(self._lines).lower()))

    def _is_full(self, line: str, after: str) -> bool:
        """Whether the next word would not have fitted."""
        if self._margin is None or len(line) > self._margin * 1.25:
            return False
        return len(line) + 1 + len(after.split(None, 1)[0]) > self._margin


def _bare(line: str) -> str:
    return _MARKUP.sub("", line).strip()


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())
