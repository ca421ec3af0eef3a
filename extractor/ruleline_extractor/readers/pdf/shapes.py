"""What stands on a page. Lengths are points, from the top left corner of the page held upright."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ruleline_core.body import Style

GAP = 0.8  # ems: wider than a word space, narrower than a tab or the Register's gutter

Matrix = tuple[float, float, float, float, float, float]


class Box(NamedTuple):
    x0: float
    top: float
    x1: float
    bottom: float


@dataclass(frozen=True, slots=True)
class Frame:
    """The way from a page's own coordinates to upright ones."""

    matrix: Matrix
    width: float
    height: float

    @classmethod
    def upright(cls, bounds: tuple[float, float, float, float], turn: int) -> "Frame":
        """The frame of a page whose text runs `turn` quarter turns anticlockwise from its x axis."""
        left, bottom, right, top = bounds
        width, height = right - left, top - bottom
        matrices: tuple[Matrix, ...] = (
            (1, 0, 0, -1, -left, top),
            (0, 1, 1, 0, -bottom, -left),
            (-1, 0, 0, 1, right, -bottom),
            (0, -1, -1, 0, top, right),
        )
        return cls(matrices[turn], height, width) if turn % 2 else cls(matrices[turn], width, height)


def transform(matrix: Matrix, x: float, y: float) -> tuple[float, float]:
    a, b, c, d, e, f = matrix
    return a * x + c * y + e, b * x + d * y + f


def transform_box(matrix: Matrix, left: float, bottom: float, right: float, top: float) -> Box:
    (x0, y0), (x1, y1) = transform(matrix, left, bottom), transform(matrix, right, top)
    return Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


@dataclass(slots=True)
class Piece:
    """Words in one style on one baseline, with no space at either end and no wide gap inside."""

    text: str
    x0: float
    x1: float
    y: float  # the baseline; for a superscript, that of the text that it stands in
    size: float
    style: Style
    word_end: float  # where its first word ends
    spaced: bool = False  # a space comes before it
    start: int = 0  # the index of its first character in the page's text layer
    trailed: bool = False  # a space comes after it
    rise: float = 0.0  # how far a superscript is raised
    lead: Style = Style.PLAIN  # the marks drawn across the space before it


@dataclass(slots=True, eq=False)
class Rule:
    """A drawn line: `at` is the y of a horizontal one, or the x of a vertical one."""

    at: float
    start: float
    end: float


@dataclass(slots=True, eq=False)
class Line:
    """Pieces on one baseline, from left to right."""

    pieces: list[Piece]
    text: str
    x0: float
    x1: float
    y: float
    size: float
    page: int
    ocr: bool


@dataclass(slots=True, eq=False)
class Table:
    """Rows of cells; a cell is its lines."""

    box: Box
    rows: list[list[list[Line]]]


@dataclass(slots=True)
class Sheet:
    """One page, once PDFium has let go of it."""

    number: int
    width: float
    height: float
    lines: list[Line] = field(default_factory=list)  # outside tables, and cut at every wide gap
    tables: list[Table] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)  # horizontal, and neither a mark nor a border


@dataclass(slots=True, eq=False)
class Column:
    """Lines and tables to be read from top to bottom, and the margins that they were set between."""

    sheet: Sheet
    left: float
    right: float
    items: list[Line | Table]
    alone: bool  # it has the page's whole width

    @property
    def lines(self) -> list[Line]:
        return [item for item in self.items if isinstance(item, Line)]


def top_of(item: Line | Table) -> float:
    return item.y if isinstance(item, Line) else item.box.top


def item_lines(item: Line | Table) -> list[Line]:
    return [item] if isinstance(item, Line) else [line for row in item.rows for cell in row for line in cell]
