"""The sentences around a row that gave its decision nothing. They are asked about, or named in the trace."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ruleline_core.address import Address
from ruleline_model.compiler.cells import NOTE
from ruleline_model.compiler.conditions import Reader
from ruleline_model.compiler.context import exception
from ruleline_model.compiler.quantities import find_amounts, find_ranges
from ruleline_model.compiler.statement import Escape, Statement, Topic
from ruleline_model.compiler.subjects import SubjectReader, subjects_in
from ruleline_model.compiler.texts import Sentence
from ruleline_model.compiler.vocabulary import any_of
from ruleline_model.compiler.words import stems
from ruleline_model.runtime.decision import Field, Step, Type

_SETS_ASIDE = re.compile(
    r"Notwithstanding (?![^,]{0,60}\b(?:any|other)\b)[^,]{1,160},"
    r"|[^,;]{1,160} (?:(?:do|does|shall|will) not apply|appl(?:y|ies) only|only appl(?:y|ies))\b"
)
_QUALIFIES = re.compile(
    r"(?:However|Provided|Notwithstanding the (?:above|foregoing))\b"
    r"|(?:This|These|Such|The foregoing) (?:[^.]{0,50} )?"
    r"(?:not apply|appl(?:y|ies) only|only appl(?:y|ies))\b"
    r"|[^.]{1,120} exempt from (?:this|these|such)\b"
)
_POINTS_BACK = re.compile(r"\b(?:foregoing|preceding|this (?:Rule|Section)|these|the above)\b", re.IGNORECASE)
_TIME = re.compile(r"second|minute|hour|day|week|month|year")
_MOST_ASKED = 3  # more than these make one question
_MOST_NAMED = 8


class Neighbours:
    """`topics` tells which decision each compiled sentence went to."""

    def __init__(self, sentences: Sequence[Sentence], topics: dict[tuple[Address, str], Topic]) -> None:
        self._topics = topics
        headings = {heading for each in sentences for heading in each.headings}
        self._sentences = [each for each in sentences if each.words not in headings]
        self._at: dict[Address, list[Sentence]] = defaultdict(list)
        self._under: dict[Address | None, list[Sentence]] = defaultdict(list)
        for each in (each for each in self._sentences if not each.text.is_prose):
            self._at[each.text.address].append(each)
            self._under[each.text.address.parent].append(each)
        self._set_aside = [(cited, each) for each in sentences for cited in _set_aside(each)]

    def heeded(self, statements: list[Statement], reader: Reader) -> list[Statement]:
        """The statements of one decision, with what the other sentences may take away from them."""
        sources = [s for each in statements if each.source for s in (each.source, *each.source.lead_ins)]
        read = {_key(each) for each in sources} | {(each.text.address, each.words) for each in statements}
        strays = tuple(self._strays(statements[0].topic, read, reader))
        places = {(each.text.address, each.source): each for each in statements}
        around = {key: self._around(row, read, dict(strays), reader) for key, row in places.items()}
        many = [each for asked, _ in around.values() if len(asked) > _MOST_ASKED for each in asked]
        found = []
        for each in statements:
            asked, named = around[each.text.address, each.source]
            escapes = (
                [_one_question(many)]
                if len(asked) > _MOST_ASKED
                else [exception(e.words, reader) for e in asked]
            )
            if not all("symbol" in way and way["symbol"].one_of for way in each.scope.ways):
                escapes += [escape for _, escape in strays]
            found.append(replace(each, escapes=(*each.escapes, *escapes), remarks=each.remarks + named))
        return found

    def _strays(
        self, topic: Topic, read: set[tuple[Address, str]], reader: Reader
    ) -> Iterator[tuple[Sentence, Escape]]:
        """A general row does not answer for a product that an unread sentence may treat apart."""
        if reader.subject and reader.subject.hints:
            subject = SubjectReader(topic.name, reader.subject, reader.vocabulary)
            for each in self._sentences:
                is_unread = not each.text.is_prose and _key(each) not in read
                if is_unread and _key(each) not in self._topics and (escape := subject.stray(each)):
                    yield each, escape

    def _around(
        self, row: Statement, read: set[tuple[Address, str]], strays: dict[Sentence, Escape], reader: Reader
    ) -> tuple[list[Sentence], tuple[Step, ...]]:
        """The sentences to ask about, and a step that names the others."""
        citing = [each for cited, each in self._set_aside if cited.holds(row.text.address)]
        near = [each for each in dict.fromkeys((*citing, *self._near(row))) if _key(each) not in read]
        asked = [
            e for e in near if e in citing or (e not in strays and self._may_except(e, row, read, reader))
        ]
        heeded = set(asked)
        return asked, _naming(row, [each for each in near if not (each in heeded or each.text.is_prose)])

    def _near(self, row: Statement) -> Iterator[Sentence]:
        """In its own provision, under it, beside it, and in or beside the provisions that lead into it."""
        if row.source is None:
            return
        if row.text.is_prose:
            yield from row.source.later
            return
        for address in (row.text.address, *(e.text.address for e in (row.source, *row.source.lead_ins))):
            near = (*self._at[address], *self._under[address])
            if address.parent:
                near += (*self._at[address.parent], *self._under[address.parent])
            # A table's rows have already met the notes that are marked for them.
            yield from (e for e in near if not (row.cells and e.text is row.text and NOTE.match(e.words)))

    def _may_except(
        self, other: Sentence, row: Statement, read: set[tuple[Address, str]], reader: Reader
    ) -> bool:
        is_inside = row.text.address.holds(other.text.address)
        if _QUALIFIES.match(other.words):
            is_own_matter = bool(other.lead_in and other.lead_in is row.source)
            follows_another = any(other is e.following for e in self._at[other.text.address])
            if is_inside or is_own_matter or not follows_another:
                return True
        if row.text.is_prose or self._is_another_matter(other, row, reader):
            return False
        varies = bool(reader.vocabulary.varying_pattern.search(other.words))
        units = {_kind(each.unit) for each in row.topic.outputs if each.unit}
        figures = [each for each in find_ranges(other.words) if _kind(each.unit) in units]
        if reader.subject:
            # These rules say much about orders and prices that sets nothing, and their inputs are fixed.
            stands_apart = all(address != other.text.address for address, _ in read)
            names_it = reader.subject.pattern.search(other.words)
            sets_figure = any(each.bare or names_it for each in figures)
            sets_figure |= bool(any_of(reader.subject.hints).search(other.words))
            return (sets_figure and stands_apart) or bool(varies and names_it)
        is_item = row.source is not None and other.lead_in is row.source
        nouns = (stems(row.naming) | stems(row.topic.name)) - reader.vocabulary.filler_stems
        if is_inside and stems(other.words) - stems(row.words) - nouns - reader.vocabulary.harmless_stems:
            return True  # within the provision itself, any word that is not understood may be an exception
        is_tied = is_inside or bool(nouns & stems(other.words) or _POINTS_BACK.search(other.words))
        cites_it = row.text.address in other.cited()
        return bool(figures) or is_item or cites_it or (varies and is_tied)

    def _is_another_matter(self, other: Sentence, row: Statement, reader: Reader) -> bool:
        """As "the annual fee" is beside "the application fee", but not beside "the fee"."""
        if subjects := subjects_in(other.words, reader.vocabulary):
            return all(each.name != row.topic.name for each in subjects)
        if reader.subject:
            others = (*reader.subject.apart, *(f"{noun}s?" for noun in reader.vocabulary.amounts.split()))
            return bool(any_of(others).search(other.words))
        if (topic := self._topics.get(_key(other))) is None:
            return False
        mine, theirs = (stems(each.matter or each.name) for each in (row.topic, topic))
        return not (mine <= theirs or theirs <= mine)


def _key(sentence: Sentence) -> tuple[Address, str]:
    return sentence.text.address, sentence.words


def _kind(unit: str | None) -> str | None:
    return "time" if unit and _TIME.search(unit) else unit


def _set_aside(sentence: Sentence) -> list[Address]:
    aside = _SETS_ASIDE.match(sentence.words)
    # In "paragraph (b) of this Rule does not apply", the whole rule is cited but not set aside.
    own = None if sentence.words.startswith("This ") else sentence.text.address
    return [each for each in sentence.cited(*aside.span()) if not (own and each.holds(own))] if aside else []


def _one_question(asked: list[Sentence]) -> Escape:
    places = ", ".join(dict.fromkeys(str(each.text.address) for each in asked))
    meaning = f"whether the words of {places} that were not compiled make an exception for the case"
    return Escape(
        Field("except_nearby", Type.YES_NO, meaning, exceptional=True), f"An exception applies: see {places}."
    )


def _naming(row: Statement, unread: list[Sentence]) -> tuple[Step, ...]:
    """Under the row's own address, since a provision in a trace counts as covered."""
    # Those with figures come first, so that the cap does not hide them.
    ordered = sorted(unread, key=lambda each: not any(a.unit for a in find_amounts(each.words)))
    places = list(dict.fromkeys(str(each.text.address) for each in ordered))
    if len(places) > _MOST_NAMED:
        places[_MOST_NAMED:] = [f"and {len(places) - _MOST_NAMED} more"]
    told = f"Assumed: the other words of {', '.join(places)} make no exception for this case."
    return (Step(str(row.text.address), told),) if places else ()
