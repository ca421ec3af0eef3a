"""Differences as the rows of a redline, inline and side by side."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from markupsafe import Markup

from ruleline_core.address import Address
from ruleline_core.provision import Mark
from ruleline_graph.records import Passage, Version
from ruleline_graph.research.comparison import Difference
from ruleline_graph.research.words import Piece
from ruleline_site.inline import Layered, Stretch, tag
from ruleline_site.links import Citing

_TAGS = {Mark.ADDED: "ins", Mark.DELETED: "del"}


@dataclass(slots=True)
class RedlineRow:
    """One changed provision, or a run of `unchanged` ones. `inline` is None where nothing can be marked."""

    difference: Difference | None = None
    unchanged: list[Address] = field(default_factory=list)
    inline: Markup | None = None
    old: Markup | None = None
    new: Markup | None = None
    title: Markup | None = None
    told: list[Passage] = field(default_factory=list)


def redline(entries: Sequence[Difference | Address], citing: Citing | None = None) -> list[RedlineRow]:
    """An address stands for an unchanged provision."""
    rows: list[RedlineRow] = []
    above = {a for each in entries if isinstance(each, Difference) for a in each.version.address.ancestors}
    for entry in entries:
        if isinstance(entry, Difference):
            rows.append(_row(entry, citing))
        elif entry in above or not entry.path:
            continue
        elif not rows or rows[-1].difference:
            rows.append(RedlineRow(unchanged=[entry]))
        elif not rows[-1].unchanged[-1].holds(entry):
            rows[-1].unchanged.append(entry)
    said: set[Passage] = set()
    for row in rows:
        if row.inline is not None:  # one sentence often explains a whole run of printed changes
            row.told = [passage for passage in row.told if passage not in said]
        said.update(row.told)
    return rows


def _row(found: Difference, citing: Citing | None) -> RedlineRow:
    links = [stretch for stretch, _ in citing.citations(found.new)] if citing and found.new else []
    row = RedlineRow(found, told=list(found.explanations))
    if any(piece.mark is not Mark.KEPT for piece in found.title):
        text, marks = _marked(found.title)
        row.title = Layered(text, marks).inline(0, len(text))
    if found.pieces is None:
        row.old, row.new = _plain(found.old, []), _plain(found.new, links)
        if found.new and not row.told:
            before = found.old.descriptions if found.old else ()
            row.told = [passage for passage in found.new.descriptions if passage not in before]
        return row
    old, deleted = _marked([piece for piece in found.pieces if piece.mark is not Mark.ADDED])
    new, added = _marked([piece for piece in found.pieces if piece.mark is not Mark.DELETED])
    both, marks = _marked(found.pieces)
    row.old, row.new = Layered(old, deleted).blocks(), Layered(new, links, added).blocks()
    if _columns(both) > max(_columns(old), _columns(new)):  # marked inline, its cells would run together
        row.inline = row.old + row.new
    else:
        row.inline = Layered(both, [_shifted(stretch, found.pieces) for stretch in links], marks).blocks()
    return row


def _plain(version: Version | None, links: list[Stretch]) -> Markup | None:
    return Layered(version.text, links).blocks() if version and version.text else None


def _marked(pieces: Sequence[Piece]) -> tuple[str, list[Stretch]]:
    marks, at = [], 0
    for piece in pieces:
        if piece.mark in _TAGS:
            marks.append(tag(_TAGS[piece.mark], at, at + len(piece.text)))
        at += len(piece.text)
    return "".join(piece.text for piece in pieces), marks


def _columns(text: str) -> int:
    return max(line.count("\t") for line in text.split("\n"))


def _shifted(stretch: Stretch, pieces: Sequence[Piece]) -> Stretch:
    """A stretch of the new text, at its place in the text that also holds the deletions."""
    start, end, at = stretch.start, stretch.end, 0
    for piece in pieces:
        if piece.mark is Mark.DELETED:
            start += len(piece.text) * (at <= stretch.start)
            end += len(piece.text) * (at < stretch.end)
        else:
            at += len(piece.text)
    return stretch._replace(start=start, end=end)
