"""`diff` and `compare`."""

from datetime import date

from msgspec.structs import replace

from ruleline import results
from ruleline._answers.subjects import filing_or_address, idle_proposals, store_notes
from ruleline._shapes import research as shape
from ruleline._shapes.rules import currency, filing_notes
from ruleline_core.errors import RulelineError
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Filing, Status
from ruleline_graph.research.diff import day_before, diff_days, diff_filing, last_change


def diff(
    kb: KnowledgeBase, typed: str, start: date | None, end: date | None, proposals: tuple[str, ...]
) -> results.Diff:
    subject = filing_or_address(kb, typed)
    if isinstance(subject, Filing):
        if start or end or proposals:
            raise RulelineError(f"{subject.number} is a filing; days and proposals go with an address")
        return _of_filing(kb, subject)
    end = end or date.today()
    if start is None:
        latest = None if proposals else last_change(kb, subject, end)
        start = day_before(latest) if latest else end
    if start > end:
        raise RulelineError(f"the first day, {start}, is after the last, {end}")
    after = _with(kb, str(end), proposals)
    compared = diff_days(kb, subject, start, end, proposals)
    title = f"{subject}, on {after}" if start == end else f"{subject}, from {start} to {after}"
    notes = idle_proposals(kb, proposals, subject)
    return _dated(kb, shape.diff("days", title, (str(start), after), compared, (start, end), notes), end)


def compare(
    kb: KnowledgeBase, first: str, second: str, day: date, proposals: tuple[str, ...]
) -> results.Diff:
    from ruleline_graph.research.likeness import compare_provisions  # rapidfuzz

    old, new = kb.resolve(first), kb.resolve(second)
    compared = compare_provisions(kb, old, new, day, proposals)
    title = f"{old} against {new}, on {_with(kb, str(day), proposals)}"
    notes = idle_proposals(kb, proposals, old, new)
    return _dated(kb, shape.diff("provisions", title, (str(old), str(new)), compared, (day, day), notes), day)


def _of_filing(kb: KnowledgeBase, filing: Filing) -> results.Diff:
    today = date.today()
    status = filing.status(today)
    in_force = status is Status.OPERATIVE and filing.operative
    standing = f"operative {in_force.day}" if in_force else f"{status}: not in force"
    found = shape.diff(
        "filing",
        f"{filing.number} ({standing})",
        (f"before {filing.number}", f"with {filing.number}"),
        diff_filing(kb, filing, today),
        notes=(*filing_notes(filing, today), *store_notes(kb)),
    )
    return replace(found, known_through=filing.known_through)


def _with(kb: KnowledgeBase, day: str, proposals: tuple[str, ...]) -> str:
    numbers = ", ".join(kb.filing(number).number for number in proposals)
    return f"{day} with {numbers} as if in force" if numbers else day


def _dated(kb: KnowledgeBase, found: results.Diff, day: date) -> results.Diff:
    notes = (*found.notes, *currency(found.known_through, day), *store_notes(kb))
    return replace(found, notes=tuple(dict.fromkeys(notes)))
