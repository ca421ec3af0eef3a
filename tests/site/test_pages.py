import csv
import json
from dataclasses import replace
from datetime import date, timedelta

import pytest
from lxml import etree

from ruleline_core.body import Span
from ruleline_core.citation import Authority, Citation
from ruleline_core.codec import decode, encode
from ruleline_core.document import Document, Kind
from ruleline_site.diagram import MOST_NODES
from tests.graph.papers import add, amend, compiled, filing, release
from tests.site.sites import build, contents, faults, load, parsed, read, words

ATOM = {"a": "http://www.w3.org/2005/Atom"}


def made_up(tmp_path, documents, name="out"):
    compiled(tmp_path / f"{name}.db", documents).close()
    return build(tmp_path / f"{name}.db", tmp_path / name).home.parent


@pytest.mark.parametrize("which", ["specimen_site", "real_site"])
def test_no_link_is_dead_and_rule_pages_are_light(request, which):
    site = request.getfixturevalue(which)
    assert faults(site) == []
    assets = sum((site / "assets" / name).stat().st_size for name in ("site.css", "site.js", "rule.js"))
    assert max(path.stat().st_size for path in site.glob("rules/*/*.html")) + assets < 150_000


def test_a_rule_states_its_currency_and_blames_each_paragraph(specimen_site):
    page = parsed(specimen_site / "rules/example/6.42.html")
    assert "Known through" in words(page.find_class("standing")[0])
    assert page.get_element_by_id("known").get("data-day") == "2018-12-14"
    blamed = {name: words(page.get_element_by_id(name).find_class("blame")[0]) for name in ("p-a", "p.04")}
    assert blamed["p-a"].startswith("SR-EXAMPLE-2018-001 Nov 11, 2018")
    assert blamed["p.04"].startswith("SR-EXAMPLE-2018-002 Dec 14, 2018")
    assert "Superseded version" in words(parsed(specimen_site / "rules/example/6.42--2016-03-31.html"))


def test_a_stale_citation_leads_to_where_the_provision_went(specimen_site):
    page = parsed(specimen_site / "rules/sample/21.6.html")
    assert page.find_class("stale")[0].get("href").endswith("rules/example/6.42.html#p-b")
    assert "EXAMPLE 6.42(4) was moved to EXAMPLE 6.42(b)" in words(page.find_class("notes")[0])


def test_a_move_is_shown_as_a_move(specimen_site):
    page = parsed(specimen_site / "rules/example/6.42--2018-11-11-changes.html")
    moved = page.find_class("move")[1]
    assert words(moved).startswith("(4)(a) → (b)(i) moved")
    assert not moved.xpath(".//ins | .//del")


def test_a_proposal_stays_out_of_the_rule_text(specimen_site):
    page = parsed(specimen_site / "rules/example/24.9.html")
    assert "SR-EXAMPLE-2025-001" in words(page.get_element_by_id("proposed"))
    assert "SR-EXAMPLE-2025-001" not in words(page.find_class("outline")[0])


def test_gaps_are_gathered_and_descriptions_are_quoted(real_site):
    gaps = parsed(real_site / "rules/cboe/8.3.html").xpath("//*[contains(@class, 'provision unknown')]")
    assert words(gaps[0]) == "(a), (b) not in the loaded documents"
    described = parsed(real_site / "rules/cboeedgx/29.11.html").get_element_by_id("p-b-1")
    assert described.xpath(".//blockquote") and not described.xpath("./*[@class='law']/p")


def test_a_filing_gives_reasons_explanations_impact_and_decisions(specimen_site):
    page = parsed(specimen_site / "filings/sr-example-2018-001.html")
    section = {
        name: words(page.get_element_by_id(name)) for name in ("dates", "changes", "impact", "decisions")
    }
    assert "30 days after filing" in section["dates"]
    assert "The filer’s explanation" in section["changes"]
    assert "SAMPLE 21.5" in section["impact"]
    assert "minimum-increment" in page.get_element_by_id("decisions").xpath(".//a/@href")[0]


def test_feeds_and_downloads_hold_the_versions(specimen_site):
    stem = specimen_site / "rules/example/6.42"
    feed = etree.parse(f"{stem}--feed.atom")
    assert feed.xpath("//a:entry/a:updated/text()", namespaces=ATOM)[0] == "2018-12-14T00:00:00Z"
    for path in specimen_site.rglob("*.atom"):
        assert all((path.parent / href).is_file() for href in etree.parse(path).xpath("//@href"))
    files = contents(stem.parent)
    versions = json.loads(files["6.42--versions.json"])["versions"]
    rows = list(csv.DictReader(files["6.42--versions.csv"].decode("utf-8-sig").splitlines(keepends=True)))
    assert [row["text"] or None for row in rows] == [version["text"] for version in versions]
    assert {v["address"] for v in versions if v["start"] == "2018-12-14"} == {"EXAMPLE 6.42.04"}


def test_users_text_stays_text_everywhere(specimens, tmp_path):
    odd = "</script></title>]]>\"'&amp;<blink id=x>"
    text = (specimens / "SR-EXAMPLE-2018-001.md").read_text(encoding="utf-8")
    data, hints, version, [document] = read(
        "a.md", text.replace("Minimum", "QZQ").replace("VIX", "QZQ").encode()
    )
    said = decode(encode(document).replace(b"QZQ", b"<x>"), Document)
    said = replace(said, title=odd, body=replace(said.body, text=said.body.text + odd))
    site = build(
        load(tmp_path / "kb.db", [(data, replace(hints, name=odd), version, [said])]), tmp_path / "out"
    )
    marked = 0
    for name, content in contents(site.home.parent).items():
        if name.endswith((".html", ".atom")):
            assert b"<x>" not in content and b"<blink" not in content, name
            marked += b"&lt;x&gt;" in content
        if name.endswith(".atom"):
            etree.fromstring(content)
    assert marked > 10
    assert odd in words(parsed(site.home))


def test_only_web_addresses_become_links(tmp_path):
    def citing(label, url):
        provision = add(f"5.1({label})", "See it.")
        citation = Citation("it", Span(0, 1), Authority.STATUTE, "15 U.S.C. 78", at=(4, 6), url=url)
        return replace(provision, new=replace(provision.new, citations=(citation,)))

    provisions = citing("a", "javascript:void(0)"), citing("b", "https://example.org/law")
    page = parsed(made_up(tmp_path, [filing(1, "2020-01-06", *provisions)]) / "rules/example/5.1.html")
    assert page.xpath("//*[@class='law']//a/@href") == ["https://example.org/law"]


def test_a_rule_with_many_citers_has_a_small_graph_and_a_whole_table(tmp_path):
    citers = (add(f"7.{n}", "Subject to Rule 5.1.") for n in range(1, 211))
    site = made_up(tmp_path, [filing(1, "2020-01-06", add("5.1", "Bids bind."), *citers)])
    pages = [parsed(site / f"rules/example/5.1--citations{more}.html") for more in ("", "-2")]
    assert len(pages[0].find_class("node")) == MOST_NODES + 1
    assert "199 more rules" in words(pages[0].find_class("more")[0])
    assert sum(len(page.xpath("//tr[@class='cites']")) for page in pages) == 210
    assert "All 210 rules" in words(parsed(site / "rules/example/5.1.html"))


def test_the_site_grows_in_step_with_versions(tmp_path):
    def size(versions):
        days = (date(2020, 1, 1) + timedelta(n) for n in range(versions))
        filings = [filing(n + 1, day, amend("5.1", f"Is {n}.", f"Is {n + 1}.")) for n, day in enumerate(days)]
        return sum(map(len, contents(made_up(tmp_path, filings, str(versions)) / "rules").values()))

    assert size(60) < 3.2 * size(20)


def test_a_suspension_and_a_correction_are_named_as_causes(tmp_path):
    documents = [
        filing(1, "2020-01-06", add("5.1(a)", "The fee is $1.")),
        filing(2, "2020-02-03", amend("5.1(a)", "The fee is $1.", "The fee is $2.")),
        release(2, Kind.SUSPENSION, "2020-03-02"),
    ]
    stated = (
        '[[renumbering]]\nfrom = "EXAMPLE 5.1(a)"\nto = "EXAMPLE 5.1(b)"\non = 2020-04-06\nreason = "Told."'
    )
    compiled(tmp_path / "kb.db", documents, stated).close()
    site = build(tmp_path / "kb.db", tmp_path / "out").home.parent
    said = {
        day: words(parsed(site / f"rules/example/5.1--2020-{day}-changes.html")) for day in ("03-02", "04-06")
    }
    assert "SR-EXAMPLE-2020-002 undone: suspended" in said["03-02"]
    assert "Correction: renumbered from EXAMPLE 5.1(a)" in said["04-06"]
    assert "probably missing" not in said["04-06"]
