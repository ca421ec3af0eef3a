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
RESIDUAL = re.compile(
    r"\b(?:all|any|every) other(?: cases?| times| classes| options| series| securities)?\b"
    r"|(?<!unless )\botherwise\b",
    re.I,
)
_NOT_APPLYING = re.compile(r"\bnot apply (?:to|in) (.+)")
_ONLY_APPLYING = re.compile(r"\b(?:appl(?:y|ies) only|only appl(?:y|ies)) (.+)")
_GOVERNS = re.compile(
    r"\bappl(?:y|ies|icable) (?:only )?((?:to|if|when|during) .+?)"
    r"(?: (?:is|are)\b.*|[:.])$"
)
_TESTS = re.compile(rf"\s*(?:(?:only )?if|{EXCEPT})\b", re.IGNORECASE)
_PICKS_OUT = re.compile(r"(?:[\w-]+ ){1,4}(?:that|who) .*\b(?:these|following)\b")
_QUALIFIES = re.compile(
    r"(?:However|Provided|Notwithstanding the (?:above|foregoing))\b"
    r"|(?:This|These|Such|The foregoing) (?:[^.]{0,50} )?"
    r"(?:not apply|appl(?:y|ies) only|only appl(?:y|ies))\b"
    r"|[^.]{1,120} exempt from (?:this|these|such)\b"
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


def introduced(lead_in: Sentence, reader: Reader) -> Scope:
    """The cases to which the sentence before a table limits it."""
    framed = unframed(lead_in, reader.vocabulary)
    condition, rest = opening_condition(squeezed(framed.words if framed else ""))
    scope = reader.scope(condition) if _TESTS.match(condition) else _presumed(reader.scope(condition), reader)
    if governs := _GOVERNS.search(rest):
        return scope & _presumed(reader.scope(governs[1]), reader)
    if _PICKS_OUT.match(rest):
        return scope & Scope.question(rest, "applies")
    said = reader.subject.own_words.search(rest) if reader.subject else None
    if said and (case := re.match(r" (for .+?) (?:is|are|shall|will)\b", rest[said.end() :])):
        return scope & (reader.known if lead_in.text.ground.evidence == "partial" else reader.scope)(case[1])
    return scope


def _presumed(scope: Scope, reader: Reader) -> Scope:
    """Whoever asks for a provision's own decision is taken to have a case of the kind that it is about."""
    if reader.subject or len(scope.ways) != 1:
        return scope
    asked = {
        name: replace(field, default=scope.ways[0][name].one_of[0])
        for name, field in scope.fields.items()
        if field.type is Type.YES_NO and name in scope.ways[0] and name not in reader.vocabulary.inputs
    }
    return replace(scope, fields={**scope.fields, **asked})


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
    if only := _ONLY_APPLYING.search(words):
        outside = ~_presumed(reader.scope(only[1].rstrip(". ")), reader)
        known = outside if outside.ways else None
    return Escape(asked, f"An exception applies: “{squeezed(words)}”", scope=known)
