"""Scans, garbled fonts, and files that are refused."""

import io
import random

import pypdfium2
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader

from ruleline_core.errors import Refused
from ruleline_extractor import limits
from ruleline_extractor.readers.pdf import read_pdf
from ruleline_extractor.readers.pdf.legibility import is_garbled, plain

from .exhibit import shown_block
from .producers import drawn, write

LINES = [
    "(a) The Exchange may determine that orders which rest in the book are quoted in the increment",
    "that it has announced to its Members, before the opening of trading on the next business day.",
    "",
    "(b) Each Member keeps a record of every order for three years, and shows it when asked to do so.",
]
PARAGRAPHS = [" ".join(LINES[:2]), LINES[3]]


def text_page(canvas):
    write(canvas, LINES)
    canvas.line(88.3, 656, 155, 656)


def scan(angle=0, draw=text_page):
    image = pypdfium2.PdfDocument(drawn(draw))[0].render(scale=3, grayscale=True).to_pil()
    image = image.rotate(angle, expand=angle > 45, fillcolor=255)

    def page(canvas):
        canvas.setPageSize((image.width / 3, image.height / 3))
        canvas.drawImage(ImageReader(image), 0, 0, image.width / 3, image.height / 3)

    return page


def garbled():
    """A file that shows LINES, and whose font says that each letter is another one."""
    codes = range(ord("a"), ord("z") + 1)
    pairs = " ".join(f"<{code:02x}> <{code + 0xE000:04x}>" for code in codes)
    cmap = f"begincmap {len(codes)} beginbfchar {pairs} endbfchar endcmap"
    stream = f"99 0 obj <</Length {len(cmap)}>> stream\n{cmap}\nendstream endobj\n".encode()
    data = drawn(text_page).replace(b"/BaseFont /Times-Roman", b"/ToUnicode 99 0 R /BaseFont /Times-Roman")
    return data.replace(b"xref\n", stream + b"xref\n", 1)


@pytest.fixture
def no_tesseract(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


def test_a_scan_is_read_by_ocr_with_its_underline(tesseract):
    reading = read_pdf(drawn(lambda canvas: write(canvas, ["Cover."]), scan()))
    assert [(shown_block(block), block.ocr) for block in reading.blocks] == [
        ("Cover.", False),
        (PARAGRAPHS[0], True),
        (PARAGRAPHS[1].replace("Each Member", "<u:Each Member>"), True),
    ]
    assert reading.warnings == ("page 2: scanned, with no text layer; read by OCR, so the text may be wrong",)


@pytest.mark.parametrize("angle", [0.7, 90])
def test_a_scan_may_be_askew_or_on_its_side(tesseract, angle):
    assert [block.text for block in read_pdf(drawn(scan(angle))).blocks] == PARAGRAPHS


def test_struck_words_on_a_scan_are_still_legible(tesseract):
    def struck(canvas):
        write(canvas, LINES)
        canvas.line(88.3, 661, 155, 661)

    last = read_pdf(drawn(scan(draw=struck))).blocks[-1]
    assert shown_block(last) == PARAGRAPHS[1].replace("Each Member", "<s:Each Member>")


def test_a_garbled_font_is_read_by_ocr(tesseract):
    reading = read_pdf(garbled())
    assert [(block.text, block.ocr) for block in reading.blocks] == [(text, True) for text in PARAGRAPHS]
    assert "garbled" in reading.warnings[0]


@pytest.mark.parametrize(("make", "cause"), [(lambda: drawn(scan()), "scanned"), (garbled, "garbled")])
def test_without_tesseract_the_refusal_says_what_to_install(no_tesseract, make, cause):
    with pytest.raises(Refused, match=f"page 1: {cause}.*install Tesseract"):
        read_pdf(make())


def test_without_tesseract_the_other_pages_are_still_read(no_tesseract):
    page = scan()
    reading = read_pdf(drawn(text_page, page, page))
    assert [block.text for block in reading.blocks] == PARAGRAPHS
    assert reading.warnings == (
        "pages 2-3: scanned, with no text layer; install Tesseract to read it by OCR",
    )


def test_hidden_text_over_a_scan_counts_as_ocr(no_tesseract):
    def page(canvas):
        scan()(canvas)
        canvas.drawString(72, 700, "Each Member keeps a record.", mode=3)

    assert [block.ocr for block in read_pdf(drawn(page)).blocks] == [True]


PROSE = " ".join(LINES)


@pytest.mark.parametrize(
    ("text", "result"),
    [
        (PROSE, False),
        ("SPY QQQ XSP DJX VXX TLT GLD SLV XLF HYG " * 20, False),
        ("$0.25 (1.5%) 1,000 * * * 17 CFR 240.19b-4 ........ " * 20, False),
        ("".join(chr(ord(sign) - 29) for sign in PROSE), True),  # glyph numbers read as characters
        ("".join(chr(ord(sign) + 1) if sign.isalpha() else sign for sign in PROSE), True),
        ("".join(chr(33 + "".join(dict.fromkeys(PROSE)).index(sign)) for sign in PROSE), True),  # a subset
    ],
    ids=["prose", "symbols", "figures", "glyphs", "shifted", "subset"],
)
def test_garbled_text_is_told_from_odd_text(text, result):
    assert is_garbled(text) is result


def test_stand_ins_are_spelt_as_typed():
    assert plain("\uf05b\ufb01led\uf05d \uf0b7 ‘‘non\u2011binding’’\x07") == "[filed] • “non-binding”\ufffd"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (drawn(text_page, encrypt="password"), "encrypted"),
        (drawn(text_page)[:-300], "truncated"),
        (drawn(text_page) + b"9 0 obj <</Type", "truncated"),
        (b"%PDF-1.7\nnothing\n%%EOF\n", "damaged"),
        (drawn(lambda canvas: None), "no readable text"),
    ],
    ids=["encrypted", "cut", "cut-update", "damaged", "blank"],
)
def test_a_refusal_names_its_cause(data, cause):
    with pytest.raises(Refused, match=cause):
        read_pdf(data)


@pytest.mark.parametrize(("limit", "value", "cause"), [("PAGES", 1, "2 pages"), ("SECONDS", -1, "seconds")])
def test_limits(monkeypatch, limit, value, cause):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(Refused, match=cause):
        read_pdf(drawn(text_page, text_page))


def test_a_file_that_only_restricts_copying_is_read():
    data = drawn(text_page, encrypt=StandardEncryption("", "owner", canCopy=0))
    assert [block.text for block in read_pdf(data).blocks] == PARAGRAPHS


def test_a_corrupted_file_is_read_or_refused(no_tesseract):
    chance, whole = random.Random(1), drawn(text_page, text_page, pageCompression=0)
    outcomes = set()
    for _ in range(150):
        data = io.BytesIO(whole)
        for _ in range(12):
            data.seek(chance.randrange(len(whole)))
            data.write(bytes([chance.choice(b"0123456789-. /()x")]))
        try:
            outcomes.add(bool(read_pdf(data.getvalue()).blocks))
        except Refused:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
