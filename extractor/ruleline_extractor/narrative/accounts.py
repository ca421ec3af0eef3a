"""From many statements to one account of each change, with every sentence that tells of it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from sys import maxsize

from ruleline_core.address import Address
from ruleline_core.amendment import Op, ValueChange
from ruleline_core.citation import Tense
from ruleline_core.typed_address import FEE_SCHEDULE
from ruleline_extractor.narrative.context import holders
from ruleline_extractor.narrative.lexicon import cue
from ruleline_extractor.narrative.prose import Sentence
from ruleline_extractor.narrative.statements import Ground, Line
from ruleline_extractor.narrative.targets import Edit


@dataclass(slots=True)
class Account:
    """All that the prose says of one change."""

    sentences: list[Sentence] = field(default_factory=list)
    values: list[ValueChange] = field(default_factory=list)
    grounds: set[Ground] = field(default_factory=set)
    summaries: list[Sentence] = field(default_factory=list)  # about a wider provision that holds it


def accounts(lines: Sequence[Line]) -> dict[Edit, Account]:
    """The changes, in the order in which they are first told."""
    found: dict[Edit, Account] = {}
    for line in lines:
        for statement in line.statements:
            account = found.setdefault(statement.edit, Account())
            account.sentences.append(line.sentence)
            account.values += statement.values
            account.grounds.add(statement.ground)
    ledger = _Ledger(found)
    presumed = [e for e, account in found.items() if e.op is Op.ADD and Ground.NAMED not in account.grounds]
    existing = _existing(lines) if presumed else {}
    for edit in presumed:
        ledger.fold(edit, ledger.presumed_heir(edit, existing))
    for edit in list(found):
        ledger.fold(edit, ledger.heir(edit))
    ledger.drop_summaries()
    return found


class _Ledger:
    def __init__(self, found: dict[Edit, Account]) -> None:
        self._found = found
        self._leaving = {edit.target: edit for edit in found if edit.moved_to}
        self._arriving = {edit.moved_to: edit for edit in found if edit.moved_to}

    def fold(self, edit: Edit, heir: Edit | None) -> None:
        if heir:
            account = self._found.pop(edit)
            kept = self._found.setdefault(heir, Account(grounds=account.grounds))
            kept.sentences += account.sentences
            kept.values += account.values

    def presumed_heir(self, edit: Edit, existing: Mapping[Address, int]) -> Edit | None:
        """A "proposed Rule 5(c)" is part of a wider change, or the new text of an old provision, or new."""
        account, target = self._found[edit], edit.target
        # "Amend Rule 5" is no answer to "proposed Rule 5(c) provides", but it is to a passing footnote.
        ops = (Op.ADD,) if Ground.PRESUMED in account.grounds else (Op.ADD, Op.AMEND)
        for address in (target, *target.ancestors):
            rivals = (self._arriving.get(address), *(Edit(op, address) for op in ops))
            if wider := next((other for other in rivals if other in self._found and other != edit), None):
                return wider
        is_vacated = target in self._leaving or Edit(Op.DELETE, target) in self._found
        exists = existing.get(target, maxsize) < account.sentences[0].start
        return Edit(Op.AMEND, target) if exists and not is_vacated else None

    def heir(self, edit: Edit) -> Edit | None:
        """The change of which this one is only a part."""
        target = edit.target
        if edit.op is not Op.AMEND:
            return {Op.DELETE: self._leaving.get(target), Op.ADD: self._arriving.get(target)}.get(edit.op)
        wholes = (*(Edit(Op.ADD, a) for a in (target, *target.ancestors)), Edit(Op.DELETE, target))
        moves = (self._leaving.get(target), self._arriving.get(target))
        return next((other for other in (*wholes, *moves) if other in self._found), None)

    def drop_summaries(self) -> None:
        """Let "amend Rule 5" explain the changes within Rule 5, if it says no more than they do."""
        within = defaultdict(list)
        for edit in self._found:
            for address in holders(edit.target):
                within[address].append(edit)
            if cue("holds_fees").search(edit.target):
                within[Address.of(edit.target.book, FEE_SCHEDULE)].append(edit)
        for edit in [edit for edit in self._found if edit.op is Op.AMEND]:
            account = self._found[edit]
            parts = [self._found[part] for part in within[edit.target] if part in self._found]
            shared = {sentence for part in parts for sentence in part.sentences}
            is_wide = not edit.target.path and Ground.IMPLIED not in account.grounds and not account.values
            is_alias = edit.target.number == FEE_SCHEDULE and any(
                cue("holds_fees").search(part.target) for part in within[edit.target]
            )
            if parts and (is_wide or is_alias or shared.issuperset(account.sentences)):
                del self._found[edit]
                for part in parts:
                    part.summaries += account.sentences + account.summaries
                    part.values += account.values if len(parts) == 1 else []


def _existing(lines: Sequence[Line]) -> dict[Address, int]:
    """The place from which the filing treats each provision as one that is already in the rulebook."""
    since: dict[Address, int] = {}
    for line in lines:
        amended = {s.edit.target for s in line.statements if s.edit.op is Op.AMEND}
        for reference in line.sentence.references:
            for cited in reference.own if reference.tense in (Tense.CURRENT, Tense.UNSTATED) else ():
                # Once it is announced, a new provision too is cited with no "proposed".
                is_certain = reference.tense is Tense.CURRENT or cited in amended
                for address in (cited, *cited.ancestors):
                    since[address] = min(since.get(address, maxsize), -1 if is_certain else reference.end)
    return since
