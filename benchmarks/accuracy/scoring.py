"""Set what the extractor found against a document's labels."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic

import networkx as nx

from benchmarks.accuracy.answers import BODY, Answers, Change, Fact, Label, Mention
from ruleline_core.address import Address
from ruleline_core.body import Span
from ruleline_core.citation import Authority, Citation
from ruleline_core.document import Document


@dataclass(frozen=True)
class Outcome(Generic[Fact]):
    hits: list[Label[Fact]]
    misses: list[Label[Fact]]
    false_hits: list[Fact]
    excused: list[Fact]  # an optional label, or another name of a label that is already met


@dataclass(frozen=True)
class Score:
    name: str
    citations: Outcome[Mention]
    amendments: Outcome[Change]
    loose_amendments: Outcome[Change]
    unresolved: int


def score(answers: Answers, documents: Sequence[Document]) -> Score:
    """Score the documents of one file. Those that the labels are not about are left out."""
    mentions: list[Mention] = []
    changes: list[Change] = []
    unresolved = 0
    for document in documents:
        if answers.filing and _spelling(answers.filing) not in map(_spelling, document.file_numbers):
            continue
        citations = [c for c, _ in document.all_citations() if _is_labelled(c.span, answers)]
        unresolved += sum(citation.target is None for citation in citations)
        mentions.extend(_mentions(document, citations))
        changes.extend(
            Change(a.op, a.target, a.moved_to) for a in document.amendments if _is_labelled(a.span, answers)
        )
    return Score(
        answers.name,
        _match(answers.citations, mentions, _same_mention),
        _match(answers.amendments, changes, _same_change),
        _match(answers.amendments, changes, _near_change),
        unresolved,
    )


def _is_labelled(span: Span, answers: Answers) -> bool:
    return answers.last_page is None or span.page is None or span.page <= answers.last_page


def _mentions(document: Document, citations: Sequence[Citation]) -> Iterator[Mention]:
    own = {*document.file_numbers, f"Release {document.release}"}
    for citation in citations:
        target = citation.target
        if target is None or target in own:
            continue
        if citation.authority in (Authority.NOTICE, Authority.FILING):
            target = target.rpartition(" ")[2]
        notes = (note.number for note in document.footnotes if note.span.covers(citation.span.start))
        yield Mention(next(notes, BODY), target, citation.authority is Authority.RULE)


def _spelling(target: str) -> str:
    """Level what filers themselves spell both ways: NYSEArca and NYSEARCA, Fee and Fees Schedule."""
    code, space, rest = target.partition(" ")
    return code.upper() + space + rest.replace("Fee Schedule", "Fees Schedule")


def _same_mention(label: Mention, found: Mention) -> bool:
    in_place = label.place == found.place or label.place.endswith("?")
    return in_place and _spelling(label.target) == _spelling(found.target)


def _addresses(change: Change) -> list[Address]:
    return [Address(_spelling(address)) for address in (change.target, change.moved_to) if address]


def _same_change(label: Change, found: Change) -> bool:
    return label.op is found.op and _addresses(label) == _addresses(found)


def _near_change(label: Change, found: Change) -> bool:
    ours, theirs = _addresses(label), _addresses(found)
    if label.op is not found.op or len(ours) != len(theirs):
        return False
    return all(a.holds(b) or b.holds(a) for a, b in zip(ours, theirs, strict=True))


def _match(
    labels: Sequence[Label[Fact]], found: Sequence[Fact], agree: Callable[[Fact, Fact], bool]
) -> Outcome[Fact]:
    required = [label for label in labels if not label.optional]
    met = _pairs([label.names for label in required], found, agree)
    spare: list[Fact] = [name for label in labels if label.optional for name in label.names]
    for row, column in met.items():
        names = required[row].names
        used = next(name for name in names if agree(name, found[column]))
        spare.extend(name for name in names if name != used)
    rest = [fact for column, fact in enumerate(found) if column not in met.values()]
    excused = set(_pairs([(name,) for name in spare], rest, agree).values())
    return Outcome(
        hits=[label for row, label in enumerate(required) if row in met],
        misses=[label for row, label in enumerate(required) if row not in met],
        false_hits=[fact for column, fact in enumerate(rest) if column not in excused],
        excused=[fact for column, fact in enumerate(rest) if column in excused],
    )


def _pairs(
    wanted: Sequence[tuple[Fact, ...]], found: Sequence[Fact], agree: Callable[[Fact, Fact], bool]
) -> dict[int, int]:
    """Pair indexes of `wanted` with indexes of `found`, as many as can be.

    Taking the first fit would let a label that fits several finds use up the only find of another.
    """
    rows = range(len(wanted))
    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(rows)
    graph.add_edges_from(
        (row, len(wanted) + column)
        for row, names in enumerate(wanted)
        for column, fact in enumerate(found)
        if any(agree(name, fact) for name in names)
    )
    partners = nx.bipartite.hopcroft_karp_matching(graph, top_nodes=rows)
    return {row: partners[row] - len(wanted) for row in rows if row in partners}
