"""From many statements to one amendment for each change, with every sentence that tells of it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ruleline_core.address import Address
from ruleline_core.amendment import Amendment, Description, Op, Origin, ValueChange
from ruleline_core.body import Body, Part, Quote
from ruleline_core.citation import Tense
from ruleline_core.document import Document
from ruleline_extractor.narrative.context import covers
from ruleline_extractor.narrative.prose import Sentence
from ruleline_extractor.narrative.statements import Ground, Line
from ruleline_extractor.narrative.targets import Edit
from ruleline_extractor.narrative.values import compared_values, merged_values

_DIGIT = re.compile(r"\d")
_NEXT_DOOR = 800  # characters between two passages
_RIVALS = 4  # passages


@dataclass(slots=True)
class Account:
    """All that the prose says of one change."""

    sentences: list[Sentence] = field(default_factory=list)
    values: list[ValueChange] = field(default_factory=list)
    grounds: set[Ground] = field(default_factory=set)

    def absorb(self, other: "Account") -> None:
        self.sentences += other.sentences
        self.values += other.values


def accounts(lines: Sequence[Line]) -> dict[Edit, Account]:
    """The changes, in the order in which they are first told."""
    found: dict[Edit, Account] = {}
    for line in lines:
        for statement in line.statements:
            account = found.setdefault(statement.edit, Account())
            account.absorb(Account([line.sentence], list(statement.values)))
            account.grounds.add(statement.ground)
    for edit in [edit for edit, account in found.items() if edit.op is Op.ADD and _is_presumed(account)]:
        _settle_presumed(found, edit, lines)
    for edit in list(found):
        if heir := _heir(edit, found):
            _fold(found, edit, heir)
    for edit in [edit for edit in found if edit.op is Op.AMEND]:
        _drop_summary(found, edit)
    return found


def _is_presumed(account: Account) -> bool:
    return Ground.NAMED not in account.grounds


def _fold(found: dict[Edit, Account], edit: Edit, heir: Edit) -> None:
    account = found.pop(edit)
    found.setdefault(heir, Account(grounds=account.grounds)).absorb(account)


def _settle_presumed(found: dict[Edit, Account], edit: Edit, lines: Sequence[Line]) -> None:
    """A "proposed Rule 5(c)" is part of a wider change, or the new text of an old provision, or new."""
    others = [other for other in found if other != edit and other.op is not Op.DELETE]
    # "Amend Rule 5" is no answer to "proposed Rule 5(c) provides", but it is to a passing footnote.
    is_passing = Ground.PRESUMED not in found[edit].grounds
    wider = [
        other
        for other in others
        if other.result.holds(edit.target)
        if other.op is not Op.AMEND or other.target.path or other.target == edit.target or is_passing
    ]
    if wider:
        _fold(found, edit, max(wider, key=lambda other: len(other.result)))
    elif _exists_today(edit.target, found[edit].sentences[0].start, lines) and not any(
        other.op is Op.MOVE and other.target == edit.target for other in others
    ):
        _fold(found, edit, Edit(Op.AMEND, edit.target))


def _exists_today(address: Address, announced: int, lines: Sequence[Line]) -> bool:
    return any(
        reference.tense is Tense.CURRENT or (reference.tense is Tense.UNSTATED and reference.end < announced)
        for line in lines
        for reference in line.sentence.references
        if any(address.holds(cited) for cited in reference.own)
    )


def _heir(edit: Edit, found: dict[Edit, Account]) -> Edit | None:
    """The change of which this one is only a part."""
    if edit.op is Op.MOVE:
        return None
    moves = [other for other in found if other.op is Op.MOVE]
    if edit.op is Op.DELETE:
        return next((move for move in moves if move.target == edit.target), None)
    if edit.op is Op.ADD:
        return next((move for move in moves if move.moved_to == edit.target), None)
    for address in (edit.target, *edit.target.ancestors):
        if Edit(Op.ADD, address) in found:
            return Edit(Op.ADD, address)
    if Edit(Op.DELETE, edit.target) in found:
        return Edit(Op.DELETE, edit.target)
    return next((move for move in moves if edit.target in (move.target, move.moved_to)), None)


def _drop_summary(found: dict[Edit, Account], edit: Edit) -> None:
    """Let "amend Rule 5" explain the changes within Rule 5, if it says no more than they do."""
    account = found[edit]
    parts = [other for other in found if other != edit and covers(edit.target, other.target)]
    if not parts:
        return
    shared = {sentence for part in parts for sentence in found[part].sentences}
    is_wide = not edit.target.path and Ground.IMPLIED not in account.grounds and not account.values
    if is_wide or shared.issuperset(account.sentences):
        for part in parts:
            found[part].absorb(Account(account.sentences, account.values if len(parts) == 1 else []))
        del found[edit]


def amendments(
    document: Document, found: dict[Edit, Account], described: Sequence[Description]
) -> list[Amendment]:
    """The changes to rules of which the document prints no redline."""
    printed = {address.rule for a in document.amendments for address in (a.target, a.moved_to) if address}
    return [
        _amendment(edit, account, described, document.body)
        for edit, account in found.items()
        if edit.target.rule not in printed
    ]


def explained(document: Document, lines: Sequence[Line]) -> Iterator[Amendment]:
    """The redline's amendments, each with the prose about its provision, its parts or its nearest parent."""
    about: defaultdict[Address, list[Sentence]] = defaultdict(list)
    within: defaultdict[Address, list[Sentence]] = defaultdict(list)
    for line in lines:
        for address in {a for s in line.statements for a in (s.edit.target, s.edit.result)}:
            about[address].append(line.sentence)
            for ancestor in address.ancestors:
                within[ancestor].append(line.sentence)
    for amendment in document.amendments:
        mine = [address for address in (amendment.target, amendment.moved_to) if address]
        parents = sorted((parent for address in mine for parent in address.ancestors), key=len, reverse=True)
        told = (
            [sentence for address in mine for sentence in about[address]]
            or [sentence for address in mine if address.path for sentence in within[address]]
            or next((about[parent] for parent in parents if about[parent]), [])
        )
        yield replace(amendment, explanations=amendment.explanations + _quotes(told, document.body))


def _amendment(edit: Edit, account: Account, described: Sequence[Description], body: Body) -> Amendment:
    quotes = _quotes(account.sentences, body)
    values = merged_values(account.values, list(_compared(edit, described)) if edit.op is not Op.ADD else ())
    return Amendment(
        edit.target,
        edit.op,
        Origin.NARRATIVE,
        quotes[0].span,
        edit.moved_to,
        values=values,
        explanations=quotes,
    )


def _compared(edit: Edit, described: Sequence[Description]) -> Iterator[ValueChange]:
    """Set each proposed passage against the nearest current one that has figures to compare."""
    if not edit.target.path:  # the parts of a whole rule have amendments of their own
        described = [description for description in described if description.address == edit.target]
    current = [
        d.quote
        for d in described
        if d.tense is Tense.CURRENT and _DIGIT.search(d.quote.text)
        if edit.target.holds(d.address) or (d.address == edit.target.parent and d.address.path)
    ]
    for new in (d.quote for d in described if d.tense is Tense.PROPOSED and edit.result.holds(d.address)):
        gaps = [
            (max(new.span.start - old.span.end, old.span.start - new.span.end), old.text) for old in current
        ]
        # A whole rule or fee schedule has many figures that look alike, so only its neighbours count.
        near = [text for gap, text in sorted(gaps) if edit.target.path or gap < _NEXT_DOOR]
        found = (compared_values(old, new.text) for old in near[: _RIVALS if edit.target.path else 1])
        yield from next(filter(None, found), ())


def _quotes(sentences: Iterable[Sentence], body: Body) -> tuple[Quote, ...]:
    """Each once, in order. The title explains nothing, so it stands only where nothing else does."""
    ordered = sorted(set(sentences), key=lambda sentence: sentence.start)
    explaining = [sentence for sentence in ordered if sentence.part is not Part.HEADER] or ordered
    return tuple(body.quote(sentence.start, sentence.end) for sentence in explaining)
