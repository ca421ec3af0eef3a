"""Provisions from paired nodes: how well each side is known."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ruleline_core.provision import GAP, Evidence, Provision, Wording
from ruleline_extractor.redline.marks import KEPT, Marks
from ruleline_extractor.redline.nodes import Node
from ruleline_extractor.redline.segments import weave
from ruleline_extractor.redline.sides import NOTHING, Strand


@dataclass(frozen=True, slots=True)
class Source:
    """The marked text, with all that is wrong with it."""

    marks: Marks
    are_marks_lost: bool = False
    damage: Sequence[int] = ()  # sorted offsets of lost letters and doubtful brackets
    unsure: Sequence[int] = ()  # sorted offsets of words that may be old or new

    def provision(self, old: Node | None, new: Node | None) -> Provision:
        before, after = (node.words if node else NOTHING for node in (old, new))
        before, after = (NOTHING if words.text == GAP else words for words in (before, after))
        if before.text == after.text and not all(node.is_shown for node in (old, new) if node):
            before = after = NOTHING  # the heading in "(b) Heading. No change." is not the paragraph's text
        nodes = [node for node in (old, new) if node]
        at = [
            o for strand in (before, after, *(n.label for n in nodes)) for o in strand.at[:1] + strand.at[-1:]
        ]
        body = self.marks.body
        span = body.span(min(at), max(at) + 1) if at else body.span(nodes[0].position, nodes[0].position + 1)
        is_scanned = any(body.paragraph_at(offset).ocr for offset in at)
        is_lost = (self.are_marks_lost or is_scanned) and any(
            self.marks.codes[offset] == KEPT and char.isalnum()
            for offset, char in zip(before.at, before.text, strict=True)
        )
        if old and new and before and not after and old.is_shown and not old.is_elided:
            new = replace(new, is_shown=True)  # all its words are printed, and all are deleted
        is_unsure = new is not None and _holds_any((new.label, *new.parts), self.unsure)
        return Provision(
            self._wording(old, before, is_scanned or is_lost or is_unsure) if old else None,
            self._wording(new, after, is_scanned) if new else None,
            span,
            weave(body, before, after),
            marks_lost=is_lost,
            has_gap=bool(old and new and new.has_gap),
        )

    def _wording(self, node: Node, words: Strand, is_doubtful: bool) -> Wording:
        wording = Wording(node.address, words.text or None, Evidence.EXACT, node.title)
        if not words and (node.is_elided or not node.is_shown):
            return replace(wording, text=None, evidence=Evidence.UNKNOWN)
        if is_doubtful or node.is_elided or not node.is_shown or _holds_any(node.parts, self.damage):
            return replace(wording, evidence=Evidence.PARTIAL)
        return wording


def _holds_any(parts: Sequence[Strand], offsets: Sequence[int]) -> bool:
    return any(
        bisect_left(offsets, part.at[0]) < bisect_left(offsets, part.at[-1] + 1) for part in parts if part
    )
