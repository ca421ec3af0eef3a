"""The command line. A command's module is imported only when that command runs."""

import io
import sys
from importlib import import_module

import typer

from ruleline._cli.console import Exit, complain
from ruleline_core.errors import RulelineError

# Each module holds a function, or a Typer group, with its command's name.
_COMMANDS = {
    "build": "build",
    "serve": "serve",
    "ingest": "ingest",
    "remove": "ingest",
    "model": "model",
    "fetch": "fetch",
}


def _about() -> None:
    """A knowledge base and diffing tool for exchange rules, built from SEC rule filings."""


def application(only: str | None = None) -> typer.Typer:
    app = typer.Typer(
        callback=_about, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
    )
    for name in [only] if only in _COMMANDS else _COMMANDS:
        command = getattr(import_module(f"{__name__}.{_COMMANDS[name]}"), name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a narrow code page must not end a command
    try:
        application(sys.argv[1] if len(sys.argv) > 1 else None)(prog_name="ruleline")
    except RulelineError as error:
        complain(str(error))
        sys.exit(Exit.NOTHING_DONE)
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        sys.exit(Exit.NOTHING_DONE)
