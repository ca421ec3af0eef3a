"""How pages word dates, titles and kinds of things."""

import re
from collections.abc import Mapping
from datetime import date

from ruleline_core.address import Address
from ruleline_core.document import Kind, Route
from ruleline_core.registry import sro_by_code
from ruleline_graph.records import LONGEST_REVIEW, EdgeKind
from ruleline_graph.research.highlights import Highlight

# Not strftime, whose months follow the machine's locale.
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_SUBJECT = re.compile(
    r"""Proposed\ Rule\ Changes?
    (?:,?\ (?:as\ (?:Modified|Amended)|and(?=\ Amend))                      # , as Modified
       (?:(?:\ by)?\ (?:Partial\ )?Amendments?\ Nos?\.(?:\ (?:and\ )?\d+,?)+)?  # by Amendment Nos. 1 and 2,
       (?:\ Thereto)?)?+
    ,?\ (?:[Tt]o\ )?(?=[^\W\d])""",
    re.VERBOSE,
)
_SMALL_WORDS = [
    "a",
    "an",
    "and",
    "as",
    "at",
    "by",
    "for",
    "from",
    "in",
    "into",
    "of",
    "on",
    "or",
    "per",
    "the",
    "to",
    "under",
    "upon",
    "with",
    "within",
    "without",
]
_RUN_IN = re.compile(r"([A-Z][^.\n\t:;]{1,90})(?:\.(?=\s|$)|(?=\n|$))")

KINDS = {
    Kind.NOTICE: "Notice of filing",
    Kind.IMMEDIATELY_EFFECTIVE: "Notice of immediate effectiveness",
    Kind.AMENDMENT: "Notice of amendment",
    Kind.EXTENSION: "Extension of time",
    Kind.PROCEEDINGS: "Order instituting proceedings",
    Kind.APPROVAL: "Approval order",
    Kind.DISAPPROVAL: "Disapproval order",
    Kind.SUSPENSION: "Suspension order",
    Kind.WITHDRAWAL: "Notice of withdrawal",
    Kind.EXCHANGE_NOTICE: "Exchange notice",
    Kind.RULEBOOK: "Rulebook text",
    Kind.OTHER: "Exhibit or other text",
}
ROUTES = {
    Route.APPROVAL: "Needs the SEC’s approval",
    Route.DELAYED: "Effective on filing, under Rule 19b-4(f)(6)",
    Route.ON_FILING: "Effective on filing",
}
EVIDENCE = {"exact": "Exact", "partial": "Partial", "described": "Described", "unknown": "Not loaded"}
VERDICTS = {"add": "added", "delete": "deleted", "amend": "amended", "move": "moved", "unknown": "not known"}
_FINDINGS = {
    "stale-citation": "Citations of text that has moved or been replaced",
    "dangling-citation": "Citations of text that is gone",
    "conflict": "Documents that disagree",
    "expired-pilot": "Pilots past their stated end",
    "overlapping-proposals": "Proposals that overlap",
    "outcome-not-loaded": "Old proposals with no outcome loaded",
    "missing-exhibit": "Filings whose rule text is not loaded",
    "unused-correction": "Corrections that match nothing",
}
TIES = {
    EdgeKind.CITES: "cites",
    EdgeKind.USES_TERM: "uses a term of",
    EdgeKind.MODELLED_ON: "is modelled on",
    EdgeKind.INCORPORATES: "incorporates",
    EdgeKind.MOVED_TO: "gave text to",
    EdgeKind.AMENDS: "amends",
    EdgeKind.MENTIONS: "mentions",
}


def day(value: date) -> str:
    return f"{_MONTHS[value.month - 1]} {value.day}, {value.year}"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def clipped(text: str, length: int) -> str:
    """One line, cut at a word."""
    line = " ".join(text[: 2 * length].split())
    return line if len(line) <= length else f"{line[:length].rsplit(' ', 1)[0].rstrip(',;:')}…"


def subject(title: str | None) -> str:
    """What a release's title says that it is about, without the formula that opens it."""
    if not title:
        return ""
    if found := _SUBJECT.search(title):
        return title[found.end()].upper() + title[found.end() + 1 :]
    return (
        title.split("; ", 2)[-1]
        if title.startswith("Self-Regulatory")
        else title.removeprefix("Joint Industry Plan; ")
    )


def book_name(code: str) -> str:
    sro = sro_by_code(code)
    return sro.name if sro else code


def rule_name(address: Address) -> str:
    """`Rule 6.42`, but `Chapter VI, Section 8`."""
    return f"Rule {address.number}" if address.number[:1].isdigit() else address.number


def pinpoint(address: Address) -> str:
    """The address within its rule."""
    return "".join(address.path).removeprefix(", ")


def run_in_heading(text: str) -> str | None:
    """The words in title case with which a provision opens, such as "Complex Orders"."""
    found = _RUN_IN.match(text)
    if found and all(not word[0].islower() or word in _SMALL_WORDS for word in found[1].split()):
        return found[1] if len(found[1]) > 3 and not found[1].endswith((" No", " Inc", " U")) else None
    return None


def document_name(id: str) -> str:
    """Without the hash that keeps an id apart from others."""
    return re.sub(r"-[0-9a-f]{8}$", "", id) if id.count("-") > 1 else id


def finding(type: str) -> str:
    return _FINDINGS.get(type, type)


def overdue(filed: date) -> date:
    """The last day on which a proposal can still be waiting for the SEC."""
    return filed + LONGEST_REVIEW


def label(name: str, meaning: str = "") -> str:
    """An input's name in words. Those that its meaning has in capitals, such as SPY, keep them."""
    symbols = {word.lower(): word for word in meaning.split() if word.isupper()}
    return " ".join(symbols.get(word, word) for word in name.split("_"))


def value(given: object) -> str:
    """An input or an output of a decision."""
    if isinstance(given, Mapping):
        return " ".join(f"{label(name)} {value(each)}" for name, each in given.items())
    if isinstance(given, list | tuple):
        return ", ".join(map(value, given)) or "none"
    return {"true": "yes", "false": "no"}.get(str(given).lower(), str(given))


def values(given: Mapping[str, object] | None) -> str:
    return "undetermined" if given is None else "; ".join(f"{label(n)}: {value(v)}" for n, v in given.items())


def figure(value: str | None, highlight: Highlight) -> str:
    if value is None:
        return "none"
    plain = {"dollar": f"${value}", "percent": f"{value}%", "date": value, None: value}
    return plain.get(highlight.unit, f"{value} {highlight.unit}{'' if value == '1' else 's'}")
