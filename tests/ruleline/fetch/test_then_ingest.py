from datetime import date

from ruleline._ingest.run import ingest
from ruleline_graph.knowledge import KnowledgeBase

BARE_EXHIBIT = b"""<!doctype html><html><body><p>New text is underlined; deleted text is in [brackets].</p>
<p>Rule 24.9. Terms</p><p>(b) A series may run for [60]<u>180</u> months.</p></body></html>"""


def test_fetched_files_go_in_with_what_the_services_said_of_them(server, run, out, specimens, tmp_path):
    number = "SR-EXAMPLE-2019-001"
    key = server.publish(number, "2019-04-22", citation="84 FR 100")
    server.files[f"{key}.xml"] = (specimens / f"{number}.xml").read_bytes()
    server.files["/exhibit"] = BARE_EXHIBIT
    run(first=date(2019, 4, 1), last=date(2019, 4, 30))
    run(urls=(f"{server.url}/exhibit",), filing=number)
    report = ingest(out, tmp_path / "rules.db", jobs=1)
    assert (len(report.added), report.refused) == (2, ())
    with KnowledgeBase.open(tmp_path / "rules.db") as kb:
        filing = kb.filing(number)
    assert (filing.published.day, filing.register) == (date(2019, 4, 22), "84 FR 100")
    assert [change.amendment.after for change in filing.changes] == ["A series may run for 180 months."]
