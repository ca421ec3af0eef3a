"""Blocks to documents: split a file, then give each document its body, header and milestones."""

from dataclasses import replace

from ruleline_core.body import Body, Part
from ruleline_core.document import Caveat, Document, Hints, Kind
from ruleline_core.errors import Refused
from ruleline_core.registry import find_sro
from ruleline_extractor.reading import Block, Reading
from ruleline_extractor.structure.compose import compose
from ruleline_extractor.structure.exchange_notice import as_exchange_notice
from ruleline_extractor.structure.exhibit import as_exhibit
from ruleline_extractor.structure.lost_notes import with_plain_notes
from ruleline_extractor.structure.release import as_release, is_sro_matter
from ruleline_extractor.structure.segments import Segment, segments

__all__ = ["split", "whole_body"]


def split(reading: Reading, hints: Hints) -> list[Document]:
    """One document for each release, exhibit or notice in the file. Raises `Refused` if there is none."""
    documents = [_rulebook(reading, hints.rulebook, hints)] if hints.rulebook else _documents(reading, hints)
    if not documents:
        raise Refused(
            "it holds no SRO filing, exhibit or exchange notice "
            "(for rulebook text give --rulebook; for an unnamed exhibit, --filing)"
        )
    caveats = tuple(map(Caveat, reading.warnings))
    return [replace(d, format=reading.format, warnings=caveats + d.warnings) for d in documents]


def whole_body(reading: Reading) -> Body:
    """All the text of any file, related or not, with its footnotes last."""
    return _whole(reading).body


def _whole(reading: Reading) -> Document:
    return compose(list(reading.blocks), reading.format, lambda texts: [Part.OTHER] * len(texts))


def _documents(reading: Reading, hints: Hints) -> list[Document]:
    blocks = with_plain_notes(list(reading.blocks)) if reading.format == "text" else reading.blocks
    documents = []
    first: Segment | None = None
    for segment in segments(blocks):
        first = first or segment
        if is_sro_matter(segment) and (release := as_release(segment, reading, hints)):
            documents.append(release)
    if documents or first is None or (first.is_from_register and not hints.filing):
        return documents
    other = _unheaded(first.blocks, reading.format, hints)
    return [other] if other else []


def _unheaded(blocks: list[Block], form: str, hints: Hints) -> Document | None:
    composed = compose(blocks, form, lambda texts: [Part.OTHER] * len(texts))
    notice = None if hints.filing else as_exchange_notice(composed, hints)
    return notice or as_exhibit(composed, hints)


def _rulebook(reading: Reading, book: str, hints: Hints) -> Document:
    sro = find_sro(book)
    if not sro and not book.isalnum():
        raise Refused(f"{book!r} is not an SRO's code or name")
    document = _whole(reading)
    if not document.body.text:
        raise Refused("the file has no text")
    unknown = () if sro else (Caveat(f"{book!r} is not in the SRO registry; it is taken as a new code"),)
    return replace(
        document,
        kind=Kind.RULEBOOK,
        sro=sro.code if sro else book.upper(),
        dated=hints.as_of,
        warnings=document.warnings + unknown,
    )
