"""Superscripts, from where text stands; underlines and strike-through, from the lines drawn by it."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from ruleline_core.body import Style
from ruleline_extractor.readers.pdf.shapes import Piece, Rule

# Where a mark lies, in ems below the baseline.
_STRIKE_TOP, _STRIKE_BOTTOM = -0.52, -0.11
_UNDERLINE_BOTTOM = 0.4
_SHALLOW = 0.22  # a border lies below the descenders, so deeper than this

_ASTRAY = 0.07  # ems from the edge of a letter
_LONG = 8  # ems

_DOUBLE = 0.45  # points: two lines closer than this are one line drawn twice
_TAB = 75  # points: an underline may run this far over tabs

Extents = Callable[[Piece], Sequence[tuple[float, float]]]


def raise_superscripts(pieces: list[Piece]) -> None:
    """Mark small raised pieces, and move them to the baseline of the neighbour that they belong to."""
    for index in range(1, len(pieces)):
        _raise(pieces[index], pieces[index - 1], pieces[index].x0 - pieces[index - 1].x1, reach=1)
    # A footnote's number comes before its text, and may be a tab away from it.
    for index in range(len(pieces) - 2, -1, -1):
        _raise(pieces[index], pieces[index + 1], pieces[index + 1].x0 - pieces[index].x1, reach=6)
    for piece, following in pairwise(pieces):
        if piece.rise and following.text.startswith("\u2044"):  # the numerator of a fraction
            piece.style &= ~Style.SUPERSCRIPT
            piece.rise = 0.0


def _raise(piece: Piece, host: Piece, gap: float, reach: float) -> None:
    rise = host.y - piece.y
    if not 0.12 * host.size < rise < 0.75 * host.size or piece.rise:
        return
    small = abs(rise - host.rise) < 0.3 if host.rise else piece.size < 0.9 * host.size
    if small and -0.4 * host.size < gap < reach * host.size and len(piece.text) < 24:
        piece.style |= Style.SUPERSCRIPT
        piece.rise, piece.y, piece.size = rise, host.y, host.size


def apply_marks(pieces: list[Piece], rules: list[Rule], extents: Extents) -> tuple[list[Piece], list[Rule]]:
    """Return the pieces, cut where a mark starts or ends, and the rules that mark nothing."""
    heights = [rule.at for rule in rules]
    near: list[list[Rule]] = []
    touched: dict[Rule, list[Piece]] = {}
    for piece in pieces:
        low = bisect_left(heights, piece.y - piece.rise + _STRIKE_TOP * piece.size)
        high = bisect_right(heights, piece.y + _UNDERLINE_BOTTOM * piece.size, low)
        left = piece.x0 - 0.2 * piece.size
        near.append([rule for rule in rules[low:high] if rule.start < piece.x1 and rule.end > left])
        for rule in near[-1]:
            touched.setdefault(rule, []).append(piece)
    marks = {rule for rule, under in touched.items() if _follows_text(rule, under)}
    # The lower line of a double underline lies as deep as a border does.
    spans = {(round(rule.start), round(rule.end), touched[rule][0].y) for rule in marks}
    marks |= {
        rule for rule, under in touched.items() if (round(rule.start), round(rule.end), under[0].y) in spans
    }
    marked: list[Piece] = []
    for piece, candidates in zip(pieces, near, strict=True):
        if candidates and (own := [rule for rule in candidates if rule in marks]):
            own = [_in_place(rule, piece) if len(touched[rule]) == 1 else rule for rule in own]
            marked.extend(_marked(piece, own, extents))
        else:
            marked.append(piece)
    return marked, [rule for rule in rules if rule not in marks]


def _follows_text(rule: Rule, pieces: list[Piece]) -> bool:
    """A mark starts and ends with its words. A border or a separator takes no notice of them."""
    host = max(pieces, key=lambda piece: piece.x1 - piece.x0)
    depth = (rule.at - host.y) / host.size
    before = min(piece.x0 for piece in pieces) - rule.start
    after = rule.end - max(piece.x1 for piece in pieces)
    if depth < _STRIKE_TOP and not host.rise:
        return False
    if depth < _SHALLOW:
        return min(before, after) < host.size or max(before, after) < _TAB
    covered = sum(min(piece.x1, rule.end) - max(piece.x0, rule.start) for piece in pieces)
    bare = rule.end - rule.start - covered
    if before < 0.15 * host.size:
        return after < 1.2 * host.size
    return after < 0.35 * host.size and (bare < _TAB or bare < covered)


def _in_place(rule: Rule, piece: Piece) -> Rule:
    """ReportLab draws the underline of an indented line from the margin, at the length of the line."""
    length = rule.end - rule.start
    is_as_long = length > _LONG * piece.size and abs(piece.x1 - piece.x0 - length) < piece.size / 2
    return Rule(rule.at, piece.x0, piece.x1) if is_as_long and rule.start < piece.x0 - piece.size else rule


def _marked(piece: Piece, rules: list[Rule], extents: Extents) -> Iterator[Piece]:
    lead = _marks_at(piece.x0 - 0.12 * piece.size, piece, rules)
    slack = 0.08 * piece.size
    inside = (piece.x0 + slack, piece.x1 - slack)
    if not any(inside[0] < x < inside[1] for rule in rules for x in (rule.start, rule.end)):
        piece.style |= _marks_at((piece.x0 + piece.x1) / 2, piece, rules)
        piece.lead = lead
        yield piece
        return
    places = extents(piece)
    rules = [_to_word_end(rule, piece, places) for rule in rules]
    styles = [_marks_at((x0 + x1) / 2, piece, rules) for x0, x1 in places]
    for style, group in groupby(range(len(styles)), styles.__getitem__):
        letters = [index for index in group if piece.text[index] != " "]
        if not letters:
            continue
        first, last = letters[0], letters[-1]
        text = piece.text[first : last + 1]
        yield replace(
            piece,
            text=text,
            x0=places[first][0],
            x1=places[last][1],
            style=piece.style | style,
            word_end=places[first + len(text.partition(" ")[0]) - 1][1],
            spaced=piece.text[first - 1] == " " if first else piece.spaced,
            lead=styles[first - 1] if first else lead,
        )


def _to_word_end(rule: Rule, piece: Piece, places: Sequence[tuple[float, float]]) -> Rule:
    """A mark that stops inside a letter, and not between two, has only fallen short of the word's end."""
    slack = _ASTRAY * piece.size
    cut = next((i for i, (x0, x1) in enumerate(places) if x0 + slack < rule.end < x1 - slack), None)
    if cut is None or piece.text[cut] == " " or rule.end - rule.start < _LONG * piece.size:
        return rule
    rest = piece.text[cut:].partition(" ")[0].partition("[")[0]
    return Rule(rule.at, rule.start, places[cut + len(rest) - 1][1])


def _marks_at(x: float, piece: Piece, rules: list[Rule]) -> Style:
    # A superscript's underline is either raised with it or level with its neighbours'.
    divide = piece.y - piece.rise + _STRIKE_BOTTOM * piece.size * (0.6 if piece.rise else 1)
    heights = [rule.at for rule in rules if rule.start <= x <= rule.end]
    style = Style.PLAIN
    if through := [y for y in heights if y < divide]:
        style |= Style.DOUBLE_STRIKE if through[-1] - through[0] > _DOUBLE else Style.STRIKE
    if under := [y for y in heights if y >= divide]:
        style |= Style.DOUBLE_UNDERLINE if under[-1] - under[0] > _DOUBLE else Style.UNDERLINE
    return style
