"""From a replayed tree to dated versions, in outline order."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from ruleline_core.address import Address
from ruleline_graph.corrections import correction_of
from ruleline_graph.lineage import DAY, Stay, overlap
from ruleline_graph.outline_order import in_order
from ruleline_graph.records import Version
from ruleline_graph.tree import Node, Place, Tenure, Text, Tree, label_of


@dataclass(frozen=True, slots=True)
class _Days:
    start: date | None
    end: date | None


@dataclass(slots=True)
class Outline:
    """One rule through time. Each version comes with the text that it was cut from."""

    versions: list[tuple[Version, Text]]
    stays: list[Stay]


def outlines(tree: Tree) -> dict[Address, Outline]:
    found = {}
    for label in tree.root.held:
        outline = Outline([], [])
        for tenure in tree.root.tenures(label):
            _walk(Address(label), tenure, tenure.place, outline)
        ranks = _ranks(tree, {stay.address for stay in outline.stays})
        outline.versions.sort(key=lambda pair: (ranks[pair[0].address], pair[0].start or date.min))
        found[Address(label)] = outline
    return found


def _walk(address: Address, tenure: Tenure, cause: Place, outline: Outline) -> None:
    """`cause` is the place, its own or an ancestor's, whose start began this tenure."""
    node = tenure.node
    outline.stays.append(Stay(node.lineage, address, tenure.start, tenure.end, tenure.ended_by))
    outline.versions += _versions(address, tenure, cause)
    for label in node.held:
        for below in node.tenures(label):
            if days := overlap(tenure, below):
                own = below.start == days[0] and (below.place.filing or not cause.filing)
                ended_by = below.ended_by if below.end == days[1] else tenure.ended_by
                clipped = replace(below, start=days[0], end=days[1], ended_by=ended_by)
                _walk(address.child(label), clipped, below.place if own else cause, outline)


def _versions(address: Address, tenure: Tenure, cause: Place) -> Iterator[tuple[Version, Text]]:
    node: Node = tenure.node
    for text, after in zip(node.texts, [*node.texts[1:], None], strict=True):
        days = overlap(tenure, _Days(text.start, after.start if after else None))
        if days is None or (after and after.start is None):
            continue
        start, end = days
        # The later of the text's start and the place's brought this version about.
        placed = start == tenure.start and (text.start != start or not text.filing)
        placed = placed and (cause.proposed or not text.proposed)  # a tried text has no start of its own
        known = min(text.known_through, end - DAY) if text.known_through and end else text.known_through
        corrected = [
            f"Correction: {citation.text} means {citation.target}. {reason}"
            for citation in text.citations
            if (reason := correction_of(citation))
        ]
        notes = (*text.notes, *corrected, *([cause.note] if cause.note and start == tenure.start else ()))
        yield (
            Version(
                node.lineage,
                address,
                text.words,
                text.evidence,
                start,
                end,
                text.title,
                cause.filing if placed else text.filing,
                text.source,
                known,
                text.descriptions,
                text.citations,
                tuple(dict.fromkeys((*text.defines, *node.terms))),
                proposed=text.proposed or (cause.proposed and placed),
                has_gap=text.is_blank or text.doubted or not node.printed_whole,
                notes=tuple(dict.fromkeys(notes)),
                start_unknown=start is None or (cause.guessed if placed else text.guessed),
                written=text.written,
            ),
            text,
        )


def _ranks(tree: Tree, addresses: set[Address]) -> dict[Address, tuple[int, ...]]:
    below: dict[Address, list[str]] = defaultdict(list)
    ranks: dict[Address, tuple[int, ...]] = {}
    for address in addresses:
        if address.parent:
            below[address.parent].append(label_of(address))
        else:
            ranks[address] = ()
    for parent in sorted(below, key=len):
        for rank, label in enumerate(in_order(below[parent], tree.printed_order.get(parent, ()))):
            ranks[parent.child(label)] = (*ranks[parent], rank)
    return ranks
