"""Relative references in prose: which rule is `paragraph (b)` or `Commentary .04` in?"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ruleline_core.address import Address
from ruleline_core.citation import Tense
from ruleline_core.sentences import sentences
from ruleline_extractor.citations.actors import is_changed
from ruleline_extractor.citations.markers import LETTER, ROMAN, kinds, predecessors, readings
from ruleline_extractor.citations.mention import Mention, Path, Unit
from ruleline_extractor.citations.notation import OF_THE_PROPOSAL
from ruleline_extractor.citations.resolve_relative import REACH, by_markers, steps_of, sub_rule_of

_FARTHEST_SUBJECT = 6000  # characters: about two pages
_LONGEST_HEADING = 120
_HAS_NO_PARAGRAPHS = re.compile(r"Fees Schedule|(?:Options|Equity|General|Chapter|Article) \w+|.* Series")
# A rule that a sentence only leans on is not what the passage is about.
_IN_PASSING = re.compile(
    r"(?:pursuant to|accordance with|(?:defined|described|forth|provided|specified) in|subject to|similar to"
    r"|consistent with|based on|required by|references? to|[Ss]ee(?: also)?|e\.g\.,) (?:\w+ )?$"
)
_AFTER_PREPOSITION = re.compile(r"\b(?:under|in|by|with|for) (?:the )?$|\($")
_FILER_CHANGES = re.compile(r"Exchange (?:\w+ ){0,2}propos\w+ to (?:add|adopt|amend|delete) $")


class Cited(NamedTuple):
    """An earlier reference in prose. Its address is None if it was to a statute or was not resolved."""

    start: int
    address: Address | None


class Known(NamedTuple):
    """What the whole document shows."""

    addresses: frozenset[Address]  # those printed or cited in full, and all that hold them
    changed: frozenset[Address]  # the rules that it calls proposed, or says that it changes


def in_prose(
    mention: Mention, text: str, earlier: Sequence[Cited], known: Known, book: str | None
) -> Address | None:
    """Resolve against the rule that the passage is about. `earlier` has the nearest reference first."""
    line_start = text.rfind("\n", 0, mention.start)
    in_paragraph = [cited for cited in earlier if line_start < cited.start < mention.start]
    is_proposed = mention.tense is Tense.PROPOSED or OF_THE_PROPOSAL.match(text, mention.end)
    if is_proposed or _FILER_CHANGES.search(text, max(mention.start - 60, 0), mention.start):
        earlier = [cited for cited in earlier if cited.address and cited.address.book == book]
    elif in_paragraph and in_paragraph[0].address is None and mention.pieces[0].unit is not Unit.SUB_RULE:
        return None  # a paragraph of the statute just cited
    pieces = [piece for piece in mention.pieces if piece.label or piece.path]
    steps = steps_of(pieces)
    changed = known.changed if is_proposed or is_changed(text, mention.start) else frozenset()
    ranked = _subjects(mention, text, earlier, book, changed)
    subjects = [subject.address for subject in ranked]
    if steps[0][0] == ".":
        return _sub_rule_in_prose(steps, subjects, in_paragraph, earlier)
    if not subjects:
        return _cited_in_full(steps, sorted(known.changed), known)
    if len(pieces) < len(mention.pieces) and mention.pieces[0].unit is Unit.RULE:
        return by_markers(subjects[0].rule, steps) or by_markers(subjects[0], steps)
    reading = _within(subjects[0], steps, known)
    if not ranked[0].in_passing or (reading and not known.addresses.isdisjoint((reading, reading.parent))):
        return reading
    return _cited_in_full(steps, [a.rule for a in subjects if a.book == subjects[0].book], known) or reading


def _within(subject: Address, steps: Path, known: Known) -> Address | None:
    for base in (subject, *subject.ancestors):
        if base.child(*steps) in known.addresses and LETTER not in readings(steps[0]):
            return base.child(*steps)
    if (sub_rule := sub_rule_of(subject)) and list(readings(steps[0])) == [LETTER] and steps[0] != "(a)":
        # A sub-rule that was just cited keeps the talk only if its letters may run that far.
        near = (steps[0], *predecessors(steps[0]))
        in_sub_rule, in_rule = (
            any(holder.child(step) in known.addresses for step in near) for holder in (sub_rule, subject.rule)
        )
        if in_rule and not in_sub_rule and subject == sub_rule:
            return subject.rule.child(*steps)
    # After (b)(1), a "subparagraph (i)" opens the next level; the letter (i) is far off.
    is_far = len(subject.path) > 1 and subject.path[0] not in ("(h)", "(i)", "(j)")
    if steps == ("(i)",) and is_far and ROMAN not in kinds(subject.path):
        return subject.child(*steps)
    return by_markers(subject, steps)


def _cited_in_full(steps: Path, rules: Sequence[Address], known: Known) -> Address | None:
    """The one rule in which the document cites this path, or its stem. A single marker fits too many."""
    if LETTER in readings(steps[0]):
        for depth in range(len(steps), 1, -1):
            if fitting := {rule for rule in rules if rule.child(*steps[:depth]) in known.addresses}:
                return fitting.pop().child(*steps) if len(fitting) == 1 else None
    return None


class _Subject(NamedTuple):
    """A rule that a relative reference may lean on. The flags rank it: false is better."""

    is_aside: bool
    is_far: bool  # in neither the paragraph nor a heading
    is_foreign: bool
    in_passing: bool
    address: Address


def _subjects(
    mention: Mention, text: str, earlier: Sequence[Cited], book: str | None, changed: frozenset[Address]
) -> list[_Subject]:
    """The likeliest first. The `changed` rules go before those that are cited as background."""
    line_start = text.rfind("\n", 0, mention.start)
    near = max(line_start + 1, mention.start - REACH)
    sentence_start = max((start for start, _ in sentences(text, near, mention.end)), default=near)
    found = []
    for start, address in earlier:
        if address is None or _HAS_NO_PARAGRAPHS.fullmatch(address.number):
            continue
        in_paragraph = line_start < start < mention.start
        in_sentence = sentence_start <= start < mention.start
        is_foreign = address.book != book and not in_sentence
        if not in_paragraph and (is_foreign or abs(earlier[0].start - start) >= _FARTHEST_SUBJECT):
            continue
        in_passing = bool(
            _IN_PASSING.search(text, max(start - 30, 0), start)
            or (not in_sentence and _AFTER_PREPOSITION.search(text, max(start - 12, 0), start))
        )
        is_aside = in_passing and (is_foreign or (bool(changed) and address.rule not in changed))
        is_far = not in_paragraph and not _is_in_heading(text, start)
        found.append(_Subject(is_aside, is_far, is_foreign, in_passing, address))
    return sorted(found, key=lambda subject: subject[:-1])


def _is_in_heading(text: str, at: int) -> bool:
    start, end = (
        text.rfind("\n", max(at - _LONGEST_HEADING, 0), at),
        text.find("\n", at, at + _LONGEST_HEADING),
    )
    return start >= 0 and 0 < end - start < _LONGEST_HEADING and text[end - 1] not in '.:;,"'


def _sub_rule_in_prose(
    steps: Path, subjects: list[Address], in_paragraph: Sequence[Cited], earlier: Sequence[Cited]
) -> Address | None:
    def with_same_label(candidates: Sequence[Cited]) -> Address | None:
        sub_rules = (sub_rule_of(cited.address) for cited in candidates if cited.address)
        return next((sub_rule for sub_rule in sub_rules if sub_rule and sub_rule.label == steps[0]), None)

    has_subject = any(cited.address for cited in in_paragraph)
    if same := with_same_label(in_paragraph if has_subject else earlier):
        return same.child(*steps[1:])
    if subjects and (same := with_same_label(earlier)):
        # The rule at hand wins only if the text has shown that it has sub-rules at all.
        rule = subjects[0].rule
        if not any(c.address and c.address.rule == rule and sub_rule_of(c.address) for c in earlier):
            return same.child(*steps[1:])
    return subjects[0].rule.child(*steps) if subjects else None
