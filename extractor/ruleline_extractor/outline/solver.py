"""List the legal readings of a rule's labels, and rank them by the named preferences.

    (h)             (h)
        (i)         (i)         Only what follows tells the two apart,
        (ii)        (j)         so the whole rule is solved at once.

Readings that leave the same lists open have the same future, so only the better is carried on.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ruleline_extractor.outline import preferences as cost
from ruleline_extractor.outline.labels import FOOTNOTE, SUB_RULE, TERM, Reading, readings, step, step_at

Path = tuple[str, ...]

_READINGS_KEPT = 24
_HOPELESS = 12.0
_DEEPEST = 12
_LONGEST_RIVALRY = 40  # markers


@dataclass(frozen=True, slots=True)
class Marker:
    """A label that opens a paragraph, and what stands around it."""

    label: str  # as printed; for a definition or a footnote, its step in an address
    after_gap: bool = False  # text is left out before it
    after_range: bool = False  # the line before it is "(a) - (h) No change"
    stacked: bool = False  # the (1) of "(a)(1)"
    run_in: bool = False  # the (1) of "(a) Heading. (1) Text"
    buried: bool = False  # the (b) of "Text. (b) Text"
    ends_range: bool = False  # the (d) of "(a) - (d) No change"
    bare: bool = False  # it has no words of its own
    introduced: bool = False  # the words before it end in a colon
    continues: bool = False  # the words before it end in "and" or "or"
    captioned: bool = False  # a definition under a line that gives its term
    optional: bool = False  # it may not be in this outline at all
    indent: float | None = None

    @property
    def is_inner(self) -> bool:
        """Whether something stands before it on its line."""
        return self.stacked or self.run_in or self.buried or self.ends_range


@dataclass(slots=True)
class Outline:
    """Where each marker stands. Its path is None if it is no label."""

    paths: list[Path | None] = field(default_factory=list)
    ranges: dict[int, list[Path]] = field(default_factory=dict)  # what lies inside the range that it ends
    rivals: dict[int, Path | None] = field(default_factory=dict)  # another reading that is about as good
    restated: set[int] = field(default_factory=set)  # it repeats an open label, to lead to the next
    orphans: list[int] = field(default_factory=list)  # it seems to stand under a label that is not printed


class _Level(NamedTuple):
    series: str
    place: float
    step: str  # empty for a parent that is not printed


_Stack = tuple[_Level, ...]
_UNPRINTED = _Level("(a)", 0, "")


@dataclass(frozen=True, slots=True)
class _Trail:
    """A reading of the markers up to `index`."""

    total: float
    stack: _Stack
    index: int = -1
    placed: bool = False
    previous: "_Trail | None" = None
    restates: int = 0  # how many of the open labels this line has repeated so far
    rivals: list["_Trail"] = field(default_factory=list)

    @property
    def path(self) -> Path | None:
        return tuple(level.step for level in self.stack if level.step) if self.placed else None


def solve(markers: Sequence[Marker], ends_in_gap: bool = False) -> Outline:
    """The best reading. No path is given twice."""
    trails = [_Trail(0.0, ())]
    if markers and markers[0].after_gap:
        trails.append(_Trail(cost.UNUSUAL_ORDER / 2, (_UNPRINTED,)))
    indent = None
    for index, marker in enumerate(markers):
        trails = _advance(trails, index, marker, indent)
        indent = indent if marker.buried else marker.indent
    totals = [trail.total + _ending(trail.stack, ends_in_gap) for trail in trails]
    (least, best), *others = sorted(zip(totals, trails, strict=True), key=lambda pair: pair[0])
    best.rivals.extend(trail for total, trail in others if total - least < cost.AMBIGUITY)
    return _outline(best, markers)


def _advance(trails: list[_Trail], index: int, marker: Marker, indent: float | None) -> list[_Trail]:
    options = sorted(
        (option for trail in trails for option in _options(trail, index, marker, indent)),
        key=lambda trail: trail.total,
    )
    kept: dict[tuple[_Stack, int], _Trail] = {}
    for option in options:
        if option.total > options[0].total + _HOPELESS:
            break
        better = kept.setdefault((option.stack, option.restates), option)
        if better is not option and option.total - better.total < cost.AMBIGUITY:
            better.rivals.append(option)
    return list(kept.values())[:_READINGS_KEPT]


def _options(trail: _Trail, index: int, marker: Marker, indent: float | None) -> Iterator[_Trail]:
    stack = trail.stack
    yield _Trail(trail.total + _as_text(marker), stack, index, False, trail)
    if marker.stacked != bool(trail.restates) and not (marker.stacked and trail.placed):
        return
    depths = [trail.restates] if trail.restates else [] if marker.stacked else range(len(stack))
    for reading in readings(marker.label):
        for price, following in _moves(stack, reading, marker, trail.restates):
            price += _against_hints(len(following) - len(stack), marker, indent)
            yield _Trail(trail.total + price, following, index, True, trail)
        for depth in depths if marker.bare else ():
            if stack[depth : depth + 1] and stack[depth][:2] == reading:
                yield _Trail(trail.total + cost.RESTATED_LABEL, stack, index, False, trail, depth + 1)


def _as_text(marker: Marker) -> float:
    if marker.buried:
        return 0.0
    if marker.run_in:
        return cost.RUN_IN_LABEL_AS_TEXT
    return cost.OPTIONAL_LABEL_LEFT_OUT if marker.optional else cost.LABEL_AS_TEXT


def _moves(stack: _Stack, reading: Reading, marker: Marker, restated: int) -> Iterator[tuple[float, _Stack]]:
    """Each place that the label can take: next in an open list, or first in a new one."""
    level = _Level(*reading, step(marker.label))
    if level.series in (SUB_RULE, TERM, FOOTNOTE):
        for depth in _depths_outside_lists(stack, level, marker):
            is_first = depth == len(stack) or stack[depth].series != level.series
            price = cost.EACH_LEVEL_ABOVE_SUB_RULE * depth * is_first
            yield price + (0 if marker.after_gap else _closing(stack[depth + 1 :])), (*stack[:depth], level)
        return
    for depth, last in enumerate(stack):
        may_follow = depth == restated if restated else not (marker.stacked or marker.run_in)
        if may_follow and last.series == level.series and last.place < level.place:
            yield _as_sibling(stack[depth:], level, marker), (*stack[:depth], level)
    is_open = restated in (0, len(stack)) and len(stack) < _DEEPEST and not marker.ends_range
    if is_open and not (stack and stack[-1].series == level.series):
        yield _as_child(stack, level, marker), (*stack, level)


def _depths_outside_lists(stack: _Stack, level: _Level, marker: Marker) -> Sequence[int]:
    """Where a sub-rule, a definition or a footnote may stand."""
    if not stack or level.series == FOOTNOTE or stack == (_UNPRINTED,):
        return [0]
    if level.series == TERM:
        terms = [depth for depth, outer in enumerate(stack) if outer.series == TERM]
        return terms or ([len(stack)] if marker.captioned else [])
    for depth, outer in enumerate(stack):
        if outer.series == SUB_RULE:
            return [depth] if outer.place < level.place else []
    return range(len(stack) + 1) if stack[0] != _UNPRINTED else [0]


def _as_sibling(open_lists: _Stack, level: _Level, marker: Marker) -> float:
    last, inner = open_lists[0], open_lists[1:]
    price = cost.EACH_LIST_CLOSED * len(inner) + (0 if marker.after_gap else _closing(inner))
    if missing := max(int(level.place) - int(last.place) - 1, 0):
        excused = marker.after_gap or marker.ends_range or last == _UNPRINTED
        price += (cost.SKIP_AFTER_GAP if excused else cost.SKIPPED_LABEL) + _distance(missing)
        price += cost.NUMERAL_AS_FAR_LETTER * (
            missing > 20 and level.step.lower() in ("(ii)", "(iii)", "(xx)")
        )
    return price


def _as_child(stack: _Stack, level: _Level, marker: Marker) -> float:
    price = 0.0
    if missing := int(level.place) - 1:
        price += (cost.LATE_START_AFTER_GAP if marker.after_gap else cost.LATE_START) + _distance(missing)
    if any(outer.series == level.series for outer in stack):
        price += cost.REPEATED_SERIES
    if level.series not in cost.USUAL_CHILDREN.get(stack[-1].series if stack else "", ()):
        price += cost.UNUSUAL_ORDER
    return price


def _distance(missing: int) -> float:
    return cost.EACH_MISSING_LABEL * min(missing, cost.MOST_MISSING_LABELS)


def _closing(lists: _Stack) -> float:
    return cost.ONLY_CHILD * sum(
        level.place == 1 and level.series not in (SUB_RULE, TERM, FOOTNOTE) for level in lists
    )


def _ending(stack: _Stack, in_gap: bool) -> float:
    is_nested = any(level.series == SUB_RULE for level in stack[1:])
    return (0 if in_gap else _closing(stack)) + cost.SUB_RULE_NESTED_FOR_NOTHING * is_nested


def _against_hints(descent: int, marker: Marker, indent: float | None) -> float:
    if marker.buried:
        return cost.BURIED_LABEL
    if marker.after_gap:
        return cost.UNDER_UNCHANGED_RANGE * (marker.after_range and descent > 0)
    price = cost.UNMET_INTRODUCTION if marker.introduced and descent <= 0 else 0.0
    if marker.continues and descent > 0 and not marker.stacked:
        price += cost.UNFINISHED_LIST
    if marker.indent is not None and indent is not None and marker.indent != indent:
        price += cost.AGAINST_INDENT * ((marker.indent > indent) != (descent > 0))
    return price


def _outline(best: _Trail, markers: Sequence[Marker]) -> Outline:
    trails: list[_Trail] = []
    while best.previous:
        trails.append(best)
        best = best.previous
    trails.reverse()
    stacks = _with_implied_parents(trails, markers)
    outline = Outline()
    seen: set[Path] = set()
    for index, (trail, stack) in enumerate(zip(trails, stacks, strict=True)):
        path = tuple(level.step for level in stack if level.step)
        outline.paths.append(path if trail.placed and path not in seen else None)
        if trail.placed and len(path) == 1 and not seen and _seems_orphaned(stack, markers[index]):
            outline.orphans.append(index)
        if trail.placed:
            seen.add(path)
        if trail.restates:
            outline.restated.add(index)
        if trail.placed and markers[index].ends_range:
            outline.ranges[index] = _inside(stacks[index - 1], stack, path)
        for rival in trail.rivals[:2]:
            outline.rivals.update(_first_difference(trails, rival))
    return outline


def _seems_orphaned(stack: _Stack, marker: Marker) -> bool:
    series = stack[-1].series
    return marker.after_gap and series.startswith("(") and series not in cost.USUAL_CHILDREN[""]


def _with_implied_parents(trails: list[_Trail], markers: Sequence[Marker]) -> list[_Stack]:
    """In "(a) * * * (3) (c)" nothing is left out between (3) and (c), so (3) is under (b)."""
    stacks = [trail.stack for trail in trails]
    gap = None
    for index, marker in enumerate(markers):
        stack, depth = stacks[index], len(stacks[index]) - 1
        if marker.after_gap:
            gap = index
        elif gap is not None and trails[index].placed and 0 <= depth < len(stacks[gap]) - 1:
            last, level = (*stacks[index - 1], stack[depth])[depth], stack[depth]
            place = int(level.place) - 1
            is_skip = last.series == level.series != SUB_RULE and place > last.place
            if is_skip and not marker.ends_range and _opens_list(trails[gap], depth + 1):
                parent = _Level(level.series, place, step_at(level.series, place))
                stacks[gap:index] = [(*s[:depth], parent, *s[depth + 1 :]) for s in stacks[gap:index]]
            if len(stacks[gap]) - depth == 2:
                gap = None
    return stacks


def _opens_list(trail: _Trail, depth: int) -> bool:
    return len(trail.stack) == depth + 1 and trail.stack[depth].place > 1


def _inside(before: _Stack, stack: _Stack, path: Path) -> list[Path]:
    first, last = before[len(stack) - 1 : len(stack)], stack[-1]
    if not first or first[0].series != last.series:
        return []
    places = range(int(first[0].place) + 1, int(last.place))
    if last.series == SUB_RULE and first[0].place % 10 == last.place % 10 == 0:
        return []  # some rulebooks count .10, .20, .30, so the range does not say what it holds
    return [(*path[:-1], step_at(last.series, place)) for place in places]


def _first_difference(trails: list[_Trail], rival: _Trail) -> dict[int, Path | None]:
    difference = {}
    for _ in range(_LONGEST_RIVALRY):
        if rival.previous is None or rival is trails[rival.index]:
            break
        if rival.path != trails[rival.index].path:
            difference = {rival.index: rival.path}
        rival = rival.previous
    return difference
