"""Decisions over all days, and under each pending proposal."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from ruleline_core.address import Address
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_model.assembly import Assembly
from ruleline_model.compiler.quantities import find_amounts
from ruleline_model.compiler.statement import Topic
from ruleline_model.compiler.texts import Text
from ruleline_model.definitions import Definitions
from ruleline_model.runtime.decision import Decision, DecisionKind, Field, Period
from ruleline_model.shelf import Shelf


@dataclass(frozen=True, slots=True)
class RuleDecisions:
    """All that the model takes from one rule by itself."""

    decisions: tuple[Decision, ...]
    with_figures: tuple[str, ...]  # the provisions that hold amounts, as last known
    proposed_for: tuple[tuple[str, str], ...]  # each proposal, with a named decision that it may bear on


class Timeline:
    def __init__(self, kb: KnowledgeBase, definitions: Definitions) -> None:
        self._kb, self._definitions = kb, definitions
        self.in_force = Assembly(Shelf(kb), definitions)
        self._tried: dict[tuple[str, ...], Assembly] = {(): self.in_force}

    def trying(self, proposals: Sequence[str]) -> Assembly:
        key = tuple(proposals)
        if key not in self._tried:
            self._tried[key] = Assembly(Shelf(self._kb, key, self.in_force.shelf), self._definitions)
        return self._tried[key]

    @property
    def size(self) -> int:
        """How many histories it holds."""
        return sum(len(assembly.shelf.read) for assembly in self._tried.values())

    def sources(self) -> set[str]:
        """The rules and filings that have been read."""
        shelves = [assembly.shelf for assembly in self._tried.values()]
        return {str(each) for shelf in shelves for each in (*shelf.read, *shelf.filings)}

    def of_rule(self, rule: Address) -> RuleDecisions:
        topics: dict[str, Topic] = {}
        periods: dict[str, list[Period]] = defaultdict(list)
        proposed: dict[str, list[Period]] = defaultdict(list)
        shelf, proposed_for = self.in_force.shelf, []
        eras = _eras(shelf.days(rule))
        for start, end in eras:
            for name, compiled in self.in_force.of_rule(rule, start or date.min).items():
                topics[name] = compiled.topic
                _extend(periods[name], Period(start, end, compiled.table))
        latest = self.in_force.of_rule(rule, date.max)
        for number in self._pending([rule]):
            assembly = self.trying([number])
            start = max(assembly.shelf.days(rule), default=None)
            tried = assembly.of_rule(rule, date.max)
            for name in (name for name in {**latest, **tried} if latest.get(name) != tried.get(name)):
                topics.setdefault(name, (tried.get(name) or latest[name]).topic)
                proposed[name].append(
                    Period(start, None, tried[name].table if name in tried else None, None, number)
                )
            proposed_for += [(number, name) for name in self.named_in(assembly.shelf.texts(rule, date.max))]
        decisions = (extracted(topics[name], rule.book, periods[name], proposed[name]) for name in topics)
        texts = (text for text in shelf.texts(rule, date.max) if not (text.is_gloss or text.superseded))
        holders = (str(text.address) for text in texts if _holds_figures(text))
        return RuleDecisions(tuple(decisions), tuple(dict.fromkeys(holders)), tuple(proposed_for))

    def named(self, name: str, sro: str, proposals: Iterable[str] = ()) -> Decision:
        """`proposals` adds to those that are pending on the rules which already speak of it."""
        shelf = self.in_force.shelf
        rules = shelf.rules_with(sro, self._definitions.keywords(name))
        days = {day for day, _ in self.in_force.notices(name, sro)}.union(*map(shelf.days, rules))
        while True:  # a "same as" can lead to a rule that changes on other days
            before = set(shelf.read)
            found = [(era, self.in_force.named(name, sro, era[0] or date.min)) for era in _eras(days)]
            cited = {Address(a).rule for _, period in found if period for a in period.provisions if " " in a}
            more = set[date]().union(*map(shelf.days, cited | (shelf.read - before))) - days
            if not more:
                break
            days |= more
        periods: list[Period] = []
        for (start, end), period in found:
            if period:
                _extend(periods, replace(period, start=start, end=end))
        proposed = []
        for number in sorted({*self._pending(rules), *proposals}):
            assembly = self.trying([number])
            tried = assembly.named(name, sro, date.max)
            if tried != found[-1][1]:
                changes = days.union(*map(assembly.shelf.days, assembly.shelf.proposed_rules(sro)))
                proposed.append(replace(tried or Period(), start=max(changes, default=None), proposal=number))
        return self.decision(name, sro, periods, proposed)

    def decision(
        self, name: str, sro: str, periods: Sequence[Period], proposed: Sequence[Period] = ()
    ) -> Decision:
        """A named decision with these periods."""
        subject, declared = self._definitions.vocabulary.subjects.get(name), self._definitions.inputs(name)
        inputs = inputs_of(declared, [*periods, *proposed])
        if subject:
            kind, title, outputs = DecisionKind.EXTRACTED, subject.title, subject.outputs
        else:
            binding = self._definitions.bindings[name]
            kind, title = DecisionKind.AUTHORED, binding.title
            inputs = tuple(field for field in inputs if field.name not in binding.supplies)
            outputs = tuple(term.field(each) for each, term in binding.outputs.items())
        return Decision(name, sro, kind, title, inputs, outputs, tuple(periods), tuple(proposed))

    def named_in(self, texts: Iterable[Text]) -> list[str]:
        """The named decisions that may rest on these texts."""
        words = " ".join(f"{text.title or ''} {text.words}" for text in texts).lower()
        definitions = self._definitions
        return [
            n for n in definitions.names if any(word.lower() in words for word in definitions.keywords(n))
        ]

    def _pending(self, rules: Sequence[Address]) -> list[str]:
        shelf = self.in_force.shelf
        numbers = sorted({number for rule in rules for number in shelf.history(rule).proposals})
        filings = map(shelf.filing, numbers)
        return [each.number for each in filings if not (each.withdrawn or each.disapproved or each.suspended)]


def extracted(topic: Topic, sro: str, periods: Sequence[Period], proposed: Sequence[Period] = ()) -> Decision:
    every = [*periods, *proposed]
    outputs = {field.name: field for period in every for table in period.tables for field in table.outputs}
    kind, inputs = DecisionKind.EXTRACTED, inputs_of([], every)
    return Decision(
        topic.name, sro, kind, topic.title, inputs, tuple(outputs.values()), (*periods,), (*proposed,)
    )


def inputs_of(declared: list[Field], periods: Sequence[Period]) -> tuple[Field, ...]:
    merged: dict[str, Field] = {}
    for field in (*declared, *(f for period in periods for table in period.tables for f in table.inputs)):
        first = merged.setdefault(field.name, field)
        if first.choices != field.choices:
            choices = tuple(dict.fromkeys((*first.choices, *field.choices)))
            merged[field.name] = replace(first, choices=choices, aliases=field.aliases | first.aliases)
    return tuple(merged.values())


def _eras(days: set[date]) -> list[tuple[date | None, date | None]]:
    edges = sorted(days)
    return list(zip([None, *edges], [*edges, None], strict=True))


def _extend(periods: list[Period], period: Period) -> None:
    last = periods[-1] if periods else None
    if last and last.end == period.start and (last.table, last.procedure) == (period.table, period.procedure):
        periods[-1] = replace(last, end=period.end)
    else:
        periods.append(period)


def _holds_figures(text: Text) -> bool:
    return any(amount.unit or "\t" in text.words for amount in find_amounts(text.words))
