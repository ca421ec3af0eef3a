"""Worked examples: cases with their known answers, in TOML."""

from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from pathlib import Path

from ruleline_core.errors import RulelineError
from ruleline_model.datafile import read_toml, shaped
from ruleline_model.reports import Example, ExampleResult
from ruleline_model.runtime.decision import Answer

BUILT_IN = sorted((Path(__file__).parent / "examples").glob("*.toml"))

_KEYS = frozenset(Example.__dataclass_fields__)


def read_examples(path: Path) -> list[Example]:
    """Keys above the first `[[example]]` hold for each one that does not give its own."""
    data = read_toml(path)
    entries = shaped(data.pop("example", []), list[dict[str, object]], path)
    if not entries:
        raise RulelineError(f"{path}: it has no [[example]]")
    found = []
    for number, entry in enumerate(entries, 1):
        if unknown := {*data, *entry} - _KEYS:
            raise RulelineError(f"{path}: example {number} has the unknown key {min(unknown)!r}")
        found.append(shaped(data | entry, Example, f"{path}: example {number}"))
    return found


def run_example(example: Example, evaluate: Callable[..., Answer]) -> ExampleResult:
    try:
        answer = evaluate(example.decision, example.sro, example.as_of, example.proposals, example.inputs)
    except RulelineError as error:
        return ExampleResult(example, False, None, str(error))
    if example.expect is None or answer.outputs is None:
        passed = example.expect is answer.outputs
    else:
        passed = all(_same(value, answer.outputs.get(name)) for name, value in example.expect.items())
    problem = f"expected {in_words(example.expect)}, got {answer.undetermined or in_words(answer.outputs)}"
    return ExampleResult(example, passed, answer, None if passed else problem)


def in_words(value: object) -> str:
    """Outputs as a person reads them."""
    if isinstance(value, dict):
        return ", ".join(
            f"{name}={'none' if each is None else in_words(each)}" for name, each in value.items()
        )
    if isinstance(value, list):
        return f"[{'; '.join(map(in_words, value))}]"
    if isinstance(value, Decimal):
        return f"{value:f}"
    return "undetermined" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _same(expected: object, got: object) -> bool:
    if isinstance(expected, dict) and isinstance(got, dict):
        return expected.keys() == got.keys() and all(_same(expected[key], got[key]) for key in expected)
    if isinstance(expected, list) and isinstance(got, list):
        return len(expected) == len(got) and all(map(_same, expected, got))
    try:
        return Decimal(str(expected)) == Decimal(str(got))
    except InvalidOperation:
        return in_words(expected) == in_words(got)
