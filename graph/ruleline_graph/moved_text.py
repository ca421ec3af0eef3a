"""Sentences that one filing takes out of a provision and puts into another."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rapidfuzz import fuzz, process

from ruleline_core.sentences import sentences
from ruleline_graph.steps import Edit

_ALIKE = 85  # of 100: "shall expire" may become "will expire" on the way
_FEWEST_WORDS = 6  # shorter sentences recur by chance
_RARE_WORDS = 3
_MOST_CANDIDATES = 100


@dataclass(frozen=True, slots=True)
class Move:
    """`start` and `end` are the sentences' place in the new text of `into`."""

    out_of: Edit
    into: Edit
    start: int
    end: int


def moves(edits: Sequence[Edit]) -> list[Move]:
    """Each run of moved sentences. Only sentences that share a rare word are compared."""
    gone: list[tuple[Edit, str]] = []
    came: list[tuple[Edit, str, int, int]] = []
    for edit in edits:
        if edit.printed and edit.rewords:
            old, new = (
                list(_sentences(side.text if side else None)) for side in (edit.printed.old, edit.printed.new)
            )
            gone += [(edit, found[0]) for found in _not_among(old, new)]
            came += [(edit, *found) for found in (new if edit.printed.marks_lost else _not_among(new, old))]
    if not gone:
        return []
    holders: dict[str, list[int]] = defaultdict(list)
    for position, (_, sentence, _, _) in enumerate(came):
        for word in dict.fromkeys(sentence.split()):
            holders[word].append(position)
    found: list[Move] = []
    for edit, sentence in gone:
        shared = [holders[word] for word in dict.fromkeys(sentence.split()) if word in holders]
        near = {n for rare in sorted(shared, key=len)[:_RARE_WORDS] for n in rare[:_MOST_CANDIDATES]}
        choices = {n: came[n][1] for n in sorted(near) if came[n][0] is not edit}
        if best := process.extractOne(sentence, choices, scorer=fuzz.ratio, score_cutoff=_ALIKE):
            into, _, start, end = came[best[2]]
            last = found[-1] if found else None
            if last and last.out_of is edit and last.into is into and 0 <= start - last.end <= 2:
                found[-1] = replace(last, end=end)
            else:
                found.append(Move(edit, into, start, end))
    return found


def _sentences(text: str | None) -> Iterator[tuple[str, int, int]]:
    for start, end in sentences(text or ""):
        words = (text or "")[start:end].lower().split()
        if len(words) >= _FEWEST_WORDS:
            yield " ".join(words), start, end


def _not_among(
    these: list[tuple[str, int, int]], others: list[tuple[str, int, int]]
) -> list[tuple[str, int, int]]:
    """A sentence that is only reworded in its place has not moved."""
    same = {found[0] for found in these} & {found[0] for found in others}
    rest = [found[0] for found in others if found[0] not in same]
    return [
        found
        for found in these
        if found[0] not in same
        and not process.extractOne(found[0], rest, scorer=fuzz.ratio, score_cutoff=_ALIKE)
    ]
