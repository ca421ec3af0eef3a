"""What holds for any text under a legend, however broken."""

import random

import pytest

from ruleline_core.provision import Mark
from ruleline_extractor.redline import View, locator, view

from .bodies import LEGEND, parse

PIECES = (
    "(a)|(b)|(c)|(1)|(2)|(i)|(ii)|(A)|a.|.01|.02|Rule 7.1.|Rule 7.2|Section 3.|Article I|Fee Schedule"
    "|Footnotes:|Commentary:|No change.|Reserved|* * *|–|Bids|rest|Heading.|“Lot” means|$5|;|:|.| | | |\t"
)


def scrambled(seed):
    chance = random.Random(seed)

    def piece():
        words = chance.choice(PIECES.split("|"))
        frames = ["{} ", "{}", "[{}]", "<u>{}</u> ", "[{} ", "{}]", "<s>{}</s>", "<ins>{}</ins>"]
        return chance.choices(frames, [12, 3, 3, 3, 0.3, 0.3, 0.5, seed % 5 == 0])[0].format(words)

    paragraphs = ("".join(piece() for _ in range(chance.randint(1, 5))).strip() for _ in range(14))
    return parse(LEGEND, "Rule 7. Orders", *filter(None, paragraphs), format=chance.choice(["text", "pdf"]))


def assert_is_sound(document):
    for side, hidden in (("old", Mark.ADDED), ("new", Mark.DELETED)):
        wordings = [(p, wording) for p in document.provisions if (wording := getattr(p, side))]
        addresses = [wording.address for _, wording in wordings]
        assert len(addresses) == len(set(addresses))
        for index, (provision, wording) in enumerate(wordings):
            assert wording.address.parent in (None, *addresses[:index])
            woven = "".join(segment.text for segment in provision.segments if segment.mark is not hidden)
            assert woven == (wording.text or "")
            for place in (place for place, char in enumerate(woven) if char.isalnum()):
                span = locator(provision, side)(place, place + 1)
                assert document.body.text[span.start : span.end] == woven[place]
    assert all(view(document.body, kind) for kind in View)


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_addresses_are_unique_parents_come_first_and_every_letter_has_its_source(first):
    for seed in range(first, first + 100):
        assert_is_sound(scrambled(seed))
