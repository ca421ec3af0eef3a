"""The verbs and cues of words.toml and cues.toml, ready for use."""

import re
import sys
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import Any


class Action(StrEnum):
    """What a verb does to its object."""

    ADD = "add"
    DELETE = "delete"
    MOVE = "move"
    REPLACE = "replace"
    AMEND = "amend"
    WRITE = "write"
    TELL = "tell"  # also any verb that is not listed
    KEEP = "keep"
    MAKE = "make"  # its object says what it does: "make changes to"
    PROPOSE = "propose"  # "proposes" itself, with no verb after it


@dataclass(frozen=True, slots=True)
class Words:
    classes: dict[str, str]  # a word or phrase -> its class
    actions: dict[str, Action]  # any form of a verb, or a noun that stands for one
    lists: dict[str, frozenset[str]]
    patterns: dict[str, list[str]]


@cache
def words() -> Words:
    data = _load("words.toml")
    classes: dict[str, str] = {}
    actions: dict[str, Action] = {}
    for action, verbs in data["verbs"].items():
        for form, word in (pair for verb in verbs for pair in _forms(verb)):
            classes.setdefault(word, form)
            actions[word] = Action(action)
    for word, verb in data["irregular"].items():
        classes[word], actions[word] = "done", actions[verb]
    for word, action in data["nouns"].items():
        classes.setdefault(word, "noun")
        actions[word] = Action(action)
    classes |= {word: name for name, members in data["classes"].items() for word in members}
    lists = {name: frozenset(members) for name, members in data["lists"].items()}
    return Words(classes, actions, lists, data["patterns"])


class Cue:
    """Several regular expressions as one. Apart, those for a sentence's start cost almost nothing."""

    def __init__(self, patterns: list[str]) -> None:
        self._opening = _any_of([pattern[1:] for pattern in patterns if pattern.startswith("^")])
        self._anywhere = [re.compile(pattern) for pattern in patterns if not pattern.startswith(("^", r"\b"))]
        at_words = [pattern[2:] for pattern in patterns if pattern.startswith(r"\b")]
        self._at_word = _any_of(at_words, r"\b")
        # The engine skips quickly to a class of characters, but tries a word boundary at every one.
        self._before_word = _any_of(at_words, r"[^a-z]\b")

    def search(self, text: str, start: int = 0, end: int = sys.maxsize) -> re.Match[str] | None:
        if self._opening and (found := self._opening.match(text, start, end)):
            return found
        for pattern in self._anywhere:
            if found := pattern.search(text, start, end):
                return found
        if not (self._at_word and self._before_word):
            return None
        if found := self._at_word.match(text, start, end):
            return found
        before = self._before_word.search(text, start, end)
        return before and self._at_word.match(text, before.start() + 1, end)


@cache
def cue(name: str) -> Cue:
    return _cues()[name]


@cache
def _cues() -> dict[str, Cue]:
    """All at once, so that a faulty pattern shows on the first document and not on a rare one."""
    return {name: Cue([*map(_expanded, patterns)]) for name, patterns in _load("cues.toml")["cues"].items()}


def _expanded(pattern: str) -> str:
    return re.sub(r"\{([a-z_]+)\}", lambda part: _expanded(_load("cues.toml")["parts"][part[1]]), pattern)


def _any_of(patterns: list[str], prefix: str = "") -> re.Pattern[str] | None:
    return re.compile(f"{prefix}(?:{'|'.join(patterns)})") if patterns else None


@cache
def _load(name: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(name).read_text(encoding="utf-8"))


def _forms(verb: str) -> Iterator[tuple[str, str]]:
    """Each form's class and spelling. A misspelling that this makes ("permited") matches nothing."""
    yield "do", verb
    if re.search(r"[^aeiou]y$", verb):
        yield from (("does", f"{verb[:-1]}ies"), ("done", f"{verb[:-1]}ied"), ("doing", f"{verb}ing"))
        return
    yield "does", f"{verb}es" if verb.endswith(("s", "sh")) else f"{verb}s"
    for stem in (verb.removesuffix("e"), verb + verb[-1]):
        yield from (("done", f"{stem}ed"), ("doing", f"{stem}ing"))
