"""What the words of a paragraph tell about its edges: whether it opens something, and whether it is whole."""

import re

from ruleline_core.registry import find_file_numbers

_LABEL = re.compile(
    r"""\(\w{1,8}(?:-\d)?\)                         # (a), (iii), (b-1); (4b) is a redline's ([4]b)
      | \.\d{2,6}\b                                 # .03
      | (?:\d{1,3}|([A-Za-z])\1?|[ivxIVX]{1,6})[.)](?:\s|$)     # 1.  a.  IV.  A)
      | [•·▪◦●*] | \.\ ?\.\ ?\. | …                 # a bullet, an elision
    """,
    re.VERBOSE,
)
_RULE_HEADING = re.compile(
    r"""(?:(?i:Rule|Section|Sec\.|Chapter|Article|Options|Equity|General)\ |IM[-–])
        (?:\d[\w.–-]*+|[IVXL]+\.?) (?:$ | :?\ [-–—]?\ ?[A-Z“"])  # Rule 6.42. Minimum Increments
      | \d[\w.–-]*\.\ ?[A-Z] | \d+\.\d[\w–-]*\ [A-Z]            # 3210. Accounts
      | (?i:Interpretations?\ (?:and|&)\ Polic(?:y|ies)|Supplementary\ Material|Commentary)\W*$
    """,
    re.VERBOSE,
)
_WAITS_FOR_MORE = re.compile(
    r"(?:,|\b(?:an?|the|of|to|in|on|for|with|by|under|that|as|at|from|than|if|is|are|and|or))$"
)
_WAITS_FOR_LABEL = re.compile(r"\b(?:(?:sub)?(?:paragraph|section)s?|rules?|polic(?:y|ies)|through)$", re.I)
_PAGE_WORDS = re.compile(
    r"(?i:page \d+(?: of \d+)?|\d+ of \d+|file (?:no\.?|number)|exhibit \w{1,2}\b|amendment no\. ?\d+)|[\W\d]"
)


def has_label(text: str) -> bool:
    """Whether it opens with an outline label, a bullet or an elision, even in a redline's brackets."""
    return bool(_LABEL.match(_unbracketed(text[:24])))


def is_rule_heading(text: str) -> bool:
    return bool(_RULE_HEADING.match(_unbracketed(text[:80])))


def _unbracketed(text: str) -> str:
    return text.replace("[", "").replace("]", "")


def is_finished(text: str) -> bool:
    """Whether it ends as a sentence or an item of a list does."""
    end = text[-16:].rstrip("”\"’')]* ")
    return not end or end.endswith((".", ":", ";", "?", "!", "; and", "; or", "—"))


def waits_for_more(text: str) -> bool:
    """Whether its last word cannot end a sentence or a heading."""
    return bool(_WAITS_FOR_MORE.search(text[-8:])) and not is_finished(text)


def waits_for_label(text: str) -> bool:
    """Whether a label that comes next is a reference, as in "under paragraph (e)"."""
    return bool(_WAITS_FOR_LABEL.search(text[-16:])) and not is_title(text)


def resumes(text: str) -> bool:
    """Whether it starts in the middle of a sentence."""
    return text[:4].lstrip("“\"‘'([")[:1].islower() and not has_label(text)


def is_title(text: str) -> bool:
    """Whether it is set in title case or capitals."""
    words = [word for word in text[-300:].split() if len(word) > 3 and word[0].isalpha()]
    return sum(word[0].islower() for word in words) <= len(words) // 5


def is_running_head(text: str) -> bool:
    """Whether it is only a file number, with perhaps a page or exhibit number."""
    if len(text) > 100:
        return False
    return any(
        not _PAGE_WORDS.sub("", text[:start] + text[end:]) for _, start, end in find_file_numbers(text)
    )


def joint(before: str, after: str) -> str:
    """What stands between two lines of one paragraph: nothing after a hyphen or a closed dash."""
    is_broken_word = before[-1:] in ("-", "–", "—") and before[-2:-1].strip() != ""
    return "" if is_broken_word and not after.startswith(("and ", "or ")) else " "
