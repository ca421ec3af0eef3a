"""What the model tells of itself: changes, worked examples and coverage."""

from dataclasses import dataclass, field
from datetime import date

from ruleline_model.runtime.decision import Answer, Condition, DecisionKind


@dataclass(frozen=True, slots=True)
class Region:
    """Cases whose answer changes, and one of them. An answer of None is undetermined."""

    description: str
    conditions: tuple[Condition, ...]
    example: dict[str, str]
    before: dict[str, object] | None
    after: dict[str, object] | None


@dataclass(frozen=True, slots=True)
class DecisionChange:
    decision: str
    sro: str
    kind: DecisionKind
    change: str  # "added", "removed", "changed", or "uncertain" where the old text is partial
    provisions: tuple[str, ...]
    regions: tuple[Region, ...] = ()
    notes: tuple[str, ...] = ()  # changed figures, flags for review, regions left out


@dataclass(frozen=True, slots=True)
class Example:
    """A case with its known answer. With no `expect`, the answer must be undetermined."""

    title: str
    decision: str
    sro: str
    as_of: date
    inputs: dict[str, object] = field(default_factory=dict)
    expect: dict[str, object] | None = None
    proposals: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()  # the filings and notices without which it is skipped


@dataclass(frozen=True, slots=True)
class ExampleResult:
    example: Example
    passed: bool
    answer: Answer | None = None
    problem: str | None = None


@dataclass(frozen=True, slots=True)
class Coverage:
    """Of the provisions that hold figures, those that have a decision and those that have none."""

    covered: tuple[str, ...]
    uncovered: tuple[str, ...]
