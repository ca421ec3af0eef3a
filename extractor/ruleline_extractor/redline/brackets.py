"""Which square brackets delete, and which are only brackets."""

import re
from bisect import bisect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ruleline_core.body import Body, Paragraph
from ruleline_core.errors import Refused
from ruleline_extractor.limits import OPEN_BRACKETS
from ruleline_extractor.redline.conventions import any_of
from ruleline_extractor.redline.headings import read_heading

Pair = tuple[int, int]  # the offsets of "[" and of "]"

_BRACKET = re.compile(r"[\[\]]")
_EDITORIAL = re.compile(rf"{any_of('editorial')}|\[{any_of('unchanged')}\.?\]")
_RESERVED = re.compile(rf"\[{any_of('reserved')}\.?\]")
_MORE_WORDS = re.compile(r"[ .]*\w")
_LINK_TARGET = re.compile(r"\((?:https?://|mailto:|www\.|#|/)")
_NOTE_MARK = re.compile(r"(?:(?<=[a-z]{2})|(?<=[a-z)”\"][.,;:”\"]))\[\d{1,3}\](?= |\n|$)")
_ALTERED_LETTER = re.compile(r"(?<=[“\"‘])\[([A-Za-z])\](?!(?i:\1))[a-z]")
_OPERATOR = re.compile(r"[+*=×÷]|[ )\d][/x–-][ (]")
_OPERATOR_BEFORE = re.compile(r"[+=×÷] ?$|[\w)] [*/] $")
_OPERATOR_AFTER = re.compile(r" ?[+=×÷]| [*/x] [\w($]")
_LONGEST_REMARK = 200


@dataclass(slots=True)
class Brackets:
    deletions: list[Pair] = field(default_factory=list)  # one that ends with its paragraph has no "]"
    unbalanced: list[int] = field(default_factory=list)
    formulas: list[int] = field(default_factory=list)


def read_brackets(body: Body, paragraphs: Sequence[Paragraph], is_added: Callable[[int], bool]) -> Brackets:
    pairs, loose = _paired(body, paragraphs)
    found = Brackets()
    replacements = [end for _, end in pairs if is_added(end + 1) and not is_added(end)]
    deleted_to = -1
    for pair in sorted(pairs):
        is_inside = pair[0] < deleted_to
        if _is_runaway(body, pair, replacements):
            loose += pair
        elif _is_literal(body, pair, is_added, is_inside):
            continue
        elif _is_in_formula(body, pair, is_added):
            found.formulas += [] if is_inside else pair[:1]
        else:
            found.deletions.append(pair)
            deleted_to = max(deleted_to, pair[1])
    whole = {start for start, _ in found.deletions}
    for offset in sorted(loose, reverse=True):
        # As with quotation marks, each paragraph of a long deletion may open a bracket that the last closes.
        paragraph = body.paragraph_at(offset)
        if offset == paragraph.start and body.text[offset] == "[" and paragraph.end + 2 in whole:
            whole.add(offset)
            found.deletions.append((offset, paragraph.end))
        else:
            found.unbalanced.append(offset)
    found.unbalanced.reverse()
    return found


def _paired(body: Body, paragraphs: Sequence[Paragraph]) -> tuple[list[Pair], list[int]]:
    pairs: list[Pair] = []
    loose: list[int] = []
    opened: list[int] = []
    for paragraph in paragraphs:
        if opened and read_heading(body.text[paragraph.start : paragraph.end]):
            # Only a deletion that opens with a rule's heading may run on through further rules.
            kept = [offset for offset in opened if _opens_rule(body, offset)]
            loose += [offset for offset in opened if offset not in kept]
            opened = kept
        for found in _BRACKET.finditer(body.text, paragraph.start, paragraph.end):
            if found[0] == "[":
                opened.append(found.start())
            elif opened:
                pairs.append((opened.pop(), found.start()))
            else:
                loose.append(found.start())
            if len(opened) > OPEN_BRACKETS:
                raise Refused(f"more than {OPEN_BRACKETS} brackets are open at once in its rule text")
    return pairs, loose + opened


def _opens_rule(body: Body, offset: int) -> bool:
    paragraph = body.paragraph_at(offset)
    return offset == paragraph.start and read_heading(body.text[offset + 1 : paragraph.end]) is not None


def _is_runaway(body: Body, pair: Pair, replacements: list[int]) -> bool:
    """Two stray brackets look like a pair, but deleted paragraphs hold no replacements of their own."""
    start, end = pair
    return body.paragraph_at(start).end < end and bisect(replacements, start) < bisect(replacements, end - 1)


def _is_in_formula(body: Body, pair: Pair, is_added: Callable[[int], bool]) -> bool:
    """In "A = [(B + C) / 2] * D" the brackets hold a term, and to delete it would leave an operator loose."""
    text, (start, end) = body.text, pair
    if end - start > _LONGEST_REMARK or any(map(is_added, (start - 2, start - 1, end + 1, end + 2))):
        return False
    inner = text[start + 1 : end].strip()
    if not _OPERATOR.search(inner[1:-1]) or inner[0] in "+-–*/×÷" or inner[-1] in "+-–*/×÷=":
        return False
    return bool(
        _OPERATOR_BEFORE.search(text[max(start - 4, 0) : start]) or _OPERATOR_AFTER.match(text, end + 1)
    )


def _is_literal(body: Body, pair: Pair, is_added: Callable[[int], bool], is_inside: bool) -> bool:
    text, (start, end) = body.text, pair
    if is_added(start) and is_added(start + 1) and is_added(end):
        # A printer may italicize a deletion with its replacement; a formula or a new paragraph has none.
        paragraph = body.paragraph_at(start)
        if _OPERATOR.search(text, start, end) or (is_added(paragraph.start) and is_added(paragraph.end - 1)):
            return True
    if end - start > _LONGEST_REMARK:
        return False
    is_replaced = is_added(end + 1) or (text[end + 1 : end + 2] == " " and is_added(end + 2))
    if _RESERVED.fullmatch(text, start, end + 1):
        return is_inside or not _MORE_WORDS.match(text, end + 1)
    if _NOTE_MARK.match(text, start) or _ALTERED_LETTER.match(text, start):
        return not is_replaced and not is_added(start - 1)
    return bool(_EDITORIAL.fullmatch(text, start, end + 1) or _LINK_TARGET.match(text, end + 1))
