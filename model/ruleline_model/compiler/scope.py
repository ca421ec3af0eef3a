"""The cases that some words speak of, as alternatives that are each a set of conditions."""

import re
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from ruleline_model.runtime.decision import NO, YES, Condition, Field, Type

Way = Mapping[str, Condition]  # all must hold; by input

MOST_WAYS = 64
_NAME_WORDS = 6
_SMALL_WORD = re.compile(
    r"a|an|and|any|are|as|at|be|by|case|event|for|has|have|if|in|is|its?|of|on|or|provided|respect|s|such|that"
    r"|the|to|when|where|with"
)


class Tangled(Exception):
    """The alternatives are too many to lay out as rows."""


@dataclass(frozen=True, slots=True)
class Scope:
    ways: tuple[Way, ...] = ({},)
    fields: Mapping[str, Field] = field(default_factory=dict)
    unknown: bool = False  # some of its words were not understood, and are asked as a question

    @classmethod
    def of(cls, asked: Field, condition: Condition) -> "Scope":
        return cls(({asked.name: condition},), {asked.name: asked})

    @classmethod
    def having(cls, asked: Field, *values: str) -> "Scope":
        return cls.of(asked, Condition(asked.name, one_of=values))

    @classmethod
    def question(cls, words: str, name: str | None = None) -> "Scope":
        """A condition that is not understood, as a named yes/no input."""
        words = " ".join(words.split()).strip(" ,;:.")
        asked = Field(name or named(words, prefix="is_"), Type.YES_NO, f"whether this holds: {words}")
        return replace(cls.having(asked, YES), unknown=True)

    @property
    def is_everything(self) -> bool:
        return any(not way for way in self.ways)

    def __and__(self, other: "Scope") -> "Scope":
        met = (meet(mine, theirs) for mine in self.ways for theirs in other.ways)
        return self._with(other, [way for way in met if way is not None])

    def __or__(self, other: "Scope") -> "Scope":
        return self._with(other, [*self.ways, *other.ways])

    def __invert__(self) -> "Scope":
        result = Scope(fields=self.fields, unknown=self.unknown)
        for way in self.ways:
            opposites = (_opposites(each, self.fields[name]) for name, each in way.items())
            result &= Scope(tuple({each.input: each} for some in opposites for each in some))
        return result

    def without(self, names: Iterable[str]) -> "Scope":
        gone = set(names)
        ways = [{name: each for name, each in way.items() if name not in gone} for way in self.ways]
        return self._with(self, ways)

    def _with(self, other: "Scope", ways: Sequence[Way]) -> "Scope":
        if len(ways) > MOST_WAYS:
            raise Tangled
        distinct = tuple(way for n, way in enumerate(ways) if way not in ways[:n])
        return Scope(distinct, {**self.fields, **other.fields}, self.unknown or other.unknown)


def named(words: str, joint: str = "_", prefix: str = "") -> str:
    """A name from the first telling words. A check sum keeps apart phrases that differ only later."""
    kept = [
        word[:20]
        for word in re.findall(r"[a-z0-9]+", words.lower().replace(".", ""))
        if not _SMALL_WORD.fullmatch(word)
    ]
    if len(kept) > _NAME_WORDS or not kept:
        kept[_NAME_WORDS - 2 :] = [f"{zlib.crc32(' '.join(kept or [words]).encode()):08x}"[:4]]
    name = prefix + joint.join(kept)
    return f"n{name}" if joint == "_" and name[0].isdigit() else name


def meet(first: Way, second: Way) -> Way | None:
    """The cases in both, or None if there are none."""
    both = dict(first)
    for name, condition in second.items():
        common = _common(both[name], condition) if name in both else condition
        if common is None:
            return None
        both[name] = common
    return both


def lies_within(inner: Way, outer: Way) -> bool:
    return all(name in inner and _common(inner[name], each) == inner[name] for name, each in outer.items())


def _common(first: Condition, second: Condition) -> Condition | None:
    if first.one_of or second.one_of:
        values = tuple(v for v in first.one_of or second.one_of if first.holds(v) and second.holds(v))
        return Condition(first.input, one_of=values) if values else None
    if first.none_of or second.none_of:
        return Condition(first.input, none_of=tuple(dict.fromkeys((*first.none_of, *second.none_of))))
    low, low_open = max(_low(first), _low(second))
    high, high_closed = min(_high(first), _high(second))
    if low > high or (low == high and (low_open or not high_closed)):
        return None
    at_least, above = (None, None) if low.is_infinite() else (None, low) if low_open else (low, None)
    at_most, below = (None, None) if high.is_infinite() else (high, None) if high_closed else (None, high)
    return Condition(first.input, (), (), at_least, above, at_most, below)


def _low(each: Condition) -> tuple[Decimal, bool]:
    if each.above is not None:
        return each.above, True
    return Decimal("-Infinity") if each.at_least is None else each.at_least, False


def _high(each: Condition) -> tuple[Decimal, bool]:
    if each.below is not None:
        return each.below, False
    return Decimal("Infinity") if each.at_most is None else each.at_most, True


def _opposites(each: Condition, asked: Field) -> list[Condition]:
    if asked.type is Type.YES_NO:
        return [Condition(each.input, one_of=(NO if each.holds(YES) else YES,))]
    if not asked.is_numeric:
        return [Condition(each.input, one_of=each.none_of, none_of=each.one_of)]
    under = Condition(each.input, below=each.at_least, at_most=each.above)
    over = Condition(each.input, above=each.at_most, at_least=each.below)
    return [side for side in (under, over) if side.bounds]
