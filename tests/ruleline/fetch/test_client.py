import json
import time
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from threading import Event

import pytest

from ruleline._fetch import Patience
from ruleline._fetch.sources import Service

API = "/api/v1/documents.json"
NUMBER = "SR-CBOE-2024-001"
PDF = b"%PDF-1.4\n%%EOF\n"


@pytest.fixture
def get(server, run):
    def get(*replies, path="/a.pdf", **patience):
        server.files[path], server.faults[path] = replies[-1], list(replies[:-1])
        return run(urls=(server.url + path,), patience=patience)

    return get


def test_retry_after_is_obeyed_in_seconds_and_as_a_date(get, waits):
    later = format_datetime(datetime.now(UTC) + timedelta(seconds=200), usegmt=True)
    report = get(*((429, {"Retry-After": wait}, b"") for wait in ("17", later, "soon")), PDF)
    assert len(report.downloaded) == 1
    assert waits == [17, pytest.approx(170, abs=31), 4]


@pytest.mark.parametrize(
    ("reply", "cause", "tries"),
    [
        ((503, {}, b""), "503 Service Unavailable", 4),
        ((429, {"Retry-After": "86400"}, b""), "a wait of 86400 seconds", 1),
        ((404, {}, b""), "404 Not Found", 1),
        ((200, {"Content-Length": 900}, PDF), "connection failed", 4),
        ((200, {"Content-Length": None}, PDF[:9]), "PDF is cut short", 4),
        (b"", "empty", 4),
        (b"<html><title>SEC.gov | Request Rate Threshold Exceeded</title>", "error page", 4),
        (b"<?xml version='1.0'?><Error><Code>AccessDenied</Code></Error>", "error page", 4),
        (b"<html><p>Back shortly.", "HTML in place of PDF", 4),
        (PDF * 100, "larger than the limit", 1),
        ((200, {"Content-Length": None}, PDF * 100), "larger than the limit", 1),
        ((302, {"Location": "/a.pdf"}, b""), "more than 5 redirects", 6),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_reply_is_named_and_leaves_no_file(get, server, out, reply, cause, tries):
    (failure,) = get(reply, size=1000).failed
    assert cause in failure.reason
    assert len(server.asked) == tries
    assert not out.exists()


def test_a_silent_or_endless_reply_times_out(get):
    release = Event()
    assert (
        "no answer in 0.05" in get(lambda: release.wait(30) and PDF, silence=0.05, tries=1).failed[0].reason
    )
    release.set()
    assert "took more than" in get(PDF, whole_reply=0).failed[0].reason


def test_an_error_page_from_the_api_is_not_taken_for_no_hits(server, run):
    server.publish(NUMBER, "2024-01-02")
    server.faults[API] = [b"<html>Maintenance</html>", b'{"errors": {"term": "bad"}}'] * 3
    assert "other than search results" in run(NUMBER).failed[0].reason
    assert len(run(NUMBER).downloaded) == 1


def test_a_host_that_keeps_failing_is_left_alone(server, run):
    server.faults[API] = [(500, {}, b"")] * 40
    report = run(*(f"SR-CBOE-2024-00{serial}" for serial in range(1, 9)))
    assert (len(report.failed), len(server.asked)) == (8, 12)


def test_requests_are_paced_below_ten_a_second(server, run, monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: clock[0])
    monkeypatch.setattr(time, "sleep", lambda seconds: clock.append(clock.pop() + seconds))
    run(urls=tuple(f"{server.url}/{n}" for n in range(11)), patience={"interval": Patience().interval})
    assert len(server.asked) == 11
    assert clock[0] > 1


def test_a_service_cannot_send_the_client_to_another_site(server, elsewhere, run):
    server.publish(NUMBER, "2024-01-02", full_text_xml_url=f"{elsewhere.url}/a.xml")
    server.files[server.publish(NUMBER, "2024-01-03") + ".xml"] = (302, {"Location": elsewhere.url}, b"")
    assert ["off the site" in failure.reason for failure in run(NUMBER).failed] == [True, True]
    assert elsewhere.asked == []


def test_a_mirror_stands_in_for_all_of_a_services_sites(server):
    link = "https://www.govinfo.gov/content/a.pdf?b=1"
    assert Service.at("register", server.url).locate(link) == f"{server.url}/content/a.pdf?b=1"
    assert Service.at("register", None).locate(link) == link
    assert Service.at("register", None).locate("https://notgovinfo.gov/a.pdf") is None


def test_a_url_is_named_by_what_was_typed_and_tied_to_its_filing(server, elsewhere, run, out):
    server.files["/rules/Exhibit"] = (302, {"Location": f"{elsewhere.url}/other.sh"}, b"")
    elsewhere.files["/other.sh"] = (200, {"Content-Disposition": 'attachment; filename="../x"'}, PDF)
    typed = server.url.replace("//", "//user:word@") + "/rules/Exhibit"
    (file,) = run(urls=(typed,), filing=NUMBER).downloaded
    assert file.match(f"out/{NUMBER}_Exhibit_????????.pdf")
    hints = json.loads((out / f"{file.name}.hints.json").read_text())
    assert hints == {"filing": NUMBER, "url": f"{server.url}/rules/Exhibit"}


def test_a_rule_about_errors_is_no_error_page(get):
    (file,) = get(b"<html><title>Rule 6.5 Obvious Error</title><p>Trades are adjusted.", path="/r").downloaded
    assert file.suffix == ".html"
