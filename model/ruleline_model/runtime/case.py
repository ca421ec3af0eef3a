"""What an authored procedure sees: the user's facts, the rule's figures, and the trace."""

import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal, InvalidOperation
from typing import NoReturn

from ruleline_model.runtime.decision import YES, Fact, Field, Procedure, Step
from ruleline_model.runtime.facts import BadInput, MissingInput, read_fact
from ruleline_model.runtime.tables import Undetermined, run_table

Outputs = dict[str, object]


class Case:
    """An input is asked of the user only when the procedure reads it."""

    def __init__(self, procedure: Procedure, fields: Sequence[Field], facts: Mapping[str, Fact]) -> None:
        self._procedure, self._facts = procedure, facts
        self._fields = {field.name: field for field in fields}
        self.trace: list[Step] = []

    def given(self, name: str) -> bool:
        return name in self._facts

    def need(self, *names: str) -> None:
        """Ask at once for all of these that are missing."""
        fields = [self._fields[name] for name in names if name not in self._facts]
        if missing := [field for field in fields if field.default is None]:
            raise MissingInput(missing)

    def number(self, name: str) -> Decimal:
        return Decimal(str(self._fact(name)))

    def positive(self, name: str) -> Decimal:
        if not self.number(name):
            raise BadInput(f"{name} must be more than 0")
        return self.number(name)

    def numbers(self, name: str) -> tuple[Decimal, ...]:
        fact = self._fact(name)
        return fact if isinstance(fact, tuple) else (Decimal(fact),)

    def word(self, name: str) -> str:
        return str(self._fact(name))

    def yes(self, name: str) -> bool:
        return self._fact(name) == YES

    def has(self, part: str) -> bool:
        """Whether an optional part of the binding was found."""
        return part in self._procedure.parts

    def wording(self, name: str) -> str:
        """What a figure's pattern caught, where that is words and not an amount."""
        if name not in self._procedure.figures:
            raise Undetermined(f"The known text does not give the {name.replace('_', ' ')}.")
        return self._procedure.figures[name]

    def figure(self, name: str) -> Decimal:
        try:
            return Decimal(self.wording(name))
        except InvalidOperation:
            raise Undetermined(f"The text's {name.replace('_', ' ')} cannot be read as a number.") from None

    def names_product(self, figure: str) -> bool:
        """Whether the user's `symbol` is among those that a figure's pattern caught."""
        return self.word("symbol") in re.findall(r"[A-Z]+", self.wording(figure))

    def require_product(self, figure: str) -> None:
        if not self.names_product(figure):
            raise Undetermined(
                f"The known text speaks of {self.wording(figure)}, not of {self.word('symbol')}."
            )

    def lookup(self, decision: str, output: str, **facts: Fact) -> Decimal:
        """One number from an extracted decision, for the user's facts and these."""
        if decision not in self._procedure.tables:
            raise Undetermined(f"No text is known for {decision} on this day.")
        outputs = run_table(self._procedure.tables[decision], {**self._facts, **facts}, self.trace)
        return Decimal(str(outputs[output]))

    def because(self, part: str, reason: str) -> None:
        """Add a step that rests on a part of the binding."""
        if part not in self._procedure.parts:
            raise Undetermined(f"No text is known for the {part.replace('_', ' ')} on this day.")
        found = self._procedure.parts[part]
        self.trace.append(Step(found.address, reason, found.ground))

    def assume(self, assumption: str) -> None:
        """Add a step for something that the text leaves open."""
        steps = self.trace[-1:] or list(self._procedure.parts.values())
        address = steps[0].address if steps else self._procedure.function
        self.trace.append(Step(address, f"Assumed: {assumption}"))

    def undetermined(self, reason: str) -> NoReturn:
        raise Undetermined(reason)

    def _fact(self, name: str) -> Fact:
        self.need(name)
        field = self._fields[name]
        return self._facts[name] if name in self._facts else read_fact(field, field.default)


Function = Callable[[Case], Outputs]
