"""All that follows from the documents of one file number, or from one document that has none."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from ruleline_core.address import Address
from ruleline_core.citation import Tense
from ruleline_core.document import Document, Event, Kind
from ruleline_core.registry import sro_of_file_number
from ruleline_graph.corrections import Corrections
from ruleline_graph.filing_edges import Cited, Links
from ruleline_graph.forms import docket_of, own_dockets
from ruleline_graph.governing import explanations, governing, passage
from ruleline_graph.life import FIRST_NOTICES, Days, Life, Paper, life_of, refilings
from ruleline_graph.records import Account, Change, Edge, Filing
from ruleline_graph.steps import Edit, Step, edits_of, printed_edit, with_moves


@dataclass(slots=True)
class Docket:
    filings: list[Filing] = field(default_factory=list)
    steps: dict[Address, list[Step]] = field(default_factory=lambda: defaultdict(list))
    accounts: dict[Address, list[Account]] = field(default_factory=lambda: defaultdict(list))
    edges: list[Edge] = field(default_factory=list)
    cited: set[Cited] = field(default_factory=set)

    def add_edits(self, step: Step, edits: Sequence[Edit]) -> None:
        by_rule: dict[Address, list[Edit]] = defaultdict(list)
        for edit in edits:
            by_rule[edit.address.rule].append(edit)
        for rule, own in by_rule.items():
            self.steps[rule].append(replace(step, edits=tuple(own)))


def docket_from(
    key: str, papers: Sequence[Paper], related: Sequence[Paper], corrections: Corrections
) -> Docket:
    docket = Docket()
    papers, related = sorted(papers, key=_in_time), sorted(related, key=_in_time)
    if papers and not own_dockets(papers[0].document):
        _add_loose(docket, papers[0])
    elif papers:
        for number, own in _filings(key, papers):
            _add_filing(docket, number, own, related, corrections)
    return docket


def renumberings(corrections: Corrections) -> Docket:
    """The renumberings of one day are made together, so that two provisions can change places."""
    docket = Docket()
    for day in sorted({moved.day for moved in corrections.renumberings}):
        stated = {moved.old: moved for moved in corrections.renumberings if moved.day == day}
        edits = with_moves([Edit(moved.old, moved.new, None, rewords=False) for moved in stated.values()])
        for edit, moved in zip(edits, stated.values(), strict=True):
            note = f"Correction: renumbered from {moved.old} on {day}. {moved.reason}"
            docket.add_edits(Step(None, day, ("~",), periods=(Days(day),), correction=note), [edit])
    return docket


def start_of_notice(document: Document) -> date | None:
    if document.kind is not Kind.EXCHANGE_NOTICE:
        return None
    return next((m.day for m in document.milestones if m.event is Event.STARTS and m.day), None)


def _day(paper: Paper) -> date | None:
    return paper.document.dated or paper.document.published or paper.document.filed


def _in_time(paper: Paper) -> tuple[date, str]:
    return _day(paper) or date.max, paper.id


def _filings(key: str, papers: Sequence[Paper]) -> Iterator[tuple[str, list[Paper]]]:
    """A plan keeps one file number for all its amendments, so there the day of filing tells them apart."""
    number = next(number for number in papers[0].document.file_numbers if docket_of(number) == key)
    days = sorted({paper.document.filed for paper in papers if paper.document.filed})
    if key.startswith("SR-") or len(days) < 2:
        yield number, list(papers)
        return
    groups: dict[date, list[Paper]] = defaultdict(list)
    for paper in papers:
        before = [day for day in days if day <= _in_time(paper)[0]] or days[:1]
        groups[paper.document.filed or before[-1]].append(paper)
    yield from ((f"{number}@{day}", own) for day, own in groups.items())


def _add_loose(docket: Docket, paper: Paper) -> None:
    """A rulebook, an exchange notice, or a piece of a release whose file number is cut off."""
    document = paper.document
    day = document.filed or _day(paper) or start_of_notice(document)
    step = Step(None, day, (paper.id,), is_rulebook=document.kind is Kind.RULEBOOK)
    edits = [printed_edit(paper.id, provision) for provision in document.provisions]
    docket.add_edits(step, edits)
    links = Links(paper.id, day, Life(None), edits)
    _add_prose(docket, step, [paper], links, start_of_notice(document) or day)


def _add_filing(
    docket: Docket, number: str, papers: list[Paper], related: Sequence[Paper], corrections: Corrections
) -> None:
    stated = corrections.dates_of(number)
    life = life_of(number, papers, related, stated)
    drafted = life.day("filed") or _day(papers[0])
    sro, elsewhere = _books(number, papers)
    state = governing(papers, elsewhere)
    proposal = state.proposal
    edits = edits_of(proposal)
    links = Links(number, drafted, life, edits)

    serial = Address(number).sort_key
    step = Step(number, drafted, (str(life.day("effective")), str(drafted), *serial))
    ended = [name for name in ("suspended", "disapproved", "withdrawn") if name in life.dates]
    corrected = "; ".join(dict.fromkeys(correction.reason for correction in stated))
    noted = f"Correction to the dates of {number}: {corrected}" if stated else None
    parts: dict[date | None, list[Edit]] = defaultdict(list)
    for edit in edits:
        parts[life.start_of(edit.old, edit.new)].append(edit)
    for start, part in parts.items():
        unsure = life.earliest if start is None and not ended else None
        timed = replace(step, periods=life.periods(start), unsure_from=unsure, correction=noted)
        docket.add_edits(replace(timed, ended_as=next(iter(ended), None)), part)
    life.start_with({life.start_of(edit.old, edit.new) for edit in edits if edit.changes})
    notes = list(life.notes)
    if earlier := edits_of(state.dropped):
        unsure = None if ended else life.start or life.earliest
        docket.add_edits(replace(step, superseded=True, unsure_from=unsure), earlier)
        fate = "count only where it leaves them alone" if state.is_partial else "do not count as written"
        notes.append(
            f"Amendment No. {state.amendment_number} modified it, so the changes in"
            f" {', '.join(paper.id for paper in state.superseded)} {fate}."
        )
    notes += (f"Only part of {paper.id} is loaded." for paper in papers if paper.document.truncated)

    prose = explanations(papers if state.is_partial else state.current)
    changes = tuple(
        Change(
            amendment,
            document,
            links.binds_on(amendment.target, amendment.moved_to),
            tuple(passage(document, quote) for quote in amendment.explanations)
            or prose.get(amendment.target, ()),
        )
        for document, amendment in proposal.amendments
    )
    docket.edges += [*links.amends(changes, papers), *links.proposed_citations(), *links.moved_text()]
    _add_prose(docket, step, papers, links, drafted)
    notice = next((paper for paper in papers if paper.document.kind in FIRST_NOTICES), None)
    replaces = (m.detail for paper in papers for m in paper.milestones(Event.REPLACES) if m.detail)
    filing = Filing(
        number,
        sro,
        next((paper.document.title for paper in (notice, *papers) if paper and paper.document.title), None),
        life.route,
        tuple(paper.id for paper in papers),
        changes,
        register=notice.document.register if notice else None,
        replaces=tuple(dict.fromkeys(replaces)),
        replaced_by=tuple(dict.fromkeys(p.document.file_numbers[0] for p, _ in refilings(number, related))),
        has_rule_text=bool(proposal.printed),
        known_through=max(filter(None, map(_day, papers)), default=None),
        notes=tuple(notes),
    )
    docket.filings.append(replace(filing, **life.dates))  # type: ignore[arg-type]


def _books(number: str, papers: Sequence[Paper]) -> tuple[str | None, frozenset[str]]:
    """The filing's SRO, and those of the other filings in its releases."""
    owners = {
        docket_of(printed): sro.code
        for paper in papers
        for printed in paper.document.file_numbers
        if (sro := sro_of_file_number(printed))
    }
    own = owners.get(docket_of(number.partition("@")[0])) or papers[0].document.sro
    return own, frozenset(code for code in owners.values() if code != own)


def _add_prose(docket: Docket, step: Step, papers: Sequence[Paper], links: Links, start: date | None) -> None:
    accounts: dict[Address, list[Account]] = defaultdict(list)
    relations: dict[Address, list[Edge]] = defaultdict(list)
    for paper in papers:
        docket.edges += links.mentions(paper, start)
        for told in paper.document.descriptions:
            account = Account(
                told.address, told.tense, passage(paper.id, told.quote), step.filing, step.drafted
            )
            docket.accounts[told.address.rule].append(account)
            if told.tense is Tense.CURRENT and not links.is_new(told.address):
                accounts[told.address.rule].append(account)
        for edge in links.relations(paper):
            (docket.edges if edge.proposal else relations[Address(edge.source).rule]).append(edge)
    for rule in {**accounts, **relations}:
        docket.steps[rule].append(
            replace(step, accounts=tuple(accounts[rule]), relations=tuple(relations[rule]))
        )
    docket.cited.update(links.cited(papers))
