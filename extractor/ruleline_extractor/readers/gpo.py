"""The Government Publishing Office's text of the Federal Register, bare or inside `<html><pre>`."""

import html
import re
from collections.abc import Iterator

from ruleline_core.body import Role, Style
from ruleline_core.dates import DATE, read_date
from ruleline_extractor.paragraphs import has_label, is_finished, is_title, joint, resumes, waits_for_more
from ruleline_extractor.readers.spacing import tidy
from ruleline_extractor.reading import Block, Reading, RegisterIssue, Run

_MASTHEAD = re.compile(rf"\[Federal Register,? Volume (\d+), Number \d+ \(\w+, ({DATE})\)\]")
_OLD_MASTHEAD = re.compile(rf"\[Federal Register: ({DATE}) \(Volume (\d+)")
_FIRST_PAGE = re.compile(r"^\[Pages? (\d+)", re.MULTILINE)
_MASTHEAD_LINE = re.compile(
    r"\[(?:Federal Register[ ,:]|Notices\]|Pages? \d|FR Doc No|DOCID|Rules and Reg|Proposed Rules\])"
    r"|From the Federal Register Online"
)
_MARGINED = re.compile(r"\n([ \t]+)\[Notices\]")
_DATE_LINE = re.compile(rf"(?:Dated: )?{DATE}\.")
_SIGNS = re.compile(r"\n\[\[Page \d+\]\]|\n {2,}\\\d+\\ ?\S")
_PRE = re.compile(r"<pre\b[^>]*>", re.IGNORECASE)
_TAG = re.compile(r"</?(?:a|span|pre|body|html|script)\b[^<>]*>", re.IGNORECASE)
_PAGE_MARK = re.compile(r"\n\n?\[\[Page (\d+)\]\] *\n\n?")
_CHARACTERS = {
    "``": "“",
    "''": "”",
    "<bullet>": "•",
    "[bull]": "•",
    "[ssquf]": "▪",
    "[cir]": "◦",
    "[supreg]": "®",
    "[reg]": "®",
    "[cent]": "¢",
    "[eacute]": "é",
    "[ge]": "≥",
    "[le]": "≤",
    "[thinsp]": " ",
    "[emsp]": " ",
    "[ensp]": " ",
    "[hairsp]": "",
    "[hyphen]": "-",
    "[dash]": "-",
    "Sec.  Sec.  ": "§§ ",
    "Sec.  ": "§ ",
}
# Inside the reader, a page mark becomes \f9883\f within its line, so that a paragraph can flow over it.
_INLINE = re.compile(r"\\(\w{1,4})\\|\\(\d+/\d+)\\|\f(\d+)\f")
_PAGE = re.compile(r"\f\d+\f")
_NOTE = re.compile(r" *(\f\d+\f)? *\\(\d+)\\")
_LEADER = re.compile(r"\.{3,}|\.\.(?= |$)")
_MARGIN = 71
_SLACK = 16  # a first line that has lost its indent falls short of the margin
_HEAD_LINES = 6


def is_gpo_text(text: str) -> bool:
    head = text[:20_000]
    if head.lstrip().startswith("<") and not _PRE.search(head):
        return False
    return bool(_MASTHEAD.search(head, 0, 2000) or _OLD_MASTHEAD.search(head, 0, 2000) or _SIGNS.search(head))


def read_gpo_text(source: str) -> Reading:
    pre = _PRE.search(source, 0, 20_000)
    text = html.unescape(_TAG.sub("", source[pre.end() :])) if pre else source
    text = _without_margin(text)
    first_page, first_mark = _FIRST_PAGE.search(text, 0, 2000), _PAGE_MARK.search(text)
    page = int(first_page[1]) if first_page else int(first_mark[1]) - 1 if first_mark else None
    warnings = ("a graphic is left out of this text; the PDF has it",) if "[GRAPHIC]" in text else ()
    lines = _PAGE_MARK.sub("\n\f\\1\f", text.replace("\f", "")).split("\n")
    return Reading("gpo", list(_Typescript(page).blocks(lines)), _issue(text[:2000]), warnings)


def _without_margin(text: str) -> str:
    """A copy from a web page may have every line set in, the masthead's first behind a bullet."""
    margin = _MARGINED.search(text, 0, 2000)
    if not margin:
        return text
    opening = _MASTHEAD.search(text, 0, margin.start())
    return text[opening.start() if opening else 0 :].replace(f"\n{margin[1]}", "\n")


def _issue(head: str) -> RegisterIssue:
    if found := _MASTHEAD.search(head):
        return RegisterIssue(int(found[1]), read_date(found[2]))
    if found := _OLD_MASTHEAD.search(head):
        return RegisterIssue(int(found[2]), read_date(found[1]))
    return RegisterIssue(None, None)


class _Typescript:
    """Turns lines into blocks, keeping count of the Register's pages."""

    def __init__(self, page: int | None) -> None:
        self._page = page

    def blocks(self, lines: list[str]) -> Iterator[Block]:
        in_notes = False
        for is_table, passage in _passages(lines):
            first = _bare(passage[0])
            if is_table:
                rows = tuple(tuple(self._runs(cell) for cell in row) for row in _rows(passage))
                self._runs("".join(_PAGE.findall("".join(passage))))
                yield Block(Role.TABLE, rows=rows)
                continue
            text = _joined(passage)
            indent = len(first) - len(first.lstrip())
            if note := _NOTE.match(text):
                in_notes = True
                yield Block(Role.FOOTNOTE, self._runs((note[1] or "") + text[note.end() :]), note=note[2])
                continue
            in_notes = in_notes and not _is_rule(first) and (indent > 0 or not first)
            runs = self._runs(text)
            if not runs or _is_rule(first) or _MASTHEAD_LINE.match(first) or first.startswith("[GRAPHIC]"):
                continue
            is_heading = not indent and len(text) < 600 and not is_finished(runs[-1].text)
            role = Role.FOOTNOTE if in_notes else Role.HEADING if is_heading else Role.PARAGRAPH
            yield Block(role, runs, indent=indent)

    def _runs(self, source: str) -> tuple[Run, ...]:
        text = re.sub(r"(?<!-)--(?!-)", "—", source) if "--" in source else source
        for typed, character in _CHARACTERS.items():
            text = text.replace(typed, character)
        pieces: list[tuple[str, Style, int | None]] = []
        position = 0
        for found in _INLINE.finditer(text):
            pieces.append((text[position : found.start()], Style.PLAIN, self._page))
            position = found.end()
            if found[1]:
                pieces.append((found[1], Style.SUPERSCRIPT, self._page))
            elif found[2]:
                gap = " " if text[found.start() - 1 : found.start()].isdigit() else ""
                pieces.append((gap + found[2], Style.PLAIN, self._page))
            else:
                self._page = int(found[3])
        return tidy([*pieces, (text[position:], Style.PLAIN, self._page)])


def _passages(lines: list[str]) -> Iterator[tuple[bool, list[str]]]:
    """The lines of each paragraph, ruled line or table, and whether it is a table."""
    index = 0
    while index < len(lines):
        end = index + 1
        first = _bare(lines[index])
        if _is_rule(first):
            last = _table_end(lines, index)
            yield last > end, lines[index:last]
            end = last
        elif lines[index].strip():
            while first and end < len(lines) and _wraps(_bare(lines[end - 1]), _bare(lines[end])):
                end += 1
            yield False, lines[index:end]
        index = end


def _table_end(lines: list[str], start: int) -> int:
    """A table stands between ruled lines with no blank line, and has gaps between its columns."""
    end = start + 1
    if not any("  " in line.strip() or "..." in line for line in lines[end : end + _HEAD_LINES]):
        return end
    for index in range(start + 1, len(lines)):
        line = _bare(lines[index])
        if not line.strip() or (end == index and _NOTE.match(line)):
            break
        if _is_rule(line):
            end = index + 1
    return end


def _rows(passage: list[str]) -> list[list[str]]:
    lines = [_LEADER.sub(lambda dots: " " * len(dots[0]), _bare(line)) for line in passage]
    rules = [index for index, line in enumerate(lines) if _is_rule(line)]
    head_end = rules[1] if len(rules) > 2 else 0
    body = [line for line in lines[head_end:] if not _is_rule(line)]
    inked = "".join(
        "x" if any(line[column : column + 1].strip() for line in body) else " "
        for column in range(min(max(map(len, body), default=0), 400))
    )
    starts = [found.start() for found in re.finditer(r"x(?: ?x)*+", inked)]
    rows: list[list[str]] = []
    for index, line in enumerate(lines):
        if _is_rule(line):
            continue
        cells = [""] * len(starts)
        hangs = True  # the later lines of a cell are set one space in
        for phrase in re.finditer(r"\S+(?: \S+)*", line) if starts else ():
            middle = (phrase.start() + phrase.end()) // 2
            column = max(sum(start <= middle + 1 for start in starts) - 1, 0)
            cells[column] += f" {phrase[0]}"
            hangs = hangs and phrase.start() == starts[column] + 1 and not phrase[0][0].isdigit()
        has_name_begun = bool(rows) and line[starts[0] : starts[0] + 2].strip() == line[starts[0] + 1 :][:1]
        if rows and (index < head_end or (index > head_end + 1 and (hangs or (has_name_begun and cells[0])))):
            rows[-1] = [above + cell for above, cell in zip(rows[-1], cells, strict=True)]
        elif starts:
            rows.append(cells)
    return rows


def _wraps(line: str, after: str) -> bool:
    """A paragraph's first line is indented; a wrapped line ends in a space, or at the margin."""
    if (
        not after.strip()
        or after[0] == " "
        or _is_rule(after)
        or after.startswith(("* *", "[FR Doc", "BILL"))
    ):
        return False
    if line.endswith((" ", "-")) or resumes(after):
        return not line.startswith("* *")
    # Where a copy has lost its indents, the release's date would run on from the title.
    if len(after) < 30 and _DATE_LINE.fullmatch(after) and is_title(line) and not waits_for_more(line):
        return False
    if line.endswith("]") and after.startswith("Self-"):
        return False
    if len(line) > _MARGIN - _SLACK and not is_finished(line) and not is_title(line) and not has_label(after):
        return True
    is_full = len(line) + 1 + len(after.split(None, 1)[0]) > _MARGIN
    return is_full and not (is_finished(line) and has_label(after) and after[0] != "(")


def _joined(lines: list[str]) -> str:
    pieces = [lines[0].rstrip(" ")]
    for line in lines[1:]:
        pieces += ["" if pieces[-1].endswith("/") else joint(pieces[-1], _bare(line)), line.rstrip(" ")]
    return "".join(pieces)


def _bare(line: str) -> str:
    return _PAGE.sub("", line) if "\f" in line else line


def _is_rule(line: str) -> bool:
    return len(line) > 20 and not line.strip("-= ") and not line.isspace()
