"""The difference between two texts, by word."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from ruleline_core.provision import Mark

_TOKEN = re.compile(
    r"""\(\w{1,5}\)                             # (ii)
    | (?:\$|(?<!\w)\.)?\w+(?:[.,'’]\w+)*%?      # $0.05  .03  1,000  50%  member's
    | [^ ]                                      # punctuation, a tab, a line break""",
    re.VERBOSE,
)
_LINE = re.compile(r"[^\n]+")
_MOST_PAIRS = 250_000  # difflib reads most like a person, and is quadratic or worse
_ANCHOR = 4  # tokens in a row that do not agree by chance
_ISLAND = 5  # characters: "of", ", the" between two rewritten stretches only get in the way

_Block = tuple[int, int, int]  # where it starts in the old and the new, and its length


@dataclass(frozen=True, slots=True)
class Piece:
    mark: Mark
    text: str


def diff_words(old: str, new: str) -> tuple[Piece, ...]:
    """The pieces that are not added spell `old`, and those not deleted `new`. A deletion comes first."""
    pieces: list[Piece] = []
    at_old = at_new = 0
    for start_old, start_new, size in (*_without_islands(_kept(old, new), old), (len(old), len(new), 0)):
        gone, came = old[at_old:start_old], new[at_new:start_new]
        lead = " " * (gone[:1] == came[:1] == " ")
        gone, came = gone[len(lead) :], came[len(lead) :]
        tail = " " * (gone[-1:] == came[-1:] == " ")
        for mark, text in (
            (Mark.KEPT, lead),
            (Mark.DELETED, gone.removesuffix(tail)),
            (Mark.ADDED, came.removesuffix(tail)),
            (Mark.KEPT, tail + old[start_old : start_old + size]),
        ):
            if text:
                joins = pieces and pieces[-1].mark is mark
                pieces.append(Piece(mark, pieces.pop().text + text if joins else text))
        at_old, at_new = start_old + size, start_new + size
    return tuple(pieces)


def without(mark: Mark, pieces: Iterable[Piece]) -> str:
    """The old text without what is added, or the new without what is deleted."""
    return "".join(piece.text for piece in pieces if piece.mark is not mark)


def _kept(old: str, new: str) -> list[_Block]:
    """Whole lines first, so that a new row of a table is not pieced together from its neighbours."""
    kept: list[_Block] = []
    at_old = at_new = 0
    for start_old, start_new, size in (*_same(_LINE, old, new), (len(old), len(new), 0)):
        between = _same(_TOKEN, old[at_old:start_old], new[at_new:start_new])
        kept += [(at_old + a, at_new + b, n) for a, b, n in between]
        kept += [(start_old, start_new, size)] if size else []
        at_old, at_new = start_old + size, start_new + size
    return kept


def _same(token: re.Pattern[str], old: str, new: str) -> list[_Block]:
    """Stretches of whole tokens that are the same to the character."""
    before, after = list(token.finditer(old)), list(token.finditer(new))
    kept: list[_Block] = []
    for first_old, first_new, count in _matches([t[0] for t in before], [t[0] for t in after]):
        for step in range(count):
            (start, end), start_new = before[first_old + step].span(), after[first_new + step].start()
            last_old, last_new, size = kept[-1] if kept else (0, 0, 0)
            if step and old[last_old + size : start] == new[last_new + size : start_new]:
                kept[-1] = (last_old, last_new, end - last_old)
            else:
                kept.append((start, start_new, end - start))
    return kept


def _matches(old: Sequence[str], new: Sequence[str]) -> Iterator[_Block]:
    if len(old) * len(new) <= _MOST_PAIRS:
        yield from SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
        return
    from rapidfuzz.distance import Levenshtein  # in little memory, however long the texts

    blocks = [(b.a, b.b, b.size) for b in Levenshtein.opcodes(old, new).as_matching_blocks()]
    at_old = at_new = 0
    for start_old, start_new, size in blocks:
        if size >= _ANCHOR or size == 0:
            gone, came = old[at_old:start_old], new[at_new:start_new]
            if gone and came and len(gone) * len(came) <= _MOST_PAIRS:
                yield from ((at_old + a, at_new + b, n) for a, b, n in _matches(gone, came))
            yield start_old, start_new, size
            at_old, at_new = start_old + size, start_new + size


def _without_islands(kept: list[_Block], old: str) -> Iterator[_Block]:
    for index, (start_old, start_new, size) in enumerate(kept):
        words = old[start_old : start_old + size]
        if 0 < index < len(kept) - 1 and size <= _ISLAND and not re.search(r"[\t\n\d]", words):
            (last_old, last_new, last_size), (next_old, next_new, _) = kept[index - 1], kept[index + 1]
            behind = max(start_old - last_old, start_new - last_new) - last_size
            ahead = max(next_old - start_old, next_new - start_new) - size
            if min(behind, ahead) > 4 * size:
                continue
        yield start_old, start_new, size
