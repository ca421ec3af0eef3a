"""Whose rule it is when another SRO is the sentence's subject: "Nasdaq recently amended its Rule 4702"."""

import re

from ruleline_extractor.citations.mention import Source
from ruleline_extractor.citations.names import Names

_REACH = 90  # characters
_ADVERB = r"(?:(?:[a-z]+ly|also|has|had|is|will|would|now)\ )"
_RULEMAKING = r"(?:amend|adopt|delet|revis|modif|eliminat|renumber)[a-z]*"
_ACTS = re.compile(
    rf"""(?<=[A-Za-z)]) ,? (?P<verb>\ ) {_ADVERB}{{0,3}}
         (?:(?:propos[a-z]+|filed(?:\ a\ propos[a-z\ ]{{2,14}})?)\ to\ )?
         {_RULEMAKING}\ (?:its\ )?(?:new\ )?$""",
    re.VERBOSE,
)
_LAST_WORD = re.compile(rf"its|new|{_RULEMAKING}")


def actor_before(text: str, at: int, names: Names) -> str | None:
    """The SRO that is said to make or change the rule whose reference starts here."""
    if not _LAST_WORD.fullmatch(text, text.rfind(" ", max(at - 16, 0), max(at - 1, 0)) + 1, max(at - 1, 0)):
        return None
    acts = _ACTS.search(text, max(at - _REACH, 0), at)
    if not acts:
        return None
    opens = max(acts.start() - _REACH, 0)
    subject = text[opens : acts.start()] + " "
    lead = names.before(subject, len(subject))
    # In "to conform to FINRA, amend Rule 5" the name is no subject.
    is_subject = re.search(
        r"(?:^|[.,;:\n]|\b(?:that|and|when|after|because|as))\s*(?:[Tt]he )?$", subject[: lead.start]
    )
    has_finite_verb = acts.start() == acts.start("verb") or "propos" in acts[0]
    if lead.owner and lead.owner.source is Source.BOOK and is_subject and has_finite_verb:
        return lead.owner.name
    return None
