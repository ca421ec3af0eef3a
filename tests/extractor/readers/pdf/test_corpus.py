"""Real files. What is expected of them was read off their page images."""

import re
from datetime import date
from difflib import SequenceMatcher
from functools import cache

import pdfplumber
import pytest

from ruleline_core.body import Role, Style
from ruleline_extractor.readers.pdf import read_pdf
from ruleline_extractor.reading import RegisterIssue

ORDER, NOTICE = "pdf/88-FR-62628-order.pdf", "pdf/88-FR-17086-with-redline.pdf"
STRUCK = Style.STRIKE | Style.DOUBLE_STRIKE


@pytest.fixture(scope="module")
def reading(corpus):
    return cache(lambda name: read_pdf((corpus / name).read_bytes()))


def runs_of(block):
    return block.runs or [run for row in block.rows for cell in row for run in cell]


def words_in(blocks, style):
    texts = ("".join(run.text if run.style & style else " " for run in runs_of(b)) for b in blocks)
    return " ".join(texts).split()


def starting_on(blocks, page):
    return [b for b in blocks if b.role is not Role.FOOTNOTE and runs_of(b)[0].page == page]


@pytest.mark.parametrize(
    ("name", "last"), [(ORDER, 1163), (NOTICE, 161), ("pdf/SR-CHX-2016-20-order.pdf", 310)]
)
def test_footnotes_and_their_marks_come_in_unbroken_sequence(reading, name, last):
    blocks = reading(name).blocks
    numbers = [str(number) for number in range(1, last + 1)]
    assert [block.note for block in blocks if block.role is Role.FOOTNOTE] == numbers
    body = [block for block in blocks if block.role is not Role.FOOTNOTE]
    assert words_in(body, Style.SUPERSCRIPT) == numbers


def test_the_registers_head_gives_the_issue_and_no_furniture_is_left(reading):
    assert reading(ORDER).issue == RegisterIssue(88, date(2023, 9, 12), 62626)
    assert reading(NOTICE).issue == RegisterIssue(88, date(2023, 3, 21), 17085)
    for name in (ORDER, NOTICE):
        text = "\n".join(block.text for block in reading(name).blocks)
        assert not re.search(r"USCA11|VerDate|PROD with|Vol\. 88|\d of (60|217)|\bA\d\d\b|\sContinued", text)


@pytest.mark.parametrize(
    ("page", "labels"),
    [
        (38, "a i ii b c d a b"),
        (39, "c d e f a i A I II III IV B I II III C D ii A B iii A B"),
        (40, "C iv A B i ii b i A B C D I II E"),
        (41, "ii iii A B I II III iv A B c d a"),
    ],
)
def test_the_redline_has_the_paragraphs_of_the_page(reading, page, labels):
    blocks = starting_on(reading(NOTICE).blocks, page)
    assert [m[1] for block in blocks if (m := re.match(r"\[?\((\w+)\)", block.text))] == labels.split()
    assert not any(block.text[0].islower() for block in blocks)


def test_the_redline_has_the_italics_of_the_page(reading):
    def shape(block):
        """Whether none, some or all of a paragraph is italic."""
        italic = {Style.ITALIC in run.style for run in block.runs if run.text.strip()}
        return "some" if len(italic) == 2 else "all" if True in italic else "none"

    first, second = (starting_on(reading(NOTICE).blocks, page) for page in (38, 39))
    assert [shape(b) for b in first if b.text[0] in "(“"] == ["all", "some", "all", "all"] + ["some"] * 2 + [
        "none"
    ] * 3
    assert [shape(b) for b in second] == ["some"] + ["none"] * 4 + ["some"] * 2 + ["all"] * 17


def test_the_registers_table_is_one_over_eleven_pages(reading):
    table = [block for block in reading(NOTICE).blocks if block.rows][-1]
    assert [row[0][0].text.rstrip(".") for row in table.rows[1:]] == [str(number) for number in range(1, 684)]
    assert {len(row) for row in table.rows} == {3}


def test_no_letter_of_a_page_is_lost_or_added(corpus, reading):
    ours = "".join(run.text for b in reading(NOTICE).blocks for run in runs_of(b) if run.page == 40)
    with pdfplumber.open(corpus / NOTICE) as file:
        theirs = "".join(
            sign["text"] for sign in file.pages[39].crop((40, 66, 580, 745)).chars if sign["upright"]
        )
    assert sorted(filter(str.isalnum, ours)) == sorted(filter(str.isalnum, theirs))


@pytest.mark.parametrize("producer", ["CriarAdobePDF", "LibreOfficeExport", "WordPublicarComoPDF"])
def test_four_producers_agree_on_the_struck_words(reading, producer):
    first, other = (
        words_in(reading(f"redlines/pdf/BR_L10973-{name}.pdf").blocks, STRUCK)
        for name in ("ChromeSaveAsPDF", producer)
    )
    assert len(first) > 1500
    assert SequenceMatcher(None, first, other, autojunk=False).ratio() >= 0.99


@pytest.mark.parametrize(
    ("name", "page", "style", "counts"),
    [
        ("HB0002", 1, Style.DOUBLE_STRIKE, [1, 1, 1, 34, 5]),
        ("HB0002", 1, Style.UNDERLINE, [1, 1, 1, 32, 8]),
        ("HB0012", 3, Style.DOUBLE_STRIKE, [7, 1]),
        ("HB0012", 3, Style.UNDERLINE, [2, 12, 3, 38, 7, 4, 3, 1, 13]),
    ],
)
def test_marylands_marked_words_paragraph_by_paragraph(reading, name, page, style, counts):
    blocks = starting_on(reading(f"redlines/pdf/MD_2023_{name}.pdf").blocks, page)
    assert [count for block in blocks if (count := len(words_in([block], style)))] == counts


@pytest.mark.parametrize("name", ["HB0002", "HB0006", "HB0012", "HB0036"])
def test_marylands_left_and_right_running_heads_go(reading, name):
    text = " ".join(block.text for block in reading(f"redlines/pdf/MD_2023_{name}.pdf").blocks)
    assert not re.search(r"Ch\. \d|, Governor|– \d+ –", text)
