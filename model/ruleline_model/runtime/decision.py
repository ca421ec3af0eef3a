"""Decisions as plain data: dated tables, and procedures with the figures that they are bound to."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum

YES, NO = "true", "false"

Fact = str | Decimal | tuple[Decimal, ...]  # a yes or a no is the text YES or NO


class Type(StrEnum):
    NUMBER = "number"  # a decimal, never negative
    WHOLE = "whole"
    YES_NO = "yes-no"
    CHOICE = "choice"  # one of `choices`
    SYMBOL = "symbol"  # any trading symbol, in capitals
    TEXT = "text"
    LIST = "list"


@dataclass(frozen=True, slots=True)
class Field:
    """An input or an output. `aliases` turn what a user types into what the rows test."""

    name: str
    type: Type
    meaning: str = ""
    unit: str | None = None
    choices: tuple[str, ...] = ()
    aliases: dict[str, str] = field(default_factory=dict)
    default: str | None = None
    example: str | None = None
    exceptional: bool = False  # it stands for a power or an exception whose outcome no loaded text gives

    @property
    def is_numeric(self) -> bool:
        return self.type in (Type.NUMBER, Type.WHOLE)

    @property
    def options(self) -> tuple[str, ...]:
        """Every value that it can take, where they can be listed."""
        return (YES, NO) if self.type is Type.YES_NO else self.choices


@dataclass(frozen=True, slots=True)
class Condition:
    """A test of one input: it is `one_of` some values, `none_of` them, or a number within bounds."""

    input: str
    one_of: tuple[str, ...] = ()
    none_of: tuple[str, ...] = ()
    at_least: Decimal | None = None
    above: Decimal | None = None
    at_most: Decimal | None = None
    below: Decimal | None = None

    def holds(self, fact: Fact) -> bool:
        if not isinstance(fact, Decimal):
            return fact in self.one_of if self.one_of else fact not in self.none_of
        return (
            (self.at_least is None or fact >= self.at_least)
            and (self.above is None or fact > self.above)
            and (self.at_most is None or fact <= self.at_most)
            and (self.below is None or fact < self.below)
        )

    @property
    def bounds(self) -> tuple[Decimal, ...]:
        return tuple(b for b in (self.at_least, self.above, self.at_most, self.below) if b is not None)

    @property
    def wording(self) -> str:
        """The test without the input's name: `SPX or OEX`, `at least 1 and below 3`."""
        if self.one_of or self.none_of:
            return " or ".join(self.one_of) or f"not {', '.join(self.none_of)}"
        if self.at_least is not None and self.at_least == self.at_most:
            return f"{self.at_least:f}"
        ends = {"at least": self.at_least, "above": self.above, "at most": self.at_most, "below": self.below}
        return " and ".join(f"{word} {bound:f}" for word, bound in ends.items() if bound is not None)

    def __str__(self) -> str:
        return f"{self.input} is {self.wording}"


@dataclass(frozen=True, slots=True)
class Ground:
    """The text that a step rests on, and how well it is known."""

    evidence: str
    document: str | None = None
    span: tuple[int, int] | None = None
    page: int | None = None
    proposal: str | None = None  # the filing, if the text is only proposed
    known_through: date | None = None
    start_unknown: bool = False
    expires: date | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Step:
    """A line of a trace. `address` is a provision, or the id of an exchange notice."""

    address: str
    reason: str
    ground: Ground | None = None


@dataclass(frozen=True, slots=True)
class Row:
    """If all its conditions hold, the answer is `outputs`; where those are None, it is `undetermined`."""

    conditions: tuple[Condition, ...]
    outputs: dict[str, str] | None
    trace: tuple[Step, ...] = ()
    undetermined: str | None = None


@dataclass(frozen=True, slots=True)
class Table:
    """The first row that holds gives the answer. If none holds, the answer is undetermined."""

    inputs: tuple[Field, ...]
    outputs: tuple[Field, ...]
    rows: tuple[Row, ...]
    overlaps: tuple[str, ...] = ()  # rows that meet and disagree, and what settles it


@dataclass(frozen=True, slots=True)
class Procedure:
    """An authored function, with what the graph gave it."""

    function: str
    parts: dict[str, Step] = field(default_factory=dict)  # the provisions found, by the binding's names
    figures: dict[str, str] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)  # the extracted decisions that it calls
    review: tuple[str, ...] = ()  # why a person should check the function against the text


@dataclass(frozen=True, slots=True)
class Period:
    """A table or a procedure that holds from `start` until the day before `end`. None is no limit."""

    start: date | None = None
    end: date | None = None
    table: Table | None = None
    procedure: Procedure | None = None
    proposal: str | None = None  # it holds only if this filing is tried

    def holds_on(self, day: date) -> bool:
        return (self.start is None or self.start <= day) and (self.end is None or day < self.end)

    @property
    def tables(self) -> tuple[Table, ...]:
        if self.table:
            return (self.table,)
        return tuple(self.procedure.tables.values()) if self.procedure else ()

    @property
    def steps(self) -> tuple[Step, ...]:
        parts = self.procedure.parts.values() if self.procedure else ()
        return (*parts, *(step for table in self.tables for row in table.rows for step in row.trace))

    @property
    def provisions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(step.address for step in self.steps))


class DecisionKind(StrEnum):
    EXTRACTED = "extracted"
    AUTHORED = "authored"


@dataclass(frozen=True, slots=True)
class Decision:
    """One question that one SRO's rules answer. `periods` are in force, in order; `proposed` are not."""

    name: str
    sro: str
    kind: DecisionKind
    title: str
    inputs: tuple[Field, ...] = ()
    outputs: tuple[Field, ...] = ()
    periods: tuple[Period, ...] = ()
    proposed: tuple[Period, ...] = ()

    def on(self, day: date, proposal: str | None = None) -> Period | None:
        tried = [period for period in self.proposed if period.proposal == proposal]
        return next((period for period in tried or self.periods if period.holds_on(day)), None)

    @property
    def provisions(self) -> tuple[str, ...]:
        every = (*self.periods, *self.proposed)
        return tuple(dict.fromkeys(address for period in every for address in period.provisions))


@dataclass(frozen=True, slots=True)
class Answer:
    """`notes` say how far the texts behind it can be trusted."""

    decision: str
    sro: str
    kind: DecisionKind
    as_of: date
    outputs: dict[str, object] | None
    undetermined: str | None = None
    trace: tuple[Step, ...] = ()
    notes: tuple[str, ...] = ()
    review: tuple[str, ...] = ()
