"""Reading a file, with no knowledge base."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, TypeVar

from ruleline import _jobs, results
from ruleline._arguments import File, one_of
from ruleline._ingest.extraction import supervised
from ruleline._ingest.files import hints_for, read_file, stated_hints
from ruleline_core.errors import Refused

T = TypeVar("T")

VIEWS = ("marked", "before", "after")


def parse(
    file: File, *, rulebook: str | None = None, filing: str | None = None, body: bool = False
) -> results.Parsed:
    """The documents in a file, with their rule text, amendments and citations.

    `rulebook` is the SRO whose rulebook text this is, and `filing` the file number of a bare exhibit.
    With `body`, each document has the text that its spans point into.
    """
    stated = stated_hints(rulebook, None, filing)
    with _naming(file):
        return supervised(_jobs.parse, read_file(Path(file)), hints_for(Path(file), stated), body)


def text(file: File, view: Literal["marked", "before", "after"] = "marked") -> str:
    """Any readable file as plain text, with its changes marked, rejected or accepted."""
    return plain_text(file, view).text


def plain_text(file: File, view: str) -> results.Text:
    return read_with(_jobs.text, file, one_of("view", view, VIEWS))


def compare_files(first: File, second: File) -> results.Diff:
    """Two files of any readable form, paragraph by paragraph, each with its own changes accepted."""
    from ruleline._shapes.research import diff
    from ruleline_core.address import Address
    from ruleline_core.body import Span
    from ruleline_core.provision import Evidence
    from ruleline_graph.records import Source, Version
    from ruleline_graph.research.likeness import compare_texts

    names, sides, notes = (str(first), str(second)), [], []
    for name in names:
        read = plain_text(name, "after")
        notes += [f"{name}: {warning}" for warning in read.warnings]
        sides.append(
            [
                Version(
                    "",
                    Address(f"paragraph {n}"),
                    found[0],
                    Evidence.EXACT,
                    source=Source(name, Span(*found.span())),
                )
                for n, found in enumerate(re.finditer(r"[^\n]+(?:\n[^\n]+)*", read.text), 1)
            ]
        )
    return diff("files", " against ".join(names), names, compare_texts(sides[0], sides[1]), notes=notes)


def read_with(job: Callable[..., T], file: File, *arguments: object) -> T:
    """Run a job on the file's bytes, within the limits. A refusal names the file."""
    with _naming(file):
        return supervised(job, read_file(Path(file)), *arguments)


@contextmanager
def _naming(file: File) -> Iterator[None]:
    try:
        yield
    except Refused as error:
        raise Refused(f"{file}: {error}") from None
