"""Marks, breaks and cells at the edges of lines and tables, where producers are least exact."""

import pypdfium2
import pytest
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth

from ruleline_core.document import Hints
from ruleline_extractor.pipeline import extract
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
            "cancelled if (i) the series halts, or (ii) the Member who sent them asks the Exchange to, or",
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


def cells(canvas, rows, xs, y=700):
    for index, row in enumerate(rows):
        for x, cell in zip(xs, row, strict=True):
            canvas.drawString(x, y - 14 * index, cell)


def table_of(page):
    (table,) = read_pdf(drawn(page)).blocks
    return [[[(run.text, run.style.name) for run in cell] for cell in row] for row in table.rows], table.text


@pytest.mark.parametrize("dashed", [False, True])
def test_an_underline_that_lies_on_a_border_is_still_a_mark(dashed):
    def page(canvas):
        cells(canvas, [("Bid", "$0.10"), ("Ask", "$0.20")], (76, 176))
        canvas.grid([72, 172, 272], [712, 698, 684])
        for x in range(72, 272, 8) if dashed else ():
            canvas.line(x, 684, x + 6, 684)
        canvas.line(176, 698, 176 + width("$0.10"), 698)

    rows, _ = table_of(page)
    assert [cell for row in rows for cell in row if cell[0][1] == "UNDERLINE"] == [[("$0.10", "UNDERLINE")]]


def test_a_head_row_outside_the_borders_belongs_to_its_table():
    def page(canvas):
        cells(canvas, [("Side", "Fee"), ("Bid", "$0.10"), ("Ask", "$0.20")], (76, 176))
        canvas.grid([72, 172, 272], [696, 682, 668])

    assert table_of(page)[1] == "Side\tFee\nBid\t$0.10\nAsk\t$0.20"


def test_a_narrow_gap_that_runs_down_an_unruled_table_parts_two_columns():
    rows = [("Bid", "$0.10", "$0.30"), ("Ask", "$0.20", "$0.40"), ("Any", "$0.25", "$0.45")]
    assert table_of(lambda canvas: cells(canvas, rows, (72, 200, 240)))[1] == "\n".join(map("\t".join, rows))


def test_a_scanned_row_of_asterisks_is_not_read_as_words(tesseract):
    printed = pypdfium2.PdfDocument(
        drawn(lambda canvas: write(canvas, [FULL, " " * 35 + "* * * * *", FULL], leading=28))
    )
    picture = ImageReader(printed[0].render(scale=200 / 72, grayscale=True).to_pil())
    assert read(lambda canvas: canvas.drawImage(picture, 0, 0, 612, 792))[1] == "* * * * *"


def test_an_exhibits_legend_may_be_in_a_footnote():
    def page(canvas):
        write(canvas, ["EXHIBIT 5", "Rule G-1: Reports", "(a) A dealer reports [soon]now."], leading=28)
        start = 72 + width("(a) A dealer reports [soon]")
        canvas.line(start, 642.5, start + width("now"), 642.5)
        canvas.line(72, 120, 216, 120)
        canvas.setFontSize(7)
        canvas.drawString(72 + width("EXHIBIT 5"), 704, "1")
        canvas.drawString(72, 108, "1")
        canvas.setFontSize(10)
        canvas.drawString(78, 104, "New words are underlined, and deleted words are bracketed.")

    (document,) = extract(drawn(page), Hints("exhibit", filing="SR-MSRB-2024-01"))
    assert [change.after for change in document.amendments] == ["A dealer reports now."]
    assert not document.warnings
