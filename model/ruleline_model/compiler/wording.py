"""Masking the words that narrow nothing, and finding the joints of a phrase. Masks keep every offset."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ruleline_model.compiler.vocabulary import Vocabulary

_LABEL = r"(?:[\dA-Z.][\w.–-]*\w|\d|(?=\())(?: ?\(\w{1,5}\))*"
_KIND = (
    r"(?:(?:sub)?paragraphs?|Rules?|Sections?|Interpretations? and Polic(?:y|ies)"
    r"|Supplementary Material|Footnote)"
)
_ONE = rf"(?:(?:current|proposed|this|that|(?-i:[A-Z]\w+)) ){{0,3}}{_KIND}(?: (?-i:{_LABEL}))?"
REFERENCE = (
    rf"{_ONE}(?:(?:,? (?:and|or|through) |, )(?-i:(?=[\d.(]){_LABEL})){{0,8}}"  # paragraphs (2) and (3)
    rf"(?:,? (?:to |of )?(?:the Fees? Schedule|{_ONE})){{0,2}}(?: (?:above|below))?"  # ... to Rule 5.5
)
_CITING = re.compile(
    rf"\b(?:pursuant to|(?:as )?(?:set forth|defined|provided|described|specified) in|under|in|of)"
    rf" {REFERENCE}",
    re.IGNORECASE,
)
_LISTING = re.compile(r"(?<![\w)])\((?:\d{1,2}|[a-zA-Z]|[ivx]{1,4})\)(?= )|•")
_SHORT_NAME = re.compile(r"""\((?:the |an? )?["“][^()]{1,60}["”]\)""")
_TICKER = r"(?<![\w&-])[A-Z]{2,5}(?![\w&-])"
_PARTING = r"(?:[ ,()]|\b(?:and|or|on|the|[Oo]ptions?|[Ii]ndex)\b){1,24}"
_TICKERS = re.compile(rf"{_TICKER}(?:{_PARTING}{_TICKER}){{0,40}}")
_OPTIONS = re.compile(r" (?:[Oo]ptions?|series)\b")

_ENDS_NAME = re.compile(
    r"[(,;:]|\b(?:about|above|across|after|against|among|as|at|before|below|between|beyond|but|by|during"
    r"|except|for|from|having|if|in|inside|into|of|off|on|once|only|other|outside|over|per|since|than|that"
    r"|through|to|under|unless|until|upon|using|via|when|where|which|while|who|whose|with|within|without)\b(?!-)"
    r"|(?<=\w )(?<!\bbe )(?<!\bthe )(?<!\ban )(?<!\ba )(?:\w{3,}ed|made|sent|held|sold|bought|done|not)\b"
    r"|(?<=s )\w+ing\b",
    re.IGNORECASE,
)
_NAME_WORDS = 5

# Most of a rule is the same from one version to the next, so what depends on words alone is kept.
remembered = lru_cache(maxsize=4096)


def blank(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda found: " " * len(found[0]), text)


def blank_span(text: str, start: int, end: int) -> str:
    return text[:start] + " " * (end - start) + text[end:]


@remembered
def masked(text: str, vocabulary: Vocabulary) -> str:
    """Without citations, labels and asides, and with each product's name as its symbol."""
    for pattern in (_CITING, _SHORT_NAME, vocabulary.aside_pattern, _LISTING):
        text = blank(pattern, text)
    for symbol, pattern in vocabulary.product_patterns.items():
        for found in pattern.finditer(text):
            if len(found[0]) >= len(symbol):
                text = text[: found.start()] + symbol.ljust(len(found[0])) + text[found.end() :]
    return text


def symbol_lists(text: str, vocabulary: Vocabulary) -> Iterator[tuple[tuple[str, ...], int, int]]:
    """Each run of trading symbols in a phrase with single spaces, with its start and end."""
    others = vocabulary.not_symbols.split()
    text = re.sub(_TICKER, lambda found: found[0].lower() if found[0] in others else found[0], text)
    for found in _TICKERS.finditer(text):
        symbols = tuple(dict.fromkeys(re.findall(_TICKER, found[0])))
        is_class = _OPTIONS.match(text, found.end()) or text.endswith("ptions on ", 0, found.start())
        if is_class or any(symbol in vocabulary.products for symbol in symbols):
            closes = found[0].count("(") > found[0].count(")") and text.startswith(")", found.end())
            yield symbols, found.start(), found.end() + closes


def outside_brackets(text: str) -> str:
    """The text with whatever stands in parentheses hidden."""
    depth, kept = 0, []
    for character in text:
        depth += character == "("
        kept.append("\0" if depth else character)
        depth -= character == ")" and depth > 0
    return "".join(kept)


def bare_name(phrase: str) -> str:
    """The opening words, before any that could narrow them: "the late fee", in "the late fee on bonds"."""
    return " ".join(_ENDS_NAME.split(squeezed(phrase), maxsplit=1)[0].split()[:_NAME_WORDS])


def squeezed(text: str) -> str:
    return " ".join(text.split())


def shortened(text: str, most: int = 110) -> str:
    text = squeezed(text)
    return text if len(text) <= most else text[:most].rsplit(" ", 1)[0] + " …"
