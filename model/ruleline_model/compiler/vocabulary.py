"""The market's words: products, inputs and subjects. The particulars are in vocabulary.toml."""

import re
from collections.abc import Iterable
from functools import cached_property
from typing import Annotated

from msgspec import Meta, Struct

from ruleline_model.compiler.words import stems
from ruleline_model.runtime.decision import Field, Type

InputName = Annotated[str, Meta(pattern=r"^[a-z][a-z0-9_]*$")]
DecisionName = Annotated[str, Meta(pattern=r"^[a-z][a-z0-9-]*$")]


def any_of(phrases: Iterable[str]) -> re.Pattern[str]:
    """Any of the phrases, as whole words. With no phrases it matches nothing."""
    return re.compile(rf"(?<![\w])(?:{'|'.join(phrases) or '(?!)'})(?!\w)", re.IGNORECASE)


class Product(Struct, frozen=True, forbid_unknown_fields=True):
    phrases: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()  # other symbols under which the class trades
    twin: str | None = None  # the fund that tracks the same index


class Term(Struct, frozen=True, forbid_unknown_fields=True, dict=True):
    """An input or output, and the phrases that speak of it."""

    type: Type
    meaning: str = ""
    unit: str | None = None
    default: str | None = None
    example: str | None = None
    phrases: tuple[str, ...] = ()
    choices: dict[str, tuple[str, ...]] | tuple[str, ...] = ()
    of_product: str | None = None  # the input's name where it is said of another product
    unit_words: str | None = None

    def field(self, name: str) -> Field:
        return Field(
            name, self.type, self.meaning, self.unit, tuple(self.choices), {}, self.default, self.example
        )

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return any_of(self.phrases)

    @cached_property
    def choice_patterns(self) -> dict[str, re.Pattern[str]]:
        spoken = self.choices if isinstance(self.choices, dict) else {}
        return {choice: any_of(phrases) for choice, phrases in spoken.items()}


class Subject(Struct, frozen=True, forbid_unknown_fields=True, dict=True, eq=False):
    """Something that many rulebooks set, under one name."""

    title: str
    keywords: tuple[str, ...]  # every rule that sets it has one of these words
    phrases: tuple[str, ...]
    output: InputName
    units: dict[str, dict[str, str]]  # the units that its amount can have, and what each implies
    context: str = ""
    requires: str = ""
    trailing: str | None = None
    headings: tuple[str, ...] = ()
    hints: tuple[str, ...] = ()  # they speak of it with no figure that can be read
    asides: tuple[str, ...] = ()
    apart: tuple[str, ...] = ()  # an unread sentence about these is about another matter
    span: tuple[InputName, InputName] | None = None  # the outputs, if the amount is "from ... to ..."
    measure: str | None = None
    unless_said: dict[str, str] = {}
    inputs: tuple[str, ...] = ()

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return any_of(self.phrases)

    @cached_property
    def own_words(self) -> re.Pattern[str]:
        return any_of((*self.phrases, *self.headings, *self.asides))

    @property
    def outputs(self) -> tuple[Field, ...]:
        unit = next(iter(self.units)) if len(self.units) == 1 and "none" not in self.units else None
        return tuple(Field(name, Type.NUMBER, self.title, unit) for name in self.span or (self.output,))


class Vocabulary(Struct, frozen=True, forbid_unknown_fields=True, dict=True, eq=False):
    filler: str
    neutral: str
    varying: tuple[str, ...]
    reversing: str
    not_symbols: str
    amounts: str
    quantities: str
    asides: tuple[str, ...]
    powers: tuple[str, ...]
    products: dict[str, Product]
    inputs: dict[InputName, Term]
    subjects: dict[DecisionName, Subject]

    def field(self, name: str) -> Field:
        if self.inputs[name].type is not Type.SYMBOL:
            return self.inputs[name].field(name)
        term = self.inputs[name]
        aliases = {alias: symbol for symbol, product in self.products.items() for alias in product.aliases}
        return Field(name, term.type, term.meaning, aliases=aliases, example=term.example)

    @cached_property
    def filler_words(self) -> frozenset[str]:
        return frozenset(self.filler.split())

    @cached_property
    def filler_stems(self) -> frozenset[str]:
        return stems(self.filler)

    @cached_property
    def harmless_stems(self) -> frozenset[str]:
        return stems(f"{self.filler} {self.neutral} {self.amounts}")

    @cached_property
    def varying_pattern(self) -> re.Pattern[str]:
        return any_of(self.varying)

    @cached_property
    def aside_pattern(self) -> re.Pattern[str]:
        return any_of(self.asides)

    @cached_property
    def power_pattern(self) -> re.Pattern[str]:
        return any_of(self.powers)

    @cached_property
    def product_patterns(self) -> dict[str, re.Pattern[str]]:
        return {symbol: any_of(each.phrases) for symbol, each in self.products.items() if each.phrases}

    def patterns(self) -> list[str]:
        """Every regular expression in it."""
        found = [*self.asides, *self.powers, *(p for each in self.products.values() for p in each.phrases)]
        found += self.varying
        for term in self.inputs.values():
            spoken = term.choices.values() if isinstance(term.choices, dict) else ()
            found += [*term.phrases, term.unit_words or "", *(p for phrases in spoken for p in phrases)]
        for each in self.subjects.values():
            found += [*each.phrases, *each.headings, *each.hints, *each.asides, each.context, each.requires]
            found += [*each.apart, each.trailing or ""]
        return found

    def unknown_inputs(self) -> set[str]:
        """The inputs that a subject names and nothing defines."""
        named: set[str] = set()
        for each in self.subjects.values():
            named.update(each.inputs, each.unless_said, *each.units.values(), filter(None, [each.measure]))
        return named - set(self.inputs)
