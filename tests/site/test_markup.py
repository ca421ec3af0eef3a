from html import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from ruleline_site import wording
from ruleline_site.inline import Layered, Stretch, tag

PLACES = st.lists(st.tuples(st.integers(0, 30), st.integers(1, 9)), max_size=5)


@given(st.text("ab <&>\"'", min_size=30, max_size=30), PLACES, PLACES)
def test_overlapping_layers_nest_and_keep_every_character(text, links, marks):
    layers = [
        [tag(name, at, at + size) for at, size in places] for name, places in (("a", links), ("i", marks))
    ]
    assert "".join(etree.fromstring(f"<p>{Layered(text, *layers).inline(0, 30)}</p>").itertext()) == text


def test_a_footnote_mark_parts_a_link_and_can_end_a_paragraph():
    marks = [Stretch(4, 4, "[1]"), Stretch(8, 8, "[2]")]
    found = Layered("Rule 6.1\nNext", marks, [tag("a", 0, 8)]).blocks()
    assert found == "<p><a>Rule</a>[1]<a> 6.1</a>[2]</p><p>Next</p>"


def test_lines_with_tabs_are_a_table_and_only_words_head_it():
    assert Layered("Class\tStep\nAll\t$1").blocks().count("<th") == 2
    assert Layered("SPX\t$5\nAll\t$1").blocks().count("<th") == 0


def test_attributes_are_escaped():
    assert escape('"><b>') in tag("a", 0, 1, href='"><b>').opening


@pytest.mark.parametrize(
    ("title", "subject"),
    [
        (
            "Self-Regulatory Organizations; X; Notice of Filing of a Proposed Rule Change To List Bonds",
            "List Bonds",
        ),
        (
            "Self-Regulatory Organizations; X; Order Approving a Proposed Rule Change",
            "Order Approving a Proposed Rule Change",
        ),
        (
            "Order on a Proposed Rule Change, as Modified by Amendment No. 1, Relating to Fees",
            "Relating to Fees",
        ),
        (
            "Order on a Proposed Rule Change, as Modified by Amendment Nos. 1, 2, and 3, To End Fees",
            "End Fees",
        ),
        ("Order on a Proposed Rule Change as Modified by Amendment No. 1 To End Fees", "End Fees"),
        ("Notice of Proposed Rule Change and Amendment No. 1 Thereto To End Fees", "End Fees"),
        (None, ""),
    ],
)
def test_a_title_loses_its_formula(title, subject):
    assert wording.subject(title) == subject


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        ("Orders of the Day. Each is kept.", "Orders of the Day"),
        ("Definitions\nIn this Rule:", "Definitions"),
        ("Bids never cross. Each is kept.", None),
        ("Amendment No. 1 applies.", None),
    ],
)
def test_only_title_case_is_a_heading(text, heading):
    assert wording.run_in_heading(text) == heading
