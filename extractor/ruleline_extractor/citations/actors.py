"""What is done to a rule, and by whom: "Nasdaq recently amended its Rule 4702"."""

import re

from ruleline_extractor.citations.mention import Source
from ruleline_extractor.citations.names import Names

_REACH = 110  # characters
_ADVERB = r"(?:(?:[a-z]+ly|also|has|had|is|will|would|now)\ )"
_RULEMAKING = r"(?:amend|adopt|delet|revis|modif|eliminat|renumber)[a-z]*"
_ACTS = re.compile(
    rf"""(?<=[A-Za-z)]) ,? (?P<verb>\ ) {_ADVERB}{{0,3}}
         (?:(?:propos[a-z]+|filed(?:\ a\ propos[a-z\ ]{{2,14}})?)\ to\ )?
         (?: (?:amended\ its\ rules\ to\ )?{_RULEMAKING}\ (?:its\ )?(?:new\ )?
           | (?:has|offers|provides|made)\ [a-z\ -]{{1,45}}\ (?:(?:in|under)\ its|changes?\ to)\ )$""",
    re.VERBOSE,
)
_FINITE = re.compile(r"propos|\bhas |[a-z]ed ")
_LAST_WORD = re.compile(rf"its|new|to|{_RULEMAKING}")
_CHANGED = re.compile(
    r"""(?: (?:[Aa](?:mend|dd|dopt)|[Dd]elet|[Mm]odif|[Rr]e(?:vis|locat|-?number|-?letter|-?designat))[a-z]*
          | (?:[Aa]mendment|[Cc]hange|[Mm]odification|[Rr]evision)s?\ [Tt]o )
        \ (?:(?:a|its|the)\ )?$""",
    re.VERBOSE,
)


def is_changed(text: str, at: int) -> bool:
    """Whether the reference that starts here is the object of a verb of rulemaking."""
    return _CHANGED.search(text, max(at - 22, 0), at) is not None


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
        r"(?:^|[.,;:\n]|\b(?:that|and|when|after|because|as|affiliate))\s*(?:[Tt]he )?$",
        subject[: lead.start],
    )
    has_finite_verb = acts.start() == acts.start("verb") or _FINITE.search(acts[0])
    if lead.owner and lead.owner.source is Source.BOOK and is_subject and has_finite_verb:
        return lead.owner.name
    return None
