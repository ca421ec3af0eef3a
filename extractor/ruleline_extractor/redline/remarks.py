"""Words among rule text that are the filer's or the publisher's own."""

import re
from collections.abc import Sequence

from ruleline_core.body import Paragraph
from ruleline_extractor.redline.conventions import any_of, phrases
from ruleline_extractor.redline.headings import has_verb
from ruleline_extractor.redline.items import opening_labels
from ruleline_extractor.redline.marks import ADDED, DELETED, SIGN, Marks
from ruleline_extractor.redline.sides import RELABELLED

HISTORY = re.compile(rf"[\[(]?{any_of('history')}")

_REMARK = phrases("remarks")
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")
_ONLY_LABELS = re.compile(r"(?:\(\w{1,4}\)|\.\d\d|through|to|and|[ ,–—-])+")


def without_remarks(marks: Marks, paragraphs: Sequence[Paragraph]) -> list[Paragraph]:
    """Leave out a rule's history of amendments, a page's number, a drawn line and a closing "End"."""

    def is_remark(words: str) -> bool:
        return bool(
            _REMARK.match(words) or (HISTORY.match(words) and _YEAR.search(words) and not has_verb(words))
        )

    return [p for p in paragraphs if not is_remark(marks.body.text[p.start : p.end])] or list(paragraphs)


def mark_relabellings(marks: Marks, paragraphs: Sequence[Paragraph]) -> None:
    """Mark "(c) - (e) renumbered as (b) - (d)." so that each side has its own labels."""
    for paragraph in paragraphs:
        start, words = paragraph.start, marks.body.text[paragraph.start : paragraph.end].removesuffix(".")
        found = RELABELLED.search(words) if opening_labels(words) else None
        if found and all(map(_ONLY_LABELS.fullmatch, (words[: found.start()], words[found.end() :]))):
            marks.set(start, start + found.start(), DELETED)
            marks.set(start + found.end(), start + len(words), ADDED)
            marks.set(start + len(words), paragraph.end, SIGN)
