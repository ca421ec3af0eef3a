"""Defined terms: those that a provision defines, and prose that says where one is defined."""

import re
from collections.abc import Iterator, Sequence

from ruleline_core.body import Body
from ruleline_core.citation import Citation, Definition
from ruleline_core.sentences import sentence_at
from ruleline_extractor.citations.vocabulary import OWN_NAMES

_REACH = 1200  # characters: the longest definition looked through
_QUOTED = r'"[A-Za-z][^"\n]{0,70}"'
_TERMS = rf"{_QUOTED}(?:,?\ (?:(?:or|and)\ )?(?:an?\ |the\ )?{_QUOTED}){{0,5}}"  # "Bid" or "Offer"
_ASIDE = r"""(?:\ \([^()\n]{1,60}\))? (?:,?\ (?:as|when|for|with|of|in)\ [^."\n]{1,120}?)?,?"""
_MEANS = r"""(?:(?:shall|will)\ (?:each\ |also\ )?)?
    (?: means? | refers?\ to | ha(?:s|ve)\ the\ (?:same\ )?meanings?
      | (?:is|are|be)\ defined | denotes? )\b"""
_CAPITALIZED = r"[A-Z][\w/-]*(?:\ (?:of\ |the\ )?[A-Z][\w/-]*){0,5}"
_OPENS_SENTENCE = r"(?:^|(?<=\.\ ))"
_DEFINING = re.compile(
    rf"""\bterms?\ (?P<named>{_TERMS}){_ASIDE}\ (?:{_MEANS}|(?:shall\ )?(?:includes?|is|are|be)\b)
       | (?P<quoted>{_TERMS}){_ASIDE}\ {_MEANS}
       | {_OPENS_SENTENCE}(?:An?|The)\ (?P<described>{_TERMS})(?:\ \([^()\n]{{1,60}}\))?
         (?:\ order)?\ (?:is|are)\ (?:an?|the|any)\b                        # A "Day Order" is an order that
       | (?:{_OPENS_SENTENCE}|(?<=\bterm\ ))(?:An?\ |The\ )?(?!(?:This|That|It|Such|Which|The)\b)
         (?P<plain>{_CAPITALIZED})\ (?:shall\ mean|means)\b                 # Trading Day means
       | \((?:the\ |an?\ |each,?\ an?\ |collectively,?\ (?:the\ )?)?(?P<given>{_TERMS})\)""",
    re.VERBOSE | re.MULTILINE,
)
_TERM = re.compile(r'"([A-Za-z][^"\n]*?)[,.]?"')
_HINTS = ('"', " mean")

# What stands just before, or just after, a citation that is said to define a term.
_DEFINED_IN = re.compile(
    rf"""(?:(?P<quoted>{_TERMS})|(?P<plain>{_CAPITALIZED}))(?:\ \("[^"]+"\))?,?\ \(?
         (?:as\ (?:that\ term\ is\ |such\ term\ is\ )?|is\ |are\ )defined\ (?:in|by|under)\ (?:\w+\ )?$""",
    re.VERBOSE,
)
_DEFINES = re.compile(
    rf"""(?:,\ which)?,?\ \(?(?:currently\ )?(?:defines|defining|(?:for\ (?:the|a)\ )?definitions?\ of)
         \ (?:the\ terms?\ |an?\ |the\ )?(?:(?P<quoted>{_TERMS})|(?P<plain>{_CAPITALIZED}))""",
    re.VERBOSE,
)
_SEE = re.compile(r"[.\"] See (?:also )?(?:proposed |current )?$")


def _terms(found: re.Match[str]) -> list[str]:
    written = found[found.lastgroup or 0]
    if found.lastgroup == "plain":
        return [re.sub(r"^(?:The|An?) ", "", written)]
    return [term.strip() for term in _TERM.findall(written)]


def defined_terms(text: str) -> tuple[str, ...]:
    """The terms that this plain text defines, in order."""
    if not any(hint in text for hint in _HINTS):
        return ()
    terms = (term for found in _DEFINING.finditer(text) for term in _terms(found))
    return tuple(dict.fromkeys(term for term in terms if term not in OWN_NAMES))


def definitions(body: Body, text: str, citations: Sequence[Citation]) -> tuple[Definition, ...]:
    """Where the prose says that terms are defined. `text` is the body's, made plain."""
    found: dict[tuple[str, str], Definition] = {}
    for citation in citations:
        if citation.address and not citation.relative:
            for term, start in _defined_by(text, citation.span.start, citation.span.end):
                quote = body.quote(*_sentences_around(text, start, citation.span.end))
                found.setdefault((term, citation.address), Definition(term, citation.address, quote))
    return tuple(found.values())


def _sentences_around(text: str, start: int, end: int) -> tuple[int, int]:
    low = max(start - _REACH, 0)
    near = text[low : end + _REACH]
    return low + sentence_at(near, start - low)[0], low + sentence_at(near, end - 1 - low)[1]


def _defined_by(text: str, start: int, end: int) -> Iterator[tuple[str, int]]:
    """Each term that the citation here is said to define, and where that statement starts."""
    near = max(start - 30, 0)
    said = _DEFINED_IN.search(text, max(start - 160, 0), start) if "defined" in text[near:start] else None
    if said := said or _DEFINES.match(text, end):
        yield from ((term, said.start()) for term in _terms(said))
    elif _SEE.search(text, near, start):
        # 'The term "User" means ... See Rule 1.5(ee).' Only a note that defines one term is that plain.
        line_start = text.rfind("\n", 0, start) + 1
        opening = max(
            line_start, text.rfind(" See ", line_start, max(start - 25, line_start)), start - _REACH
        )
        defining = [found for found in _DEFINING.finditer(text, opening, start) if not found["given"]]
        if len(defining) == 1:
            yield from ((term, defining[0].start()) for term in _terms(defining[0]))
