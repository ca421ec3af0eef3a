"""Which of the rules that a firm's own document cites need a look."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from ruleline_core.address import Address
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Finding, Outcome
from ruleline_graph.research.check import check, in_order, reserved, what_became, when_reserved
from ruleline_graph.research.comparison import Difference, Verdict
from ruleline_graph.research.concerned import Role, Scope, concerned
from ruleline_graph.research.diff import changes_on, day_before, diff_days

_MOST_NAMED = 6
_DONE = {
    Verdict.ADD: "added",
    Verdict.DELETE: "deleted",
    Verdict.AMEND: "amended",
    Verdict.MOVE: "moved",
}


def watch(
    kb: KnowledgeBase, cited: Sequence[Address], day: date, since: date | None
) -> dict[Finding, list[Address]]:
    """Each finding, with the cited addresses that it bears on. Changes count from `since`, that day too."""
    bearing: dict[Finding, list[Address]] = defaultdict(list)
    general = {rule: check(kb, day, [rule]) for rule in Scope(cited).rules}
    for address in cited:
        scope = Scope([address])
        found = [*_changes(kb, address, day, since), *_pending(kb, address, day)]
        for finding in general[address.rule]:
            if is_since(finding, since) and _bears_on(kb, finding, scope):
                found.append(finding)
        for finding in found:
            bearing[finding].append(address)
    return {finding: bearing[finding] for finding in in_order(bearing)}


def is_since(finding: Finding, since: date | None) -> bool:
    return since is None or finding.since is None or finding.since >= since


def _bears_on(kb: KnowledgeBase, finding: Finding, scope: Scope) -> bool:
    """Another text's stale citation of a watched rule is no concern of the firm's."""
    if finding.type in ("outcome-not-loaded", "missing-exhibit", "overlapping-proposals"):
        return any(scope.touches(change.amendment.target) for change in kb.filing(finding.source).changes)
    return scope.holds(Address(finding.source))


def _changes(kb: KnowledgeBase, address: Address, day: date, since: date | None) -> Iterator[Finding]:
    first = day_before(since) if since else day
    fate = kb.follow(address, first, day)
    differences = diff_days(kb, address, first, day).changed if since else ()
    changed = [found for found in differences if found.verdict in _DONE]
    place = next(filter(None, (found.version.source for found in changed)), None)
    if fate.outcome in (Outcome.MOVED, Outcome.DELETED, Outcome.REPLACED):
        reworded = [_told(found) for found in changed if found.highlights][:_MOST_NAMED]
        also = "".join(f"; {told}" for told in reworded)
        yield Finding(
            "changed-rule", address, fate.filing, f"{address} {what_became(fate)}{also}.", fate.since, place
        )
    elif not changed and fate.address and (emptied := reserved(kb.history(address), day).get(address)):
        message = f"{address} {when_reserved(emptied)}."
        yield Finding("changed-rule", address, emptied.filing, message, emptied.start, emptied.source)
    elif changed:
        history = kb.history(address)
        revisions = [
            r for r in history.revisions if first < r.day <= day and changes_on(history, address, r.day)
        ]
        causes = [
            f"on {r.day} by {', '.join(r.filings)}" if r.filings else f"by {r.day}, through no loaded filing"
            for r in revisions
        ]
        told = [_told(found) for found in sorted(changed, key=lambda found: not found.highlights)]
        more = [f"{len(told) - _MOST_NAMED} more"] if len(told) > _MOST_NAMED else []
        message = f"{address} changed {' and '.join(causes)}: {'; '.join(told[:_MOST_NAMED] + more)}."
        filing = next((number for r in revisions[::-1] for number in r.filings[::-1]), None)
        yield Finding(
            "changed-rule", address, filing, message, revisions[0].day if revisions else None, place
        )


def _told(found: Difference) -> str:
    name = (found.old or found.version).address.partition(" ")[2]
    turns = ", ".join(f"{turn.old or 'nothing'} to {turn.new or 'nothing'}" for turn in found.highlights[:3])
    return f"{name} {_DONE[found.verdict]}" + (f" ({turns})" if turns else "")


def _pending(kb: KnowledgeBase, address: Address, day: date) -> Iterator[Finding]:
    for found in concerned(kb, [address], day):
        if found.role is Role.PENDING:
            operative = kb.filing(found.name).operative
            does = (
                f"changes {found.edge.target} on {operative.day}" if operative and operative.day > day else ""
            )
            message = f"{found.name} {does or f'would change {found.edge.target}'}; that is not in force."
            yield Finding(
                "pending-change", address, found.name, message, found.edge.start, found.edge.passage.source
            )
