"""Sentences that set a subject of the vocabulary, such as a minimum increment."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from operator import and_

from ruleline_model.compiler.clauses import Clause, Clauses, Value
from ruleline_model.compiler.conditions import EXCEPT, IF, Reader
from ruleline_model.compiler.context import (
    FORMULA,
    RESIDUAL,
    framed_by,
    governing,
    headed,
    opening_condition,
    under,
)
from ruleline_model.compiler.frames import PROVIDED_OTHERWISE, SETS_OTHERWISE, unframed
from ruleline_model.compiler.quantities import find_amounts
from ruleline_model.compiler.scope import Scope, Way
from ruleline_model.compiler.statement import Escape, SameAs, Statement, Topic
from ruleline_model.compiler.texts import Sentence
from ruleline_model.compiler.vocabulary import Subject, Vocabulary, any_of
from ruleline_model.compiler.wording import (
    REFERENCE,
    blank,
    masked,
    outside_brackets,
    remembered,
    squeezed,
    symbol_lists,
)
from ruleline_model.runtime.decision import NO, Step

_CUE = re.compile(rf"\b(?:{IF}|{EXCEPT})\b", re.IGNORECASE)
_MENTION = re.compile(
    r"\b(?:with|of|than|to|by|at|one|nearest|not be \w+ in) (?:(?:an?|the|one) )?$", re.IGNORECASE
)
_VERB = re.compile(r"(?<!that )\b(?:is|are|shall|must|will|may|would)\b")
_AS_FOLLOWS = re.compile(r"(?:\b(?:is|are|(?:shall|will|must) be)(?: as follows)?|\bas follows)? ?:$")
_REFERS = re.compile(
    rf"\b(?:same as|in accordance with|set forth in|provided in|governed by)\b[^.;]{{0,40}}?{REFERENCE}", re.I
)
_SUCH = re.compile(r"\s*Such\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class SubjectReader:
    name: str
    subject: Subject
    vocabulary: Vocabulary

    @property
    def reader(self) -> Reader:
        return Reader(self.vocabulary, self.subject)

    @property
    def topic(self) -> Topic:
        return Topic(self.name, self.subject.title, self.subject.outputs, is_subject=True)

    @property
    def units(self) -> list[str | None]:
        return [None if unit == "none" else unit for unit in self.subject.units]

    def statements(self, sentence: Sentence, previous: Sentence | None) -> Iterator[Statement]:
        framed = unframed(sentence, self.vocabulary)
        if framed is None:
            return
        words = squeezed(framed.words)
        carried = Scope()
        if previous and _SUCH.match(words) and (before := unframed(previous, self.vocabulary)):
            opening = self.subject.pattern.split(squeezed(before.words))[0]
            carried = self.reader.scope(opening_condition(opening)[0])
        opens = r"(?:the |[^,;]{1,120}? (?:shall|will) have an? )?"
        again = rf"[,;] and (?={opens}{self.subject.pattern.pattern})"
        for n, part in enumerate(re.split(again, words, flags=re.IGNORECASE)):
            for statement in self._part(part, sentence, is_sequel=n > 0):
                statement = replace(statement, scope=statement.scope & carried)
                yield framed_by(self.finished(statement, sentence), framed, sentence, self.reader)

    def listed(self, lead_in: Sentence) -> Iterator[Statement]:
        """The items under "the following principles apply:", where the words before it name the subject."""
        until = Escape(SETS_OTHERWISE, f"It holds only until it is changed: “{lead_in.words}”")
        condition = opening_condition(lead_in.words)[0]
        power = lead_in.words.partition(",")[0] if lead_in.words.startswith("Until") else ""
        for item in lead_in.items:
            for statement in self._item(item, self.reader.scope(condition)):
                escapes = (*statement.escapes, *([until] if power else []))
                yield self.finished(replace(statement, escapes=escapes, naming=power), lead_in)

    def stray(self, sentence: Sentence) -> Escape | None:
        """A sentence that was not read, and seems to give some products a figure of their own."""
        words = squeezed(masked(sentence.words, self.vocabulary))
        has_figure = any(each.unit in self.units for each in find_amounts(words))
        is_about_it = has_figure and any_of(self.subject.headings).search(words)
        symbols = [symbol for some, _, _ in symbol_lists(words, self.vocabulary) for symbol in some]
        if not symbols or not (is_about_it or any_of(self.subject.hints).search(words)):
            return None
        reason = f"{sentence.text.address} may set another figure, and could not be read: “{sentence.words}”"
        return Escape(
            PROVIDED_OTHERWISE, reason, scope=Scope.having(self.vocabulary.field("symbol"), *symbols)
        )

    def finished(self, statement: Statement, sentence: Sentence) -> Statement:
        """With what its surroundings add, and what the vocabulary assumes where the text is silent."""
        scope = headed(under(statement.scope, governing(sentence, self.reader)), sentence, self.reader)
        for name, value in self.subject.unless_said.items():
            assumed = Scope.having(self.vocabulary.field(name), value)
            ways = tuple(way if name in way else {**assumed.ways[0], **way} for way in scope.ways)
            scope = replace(scope, ways=ways, fields={**scope.fields, **assumed.fields})
        paired = replace(scope, ways=tuple(each for way in scope.ways for each in self._paired(way)))
        remarks = statement.remarks
        if paired.ways != scope.ways:
            told = "Assumed: of the products in the condition, only the one on the same index counts."
            remarks = (*remarks, Step(str(statement.text.address), told))
        return replace(statement, scope=paired, remarks=remarks)

    def fits(self, context: str) -> bool:
        return bool(re.search(self.subject.context, context, re.IGNORECASE))

    def implied(self, unit: str | None) -> Scope:
        facts = self.subject.units.get(unit or "none", {}).items()
        return reduce(
            and_, (Scope.having(self.vocabulary.field(name), value) for name, value in facts), Scope()
        )

    def value_of(self, value: Value, scope: Scope) -> Iterator[tuple[Scope, dict[str, str] | SameAs | None]]:
        if value.amounts:
            names = [field.name for field in self.subject.outputs]
            fits = len(names) == len(value.amounts)
            yield (
                scope & self.implied(value.unit),
                dict(zip(names, value.amounts, strict=True)) if fits else None,
            )
        elif len(value.symbols) == 1:
            yield scope, SameAs({"symbol": value.symbols[0]})
        elif value.symbols:  # "the same as SPY and DIA, respectively"
            own = [s for way in scope.ways if "symbol" in way for s in way["symbol"].one_of]
            if len(own) != len(value.symbols):
                yield scope, None
                return
            for mine, other in zip(own, value.symbols, strict=True):
                yield scope & Scope.having(scope.fields["symbol"], mine), SameAs({"symbol": other})
        else:  # the standard option is this one without what sets it apart
            apart = {name: NO for name, field in scope.fields.items() if field.default == NO}
            yield scope, SameAs(apart) if apart else None

    def _part(self, words: str, sentence: Sentence, is_sequel: bool) -> Iterator[Statement]:
        found = self.subject.pattern.search(words)
        if found is None or not re.search(self.subject.requires, words, re.IGNORECASE):
            return
        lead = words[: found.start()]
        # In "when the Exchange changes the increment" and "a series with an increment of", nothing is set.
        if _MENTION.search(lead) or _CUE.search(outside_brackets(lead).rsplit(",", 1)[-1]):
            return
        opening = (blank(RESIDUAL, phrase) for phrase in opening_condition(lead))
        scope = reduce(and_, map(self.reader.scope, opening))
        rest = words[found.end() :]
        if bracketed := re.fullmatch(r" ?\(([^()]*)\)\.?", rest):
            rest = bracketed[1]
        if read := list(self._set_by(rest, scope, sentence)):
            is_residual = bool(RESIDUAL.search(lead))
            yield from (replace(each, is_residual=each.is_residual or is_residual) for each in read)
        elif (follows := _AS_FOLLOWS.search(rest)) and sentence.items:
            head = self.reader.known if sentence.text.ground.evidence == "partial" else self.reader.scope
            for item in sentence.items:
                yield from self._item(item, scope & head(rest[: follows.start()]))
        elif is_sequel and not _VERB.search(rest):  # the document lost the end of the clause
            yield Statement(self.topic, scope & self.reader.scope(rest), None, sentence.text, sentence.words)
        else:
            yield from self._unread(rest, scope, sentence)

    def _item(self, item: Sentence, outer: Scope) -> Iterator[Statement]:
        """An item that names the subject itself is read as a sentence, in its own turn."""
        framed = unframed(item, self.vocabulary)
        if framed and not any(self.statements(item, None)):
            read = list(self._set_by(squeezed(framed.words), outer, item, is_item=True))
            has_figure = any(each.unit in self.units for each in find_amounts(item.words))
            if has_figure and not (read or item.items or item.text.is_prose):
                # The other items must not answer for the cases of one that could not be read.
                read = [Statement(self.topic, outer & self._cases_of(item), None, item.text, item.words)]
            for statement in read:
                yield replace(statement, escapes=framed.escapes, overrides=framed.overrides)

    def _cases_of(self, item: Sentence) -> Scope:
        scope = self.reader.scope(opening_condition(item.words.rstrip(" .;"))[0])
        return Scope.question(item.words) if scope.is_everything else scope

    def _set_by(
        self, words: str, outer: Scope, sentence: Sentence, is_item: bool = False
    ) -> Iterator[Statement]:
        clauses = Clauses(words, self.vocabulary)
        values = [each for each in clauses.values(0, self.units) if self._fits(words, each)]
        first = clauses.first(0, values, is_item)
        for clause in clauses.read(0, first, values) if first else ():
            scope, is_residual = self._scope(clause)
            # "In the opening it is $0.01; otherwise $0.05": the opening words govern only the first.
            scope = scope if is_residual and not is_item else _within(scope, outer)
            if not scope.ways:  # it was misread, and other rows must not answer for its cases
                asked = under(Scope.question(sentence.words), outer)
                yield Statement(self.topic, asked, None, sentence.text, sentence.words, sentence.start)
            for own, value in self.value_of(clause.value, scope):
                yield Statement(
                    self.topic,
                    own,
                    None if FORMULA.search(clauses.view) else value,
                    sentence.text,
                    sentence.words,
                    sentence.start,
                    is_exception=clause.is_exception,
                    is_residual=is_residual,
                )

    def _fits(self, words: str, value: Value) -> bool:
        """Whether the value has the subject's shape, and the words that must follow it."""
        trailing = re.compile(f" ?(?:{self.subject.trailing or ''})", re.IGNORECASE)
        return len(value.amounts) in (0, len(self.subject.outputs)) and bool(trailing.match(words, value.end))

    def _scope(self, clause: Clause) -> tuple[Scope, bool]:
        after = re.sub(rf"^ ?(?:{self.subject.trailing or ''})", "", clause.after, flags=re.IGNORECASE)
        phrases = [clause.head, clause.before, after]
        scopes = (self.reader.scope(blank(RESIDUAL, phrase).strip(" ,;:.")) for phrase in phrases)
        return reduce(and_, scopes), any(map(RESIDUAL.search, phrases))

    def _unread(self, rest: str, outer: Scope, sentence: Sentence) -> Iterator[Statement]:
        """Rule text that gives some class no figure of its own still takes it out of the general rule."""
        verb = _VERB.search(outside_brackets(rest))
        if verb is None or sentence.text.is_prose or rest.endswith(":") or self.subject.trailing is not None:
            return
        scope = outer & self.reader.scope(rest[: verb.start()])
        refers = _REFERS.search(sentence.words)
        cited = (
            [each for each in sentence.cited(*refers.span()) if each != sentence.text.address]
            if refers
            else []
        )
        if any(cited_at.holds(sentence.text.address) for cited_at in cited):
            return
        if cited or not scope.is_everything:
            value = SameAs(cited=cited[0]) if len(cited) == 1 else None
            row = Statement(self.topic, scope, value, sentence.text, sentence.words, sentence.start)
            yield replace(row, naming=refers[0] if refers else "")

    def _paired(self, way: Way) -> list[Way]:
        """ "So long as SPY and DIA are in the program", said of XSP and DJX, ties each to its own twin."""
        templates = [term.of_product for term in self.vocabulary.inputs.values() if term.of_product]
        products = self.vocabulary.products
        asked = {t.format(s.lower()): s for t in templates for s in products if t.format(s.lower()) in way}
        symbols = way["symbol"].one_of if "symbol" in way else ()
        twins = {s: products[s].twin or s if s in products else s for s in symbols}
        if len(asked) < 2 or not twins or not set(twins.values()) <= set(asked.values()):
            return [way]
        return [
            {name: each for name, each in way.items() if asked.get(name, twin) == twin}
            | {"symbol": replace(way["symbol"], one_of=(symbol,))}
            for symbol, twin in twins.items()
        ]


def _within(own: Scope, outer: Scope) -> Scope:
    """In "Below $5 it is $0.02; from $5 to $20, $0.05", the second range replaces the opening one."""
    both = under(own, outer)
    return both if both.ways else own & outer.without(own.fields)


@remembered
def subjects_in(words: str, vocabulary: Vocabulary) -> tuple[SubjectReader, ...]:
    """The subjects that these words name, in the vocabulary's order."""
    named = (pair for pair in vocabulary.subjects.items() if pair[1].pattern.search(words))
    return tuple(SubjectReader(name, subject, vocabulary) for name, subject in named)
