"""Footnotes that a converter left as paragraphs: with no number, a plain one, or carried over a page.

The foot of a page holds the notes whose marks stand above it, in order. So where a foot can be seen
to begin, the numbers that are still due say how many of the next paragraphs are notes.
"""

import re
from dataclasses import replace

from ruleline_core.body import Role
from ruleline_extractor.paragraphs import has_label, is_finished, is_title, resumes
from ruleline_extractor.readers.spacing import tidy
from ruleline_extractor.reading import Block, Run
from ruleline_extractor.structure.header import is_release_line
from ruleline_extractor.structure.marks import fallen_marks, mark_numbers, numbers_of, words_of

_CITES = re.compile(r"^(?:[Ss]ee\b|Id\.|Ibid|Cf\.|\d+ (?:U\.S\.C|CFR|C\.F\.R))|\. See (?:[A-Za-z§\d]|e\.g)")
_PLAIN_NUMBER = re.compile(r"(?:\[(\d{1,3})\]|(\d{1,3})) (?=[A-Z“\"\d]|$)")
_LONGEST_FOOT = 40  # blocks


def with_plain_notes(blocks: list[Block]) -> list[Block]:
    """In a release that has no superscripts at all, a note is a paragraph that opens with a due number."""
    if any(b.role is Role.FOOTNOTE for b in blocks) or not any(is_release_line(b.text) for b in blocks):
        return blocks
    marked: set[int] = set()
    noted = {0}
    result = []
    for index, block in enumerate(blocks):
        found = _PLAIN_NUMBER.match(block.runs[0].text) if block.runs else None
        number = int(found[1] or found[2]) if found else -1
        follows = number - 1 in noted and number not in noted and number > 1
        if found and (follows or (number in marked and noted & {number - 1, number - 2})):
            first = block.runs[0]
            rest = (Run(first.text[found.end() :], first.style, first.page), *block.runs[1:])
            result.append(Block(Role.FOOTNOTE, _tidied(rest), note=str(number)))
            marked.discard(number)
            noted.add(number)
        else:
            result.append(block)
            marked.update(number for number, fallen in fallen_marks(block, index) if fallen.is_likely)
    return result


def with_lost_notes(blocks: list[Block]) -> tuple[list[Block], list[int]]:
    """The blocks with such paragraphs made footnotes, and the numbers that were given by sequence."""
    if not any(block.role is Role.FOOTNOTE for block in blocks):
        return blocks, []
    pages = _Pages(blocks)
    pages.read()
    return pages.blocks, pages.recovered


class _Pages:
    def __init__(self, blocks: list[Block]) -> None:
        self.blocks = blocks
        self.recovered: list[int] = []
        self._texts = [words_of(block) for block in blocks]
        self._marks = [[] if b.role is Role.FOOTNOTE else mark_numbers(b) for b in blocks]
        self._printed = {number for block in blocks if (number := _number(block))}
        self._highest = 0  # the last mark so far
        self._settled = min(self._printed | {n for marks in self._marks for n in marks}, default=1) - 1
        self._is_note_open = False  # the last foot ended in the middle of a sentence

    def read(self) -> None:
        index = 0
        while index < len(self.blocks):
            end = self._take_foot(index)
            if end > index:
                last = self._texts[end - 1]
                self._is_note_open = len(last) > 80 and not is_finished(last) and "/" not in last[-30:]
            # What follows a foot is the body again.
            for number in self._marks[end] if end < len(self.blocks) else ():
                self._highest = number if 0 < number - self._highest < 10 else self._highest
            index = end + 1

    def _take_foot(self, start: int) -> int:
        """If a page's foot begins here, make all of it footnotes. Gives the index after it."""
        stop = start
        while stop < min(len(self.blocks), start + _LONGEST_FOOT) and self._may_be_note(stop):
            stop += 1
        if stop == start:
            return start
        is_broken = start > 0 and self._is_broken(start - 1)
        carried = self._is_carried_over(start, stop, is_broken)
        first = start + carried
        numbered, end = self._number_from(first, stop, is_broken, carried)
        is_bridged = is_broken and end < len(self.blocks) and resumes(self._texts[end])
        is_sure = carried or is_bridged or self.blocks[start].role is Role.FOOTNOTE
        if not is_sure and not self._shows_foot(first, end, numbered):
            return start
        for index in range(start, end):
            block, number = self.blocks[index], numbered.get(index)
            if block.role is not Role.FOOTNOTE:
                self.blocks[index] = replace(block, role=Role.FOOTNOTE, note=str(number) if number else None)
            self._settled = max(self._settled, number or _number(block))
        self._highest = max(self._highest, self._settled)
        self.recovered += numbered.values()
        return end

    def _number_from(
        self, start: int, stop: int, is_broken: bool, carried: bool
    ) -> tuple[dict[int, int], int]:
        """The number of each unnumbered note of a foot, and the foot's end."""
        printed = [i for i in range(start, stop) if 0 < _number(self.blocks[i]) <= self._highest + 2]
        reach = max([self._highest, *(_number(self.blocks[i]) for i in printed)])
        due = [n for n in range(self._settled + 1, reach + 1) if n not in self._printed]
        numbered: dict[int, int] = {}
        index = start
        while index < stop:
            text = self._texts[index]
            is_prose = resumes(text) and not _CITES.match(text)
            if self.blocks[index].role is Role.FOOTNOTE or (index > start and not self._texts[index - 1]):
                pass  # a numbered note, or the text of a number that stood alone
            elif due and not is_prose:
                numbered[index] = due.pop(0)
            elif self._is_inside_foot(index, start, printed, carried):
                pass
            elif is_broken and not is_prose and self._is_unmarked_note(index, stop, reach + 1):
                numbered[index] = reach = reach + 1
            else:
                break
            index += 1
        if due and numbered:  # too few paragraphs: which of the numbers they have cannot be told
            return {}, min(numbered)
        return numbered, index

    def _is_inside_foot(self, index: int, start: int, printed: list[int], carried: bool) -> bool:
        """Whether it is a later paragraph of a note: another note of the same page comes after it."""
        following = next((i for i in printed if i > index), None)
        if following is None or not (carried or index > start) or following - index > 3:
            return False
        return _number(self.blocks[following]) <= self._highest

    def _is_unmarked_note(self, index: int, stop: int, number: int) -> bool:
        """Whether it is a note that lost its mark too: the broken sentence goes on right after it."""
        is_lost = number not in self._printed and number < max(self._printed, default=0)
        after = self._texts[index + 1] if index + 1 < len(self._texts) else ""
        return is_lost and index < stop and is_finished(self._texts[index]) and resumes(after)

    def _shows_foot(self, start: int, end: int, numbered: dict[int, int]) -> bool:
        """With no sentence that goes on over it, a foot shows by a citation or by a note with its number."""
        if start not in numbered:
            return False
        is_by_note = any(self.blocks[index].role is Role.FOOTNOTE for index in range(start, end))
        return is_by_note or bool(_CITES.search(self._texts[start]))

    def _is_carried_over(self, start: int, stop: int, is_broken: bool) -> bool:
        if not self._is_note_open or self.blocks[start].role is Role.FOOTNOTE:
            return False
        if not is_broken:
            return resumes(self._texts[start])
        after = self._texts[start + 1] if start + 1 < len(self._texts) else ""
        is_note_due = any(n not in self._printed for n in range(self._settled + 1, self._highest + 1))
        has_notes = any(block.role is Role.FOOTNOTE for block in self.blocks[start : min(stop, start + 4)])
        return has_notes or is_note_due or resumes(after)

    def _is_broken(self, index: int) -> bool:
        text = self._texts[index]
        return self.blocks[index].role is Role.PARAGRAPH and not is_finished(text) and not is_title(text)

    def _may_be_note(self, index: int) -> bool:
        block = self.blocks[index]
        if block.role is Role.FOOTNOTE:
            return True
        return block.role is Role.PARAGRAPH and not self._marks[index] and not has_label(self._texts[index])


def with_run_on_notes_parted(blocks: list[Block]) -> list[Block]:
    """Part a note from the next one, where that one's number stands inside its last paragraph."""
    printed = {_number(block) for block in blocks}
    parted: list[Block] = []
    for block in blocks:
        number = _number(block) or (_number(parted[-1]) if parted else 0)
        for position, run in enumerate(block.runs) if number and number + 1 not in printed else ():
            rest = _tidied(block.runs[position + 1 :]) if numbers_of(run) == [str(number + 1)] else ()
            if rest and _CITES.match(rest[0].text):
                parted.append(replace(block, role=Role.FOOTNOTE, runs=_tidied(block.runs[:position])))
                parted.append(Block(Role.FOOTNOTE, rest, note=str(number + 1)))
                break
        else:
            parted.append(block)
    return parted


def _number(block: Block) -> int:
    return int(block.note) if block.note and block.note.isdecimal() and len(block.note) < 5 else 0


def _tidied(runs: tuple[Run, ...]) -> tuple[Run, ...]:
    return tidy((run.text, run.style, run.page) for run in runs)
