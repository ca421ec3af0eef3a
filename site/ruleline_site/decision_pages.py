"""Each decision's tables, sources, worked examples and calculator."""

import shutil
from datetime import date
from pathlib import Path

from ruleline_core.address import Address
from ruleline_core.body import Span
from ruleline_graph.records import Source
from ruleline_model.model import Model
from ruleline_model.reports import ExampleResult
from ruleline_model.runtime.decision import Condition, Decision, Ground, Period, Step
from ruleline_site import links, urls
from ruleline_site.folder import Draft, link_or_copy
from ruleline_site.ledger import Job
from ruleline_site.links import DAY, LATEST
from ruleline_site.render import page, root_of


def decision_page(job: Job, decision: Decision, examples: list[ExampleResult], dmn: str | None) -> None:
    path = urls.decision(decision.sro, decision.name)
    root = root_of(path)

    def step_href(step: Step, period: Period) -> str | None:
        if " " not in step.address:  # an exchange notice
            return root + urls.document(step.address) if job.ask(links.is_loaded, step.address) else None
        day = period.end - DAY if period.end else LATEST
        found = job.ask(links.href, Address(step.address), day, day)
        return found and root + found

    periods = [*reversed(decision.periods), *reversed(decision.proposed)]
    page(
        job,
        "decision.html",
        path,
        decision=decision,
        periods=periods,
        examples=examples,
        data=[_for_calculator(period) for period in periods] if any(p.table for p in periods) else None,
        step_href=step_href,
        source_of=_source_of,
        known_through=_known_through,
        files=[("Python module", "model/rules.py"), *([("DMN", dmn)] if dmn else [])],
    )


def model_files(job: Job, model: Model, draft: Draft) -> list[str]:
    """The model is given the old tables, and replaces only those that have changed."""
    folder, old = draft.path / "model", draft.site / "model" / "dmn"
    if old.is_dir():
        shutil.copytree(old, folder / "dmn", copy_function=link_or_copy)
    made = set(model.write(folder))
    for path in sorted(folder.rglob("*"), key=Path.as_posix, reverse=True):
        if path in made:
            found = path.stat()
            job.files.append((path.as_posix().removeprefix(f"{draft.path.as_posix()}/"), found.st_size))
            draft.kept += found.st_nlink > 1
            draft.written += found.st_nlink == 1
        elif not path.is_dir():
            path.unlink()
        elif not any(path.iterdir()):
            path.rmdir()
    return [name for name, _ in job.files]


def _known_through(period: Period) -> date | None:
    steps = [*(period.procedure.parts.values() if period.procedure else ())]
    steps += (step for table in period.tables for row in table.rows for step in row.trace)
    return min((s.ground.known_through for s in steps if s.ground and s.ground.known_through), default=None)


def _source_of(ground: Ground) -> str | None:
    span = Span(*ground.span) if ground.span else None
    return urls.place(Source(ground.document, span)) if ground.document else None


def _for_calculator(period: Period) -> dict[str, object]:
    found: dict[str, object] = {"start": period.start, "end": period.end, "proposal": period.proposal}
    if period.table:
        found["inputs"], found["outputs"] = period.table.inputs, period.table.outputs
        found["rows"] = [
            {
                "conditions": [_condition(each) for each in row.conditions],
                "outputs": row.outputs,
                "undetermined": row.undetermined,
                "grounds": [_ground(step.address, step.ground) for step in row.trace if step.ground],
            }
            for row in period.table.rows
        ]
    return found


def _condition(condition: Condition) -> dict[str, object]:
    bounds = {name: getattr(condition, name) for name in ("at_least", "above", "at_most", "below")}
    said = {name: f"{bound:f}" for name, bound in bounds.items() if bound is not None}
    return {"input": condition.input, "one_of": condition.one_of, "none_of": condition.none_of, **said}


def _ground(address: str, ground: Ground) -> dict[str, object]:
    keys = ("evidence", "proposal", "known_through", "start_unknown", "expires", "notes")
    return {"address": address} | {key: value for key in keys if (value := getattr(ground, key))}
