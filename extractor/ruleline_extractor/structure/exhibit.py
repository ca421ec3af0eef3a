"""A bare exhibit: marked rule text in a file of its own."""

import re
from dataclasses import replace

from ruleline_core.body import Part
from ruleline_core.document import Caveat, Document, Hints
from ruleline_core.errors import Refused
from ruleline_core.registry import file_number, find_file_numbers, sro_of_file_number
from ruleline_extractor.paragraphs import has_label, is_rule_heading, is_running_head
from ruleline_extractor.redline.legends import read_legend
from ruleline_extractor.structure.header import first_sro_named

_EXHIBIT = re.compile(r"(?:^|\W )Exhibit [45][A-Z]?\b|\d Exhibit [45]", re.IGNORECASE)
_RULE_WORDS = re.compile(r"\bRules?\b|\bRULES?\b|(?i:Fees? Schedule|Schedule of Fees|Price List|By-?Laws)")
_RULE_NUMBER = re.compile(r"\[?(?:(?i:Rule) \d|IM-\d|\d{3,5}[A-Z]?\. [A-Z]|\d+\.\d+[A-Z]?\.? [A-Z])")
_OPENING = 12  # paragraphs


def as_exhibit(document: Document, hints: Hints) -> Document | None:
    """The exhibit, or None if nothing shows the file to be one."""
    body = document.body
    texts = [body.text[p.start : p.end] for p in body.paragraphs]
    opening = [text for text in texts[:_OPENING] if len(text) < 400 and not has_label(text)]
    # A number within a sentence, such as a rule's history, is some other filing's.
    heads = [text for text in opening if is_running_head(text) or _EXHIBIT.search(text) or "File N" in text]
    heads += [text for text in texts[_OPENING:] if is_running_head(text)][:1]
    printed = next((number for head in heads for number, _, _ in find_file_numbers(head)), None)
    has_rules = any(map(is_rule_heading, texts)) or any(map(has_label, texts))
    is_named = any(_EXHIBIT.search(text) for text in opening)
    is_marked = any(map(read_legend, opening)) and (printed or _names_rules(opening, texts))
    is_headed = any(map(is_running_head, heads)) and any(map(is_rule_heading, texts))
    if not texts or not (hints.filing or is_headed or (is_named and (printed or has_rules)) or is_marked):
        return None
    number = _given(hints.filing) if hints.filing else printed
    sro = sro_of_file_number(number) if number else first_sro_named(" ".join(opening))
    caveats = []
    if number is None:
        caveats.append(Caveat("this exhibit prints no file number, so it joins no filing; give --filing"))
    elif printed and printed != number:
        caveats.append(Caveat(f"this exhibit prints {printed}, but was given as {number}'s"))
    return replace(
        document,
        body=replace(body, paragraphs=tuple(replace(p, part=Part.EXHIBIT) for p in body.paragraphs)),
        sro=sro.code if sro else number,
        file_numbers=(number,) if number else (),
        warnings=(*document.warnings, *caveats),
    )


def _names_rules(opening: list[str], texts: list[str]) -> bool:
    """A bill has a legend and sections too; an SRO's text speaks of rules or numbers them."""
    head = " ".join(opening)
    return bool(_RULE_WORDS.search(head) or first_sro_named(head) or any(map(_RULE_NUMBER.match, texts)))


def _given(filing: str) -> str:
    number = file_number(filing)
    if number is None:
        raise Refused(f"{filing!r} is not a file number such as SR-CBOE-2018-066")
    return number
