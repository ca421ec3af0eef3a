"""References that lean on their place: `paragraph (e) below`, `this Rule`, `Commentary .04`."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ruleline_core.address import Address
from ruleline_core.citation import Tense
from ruleline_core.sentences import sentences
from ruleline_extractor.citations.markers import DIGIT, LETTER, continued, kinds, last_list_item, readings
from ruleline_extractor.citations.mention import Mention, Path, Piece, Unit
from ruleline_extractor.citations.spelling import extended

_REACH = 1500  # characters: the longest sentence looked through
_FARTHEST_SUBJECT = 6000  # characters: about two pages
_HAS_NO_PARAGRAPHS = re.compile(r"Fees Schedule|(?:Options|Equity|General|Chapter|Article) \w+|.* Series")
# A rule that a sentence only leans on is not what the passage is about.
_IN_PASSING = re.compile(
    r"(?:pursuant to|accordance with|(?:defined|described|forth|provided|specified) in|subject to|similar to"
    r"|consistent with|based on|required by|references? to|[Ss]ee(?: also)?|e\.g\.,) (?:\w+ )?$"
)
_FILER_CHANGES = re.compile(r"Exchange (?:\w+ ){0,2}propos\w+ to (?:add|adopt|amend|delete) $")


class Outline:
    """The addresses known to exist, in printed order."""

    def __init__(self, addresses: Iterable[Address] = ()) -> None:
        self._order = {address: index for index, address in enumerate(addresses)}

    def __contains__(self, address: Address) -> bool:
        return address in self._order

    def lies(self, address: Address, pointer: str, here: Address) -> bool:
        """Whether the address exists, on the side of `here` that the pointer says."""
        if address not in self._order:
            return False
        ahead = self._order[address] - self._order.get(here, 0)
        return {"above": ahead <= 0, "below": ahead > 0, "this": address.holds(here)}.get(pointer, True)


class Cited(NamedTuple):
    """An earlier reference in prose. Its address is None if it was to a statute or was not resolved."""

    start: int
    address: Address | None


def _sub_rule(address: Address) -> Address | None:
    depth = next((index for index, step in enumerate(address.path) if step[0] == "."), None)
    return None if depth is None else address.rule.child(*address.path[: depth + 1])


def _split(address: Address) -> tuple[Address, Path]:
    """The rule, sub-rule or defined term under which markers run, and the markers."""
    path = address.path
    depth = max((index + 1 for index, step in enumerate(path) if step[0] != "("), default=0)
    return address.rule.child(*path[:depth]), path[depth:]


def _steps(pieces: Sequence[Piece]) -> Path:
    steps: Path = ()
    for piece in pieces:
        own = (piece.label, *piece.path) if piece.label else piece.path
        steps = extended(steps, own)
    return steps


def _by_markers(here: Address, path: Path, pointer: str = "") -> Address | None:
    """The reading that the kinds of marker allow, where no outline can be asked."""
    root, stem = _split(here)
    options = readings(path[0])
    if len(options) == 1 and LETTER in options and (not stem or kinds(stem)[0] == LETTER):
        return root.child(*path)
    if pointer == "this" and len(path) == 1 and path[0] in stem:
        return root.child(*stem[: len(stem) - stem[::-1].index(path[0])])
    if len(options) > 1 and len(path) == 1 and kinds(stem) == [LETTER] and path[0] in ("(i)", "(ii)"):
        return root.child(*path) if path[0] == "(i)" and stem[0] in ("(h)", "(i)", "(j)") else None
    if whole := continued(stem, path):
        return root.child(*whole)
    if not stem:
        return root.child(*path) if LETTER in options or DIGIT in options or root.path else None
    return here.child(*path) if pointer != "above" else None


def in_rule_text(mention: Mention, here: Address, outline: Outline) -> Address | None:
    """Resolve against the provision that holds the words."""
    first = mention.pieces[0]
    rest = [piece for piece in mention.pieces[1:] if piece.label or piece.path]
    if first.label:  # a sub-rule, or a fee schedule's footnote
        label = f", Footnote {first.label}" if first.unit is Unit.FOOTNOTE else first.label
        return here.rule.child(label, *first.path, *_steps(rest))
    if first.unit is Unit.PARAGRAPH and first.path:
        return _paragraph(_steps(mention.pieces), mention, here, outline)
    scope = _scope(first.unit, here)
    if scope is None or not rest:
        return scope
    if rest[0].unit is Unit.SECTION:
        return Address(f"{scope}, Section {rest[0].label}").child(*rest[0].path, *_steps(rest[1:]))
    steps = _steps(rest)
    if (
        steps[0][0] == "."
        or scope.child(*steps) in outline
        or (scope != here and LETTER in readings(steps[0]))
    ):
        return scope.child(*steps)
    return _paragraph(steps, mention, here, outline)


def _scope(unit: Unit, here: Address) -> Address | None:
    if unit is Unit.SUB_RULE:
        return _sub_rule(here) or (here.rule if here.number.startswith("IM-") else None)
    if unit is Unit.DIVISION:
        division, comma, _ = here.rule.partition(", ")
        return Address(division) if comma else None
    return here if unit is Unit.PARAGRAPH else here.rule


def _paragraph(path: Path, mention: Mention, here: Address, outline: Outline) -> Address | None:
    nearest_first = [here, *here.ancestors]
    root = _split(here)[0]
    # A lettered paragraph is one of the rule's own, even where a deep list is lettered too.
    is_lettered = list(readings(path[0])) == [LETTER] or len(path) > 1
    bases = [root, *nearest_first] if is_lettered else nearest_first
    for pointer in (mention.pointer, ""):
        for base in bases:
            if outline.lies(base.child(*path), pointer, here) and (pointer or base.child(*path) != here):
                return base.child(*path)
        if len(path) == 1:
            break
    # An unlabelled list in the sentence itself can be what "clause (i)" or "(2) above" means.
    if mention.bare and len(path) == 1:
        return None
    guess = _by_markers(here, path, mention.pointer)
    if guess and mention.pointer == "above" and guess.parent == root and _is_later(path[0], _split(here)[1]):
        return None
    return None if guess and guess.parent == here and here.path else guess


def _is_later(step: str, stem: Path) -> bool:
    return bool(stem) and readings(step).get(LETTER, 0) > readings(stem[0]).get(LETTER, 99)


def names_a_clause(mention: Mention, text: str) -> bool:
    """Whether it points to an item of a list within its own paragraph, which has no address."""
    piece = mention.pieces[0]
    if len(mention.pieces) > 1 or piece.unit is not Unit.PARAGRAPH or len(piece.path) != 1:
        return False
    before = text[max(mention.start - _REACH, 0) : mention.start].rpartition("\n")[2]
    return mention.tense is Tense.UNSTATED and last_list_item(before, piece.path[0]) >= 0


def in_prose(
    mention: Mention, text: str, earlier: Sequence[Cited], known: Outline, book: str | None
) -> Address | None:
    """Resolve against the rule that the passage is about. `earlier` has the nearest reference first."""
    line_start = text.rfind("\n", 0, mention.start)
    in_paragraph = [cited for cited in earlier if line_start < cited.start < mention.start]
    if mention.tense is Tense.PROPOSED or _FILER_CHANGES.search(
        text, max(mention.start - 60, 0), mention.start
    ):
        earlier = [cited for cited in earlier if cited.address and cited.address.book == book]
    elif in_paragraph and in_paragraph[0].address is None and mention.pieces[0].unit is not Unit.SUB_RULE:
        return None  # a paragraph of the statute just cited
    pieces = [piece for piece in mention.pieces if piece.label or piece.path]
    steps = _steps(pieces)
    subjects = _subjects(mention, text, earlier, book)
    if steps[0][0] == ".":
        return _sub_rule_in_prose(steps, subjects, in_paragraph, earlier)
    if not subjects:
        return None
    if len(pieces) < len(mention.pieces) and mention.pieces[0].unit is Unit.RULE:
        return _by_markers(subjects[0].rule, steps) or _by_markers(subjects[0], steps)
    for base in (subjects[0], *subjects[0].ancestors):
        if base.child(*steps) in known and LETTER not in readings(steps[0]):
            return base.child(*steps)
    return _by_markers(subjects[0], steps)


def _subjects(mention: Mention, text: str, earlier: Sequence[Cited], book: str | None) -> list[Address]:
    """The rules that a relative reference may lean on, the likeliest first."""
    line_start = text.rfind("\n", 0, mention.start)
    near = max(line_start + 1, mention.start - _REACH)
    sentence_start = max((start for start, _ in sentences(text, near, mention.end)), default=near)
    ranked = []
    for cited in earlier:
        if cited.address is None or _HAS_NO_PARAGRAPHS.fullmatch(cited.address.number):
            continue
        in_paragraph = line_start < cited.start < mention.start
        in_passing = bool(_IN_PASSING.search(text, max(cited.start - 30, 0), cited.start))
        is_foreign = cited.address.book != book and not sentence_start <= cited.start < mention.start
        if in_paragraph or (not is_foreign and abs(earlier[0].start - cited.start) < _FARTHEST_SUBJECT):
            ranked.append(
                (is_foreign and in_passing, not in_paragraph, is_foreign, in_passing, cited.address)
            )
    return [entry[-1] for entry in sorted(ranked, key=lambda entry: entry[:-1])]


def _sub_rule_in_prose(
    steps: Path, subjects: list[Address], in_paragraph: Sequence[Cited], earlier: Sequence[Cited]
) -> Address | None:
    def with_same_label(candidates: Sequence[Cited]) -> Address | None:
        sub_rules = (_sub_rule(cited.address) for cited in candidates if cited.address)
        return next((sub_rule for sub_rule in sub_rules if sub_rule and sub_rule.label == steps[0]), None)

    has_subject = any(cited.address for cited in in_paragraph)
    if same := with_same_label(in_paragraph if has_subject else earlier):
        return same.child(*steps[1:])
    if subjects and (same := with_same_label(earlier)):
        # The rule at hand wins only if the text has shown that it has sub-rules at all.
        rule = subjects[0].rule
        if not any(c.address and c.address.rule == rule and _sub_rule(c.address) for c in earlier):
            return same.child(*steps[1:])
    return subjects[0].rule.child(*steps) if subjects else None
