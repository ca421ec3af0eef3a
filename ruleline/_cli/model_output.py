"""How `ruleline model` prints, for a person and as JSON."""

from collections.abc import Sequence
from datetime import timedelta
from itertools import groupby

from ruleline._cli.console import say
from ruleline._shapes import model as shape
from ruleline_model.cases import CaseRow
from ruleline_model.gaps import described, gaps
from ruleline_model.reports import Coverage, DecisionChange, ExampleResult
from ruleline_model.runtime.decision import Answer, Decision, Field, Period, Row, Table
from ruleline_model.runtime.facts import expected
from ruleline_model.worked import in_words


def answer_json(answer: Answer) -> dict[str, object]:
    return shape.answer(answer).to_dict()


def case_json(row: CaseRow, result: Answer | str) -> dict[str, object]:
    told = {"outputs": None, "error": result} if isinstance(result, str) else answer_json(result)
    return {"line": row.line, "inputs": row.cells, "error": None, **told}


def result_json(result: ExampleResult) -> dict[str, object]:
    example = result.example
    about = {"title": example.title, "decision": example.decision, "sro": example.sro}
    return {**about, "passed": result.passed, "problem": result.problem}


def summary(decision: Decision, whole: bool = False) -> dict[str, object]:
    """`whole` adds each period's rows and figures."""
    return {
        "name": decision.name,
        "sro": decision.sro,
        "kind": decision.kind,
        "title": decision.title,
        "inputs": list(map(_field_json, decision.inputs)),
        "outputs": list(map(_field_json, decision.outputs)),
        "provisions": decision.provisions,
        "periods": [_period_json(period, whole) for period in (*decision.periods, *decision.proposed)],
    }


def _field_json(field: Field) -> dict[str, object]:
    return {key: getattr(field, key) for key in ("name", "type", "meaning", "unit", "choices", "default")}


def _period_json(period: Period, whole: bool) -> dict[str, object]:
    found: dict[str, object] = {
        "start": period.start,
        "end": period.end,
        "proposal": period.proposal,
        "gaps": [gap for table in period.tables for gap in gaps(table)],
        "overlaps": [overlap for table in period.tables for overlap in table.overlaps],
        "review": period.procedure.review if period.procedure else (),
    }
    if whole:
        found["rows"] = [_row_json(row) for table in period.tables for row in table.rows]
        found["figures"] = period.procedure.figures if period.procedure else {}
    return found


def _row_json(row: Row) -> dict[str, object]:
    trace = [{"address": step.address, "reason": step.reason} for step in row.trace]
    return {
        "conditions": row.conditions,
        "outputs": row.outputs,
        "undetermined": row.undetermined,
        "trace": trace,
    }


def print_answer(answer: Answer) -> None:
    if answer.outputs is None:
        say(f"Undetermined. {answer.undetermined}")
    for name, value in (answer.outputs or {}).items():
        say(f"{name}: {'none' if value is None else in_words(value)}")
    say(f"\n{answer.sro} {answer.decision} ({answer.kind}), as of {answer.as_of}")
    for address, steps in groupby(answer.trace, lambda step: step.address):
        say(f"  {address}")
        for step in steps:
            say(f"    {step.reason}")
    for label, lines in (("Note", answer.notes), ("Needs review", answer.review)):
        for line in lines:
            say(f"{label}: {line}")


def print_listing(decisions: Sequence[Decision], coverage: Coverage) -> None:
    for sro, some in groupby(decisions, lambda each: each.sro):
        say(sro)
        for each in some:
            pending = ", ".join(period.proposal or "" for period in each.proposed)
            flagged = any(
                period.procedure and period.procedure.review for period in (*each.periods, *each.proposed)
            )
            marks = [
                each.kind,
                *([f"{'changed' if each.periods else 'only'} with {pending}"] if pending else []),
            ]
            say(f"  {each.name} ({', '.join([*marks, *(['needs review'] if flagged else [])])})")
            say(f"      {each.title}")
    total = len(coverage.covered) + len(coverage.uncovered)
    say(
        f"\nDecisions: {len(decisions)}. Provisions that hold figures: {total},"
        f" with no decision: {len(coverage.uncovered)}."
    )
    for address in coverage.uncovered:
        say(f"  {address}")


def print_decision(decision: Decision) -> None:
    say(f"{decision.sro} {decision.name} ({decision.kind}): {decision.title}\n\nInputs")
    for field in decision.inputs:
        usual = f"; default {field.default}" if field.default else ""
        say(f"  {field.name}: {field.meaning} [{field.unit or expected(field)}{usual}]")
    outputs = (f"{field.name} [{field.unit}]" if field.unit else field.name for field in decision.outputs)
    say(f"Outputs: {', '.join(outputs)}")
    for period in (*decision.periods, *decision.proposed):
        say(f"\n{_days(period)}")
        if not (period.table or period.procedure):
            say("  The known text no longer settles it.")
        if period.procedure:
            lines = [f"{name}: {step.address}" for name, step in period.procedure.parts.items()]
            lines += [f"{name} = {value}" for name, value in period.procedure.figures.items()]
            for line in (*lines, *(f"Needs review: {flag}" for flag in period.procedure.review)):
                say(f"  {line}")
        for table in period.tables:
            _print_table(table)


def _days(period: Period) -> str:
    if period.proposal:
        return f"With {period.proposal}"
    through = f" through {period.end - timedelta(1)}" if period.end else ""
    return f"From {period.start or 'an unknown day'}{through}"


def _print_table(table: Table) -> None:
    exceptional = {field.name for field in table.inputs if field.exceptional}
    for row in table.rows:
        if not any(each.input in exceptional for each in row.conditions):
            say(f"  {described(row.conditions)} -> {in_words(row.outputs)}  [{row.trace[0].address}]")
    for label, lines in (("Gap", gaps(table)), ("Overlap", table.overlaps)):
        for line in lines:
            say(f"  {label}: {line}")


def print_changes(changes: Sequence[DecisionChange]) -> None:
    if not changes:
        say("No answer changes.")
    for change in changes:
        say(f"{change.sro} {change.decision} ({change.kind}): {change.change}")
        for region in change.regions:
            say(f"  {region.description}")
            example = " ".join(f"{name}={value}" for name, value in region.example.items())
            answers = f"{in_words(region.before)} -> {in_words(region.after)}"
            say(f"      e.g. {example}: {answers}" if example else f"      {answers}")
        for note in change.notes:
            say(f"  {note}")


def print_results(results: Sequence[ExampleResult]) -> None:
    for result in results:
        example = result.example
        say(f"{'ok    ' if result.passed else 'FAILED'} {example.sro} {example.decision}: {example.title}")
        if result.problem:
            say(f"         {result.problem}")
    failed = sum(not result.passed for result in results)
    say(f"\n{len(results) - failed} passed, {failed} failed.")
