"""An exhibit that is typeset and read again has the same paragraphs, cells and marks."""

import pytest

from ruleline_core.body import Role
from ruleline_extractor.readers.pdf import read_pdf

from .exhibit import HEAD, Layout, Paragraph, expected, make_exhibit, shown_block
from .producers import by_chromium, by_libreoffice, by_reportlab

LAYOUTS = [
    Layout(),
    Layout(spacing=2, after=0),
    Layout(after=0, justified=True, font="Liberation Sans"),
    Layout(hanging=False, after=6),
    Layout(hanging=False, spacing=2, after=0, justified=True),
]


@pytest.fixture(scope="module")
def typeset(libreoffice, tmp_path_factory):
    exhibits = [(make_exhibit(seed), layout) for seed, layout in enumerate(LAYOUTS)]
    return by_libreoffice(libreoffice, tmp_path_factory.mktemp("exhibits"), exhibits)


def assert_read_back(data, items):
    head, *blocks = read_pdf(data).blocks
    assert head.role is Role.HEADING
    assert head.text.startswith(f"{HEAD} Page ")
    assert [shown_block(block) for block in blocks] == expected(items)
    table = next(block for block in blocks if block.rows)
    assert len({run.page for row in table.rows for cell in row for run in cell}) > 1


@pytest.mark.parametrize("seed", range(len(LAYOUTS)))
def test_libreoffice(typeset, seed):
    assert_read_back(typeset[seed], make_exhibit(seed))


def test_chromium(chromium, tmp_path):
    items = make_exhibit(7)
    assert_read_back(by_chromium(chromium, tmp_path, items, Layout(justified=True)), items)


@pytest.mark.parametrize("spacing", [1, 2])
@pytest.mark.parametrize("after", [0, 12])
def test_reportlab(spacing, after):
    items = make_exhibit(spacing + after)
    assert_read_back(by_reportlab(items, Layout(hanging=False, spacing=spacing, after=after)), items)


def test_a_mark_carries_on_over_a_page_break(typeset):
    blocks = [block for data in typeset for block in read_pdf(data).blocks]
    runs = [(a, b) for block in blocks for a, b in zip(block.runs, block.runs[1:], strict=False)]
    assert any(a.page + 1 == b.page and a.style == b.style and a.style for a, b in runs)


def test_indent_follows_depth(typeset):
    _, *blocks = read_pdf(typeset[0]).blocks
    pairs = zip(make_exhibit(0), blocks, strict=True)
    found = {(item.depth, b.indent) for item, b in pairs if isinstance(item, Paragraph) and "\t" in item.text}
    assert found == {(0, 0), (1, 36), (2, 72)}
