"""Decisions on one day: the compiler and the bindings, run over the texts that then hold."""

from dataclasses import replace
from datetime import date

from ruleline_core.address import Address
from ruleline_model.binding import bind
from ruleline_model.compiler.rule import Compiled, compile_rule
from ruleline_model.compiler.texts import Text
from ruleline_model.definitions import Definitions
from ruleline_model.runtime.decision import Condition, Field, Period, Row, Step, Table, Type
from ruleline_model.shelf import Shelf


class Assembly:
    """The decisions of one state of the rulebooks."""

    def __init__(self, shelf: Shelf, definitions: Definitions) -> None:
        self.shelf, self._definitions = shelf, definitions
        self._compiled: dict[tuple[int, str | None], dict[str, Compiled]] = {}

    def of_rule(self, rule: Address, day: date) -> dict[str, Compiled]:
        """The decisions that are named after the provisions of this rule."""
        found = self._compile(self.shelf.texts(rule, day), day, None)
        return {name: each for name, each in found.items() if not each.topic.is_subject}

    def named(self, name: str, sro: str, day: date) -> Period | None:
        """A subject of the vocabulary or an authored decision, as a period without limits."""
        if name in self._definitions.vocabulary.subjects:
            table = self._subject(name, sro, day)
            return Period(table=table) if table else None
        binding = self._definitions.bindings[name]
        tables = {each: table for each in binding.tables if (table := self._subject(each, sro, day))}
        rules = [
            text
            for rule in self.shelf.rules_with(sro, binding.keywords)
            for text in self.shelf.texts(rule, day)
        ]
        if any(part.source == "filings" for part in binding.parts.values()):
            rules += self.shelf.explanations(rules, binding.keywords, day)
        notices = [text for start, text in reversed(self.notices(name, sro)) if start <= day]
        procedure = bind(binding, rules, notices, tables)
        return Period(procedure=procedure) if procedure else None

    def notices(self, name: str, sro: str) -> list[tuple[date, Text]]:
        """The notices that a decision may rest on, each with its first day."""
        binding = self._definitions.bindings.get(name)
        reads_notices = binding and any(part.reads_notices for part in binding.parts.values())
        return self.shelf.notices(sro) if reads_notices else []

    def _subject(self, name: str, sro: str, day: date) -> Table | None:
        subject = self._definitions.vocabulary.subjects[name]
        tables = {}
        for rule in self.shelf.rules_with(sro, subject.keywords):
            if compiled := self._compile(self.shelf.texts(rule, day), day, name).get(name):
                tables[rule] = compiled.table
        printed = {rule: table for rule, table in tables.items() if any(map(_is_printed, table.rows))}
        if not tables:
            return None
        table = _by_rule(printed or tables)
        aside = "It is also described as setting this, but only rule text is used where there is some."
        steps = tuple(Step(str(rule), aside) for rule in tables if printed and rule not in printed)
        return (
            replace(table, rows=tuple(replace(r, trace=(*r.trace, *steps)) for r in table.rows))
            if steps
            else table
        )

    def _compile(
        self, texts: tuple[Text, ...], day: date, only: str | None, following: tuple[Address, ...] = ()
    ) -> dict[str, Compiled]:
        """The shelf keeps its tuples of texts, so one's identity can stand for it."""
        if not following and (id(texts), only) in self._compiled:
            return self._compiled[id(texts), only]
        followed = []

        def lookup(cited: Address, name: str) -> Table | None:
            followed.append(cited)
            held = tuple(text for text in self.shelf.texts(cited.rule, day) if cited.holds(text.address))
            found = {} if cited in following else self._compile(held, day, name, (*following, cited))
            return found[name].table if name in found else None

        compiled = compile_rule(texts, self._definitions.vocabulary, lookup, only)
        if not following and not followed:
            self._compiled[id(texts), only] = compiled
        return compiled


def _is_printed(row: Row) -> bool:
    return any(step.ground and step.ground.evidence != "described" for step in row.trace)


def _by_rule(tables: dict[Address, Table]) -> Table:
    """Where several rules set one subject, which of them governs is one more input."""
    first, *others = tables.values()
    if not others:
        return first
    numbers = tuple(rule.number for rule in tables)
    asked = Field(
        "rule", Type.CHOICE, f"the rule that governs the case: {' or '.join(numbers)}", None, numbers
    )
    inputs = {field.name: field for table in tables.values() for field in table.inputs}
    rows = (
        replace(row, conditions=(Condition(asked.name, one_of=(rule.number,)), *row.conditions))
        for rule, table in tables.items()
        for row in table.rows
    )
    overlaps = tuple(each for table in tables.values() for each in table.overlaps)
    return Table((asked, *inputs.values()), first.outputs, tuple(rows), overlaps)
