"""The stated end of a pilot, on the versions that set it and on those of the same rule that rest on it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from ruleline_core.dates import find_dates
from ruleline_core.sentences import sentences
from ruleline_graph.lineage import overlap
from ruleline_graph.records import Version

_PILOT = re.compile(r"\bpilot\b", re.IGNORECASE)
_NAME = re.compile(r"(?:\b(?!The\b|This\b)[A-Z][\w-]*\ ){1,4}Pilot\b")  # Penny Pilot
_ENDS = re.compile(
    r"\b(?:expir|end(?:s|ing)?\b|terminat|conclud|sunset|laps|until\b|through\b|extend)", re.IGNORECASE
)
_BEFORE_A_START = re.compile(r"\b(?:following|after|from|(?:begin|start|commenc)\w*(?: on)?|since|dated) $")
_PROSE_OF_THE_PAST = re.compile(r"\b(?:expired|ended|was|were)\b")


def with_expiry(versions: list[Version]) -> list[Version]:
    """`versions` are one rule's."""
    ends = [list(_stated_ends(version)) for version in versions]
    named: dict[str, list[tuple[Version, date]]] = defaultdict(list)
    for version, stated in zip(versions, ends, strict=True):
        for name, day in stated:
            if name:
                named[name].append((version, day))

    def expiry(version: Version, stated: list[tuple[str | None, date]]) -> date | None:
        if stated:
            return max(day for _, day in stated)
        rests_on = (setters for name, setters in named.items() if name in (version.text or ""))
        lasts = (max((day for setter, day in s if overlap(setter, version)), default=None) for s in rests_on)
        return min(filter(None, lasts), default=None)

    return [
        replace(version, expires=last) if (last := expiry(version, stated)) else version
        for version, stated in zip(versions, ends, strict=True)
    ]


def _stated_ends(version: Version) -> Iterator[tuple[str | None, date]]:
    for text in [version.text] if version.text else [told.text for told in version.descriptions]:
        if not _PILOT.search(text):
            continue
        for start, end in sentences(text):
            sentence = text[start:end]
            verb = _ENDS.search(sentence) if _PILOT.search(sentence) else None
            if verb and (version.text or not _PROSE_OF_THE_PAST.search(sentence)):
                name = _NAME.search(sentence)
                for day, at, _ in find_dates(sentence):
                    if at > verb.start() and not _BEFORE_A_START.search(sentence, max(at - 20, 0), at):
                        yield name[0] if name else None, day
