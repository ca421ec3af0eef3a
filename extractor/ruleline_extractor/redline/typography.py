"""Italics and underlines that a printer's habits put on, or leave off, whatever the legend says."""

import re
from collections.abc import Iterator, Sequence

from ruleline_core.body import Paragraph, Style
from ruleline_extractor.outline import is_label
from ruleline_extractor.redline.conventions import any_of
from ruleline_extractor.redline.headings import Form, is_title
from ruleline_extractor.redline.items import opening_labels
from ruleline_extractor.redline.legends import Legend
from ruleline_extractor.redline.marks import ADDED, DELETED, KEPT, SIGN, Marks
from ruleline_extractor.redline.nodes import Node, Tree
from ruleline_extractor.redline.rules import heading_of
from ruleline_extractor.redline.sides import Line, read_side

_RUN_IN = re.compile(r"(?P<title>[^.:—]{2,120})(?:[.:] ?(?=[A-Z“\"(\[])|\.?— ?|[.:]?$)")
_UNCHANGED = re.compile(rf"\W*{any_of('unchanged')}\W*$")
_LINK = re.compile(r"<?(?:(?:https?://|www\.)\S+|[\w.-]+@[\w.-]+)")
_ITALIC_BY_HABIT = re.compile(rf"{any_of('italic_by_habit')}[.,]{{0,2}}")


def unmark_habits(marks: Marks, paragraphs: Sequence[Paragraph], legend: Legend) -> list[tuple[int, int]]:
    """Take the mark of an addition off what is plainly old, and return the additions that may be old too."""
    if marks.is_tracked or legend.all_new:
        return []
    _unmark_headings(marks, paragraphs)
    is_italic = Style.ITALIC in legend.added
    is_bold = legend.added == Style.BOLD
    if is_bold:
        _unmark_labels(marks, paragraphs)
    unsure = _read_run_in_headings(marks, paragraphs, is_italic or is_bold)
    text = marks.body.text
    for start, end in list(marks.runs(ADDED, paragraphs[0].start, paragraphs[-1].end)):
        if _touches_deletion(marks, start, end):
            continue
        is_link = _LINK.fullmatch(text, start, end) and start > marks.body.paragraph_at(start).start
        if is_link or (is_italic and _is_letter_of_old_label(marks, start, end)):
            marks.set(start, end, KEPT)
        elif is_italic and _ITALIC_BY_HABIT.fullmatch(text, start, end):
            unsure.append((start, end))
    return sorted(unsure)


def _unmark_labels(marks: Marks, paragraphs: Sequence[Paragraph]) -> None:
    """Where no label is roman, bold is how labels are set, and one that stands over old words is old."""
    text = marks.body.text
    lines = list(read_side(marks, paragraphs, "new"))
    labelled = [(index, labels) for index, line in enumerate(lines) if (labels := opening_labels(line.text))]
    old = []
    for index, labels in labelled:
        line, length = lines[index], labels[-1].end("label")
        start, end = line.words.at[0], line.words.at[length - 1] + 1
        if marks.codes[start] == KEPT:
            return
        below = lines[index + 1 : index + 2] if is_title(line.text[length:].strip() or "A") else []
        is_replacement = marks.has(DELETED, line.start, start)
        if not is_replacement and any(_has_old_words(marks, own) for own in (line, *below)):
            old.append((start, end))
    for start, end in old:
        if marks.has(DELETED, start, end):  # in "([c]b)" only the letter is new
            for offset in (offset for offset in range(start, end) if text[offset] in "()."):
                marks.set(offset, offset + 1, KEPT if marks.codes[offset] == ADDED else marks.codes[offset])
        else:
            marks.set(start, end, KEPT)
            marks.assumed_old.append((start, end))


def _has_old_words(marks: Marks, line: Line) -> bool:
    text = marks.body.text
    runs = (run for code in (KEPT, DELETED) for run in marks.runs(code, line.start, line.end))
    return any(char.isalnum() for start, end in runs for char in text[start:end])


def _is_letter_of_old_label(marks: Marks, start: int, end: int) -> bool:
    """The Register sets the letters of deep labels in italics."""
    text = marks.body.text
    is_framed = text[start - 1 : start] + text[end : end + 1] == "()"
    return is_framed and is_label(text[start - 1 : end + 1]) and marks.codes[end + 2] != ADDED


def _touches_deletion(marks: Marks, start: int, end: int) -> bool:
    return any(marks.has(code, max(start - 2, 0), end + 2) for code in (DELETED, SIGN))


def _read_run_in_headings(
    marks: Marks, paragraphs: Sequence[Paragraph], is_heading_type: bool
) -> list[tuple[int, int]]:
    """A marked heading after an old label is new, unless this printer marks old headings too."""
    marked = []
    has_plain = has_old = False
    for line, found in _run_in_headings(marks, paragraphs):
        start, end = line.words.at[found.start()], line.words.at[found.end("title") - 1] + 1
        if not marks.has(ADDED, start, end):
            has_plain = True
        elif _shows_itself_new(marks, line, start, end):
            continue
        elif marks.codes[end] == KEPT and found.end() < len(line.text):  # no old text opens with a full stop
            has_old = True
            marks.set(start, end, KEPT)
        else:
            marked.append((start, end))
    return marked if has_old or (is_heading_type and not has_plain) else []


def _shows_itself_new(marks: Marks, line: Line, start: int, end: int) -> bool:
    """The heading is marked in part, or replaces deleted words, or names a term that the change brings in."""
    text = marks.body.text
    if any(marks.codes[offset] != ADDED and text[offset] != " " for offset in range(start, end)):
        return True
    follows_words = marks.has(DELETED, start - 2, start) and ")" not in text[start - 3 : start]
    uses = re.compile(re.escape(text[start:end])).finditer(text, end, line.end)
    is_new_term = {marks.codes[use.start()] for use in uses} == {ADDED}
    return follows_words or marks.has(DELETED, end, end + 4) or is_new_term


def _run_in_headings(marks: Marks, paragraphs: Sequence[Paragraph]) -> Iterator[tuple[Line, re.Match[str]]]:
    for line in read_side(marks, paragraphs, "new"):
        labels = [] if line.is_row else opening_labels(line.text)
        found = _RUN_IN.match(line.text, labels[-1].end()) if labels else None
        if found and is_title(found["title"]) and not _UNCHANGED.match(found["title"]):
            start = line.words.at[found.start()]
            if marks.codes[line.start] != ADDED or marks.has(DELETED, line.start, start):
                yield line, found


def _unmark_headings(marks: Marks, paragraphs: Sequence[Paragraph]) -> None:
    """An italic or underlined heading above old text is only set as a heading: the rule is not new."""
    pending: list[Line] = []
    follows_deleted_heading = False
    lines = {line.start: line for side in ("old", "new") for line in read_side(marks, paragraphs, side)}
    for _, line in sorted(lines.items()):
        heading = heading_of(line)
        letters = {marks.codes[o] for o, char in zip(line.words.at, line.text, strict=True) if char.isalnum()}
        if heading:
            pending = [line for line in pending if _is_division(line) and heading.form is not Form.DIVISION]
            if (
                letters == {ADDED}
                and not follows_deleted_heading
                and not marks.has(DELETED, line.start, line.end)
            ):
                pending.append(line)
                continue
        follows_deleted_heading = bool(heading) and letters == {DELETED}
        if KEPT in letters or (DELETED in letters and not heading):
            for above in pending:
                marks.set(above.start, above.end, KEPT)
            pending = []


def _is_division(line: Line) -> bool:
    heading = heading_of(line)
    return heading is not None and heading.form is Form.DIVISION


def mark_bare_labels(marks: Marks, new: Sequence[Tree], end: int) -> None:
    """A label with nothing but new words under it is new too, though it is set in roman type."""
    nodes = [node for tree in new for node in tree.nodes.values()]
    for index, node in enumerate(nodes):
        if not (node.address.path and node.label and marks.codes[node.label.at[0]] == KEPT):
            continue
        following = index
        while following < len(nodes) and node.address.holds(nodes[following].address):
            if not _has_only_new_words(marks, nodes[following]):
                break
            following += 1
        else:
            limit = nodes[following].position if following < len(nodes) else end
            has_words = any(below.parts for below in nodes[index:following])
            if has_words and not marks.has(DELETED, marks.body.paragraph_at(node.position).start, limit):
                marks.set(node.label.at[0], node.label.at[-1] + 1, ADDED)


def _has_only_new_words(marks: Marks, node: Node) -> bool:
    words = node.words
    is_old = (
        marks.codes[offset] == KEPT and char.isalnum()
        for offset, char in zip(words.at, words.text, strict=True)
    )
    return node.is_shown and not node.has_gap and not any(is_old)
