"""The public shape of the model's decisions and answers."""

from ruleline import results
from ruleline_model.runtime.decision import Answer, Decision, Step


def decision(known: Decision) -> results.Decision:
    return results.Decision(known.name, known.sro, known.kind.value, known.title)


def answer(given: Answer) -> results.Answer:
    return results.Answer(
        decision=given.decision,
        sro=given.sro,
        kind=given.kind.value,
        as_of=given.as_of,
        outputs=given.outputs,
        undetermined=given.undetermined,
        trace=tuple(map(_reason, given.trace)),
        notes=given.notes,
        review=given.review,
    )


def _reason(step: Step) -> results.Reason:
    ground = step.ground
    source = results.Source(ground.document, ground.page, ground.span) if ground and ground.document else None
    evidence, known_through = (ground.evidence, ground.known_through) if ground else (None, None)
    return results.Reason(str(step.address), step.reason, evidence, known_through, source)
