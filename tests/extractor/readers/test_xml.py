import pytest

from ruleline_core.body import Role, Style
from ruleline_core.errors import Refused
from ruleline_extractor.readers import read


def blocks(inner):
    return list(read(f"<NOTICE><PREAMB>{inner}</PREAMB></NOTICE>".encode()).blocks)


def test_typefaces_stars_and_pages_are_read():
    first, stars = blocks('<P>[T]<E T="03">t</E>he fee <PRTPAGE P="8"/>is due.</P><STARS/>')
    assert [(run.text, run.style, run.page) for run in first.runs] == [
        ("[T]", Style.PLAIN, 7),
        ("t", Style.ITALIC, 7),
        ("he fee ", Style.PLAIN, 7),
        ("is due.", Style.PLAIN, 8),
    ]
    assert (first.opens_document, stars.text) == (True, "* * * * *")


@pytest.mark.parametrize(
    ("paragraph", "text"),
    [
        ('\n  So [T]\n  <E T="03">t</E>\n  he \n  <E T="03">new</E>\n   fee.\n', "So [T]the new fee."),
        ('\n  The\n  <E T="03">new</E>\n  fee.\n', "The new fee."),
        (
            'In the<E T="04">Federal Register</E>on (<E T="03">e.g.,</E>May 1).',
            "In the Federal Register on (e.g., May 1).",
        ),
        ("Lots of 2<FR>1/2</FR>.", "Lots of 2 1/2."),
    ],
)
def test_spaces_come_out_as_printed_in_each_of_the_registers_layouts(paragraph, text):
    assert [block.text for block in blocks(f"<P>{paragraph}</P>")] == [text]


def test_a_footnote_may_have_several_paragraphs():
    found = blocks("<FTNT><P><SU>3</SU> One.</P><P>Two.</P></FTNT>")
    assert [(b.role, b.note, b.text) for b in found] == [
        (Role.FOOTNOTE, "3", "One."),
        (Role.FOOTNOTE, None, "Two."),
    ]


def test_a_table_has_one_head_for_each_column():
    found = blocks(
        '<GPOTABLE><TTITLE>Fees</TTITLE><BOXHD><CHED H="1">Tier</CHED><CHED H="1">Fee</CHED>'
        '<CHED H="2">Add</CHED><CHED H="2">Take</CHED></BOXHD>'
        "<ROW><ENT>Top<LI>tier</LI></ENT><ENT>1</ENT></ROW><TNOTE>* A note.</TNOTE></GPOTABLE>"
    )
    assert [block.text for block in found] == ["Fees", "Tier\tFee Add\tFee Take\nTop tier\t1\t", "* A note."]


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_the_bytes_settle_the_encoding(encoding):
    source = '<?xml version="1.0" encoding="UTF-16"?><NOTICE><P>“A”</P></NOTICE>'
    assert [block.text for block in read(source.encode(encoding)).blocks] == ["“A”"]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("<NOTICE><P>Cut", "truncated"),
        ("<FEDREG><NOTICE><P>Whole.</P></NOTICE><NOTICE>", "truncated"),
        ('<!DOCTYPE NOTICE [<!ENTITY x SYSTEM "other.txt">]><NOTICE><P>&x;</P></NOTICE>', "entities"),
        ("<NOTICE>" + "<P>" * 5000 + "</P>" * 5000 + "</NOTICE>", "nested more than 256 deep"),
    ],
    ids=["cut", "cut issue", "entity", "deep"],
)
def test_unsound_xml_is_refused(source, cause):
    with pytest.raises(Refused, match=cause):
        list(read(source.encode()).blocks)
