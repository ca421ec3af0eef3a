import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ruleline_core.provision import Mark
from ruleline_graph.research.highlights import highlights
from ruleline_graph.research.words import diff_words, without

FRAMES = {Mark.KEPT: "{}", Mark.ADDED: "{{+{}+}}", Mark.DELETED: "[-{}-]"}
texts = st.lists(st.sampled_from([*"ab .,\t\n($é", "may ", "$0.05", "  ", "(ii)"]), max_size=40).map("".join)


def marked(old, new):
    return "".join(FRAMES[piece.mark].format(piece.text) for piece in diff_words(old, new))


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("A fee of $0.05.", "A fee of $0.10.", "A fee of [-$0.05-]{+$0.10+}."),
        ("up to 1,000 lots", "up to 1,500 lots", "up to [-1,000-]{+1,500+} lots"),
        ("under Rule 5.1(a)(ii)", "under Rule 5.1(a)(iv)", "under Rule 5.1(a)[-(ii)-]{+(iv)+}"),
        ("a member may quote", "a member may not quote", "a member may {+not +}quote"),
        (
            "the first late bid wins",
            "the last firm offer wins",
            "the [-first late bid-]{+last firm offer+} wins",
        ),
        ("A\t1\nB\t2", "A\t1\nB\t3", "A\t1\nB\t[-2-]{+3+}"),
        ("H\tFee\nA\t1\nC\t1", "H\tFee\nA\t2\nA\t1\nC\t1", "H\tFee\n{+A\t2\n+}A\t1\nC\t1"),
        ("", "New.", "{+New.+}"),
        ("Old.", "", "[-Old.-]"),
        (
            "Each written record of customer complaints stays",
            "Each signed statement of monthly positions stays",
            "Each [-written record of customer complaints-]{+signed statement of monthly positions+} stays",
        ),
    ],
)
def test_changes_are_whole_words(old, new, expected):
    assert marked(old, new) == expected


@given(texts, texts)
def test_the_pieces_spell_both_texts(old, new):
    pieces = diff_words(old, new)
    assert (without(Mark.ADDED, pieces), without(Mark.DELETED, pieces)) == (old, new)
    assert all(piece.text for piece in pieces)


def test_a_long_text_has_only_its_edits_marked():
    words = random.Random(1).choices(["order", "quote", "the", "member", "shall", "price"], k=20_000)
    edited = [*words[:50], "promptly", *words[50:15_000], *words[15_001:]]
    pieces = diff_words(" ".join(words), " ".join(edited))
    assert [piece.text.strip() for piece in pieces if piece.mark is not Mark.KEPT] == [
        "promptly",
        words[15_000],
    ]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("A member may report it.", "A member must report it.", [("obligation", "may", "must")]),
        ("A member may quote.", "A member may not quote.", [("obligation", "may", "may not")]),
        ("A member shall not quote.", "A member shall quote.", [("obligation", "shall not", "shall")]),
        ("A member shall report it.", "A member will report it.", []),
        ("It ends in April.", "It ends in May.", []),
        ("for at least 5 lots", "for more than 5 lots", [("bound", "at least", "more than")]),
        ("by phone and mail", "by phone or mail", [("logic", "and", "or")]),
        ("It is a customer.", "It is not a customer.", [("negation", None, "not")]),
        ("The step is $0.10.", "The step is $0.05 below $3 and $0.10 above it.", []),
        ("The fee is $0.1 a lot.", "The fee is $0.10 a lot.", []),
        ("It caps at $5 a day.", "It caps at $5 million a day.", [("figure", "5", "5000000")]),
        ("within 30 days", "within 30 business days", [("unit", "30 days", "30 business days")]),
        ("until June 30, 2019", "until July 30, 2020", [("figure", "2019-06-30", "2020-07-30")]),
        ("under Rule 5.1", "under Rule 5.2", []),
        (
            "It may wait 30 days.",
            "It must wait 45 days.",
            [("figure", "30", "45"), ("obligation", "may", "must")],
        ),
        ("A\t$1\nB\t$2\nC\t$3", "A\t$1\nB\t$4\nC\t$5", [("figure", "2", "4"), ("figure", "3", "5")]),
    ],
)
def test_figures_and_words_of_force_are_highlighted(old, new, expected):
    assert [(turn.kind, turn.old, turn.new) for turn in highlights(diff_words(old, new))] == expected
