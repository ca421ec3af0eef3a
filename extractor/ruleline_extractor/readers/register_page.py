"""Text copied from the Register's web page, with the words that the page keeps for screen readers."""

import re

_SIGNS = ("Start Preamble", "Start Printed Page", "Back to Citation")
_PAGE = re.compile(r" ?Start Printed Page \d{1,6} ?")
_LANDMARK = re.compile(r"(?:Start|End) (?:Preamble|Signature|Supplemental Information|Further Info)\b ?")
_NOTE = re.compile(r"^(\d{1,4})\.\s++((?:(?!\n\d{1,4}\.\s)[\s\S]){1,8000}?)Back to Citation", re.MULTILINE)


def without_page_furniture(text: str) -> str:
    """The text, with each "1. ... Back to Citation" as a Markdown footnote."""
    if not any(sign in text for sign in _SIGNS):
        return text
    text = _LANDMARK.sub("", _PAGE.sub(" ", text))
    if "Back to Citation" not in text:
        return text
    return _NOTE.sub(lambda note: f"\n[^{note[1]}]: {' '.join(note[2].split())}\n", text)
