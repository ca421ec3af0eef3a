"""Each specimen parses as the story in filings/ means it to."""

import tomllib
from datetime import date

import pytest

from ruleline_core.document import Hints
from ruleline_core.provision import tables
from ruleline_core.registry import file_number
from ruleline_extractor.pipeline import extract

AT_ONCE = "immediately-effective"
HEADERS = {  # kind, format, release, route, filed, dated
    "SR-EXAMPLE-2016-001.md": (AT_ONCE, "text", "34-00011", "delayed", "2016-03-01", "2016-03-10"),
    "SR-SAMPLE-2017-001.html": (AT_ONCE, "html", "34-00012", "delayed", "2017-05-01", "2017-05-09"),
    "SR-EXAMPLE-2017-002-notice.xml": ("notice", "xml", "34-00013", "approval", "2017-11-30", "2017-12-13"),
    "SR-EXAMPLE-2017-002-exhibit-5.html": ("other", "html", None, None, None, None),
    "SR-EXAMPLE-2017-002-order.txt": ("approval", "text", "34-00014", "approval", "2017-11-30", "2018-02-01"),
    "SR-SAMPLE-2018-002.xml": (AT_ONCE, "xml", "34-00015", "delayed", "2018-06-04", "2018-06-12"),
    "SR-EXAMPLE-2018-001.md": (AT_ONCE, "text", "34-00001", "delayed", "2018-10-12", "2018-10-23"),
    "EXAMPLE-notice-E2018112701.txt": ("exchange-notice", "text", None, None, None, "2018-11-27"),
    "SR-EXAMPLE-2018-002.txt": (AT_ONCE, "gpo", "34-00016", "delayed", "2018-12-14", "2018-12-20"),
    "SR-EXAMPLE-2019-001.xml": (AT_ONCE, "xml", "34-00017", "delayed", "2019-04-08", "2019-04-16"),
    "SR-EXAMPLE-2020-001.txt": (AT_ONCE, "text", "34-00018", "on-filing", "2020-01-21", "2020-01-29"),
    "SR-EXAMPLE-2020-002.md": (AT_ONCE, "text", "34-00019", "delayed", "2020-11-16", "2020-11-30"),
    "SR-EXAMPLE-2021-001-notice.txt": ("notice", "text", "34-00020", "approval", "2021-03-03", "2021-03-15"),
    "SR-EXAMPLE-2021-001-withdrawal.txt": (
        "withdrawal",
        "text",
        "34-00021",
        "approval",
        "2021-03-03",
        "2021-04-30",
    ),
    "SR-EXAMPLE-2025-001.md": ("notice", "text", "34-00022", "approval", "2025-09-05", "2025-09-16"),
}
GPO = "SR-EXAMPLE-2018-002.txt"


@pytest.fixture(scope="module")
def parsed(specimens):
    files = [path for path in specimens.iterdir() if path.suffix != ".toml"]
    documents = {path.name: extract(path.read_bytes(), Hints(path.name)) for path in files}
    assert {name: len(found) for name, found in documents.items()} == dict.fromkeys(HEADERS, 1)
    return {name: document for name, [document] in documents.items()}


def changes(document):
    return {
        " ".join(filter(None, (a.op, a.target, a.moved_to))).replace(f"{document.sro} ", "")
        for a in document.amendments
    }


def new_text(document, address):
    return next(p.new.text for p in document.provisions if p.new and p.new.address == address)


@pytest.mark.parametrize("name", HEADERS)
def test_the_header(parsed, name):
    d = parsed[name]
    days = [day and day.isoformat() for day in (d.filed, d.dated)]
    assert (d.kind, d.format, d.release, d.route, *days) == HEADERS[name]
    assert d.sro == ("SAMPLE" if "-SAMPLE-" in name else "EXAMPLE")
    assert [name.startswith(number) for number in d.file_numbers] == [True] * name.startswith("SR-")
    assert not d.truncated


@pytest.mark.parametrize("name", HEADERS)
def test_each_says_that_it_is_a_specimen_and_reads_cleanly(parsed, name):
    document = parsed[name]
    assert "SPECIMEN." in document.body.text
    assert [citation.text for citation, _ in document.all_citations() if citation.target is None] == []
    assert all(footnote.mark is not None for footnote in document.footnotes)
    # GPO text has no italics, so its additions are unmarked. That is the story's one warning.
    assert ["lost" in warning.message for warning in document.warnings] == [True] * (name == GPO)


def test_the_first_filing_adopts_whole_rules(parsed):
    document = parsed["SR-EXAMPLE-2016-001.md"]
    assert {(a.op, a.origin) for a in document.amendments} == {("add", "redline")}
    rules = {a.target.number for a in document.amendments}
    assert rules == {"1.1", "6.42", "6.45", "6.53C", "8.3", "8.14", "24.9"}
    assert {provision.new.evidence for provision in document.provisions} == {"exact"}
    assert "Public Customer" in {term for provision in document.provisions for term in provision.new.defines}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (
            "SR-EXAMPLE-2018-001.md",
            "amend 6.42; add 6.42(a); delete 6.42(1); delete 6.42(2); delete 6.42(3); move 6.42(4) 6.42(b); "
            "move 6.42(4)(a) 6.42(b)(i); move 6.42(4)(b) 6.42(b)(ii); delete 6.42.03; add 6.42.03; "
            "add 6.42.04; amend 6.53C(a); amend 6.53C.02; amend 8.3(d); amend 8.14.01",
        ),
        ("SR-EXAMPLE-2017-002-notice.xml", "add 6.47; amend 6.45(b)"),
        ("SR-EXAMPLE-2017-002-order.txt", "add 6.47; amend 6.45(b)"),
        ("SR-EXAMPLE-2020-001.txt", "amend Fees Schedule; amend Fees Schedule, Footnote 7"),
        ("SR-EXAMPLE-2025-001.md", "amend 24.9(c)(1); amend 24.9(c)(2); add 24.9(c)(3)"),
    ],
)
def test_the_changes(parsed, name, expected):
    assert changes(parsed[name]) == set(expected.split("; "))


def test_the_increment_table(parsed):
    document = parsed["SR-EXAMPLE-2018-001.md"]
    [[_, *rows]] = tables(new_text(document, "EXAMPLE 6.42(a)"))
    assert " ".join(row[1] for row in rows) == "$0.05 $0.10 $0.01 $0.05 $0.01 $0.01 $0.01 $0.05"
    assert ("EXAMPLE 8.14", "EXAMPLE 6.42(a)") in {
        (c.target, within) for c, within in document.all_citations()
    }


@pytest.mark.parametrize("name", [name for name in HEADERS if "exhibit" not in name])
def test_the_prose_explains_every_change_that_it_mentions(parsed, name):
    unexplained = [a.target for a in parsed[name].amendments if not a.explanations]
    assert unexplained == (["EXAMPLE 6.53C(a)"] if name == "SR-EXAMPLE-2018-001.md" else [])


def test_the_bare_exhibit_prints_the_split_price_rule(parsed):
    document = parsed["SR-EXAMPLE-2017-002-exhibit-5.html"]
    assert {"add 6.47", "amend 6.45(b)"} <= changes(document)
    assert "100 or more contracts" in new_text(document, "EXAMPLE 6.47(b)")


@pytest.mark.parametrize(
    ("name", "target", "change"),
    [
        (GPO, "EXAMPLE 6.42.04", ("2018-12-31", "2019-06-30", "date")),
        ("SR-EXAMPLE-2019-001.xml", "EXAMPLE 24.9(b)", ("60", "180", "month")),
        ("SR-EXAMPLE-2020-001.txt", "EXAMPLE Fees Schedule", ("0.25", "0.30", "dollar")),
        ("SR-EXAMPLE-2020-001.txt", "EXAMPLE Fees Schedule, Footnote 7", ("15000", "30000", "dollar")),
        ("SR-EXAMPLE-2021-001-notice.txt", "EXAMPLE 6.47(b)", ("100", "60", "contract")),
    ],
)
def test_the_changed_figures(parsed, name, target, change):
    [amendment] = [a for a in parsed[name].amendments if a.target == target]
    assert [(value.old, value.new, value.unit) for value in amendment.values] == [change]


@pytest.mark.parametrize(
    ("name", "event", "day"),
    [
        (GPO, "waiver-granted", None),
        ("SR-EXAMPLE-2020-001.txt", "starts", date(2020, 2, 3)),
        ("EXAMPLE-notice-E2018112701.txt", "starts", date(2018, 12, 3)),
        ("SR-EXAMPLE-2021-001-withdrawal.txt", "withdrawn", date(2021, 4, 27)),
    ],
)
def test_the_turns_of_the_story(parsed, name, event, day):
    assert (event, day) in {(milestone.event, milestone.day) for milestone in parsed[name].milestones}


@pytest.mark.parametrize(
    ("name", "tie"),
    [
        ("SR-SAMPLE-2017-001.html", ("modelled-on", "SAMPLE 21.5.01", "EXAMPLE 6.42.03")),
        ("SR-SAMPLE-2018-002.xml", ("incorporates", "SAMPLE 21.6(b)", "EXAMPLE 6.42(4)")),
    ],
)
def test_the_second_exchange_leans_on_provisions_that_later_go(parsed, name, tie):
    assert [(r.kind, r.source, r.target) for r in parsed[name].relations] == [tie]


def test_the_catalogue_names_real_filings_by_their_usual_numbers(specimens):
    filings = tomllib.loads((specimens / "catalog.toml").read_text(encoding="utf-8"))["filing"]
    assert "SR-CBOE-2018-066" in [filing["number"] for filing in filings]
    assert all(file_number(filing["number"]) == filing["number"] and filing["note"] for filing in filings)
