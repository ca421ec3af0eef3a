"""The 30-day operative delay: whether a waiver was asked for, and whether the SEC gave one."""

import re
from collections.abc import Iterator
from itertools import chain

from ruleline_core.body import Part
from ruleline_core.dates import DATE, read_date
from ruleline_core.document import Document, Event, Kind, Milestone
from ruleline_extractor.structure.statements import statements

_SECS_WORDS = {Part.INTRODUCTION, Part.EFFECTIVENESS, Part.OTHER}
_CUES = ("waive", "waiving", "designat", "grant", "accelerat")
_DELAY = re.compile(r"operative|(?:30|thirty)\W(?:\(30\) )?day")
_REQUESTED = re.compile(
    r"\b(?:ask(?:s|ed)|request(?:s|ed|ing)|seeks)\b[^.]{0,80}(?:waive|accelerate the operative)"
)
_NOT_REQUESTED = re.compile(r"\bnot\b[^.,]{0,20}(?:request|ask|seek)")
# The SEC acts in the indicative. A request has the plain verb: "that the Commission waive".
_ACT = re.compile(
    r"""(?:Commission|\band|\b[Ii]t),?\ (?:(?:hereby|therefore|thus|also|accordingly),?\ )*
        (?: (?P<waives> waives | is\ (?:hereby\ )?waiving | has\ waived | accelerates
              | (?:has\ (?:determined|decided|agreed)|agrees|consents)\ to\ (?:waive|accelerate) )
          | (?P<grants> grants | is\ granting | has\ granted ) [^.]{0,60}? (?:request|waiver)
          | (?: designates | is\ designating | has\ (?:designated|determined\ to\ designate) )
            [^.]{0,80}operative )
      | delay\ is\ (?:hereby\ )?waived""",
    re.VERBOSE,
)
_DELAY_STANDS = re.compile(r"operative (?:for |until )?(?:30|thirty)\W(?:\(30\) )?days (?:after|from)")
_PREFILING = re.compile(r"\b(?:five|5)\b[^.]{0,20}day|pre-?filing")
_DAY = re.compile(rf"operative(?: (?:up)?on| as of| beginning)?(?: filing on)? ({DATE})")


def waivers(document: Document) -> Iterator[Milestone]:
    if document.kind is not Kind.IMMEDIATELY_EFFECTIVE:
        return
    is_requested = False
    body = document.body
    for statement in chain(statements(body, {Part.PURPOSE}, "waive"), statements(body, _SECS_WORDS, *_CUES)):
        text = statement.text
        if _REQUESTED.search(text) and _DELAY.search(text) and not _NOT_REQUESTED.search(text):
            is_requested = True
            yield Milestone(Event.WAIVER_REQUESTED, None, statement.quote)
        if statement.paragraph.part in _SECS_WORDS and _grants(text, is_requested):
            named = _DAY.search(text)
            day = read_date(named[1]) if named else None
            yield Milestone(Event.WAIVER_GRANTED, day, statement.quote)
            if day:
                yield Milestone(Event.STARTS, day, statement.quote)


def _grants(sentence: str, is_requested: bool) -> bool:
    act = _ACT.search(sentence)
    if not act or (act[0].startswith(("and", "it", "It")) and not _commission_speaks(sentence, act.start())):
        return False
    rest = _DELAY_STANDS.sub("", sentence[act.start() :])
    if not (act["waives"] or act["grants"]):
        return rest == sentence[act.start() :]
    # The five days' notice before filing can be waived too; that moves no date.
    if _PREFILING.search(sentence):
        return bool(_DELAY.search(rest))
    return is_requested or bool(_DELAY.search(sentence))


def _commission_speaks(sentence: str, verb: int) -> bool:
    """Whether the Commission is the subject: in "The Exchange filed with the Commission and" it is not."""
    return bool(re.search(r"(?:^T|, t)he Commission\b", sentence[:verb]))
