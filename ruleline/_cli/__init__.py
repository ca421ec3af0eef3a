"""The command line. A command's module is imported only when that command runs."""

import io
import os
import sys
from importlib import import_module
from typing import Annotated, cast

import typer

import ruleline
from ruleline._cli.console import Exit, complain, say
from ruleline_core.errors import RulelineError

# Each module holds a function, or a Typer group, with its command's name.
_COMMANDS = {
    "build": "build",
    "serve": "serve",
    "ingest": "ingest",
    "remove": "ingest",
    "fetch": "fetch",
    "parse": "reading",
    "text": "reading",
    "show": "provisions",
    "history": "provisions",
    "blame": "provisions",
    "filing": "filings",
    "search": "filings",
    "diff": "redlines",
    "compare": "redlines",
    "impact": "research",
    "check": "research",
    "export": "research",
    "model": "model",
}

# Typer takes its errors from Click or, in later releases, from a private copy of it.
_USAGE_ERROR = next(kind for kind in typer.BadParameter.__mro__ if kind.__name__ == "UsageError")


def _version(asked: bool) -> None:
    if asked:
        say(f"ruleline {ruleline.__version__}")
        raise typer.Exit


def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """A knowledge base and diffing tool for exchange rules, built from SEC rule filings."""


def application(only: str | None = None) -> typer.Typer:
    app = typer.Typer(callback=_about, add_completion=False, pretty_exceptions_enable=False)
    for name in [only] if only in _COMMANDS else () if only == "--version" else _COMMANDS:
        command = getattr(import_module(f"{__name__}.{_COMMANDS[name]}"), name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            # Any typed text is a query, even one that opens with a dash.
            app.command(name, context_settings={"ignore_unknown_options": name == "search"})(command)
    return app


def run(arguments: list[str]) -> int:
    """Run one command, and return its exit status. An error is one line on standard error."""
    try:
        app = application(arguments[0] if arguments else None)
        status = app(arguments or ["--help"], prog_name="ruleline", standalone_mode=False)
        sys.stdout.flush()
        return status if isinstance(status, int) else Exit.DONE
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        return Exit.IN_PART
    except (KeyboardInterrupt, typer.Abort):
        return Exit.INTERRUPTED
    except Exception as error:
        if os.environ.get("RULELINE_TRACEBACK") and not isinstance(error, RulelineError | _USAGE_ERROR):
            raise
        if cause := _cause(error):
            complain(cause)
        return Exit.NOTHING_DONE


def _cause(error: Exception) -> str:
    if isinstance(error, RulelineError):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}" if error.filename else str(error)
    if isinstance(error, _USAGE_ERROR):
        usage = cast(typer.BadParameter, error)
        command = usage.ctx.command_path if usage.ctx else "ruleline"
        message = usage.format_message().rstrip(".")
        return message and f"{message}; see `{command} --help`"
    return f"a fault in Ruleline ({type(error).__name__}: {error}); RULELINE_TRACEBACK=1 shows where"


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a narrow code page must not end a command
    sys.exit(run(sys.argv[1:]))
