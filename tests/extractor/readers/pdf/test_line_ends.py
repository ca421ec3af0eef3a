"""Marks and breaks at the ends of lines, where producers are least exact."""

import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

from ruleline_extractor.readers.pdf import read_pdf

from .exhibit import shown_block
from .producers import drawn, write

FULL = "The Exchange may determine on a class-by-class basis that orders which rest in the book are"
WRAP = "quoted in the increment that the Exchange has announced to its Members and that they are"
WORDS = "The fee is waived for Customers."


def width(text):
    return stringWidth(text, "Times-Roman", 12)


def read(*pages):
    return [shown_block(block) for block in read_pdf(drawn(*pages)).blocks]


def lines(*own):
    return lambda canvas: write(canvas, own)


@pytest.mark.parametrize(
    ("start", "end", "shown"),
    [
        (0, width(WORDS[:-6]) + width("o") / 2, f"<u:{WORDS}>"),
        (-18, width(WORDS) - 18, f"<u:{WORDS}>"),
        (0, width(WORDS[:-2]), "<u:The fee is waived for Customer>s."),
    ],
)
def test_an_underline_that_is_drawn_astray_covers_its_words(start, end, shown):
    def page(canvas):
        write(canvas, [WORDS])
        canvas.line(72 + start, 698.5, 72 + end, 698.5)

    assert read(page) == [shown]


@pytest.mark.parametrize(
    ("above", "below", "count"),
    [
        (
            "cancelled if (i) the series halts, or (ii) the Member that sent them asks the Exchange to do it, or",
            "(iii) the day ends.",
            1,
        ),
        (
            "cancelled in each class, and the Member that sent them is told so at once by the Exchange, if:",
            "(i) it halts or (ii) it closes.",
            1,
        ),
        (
            "cancelled in each class as the Exchange has announced under paragraph (1) for the purpose; or",
            "(2) the day ends.",
            2,
        ),
    ],
)
def test_a_list_inside_a_sentence_may_wrap_at_a_label(above, below, count):
    assert len(read(lines(FULL, above, below))) == count


@pytest.mark.parametrize(("space", "count"), [("", 2), (" ", 1)])
def test_a_full_last_line_on_a_page_ends_its_paragraph_if_it_has_no_space(space, count):
    first = lines(FULL + " ", *[WRAP + " "] * 43, WRAP[:-8] + "go." + space)
    assert len(read(first, lines("Notwithstanding that, each Member is told."))) == count


def test_a_full_bold_heading_stands_apart_from_text_with_bold_changes():
    def page(canvas):
        canvas.setFont("Times-Bold", 12)
        write(canvas, ["PROCEDURE XV. THE FORMULA FOR THE CLEARING FUND, AND OTHER THINGS"])
        write(canvas, ["two"], x=72 + width("The charge is "), y=686)
        canvas.line(72 + width("The charge is "), 684.5, 92 + width("The charge is "), 684.5)
        canvas.setFont("Times-Roman", 12)
        write(canvas, ["The charge is"], y=686)

    assert len(read(page)) == 2
