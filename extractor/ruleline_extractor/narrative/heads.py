"""The words that head a clause of change ("proposes to amend"), found with spaCy's Matcher."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from ruleline_extractor.narrative.lexicon import words

if TYPE_CHECKING:
    from spacy.matcher import Matcher
    from spacy.vocab import Vocab

Head = tuple[str, int, int]  # the pattern's name, its first token, and its last, which is the verb


def find_heads(kinds: Sequence[str]) -> list[Head]:
    """The matches of the patterns of words.toml in a sentence, given as its tokens' classes."""
    return [
        (name, opens + first, opens + last)
        for opens, stretch in _stretches(kinds)
        for name, first, last in _matches(stretch)
    ]


def _stretches(kinds: Sequence[str]) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Each run of classes that the patterns use, from one that can open a pattern, and one more token."""
    openers, used, closers = _pattern_classes()
    stop = 0
    for start in [index for index, kind in enumerate(kinds) if kind in openers]:
        if start >= stop:
            stop = start + 1
            while stop < len(kinds) and kinds[stop] in used:
                stop += 1
            if not closers.isdisjoint(kinds[start:stop]):
                yield start, (*kinds[start:stop], *["word"] * (stop < len(kinds)))


@lru_cache(maxsize=1 << 14)  # filers repeat a few hundred such runs
def _matches(stretch: tuple[str, ...]) -> tuple[Head, ...]:
    from spacy.tokens import Doc

    vocab, matcher = _matcher()
    found = matcher(Doc(vocab, words=list(stretch)))
    return tuple((vocab.strings[key], start, end - 1) for key, start, end in found)


@cache
def _matcher() -> tuple["Vocab", "Matcher"]:
    # spaCy takes seconds to import, which a document with no candidate sentence must not pay.
    import spacy
    from spacy.matcher import Matcher

    vocab = spacy.blank("en").vocab
    matcher = Matcher(vocab)
    for name, patterns in words().patterns.items():
        matcher.add(name, [[_step(step) for step in pattern.split()] for pattern in patterns])
    return vocab, matcher


@cache
def _pattern_classes() -> tuple[frozenset[str], frozenset[str], frozenset[str]]:
    """The classes that open a pattern, those in one, and those that are the last that one names."""
    patterns = [pattern.split() for named in words().patterns.values() for pattern in named]
    used = frozenset(step.rstrip("*?") for steps in patterns for step in steps)
    closers = frozenset([step for step in steps if step in used - {"any"}][-1] for steps in patterns)
    return frozenset(steps[0] for steps in patterns), used, closers


def _step(step: str) -> dict[str, str]:
    kind = step.rstrip("*?")
    return ({} if kind == "any" else {"ORTH": kind}) | ({"OP": step[-1]} if kind != step else {})
