"""When the filer says that its changes will start: on a stated day, or on one to be announced."""

import re
from collections.abc import Iterator

from ruleline_core.address import Address
from ruleline_core.body import Part
from ruleline_core.dates import DATE, read_date
from ruleline_core.document import Document, Event, Milestone
from ruleline_core.registry import find_file_numbers
from ruleline_extractor.citations import find_addresses
from ruleline_extractor.paragraphs import has_label
from ruleline_extractor.structure.statements import Statement, statements

_PARTS = {Part.INTRODUCTION, Part.TERMS, Part.PURPOSE, Part.EFFECTIVENESS}
_CUES = ("mplement", "perative", "ffective", "take effect", "launch", "announce", "beginning")

_DAY = rf"(?:\w+day,\ )?(?P<day>{DATE})"
_STATED = re.compile(
    rf"""(?: \b[Ii]mplement(?:ed|ing)?\b [^;]{{0,160}}? \ (?:on|effective|beginning|starting|as\ of)(?:\ on)?
           | \b(?:[Oo]perative|[Ee]ffective|take\ effect)(?:\ (?:on|as\ of|beginning|starting))?(?:\ on)?
           | \b(?:[Ii]mplementation|[Oo]perative|[Ee]ffective)\ date\b [^;]{{0,160}}? \ (?:is|be|of)
           | \b(?:take\ effect|(?:will|would|shall)\ apply)\b [^;,]{{0,80}}?
             \ (?:beginning|commencing|starting)(?:\ on)?
         ),?\ {_DAY}""",
    re.VERBOSE,
)
_AND_ON = re.compile(rf"[,;]?\ (?:and|but|while)\ [^;]{{0,160}}?\ on\ {_DAY}", re.VERBOSE)
_OF_THIS_FILING = re.compile(
    r"""\bpropos(?:es|ing)\b
      | \b(?:[Tt]h(?:e|is|ese)|its)\ (?:(?!Plan)\w+\ ){0,3}(?:changes?|amendments?|proposal|filing)\b
      | [Pp]roposed\ (?:\w+\ )?(?:[Rr]ule|fee) | (?:implementation|operative|effective)\ date\ (?:will|shall)
      | ^The\ (?:(?:implementation|operative)\ date\ is | (?:fees?|rates?|rebates?)\ (?:will|would))\b
      | \b(?:new|revised|amended)\ (?:\w+\ ){1,3}(?:will|shall|would)\b
      | Rule\ \S+\ (?:will|shall|would)\ (?:be|take)""",
    re.VERBOSE,
)
_OF_ANOTHER_TIME = re.compile(
    r"""\b(?: became | was | were | previously | recently | currently | originally | initially
          | adopted | expires? | (?<=[\w)]\ )(?<!be\ )(?<!is\ )(?<!are\ )(?<!ly\ )implemented\ (?:the|an?|its)
          | (?:ha[sd]|Exchange)\ (?:implemented|amended|filed)
          | (?:changes?|amendments?)\ to\ Regulation | not\ (?:be|become|implement) )\b""",
    re.VERBOSE,
)
_ANNOUNCED = re.compile(
    r"""\b(?:will|would|shall|to)\ (?:\w+\ )?announce\b [^;]{0,120}?
            (?:(?:operative|effective|launch|start)\ dates?|dates?\ (?:of|on\ which)|implementation)
      | (?:implementation|operative|effective|launch)\ dates?\b [^;]{0,120}? \ be\ announced
      | (?:implement|operative)\w*\ [^;]{0,120}? \ date\ (?:to\ be\ |that\ it\ will\ )?announce
      | \b(?:will|shall)\ (?:provide|issue|give|publish)\ [^;]{0,120}? (?i:notice|circular|alert|update)
            [^;]{0,80}? (?:prior\ to|before|announcing|notification\ of|specifying)
            \ (?:the\ )?(?:launch|implement|operative)""",
    re.VERBOSE,
)
_OF_A_PART = re.compile(
    r"(?:(?:changes?|amendments?|revisions?) (?:made )?(?:to|in)"
    r"|^\W*(?:(?:and|but|except that) )?(?:[Pp]roposed|[Nn]ew)?)"
    r" ?(?:\w+ ){0,3}(?:Rules?|Sections?|paragraphs?|IM)\b"
)
_EXCEPTION = re.compile(r"(?:[Ee]xcept for|[Oo]ther than|exception of)\b[^,]*,?")


def starts(document: Document) -> Iterator[Milestone]:
    for statement in statements(document.body, _PARTS, *_CUES):
        text = statement.text
        if _ANNOUNCED.search(text) and not _is_about_another(statement, document):
            addresses = _addresses(text, document)
            yield Milestone(Event.STARTS_WHEN_ANNOUNCED, None, statement.quote, addresses=addresses)
        elif (
            _STATED.search(text)
            and _OF_THIS_FILING.search(text)
            and not _is_about_another(statement, document)
        ):
            yield from _stated(statement, document)


def _is_about_another(statement: Statement, document: Document) -> bool:
    """Whether it tells of an earlier filing, or is a rule's own text."""
    paragraph = statement.paragraph
    if paragraph.part is Part.TERMS and has_label(document.body.text[paragraph.start : paragraph.start + 24]):
        return "propos" not in statement.text
    others = (number for number, _, _ in find_file_numbers(statement.text))
    return bool(_OF_ANOTHER_TIME.search(statement.text)) or any(
        n not in document.file_numbers for n in others
    )


def _stated(statement: Statement, document: Document) -> Iterator[Milestone]:
    """One start for each clause: "the changes to Rule 1 on May 1, and those to Rule 2 on June 1"."""
    text, position = statement.text, 0
    while found := _STATED.search(text, position) or _AND_ON.match(text, position):
        is_last = not (_STATED.search(text, found.end()) or _AND_ON.match(text, found.end()))
        clause = text[position : len(text) if is_last and not position else found.end()]
        day = read_date(found["day"])
        if day and not re.search(r"(?:from|until|through|later than|before) $", text[: found.start("day")]):
            yield Milestone(Event.STARTS, day, statement.quote, addresses=_addresses(clause, document))
        position = found.end()


def _addresses(clause: str, document: Document) -> tuple[Address, ...]:
    """The rules that a clause speaks of, if it speaks of a part of the filing."""
    words = _EXCEPTION.sub("", clause)
    if not document.sro or not (_OF_A_PART.search(words) or re.search(r"\bthose (?:to|in) Rule", words)):
        return ()
    return tuple(address for address in find_addresses(words, document.sro) if address.book == document.sro)
