from io import BytesIO
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZipFile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ruleline_core.body import Role, Style
from ruleline_core.errors import Refused
from ruleline_extractor import limits
from ruleline_extractor.readers.docx import read_docx
from ruleline_extractor.readers.docx.labels import numeral

W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
OLD, NEW = Style.INSERTED, Style.DELETED  # what each view leaves out


def archive(files, method=ZIP_DEFLATED):
    packed = BytesIO()
    with ZipFile(packed, "w", method) as file:
        for name, content in files.items():
            file.writestr(name, content)
    return packed.getvalue()


def docx(body, namespace=W, **parts):
    links = "".join(f'<Relationship Type="{RELATIONSHIP}/{kind}" Target="{kind}.xml"/>' for kind in parts)
    files = {
        f"word/{kind}.xml": f'<w:{kind} xmlns:w="{namespace}">{content}</w:{kind}>'
        for kind, content in {"document": f"<w:body>{body}</w:body>", **parts}.items()
    }
    return archive({**files, "word/_rels/document.xml.rels": f"<Relationships>{links}</Relationships>"})


def r(text, look=""):
    return f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def p(*runs, settings="", mark=""):
    return f"<w:p><w:pPr>{settings}<w:rPr>{mark}</w:rPr></w:pPr>{''.join(runs)}</w:p>"


def tracked(kind, text):
    return f"<w:{kind}>{r(text)}</w:{kind}>"


def table(*rows):
    cells = ("".join(c if c.startswith("<w:tc>") else f"<w:tc>{p(r(c))}</w:tc>" for c in row) for row in rows)
    return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>"


def at(depth, key=1):
    return f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{key}"/></w:numPr>'


def level(depth, form, text, more=""):
    shape = f'<w:start w:val="1"/><w:numFmt w:val="{form}"/><w:lvlText w:val="{text}"/>'
    return f'<w:lvl w:ilvl="{depth}">{shape}{more}</w:lvl>'


def lists(*levels):
    restart = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="9"/></w:lvlOverride>'
    instances = (
        f'<w:num w:numId="{key}"><w:abstractNumId w:val="0"/>{more}</w:num>'
        for key, more in ((1, ""), (2, ""), (3, restart))
    )
    return f'<w:abstractNum w:abstractNumId="0">{"".join(levels)}</w:abstractNum>{"".join(instances)}'


OUTLINE = lists(level(0, "lowerLetter", "(%1)"), level(1, "lowerRoman", "(%2)"), level(2, "decimal", "%1.%3"))


def blocks(body, **parts):
    return list(read_docx(docx(body, **parts)).blocks)


def texts(body, **parts):
    return [block.text for block in blocks(body, **parts)]


def runs(body, **parts):
    return [(run.text, run.style) for run in blocks(body, **parts)[0].runs]


def view(data, without):
    text = ""
    for block in read_docx(data).blocks:
        lines = [[run for cell in row for run in cell] for row in block.rows] or [block.runs]
        text += "\n".join("".join(run.text for run in line if not run.style & without) for line in lines)
        text += "" if block.end & without else "\n"
    return [line.strip() for line in text.splitlines() if line.strip()]


def test_each_corpus_file_matches_its_accepted_and_rejected_versions(corpus):
    accepted = sorted((corpus / "redlines" / "docx").glob("*-Accepted.docx"))
    assert len(accepted) == 5
    for path in accepted:
        marked, rejected = (
            path.with_name(path.name.replace("-Accepted", end)).read_bytes() for end in ("", "-Rejected")
        )
        assert view(marked, NEW) == view(path.read_bytes(), Style.PLAIN)
        assert view(marked, OLD) == view(rejected, Style.PLAIN)
        assert view(marked, OLD) != view(marked, NEW)


@pytest.mark.parametrize(
    ("look", "style"),
    [
        ("<w:i/><w:b/>", Style.ITALIC | Style.BOLD),
        ('<w:u w:val="single"/>', Style.UNDERLINE),
        ('<w:u w:val="double"/>', Style.DOUBLE_UNDERLINE),
        ("<w:strike/>", Style.STRIKE),
        ("<w:dstrike/>", Style.DOUBLE_STRIKE),
        ('<w:vertAlign w:val="superscript"/>', Style.SUPERSCRIPT),
        ('<w:u w:val="none"/><w:i w:val="0"/><w:strike w:val="false"/>', Style.PLAIN),
        ('<w:u w:color="000000"/>', Style.PLAIN),
        ("<w:rPrChange><w:rPr><w:i/></w:rPr></w:rPrChange>", Style.PLAIN),
    ],
)
@pytest.mark.parametrize("namespace", [W, "http://purl.oclc.org/ooxml/wordprocessingml/main"])
def test_direct_formatting(look, style, namespace):
    assert runs(p(r("Fl", look), r("oor", look)), namespace=namespace) == [("Floor", style)]


def test_styles_inherit_toggle_and_yield_to_direct_formatting():
    styles = """
        <w:style w:styleId="A"><w:basedOn w:val="B"/><w:rPr><w:i/></w:rPr></w:style>
        <w:style w:styleId="B"><w:basedOn w:val="A"/><w:rPr><w:u w:val="single"/></w:rPr></w:style>
        <w:style w:styleId="Stress"><w:rPr><w:i/></w:rPr></w:style>"""
    body = p(
        r("a"), r("b", '<w:rStyle w:val="Stress"/>'), r("c", '<w:u w:val="none"/>'),
        settings='<w:pStyle w:val="A"/>',
    )  # fmt: skip
    expected = [("a", Style.ITALIC | Style.UNDERLINE), ("b", Style.UNDERLINE), ("c", Style.ITALIC)]
    assert runs(body, styles=styles) == expected


def test_a_links_underline_is_no_addition():
    styles = (
        '<w:style w:styleId="L"><w:name w:val="Hyperlink"/><w:rPr><w:u w:val="single"/></w:rPr></w:style>'
    )
    link = r("Rule 9", '<w:rStyle w:val="L"/>')
    assert runs(p(r("See "), f"<w:hyperlink>{link}</w:hyperlink>"), styles=styles) == [("See Rule 9", 0)]


def test_only_what_word_prints_is_text():
    begin, result, end = (
        f'<w:r><w:fldChar w:fldCharType="{x}"/></w:r>' for x in ("begin", "separate", "end")
    )
    code = "<w:r><w:instrText>IF </w:instrText></w:r>"
    body = p(
        begin, code, begin, code, result, r("inner"), end, result, r("Rule 7"), end,
        r(" secret", "<w:vanish/>"),
        f"<w:sdt><w:sdtPr/><w:sdtContent>{r(' applies')}</w:sdtContent></w:sdt>",
        f"<w:sdt><w:sdtPr><w:showingPlcHdr/></w:sdtPr><w:sdtContent>{r('Click')}</w:sdtContent></w:sdt>",
        f"<w:ins>{tracked('del', ' never')}</w:ins>",
        '<w:r><w:tab/><w:sym w:font="Symbol" w:char="F0A3"/><w:t>5</w:t><w:noBreakHyphen/><w:t>E</w:t></w:r>',
    )  # fmt: skip
    assert texts(p(r("Rule 7 .... 3"), settings='<w:pStyle w:val="toc 1"/>') + body) == [
        "Rule 7 applies ≤5-E"
    ]


def test_a_text_box_is_read_once():
    box = f"<w:txbxContent>{p(r('Boxed.'))}</w:txbxContent>"
    both = (
        f"<w:AlternateContent><w:Choice>{box}</w:Choice><w:Fallback>{box}</w:Fallback></w:AlternateContent>"
    )
    assert texts(p(r("Anchor."), f"<w:r>{both}</w:r>")) == ["Anchor.", "Boxed."]


def test_a_hidden_paragraph_mark_makes_a_run_in_heading():
    body = p(r("Scope."), settings=at(0), mark="<w:vanish/>") + p(r(" All orders."))
    assert texts(body, numbering=OUTLINE) == ["(a) Scope. All orders."]


def test_an_empty_paragraph_does_not_lose_the_break_that_stays():
    data = docx(p(r("One."), mark="<w:ins/>") + p() + p(r("Two.")))
    assert view(data, OLD) == ["One.", "Two."]


def test_numbering_counts_restarts_and_is_shared_between_instances():
    places = [(0, 1), (1, 1), (1, 1), (2, 1), (0, 2), (1, 1), (0, 0), (0, 3), (0, 3)]
    found = texts("".join(p(r("x"), settings=at(*place)) for place in places), numbering=OUTLINE)
    assert found == ["(a) x", "(i) x", "(ii) x", "a.1 x", "(b) x", "(i) x", "x", "(i) x", "(j) x"]


def test_a_style_can_carry_the_numbering():
    styles = '<w:style w:styleId="S"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>'
    more = '<w:pStyle w:val="S"/><w:pPr><w:ind w:left="1440" w:hanging="720"/></w:pPr>'
    numbering = lists(level(0, "decimal", "%1."), level(1, "decimalZero", ".%2", more))
    (block,) = blocks(p(r("Halts."), settings='<w:pStyle w:val="S"/>'), styles=styles, numbering=numbering)
    assert (block.text, block.indent) == (".01 Halts.", 36)


@pytest.mark.parametrize(
    ("count", "form", "written"),
    [(28, "lowerLetter", "bb"), (28, "upperAlpha", "AB"), (49, "upperRoman", "XLIX"), (6, "chicago", "††")],
)
def test_number_formats(count, form, written):
    assert numeral(count, form) == written


def test_a_tracked_paragraph_relabels_those_after_it():
    body = p(tracked("ins", "New."), settings=at(0), mark="<w:ins/>") + p(r("Kept."), settings=at(0))
    added, kept = blocks(body, numbering=OUTLINE)
    assert [(run.text, run.style) for run in added.runs] == [("(a) New.", Style.INSERTED)]
    expected = [("(a)", Style.DELETED), ("(b)", Style.INSERTED), (" Kept.", Style.PLAIN)]
    assert [(run.text, run.style) for run in kept.runs] == expected


def test_a_tracked_change_of_level_gives_both_labels():
    demoted = p(r("Two."), settings=f"{at(1)}<w:pPrChange><w:pPr>{at(0)}</w:pPr></w:pPrChange>")
    data = docx(p(r("One."), settings=at(0)) + demoted, numbering=OUTLINE)
    assert (view(data, OLD), view(data, NEW)) == (["(a) One.", "(b) Two."], ["(a) One.", "(i) Two."])


@given(st.lists(st.tuples(*[st.sampled_from(["", "ins", "del"])] * 2), max_size=8))
def test_both_views_are_numbered_without_a_gap_whatever_is_tracked(changes):
    changes = [*changes, ("", "")]
    body = "".join(
        p(tracked(words, f"w{n}") if words else r(f"w{n}"), settings=at(0), mark=mark and f"<w:{mark}/>")
        for n, (words, mark) in enumerate(changes)
    )
    for without, gone in ((OLD, "ins"), (NEW, "del")):
        text = "".join(
            f"w{n}" * (words != gone) + "\n" * (mark != gone) for n, (words, mark) in enumerate(changes)
        )
        expected = [
            f"({label}) {line}".strip() for label, line in zip("abcdefghi", text.splitlines(), strict=False)
        ]
        assert view(docx(body, numbering=OUTLINE), without) == expected


def test_the_label_of_a_wholly_underlined_paragraph_is_underlined():
    body = p(r("New.", '<w:u w:val="single"/>'), settings=at(0))
    assert runs(body, numbering=OUTLINE) == [("(a) New.", Style.UNDERLINE)]


def test_footnotes_are_numbered_in_the_order_of_their_marks():
    first, second = (f'<w:r><w:footnoteReference w:id="{key}"/></w:r>' for key in (8, 3))
    own = '<w:r><w:footnoteReference w:customMarkFollows="1" w:id="5"/><w:t>*</w:t></w:r>'
    notes = {3: p(r(" Later.")), 5: p(r("* Own.")), 8: p(r(" 1 day.")) + p(r("More.")), 9: p(r("Unused."))}
    footnotes = "".join(f'<w:footnote w:id="{key}">{text}</w:footnote>' for key, text in notes.items())
    body, *found = blocks(p(r("A"), first, r(" B"), own, r(" C"), second), footnotes=footnotes)
    assert [run.text for run in body.runs if run.style & Style.SUPERSCRIPT] == ["1", "*", "2"]
    assert [(n.note, n.text) for n in found] == [
        ("1", "1 day."),
        (None, "More."),
        ("*", "Own."),
        ("2", "Later."),
    ]


def test_merged_cells_keep_the_columns_in_line():
    wide = f'<w:tc><w:tcPr><w:gridSpan w:val="2"/></w:tcPr>{p(r("Class"))}</w:tc>'
    below = f"<w:tc><w:tcPr><w:vMerge/></w:tcPr>{p()}</w:tc>"
    body = table([wide, "Tick"], ["XYZ", "low", "$0.01"], [below, "high", "$0.05"])
    assert texts(body) == ["Class\t\tTick\nXYZ\tlow\t$0.01\nXYZ\thigh\t$0.05"]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["Class|Fee", "XYZ||$0.10", "Other|2%", "End."], ["Class\tFee\nXYZ\t$0.10\nOther\t2%", "End."]),
        (["(1)|$0.10", "(2)|$0.20"], ["(1) $0.10", "(2) $0.20"]),
        (["Rule 1|Scope", "Rule 2|Terms"], ["Rule 1 Scope", "Rule 2 Terms"]),
    ],
)
def test_amounts_lined_up_with_tabs_are_a_table(lines, expected):
    tab = "<w:r><w:tab/></w:r>"
    assert texts("".join(p(tab.join(map(r, line.split("|")))) for line in lines)) == expected


def test_a_table_of_markers_and_their_text_is_paragraphs():
    assert texts(table(["(a)", "Orders rank.", ""], ["", "(1)", "By price."])) == [
        "(a) Orders rank.",
        "(1) By price.",
    ]


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        (p(r("SR–EXAMPLE–2024–007"), r(" Page 30 of 35")), ["SR–EXAMPLE–2024–007"]),
        (table(["SR-EXAMPLE-2024-07", "Exhibit 5", "12"]), ["SR-EXAMPLE-2024-07 Exhibit 5"]),
        (p(r("Draft for discussion")), []),
    ],
)
def test_a_page_header_is_kept_only_for_its_file_number(header, expected):
    *found, body = blocks(p(r("Text.")), header=header, footer=header)
    assert [(block.role, block.text) for block in found] == [(Role.HEADING, text) for text in expected]
    assert body.text == "Text."


def test_what_cannot_be_read_is_a_warning():
    body = p(
        f"<w:oMath>{r('x')}</w:oMath>", '<w:r><w:sym w:font="Webdings" w:char="F021"/></w:r>', settings=at(0)
    )
    warnings = read_docx(docx(body, numbering=lists(level(0, "ordinalText", "%1")))).warnings
    assert len(warnings) == 3
    assert all(
        word in text for word, text in zip(["equation", "ordinalText", "symbol"], warnings, strict=True)
    )


ENTITY = (
    '<!DOCTYPE d [<!ENTITY e SYSTEM "absent.txt">]><document><body><p><r><t>&e;</t></r></p></body></document>'
)
REFUSALS = {
    "not a Word document": archive({"xl/workbook.xml": "<workbook/>"}),
    "truncated": docx(p(r("Text.")))[:-40],
    "not well-formed": archive({"word/document.xml": "<document><body>"}),
    "DTD": archive({"word/document.xml": ENTITY}),
    "nested more than 256": docx("<w:sdt>" * 300 + "</w:sdt>" * 300),
    "Word does not use": archive({"word/document.xml": "<document/>"}, ZIP_BZIP2),
    "no text": docx(p()),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(Refused, match=cause):
        read_docx(REFUSALS[cause])


def test_the_deepest_file_that_is_allowed_is_read():
    assert texts("<w:tbl><w:tr><w:tc>" * 82 + p(r("Deep.")) + "</w:tc></w:tr></w:tbl>" * 82) == ["Deep."]


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    with pytest.raises(Refused, match="limit of 1 MB"):
        read_docx(docx(p(r(" " * 2**20))))


@given(st.integers(0, 10_000), st.integers(1, 255))
def test_a_damaged_byte_is_harmless_or_refused(place, flip):
    data = bytearray(docx(p(r("Text."))))
    data[place % len(data)] ^= flip
    try:
        assert view(bytes(data), NEW) == ["Text."]
    except Refused as refusal:
        assert "\n" not in str(refusal)
