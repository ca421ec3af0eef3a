"""`ruleline build`."""

import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from ruleline import _build
from ruleline._cli.console import DEFAULT_DB, Db, Json, finish, print_json, say, warn
from ruleline._cli.ingest import Jobs, Scheduler, progress_bar, summary, tell_troubles
from ruleline.results import BuildReport
from ruleline_core.amendment import Op
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import EdgeKind, Filing

_FILINGS_CONSIDERED = 50


def build(
    paths: Annotated[
        list[Path] | None, typer.Argument(metavar="PATH", help="Files and folders to add.", readable=False)
    ] = None,
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The site's folder.")] = Path("out"),
    no_search_index: Annotated[
        bool, typer.Option("--no-search-index", help="Leave out the site's full-text search, to save time.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Ingest files and folders, then write the site and the model."""
    with progress_bar() as progress:
        report = _build.build(
            paths or (),
            out,
            db,
            search_index=not no_search_index,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    for warning in report.warnings:
        warn(warning)
    tell_troubles(report.ingest)
    if as_json:
        print_json(report)
    else:
        if paths or report.ingest.refreshed:
            say(summary(report.ingest))
        if report.home:
            _tell_site(report, report.home, db)
    finish(done=report.home is not None, failed=bool(report.ingest.refused))


def _tell_site(report: BuildReport, home: Path, db: Path) -> None:
    counts = {"filing": report.filings, "rule": report.rules, "decision": report.decisions}
    held = ", ".join(f"{count:,} {noun}{'s' * (count != 1)}" for noun, count in counts.items())
    say(f"The site has {held}; {report.written:,} files written, {report.kept:,} kept.")
    say(f"\nOpen {home}, or serve it with its search:\n  {_typed('serve', str(home.parent))}")
    with KnowledgeBase.open(db) as kb:
        commands = list(_worth_trying(kb))
    if commands:
        say("\nTry next:")
    for command in commands:
        say(f"  {_typed(*command, *(() if db == DEFAULT_DB else ('--db', str(db))))}")


def _worth_trying(kb: KnowledgeBase) -> Iterator[tuple[str, ...]]:
    """Commands that have something to show: on the fullest change, and on the most cited of its rules."""
    filing = max(islice(kb.filings(), _FILINGS_CONSIDERED), key=_interest, default=None)
    if not filing or not filing.changes:
        if filing:
            yield "filing", filing.number
        if rule := next(iter(kb.rules()), None):
            yield "show", rule
        yield ("check",)
        return
    rules = [change.amendment.target.rule for change in filing.changes]
    day = filing.operative.day if filing.operative else None
    when = ("--as-of", day.isoformat()) if day else ()
    yield "show", max(rules, key=rules.count), *(when or ("--with", filing.number))
    yield "diff", filing.number
    citers = {
        rule: {edge.source for edge in kb.edges_into(rule) if edge.kind is EdgeKind.CITES}
        for rule in dict.fromkeys(rules)
    }
    yield "impact", max(citers, key=lambda rule: len(citers[rule])), *when


def _interest(filing: Filing) -> tuple[bool, bool, bool, int]:
    alters = sum(change.amendment.op is not Op.ADD for change in filing.changes)
    return bool(filing.changes), filing.has_rule_text, filing.operative is not None, alters


def _typed(*arguments: str) -> str:
    """A command line that works in the user's shell, also where Ruleline is not on the PATH."""
    started = Path(sys.argv[0])
    if started.stem == "ruleline":
        found = shutil.which("ruleline")
        program = ["ruleline" if found and Path(found).resolve() == started.resolve() else sys.argv[0]]
    else:
        program = [sys.executable, "-m", "ruleline"]
    return (subprocess.list2cmdline if os.name == "nt" else shlex.join)([*program, *arguments])
