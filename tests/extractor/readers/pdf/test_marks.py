import io

import pypdfium2
import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

from ruleline_extractor.readers.pdf import read_pdf

from .exhibit import shown_block
from .producers import drawn, write

TEXT = "The fee is waived for Customers."
MARKED = "The fee is <u:waive>d for Customers."


def x_of(length):
    return 72 + stringWidth(TEXT[:length], "Times-Roman", 12)


START, END = x_of(11), x_of(16)


def read(*pages):
    return [shown_block(block) for block in read_pdf(drawn(*pages)).blocks]


def with_text(draw):
    def page(canvas):
        write(canvas, [TEXT])
        draw(canvas)

    return page


def bar(canvas, y, start=START, end=END):
    canvas.rect(start, y - 0.3, end - start, 0.6, stroke=0, fill=1)


def white_bar(canvas):
    canvas.setFillGray(1)
    bar(canvas, 698)


def annotation(canvas):
    canvas.highlightAnnotation("", (START, 697, END, 709), QuadPoints=None)
    made = canvas._doc.idToObject[canvas._annotationrefs[-1].name]
    entries = made.Dict()
    entries.dict["Subtype"] = "/Underline"
    made.Dict = lambda: entries


@pytest.mark.parametrize(
    ("draw", "result"),
    [
        (lambda c: bar(c, 698), MARKED),
        (lambda c: c.line(START, 698.5, END, 698.5), MARKED),
        (lambda c: (bar(c, 698, end=x_of(13)), bar(c, 698, start=x_of(13))), MARKED),
        (lambda c: (bar(c, 698), bar(c, 698)), MARKED),
        (annotation, MARKED),
        (lambda c: (bar(c, 698.6), bar(c, 697.4)), MARKED.replace("<u", "<U")),
        (lambda c: bar(c, 703.3), MARKED.replace("<u", "<s")),
        (lambda c: (bar(c, 703), bar(c, 704.2)), MARKED.replace("<u", "<S")),
        (lambda c: (bar(c, 698), bar(c, 703.3)), MARKED.replace("<u", "<us")),
        (lambda c: bar(c, 698, x_of(31), x_of(32)), "The fee is waived for Customers<u:.>"),
        (lambda c: bar(c, 698, x_of(11), x_of(18)), "The fee is <u:waived >for Customers."),
        (
            lambda c: (bar(c, 698, x_of(4), x_of(7)), bar(c, 698, x_of(8), x_of(10))),
            "The <u:fee> <u:is> waived for Customers.",
        ),
        (
            lambda c: (bar(c, 698.4, 36, 250), bar(c, 697, 36, 250)),  # over a tab and trailing spaces
            f"<U:{TEXT}>",
        ),
        (white_bar, TEXT),
        (lambda c: c.line(72, 696.5, 540, 696.5), TEXT),  # a paragraph's bottom border
        (lambda c: c.rect(70, 696.5, 170, 16), TEXT),  # a box
        (lambda c: c.line(60, 690, 60, 715), TEXT),  # a change bar
    ],
)
def test_what_a_drawn_line_marks(draw, result):
    assert read(with_text(draw)) == [result]


def test_a_form_is_read_at_the_place_and_scale_at_which_it_is_drawn():
    def page(canvas):
        canvas.beginForm("inner")
        canvas.setFont("Times-Roman", 12)
        with_text(lambda c: bar(c, 698))(canvas)
        canvas.endForm()
        canvas.beginForm("outer")
        canvas.translate(10, -40)
        canvas.doForm("inner")
        canvas.endForm()
        canvas.scale(0.8, 0.8)
        canvas.doForm("outer")

    assert read(page) == [MARKED]


@pytest.mark.parametrize(("angle", "origin"), [(90, (780, 100)), (180, (612, 792)), (270, (-200, 700))])
@pytest.mark.parametrize("rotate", [False, True])
def test_a_turned_page_is_read_upright(angle, origin, rotate):
    def page(canvas):
        canvas.translate(*origin)
        canvas.rotate(angle)
        with_text(lambda c: bar(c, 698))(canvas)
        write(canvas, ["(b) No change."], y=670)

    document, file = pypdfium2.PdfDocument(drawn(page)), io.BytesIO()
    document[0].set_rotation(angle if rotate else 0)
    document.save(file)
    assert [shown_block(block) for block in read_pdf(file.getvalue()).blocks] == [MARKED, "(b) No change."]


def test_fonts_give_italic_and_bold_and_so_does_a_slant():
    def page(canvas):
        text = canvas.beginText(72, 700)
        for font in ("Times-Italic", "Times-Roman", "Helvetica-BoldOblique", "Courier-Bold"):
            text.setFont(font, 12)
            text.textOut("word ")
        canvas.drawText(text)
        canvas.transform(1, 0, 0.21, 1, 72, 660)
        canvas.setFont("Times-Roman", 12)
        canvas.drawString(0, 0, "Slanted.")

    assert read(page) == ["<i:word> word <ib:word><b: word>", "<i:Slanted.>"]


def test_a_watermark_is_not_text():
    def stamp(canvas):
        canvas.rotate(45)
        canvas.drawString(400, 100, "DRAFT")

    assert read(with_text(stamp)) == [TEXT]
