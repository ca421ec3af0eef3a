"""References that have a number: which rulebook or law is `Rule 201` or `Section 6(b)` in?"""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ruleline_core.address import Address
from ruleline_core.citation import Authority, Tense
from ruleline_core.registry import sro_by_code
from ruleline_core.typed_address import FEE_SCHEDULE
from ruleline_extractor.citations import vocabulary
from ruleline_extractor.citations.actors import is_changed
from ruleline_extractor.citations.members import narrows
from ruleline_extractor.citations.mention import Found, Mention, Owner, Piece, Source, Unit
from ruleline_extractor.citations.notation import SEC_NUMBER
from ruleline_extractor.citations.quotations import Quotations
from ruleline_extractor.citations.spelling import spell
from ruleline_extractor.citations.vocabulary import BY_LAWS, EXCHANGE_ACT, LAWS, WORKS

_SEC_NUMBER = re.compile(SEC_NUMBER)
_DOTTED = re.compile(r"\d\d?[A-Z]?\.\d")
_BY_MARKET = ("Options ", "Equity ", "General ")
_CHANGES = re.compile(r"(?:amend\w*|adopt\w*|changes? to|its) (?:\w+ )?$")
_OF_AN_ACT = re.compile(r"\bAct\b")


class Target(NamedTuple):
    authority: Authority
    name: str | None = None


_UNRESOLVED = Target(Authority.RULE)


@lru_cache(maxsize=4096)
def _fits(number: str, book: str) -> bool:
    """Whether this rulebook numbers any of its rules that way."""
    if book in vocabulary.DOTTED_BOOKS:
        return bool(_DOTTED.match(number)) or bool(re.fullmatch(r"\d\d?(-[EO])?|10\.\d+ Series", number))
    if book in vocabulary.PLAIN_BOOKS:
        return not _DOTTED.match(number)
    return not _is_plan(book)


def _is_sec_rule(number: str, book: str | None, fits: bool) -> bool:
    """Whether a number that the document never explains is the SEC's."""
    if not fits:
        return vocabulary.part_of_sec_rule(number) is not None
    if book not in vocabulary.BOOKS_WITH_HUNDREDS and vocabulary.WELL_KNOWN_SEC_RULE.fullmatch(number):
        return True
    return bool(vocabulary.FAMOUS_SEC_RULE.fullmatch(number))


@lru_cache(maxsize=256)
def _is_plan(book: str) -> bool:
    sro = sro_by_code(book)
    return bool(sro and sro.is_plan)


@lru_cache(maxsize=4096)
def _key(piece: Piece) -> tuple[Unit, str]:
    """A rule is the same rule whichever of its sub-rules is meant."""
    return piece.unit, Address.of("_", piece.label).number if piece.unit is Unit.RULE else piece.label


def _pinpoint(pieces: Sequence[Piece]) -> str:
    return spell("", (Piece(Unit.RULE, pieces[0].label, pieces[0].path), *pieces[1:])).lstrip()


class Numbering:
    """What one document's own words show about its numbers.

    A bare number follows the nearest reference that said whose it is: after `Rule 201 of Regulation SHO`,
    `Rule 201` is the SEC's. Failing that, it is the filer's, if the filer numbers its rules that way.
    """

    def __init__(self, text: str, found: Sequence[Found], book: str | None) -> None:
        self._text = text
        self._book = book
        self._explicit: dict[tuple[Unit, str], list[Mention]] = defaultdict(list)
        self._in_articles: dict[tuple[Unit, str], list[Mention]] = defaultdict(list)
        self._first: dict[tuple[Unit, str], Mention] = {}
        self._mentions = [mention for mention in found if isinstance(mention, Mention)]
        for mention in self._mentions:
            first = mention.pieces[0]
            if not mention.bare:
                self._first.setdefault(_key(first), mention)
            if mention.owner and mention.owner.source is not Source.THEREUNDER:
                self._explicit[_key(first)].append(mention)
            for piece in mention.pieces[1:]:
                if piece.unit is Unit.SECTION or (piece.unit is Unit.RULE and _restarts(first)):
                    self._explicit[_key(piece)].append(mention)
                if piece.unit is Unit.RULE and first.label.startswith("Article"):
                    self._in_articles[_key(piece)].append(mention)
        self._rules_have_sections = any(
            (m.pieces[0].unit, m.pieces[-1].unit) == (Unit.RULE, Unit.SECTION) for m in self._mentions
        )
        self._claimed = {_key(m.pieces[0]) for m in self._mentions if self._is_claimed(m)}
        self._quotations = Quotations(text, found)

    def _book_of(self, mention: Mention) -> str | None:
        return mention.owner.name if mention.owner and mention.owner.source is Source.BOOK else self._book

    def _is_claimed(self, mention: Mention) -> bool:
        """Whether the words show that the filer has, or will have, a rule of this number."""
        if self._book_of(mention) != self._book:
            return False
        is_named = mention.owner is not None and mention.owner.source in (Source.BOOK, Source.OWN)
        return is_named or mention.tense is not Tense.UNSTATED or is_changed(self._text, mention.start)

    def _in_article(self, mention: Mention) -> tuple[Piece, ...]:
        """`Rule 2(a)`, where rules start again in each article: it is short for a long address."""
        rule, book = mention.pieces[0], self._book_of(mention)
        cited = self._in_articles.get(_key(rule), [])
        index = bisect_left(cited, mention.start, key=lambda other: other.start)
        near = [*reversed(cited[max(index - 12, 0) : index]), *cited[index : index + 12]]
        near = [other for other in near if self._book_of(other) == book]
        alike = [other for other in near if rule.path and other.pieces[1].path[:1] == rule.path[:1]]
        return ((alike or near)[0].pieces[0], *mention.pieces) if near else mention.pieces

    def _nearest(self, piece: Piece, at: int) -> Mention | None:
        explicit = self._explicit.get(_key(piece))
        if not explicit:
            return None
        return explicit[max(bisect_left(explicit, at, key=lambda mention: mention.start) - 1, 0)]

    def _earlier_in_paragraph(self, at: int) -> list[Mention]:
        """The nearest first."""
        index = bisect_left(self._mentions, at, key=lambda mention: mention.start)
        recent = self._mentions[max(index - 12, 0) : index]
        line_start = self._text.rfind("\n", recent[0].start if recent else at, at)
        return [mention for mention in reversed(recent) if mention.start > line_start]

    def target(self, mention: Mention, here: Address | None = None, offset: int = 0) -> Target | None:
        """None if the words turn out to be no citation.

        In rule text, `here` is the provision that holds them and `offset` is its place in the document.
        """
        at = offset + mention.start
        book = here.book if here else self._quotations.speaker_at(at) or self._book
        unit = mention.pieces[0].unit
        if unit is Unit.RULE:
            return self._bare_number(mention, at, book) if mention.bare else self._rule(mention, at, book)
        if unit is Unit.SECTION:
            return self._section(mention, at, book, here)
        return self._division(mention, book)

    def _bare_number(self, mention: Mention, at: int, book: str | None) -> Target | None:
        piece, owner = mention.pieces[0], mention.owner
        section = piece._replace(unit=Unit.SECTION)
        as_section = Mention(mention.start, mention.end, (section, *mention.pieces[1:]), owner)
        if _SEC_NUMBER.fullmatch(piece.label) or (owner and owner.source is Source.BOOK):
            return self._rule(mention, at, book)
        if _key(section) in self._first or (owner and owner.name == EXCHANGE_ACT and len(piece.label) < 3):
            return self._section(as_section, at, book, None)
        is_own = book and _DOTTED.match(piece.label) and book in vocabulary.DOTTED_BOOKS
        is_cited = len(piece.label) > 2 and _key(piece) in self._first
        return self._rule(mention, at, book) if is_own or is_cited else None

    def _rule(self, mention: Mention, at: int, book: str | None) -> Target:
        pieces, owner = mention.pieces, mention.owner
        number = pieces[0].label
        is_sec_number = bool(_SEC_NUMBER.fullmatch(number))
        if owner and owner.source is Source.THEREUNDER:
            is_under_an_act = _OF_AN_ACT.search(self._text, max(at - 60, 0), at)
            owner = self._statute_before(at) or (Owner(Source.LAW, EXCHANGE_ACT) if is_under_an_act else None)
        if owner and owner.source is Source.LAW:
            if (not _DOTTED.match(number) and _may_be_federal(mention)) or LAWS[owner.name].cfr:
                return _regulation(pieces, owner.name)
            owner = None
        tie = self._nearest(pieces[0], at)
        if is_sec_number:
            return _regulation(
                pieces, tie.owner.name if tie and tie.owner and tie.owner.name in LAWS else None
            )
        if owner and owner.source is Source.BOOK:
            if _is_plan(owner.name) and _DOTTED.match(
                number
            ):  # a plan has sections, whatever they are called
                pieces = (pieces[0]._replace(unit=Unit.SECTION), *pieces[1:])
                return Target(Authority.RULE, spell(owner.name, pieces))
            return Target(Authority.RULE, spell(owner.name, self._in_article(mention)))
        if owner and owner.source is Source.UNKNOWN:
            return _UNRESOLVED
        return self._unnamed_rule(mention, at, book, None if owner else tie)

    def _unnamed_rule(self, mention: Mention, at: int, book: str | None, tie: Mention | None) -> Target:
        pieces = mention.pieces
        number = pieces[0].label
        fits = book is not None and _fits(number, book)
        named = tie.owner if tie else None
        if book and book == self._book and (whole := self._in_article(mention)) != pieces:
            return Target(Authority.RULE, spell(book, whole))
        if tie and _restarts(tie.pieces[0]):
            pieces = (tie.pieces[0], *pieces)
            book = WORKS[tie.pieces[0].label].book or book if tie.pieces[0].label in WORKS else book
        if tie and named and named.source is Source.LAW and (not fits or tie.start < at):
            return _regulation(pieces, named.name)
        if tie and named and named.source is Source.BOOK and (not fits or self._goes_on(mention, tie, at)):
            return Target(Authority.RULE, spell(named.name, pieces))
        if not mention.owner and _is_sec_rule(number, book, fits):
            return _regulation(pieces, None)
        if book and fits:
            return Target(Authority.RULE, spell(book, pieces))
        for earlier in self._earlier_in_paragraph(at) if book else ():
            named = earlier.owner
            if named and named.source is Source.BOOK and _fits(number, named.name):
                return Target(Authority.RULE, spell(named.name, pieces))
        return _UNRESOLVED

    def _goes_on(self, mention: Mention, tie: Mention, at: int) -> bool:
        """Whether a bare number carries on about another SRO's rule, which alone has had that number."""
        key, other = _key(mention.pieces[0]), self._book_of(tie)
        first = self._first.get(key, tie)
        # Affiliates number their rules alike, so there the filer may well have the number too.
        may_be_own = key in self._claimed or other in vocabulary.FAMILY_OF.get(self._book or "", ())
        return (
            bool(first.owner and first.owner.name == other)
            and tie.start < at
            and mention.tense is not Tense.PROPOSED
            and (not may_be_own or self._text.find("\n", tie.start, at) < 0)
            and not _CHANGES.search(self._text, max(at - 30, 0), at)
        )

    def _statute_before(self, at: int) -> Owner | None:
        """The Act that "thereunder" or "thereof" points back to."""
        for earlier in self._earlier_in_paragraph(at):
            if earlier.owner and earlier.owner.source is Source.LAW and LAWS[earlier.owner.name].statute:
                return earlier.owner
        return None

    def _section(self, mention: Mention, at: int, book: str | None, here: Address | None) -> Target | None:
        pieces, owner = mention.pieces, mention.owner
        number = pieces[0].label
        if not number[0].isdigit():
            return self._lettered_section(mention, at)
        if owner and owner.source is Source.THEREUNDER:
            owner = self._statute_before(at)
        if owner and owner.source is Source.LAW:
            return _section_of_law(pieces, owner.name)
        if owner and owner.source is Source.UNKNOWN:
            return Target(Authority.STATUTE) if _OF_AN_ACT.search(owner.name) else None
        named = owner.name if owner and owner.source is Source.BOOK else None
        for name, work in WORKS.items():
            if work.sections and work.book == (named or book) and re.fullmatch(work.sections, number):
                return self._division(Mention(at, at, (Piece(Unit.WORK, name), *pieces), owner), book)
        if "." in number and (plan := named or book) and _is_plan(plan):
            return Target(Authority.RULE, spell(plan, pieces))
        return self._unnamed_section(mention, at, named or book, here)

    def _lettered_section(self, mention: Mention, at: int) -> Target | None:
        """A plan's Section VII or a fee schedule's Section IV.A. Any other is the release's own."""
        owner = mention.owner
        if owner and owner.source is Source.BOOK and _is_plan(owner.name):
            return Target(Authority.RULE, spell(owner.name, mention.pieces))
        tie = self._nearest(mention.pieces[0], at)
        is_own = self._text.startswith((" above", " below", ", supra", ", infra"), mention.end)
        is_held = tie and tie.pieces[0].unit < Unit.SECTION and not owner and not is_own
        return self._held_like(tie, mention) if tie and is_held else None

    def _unnamed_section(
        self, mention: Mention, at: int, book: str | None, here: Address | None
    ) -> Target | None:
        pieces = mention.pieces
        is_named = mention.owner and mention.owner.source is Source.BOOK
        is_well_known = not is_named and vocabulary.WELL_KNOWN_SECTION.match(_pinpoint(pieces))
        if here and ", Section " in here.number and not (is_well_known and len(pieces[0].path) > 1):
            division = here.number.partition(", Section ")[0]
            return Target(Authority.RULE, spell(here.book, (Piece(Unit.DIVISION, division), *pieces)))
        tie = self._nearest(pieces[0], at)
        if tie and self._book_of(tie) != book and not self._goes_on_in_section(mention, tie, at):
            own = [other for other in self._explicit[_key(pieces[0])][:12] if self._book_of(other) == book]
            tie = own[0] if own and own[0].pieces[0].unit < Unit.SECTION else tie
        if tie and tie.pieces[0].unit is Unit.SECTION and tie.owner:
            if tie.owner.source is Source.LAW and not is_named:
                return _section_of_law(pieces, tie.owner.name)
            if tie.owner.source is Source.BOOK and "." in pieces[0].label:
                return Target(Authority.RULE, spell(tie.owner.name, pieces))
        elif tie and not (is_well_known and _same_section(tie, pieces[0]) is None):
            return self._held_like(tie, mention)
        if is_well_known:
            return _section_of_law(pieces, EXCHANGE_ACT)
        for earlier in self._earlier_in_paragraph(at)[:1]:
            holder = earlier.pieces[0]
            is_sectioned = self._rules_have_sections and narrows(holder, pieces[0])
            if holder.label and (holder.unit <= Unit.DIVISION or is_sectioned):
                return self._held_like(earlier, mention)
        return None if "." in pieces[0].label and not book else _UNRESOLVED

    def _goes_on_in_section(self, mention: Mention, tie: Mention, at: int) -> bool:
        is_own = mention.tense is Tense.PROPOSED or is_changed(self._text, at)
        return not is_own and tie.start < at and self._text.find("\n", tie.start, at) < 0

    def _held_like(self, other: Mention, section: Mention) -> Target:
        """A bare section, in the chapter or work of another reference."""
        holders = tuple(piece for piece in other.pieces if piece.unit < Unit.SECTION)
        held = Mention(other.start, other.end, holders + section.pieces, section.owner or other.owner)
        return self.target(held) or _UNRESOLVED

    def _division(self, mention: Mention, book: str | None) -> Target | None:
        """A chapter, an article, a fee schedule or another work, with whatever narrows it."""
        pieces, owner = mention.pieces, mention.owner
        first, alone = pieces[0], len(pieces) == 1
        if owner and owner.source is Source.LAW:
            return None
        named = owner.name if owner and owner.source is Source.BOOK else None
        is_stranger = bool(owner and owner.source is Source.UNKNOWN)
        book = named or book
        if first.unit is Unit.WORK:
            if alone and first.label != FEE_SCHEDULE:
                return None
            book = named or (WORKS[first.label].book if first.label in WORKS else None) or book
        elif not _is_division(first.label, book, alone, named):
            return None
        elif first.label.startswith("Article") and book in vocabulary.BOOKS_WITH_BY_LAW_ARTICLES:
            pieces = (Piece(Unit.WORK, BY_LAWS), *pieces)
        elif first.label.startswith(_BY_MARKET) and book not in vocabulary.BOOKS_BY_MARKET and not named:
            book = None
        if is_stranger:
            return None if alone else _UNRESOLVED
        return Target(Authority.RULE, spell(book, pieces)) if book else _UNRESOLVED


def _may_be_federal(mention: Mention) -> bool:
    """The word "thereunder" after a number that no SEC rule has points to something other than the Act."""
    is_inferred = mention.owner and mention.owner.source is Source.THEREUNDER
    return not is_inferred or vocabulary.part_of_sec_rule(mention.pieces[0].label) is not None


def _same_section(tie: Mention, piece: Piece) -> Piece | None:
    """The tie's section, if it is pinpointed like this one."""
    return next((p for p in tie.pieces if p.unit is Unit.SECTION and p.path[:2] == piece.path[:2]), None)


def _restarts(holder: Piece) -> bool:
    """Whether rules are numbered afresh inside this piece, so that it is part of their address."""
    return holder.label.startswith("Article") or (holder.unit is Unit.WORK and holder.label in WORKS)


def _is_division(label: str, book: str | None, alone: bool, named: str | None) -> bool:
    """On their own, "Options 5", "Appendix A" and "Schedule A" are as often something else."""
    if label.startswith(_BY_MARKET):
        return not alone or book in vocabulary.BOOKS_BY_MARKET
    if label.startswith(("Appendix", "Schedule", "Addendum")):
        if label.startswith("Addendum") and book in vocabulary.BOOKS_WITH_ADDENDA:
            return True
        return bool(named) or (bool(book and _is_plan(book)) and label.startswith("Appendix"))
    return True


def _regulation(pieces: Sequence[Piece], law: str | None) -> Target:
    number = pieces[0].label
    part = (LAWS[law].cfr if law else None) or vocabulary.part_of_sec_rule(number)
    if part is None:
        return Target(Authority.REGULATION)
    if "." in number:  # the number has its part: Section 220.2 of Regulation T
        return Target(Authority.REGULATION, f"{part.split()[0]} CFR {_pinpoint(pieces)}")
    return Target(Authority.REGULATION, f"{part}.{_pinpoint(pieces)}" if part[-1].isdigit() else None)


def _section_of_law(pieces: Sequence[Piece], law: str) -> Target | None:
    if "." in pieces[0].label:
        return _regulation(pieces, law)
    return Target(Authority.STATUTE, f"{law} {_pinpoint(pieces)}") if LAWS[law].statute else None
