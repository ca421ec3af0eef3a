import re
import textwrap
from collections import Counter

import pytest
from lxml import etree

from ruleline_core.document import Event, Hints, Kind
from ruleline_core.errors import Refused
from ruleline_extractor.readers import read
from ruleline_extractor.structure import split
from ruleline_extractor.structure.header import first_sro_named, kind_of


def summary(document):
    facts = (document.kind, *document.file_numbers, document.release, document.dated, document.filed)
    return " ".join(map(str, (*facts, len(document.footnotes)))) + " truncated" * document.truncated


HEADERS = {
    "filings/SR-CBOE-2018-066.txt": [
        "immediately-effective SR-CBOE-2018-066 34-84470 2018-10-23 2018-10-12 22"
    ],
    "filings/SR-CBOE-2020-106.txt": ["notice SR-CBOE-2020-106 34-90536 2020-11-30 2020-11-16 48"],
    "filings/SR-BOX-2017-36.txt": [
        "notice SR-BOX-2017-36 34-82315 2017-12-13 2017-11-30 22",
        "immediately-effective SR-CBOE-2017-077 34-82308 2017-12-13 2017-12-08 4 truncated",
    ],
    "filings/SR-CboeEDGX-2018-035.txt": [
        "notice SR-FICC-2018-008 None None None 1 truncated",
        "notice SR-CboeEDGX-2018-035 34-83853 2018-08-15 2018-08-10 69",
    ],
    "pdf/SR-CHX-2016-20-order.pdf": ["disapproval SR-CHX-2016-20 34-82727 2018-02-15 2016-12-02 310"],
    "pdf/88-FR-62628-order.pdf": ["approval 4-698 34-98290 2023-09-06 2023-03-13 1163"],
    "pdf/88-FR-17086-with-redline.pdf": ["notice 4-698 34-97151 2023-03-15 2023-03-13 161"],
}


@pytest.mark.parametrize("name", HEADERS)
def test_a_file_gives_its_documents_with_their_headers_and_unbroken_footnotes(corpus, documents, name):
    found = documents(corpus / name)
    assert [summary(document) for document in found] == HEADERS[name]
    for document in found:
        numbers = [int(note.number) for note in document.footnotes]
        assert numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def test_a_filing_date_without_its_year_is_warned_of(corpus, documents):
    (document,) = documents(corpus / "filings/SR-CBOE-2020-106.txt")
    assert any("has no year" in warning.message for warning in document.warnings)


def test_other_agencies_notices_add_nothing(corpus, documents):
    found = documents(corpus / "filings/SR-CboeEDGX-2018-035.txt")
    assert not any(word in document.body.text for document in found for word in ("Susquehanna", "FMCSA"))


@pytest.mark.parametrize("name", [name for name in HEADERS if name.endswith(".txt")])
@pytest.mark.parametrize("width", [72, 100])
def test_a_hard_wrapped_copy_in_utf_16_gives_the_same_documents(corpus, documents, name, width):
    lines = (corpus / name).read_text(encoding="utf-8").split("\n")
    wrapped = (line if "\t" in line else textwrap.fill(line, width, break_long_words=False) for line in lines)
    found = split(read("\n".join(wrapped).replace("\n", "\r\n").encode("utf-16")), Hints("file"))
    assert [summary(document) for document in found] == HEADERS[name]
    assert [d.body.text.split() for d in found] == [d.body.text.split() for d in documents(corpus / name)]


def squeezed(text):
    return "".join(text.split())


def test_every_xml_notice_gives_what_its_tags_give(corpus, documents):
    paths = sorted((corpus / "federal-register/notices").iterdir())
    assert len(paths) == 13
    for path in paths:
        (document,) = documents(path)
        tree = etree.parse(path)
        numbers = tree.findtext(".//DEPDOC").replace("–", "-").upper()
        assert document.release in numbers
        assert document.file_numbers[0].upper() in numbers
        assert squeezed(document.title) == squeezed("".join(tree.find(".//SUBJECT").itertext()))
        assert (
            re.findall(r"\w+", tree.findtext(".//DATE"))
            == f"{document.dated:%B} {document.dated.day} {document.dated.year}".split()
        )
        # One FTNT may hold several notes, each a paragraph that opens with its number.
        tagged = [p[0].text for p in tree.xpath("//FTNT/P[*[1][self::SU]]") if not (p.text or "").strip()]
        assert [note.number for note in document.footnotes] == tagged
        assert squeezed("".join(note.number + note.text for note in document.footnotes)) == squeezed(
            "".join(tree.xpath("//FTNT//text()"))
        )


def test_a_whole_issue_gives_its_five_sro_documents(corpus, documents):
    found = documents(corpus / "federal-register/FR-2024-02-12.xml")
    assert [(d.kind, d.register) for d in found] == [
        (Kind.WITHDRAWAL, "89 FR 9874"),
        (Kind.IMMEDIATELY_EFFECTIVE, "89 FR 9875"),
        (Kind.PROCEEDINGS, "89 FR 9880"),
        (Kind.WITHDRAWAL, "89 FR 9883"),
        (Kind.APPROVAL, "89 FR 9883"),
    ]
    assert {str(d.published) for d in found} == {"2024-02-12"}


def test_nearly_every_title_gives_an_sro_and_a_kind(corpus):
    rows = (corpus / "federal-register/titles.tsv").read_text(encoding="utf-8").splitlines()[1:]
    titles = [row.split("\t")[2] for row in rows]
    read_fully = Counter(bool(first_sro_named(t)) and kind_of(t) is not Kind.OTHER for t in titles)
    assert read_fully[True] / len(titles) >= 0.995


def test_the_cboe_notice_is_an_exchange_notice(corpus, documents):
    (notice,) = documents(corpus / "filings/cboe-notice-C2018112703.txt")
    assert (notice.kind, notice.sro, notice.reference) == (Kind.EXCHANGE_NOTICE, "CBOE", "C2018112703")
    assert [(m.event, str(m.day)) for m in notice.milestones] == [(Event.STARTS, "2018-12-03")]


def test_every_exchange_notice_has_its_exchange_and_day(corpus, documents):
    found = {
        path.name: documents(path, name=path.name)[0] for path in (corpus / "exchange-notices").iterdir()
    }
    assert all(str(notice.dated) in name for name, notice in found.items())
    exchanges = Counter(notice.sro for notice in found.values())
    assert exchanges == {"NYSEAMER": 5, "NYSE": 3, "PEARL": 2, "NYSEArca": 1, "EMERALD": 1}


def test_rulebook_text_needs_its_hint(corpus, documents):
    for path in (corpus / "finra-rules").iterdir():
        with pytest.raises(Refused, match="--rulebook"):
            documents(path)


@pytest.mark.parametrize("dash", "‒—−")
def test_the_registers_closing_line_ends_a_notice_with_any_dash(corpus, dash):
    text = (corpus / "filings" / "SR-CboeEDGX-2018-035.txt").read_text("utf-8")
    usual, changed = (
        split(read(t.encode()), Hints("x")) for t in (text, text.replace("–", dash).replace("-", dash))
    )
    assert [len(d.body.paragraphs) for d in changed] == [len(d.body.paragraphs) for d in usual]
