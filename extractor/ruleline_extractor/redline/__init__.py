"""Rule text: found by its legend, read into its old and new sides, and set out as provisions."""

from dataclasses import replace

from ruleline_core.address import Address
from ruleline_core.document import Caveat, Document, Hints
from ruleline_extractor.redline.marked import Marked, read_marked
from ruleline_extractor.redline.rulebook import with_rulebook_text
from ruleline_extractor.redline.segments import locator
from ruleline_extractor.redline.stretches import find_stretches
from ruleline_extractor.redline.views import View, view

__all__ = ["View", "locator", "view", "with_rule_text"]

_UNKNOWN_BOOK = "UNKNOWN"


def with_rule_text(document: Document, hints: Hints) -> Document:
    """The document with its redlines, and the amendments that they make."""
    if hints.rulebook:
        return with_rulebook_text(document, document.sro or hints.rulebook, hints.name)
    stretches = find_stretches(document.body)
    if not stretches:
        return document
    found = [read_marked(document, stretch, document.sro or _UNKNOWN_BOOK) for stretch in stretches]
    # A whole Form 19b-4 may print its rule text in Item 1, in the draft notice, and in Exhibit 5.
    in_exhibit = {
        rule
        for stretch, marked in zip(stretches, found, strict=True)
        if stretch.is_rule_text_exhibit
        for rule in _rules(marked)
    }
    for index, stretch in enumerate(stretches):
        if not stretch.is_rule_text_exhibit and (rules := _rules(found[index])) and rules <= in_exhibit:
            found[index] = Marked(replace(found[index].redline, against_rule_in_force=False), (), ())
    warnings = [warning for marked in found for warning in marked.warnings]
    redlines = tuple(marked.redline for marked in found if marked.redline.provisions or marked.warnings)
    if document.sro is None and redlines:
        message = f"the rule text names no SRO, so its addresses open with {_UNKNOWN_BOOK}; name its filing"
        warnings.append(Caveat(message, redlines[0].span))
    return replace(
        document,
        redlines=redlines,
        amendments=(*document.amendments, *(change for marked in found for change in marked.amendments)),
        warnings=(*document.warnings, *warnings),
    )


def _rules(marked: Marked) -> set[Address]:
    return {side.address.rule for p in marked.redline.provisions for side in (p.old, p.new) if side}
