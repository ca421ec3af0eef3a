"""Templates, and lists cut into pages."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Generic, TypeVar

import msgspec
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ruleline_core.registry import sro_by_code
from ruleline_graph.records import Source
from ruleline_site import urls, wording
from ruleline_site.ledger import Job

T = TypeVar("T")

PAGE_ROWS = 200
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")  # XML forbids them
_IN_SCRIPT = str.maketrans({"<": "\\u003c", ">": "\\u003e", "&": "\\u0026"})


@dataclass(frozen=True, slots=True)
class Leaf(Generic[T]):
    """One page of a list."""

    first: str
    number: int
    pages: int
    rows: Sequence[T]

    @property
    def path(self) -> str:
        return urls.numbered(self.first, self.number)


def leaves(first: str, rows: Sequence[T]) -> Iterator[Leaf[T]]:
    starts = range(0, len(rows) or 1, PAGE_ROWS)
    return (Leaf(first, n, len(starts), rows[at : at + PAGE_ROWS]) for n, at in enumerate(starts, 1))


def root_of(path: str) -> str:
    """The way from a page up to the site's root."""
    return "../" * path.count("/")


def page(job: Job, template: str, path: str, /, **context: object) -> None:
    text = _environment().get_template(template).render(root=root_of(path), path=path, **context)
    job.write(path, _CONTROL.sub("\ufffd", text))


def as_json(value: object) -> str:
    return msgspec.json.encode(value, enc_hook=str).decode()


def script(name: str, value: object) -> str:
    """Data as a script, since a page opened from disk may load scripts and may not fetch."""
    return f"Ruleline.data[{as_json(name)}] = {as_json(value)};\n"


def _time(day: date) -> Markup:
    return Markup(f'<time datetime="{day}">{wording.day(day)}</time>')


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("ruleline_site"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    environment.globals.update(urls=urls, wording=wording, Source=Source, sro_by_code=sro_by_code)
    environment.filters.update(
        time=_time,
        count=wording.count,
        clipped=wording.clipped,
        json=lambda value: Markup(as_json(value).translate(_IN_SCRIPT)),
    )
    return environment
