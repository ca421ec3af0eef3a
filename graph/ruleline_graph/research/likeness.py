"""Comparing texts that share no history, by pairing the paragraphs that are most alike."""

import re
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from rapidfuzz import process
from rapidfuzz.distance import Indel

from ruleline_core.address import Address
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Version
from ruleline_graph.research.comparison import Comparison, aligned
from ruleline_graph.research.diff import standing

_WORD = re.compile(r"\w+")
_ALIKE = 0.5  # the share of their words that two paragraphs have in common, in order
_ALIKE_IN_PLACE = 0.25  # for two that follow the same neighbour
_CANDIDATES = 4


def compare_provisions(
    kb: KnowledgeBase, first: Address, second: Address, day: date, proposals: Sequence[str] = ()
) -> Comparison:
    """Any two provisions with their children, on one day."""
    old, new = (standing(kb.history(a, proposals), a, day) for a in (first, second))
    absent = [address for address, found in ((first, old), (second, new)) if not found]
    notes = (f"{address}: {note}" for address in absent for note in kb.show(address, day, proposals).notes)
    return replace(compare_texts(old, new, rooted=True), notes=tuple(notes))


def compare_texts(old: Sequence[Version], new: Sequence[Version], rooted: bool = False) -> Comparison:
    """The paragraphs of two files or, if `rooted`, two outlines that each open with their root."""
    alphabet: dict[str, str] = defaultdict(lambda: chr(len(alphabet) % 0x110000))
    # One character for a word makes each comparison a few machine words long.
    before, after = (
        ["".join(alphabet[word] for word in _WORD.findall((v.text or "").lower())) for v in side]
        for side in (old, new)
    )
    pairs = _identical(before, after)
    _add_alike(pairs, before, after)
    _add_neighbours(pairs, before, after)
    if rooted and old and new and 0 not in pairs and 0 not in pairs.values():
        pairs[0] = 0  # the user said that these two provisions correspond
    return Comparison(aligned(old, new, pairs, related=False))


def _identical(before: list[str], after: list[str]) -> dict[int, int]:
    """Those in the same order first, so that a repeated paragraph does not seem to have moved."""
    blocks = Indel.opcodes(before, after).as_matching_blocks()
    pairs = {b.b + n: b.a + n for b in blocks for n in range(b.size) if before[b.a + n]}
    taken = set(pairs.values())
    free: dict[str, deque[int]] = defaultdict(deque)
    for position, words in enumerate(before):
        if words and position not in taken:
            free[words].append(position)
    for position, words in enumerate(after):
        if position not in pairs and free[words]:
            pairs[position] = free[words].popleft()
    return pairs


def _add_alike(pairs: dict[int, int], before: list[str], after: list[str]) -> None:
    taken = set(pairs.values())
    free = {position: words for position, words in enumerate(before) if words and position not in taken}
    candidates = [
        (-score, abs(position - other), position, other)
        for position, words in enumerate(after)
        if words and position not in pairs
        for _, score, other in process.extract(
            words, free, scorer=Indel.normalized_similarity, score_cutoff=_ALIKE, limit=_CANDIDATES
        )
    ]
    for _, _, position, other in sorted(candidates):
        if position not in pairs and other not in taken:
            pairs[position] = other
            taken.add(other)


def _add_neighbours(pairs: dict[int, int], before: list[str], after: list[str]) -> None:
    """Much rewritten paragraphs, and those with no words, are known by what they follow or precede."""
    taken = set(pairs.values())
    known = {-1: -1, len(after): len(before)}
    for step, positions in ((1, range(len(after))), (-1, range(len(after) - 1, -1, -1))):
        for position in positions:
            neighbour = pairs.get(position - step, known.get(position - step))
            if position in pairs or neighbour is None:
                continue
            other = neighbour + step
            if other in taken or not 0 <= other < len(before):
                continue
            sides = (before[other], after[position])
            if not all(sides) or Indel.normalized_similarity(*sides) >= _ALIKE_IN_PLACE:
                pairs[position] = other
                taken.add(other)
