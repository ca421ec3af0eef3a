"""Blocks to a `Body`: one text, with its styles, pages and footnotes as positions in it."""

from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import replace

from ruleline_core.body import Body, Paragraph, Part, Role, Style, Styled
from ruleline_core.document import Caveat, Document, Footnote, Kind
from ruleline_extractor.readers.markup import SUPERSCRIPT_DIGITS
from ruleline_extractor.reading import Block, Run
from ruleline_extractor.structure.lost_notes import with_lost_notes, with_run_on_notes_parted
from ruleline_extractor.structure.marks import numbers_of, with_marks_raised
from ruleline_extractor.structure.rejoin import rejoined

_RAISED = str.maketrans("0123456789", SUPERSCRIPT_DIGITS)
_UNSURE_ROWS = "a table's cells seem to wrap onto rows of their own, so its rows are not certain"
_LONGEST_GAP = 10  # a mark this far past the last note is taken for one whose note is cut off


def compose(blocks: list[Block], form: str, parts_of: Callable[[list[str]], list[Part]]) -> Document:
    """A document that has only its body and footnotes. `parts_of` gives the part of each paragraph."""
    recovered: list[int] = []
    if form == "text":
        blocks = with_run_on_notes_parted(blocks)
    if form != "xml":
        blocks = with_marks_raised(blocks)
    if form == "text":
        blocks, recovered = with_lost_notes(blocks)
    body_blocks, notes = rejoined(blocks, form)
    notes = _in_order(notes)
    writer = _Writer({note.note for note in notes if note.note})
    places = [(block, place) for block in body_blocks if (place := writer.write(block))]
    marks, writer.marks = writer.marks, defaultdict(deque)
    note_places = [(note, place) for note in notes if (place := writer.write(note))]
    text = "".join(writer.pieces)
    parts = parts_of([text[start:end] for _, (start, end) in places])
    paragraphs = [
        Paragraph(*place, block.role, part, block.indent, block.ocr, block.has_unsure_rows)
        for (block, place), part in zip(places, parts, strict=True)
    ]
    body = Body(text, tuple(paragraphs), tuple(writer.styles), tuple(writer.pages))
    footnotes = []
    part = Part.OTHER
    for note, (start, end) in note_places:
        mark = marks[note.note].popleft() if note.note and marks[note.note] else None
        part = body.paragraph_at(mark).part if mark is not None else part
        paragraphs.append(Paragraph(start, end, Role.FOOTNOTE, part, ocr=note.ocr))
        if note.note:
            footnotes.append(Footnote(note.note, text[start:end], body.span(start, end), mark))
    return Document(
        Kind.OTHER,
        replace(body, paragraphs=tuple(paragraphs)),
        footnotes=tuple(footnotes),
        warnings=_caveats(footnotes, recovered)
        + tuple(Caveat(_UNSURE_ROWS, body.span(p.start, p.end)) for p in paragraphs if p.has_unsure_rows),
    )


def _in_order(notes: list[Block]) -> list[Block]:
    """Columns can put notes out of order. Where the numbers start again, the file's order is kept."""
    numbers = [int(note.note) for note in notes if note.note and note.note.isdecimal() and len(note.note) < 5]
    if len(set(numbers)) < len(notes):
        return notes
    return [note for _, note in sorted(zip(numbers, notes, strict=True), key=lambda pair: pair[0])]


def _caveats(footnotes: list[Footnote], recovered: list[int]) -> tuple[Caveat, ...]:
    numbers = {int(note.number) for note in footnotes if note.number.isdecimal() and len(note.number) < 5}
    missing = [n for n in range(min(numbers, default=1), max(numbers, default=0)) if n not in numbers]
    findings = (
        ("footnotes that lost their numbers were numbered by sequence", recovered),
        ("footnotes were not found, and may stand in the text as paragraphs", missing),
    )
    return tuple(Caveat(f"{finding}: {_listed(found)}") for finding, found in findings if found)


def _listed(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers[:40])) + (", …" if len(numbers) > 40 else "")


class _Writer:
    def __init__(self, notes: set[str]) -> None:
        self.pieces: list[str] = []
        self.styles: list[Styled] = []
        self.pages: list[tuple[int, int]] = []
        self.marks: defaultdict[str, deque[int]] = defaultdict(deque)
        self._notes = notes
        self._last_note = max((int(n) for n in notes if n.isdecimal() and len(n) < 5), default=-_LONGEST_GAP)
        self._length = 0
        self._break = Style.PLAIN

    def write(self, block: Block) -> tuple[int, int] | None:
        """Add a block, and give its start and end. One with no text adds nothing."""
        if not any(run.text.strip() and not self._marked(run) for run in block.runs) and not block.rows:
            for run in block.runs:
                for number in self._marked(run):
                    self.marks[number].append(self._length)
            return None
        if self._length:
            self._add("\n\n", self._break)
        start = self._length
        self._write_runs(block.runs)
        for row_index, row in enumerate(block.rows):
            for column, cell in enumerate(row):
                self._add("\t" if column else "\n" if row_index else "", Style.PLAIN)
                self._write_runs(cell)
        self._break = block.end
        return start, self._length

    def _write_runs(self, runs: tuple[Run, ...]) -> None:
        marks = [self._marked(run) if run.style else [] for run in runs]
        owes_space = False
        is_at_start = True
        for index, run in enumerate(runs):
            if marks[index]:
                for number in marks[index]:
                    self.marks[number].append(self._length)
                owes_space = owes_space or run.text.endswith(" ")
                continue
            text = run.text.translate(_RAISED) if run.style and numbers_of(run) else run.text
            if index and marks[index - 1]:
                needs_space = text[:1].isalnum() or (owes_space and text[:1] not in " .,;:)]”")
                text = text.lstrip(" ") if is_at_start else " " * needs_space + text
            if index + 1 < len(runs) and marks[index + 1]:
                owes_space = text.endswith(" ")
                text = text.rstrip(" ")
            if text and run.page is not None and (not self.pages or self.pages[-1][1] != run.page):
                self.pages.append((self._length, run.page))
            self._add(text, run.style)
            is_at_start = is_at_start and not text

    def _marked(self, run: Run) -> list[str]:
        """The notes that a run marks. Other raised digits stay in the text, as ¹, never as 1."""
        if run.style is Style.PLAIN or Style.SUPERSCRIPT not in run.style:
            return []
        if run.text.strip() in self._notes:
            return [run.text.strip()]
        numbers = numbers_of(run)
        return numbers if all(int(number) <= self._last_note + _LONGEST_GAP for number in numbers) else []

    def _add(self, text: str, style: Style) -> None:
        end = self._length + len(text)
        if text and style is not Style.PLAIN:
            last = self.styles[-1] if self.styles else None
            if last and last.end == self._length and last.style == style:
                self.styles[-1] = Styled(last.start, end, style)
            else:
                self.styles.append(Styled(self._length, end, style))
        self.pieces.append(text)
        self._length = end
