"""Whether a sentence says, by its own words or its footnote's, which provision it is telling of."""

from dataclasses import dataclass
from enum import IntEnum

from ruleline_core.address import Address
from ruleline_core.citation import Tense
from ruleline_extractor.narrative.lexicon import cue
from ruleline_extractor.narrative.prose import Reference, Sentence


class Grip(IntEnum):
    """How firmly the words tie the sentence to the provision."""

    ASIDE = 1  # ..., as provided in Rule 5, ...
    NOTE = 2  # a footnote at its end: "See Rule 5."
    FRAME = 3  # Under Rule 5, ...
    SUBJECT = 4  # Rule 5 states ...


@dataclass(frozen=True, slots=True)
class Telling:
    addresses: tuple[Address, ...]  # none where it tells of another SRO's rule
    tense: Tense
    grip: Grip


def telling(sentence: Sentence) -> Telling | None:
    if "§" in sentence.shape:
        for grip, name in ((Grip.SUBJECT, "subject"), (Grip.FRAME, "frame")):
            if found := _by_cue(sentence, name, grip):
                return found
    for note in sentence.notes:
        # The mark may stand before a closing quotation mark and the full stop.
        if note.bare and note.mark >= sentence.end - 2:
            return _of(note.references[0], note.references[0].tense, Grip.NOTE)
    return _by_cue(sentence, "aside", Grip.ASIDE) if "§" in sentence.shape else None


def _by_cue(sentence: Sentence, name: str, grip: Grip) -> Telling | None:
    found = cue(name).search(sentence.shape)
    cited = sentence.references_in(*found.span()) if found else []
    if not found or not cited:
        return None
    is_proposed = "proposed " in found[0] or cue("proposed_mood").search(found[0])
    return _of(cited[0], Tense.PROPOSED if is_proposed else cited[0].tense, grip)


def _of(reference: Reference, tense: Tense, grip: Grip) -> Telling:
    return Telling(() if tense is Tense.FORMER else reference.own, tense, grip)
