"""On seeded random inputs the evaluator, the exported module and a DMN engine agree."""

import ast
import runpy
import sys
from dataclasses import asdict
from datetime import date, timedelta
from decimal import Decimal
from itertools import product
from random import Random

import pytest

from ruleline_core.errors import RulelineError
from ruleline_model.runtime.decision import Type
from ruleline_model.runtime.facts import MissingInput


def random_case(decision, random):
    """Values at and beside the tables' own bounds, so that every edge is met."""
    periods = (*decision.periods, *decision.proposed)
    conditions = [
        c for period in periods for table in period.tables for row in table.rows for c in row.conditions
    ]
    case = {}
    for field in decision.inputs:
        own = [each for each in conditions if each.input == field.name]
        step = 1 if field.type is Type.WHOLE else Decimal("0.01")
        near = [max(bound + n * step, 0) for each in own for bound in each.bounds for n in (-1, 0, 1)]
        symbols = [*(symbol for each in own for symbol in each.one_of), *field.aliases, "ABC"]
        if field.default and random.random() < 0.8:
            case[field.name] = field.default
        elif field.example and not own and random.random() < 0.8:
            case[field.name] = field.example
        else:
            case[field.name] = str(
                random.choice(field.options or (symbols if field.type is Type.SYMBOL else near or range(60)))
            )
    return case


def states(decision, random):
    for period in (*decision.periods, *decision.proposed):
        for _ in range(12):
            edges = [
                period.start or date(2001, 1, 1),
                period.end - timedelta(1) if period.end else date(2030, 1, 1),
            ]
            yield period, random.choice(edges), random_case(decision, random)


def outcome(evaluate, *arguments):
    try:
        return asdict(evaluate(*arguments))
    except Exception as error:
        assert type(error).__name__ in ("MissingInput", "BadInput")
        return str(error)


@pytest.fixture(scope="module")
def engine():
    from pyDMNrules import DMN  # it builds its parser on import, which would slow every collection

    return DMN


@pytest.fixture(scope="module", params=["specimen", "real", "unseen"])
def exported(request, tmp_path_factory):
    model, folder = request.getfixturevalue(request.param), tmp_path_factory.mktemp("export")
    model.write(folder)
    return model, folder


def test_the_exported_module_agrees_with_the_evaluator(exported):
    model, folder = exported
    module, random, answered = runpy.run_path(folder / "rules.py"), Random(6), 0
    for decision in model.decisions():
        for period, day, case in states(decision, random):
            case = {name: value for name, value in case.items() if random.random() < 0.95}
            tried = [period.proposal] if period.proposal else []
            ours = outcome(model.evaluate, decision.name, decision.sro, day, tried, case)
            assert (
                outcome(module["evaluate"], decision.name, decision.sro, day, case, period.proposal) == ours
            )
            answered += isinstance(ours, dict) and ours["outputs"] is not None
    assert answered > 150


def test_the_exported_module_imports_only_the_standard_library(exported):
    nodes = list(ast.walk(ast.parse((exported[1] / "rules.py").read_text(encoding="utf-8"))))
    modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    modules += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    assert {name.split(".")[0] for name in modules} <= sys.stdlib_module_names


def test_an_independent_dmn_engine_agrees_with_the_evaluator(exported, engine):
    (model, folder), random, answered = exported, Random(6), 0
    for decision in (each for each in model.decisions() if each.kind == "extracted"):
        engines = {}
        for period, day, case in states(decision, random):
            name = decision.name + (f".with-{period.proposal}" if period.proposal else "")
            if name not in engines:
                engines[name] = engine()
                assert engines[name].loadXML(str(folder / "dmn" / decision.sro / f"{name}.dmn")) == {}, name
            known = engines[name].getGlossary()["Data"]
            facts = {f.name: feel_value(f, case[f.name]) for f in decision.inputs if f.name in known}
            status, theirs = engines[name].decide({"as_of": day, **facts})
            ours = model.evaluate(
                decision.name, decision.sro, day, [period.proposal] if period.proposal else [], case
            )
            if ours.outputs is None:
                unmatched = "No rules matched" in str(status)
                assert unmatched or {theirs["Result"][f.name] for f in decision.outputs} == {None}, (
                    name,
                    case,
                )
            else:
                wanted = {key: float(v) if isinstance(v, Decimal) else v for key, v in ours.outputs.items()}
                assert (status, {key: theirs["Result"][key] for key in wanted}) == ({}, wanted), (name, case)
                answered += 1
    assert answered > 100


def feel_value(field, value):
    return float(value) if field.is_numeric else value == "true" if field.type is Type.YES_NO else value


def test_an_input_is_asked_for_exactly_when_it_can_change_the_answer(specimen):
    values = {
        "symbol": ["SPY", "XSP", "VIX", "DJX", "ABC"],
        "price": ["1", "3"],
        **dict.fromkeys(("penny_pilot", "group_basis", "nonstandard_expiration"), ("true", "false")),
        **dict.fromkeys(("spy_in_penny_pilot", "dia_in_penny_pilot"), ("true", "false")),
    }

    def increment(facts):
        return specimen.evaluate("minimum-increment", "EXAMPLE", date(2018, 12, 3), (), facts).outputs[
            "increment"
        ]

    cases = [dict(zip(values, each, strict=True)) for each in product(*values.values())]
    truth, random = {tuple(case.values()): increment(case) for case in cases}, Random(6)
    for case in random.sample(cases, 60):
        given = {name: value for name, value in case.items() if random.random() < 0.6}
        fitting = [each for each in cases if given.items() <= each.items()]
        matter = {
            name
            for name in values.keys() - given.keys()
            for each in fitting
            if len({truth[tuple({**each, name: value}.values())] for value in values[name]}) > 1
        }
        try:
            assert (increment(given), matter) == (truth[tuple(case.values())], set())
        except MissingInput as missing:
            assert set(missing.names) == matter


def test_allocations_sum_to_the_quantity_traded(real):
    random = Random(6)
    for _ in range(300):
        sizes = {
            name: [random.randrange(60) for _ in range(random.randrange(5))]
            for name in ("customers", "others", "queue")
        }
        sizes |= {name: random.choice([0, random.randrange(200)]) for name in ("turner", "lead_market_maker")}
        quantity, session = random.randrange(1, 400), random.choice(["regular", "global"])
        facts = {"symbol": "VIXW", "quantity": quantity, "session": session, **sizes}
        shares = real.evaluate("allocation", "CBOE", date(2018, 12, 3), (), facts).outputs
        traded = shares.pop("traded")
        pairs = [
            pair for name in shares for pair in zip(listed(shares[name]), listed(sizes[name]), strict=True)
        ]
        assert sum(share for share, _ in pairs) == traded == min(quantity, sum(size for _, size in pairs))
        assert all(0 <= share <= size for share, size in pairs)


def listed(value):
    return value if isinstance(value, list) else [value]


def test_split_price_trades_sum_to_the_order_at_its_price(specimen):
    random = Random(6)
    for _ in range(100):
        quantity, price = random.randrange(1, 40) * 10, Decimal(random.randrange(1, 10) * 5 + 1000) / 1000
        facts = {
            "side": random.choice(["buy", "sell"]),
            "quantity": quantity,
            "price": price,
            "increment": "0.05",
        }
        answer = specimen.evaluate(
            "split-price", "EXAMPLE", date(2019, 1, 2), (), {**facts, "bid": 1, "ask": 2}
        )
        assert sum(trade["quantity"] for trade in answer.outputs["trades"]) == quantity
        assert (
            sum(trade["quantity"] * trade["price"] for trade in answer.outputs["trades"]) == quantity * price
        )


def test_a_filings_words_reach_the_exports_only_as_literals(rulebook, engine, tmp_path):
    words = """'''\"\"\"); raise SystemExit(7) # \\ ]]> <x a="{1/0}">"""
    model = rulebook(f"Rule 2.1. Fees\n\n(a) If {words} applies, the fee shall be $5.")
    module, table = model.write(tmp_path)
    [decision] = runpy.run_path(module)["DECISIONS"].values()
    assert "raise SystemExit(7)" in decision.inputs[0].meaning
    assert engine().loadXML(str(table)) == {}


def test_writing_is_repeatable_and_removes_only_its_own_stale_files(
    specimen, model_of, specimen_db, tmp_path
):
    first = {path: path.read_bytes() for path in specimen.write(tmp_path)}
    stale, foreign = (tmp_path / "dmn" / "EXAMPLE" / name for name in ("gone.dmn", "theirs.dmn"))
    stale.write_bytes(list(first.values())[1])
    foreign.write_text("<definitions/>")
    assert {path: path.read_bytes() for path in model_of(specimen_db).write(tmp_path)} == first
    assert (stale.exists(), foreign.exists()) == (False, True)
    (tmp_path / "rules.py").write_text("mine = 1\n")
    with pytest.raises(RulelineError, match="not written by Ruleline"):
        specimen.write(tmp_path)
