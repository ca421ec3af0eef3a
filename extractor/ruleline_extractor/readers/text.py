"""Plain text and Markdown, as people type it and as PDF converters leave it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ruleline_core.body import Role, Style
from ruleline_core.dates import DATE, read_date
from ruleline_extractor.paragraphs import is_running_head, resumes
from ruleline_extractor.readers import text_tables
from ruleline_extractor.readers.markup import close_tags_by_paragraph, styled_runs
from ruleline_extractor.readers.register_page import without_page_furniture
from ruleline_extractor.readers.spacing import tidy
from ruleline_extractor.readers.superscripts import with_superscripts_restored
from ruleline_extractor.readers.wrapping import Wrapping
from ruleline_extractor.reading import Block, Reading, RegisterIssue

_ELISION = re.compile(r"(?:\\?\*\s*+){3,}")
_RULED_LINE = re.compile(r"(?:[-=_]\s*+){3,}|(?:\\_)+|```\w*")
_PREFIX = re.compile(r"(?:> ?)*+(?:(?P<heading>#{1,6}) +|(?P<bullet>[-+]|\*(?! \*)) +)?")
_PAGE_LINE = r"(?i:page) \d+(?: of \d+)?|\d+ of \d+|[-–] ?\d{1,4} ?[-–]"
_REGISTER_HEAD = re.compile(rf"Federal Register ?/ ?Vol\. (\d+), No\. \d+ ?/ ?\w+, ({DATE}) ?/ ?Notices")
_PRINTERS_MARK = r"\w+ on \w+PROD with \w+(?: \d)?|VerDate .{0,150}"
_FURNITURE = re.compile(rf"{_PAGE_LINE}|(?:\d+ )?{_REGISTER_HEAD.pattern}(?: \d+)?|{_PRINTERS_MARK}")
_SHORTEST_PROSE = 25  # characters: a number between shorter lines is a cell of a flattened table


@dataclass(slots=True)
class _Passage:
    """The lines of one block, with their markup."""

    role: Role
    page: int | None
    indent: int = 0
    lines: list[str] = field(default_factory=list)
    rows: text_tables.Rows = field(default_factory=list)


def read_text(text: str) -> Reading:
    text = with_superscripts_restored(without_page_furniture(text))
    plain = text.replace("\u00a0", " ").replace("\f", "\n")
    lines = [line.rstrip(" ") if line.strip() else "" for line in plain.split("\n")]
    wrapping = Wrapping(lines)
    passages = _with_tables_rejoined(_without_furniture(list(_passages(lines, _pages(text), wrapping))))
    sources = close_tags_by_paragraph([wrapping.joined(p.lines) if p.lines else "" for p in passages])
    head = _REGISTER_HEAD.search(text, 0, 20_000)
    issue = RegisterIssue(int(head[1]), read_date(head[2]), page_offset=None) if head else None
    return Reading("text", list(_blocks(passages, sources)), issue)


def _pages(text: str) -> dict[int, int]:
    """The page that starts at each line, where form feeds part the pages."""
    starts, line = {}, 0
    for page, content in enumerate(text.split("\f") if "\f" in text else (), 1):
        starts[line] = page
        line += content.count("\n") + 1
    return starts


def _passages(lines: list[str], pages: dict[int, int], wrapping: Wrapping) -> Iterator[_Passage]:
    """Each passage is given when it opens, and grows until the next one does."""
    current: _Passage | None = None
    page = None
    is_note_due = False  # a cell has an asterisk, so the next line that opens with one is no bullet
    for index, line in enumerate(lines):
        page = pages.get(index, page)
        bare = line.strip()
        if not bare or index in pages:
            current = None
        if not bare or text_tables.is_divider(bare):
            continue
        if _RULED_LINE.fullmatch(bare):
            if current and current.lines and bare[0] == "=":
                current.role = Role.HEADING
            current = None
        elif (cells := _cells(lines, index, current)) is not None:
            if not (current and current.rows):
                yield (current := _Passage(Role.TABLE, page))
            current.rows.append(cells)
            is_note_due |= any(map(text_tables.has_asterisk, cells))
        elif _ELISION.fullmatch(bare):
            yield _Passage(Role.PARAGRAPH, page, lines=[bare.replace("\\", "").replace("*", "\\*")])
            current = None
        else:
            if is_note_due and bare.startswith("* "):
                bare, current, is_note_due = f"\\{bare}", None, False
            prefix = _PREFIX.match(bare)
            assert prefix
            words = bare[prefix.end() :]
            is_furniture = _is_furniture(words) or ("age " in words and is_running_head(words))
            may_go_on = current and current.lines and not prefix.lastgroup and not is_furniture
            if current and may_go_on and wrapping.wraps(lines[index - 1], line):
                current.lines.append(words)
                continue
            role = Role.HEADING if prefix["heading"] else Role.PARAGRAPH
            indent = len(line[: len(line) - len(line.lstrip())].expandtabs(4))
            yield (current := _Passage(role, page, indent, [words]))
            if is_furniture:
                current = None


def _cells(lines: list[str], index: int, current: _Passage | None) -> list[str] | None:
    line = lines[index]
    width = len(current.rows[-1]) if current and current.rows else None
    if "|" in line:
        heads_table = index + 1 < len(lines) and text_tables.is_divider(lines[index + 1])
        if width or heads_table or (line.lstrip().startswith("|") and line.endswith("|")):
            return text_tables.pipe_cells(line)
    return text_tables.tab_cells(line, width) if "\t" in line else None


def _is_furniture(line: str) -> bool:
    return _FURNITURE.fullmatch(line) is not None


def _without_furniture(passages: list[_Passage]) -> Iterator[_Passage]:
    """Drop page numbers and running heads, but for the first head: it may alone name the filing."""
    heads: set[str] = set()
    for index, passage in enumerate(passages):
        if len(passage.rows) == 1 and is_running_head(words := " ".join(passage.rows[0])):
            passage.lines, passage.rows = [words], []
        words = passage.lines[0].strip("*") if len(passage.lines) == 1 else ""
        if words.isdecimal() and len(words) <= 3:
            beside = passages[max(index - 1, 0) : index + 2]
            is_in_prose = any(other.rows or sum(map(len, other.lines)) > _SHORTEST_PROSE for other in beside)
            if is_in_prose or resumes("".join(beside[-1].lines[:1])):
                continue
        elif _is_furniture(words):
            continue
        elif is_running_head(words):
            head = re.sub(r"(?i)page \d+|\d+ of \d+|of \d+", "", words).strip()
            if head in heads:
                continue
            heads.add(head)
            passage.role = Role.HEADING
        yield passage


def _with_tables_rejoined(passages: Iterator[_Passage]) -> list[_Passage]:
    """Join the halves of a table that a page break parted."""
    kept: list[_Passage] = []
    was_parted = False
    for passage in passages:
        rows = kept[-1].rows if kept else []
        if rows and passage.lines and text_tables.takes_stray_line(rows, " ".join(passage.lines)):
            was_parted = True
            continue
        if rows and passage.rows and len(passage.rows[0]) == len(rows[0]):
            repeats_head = passage.rows[0] == rows[0]
            if was_parted or repeats_head or not (passage.rows[0][0] or passage.rows[1:]):
                rows += passage.rows[repeats_head:]
                was_parted = False
                continue
        was_parted = False
        kept.append(passage)
    return kept


def _blocks(passages: list[_Passage], sources: list[str]) -> Iterator[Block]:
    for passage, source in zip(passages, sources, strict=True):
        if passage.rows:
            rows, is_unsure = text_tables.with_wrapped_cells_joined(passage.rows)
            if rows:
                cells = tuple(tuple(styled_runs(cell, passage.page) for cell in row) for row in rows)
                yield Block(Role.TABLE, rows=cells, has_unsure_rows=is_unsure)
            continue
        runs = styled_runs(source, passage.page)
        if runs and runs[0].text.strip().isdecimal() and Style.SUPERSCRIPT in runs[0].style:
            rest = tidy((run.text, run.style, run.page) for run in runs[1:])
            yield Block(Role.FOOTNOTE, rest, note=runs[0].text.strip())
        elif runs:
            yield Block(passage.role, runs, indent=passage.indent)
