"""A release of the SEC or a Form 19b-4, with the facts of its header."""

import re
from dataclasses import replace
from datetime import date

from ruleline_core.body import Body, Part, Role
from ruleline_core.dates import DATE, read_date
from ruleline_core.document import Caveat, Document, Event, Hints, Kind, Route
from ruleline_core.registry import file_number, find_file_numbers, sro_of_file_number
from ruleline_extractor.paragraphs import is_finished, is_title
from ruleline_extractor.reading import Reading
from ruleline_extractor.structure import header
from ruleline_extractor.structure.compose import compose
from ruleline_extractor.structure.milestones import with_milestones
from ruleline_extractor.structure.parts import draft_parts, form_parts, is_signature, release_parts
from ruleline_extractor.structure.segments import Segment

_TITLE_IN_LINE = re.compile(header.TITLE_OPENS, re.IGNORECASE)
_DATE_LINE = re.compile(rf"(?:^|[\])] )({DATE})\.?(?:$| Self| Joint)|[a-z]{{3}} ({DATE})\.$")
_SIGNED_ON = re.compile(rf"^Dated: ({DATE})", re.MULTILINE)
_OWN_NUMBER = re.compile(r"should refer to (File .{0,60})|(?i:it is therefore ordered)(.{0,400})")
_DELAYED = re.compile(
    r"19b ?\W{1,2}4 ?\([ef]\) ?\(6\)|paragraph \([ef]\) ?\(6\) (?:of Rule 19b|thereunder)"
    # Older notices give the paragraph's conditions or its nickname, and not its number.
    r"|become operative (?:for|prior to|until) (?:30|thirty)|[Nn]on-?controversial|30-day operative delay"
)
_ON_FILING = re.compile(
    r"(?:(?:become|is|was) (?:immediately )?effective|filed|designated)[^\n]{0,200}19 ?\(b\) ?\(3\) ?\(A\)"
    r"|19b ?\W{1,2}4 ?\([ef]\)|608\(b\)\(3\)|immediately effective upon filing"
    r"|due, fee,? or other charge|(?:establish|chang)\w+ a (?:due|fee)"
)
_BY_APPROVAL = re.compile(r"Within (?:35|45) days of the date of publication")
_ORDERED = re.compile(r"hereby (?:is|are),? (dis)?approved")
_SAYS_ROUTE = (Part.INTRODUCTION, Part.EFFECTIVENESS)
# Some filers say it in Item I; and where Item III's heading was lost, its words fall to the part before.
_MAY_SAY_ROUTE = (Part.TERMS, Part.COMMENTS, Part.OTHER)
_HEADER_BLOCKS = 8


def is_sro_matter(segment: Segment) -> bool:
    """A quick test, so that other agencies' notices cost nothing more."""
    if segment.header is None:
        return segment.is_form or (segment.is_first and any(is_signature(b.text) for b in segment.blocks))
    lines = [block.text for block in segment.blocks[segment.header : segment.header + 4]]
    numbers = (number for number, _, _ in find_file_numbers(lines[0]))
    return any(map(header.is_title_line, lines)) or any(map(sro_of_file_number, numbers))


def as_release(segment: Segment, reading: Reading, hints: Hints) -> Document | None:
    """The release, or None if it turns out to be no SRO's."""
    document = compose(segment.blocks, reading.format, _form_parts if segment.is_form else release_parts)
    body = document.body
    texts = [body.text[p.start : p.end] for p in body.paragraphs if p.role is not Role.FOOTNOTE]
    start = next(
        (i for i, t in enumerate(texts) if header.is_release_line(t) or header.is_title_line(t)), None
    )
    lines = [] if start is None or segment.header is None else texts[start : start + _HEADER_BLOCKS]
    title = _title(lines)
    numbers = _file_numbers(lines, texts, segment, hints)
    if not numbers and not title:
        return None
    sro = (sro_of_file_number(numbers[0]) if numbers else None) or header.first_sro_named(title or "")
    document = replace(
        document,
        kind=header.kind_of(title) if title else Kind.OTHER,
        sro=sro.code if sro else next(iter(numbers), None),
        file_numbers=numbers,
        release=header.release_number(lines[0]) if lines else None,
        title=title,
        dated=None if segment.is_form else _dated(lines, body.text),
        truncated=_is_truncated(segment, document, texts),
    )
    document = with_milestones(_with_route(document))
    filed = next((m.day for m in document.milestones if m.event is Event.FILED), None)
    return _with_caveats(_with_register(replace(document, filed=filed), reading, hints), segment)


def _form_parts(texts: list[str]) -> list[Part]:
    parts = form_parts(texts)
    return parts if Part.TERMS in parts else draft_parts(texts)


def _title(lines: list[str]) -> str | None:
    for index, line in enumerate(lines[:5]):
        found = _TITLE_IN_LINE.search(line) if index == 0 else None
        names_action = index and ";" in line and is_title(line) and header.kind_of(line) is not Kind.OTHER
        if not (found or names_action or header.is_title_line(line)):
            continue
        title = line[found.start() :] if found else line
        for rest in lines[index + 1 :]:  # a title that was set on several lines
            if is_finished(rest) or not is_title(rest) or re.match(rf"{DATE}|[IVX]+\. |Introduction$", rest):
                break
            title += f" {rest}"
        return re.sub(rf"(?<![a-z] [a-z]{{2}})(?<!Until) {DATE}\.$", "", title)
    return None


def _file_numbers(lines: list[str], texts: list[str], segment: Segment, hints: Hints) -> tuple[str, ...]:
    """From the release line; else from a form's page heads, or the closing words of a release."""
    places = [_TITLE_IN_LINE.split(line)[0] for line in lines[:1]]
    places += [line for line in lines[1:3] if line.startswith(("File No", "(File No", "[File No"))]
    numbers = [number for place in places for number, _, _ in find_file_numbers(place)]
    if not numbers:
        heads = [text for text in texts[:40] if len(text) < 120] if segment.is_form else []
        closing = [found[0] for text in texts if (found := _OWN_NUMBER.search(text))]
        numbers = [number for place in heads + closing for number, _, _ in find_file_numbers(place)][:1]
    if not numbers and hints.filing and segment.is_form:
        numbers = [file_number(hints.filing) or hints.filing]
    return tuple(dict.fromkeys(numbers))


def _dated(lines: list[str], text: str) -> date | None:
    headed = (found for line in lines[:5] if is_title(line) and (found := _DATE_LINE.search(line)))
    found = next(headed, None) or _SIGNED_ON.search(text)
    return read_date(found[found.lastindex or 1]) if found else None


def _is_truncated(segment: Segment, document: Document, texts: list[str]) -> bool:
    if segment.is_form:
        return False
    if segment.header is None:
        return True
    if segment.is_from_register or any(map(is_signature, texts)):
        return False
    closes = any(p.part in (Part.SOLICITATION, Part.CONCLUSION) for p in document.body.paragraphs)
    return not (closes and is_finished(texts[-1]))


def _with_route(document: Document) -> Document:
    """The route; and the kind, where there is no title to give it."""
    body, kind = document.body, document.kind
    said = _text_of(body, _SAYS_ROUTE)
    at_once = _immediate_route(said)
    if document.title is None:
        if ordered := _ORDERED.search(body.text):
            kind = Kind.DISAPPROVAL if ordered[1] else Kind.APPROVAL
        elif _BY_APPROVAL.search(said) or (not at_once and not document.truncated):
            kind = Kind.NOTICE
        elif at_once:
            kind = Kind.IMMEDIATELY_EFFECTIVE
    if kind in (Kind.IMMEDIATELY_EFFECTIVE, Kind.SUSPENSION):
        route = at_once or _immediate_route(_text_of(body, _MAY_SAY_ROUTE))
    elif kind is Kind.OTHER:
        route = None
    else:  # a later release recalls that the filing took effect at once, if it did
        was_at_once = kind is not Kind.NOTICE and re.search(r"effective (?:up)?on filing", said)
        route = at_once if at_once and was_at_once else Route.APPROVAL
    return replace(document, kind=kind, route=route)


def _text_of(body: Body, parts: tuple[Part, ...]) -> str:
    return "\n".join(body.text[p.start : p.end] for p in body.paragraphs if p.part in parts)


def _immediate_route(said: str) -> Route | None:
    return Route.DELAYED if _DELAYED.search(said) else Route.ON_FILING if _ON_FILING.search(said) else None


def _with_register(document: Document, reading: Reading, hints: Hints) -> Document:
    issue, register = reading.issue, None
    starts_here = document.title is not None and bool(document.body.pages)
    if issue and issue.volume and issue.page_offset is not None and starts_here:
        register = f"{issue.volume} FR {document.body.pages[0][1] + issue.page_offset}"
    published = issue.published if issue else None
    return replace(document, published=published or hints.published, register=register or hints.register)


def _with_caveats(document: Document, segment: Segment) -> Document:
    findings = (
        (document.truncated and segment.header is None, "the file holds only the end of this document"),
        (document.truncated and segment.header is not None, "the file holds only the start of this document"),
        (not document.file_numbers, "no file number is printed, so this joins no filing"),
        (document.title and document.kind is Kind.OTHER, "the title names no action that is known"),
    )
    caveats = tuple(Caveat(message) for holds, message in findings if holds)
    return replace(document, warnings=caveats + document.warnings)
