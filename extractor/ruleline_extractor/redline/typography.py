"""Italics and underlines that a printer's habits put on, or leave off, whatever the legend says."""

from collections.abc import Sequence

from ruleline_core.body import Paragraph
from ruleline_extractor.redline.headings import Form
from ruleline_extractor.redline.marks import ADDED, DELETED, KEPT, Marks
from ruleline_extractor.redline.nodes import Node, Tree
from ruleline_extractor.redline.rules import heading_of
from ruleline_extractor.redline.sides import Line, read_side


def unmark_headings(marks: Marks, paragraphs: Sequence[Paragraph]) -> None:
    """An italic or underlined heading above old text is only set as a heading: the rule is not new."""
    if marks.is_tracked:
        return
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
