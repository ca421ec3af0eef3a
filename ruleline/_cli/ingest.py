"""`ruleline ingest` and `ruleline remove`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from ruleline._cli.console import DEFAULT_DB, Db, Json, complain, date_option, finish, print_json, say, warn
from ruleline._ingest import run
from ruleline.results import IngestReport

_WARNINGS_SHOWN = 50

Rulebook = Annotated[
    str | None, typer.Option("--rulebook", metavar="SRO", help="The files are this SRO's rulebook text.")
]
InForce = Annotated[date | None, date_option("--as-of", "The day on which the rulebook text was in force.")]
Filing = Annotated[
    str | None, typer.Option("--filing", metavar="FILE_NO", help="The files are exhibits of this filing.")
]
Jobs = Annotated[
    int | None, typer.Option("--jobs", metavar="N", help="Files to read at once. Default: one for each core.")
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Read the files on this Dask cluster.")
]


def ingest(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH", help="Files and folders.", readable=False)],
    rulebook: Rulebook = None,
    as_of: InForce = None,
    filing: Filing = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Add filings, exhibits, notices, rulebook text and corrections to the knowledge base."""
    with progress_bar() as progress:
        report = run.ingest(
            paths,
            db,
            rulebook=rulebook,
            as_of=as_of,
            filing=filing,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    tell_troubles(report)
    if as_json:
        print_json(report)
    else:
        say(summary(report))
    finish(done=bool(report.added or report.unchanged), failed=bool(report.refused))


def remove(
    names: Annotated[
        list[str], typer.Argument(metavar="NAME", help="A document's id, a file number, or a file.")
    ],
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Take documents out of the knowledge base. The files on disk are left alone."""
    report = run.remove(names, db)
    for name in report.unknown:
        complain(f"{name}: no such document, filing or file is in the knowledge base")
    if as_json:
        print_json(report)
    else:
        for name in report.removed:
            say(f"removed {name}")
    finish(done=bool(report.removed), failed=bool(report.unknown))


def tell_troubles(report: IngestReport) -> None:
    for warning in report.warnings[:_WARNINGS_SHOWN]:
        warn(f"{warning.file}: {warning.message}")
    if more := len(report.warnings[_WARNINGS_SHOWN:]):
        warn(f"{more} more are not shown; `ruleline parse FILE` gives a file's warnings")
    for refusal in report.refused:
        complain(f"{refusal.file}: {refusal.reason}")


def summary(report: IngestReport) -> str:
    counts = f"{len(report.added)} added, {len(report.unchanged)} unchanged, {len(report.refused)} refused"
    return f"{counts}, {len(report.refreshed)} read again" if report.refreshed else counts


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None] | None]:
    """One line on a terminal, which is gone when the work ends. A log gets nothing."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
        line = bar.add_task("starting", total=None)

        def show(stage: str, done: int, size: int) -> None:
            if stage != bar.tasks[0].description:
                bar.reset(line, description=stage)
            bar.update(line, completed=done, total=size)

        yield show
