"""`ruleline impact`, `check` and `export`."""

import io
import sys
from datetime import date
from itertools import groupby
from pathlib import Path
from typing import Annotated

import typer

import ruleline
from ruleline import results
from ruleline._cli.console import (
    DEFAULT_DB,
    All,
    AsOf,
    Db,
    Exit,
    Json,
    Out,
    Sro,
    date_option,
    print_json,
    wrote,
)
from ruleline._cli.page import Page, count
from ruleline._redline.rows import place
from ruleline_core.errors import RulelineError

_TIES = {"modelled-on": "is modelled on", "uses-term": "uses a term defined in"}
_ROLES = {"pending": "Pending filings", "notice": "Exchange notices", "mention": "Filings that cite it"}
_LONGEST_QUOTE = 320


def impact(
    subject: Annotated[str, typer.Argument(metavar="ADDRESS|FILE_NO", help="A provision, or a filing.")],
    as_of: AsOf = None,
    depth: Annotated[int, typer.Option("--depth", metavar="N", help="How many steps to follow.")] = 3,
    everything: All = False,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """List what depends on a provision, or on all that a filing changes."""
    with ruleline.open(db) as rules:
        found = rules.impact(subject, as_of=as_of, depth=depth)
    if as_json:
        print_json(found)
    else:
        _impact(Page(), found, everything)


def _impact(page: Page, found: results.Impact, everything: bool) -> None:
    page.line(("strong", f"Impact of {found.subject} on {found.as_of}"))
    page.notes(found.notes)
    if not found.affected:
        page.line("No other loaded provision depends on it.")
    for level, group in groupby(found.affected, key=lambda hit: hit.depth):
        hits = list(group)
        page.heading(f"Depth {level}: {count(len(hits), 'provision')}")
        for hit in page.some(hits, everything):
            _affected(page, hit)
    for role, same in groupby(found.documents, key=lambda document: document.role):
        page.heading(_ROLES[role])
        for document in page.some(list(same), everything):
            starts = f", starts {document.starts}" if document.starts else ""
            page.line(
                ("strong", document.name),
                f"  {document.dated or 'undated'}{starts}, on {document.target}",
                indent=2,
            )
            _quote(page, document.sentence, document.source, document.target)
    if found.decisions:
        page.heading("Decisions")
    for decision in page.some(found.decisions, everything):
        page.line(
            ("strong", decision.name),
            f"  {decision.sro}, {decision.kind}: {decision.title}",
            indent=2,
            hang=2,
        )


def check(
    as_of: AsOf = None,
    watch: Annotated[
        Path | None,
        typer.Option(
            "--watch", metavar="FILE", help="Only the rules that this document cites.", readable=False
        ),
    ] = None,
    since: Annotated[
        date | None, date_option("--since", "Only what has come about from this day on.")
    ] = None,
    sro: Annotated[
        str | None,
        typer.Option(
            "--sro", metavar="CODE", help="Only this SRO; with --watch, the SRO of a bare rule number."
        ),
    ] = None,
    everything: All = False,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Find stale citations, conflicts, expired pilots and missing documents. Status 1 if there are any."""
    with ruleline.open(db) as rules:
        found = rules.check(as_of=as_of, watch=watch, since=since, sro=sro)
    if as_json:
        print_json(found)
    else:
        _findings(Page(), found, everything)
    if found.findings:
        raise typer.Exit(Exit.IN_PART)


def export(
    form: Annotated[
        str | None,
        typer.Option(
            "--format", metavar="FORMAT", help="json, csv, graphml, dot or ical. Default: by --out, or json."
        ),
    ] = None,
    out: Out = None,
    table: Annotated[
        str | None,
        typer.Option("--table", metavar="TABLE", help="For csv: provisions, filings, amendments or edges."),
    ] = None,
    as_of: Annotated[date | None, date_option("--as-of", "Only what holds on this day.")] = None,
    sro: Sro = None,
    schema: Annotated[
        bool, typer.Option("--schema", help="Print the JSON schema, and nothing else.")
    ] = False,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Write the knowledge base for other programs."""
    if schema:
        from ruleline._schema import schema as published

        print_json(published())
        return
    if as_json and not out and ((form or "json").lower() != "json" or table):
        raise RulelineError(f"with --json, {form or 'csv'} needs a file; give --out")
    if not out and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")  # each format has its own line end
    with ruleline.open(db) as rules:
        rules.export(out or sys.stdout, format=form, table=table, as_of=as_of, sro=sro)
    if out and as_json:
        print_json({"written": out})
    elif out:
        wrote(out)


def _affected(page: Page, hit: results.Affected) -> None:
    tie = f" {_TIES.get(hit.tie, hit.tie)} {hit.target}" + (f": “{hit.term}”" if hit.term else "")
    proposed = f"  [proposed in {hit.proposal}, not in force]" if hit.proposal else ""
    page.line(("strong", hit.address), tie, ("note", proposed), indent=2, hang=2)
    if hit.depth > 1 or hit.path[0] != hit.target:
        page.aside(f"path: {' > '.join(hit.path)}", indent=4)
    _quote(page, hit.sentence, hit.source, hit.term or hit.target.partition(" ")[2].partition("(")[0])
    page.notes([f"Correction: {hit.correction}"] if hit.correction else [], indent=4)


def _quote(page: Page, text: str, source: results.Source, around: str = "") -> None:
    """A long sentence is cut to the part about the words that matter."""
    words = " ".join(text.split())
    start = min(words.find(around) - _LONGEST_QUOTE // 2, len(words) - _LONGEST_QUOTE)
    start = words.find(" ", start) + 1 if start > 0 else 0
    end = words.find(" ", start + _LONGEST_QUOTE)
    shown = "..." * (start > 0) + (words[start:] if end < 0 else f"{words[start:end]} ...")
    page.line(f"“{shown}” ", ("faint", f"({place(source)})"), indent=4)


def _findings(page: Page, found: results.Check, everything: bool) -> None:
    watched = f", in the {count(len(found.watched), 'watched provision')}" if found.watched else ""
    page.line(("strong", f"{count(len(found.findings), 'finding')} on {found.as_of}{watched}"))
    page.notes(found.notes)
    numbers = sorted({paragraph.number for finding in found.findings for paragraph in finding.paragraphs})
    if numbers:
        page.line(f"Paragraphs to review: {', '.join(map(str, numbers))}")
    for kind, group in groupby(found.findings, key=lambda finding: finding.type):
        findings = list(group)
        page.heading(f"{kind} ({len(findings)})")
        for finding in page.some(findings, everything):
            about = "" if finding.source in finding.message else f"{finding.source}: "
            where = f" ({place(finding.place)})" if finding.place else ""
            page.line(f"- {about}{finding.message}", ("faint", where), indent=2, hang=2)
            for paragraph in finding.paragraphs:
                page.line(("strong", f"Your paragraph {paragraph.number}:"), indent=4)
                _quote(page, paragraph.text, paragraph.source, finding.source.partition(" ")[2])
