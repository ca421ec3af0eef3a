"""What is promised for ever. A failure here means that a promise is about to be broken, or made."""

import inspect
import json
import shutil
import subprocess
import sys
from datetime import date, datetime
from decimal import Decimal

import pytest

import ruleline
from tests.conftest import ROOT

PARAMETERS = {
    "parse": "file rulebook filing body",
    "text": "file view",
    "compare_files": "first second",
    "open": "db",
    "KnowledgeBase.show": "address as_of proposals",
    "KnowledgeBase.history": "address",
    "KnowledgeBase.blame": "address as_of proposals",
    "KnowledgeBase.filing": "number as_of",
    "KnowledgeBase.search": "query sro since until kind limit",
    "KnowledgeBase.diff": "subject start end proposals",
    "KnowledgeBase.compare": "first second as_of proposals",
    "KnowledgeBase.impact": "subject as_of depth",
    "KnowledgeBase.check": "as_of watch since sro",
    "KnowledgeBase.export": "out format table as_of sro",
    "KnowledgeBase.evaluate": "decision inputs sro as_of proposals",
    "KnowledgeBase.quote": "source",
    "KnowledgeBase.close": "",
    "ingest": "paths db rulebook as_of filing jobs scheduler progress",
    "build": "paths out db search_index jobs scheduler progress",
    "remove": "names db",
}


@pytest.fixture
def rules(specimen_db):
    with ruleline.open(specimen_db) as opened:
        yield opened


def test_the_public_functions_and_their_parameters():
    public = {name: getattr(ruleline, name) for name in ruleline.__all__}
    methods = {f"KnowledgeBase.{n}": m for n, m in vars(ruleline.KnowledgeBase).items() if n[0] != "_"}
    functions = {name: value for name, value in (public | methods).items() if inspect.isfunction(value)}
    assert {
        name: " ".join(inspect.signature(function).parameters).removeprefix("self").strip()
        for name, function in functions.items()
    } == PARAMETERS
    others = {"KnowledgeBase", "NotFound", "Refused", "RulelineError", "__version__", "results"}
    assert public.keys() - functions.keys() == others


def test_the_published_schema_pins_every_result(run):
    """After adding a key: ruleline export --schema > docs/schema.json"""
    assert run("export", "--schema").json == json.loads(
        (ROOT / "docs/schema.json").read_text(encoding="utf-8")
    )


def test_importing_the_package_loads_only_its_errors():
    code = "import sys, ruleline; print(*sorted(name for name in sys.modules if 'ruleline' in name))"
    loaded = subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, text=True).stdout
    assert loaded.split() == ["ruleline", "ruleline_core", "ruleline_core.errors"]


@pytest.mark.parametrize("day", ["2018-12-03", date(2018, 12, 3), datetime(2018, 12, 3, 9)])
def test_a_method_gives_what_its_command_prints(rules, ask, day):
    assert (
        rules.show("6.42", as_of=day).to_dict() == ask("show", "6.42", "--as-of", "2018-12-03", "--json").json
    )


def test_a_source_leads_back_to_the_words(rules):
    hit = rules.impact("EXAMPLE 8.3", depth=1).affected[0]
    assert rules.quote(hit.source) == "Rule 8.3"


def test_evaluate_answers_as_the_command_does(rules, ask):
    facts = {"symbol": "ABC", "price": "4", "penny_pilot": "true"}
    answer = rules.evaluate("minimum-increment", facts, sro="EXAMPLE", as_of="2018-12-03")
    assert answer.outputs == {"increment": Decimal("0.05")}
    typed = (f"{name}={value}" for name, value in facts.items())
    printed = ask(
        "model", "eval", "minimum-increment", "--sro", "EXAMPLE", "--as-of", "2018-12-03", *typed, "--json"
    )
    assert answer.to_dict() == printed.json


def test_errors_say_what_was_meant(rules):
    with pytest.raises(ruleline.NotFound) as unknown:
        rules.show("SAMPLE 6.42")
    assert unknown.value.candidates == ("EXAMPLE 6.42",)
    with pytest.raises(ruleline.RulelineError, match="not a date"):
        rules.show("6.42", as_of="yesterday")


def test_an_open_knowledge_base_sees_a_removal(specimen_db, tmp_path):
    db = shutil.copy(specimen_db, tmp_path)
    with ruleline.open(db) as rules:
        assert "June 30, 2019" in rules.show("6.42.04").text
        ruleline.remove(["SR-EXAMPLE-2018-002"], db)
        assert "December 31, 2018" in rules.show("6.42.04").text
