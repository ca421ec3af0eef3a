"""What each sentence says that the filing changes. Where it names no target, the context gives one."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from ruleline_core.address import Address
from ruleline_core.amendment import Op, ValueChange
from ruleline_core.body import Part
from ruleline_core.citation import Tense
from ruleline_core.document import Document
from ruleline_core.typed_address import FEE_SCHEDULE
from ruleline_extractor.narrative.clauses import Clause, clauses
from ruleline_extractor.narrative.context import Context
from ruleline_extractor.narrative.lexicon import Action, cue, words
from ruleline_extractor.narrative.prose import Sentence
from ruleline_extractor.narrative.subject import sole_subject
from ruleline_extractor.narrative.targets import Edit, by_labels, edits
from ruleline_extractor.narrative.tellings import Grip, Telling, telling
from ruleline_extractor.narrative.values import stated_values

_WEAK = frozenset({Action.WRITE, Action.TELL, Action.MAKE, Action.PROPOSE})


class Ground(Enum):
    NAMED = auto()  # The Exchange proposes to amend Rule 5.
    IMPLIED = auto()  # Rule 5 sets a fee. The Exchange proposes to raise it.
    PRESUMED = auto()  # Proposed Rule 5 provides: it is new, unless the filing shows that it exists
    NOTED = auto()  # the same, from a passing "See proposed Rule 5"


class Statement(NamedTuple):
    edit: Edit
    ground: Ground
    values: tuple[ValueChange, ...] = ()


class Line(NamedTuple):
    """A sentence, and what it was found to say."""

    sentence: Sentence
    telling: Telling | None
    statements: tuple[Statement, ...]
    speaks_of_change: bool  # true even where no target was found
    topic: tuple[Edit, ...]  # the change under discussion, once the sentence is read

    @property
    def announces(self) -> bool:
        """Whether it tells of a change, and not only of a proposed text."""
        return self.speaks_of_change or any(s.ground is Ground.NAMED for s in self.statements)


def read_lines(document: Document, prose: Sequence[Sentence]) -> list[Line]:
    text = document.body.text
    said = [_own_clauses(document, sentence) for sentence in prose]
    named = [
        [*_named(sentence, found, text), *_relabelled(sentence, text)]
        or _of_schedule(sentence, found, document)
        if found or len(sentence.references) > 1
        else []
        for sentence, found in zip(prose, said, strict=True)
    ]
    title = (document.title or "").rpartition(";")[2].lower()
    is_fee_filing, is_outside = (
        cue(name).search(title) is not None for name in ("fee_title", "outside_rulebook")
    )
    lines = _lines(document, prose, said, named, Context(is_fee_filing, is_outside))
    if any(line.statements for line in lines) or not any(line.speaks_of_change for line in lines):
        return lines
    subject = sole_subject(document, prose, is_fee_filing, is_outside)
    return (
        _lines(document, prose, said, named, Context(is_fee_filing, is_outside, subject))
        if subject
        else lines
    )


def _lines(
    document: Document,
    prose: Sequence[Sentence],
    said: Sequence[Sequence[Clause]],
    named: Sequence[list[Statement]],
    context: Context,
) -> list[Line]:
    text = document.body.text
    lines = []
    for index, sentence in enumerate(prose):
        told = telling(sentence) if sentence.references or sentence.notes else None
        context.enter(sentence)
        if not (told or said[index] or named[index]):
            lines.append(Line(sentence, None, (), False, tuple(context.running(sentence))))
            continue
        goes_on = index + 1 < len(prose) and prose[index + 1].paragraph == sentence.paragraph
        following = named[index + 1] if goes_on else []
        coming = [s.edit for s in following if not _only_prices(s, prose[index + 1], context)]
        statements = (
            [statement for statement in named[index] if not _only_prices(statement, sentence, context)]
            or _suggested(told, Grip.FRAME, Ground.PRESUMED)
            or (_taken_up(sentence, prose[index - 1], said[index], text) if index else [])
            or _implied(sentence, said[index], coming, context, text)
            or _suggested(told, Grip.NOTE, Ground.NOTED)
        )
        firm = [statement.edit for statement in statements if statement.ground is not Ground.NOTED]
        context.learn(sentence, firm, told, is_named=bool(named[index]))
        speaks = any(clause.certain for clause in said[index])
        lines.append(Line(sentence, told, tuple(statements), speaks, tuple(context.running(sentence))))
    return lines


def _only_prices(statement: Statement, sentence: Sentence, context: Context) -> bool:
    """In a filing on the fee schedule, "raise the rate for orders under Rule 5" leaves Rule 5 alone."""
    target = statement.edit.target
    if not context.summary or not all(a.number.startswith(FEE_SCHEDULE) for a in context.summary):
        return False
    if target.number.startswith(FEE_SCHEDULE) or cue("holds_fees").search(target):
        return False
    places = (r.start - sentence.start for r in sentence.references if target in r.own)
    return any(cue("leans").search(sentence.shape, 0, place) for place in places)


def _own_clauses(document: Document, sentence: Sentence) -> list[Clause]:
    """The clauses that tell of this filing."""
    if not _may_imply(sentence):
        # Here a clause counts only if it names the filer's rule, which a citation in an aside never is.
        places = (reference.start - sentence.start for reference in sentence.references if reference.own)
        if not any(sentence.shape[place] == "§" for place in places):
            return []
    if sentence.in_footnote and sentence.has("revises_filing"):
        return []
    found = clauses(sentence, document)
    if not found or sentence.part in (Part.HEADER, Part.TERMS):
        return found
    if sentence.part is not Part.PURPOSE and not sentence.in_footnote and sentence.has("this_filing"):
        return found
    other = sentence.find("elsewhere")
    if other is None:
        return found
    if sentence.has("done_elsewhere"):
        found = [
            clause for clause in found if clause.certain or clause.start > sentence.start + other.start()
        ]
        if not found:
            return found
    # Words before the turn to another filing are about this one, and so are those after "now".
    now = cue("now").search(sentence.shape, other.end())
    since, until = other.start(), now.start() if now else len(sentence.shape)
    if found[0].start - sentence.start < since and found[0].certain:
        return found
    return [clause for clause in found if not since <= clause.start - sentence.start < until]


def _may_imply(sentence: Sentence) -> bool:
    return sentence.part in (Part.TERMS, Part.PURPOSE, Part.OTHER) and not sentence.in_footnote


def _named(sentence: Sentence, found: Sequence[Clause], text: str) -> list[Statement]:
    """Each edit has the figures from its clause up to the next that names a target."""
    if not found:
        return []
    naming: list[tuple[Clause, list[Edit]]] = []
    is_of_paper = False  # "revise the Policy to describe the process in Rule 5"
    for clause in found:
        if is_of_paper and clause.is_purpose:
            continue
        if made := edits(clause, naming[-1][1] if naming and clause.is_purpose else ()):
            naming.append((clause, made))
        is_of_paper = not made and any(token.word in words().lists["papers"] for token in clause.tokens[-2:])
    if len(naming) == 1 and len(naming[0][1]) == 1 and "¤" in sentence.shape:
        naming[0][1].extend(by_labels(found, naming[0][1][0].target))
    starts = [sentence.start, *(clause.start for clause, _ in naming[1:]), sentence.end]
    statements = []
    for (clause, made), (start, stop) in zip(naming, pairwise(starts), strict=False):
        values = stated_values(text[start:stop])
        is_replaced = any(c.action is Action.REPLACE and clause.start < c.start < stop for c in found)
        proposed = {a for r in sentence.references if r.tense is Tense.PROPOSED for a in r.own}
        for edit in made:
            is_debated = edit.op is Op.AMEND and sentence.part is Part.DISCUSSION
            if edit.target in proposed and (edit.op is Op.DELETE or is_debated):
                continue  # a change to the proposal, and not to the rulebook
            if edit.op is Op.DELETE and is_replaced:  # "delete Rule 5 and replace it with" leaves a Rule 5
                statements.append(Statement(Edit(Op.AMEND, edit.target), Ground.NAMED, values))
            elif edit.op is Op.AMEND and edit.target in proposed and _sets_out(clause):
                statements.append(Statement(Edit(Op.ADD, edit.target), Ground.PRESUMED, values))
            else:
                statements.append(Statement(edit, Ground.NAMED, values))
    return statements


def _of_schedule(sentence: Sentence, found: Sequence[Clause], document: Document) -> list[Statement]:
    """ "Amend its price list" names the target, though in small letters it cites nothing."""
    if not (found and found[0].certain and document.sro and _may_imply(sentence)) or found[0].is_denied:
        return []
    words = sentence.find("changes_schedule")
    if not words or all(clause.start != sentence.start + words.start() for clause in found):
        return []
    values = stated_values(document.body.text[sentence.start : sentence.end])
    return [Statement(Edit(Op.AMEND, Address.of(document.sro, FEE_SCHEDULE)), Ground.NAMED, values)]


def _sets_out(clause: Clause) -> bool:
    """Whether the verb brings a whole text: "describe the drill", "adopt a drill", not "add a word"."""
    if clause.action is Action.ADD:
        return not clause.verb.startswith("add")
    return clause.action in (Action.WRITE, Action.TELL)


def _relabelled(sentence: Sentence, text: str) -> Iterator[Statement]:
    """Moves with no verb of moving: "current Rule 5(a) (proposed Rule 5(b))", "(a) would become (b)"."""
    for first, second in pairwise(reference for reference in sentence.references if reference.own):
        between = text[first.end : second.start].lower()
        is_gloss = {first.tense, second.tense} == {Tense.CURRENT, Tense.PROPOSED} and cue("gloss").search(
            between
        )
        if (is_gloss and text.startswith(")", second.end)) or cue("becomes").search(between):
            old, new = (second, first) if first.tense is Tense.PROPOSED else (first, second)
            for gone, came in zip(old.own, new.own if len(old.own) == len(new.own) else (), strict=False):
                if not (gone.holds(came) or came.holds(gone)):
                    yield Statement(Edit(Op.MOVE, gone, came), Ground.PRESUMED)


def _suggested(told: Telling | None, least: Grip, ground: Ground) -> list[Statement]:
    if told is None or told.suggests is None or told.grip < least:
        return []
    return [Statement(Edit(told.suggests, address), ground) for address in told.addresses]


def _taken_up(sentence: Sentence, before: Sentence, found: Sequence[Clause], text: str) -> list[Statement]:
    """The target of "amend that rule", if the sentence before it cites just one."""
    if not found or before.paragraph != sentence.paragraph or not _may_imply(sentence):
        return []
    cited = [address for reference in before.references for address in (*reference.own, *reference.foreign)]
    if len(cited) != 1 or not any(reference.own for reference in before.references):
        return []
    anaphor = sentence.find("anaphor")
    leading = [clause for clause in found if anaphor and clause.start <= sentence.start + anaphor.start()]
    if not leading or leading[-1].is_denied or leading[-1].action in _WEAK:
        return []
    edit = Edit(Op.DELETE if _deletes_whole(sentence, cited[0]) else Op.AMEND, cited[0])
    return [Statement(edit, Ground.IMPLIED, stated_values(text[sentence.start : sentence.end]))]


def _implied(
    sentence: Sentence, found: Sequence[Clause], coming: Sequence[Edit], context: Context, text: str
) -> list[Statement]:
    """The change that a sentence tells of without naming its target."""
    found = [clause for clause in found if not clause.is_denied]
    if not found or not _may_imply(sentence):
        return []
    values = stated_values(text[sentence.start : sentence.end])
    fronted = sentence.find("fronted")
    actions = {
        clause.action for clause in found if clause.certain or values or (fronted and not clause.passive)
    }
    is_firm = bool(actions - _WEAK)
    if not actions or sentence.has("product_listing"):
        return []
    if not values and any(map(sentence.has, ("boilerplate", "opinion", *(() if is_firm else ("argument",))))):
        return []
    if fronted:
        places = [address for cited in sentence.references_in(*fronted.span()) for address in cited.own]
        return [Statement(Edit(Op.AMEND, address), Ground.NAMED, values) for address in places]
    if noted := _proposed_in_notes(sentence):
        op, ground = (Op.ADD, Ground.PRESUMED) if _sets_out(found[0]) else (Op.AMEND, Ground.IMPLIED)
        return [Statement(Edit(op, address), ground, values) for address in noted]
    meant = coming[:1] or context.meant(sentence, is_firm)
    if context.told and [edit.target for edit in meant] == [*context.told.addresses] and not coming:
        meant = [Edit(Op.DELETE, e.target) if _deletes_whole(sentence, e.target) else e for e in meant]
    return [Statement(edit, Ground.IMPLIED, values if len(meant) == 1 else ()) for edit in meant]


def _deletes_whole(sentence: Sentence, told: Address) -> bool:
    """ "This paragraph" is the provision just told of only if that was a paragraph, and not a whole rule."""
    found = sentence.find("deletes_it")
    return found is not None and "replac" not in sentence.shape and (bool(told.path) or " rule" in found[0])


def _proposed_in_notes(sentence: Sentence) -> list[Address]:
    cited = [note.references[0] for note in sentence.notes if note.bare or note.sees_proposed]
    return [address for reference in cited if reference.tense is Tense.PROPOSED for address in reference.own]
