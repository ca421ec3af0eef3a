"""The vocabulary and the bindings: Ruleline's own, with the user's files laid over them."""

import hashlib
import inspect
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any, Literal

from msgspec import Struct

from ruleline_core.errors import RulelineError
from ruleline_model.compiler.vocabulary import DecisionName, InputName, Term, Vocabulary
from ruleline_model.datafile import check_patterns, merged, read_toml, shaped
from ruleline_model.runtime.case import Function
from ruleline_model.runtime.decision import Field

_HERE = Path(__file__).parent


class Part(Struct, frozen=True, forbid_unknown_fields=True):
    """A provision, or a passage of a notice, that has all of `patterns`."""

    patterns: tuple[str, ...]
    source: Literal["rules", "notices", "both", "filings"] = "rules"
    required: bool = False
    anywhere: bool = False  # it need not stand in the rule or notice of the first part found
    figures: dict[str, str] = {}  # each pattern's group catches the figure
    expires: str | None = None
    reviewed: tuple[str, ...] = ()  # check sums of the wordings that the function was checked against

    @property
    def reads_notices(self) -> bool:
        return self.source in ("notices", "both")


class Binding(Struct, frozen=True, forbid_unknown_fields=True):
    title: str
    function: str
    outputs: dict[InputName, Term]
    file: str | None = None  # a user's Python file
    keywords: tuple[str, ...] = ()
    inputs: dict[InputName, Term] = {}
    shares: dict[str, str] = {}  # inputs of the vocabulary, each with an example
    tables: tuple[str, ...] = ()
    supplies: tuple[str, ...] = ()  # inputs of those tables that the function gives, and the user does not
    parts: dict[str, Part] = {}


@dataclass(frozen=True)
class Definitions:
    vocabulary: Vocabulary
    bindings: dict[str, Binding]
    files: tuple[Path, ...]

    @property
    def names(self) -> list[str]:
        """The decisions whose names are the same for every SRO."""
        return [*self.vocabulary.subjects, *self.bindings]

    def keywords(self, name: str) -> tuple[str, ...]:
        if name in self.vocabulary.subjects:
            return self.vocabulary.subjects[name].keywords
        binding = self.bindings[name]
        return (*binding.keywords, *(word for table in binding.tables for word in self.keywords(table)))

    def inputs(self, name: str) -> list[Field]:
        """Those that a decision takes whatever the text says."""
        if name in self.vocabulary.subjects:
            return [self.vocabulary.field(each) for each in self.vocabulary.subjects[name].inputs]
        binding = self.bindings[name]
        shared = [replace(self.vocabulary.field(each), example=e) for each, e in binding.shares.items()]
        own = [term.field(each) for each, term in binding.inputs.items()]
        return [*shared, *own, *(field for table in binding.tables for field in self.inputs(table))]

    @cached_property
    def functions(self) -> dict[str, Function]:
        return {binding.function: _function(binding) for binding in self.bindings.values()}

    @cached_property
    def fingerprint(self) -> str:
        """Of everything but the graph that a compiled decision depends on."""
        own = sorted(path for path in _HERE.rglob("*") if path.suffix in (".py", ".toml"))
        return hashlib.sha256(b"".join(path.read_bytes() for path in (*own, *self.files))).hexdigest()

    def source_files(self) -> list[Path]:
        return list(dict.fromkeys(Path(inspect.getfile(each)) for each in self.functions.values()))


def load_definitions(extensions: Sequence[str | Path] = ()) -> Definitions:
    return _loaded(tuple(map(Path, extensions))) if extensions else _built_in()


@cache
def _built_in() -> Definitions:
    return _loaded(())


def _loaded(files: tuple[Path, ...]) -> Definitions:
    data = read_toml(_HERE / "compiler" / "vocabulary.toml") | read_toml(
        _HERE / "procedures" / "bindings.toml"
    )
    found = _shaped(data, "vocabulary", files)
    for path in files:
        extra = read_toml(path)
        for key in ("filler", "reversing", "not_symbols", "amounts", "quantities"):
            if isinstance(extra.get(key), str):
                extra[key] = f"{data[key]} {extra[key]}"
        for binding in extra["procedures"].values() if isinstance(extra.get("procedures"), dict) else ():
            if isinstance(binding, dict) and "file" in binding:
                binding["file"] = str(path.parent / str(binding["file"]))
        data = merged(data, extra)
        found = _shaped(data, path, files)
        _check(found, path)
    return found


def _shaped(data: dict[str, Any], origin: object, files: tuple[Path, ...]) -> Definitions:
    vocabulary = shaped(
        {key: value for key, value in data.items() if key != "procedures"}, Vocabulary, origin
    )
    return Definitions(vocabulary, shaped(data["procedures"], dict[DecisionName, Binding], origin), files)


def _check(found: Definitions, origin: Path) -> None:
    vocabulary, bindings = found.vocabulary, found.bindings.values()
    parts = [part for binding in bindings for part in binding.parts.values()]
    catching = [pattern for part in parts for pattern in (*part.figures.values(), part.expires) if pattern]
    check_patterns([*vocabulary.patterns(), *(each for part in parts for each in part.patterns)], origin)
    check_patterns(catching, origin, groups=1)
    unknown = vocabulary.unknown_inputs() | {
        n for each in bindings for n in each.shares if n not in vocabulary.inputs
    }
    unknown |= {name for each in bindings for name in each.tables if name not in vocabulary.subjects}
    if unknown:
        raise RulelineError(f"{origin}: nothing defines {', '.join(sorted(unknown))}")
    if twice := set(vocabulary.subjects) & set(found.bindings):
        raise RulelineError(f"{origin}: {min(twice)} is both a subject and a procedure")
    if any(not part.patterns for part in parts):
        raise RulelineError(f"{origin}: a part needs at least one pattern")


def _function(binding: Binding) -> Function:
    module_name, _, name = binding.function.rpartition(".")
    try:
        if binding.file is None:
            module = import_module(f"ruleline_model.procedures.{module_name}")
        else:
            spec = spec_from_file_location(Path(binding.file).stem, binding.file)
            if spec is None or spec.loader is None:
                raise ImportError("it is not a Python file")
            module = module_from_spec(spec)
            spec.loader.exec_module(module)
        function: Function = getattr(module, name)
    except Exception as error:  # a user's file can fail in any way
        where = binding.file or "Ruleline's procedures (name your own in `file`)"
        raise RulelineError(f"cannot load {binding.function} from {where}: {error}") from error
    return function
