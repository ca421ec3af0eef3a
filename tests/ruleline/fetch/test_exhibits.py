import json

import pytest

from ruleline._fetch.listings import read_listing

ROOT = "/rules-regulations/self-regulatory-organization-rulemaking"
EXCHANGES = f"{ROOT}/national-securities-exchanges/all-years"
PDF = b"%PDF-1.4\n%%EOF\n"
ASKING = {"exhibits": True, "contact": "desk@example.com"}


def listing(*rows, more=""):
    body = "".join(f"<tr><td>34-1<td>{number}<td>{details}" for number, details in rows)
    return f"<html><table><thead><tr><th>File Number<tbody>{body}</table>{more}".encode()


def filing_of(path):
    return json.loads(path.with_name(f"{path.name}.hints.json").read_text()).get("filing")


@pytest.mark.parametrize(("name", "count"), [("nyse", 9), ("finra", 3)])
def test_the_recorded_listings_give_each_exhibit_with_its_file_number(corpus, name, count):
    found = read_listing((corpus / "api" / f"sec-listing-{name}.html").read_bytes())
    assert [len(numbers) for numbers, _ in found.releases] == [1] * 10
    assert sum(len(links) for _, links in found.releases) == count
    assert found.next_page.endswith("page=1")


def test_an_exhibit_is_tied_to_its_filing(server, run, corpus):
    server.faults[f"{ROOT}/finra"] = [(corpus / "api" / "sec-listing-finra.html").read_bytes(), listing()]
    server.files["/files/rules/sro/finra/2026/34-105925-ex5.pdf"] = PDF
    server.publish("SR-FINRA-2026-016", "2024-01-02")
    _, exhibit = run("SR-FINRA-2026-016", **ASKING).downloaded
    assert (exhibit.read_bytes(), filing_of(exhibit)) == (PDF, "SR-FINRA-2026-016")
    assert all(agent.endswith(" desk@example.com") for _, _, agent in server.asked)
    assert server.asked[2][1]["file_number"] == "SR-FINRA-2026-016"


def test_every_part_of_a_filings_exhibit_is_taken_and_no_other(server, run):
    server.files |= dict.fromkeys(["/a.pdf", "/b.pdf", "/c.pdf"], PDF)
    server.files[EXCHANGES] = listing(
        ("SR-BOX-2024-10", '<a href="/a.pdf">Exhibit 5A</a> <a href="/c.pdf">Exhibit 3</a>'),
        ("SR-BOX-2024-10", '<a href="/b.pdf">Exhibit&nbsp;5</a>'),
        ("SR-BOX-2024-101", 'Replaces SR-BOX-2024-10 <a href="/c.pdf">Exhibit 5</a>'),
    )
    server.publish("SR-BOX-2024-10", "2024-01-02")
    server.publish("SR-BOX-2024-10", "2024-02-02")
    assert len(run("SR-BOX-2024-10", **ASKING).downloaded) == 4
    assert len(run("SR-BOX-2024-10", **ASKING).unchanged) == 4
    assert [server.times_asked(path) for path in (EXCHANGES, "/a.pdf", "/b.pdf", "/c.pdf")] == [2, 1, 1, 0]


def test_a_filing_on_neither_list_is_looked_for_on_its_own_page(server, run):
    server.files |= {EXCHANGES: listing(), "/x-ex5.pdf": PDF}
    server.files[f"{ROOT}/sr-occ-2024-001"] = b'<html><a href="/x-ex5.pdf">Text</a>'
    server.publish("SR-OCC-2024-001", "2024-01-02")
    server.publish("SR-OCC-2024-002", "2024-01-02")
    report = run("SR-OCC-2024-001", "SR-OCC-2024-002", **ASKING)
    assert [filing_of(path) for path in report.downloaded] == [None, "SR-OCC-2024-001", None]
    assert (report.failed, report.warnings) == ((), ("SR-OCC-2024-002: the SEC lists no Exhibit 5",))


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (b"<html><p>Welcome", "not a listing"),
        (listing(more='<a rel="next" href="?page=1">'), "past 20 pages"),
    ],
    ids=["changed", "endless"],
)
def test_a_listing_that_cannot_be_read_is_not_taken_for_no_exhibit(server, run, reply, cause):
    server.files[EXCHANGES] = reply
    server.publish("SR-BOX-2024-10", "2024-01-02")
    report = run("SR-BOX-2024-10", **ASKING)
    assert cause in report.failed[0].reason
    assert not report.warnings


def test_once_the_sec_refuses_it_is_not_asked_again_and_notices_go_on(server, run):
    server.files[EXCHANGES] = (403, {}, b"")
    server.publish("SR-BOX-2024-10", "2024-01-02")
    server.publish("SR-BOX-2024-11", "2024-01-03")
    report = run(sros=("BOX",), **ASKING)
    assert (len(report.downloaded), len(report.failed), server.times_asked(EXCHANGES)) == (2, 1, 1)
