"""The label files: what a document should give."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from ruleline_core.address import Address
from ruleline_core.amendment import Op
from ruleline_core.citation import Authority

LABELS = Path(__file__).parent / "labels"
TUNING = "tuning"
SIDES = (TUNING, "held-out")
BODY = "body"


class Mention(NamedTuple):
    """A citation as it is scored. The place is `BODY` or a footnote's number, with "?" if that was lost."""

    place: str
    target: str
    is_rule: bool

    def __str__(self) -> str:
        return f"{self.target} ({self.place if self.place == BODY else f'footnote {self.place}'})"


class Change(NamedTuple):
    """An amendment as it is scored."""

    op: Op
    target: Address
    moved_to: Address | None = None

    def __str__(self) -> str:
        return f"{self.op} {self.target}" + (f" to {self.moved_to}" if self.moved_to else "")


Fact = TypeVar("Fact", Mention, Change)


@dataclass(frozen=True)
class Label(Generic[Fact]):
    position: int
    names: tuple[Fact, ...]  # any one of them meets the label
    optional: bool = False


@dataclass(frozen=True)
class Answers:
    """The labels of one document."""

    name: str
    file: str
    filing: str | None = None
    last_page: int | None = None
    citations: tuple[Label[Mention], ...] = ()
    amendments: tuple[Label[Change], ...] = ()


def load_side(side: str) -> list[Answers]:
    return [load(path) for path in sorted((LABELS / side).glob("*.toml"))]


def load(path: Path) -> Answers:
    table = tomllib.loads(path.read_text(encoding="utf-8"))
    citations = [_citation(row, False) for row in table.pop("citations", ())]
    citations += [_citation(row, True) for row in table.pop("optional_citations", ())]
    amendments = [_amendment(row, False) for row in table.pop("amendments", ())]
    amendments += [_amendment(row, True) for row in table.pop("optional_amendments", ())]
    return Answers(path.stem, citations=tuple(citations), amendments=tuple(amendments), **table)


def _citation(row: list[Any], optional: bool) -> Label[Mention]:
    position, place, authority, *targets = row
    is_rule = Authority(authority) is Authority.RULE
    return Label(position, tuple(Mention(place, target, is_rule) for target in targets), optional)


def _amendment(row: list[Any], optional: bool) -> Label[Change]:
    position, *names = row
    changes = tuple(Change(Op(op), *map(Address, addresses)) for op, *addresses in names)
    return Label(position, changes, optional)
