"""An exchange's own notice to its members: a circular, alert or update."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date

from ruleline_core.dates import DATE, read_date
from ruleline_core.document import Caveat, Document, Event, Hints, Kind, Milestone
from ruleline_core.sentences import sentence_at
from ruleline_extractor.structure.header import first_sro_named

_SERIES = r"""(?:Regulatory|Information(?:al)?|Exchange|Trad(?:ing|er)|Technical
    |Listings?|Member|Market|Fee\ Change)
    \ (?:Circular|Notice|Alert|Update|Bulletin|Memo(?:randum)?)\b"""
_LABEL = re.compile(
    rf"""(?:^|[—|,]\ )(?:[\w.]+\ ){{0,5}}{_SERIES}
       | ^Reference: | Reference\ ID | \bMarkets?:\ | ^Notice\ to\ Members""",
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
_REFERENCE = re.compile(
    rf"(?:Reference(?:\ ID|\ No\.?)?:?|{_SERIES}(?:\ No\.?|:)?)\ \#?((?-i:[A-Z]{{0,5}})[-\ ]?\d[\w–-]{{3,}})",
    re.VERBOSE | re.IGNORECASE,
)
_MARKETS = re.compile(r"\bMarkets?: (.*)")
_ISSUED = re.compile(
    rf"(?:^|(?i:Dated?|Issued|Published):? )(?:\w+day, )?({DATE})\.?$|({DATE}) \|", re.MULTILINE
)
_DIGITS_OF_A_DAY = re.compile(r"(?<!\d)(20\d\d)-?(\d\d)-?(\d\d)")
_STARTS = re.compile(
    rf"""(?i:effective|beginning|begins?|starting|starts?|commencing|operative)(?:\ (?i:date))?:?
         (?:\ (?:on|as\ of|with\ trade\ date))?\ (?:\w+day,\ )?({DATE})
       | (?:^|\.\ )On\ (?:\w+day,\ )?({DATE})(?=[^.\n]{{0,120}}\ will\ )""",
    re.VERBOSE | re.MULTILINE,
)
_OPENING = 6  # paragraphs
_HEADING_WIDTH = 160


def as_exchange_notice(document: Document, hints: Hints) -> Document | None:
    """The notice, or None if the file does not open as one."""
    body = document.body
    opening = [body.text[p.start : p.end] for p in body.paragraphs[:_OPENING]]
    head = "\n".join(text[:_HEADING_WIDTH] for text in opening)
    markets = _MARKETS.search(head)
    if not _LABEL.search(head) or re.search(r"(?im)^Exhibit \d", head):
        return None
    sro = (markets and first_sro_named(markets[1])) or first_sro_named(body.text[:5000].replace(";", ","))
    if not sro:
        return None
    lines = "\n".join(text for text in opening if len(text) <= _HEADING_WIDTH)
    reference = found[1].strip() if (found := _REFERENCE.search(lines)) else None
    dated, caveats = _dated(head, reference, hints)
    starts = []
    if (found := _STARTS.search(body.text)) and (day := read_date(found[1] or found[2])):
        starts.append(Milestone(Event.STARTS, day, body.quote(*sentence_at(body.text, found.end() - 1))))
    return replace(
        document,
        kind=Kind.EXCHANGE_NOTICE,
        sro=sro.code,
        also_for=_others(markets[1] if markets else "", sro.code),
        reference=reference,
        title=_MARKETS.sub("", opening[0][:300]).strip() or None,
        dated=dated,
        milestones=tuple(starts),
        warnings=document.warnings + caveats,
    )


def _others(markets: str, first: str) -> tuple[str, ...]:
    named = map(first_sro_named, re.split(r",| and ", markets.partition(";")[0]))
    return tuple(dict.fromkeys(sro.code for sro in named if sro and sro.code != first))


def _dated(head: str, reference: str | None, hints: Hints) -> tuple[date | None, tuple[Caveat, ...]]:
    if found := _ISSUED.search(head):
        return read_date(found[1] or found[2]), ()
    for source, text in (("its reference number", reference or ""), ("the file's name", hints.name)):
        if digits := _DIGITS_OF_A_DAY.search(text):
            with suppress(ValueError):
                day = date(int(digits[1]), int(digits[2]), int(digits[3]))
                return day, (Caveat(f"the notice prints no date; {day} is taken from {source}"),)
    return None, ()
