"""The lines that open a release, and what its title says: whose filing, and what the SEC did."""

import re
from functools import cache

from ruleline_core.document import Kind
from ruleline_core.registry import Sro, all_sros, sro_by_name

_AGENCY = r"(?:(?:UNITED\ STATES|U\.S\.)\ )?SECURITIES\ AND\ EXCHANGE\ COMMISSION"
_AGENCY_LINE = re.compile(_AGENCY, re.VERBOSE | re.IGNORECASE)
_RELEASE_LINE = re.compile(
    rf"""(?:{_AGENCY}\ )? (?:
        [\[(] (?:Securities\ Exchange\ Act\ (?:of\ 1934\ )?)? Release\ (?:Nos?\b|34)
            [^\])]{{0,2000}} [\])] (?!\ ?[,.;a-z])
      | Release\ No\.?\ 34\W[\d_\ ]{{0,9}} [;,]\ File\ No
    )""",
    re.VERBOSE,
)
_RELEASE = re.compile(r"\b34 ?[-‐-―−]{1,2} ?(\d{3,6}[A-Z]?)\b|Release No\.? (\d{5,6})\b")
TITLE_OPENS = r"Self[-‐-―− ]{1,2}Regulatory Organi[sz]ations?[;:,]|Joint Industry Plans?[;:]"
_TITLE_LINE = re.compile(
    rf"\[?(?:{TITLE_OPENS})|(?:Consolidated Tape Association|Options Price Reporting Authority);",
    re.IGNORECASE,
)

# The later kind wins. Each is the SEC's formula for an action, since the subject that follows it
# may well be the "Suspension of Trading" or the "Withdrawal of Quotations".
_ACTIONS = tuple(
    (kind, re.compile(words, re.VERBOSE | re.IGNORECASE))
    for kind, words in (
        (
            Kind.WITHDRAWAL,
            r"""Notice\ of\ (?:Filing\ of\ )?Withdrawal
              | Order\ Granting\ [^;]{0,60}Request\ to\ Withdraw""",
        ),
        (
            Kind.SUSPENSION,
            r"""Suspension\ of\ and\ Order | Order\ (?:Temporarily\ )?Suspending
              | Order\ of\ Summary\ Abrogation
              | (?:;|Notice\ of|and)\ (?:Temporary\ )?Suspension\ of\ (?:a\ |the\ )?Proposed""",
        ),
        (Kind.DISAPPROVAL, r"(?:Order|Authority\ and)\ Disapproving"),
        (
            Kind.APPROVAL,
            r"""(?:Order|Authority\ and)\ (?:Partially\ )?Approving
              | Order\ Granting\ (?:a\ )?Proposed
              | (?:Order|and)\ Granting,?\ (?:\w+,?\ ){0,4}Approval | Deemed\ Approv | \bNo\ Objection
              | Order\ Declaring\ Effective | Declaration\ of\ Effectiveness""",
        ),
        (Kind.PROCEEDINGS, r"Order\ Instituting\ Proceedings"),
        (
            Kind.EXTENSION,
            r"Designation\ of\ (?:an?\ )?Longer | Extension\ of\ (?:the\ )?(?:Review\ Period|Time\ for)",
        ),
        (
            Kind.AMENDMENT,
            r"""Notice\ (?:of\ )?(?:Filing\ (?:of\ )?)?(?:Partial\ )?Amendments?\ Nos?\b
                (?![^;]{0,30}\ to\ the\ [^;]{0,80}Plan)""",
        ),
        (Kind.IMMEDIATELY_EFFECTIVE, r"Immediate\ Effective | Summary\ Effectiveness"),
        (Kind.NOTICE, r"Notice\ (?:of\ |and\ )?(?:an?\ )?(?:Filings?|Proposed|Advance)"),
    )
)
# A step in the review of an earlier order, whose own title it repeats.
_REVIEW = re.compile(r"Order (?:Granting Petitions? for Review|Scheduling Filing)", re.IGNORECASE)
_CAPITALIZED = re.compile(r"\b[A-Z\d]\w*")
_COMPANY = re.compile(r"^The |,? (?:Inc\.|Incorporated|LLC|Limited)$")


def is_agency(text: str) -> bool:
    return bool(_AGENCY_LINE.fullmatch(text))


def is_release_line(text: str) -> bool:
    return bool(_RELEASE_LINE.match(text))


def is_title_line(text: str) -> bool:
    return bool(_TITLE_LINE.match(text))


def release_number(line: str) -> str | None:
    found = _RELEASE.search(line)
    return f"34-{found[1] or found[2]}" if found else None


def kind_of(title: str) -> Kind:
    words = " ".join(title.split())
    if _REVIEW.search(words):
        return Kind.OTHER
    return next((kind for kind, action in _ACTIONS if action.search(words)), Kind.OTHER)


def first_sro_named(text: str) -> Sro | None:
    """The SRO or plan that a text names first, by the longest name that fits."""
    for clause in text.split(";")[1:2]:
        if sro := sro_by_name(clause):
            return sro
    for word in _CAPITALIZED.finditer(text):
        for name in _names().get(word[0].lower(), ()):
            end = word.start() + len(name)
            printed = text[word.start() : end]
            # A name of one word keeps its case, or is in capitals: "BOX" is an exchange and "box" a spread.
            fits = printed.lower() == name.lower() if " " in name else printed in (name, name.upper())
            if fits and not text[end : end + 1].isalnum():
                return sro_by_name(name)
    return None


@cache
def _names() -> dict[str, list[str]]:
    """By their first word, the longest first."""
    by_word: dict[str, list[str]] = {}
    names = {_COMPANY.sub("", name) for sro in all_sros() for name in sro.names}
    for name in sorted(names, key=lambda name: (-len(name), name)):
        by_word.setdefault(re.split(r"\W", name)[0].lower(), []).append(name)
    return by_word
