import os
import subprocess
import sys

import jsonschema
import pytest

import ruleline
from ruleline._cli import _COMMANDS, page
from ruleline._schema import schema

QUERIES = {
    "Provision": ("show", "EXAMPLE 6.42(b)"),
    "History": ("history", "EXAMPLE 6.42(b)"),
    "Blame": ("blame", "EXAMPLE 6.42"),
    "Filing": ("filing", "SR-EXAMPLE-2018-001"),
    "Diff": ("diff", "EXAMPLE 6.42"),
    "Impact": ("impact", "SR-EXAMPLE-2018-001"),
    "Check": ("check",),
}


@pytest.mark.parametrize(("shape", "query"), QUERIES.items())
def test_each_answer_fits_the_schema_and_says_how_current_it_is(ask, shape, query):
    answer = ask(*query, "--json").json
    jsonschema.validate(answer, schema() | {"$ref": f"#/$defs/{shape}"})
    assert f"Known through {answer['known_through']}; you asked about a later day" in ask(*query).out


def test_a_day_within_what_is_known_gets_no_warning(ask):
    assert "later day" not in ask("show", "EXAMPLE 6.42.04", "--as-of", "2018-11-11").out


def test_history_follows_a_provision_through_its_relabelling(ask):
    history = ask("history", "EXAMPLE 6.42(b)", "--json").json
    assert [version["address"] for version in history["versions"]] == ["EXAMPLE 6.42(4)", "EXAMPLE 6.42(b)"]
    assert history["revisions"][-1]["filings"] == ["SR-EXAMPLE-2018-001"]


def test_blame_names_each_paragraphs_filing(ask):
    blamed = {each["address"]: each["filing"] for each in ask("blame", "6.42", "--json").json["paragraphs"]}
    assert [blamed[f"EXAMPLE 6.42{label}"] for label in ("(a)", ".01", ".04")] == [
        "SR-EXAMPLE-2018-001",
        "SR-EXAMPLE-2016-001",
        "SR-EXAMPLE-2018-002",
    ]


def test_prose_and_proposals_are_labelled_in_the_terminal(ask):
    described = ask("show", "EXAMPLE Fees Schedule").out
    assert "[described only]" in described and "not rule text" in described
    assert "proposed: not in force" in ask("diff", "SR-EXAMPLE-2025-001").out


def test_a_tried_proposal_that_leaves_the_rule_alone_says_so(ask):
    assert (
        "No loaded change of SR-EXAMPLE-2025-001"
        in ask("show", "SAMPLE 21.5", "--with", "SR-EXAMPLE-2025-001").out
    )


@pytest.mark.parametrize("query", ['"', "-fees", "a AND (", "NEAR(x", "*", "", "\udcff"])
def test_any_text_is_a_query(ask, query):
    outcome = ask("search", query, "--json")
    assert (outcome.status, outcome.err, type(outcome.json["hits"])) == (0, "", list)


def test_search_filters_and_marks_its_matches(ask):
    hits = ask("search", "increments", "--sro", "sample", "--kind", "provision", "--json").json["hits"]
    assert {hit["name"].split()[0] for hit in hits} == {"SAMPLE"}
    assert {hit["snippet"][start:end] for hit in hits for start, end in hit["matches"]} == {"increment"}
    assert all(hit["source"]["span"] for hit in hits)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("show", "EXAMPLE 6.42(q)"), "candidates: "),
        (("show", "6.42", "--as-of", "11/11/2018"), "is not a date"),
        (("show", "6.42", "--with", "SR-EXAMPLE-1999-001"), "no filing"),
        (("show",), "ADDRESS"),
        (("diff", "6.42", "--from", "2020-01-01", "--to", "2019-01-01"), "is after"),
        (("diff", "SR-EXAMPLE-2018-001", "--from", "2018-01-01"), "is a filing"),
        (("diff", "6.42", "--format", "pdf"), "choose from"),
        (("diff", "6.42", "--format", "html", "--json"), "--out"),
        (("compare", "6.42", "missing.pdf"), "two files, or two addresses"),
        (("impact", "6.42", "--depth", "0"), "1 or more"),
        (("search", "fees", "--sro", "EXAMPEL"), "EXAMPLE"),
        (("search", "fees", "--kind", "memo"), "provision"),
        (("export", "--format", "dot", "--table", "edges"), "only for csv"),
    ],
)
def test_a_mistake_is_one_line_and_status_2(ask, arguments, cause):
    outcome = ask(*arguments)
    [line] = outcome.err.splitlines()
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in line


@pytest.mark.parametrize("day", ["0001-01-01", "9999-12-31"])
@pytest.mark.parametrize("command", ["show", "blame", "impact"])
def test_the_ends_of_the_calendar_are_days_like_any_other(ask, command, day):
    assert ask(command, "6.42", "--as-of", day, "--json").json["as_of"] == day


def test_a_query_never_makes_a_knowledge_base(run, tmp_path):
    outcome = run("show", "6.42", "--db", tmp_path / "none.db")
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert "none.db" in outcome.err


def test_a_long_list_is_cut_and_says_so(ask, monkeypatch):
    monkeypatch.setattr(page, "MOST_ROWS", 1)
    assert "more; --all" in ask("impact", "EXAMPLE 6.42").out
    assert "more; --all" not in ask("impact", "EXAMPLE 6.42", "--all").out


def test_a_terminal_gets_wrapped_lines_and_marks_as_well_as_colour(ask, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "60")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "\x1b[32m{+June 30" in ask("diff", "SR-EXAMPLE-2018-002").out.replace("\n", " ")
    monkeypatch.setenv("NO_COLOR", "1")
    assert max(map(len, ask("show", "EXAMPLE 6.42").out.splitlines())) <= 60


def test_check_is_quiet_when_nothing_is_wrong(ask):
    outcome = ask("check", "--as-of", "2016-06-01", "--json")
    assert (outcome.status, outcome.json["findings"]) == (0, [])


def test_watching_names_the_paragraphs_to_review(ask, tmp_path):
    policy = tmp_path / "policy.txt"
    paragraphs = [
        "Desk policy",
        "Spreads follow Rule 6.42(4).",
        "Terms are in Rule 1.1(c).",
        "See FINRA Rule 4511.",
    ]
    policy.write_text("\r\n\r\n".join(paragraphs), encoding="utf-16")
    outcome = ask("check", "--watch", policy, "--since", "2018-10-01", "--json")
    [finding] = outcome.json["findings"]
    assert (outcome.status, finding["source"], finding["target"]) == (
        1,
        "EXAMPLE 6.42(4)",
        "SR-EXAMPLE-2018-001",
    )
    assert [(each["number"], each["text"]) for each in finding["paragraphs"]] == [(2, paragraphs[1])]
    assert "Not watched: 'FINRA Rule 4511'" in outcome.json["notes"][0]
    assert (
        ask("check", "--watch", policy, "--since", "2018-10-01", "--as-of", "2018-11-10").out.count(
            "pending-change"
        )
        == 1
    )


def test_the_version_and_every_commands_help(run):
    assert run("--version").out == f"ruleline {ruleline.__version__}\n"
    listing = run().out
    assert all(name in listing and run(name, "--help").status == 0 for name in _COMMANDS)


def test_queries_import_nothing_heavy(specimen_db):
    queries = [*QUERIES.values(), ("search", "fees")]
    code = f"""if True:
        import sys
        from ruleline._cli import run
        statuses = [run([*query, "--db", {str(specimen_db)!r}]) for query in {queries}]
        heavy = {{"spacy", "networkx", "lxml", "jinja2", "httpx", "rich", "numpy", "ruleline_extractor"}}
        print(max(statuses), sorted(heavy & set(sys.modules)), file=sys.stderr)"""
    assert (
        subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, text=True).stderr == "1 []\n"
    )


@pytest.mark.parametrize("query", [("show", "6.42(b)"), ("export",)])
def test_a_closed_pipe_is_quiet(specimen_db, query):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing) as closed:
        command = [sys.executable, "-P", "-m", "ruleline", *query, "--db", specimen_db]
        assert subprocess.run(command, stdout=closed, stderr=subprocess.PIPE).stderr == b""
