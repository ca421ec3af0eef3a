"""`check`, and the reading of a watched file."""

from collections import defaultdict
from datetime import date
from pathlib import Path

from ruleline import results
from ruleline._answers.subjects import book, store_notes
from ruleline._arguments import File
from ruleline._shapes import research as shape
from ruleline._shapes.rules import currency, earliest
from ruleline_core.address import Address
from ruleline_core.body import Body
from ruleline_core.citation import Authority, Tense
from ruleline_core.errors import NotFound, Refused, RulelineError
from ruleline_core.provision import Evidence
from ruleline_core.registry import sro_of_file_number
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Finding
from ruleline_graph.research.check import check as all_findings
from ruleline_graph.research.watch import is_since, watch

_ANY_BOOK = "UNKNOWN"


def check(
    kb: KnowledgeBase, day: date, watched: File | None, since: date | None, sro: str | None
) -> results.Check:
    code = book(kb, sro)
    if since and since > day:
        raise RulelineError(f"the day to look from, {since}, is after the day asked about, {day}")
    if watched is not None:
        return _watched(kb, day, watched, since, code)
    findings = [f for f in all_findings(kb, day) if is_since(f, since) and code in (None, *_books(f))]
    last = max((e.dated for e in kb.entries() if e.dated and code in (None, e.sro)), default=None)
    notes = (*currency(last, day), *store_notes(kb))
    return results.Check(day, last, (), tuple(map(shape.finding, findings)), notes)


def _books(finding: Finding) -> list[str]:
    names = filter(None, (finding.source, finding.target))
    return [sro.code if (sro := sro_of_file_number(n.partition("@")[0])) else Address(n).book for n in names]


def _watched(kb: KnowledgeBase, day: date, file: File, since: date | None, code: str | None) -> results.Check:
    citing, unwatched = _citing(kb, file, code)
    findings = []
    for finding, addresses in watch(kb, list(citing), day, since).items():
        paragraphs = {paragraph for address in addresses for paragraph in citing[address]}
        findings.append(shape.finding(finding, sorted(paragraphs, key=lambda paragraph: paragraph.number)))
    known = {address: kb.show(address, day) for address in citing}
    blind = [
        f"{address} is watched, but no text of it is loaded, so a change may be missed."
        for address, view in known.items()
        if view.version and view.evidence is Evidence.UNKNOWN and not view.children
    ]
    known_through = earliest(view.known_through for view in known.values())
    notes = (*unwatched, *blind, *currency(known_through, day), *store_notes(kb))
    return results.Check(day, known_through, tuple(map(str, citing)), tuple(findings), notes)


def _citing(
    kb: KnowledgeBase, file: File, code: str | None
) -> tuple[dict[Address, list[results.Paragraph]], list[str]]:
    """The file's paragraphs by the address that they cite, and a note for each that cannot be watched."""
    from ruleline import _jobs
    from ruleline._files import read_with

    body, citations = read_with(_jobs.cited, file, code or _ANY_BOOK)
    numbers = {paragraph.start: number for number, paragraph in enumerate(body.paragraphs, 1)}
    citing: dict[Address, list[results.Paragraph]] = defaultdict(list)
    unwatched = []
    for citation in citations:
        if citation.authority is not Authority.RULE or citation.tense is Tense.FORMER:
            continue
        paragraph = _paragraph(body, citation.span.start, numbers, Path(file).name)
        try:
            if citation.address:
                citing[_loaded(kb, citation.address)].append(paragraph)
            elif not citation.relative:
                raise NotFound("its rulebook is not clear")
        except NotFound as error:
            unwatched.append(f"Not watched: {citation.text!r} in paragraph {paragraph.number}: {error}")
    if not citing and not unwatched:
        raise Refused(f"{file}: it cites no exchange rule, so there is nothing to watch")
    return citing, list(dict.fromkeys(unwatched))


def _loaded(kb: KnowledgeBase, cited: Address) -> Address:
    """The address, in the one rulebook that has it. A paragraph that is not loaded is still watched."""
    typed = cited.removeprefix(f"{_ANY_BOOK} ")
    try:
        return kb.resolve(typed)
    except NotFound:
        return cited.rebased(cited.rule, kb.resolve(cited.rule.removeprefix(f"{_ANY_BOOK} ")))


def _paragraph(body: Body, offset: int, numbers: dict[int, int], name: str) -> results.Paragraph:
    found = body.paragraph_at(offset)
    quote = body.quote(found.start, found.end)
    source = results.Source(name, quote.span.page, (found.start, found.end))
    return results.Paragraph(numbers[found.start], quote.text, source)
