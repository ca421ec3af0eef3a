"""What every command shares: its common options, its two streams and its exit status."""

import json
import re
import sys
from datetime import date
from enum import IntEnum
from pathlib import Path
from typing import Annotated, Any

import msgspec
import typer

from ruleline._arguments import given_day
from ruleline_core.errors import RulelineError

DEFAULT_DB = Path("ruleline.db")

# A document could otherwise drive the user's terminal with escape sequences.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class Exit(IntEnum):
    DONE = 0
    IN_PART = 1  # also: `check` found something
    NOTHING_DONE = 2
    INTERRUPTED = 130


def _iso_date(text: str) -> date | None:
    try:
        return given_day(text)
    except RulelineError as error:
        raise typer.BadParameter(str(error)) from None


def date_option(flag: str, purpose: str) -> Any:
    return typer.Option(flag, parser=_iso_date, metavar="DATE", help=purpose, show_default=False)


Json = Annotated[bool, typer.Option("--json", help="Print JSON instead of text.")]
Db = Annotated[Path, typer.Option("--db", metavar="PATH", help="The knowledge base.", readable=False)]
AsOf = Annotated[date | None, date_option("--as-of", "The day to answer for. Default: today.")]
With = Annotated[
    list[str] | None,
    typer.Option("--with", metavar="FILE_NO", help="Apply this proposal as if it were in force. Repeatable."),
]
Sro = Annotated[str | None, typer.Option("--sro", metavar="CODE", help="Only this SRO.")]
Out = Annotated[
    Path | None, typer.Option("--out", metavar="FILE", help="Write to this file.", readable=False)
]
All = Annotated[bool, typer.Option("--all", help="Do not cut long lists short.")]


def json_text(value: object) -> str:
    """Dataclasses and plain values as JSON: dates as ISO, decimals and paths as strings."""
    return json.dumps(msgspec.to_builtins(value, enc_hook=str), indent=2)


def print_json(value: object) -> None:
    print(json_text(value))


def print_bytes(data: bytes) -> None:
    sys.stdout.flush()
    sys.stdout.buffer.write(data)


def printable(text: str) -> str:
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", text)


def say(text: str = "") -> None:
    print(printable(text))


def warn(message: str) -> None:
    print(printable(f"warning: {message}"), file=sys.stderr)


def wrote(path: Path) -> None:
    print(printable(f"wrote {path}"), file=sys.stderr)


def complain(message: str) -> None:
    print(printable(f"error: {' '.join(message.splitlines())}"), file=sys.stderr)


def finish(*, done: bool, failed: bool) -> None:
    """Exit with the status that says how much of the work was done."""
    if failed:
        raise typer.Exit(Exit.IN_PART if done else Exit.NOTHING_DONE)
