"""Single words, compared without their endings."""

import re
from functools import lru_cache

_WORD = re.compile(r"\d+(?:[.,]\d+)*|[^\W\d_]+(?:['’]s)?")
_ENDING = re.compile(r"(?<=[a-z]{3})(?:e?['’]s|ing|ed|es|e|(?<!s)s)$")


def words_of(text: str) -> list[str]:
    return _WORD.findall(text.lower())


@lru_cache(maxsize=4096)
def stems(text: str) -> frozenset[str]:
    """Its words, such that "fees" is "fee" and "trading" is "trades"."""
    return frozenset(_ENDING.sub("", word) for word in words_of(text))
