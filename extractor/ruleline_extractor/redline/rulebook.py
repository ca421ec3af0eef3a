"""Rulebook text: the rule as it stands, without the page's furniture or the history of its amendments."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import takewhile
from pathlib import PurePath

from ruleline_core.body import Role
from ruleline_core.document import Caveat, Document
from ruleline_core.errors import Refused
from ruleline_core.provision import Redline
from ruleline_extractor.redline.conventions import any_of
from ruleline_extractor.redline.headings import Form
from ruleline_extractor.redline.items import opens_with_label
from ruleline_extractor.redline.legends import Legend
from ruleline_extractor.redline.marks import SELF_EVIDENT, Marks
from ruleline_extractor.redline.nodes import Tree
from ruleline_extractor.redline.provisions import Source
from ruleline_extractor.redline.remarks import HISTORY
from ruleline_extractor.redline.rules import heading_of, split_rules
from ruleline_extractor.redline.sides import Line, read_side

_PAGE_END = re.compile(rf"{any_of('page_end')}|.{{0,250}}(?:[‹›]|\bUP \d)")
_RESERVED = re.compile(rf"\W*{any_of('reserved')}")
_NUMBER_IN_NAME = re.compile(r"(?:IM-)?\d+[A-Z]{0,3}(?:\.\d+[A-Z]{0,3})?(?:-[A-Z\d]{1,2}(?![A-Za-z\d]))?")


def with_rulebook_text(document: Document, book: str, file_name: str) -> Document:
    body = document.body
    paragraphs = [paragraph for paragraph in body.paragraphs if paragraph.role is not Role.FOOTNOTE]
    marks = Marks.none(body)
    warnings = []
    if paragraphs and any(styled.style & SELF_EVIDENT for styled in body.styles):
        marks.read(paragraphs, Legend())
        warnings.append(Caveat("the rulebook text has marked changes; they are read as accepted"))
    lines = list(_without_furniture(read_side(marks, paragraphs, "new")))
    above = list(takewhile(lambda line: not heading_of(line), lines))
    number = None
    if len(above) == len(lines) or any(opens_with_label(line.text) for line in above):
        number = _number_in(file_name)
        if number and above:
            message = f"the text has no heading; its number, {number}, is taken from the file's name"
            warnings.append(Caveat(message, body.span(above[0].start, above[0].end)))
        elif len(above) < len(lines):
            message = "the text above the first heading names no rule, and is left unread"
            warnings.append(Caveat(message, body.span(above[0].start, above[-1].end)))
    trees = [
        Tree(rule, book)
        for rule in split_rules(lines, number)
        if rule.lines or _RESERVED.match(rule.title or "")
    ]
    if not trees:
        raise Refused("no rule found: the text has no rule's heading, and the file's name no rule's number")
    source = Source(marks)
    provisions = [source.provision(node, node) for tree in trees for node in tree.nodes.values()]
    warnings += [Caveat(message, body.span(*place)) for tree in trees for message, *place in tree.doubts]
    redline = Redline(
        tuple(replace(provision, marks_lost=False) for provision in provisions),
        body.span(0, len(body.text)),
    )
    return replace(document, redlines=(redline,), warnings=(*document.warnings, *warnings))


def _number_in(file_name: str) -> str | None:
    stem = re.sub(r"\.[A-Za-z]{2,8}$", "", PurePath(file_name).name)
    found = _NUMBER_IN_NAME.search(re.sub(r"\d{4}-\d\d-\d\d", "", stem))
    return found[0] if found else None


def _without_furniture(lines: Iterable[Line]) -> Iterator[Line]:
    in_history = past_end = False
    for line in lines:
        if _PAGE_END.match(line.text):
            past_end = True
        elif HISTORY.match(line.text):
            in_history = True
        elif heading := heading_of(line):
            # Links to the rules before and after look like headings, but are not set as such.
            if not past_end or heading.form is not Form.BARE or line.paragraph.role is Role.HEADING:
                in_history = past_end = False
                yield line
        elif not past_end and (not in_history or opens_with_label(line.text)):
            in_history = False
            yield line
