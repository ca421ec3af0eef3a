"""`ruleline fetch`."""

import sys
from datetime import date
from pathlib import Path
from typing import Annotated, Any

import typer

from ruleline._cli.console import Json, complain, date_option, finish, print_json, say, warn

_CATALOG = Path("filings/catalog.toml")


def _setting(flag: str, metavar: str, purpose: str) -> Any:
    """An option that is the same on every run, so it may come from the environment."""
    variable = f"RULELINE_{flag.removeprefix('--').replace('-', '_').upper()}"
    return typer.Option(flag, metavar=metavar, envvar=variable, help=purpose)


def fetch(
    numbers: Annotated[list[str] | None, typer.Argument(metavar="FILE_NO", help="Filings to fetch.")] = None,
    sros: Annotated[
        list[str] | None, typer.Option("--sro", metavar="CODE", help="Fetch this SRO's filings. Repeatable.")
    ] = None,
    first: Annotated[
        date | None, date_option("--from", "The first day of publication. Default: where the last run ended.")
    ] = None,
    last: Annotated[date | None, date_option("--to", "The last day of publication. Default: today.")] = None,
    catalog: Annotated[
        bool, typer.Option("--catalog", help=f"Fetch the filings in {_CATALOG}, or in the .toml file given.")
    ] = False,
    urls: Annotated[
        list[str] | None, typer.Option("--url", metavar="URL", help="Fetch this document. Repeatable.")
    ] = None,
    filing: Annotated[
        str | None, typer.Option("--filing", metavar="FILE_NO", help="The filing that --url belongs to.")
    ] = None,
    exhibits: Annotated[
        bool, typer.Option("--exhibits", help="Also fetch each filing's Exhibit 5 from the SEC.")
    ] = False,
    contact: Annotated[
        str | None, _setting("--contact", "EMAIL", "Your address; the SEC requires it.")
    ] = None,
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The download folder.")] = Path("fetched"),
    register_url: Annotated[
        str | None, _setting("--register-url", "URL", "A mirror of the Register.")
    ] = None,
    sec_url: Annotated[str | None, _setting("--sec-url", "URL", "A mirror of the SEC's site.")] = None,
    as_json: Json = False,
) -> None:
    """Download filings from the Federal Register, and their exhibits from the SEC."""
    from ruleline import _fetch  # httpx is slow to import, and `--help` loads every command

    numbers = list(numbers or ())
    named = next((each for each in numbers if catalog and each.lower().endswith(".toml")), None)
    request = _fetch.Request(
        sros=tuple(sros or ()),
        first=first,
        last=last,
        file_numbers=tuple(each for each in numbers if each != named),
        catalog=Path(named or _CATALOG) if catalog else None,
        urls=tuple(urls or ()),
        filing=filing,
        exhibits=exhibits,
        contact=contact,
        register_url=register_url,
        sec_url=sec_url,
    )
    report = _fetch.fetch(request, out, saved=lambda path: print(path, file=sys.stderr))
    for warning in report.warnings:
        warn(warning)
    for failure in report.failed:
        complain(f"{failure.item}: {failure.reason}")
    if as_json:
        print_json(report)
    else:
        downloaded, unchanged, failed = map(len, (report.downloaded, report.unchanged, report.failed))
        say(f"{downloaded} downloaded, {unchanged} unchanged, {failed} failed")
    finish(done=bool(report.downloaded or report.unchanged), failed=bool(report.failed))
