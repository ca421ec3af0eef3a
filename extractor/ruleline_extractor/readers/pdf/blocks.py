"""Columns turned into blocks, each footnote after the paragraph that its column ended in."""

from collections import Counter, deque
from collections.abc import Iterator, Sequence

from ruleline_core.body import Role, Style
from ruleline_extractor.readers.pdf.footnotes import take_footnotes
from ruleline_extractor.readers.pdf.joining import Joiner, with_italic_quotes
from ruleline_extractor.readers.pdf.paragraphs import SetLine, is_centred, paragraphs_of, wholly
from ruleline_extractor.readers.pdf.shapes import Column, Line, Table, item_lines
from ruleline_extractor.readers.pdf.tables import gather_unruled, join_continued, without_leader
from ruleline_extractor.readers.pdf.wraps import is_asterisks, opens_section
from ruleline_extractor.reading import Block

_LONGEST_HEADING = 600  # characters: the Register's titles are long


def blocks_of(columns: Sequence[Column], heads: dict[int, list[Line]]) -> Iterator[Block]:
    """`heads` are the running heads to keep, by page."""
    lines = [line for column in columns for item in column.items for line in item_lines(item)]
    joiner = Joiner(lines)
    notes = take_footnotes(columns)
    sizes = Counter(round(line.size) for column in columns for line in column.lines)
    for column in columns:
        gather_unruled(column)
    join_continued(columns)

    # What is set aside waits for the first block that starts in the column with this index, or later.
    order = {column: index for index, column in enumerate(columns)}
    waiting: deque[tuple[int, Block]] = deque()
    heads = dict(heads)
    for index, column in enumerate(columns):
        for page in [page for page in heads if page <= column.sheet.number]:
            waiting.extend((index, Block(Role.HEADING, joiner.runs([h]), ocr=h.ocr)) for h in heads.pop(page))
        for note in notes.get(column, ()):
            ocr = any(line.ocr for line in note.lines)
            waiting.append(
                (index + 1, Block(Role.FOOTNOTE, joiner.runs(note.lines), note=note.number, ocr=ocr))
            )
    for column, block in _body(columns, joiner, max(sizes, key=sizes.__getitem__, default=0)):
        while waiting and waiting[0][0] <= order[column]:
            yield waiting.popleft()[1]
        yield block
    yield from (block for _, block in waiting)


def _body(columns: Sequence[Column], joiner: Joiner, usual_size: float) -> Iterator[tuple[Column, Block]]:
    stretches: list[tuple[list[tuple[Line, Column]], tuple[Table, Column] | None]] = []
    flow: list[tuple[Line, Column]] = []
    for column in columns:
        for item in column.items:
            if isinstance(item, Line):
                flow.append((item, column))
            else:
                stretches.append((flow, (item, column)))
                flow = []
    for lines, closing in [*stretches, (flow, None)]:
        for paragraph in paragraphs_of(lines):
            first = paragraph[0]
            role = Role.HEADING if _is_heading(paragraph, usual_size) else Role.PARAGRAPH
            runs, ocr = joiner.runs([own.line for own in paragraph]), any(own.line.ocr for own in paragraph)
            if not first.column.alone:
                runs = with_italic_quotes(runs)
            yield first.column, Block(role, runs, indent=float(round(max(first.indent, 0))), ocr=ocr)
        if closing:
            table, column = closing
            rows = tuple(tuple(joiner.runs(without_leader(cell)) for cell in row) for row in table.rows)
            yield column, Block(Role.TABLE, rows=rows, ocr=any(line.ocr for line in item_lines(table)))


def _is_heading(paragraph: list[SetLine], usual_size: float) -> bool:
    first, last = paragraph[0], paragraph[-1]
    length = sum(len(own.line.text) for own in paragraph)
    if length > _LONGEST_HEADING or is_asterisks(first.line) or last.line.text.endswith((",", ";")):
        return False
    numbered = opens_section(first.line)
    if first.marker and not numbered:
        return False
    if all(wholly(own.line, Style.BOLD) for own in paragraph):
        return not last.finished or (len(paragraph) == 1 and length < 70)
    if last.finished or length > 250 or first.line.text[0] in "([":
        return False
    if first.line.size > 1.15 * usual_size or (is_centred(first) and first.indent > 4 * first.line.size):
        return True
    set_off = first.parted or first.drop is None
    return set_off and (numbered or all(wholly(own.line, Style.ITALIC) for own in paragraph))
