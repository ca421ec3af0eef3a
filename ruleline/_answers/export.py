"""`export`. Records are written as they are read, so a whole archive needs little memory."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TextIO

import msgspec

from ruleline import results
from ruleline._answers.subjects import book
from ruleline._arguments import File, one_of
from ruleline._output import replacing
from ruleline._shapes import rules as shape
from ruleline._shapes.tables import TABLES
from ruleline_core.errors import RulelineError
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Filing
from ruleline_graph.research import calendar, drawing
from ruleline_graph.research.spreadsheet import csv_lines

_ENDINGS = {"ics": "ical", "gv": "dot"}


@dataclass(frozen=True, slots=True)
class _Selection:
    """One rulebook or all, on one day or through all time."""

    kb: KnowledgeBase
    day: date | None
    book: str | None
    table: str

    def filings(self) -> Iterator[results.Filing]:
        return (shape.filing(self.kb, filing, self.day or date.today()) for filing in self._filings())

    def documents(self) -> Iterator[results.Entry]:
        for entry in self.kb.entries():
            if self.book in (None, entry.sro) and (entry.dated or date.min) <= (self.day or date.max):
                yield shape.entry(entry)

    def provisions(self) -> Iterator[results.Version]:
        for history in map(self.kb.history, self.kb.rules(self.book)):
            for version in history.on(self.day) if self.day else history.versions:
                yield shape.version(version, self.day)

    def edges(self) -> Iterator[results.Edge]:
        """As the texts have them, so that a stale citation is not silently mended."""
        unfiled = (entry.id for entry in self.documents() if not entry.file_numbers)
        for source in (*self.kb.rules(self.book), *(filing.number for filing in self._filings()), *unfiled):
            for edge in self.kb.edges_from(source, as_written=True):
                if self.day is None or edge.holds_on(self.day):
                    yield shape.edge(edge)

    def events(self) -> Iterator[calendar.Event]:
        for filing in self.kb.filings(self.book):
            yield from calendar.filing_events(filing)
        for entry in self.kb.entries():
            if self.book in (None, entry.sro):
                yield from calendar.notice_events(entry)
        for history in map(self.kb.history, self.kb.rules(self.book)):
            yield from calendar.pilot_events(history)

    def _filings(self) -> Iterator[Filing]:
        return self.kb.filings(self.book, until=self.day)


def _json(chosen: _Selection) -> Iterator[str]:
    yield f'{{"as_of": {msgspec.json.encode(chosen.day).decode()}'
    for key in results.Export.__struct_fields__[1:]:
        yield f',\n"{key}": ['
        for number, record in enumerate(getattr(chosen, key)()):
            yield ("," if number else "") + "\n" + json.dumps(msgspec.to_builtins(record))
        yield "\n]"
    yield "}\n"


def _csv(chosen: _Selection) -> Iterator[str]:
    table = TABLES[chosen.table]
    rows = (row for record in getattr(chosen, table.records)() for row in table.rows(record))
    return csv_lines(table.columns, rows)


def _graphml(chosen: _Selection) -> Iterator[str]:
    return drawing.graphml_lines(drawing.network(chosen.kb, chosen.day or date.today(), chosen.book))


def _dot(chosen: _Selection) -> Iterator[str]:
    return drawing.dot_lines(drawing.network(chosen.kb, chosen.day or date.today(), chosen.book))


def _ical(chosen: _Selection) -> Iterator[str]:
    return calendar.calendar_lines(
        event for event in chosen.events() if event.day >= (chosen.day or date.min)
    )


_WRITERS: dict[str, Callable[[_Selection], Iterable[str]]] = {
    "json": _json,
    "csv": _csv,
    "graphml": _graphml,
    "dot": _dot,
    "ical": _ical,
}


def export(
    kb: KnowledgeBase,
    out: File | TextIO,
    form: str | None,
    table: str | None,
    day: date | None,
    sro: str | None,
) -> None:
    path = Path(out) if isinstance(out, str | PathLike) else None
    named = (form or (path.suffix[1:] if path else "") or ("csv" if table else "json")).lower()
    named = one_of("format", _ENDINGS.get(named, named), _WRITERS)
    if table and named != "csv":
        raise RulelineError(f"a table is chosen only for csv; {named} holds them all")
    lines = _WRITERS[named](
        _Selection(kb, day, book(kb, sro), one_of("table", table or "provisions", TABLES))
    )
    if isinstance(out, str | PathLike):
        with replacing(Path(out), keep=[kb.path]) as stream:
            stream.writelines(line.encode() for line in lines)
    else:
        out.writelines(lines)
