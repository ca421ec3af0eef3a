"""Footnotes that are part of a rule, as those of a fee schedule are."""

from bisect import bisect
from collections.abc import Sequence

from ruleline_core.body import Paragraph, Part, Role
from ruleline_core.document import Document, Footnote
from ruleline_extractor.redline.marks import ADDED, DELETED, Marks
from ruleline_extractor.redline.nodes import Node, Tree
from ruleline_extractor.redline.sides import Side, read_side
from ruleline_extractor.redline.stretches import Stretch

Note = tuple[Footnote, Paragraph]


def footnotes_within(document: Document, stretch: Stretch) -> list[Note]:
    """The footnotes of an exhibit. Those in the items of a release are the Commission's own."""
    if stretch.paragraphs[0].part not in (Part.EXHIBIT, Part.HEADER, Part.OTHER):
        return []
    return [
        (note, Paragraph(note.span.start, note.span.end, Role.FOOTNOTE, ocr=stretch.paragraphs[0].ocr))
        for note in document.footnotes
        if note.mark is not None and stretch.start <= note.mark <= stretch.end
    ]


def add_footnotes(marks: Marks, notes: Sequence[Note], trees: Sequence[Tree], side: Side) -> None:
    """Give each rule the footnotes that change, and a fee schedule all of its own."""
    for note, paragraph in notes:
        index = bisect(trees, note.mark or 0, key=lambda tree: tree.root.position)
        if index == 0:
            continue
        tree, path = trees[index - 1], (f", Footnote {note.number}",)
        is_changed = any(marks.has(code, paragraph.start, paragraph.end) for code in (ADDED, DELETED))
        lines = list(read_side(marks, [paragraph], side))
        if lines and path not in tree.nodes and (is_changed or tree.rule.is_fee_schedule):
            node = Node(tree.root.address.child(*path), paragraph.start, anchor=(paragraph.start, 0))
            tree.nodes[path] = node
            for line in lines:
                node.add(line.words, line)
