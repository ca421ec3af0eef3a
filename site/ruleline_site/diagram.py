"""Graphs in columns, laid out for SVG. Lines join only neighbouring columns, so none runs through a box."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ruleline_graph.records import EdgeKind
from ruleline_site import wording

MOST_NODES = 12  # in a column; the rest become one box that leads to the table
WIDTH, HEIGHT, _GAP, _PITCH, _TOP = 196, 40, 84, 48, 28
_LETTERS = 27  # as many as fit in a box
_SPREAD = 5  # between lines of different kinds that join the same boxes


@dataclass(frozen=True, slots=True)
class Node:
    name: str
    detail: str
    href: str


@dataclass(frozen=True, slots=True)
class Column:
    heading: str
    nodes: Sequence[Node]
    is_focus: bool = False


@dataclass(frozen=True, slots=True)
class Tie:
    """Between `left`, in column number `column`, and `right` in the next."""

    column: int
    left: str
    right: str
    kind: EdgeKind
    leftwards: bool = False


@dataclass(frozen=True, slots=True)
class Box:
    node: Node
    x: int
    y: int
    style: str
    name: str
    detail: str


@dataclass(frozen=True, slots=True)
class Diagram:
    width: int
    height: int
    headings: list[tuple[int, str]]
    boxes: list[tuple[Box, str]]  # each with the kinds of its lines
    lines: list[tuple[str, EdgeKind]]
    kinds: list[EdgeKind]


def diagram(columns: Sequence[Column], ties: Iterable[Tie], table: str) -> Diagram | None:
    """`table` is where the rest can be read. Empty columns take no room."""
    weights = Counter(ties)
    if not weights:
        return None
    busy: Counter[tuple[int, str]] = Counter()
    for tie, weight in weights.items():
        busy.update({(tie.column, tie.left): weight, (tie.column + 1, tie.right): weight})
    tallest = min(max(len(column.nodes) for column in columns), MOST_NODES)
    boxes: dict[tuple[int, str], Box] = {}
    headings: list[tuple[int, str]] = []
    for number, column in enumerate(columns):
        if column.nodes:
            x = 1 + len(headings) * (WIDTH + _GAP)
            headings.append((x, column.heading))
            ranked = sorted(column.nodes, key=lambda node: -busy[number, node.name])
            boxes.update(((number, name), box) for name, box in _boxes(column, ranked, x, tallest, table))
    joined: dict[tuple[Box, Box], dict[tuple[EdgeKind, bool], None]] = {}
    for tie in weights:
        pair = boxes[tie.column, tie.left], boxes[tie.column + 1, tie.right]
        joined.setdefault(pair, {})[tie.kind, tie.leftwards] = None
    lines = []
    kinds: dict[Box, dict[str, None]] = {box: {} for box in boxes.values()}
    for (left, right), between in joined.items():
        for index, (kind, leftwards) in enumerate(between):
            shift = HEIGHT // 2 + (2 * index - len(between) + 1) * _SPREAD
            ends = [(left.x + WIDTH, left.y + shift), (right.x, right.y + shift)]
            lines.append((_curve(*(reversed(ends) if leftwards else ends)), kind))
            kinds[left][kind] = kinds[right][kind] = None
    return Diagram(
        len(headings) * (WIDTH + _GAP) - _GAP + 2,
        _TOP + tallest * _PITCH,
        headings,
        [(box, " ".join(found)) for box, found in kinds.items()],
        lines,
        [kind for kind in EdgeKind if any(kind is drawn for _, drawn in lines)],
    )


def _boxes(column: Column, ranked: list[Node], x: int, tallest: int, table: str) -> list[tuple[str, Box]]:
    rest = set(ranked[MOST_NODES - 1 :] if len(ranked) > MOST_NODES else ())
    nodes = [node for node in column.nodes if node not in rest]
    top = _TOP + (tallest - len(nodes) - bool(rest)) * _PITCH // 2

    def box(node: Node, row: int, style: str) -> Box:
        name = node.name if len(node.name) <= _LETTERS - 3 else f"{node.name[:10]}…{node.name[-13:]}"
        return Box(node, x, top + row * _PITCH, style, name, wording.clipped(node.detail, _LETTERS + 4))

    more = box(Node(f"{len(rest):,} more rules", "see the table", table), len(nodes), "more")
    shown = [
        (node.name, box(node, row, "focus" if column.is_focus else "")) for row, node in enumerate(nodes)
    ]
    return shown + [(node.name, more) for node in ranked if node in rest]


def _curve(start: tuple[int, int], end: tuple[int, int]) -> str:
    middle = (start[0] + end[0]) // 2
    return f"M{start[0]} {start[1]}C{middle} {start[1]} {middle} {end[1]} {end[0]} {end[1]}"
