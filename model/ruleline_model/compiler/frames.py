"""What stands around a sentence's point: the filer's report, cross-references and reserved powers."""

import re
from dataclasses import dataclass

from ruleline_core.address import Address
from ruleline_model.compiler.statement import Escape
from ruleline_model.compiler.texts import Sentence
from ruleline_model.compiler.vocabulary import Vocabulary
from ruleline_model.compiler.wording import REFERENCE, blank_span, shortened, squeezed
from ruleline_model.runtime.decision import NO, Field, Type

_OPENER = re.compile(
    r" *(?:(?:Additionally|Currently|Today|Similarly|Specifically|Further(?:more)?|Also|Finally|However|Thus"
    r"|In addition|As (?:proposed|amended|(?:noted|discussed) above)|(?:Pursuant to|Under) the propos\w+"
    r"(?: rule(?: change)?)?), )+",
    re.IGNORECASE,
)
_REPORT = re.compile(
    r"""\ *(?:[^:;]{0,120}?\b(?:Rules?|(?:sub)?paragraph|Footnote|rule\ change|Exchange\ proposes)\b
        [^:;]{0,120}?
        \b(?:provides?|states?|specif(?:y|ies)|clarif(?:y|ies)|permits?|have\ no\ impact\ on)\b(?:\ that)?
      | [^:;]{0,80}\bterm\ ["“][^"”]{1,120}["”]\ means )""",
    re.VERBOSE,
)
_OPINION = re.compile(
    r"\b(?:believes?|understands|argue[sd]?|commenters?|estimate[sd]|historically|previously|was|were)\b"
    r"|\b(?:an)?other (?:options |national securities )?exchanges?\b|\be\.g\.",
    re.IGNORECASE,
)
_YIELDS = re.compile(
    r"\b(?:(?<!\w )subject to(?: the \w+ of)?"
    r"|(?:except as|unless)(?: otherwise)? (?:provided|set forth|specified|stated)"
    rf"(?: otherwise| for)?(?: in| by| under)?) (?:{REFERENCE}|below|above|herein)",
    re.IGNORECASE,
)
_NOTWITHSTANDING = re.compile(rf" *notwithstanding (?:{REFERENCE}|[^,]{{1,160}}),", re.IGNORECASE)
_DISPLACES = re.compile(
    rf" *{REFERENCE} (?:do|does|shall|will) not apply to (?=[^,;]{{1,160}}, which)", re.IGNORECASE
)
_MAY = re.compile(
    r"\b(?:The Exchange|The Board|FINRA) may (?:give|grant|establish|set|impose|charge|assess)\b"
)

SETS_OTHERWISE = Field(
    "exchange_sets_otherwise",
    Type.YES_NO,
    "whether the exchange has used its power to set something else; a power counts as unused",
    default=NO,
    exceptional=True,
)
PROVIDED_OTHERWISE = Field(
    "provided_otherwise",
    Type.YES_NO,
    "whether a provision to which this one is subject provides otherwise for the case",
    exceptional=True,
)
OTHER_RULE = Field(
    "other_rule_provides",
    Type.YES_NO,
    "whether another rule to which this one is subject provides otherwise for the case",
    default=NO,
    exceptional=True,
)
USES_POWER = Field(
    "exchange_uses_power",
    Type.YES_NO,
    "whether the exchange has used the power that this provision gives it; a power counts as unused",
    default=NO,
)


@dataclass(frozen=True, slots=True)
class Framed:
    """A sentence with its frame blanked out, and what the frame said."""

    words: str
    escapes: tuple[Escape, ...]
    overrides: tuple[Address, ...] | None
    is_power: bool  # it holds only if the exchange chooses


def unframed(sentence: Sentence, vocabulary: Vocabulary) -> Framed | None:
    """None for prose that argues or recalls, and so does not tell what the rule provides."""
    words, escapes, overrides = sentence.words, [], None
    if sentence.text.is_prose and _OPINION.search(words):
        return None
    for pattern in (_OPENER, _REPORT) if sentence.text.is_prose else (_OPENER,):
        if found := pattern.match(words):
            words = blank_span(words, *found.span())
    if found := _NOTWITHSTANDING.match(words) or _DISPLACES.match(words):
        overrides = sentence.cited(*found.span())
        words = blank_span(words, *found.span())
    for found in _YIELDS.finditer(words):
        reason = f"The case is left to another provision: “{shortened(found[0])}”."
        escapes.append(Escape(PROVIDED_OTHERWISE, reason, sentence.cited(*found.span())))
        words = blank_span(words, *found.span())
    for found in vocabulary.power_pattern.finditer(words):
        reason = f"What the exchange has set is not in the loaded text: “{squeezed(found[0])}”."
        escapes.append(Escape(SETS_OTHERWISE, reason))
        words = blank_span(words, *found.span())
    if power := _MAY.search(words):
        words = blank_span(words, *power.span())
    return Framed(words, tuple(escapes), overrides, bool(power))
