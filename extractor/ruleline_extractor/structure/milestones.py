"""What a release says of its filing's life: filed, amended, published, due, waived, withdrawn."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date

from ruleline_core.body import Part
from ruleline_core.dates import DATE, MONTH, read_date
from ruleline_core.document import Caveat, Document, Event, Kind, Milestone
from ruleline_core.registry import find_file_numbers, sro_of_file_number
from ruleline_extractor.structure.starts import starts
from ruleline_extractor.structure.statements import statements
from ruleline_extractor.structure.waivers import waivers

_HISTORY = {Part.INTRODUCTION}
_CLOSING = {Part.INTRODUCTION, Part.SOLICITATION, Part.CONCLUSION, Part.OTHER}
_FILERS_WORDS = {Part.INTRODUCTION, Part.TERMS, Part.PURPOSE}

_ON_DAY = re.compile(rf"\b[Oo]n ({DATE})")
_ON_DAY_OF_ANY_YEAR = re.compile(rf"\b[Oo]n,? (?:({DATE})|({MONTH} \d{{1,2}})\b)")
_LISTED_DAY = rf"({MONTH} \d{{1,2}})\b(?:, (\d{{4}}))?"
_ON_DAYS = re.compile(rf"\b[Oo]n {_LISTED_DAY}(?:(?:,? and|,) (?:on )?{_LISTED_DAY})+")
_FILED = re.compile(r"\b(?:filed|submitted|file(?= with the))\b")
_FORM_DATE = re.compile(r"\bDate:?\s+(\d\d?)/(\d\d?)/(\d{4})")
_AMENDMENT = (
    r"(?:Partial )?Amendments? Nos?\.? ?\d+"
    r"(?:(?: \([^()]{1,30}\))?(?:,? and|,) (?:(?:Partial )?Amendment )?(?:No\. ?)?\d+)*"
)
_AMENDED = re.compile(rf"\b(?:filed|submitted)(?: with the Commission)?,? (?i:({_AMENDMENT}))")
_AS_MODIFIED = re.compile(
    r"(?:as (?:Modified|Amended)(?: and \w+)? by|Notice (?:of )?(?:Filing (?:of )?)?|Changes? and)"
    rf" ?({_AMENDMENT})",
    re.IGNORECASE,
)
# Events that a sentence dates after the words that name them.
_DATED_AFTER = (
    (
        Event.NOTICE_PUBLISHED,
        _HISTORY,
        "Federal Register",
        r"(?:published|appeared|noticed) (?:[a-z ,]{0,70} )?in the Federal Register,?"
        rf"(?: for [a-z ]{{0,24}})? on ({DATE})",
    ),
    (
        Event.COMMENTS_DUE,
        _CLOSING,
        "submitted",
        rf"^(?!Rebuttal).*?be submitted (?:on or before|by) ({DATE})",
    ),
    (Event.ACTION_DUE, _CLOSING, "designate", rf"designate[sd] ({DATE}),? as the date by which"),
)
_WITHDREW = re.compile(r"\bwithdrew\b(?! (?:Partial )?Amendment)|\b(?:was|were) withdrawn\b")
_REFILED = re.compile(
    r"(?:initially|originally|first|previously) (?:filed|submitted)|replace[sd]\b|this filing"
)
_REPLACES = re.compile(
    r"[Tt]his (?:filing|proposal|proposed rule change) (?:\w+ and )?(?:replaces|supersedes)"
)


def with_milestones(document: Document) -> Document:
    filed, caveats = _filed(document)
    found = [
        *filed,
        *_amendments(document),
        *_dated_after(document),
        *waivers(document),
        *starts(document),
        *_refilings(document),
        *_ends(document),
    ]
    once = {(m.event, m.day, m.detail, m.addresses): m for m in reversed(found)}
    return replace(document, milestones=tuple(reversed(once.values())), warnings=document.warnings + caveats)


def _filed(document: Document) -> tuple[list[Milestone], tuple[Caveat, ...]]:
    body = document.body
    for statement in statements(body, _HISTORY, "file", "submitted"):
        verb = _FILED.search(statement.text)
        # A list of filers may hold what looks like the end of a sentence.
        lead = body.text[statement.paragraph.start : statement.start + verb.start()] if verb else ""
        found = _ON_DAY_OF_ANY_YEAR.search(lead)
        if statement.is_footnote or not found:
            continue
        quote = body.quote(
            min(statement.start, statement.paragraph.start + found.start()), statement.quote.span.end
        )
        if found[1]:
            return [Milestone(Event.FILED, read_date(found[1]), quote)], ()
        day = _last_such_day(found[2], document.dated)
        taken = f"it is taken to be {day}, from the release's date" if day else "it is left unknown"
        caveat = Caveat(f'the filing date, "{found[2]}", has no year; {taken}', quote.span)
        return [Milestone(Event.FILED, day, quote)], (caveat,)
    cover = max((p.end for p in body.paragraphs if p.part is Part.HEADER), default=0)
    if signed := _FORM_DATE.search(body.text, 0, cover):
        with suppress(ValueError):
            day = date(int(signed[3]), int(signed[1]), int(signed[2]))
            return [Milestone(Event.FILED, day, body.quote(*signed.span()))], ()
    return [], ()


def _last_such_day(month_and_day: str, dated: date | None) -> date | None:
    if dated is None:
        return None
    days = (read_date(f"{month_and_day}, {year}") for year in (dated.year, dated.year - 1))
    return next((day for day in days if day and day <= dated), None)


def _amendments(document: Document) -> Iterator[Milestone]:
    dated = set()
    for statement in statements(document.body, _HISTORY, "mendment"):
        for found in _AMENDED.finditer(statement.text):
            names = _each_amendment(found[1])
            for name, day in zip(names, _days_of(statement.text, found, len(names)), strict=True):
                if name not in dated:
                    yield Milestone(Event.AMENDED, day, statement.quote, name)
                if day:
                    dated.add(name)
    title = document.title or ""
    start = document.body.text.find(title[:80])
    if title and start >= 0:
        quote = document.body.quote(start, document.body.paragraph_at(start).end)
        for found in _AS_MODIFIED.finditer(title):
            for name in _each_amendment(found[1]):
                yield Milestone(Event.AS_MODIFIED, document.dated, quote, name)
    for statement in statements(document.body, {Part.CONCLUSION}, "hereby"):
        for found in _AS_MODIFIED.finditer(statement.text):
            for name in _each_amendment(found[1]):
                yield Milestone(Event.AS_MODIFIED, document.dated, statement.quote, name)


def _each_amendment(words: str) -> list[str]:
    return [f"Amendment No. {number}" for number in dict.fromkeys(re.findall(r"\d+", words))]


def _days_of(sentence: str, verb: re.Match[str], count: int) -> list[date | None]:
    """A day for each of several things done: "on April 30 and May 2, 1996, respectively"."""
    listed = _ON_DAYS.search(sentence) if count > 1 else None
    if not listed:
        return [_day_of(sentence, verb)] * count
    days: list[date | None] = []
    year = ""
    for month_and_day, printed_year in reversed(re.findall(_LISTED_DAY, listed[0])):
        year = printed_year or year
        days.insert(0, read_date(f"{month_and_day}, {year}") if year else None)
    return days if len(days) == count else [None] * count


def _day_of(sentence: str, verb: re.Match[str]) -> date | None:
    """The date right after a verb; else the "On ..." that leads up to it; else the next one."""
    beside = _ON_DAY.search(sentence, verb.end(), verb.end() + 56)
    if beside and not re.search(r"[,;]|\band\b|\bfiled\b", sentence[verb.end() : beside.start()]):
        return read_date(beside[1])
    before = _ON_DAY.findall(sentence, 0, verb.start())
    after = _ON_DAY.findall(sentence, verb.end())
    return read_date(before[-1]) if before else read_date(after[0]) if after else None


def _dated_after(document: Document) -> Iterator[Milestone]:
    for event, parts, word, pattern in _DATED_AFTER:
        for statement in statements(document.body, parts, word):
            if found := re.search(pattern, statement.text):
                yield Milestone(event, read_date(found[1]), statement.quote)
                # A later one is an amendment's notice, or a footnote's memory of an earlier deadline.
                if event is Event.NOTICE_PUBLISHED or (
                    event is Event.ACTION_DUE and "designates" in found[0]
                ):
                    break


def _refilings(document: Document) -> Iterator[Milestone]:
    body = document.body
    if document.kind not in (Kind.NOTICE, Kind.IMMEDIATELY_EFFECTIVE, Kind.SUSPENSION):
        return
    for statement in statements(body, _FILERS_WORDS, "withdr", "replaces", "supersedes"):
        paragraph = body.text[statement.paragraph.start : statement.paragraph.end]
        verb = _WITHDREW.search(statement.text) or _REPLACES.search(statement.text)
        if not verb or not _REFILED.search(paragraph):
            continue
        at = statement.start - statement.paragraph.start + verb.end()
        earlier = [
            (start - at, number)
            for number, start, _ in find_file_numbers(paragraph)
            if number not in document.file_numbers and _code(number) == document.sro
        ]
        # "withdrew SR-..." names it; "withdrew that filing and submitted SR-..." means the last one named.
        named = [
            number for gap, number in earlier if 0 <= gap < 16 and " and " not in paragraph[at : at + gap]
        ]
        recalled = [number for gap, number in reversed(earlier) if gap < 0]
        for number in (named + recalled)[:1]:
            day = _day_of(statement.text, verb) if "withdr" in verb[0] else None
            yield Milestone(Event.REPLACES, day, statement.quote, number)


def _code(number: str) -> str | None:
    sro = sro_of_file_number(number)
    return sro.code if sro else None


def _ends(document: Document) -> Iterator[Milestone]:
    """A suspension, by this order or an earlier one, and the withdrawal that a notice reports."""
    body = document.body
    if document.kind is Kind.SUSPENSION:
        ordered = next(statements(body, set(Part), "suspend", "Suspen"), None)
        if ordered:
            yield Milestone(Event.SUSPENDED, document.dated, ordered.quote)
    elif document.kind not in (Kind.NOTICE, Kind.IMMEDIATELY_EFFECTIVE):
        for statement in statements(body, _HISTORY, "suspended"):
            verb = re.search(r"suspended (?:the|this) propos", statement.text)
            if verb and not statement.is_footnote:
                yield Milestone(Event.SUSPENDED, _day_of(statement.text, verb), statement.quote)
    if document.kind is Kind.WITHDRAWAL:
        said = [(s, verb) for s in statements(body, _CLOSING, "withdr") if (verb := _WITHDREW.search(s.text))]
        for statement, verb in [pair for pair in said if not pair[0].is_footnote][-1:]:
            yield Milestone(Event.WITHDRAWN, _day_of(statement.text, verb), statement.quote)
