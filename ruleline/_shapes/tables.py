"""The columns of each CSV table."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from msgspec.structs import asdict

from ruleline import results

_Row = dict[str, Any]
_PLACE = "document page span_start span_end"


@dataclass(frozen=True, slots=True)
class Table:
    records: str  # the key of `Export` that it is made from
    columns: list[str]
    flattened: Callable[[Any], Iterable[_Row]]

    def rows(self, record: results.Result) -> Iterator[list[object]]:
        for row in self.flattened(record):
            cells = (row[column] for column in self.columns)
            yield ["; ".join(cell) if isinstance(cell, tuple) else cell for cell in cells]


def _place(source: results.Source | None) -> _Row:
    facts = (source.document, source.page, *(source.span or (None, None))) if source else [None] * 4
    return dict(zip(_PLACE.split(), facts, strict=True))


def _provision(version: results.Version) -> Iterator[_Row]:
    described = " ".join(passage.text for passage in version.descriptions)
    yield asdict(version) | _place(version.source) | {"description": described}


def _amendments(filing: results.Filing) -> Iterator[_Row]:
    for change in filing.amendments:
        place = _place(results.Source(change.document, change.page, change.span))
        values = tuple(
            f"{v.before or 'none'} to {v.after or 'none'} {v.unit or ''}".strip() for v in change.values
        )
        yield asdict(filing) | asdict(change) | place | {"filing": filing.number, "values": values}


TABLES = {
    name: Table(records, columns.split(), flattened)
    for name, records, columns, flattened in (
        (
            "provisions",
            "provisions",
            f"address title text evidence start end known_through filing expires description notes {_PLACE}",
            _provision,
        ),
        (
            "filings",
            "filings",
            "number sro title status as_of filed effective operative register known_through documents notes",
            lambda filing: [asdict(filing) | {"documents": tuple(entry.id for entry in filing.documents)}],
        ),
        (
            "amendments",
            "filings",
            "filing status operative target op moved_to source before after before_certain values"
            f" explanations known_through {_PLACE}",
            _amendments,
        ),
        (
            "edges",
            "edges",
            f"kind source target start end proposal term correction sentence {_PLACE}",
            lambda edge: [asdict(edge) | _place(edge.place)],
        ),
    )
}
