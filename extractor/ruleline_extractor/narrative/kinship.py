"""A filer's statements that its rule follows another SRO's, or takes it in by reference."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from ruleline_core.address import Address
from ruleline_core.amendment import Amendment, Op
from ruleline_core.body import Part
from ruleline_core.citation import Kinship, Relation
from ruleline_core.document import Document
from ruleline_core.sentences import sentence_at
from ruleline_extractor.narrative.lexicon import cue
from ruleline_extractor.narrative.prose import EXPOSITION, Sentence
from ruleline_extractor.narrative.statements import Ground, Line

_CUES = ((Kinship.INCORPORATES, "incorporates"), (Kinship.MODELLED_ON, "modelled"))
_SMALL_FILING = 3  # with more changes than this, "the proposal is based on" is not said of them all


def relations(document: Document, lines: Sequence[Line], amendments: Sequence[Amendment]) -> list[Relation]:
    """Each tie once, with the first words that state it."""
    found: dict[tuple[Kinship, Address, Address], Relation] = {}
    for relation in (*_in_rule_text(document), *_in_prose(document, lines, _all_changed(amendments))):
        found.setdefault((relation.kind, relation.source, relation.target), relation)
    return list(found.values())


def _all_changed(amendments: Sequence[Amendment]) -> list[Address]:
    results = {a.moved_to or a.target: None for a in amendments if a.op is not Op.DELETE}
    outermost = [address for address in results if not any(a in results for a in address.ancestors)]
    return outermost if len(outermost) <= _SMALL_FILING else []


def _in_prose(document: Document, lines: Sequence[Line], everything: list[Address]) -> Iterator[Relation]:
    latest: list[Address] = []
    scope = None
    for line in lines:
        sentence = line.sentence
        # The exposition keeps to one change for a section; an argument turns to another with each paragraph.
        is_exposition = sentence.part in EXPOSITION and not sentence.in_footnote
        here = (sentence.section, None if is_exposition else sentence.paragraph)
        if here != scope:
            scope, latest = here, []
        if made := [s.edit for s in line.statements if s.ground is not Ground.NOTED]:
            about = line.topic if is_exposition and line.topic else made
            latest = [edit.result for edit in about if edit.op is not Op.DELETE]
        if claim := _claim(sentence):
            kind, named, targets = claim
            is_general = sentence.part is not Part.PURPOSE or len(everything) == 1
            sources = named or latest or (everything if is_general and sentence.has("whole_proposal") else [])
            quote = document.body.quote(sentence.start, sentence.end)
            yield from (Relation(kind, source, target, quote) for source, target in _pairs(sources, targets))


def _pairs(sources: Sequence[Address], targets: Sequence[Address]) -> Iterable[tuple[Address, Address]]:
    """(g) and (h) follow another rule's (g) and (h), each its own."""
    is_parallel = [address.label for address in sources] == [address.label for address in targets]
    return zip(sources, targets, strict=True) if is_parallel else product(sources, targets)


def _claim(sentence: Sentence) -> tuple[Kinship, list[Address], list[Address]] | None:
    """The kind of tie, the filer's rules that the sentence names before the cue, and the other SRO's."""
    noted = [(note.mark, r) for note in sentence.notes for r in note.references if r.foreign]
    cited = [(r.start, r) for r in sentence.references if r.foreign] + noted
    if not cited:
        return None
    for kind, name in _CUES:
        found = cue(name).search(sentence.shape)
        if not found or cue("unlike").search(sentence.shape, max(found.start() - 40, 0), found.start()):
            continue
        # A rule that "is incorporated by reference" stands before the cue.
        opens = sentence.start + (found.start() if kind is Kinship.MODELLED_ON else 0)
        targets = [address for at, reference in cited if at >= opens for address in reference.foreign]
        before = [r for r in sentence.references_in(0, found.end()) if r.own]
        return (kind, list(before[0].own) if before else [], targets) if targets else None
    return None


def _in_rule_text(document: Document) -> Iterator[Relation]:
    for provision in document.provisions:
        new = provision.new
        if new is None or new.text is None or "by reference" not in new.text:
            continue
        for citation in new.citations:
            target = citation.address
            if target is None or target.book == new.address.book or citation.at is None:
                continue
            start, end = sentence_at(new.text, citation.at[0])
            if cue("incorporates").search(new.text[start:end].lower().replace(".", " ")):
                quote = document.body.quote(*sentence_at(document.body.text, citation.span.start))
                yield Relation(Kinship.INCORPORATES, new.address, target, quote)
