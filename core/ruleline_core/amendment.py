"""What a filing does to a provision, and what its prose says of one."""

from dataclasses import dataclass
from enum import StrEnum

from ruleline_core.address import Address
from ruleline_core.body import Quote, Span
from ruleline_core.citation import Tense


class Op(StrEnum):
    ADD = "add"
    DELETE = "delete"
    AMEND = "amend"
    MOVE = "move"


class Origin(StrEnum):
    REDLINE = "redline"  # anything printed as rule text, even with its marks lost
    NARRATIVE = "narrative"


@dataclass(frozen=True, slots=True)
class ValueChange:
    """A figure that an amendment changes, as plain decimals or ISO dates."""

    old: str | None
    new: str | None
    unit: str | None = None


@dataclass(frozen=True, slots=True)
class Amendment:
    """One operation on one provision. `target` is the old address, except for an addition."""

    target: Address
    op: Op
    origin: Origin
    span: Span
    moved_to: Address | None = None
    before: str | None = None  # rule text only: prose never goes here
    after: str | None = None
    before_certain: bool = False
    values: tuple[ValueChange, ...] = ()
    explanations: tuple[Quote, ...] = ()  # each sentence in which the filer tells of it


@dataclass(frozen=True, slots=True)
class Description:
    """Prose that tells what a provision says today (current) or will say (proposed).

    The quote is a whole passage: a sentence with the list that it opens, or those that carry it on.
    """

    address: Address
    tense: Tense
    quote: Quote
