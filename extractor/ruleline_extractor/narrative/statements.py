"""What each sentence says that the filing changes. Where it names no target, the context gives one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from ruleline_core.address import Address
from ruleline_core.amendment import Op, ValueChange
from ruleline_core.body import Part
from ruleline_core.citation import Tense
from ruleline_core.document import Document, Kind
from ruleline_extractor.narrative.clauses import Clause, clauses
from ruleline_extractor.narrative.lexicon import Action, cue
from ruleline_extractor.narrative.prose import Sentence
from ruleline_extractor.narrative.targets import Edit, edits
from ruleline_extractor.narrative.tellings import Grip, Telling, telling
from ruleline_extractor.narrative.values import stated_values

_NOTICES = (Kind.NOTICE, Kind.IMMEDIATELY_EFFECTIVE)


class Ground(Enum):
    NAMED = auto()  # The Exchange proposes to amend Rule 5.
    IMPLIED = auto()  # Rule 5 sets a fee. The Exchange proposes to raise it.
    PRESUMED = auto()  # Proposed Rule 5 provides: it is new, unless the filing shows that it exists


@dataclass(frozen=True, slots=True)
class Statement:
    edit: Edit
    ground: Ground
    values: tuple[ValueChange, ...] = ()


@dataclass(frozen=True, slots=True)
class Line:
    """A sentence, and what it was found to say."""

    sentence: Sentence
    telling: Telling | None
    statements: tuple[Statement, ...]
    speaks_of_change: bool  # true even where no target was found


def read_lines(document: Document, prose: Sequence[Sentence]) -> list[Line]:
    text = document.body.text
    said = [_own_clauses(document, sentence) for sentence in prose]
    named = [_named(sentence, found, text) for sentence, found in zip(prose, said, strict=True)]
    context = _Context(is_fee_filing=cue("fee_title").search((document.title or "").lower()) is not None)
    lines = []
    for index, sentence in enumerate(prose):
        told, statements = telling(sentence), named[index]
        context.enter(sentence)
        if not statements and told and told.grip >= Grip.FRAME and told.tense is Tense.PROPOSED:
            statements = [Statement(Edit(Op.ADD, address), Ground.PRESUMED) for address in told.addresses]
        if not statements and said[index] and _may_imply(sentence):
            goes_on = index + 1 < len(prose) and prose[index + 1].paragraph == sentence.paragraph
            values = stated_values(text[sentence.start : sentence.end])
            implied = context.implied(
                sentence, said[index], named[index + 1] if goes_on else [], bool(values)
            )
            statements = [Statement(edit, Ground.IMPLIED, values) for edit in implied]
        line = Line(sentence, told, tuple(statements), any(clause.certain for clause in said[index]))
        context.learn(line)
        lines.append(line)
    return lines


def _own_clauses(document: Document, sentence: Sentence) -> list[Clause]:
    """The clauses that tell of this filing."""
    if "§" not in sentence.shape and not _may_imply(sentence):
        return []
    found = clauses(sentence, document.body.text, is_order=document.kind not in _NOTICES)
    if not found or sentence.part in (Part.HEADER, Part.TERMS):
        return found
    is_opening = (
        sentence.part is not Part.PURPOSE and not sentence.in_footnote and sentence.has("this_filing")
    )
    return [] if sentence.has("elsewhere") and not is_opening else found


def _may_imply(sentence: Sentence) -> bool:
    return sentence.part in (Part.TERMS, Part.PURPOSE, Part.OTHER) and not sentence.in_footnote


def _named(sentence: Sentence, found: Sequence[Clause], text: str) -> list[Statement]:
    """Each edit has the figures from its clause up to the next that names a target."""
    naming = [(clause, made) for clause in found if (made := edits(clause))]
    stops = [*(clause.start for clause, _ in naming[1:]), sentence.end]
    statements = []
    for (clause, made), stop in zip(naming, stops, strict=False):
        values = stated_values(text[sentence.start if clause is naming[0][0] else clause.start : stop])
        is_replaced = any(c.action is Action.REPLACE and clause.start < c.start < stop for c in found)
        for edit in made:
            # "delete Rule 5 and replace it with ..." leaves a Rule 5.
            kept = Edit(Op.AMEND, edit.target) if is_replaced and edit.op is Op.DELETE else edit
            statements.append(Statement(kept, Ground.NAMED, values))
    return statements


@dataclass
class _Context:
    """What the prose has been about: the last change named, and the last provision told of."""

    is_fee_filing: bool
    section: int = -1
    changed: list[Edit] = field(default_factory=list)
    changed_in: int = -1  # a paragraph
    told: Telling | None = None
    told_in: int = -1
    everything: dict[Edit, None] = field(default_factory=dict)  # every change named so far, in order

    def enter(self, sentence: Sentence) -> None:
        if sentence.section != self.section:
            self.section, self.changed, self.told = sentence.section, [], None

    def learn(self, line: Line) -> None:
        paragraph, told = line.sentence.paragraph, line.telling
        if line.sentence.in_footnote:
            return
        if line.statements:
            self.changed, self.changed_in = [statement.edit for statement in line.statements], paragraph
            self.everything.update(dict.fromkeys(self.changed))
            self.told = None
        elif told and told.addresses and told.grip >= Grip.NOTE and told.tense is not Tense.PROPOSED:
            if self.told is None or self.told_in != paragraph or told.grip >= self.told.grip:
                self.told, self.told_in = told, paragraph

    def implied(
        self, sentence: Sentence, found: Sequence[Clause], coming: Sequence[Statement], has_values: bool
    ) -> list[Edit]:
        actions = {clause.action for clause in found if clause.certain or (clause.passive and has_values)}
        is_denial = any(token.word == "no" for clause in found for token in clause.tokens[:2])
        is_firm = bool(actions - {Action.TELL, Action.PROPOSE})
        if not actions or is_denial or sentence.has("boilerplate"):
            return []
        if not has_values and (sentence.has("opinion") or (not is_firm and sentence.has("argument"))):
            return []
        if noted := _proposed_in_notes(sentence):
            return [Edit(Op.AMEND, address) for address in noted]
        if coming:
            return [coming[0].edit]
        if self.told and self._is_about_told(self.told, sentence, is_firm):
            return [Edit(Op.AMEND, address) for address in self.told.addresses]
        return self._running()

    def _is_about_told(self, told: Telling, sentence: Sentence, is_firm: bool) -> bool:
        is_near = self.told_in == sentence.paragraph
        if self.is_fee_filing and told.grip is Grip.NOTE:
            return False  # a fee filing's footnotes cite the rules that define its terms
        if not self.changed:
            return is_near or (is_firm and told.grip >= Grip.FRAME)
        if is_near:
            return told.grip >= Grip.FRAME and (is_firm or self.changed_in != sentence.paragraph)
        adds_to_it = any(e.op is Op.ADD and e.target.rule == told.addresses[0].rule for e in self.changed)
        return is_firm and told.grip is Grip.SUBJECT and not adds_to_it

    def _running(self) -> list[Edit]:
        """The change under discussion, unless it could be one of several."""
        known = self.changed or list(self.everything)
        if self.is_fee_filing and len(known) > 1:
            known = [edit for edit in known if not edit.target.path][-1:]
        return known if len(known) == 1 else []


def _proposed_in_notes(sentence: Sentence) -> list[Address]:
    cited = [note.references[0] for note in sentence.notes if note.bare]
    return [address for reference in cited if reference.tense is Tense.PROPOSED for address in reference.own]
