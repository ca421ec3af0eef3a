"""From a phrase to the cases that it speaks of. Each word is understood, is filler, or is asked about.

QQQ and SPY, and XSP (as long as SPY participates in the Penny Pilot Program), except for box spreads
|-- list --|      |list| |------------------ proviso of that list ----------|  |----- exception -----|
"""

import re
from dataclasses import dataclass, replace
from functools import reduce
from operator import and_, or_

from ruleline_model.compiler.quantities import Range, find_ranges
from ruleline_model.compiler.scope import Scope, Tangled, named
from ruleline_model.compiler.vocabulary import Subject, Vocabulary
from ruleline_model.compiler.wording import (
    blank,
    blank_span,
    masked,
    outside_brackets,
    remembered,
    squeezed,
    symbol_lists,
)
from ruleline_model.runtime.decision import YES, Field, Type

IF = r"(?:only )?if|(?:for )?(?:so|as) long as|provided(?:, however,)? that|where|when(?:ever)?|while"
EXCEPT = r"except(?: for| if| that)?|unless|other than|excluding|with the exception of"
_IF = re.compile(rf"\b(?:{IF})\b", re.IGNORECASE)
_EXCEPT = re.compile(rf"\b(?:{EXCEPT})\b", re.IGNORECASE)
INCLUDING = re.compile(r"\(including\b([^()]*)\)|(?:^|, )including\b([^,()]*)", re.IGNORECASE)
_PROVISO = re.compile(rf"\((?=(?:{IF}|{EXCEPT}|for)\b)([^()]*(?:\([^()]*\)[^()]*)*)\)?", re.IGNORECASE)
_JOINT = re.compile(r",? \b(and|or)\b ", re.IGNORECASE)
_RELATIVE = re.compile(r"\b(?:that|which|who|whose|with)\b", re.IGNORECASE)
_NOT = re.compile(r"\b(?:not|non)\b", re.IGNORECASE)
_WORD = re.compile(r"[^\W_][\w'’]*")
_NEXT_LIST = re.compile(r"\b(?:and|or) [A-Z]{2,5}(, and )")
_THING_IS = re.compile(r"\b(?:the|its) ((?:[a-z-]+ ){0,4}[a-z-]+) is $")
_LONGEST = 600  # characters; a longer condition is asked as a whole


@dataclass(frozen=True, slots=True)
class Reader:
    """Reads the conditions of one subject, or with none of any sentence."""

    vocabulary: Vocabulary
    subject: Subject | None = None

    def scope(self, phrase: str) -> Scope:
        return _scope(self, phrase)

    def read(self, phrase: str) -> Scope:
        if not phrase.strip():
            return Scope()
        if len(phrase) > _LONGEST:
            return Scope.question(phrase)
        words = masked(phrase, self.vocabulary)
        words = squeezed(blank(self.subject.own_words, words) if self.subject else words)
        try:
            found = self._whole(words)
        except Tangled:
            return Scope.question(phrase)
        if not found.ways:
            return Scope.question(phrase)
        [name, *others] = found.fields or [""]
        if found.unknown and not others and found.ways[0][name].holds(YES):
            return Scope.question(phrase, name)  # ask it in the rule's own words
        return found

    def known(self, phrase: str) -> Scope:
        """Only what is understood of a phrase that is not a condition, such as a heading."""
        found = self.scope(phrase)
        return replace(found.without(set(found.fields) - set(self.vocabulary.inputs)), unknown=False)

    def _whole(self, words: str) -> Scope:
        visible = outside_brackets(words)
        if exception := _EXCEPT.search(visible):
            excepted = self._clause(words[exception.end() :])
            excepted = Scope.question(words[exception.end() :]) if excepted.is_everything else excepted
            rest = self._whole(words[: exception.start()])
            # Among unknown words, what the exception attaches to cannot be told.
            return Scope.question(words) if rest.unknown else rest & ~excepted
        if proviso := _IF.search(visible):
            return self._classes(words[: proviso.start()]) & self._clause(words[proviso.end() :])
        return self._classes(words)

    def _classes(self, words: str) -> Scope:
        """Kinds of thing, listed: "and" between them means either."""
        pieces, joints = self._pieces(words)
        if joints and _RELATIVE.search(outside_brackets(words)):
            return self._clause(words)
        return self._either(words, [self._class(piece) for piece in pieces])

    def _clause(self, words: str) -> Scope:
        """What must be so: "and" means both."""
        pieces, joints = self._pieces(words)
        scopes = [self._class(piece) for piece in pieces]
        if "or" not in joints and not (joints and any(each.unknown for each in scopes)):
            return reduce(and_, scopes)
        return Scope.question(words) if "and" in joints else self._either(words, scopes)

    def _either(self, words: str, scopes: list[Scope]) -> Scope:
        if len(scopes) > 1 and any(each.unknown for each in scopes):
            return Scope.question(words)  # which words the alternatives share cannot be told
        return reduce(or_, [each for each in scopes if not each.is_everything] or [Scope()])

    def _pieces(self, words: str) -> tuple[list[str], set[str]]:
        """Split at each "and" and "or" that is not inside a range, a known phrase or a list of symbols."""
        visible = outside_brackets(words)
        spans = [(each.start, each.end) for each in find_ranges(words, counts=True)]
        spans += [(start, end) for _, start, end in symbol_lists(words, self.vocabulary)]
        spans += [(start, end) for _, start, end in self._phrases(words)]
        lists = {found.start(1) for found in _NEXT_LIST.finditer(words)}
        cuts = [
            joint
            for joint in _JOINT.finditer(visible)
            if joint.start() in lists or not any(start <= joint.start() < end for start, end in spans)
        ]
        edges = [0, *(edge for cut in cuts for edge in cut.span()), len(words)]
        pieces = [words[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
        return pieces, {cut[1].lower() for cut in cuts}

    def _class(self, words: str) -> Scope:
        """One kind of thing, with what its parentheses add or require."""
        added = [self._whole(found[1] or found[2] or "") for found in INCLUDING.finditer(words)]
        words = blank(INCLUDING, words)
        provisos = [self._whole(found[1]) for found in _PROVISO.finditer(words)]
        own = reduce(and_, provisos, self._atoms(squeezed(blank(_PROVISO, words))))
        # "including" only reassures, unless it names a product.
        return reduce(or_, [each for each in added if "symbol" in each.fields and not each.unknown], own)

    def _atoms(self, words: str) -> Scope:
        rest, found = words, list[tuple[int, Scope]]()
        lists = list(symbol_lists(words, self.vocabulary))
        for scope, start, end in self._phrases(words):
            if of_products := self._said_of_products(words, scope, start, lists):
                scope = of_products
            found.append((start, scope))
            rest = blank_span(rest, start, end)
        for bounded in self._ranges(rest):
            if measured := self._measured(rest, bounded):
                found.append((bounded.start, measured[0]))
                rest = measured[1]
        products = [(start, Scope.having(self.vocabulary.field("symbol"), *some)) for some, start, _ in lists]
        for _, start, end in symbol_lists(words, self.vocabulary):
            rest = blank_span(rest, start, end)
        for negation in _NOT.finditer(rest):
            after = found if any(start > negation.start() for start, _ in found) else products
            if later := [n for n, (start, _) in enumerate(after) if start > negation.start()]:
                n = min(later, key=lambda n: after[n][0])
                after[n] = (after[n][0], ~after[n][1])
                rest = blank_span(rest, *negation.span())
        understood = reduce(and_, (scope for _, scope in (*products, *found)), Scope())
        left = [word.lower() for word in _WORD.findall(rest)]
        left = [word for word in left if word.replace("’", "'") not in self.vocabulary.filler_words]
        if not left:
            return understood
        if _NOT.search(words) or set(left) & set(self.vocabulary.reversing.split()):
            return Scope.question(words)
        return understood & Scope.question(words, named(" ".join(left), prefix="is_"))

    def _phrases(self, words: str) -> list[tuple[Scope, int, int]]:
        found = []
        for name, term in self.vocabulary.inputs.items():
            patterns = {YES: term.pattern} if term.type is Type.YES_NO else term.choice_patterns
            for value, pattern in patterns.items():
                found += [(Scope.having(term.field(name), value), *m.span()) for m in pattern.finditer(words)]
        return found

    def _said_of_products(
        self, words: str, scope: Scope, start: int, lists: list[tuple[tuple[str, ...], int, int]]
    ) -> Scope | None:
        """In "SPY participates in the program", SPY is not the product that the rule is about."""
        [asked] = scope.fields.values()
        template = self.vocabulary.inputs[asked.name].of_product
        before = next((each for each in lists if words[each[2] : start].strip() in ("", "options")), None)
        if not (template and before and before[2] <= start and re.match(r"\w+(?:e|es)\b", words[start:])):
            return None
        lists.remove(before)
        fields = (
            Field(template.format(symbol.lower()), Type.YES_NO, asked.meaning.replace("the class", symbol))
            for symbol in before[0]
        )
        return reduce(and_, (Scope.having(each, YES) for each in fields))

    def _ranges(self, words: str) -> tuple[Range, ...]:
        counted = any(
            t.type is Type.WHOLE and t.pattern.search(words) for t in self.vocabulary.inputs.values()
        )
        return find_ranges(words, counts=counted)

    def _other_quantity(self, words: str, start: int, bounded: Range) -> re.Match[str] | None:
        """In "the quoted spread is above $0.02", the range measures what the vocabulary does not know."""
        found = _THING_IS.search(words, start, bounded.start)
        last = found[1].split()[-1].lower() if found else ""
        is_known = any(term.pattern.fullmatch(last) for term in self.vocabulary.inputs.values())
        return None if is_known or last in self.vocabulary.filler_words else found

    def _measured(self, words: str, bounded: Range) -> tuple[Scope, str] | None:
        """The range as a condition on what it measures, and the words that are left."""
        rest = blank_span(words, bounded.start, bounded.end)
        nouns = "|".join(map(re.escape, self.vocabulary.quantities.split()))
        noun = re.compile(
            rf"\b(?:an?|the|its) ((?:[\w-]+ ){{0,4}}(?:{nouns})(?: (?:of|in) the(?: [\w-]+){{1,2}}(?= is))?)"
            r" (?:of |is |that is )?$",
            re.IGNORECASE,
        )
        opening = max(bounded.start - 120, 0)
        told = noun.search(words, opening, bounded.start) or self._other_quantity(words, opening, bounded)
        for name, term in self.vocabulary.inputs.items():
            asked = term.field(name)
            fits = asked.is_numeric and bounded.unit in (term.unit, None if term.unit else "dollar")
            said = term.pattern.search(rest) if fits else None
            if said and told and not told[1].partition(" of ")[0].endswith(said[0]):
                continue  # "a trading volume of" is no price
            if said and (not bounded.bare or term.type is Type.WHOLE):
                rest = blank(term.pattern, rest)
                rest = blank(re.compile(rf"\b(?:{term.unit_words})\b"), rest) if term.unit_words else rest
                return Scope.of(asked, bounded.of(name)), rest
        if bounded.bare:
            return None
        if told:
            asked = Field(named(told[1]), Type.NUMBER, f"the {told[1]}", bounded.unit)
            return Scope.of(asked, bounded.of(asked.name)), blank_span(rest, *told.span())
        usual = self.vocabulary.field(self.subject.measure) if self.subject and self.subject.measure else None
        return (
            (Scope.of(usual, bounded.of(usual.name)), rest) if usual and usual.unit == bounded.unit else None
        )


_scope = remembered(Reader.read)
