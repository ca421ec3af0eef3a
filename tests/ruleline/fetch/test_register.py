import json
import os
from datetime import date, timedelta
from urllib.parse import urlsplit

import pytest

from ruleline_core.errors import RulelineError

API = "/api/v1/documents.json"
NUMBER = "SR-CBOE-2024-001"
JANUARY = {"first": date(2024, 1, 1), "last": date(2024, 1, 31)}


def names(paths):
    return [path.name.partition("_")[0] for path in paths]


def first_day_asked(server):
    return [query for path, query, _ in server.asked if path == API][-1]["conditions[publication_date][gte]"]


def test_a_document_comes_with_its_hints_and_only_once(server, run, out):
    path = server.publish(NUMBER, "2024-01-05")
    (file,) = run("sr–cboe–2024–001").downloaded
    assert (file, file.read_bytes()) == (out / f"{NUMBER}_2024-00000.xml", server.files[f"{path}.xml"])
    hints = json.loads((out / f"{file.name}.hints.json").read_text())
    assert hints == {"published": "2024-01-05", "register": "89 FR 100", "url": f"{server.url}{path}.xml"}
    again = run(NUMBER)
    assert (again.downloaded, again.unchanged, server.times_asked(f"{path}.xml")) == ((), (file,), 1)


def test_a_file_number_takes_its_own_releases_only(server, run):
    server.publish("SR-NYSE-2024-10", "2024-01-05")
    server.publish("SR-NYSE-2024-101", "2024-01-05")
    server.publish("SR–NYSE–2024–11", "2024-01-05")
    report = run("SR-NYSE-2024-10", "SR-NYSE-2024-11", "SR-NYSE-2024-12")
    assert names(report.downloaded) == ["SR-NYSE-2024-10", "SR-NYSE-2024-11"]
    assert [failure.item for failure in report.failed] == ["SR-NYSE-2024-12"]


def test_an_sro_is_known_by_its_former_codes_and_by_a_title_alone(server, run):
    server.publish("SR-BatsEDGX-2017-01", "2024-01-02")
    server.publish(NUMBER, "2024-01-03")
    server.publish(
        "",
        "2024-01-04",
        docket_ids=None,
        title="Self-Regulatory Organizations; Cboe EDGX Exchange, Inc.; Order",
    )
    server.publish("", "2024-01-05", docket_ids=[], title="Sunshine Act Meetings")
    assert names(run(sros=("cboeedgx",), **JANUARY).downloaded) == ["SR-BatsEDGX-2017-01", "FR"]
    assert names(run(**JANUARY).downloaded) == [NUMBER]


def test_the_recorded_page_gives_every_sro_document(server, run, corpus):
    server.records = json.loads((corpus / "api" / "documents-2024-page-1.json").read_bytes())["results"]
    for record in server.records:
        for field in ("full_text_xml_url", "raw_text_url", "pdf_url"):
            record[field] = record[field] and server.url + urlsplit(record[field]).path
        server.files[urlsplit(record["full_text_xml_url"] or "").path] = b"<NOTICE/>"
    report = run(**JANUARY)
    expected = {r["document_number"] for r in server.records if r["title"].startswith("Self-Regulatory")}
    assert len(expected) == 45
    assert {path.stem.partition("_")[2] for path in report.downloaded} == expected
    assert not report.failed


@pytest.mark.parametrize("limit", [{}, {"last_page": 2}, {"window": 40}])
def test_no_paging_limit_loses_a_document(server, run, limit):
    vars(server).update(largest_page=100, **limit)  # so each page silently has 20
    for serial in range(90):
        server.publish(
            f"SR-{'CBOE' if serial % 9 == 8 else 'BOX'}-2024-{serial:03}", f"2024-01-{1 + serial // 3:02}"
        )
    report = run(sros=("CBOE",), **JANUARY)
    assert (len(report.downloaded), report.failed) == (10, ())


def test_a_day_that_cannot_be_listed_whole_is_a_failure(server, run):
    server.largest_page, server.last_page = 100, 1
    for serial in range(21):
        server.publish(f"SR-BOX-2024-{serial:02}", "2024-01-09")
    report = run(**JANUARY)
    assert len(report.downloaded) == 20
    assert "only 20 of its 21" in report.failed[0].reason


def test_no_hits_is_no_failure(run):
    report = run(**JANUARY)
    assert (report.downloaded, report.failed) == ((), ())


def test_the_best_form_that_exists_is_taken(server, run):
    server.publish(NUMBER, "2024-01-02", full_text_xml_url=None, citation=None)
    server.publish(NUMBER, "2024-01-03", full_text_xml_url=None, raw_text_url=None)
    del server.files[server.publish(NUMBER, "2024-01-04") + ".xml"]
    server.publish(NUMBER, "2024-01-05", full_text_xml_url=None, raw_text_url=None, pdf_url=None)
    report = run(NUMBER)
    assert [path.suffix for path in report.downloaded] == [".txt", ".pdf", ".txt"]
    assert "404" in report.warnings[0]
    assert "no address" in report.failed[0].reason


def test_a_remote_name_never_chooses_a_path(server, run, out, tmp_path):
    server.publish(NUMBER, "2024-01-02", document_number="../../.profile")
    assert run(NUMBER).downloaded == (out / f"{NUMBER}_profile.xml",)
    assert list(tmp_path.iterdir()) == [out]


def test_a_run_resumes_a_week_before_the_last_one_ended(server, run):
    server.publish(NUMBER, "2024-01-30")
    run(sros=("CBOE",), **JANUARY)
    server.publish("SR-CBOE-2024-002", "2024-02-02")
    assert names(run(sros=("CBOE",)).downloaded) == ["SR-CBOE-2024-002"]
    assert first_day_asked(server) == "2024-01-24"
    run(sros=("CBOE",))
    assert first_day_asked(server) == str(date.today() - timedelta(days=7))
    run(sros=("BOX",))
    assert first_day_asked(server) == "1994-01-01"


def test_a_gap_after_the_last_run_is_a_warning(run):
    run(**JANUARY)
    assert run(first=date(2024, 2, 1), last=date(2024, 2, 9)).warnings == ()
    assert run(first=date(2024, 6, 1)).warnings == (
        "the days between 2024-02-09 and 2024-06-01 are passed over",
    )


def test_the_next_run_goes_back_for_what_failed(server, run):
    server.faults[server.publish(NUMBER, "2024-01-10") + ".xml"] = [(500, {}, b"")] * 4
    server.publish("SR-CBOE-2024-002", "2024-01-30")
    assert names(run(**JANUARY).downloaded) == ["SR-CBOE-2024-002"]
    assert names(run().downloaded) == [NUMBER]


def test_an_interrupted_run_is_finished_by_the_next(server, run):
    def interrupt(path):
        raise KeyboardInterrupt

    server.publish(NUMBER, "2024-01-20")
    server.publish("SR-CBOE-2024-002", "2024-01-21")
    with pytest.raises(KeyboardInterrupt):
        run(saved=interrupt, **JANUARY)
    assert names(run().downloaded) == ["SR-CBOE-2024-002"]
    assert first_day_asked(server) == "2024-01-13"


def test_a_full_disk_leaves_no_file(server, run, out, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    server.publish(NUMBER, "2024-01-02")
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in run(NUMBER).failed[0].reason
    assert list(out.iterdir()) == []


def test_damaged_state_is_named(run, out):
    out.mkdir()
    (out / ".fetch-state.json").write_text("{")
    with pytest.raises(RulelineError, match=r"fetch-state\.json: damaged"):
        run(**JANUARY)
