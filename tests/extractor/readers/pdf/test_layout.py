"""Paragraphs, columns, hyphens, footnotes and page furniture, on pages drawn for the purpose."""

from datetime import date

import pytest

from ruleline_core.body import Role
from ruleline_extractor.readers.pdf import read_pdf
from ruleline_extractor.reading import RegisterIssue

from .exhibit import shown_block
from .producers import drawn, write

FULL = "The Exchange may determine on a class-by-class basis that orders which rest in the book are"
FILLER = [
    FULL,
    *["quoted in the increment that the Exchange has announced to its Members and that they are"] * 44,
]


def blocks(*pages):
    return read_pdf(drawn(*pages)).blocks


def texts(*pages):
    return [block.text for block in blocks(*pages)]


def lines(*own, **place):
    return lambda canvas: write(canvas, own, **place)


@pytest.mark.parametrize(
    ("own", "count"),
    [
        ([FULL, "cancelled.", "(b) No change.", "* * * * *", ".01 No change."], 4),
        ([FULL, "(i) cancelled or (ii) routed."], 1),
        ([FULL, "Priority Customer orders."], 1),
        ([FULL, "cancelled.", "Each Member is told."], 2),
        ([FULL[:-3] + "go.", "Each Member is told."], 1),
        ([FULL[:-3] + "go.", "(b) Each Member is told."], 2),
        (["(1) orders; and", "(2) quotes; or", "[(3)] (4) responses."], 3),
        (["      " + FULL[:-9], FILLER[1][:-3] + "of:", "(1) a cent or (2) a nickel."], 1),
        (["Rule 6.42. Increments", "The Exchange sets them."], 2),
    ],
)
def test_paragraph_breaks_with_no_spacing_to_show_them(own, count):
    found = texts(lines(*own))
    assert len(found) == count
    assert " ".join(found) == " ".join(line.strip() for line in own)


def test_a_paragraph_carries_on_over_a_page_and_each_run_keeps_its_page():
    (block,) = blocks(lines(*FILLER), lines("Priority Customer orders."))
    assert [run.page for run in block.runs] == [1, 2]
    assert block.text.endswith("they are Priority Customer orders.")


def test_lines_that_are_centred_or_set_right_do_not_run_together():
    def page(canvas):
        canvas.drawRightString(540, 700, "EXHIBIT 5")
        canvas.drawCentredString(306, 686, "(additions to the text of the rule are shown underlined)")
        canvas.drawCentredString(306, 672, "Administration of Example Options Exchange")
        write(canvas, FILLER[:3], y=640)

    assert len(blocks(page)) == 4


def test_headings_are_told_from_paragraphs():
    def page(canvas):
        write(canvas, ["II. Background", "", *FILLER[:2], "cancelled.", "", "(a) General"], y=670)
        canvas.setFont("Times-Bold", 12)
        write(canvas, ["Rule 6.42. Increments"])

    assert [block.role for block in blocks(page)] == [Role.HEADING] * 2 + [Role.PARAGRAPH] * 2


def test_a_title_at_the_head_of_a_page_is_a_paragraph_of_its_own():
    full = lines(*FILLER, FULL.lower()[:-3] + "fade.", y=720)
    assert texts(full, lines("Interpretations and Policies:"))[1:] == ["Interpretations and Policies:"]


@pytest.mark.parametrize(
    ("wrap", "end", "joined"),
    [
        (" ", "no.", "no.[05]10"),
        (" ", "no. ", "no. [05]10"),
        ("", "no.", "no. [05]10"),
        ("", "$0.", "$0.[05]10"),
        (" ", "not", "not [05]10"),
    ],
)
def test_a_break_at_a_bracket_is_no_space_where_the_file_keeps_its_spaces(wrap, end, joined):
    (text,) = texts(lines(FULL + wrap, f"{FILLER[1][:-9]} {end}", "[05]10 each."))
    assert text.endswith(f"{joined} each.")


def test_a_line_too_full_for_its_space_still_has_one():
    (text,) = texts(lines(FULL + " ", f"{FILLER[1]} [each]", "quoted."))
    assert text.endswith("[each] quoted.")


def test_a_page_that_was_left_unfilled_ends_its_paragraph():
    assert len(blocks(lines(FULL), lines("Priority Customer orders."))) == 2


@pytest.mark.parametrize(
    ("end", "start", "elsewhere", "joined"),
    [
        ("incre-", "ment", "", "increment"),
        ("elec-", "tronic", "It is electronic.", "electronic"),
        ("open-", "outcry", "", "open-outcry"),
        ("re-", "open", "They re-open.", "re-open"),
        ("Market-", "Maker", "", "Market-Maker"),
        ("SR-EXAMPLE-", "2024-001", "", "SR-EXAMPLE-2024-001"),
        ("19b–", "4", "", "19b–4"),
        ("pre-", "and post-trade", "", "pre- and post-trade"),
        ("and/", "or", "", "and/or"),
    ],
)
def test_only_a_hyphen_that_the_line_break_made_is_taken_out(end, start, elsewhere, joined):
    assert texts(lines(f"{FULL} {end}", f"{start} too.", "", elsewhere))[0] == f"{FULL} {joined} too."


def test_a_running_head_goes_but_is_kept_once_where_it_names_the_filing():
    def page(number):
        def draw(canvas):
            write(canvas, [f"SR-EXAMPLE-2024-001    Page {number} of 35", "Example Options Exchange"], y=755)
            write(canvas, ["* * * * *", f"({number}) No change."])
            canvas.drawCentredString(306, 40, f"- {number} -")

        return draw

    found = blocks(page(30), page(31), page(32))
    assert (found[0].role, found[0].text) == (Role.HEADING, "SR-EXAMPLE-2024-001 Page 30 of 35")
    assert [b.text for b in found[1:]] == [
        t for n in (30, 31, 32) for t in ("* * * * *", f"({n}) No change.")
    ]


def test_an_exhibit_named_only_in_the_running_head_is_kept_once():
    def page(label):
        return lambda canvas: (write(canvas, ["Exhibit 5"], 480, 750), write(canvas, [f"{label} No change."]))

    assert texts(page("(a)"), page("(b)")) == ["Exhibit 5", "(a) No change.", "(b) No change."]


def test_text_that_repeats_under_the_registers_head_stays():
    def page(canvas):
        write(canvas, ["Federal Register / Vol. 88, No. 54 / Tuesday, March 21, 2023 / Notices"], 150, 750)
        write(canvas, ["No change."], 45, 728)

    assert texts(page, page) == ["No change."] * 2


def test_text_that_repeats_in_the_body_stays():
    page = lines("No change.", "No change.")
    assert texts(page, page, page) == ["No change."] * 6


def test_line_numbers_in_the_margin_go():
    def page(canvas):
        for index, line in enumerate([FULL, "cancelled within", "5 seconds.", "(b) No change."]):
            canvas.drawRightString(50, 700 - 14 * index, str(index + 1))
            canvas.drawString(72, 700 - 14 * index, line)

    assert " ".join(texts(page)) == f"{FULL} cancelled within 5 seconds. (b) No change."


def raised(canvas, x, y, before, mark, after, size=12):
    text = canvas.beginText(x, y)
    for words, scale, rise in ((before, 1, 0), (mark, 0.65, size / 3), (after, 1, 0)):
        text.setFont("Times-Roman", size * scale)
        text.setRise(rise)
        text.textOut(words)
    canvas.drawText(text)
    canvas.setFont("Times-Roman", size)


@pytest.mark.parametrize("size", [10, 12])
def test_a_footnote_that_runs_on_is_joined_and_leaves_the_paragraph_whole(size):
    def first(canvas):
        raised(canvas, 72, 700, "Fees are waived.", "1", " They were not.")
        write(canvas, FILLER[:38], y=672)
        canvas.line(72, 120, 216, 120)
        raised(canvas, 72, 100, "", "1", " See the notice, which cites", size)

    def second(canvas):
        raised(canvas, 72, 700, "cancelled.", "2", "")
        canvas.line(72, 120, 540, 120)
        canvas.setFont("Times-Roman", size)
        write(canvas, ["15 U.S.C. 78f."], y=100)
        raised(canvas, 72, 80, "", "2", " Id.", size)

    opening, body, *notes = blocks(first, second)
    assert shown_block(opening) == "Fees are waived.<^:1> They were not."
    assert shown_block(body).endswith("they are cancelled.<^:2>")
    assert [(note.role, note.note, note.text) for note in notes] == [
        (Role.FOOTNOTE, "1", "See the notice, which cites 15 U.S.C. 78f."),
        (Role.FOOTNOTE, "2", "Id."),
    ]


@pytest.mark.parametrize("rule", [True, False])
def test_a_footnote_number_may_be_level_with_its_text(rule):
    def page(canvas):
        write(canvas, FILLER[:4], y=660)
        raised(canvas, 72, 700, "Fees are waived.", "1", "")
        if rule:
            canvas.line(72, 120, 216, 120)
        canvas.setFont("Times-Roman", 10)
        write(canvas, ["1 See the notice and", "15 U.S.C. 78f."], y=100)

    note = blocks(page)[-1]
    assert (note.note, note.text) == ("1", "See the notice and 15 U.S.C. 78f.")


def test_text_under_a_signature_line_is_no_footnote():
    def page(canvas):
        write(canvas, FILLER[:4])
        canvas.line(72, 120, 216, 120)
        write(canvas, ["Secretary"], y=105)

    assert [block.role for block in blocks(page)] == [Role.PARAGRAPH] * 2


@pytest.mark.parametrize("count", [2, 3])
def test_columns_are_read_downwards_even_when_drawn_across(count):
    words = "orders rest in the book until they are " + "traded or cancelled by " * (3 - count)

    def page(canvas):
        canvas.setFont("Times-Roman", 9)
        write(canvas, ["17086"], 45, 750)
        write(canvas, ["Federal Register / Vol. 88, No. 54 / Tuesday, March 21, 2023 / Notices"], 150, 750)
        for row in range(8):
            for column in range(count):
                canvas.drawString(45 + column * 531 / count, 720 - 10 * row, f"{words}at {column}{row}")

    reading = read_pdf(drawn(page))
    order = [f"{words}at {column}{row}" for column in range(count) for row in range(8)]
    assert [block.text for block in reading.blocks] == [" ".join(order)]
    assert reading.issue == RegisterIssue(88, date(2023, 3, 21), 17085)
