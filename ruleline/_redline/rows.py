"""What every form of a redline shows: rows of marked words, and the remarks beside them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ruleline import results
from ruleline.results import Diff, Difference, Piece, Version
from ruleline_core.address import Address

NOT_KNOWN = "[text not known]"

CURRENCY = ("Known through ", "Start unknown")  # said once for the whole redline, or not about it
_MOST_PROSE = 2
_OF_FIGURE = {"dollar": "${}", "percent": "{}%", "date": "{}", None: "{}"}


@dataclass(frozen=True, slots=True)
class Row:
    """One provision. `mark` says whether the row itself comes or goes."""

    difference: Difference
    mark: str
    depth: int
    label: tuple[Piece, ...]
    words: tuple[Piece, ...]
    remarks: tuple[str, ...]


def rows(diff: Diff, nested: bool = True) -> list[Row]:
    """A reordered provision has two rows, so that each side reads in its own order.

    Unless they are `nested`, each row has its whole address and can be read alone.
    """
    layout = _Layout(diff, nested and diff.kind != "filing")
    left: dict[int | None, list[Row]] = defaultdict(list)
    anchor = None
    for found in sorted((d for d in diff.provisions if d.before), key=lambda d: d.before_position or 0):
        if found.reordered:
            left[anchor].append(layout.row(found, found.before, None))
        else:
            anchor = found.before_position
    laid = left[None]
    for found in diff.provisions:
        before = None if found.reordered else found.before
        laid.append(layout.row(found, before, found.after))
        laid += left[found.before_position] if before else ()
    return laid


class _Layout:
    def __init__(self, diff: Diff, nested: bool) -> None:
        self._labelled, self._nested = diff.kind != "files", nested
        sides = ([d.before for d in diff.provisions], [d.after for d in diff.provisions])
        self._shown = [{version.address for version in side if version} for side in sides]

    def row(self, found: Difference, before: Version | None, after: Version | None) -> Row:
        mark = "kept" if before and after else "added" if after else "deleted"
        (old, old_depth), (new, depth) = self._label(before, 0), self._label(after, 1)
        label, words = _replaced(old, new), found.words
        title = found.title
        if found.reordered:
            title = _replaced(*(side.title or "" if side else "" for side in (before, after)))
        if found.reordered or words is None:
            words = _replaced(_text(before), _text(after))
        if title:
            label += _one_sided(" ", mark) + title
        return Row(found, mark, depth if after else old_depth, label, words, self._remarks(found, mark))

    def _label(self, version: Version | None, side: int) -> tuple[str, int]:
        """The whole address where the parent is not shown above it."""
        if version is None or not self._labelled:
            return "", 0
        address = Address(version.address)
        if not self._nested or address.parent not in self._shown[side]:
            return str(address), 0
        return address.label, sum(above in self._shown[side] for above in address.ancestors)

    def _remarks(self, found: Difference, mark: str) -> tuple[str, ...]:
        before, after = found.before, found.after
        if found.reordered and mark == "deleted" and after:
            return (f"Moved to {after.address}.",)
        if found.op == "same":
            return ()
        remarks = [f"Moved from {before.address}."] if found.op == "move" and before else []
        if found.text_went_to:
            remarks.append(f"Some of its old text is now in {', '.join(found.text_went_to)}.")
        if found.text_came_from:
            remarks.append(f"Some of its text was in {', '.join(found.text_came_from)}.")
        remarks += _doubts(found)
        notes = (note for side in (before, after) if side for note in side.notes)
        remarks += (note for note in notes if not note.startswith(CURRENCY))
        prose = found.explanations or (after.descriptions if after and after.text is None else ())
        for told in prose[:_MOST_PROSE]:
            remarks.append(f"Prose in {told.source.document}, not rule text: “{' '.join(told.text.split())}”")
        if len(prose) > _MOST_PROSE:
            remarks.append(f"The filer tells of it in {len(prose)} passages; the JSON has them all.")
        return tuple(dict.fromkeys(remarks))


def _doubts(found: Difference) -> Iterator[str]:
    sides = {"earlier": found.before, "later": found.after}
    unknown = [name for name, side in sides.items() if side and _text(side) == NOT_KNOWN]
    if found.words is None:
        yield f"The {' and the '.join(unknown)} text {'are' if unknown[1:] else 'is'} not known."
    elif not found.certain:
        yield "A text is only partly known, so there may be changes that are not marked."


def _text(version: Version | None) -> str:
    if version is None:
        return ""
    return version.text or ("" if version.evidence == "exact" else NOT_KNOWN)


def _one_sided(text: str, mark: str) -> tuple[Piece, ...]:
    return _replaced("" if mark == "added" else text, "" if mark == "deleted" else text)


def _replaced(old: str, new: str) -> tuple[Piece, ...]:
    pieces = [Piece("kept", old)] if old == new else [Piece("deleted", old), Piece("added", new)]
    return tuple(piece for piece in pieces if piece.text)


def joined(row: Row) -> tuple[Piece, ...]:
    """The label and the words, with a gap between them on each side that has both."""
    sides = [any(p.mark != other for p in row.words) for other in ("added", "deleted")]
    gap = "\n" if row.difference.title else " "  # a rule's title has a line to itself
    space = _replaced(*(gap if has_words and row.label else "" for has_words in sides))
    return (*row.label, *space, *row.words)


def lines(pieces: Sequence[Piece]) -> list[list[list[Piece]]]:
    """Lines of cells. A line with several cells is a table's row."""
    found: list[list[list[Piece]]] = [[[]]]
    for piece in pieces:
        for part in re.split(r"([\t\n])", piece.text):
            if part == "\n":
                found.append([[]])
            elif part == "\t":
                found[-1].append([])
            elif part:
                found[-1][-1].append(Piece(piece.mark, part))
    return found


def change_of(turn: results.Highlight | results.Value) -> str:
    """`$0.05 to $0.01`, `60 to 180 (month)`, `“may” to “must”`."""
    is_figure = not isinstance(turn, results.Highlight) or turn.kind == "figure"
    form = _OF_FIGURE.get(turn.unit, "{}") if is_figure else "“{}”"
    unit = "" if turn.unit in _OF_FIGURE else f" {turn.unit}s"
    if turn.before is None or turn.after is None:
        return f"{'adds' if turn.after else 'drops'} {form.format(turn.after or turn.before)}{unit}"
    return f"{form.format(turn.before)} to {form.format(turn.after)}{unit}"


def place(source: results.Source) -> str:
    """`34-84470, page 3, characters 120-180`."""
    page = f", page {source.page}" if source.page else ""
    return source.document + page + (f", characters {source.span[0]}-{source.span[1]}" if source.span else "")


def sources(diff: Diff) -> str:
    sides = (side for found in diff.provisions for side in (found.before, found.after) if side)
    names = ", ".join(dict.fromkeys(side.source.document for side in sides if side.source))
    known = f" Known through {diff.known_through}." if diff.known_through else ""
    return f"Sources: {names or 'none'}.{known}"
