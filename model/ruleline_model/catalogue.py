"""Every decision of an SRO. What was compiled is kept in the knowledge base until its sources change."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial

from ruleline_core.address import Address
from ruleline_core.codec import decode, encode
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_model.definitions import Definitions
from ruleline_model.reports import Coverage
from ruleline_model.runtime.decision import Decision
from ruleline_model.timeline import RuleDecisions, Timeline, inputs_of


@dataclass(frozen=True, slots=True)
class _Kept:
    stamp: str  # what it was asked to read
    sources: dict[str, str]  # the fingerprints of what it read
    found: RuleDecisions


class Catalogue:
    """A view of one moment: make a new one after an ingest."""

    def __init__(self, kb: KnowledgeBase, definitions: Definitions) -> None:
        self._kb, self._definitions = kb, definitions
        self._fingerprints = kb.rule_fingerprints(incoming=False) | kb.filing_fingerprints()
        self._documents: dict[str, str] | None = None
        self._books: dict[str, dict[str, RuleDecisions]] = {}  # by a decision's own name, or by rule

    def sros(self) -> list[str]:
        from_notices = {
            entry.sro for entry in self._kb.entries() if entry.sro and entry.kind == "exchange-notice"
        }
        return sorted({*self._kb.books(), *from_notices})

    def decisions(self, sro: str) -> list[Decision]:
        """Those with a name of their own first, then the others in the rulebook's order."""
        return [decision for each in self._book(sro).values() for decision in each.decisions]

    def coverage(self, sro: str) -> Coverage:
        latest = (period for each in self.decisions(sro) for period in each.periods if period.end is None)
        used = {address for period in latest for address in period.provisions}
        holders = [address for each in self._book(sro).values() for address in each.with_figures]
        return Coverage(tuple(a for a in holders if a in used), tuple(a for a in holders if a not in used))

    def across(self, rules: Sequence[Address], day: date) -> list[list[Decision | None]] | None:
        """These rules' decisions on the eve of a day and on the day, if what is at hand settles them.

        It does not if a decision with a name of its own changes then, since any rule may be the cause.
        """
        found: list[list[Decision | None]] = []
        for rule in rules:
            book = self._books.get(rule.book)
            if book is None or rule not in book:
                return None
            named = (decision for name in self._definitions.names for decision in book[name].decisions)
            if any(day in (period.start, period.end) for each in named for period in each.periods):
                return None
            own = sorted(book[rule].decisions, key=lambda each: each.name)
            sides = ([_on(each, day - timedelta(1)), _on(each, day)] for each in own)
            found += filter(any, sides)
        return found

    def _book(self, sro: str) -> dict[str, RuleDecisions]:
        if sro not in self._books:
            key, version = f"model/{sro}", self._definitions.fingerprint
            data = self._kb.derived(key, version)
            kept = decode(data, dict[str, _Kept]) if data else {}
            fresh = self._refreshed(sro, kept)
            if fresh != kept:
                self._kb.keep_derived(key, version, encode(fresh))
            self._books[sro] = {name: each.found for name, each in fresh.items()}
        return self._books[sro]

    def _refreshed(self, sro: str, kept: dict[str, _Kept]) -> dict[str, _Kept]:
        rules = {
            str(rule): self._current(kept.get(rule), "", partial(Timeline.of_rule, rule=rule))
            for rule in self._kb.rules(sro)
        }
        proposals = defaultdict(list)
        for number, name in (pair for each in rules.values() for pair in each.found.proposed_for):
            proposals[name].append(number)
        notices = [(entry.id, self._document(entry.id)) for entry in self._kb.notices(sro)]
        shelf = Timeline(self._kb, self._definitions).in_force.shelf
        named = {}
        for name in self._definitions.names:
            stamp = repr((shelf.rules_with(sro, self._definitions.keywords(name)), proposals[name], notices))
            named[name] = self._current(kept.get(name), stamp, partial(_named, name, sro, proposals[name]))
        return named | rules

    def _current(self, kept: _Kept | None, stamp: str, make: Callable[[Timeline], RuleDecisions]) -> _Kept:
        if (
            kept
            and kept.stamp == stamp
            and all(self._fingerprints.get(s, "") == f for s, f in kept.sources.items())
        ):
            return kept
        timeline = Timeline(self._kb, self._definitions)
        found = make(timeline)
        return _Kept(
            stamp, {each: self._fingerprints.get(each, "") for each in sorted(timeline.sources())}, found
        )

    def _document(self, id: str) -> str:
        if self._documents is None:
            self._documents = self._kb.document_fingerprints()
        return self._documents[id]


def _on(decision: Decision, day: date) -> Decision | None:
    period = decision.on(day)
    if period is None:
        return None
    return replace(decision, inputs=inputs_of([], [period]), periods=(period,), proposed=())


def _named(name: str, sro: str, proposals: list[str], timeline: Timeline) -> RuleDecisions:
    decision = timeline.named(name, sro, proposals)
    return RuleDecisions((decision,) if decision.periods or decision.proposed else (), (), ())
