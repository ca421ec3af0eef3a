"""Parse a reference to rules or sections, from the word that announces it.

Commentary .03(a)(i) and (iii)   to   NYSE Arca   Rule 5.2-E(j)(3)
`-- a list of members -------'  link     name     `-- a reference -'

Rules 24.1, Interpretation and Policy .01   and   24.9(a)(3)
`-- one member, its pieces going inward -'        a member
"""

import re
from dataclasses import replace
from functools import lru_cache

from ruleline_extractor.citations import notation
from ruleline_extractor.citations.markers import (
    continued,
    numbers_between,
    paths_between,
    predecessors,
    read_path,
)
from ruleline_extractor.citations.mention import Mention, Owner, Piece, Source, Unit
from ruleline_extractor.citations.names import Names

_LONGEST_LIST = 200  # members, so that "paragraphs ... of Rules ..." cannot multiply without bound
_SEC_NUMBER = re.compile(notation.SEC_NUMBER)
_ENDS_REFERENCE = re.compile(notation.ENDS_REFERENCE)
_NO_RULE_NUMBER = re.compile(
    r"[,:]\d|-[a-z]| (?:U\.S\.|C\.?F\.?R|FR|Fed\.|[ap]\.m|percent|(?:business |calendar |trading )?days"
    r"|contracts|shares|seconds|minutes|months|years|cents|million)"
)
_MOVES = re.compile(r"\b(?:from|mov(?:e[sd]?|ing)|(?:relocat|renumber|transferr?|redesignat|reletter)\w*)\b")
_NOT_THIS_RULE = re.compile(r"[ -](?:[Cc]hange|[Ff]iling|[Pp]roposal|[Aa]mendment|text|set)")
_OF_A_STATUTE = re.compile(r" of the (?:\w+ ){0,3}Act\b")


@lru_cache(maxsize=1024)
def _shape(label: str) -> tuple[str, int]:
    """Members of one list are numbered alike."""
    if _SEC_NUMBER.fullmatch(label):
        return "sec", 0
    if re.match(r"[1-9]\d?[A-Z]?\.\d", label):
        return "dotted", 0
    digits = re.match(r"[1-9]\d*", label)
    return ("plain", len(digits[0])) if digits else ("letter" if label[:1].isalpha() else label[:1], 0)


def _alike(first: str, second: str, slack: int) -> bool:
    (kind, size), (other_kind, other_size) = _shape(first), _shape(second)
    return kind == other_kind and abs(size - other_size) <= slack


def _piece(unit: Unit, found: re.Match[str], word: str = "") -> Piece:
    label = found["label"]
    if unit is Unit.SUB_RULE:
        label = f".{label.lstrip('.')}"
    elif unit is Unit.DIVISION:
        label = f"{word if word == 'Options' else word.removesuffix('s')} {label}"
    return Piece(unit, label, read_path(found["path"]))


class RuleParser:
    """Reads references in one text. Each method takes the offset at which to read."""

    def __init__(self, text: str, names: Names) -> None:
        self._text = text
        self._names = names

    def reference(self, start: int) -> list[Mention]:
        """The members of the reference whose first word is here, with their names."""
        head = self._head(start)
        return self.members(start, *head) if head else []

    def members(self, start: int, first: Piece, end: int, plural: bool = False) -> list[Mention]:
        """The same, once the first piece has been read."""
        text = self._text
        members, repeated = self._list(start, first, end, plural)
        lead = self._names.before(text, start)
        pointer = "this" if text.endswith(("this ", "This "), 0, start) else ""
        if first.unit is Unit.PARAGRAPH and (found := notation.POINTER.match(text, members[-1].end)):
            pointer = pointer or found[1]
            members[-1].end = found.end()
        # A stranger's name counts only before a rule's number: "Volatility Index Section 2" is no name.
        named = lead.owner and (lead.owner.source is not Source.UNKNOWN or first.unit <= Unit.RULE)
        members[0].start = start - len("this ") if pointer == "this" else lead.start if named else start
        for member in members:
            member.owner, member.tense, member.pointer = lead.owner if named else None, lead.tense, pointer
        if outer := self._outer(members[-1].end, first.unit, start):
            return _placed(members, outer)
        owner, name_end = self._names.after(text, members[-1].end)
        if owner and (takers := _takers(members, owner, repeated)):
            members[-1].end = name_end
            for member in takers:
                member.owner = owner
        return members

    def _head(self, start: int) -> tuple[Piece, int, bool] | None:
        """A unit's word with its label: the piece, its end, and whether the word is plural."""
        text = self._text
        if text.startswith("IM-", start):
            found = notation.INTERPRETIVE_MATERIAL.match(text, start)
            return (_piece(Unit.RULE, found), found.end(), False) if found else None
        head = notation.HEAD.match(text, start)
        if not head or not head.lastgroup:
            return None
        unit, word, end = Unit[head.lastgroup], head[head.lastgroup], head.end()
        if unit is Unit.WORK:
            return Piece(unit, notation.work_named(word)), end, False
        found = notation.LABELLED[unit].match(text, end + text.startswith(" ", end))
        if not found and unit is Unit.PARAGRAPH:
            found = notation.DOTTED_PATH.match(text, end + 1)
        if not found:
            is_this = text.endswith(("this ", "This "), 0, start) and not _NOT_THIS_RULE.match(text, end)
            return (Piece(unit), end, False) if is_this and not word.endswith("s") else None
        piece, end = _piece(unit, found, word), found.end()
        if unit is Unit.RULE and piece.label.endswith("0") and (series := notation.SERIES.match(text, end)):
            piece, end = Piece(unit, f"{piece.label} Series"), series.end()
        return piece, end, word.endswith(("s", "S", "§§")) and word != "Options"

    def _list(self, start: int, first: Piece, end: int, plural: bool) -> tuple[list[Mention], int]:
        """The members of a list, and the index of the last one that repeats the word "Rule"."""
        members = [Mention(start, end, (first,))]
        repeated = 0
        while len(members) < _LONGEST_LIST:
            last = members[-1]
            plural = self._go_inward(last) or plural
            joint = notation.JOINT.match(self._text, last.end)
            if not joint or (joint["to"] and not plural):
                break
            member = self._next_marker(last, joint, start) or self._next_number(last, joint, plural)
            if not member and not joint["to"] and (member := self._next_with_word(last, joint)):
                repeated = len(members)
            if not member:
                break
            if joint["range"] or joint["to"]:
                members.extend(_between(last, member))
            members.append(member)
        return members, repeated

    def _go_inward(self, member: Mention) -> bool:
        """Add the pieces that narrow a member, as in `Chapter VI, Section 8`. True if the last is plural."""
        plural = False
        while link := notation.INWARD.match(self._text, member.end):
            head = self._head(link.end())
            if not head or not _narrows(member.pieces[-1], head[0]):
                break
            piece, end, plural = head
            # In "Rule 5.2, Commentary .01 to Rule 8.600" the second belongs to another rule.
            if self._outer(end, piece.unit, member.start, piece.unit) or _OF_A_STATUTE.match(self._text, end):
                break
            member.pieces += (piece,)
            member.end = end
        return plural

    def _next_marker(self, last: Mention, joint: re.Match[str], start: int) -> Mention | None:
        """`(d)(v)(1)` after `Rule 6.53C(c)(ii)(1) or`."""
        text, stem = self._text, last.pieces[-1]
        found = notation.LABELLED[Unit.PARAGRAPH].match(text, joint.end())
        if not found and text[last.end - 1] == ".":
            found = notation.DOTTED_PATH.match(text, joint.end())
        if not found or not stem.path:
            return None
        short = read_path(found["path"])
        path = continued(stem.path, short) or (short if stem.unit is Unit.PARAGRAPH else None)
        if not path or (len(short) == 1 and self._is_sentence_item(short[0], start, found.end(), joint)):
            return None
        return Mention(joint.end(), found.end(), (*last.pieces[:-1], stem._replace(path=path)))

    def _is_sentence_item(self, step: str, start: int, end: int, joint: re.Match[str]) -> bool:
        """Whether the marker numbers a clause: "(1) meets Rule 5.4(a)(1), and (2) trades on the floor"."""
        if joint["range"] or _ENDS_REFERENCE.match(self._text, end):
            return False
        before = " " + self._text[max(start - 700, 0) : start].rpartition("\n")[2]
        for marker in predecessors(step):
            at = before.rfind(f" {marker} ")
            if at >= 0 and not before.endswith(("graph", "graphs", "section", ") and", ") or"), 0, at):
                return f" {step} " not in before[at:]
        return ";" in joint[0]

    def _next_number(self, last: Mention, joint: re.Match[str], plural: bool) -> Mention | None:
        """`8.85` after `Rules 8.15 and`: another label for the innermost piece that is numbered like it."""
        text = self._text
        for depth in reversed(range(len(last.pieces))):
            stem = last.pieces[depth]
            if stem.unit is Unit.PARAGRAPH or stem.unit is Unit.WORK:
                continue
            word, _, label = (
                stem.label.rpartition(" ") if stem.unit is Unit.DIVISION else ("", "", stem.label)
            )
            found = notation.LABELLED[stem.unit].match(text, joint.end())
            if not found or _NO_RULE_NUMBER.match(text, found.end()):
                continue
            piece = _piece(stem.unit, found, word)
            written = piece.label.rpartition(" ")[2]
            plain = _shape(written)[0] in ("plain", "letter") and not piece.path
            if plain and not plural and not _lone_number_counts(written, joint, text, found.end()):
                continue
            if _alike(label, written, 2 if plural else 1) or (plural and not plain and written[0] != "0"):
                return Mention(joint.end(), found.end(), (*last.pieces[:depth], piece))
        return None

    def _next_with_word(self, last: Mention, joint: re.Match[str]) -> Mention | None:
        """`Rule 7.35` after `NYSE Rule 7.31 and`, which shares the name before or the link after."""
        head = self._head(joint.end()) if len(last.pieces) == 1 and ";" not in joint[0] else None
        if not head:
            return None
        piece, stem = head[0], last.pieces[0]
        if piece.unit is not stem.unit or piece.unit <= Unit.DIVISION or not (piece.label or piece.path):
            return None
        # ", and Rule 7.35 provides" opens a clause of its own.
        if joint[0].startswith(",") and not _ENDS_REFERENCE.match(self._text, head[1]):
            return None
        return Mention(joint.end(), head[1], (piece,)) if _alike(stem.label, piece.label, 1) else None

    def _outer(self, end: int, unit: Unit, start: int, narrowing: Unit | None = None) -> list[Mention]:
        """The reference that holds the one ending here: `to Rule 5.5`, `of this Rule`."""
        text = self._text
        link = notation.OUTWARD.match(text, end) if unit is not Unit.WORK else None
        if not link:
            return []
        at = link.start("name")
        while not (head := self._head(at)) and at < link.end():
            at = text.index(" ", at) + 1
        if not head or not _holds(head[0], unit, link["link"], bool(narrowing)):
            return []
        # "Moves paragraph (c) to Rule 21.7" names two places.
        sentence = text[max(start - 60, 0) : start].rpartition(". ")[2]
        if link["link"] == "to" and (narrowing or unit is not Unit.SUB_RULE) and _MOVES.search(sentence):
            return []
        if head[0].unit is Unit.PARAGRAPH and text.count(" of ", max(start - 200, 0), end) > 9:
            return []  # no real reference nests so deep
        outer = self.members(at, *head)
        # "Supplementary Material .01 to Rule 3210 and Rule 3280": the second rule stands alone.
        alone = not head[2] and any(member.pieces[0] != outer[0].pieces[0] for member in outer)
        return outer[:1] if alone else outer


def _lone_number_counts(label: str, joint: re.Match[str], text: str, end: int) -> bool:
    """After a singular "Rule 515," a plain number may be anything."""
    if joint[0].strip() == "-":
        return False
    ends = bool(_ENDS_REFERENCE.match(text, end))
    is_long = len(label) > 2 and not re.fullmatch(r"19\d\d|20[0-3]\d", label)
    return (is_long and (ends or bool(joint["word"]))) or (ends and bool(joint["word"] or joint["range"]))


def _narrows(outer: Piece, inner: Piece) -> bool:
    if inner.unit <= outer.unit or not (inner.label or inner.path):
        return False
    if inner.unit is Unit.FOOTNOTE:
        return outer.unit is Unit.WORK
    if inner.unit is Unit.SECTION and outer.unit is Unit.RULE:  # the clearing agencies' "Rule 4, Section 2"
        return _shape(outer.label) in (("plain", 1), ("plain", 2))
    return inner.unit is not Unit.SUB_RULE or outer.unit is not Unit.WORK


def _holds(outer: Piece, inner: Unit, link: str, only_rules: bool) -> bool:
    if outer.unit is Unit.PARAGRAPH:
        return inner is Unit.PARAGRAPH and link == "of"
    if outer.unit is Unit.FOOTNOTE or (only_rules and outer.unit < Unit.RULE and inner <= Unit.SECTION):
        return False
    if link == "to" and inner in (Unit.RULE, Unit.SECTION):
        return outer.unit is Unit.WORK
    return _narrows(outer, Piece(inner, "any"))


def _takers(members: list[Mention], owner: Owner, repeated: int) -> list[Mention]:
    """The members that a name after the list speaks for."""
    named = members[0].owner
    if named and named.source is not Source.UNKNOWN and named.name != "SEC":
        return members[repeated:] if repeated else []
    if owner.source is Source.UNKNOWN and not owner.name and members[0].pieces[0].unit < Unit.SECTION:
        return []  # "Rule 6.42 of the increments that apply"
    return members if members[0].pieces[0].unit is not Unit.WORK or owner.source is Source.BOOK else []


def _between(first: Mention, last: Mention) -> list[Mention]:
    """The members that a range leaves unwritten. They stand on the word or dash that joins its ends."""
    low, high = first.pieces[-1], last.pieces[-1]
    if first.pieces[:-1] != last.pieces[:-1]:
        return []
    if low.label == high.label:
        inner = [low._replace(path=path) for path in paths_between(low.path, high.path)]
    else:
        inner = [Piece(low.unit, label) for label in numbers_between(low.label, high.label)]
    return [Mention(first.end, last.start, (*first.pieces[:-1], piece)) for piece in inner]


def _placed(inner: list[Mention], outer: list[Mention]) -> list[Mention]:
    """Each inner member within each outer one. The last takes in the words of the link."""
    placed = []
    for index, holder in enumerate(outer[: _LONGEST_LIST // len(inner) + 1]):
        for member in inner:
            joined = replace(member, pieces=holder.pieces + member.pieces, owner=holder.owner or member.owner)
            if member.tense == "unstated":
                joined.tense = holder.tense
            if index:
                joined.start = holder.start
            if index or member is inner[-1]:
                joined.end = holder.end
            placed.append(joined)
    return placed
