"""The amendments that the prose gives, and the prose that explains those of a redline."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from ruleline_core.address import Address
from ruleline_core.amendment import Amendment, Description, Op, Origin, ValueChange
from ruleline_core.body import Body, Part, Quote, Role
from ruleline_core.citation import Tense
from ruleline_core.document import Document
from ruleline_extractor.narrative.accounts import Account
from ruleline_extractor.narrative.prose import EXPOSITION, Sentence
from ruleline_extractor.narrative.statements import Line
from ruleline_extractor.narrative.targets import Edit
from ruleline_extractor.narrative.values import compared_values, expiries, merged_values

_NEXT_DOOR = 800  # characters between two passages
_RIVALS = 6  # passages


def amendments(
    document: Document, found: Mapping[Edit, Account], described: Sequence[Description]
) -> Iterator[Amendment]:
    """The changes to rules of which the document prints no redline."""
    printed = {address.rule for a in document.amendments for address in (a.target, a.moved_to) if address}
    by_rule = defaultdict(list)
    for description in described:
        by_rule[description.address.rule].append(description)
    for edit, account in found.items():
        if edit.target.rule in printed:
            continue
        summary = [s for s in account.summaries if s.part is not Part.HEADER and s not in account.sentences]
        quotes = _quotes(account.sentences, document.body) + _quotes(summary, document.body)[:1]
        compared = _compared(edit, by_rule[edit.target.rule], by_rule[edit.result.rule])
        values = merged_values(account.values, [] if edit.op is Op.ADD else list(compared))
        values = tuple(_with_expiry(change, document.body) for change in values)
        amendment = Amendment(edit.target, edit.op, Origin.NARRATIVE, quotes[0].span, edit.moved_to)
        yield replace(amendment, values=values, explanations=quotes)


def _with_expiry(change: ValueChange, body: Body) -> ValueChange:
    """A pilot's new last day takes the place of the one on which it "is scheduled to expire"."""
    if change.unit != "date" or change.old or not change.new:
        return change
    told = (p for p in body.paragraphs if p.part in EXPOSITION and p.role is not Role.FOOTNOTE)
    days = {day for p in told for day in expiries(body.text[p.start : p.end]) if day < change.new}
    return replace(change, old=days.pop()) if len(days) == 1 else change


def explained(document: Document, lines: Sequence[Line]) -> Iterator[Amendment]:
    """The redline's amendments, each with the prose about its provision, its parts or its nearest parent."""
    about: defaultdict[Address, list[Sentence]] = defaultdict(list)
    within: defaultdict[Address, list[Sentence]] = defaultdict(list)
    for line in lines:
        for address in {a for s in line.statements for a in (s.edit.target, s.edit.result)}:
            about[address].append(line.sentence)
            for ancestor in address.ancestors:
                within[ancestor].append(line.sentence)
    above = {holder for a in document.amendments if about[a.target] for holder in a.target.ancestors}
    for amendment in document.amendments:
        if amendment.target in above and not about[amendment.target] and _may_be_lead_in(amendment):
            continue
        mine = [address for address in (amendment.target, amendment.moved_to) if address]
        parents = sorted((parent for address in mine for parent in address.ancestors), key=len, reverse=True)
        told = (
            [sentence for address in mine for sentence in about[address]]
            or [sentence for address in mine if address.path for sentence in within[address]]
            or next((about[parent] for parent in parents if about[parent]), [])
        )
        yield replace(amendment, explanations=amendment.explanations + _quotes(told, document.body))


def _may_be_lead_in(amendment: Amendment) -> bool:
    """Whether the only sign of a change to this paragraph is that it was printed, with its marks lost."""
    is_same = amendment.op is Op.AMEND and amendment.before == amendment.after
    return is_same and not amendment.before_certain and bool(amendment.target.path)


def _compared(
    edit: Edit, before: Sequence[Description], after: Sequence[Description]
) -> Iterator[ValueChange]:
    """Set each proposed passage against the nearest current one whose figures it changes."""
    current = [d.quote for d in before if d.tense is Tense.CURRENT and _tells_of(edit.target, d.address)]
    starts = [quote.span.start for quote in current]
    for new in (d.quote for d in after if d.tense is Tense.PROPOSED and _lies_in(edit.result, d.address)):
        at = bisect(starts, new.span.start)
        gaps = sorted(
            (max(new.span.start - old.span.end, old.span.start - new.span.end), old.text)
            for old in current[max(at - _RIVALS, 0) : at + _RIVALS]
        )
        if not edit.target.path:
            # A whole rule or fee schedule has many figures that look alike. Filers give today's first.
            gaps = [
                (new.span.start - old.span.end, old.text) for old in current[max(at - 1, 0) : at]
            ] or gaps[:1]
            gaps = [(gap, text) for gap, text in gaps if gap < _NEXT_DOOR]
        yield from next(filter(None, (compared_values(old, new.text) for _, old in gaps[:_RIVALS])), ())


def _lies_in(target: Address, described: Address) -> bool:
    """The parts of a whole rule have amendments of their own."""
    return target.holds(described) if target.path else target == described


def _tells_of(target: Address, described: Address) -> bool:
    return _lies_in(target, described) or (described == target.parent and bool(described.path))


def _quotes(sentences: Iterable[Sentence], body: Body) -> tuple[Quote, ...]:
    """Each once, in order. The title explains nothing, so it stands only where nothing else does."""
    ordered = sorted(set(sentences), key=lambda sentence: sentence.start)
    explaining = [sentence for sentence in ordered if sentence.part is not Part.HEADER] or ordered
    return tuple(body.quote(sentence.start, sentence.end) for sentence in explaining)
