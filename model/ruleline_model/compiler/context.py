"""What a sentence takes from those around it: headings, lead-ins, and exceptions that follow."""

import re
from dataclasses import replace

from ruleline_model.compiler.conditions import EXCEPT, IF, Reader
from ruleline_model.compiler.frames import USES_POWER, Framed, unframed
from ruleline_model.compiler.scope import Scope, named
from ruleline_model.compiler.statement import Escape, Statement
from ruleline_model.compiler.texts import Sentence
from ruleline_model.compiler.wording import outside_brackets, squeezed
from ruleline_model.runtime.decision import NO, YES, Field, Type

OPENS_CONDITION = re.compile(
    rf"\s*(?:{IF}|{EXCEPT}|for|on|in|with respect to|upon|during|before|after|to the extent|prior to)\b",
    re.IGNORECASE,
)
FORMULA = re.compile(
    r"\b(?:whichever|(?:greater|lesser|higher|lower|sum|product|earlier|later) of"
    r"|plus|minus|(?<!other )(?<!all )times"
    r"|(?:multiplied|divided|reduced|increased) by)\b",
    re.IGNORECASE,
)
_NOT_APPLYING = re.compile(r"\bnot apply (?:to|in) (.+)")
_QUALIFIES = re.compile(
    r"(?:However|Provided|Notwithstanding the (?:above|foregoing))\b"
    r"|Th(?:is|e foregoing) [^.]{0,50} not apply\b"
)


def opening_condition(words: str) -> tuple[str, str]:
    """The condition that opens these words, up to its last comma, and the rest."""
    if not OPENS_CONDITION.match(words):
        return "", words
    comma = outside_brackets(words).rfind(",")
    return (words, "") if comma < 0 else (words[:comma], words[comma + 1 :])


def governing(sentence: Sentence, reader: Reader) -> Scope:
    """The conditions of the lead-ins above a sentence."""
    scope = Scope()
    for lead_in in sentence.lead_ins:
        framed = unframed(lead_in, reader.vocabulary)
        words = squeezed(framed.words if framed else "")
        condition, rest = opening_condition(words)
        scope = under(scope, reader.scope(condition))
        if reader.subject:
            scope = under(scope, reader.known(rest))
    return scope


def under(own: Scope, outer: Scope) -> Scope:
    """Both, except that a provision's own words prevail on an input that they speak of."""
    spoken = [name for name, field in own.fields.items() if not field.is_numeric]
    return own & outer.without(spoken)


def headed(own: Scope, sentence: Sentence, reader: Reader) -> Scope:
    """A heading's unknown words narrow a statement only if it names no class of its own."""
    for heading in sentence.headings:
        is_general = all(own.fields[name].is_numeric for way in own.ways for name in way)
        own = under(own, reader.scope(heading) if is_general else reader.known(heading))
    return own


def framed_by(statement: Statement, framed: Framed, sentence: Sentence, reader: Reader) -> Statement:
    """The statement with the escapes of its sentence and of the lead-ins above it."""
    above = (unframed(lead_in, reader.vocabulary) for lead_in in sentence.lead_ins)
    frames = [framed, *(frame for frame in above if frame)]
    scope = statement.scope
    if any(frame.is_power for frame in frames):
        scope &= Scope.having(USES_POWER, YES)
    said = (statement.overrides, *(frame.overrides for frame in frames))
    return replace(
        statement,
        scope=scope,
        escapes=(*statement.escapes, *(escape for frame in frames for escape in frame.escapes)),
        overrides=next((each for each in said if each is not None), None),
    )


def qualifications(sentence: Sentence, reader: Reader) -> tuple[Escape, ...]:
    """A later "However, ..." of the same provision, unless it is itself read as setting the subject."""
    named_itself = reader.subject.pattern.search if reader.subject else lambda words: None
    later = (each.words for each in sentence.later)
    return tuple(
        exception(words, reader) for words in later if _QUALIFIES.match(words) and not named_itself(words)
    )


def exception(words: str, reader: Reader) -> Escape:
    """The cases that an exception names, or else a yes/no input."""
    meaning = f"whether this exception applies: {squeezed(words)}"
    asked = Field(named(words, prefix="except_"), Type.YES_NO, meaning, default=NO, exceptional=True)
    told = _NOT_APPLYING.search(words)
    scope = reader.scope(told[1].rstrip(". ")) if told else None
    known = None if scope is None or scope.unknown or scope.is_everything else scope
    return Escape(asked, f"An exception applies: “{squeezed(words)}”", scope=known)
