"""Defined terms, and the provisions of the same rulebook that use them. Each text is read once."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from ruleline_core.address import Address
from ruleline_core.codec import decode
from ruleline_graph.database import Database
from ruleline_graph.filing_edges import sentence_around
from ruleline_graph.lineage import DAY, overlap
from ruleline_graph.records import Edge, EdgeKind, Passage, Version
from ruleline_graph.rule_edges import joined

_WORD = re.compile(r"[^\W_]+")
_LOCAL = re.compile(
    r"\b(?:purposes? of|used in) this (?:rule|(?:sub)?(?:paragraph|section)|interpretation|supplementary)",
    re.IGNORECASE,
)
PLURALS = ("", "s", "es")


@dataclass(frozen=True, slots=True)
class Definer:
    address: Address
    start: date | None
    end: date | None
    is_local: bool  # "for purposes of this Rule"


def definers(versions: Sequence[Version]) -> dict[str, list[Definer]]:
    """The terms that one rule defines. A rewording that keeps a definition in its place changes nothing."""
    scoping = (
        {v.address for v in versions if v.text and _LOCAL.search(v.text)}
        if any(v.defines for v in versions)
        else set()
    )
    found: dict[str, list[Definer]] = defaultdict(list)
    for version in versions:
        for term in version.defines:
            is_local = not scoping.isdisjoint((version.address, *version.address.ancestors))
            known = found[term]
            if known and (known[-1].address, known[-1].end) == (version.address, version.start):
                known[-1] = replace(known[-1], end=version.end)
            elif _WORD.search(term):
                known.append(Definer(version.address, version.start, version.end, is_local))
    return {term: known for term, known in found.items() if known}


class Glossary:
    """One rulebook's terms, by their first word."""

    def __init__(self, db: Database, book: str) -> None:
        self._definers: dict[str, list[Definer]] = defaultdict(list)
        rows = db.rows("SELECT rule, term, data FROM terms WHERE book = ?", book)
        for _, term, data in sorted(rows, key=lambda row: (Address(row[0]).sort_key, row[1])):
            self._definers[term] += decode(data, list[Definer])
        self._spellings: dict[tuple[str, ...], list[str]] = defaultdict(list)
        self._lengths: dict[str, set[int]] = defaultdict(set)
        for plural in PLURALS:
            for term in sorted(self._definers):
                for spelling in dict.fromkeys((term, term[0].upper() + term[1:])):
                    words = tuple(_WORD.findall(spelling + plural))
                    self._spellings[words].append(term)
                    self._lengths[words[0]].add(len(words))

    def uses(self, versions: Sequence[Version]) -> list[Edge]:
        """The edges from one rule's versions."""
        return (
            joined([edge for version in versions for edge in self._uses(version)]) if self._definers else []
        )

    def _uses(self, version: Version) -> Iterator[Edge]:
        text, source = version.text, version.source
        if not text or not source:
            return
        found = list(_WORD.finditer(text))
        words = [word[0] for word in found]
        seen, position = set(version.defines), 0
        while position < len(words):
            term, length, meant = self._longest(words, position, version)
            if term and term not in seen:
                seen.add(term)
                start, end = sentence_around(text, found[position].start())
                for definer in meant:
                    first, last = overlap(definer, version) or (None, None)
                    written = first or (definer.end and definer.end - DAY)
                    said = Passage(text[start:end], source)
                    yield Edge(
                        EdgeKind.USES_TERM,
                        str(version.address),
                        definer.address,
                        said,
                        written,
                        first,
                        last,
                        term=term,
                    )
            position += length

    def _longest(
        self, words: list[str], position: int, version: Version
    ) -> tuple[str | None, int, list[Definer]]:
        """The longest term that starts here: a "Lead Market-Maker" is not also a "Market-Maker"."""
        for length in sorted(self._lengths.get(words[position], ()), reverse=True):
            for term in self._spellings.get(tuple(words[position : position + length]), ()):
                if meant := self._meant(term, version):
                    return term, length, meant
        return None, 1, []

    def _meant(self, term: str, version: Version) -> list[Definer]:
        """The rule's own definition if it has one, else that of the first rule to give one for all."""
        rule = version.address.rule
        standing = [definer for definer in self._definers[term] if overlap(definer, version)]
        if own := [definer for definer in standing if definer.address.rule == rule]:
            return own
        chosen: list[Definer] = []
        for definer in standing:
            if not definer.is_local and not any(overlap(definer, other) for other in chosen):
                chosen.append(definer)
        return chosen
