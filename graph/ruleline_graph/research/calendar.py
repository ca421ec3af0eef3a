"""Deadlines, operative dates and pilots' ends, as iCalendar (RFC 5545)."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from ruleline_graph.records import Entry, Filing, RuleHistory, Source

_OCTETS = 75  # the longest line, by section 3.1
_DEADLINES = {
    "comments_due": "comments due",
    "action_due": "SEC action due",
    "suspension_window_ends": "suspension window ends",
}


@dataclass(frozen=True, slots=True)
class Event:
    """`key` stays the same when the day moves, so that a calendar updates the event."""

    key: str
    day: date
    summary: str
    detail: str
    source: Source | None
    known_through: date | None


def filing_events(filing: Filing) -> Iterator[Event]:
    def event(key: str, day: date, what: str, reason: str, source: Source | None) -> Event:
        detail = "\n".join(filter(None, (filing.title, reason)))
        return Event(
            f"{filing.number}/{key}", day, f"{filing.number}: {what}", detail, source, filing.known_through
        )

    settled = [dated.day for dated in (filing.approved, filing.withdrawn, filing.disapproved) if dated]
    for name, what in _DEADLINES.items():
        if (dated := getattr(filing, name)) and dated.day <= min(settled, default=date.max):
            yield event(name, dated.day, what, dated.reason, dated.source)
    if whole := filing.operative:
        yield event("operative", whole.day, "operative", whole.reason, whole.source)
    for day in sorted({change.operative for change in filing.changes if change.operative}):
        if not whole or day != whole.day:
            part = [change for change in filing.changes if change.operative == day]
            reason = f"For {', '.join(change.amendment.target for change in part)}"
            key = f"operative/{part[0].amendment.target}"
            yield event(key, day, "operative in part", reason, Source(part[0].document))


def notice_events(entry: Entry) -> Iterator[Event]:
    if entry.starts:
        summary = f"{entry.sro} notice {entry.id}: start"
        yield Event(
            f"{entry.id}/start", entry.starts, summary, entry.title or "", Source(entry.id), entry.dated
        )


def pilot_events(history: RuleHistory) -> Iterator[Event]:
    """The stated ends in the rule's latest text."""
    last = {version.expires: version for version in history.versions if version.end is None}
    for day, version in last.items():
        if day:
            key, summary = f"{version.address}/pilot", f"{history.rule}: pilot ends"
            yield Event(
                key, day, summary, "The end that the rule states", version.source, version.known_through
            )


def calendar_lines(events: Iterable[Event]) -> Iterator[str]:
    yield "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//Ruleline//Rule dates//EN\r\nCALSCALE:GREGORIAN\r\n"
    for event in events:
        source = event.source and f"Source: {event.source.document}"
        known = f"Known through {event.known_through}" if event.known_through else None
        detail = "\n".join(filter(None, (event.detail, source or None, known)))
        lines = (
            "BEGIN:VEVENT",
            f"UID:{_escaped(event.key)}@ruleline",
            # From the documents and not the clock, so that the same documents give the same file.
            f"DTSTAMP:{_basic(event.known_through or event.day)}T000000Z",
            f"DTSTART;VALUE=DATE:{_basic(event.day)}",
            f"SUMMARY:{_escaped(event.summary)}",
            f"DESCRIPTION:{_escaped(detail)}",
            "TRANSP:TRANSPARENT",
            "END:VEVENT",
        )
        yield from map(_folded, lines)
    yield "END:VCALENDAR\r\n"


def _basic(day: date) -> str:
    return day.isoformat().replace("-", "")


def _escaped(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f]", " ", re.sub(r"[\\;,]", r"\\\g<0>", text).replace("\n", "\\n"))


def _folded(line: str) -> str:
    pieces, used = [], 0
    for character in line:
        size = len(character.encode())
        if used + size > _OCTETS:
            pieces.append("\r\n ")
            used = 1
        pieces.append(character)
        used += size
    return "".join(pieces) + "\r\n"
