"""Writing only what has changed.

The site is made in units of a few files. A unit learns all that it shows from its arguments and from the
questions that it asks. The manifest keeps a digest of each answer, with the subjects that it rested on. The
next build asks again only where a subject has changed, and keeps the unit's files if the answers are the
same. So one more filing on a much-cited rule does not rewrite every page that links to the rule.
"""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, BinaryIO, Concatenate, NamedTuple, ParamSpec, TypeVar, get_type_hints

from ruleline_core.codec import decode, encode
from ruleline_site.folder import Draft
from ruleline_site.manifest import Records, write_record
from ruleline_site.urls import MANIFEST
from ruleline_site.watched import Watched, digest

P = ParamSpec("P")
T = TypeVar("T")
Q = TypeVar("Q", bound=Callable[..., Any])

_PACKAGES = ("ruleline_core", "ruleline_graph", "ruleline_model", "ruleline_site")
_MOST_REMEMBERED = 100_000

_QUESTIONS: dict[str, Callable[..., Any]] = {}
_REMEMBERED: set[str] = set()

_Asked = tuple[str, bytes]  # a question's name, and its arguments
_Heard = tuple[bytes, tuple[str, ...]]  # the digest of its answer, and the subjects that were read


def question(function: Q) -> Q:
    """Mark a function of the knowledge base as one that a unit may ask."""
    _QUESTIONS[function.__name__] = function
    return function


def common_question(function: Q) -> Q:
    """A question with a small answer, that many units ask."""
    _REMEMBERED.add(function.__name__)
    return question(function)


class _Unit(NamedTuple):
    arguments: bytes
    files: list[tuple[str, int]]
    answers: list[tuple[_Asked, _Heard]]
    result: bytes


class Job:
    """One unit's way to the knowledge base and to the disk."""

    def __init__(self, ledger: "Ledger") -> None:
        self._ledger = ledger
        self.files: list[tuple[str, int]] = []
        self.answers: dict[_Asked, _Heard] = {}

    def ask(self, asked: Callable[Concatenate[Watched, P], T], *args: P.args, **_: P.kwargs) -> T:
        key = (asked.__name__, encode(args))
        answer: T
        answer, self.answers[key] = self._ledger.answer(key, args)
        return answer

    def write(self, name: str, content: str | bytes) -> None:
        data = content.encode() if isinstance(content, str) else content
        self._ledger.draft.write(name, data)
        self.files.append((name, len(data)))


@contextmanager
def open_ledger(kb: Watched, draft: Draft) -> Iterator["Ledger"]:
    with closing(Records(draft.site / MANIFEST)) as old, (draft.path / MANIFEST).open("xb") as new:
        yield Ledger(kb, draft, old, new)


class Ledger:
    def __init__(self, kb: Watched, draft: Draft, old: Records, new: BinaryIO) -> None:
        self.kb, self.draft, self._old, self._new = kb, draft, old, new
        subjects = old.take("subjects", dict[str, str])
        if (
            subjects is None or old.take("code", bytes) != _code()
        ):  # what other code wrote vouches for nothing
            old.forget()
        self._changed = {name for name, _ in (subjects or {}).items() ^ kb.subjects.items()}
        self._remembered: dict[_Asked, tuple[Any, _Heard]] = {}
        write_record(new, "code", encode(_code()))
        write_record(new, "subjects", encode(dict(sorted(kb.subjects.items()))))

    def unit(self, key: str, make: Callable[Concatenate[Job, P], T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Call `make`, or keep the files and the result of the last build."""
        key, arguments = f"{make.__name__} {key}", digest((args, kwargs))
        old = self._old.take(key, _Unit)
        if old and old.arguments == arguments:
            answers = self._still(old.answers)
            if answers is not None and self.draft.keep(old.files):
                write_record(self._new, key, encode(_Unit(arguments, old.files, answers, old.result)))
                result: T = decode(old.result, _hints(make)["return"])
                return result
        job = Job(self)
        result = make(job, *args, **kwargs)
        write_record(
            self._new, key, encode(_Unit(arguments, job.files, [*job.answers.items()], encode(result)))
        )
        return result

    def answer(self, asked: _Asked, args: tuple[object, ...] | None = None) -> tuple[Any, _Heard]:
        if asked in self._remembered:
            return self._remembered[asked]
        name, packed = asked
        self.kb.read = set()
        found = _QUESTIONS[name](self.kb, *(decode(packed, _parameters(name)) if args is None else args))
        heard = found, (digest(found), tuple(sorted(self.kb.read)))
        if name in _REMEMBERED:
            if len(self._remembered) > _MOST_REMEMBERED:
                self._remembered.clear()
            self._remembered[asked] = heard
        return heard

    def _still(self, answers: list[tuple[_Asked, _Heard]]) -> list[tuple[_Asked, _Heard]] | None:
        """The answers with what they now rest on, or None at the first that differs.

        They are asked in their first order, since a later question may make no sense once an earlier
        answer has changed.
        """
        fresh = []
        for asked, heard in answers:
            now = heard if self._changed.isdisjoint(heard[1]) else self.answer(asked)[1]
            if now[0] != heard[0]:
                return None
            fresh.append((asked, now))
        return fresh


@cache
def _code() -> bytes:
    """A digest of all the code, templates and data that a page could depend on."""
    files = []
    for package in _PACKAGES:
        folder = Path(import_module(package).__path__[0])
        found = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
        files += sorted((path.relative_to(folder).as_posix(), path.read_bytes()) for path in found)
    return digest(files)


@cache
def _hints(function: Callable[..., Any]) -> dict[str, Any]:
    return get_type_hints(function)


@cache
def _parameters(name: str) -> Any:
    """The type of a question's arguments, without the knowledge base and the return type."""
    return tuple.__class_getitem__(tuple(_hints(_QUESTIONS[name]).values())[1:-1])
