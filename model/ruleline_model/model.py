"""The model of one knowledge base."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from difflib import get_close_matches
from functools import cached_property
from itertools import product
from pathlib import Path

from ruleline_core.address import Address
from ruleline_core.errors import NotFound
from ruleline_core.registry import find_sro
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_model.assembly import Assembly
from ruleline_model.catalogue import Catalogue
from ruleline_model.changes import Comparison
from ruleline_model.compiler.rule import Compiled, slug
from ruleline_model.definitions import load_definitions
from ruleline_model.reports import Coverage, DecisionChange, Example, ExampleResult
from ruleline_model.runtime.answer import decide
from ruleline_model.runtime.decision import Answer, Decision, Period
from ruleline_model.runtime.facts import input_name
from ruleline_model.timeline import Timeline, extracted
from ruleline_model.worked import BUILT_IN, read_examples, run_example

_MOST_KEPT = 1000  # histories of rules


class Model:
    """It keeps what it reads, so make a new one after an ingest. `extensions` are the user's TOML files."""

    def __init__(self, kb: KnowledgeBase, extensions: Sequence[str | Path] = ()) -> None:
        self._kb, self._definitions = kb, load_definitions(extensions)
        self._timeline = Timeline(kb, self._definitions)
        self._on_day: dict[tuple[str, str, date, tuple[str, ...]], Decision | None] = {}
        self._whole: dict[tuple[str, str], Decision | None] = {}

    @cached_property
    def _catalogue(self) -> Catalogue:
        return Catalogue(self._kb, self._definitions)

    def decisions(self, sro: str | None = None) -> list[Decision]:
        return [decision for code in self._sros(sro) for decision in self._catalogue.decisions(code)]

    def decision(self, name: str, sro: str) -> Decision:
        found = next((each for each in self.decisions(sro) if each.name == name.lower()), None)
        if found is None:
            raise self._unknown(name, self._code(sro))
        return found

    def coverage(self, sro: str | None = None) -> Coverage:
        books = [self._catalogue.coverage(code) for code in self._sros(sro)]
        covered = tuple(address for book in books for address in book.covered)
        return Coverage(covered, tuple(address for book in books for address in book.uncovered))

    def evaluate(
        self,
        name: str,
        sro: str,
        day: date,
        proposals: Sequence[str] = (),
        inputs: Mapping[str, object] | None = None,
    ) -> Answer:
        """It reads only the rules that speak of the decision."""
        given = inputs or {}
        decision = self._cached(name.lower(), self._code(sro), day, self.file_numbers(proposals))
        if not (
            decision and decision.periods and {*map(input_name, given)} <= {f.name for f in decision.inputs}
        ):
            decision = self.with_every_input(name, sro, day, proposals)
        return decide(decision, day, given, self._definitions.functions)

    def with_every_input(self, name: str, sro: str, day: date, proposals: Sequence[str] = ()) -> Decision:
        """The decision as on one day, but taking the inputs of all its days."""
        name, sro, tried = name.lower(), self._code(sro), self.file_numbers(proposals)
        decision = self._cached(name, sro, day, tried)
        whole = self._over_all_days(name, sro)
        if whole is None:
            if decision is None:
                raise self._unknown(name, sro)
            return decision
        own = {field.name: field for field in (decision.inputs if decision else ())}
        inputs = (*own.values(), *(field for field in whole.inputs if field.name not in own))
        pending = tuple(period for period in whole.proposed if period.proposal not in tried)
        return replace(whole, inputs=inputs, periods=decision.periods if decision else (), proposed=pending)

    def diff(
        self, before: date, after: date, sro: str | None = None, name: str | None = None
    ) -> list[DecisionChange]:
        decisions = [each for each in self.decisions(sro) if name is None or each.name == name.lower()]
        if name and not decisions:
            raise NotFound(f"there is no decision {name}")
        found = (self._compared(each, each.on(before), each.on(after)) for each in decisions)
        return [change for change in found if change]

    def diff_filing(self, number: str, sro: str | None = None) -> list[DecisionChange]:
        """Across each day on which the filing binds; or for a proposal, against the rules as last known."""
        if self._timeline.size > _MOST_KEPT:  # a site asks this of every filing
            self._timeline = Timeline(self._kb, self._definitions)
        filing, in_force = self._kb.filing(number), self._timeline.in_force
        moments: dict[date | None, set[Address]] = {}
        for change in filing.changes:
            places = filter(None, (change.amendment.target, change.amendment.moved_to))
            moments.setdefault(change.operative, set()).update(place.rule for place in places)
        found = []
        for day, rules in moments.items():
            tried = in_force if day else self._timeline.trying([filing.number])
            sides = [(in_force, day - timedelta(1) if day else date.max), (tried, day or date.max)]
            ordered = sorted(rules, key=lambda rule: rule.sort_key)
            # Whoever has asked for every decision, as a site has, need not have them compiled again.
            known = self._catalogue.across(ordered, day) if day and "_catalogue" in vars(self) else None
            for old, new in self._on_each_side(ordered, sides) if known is None else known:
                periods = [each.periods[0] if each and each.periods else None for each in (old, new)]
                fields = {field.name: field for each in (old, new) if each for field in each.inputs}
                if either := new or old:
                    found.append(self._compared(replace(either, inputs=tuple(fields.values())), *periods))
        return [change for change in found if change and (sro is None or change.sro == self._code(sro))]

    def resting_on(
        self, addresses: Iterable[str], day: date | None = None, proposals: Sequence[str] = ()
    ) -> list[Decision]:
        """The decisions with a provision that holds, or lies under, one of these.

        With a `day`, each comes with that day's period alone, and no other day is compiled.
        """
        places, tried = [Address(address) for address in addresses], self.file_numbers(proposals)
        rules = sorted({place.rule for place in places}, key=lambda rule: rule.sort_key)
        if day:
            sides = [(self._timeline.trying(some), day) for some in {(): None, tried: None}]
            near = [each for some in self._on_each_side(rules, sides) for each in some if each]
        else:
            near = list(self._on_any_day(rules, tried))
        return list({(each.sro, each.name): each for each in near if _rests_on(each, places, tried)}.values())

    def examples(
        self, files: Sequence[str | Path] = (), name: str | None = None, sro: str | None = None
    ) -> list[ExampleResult]:
        """Those in the files, or else Ruleline's own. One whose documents are not loaded is left out."""
        code = sro and self._code(sro)
        every = (example for path in files or BUILT_IN for example in read_examples(Path(path)))
        wanted = (each for each in every if name in (None, each.decision) and code in (None, each.sro))
        return [run_example(each, self.evaluate) for each in wanted if self._has_documents(each)]

    def write(self, directory: str | Path) -> list[Path]:
        """Write `rules.py`, and under `dmn/` each SRO's tables. Return their paths, in that order."""
        from ruleline_model.export.directory import write_model

        books = {code: self._catalogue.decisions(code) for code in self._catalogue.sros()}
        return write_model(Path(directory), books, self._definitions, self._kb)

    def file_numbers(self, typed: Iterable[str]) -> tuple[str, ...]:
        return tuple(self._timeline.in_force.shelf.filing(number).number for number in typed)

    def _cached(self, name: str, sro: str, day: date, proposals: tuple[str, ...]) -> Decision | None:
        key = (name, sro, day, proposals)
        if key not in self._on_day:
            self._on_day[key] = self._as_on(name, sro, day, self._timeline.trying(proposals))
        return self._on_day[key]

    def _as_on(self, name: str, sro: str, day: date, assembly: Assembly) -> Decision | None:
        if name in self._definitions.names:
            period = assembly.named(name, sro, day)
            return self._timeline.decision(name, sro, [period] if period else [])
        for rule in self._rules_named(name, sro):
            if compiled := assembly.of_rule(rule, day).get(name):
                return _undated(compiled, sro)
        return None

    def _over_all_days(self, name: str, sro: str) -> Decision | None:
        if (name, sro) not in self._whole:
            if name in self._definitions.names:
                self._whole[name, sro] = self._timeline.named(name, sro)
            else:
                near = (
                    d for rule in self._rules_named(name, sro) for d in self._timeline.of_rule(rule).decisions
                )
                self._whole[name, sro] = next((each for each in near if each.name == name), None)
        return self._whole[name, sro]

    def _rules_named(self, name: str, sro: str) -> Iterator[Address]:
        """Most names start with a plain rule number, and need no pass through the rulebook."""
        with suppress(NotFound):
            yield self._kb.resolve(f"{sro} {name.partition('-')[0]}").rule
        yield from (r for r in self._kb.rules(sro) if name.startswith((f"{slug(r)}-", f"{slug(r)}.")))

    def _on_any_day(self, rules: list[Address], tried: tuple[str, ...]) -> Iterator[Decision]:
        shelves = [self._timeline.trying(some).shelf for some in ((), tried)]
        names: dict[tuple[str, str], None] = {}
        for rule in rules:
            days = (date.min, *shelves[1].days(rule))
            texts = (text for shelf in shelves for day in days for text in shelf.texts(rule, day))
            names |= dict.fromkeys((name, rule.book) for name in self._timeline.named_in(texts))
        yield from (self._timeline.named(name, sro, tried) for name, sro in names)
        yield from (each for rule in rules for each in self._timeline.of_rule(rule).decisions)

    def _on_each_side(
        self, rules: list[Address], sides: list[tuple[Assembly, date]]
    ) -> Iterator[list[Decision | None]]:
        """Each decision that these rules may bear on, as on either side."""
        names: dict[tuple[str, str], None] = {}
        for rule, (assembly, day) in product(rules, sides):
            named = self._timeline.named_in(assembly.shelf.texts(rule, day))
            names |= dict.fromkeys((name, rule.book) for name in named)
        for name, sro in names:
            yield [self._as_on(name, sro, day, assembly) for assembly, day in sides]
        for rule in rules:
            compiled = [assembly.of_rule(rule, day) for assembly, day in sides]
            for name in sorted({name for some in compiled for name in some}):
                yield [_undated(some[name], rule.book) if name in some else None for some in compiled]

    def _compared(
        self, decision: Decision, before: Period | None, after: Period | None
    ) -> DecisionChange | None:
        return Comparison(decision, before, after, self._definitions.functions).change()

    def _has_documents(self, example: Example) -> bool:
        try:
            for each in example.needs:
                (self._kb.filing if each.upper().startswith("SR-") else self._kb.entry)(each)
        except NotFound:
            return False
        return True

    def _sros(self, sro: str | None) -> list[str]:
        return [self._code(sro)] if sro else self._catalogue.sros()

    def _code(self, typed: str) -> str:
        if known := find_sro(typed):
            return known.code
        books = self._kb.books()
        if code := next((book for book in books if book.lower() == typed.lower()), None):
            return code
        raise NotFound(f"there is no SRO {typed}", books[:12])

    def _unknown(self, name: str, sro: str) -> NotFound:
        names = [each.name for each in self._catalogue.decisions(sro)]
        return NotFound(f"{sro} has no decision {name}", get_close_matches(name, names, 5, 0.5) or names[:8])


def _undated(compiled: Compiled, sro: str) -> Decision:
    return extracted(compiled.topic, sro, [Period(table=compiled.table)])


def _rests_on(decision: Decision, places: list[Address], tried: tuple[str, ...]) -> bool:
    periods = [
        *decision.periods,
        *(each for each in decision.proposed if each.proposal in tried or not tried),
    ]
    own = [Address(address) for period in periods for address in period.provisions if " " in address]
    return any(place.holds(address) or address.holds(place) for place in places for address in own)
