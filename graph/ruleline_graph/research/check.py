"""What a person should look at on a given day."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

from ruleline_core.address import Address
from ruleline_core.citation import Tense
from ruleline_core.document import Kind
from ruleline_core.errors import NotFound
from ruleline_core.provision import Evidence
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import (
    LONGEST_REVIEW,
    Edge,
    EdgeKind,
    Fate,
    Filing,
    Finding,
    Outcome,
    RuleHistory,
    Source,
    Status,
    Version,
)
from ruleline_graph.research.concerned import pending_targets

# In the order in which they are reported. The first two need a watched file.
TYPES = (
    "changed-rule",
    "pending-change",
    "stale-citation",
    "dangling-citation",
    "conflict",
    "expired-pilot",
    "overlapping-proposals",
    "outcome-not-loaded",
    "missing-exhibit",
    "unused-correction",
)

_DAY = timedelta(days=1)
_RESERVED = re.compile(r"\W*(?:Removed and )?Reserved\W*", re.IGNORECASE)
_VERBS = {
    EdgeKind.CITES: "cites",
    EdgeKind.MENTIONS: "cites",
    EdgeKind.MODELLED_ON: "is modelled on",
    EdgeKind.INCORPORATES: "incorporates",
}
_MOST_NAMED = 3


def check(kb: KnowledgeBase, day: date, rules: Sequence[Address] | None = None) -> tuple[Finding, ...]:
    """Every finding, or those that the given rules, and the filings on them, give rise to."""
    conflicts: list[Finding] = kb.conflicts() if rules is None else []
    findings: list[Finding] = []
    filings = {filing.number: _brief(filing, day) for filing in _filings(kb, rules)}
    for rule in kb.rules() if rules is None else rules:
        history = kb.history(rule)
        edges = kb.edges_into(rule, as_written=True, kinds=_VERBS)
        emptied = reserved(history, day)
        if rules is not None:
            conflicts += history.conflicts
            edges += kb.edges_from(rule, as_written=True, kinds=_VERBS)
            for cited in {edge.target.rule for edge in edges if edge.kind is EdgeKind.CITES} - {rule}:
                with suppress(NotFound):
                    emptied |= reserved(kb.history(cited), day)
        findings += _expired(history, day)
        findings += _of_reserved(edges, emptied, day)
        findings += filter(None, (_of_citation(kb, edge, day, filings) for edge in edges))
    findings += (conflict for conflict in conflicts if (conflict.since or day) <= day)
    findings += _overlaps(filings.values(), day)
    findings += (finding for filing in filings.values() for finding in _of_filing(filing, day))
    return in_order(findings)


def in_order(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """By type and source, each once."""
    distinct = {(f.type, f.source, f.target, f.message): f for f in reversed(list(findings))}
    ranks = {name: rank for rank, name in enumerate(TYPES)}

    def key(found: Finding) -> tuple[object, ...]:
        names = (Address(name or "").sort_key for name in (found.source, found.target))
        return ranks.get(found.type, len(ranks)), *names, found.message

    return tuple(sorted(distinct.values(), key=key))


def what_became(fate: Fate) -> str:
    """For a provision that has left its address: "was deleted on ...; its text is found in ..."."""
    when = f" on {fate.since} by {fate.filing}" if fate.filing else f" by {fate.since}" if fate.since else ""
    if fate.outcome is Outcome.MOVED:
        return f"was moved to {fate.address}{when}"
    told = f"was deleted{when}"
    if fate.outcome is Outcome.REPLACED:
        told += "; another provision now has that address"
    return f"{told}; its text is found in {', '.join(fate.text_went_to)}" if fate.text_went_to else told


def reserved(history: RuleHistory, day: date) -> dict[Address, Version]:
    """The provisions that keep their labels, and say only "Reserved"."""
    return {v.address: v for v in history.on(day) if _RESERVED.fullmatch(v.text or v.title or "")}


def when_reserved(version: Version) -> str:
    if version.filing and version.start:
        return f"was removed and reserved on {version.start} by {version.filing}"
    return "is reserved"


def _of_reserved(edges: Sequence[Edge], emptied: dict[Address, Version], day: date) -> Iterator[Finding]:
    for edge in edges if emptied else ():
        is_live = edge.kind is EdgeKind.CITES and edge.holds_on(day) and edge.tense is not Tense.FORMER
        if is_live and not edge.proposal and (version := emptied.get(edge.target)):
            message = f"{edge.source} cites {edge.target}, which {when_reserved(version)}."
            yield Finding(
                "dangling-citation", edge.source, edge.target, message, version.start, edge.passage.source
            )


def _filings(kb: KnowledgeBase, rules: Sequence[Address] | None) -> Iterator[Filing]:
    if rules is None:
        return kb.filings()
    edges = (edge for rule in rules for edge in kb.edges_into(rule, as_written=True, kinds=[EdgeKind.AMENDS]))
    return map(kb.filing, sorted({edge.source for edge in edges}))


def _brief(filing: Filing, day: date) -> Filing:
    """With only the changes that are still to come, so that a whole archive fits in memory."""
    return replace(filing, changes=tuple(c for c in filing.changes if (c.operative or date.max) > day))


def _of_citation(kb: KnowledgeBase, edge: Edge, day: date, filings: dict[str, Filing]) -> Finding | None:
    if not edge.holds_on(day) or edge.tense is Tense.FORMER:
        return None
    if edge.proposal and edge.written is None:  # it names what its own proposal would add
        return None
    if edge.kind is EdgeKind.MENTIONS and edge.source in filings and _is_settled(filings[edge.source], day):
        return None  # most of an archive's edges, so they are not followed
    fate = kb.follow(edge.target, edge.written, day)
    who = f"{edge.source}, as proposed in {edge.proposal}," if edge.proposal else edge.source
    said, place = f"{who} {_VERBS[edge.kind]} {edge.target}", edge.passage.source
    if fate.outcome is Outcome.UNKNOWN and edge.kind is EdgeKind.CITES and _is_absent(kb, edge.target, day):
        message = f"{said}, and the loaded text of that rule has no such provision."
        return Finding("dangling-citation", edge.source, edge.target, message, edge.start, place)
    if fate.outcome not in (Outcome.MOVED, Outcome.DELETED, Outcome.REPLACED):
        return None
    if edge.kind is EdgeKind.MENTIONS and (fate.filing == edge.source or _is_past(kb, edge, day, filings)):
        return None
    kind = "dangling-citation" if fate.outcome is Outcome.DELETED else "stale-citation"
    return Finding(kind, edge.source, edge.target, f"{said}, which {what_became(fate)}.", fate.since, place)


def _is_past(kb: KnowledgeBase, mention: Edge, day: date, filings: dict[str, Filing]) -> bool:
    """The prose of a settled filing is history. That of a pending one, or of a notice, is still relied on."""
    entry = kb.entry(mention.passage.source.document)
    if entry.kind is Kind.EXCHANGE_NOTICE or not entry.file_numbers:
        return False
    return _is_settled(filings.get(mention.source) or kb.filing(mention.source), day)


def _is_settled(filing: Filing, day: date) -> bool:
    return filing.status(day) in (Status.OPERATIVE, Status.WITHDRAWN, Status.DISAPPROVED)


def _is_absent(kb: KnowledgeBase, address: Address, day: date) -> bool:
    """Whether the nearest provision above the address is printed whole, without it."""
    above = next((a for a in address.ancestors if kb.follow(a, day, day).outcome is Outcome.SAME), None)
    version = kb.show(above, day).version if above else None
    if version is None or version.has_gap or version.evidence is not Evidence.EXACT:
        return False
    # A list inside a sentence has labels that can be cited, though they are no provisions.
    return address.path[len(version.address.path)] not in (version.text or "")


def _expired(history: RuleHistory, day: date) -> Iterator[Finding]:
    for version in history.on(day):
        if version.expires and version.expires < day:
            message = (
                f"{version.address} sets or rests on a pilot that is past its stated end, {version.expires};"
                " no extension is loaded."
            )
            source = version.source or next((told.source for told in version.descriptions), None)
            yield Finding("expired-pilot", version.address, None, message, version.expires + _DAY, source)


def _overlaps(filings: Iterable[Filing], day: date) -> Iterator[Finding]:
    """Each pending filing that changes what an earlier pending one changes, once for a rule."""
    at: dict[Address, dict[str, None]] = defaultdict(dict)
    under: dict[Address, dict[str, None]] = defaultdict(dict)
    for filing in sorted(filings, key=lambda filing: filing.filed.day if filing.filed else date.min):
        targets, reported = sorted(set(pending_targets(filing, day)), key=len, reverse=True), set()
        for target in targets:
            met = (under[target], *(at[holder] for holder in (target, *target.ancestors)))
            others = [n for n in dict.fromkeys(n for group in met for n in group) if n not in filing.replaces]
            if others and target.rule not in reported:
                reported.add(target.rule)
                more = f" and {len(others) - _MOST_NAMED} more" if len(others) > _MOST_NAMED else ""
                named = ", ".join(others[-_MOST_NAMED:])
                message = f"{filing.number} would change {target}, as would {named}{more}."
                change = next(c for c in filing.changes if c.amendment.target == target)
                place = Source(change.document, change.amendment.span)
                since = filing.filed.day if filing.filed else None
                yield Finding("overlapping-proposals", filing.number, target, message, since, place)
        for target in targets:
            at[target][filing.number] = None
            for above in target.ancestors:
                under[above][filing.number] = None


def _of_filing(filing: Filing, day: date) -> Iterator[Finding]:
    made = filing.filed.day if filing.filed else filing.known_through
    if (made or day) > day or filing.status(day) in (Status.WITHDRAWN, Status.DISAPPROVED):
        return
    place = (filing.filed and filing.filed.source) or Source(filing.documents[0])
    if made and filing.outcome_not_loaded(day):
        message = (
            f"{filing.number} is a proposal more than {LONGEST_REVIEW.days} days old: outcome not loaded."
            " It may have been approved, disapproved or withdrawn."
        )
        yield Finding("outcome-not-loaded", filing.number, None, message, made + LONGEST_REVIEW + _DAY, place)
    if not filing.has_rule_text:
        message = f"Exhibit 5 of {filing.number} is not loaded, so its changes are known only from prose."
        yield Finding("missing-exhibit", filing.number, None, message, made, place)
