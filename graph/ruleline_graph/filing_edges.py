"""The edges that a filing or a notice gives by itself, and the provisions that it shows to exist."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from ruleline_core.address import Address
from ruleline_core.amendment import Op
from ruleline_core.citation import Citation, Tense
from ruleline_core.sentences import sentence_at
from ruleline_graph.corrections import correction_of
from ruleline_graph.governing import passage
from ruleline_graph.life import Life, Paper
from ruleline_graph.lineage import DAY
from ruleline_graph.moved_text import moves
from ruleline_graph.records import Change, Edge, EdgeKind, Passage, Source
from ruleline_graph.steps import Edit

_REACH = 1500  # characters


@dataclass(frozen=True, slots=True)
class Cited:
    """Word that a provision stood at an address on a day, and perhaps that it defines a term."""

    address: Address
    term: str
    day: date | None


def sentence_around(text: str, offset: int) -> tuple[int, int]:
    """Only nearby text is searched, so that many citations in one huge paragraph take linear time."""
    base = max(offset - _REACH, 0)
    start, end = sentence_at(text[base : offset + _REACH], offset - base)
    return base + start, base + end


def citing_sentence(text: str, citation: Citation, document: str) -> Passage:
    """The sentence of a provision's text that holds a citation. Its source is the citation's own place."""
    start, end = sentence_around(text, citation.at[0] if citation.at else max(text.find(citation.text), 0))
    return Passage(text[start:end], Source(document, citation.span))


class Links:
    """`name` is a file number, or the id of a document that has none."""

    def __init__(self, name: str, drafted: date | None, life: Life, edits: Sequence[Edit]) -> None:
        self._name, self._drafted, self._life = name, drafted, life
        self._edits = [edit for edit in edits if edit.changes]
        self._given = {edit.new for edit in edits if edit.new and edit.new != edit.old}
        self._existing = {edit.old for edit in edits if edit.old}
        self._touched = {edit.new for edit in self._edits if edit.new}
        self._above = {above for address in self._touched for above in address.ancestors}
        self._dropped = life.day("withdrawn") or life.day("disapproved")
        # Prose uses the addresses that the filing found, even if it binds on the day when it is filed.
        binds_at_once = drafted and drafted in (life.start, *life.parts.values())
        self._written = drafted - DAY if drafted and binds_at_once else drafted

    def binds_on(self, *addresses: Address | None) -> date | None:
        periods = self._life.periods(self._life.start_of(*addresses))
        return periods[0].start if periods else None

    def is_new(self, address: Address) -> bool:
        """Whether only this filing puts a provision at the address."""
        chain = (address, *address.ancestors)
        return next(
            (a not in self._existing for a in chain if a in self._existing or a in self._given), False
        )

    def amends(self, changes: Sequence[Change], papers: Sequence[Paper]) -> Iterator[Edge]:
        bodies = {paper.id: paper.document.body for paper in papers}
        for change in changes:
            amendment, day = change.amendment, change.operative
            start, end = sentence_around(bodies[change.document].text, amendment.span.start)
            shown = passage(change.document, bodies[change.document].quote(start, end))
            said = next(iter(change.explanations), shown)
            written = day if amendment.op is Op.ADD else day - DAY if day else self._drafted
            pending = None if day else self._name
            yield Edge(
                EdgeKind.AMENDS,
                self._name,
                amendment.target,
                said,
                written,
                self._drafted,
                self._dropped,
                pending,
            )

    def mentions(self, paper: Paper, start: date | None) -> Iterator[Edge]:
        """One edge for each provision that the prose names, with the first sentence that does."""
        body, seen = paper.document.body, set()
        for citation in paper.document.citations:
            target = citation.address
            if target is None:
                continue
            ahead = self._looks_ahead(citation.tense, target)
            if (target, ahead) not in seen:
                seen.add((target, ahead))
                written = self.binds_on(target) if ahead else self._written
                yield Edge(
                    EdgeKind.MENTIONS,
                    self._name,
                    target,
                    passage(paper.id, body.quote(*sentence_around(body.text, citation.span.start))),
                    written,
                    start,
                    proposal=self._name if ahead and written is None else None,
                    correction=correction_of(citation),
                    tense=Tense.PROPOSED if ahead else citation.tense,
                )

    def proposed_citations(self) -> Iterator[Edge]:
        """Those in text that is not in force. The rest come from the versions."""
        for edit in self._edits:
            new = edit.printed and edit.printed.new
            if not (new and new.text and edit.source) or self.binds_on(edit.old, edit.new):
                continue
            for citation in new.citations:
                if (target := citation.address) and target != new.address:
                    given = any(holder in self._given for holder in (target, *target.ancestors))
                    yield Edge(
                        EdgeKind.CITES,
                        str(new.address),
                        target,
                        citing_sentence(new.text, citation, edit.source.document),
                        *(None if given else self._drafted, self._drafted, self._dropped),
                        proposal=self._name,
                        correction=correction_of(citation),
                    )

    def relations(self, paper: Paper) -> Iterator[Edge]:
        """A relation is a proposal's if it is said of text that the filing has yet to bring into force."""
        for relation in paper.document.relations:
            source = relation.source
            changed = source in self._above or not self._touched.isdisjoint((source, *source.ancestors))
            day = self.binds_on(source) if changed else None
            pending = self._name if changed and not day else None
            yield Edge(
                EdgeKind(relation.kind.value),
                str(source),
                relation.target,
                passage(paper.id, relation.quote),
                *(self._drafted, day or self._drafted, self._dropped if changed else None),
                proposal=pending,
            )

    def moved_text(self) -> Iterator[Edge]:
        for move in moves(self._edits):
            new = move.into.printed and move.into.printed.new
            if new and new.text and move.into.source:
                yield self._move(
                    move.out_of, new.address, Passage(new.text[move.start : move.end], move.into.source)
                )
        for edit in self._edits:
            if edit.printed is None and edit.moves and edit.new and edit.told:
                yield self._move(edit, edit.new, edit.told[0])

    def cited(self, papers: Sequence[Paper]) -> Iterator[Cited]:
        for paper in papers:
            document = paper.document
            for citation in document.citations:
                target = citation.address
                if (
                    target
                    and citation.tense is not Tense.FORMER
                    and not self._looks_ahead(citation.tense, target)
                ):
                    yield Cited(target, "", self._written)
            ends = [end for relation in document.relations for end in (relation.source, relation.target)]
            in_text = [
                c.address for p in document.provisions for w in (p.old, p.new) if w for c in w.citations
            ]
            above = [address.parent for address in self._given]
            for address in filter(None, (*ends, *in_text, *above)):
                if not self.is_new(address):
                    yield Cited(address, "", self._written)
            for definition in document.definitions:
                if not self.is_new(definition.address):
                    yield Cited(definition.address, definition.term, self._written)

    def _looks_ahead(self, tense: Tense, target: Address) -> bool:
        if tense is Tense.PROPOSED:
            return bool(self._edits)
        return tense is Tense.UNSTATED and self.is_new(target)

    def _move(self, edit: Edit, target: Address, said: Passage) -> Edge:
        day = self.binds_on(edit.old, edit.new)
        pending = None if day else self._name
        return Edge(
            EdgeKind.MOVED_TO,
            str(edit.address),
            target,
            said,
            day,
            day or self._drafted,
            self._dropped,
            pending,
        )
