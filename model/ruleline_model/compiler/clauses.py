"""The amounts that a sentence sets, told apart from those that it tests, each with its own conditions.

The increment for Penny classes is $0.01 for series below $3 and $0.05 for series at $3 and above.
              |----- head -----|  value |---- after -----|     value |-------- after ---------|
"""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from enum import StrEnum

from ruleline_model.compiler.conditions import EXCEPT, IF
from ruleline_model.compiler.quantities import Range, find_amounts, find_ranges
from ruleline_model.compiler.vocabulary import Vocabulary
from ruleline_model.compiler.wording import masked, outside_brackets

MODALS = frozenset(("shall", "must", "may", "will", "would"))
_VERBS = MODALS | {"is", "are", "equals"}
_LESS = frozenset(("less", "smaller", "lower", "fewer", "shorter", "narrower"))
_MORE = frozenset(("more", "greater", "higher", "larger", "longer", "wider", "later", "exceed", "exceeds"))
_LINKS = (
    "any at be continue decimal equal expressed have in increment increments least most net no not of price"
)
_PREDICATE = _VERBS | _LESS | _MORE | {*_LINKS.split(), "than", "that", "to", "total", "up", "within"}
_TOKEN = re.compile(r"[\w’']+|[,;:)]")
_CUE = re.compile(rf"\b(?:{IF}|{EXCEPT}|that|which|whose)\b", re.IGNORECASE)
_OR_SO = re.compile(r"\)?(?: (?:per|a) \w+)? or (?:greater|more|higher|less|lower|above|below)\b")
_JOINT = re.compile(
    rf"(?:[,;] +)?\b(?:and|but|(?P<except>{EXCEPT}|provided, however, that))\b|;", re.IGNORECASE
)
_LEADS = re.compile(rf"(?:[,;]? +and|[,;]) +(?=(?:{IF}|for)\b)", re.IGNORECASE)
_SAME = re.compile(
    r"\b(?:the )?same as (?:(?:that |those |the (?:\w+ ){1,3}?)?(?:permitted )?(?:for|of) )?"
    r"(?:(?P<standard>standard options on the same \w+)"
    r"|(?P<symbols>(?-i:[A-Z]{2,5}(?:,? (?:and )?[A-Z]{2,5})*)\b))",
    re.IGNORECASE,
)


class Limit(StrEnum):
    """What the words before an amount make of it."""

    EXACT = "amount"
    MINIMUM = "minimum"
    MAXIMUM = "maximum"
    WITHIN = "within"
    TEST = "test"  # "is less than $3" sets nothing


@dataclass(frozen=True, slots=True)
class Value:
    """An amount, a span of two, or the symbols whose amount it shares (none: the standard option's)."""

    start: int
    end: int
    unit: str | None = None
    amounts: tuple[str, ...] = ()
    symbols: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Predicate:
    start: int
    words: tuple[str, ...]
    preceded_by: str  # the token before it; empty at the start

    @property
    def has_verb(self) -> bool:
        return bool(self.words) and self.words[0] in _VERBS

    def limit(self, negated: bool = False) -> Limit:
        said = set(self.words)
        negated = negated or bool(said & {"no", "not"})
        if "within" in said or (negated and "later" in said):
            return Limit.WITHIN
        if said & (_LESS | _MORE):
            return Limit.TEST if not negated else Limit.MINIMUM if said & _LESS else Limit.MAXIMUM
        if negated:
            return Limit.TEST
        return Limit.MINIMUM if "least" in said else Limit.MAXIMUM if said & {"most", "up"} else Limit.EXACT


@dataclass(frozen=True, slots=True)
class Clause:
    value: Value
    head: str  # what it is said of
    before: str = ""  # its own conditions, on either side of the value
    after: str = ""
    is_exception: bool = False


class Clauses:
    """One sentence, seen through its masks."""

    def __init__(self, words: str, vocabulary: Vocabulary) -> None:
        self.words, self.view = words, masked(words, vocabulary)
        self._ranges = find_ranges(words)

    def values(self, start: int, units: Collection[str | None] | None = None) -> list[Value]:
        """What could be a value, from `start` on. With no `units`, any amount that has a unit."""
        found = [same for same in map(_same_as, _SAME.finditer(self.view, start)) if units]
        for amount in find_amounts(self.words):
            value = Value(amount.start, amount.end, amount.unit, (amount.value,))
            whole = self._range_at(amount.start)
            if whole and len(set(whole.bounds.bounds)) == 2:
                if amount.end < whole.end or None in (whole.bounds.at_least, whole.bounds.at_most):
                    continue
                value = Value(
                    whole.start, whole.end, whole.unit, tuple(f"{b:f}" for b in whole.bounds.bounds)
                )
            fits = value.unit in units if units else value.unit is not None
            if fits and value.start >= start and self.view[amount.start] == self.words[amount.start]:
                found.append(value)
        return sorted(found, key=lambda value: value.start)

    def predicate(self, start: int, value: Value) -> Predicate:
        """The verb and the words of limit that stand directly before a value."""
        tokens = list(_TOKEN.finditer(self.view, max(start, value.start - 200), value.start))
        if tokens and tokens[-1][0] == ":":
            tokens.pop()
        first = len(tokens)
        while first and tokens[first - 1][0].lower() in _PREDICATE:
            first -= 1
        first = next((n for n in range(first, len(tokens)) if tokens[n][0].lower() in _VERBS), first)
        begins = tokens[first].start() if first < len(tokens) else value.start
        said = tuple(token[0].lower() for token in tokens[first:])
        return Predicate(begins, said, tokens[first - 1][0].lower() if first else "")

    def first(self, start: int, values: list[Value], is_item: bool = False) -> Value | None:
        """The first value that the words from `start` on set. A list's item needs no verb."""
        for value in values:
            predicate = self.predicate(start, value)
            if predicate.limit() is Limit.TEST or self._is_tested(start, predicate, value):
                continue
            if predicate.has_verb or not predicate.preceded_by or (is_item and self._is_bare(value)):
                return value
        return None

    def read(self, start: int, first: Value, values: list[Value]) -> list[Clause]:
        """The clause of the first value, and those that follow it."""
        head = self.words[start : self.predicate(start, first).start]
        found, position = [Clause(first, head)], self._end_of(first)
        for value in (each for each in values if each.start >= first.end):
            if opened := self._next(position, value, found[-1].head):
                found[-1] = replace(found[-1], after=self.words[position : opened[0]])
                found.append(opened[1])
                position = self._end_of(value)
        return [*found[:-1], replace(found[-1], after=self.words[position:])]

    def _next(self, position: int, value: Value, head: str) -> tuple[int, Clause] | None:
        """If this value opens a clause: where the one before ends, and the clause."""
        predicate = self.predicate(position, value)
        gap = self.view[position : predicate.start]
        if predicate.limit() is Limit.TEST or gap.count("(") > gap.count(")"):
            return None
        joints = list(_JOINT.finditer(outside_brackets(gap)))
        if predicate.has_verb:
            if not joints or self._is_tested(position + joints[-1].end(), predicate, value):
                return None
            joint = next((each for each in joints if each["except"]), joints[-1])
            scope = self.words[position + joint.end() : predicate.start]
            own = Clause(value, head, scope, is_exception=True) if joint["except"] else Clause(value, scope)
            return position + joint.start(), own
        if predicate.preceded_by not in ("and", "or", ",", ";") or _OR_SO.match(self.view, value.end):
            return None
        if not predicate.words and not self._is_bare(value):
            return None
        cut = gap.rfind(";") if ";" in gap else len(re.sub(r"[\s,]*\b(?:and|or)\s*$", "", gap))
        # In "if A, $1, and if B, $2", the second condition goes with the value after it.
        if predicate.preceded_by == "," and (leads := _LEADS.match(gap)):
            return position, Clause(value, "", self.words[position + leads.end() : predicate.start])
        return position + cut, Clause(value, head, self.words[position + cut : predicate.start])

    def _is_tested(self, start: int, predicate: Predicate, value: Value) -> bool:
        """As in "if the price is at least $3"."""
        clause = self.view[start : predicate.start].rsplit(",", 1)[-1]
        in_condition = _CUE.search(clause) or predicate.words[:1] == ("that",)
        return bool(in_condition) and not MODALS & set(predicate.words) and not self._is_bare(value)

    def _range_at(self, offset: int) -> Range | None:
        return next((each for each in self._ranges if each.start <= offset < each.end), None)

    def _is_bare(self, value: Value) -> bool:
        whole = self._range_at(value.start)
        return whole is None or whole.bare

    def _end_of(self, value: Value) -> int:
        or_so = _OR_SO.match(self.view, value.end)
        return or_so.end() if or_so else value.end


def _same_as(found: re.Match[str]) -> Value:
    return Value(*found.span(), symbols=tuple(re.findall(r"[A-Z]{2,5}", found["symbols"] or "")))
