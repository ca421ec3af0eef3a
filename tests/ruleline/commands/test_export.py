import csv
import json

import jsonschema
import networkx
import pytest

from ruleline._shapes.tables import TABLES
from tests.conftest import ROOT


def test_the_json_fits_the_published_schema(ask):
    exported = ask("export", "--json").json
    jsonschema.validate(exported, json.loads((ROOT / "docs/schema.json").read_text(encoding="utf-8")))
    addresses = [version["address"] for version in exported["provisions"]]
    assert {"EXAMPLE 6.42(4)", "EXAMPLE 6.42(b)"} <= set(addresses)
    edges = [(edge["kind"], edge["source"], edge["target"]) for edge in exported["edges"]]
    assert ("modelled-on", "SAMPLE 21.5.01", "EXAMPLE 6.42.03") in edges
    assert ("mentions", "E2018112701", "EXAMPLE 6.42(a)") in edges


def test_a_day_and_an_sro_narrow_it(ask):
    exported = ask("export", "--as-of", "2018-01-01", "--sro", "sample").json
    assert [filing["number"] for filing in exported["filings"]] == ["SR-SAMPLE-2017-001"]
    assert {version["address"][:11] for version in exported["provisions"]} == {"SAMPLE 21.5"}


@pytest.mark.parametrize("table", TABLES)
def test_each_table_is_rectangular(ask, tmp_path, table):
    assert ask("export", "--out", tmp_path / "t.csv", "--table", table).status == 0
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    assert rows and {len(row) for row in rows} == {len(header)}


def test_graphml_is_read_back_with_its_sentences(ask, tmp_path):
    ask("export", "--out", tmp_path / "rules.graphml", "--as-of", "2019-01-01")
    graph = networkx.read_graphml(tmp_path / "rules.graphml", force_multigraph=True)
    [edge] = graph["EXAMPLE 1.1(c)"]["EXAMPLE 8.3"].values()
    assert edge["kind"] == "cites" and "Rule 8.3" in edge["sentence"]


def test_dot_dashes_what_is_only_proposed(ask):
    lines = ask("export", "--format", "dot").out.splitlines()
    assert '  "EXAMPLE 1.1(c)" -> "EXAMPLE 8.3" [label="cites"];' in lines
    proposed = [line for line in lines if '"SR-EXAMPLE-2025-001" ->' in line and "amends" in line]
    assert proposed and all("dashed" in line for line in proposed)


def test_the_calendar_has_operative_dates_deadlines_and_pilot_ends_once_each(ask):
    events = [
        dict(line.split(":", 1) for line in event.splitlines() if line)
        for event in ask("export", "--format", "ical").out.replace("\r\n ", "").split("BEGIN:VEVENT")[1:]
    ]
    days = {event["SUMMARY"]: event["DTSTART;VALUE=DATE"] for event in events}
    assert days["SR-EXAMPLE-2018-001: operative"] == "20181111"
    assert days["SR-EXAMPLE-2018-001: suspension window ends"] == "20181211"
    assert days["EXAMPLE 6.42: pilot ends"] == "20190630"
    assert len({event["UID"] for event in events}) == len(events)


def test_it_never_writes_over_the_knowledge_base_or_leaves_half_a_file(
    ask, specimen_db, tmp_path, monkeypatch
):
    assert ask("export", "--format", "json", "--out", specimen_db).status == 2
    (tmp_path / "old.json").write_text("kept")
    monkeypatch.setattr("ruleline._shapes.rules.edge", lambda _: 1 / 0)
    monkeypatch.delenv("RULELINE_TRACEBACK", raising=False)
    outcome = ask("export", "--out", tmp_path / "old.json")
    assert (outcome.status, len(outcome.err.splitlines())) == (2, 1)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["kept"]
