"""Everything that bears on a family of rules, in the order of time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from enum import IntEnum

from ruleline_core.address import Address
from ruleline_core.provision import Evidence
from ruleline_graph.enact import TRIAL_DAY, Enactment
from ruleline_graph.filing_edges import Cited
from ruleline_graph.lineage import DAY, covers, holder
from ruleline_graph.records import Finding
from ruleline_graph.steps import Edit, Step
from ruleline_graph.tree import Node, Tree, label_of
from ruleline_graph.witness import Witness


class Phase(IntEnum):
    """The order within one day. A filing is drafted against the text of that morning."""

    UNDO = 0
    DRAFT = 1
    CHANGE = 2
    DOUBT = 3
    RULEBOOK = 4


@dataclass(slots=True)
class _Action:
    """The steps of one filing, in all the family's rules, that bind on the same days."""

    step: Step
    notes: dict[Address, str]
    made: list[Enactment] = field(default_factory=list)

    @property
    def is_in_force(self) -> bool:
        return bool(self.step.periods) and self.step.periods[-1].end is None


class Replay:
    def __init__(self, steps: Sequence[Step], cited: Sequence[Cited], proposals: Sequence[str] = ()) -> None:
        self.tree = Tree()
        self.findings: list[Finding] = []
        self.recovered: list[tuple[str, Address, str]] = []
        self.causes: dict[tuple[Address, date], list[Step]] = defaultdict(list)
        self.corrections: dict[tuple[Address, date], dict[str, None]] = defaultdict(dict)
        self.pending: dict[Address, dict[str, None]] = defaultdict(dict)
        actions = _actions(steps)
        self._coming = _coming_texts(actions)
        events = [(day, phase, n) for n, action in enumerate(actions) for day, phase in _events(action.step)]
        for day, phase, n in sorted(events):
            self._act(actions[n], day, phase)
        for found in cited:
            if (node := self._cited(found.address, found.day)) and found.term:
                node.terms.append(found.term)
        for action in actions:
            step = action.step
            if step.filing and not action.is_in_force and not step.superseded:
                for rule in _rules(step):
                    self.pending[rule][step.filing] = None
        self._try([a for number in dict.fromkeys(proposals) for a in actions if a.step.filing == number])

    def _act(self, action: _Action, day: date, phase: Phase) -> None:
        step = action.step
        if phase in (Phase.DRAFT, Phase.RULEBOOK):
            return self._observe(step)
        for rule in _rules(step):
            self.causes[rule, day].append(step)
        for edit in step.edits if action.notes else ():
            for address in filter(None, (edit.old, edit.new)) if edit.address in action.notes else ():
                self.corrections[address.rule, day][action.notes[edit.address]] = None
        if phase is Phase.UNDO:
            return action.made[-1].undo(day, step.ended_as or "withdrawn")
        enactment = Enactment(Witness(self.tree, step, day, day - DAY, self.findings), day, action.notes)
        if phase is Phase.DOUBT:
            why = "was modified, and that text is not loaded" if step.superseded else "awaits its start"
            return enactment.doubt_edits(f"This may have changed: {step.filing} {why}.")
        self._note_order(step)
        enactment.enact()
        if step.filing and not action.made:
            self.recovered += [(step.filing, *found) for found in enactment.recovered.items()]
        return action.made.append(enactment)

    def _observe(self, step: Step) -> None:
        self._note_order(step)
        day = step.drafted
        witness = Witness(self.tree, step, day, day, self.findings)
        for edit in step.edits:
            if edit.old and not self._is_ahead(edit, day) and (node := witness.locate(edit.old)):
                witness.hear(edit, node)
                partial = (
                    edit.printed and edit.printed.old and edit.printed.old.evidence is not Evidence.EXACT
                )
                if step.filing and partial and node.text.evidence is Evidence.EXACT and node.text.words:
                    self.recovered.append((step.filing, edit.old, node.text.words))
        witness.hear_accounts(step.accounts)
        if step.is_rulebook:
            witness.close_lists()

    def _is_ahead(self, edit: Edit, day: date | None) -> bool:
        """Whether it shows, as if in force, the text of a filing that is on file and not yet operative."""
        old = edit.printed and edit.printed.old
        coming = self._coming.get((old.address, old.text), ()) if old and old.text else ()
        return day is not None and any(drafted <= day < start for drafted, start in coming)

    def _note_order(self, step: Step) -> None:
        printed: dict[Address, list[str]] = defaultdict(list)
        for edit in sorted(step.edits, key=lambda edit: edit.printed.span.start if edit.printed else 0):
            if edit.printed and edit.new and edit.new.parent:
                printed[edit.new.parent].append(label_of(edit.new))
        for parent, labels in printed.items():
            if len(labels) >= len(self.tree.printed_order.get(parent, ())):
                self.tree.printed_order[parent] = tuple(dict.fromkeys(labels))

    def _cited(self, address: Address, day: date | None) -> Node | None:
        """The provision that was cited; a new, unknown one if nothing says that there is none."""
        parent = self._cited(address.parent, day) if address.parent else self.tree.root
        if parent is None:
            return None
        if tenure := holder(parent.tenures(label_of(address)), day):
            return tenure.node if day is None or covers(tenure, day) else None
        if parent.is_complete or label_of(address) in parent.held:
            return None
        return self.tree.discover(parent, address, None)

    def _try(self, actions: list[_Action]) -> None:
        tried = []
        for action in actions:
            if action.is_in_force:
                tried += action.made[-1:]
            elif not action.step.superseded:
                witness = Witness(self.tree, action.step, TRIAL_DAY, None, self.findings)
                tried.append(Enactment(witness, TRIAL_DAY, action.notes))
                tried[-1].enact()
        for enactment in tried:
            enactment.hold_always()


def _actions(steps: Sequence[Step]) -> list[_Action]:
    """In the order for one day: by effective date, then by the day of filing, then by file number."""
    groups: dict[Step, list[Step]] = defaultdict(list)
    for step in steps:
        groups[replace(step, edits=(), accounts=(), relations=(), correction=None)].append(step)
    actions = [
        _Action(
            replace(
                head,
                edits=tuple(edit for step in group for edit in step.edits),
                accounts=tuple(account for step in group for account in step.accounts),
            ),
            {edit.address: step.correction for step in group if step.correction for edit in step.edits},
        )
        for head, group in groups.items()
    ]
    return sorted(
        actions, key=lambda action: [f"{p:09}" if isinstance(p, int) else p for p in action.step.order]
    )


def _events(step: Step) -> Iterator[tuple[date, Phase]]:
    if step.is_rulebook:
        yield step.drafted or date.min, Phase.RULEBOOK
    elif not step.periods:
        yield step.drafted or date.max, Phase.DRAFT
    for days in step.periods:
        yield days.start, Phase.CHANGE
        if days.end:
            yield days.end, Phase.UNDO
    if step.unsure_from:
        yield step.unsure_from, Phase.DOUBT


def _rules(step: Step) -> set[Address]:
    return {
        address.rule for edit in step.edits if edit.changes for address in (edit.old, edit.new) if address
    }


def _coming_texts(actions: list[_Action]) -> dict[tuple[Address, str | None], list[tuple[date, date]]]:
    coming = defaultdict(list)
    for step in (action.step for action in actions):
        for edit in step.edits:
            if step.periods and step.drafted and edit.changes and edit.printed and edit.printed.new:
                new = edit.printed.new
                coming[new.address, new.text].append((step.drafted, step.periods[0].start))
    return coming
