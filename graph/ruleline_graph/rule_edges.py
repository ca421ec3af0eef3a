"""The edges that leave a rule's provisions while they are in force."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from ruleline_core.address import Address
from ruleline_graph.corrections import correction_of
from ruleline_graph.filing_edges import citing_sentence
from ruleline_graph.lineage import Stay, holder, overlap
from ruleline_graph.records import Edge, EdgeKind, Version
from ruleline_graph.tree import Text

_CONTEXT = 24  # characters before a citation that show it to be the same one in a later text


def joined(edges: Sequence[Edge]) -> list[Edge]:
    """One edge for a sentence that stays the same from version to version. They come earliest first."""
    found: list[Edge] = []
    last: dict[tuple[object, ...], int] = {}
    for edge in edges:
        key = (edge.source, edge.target, edge.term, edge.passage.text)
        before = found[last[key]] if key in last else None
        if before and (before.start, before.end) == (edge.start, edge.end):
            continue
        if before and before.end == edge.start and (edge.term or before.written == edge.written):
            found[last[key]] = replace(before, end=edge.end)
        else:
            last[key] = len(found)
            found.append(edge)
    return found


def citations(versions: Sequence[tuple[Version, Text]]) -> list[Edge]:
    """A citation that an amendment leaves alone keeps the day on which it was first written."""
    edges = []
    earlier: dict[str, dict[tuple[str, Address], date | None]] = defaultdict(dict)
    for version, text in sorted(versions, key=lambda pair: pair[0].start or date.min):
        kept, written = earlier[version.lineage], {}
        for citation in version.citations:
            target = citation.address
            if not (target and version.text and version.source) or target == version.address:
                continue
            start, end = citation.at or (0, 0)
            key = (version.text[max(start - _CONTEXT, 0) : end], target)
            written[key] = kept.get(key, version.written)
            document = (text.cited_in or {}).get(citation.span, version.source.document)
            said = citing_sentence(version.text, citation, document)
            days = (written[key], version.start, version.end)
            edges.append(
                Edge(
                    EdgeKind.CITES,
                    str(version.address),
                    target,
                    said,
                    *days,
                    correction=correction_of(citation),
                )
            )
        # In a text whose marks were lost, a citation may be one that the filing adds.
        earlier[version.lineage] = {} if text.marks_lost else written
    return joined(edges)


def relations(stated: Sequence[Edge], stays: Sequence[Stay]) -> Iterator[Edge]:
    """Each relation, for as long as the provision of which it was said stands, at whatever address."""
    at: dict[str, list[Stay]] = defaultdict(list)
    of: dict[str, list[Stay]] = defaultdict(list)
    for stay in sorted(stays, key=lambda stay: stay.start or date.min):
        at[stay.address].append(stay)
        of[stay.lineage].append(stay)
    for edge in stated:
        named = holder(at[edge.source], edge.start)
        if named is None:
            yield edge
        for stay in of[named.lineage] if named else ():
            if days := overlap(edge, stay):
                yield replace(edge, source=str(stay.address), start=days[0], end=days[1])
