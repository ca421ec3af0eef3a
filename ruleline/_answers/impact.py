"""`impact`: the graph's provisions and documents, joined with the model's decisions."""

from collections.abc import Iterator, Sequence
from datetime import date

from ruleline import results
from ruleline._answers.subjects import filing_or_address, store_notes
from ruleline._shapes import research as shape
from ruleline._shapes.model import decision
from ruleline._shapes.rules import currency, filing_notes
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Filing
from ruleline_graph.research.impact import Affected, impact_of_filing, impact_of_provision
from ruleline_model.model import Model

_MOST_CITING = 20  # the model compiles the rule of each, and a hub has thousands


def impact(kb: KnowledgeBase, typed: str, day: date, depth: int) -> results.Impact:
    subject = filing_or_address(kb, typed)
    if isinstance(subject, Filing):
        found = impact_of_filing(kb, subject, day, depth)
        name, known_through, notes = subject.number, subject.known_through, filing_notes(subject, day)
        on, tried = None, [subject.number]  # a filing touches decisions on both sides of its start
    else:
        found, view = impact_of_provision(kb, subject, day, depth), kb.show(subject, day)
        name, known_through = str(subject), view.known_through
        notes = currency(known_through, day) if view.version else view.notes
        on, tried = day, []
    citing = [hit.address for hit in found.affected if hit.depth == 1 and not hit.edge.proposal]
    decisions = Model(kb).resting_on([*found.origins, *citing[:_MOST_CITING]], on, tried)
    if len(citing) > _MOST_CITING:
        notes += (
            f"Decisions were sought only in what changes and the first {_MOST_CITING} affected provisions.",
        )
    return results.Impact(
        subject=name,
        as_of=day,
        known_through=known_through,
        origins=tuple(map(str, found.origins)),
        affected=tuple(_affected(kb, found.affected, day)),
        documents=tuple(map(shape.concerned, found.documents)),
        decisions=tuple(map(decision, decisions)),
        notes=tuple(dict.fromkeys((*notes, *store_notes(kb)))),
    )


def _affected(kb: KnowledgeBase, hits: Sequence[Affected], day: date) -> Iterator[results.Affected]:
    """Each with the day through which its own text is known. A rule or a filing is read once."""
    rules = {hit.address.rule for hit in hits if not hit.edge.proposal}
    views = [kb.show(rule, day) for rule in rules]
    for view in views:
        views += view.children
    known: dict[str, date | None] = {view.address: view.known_through for view in views}
    for number in {hit.edge.proposal for hit in hits if hit.edge.proposal}:
        known[number] = kb.filing(number).known_through
    return (shape.affected(hit, known.get(hit.edge.proposal or hit.address)) for hit in hits)
