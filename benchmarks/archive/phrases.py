"""Sentences from the patterns in phrases.toml."""

import re
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path
from random import Random

_LISTS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
_SLOT = re.compile(r"\{(\w+)\}")

TERMS: list[str] = _LISTS["term"]


def phrase(random: Random, pattern: str, given: Mapping[str, Callable[[], object]] | None = None) -> str:
    """Fill the slots that a list or `given` can fill, and leave the others."""

    def fill(slot: re.Match[str]) -> str:
        if slot[1] in _LISTS:
            return phrase(random, random.choice(_LISTS[slot[1]]), given)
        return str(given[slot[1]]()) if given and slot[1] in given else slot[0]

    return _SLOT.sub(fill, pattern)
