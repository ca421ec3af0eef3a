"""What a sentence takes from those around it: headings, lead-ins, and exceptions that follow."""

import re
from dataclasses import replace

from ruleline_model.compiler.conditions import EXCEPT, IF, Reader
from ruleline_model.compiler.frames import OTHER_RULE, SETS_OTHERWISE, USES_POWER, Framed, unframed
from ruleline_model.compiler.scope import Scope, named
from ruleline_model.compiler.statement import Escape, Statement
from ruleline_model.compiler.texts import Sentence
from ruleline_model.compiler.wording import outside_brackets, squeezed
from ruleline_model.runtime.decision import YES, Field, Type

OPENS_CONDITION = re.compile(
    rf"\s*(?:{IF}|{EXCEPT}|for|on|in|with respect to|upon|during|before|after|to the extent|prior to)\b",
    re.IGNORECASE,
)
FORMULA = re.compile(
    r"\b(?:whichever|(?:greater|lesser|higher|lower|sum|product|earlier|later) of"
    r"|plus|minus|(?<!other )(?<!all )times"
    r"|(?:multiplied|divided|reduced|increased) by"
    r"|marginal(?:ly)?|incremental(?:ly)?|thereafter|each additional"
    r"|(?:first|next) \$?\d[\d,]*|portion of)\b",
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
_PICKS_OUT = re.compile(r"(?:[\w-]+ ){1,4}(?:that|who) .*\b(?:these|following)\b")
_EXCHANGE = r"(?:the Exchange|the Board(?: of Directors)?|FINRA)"
_POWER = re.compile(
    rf"[*†‡ ]*(?:However, )?(?:{_EXCHANGE} may(?! not)|(?:If|When) {_EXCHANGE} determines to)\b",
    re.IGNORECASE,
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
    scope = reader.scope(condition)
    if governs := _GOVERNS.search(rest):
        return scope & reader.scope(governs[1])
    if _PICKS_OUT.match(rest):
        return scope & Scope.question(rest, "applies")
    said = reader.subject.own_words.search(rest) if reader.subject else None
    if said and (case := re.match(r" (for .+?) (?:is|are|shall|will)\b", rest[said.end() :])):
        return scope & (reader.known if lead_in.text.ground.evidence == "partial" else reader.scope)(case[1])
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
    escapes = (*statement.escapes, *(escape for frame in frames for escape in frame.escapes))
    return replace(
        statement,
        scope=scope,
        escapes=tuple(_elsewhere(each, sentence) if reader.subject else each for each in escapes),
        overrides=next((each for each in said if each is not None), None),
    )


def _elsewhere(escape: Escape, sentence: Sentence) -> Escape:
    """A subject's inputs are the same for every SRO, so what another rule provides is assumed, not asked."""
    if escape.cited and all(each.rule != sentence.text.address.rule for each in escape.cited):
        return replace(escape, asked=OTHER_RULE)
    return escape


def exception(words: str, reader: Reader) -> Escape:
    """The cases that an exception names, or else a yes/no input. Only a power has a default."""
    if _POWER.match(words):
        return Escape(
            SETS_OTHERWISE, f"What the exchange has set is not in the loaded text: “{squeezed(words)}”"
        )
    meaning = f"whether this exception applies: {squeezed(words)}"
    asked = Field(named(words, prefix="except_"), Type.YES_NO, meaning, exceptional=True)
    told = _NOT_APPLYING.search(words)
    scope = reader.scope(told[1].rstrip(". ")) if told else None
    known = None if scope is None or scope.unknown or scope.is_everything else scope
    if only := _ONLY_APPLYING.search(words):
        outside = ~reader.scope(only[1].rstrip(". "))
        known = outside if outside.ways else None
    return Escape(asked, f"An exception applies: “{squeezed(words)}”", scope=known)
