"""`ruleline model`: the rules as executable decisions."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from ruleline._cli import model_output as output
from ruleline._cli.console import (
    DEFAULT_DB,
    AsOf,
    Db,
    Exit,
    Json,
    With,
    complain,
    date_option,
    finish,
    print_json,
    say,
    warn,
)
from ruleline._opening import opened
from ruleline_core.errors import RulelineError
from ruleline_graph.research.spreadsheet import csv_lines
from ruleline_model.cases import DAY, read_cases
from ruleline_model.model import Model
from ruleline_model.runtime.decision import Answer
from ruleline_model.runtime.facts import BadInput, MissingInput, input_name
from ruleline_model.worked import in_words

model = typer.Typer(no_args_is_help=True, help="Run the rules as decisions, each answer with its provisions.")

Name = Annotated[str, typer.Argument(metavar="NAME", help="The decision, as `model list` names it.")]
Sro = Annotated[str, typer.Option("--sro", metavar="CODE", help="Whose rules.")]
OnlySro = Annotated[str | None, typer.Option("--sro", metavar="CODE", help="Only this SRO's.")]
Extend = Annotated[
    list[Path] | None,
    typer.Option("--extend", metavar="FILE", help="Your own vocabulary or procedures, in TOML. Repeatable."),
]


@contextmanager
def _opened(db: Path, extend: list[Path] | None) -> Iterator[Model]:
    with opened(db) as kb:
        if kb.unfinished():
            warn("an ingest is unfinished, so documents may be missing")
        yield Model(kb, extend or ())


@model.command("list")
def list_decisions(
    sro: OnlySro = None,
    as_of: Annotated[date | None, date_option("--as-of", "Only those in force on this day.")] = None,
    proposals: With = None,
    extend: Extend = None,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """List the decisions, and the provisions that hold figures and have none."""
    with _opened(db, extend) as opened:
        decisions, coverage = opened.decisions(sro), opened.coverage(sro)
        tried = opened.file_numbers(proposals or ())
    if as_of or tried:
        day = as_of or date.today()
        decisions = [
            each for each in decisions if each.on(day) or any(p.proposal in tried for p in each.proposed)
        ]
    if as_json:
        print_json({"decisions": list(map(output.summary, decisions)), "coverage": coverage})
    else:
        output.print_listing(decisions, coverage)


@model.command()
def show(name: Name, sro: Sro, extend: Extend = None, db: Db = DEFAULT_DB, as_json: Json = False) -> None:
    """Show a decision's inputs and dated tables, with their gaps and overlaps."""
    with _opened(db, extend) as opened:
        decision = opened.decision(name, sro)
    if as_json:
        print_json(output.summary(decision, whole=True))
    else:
        output.print_decision(decision)


@model.command("eval")
def evaluate(
    name: Name,
    sro: Sro,
    facts: Annotated[
        list[str] | None, typer.Argument(metavar="KEY=VALUE...", help="The facts of the case.")
    ] = None,
    as_of: AsOf = None,
    proposals: With = None,
    cases: Annotated[
        Path | None, typer.Option("--cases", metavar="FILE", help="A CSV file with one case a row.")
    ] = None,
    extend: Extend = None,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Answer one case, or each case of a CSV file."""
    given, day = _facts(facts or []), as_of or date.today()
    with _opened(db, extend) as opened:
        if cases:
            _evaluate_file(opened, (name, sro, day, proposals or []), given, cases, as_json)
            return
        answer = opened.evaluate(name, sro, day, proposals or (), given)
    if as_json:
        print_json(output.answer_json(answer))
    else:
        output.print_answer(answer)


@model.command()
def diff(
    subject: Annotated[
        str | None, typer.Argument(metavar="[FILE_NO|NAME]", help="A filing; or with dates, one decision.")
    ] = None,
    since: Annotated[date | None, date_option("--from", "The earlier day.")] = None,
    until: Annotated[date | None, date_option("--to", "The later day. Default: today.")] = None,
    sro: OnlySro = None,
    extend: Extend = None,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Give the regions of input whose answer changes, by a filing or between two days."""
    with _opened(db, extend) as opened:
        if since:
            changes = opened.diff(since, until or date.today(), sro, subject)
        elif subject and not until:
            changes = opened.diff_filing(subject, sro)
        else:
            raise RulelineError("give a file number, or --from DATE with an optional --to DATE")
    if as_json:
        print_json({"changes": changes})
    else:
        output.print_changes(changes)


@model.command()
def test(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE]...", help="Examples in TOML. Default: Ruleline's own, for the loaded filings."
        ),
    ] = None,
    sro: OnlySro = None,
    extend: Extend = None,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Run worked examples."""
    with _opened(db, extend) as opened:
        results = opened.examples(files or (), sro=sro)
    if not results:
        raise RulelineError("no worked example is about the loaded filings; name a file of your own")
    failed = sum(not result.passed for result in results)
    if as_json:
        examples = [output.result_json(result) for result in results]
        print_json({"passed": len(results) - failed, "failed": failed, "examples": examples})
    else:
        output.print_results(results)
    raise typer.Exit(Exit.IN_PART if failed else Exit.DONE)


@model.command()
def export(
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder to write to.")] = Path(
        "rule-model"
    ),
    extend: Extend = None,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Write the model as a Python module, and its tables as DMN 1.3."""
    with _opened(db, extend) as opened:
        module, *tables = opened.write(out)
    if as_json:
        print_json({"python": module, "dmn": tables})
    else:
        say(f"Wrote {module}, and {len(tables)} DMN files under {out / 'dmn'}.")


def _facts(typed: list[str]) -> dict[str, str]:
    facts: dict[str, str] = {}
    for each in typed:
        name, equals, value = each.partition("=")
        if not (name and equals):
            raise BadInput(f"{each!r} is not a fact; write it as name=value, or give a file with --cases")
        if facts.setdefault(input_name(name), value) != value:
            raise BadInput(f"{name} is given twice")
    return facts


def _evaluate_file(
    opened: Model, asked: tuple[str, str, date, list[str]], shared: dict[str, str], path: Path, as_json: bool
) -> None:
    """A case that is refused has its reason in its own row, and the others are answered."""
    name, sro, day, proposals = asked
    decision = opened.with_every_input(name, sro, day, proposals)
    inputs = [field.name for field in decision.inputs]
    rows = read_cases(path, inputs)
    carried = [column for column in rows[0].cells if column not in (*inputs, DAY)]
    if carried:
        warn(f"{path}: not inputs of {decision.name}, so only copied: {', '.join(carried)}")
    numeric = [field.name for field in decision.inputs if field.is_numeric]
    results: list[Answer | str] = []
    for row in rows:
        try:
            facts = shared | row.inputs(numeric, carried)
            results.append(opened.evaluate(name, sro, row.day(day), proposals, facts))
        except (BadInput, MissingInput) as error:
            complain(f"{path}: line {row.line}: {error}")
            results.append(str(error))
    if as_json:
        print_json(
            {"cases": [output.case_json(row, result) for row, result in zip(rows, results, strict=True)]}
        )
    else:
        names = [field.name for field in decision.outputs]
        added = [f"{each}_out" if each in rows[0].cells else each for each in names]
        header = [*rows[0].cells, *added, "undetermined", "provisions", "notes", "error"]
        lines = (
            [*row.cells.values(), *_cells(names, result)] for row, result in zip(rows, results, strict=True)
        )
        for line in filter(None, (each.strip("\ufeff\r\n") for each in csv_lines(header, lines))):
            say(line)
    refused = sum(isinstance(result, str) for result in results)
    finish(done=refused < len(results), failed=refused > 0)


def _cells(names: list[str], result: Answer | str) -> list[str]:
    if isinstance(result, str):
        return [*[""] * (len(names) + 3), result]
    values = [(result.outputs or {}).get(name) for name in names]
    provisions = "; ".join(dict.fromkeys(step.address for step in result.trace))
    told = ["" if value is None else in_words(value) for value in values]
    return [*told, result.undetermined or "", provisions, " ".join((*result.notes, *result.review)), ""]
