"""How the pieces and members of a reference combine: what narrows what, ranges, and `X of Y`."""

import re
from dataclasses import replace
from functools import lru_cache

from ruleline_core.citation import Tense
from ruleline_extractor.citations.markers import numbers_between, paths_between
from ruleline_extractor.citations.mention import Mention, Owner, Piece, Source, Unit
from ruleline_extractor.citations.notation import SEC_NUMBER

LONGEST_LIST = 200  # members, so that "paragraphs ... of Rules ..." cannot multiply without bound
_SEC_NUMBER = re.compile(SEC_NUMBER)


@lru_cache(maxsize=1024)
def shape(label: str) -> tuple[str, int]:
    """Members of one list are numbered alike."""
    if _SEC_NUMBER.fullmatch(label):
        return "sec", 0
    if re.match(r"[1-9]\d?[A-Z]?\.\d", label):
        return "dotted", 0
    digits = re.match(r"[1-9]\d*", label)
    return ("plain", len(digits[0])) if digits else ("letter" if label[:1].isalpha() else label[:1], 0)


def alike(first: str, second: str, slack: int) -> bool:
    (kind, size), (other_kind, other_size) = shape(first), shape(second)
    return kind == other_kind and abs(size - other_size) <= slack


def narrows(outer: Piece, inner: Piece) -> bool:
    """Whether `outer, inner` is one reference."""
    if inner.unit <= outer.unit or not (inner.label or inner.path):
        return False
    if inner.unit is Unit.FOOTNOTE:
        return outer.unit is Unit.WORK
    if inner.unit is Unit.SECTION and outer.unit is Unit.RULE:  # the clearing agencies' "Rule 4, Section 2"
        return shape(outer.label) in (("plain", 1), ("plain", 2))
    return inner.unit is not Unit.SUB_RULE or outer.unit is not Unit.WORK


def holds(outer: Piece, inner: Unit, link: str, after_holder: bool) -> bool:
    """Whether `inner link outer` is one. `after_holder`: another holder already stands before the inner."""
    if outer.unit is Unit.PARAGRAPH:
        return inner is Unit.PARAGRAPH and link == "of"
    if outer.unit is Unit.FOOTNOTE or (after_holder and outer.unit < Unit.RULE and inner <= Unit.SECTION):
        return False
    if link == "to" and inner in (Unit.RULE, Unit.SECTION):
        return outer.unit is Unit.WORK
    return narrows(outer, Piece(inner, "any"))


def spoken_for(members: list[Mention], owner: Owner, repeated: int) -> list[Mention]:
    """The members that a name after the list speaks for."""
    named = members[0].owner
    if named and named.source is not Source.UNKNOWN and named.name != "SEC":
        return members[repeated:] if repeated else []
    if owner.source is Source.UNKNOWN and not owner.name and members[0].pieces[0].unit < Unit.SECTION:
        return []  # "Rule 6.42 of the increments that apply"
    return members if members[0].pieces[0].unit is not Unit.WORK or owner.source is Source.BOOK else []


def between(first: Mention, last: Mention) -> list[Mention]:
    """The members that a range leaves unwritten. They stand on the word or dash that joins its ends."""
    low, high = first.pieces[-1], last.pieces[-1]
    if first.pieces[:-1] != last.pieces[:-1]:
        return []
    if low.label == high.label:
        inner = [low._replace(path=path) for path in paths_between(low.path, high.path)]
    else:
        inner = [Piece(low.unit, label) for label in numbers_between(low.label, high.label)]
    return [Mention(first.end, last.start, (*first.pieces[:-1], piece)) for piece in inner]


def placed_within(inner: list[Mention], outer: list[Mention]) -> list[Mention]:
    """Each inner member within each outer one. The last takes in the words of the link."""
    placed = []
    for index, holder in enumerate(outer[: LONGEST_LIST // len(inner) + 1]):
        for member in inner:
            joined = replace(member, pieces=holder.pieces + member.pieces, owner=holder.owner or member.owner)
            if member.tense is Tense.UNSTATED:
                joined.tense = holder.tense
            if index:
                joined.start = holder.start
            if index or member is inner[-1]:
                joined.end = holder.end
            placed.append(joined)
    return placed
