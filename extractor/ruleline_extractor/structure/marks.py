"""Footnote marks: those that are raised, and those that a converter left on the line."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ruleline_core.body import Role, Style
from ruleline_extractor.reading import Block, Run

_NUMBERS = re.compile(r" ?\d{1,4}(?:[, ]+\d{1,4})* ?")
_DIGITS = re.compile(r"[0-9][0-9]*")
_FALLEN = re.compile(
    r"""(?: (?<=[a-z][a-z)”"]) | (?<=[\w)][)”"]) | (?<=[A-Za-z)”"\]][.,;:]) | (?<=[.,][”")])   # Act3  (e).30
          | (?<=[ (](?:19|20)\d\d[.,])                                                       # 2018.7
          | (?P<amount>(?<=\$\d\.)(?=\d+\ [A-Z][a-z]))                                       # $5.17 If
          | (?P<spaced>(?<=[a-z)”"][.,;])\ | (?<=\.[”"])\ )                                   # price. 15
        ) (?P<bracket>\[)? (?P<number>[1-9]\d{0,2}) (?(bracket)\]) (?=\ |$|[,.;:)](?!\d))""",
    re.VERBOSE,
)
_BEFORE_A_NUMBER = re.compile(r"\b(?:Nos?|pp?|Secs?|Art|Vol|Rel|Reg|Ch|nn?|[JFMASOND][a-z]{2,3})\.$")


class Fallen(NamedTuple):
    """Digits in running text that may be a mark."""

    block: int
    run: int
    start: int
    end: int
    is_likely: bool  # it touches its word, or stands between two sentences


def numbers_of(run: Run) -> list[str]:
    """The notes that a run marks: none, unless it is raised digits."""
    if run.style is not Style.PLAIN and Style.SUPERSCRIPT in run.style and _NUMBERS.fullmatch(run.text):
        return run.text.replace(",", " ").split()
    return []


def mark_numbers(block: Block) -> list[int]:
    runs = (run for row in block.rows for cell in row for run in cell) if block.rows else block.runs
    return [int(number) for run in runs if run.style for number in numbers_of(run)]


def fallen_marks(block: Block, index: int) -> Iterator[tuple[int, Fallen]]:
    for position, run in enumerate(block.runs):
        text = run.text
        for digits in _DIGITS.finditer(text):  # far quicker than trying _FALLEN at every character
            start = digits.start() - text.endswith("[", 0, digits.start())
            found = _FALLEN.match(text, start - text.endswith(" ", 0, start))
            if found and not _BEFORE_A_NUMBER.search(text[max(found.start() - 6, 0) : found.start()]):
                after = text[found.end() + 1 : found.end() + 2]
                is_likely = not found["spaced"] or not (after.islower() or after.isdigit())
                is_likely &= found["amount"] is None  # cents, unless the note has no other place
                yield int(found["number"]), Fallen(index, position, *found.span(), is_likely)


def with_marks_raised(blocks: list[Block]) -> list[Block]:
    """Raise each missing mark that has just one possible place between its neighbours in the sequence."""
    places: dict[int, tuple[int, int]] = {}
    notes: dict[int, int] = {}
    for index, block in enumerate(blocks):
        if block.role is not Role.FOOTNOTE:
            for position, run in enumerate(block.runs):
                for mark in numbers_of(run):
                    places.setdefault(int(mark), (index, position))
            if block.rows:
                places = dict.fromkeys(mark_numbers(block), (index, 0)) | places
        elif block.note and block.note.isdecimal() and len(block.note) < 5:
            notes.setdefault(int(block.note), index)
    numbers = list(range(min(notes, default=1), max(notes, default=0) + 1))
    if all(number in places for number in numbers):
        return blocks
    candidates = defaultdict(list)
    for index, block in enumerate(blocks):
        for number, fallen in fallen_marks(block, index) if block.role is not Role.FOOTNOTE else ():
            candidates[number].append(fallen)
    raised = list(blocks)
    for number, fallen in reversed(list(_chosen(numbers, places, notes, candidates))):
        raised[fallen.block] = _raise(raised[fallen.block], fallen, number)
    return raised


def _chosen(
    numbers: list[int],
    places: dict[int, tuple[int, int]],
    notes: dict[int, int],
    candidates: dict[int, list[Fallen]],
) -> Iterator[tuple[int, Fallen]]:
    ends, end = {}, (1 << 30, 0)
    for number in reversed(numbers):
        end = min(end, places.get(number, end), (notes.get(number, end[0] + 1), 0))
        ends[number] = end
    start = (0, 0, 0)
    for number in numbers:
        if number in places:
            start = max(start, (*places[number], 0))
            continue
        between = [c for c in candidates[number] if start <= c[:3] and c[:2] <= ends[number]]
        likely = [c for c in between if c.is_likely] or (between if number in notes else [])
        if len(likely) == 1:
            start = (likely[0].block, likely[0].run, likely[0].end)
            yield number, likely[0]


def _raise(block: Block, fallen: Fallen, number: int) -> Block:
    run = block.runs[fallen.run]
    parts = (
        Run(run.text[: fallen.start], run.style, run.page),
        Run(str(number), Style.SUPERSCRIPT, run.page),
        Run(run.text[fallen.end :], run.style, run.page),
    )
    kept = (part for part in parts if part.text)
    return replace(block, runs=(*block.runs[: fallen.run], *kept, *block.runs[fallen.run + 1 :]))


def words_of(block: Block) -> str:
    """A block's text without its marks."""
    if len(block.runs) < 2:
        return block.text
    return "".join([run.text for run in block.runs if not (run.style and numbers_of(run))]).strip()
