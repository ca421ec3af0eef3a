"""Text whose additions have lost their marks, and what the deletions still prove about it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ruleline_core.body import Paragraph, Role, Style
from ruleline_extractor.outline import Path, share_series
from ruleline_extractor.redline.conventions import any_of
from ruleline_extractor.redline.items import Item, opening_labels, read_items
from ruleline_extractor.redline.legends import Legend
from ruleline_extractor.redline.marks import ADDED, DELETED, KEPT, PARTING, SIGN, Marks, styles_in
from ruleline_extractor.redline.nodes import Tree, solve_items
from ruleline_extractor.redline.rules import Rule, heading_of
from ruleline_extractor.redline.sides import Line, read_side

_PLAIN_FORMATS = ("text", "gpo")
_WHOLE_WORDS = re.compile(rf"(?<![^\W_])\[(?!{any_of('prefixes')}\])(?:[^\[\]]*[^\W_]{{2}}|\d)\](?=[^\W_])")
_UNMARKED_HEIR = re.compile(rf"(?<![^\W_])\[(?:[^\[\]]* )?{any_of('whole_words')}\](?P<heir>[a-z]{{2,}})")
_LONE_LETTER = re.compile(
    r"(?<![\w’'])(?<!\w\[)([A-Za-z])\](?!(?i:\1)|(?:the|each|any|every|one|no|such)\b)[a-z]+\b(?![)])"
)
_INLINE_LABEL = re.compile(r"\(\[\w{1,4}\](\w{1,4})\)")
_NEARLY_ALL = 0.9


def are_marks_lost(marks: Marks, paragraphs: Sequence[Paragraph], legend: Legend, format: str) -> bool:
    """Whether additions look like kept text."""
    start, end = paragraphs[0].start, paragraphs[-1].end
    if legend.all_new or marks.is_tracked:
        return False
    if not legend.marks:  # strike-through with no legend: underlines may or may not be additions
        return any(styled.style & Style.UNDERLINE for styled in styles_in(marks.body, start, end))
    # "[that]which": words that take the place of a deletion are new, so they ought to be marked.
    following = [marks.codes[found.end()] for found in _WHOLE_WORDS.finditer(marks.body.text, start, end)]
    unmarked = following.count(KEPT)
    running = [  # a heading that is underlined from end to end proves nothing
        p
        for p in paragraphs
        if p.role is Role.PARAGRAPH or (p.role is Role.HEADING and marks.has(KEPT, p.start, p.end))
    ]
    if not marks.has(ADDED, start, end):
        return format in _PLAIN_FORMATS or bool(unmarked) or not marks.has(DELETED, start, end)
    # A converter may keep the marks here and there; most replacements then show none.
    if unmarked > max(following.count(ADDED), 1 if format in _PLAIN_FORMATS else 3):
        return True
    if format not in _PLAIN_FORMATS:
        return False
    if any(marks.has(ADDED, p.start, p.end) for p in running):
        return unmarked > max(sum(1 for _ in marks.runs(ADDED, start, end)) // 2, 1)
    in_tables = any(marks.has(ADDED, p.start, p.end) for p in paragraphs if p.role is Role.TABLE)
    return not in_tables or any(marks.has(DELETED, p.start, p.end) for p in running)


def lost_letters(marks: Marks, start: int, end: int, are_lost: bool) -> list[tuple[int, int]]:
    """Words such as "[T]he", whose first letter is deleted and not replaced."""
    return [
        found.span()
        for found in _LONE_LETTER.finditer(marks.body.text, start, end)
        if marks.codes[found.start()] == DELETED
        and marks.codes[found.start() + 2] == KEPT
        and (are_lost or found[1].isupper())
    ]


def mark_replacements(marks: Marks, paragraphs: Sequence[Paragraph]) -> None:
    """Mark the labels and rule numbers that replace deleted ones, and keep other replacements apart."""
    text = marks.body.text
    for line in list(read_side(marks, paragraphs, "new")):
        if marks.has(DELETED, line.start, line.end) and not line.is_row:
            _mark_new_labels(marks, line)
    for label in _INLINE_LABEL.finditer(text, paragraphs[0].start, paragraphs[-1].end):
        if marks.codes[label.start(1)] == KEPT:
            marks.set(*label.span(1), ADDED)
    for table in (paragraph for paragraph in paragraphs if paragraph.role is Role.TABLE):
        letters = [marks.codes[o] for o in range(table.start, table.end) if text[o].isalnum()]
        if letters.count(ADDED) > _NEARLY_ALL * len(letters) and DELETED not in letters:
            marks.set(table.start, table.end, ADDED)
    for first, last in list(marks.runs(DELETED, paragraphs[0].start, paragraphs[-1].end)):
        following = text[last + 1 : last + 2]
        if (
            text[last : last + 1] == "]"
            and marks.codes[last + 1] == KEPT
            and following
            and following not in " \n\t"
        ):
            is_one_letter = last - first == 1 and text[first].isalpha() and following.islower()
            if (
                (following.isalnum() or following in "$(“")
                and not is_one_letter
                and text[last - 1] not in "-(“$"
            ):
                marks.codes[last] = PARTING


def mark_forgotten(marks: Marks, paragraphs: Sequence[Paragraph]) -> list[tuple[int, int]]:
    """Mend forgotten marks, where the old text cannot be as printed, and return the words in doubt."""
    if marks.is_tracked:
        return []
    old = {line.start: line for line in read_side(marks, paragraphs, "old")}
    for line in list(read_side(marks, paragraphs, "new")):
        labels = [] if line.is_row or line.start not in old else opening_labels(line.text)
        if not labels:
            continue
        zone = line.start, line.words.at[labels[-1].end("label") - 1] + 1
        if marks.has(DELETED, *zone) and not marks.has(ADDED, *zone):
            # Word does not underline an automatic number: "([c]b)" was never (cb), nor "[(c)] (b)" (c)(b).
            before = [found["label"] for found in opening_labels(old[line.start].text)]
            is_inside = marks.has(DELETED, line.words.at[0], zone[1])
            if (is_inside and not before) or any(map(share_series, before, before[1:])):
                _mark_new_labels(marks, line)
    doubted = []
    for found in _UNMARKED_HEIR.finditer(marks.body.text, paragraphs[0].start, paragraphs[-1].end):
        if marks.codes[found.start("heir")] == KEPT and marks.codes[found.start() + 1] == DELETED:
            marks.codes[found.start("heir") - 1] = PARTING
            doubted.append(found.span("heir"))
    return doubted


def _mark_new_labels(marks: Marks, line: Line) -> None:
    heading = heading_of(line)
    places = [heading.number_at] if heading else [found.span("label") for found in opening_labels(line.text)]
    for start, end in places:
        first, last = line.words.at[start], line.words.at[end - 1] + 1
        before = line.words.at[start - 1] + 1 if start else line.start
        if start > 1 and line.text[start - 1] == " ":
            before = line.words.at[start - 2] + 1
        if marks.has(DELETED, before, first) or _is_followed_by_deleted_label(marks, last):
            marks.codes[first:last] = marks.codes[first:last].replace(bytes([KEPT]), bytes([ADDED]))
        elif marks.has(DELETED, first, last):  # "([4]b)", ".0[3]4", "(b[4])"
            kept = [o for o in range(first, last) if marks.codes[o] == KEPT and marks.body.text[o].isalnum()]
            deleted = marks.codes.find(DELETED, first, last)
            for offset in [offset for offset in kept if offset > deleted] or kept:
                marks.codes[offset] = ADDED


def _is_followed_by_deleted_label(marks: Marks, offset: int) -> bool:
    labels = opening_labels(marks.body.text, offset + 1) if marks.codes[offset] == SIGN else []
    return bool(labels) and marks.codes[labels[-1].end("label")] == SIGN


def mark_additions(marks: Marks, old: Sequence[Rule], new: Sequence[Tree]) -> None:
    """Mark as new each paragraph for whose label the old outline has no room.

    .03 New words                       The old rule cannot have had two of .03,
    [.03 Old words]                     and the brackets prove that it had the second.
    """
    crowded_out = set()
    for rule in old:
        items = [
            _with_doubt(marks, item) for item in read_items(rule.lines, rule.title, rule.is_fee_schedule)
        ]
        labelled = [item for item in items if item.marker]
        for item, path in zip(labelled, solve_items(items).paths, strict=True):
            if (
                path is None
                and item.marker
                and item.marker.optional
                and item.words
                and not item.marker.is_inner
            ):
                crowded_out.add(item.label.at[0])
    for tree in new:
        added: set[Path] = set()
        for path, node in tree.nodes.items():
            at = node.label.at + node.words.at
            if not (path and node.label and node.is_shown) or marks.has(DELETED, min(at), max(at)):
                continue
            if at[0] in crowded_out or path[:-1] in added:
                added.add(path)
                for offset in at:
                    marks.codes[offset] = ADDED


def _with_doubt(marks: Marks, item: Item) -> Item:
    is_proven = item.unchanged is not None or marks.has(DELETED, item.line.start, item.line.end)
    return item if is_proven or not item.marker else replace(item, marker=replace(item.marker, optional=True))
