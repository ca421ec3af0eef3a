"""The public shape of provisions, filings and ties."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from msgspec.structs import asdict

from ruleline import results
from ruleline._shapes.documents import amendment_fields, plain
from ruleline_core.provision import Evidence
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Change, Dated, Edge, Entry, Filing, Passage, Source, Version, View
from ruleline_graph.view import notes_on

_EVENTS = (
    "filed",
    "published",
    "approved",
    "effective",
    "operative",
    "suspended",
    "disapproved",
    "withdrawn",
    "comments_due",
    "action_due",
    "suspension_window_ends",
)


def earliest(days: Iterable[date | None]) -> date | None:
    """An answer is known no further than its least known part."""
    return min(filter(None, days), default=None)


def currency(known_through: date | None, day: date) -> tuple[str, ...]:
    if known_through is None or day <= known_through:
        return ()
    return (f"Known through {known_through}; you asked about a later day, and it may have changed.",)


def source(place: Source) -> results.Source:
    span = place.span
    return results.Source(
        place.document, span.page if span else None, (span.start, span.end) if span else None
    )


def passages(found: Iterable[Passage]) -> tuple[results.Passage, ...]:
    return tuple(results.Passage(each.text, source(each.source)) for each in found)


def version(known: Version, day: date | None = None) -> results.Version:
    """With the notes that depend on the day, if one is asked about."""
    return results.Version(
        address=str(known.address),
        title=known.title,
        text=known.text,
        evidence=known.evidence.value,
        known_through=known.known_through,
        start=known.start,
        start_unknown=known.start_unknown,
        end=known.end,
        filing=known.filing,
        proposed=known.proposed,
        expires=known.expires,
        has_gap=known.has_gap,
        source=source(known.source) if known.source else None,
        descriptions=passages(known.descriptions),
        notes=notes_on(known, day) if day else known.notes,
    )


def provision(view: View) -> results.Provision:
    own = version(view.version or Version("", view.address, None, Evidence.UNKNOWN))
    fields: dict[str, Any] = asdict(own) | {"notes": view.notes}
    children = tuple(map(provision, view.children))
    return results.Provision(**fields, as_of=view.day, stands=view.version is not None, children=children)


def entry(listed: Entry) -> results.Entry:
    return results.Entry(
        listed.id,
        listed.kind.value,
        listed.sro,
        listed.title,
        listed.dated,
        listed.file_numbers,
        listed.truncated,
        listed.file_name,
    )


def filing(kb: KnowledgeBase, known: Filing, day: date) -> results.Filing:
    dates: dict[str, Dated] = {event: dated for event in _EVENTS if (dated := getattr(known, event))}
    days = {event: dated.day for event, dated in dates.items()}
    milestones = (
        results.Milestone(
            event.replace("_", "-"), d.day, d.reason, d.corrected, source(d.source) if d.source else None
        )
        for event, d in sorted(dates.items(), key=lambda pair: pair[1].day)
    )
    return results.Filing(
        number=known.number,
        sro=known.sro,
        title=known.title,
        as_of=day,
        status=known.status(day).value,
        filed=days.get("filed"),
        effective=days.get("effective"),
        operative=days.get("operative"),
        dates=tuple(milestones),
        register=known.register,
        replaces=known.replaces,
        replaced_by=known.replaced_by,
        has_rule_text=known.has_rule_text,
        outcome_not_loaded=known.outcome_not_loaded(day),
        known_through=known.known_through,
        documents=tuple(entry(kb.entry(name)) for name in known.documents),
        amendments=tuple(map(_amendment, known.changes)),
        notes=filing_notes(known, day),
    )


def _amendment(change: Change) -> results.FiledAmendment:
    fields = amendment_fields(change.amendment)
    fields["explanations"] = tuple(told.text for told in change.explanations)
    return results.FiledAmendment(**fields, document=change.document, operative=change.operative)


def filing_notes(known: Filing, day: date) -> tuple[str, ...]:
    notes = list(known.notes)
    if known.filed and day < known.filed.day:
        notes.append(f"It was not filed until {known.filed.day}.")
    if known.outcome_not_loaded(day):
        notes.append("A proposal more than 240 days old: outcome not loaded.")
    if not known.has_rule_text:
        notes.append("Its Exhibit 5 is not loaded, so its changes are known only from prose.")
    return (*notes, *currency(known.known_through, day))


def edge(tie: Edge) -> results.Edge:
    return results.Edge(
        kind=tie.kind.value,
        source=str(tie.source),
        target=str(tie.target),
        start=tie.start,
        end=tie.end,
        proposal=plain(tie.proposal),
        term=tie.term,
        correction=tie.correction,
        sentence=tie.passage.text,
        place=source(tie.passage.source),
    )
