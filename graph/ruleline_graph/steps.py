"""What one filing or rulebook does to one rule, in the form in which it is replayed."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

from ruleline_core.address import Address
from ruleline_core.amendment import Amendment, Op, Origin
from ruleline_core.provision import Mark, Provision
from ruleline_graph.governing import Proposal, passage
from ruleline_graph.life import Days
from ruleline_graph.records import Account, Edge, Passage, Source


@dataclass(frozen=True, slots=True)
class Edit:
    """One provision across a filing, printed or only told of. Unchanged text that is printed is one too."""

    old: Address | None
    new: Address | None
    source: Source | None
    printed: Provision | None = None
    told: tuple[Passage, ...] = ()
    rewords: bool = True
    moves: bool = False  # by itself, and not just along with its parent

    @property
    def address(self) -> Address:
        address = self.old or self.new
        assert address is not None
        return address

    @property
    def changes(self) -> bool:
        return self.rewords or self.old != self.new


@dataclass(frozen=True, slots=True)
class Step:
    """`edits` bind during `periods`. With none they change nothing, and only show the text of `drafted`."""

    filing: str | None
    drafted: date | None
    order: tuple[str | int, ...]  # among the changes of one day
    edits: tuple[Edit, ...] = ()
    periods: tuple[Days, ...] = ()
    unsure_from: date | None = None  # from this day some such change may bind; its start or text is unknown
    superseded: bool = False
    is_rulebook: bool = False
    correction: str | None = None  # the note that goes with each change
    ended_as: str | None = None  # "suspended", "withdrawn" or "disapproved"
    accounts: tuple[Account, ...] = ()  # of the current text
    relations: tuple[Edge, ...] = ()


def edits_of(proposal: Proposal) -> list[Edit]:
    edits = [printed_edit(document, provision) for document, provision in proposal.printed]
    return with_moves([*edits, *_told_edits(proposal)])


def printed_edit(document: str, provision: Provision) -> Edit:
    old, new = provision.old, provision.new
    marked = any(segment.mark is not Mark.KEPT for segment in provision.segments)
    rewords = marked or not (old and new and (old.text, old.title) == (new.text, new.title))
    # Only deletions are needed again, to check a known text against one whose additions are unmarked.
    deleted = tuple(s for s in provision.segments if provision.marks_lost and s.mark is Mark.DELETED)
    return Edit(
        old.address if old else None,
        new.address if new else None,
        Source(document, provision.span),
        replace(provision, segments=deleted),
        rewords=rewords or provision.marks_lost,
    )


def with_moves(edits: list[Edit]) -> list[Edit]:
    fates = {edit.old: edit.new for edit in edits if edit.old}

    def moves(old: Address, new: Address) -> bool:
        if old.parent is None or new.parent is None:
            return old != new
        return old.label != new.label or _carried(old.parent, fates) != new.parent

    return [replace(e, moves=True) if e.old and e.new and moves(e.old, e.new) else e for e in edits]


def _carried(address: Address, fates: dict[Address, Address | None]) -> Address | None:
    """Where a provision ends up, by its own edit or else by its nearest ancestor's."""
    for holder in (address, *address.ancestors):
        if holder in fates:
            return (fate := fates[holder]) and address.rebased(holder, fate)
    return address


def _told_edits(proposal: Proposal) -> list[Edit]:
    told = [(document, a) for document, a in proposal.amendments if a.origin is Origin.NARRATIVE]
    fates = {a.target: a.moved_to for _, a in told if _leaves(a)}
    added = {a.target for _, a in told if a.op is Op.ADD}
    arrivals = {new: old for old, new in fates.items() if new}
    # Prose says both "adds (d)" and "moves (a)(3) to (d)" of one provision.
    added -= arrivals.keys()

    def ends(target: Address, is_new: bool) -> tuple[Address | None, Address | None]:
        """A target's two addresses. Prose names a provision by either."""
        chain = (target, *target.ancestors)
        if is_new or not any(holder in fates for holder in chain):
            for holder in chain:
                if holder in added:
                    return None, target
                if holder in arrivals:
                    return target.rebased(holder, arrivals[holder]), target
        return target, _carried(target, fates)

    edits: dict[tuple[Address | None, Address | None], Edit] = {}
    prose: dict[tuple[Address | None, Address | None], list[Passage]] = defaultdict(list)
    for document, amendment in told:
        key = (
            (amendment.target, fates[amendment.target])
            if _leaves(amendment)
            else ends(amendment.target, amendment.op is Op.ADD)
        )
        rewords = amendment.op is not Op.MOVE or bool(amendment.values) or not amendment.moved_to
        if key not in edits or rewords:
            edits[key] = Edit(*key, Source(document, amendment.span), rewords=rewords)
        prose[key] += (passage(document, quote) for quote in amendment.explanations)
    changed = {new for _, new in edits}
    for document, description in proposal.descriptions:
        address = description.address
        if changed & {address, *address.ancestors}:
            key = ends(address, is_new=True)
            if key[1] == address:
                edits.setdefault(key, Edit(*key, Source(document, description.quote.span)))
                prose[key].append(passage(document, description.quote))
    return [replace(edit, told=_distinct(prose[key])) for key, edit in edits.items()]


def _leaves(amendment: Amendment) -> bool:
    return amendment.op is Op.DELETE or (amendment.op is Op.MOVE and amendment.moved_to is not None)


def _distinct(passages: list[Passage]) -> tuple[Passage, ...]:
    """Without the sentences that a longer passage holds."""
    unique = list({found.text: found for found in passages}.values())
    return tuple(p for p in unique if not any(p.text in other.text for other in unique if other is not p))
