"""The model follows the filings: described changes, review flags, the cache, and the user's own files."""

from datetime import date

import pytest

from ruleline_core.errors import NotFound, RulelineError
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_model.model import Model
from ruleline_model.worked import in_words

SPLIT = "side=buy quantity=60 price=1.025 increment=0.05 bid=1 ask=1.05 customer_ask_size=5"
COLLAR = (
    "Rule 7.1. Collars\n\n(a) An order is collared at 4% beyond the quote.\n\n(b) The tick size"
    " for jumbo options is $0.50."
)
PROCEDURE = """from ruleline_model.runtime.case import Case, Outputs


def collar(case: Case) -> Outputs:
    case.because("collar", "The quote, widened by the collar.")
    return {"limit": case.number("quote") * (1 + case.figure("width") / 100)}
"""
EXTENSION = r"""
[inputs.jumbo]
type = "yes-no"
phrases = ["jumbo"]

[subjects.minimum-increment]
keywords = ["tick size"]
phrases = ["tick size"]

[procedures.collar]
title = "The limit of a collared order"
file = "mine.py"
function = "collar"
keywords = ["collared"]
inputs.quote = { type = "number" }
outputs.limit = { type = "number" }
parts.collar = { patterns = ["is collared"], required = true, figures = { width = 'collared at (\S+)' } }
"""


def test_a_figure_changed_only_in_prose_is_put_into_the_earlier_text(specimen, ask):
    question = "fees-schedule-fee-dollars EXAMPLE {} applies=true is_electronic_index=true"
    before, after = (ask(specimen, question.format(day)) for day in ("2020-02-02", "2020-02-03"))
    assert (in_words(before.outputs), in_words(after.outputs)) == ("fee_dollars=0.25", "fee_dollars=0.30")
    assert any("changes no more of this provision" in step.reason for step in after.trace)


def test_the_diff_of_a_procedure_names_the_figure(specimen):
    [change] = specimen.diff_filing("SR-EXAMPLE-2021-001")
    assert (change.decision, change.notes[0]) == ("split-price", "large_order: 100 -> 60")


def test_the_diff_of_a_procedure_finds_a_case_that_changes(real):
    [change] = real.diff_filing("SR-CBOE-2017-077")
    assert {(each.before["rebate"], each.after["rebate"]) for each in change.regions} == {
        (15000, 30000),
        (15000, 0),
    }


def test_a_described_change_that_is_not_understood_leaves_no_stale_answer(load, model_of, specimens, ask):
    prose = (specimens / "SR-EXAMPLE-2019-001.xml").read_text(encoding="utf-8")
    vague = prose.replace("may expire from 12 to 180 months after they are listed", "may have any term")
    model = model_of(load(specimens / "SR-EXAMPLE-2016-001.md", ("vague.xml", vague)))
    assert ask(model, "long-term-expiry EXAMPLE 2019-01-02").outputs
    assert ask(model, "long-term-expiry EXAMPLE 2019-06-03").outputs is None


def test_a_change_of_wording_flags_the_procedure_for_review(load, model_of, specimens, ask):
    files = [path for path in specimens.glob("SR-EXAMPLE-2017-002-*") if "exhibit" not in path.name]
    exhibit = (specimens / "SR-EXAMPLE-2017-002-exhibit-5.html").read_text(encoding="utf-8")
    reworded = exhibit.replace("Customer orders too.", "Customer orders too, on Mondays only.")
    model = model_of(load(*files, ("exhibit.html", reworded)))
    [flag] = ask(model, f"split-price EXAMPLE 2018-06-01 {SPLIT}").review
    assert flag.startswith("EXAMPLE 6.47(b) has a wording that the procedure was not checked against")


def test_the_kept_model_equals_a_fresh_one_after_each_ingest(load, model_of, specimens):
    files = sorted(specimens.glob("SR-EXAMPLE-20*"))
    path = load(files[0])
    for n in range(1, len(files), 4):
        model_of(path).decisions()
        load(*files[n : n + 4], into=path)
        assert model_of(path).decisions() == model_of(load(*files[: n + 4])).decisions()


def test_an_answer_reads_only_the_rules_that_speak_of_it(specimen_db, monkeypatch, ask):
    read, history = [], KnowledgeBase.history
    monkeypatch.setattr(
        KnowledgeBase, "history", lambda kb, rule, *rest: read.append(rule) or history(kb, rule, *rest)
    )
    with KnowledgeBase.open(specimen_db) as kb:
        ask(Model(kb), "appointment-cost EXAMPLE 2019-01-02 symbol=SPX")
    assert read == ["EXAMPLE 8.3"]


def test_unknown_names_get_candidates(specimen, ask):
    with pytest.raises(NotFound, match="candidates: minimum-increment"):
        ask(specimen, "minimum-incremnt EXAMPLE 2019-01-02")
    with pytest.raises(NotFound, match="no SRO NOPE"):
        ask(specimen, "minimum-increment NOPE 2019-01-02")


def test_a_user_adds_vocabulary_and_a_procedure(rulebook, tmp_path, ask):
    (tmp_path / "mine.py").write_text(PROCEDURE)
    (tmp_path / "mine.toml").write_text(EXTENSION)
    model = rulebook(COLLAR, extensions=[tmp_path / "mine.toml"])
    assert in_words(ask(model, "minimum-increment EXAMPLE 2020-01-01 jumbo=true").outputs) == "increment=0.50"
    assert in_words(ask(model, "collar EXAMPLE 2020-01-01 quote=50").outputs) == "limit=52.00"
    module, *_ = model.write(tmp_path / "out")
    assert "def collar(case: Case)" in module.read_text()
    with pytest.raises(NotFound):
        rulebook(COLLAR).evaluate("collar", "EXAMPLE", date(2020, 1, 1))


@pytest.mark.parametrize(
    ("toml", "cause"),
    [
        ("[inputs", "not valid TOML"),
        ("[inputs.jumbo]\ntype = 'flag'", "Invalid enum value 'flag'"),
        ("asides = ['(']", "not a regular expression"),
        ("[subjects.strike-interval]\nmeasure = 'girth'", "nothing defines girth"),
        ("[procedures.split-price.parts.sweep]\nfigures.size = 'size'", "needs a group"),
    ],
)
def test_a_mistake_in_a_users_file_is_named(rulebook, tmp_path, toml, cause):
    (tmp_path / "mine.toml").write_text(toml)
    with pytest.raises(RulelineError, match=f"mine.toml: .*{cause}"):
        rulebook(COLLAR, extensions=[tmp_path / "mine.toml"])


def test_a_model_that_holds_every_decision_tells_the_same_changes(specimen_db):
    with KnowledgeBase.open(specimen_db) as kb:
        fresh, holding = Model(kb), Model(kb)
        holding.decisions()
        numbers = [filing.number for filing in kb.filings()]
        changes = [fresh.diff_filing(number) for number in numbers]
        assert [holding.diff_filing(number) for number in numbers] == changes
    assert {"added", "changed"} <= {change.change for some in changes for change in some}
