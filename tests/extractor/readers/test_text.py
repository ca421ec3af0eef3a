import textwrap

import pytest

from ruleline_core.body import Role, Style
from ruleline_extractor.readers import read


def blocks(text):
    return list(read(text.encode()).blocks)


def texts(text):
    return [block.text for block in blocks(text)]


def runs(text):
    return [(run.text, run.style) for run in blocks(text)[0].runs]


@pytest.mark.parametrize(
    ("source", "style"),
    [
        ("<u>new</u>", Style.UNDERLINE),
        ("<INS>new</INS>", Style.INSERTED),
        ('<del class="x">new</del>', Style.DELETED),
        ("~~new~~", Style.STRIKE),
        ("*new*", Style.ITALIC),
        ("**new**", Style.BOLD),
        ("***new***", Style.BOLD | Style.ITALIC),
        ("**<u>new</u>**", Style.BOLD | Style.UNDERLINE),
    ],
)
def test_a_mark_is_kept_to_the_character(source, style):
    assert runs(f"re{source}al") == [("re", Style.PLAIN), ("new", style), ("al", Style.PLAIN)]


@pytest.mark.parametrize(
    "line",
    [
        "1. Purpose",
        "(a) Orders.",
        "* * * * *",
        "*****",
        "[may not](b) Quotes [are](or will be) firm.",
        "Fees are $0.25*, or $0.30*, a contract.",
        "** Only on the floor.",
        "25 * $2 + 5 * $3",
        "See the_long_name or ______ if x < 5 and y > 2 & so on.",
        "From $1 to $2.",
    ],
)
def test_what_only_looks_like_markup_is_text(line):
    assert runs(line) == [(line, Style.PLAIN)]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"\$0.05 \(net\)", "$0.05 (net)"),
        (
            "See [Rule 5](https://example.org/5) and <https://example.org>.",
            "See Rule 5 and https://example.org.",
        ),
        ("![](_page_0.jpeg)Text", "Text"),
        ("- (a) Orders.", "(a) Orders."),
        ("##\u00a0**Rule 5. Orders**", "Rule 5. Orders"),
        ("S&amp;P\u00a0500  of\ufb01ce", "S&P 500 office"),
        ("(a)\tOrders are firm.", "(a) Orders are firm."),
        (r"\* \* \* \* \*", "* * * * *"),
    ],
)
def test_markup_is_taken_off(source, text):
    assert texts(source) == [text]


@pytest.mark.parametrize(
    "source",
    [
        "¹² See Rule 5.",
        "<sup>12</sup>See Rule 5.",
        "<sup>&</sup>lt;sup>12</sup> See Rule 5.",
        "<sup>12 &</sup>lt;u>See</u> Rule 5.",
        r" $<sup>^{12}\,</sup>See$  Rule 5.",
        r"$<sup>^{\rm 12}\,See$ Rule 5.",
        "[^12]: See Rule 5.",
    ],
)
def test_a_footnote_is_read_however_its_number_was_broken(source):
    assert [(b.role, b.note, b.text) for b in blocks(source)] == [(Role.FOOTNOTE, "12", "See Rule 5.")]


def test_a_tag_may_span_paragraphs_but_an_unclosed_one_does_not():
    styles = [block.runs[0].style for block in blocks("<u>One.\n\nTwo.</u>\n\n<i>Three.\n\nFour.")]
    assert styles == [Style.UNDERLINE, Style.UNDERLINE, Style.ITALIC, Style.PLAIN]


RULE = [
    "Rule 5.1. Orders",
    "(a) A member may enter a market-wide order in any class that the Exchange has opened for trading, "
    "subject to the limits that are set out in paragraph (b) below and in Rule 5.2.",
    "(b) An order that is larger than the limit for its class is rejected, unless:",
    "(1) the member has asked in advance for a higher limit and the Exchange has granted it; or",
    "(2) the order closes a position that the member held at the opening of that trading day.",
    "* * * * *",
]


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
@pytest.mark.parametrize("width", [*range(44, 90, 3), 999])
def test_paragraphs_are_the_same_at_any_margin(width, gap):
    assert texts(gap.join(textwrap.fill(paragraph, width) for paragraph in RULE)) == RULE


def test_a_hyphen_at_the_margin_goes_only_if_the_file_spells_the_word_without_it():
    source = "The regulatory fee is paid to the self-\nregulatory organization under its regu-\nlatory rules."
    assert texts(source) == [
        "The regulatory fee is paid to the self-regulatory organization under its regulatory rules."
    ]


def test_page_furniture_goes_but_the_first_running_head_stays():
    source = "SR-BOX-2020-01 Page 3 of 9\n(a) The first paragraph is this one.\n\n3\n\f"
    found = blocks(source + "SR-BOX-2020-01 Page 4 of 9\n(b) The next.")
    assert [(b.role, b.text[:6], b.runs[0].page) for b in found] == [
        (Role.HEADING, "SR-BOX", 1),
        (Role.PARAGRAPH, "(a) Th", 1),
        (Role.PARAGRAPH, "(b) Th", 2),
    ]


def test_the_registers_page_head_gives_its_issue_and_goes():
    head = "902 Federal Register / Vol. 83, No. 9 / Monday, May 7, 2018 / Notices"
    reading = read(f"{head}\nThe ‘‘Act’’ applies.\nabc on DSK1PROD with NOTICES".encode())
    assert [block.text for block in reading.blocks] == ["The “Act” applies."]
    assert (reading.issue.volume, str(reading.issue.published)) == (83, "2018-05-07")


@pytest.mark.parametrize(
    ("source", "table"),
    [
        ("| Tier | Fee |\n|---|--:|\n| A<br>or B | 1 \\| 2 |", "Tier\tFee\nA or B\t1 | 2"),
        ("Tier\tFee\n1\t$0.50\n2\t$0.40", None),
        ("Tier | Fee\n--- | ---\nA | 1", "Tier\tFee\nA\t1"),
        (
            "Class\tFee\nOptions on the\t$1\nIndex\t\nOthers\t$2",
            "Class\tFee\nOptions on the Index\t$1\nOthers\t$2",
        ),
        (
            "Class\tFee\nAll (if listed\t$1\n\nunder Rule 2)\n\nRest\t$2",
            "Class\tFee\nAll (if listed under Rule 2)\t$1\nRest\t$2",
        ),
        ("Class\tFee\nA\t$1\n\n7\n\nClass\tFee\nB\t$2", "Class\tFee\nA\t$1\nB\t$2"),
        ("Origin\tFee\nCustomer Orders in Penny Classes\t$1\nFirms\t\nAll\t$2", None),
    ],
)
def test_a_table_has_its_wrapped_cells_joined(source, table):
    assert [(block.role, block.text) for block in blocks(source)] == [(Role.TABLE, table or source)]


def test_the_table_of_increments_has_six_whole_classes(corpus):
    reading = read((corpus / "filings" / "SR-CBOE-2018-066.txt").read_bytes())
    table = next(block for block in reading.blocks if block.rows)
    names = [row.split("\t")[0] for row in table.text.split("\n")[1:]]
    assert [bool(name) for name in names] == [True, False, True, False, True, True, True, False, True]
    assert all(name.count("(") == name.count(")") for name in names)
    assert names[0].endswith("8.14)")
    assert {run.style for row in table.rows for cell in row for run in cell} == {Style.UNDERLINE}


@pytest.mark.parametrize("mark", ["*", "**"])
def test_a_short_emphasized_cell_is_no_bullet(mark):
    head = "\t".join(f"{mark}{word}{mark}" for word in ("Class", "Step", "Price Band"))
    [table] = read(f"{head}\nIndex\t$1\tAll\n".encode()).blocks
    assert table.text == "Class\tStep\tPrice Band\nIndex\t$1\tAll"


def test_note_numbers_that_windows_1252_half_lowered_are_raised_again():
    numbers = ["¹", "²", "³", "4", "5", "6", "7", "8", "9", "¹°", "¹¹", "¹²", "¹³", "¹4"]
    text = "Bids are firm.\n\n" + "".join(f"{number} A note.\n\n" for number in numbers) + "45 Days apply.\n"
    notes = [block.note for block in read(text.encode("cp1252")).blocks]
    assert notes == [None, *map(str, range(1, 15)), None]


@pytest.mark.parametrize(("fee", "note"), [("$0.50*", "* Doubled at night."), ("$0.50", "Doubled at night.")])
def test_the_asterisk_of_a_tables_note_is_no_bullet(fee, note):
    assert blocks(f"Tier\tFee\nA\t{fee}\n\n* Doubled at night.\n")[-1].text == note
