"""Which of a filing's documents say what it changes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from ruleline_core.address import Address
from ruleline_core.amendment import Amendment, Description, Origin
from ruleline_core.body import Quote
from ruleline_core.citation import Tense
from ruleline_core.document import Event, Kind
from ruleline_core.provision import Provision
from ruleline_graph.forms import is_exhibit
from ruleline_graph.life import FIRST_NOTICES, Paper
from ruleline_graph.records import Passage, Source

_FILERS_OWN = (*FIRST_NOTICES, Kind.AMENDMENT, Kind.OTHER)
_AMENDMENT_NUMBERS = re.compile(r"Amendments? Nos?\. ?((?:\d{1,2}\b(?:,? and |, )?)+)", re.IGNORECASE)
_EXHIBIT_HEAD = 400  # characters


@dataclass(slots=True)
class Proposal:
    """One state of a filing's text, each piece with the id of its document."""

    printed: list[tuple[str, Provision]] = field(default_factory=list)
    amendments: list[tuple[str, Amendment]] = field(default_factory=list)
    descriptions: list[tuple[str, Description]] = field(default_factory=list)


def rule_of(provision: Provision) -> Address:
    side = provision.old or provision.new
    assert side is not None
    return side.address.rule


@dataclass(frozen=True, slots=True)
class Governing:
    """A filing as last modified: what it changes, and what its earlier states would have changed."""

    proposal: Proposal
    dropped: Proposal
    current: list[Paper]
    superseded: list[Paper]
    amendment_number: int
    is_partial: bool = False  # the amendment leaves standing what it does not repeat


def governing(papers: Sequence[Paper], elsewhere: frozenset[str]) -> Governing:
    current, superseded, number = _last_and_superseded(papers)
    proposal, earlier = proposal_of(current, elsewhere), proposal_of(superseded, elsewhere)
    base = governing(superseded, elsewhere) if superseded else None
    earlier = base.proposal if base and base.is_partial else earlier
    # Only the filer's own text of each amendment tells which of the earlier changes it touches.
    is_loaded = any(p.document.amendments and p.document.kind in _FILERS_OWN for p in current)
    if base and base.amendment_number == number - 1 and is_loaded and _is_partial(papers, number):
        standing = _untouched(base.proposal, proposal)
        whole, dropped = _overlaid(standing, proposal), _untouched(earlier, standing)
        return Governing(whole, dropped, current, superseded, number, is_partial=True)
    return Governing(proposal, earlier, current, superseded, number)


def _is_partial(papers: Sequence[Paper], number: int) -> bool:
    called = re.compile(rf"\bPartial\s+Amendment\s+No\.\s*{number}\b", re.IGNORECASE)
    return any(called.search(paper.document.body.text) for paper in papers)


def _addresses(provision: Provision) -> set[Address]:
    return {side.address for side in (provision.old, provision.new) if side}


def _says_something(provision: Provision) -> bool:
    """A rule's heading and a "No change" only place the words that are printed."""
    old, new = provision.old, provision.new
    return not (old and new and old == new and new.text is None)


def _untouched(earlier: Proposal, later: Proposal) -> Proposal:
    """What is left of `earlier` without the provisions that `later` prints or tells of."""
    printed = {
        a for _, provision in later.printed if _says_something(provision) for a in _addresses(provision)
    }
    told = {a.target for _, a in later.amendments if a.origin is Origin.NARRATIVE}

    def stands(*addresses: Address | None) -> bool:
        return not any(a in printed or told & {a, *a.ancestors} for a in addresses if a)

    return Proposal(
        [pair for pair in earlier.printed if stands(*_addresses(pair[1]))],
        [pair for pair in earlier.amendments if stands(pair[1].target, pair[1].moved_to)],
        [pair for pair in earlier.descriptions if stands(pair[1].address)],
    )


def _overlaid(standing: Proposal, later: Proposal) -> Proposal:
    shown = {address for _, provision in standing.printed for address in _addresses(provision)}
    printed = [*standing.printed, *(pair for pair in later.printed if not _addresses(pair[1]) & shown)]
    return Proposal(
        sorted(printed, key=lambda pair: min(len(a.ancestors) for a in _addresses(pair[1]))),  # parents first
        [*standing.amendments, *later.amendments],
        [*standing.descriptions, *later.descriptions],
    )


def _last_and_superseded(papers: Sequence[Paper]) -> tuple[list[Paper], list[Paper], int]:
    """The documents that give the filing as last modified, the earlier ones, and that amendment's number."""
    first = next((_modified_by(paper, 0) for paper in papers if paper.document.kind in FIRST_NOTICES), 0)
    states = [_modified_by(paper, first) for paper in papers]
    approved = any(paper.document.kind is Kind.APPROVAL for paper in papers)
    # While it is pending, word of an amendment that nobody describes leaves the last known text standing.
    telling = [
        state for state, paper in zip(states, papers, strict=True) if approved or paper.document.amendments
    ]
    last = max(telling, default=first)
    current = [paper for state, paper in zip(states, papers, strict=True) if state >= last]
    return current, [paper for state, paper in zip(states, papers, strict=True) if state < last], last


def _modified_by(paper: Paper, first: int) -> int:
    """The last amendment that the document's account includes. `first` is the first notice's."""
    document = paper.document
    events = (Event.AS_MODIFIED, Event.AMENDED) if document.kind is Kind.AMENDMENT else (Event.AS_MODIFIED,)
    milestones = paper.milestones(*events)
    texts = [milestone.detail or "" for milestone in milestones]
    if is_exhibit(document):
        texts.append(document.body.text[:_EXHIBIT_HEAD])
    lists = (listed for text in texts for listed in _AMENDMENT_NUMBERS.findall(text))
    numbers = [int(number) for listed in lists for number in re.findall(r"\d+", listed)]
    return max(first, *numbers, 1 if milestones or document.kind is Kind.AMENDMENT else 0)


def proposal_of(papers: Sequence[Paper], elsewhere: frozenset[str]) -> Proposal:
    """Each rule from the document that prints it best, and prose for the rest.

    `elsewhere` are the rulebooks of the other filings that share a release with this one.
    """
    proposal = Proposal()
    printer: dict[Address, Paper] = {}
    for paper in sorted(papers, key=_print_quality, reverse=True):
        for provision in paper.document.provisions:
            rule = rule_of(provision)
            if rule.book not in elsewhere and printer.setdefault(rule, paper) is paper:
                proposal.printed.append((paper.id, provision))
    tellers = _tellers(papers)
    # Prose about a printed provision explains the redline; it is no second change.
    shown = {side.address for _, p in proposal.printed for side in (p.old, p.new) if side}
    whole = {rule for rule, paper in printer.items() if not paper.document.truncated}
    told: dict[tuple[Address, str], tuple[str, Amendment]] = {}
    for paper in [*{paper.id: paper for paper in printer.values()}.values(), *tellers]:
        for amendment in paper.document.amendments:
            target = amendment.target
            if amendment.origin is Origin.REDLINE:
                counts = printer.get(target.rule) is paper
            else:
                counts = paper in tellers and not (target.rule in whole or target in shown)
            if counts and target.book not in elsewhere:
                told.setdefault((target, amendment.op), (paper.id, amendment))
    proposal.amendments = list(told.values())
    proposal.descriptions = [
        (paper.id, description)
        for paper in tellers
        for description in paper.document.descriptions
        if description.tense is Tense.PROPOSED
    ]
    return proposal


def _print_quality(paper: Paper) -> tuple[bool, bool, date, str]:
    document = paper.document
    marked = not any(provision.marks_lost for provision in document.provisions)
    return not document.truncated, marked, document.dated or date.min, paper.id


def _tellers(papers: Sequence[Paper]) -> list[Paper]:
    """The filer's own account if it is loaded, else the approval's, else what later releases recall."""
    telling = [paper for paper in reversed(papers) if paper.document.amendments]
    telling.sort(key=lambda paper: paper.document.truncated)
    own = [paper for paper in telling if paper.document.kind in _FILERS_OWN]
    return own or [paper for paper in telling if paper.document.kind is Kind.APPROVAL] or telling


def explanations(papers: Sequence[Paper]) -> dict[Address, tuple[Passage, ...]]:
    """What the filer's prose says of each target, for a redline that stands in another document."""
    found: dict[Address, tuple[Passage, ...]] = {}
    for paper in _tellers(papers):
        for amendment in paper.document.amendments:
            if amendment.explanations:
                found.setdefault(
                    amendment.target, tuple(passage(paper.id, q) for q in amendment.explanations)
                )
    return found


def passage(document: str, quote: Quote) -> Passage:
    return Passage(quote.text, Source(document, quote.span))
