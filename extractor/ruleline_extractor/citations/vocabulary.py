"""The particulars of laws and rulebooks, read from vocabulary.toml."""

import re
import tomllib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from ruleline_core.citation import Tense


@dataclass(frozen=True, slots=True)
class Law:
    names: tuple[str, ...] = ()
    cfr: str | None = None
    statute: bool = True


@dataclass(frozen=True, slots=True)
class Work:
    names: tuple[str, ...]
    book: str | None = None
    sections: str | None = None


_DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))

EXCHANGE_ACT = "Exchange Act"
BY_LAWS = "By-Laws"
LAWS: dict[str, Law] = {
    name: Law(**entry | {"names": (name, *entry.get("names", ()))}) for name, entry in _DATA["laws"].items()
}
WORKS: dict[str, Work] = {
    name: Work(**entry | {"names": tuple(entry["names"])}) for name, entry in _DATA["works"].items()
}
OWN_NAMES: frozenset[str] = frozenset(_DATA["own_names"])
FILLERS: frozenset[str] = frozenset(_DATA["fillers"])
ORDINARY_WORDS: frozenset[str] = frozenset(_DATA["ordinary_words"])
TENSES = {word: Tense(tense) for tense, words in _DATA["tenses"].items() for word in words}
WELL_KNOWN_SECTION: re.Pattern[str] = re.compile(_DATA["well_known_sections"])
FAMOUS_SEC_RULE: re.Pattern[str] = re.compile(_DATA["famous_sec_rules"])
WELL_KNOWN_SEC_RULE: re.Pattern[str] = re.compile(_DATA["well_known_sec_rules"])
LOOKALIKES: list[str] = _DATA["lookalikes"]
FAMILY_OF: dict[str, list[str]] = {book: family for family in _DATA["families"] for book in family}
BOOKS_WITH_HUNDREDS: frozenset[str] = frozenset(_DATA["numbering"]["hundreds"])
NOTICE_ISSUERS: dict[str, str] = _DATA["notice_issuers"]
RELEASE_SERIES: dict[str, str] = _DATA["release_series"]
DOTTED_BOOKS: frozenset[str] = frozenset(_DATA["numbering"]["dotted"])
PLAIN_BOOKS: frozenset[str] = frozenset(_DATA["numbering"]["plain"])
BOOKS_BY_MARKET: frozenset[str] = frozenset(_DATA["numbering"]["by_market"])
BOOKS_WITH_BY_LAW_ARTICLES: frozenset[str] = frozenset(_DATA["numbering"]["by_law_articles"])
BOOKS_WITH_ADDENDA: frozenset[str] = frozenset(_DATA["numbering"]["addenda"])

_SEC_RULES: dict[str, re.Pattern[str]] = {
    part: re.compile(rules) for part, rules in _DATA["sec_rules"].items()
}
_URLS: dict[re.Pattern[str], str] = {re.compile(target): url for target, url in _DATA["urls"].items()}
_ACT_SECTION = re.compile(rf"{EXCHANGE_ACT} (\w+)")


@lru_cache(maxsize=1024)
def part_of_sec_rule(number: str) -> str | None:
    """The CFR part of the SEC rule that goes by this number, if one is known."""
    return next((part for part, rules in _SEC_RULES.items() if rules.fullmatch(number)), None)


@lru_cache(maxsize=4096)
def official_url(target: str) -> str | None:
    """Where the government or the SRO publishes this authority, if that follows from its name."""
    if (section := _ACT_SECTION.match(target)) and section[1] in _DATA["exchange_act"]:
        target = f"15 U.S.C. {_DATA['exchange_act'][section[1]]}"
    for pattern, url in _URLS.items():
        if found := pattern.match(target):
            return url.format(*found.groups())
    return None
