"""From a decision, a day and the facts to an answer with its reasons."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Context, localcontext

from ruleline_model.runtime.case import Case, Function
from ruleline_model.runtime.decision import Answer, Decision, Ground, Step
from ruleline_model.runtime.facts import read_facts
from ruleline_model.runtime.tables import Undetermined, run_table

_EXACT = Context(prec=90)  # room for the product of the longest inputs, whatever the caller's context

_EVIDENCE = {
    "described": "is only described in a filing's prose; its text is not loaded",
    "partial": "is known only in part",
}


def decide(
    decision: Decision,
    day: date,
    inputs: Mapping[str, object],
    functions: Mapping[str, Function],
    proposal: str | None = None,
) -> Answer:
    facts = read_facts(decision.inputs, inputs)
    period = decision.on(day, proposal)
    outputs, why, review = None, None, period.procedure.review if period and period.procedure else ()
    trace: list[Step] = []
    try:
        with localcontext(_EXACT):
            if period and period.table:
                outputs = run_table(period.table, facts, trace)
            elif period and period.procedure:
                case = Case(period.procedure, decision.inputs, facts)
                trace = case.trace
                outputs = functions[period.procedure.function](case)
            else:
                why = _absence(decision, day)
    except Undetermined as reason:
        why = str(reason)
    steps = tuple(dict.fromkeys(trace))
    notes = (f"{s.address} {note}" for s in steps if s.ground for note in cautions(s.ground, day))
    return Answer(
        decision.name,
        decision.sro,
        decision.kind,
        day,
        outputs,
        why,
        steps,
        tuple(dict.fromkeys(notes)),
        review,
    )


def cautions(ground: Ground, day: date) -> Iterator[str]:
    """What a reader must know before relying on this text on this day. Each follows the text's address."""
    if ground.evidence in _EVIDENCE:
        yield f"{_EVIDENCE[ground.evidence]}."
    if ground.proposal:
        yield f"is as proposed by {ground.proposal}, and is applied as if in force."
    elif ground.known_through and day > ground.known_through:
        yield f"is known through {ground.known_through}, and may have changed since."
    elif ground.start_unknown:
        yield "has an unknown start: it may have read differently before the first document that shows it."
    if ground.expires and day > ground.expires:
        yield f"rests on a pilot or term that expired on {ground.expires}; no extension is loaded."
    yield from (f"has a note: {note}" for note in ground.notes)


def _absence(decision: Decision, day: date) -> str:
    why = f"No text of {decision.sro} that settles {decision.name} is known for {day}."
    pending = ", ".join(dict.fromkeys(period.proposal for period in decision.proposed if period.proposal))
    return f"{why} It is proposed in {pending}, which can be tried as if in force." if pending else why
