"""Compiling rules. Those between which a provision has moved are a family, and are replayed together."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from ruleline_core.address import Address
from ruleline_core.codec import decode
from ruleline_graph import rule_edges
from ruleline_graph.database import Database, day_of
from ruleline_graph.filing_edges import Cited
from ruleline_graph.lineage import Stay
from ruleline_graph.pilots import with_expiry
from ruleline_graph.records import Edge, Revision, RuleHistory, Version
from ruleline_graph.replay import Replay
from ruleline_graph.steps import Step
from ruleline_graph.versions import outlines


@dataclass(slots=True)
class CompiledRule:
    history: RuleHistory
    stays: list[Stay]
    proposed: set[Address] = field(default_factory=set)
    edges: list[Edge] = field(default_factory=list)
    recovered: list[tuple[str, Address, str]] = field(default_factory=list)


def family_of(db: Database, rule: str) -> list[Address]:
    found, queue = {rule}, [rule]
    while queue:
        others = set(db.column("SELECT other FROM crossings WHERE rule = ?", queue.pop())) - found
        found |= others
        queue += others
    return sorted(map(Address, found))


def cited_in(db: Database, rule: str) -> list[Cited]:
    """Only the first day counts, so that one more citation of a known address changes nothing."""
    rows = db.rows(
        "SELECT address, term, min(day) FROM cited WHERE rule = ? GROUP BY 1, 2 ORDER BY 1, 2", rule
    )
    return [Cited(Address(address), term, day_of(day)) for address, term, day in rows]


def history_with(db: Database, rule: Address, proposals: Sequence[str]) -> RuleHistory:
    found = compile_family(db, family_of(db, rule), proposals).get(rule)
    return found.history if found else RuleHistory(rule, ())


def compile_family(
    db: Database, family: Sequence[Address], proposals: Sequence[str] = ()
) -> dict[Address, CompiledRule]:
    """The rules of which anything is known or proposed."""
    stored = (db.column("SELECT data FROM steps WHERE rule = ? ORDER BY origin", rule) for rule in family)
    steps = [step for rows in stored for data in rows for step in decode(data, list[Step])]
    replay = Replay(steps, [found for rule in family for found in cited_in(db, rule)], proposals)
    outlined = outlines(replay.tree)
    conflicts = defaultdict(list)
    for finding in dict.fromkeys(replay.findings):
        conflicts[Address(finding.source).rule].append(finding)
    compiled = {}
    for rule in family:
        outline = outlined.get(rule)
        versions = with_expiry([version for version, _ in outline.versions]) if outline else []
        history = RuleHistory(
            rule,
            tuple(versions),
            _revisions(rule, versions, replay),
            tuple(replay.pending[rule]),
            tuple(conflicts[rule]),
        )
        compiled[rule] = CompiledRule(history, outline.stays if outline else [])
    for edit in (edit for step in steps if not step.superseded for edit in step.edits):
        if edit.new and edit.new != edit.old:
            compiled[edit.new.rule].proposed.update((edit.new, *edit.new.ancestors))
    for found in replay.recovered:
        compiled[found[1].rule].recovered.append(found)
    stays = [stay for outline in outlined.values() for stay in outline.stays]
    for edge in (
        *rule_edges.citations([pair for outline in outlined.values() for pair in outline.versions]),
        *rule_edges.relations([edge for step in steps for edge in step.relations], stays),
    ):
        compiled[Address(edge.source).rule].edges.append(edge)
    return {
        rule: c
        for rule, c in compiled.items()
        if c.history.versions or c.proposed or c.edges or c.history.proposals
    }


def _revisions(rule: Address, versions: Sequence[Version], replay: Replay) -> tuple[Revision, ...]:
    """One for each day on which a version starts or ends. With no cause, documents disagree about it."""
    shown: dict[date, dict[str, None]] = defaultdict(dict)
    for version in versions:
        if version.end:
            shown.setdefault(version.end, {})
        if version.start:
            shown[version.start].update(
                {version.source.document: None} if version.source and version.start_unknown else {}
            )
    revisions = []
    for day in sorted(shown):
        steps = replay.causes.get((rule, day), ())
        filings = dict.fromkeys(step.filing for step in steps if step.filing)
        documents = dict.fromkeys(e.source.document for step in steps for e in step.edits if e.source)
        revisions.append(
            Revision(
                day, tuple(filings), tuple(documents or shown[day]), tuple(replay.corrections[rule, day])
            )
        )
    return tuple(revisions)
