"""Finding an authored procedure's provisions and figures in the texts of one day."""

import re
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ruleline_core.dates import find_dates
from ruleline_core.figures import find_figures
from ruleline_core.sentences import sentence_at
from ruleline_model.compiler.quantities import find_amounts
from ruleline_model.compiler.texts import Text
from ruleline_model.compiler.wording import blank_span, shortened
from ruleline_model.definitions import Binding, Part
from ruleline_model.runtime.decision import Procedure, Step, Table

_SYMBOLS = re.compile(r"\b[A-Z]{2,5}(?:(?:,|,? or|,? and) [A-Z]{2,5}\b)*")


@dataclass(frozen=True, slots=True)
class _Match:
    text: Text
    origin: str  # the rule, or the notice
    words: str
    sentence: str  # the one that has the part's first pattern
    is_notice: bool

    @property
    def checksum(self) -> str:
        """Of the wording without its figures and symbols. Of prose, only the sentence counts."""
        words = self.sentence if self.is_notice or self.text.is_prose else self.words
        for figure in find_figures(words):
            words = blank_span(words, figure.start, figure.end)
        letters = re.sub(r"[^a-z]+", "", _SYMBOLS.sub("", words).lower())
        return f"{zlib.crc32(letters.encode()):08x}"


def bind(
    binding: Binding, rules: Sequence[Text], notices: Sequence[Text], tables: Mapping[str, Table]
) -> Procedure | None:
    """`notices` are those already in effect, the latest first."""
    if any(name not in tables for name in binding.tables):
        return None
    matches = {name: _matches(part, rules, notices) for name, part in binding.parts.items()}
    called = [step.address for table in tables.values() for row in table.rows for step in row.trace]
    origins = list(dict.fromkeys(match.origin for some in matches.values() for match in some))
    origins.sort(key=lambda origin: not any(address.startswith(origin) for address in called))
    for origin in origins or [""]:
        found = {}
        for name, part in binding.parts.items():
            if near := [match for match in matches[name] if part.anywhere or match.origin == origin]:
                found[name] = _best(near, part)
        if (found or not binding.parts) and all(n in found for n, p in binding.parts.items() if p.required):
            return _procedure(binding, found, tables)
    return None


def _matches(part: Part, rules: Sequence[Text], notices: Sequence[Text]) -> list[_Match]:
    """Notices first, then rule text, then prose, then what a described change has left."""
    texts = [(text, True) for text in notices if part.reads_notices]
    if part.source != "notices":
        texts += [(text, False) for text in sorted(rules, key=_standing)]
    found = []
    for text, is_notice in texts:
        words = text.amended or text.words
        first = re.search(part.patterns[0], words, re.IGNORECASE)
        if first and all(re.search(pattern, words, re.IGNORECASE) for pattern in part.patterns[1:]):
            sentence = words[slice(*sentence_at(words, first.start()))]
            found.append(
                _Match(text, text.address if is_notice else text.address.rule, words, sentence, is_notice)
            )
    return found


def _standing(text: Text) -> tuple[bool, bool, int]:
    return text.superseded, text.is_prose, -len(text.address.path) if text.is_prose else 0


def _best(matches: list[_Match], part: Part) -> _Match:
    """A filing tells one thing many times, so among passages of one standing any checked one will do."""
    first = matches[0].text
    peers = (
        m for m in matches if first.is_prose and m.text.is_prose and m.text.superseded == first.superseded
    )
    return next((match for match in peers if match.checksum in part.reviewed), matches[0])


def _procedure(binding: Binding, found: dict[str, _Match], tables: Mapping[str, Table]) -> Procedure:
    parts, review = {}, []
    figures: dict[str, str] = {}
    # A described change is understood if a part, or a table, is read from the filing that makes it.
    understood = {match.text.change for match in found.values() if not match.text.superseded}
    steps = (step for table in tables.values() for row in table.rows for step in row.trace)
    tabled = {step.ground.document for step in steps if step.ground}
    for name, match in found.items():
        part, text = binding.parts[name], match.text
        caught = {each: _caught(pattern, match.words) for each, pattern in part.figures.items()}
        figures |= {each: value for each, value in caught.items() if value}
        ends = re.search(part.expires, match.words, re.IGNORECASE) if part.expires else None
        expires = next((day for day, _, _ in find_dates(ends[1])), None) if ends else None
        ground = replace(text.ground, expires=expires or text.ground.expires)
        parts[name] = Step(str(text.address), shortened(match.sentence, 400), ground)
        if match.checksum not in part.reviewed:
            review.append(
                f"{text.address} has a wording that the procedure was not checked against"
                f" (part {name}, check sum {match.checksum})."
            )
        is_understood = text.change in understood or (text.is_prose and text.ground.document in tabled)
        if text.superseded and not text.amended and not is_understood:
            review.append(f"{text.change} changes {text.address} in a way that its prose does not settle.")
    return Procedure(binding.function, parts, figures, dict(tables), tuple(dict.fromkeys(review)))


def _caught(pattern: str, words: str) -> str | None:
    """The amount that starts the pattern's group, or else the group's words."""
    found = re.search(pattern, words, re.IGNORECASE)
    if found is None or found[1] is None:
        return None
    caught = found[1].lstrip("(") if found[1].count("(") > found[1].count(")") else found[1]
    amounts = find_amounts(caught, counts=True)
    return amounts[0].value if amounts and amounts[0].start == 0 else caught
