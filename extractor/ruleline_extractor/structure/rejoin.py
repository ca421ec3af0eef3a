"""Paragraphs and footnotes made whole again, where a page's end or its notes cut them."""

import re
from dataclasses import dataclass, field, replace

from ruleline_core.body import Role, Style
from ruleline_extractor.paragraphs import (
    has_label,
    is_finished,
    is_rule_heading,
    is_running_head,
    is_title,
    joint,
    resumes,
    waits_for_label,
    waits_for_more,
)
from ruleline_extractor.reading import Block, Run
from ruleline_extractor.structure.marks import words_of

_OPENS_SENTENCE = re.compile(r"(?:The|This|These|An?|Any|Each|No|If|When|Where|For|From|In|On|To|After) ")
_SHORTEST_LINE = 60  # characters: a shorter one did not reach the margin, so no page cut it


@dataclass(slots=True)
class _Joined:
    first: Block
    last_words: str
    runs: list[Run] = field(default_factory=list)
    last: Block | None = None

    def extend(self, block: Block, words: str) -> None:
        runs = self.runs = self.runs or list(self.first.runs)
        if runs and block.runs and joint(self.last_words, words):
            shared = runs[-1].style & block.runs[0].style & ~Style.SUPERSCRIPT
            runs.append(Run(" ", shared, runs[-1].page))
        runs += block.runs
        self.last_words, self.last = f"{self.last_words[-300:]} {words}", block

    def block(self) -> Block:
        if self.last is None:
            return self.first
        ocr = self.first.ocr or self.last.ocr
        return replace(self.first, runs=tuple(self.runs), ocr=ocr, end=self.last.end)


def rejoined(blocks: list[Block], form: str) -> tuple[list[Block], list[Block]]:
    """The body's blocks and the footnotes, one block each."""
    body: list[_Joined] = []
    notes: list[_Joined] = []
    heads = []
    is_cut = False
    for block in blocks:
        words = words_of(block)
        if block.role is Role.FOOTNOTE:
            if block.note is None and notes:
                notes[-1].extend(block, words)
            else:
                notes.append(_Joined(block, words))
            is_cut = True
        elif block.role is Role.HEADING and is_running_head(words) and "exhibit" not in words.lower():
            heads.append(block)  # kept for its file number, but out of the text's way
            is_cut = True
        else:
            # The other forms mark their paragraphs; only these two are guessed from a page.
            if body and form in ("text", "pdf") and _goes_on(body[-1], block, words, is_cut, form):
                body[-1].extend(block, words)
            else:
                body.append(_Joined(block, words))
            is_cut = False
    return heads + [joined.block() for joined in body], [joined.block() for joined in notes]


def _goes_on(above: _Joined, block: Block, words: str, is_cut: bool, form: str) -> bool:
    last, before = above.last or above.first, above.last_words
    if not (last.role is block.role is Role.PARAGRAPH and last.runs and block.runs) or last.end:
        return False
    is_cut = is_cut or last.runs[-1].page != block.runs[0].page
    if is_finished(before):  # "Cboe Exchange, Inc." may end a page too
        return is_cut and before.endswith((".", ";", "and", "or")) and words[:1].islower() and resumes(words)
    if has_label(words):
        return waits_for_label(before) and words.startswith(("(", "."))
    if resumes(words):
        return not (is_rule_heading(before) and is_title(before))
    is_heading = is_title(words) and not is_finished(words)
    if is_heading or (is_rule_heading(words) and not waits_for_more(before)):
        return False
    if _OPENS_SENTENCE.match(words) and not waits_for_more(before):
        return False
    if is_title(before):
        return waits_for_more(before) and is_cut
    if waits_for_more(before):
        return True
    is_prose = len(before) >= _SHORTEST_LINE and (is_cut or before[-1].isalpha())
    return is_prose and (is_cut or form == "text")
