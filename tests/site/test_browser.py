import re
from datetime import date
from decimal import Decimal
from random import Random

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from ruleline_graph.knowledge import KnowledgeBase
from ruleline_model.model import Model
from ruleline_model.runtime.facts import BadInput, MissingInput
from ruleline_site import search_index, urls
from tests.graph.papers import add, amend, compiled, filing
from tests.site.sites import build

RULE = "rules/example/6.42"
EVERY_TYPE = [
    "index.html",
    "search.html?q=increment",
    "books/example/index.html",
    "lists/filings.html",
    "lists/findings.html",
    "rules/example/24.9.html",
    f"{RULE}--2016-03-31.html",
    f"{RULE}--2018-11-11-changes.html",
    f"{RULE}--history.html?from=2017-01-01&to=2020-01-01",
    f"{RULE}--citations.html",
    "filings/sr-example-2018-001.html",
    "documents/34-00001.html",
    "decisions/example/minimum-increment.html",
]


def search(page, typed):
    page.get_by_role("searchbox").fill(typed)
    page.keyboard.press("Enter")


@pytest.mark.parametrize(("which", "book"), [("specimen_site", "EXAMPLE"), ("real_site", "CBOE")])
def test_a_researchers_journey(request, page, served, which, book):
    page.goto(f"{served(request.getfixturevalue(which))}/index.html")
    search(page, f"{book} Rule 6.42")
    expect(page.locator("h1")).to_contain_text("Rule 6.42")
    expect(page.locator("#p-b")).to_contain_text("Complex Orders")

    page.locator(".timeline a").first.click()
    expect(page.locator(".standing")).to_contain_text("Superseded version")
    expect(page.locator("#p-4")).to_be_visible()

    page.locator(".timeline a", has_text="Nov 11, 2018").click()
    page.get_by_role("link", name="Redline").click()
    expect(page.locator(".delete .inline del", has_text="XSP").first).to_be_visible()
    page.get_by_label("Side by side").check()
    expect(page.locator(".inline").first).to_be_hidden()

    page.get_by_role("link", name="Rule 8.14").first.click()
    expect(page.locator("#cited-by")).to_contain_text(f"{book} 6.53C")
    page.get_by_role("link", name="Citations").click()
    expect(page.locator("#ties")).to_contain_text(f"{book} 6.42(a)")
    page.locator("svg a", has_text=f"{book} 8.3").first.click()
    expect(page.locator("h1")).to_contain_text("Rule 8.3")

    search(page, "split-price")
    expect(page.locator("#results mark").first).to_contain_text(re.compile("split", re.IGNORECASE))
    page.get_by_label("Type").select_option("Filing")
    expect(page.locator("#results small").filter(has_not_text=re.compile("^Filing"))).to_have_count(0)
    page.locator("#results a").first.click()
    expect(page.locator("h1")).to_contain_text("SR-")

    search(page, f"{book} 6.42")
    page.locator("#decisions a[href$='/minimum-increment.html']").click()
    page.get_by_label("Symbol").fill("VIX")
    page.locator("[name=price]").fill("4")
    expect(page.locator("#answer")).to_contain_text("More facts needed")
    for name, value in (
        ("penny_pilot", "false"),
        ("group_basis", "true"),
        ("nonstandard_expiration", "true"),
    ):
        page.locator(f"[name={name}]").select_option(value)
    fired = []
    for day, increment in (("2018-12-03", "$0.01"), ("2018-10-01", "$0.10")):
        page.locator("[name=':day']").fill(day)
        expect(page.locator("#answer .output")).to_have_text(f"increment: {increment}")
        expect(page.locator(".fired")).to_be_visible()
        fired.append(page.locator(".fired").get_attribute("id"))
    assert fired[0] != fired[1]


def test_typed_citations_lead_to_their_pages_from_disk(page, specimen_site):
    home = specimen_site.as_uri()
    page.goto(f"{home}/search.html")
    for typed, expected in {
        "6.42": f"{RULE}.html",
        "example rule 6.42, I&P .03": f"{RULE}.html#p.03",
        "Interpretation and Policy .03 to Rule 6.42": f"{RULE}.html#p.03",
        "Example Options Exchange Rule 6.42 (b)(i)": f"{RULE}.html#p-b-i",
        "6.53c.02": "rules/example/6.53c.html#p.02",
        "EXAMPLE fee schedule": "rules/example/fees_schedule.html",
        "File No. SR–EXAMPLE–2018–1": "filings/sr-example-2018-001.html",
        "Release No. 34-00001": "documents/34-00001.html",
        "SAMPLE 6.42": None,
        "constructor": None,
    }.items():
        found = page.evaluate("typed => Ruleline.jump.find(typed)", typed)
        assert [target["href"] for target in found] == ([expected] if expected else []), typed
    search(page, "split-price")
    expect(page.locator("#results")).to_contain_text("EXAMPLE 6.47")
    search(page, "6.42(4)")
    expect(page.locator("#asked")).to_contain_text("not in this version")


def test_the_date_picker_finds_the_version_and_says_what_is_not_known(page, specimen_site):
    page.goto(f"{specimen_site.as_uri()}/{RULE}.html")
    page.get_by_label("Text on").fill("2018-11-10")
    page.get_by_role("button", name="Show").click()
    expect(page).to_have_url(re.compile(r"6\.42--2016-03-31\.html\?on=2018-11-10"))
    for day, said in (("2001-01-01", "No text is known"), ("2030-01-01", "only through")):
        page.goto(f"{specimen_site.as_uri()}/{RULE}--2018-11-11.html?on={day}")
        expect(page.locator("#asked")).to_contain_text(said)


def test_script_adds_what_depends_on_the_readers_day(page, specimen_site):
    for today, upcoming, expired in (("2018-12-01", True, False), ("2024-01-01", False, True)):
        page.clock.set_fixed_time(f"{today}T12:00:00")
        page.goto(f"{specimen_site.as_uri()}/{RULE}.html")
        expect(page.get_by_text("not yet operative")).to_be_visible(visible=upcoming)
        expect(page.get_by_text("past its stated end")).to_be_visible(visible=expired)
    expect(page.locator(".standing")).to_contain_text("5 years ago")


def test_a_paragraph_can_be_previewed_cited_and_traced_by_keyboard(page, served, specimen_site):
    page.goto(f"{served(specimen_site)}/{RULE}--2018-11-11.html?on=2018-12-03")
    page.locator("#p-b a.term", has_text="box spread").focus()
    expect(page.get_by_role("tooltip")).to_contain_text("“box spread” means")
    page.keyboard.press("Escape")
    expect(page.get_by_role("tooltip")).to_be_hidden()
    page.locator("#p-b-i button").press("Enter")
    expect(page.locator("#p-b-i button")).to_have_text("copied")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert re.match(r"EXAMPLE 6\.42\(b\)\(i\) \(as of 2018-12-03;.* source: 34-00001", copied)
    assert copied.endswith("6.42--2018-11-11.html?on=2018-12-03#p-b-i")
    page.locator("[id='p.03'] .source").press("Enter")
    expect(page.locator("mark").first).to_be_in_viewport()
    marked = "".join(page.locator("mark").all_text_contents())
    assert marked == ".03 The Exchange changes an increment only by filing a rule change with the Commission."


def test_any_two_days_are_compared_in_the_browser(page, tmp_path):
    texts = ["The fee is $1 <b>a</b> day.", "The fee is $2 a day.", "No fee is due; it was $3 a week.\nA\tB"]
    filings = [
        filing(1, "2020-01-06", add("5.1(a)", texts[0])),
        filing(2, "2020-02-03", amend("5.1(a)", *texts[:2])),
        filing(3, "2020-03-02", amend("5.1(a)", *texts[1:], to="5.1(b)")),
    ]
    compiled(tmp_path / "kb.db", filings).close()
    site = build(tmp_path / "kb.db", tmp_path / "out").home.parent
    page.goto(f"{site.as_uri()}/rules/example/5.1--history.html")
    page.get_by_label("From").fill("2020-01-06")
    page.get_by_role("button", name="Compare").click()
    expect(page.locator(".what")).to_have_text("(a) → (b)moved")
    sides = page.locator(".sides > div").all_text_contents()
    assert sides == [texts[0], re.sub("[\n\t]", "", texts[2])]
    expect(page.locator(".inline ins", has_text="$3")).to_be_visible()


def test_the_graph_and_its_table_are_filtered_without_script(browser, specimen_site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(f"{specimen_site.as_uri()}/filings/sr-example-2018-001.html")
        modelled = [page.locator("tr.modelled-on").first, page.locator("svg[role] path.modelled-on")]
        assert all(each.is_visible() for each in modelled)
        page.get_by_label("is modelled on").click(force=True)
        assert not any(each.is_visible() for each in modelled)
        assert page.locator("tr.cites").first.is_visible()


def test_an_index_in_parts_is_searched_as_one(page, served, specimen_site, www, monkeypatch):
    monkeypatch.setattr(search_index, "PART_BYTES", 200_000)
    parted = build(www / "specimens.db", www / "parted", search_index=True).home.parent
    assert len(list((parted / "pagefind").iterdir())) > 1
    found = []
    for site in (specimen_site, parted):
        page.goto(f"{served(site)}/search.html?q=split-price")
        expect(page.locator("#said")).to_contain_text("pages found")
        links = page.locator("#results a").evaluate_all("links => links.map(link => link.href)")
        found.append({link.removeprefix(served(site)) for link in links})
    assert found[0] == found[1]
    assert "/rules/example/6.47.html" in found[0]


RUN = """cases => cases.map(([day, proposal, typed]) => {
    const periods = JSON.parse(document.getElementById("periods").textContent);
    const period = Ruleline.tables.periodOn(periods, day, proposal);
    const result = period ? Ruleline.tables.run(period, typed) : {};
    return result.bad ? "bad" : result.missing ? "missing" : result.row?.outputs ?? null;
})"""


def random_case(random, decision):
    period = random.choice([*decision.periods, *decision.proposed])
    days = [day for day in (period.start, period.end) if day]
    typed = {}
    for field in period.table.inputs:
        tests = [c for row in period.table.rows for c in row.conditions if c.input == field.name]
        near = [b + Decimal(step) for c in tests for b in c.bounds for step in ("-0.01", "0", "0", "1")]
        named = [value for c in tests for value in (*c.one_of, *c.none_of)]
        other = [*map(str, near), "2"] if field.is_numeric else [*named, *field.aliases, "abc"]
        if random.random() < 0.8:
            typed[field.name] = random.choice(field.options or other)
    return random.choice([*days, date(2019, 6, 3)]), period.proposal, typed


def in_python(model, decision, day, proposal, typed):
    try:
        return model.evaluate(decision.name, decision.sro, day, [proposal] if proposal else [], typed).outputs
    except MissingInput:
        return "missing"
    except BadInput:
        return "bad"


@pytest.mark.parametrize("which", ["specimen_site", "real_site"])
def test_the_calculator_agrees_with_the_python_evaluator(request, page, which):
    site, random, kinds = request.getfixturevalue(which), Random(7), set()
    with KnowledgeBase.open(site.with_suffix(".db")) as kb:
        model = Model(kb)
        for decision in (each for each in model.decisions() if each.kind == "extracted"):
            cases = [random_case(random, decision) for _ in range(60)]
            page.goto(f"{site.as_uri()}/{urls.decision(decision.sro, decision.name)}")
            answers = page.evaluate(RUN, [[str(day), proposal, typed] for day, proposal, typed in cases])
            for case, found in zip(cases, answers, strict=True):
                expected = in_python(model, decision, *case)
                kinds.add(type(expected))
                if isinstance(expected, dict) and isinstance(found, dict):
                    found = {
                        k: v == "true" if isinstance(expected[k], bool) else type(expected[k])(v)
                        for k, v in found.items()
                    }
                assert found == expected, (decision.name, case)
    assert kinds == {dict, str, type(None)}


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (375, "dark")])
def test_every_type_of_page_fits_and_has_no_serious_axe_finding(page, served, specimen_site, width, scheme):
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    problems = []
    for path in EVERY_TYPE:
        page.goto(f"{served(specimen_site)}/{path}")
        if "?" in path:
            page.locator("#results li, .change").first.wait_for()
        if page.evaluate("document.documentElement.scrollWidth") > width:
            problems.append((path, "too wide"))
        for found in Axe().run(page).response["violations"]:
            if found["impact"] in ("serious", "critical"):
                problems.append((path, found["id"], found["nodes"][0]["html"]))
    assert problems == []
