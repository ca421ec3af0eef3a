"""`ruleline diff` and `ruleline compare`."""

import sys
from contextlib import redirect_stdout, suppress
from datetime import date
from io import StringIO
from itertools import groupby
from pathlib import Path
from typing import Annotated

import typer

import ruleline
from ruleline import results
from ruleline._arguments import one_of
from ruleline._cli.console import (
    DEFAULT_DB,
    AsOf,
    Db,
    Json,
    Out,
    With,
    date_option,
    json_text,
    print_bytes,
    print_json,
    wrote,
)
from ruleline._cli.page import Page, count, marked
from ruleline._output import replacing
from ruleline._redline.rows import change_of, rows, sources
from ruleline_core.errors import Refused, RulelineError

Format = Annotated[
    str | None,
    typer.Option("--format", metavar="text|json|html|docx", help="Default: by the ending of --out, or text."),
]
Full = Annotated[bool, typer.Option("--full", help="In text, also print the provisions that are the same.")]

_ENDINGS = {"htm": "html", "txt": "text"}
_FILE_ENDINGS = {".pdf", ".docx", ".html", ".htm", ".xml", ".txt", ".md"}


def diff(
    subject: Annotated[str, typer.Argument(metavar="ADDRESS|FILE_NO", help="A provision, or a filing.")],
    start: Annotated[date | None, date_option("--from", "Default: the day before its latest change.")] = None,
    end: Annotated[date | None, date_option("--to", "Default: today.")] = None,
    proposals: With = None,
    form: Format = None,
    out: Out = None,
    full: Full = False,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Show how a provision changed between two days, or what a filing changes."""
    form = _format(form, out, as_json)
    with ruleline.open(db) as rules:
        found = rules.diff(subject, start=start, end=end, proposals=proposals or ())
    _deliver(found, form, out, [db], full, as_json)


def compare(
    first: Annotated[str, typer.Argument(metavar="ADDRESS|FILE", help="The side shown as old.")],
    second: Annotated[str, typer.Argument(metavar="ADDRESS|FILE", help="The side shown as new.")],
    as_of: AsOf = None,
    proposals: With = None,
    form: Format = None,
    out: Out = None,
    full: Full = False,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Show how any two provisions, or two files, differ."""
    form = _format(form, out, as_json)
    if any(map(_names_a_file, (first, second))):
        if as_of or proposals:
            raise RulelineError("--as-of and --with go with addresses, not with files")
        if missing := [name for name in (first, second) if not _names_a_file(name)]:
            raise Refused(f"{missing[0]}: no such file; give two files, or two addresses")
        found = ruleline.compare_files(first, second)
    else:
        with ruleline.open(db) as rules:
            found = rules.compare(first, second, as_of=as_of, proposals=proposals or ())
    _deliver(found, form, out, [db, Path(first), Path(second)], full, as_json)


def _names_a_file(typed: str) -> bool:
    """A file that exists, or a name with an ending that no address has."""
    with suppress(OSError):  # too long for a name
        return Path(typed).suffix.lower() in _FILE_ENDINGS or Path(typed).exists()
    return False


def _format(form: str | None, out: Path | None, as_json: bool) -> str:
    named = (form or (out.suffix[1:] if out else "") or ("json" if as_json else "text")).lower()
    named = one_of("format", _ENDINGS.get(named, named), ("text", "json", "html", "docx"))
    if as_json and not out and named != "json":
        raise RulelineError(f"with --json, {named} needs a file; give --out")
    if named == "docx" and not out and sys.stdout.isatty():
        raise RulelineError("a Word document needs a file; give --out redline.docx")
    return named


def _deliver(
    found: results.Diff, form: str, out: Path | None, inputs: list[Path], full: bool, as_json: bool
) -> None:
    if form == "text" and not out:
        _print(found, full)
        return
    if form == "text":
        with redirect_stdout(StringIO()) as printed:
            _print(found, full)
        data = printed.getvalue().encode()
    elif form == "docx":
        data = found.to_docx()
    else:
        data = (found.to_html() if form == "html" else json_text(found) + "\n").encode()
    if not out:
        print_bytes(data)
        return
    with replacing(out, keep=inputs) as stream:
        stream.write(data)
    wrote(out)
    if as_json:
        print_json(found)


def _print(found: results.Diff, full: bool) -> None:
    page = Page()
    page.line(("strong", found.title))
    page.notes(found.notes)
    if all(each.op == "same" for each in found.provisions) and not full:
        page.line("No difference." if found.provisions else "No text to compare.")
    else:
        page.aside("Marks: [-deleted-] {+added+}")
        if found.highlights:
            page.heading("Changed figures and words")
        for turn in found.highlights:
            page.line(f"{turn.address}: ", ("strong", change_of(turn)), indent=2)
        _rows(page, found, full)
    page.line()
    page.aside(sources(found))


def _rows(page: Page, found: results.Diff, full: bool) -> None:
    for hidden, group in groupby(
        rows(found, nested=full), key=lambda row: row.difference.op == "same" and not full
    ):
        if hidden:
            page.line()
            page.aside(f"... {count(len(list(group)), 'paragraph')} the same")
            continue
        for row in group:
            page.line()
            label = marked(row.label)
            if row.difference.title:
                page.line(*label, indent=2 * row.depth)
            page.rule_text(() if row.difference.title else label, row.words, 2 * row.depth)
            page.notes(row.remarks, 2 * row.depth + 2)
