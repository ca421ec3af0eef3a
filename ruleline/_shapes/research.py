"""The public shape of redlines, impact and findings."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Literal

from ruleline import results
from ruleline._shapes.documents import plain
from ruleline._shapes.rules import earliest, passages, source, version
from ruleline_graph.records import Finding
from ruleline_graph.research.comparison import Comparison, Difference
from ruleline_graph.research.concerned import Concerned
from ruleline_graph.research.highlights import FIGURE
from ruleline_graph.research.impact import Affected
from ruleline_graph.research.words import Piece


def diff(
    kind: Literal["days", "filing", "provisions", "files"],
    title: str,
    sides: tuple[str, str],
    compared: Comparison,
    days: tuple[date | None, date | None] = (None, None),
    notes: Sequence[str] = (),
) -> results.Diff:
    """`days` are those on which each side is asked about."""
    highlights = [
        results.Highlight(str(found.version.address), turn.kind, turn.old, turn.new, turn.unit)
        for found in compared.differences
        for turn in found.highlights
    ]
    current = [found.new for found in compared.differences]
    if kind == "provisions":
        current += [found.old for found in compared.differences]
    return results.Diff(
        kind,
        title,
        *sides,
        known_through=earliest(side.known_through for side in current if side),
        highlights=tuple(sorted(highlights, key=lambda turn: turn.kind != FIGURE)),
        provisions=tuple(_difference(found, days) for found in compared.differences),
        notes=tuple(dict.fromkeys((*notes, *compared.notes))),
    )


def _difference(found: Difference, days: tuple[date | None, date | None]) -> results.Difference:
    return results.Difference(
        op=found.verdict.value,
        certain=found.certain,
        before=version(found.old, days[0]) if found.old else None,
        after=version(found.new, days[1]) if found.new else None,
        words=None if found.pieces is None else _pieces(found.pieces),
        title=_pieces(found.title),
        before_position=found.old_position,
        reordered=found.displaced,
        text_went_to=tuple(map(str, found.text_went_to)),
        text_came_from=tuple(map(str, found.text_came_from)),
        explanations=passages(found.explanations),
    )


def _pieces(pieces: Iterable[Piece]) -> tuple[results.Piece, ...]:
    return tuple(results.Piece(piece.mark.value, piece.text) for piece in pieces)


def affected(hit: Affected, known_through: date | None) -> results.Affected:
    edge = hit.edge
    return results.Affected(
        address=str(hit.address),
        depth=hit.depth,
        path=tuple(map(str, hit.path)),
        tie=edge.kind.value,
        target=str(edge.target),
        term=edge.term,
        sentence=edge.passage.text,
        proposal=edge.proposal,
        correction=edge.correction,
        score=f"{hit.score:.4f}",
        known_through=known_through,
        source=source(edge.passage.source),
    )


def concerned(found: Concerned) -> results.Concerned:
    entry, said = found.entry, found.edge.passage
    return results.Concerned(
        name=found.name,
        role=found.role.value,
        title=entry.title,
        dated=entry.dated,
        starts=entry.starts,
        target=str(found.edge.target),
        sentence=said.text,
        source=source(said.source),
    )


def finding(found: Finding, paragraphs: Sequence[results.Paragraph] = ()) -> results.Finding:
    return results.Finding(
        type=found.type,
        source=str(found.source),
        target=plain(found.target),
        message=found.message,
        since=found.since,
        place=source(found.place) if found.place else None,
        paragraphs=tuple(paragraphs),
    )
