import pytest
from hypothesis import given
from hypothesis import strategies as st

from ruleline_core.body import Role, Style
from ruleline_core.errors import Refused
from ruleline_extractor.readers.html import read_html


def blocks(source):
    return list(read_html(source.encode()).blocks)


def texts(source):
    return [block.text for block in blocks(source)]


def runs(source):
    return [(run.text, run.style) for block in blocks(source) for run in block.runs]


def view(source, without):
    shown = ("".join(run.text for run in block.runs if not run.style & without) for block in blocks(source))
    return [" ".join(text.split()) for text in shown if text.strip()]


@pytest.mark.parametrize(
    ("source", "style"),
    [
        ("<U>x</U>", Style.UNDERLINE),
        ("<em><strong>x</strong></em>", Style.ITALIC | Style.BOLD),
        ("<strike>x</strike>", Style.STRIKE),
        ("<s><i>x</i></s>", Style.STRIKE | Style.ITALIC),
        ("<ins>x</ins>", Style.INSERTED),
        ('<del style="text-decoration: line-through">x</del>', Style.DELETED),
        ('<span style="TEXT-DECORATION: Underline !important">x</span>', Style.UNDERLINE),
        (
            '<p style="text-decoration-line: underline; text-decoration-style: double">x',
            Style.DOUBLE_UNDERLINE,
        ),
        ("<u style='text-underline:double'>x</u>", Style.DOUBLE_UNDERLINE),
        ("<s style='text-line-through:double'>x</s>", Style.DOUBLE_STRIKE),
        ('<font style="border-bottom: 3px double #000">x</font>', Style.DOUBLE_UNDERLINE),
        ('<p style="border-bottom: 1px solid">x', Style.PLAIN),
        ('<p style="font: italic bold 10pt Times">x', Style.ITALIC | Style.BOLD),
        ('<i><b style="font-style: normal; font-weight: 400">x</b></i>', Style.PLAIN),
        ('<u style="text-decoration: none">x</u>', Style.PLAIN),
        ('<u><span style="text-decoration: none">x</span></u>', Style.UNDERLINE),
        ('<style>a { text-decoration: underline }</style><a href="r">x</a>', Style.PLAIN),
        ("<style><!-- /* a */ p.N, span.N {font-style:italic} --></style><span class=N>x", Style.ITALIC),
        (
            "<style>.a .b{font-weight:700} i{font-weight:400}</style><p class=a><i class=b>x",
            Style.ITALIC | Style.BOLD,
        ),
        ("<style>@media print { p {display:none} } p:odd( {display:none}</style><p>x", Style.PLAIN),
        ('<?xml version="1.0"?><html><head><title/></head><body><u/>x</body></html>', Style.PLAIN),
    ],
)
def test_marks_come_from_tags_inline_styles_and_sheets(source, style):
    assert runs(source) == [("x", style)]


@pytest.mark.parametrize("source", ["<u><p>a</p><p>b</p></u><p>c", "<p><u>a</p><p>b</u></p><p>c"])
def test_an_underline_runs_across_paragraphs_as_in_a_browser(source):
    assert runs(source) == [("a", Style.UNDERLINE), ("b", Style.UNDERLINE), ("c", Style.PLAIN)]


@given(st.lists(st.tuples(st.sampled_from(["span", "ins", "del"]), st.text("ab \n", max_size=4)), max_size=8))
def test_folding_spaces_never_joins_or_parts_words_in_either_text(pieces):
    source = "<p>x" + "".join(f"<{tag}>{text}</{tag}>" for tag, text in pieces)
    for without, gone in ((Style.INSERTED, "ins"), (Style.DELETED, "del")):
        expected = "x" + "".join(text for tag, text in pieces if tag != gone)
        assert view(source, without) == [" ".join(expected.split())]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("<ol><li>x<ol type=i start=4><li>y</ol><li value=7>z<li>w</ol>", ["1. x", "iv. y", "7. z", "8. w"]),
        ('<ol style="list-style: upper-alpha inside"><li><p>x<p>y</ol>', ["A. x", "y"]),
        ('<ol style="list-style-type: none"><li>x</ol>', ["x"]),
        ("<ol><li>(a) x<li>[(b)] y</ol>", ["(a) x", "[(b)] y"]),
        ("<ul><li>x<li>(1) y</ul>", ["• x", "(1) y"]),
        (
            '<style>.k > li:before{content:"(" counter(k,lower-latin) ")\\0000a0"}</style><ol class=k><li>x',
            ["(a) x"],
        ),
        ("<p><![if !supportLists]>(a)<span>&nbsp;&nbsp; </span><![endif]>x<o:p></o:p>", ["(a) x"]),
    ],
)
def test_list_items_have_the_labels_that_a_browser_prints(source, expected):
    assert texts(source) == expected


def test_inserted_and_deleted_items_count_in_one_text_only():
    source = "<ol type=a><li><del>Gone.</del><li>Kept.<li><ins>New.</ins></ol>"
    assert view(source, Style.INSERTED) == ["a. Gone.", "b. Kept."]
    assert view(source, Style.DELETED) == ["a. Kept.", "b. New."]


def test_line_breaks_part_paragraphs_unless_they_wrap_a_sentence():
    source = "<h2>Rule 4.<br>Halts</h2>(a) Trading stops<br>at once;<br>(b) It resumes.<br><br>notes follow"
    assert texts(source) == ["Rule 4. Halts", "(a) Trading stops at once;", "(b) It resumes.", "notes follow"]
    assert blocks(source)[0].role is Role.HEADING


def test_typography_is_spelled_as_in_other_formats():
    assert texts("<p>Rule&nbsp;6.75&#8209;O &#xfb01;l&shy;ing") == ["Rule 6.75-O filing"]


def test_indents_grow_with_margins_and_nesting():
    source = '<p>a<p>&nbsp;&nbsp;b<blockquote>c<p style="margin:0 0 0 1in; text-indent:-.5in">d</blockquote>'
    assert [block.indent for block in blocks(source)] == [0, 6, 30, 66]


def test_spans_keep_the_columns_in_line():
    source = """<table><caption>Ticks</caption><tr><th colspan=2>Class<th>Tick
        <tr><td>ABC<td>low<td rowspan=2>$0.01
        <tr><td rowspan=2><p>X<p>Y<td>any<tr><td>top<td><u>$1</u></table>"""
    assert texts(source) == ["Ticks", "Class\t\tTick\nABC\tlow\t$0.01\nX Y\tany\t$0.01\nX Y\ttop\t$1"]
    assert blocks(source)[1].rows[3][2][0].style == Style.UNDERLINE


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("<tr><td>&nbsp;<td>[(4)]<u>(b)</u><td><p>Orders.<p>More.", ["[(4)](b) Orders.", "More."]),
        ("<tr><td colspan=2>Rule 3<tr><td>.01<td>Halts.", ["Rule 3", ".01 Halts."]),
        ("<tr><td><p>Framed.<table><tr><td>a<td>1<tr><td>b<td>2</table>", ["Framed.", "a\t1\nb\t2"]),
        ("<tr><td>Tier<td>Fee<tr><td>(1)<td>free", ["Tier\tFee\n(1)\tfree"]),
        ("<tr><td>.05<td>.10", [".05\t.10"]),
    ],
)
def test_only_a_table_that_lays_out_text_becomes_paragraphs(rows, expected):
    assert texts(f"<table>{rows}</table>") == expected


NOTES = {
    "word": """<p>Fee.<a href="#_ftn1" name="_ftnref1"><span>[1]</span></a></p>
        <div id=ftn1><p><a href="#_ftnref1" name="_ftn1"><span>[1]</span></a> 1 day.</p></div>""",
    "register": """<p>Fee.<sup>[<a href="#footnote-1-p9" id="citation-1-p9">1</a>] </sup></p>
        <div id="footnote-1-p9"><p>1. 1 day.</p><a href="#citation-1-p9">Back to Citation</a></div>""",
    "list": """<p>Fee.<sup id="r1"><a href="#n1">1</a></sup></p>
        <ol><li id="n1"><p>1 day. <a href="#r1">↩</a></ol>""",
    "anchor": '<p>Fee.<a href="#P9"><sup>1</sup></a><p><a name="P9"><sup>1</sup></a> 1 day.',
    "table": '<p>Fee.<a href="#P9"><sup>1</sup></a><table><tr><td><a name="P9">1</a><td>1 day.</table>',
    "unlinked": "<p>Fee.<sup>1</sup><hr><p><sup>1</sup>1 day.",
}


@pytest.mark.parametrize("form", NOTES)
def test_footnotes_are_tied_to_their_marks(form):
    body, note = blocks(NOTES[form])
    assert [(run.text, run.style) for run in body.runs] == [("Fee.", Style.PLAIN), ("1", Style.SUPERSCRIPT)]
    assert (note.role, note.note, note.text) == (Role.FOOTNOTE, "1", "1 day.")


def test_a_space_inside_a_mark_stays_between_the_words():
    source = '<p>Act<sup>[<a href="#n1">1</a>] </sup>and<p id="n1">1. Note.'
    assert runs(source)[:3] == [("Act", Style.PLAIN), ("1", Style.SUPERSCRIPT), (" and", Style.PLAIN)]


@pytest.mark.parametrize(
    ("body", "count"),
    [
        ("<ol><li>x</ol>", 1),
        ("<span class=rule-added>x", 1),
        ("<nav><ol><li>a</ol></nav><ol type=a><li>x", 0),
    ],
)
def test_a_linked_sheet_that_may_matter_is_a_warning(body, count):
    assert len(read_html(f'<link rel="stylesheet" href="site.css">{body}'.encode()).warnings) == count


def test_a_link_to_a_paragraph_is_no_footnote():
    found = blocks('<p>See <a href="#p2">(2)</a>.<p id="p2">(2) Halts.')
    assert [(block.note, block.text) for block in found] == [(None, "See (2)."), (None, "(2) Halts.")]


def test_navigation_scripts_and_hidden_text_are_left_out():
    source = """<title>Site</title><header>Log in</header><nav>Home</nav>
        <main><header><h1>Rule 2</h1></header>
        <script>go()</script><p>Or<!-- x -->ders <span class="printed-page-inline">Page 9</span>rank.
        <span hidden>a</span><span style="display:none">b</span>
        <button>Print</button></main><footer>©</footer>"""
    assert texts(source) == ["Rule 2", "Orders rank."]


def test_a_page_header_gives_its_file_number_once():
    source = '<div title="header"><p>SR-EXAMPLE-2024-007 Page 3 of 9</div><p>x<div title="footer">3</div>'
    assert texts(source) == ["SR-EXAMPLE-2024-007", "x"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "windows-1252", "macintosh"])
def test_a_declared_encoding_gives_the_same_text(encoding):
    (block,) = read_html(f'<meta charset="{encoding}"><p>“§ 5–7”'.encode(encoding)).blocks
    assert block.text == "“§ 5–7”"


def test_the_secs_listing_page_gives_its_table_without_its_menus(corpus):
    found = read_html((corpus / "api" / "sec-listing-nyse.html").read_bytes()).blocks
    (table,) = (block for block in found if block.rows)
    assert [len(row) for row in table.rows] == [5] * 11
    assert not any("Staff Guidance" in block.text for block in found)


@pytest.mark.parametrize(
    ("start", "repeated", "times", "cause"),
    [
        ("", "<div>", 100_000, "nested more than 256"),
        ("", "<span>", 300, "nested more than 256"),
        ("", "<table><tr><td>", 300, "nested more than 256"),
        ("<table>", "<tr><td colspan=1000>x<td colspan=1000>y", 1001, "more than 2,000,000 cells"),
        ("<script>", "x", 1, "no text"),
    ],
)
def test_a_refusal_names_its_cause(start, repeated, times, cause):
    with pytest.raises(Refused, match=cause):
        blocks(start + repeated * times)


def test_tags_left_open_in_each_paragraph_are_not_nesting():
    assert texts("<p><font size=2>x" * 1000) == ["x"] * 1000


def test_the_deepest_page_that_is_allowed_is_read():
    assert texts("<div>" * 255 + "x") == ["x"]
