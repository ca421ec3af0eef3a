import io

import pytest
from reportlab import platypus

from ruleline_extractor.readers.pdf import read_pdf

from .exhibit import shown_block
from .producers import LETTER, drawn, write

GRID = ("GRID", (0, 0), (-1, -1), 0.5, "black")
ROWS = [["Class", "Maker", "Taker"], ["Penny", "<u:$0.25>", "$0.50"], ["Other", "[$0.40]", "<u:$0.85>"]]


def read(data):
    return [shown_block(block) for block in read_pdf(data).blocks]


def typeset(rows, *style):
    cells = [[platypus.Paragraph(c.replace(">", "</u>").replace("<u:", "<u>")) for c in row] for row in rows]
    file = io.BytesIO()
    table = platypus.Table(cells, 90, style=style)
    platypus.SimpleDocTemplate(file, pagesize=LETTER).build([table])
    return read(file.getvalue())


@pytest.mark.parametrize(
    "style",
    [
        [GRID],
        [GRID, ("BOTTOMPADDING", (0, 0), (-1, -1), 0), ("LEFTPADDING", (0, 0), (-1, -1), 1)],
        [GRID, ("BACKGROUND", (0, 0), (-1, 0), "lightgrey")],
        [("INNERGRID", *GRID[1:])],
        [("LINEBELOW", *GRID[1:]), ("BOTTOMPADDING", (0, 0), (-1, -1), 1)],
        [("BOX", *GRID[1:])],
        [],
    ],
    ids=["grid", "tight", "shaded", "inner", "rows-only", "box-only", "unruled"],
)
def test_borders_are_not_underlines(style):
    assert typeset(ROWS, *style) == [ROWS]


@pytest.mark.parametrize("style", [[GRID], []], ids=["grid", "unruled"])
def test_a_wrapped_cell_is_joined(style):
    rows = [["Class", "Fee"], ["Penny", "<u:the lesser of one cent and the spread>"], ["Other", "none"]]
    assert typeset(rows, *style) == [rows]


def test_a_merged_cell_stands_in_its_first_row_and_column():
    rows = [
        ["Fees for all orders that take liquidity", "", ""],
        ["Customer orders in any penny class", "A", "1"],
    ]
    rows.append(["", "B", "2"])
    assert typeset(rows, GRID, ("SPAN", (0, 0), (2, 0)), ("SPAN", (0, 1), (0, 2))) == [rows]


def test_a_row_that_the_page_break_cuts_is_joined():
    def part(top, *rows):
        def page(canvas):
            canvas.grid([72, 200, 500], [top - 20 * index for index in range(len(rows) + 1)])
            for index, (left, right) in enumerate(rows):
                write(canvas, [left], 76, top - 14 - 20 * index)
                write(canvas, [right], 204, top - 14 - 20 * index)

        return page

    first = part(130, ("Tier", "Criteria"), ("1", "Adds at least one percent of"))
    second = part(720, ("Tier", "Criteria"), ("", "total volume."), ("2", "Any other."))
    rows = [["Tier", "Criteria"], ["1", "Adds at least one percent of total volume."], ["2", "Any other."]]
    assert read(drawn(first, second)) == [rows]


@pytest.mark.parametrize(
    "labels", [["(a)", "(b)"], ["(a)–(c)", "(d) - (f)"], [".01", ".02-.04"], ["1.", "2."]]
)
def test_labels_and_their_tabs_are_not_a_table(labels):
    def page(canvas):
        write(canvas, labels)
        write(canvas, ["No change."] * 2, x=144)

    assert read(drawn(page)) == [f"{label} No change." for label in labels]


def test_an_underline_just_above_a_table_is_no_border():
    def page(canvas):
        write(canvas, ["Fees for all Members"])
        canvas.line(72, 698.6, 176, 698.6)
        canvas.grid([66, 130, 300], [697, 677])
        write(canvas, ["Penny"], 72, 683)
        write(canvas, ["$0.25"], 136, 683)

    assert read(drawn(page)) == ["<u:Fees for all Members>", [["Penny", "$0.25"]]]
