"""How the units of a reference are written, as patterns. Dashes and quotation marks are plain by now."""

import re

from ruleline_core.typed_address import FEE_SCHEDULE, FEE_SCHEDULE_WORDS, SUB_RULE_WORDS
from ruleline_extractor.citations.markers import DOTTED_STEP, STEP
from ruleline_extractor.citations.mention import Unit
from ruleline_extractor.citations.vocabulary import WORKS

WORK_BY_NAME: dict[str, str] = {name: key for key, work in WORKS.items() for name in work.names}
WORK_WORDS = "|".join([FEE_SCHEDULE_WORDS, *map(re.escape, WORK_BY_NAME)])

SEC_NUMBER = r"(?:\d{1,3}(?:[A-Za-z]{1,3}\d{0,2}|\(\d\))|0)-\d{1,2}[a-zT]?"  # 19b-4, 15c3-1a, 206(4)-7
_NUMBER = r"""
    \d{1,5}[A-Z]{0,3} (?:\.\d{1,4}[A-Z]{0,3}){0,2}          # 7600, 963NY, 6.53C, 2.18.01
    (?:-(?:[EO]|AEMI|ANTE)\b(?:\.\d\d)?)?                   # 6.75-O, 1000-AEMI
"""
_ROMAN = r"[IVX]{1,6}"
_LABELS = {
    Unit.RULE: rf"""{SEC_NUMBER} | [ADG]-\d{{1,2}}                    # G-17
                  | \d\d[A-Z]?-\d{{3}} | (?<=Rule\ )\d-\d{{1,2}}        # 20-605, 2-9
                  | {_NUMBER}""",
    Unit.SECTION: rf"""\d{{1,2}}[a-z] | \d{{1,2}}(?:\.[A-Z](?:\.\d)?)(?!\.[A-Z]) | {_NUMBER}
                     | {_ROMAN}(?:\.[A-Z](?:\.\d{{1,2}})?)? | [A-H](?:\.\d{{1,2}})?""",  # 1a, IV.A, E.3
    Unit.DIVISION: rf"\d{{1,2}}[A-Z]? | {_ROMAN}[A-D]? | [A-H] | (?<=Addendum\ )[A-Z]",
    Unit.FOOTNOTE: r"\d{1,3}",
    Unit.SUB_RULE: r"\.\d{2,3} | 0\d",
}
# After a space a marker may open a list in the sentence, so it counts only if the reference plainly goes on.
ENDS_REFERENCE = r"(?=[(,.;:)\n]|$|\ (?:of|above|below|and|or|through|thereof|thereunder|respectively)\b)"
_MORE_STEPS = rf"""(?:{STEP} | \ {STEP}{ENDS_REFERENCE}){{0,9}}
                   (?:(?<=\))(?:(?:{DOTTED_STEP}){{1,4}}(?:[a-z1-9]\b)? | [a-z]\b) (?:{STEP}){{0,3}})?"""
_LABELLED = {
    unit: re.compile(
        rf"""(?P<label>{label})(?!\w|\.\d|%)
             (?P<path>\)(?:[a-z]{{1,4}}\)){{1,3}} | {_MORE_STEPS})      # MIAX's 1)a)ii), or (a)(1)""",
        re.VERBOSE,
    )
    for unit, label in _LABELS.items()
}
LABELLED = _LABELLED | {
    Unit.PARAGRAPH: re.compile(rf"(?P<label>)(?P<path>{STEP}{_MORE_STEPS})", re.VERBOSE),
}
DOTTED_PATH = re.compile(rf"(?P<label>)(?P<path>(?:{DOTTED_STEP}){{1,3}})(?!\w)", re.VERBOSE)
INTERPRETIVE_MATERIAL = re.compile(
    rf"(?P<label>IM-\d{{3,5}}[A-Z]?(?:-\d{{1,2}})?)(?!\d)(?P<path>{_MORE_STEPS})", re.VERBOSE
)

_PARAGRAPH_WORDS = r"""
    (?: (?:[Ss]ub-?)?(?:[Pp]aragraph|[Cc]lause) | [Ss]ub-?part | (?:[Ss]ub-?)?[Ss]ection(?=s?\ \() )s?"""
# The group's name is the unit's.
HEAD = re.compile(
    rf"""(?:
      (?P<RULE>(?:[Rr]ules?|RULES?)(?![A-Za-z])(?:\ Nos?\.|\ \[sic\]|\ Series(?=\ \d))?
             | Regulations?(?=\ \d+\.\d))
    | (?P<PARAGRAPH>{_PARAGRAPH_WORDS}\b(?!\ \.\d) | (?<=at\ )(?=\())
    | (?P<SECTION>(?:[Ss]ub-?)?[Ss]ections?\b | SECTION\b | Secs?\. | §§?)
    | (?P<SUB_RULE>(?i:{SUB_RULE_WORDS})\b (?:\ (?:No\.|Section|Item)(?=\ ?\.\d))?
                 | (?:[Pp]aragraphs?|Polic(?:y|ies))(?=\ \.\d\d) | (?<=at\ )(?=\.\d\d))
    | (?P<WORK>(?:{WORK_WORDS}|fees?\ schedule(?!\ of\ (?:an?|(?:an)?other)\b))\b)(?:\ Rules\b(?!\ \d))?
    | (?P<DIVISION>(?:[Cc]hapter|Article|Procedure)s?\b
                 | (?:Options|Equity|General|Appendix|Addendum|Schedule)\b)
    | (?P<FOOTNOTE>(?:[Ff]oot)?[Nn]otes?\b)
    )""",
    re.VERBOSE,
)

# A title may follow any unit: Rule 11.9 (Priority of Orders), Options 4, "Listing Rules,"
_TITLE = r"""(?:,?\ (?: \((?:(?:en)?titled\ )?[A-Z"](?:[^()\n]|\([^()\n]{1,30}\)){2,160}\) | \[sic\]
                      | (?:(?:en)?titled,?\ )?"[A-Z][^"\n]{2,110}" ))?"""
# Or it stands between commas: Rule 518, Complex Orders, and the MSRB's Rule G-17, on fair dealing,
_BETWEEN_COMMAS = r"""
    ,\ (?: (?!Sec|Rule|Supp|Comm(?:entar|ission)|Interp)
           [A-Z][A-Za-z-]+(?:\ (?:and|of|for|to|on|the|[A-Z][A-Za-z-]+)){0,9}
         | on\ [a-z][a-z\ -]{2,80} )(?=,)"""
_PLAIN_TITLE = rf"(?:{_BETWEEN_COMMAS})?"
JOINT = re.compile(
    rf"""{_TITLE}{_PLAIN_TITLE}
    (?: (?P<range>\ [Tt]hrough\ (?:and\ including\ )? | \ thru\  | \ ?-\ ?) | (?P<to>\ to\ )
      | (?P<word>[,;]?\ (?:and/or|and|or|&|as\ well\ as)\ ) | ,\  | (?<=,")\ )""",
    re.VERBOSE,
)
INWARD = re.compile(
    rf"{_TITLE}{_PLAIN_TITLE}(?P<comma>,)?\ (?:at\ )?(?:(?:new|proposed|current)\ )?", re.VERBOSE
)
OUTWARD = re.compile(
    rf"""(?:\.(?=\ (?:\(|of\ )))?{_TITLE}(?:{_BETWEEN_COMMAS},(?=\ (?:of|to)\ ))?
    (?:,?\ (?:above|below|respectively|inclusive),? | \ (?:would|will)\ be\ added
      | \ of\ the\ {SUB_RULE_WORDS}(?=\ (?:of|to)\ ))?
    \ (?P<link>of|to|in|[Uu]nder|[Ww]ithin)\ (?:the\ |its\ )?
    (?P<name>(?:(?: [A-Z][\w'-]* | Inc\. | \("[\w\ ]{{1,30}}"\)
                  | current|proposed|new|existing|former|this),?\ ){{0,7}})""",
    re.VERBOSE,
)
POINTER = re.compile(r",?\ (?:immediately\ )?(above|below)\b")
OF_THE_PROPOSAL = re.compile(r" of the (?:proposed|new|amended) [Rr]ule\b")
SERIES = re.compile(r" [Ss]eries\b")


def work_named(words: str) -> str:
    return WORK_BY_NAME.get(words, FEE_SCHEDULE)
