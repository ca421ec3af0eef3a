"""Finding: one scan for the words that announce a citation, then a parse at each."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from ruleline_core.typed_address import DASHES
from ruleline_extractor.citations import find_authorities as authorities
from ruleline_extractor.citations.find_rules import RuleParser
from ruleline_extractor.citations.markers import STEP, read_path
from ruleline_extractor.citations.mention import Found, Mention, Piece, Unit
from ruleline_extractor.citations.names import Names
from ruleline_extractor.citations.notation import LABELLED, WORK_BY_NAME

_PLAIN = (
    dict.fromkeys(DASHES, "-")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("\u00a0\u2002\u2003\u2009\u202f", " ")
)

# What announces each kind of reference. Each pattern opens with a literal, which lets the scan skip.
_ANCHORS = {
    "rule": (
        r"Rule(?:(?<=his Rule)|s? ?(?:[\d\[]|[ADG]-|No|Series))|RULE|rule(?:(?<=his rule)|s? \d)",
        r"Regulations? \d+\.",
        r"Sec(?:tion|s?\.)|SECTION|section|§|paragraph|Paragraph|clauses? \(|Clauses? \(",
        r"Sub-?(?:par|sec|cla)|sub-?(?:par|sec|cla)|IM-",
        r"Interpretation|interpretations? and polic|I&P|Supplementa|supplementary material|Commentar",
        r"commentary \.|Chapter|chapter [\dIVX]|Article|Appendix|Addendum|Procedures? [IVX]",
        r"Options \d|Equity \d|General \d|Schedule (?:of|[A-H]\b)|Fees? (?:Sch|and Ch)|Pricing Sch",
        r"Price List|Footnotes? \d|footnotes? \d+(?!\d|,? (?:supra|above))",
        *map(re.escape, WORK_BY_NAME),
    ),
    "code": (r"U\.? ?S\.? ?C|C\.? ?F\.? ?R",),
    "page": (
        r"FR,? |F\. ?(?:R\.|\d|App|Supp)|Fed\. ?Reg|Federal Register \d",
        r"Stat\.|U\. ?S\. \d|S\. ?Ct|L\. ?Ed",
    ),
    "law": (r"Pub(?:lic|\.) ?L",),
    "release": (r"Rel(?:eases?|s?\.) [N\dI]|No(?<=Act No)",),
    "filing": (r"SR ?-|File N(?:os?\.?|umber) ?[4S][-7]",),
    "short_filing": (r"-(?<=[A-Za-z2]-)(?:\d\d){1,2}-\d",),
    "notice": (
        r"Regulatory [NCBM]|Information(?:al)? [NCBM]|Election N|Trade Reporting N|Notices? to M|NTM|MSRB N",
        r"Options (?:Trader|Regulatory|Technical)|Equity (?:Trader|Regulatory|Technical)",
        r"Exchange N|Reference ID",
    ),
    "idem": (r"Id\.|Ibid\.|id\.|ibid\.",),
    "note": (r"supra|Supra|notes? \d|footnotes? \d",),
    "pinpoint": (r"\((?<=[\dA-Z]\()[a-z]{1,3}\)",),
    "marker": (
        r"\((?<= \()\w{1,4}\)(?:(?:,? and |,? or | through |, |-)?\(\w{1,4}\)){0,9}"
        r",? (?:above|below|of this)",
    ),
}
_KINDS = re.compile("|".join(f"(?P<{kind}>{'|'.join(patterns)})" for kind, patterns in _ANCHORS.items()))
# Without the groups, the engine can tell from the first letter that a branch cannot match.
_ANCHOR = re.compile("|".join(pattern for patterns in _ANCHORS.values() for pattern in patterns))
_WITHIN_A_WORD = {"short_filing", "pinpoint"}
_MARKERS = re.compile(rf"(?:{STEP})+", re.VERBOSE)


def plain(text: str) -> str:
    """The text with one kind of dash, quotation mark and space. Every offset stays as it was."""
    if not text.isascii():
        for fancy, simple in _PLAIN.items():
            text = text.replace(fancy, simple)
    # The Register doubles single marks; a space outside the quotation keeps the length.
    return text.replace("''", '" ').replace("``", ' "') if "``" in text else text


def find(text: str, names: Names, book: str | None) -> list[Found]:
    """Every reference in plain text, in order."""
    parser = RuleParser(text, names)
    readers: dict[str | None, Callable[[int], Sequence[Found]]] = {
        "rule": parser.reference,
        "code": partial(authorities.code_sections, text),
        "page": partial(authorities.reported_page, text),
        "law": partial(authorities.public_law, text),
        "release": partial(authorities.releases, text, names=names),
        "filing": partial(authorities.filing, text),
        "short_filing": partial(authorities.filing_without_prefix, text),
        "notice": partial(authorities.notices, text, names=names, book=book),
        "idem": partial(authorities.idem, text),
        "note": partial(authorities.earlier_notes, text),
        "pinpoint": partial(_bare_number, text, parser),
        "marker": partial(_bare_marker, text, parser),
    }
    found: list[Found] = []
    position = 0
    while anchor := _ANCHOR.search(text, position):
        at = anchor.start()
        position = at + 1
        kind = (_KINDS.match(text, at) or anchor).lastgroup
        if at and text[at - 1].isalpha() and kind not in _WITHIN_A_WORD:
            continue
        if here := readers[kind](at):
            found.extend(here)
            # A string of releases has Register pages and file numbers between its members.
            position = max(position, here[0 if kind == "release" else -1].end)
    return sorted(found, key=lambda reference: reference.start)


def _bare_number(text: str, parser: RuleParser, at: int) -> list[Mention]:
    """`6.53C(c)(ii)` with no word before it. Resolving keeps it only if the text shows what it is."""
    start = text.rfind(" ", max(at - 16, 0), at) + 1
    found = LABELLED[Unit.RULE].match(text, start) if start or at < 16 else None
    if not found or found.end("label") != at or not found["path"]:
        return []
    return parser.bare_reference(
        start, Piece(Unit.RULE, found["label"], read_path(found["path"])), found.end()
    )


def _bare_marker(text: str, parser: RuleParser, at: int) -> list[Mention]:
    """`(a)(2) above`."""
    found = _MARKERS.match(text, at)
    if not found:
        return []
    return parser.bare_reference(at, Piece(Unit.PARAGRAPH, "", read_path(found[0])), found.end())
