"""A document's whole text, with its footnotes, its marks and its citations linked."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from html import escape

from markupsafe import Markup

from ruleline_core.body import Part, Role, Style
from ruleline_core.citation import Citation, Tense
from ruleline_core.document import Document
from ruleline_core.provision import Mark
from ruleline_graph.records import Entry
from ruleline_site import links, urls, wording
from ruleline_site.inline import Layered, Stretch, tag
from ruleline_site.ledger import Job, question
from ruleline_site.links import DAY, LATEST
from ruleline_site.render import page, root_of
from ruleline_site.watched import Watched

_TAGS = {
    Style.INSERTED: "ins",
    Style.DELETED: "del",
    Style.BOLD: "b",
    Style.ITALIC: "i",
    Style.UNDERLINE: "u",
    Style.DOUBLE_UNDERLINE: 'u class="double"',
    Style.STRIKE: "s",
    Style.DOUBLE_STRIKE: 's class="double"',
    Style.SUPERSCRIPT: "sup",
}
_LONGEST_HEADING = 70  # in the contents list


@dataclass(frozen=True, slots=True)
class Block:
    start: int
    places: range  # the anchors that it carries
    html: Markup
    kind: str  # "heading", "header", "rule-text" or ""
    page: int | None = None  # given where a page opens


@question
def whole_document(kb: Watched, id: str) -> tuple[Entry, Document]:
    return kb.entry(id), kb.document(id)


@question
def own_filings(kb: Watched, id: str) -> list[tuple[str, list[Entry], date | None, date | None]]:
    """The filings that it is part of: each one's documents, and its filed and operative days."""
    entry, found = kb.entry(id), []
    for number in entry.file_numbers:
        for filing in kb.filings_of(number):
            if id in filing.documents:
                days = (dated.day if dated else None for dated in (filing.filed, filing.operative))
                found.append(
                    (filing.number, [kb.entry(name) for name in filing.documents], next(days), next(days))
                )
    return found


def document_page(job: Job, id: str) -> Entry:
    entry, document = job.ask(whole_document, id)
    filings, path, body = job.ask(own_filings, id), urls.document(id), document.body
    filed, operative = filings[0][2:] if filings else (None, None)
    before = filed - DAY if filed else document.dated or LATEST
    cited = list(_links(job, root_of(path), document, before, operative or before))
    text = Layered(
        body.text, _note_marks(document), cited, _changes(document), _styles(document), places=True
    )
    places = _places(document)
    blocks, last_page = [], None
    for paragraph in body.paragraphs:
        start, end = paragraph.start, paragraph.end
        if paragraph.role is Role.FOOTNOTE:
            continue
        on_page = body.span(start, end).page
        if paragraph.role is Role.HEADING and paragraph.part is not Part.HEADER:
            html, kind = text.inline(start, end), "heading"
        else:
            is_rule = any(redline.span.covers(start) for redline in document.redlines)
            kind = "header" if paragraph.part is Part.HEADER else "rule-text" if is_rule else ""
            html = text.blocks(start, end)
        blocks.append(
            Block(start, places.pop(start, range(0)), html, kind, on_page if on_page != last_page else None)
        )
        last_page = on_page
    notes = [(note, text.blocks(note.span.start, note.span.end)) for note in document.footnotes]
    note_places = _note_places(document, places)
    headings = [
        (p.start, wording.clipped(body.text[p.start : p.end], _LONGEST_HEADING))
        for p in body.paragraphs
        if p.role is Role.HEADING and p.part is not Part.HEADER
    ]
    context = {"blocks": blocks, "notes": notes, "note_places": note_places, "headings": headings}
    page(job, "document.html", path, entry=entry, document=document, filings=filings, **context)
    return entry


def _places(document: Document) -> dict[int, range]:
    """Every anchor of the text goes to the paragraph that holds its place, or else to the next one."""
    found, first, paragraphs = {}, 0, document.body.paragraphs
    for paragraph in paragraphs:
        end = len(document.body.text) + 1 if paragraph is paragraphs[-1] else paragraph.end
        found[paragraph.start] = range(first, end, urls.PLACE_STEP)
        first += len(found[paragraph.start]) * urls.PLACE_STEP
    return found


def _note_places(document: Document, left: dict[int, range]) -> list[list[int]]:
    """The anchors left over, by footnote. The last list has those that come after every footnote."""
    places, found, at = [place for each in left.values() for place in each], [], 0
    for note in document.footnotes:
        first = at
        while at < len(places) and places[at] < note.span.end:
            at += 1
        found.append(places[first:at])
    return [*found, places[at:]]


def _note_marks(document: Document) -> Iterator[Stretch]:
    for index, note in enumerate(document.footnotes, 1):
        if note.mark is not None:
            html = (
                f'<sup class="mark"><a id="mark-{index}" href="#note-{index}">{escape(note.number)}</a></sup>'
            )
            yield Stretch(note.mark, note.mark, html)


def _links(job: Job, root: str, document: Document, before: date, after: date) -> Iterator[Stretch]:
    """Prose is about the rules as the filing found them, and its new rule text about those that it leaves."""

    def target(citation: Citation, day: date) -> str | None:
        if citation.address is None:
            return links.authority_href(job, root, citation)
        found = job.ask(links.href, citation.address, day, day)
        return found and root + found

    for citation, within in document.all_citations():
        if href := target(citation, after if within or citation.tense is Tense.PROPOSED else before):
            yield tag("a", citation.span.start, citation.span.end, href=href)


def _changes(document: Document) -> Iterator[Stretch]:
    """What the legend made of the marks, so that a reader can check it."""
    for redline in document.redlines:
        for segment in (segment for provision in redline.provisions for segment in provision.segments):
            if segment.mark is not Mark.KEPT and segment.span.start < segment.span.end:
                yield tag(
                    "ins" if segment.mark is Mark.ADDED else "del", segment.span.start, segment.span.end
                )


def _styles(document: Document) -> Iterator[Stretch]:
    for styled in document.body.styles:
        tags = [name for style, name in _TAGS.items() if style in styled.style]
        closing = "".join(f"</{name.split()[0]}>" for name in reversed(tags))
        yield Stretch(styled.start, styled.end, "".join(f"<{name}>" for name in tags), closing)
