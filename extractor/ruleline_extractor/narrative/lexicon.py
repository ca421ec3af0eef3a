"""The verbs and cues of words.toml and cues.toml, ready for use."""

import re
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
    TELL = "tell"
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


@cache
def cue(name: str) -> re.Pattern[str]:
    data = _load("cues.toml")
    return re.compile(
        re.sub(r"\{([a-z]+)\}", lambda part: data["parts"][part[1]], "|".join(data["cues"][name]))
    )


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
