import pytest
from hypothesis import given
from hypothesis import strategies as st

from ruleline_core.body import Role, Style, Styled
from ruleline_core.errors import Refused
from ruleline_extractor.readers import read
from ruleline_extractor.reading import Block, Reading, Run
from ruleline_extractor.structure import whole_body

LONG = "The Exchange has for many years set a limit on the size of orders in options on the"


def paragraphs(*sources):
    return whole_body(read("\n\n".join(sources).encode())).text.split("\n\n")


def notes(document):
    text = document.body.text
    return [(n.number, n.text, n.mark and text[: n.mark].split()[-1]) for n in document.footnotes]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (LONG, "Example Index."),
        ("(a) A member may", "enter orders."),
        (f"{LONG} Example", "Index Fund and on others like it."),
        ("(a) Orders are subject to paragraph", "(e) below."),
    ],
)
def test_a_sentence_is_rejoined_over_a_page_number(first, second):
    assert paragraphs(first, "12", second, LONG)[0] == f"{first} {second}"


@pytest.mark.parametrize(
    "second",
    [
        "(b) Quotes.",
        "[(b)] Quotes.",
        "([4]b) Quotes.",
        ".01 Quotes.",
        "* * * * *",
        "Rule 5.2. Quotes",
        "Commentary:",
        "On bonds, the limit is lower.",
    ],
)
def test_rule_text_is_never_joined_to_an_unfinished_neighbour(second):
    first = f"(a) {LONG} index"
    assert paragraphs(first, second) == [first, second]


def test_a_heading_is_not_joined_to_its_text():
    rule = [
        "Rule 5.1. Limits on the Size of Orders in Options on Broad Indexes and Funds",
        "Orders are firm.",
    ]
    assert paragraphs(*rule) == rule


def test_a_note_that_runs_on_to_the_next_page_is_made_whole(release):
    pages = [
        "Limits¹ are set",
        f"¹ {LONG} index and on the",
        "by class,² and may",
        "funds too.",
        "² Id.",
        "change.",
    ]
    document = release(purpose="\n\n".join(pages))
    assert "Limits are set by class, and may change." in document.body.text
    assert notes(document) == [("1", f"{LONG} index and on the funds too.", "Limits"), ("2", "Id.", "class,")]


def test_notes_that_lost_their_numbers_are_numbered_by_sequence(release):
    pages = ["Limits¹ are set² by class³ and may", "¹ One.", "Two words.", "Three words.", "change."]
    document = release(purpose="\n\n".join(pages))
    assert notes(document) == [
        ("1", "One.", "Limits"),
        ("2", "Two words.", "set"),
        ("3", "Three words.", "class"),
    ]
    assert document.warnings[0].message.endswith("by sequence: 2, 3")


def test_no_number_is_guessed_where_a_note_is_missing(release):
    pages = ["Limits¹ are set² by class³ and⁴ may", "¹ One.", "Two or three.", "⁴ Four.", "change."]
    document = release(purpose="\n\n".join(pages))
    assert [note.number for note in document.footnotes] == ["1", "4"]
    assert "Two or three." in document.body.text
    assert "not found" in document.warnings[0].message


def test_a_fallen_mark_is_raised_but_a_figure_is_not(release):
    body = "Limits¹ under Amendment No. 2 and Rule 5.2 are set.2 They vary. 3 So it goes.⁴"
    document = release(purpose=f"{body}\n\n¹ A.\n\n² B.\n\n³ C.\n\n⁴ D.")
    assert "Limits under Amendment No. 2 and Rule 5.2 are set. They vary. So it goes." in document.body.text
    assert [mark for _, _, mark in notes(document)] == ["Limits", "set.", "vary.", "goes."]


@pytest.mark.parametrize(("mark", "number"), [("{}", "{} "), ("[{}]", "[{}] ")])
def test_a_release_with_no_superscripts_has_footnotes_too(release, mark, number):
    one, two = mark.format(1), mark.format(2)
    pages = [
        f"Limits are set,{one} by class{two} and may",
        number.format(1) + "15 U.S.C. 78f.",
        number.format(2) + "Id.",
        "change.",
    ]
    document = release(purpose="\n\n".join(pages))
    assert notes(document) == [("1", "15 U.S.C. 78f.", "set,"), ("2", "Id.", "class")]


def test_a_mark_stuck_to_whole_dollars_is_raised_only_if_its_note_has_no_other_place(release):
    footnotes = "\n\n¹ A.\n\n² B.\n\n³ C."
    stuck = release(purpose=f"Fees¹ start at $5.2 They vary.³{footnotes}")
    assert "start at $5. They vary." in stuck.body.text
    price = release(purpose=f"Fees¹ start at $5.2 Per Lot.2 They vary.³{footnotes}")
    assert "start at $5.2 Per Lot. They vary." in price.body.text


def test_raised_digits_that_mark_no_note_never_join_a_figure():
    assert paragraphs("The fee is $0.25<sup>1</sup> a lot.") == ["The fee is $0.25¹ a lot."]


def test_styles_pages_and_tracked_breaks_become_positions():
    blocks = [
        Block(runs=(Run("One ", page=4), Run("new", Style.UNDERLINE, 5)), end=Style.DELETED),
        Block(Role.FOOTNOTE, (Run("Note.", page=4),), note="1"),
        Block(Role.TABLE, rows=(((Run("a", page=5),), ()), ((), (Run("b", Style.STRIKE, 5),)))),
    ]
    body = whole_body(Reading("docx", blocks))
    assert body.text == "One new\n\na\t\n\tb\n\nNote."
    assert body.styles == (
        Styled(4, 7, Style.UNDERLINE),
        Styled(7, 9, Style.DELETED),
        Styled(13, 14, Style.STRIKE),
    )
    assert body.pages == ((0, 4), (4, 5), (16, 4))


PIECES = [
    "\n",
    "\n\n",
    "\t",
    " ",
    "|",
    "*",
    "**",
    "~~",
    "_",
    "<u>",
    "</u>",
    "<sup>",
    "</sup>",
    "¹",
    "²",
    "[",
    "]",
]
PIECES += [
    "(a)",
    "- ",
    "# ",
    "---",
    "word",
    "See Rule 5.",
    "set.2",
    "7",
    "\\1\\",
    "\f",
    "\n[[Page 3]]\n",
    "-" * 30,
    LONG,
]


@given(st.lists(st.sampled_from(PIECES), max_size=60))
def test_any_text_gives_a_sound_body_or_a_refusal(pieces):
    try:
        body = whole_body(read("".join(pieces).encode()))
    except Refused:
        assert not "".join(pieces).strip()
        return
    assert "\n\n".join(body.text[p.start : p.end] for p in body.paragraphs) == body.text
    edges = [edge for styled in body.styles for edge in (styled.start, styled.end)]
    assert edges == sorted(edges)
    assert body.text.count("word") == pieces.count("word")


def test_a_copy_of_the_registers_web_page_loses_its_landmarks(release):
    copy = release(
        purpose="The limits are Start Printed Page 101too low.[1]",
        after="End Signature End Preamble\n\n1.  They date from 1999.\n\nBack to Citation",
    )
    assert "The limits are too low.\n" in copy.body.text
    assert "Preamble" not in copy.body.text
    assert [(note.number, note.text) for note in copy.footnotes] == [("1", "They date from 1999.")]
