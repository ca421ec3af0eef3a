from datetime import date
from html import escape

import pytest

from ruleline_core.body import Part, Role
from ruleline_core.document import Hints, Kind
from ruleline_extractor.readers import read
from ruleline_extractor.structure import split

RULED = "-" * 75
# A tilde stands for the space that ends a wrapped line.
NOTICE = rf"""
[Federal Register Volume 83, Number 98 (Monday, May 21, 2018)]
[Notices]
[Pages 100-101]
From the Federal Register Online via the Government Publishing Office [www.gpo.gov]
[FR Doc No: 2018-00001]


{RULED}

SECURITIES AND EXCHANGE COMMISSION

[Release No. 34-00001; File No. SR-EXAMPLE-2018-001]


Self-Regulatory Organizations; Example Options Exchange; Notice of~
Filing of a Proposed Rule Change on Order Sizes

May 15, 2018.
    Notice is given under the statute (the ``Act''),\1\ that on May 1,~
2018, Example Options Exchange filed a change to its market-
wide limits.\2\
{RULED}

    \1\ 15 U.S.C. 78s(b)(1).
    \2\ The limits are~
old.
    They were set long ago.
{RULED}

I. Self-Regulatory Organization's Statement of the Terms of Substance~
of the Proposed Rule Change

    The limit--now 1\1/2\ lots--is set out in~

[[Page 101]]

the table.
* * * * *
    (a) Orders [may] must be whole.

{RULED}
                 Class                      Limit            Fee
{RULED}
Options on any broad index that           500 lots.....     $0.25
 the Exchange lists....................
Others.................................   90 lots......     $0.10
{RULED}

    For the Commission, by the Division of Trading and Markets.
[FR Doc. 2018-00001 Filed 5-18-18; 8:45 am]
BILLING CODE 8011-01-P
""".replace("~", " ")

FORMS = {
    "bare": NOTICE,
    "in a page": f"<html><head><title>FR</title></head><body><pre>{escape(NOTICE)}</pre></body></html>",
    "trimmed": "\n".join(line.rstrip() for line in NOTICE.split("\n")),
}


@pytest.fixture(params=["bare", "in a page", "trimmed"])
def document(request):
    (document,) = split(read(FORMS[request.param].encode()), Hints("notice.txt"))
    return document


def test_the_header_and_the_register_citation_are_read(document):
    assert (document.format, document.kind, document.release) == ("gpo", Kind.NOTICE, "34-00001")
    assert (document.dated, document.filed) == (date(2018, 5, 15), date(2018, 5, 1))
    assert (document.published, document.register) == (date(2018, 5, 21), "83 FR 100")
    assert document.title.endswith("Notice of Filing of a Proposed Rule Change on Order Sizes")


def test_footnotes_are_tied_to_their_marks(document):
    text = document.body.text
    assert [(note.text, text[note.mark - 8 : note.mark]) for note in document.footnotes] == [
        ("15 U.S.C. 78s(b)(1).", " “Act”),"),
        ("The limits are old. They were set long ago.", " limits."),
    ]


def test_paragraphs_flow_over_lines_and_pages(document):
    body = document.body
    terms = [body.text[p.start : p.end] for p in body.paragraphs if p.part is Part.TERMS]
    assert terms[1:4] == [
        "The limit—now 1 1/2 lots—is set out in the table.",
        "* * * * *",
        "(a) Orders [may] must be whole.",
    ]
    assert "market-wide" in body.text
    assert [body.span(body.text.index(word), 0).page for word in ("set out", "the table")] == [100, 101]


def test_a_table_is_read_by_its_columns(document):
    table = next(p for p in document.body.paragraphs if p.role is Role.TABLE)
    assert document.body.text[table.start : table.end].split("\n") == [
        "Class\tLimit\tFee",
        "Options on any broad index that the Exchange lists\t500 lots\t$0.25",
        "Others\t90 lots\t$0.10",
    ]


COPY = """[Federal Register Volume 61, Number 9 (Friday, January 12, 1996)]
[Notices]
[Pages 1000-1001]

SECURITIES AND EXCHANGE COMMISSION
[Release No. 34-00001; File No. SR-EXAMPLE-96-01]

Self-Regulatory Organizations; Example Options Exchange; Notice of\x20
Filing of a Proposed Rule Change on the Sizes of Orders in Rule 510

January 5, 1996.
    Under the statute, the public is now given notice that on January\x20
2, 1996, the Exchange filed a proposal.
"""


@pytest.mark.parametrize(
    "copied",
    ["  • " + COPY.replace("\n", "\n    "), "\n".join(filter(None, map(str.strip, COPY.splitlines())))],
)
def test_a_copy_from_a_web_page_may_be_set_in_or_lose_its_indents(copied):
    [copy] = split(read(copied.encode()), Hints("copy"))
    assert (copy.dated, copy.filed, copy.register) == (date(1996, 1, 5), date(1996, 1, 2), "61 FR 1000")
