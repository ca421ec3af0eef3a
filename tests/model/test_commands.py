"""`ruleline model`, as a user runs it."""

import csv
import json
import subprocess
import sys

import pytest

from ruleline._cli import main

EVAL = "eval minimum-increment --sro example --as-of 2018-12-03"
CASES = "Symbol,Price,Penny Pilot,as_of\nSPY,,,\nABC,4.5,no,2017-01-03\nABC,1.5,yes,\n"


@pytest.fixture
def run(specimen_db, monkeypatch, capsys):
    def run(typed, *more):
        monkeypatch.setattr(
            sys, "argv", ["ruleline", "model", *typed.split(), *map(str, more), "--db", str(specimen_db)]
        )
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    return run


def test_eval_gives_outputs_and_a_trace(run):
    status, out, _ = run(f"{EVAL} symbol=VIX price=4 group_basis=true nonstandard_expiration=true --json")
    answer = json.loads(out)
    assert (status, answer["outputs"], answer["kind"]) == (0, {"increment": "0.01"}, "extracted")
    assert answer["trace"][0]["address"] == "EXAMPLE 6.42(a)"
    assert run(f"{EVAL} symbol=SPY")[1].startswith("increment: 0.01\n")


def test_an_undetermined_answer_is_not_an_error(run):
    status, out, _ = run("eval minimum-increment --sro EXAMPLE --as-of 2001-01-01 symbol=SPY --json")
    assert (status, json.loads(out)["outputs"]) == (0, None)
    assert "is known for 2001-01-01" in json.loads(out)["undetermined"]


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (f"{EVAL} symbol=ABC penny_pilot=no", "depends on price"),
        (f"{EVAL} symbol", "write it as name=value"),
        (f"{EVAL} price=1 price=2", "given twice"),
        (f"{EVAL} --with SR-EXAMPLE-1999-001", "SR-EXAMPLE-1999-001"),
        (f"{EVAL} --cases nowhere.csv", "nowhere.csv: No such file"),
        ("diff", "give a file number"),
        ("diff nothing --from 2018-01-01", "no decision nothing"),
    ],
)
def test_a_mistake_gets_one_line(run, typed, cause):
    status, out, err = run(typed)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize(
    "data",
    [
        CASES.encode(),
        CASES.replace("\n", "\r\n").encode("utf-16"),
        f"Orders of the day\n\n{CASES}\n,,,\n".encode("utf-8-sig"),
        CASES.replace(",", ";").replace(".", ",").encode("cp1252"),
        CASES.replace(",", "\t").replace("4.5", "4.5E+00").encode(),
    ],
)
def test_a_file_of_cases_gives_a_row_for_each(run, tmp_path, data):
    (tmp_path / "cases.csv").write_bytes(data)
    status, out, _ = run(f"{EVAL} --cases", tmp_path / "cases.csv")
    assert (status, [row["increment"] for row in csv.DictReader(out.splitlines())]) == (
        0,
        ["0.01", "0.10", "0.01"],
    )


def test_a_bad_case_does_not_stop_the_others(run, tmp_path):
    (tmp_path / "cases.csv").write_text(
        "order id;symbol;price;as_of\n1;SPY;;\n2;SPY;1,250;\n3;SPY;;03/12/2018\n"
    )
    status, out, err = run(f"{EVAL} --json --cases", tmp_path / "cases.csv")
    assert (status, [bool(case["outputs"]) for case in json.loads(out)["cases"]]) == (1, [True, False, False])
    assert all(told in err for told in ("only copied: order_id", "line 3: price '1,250'", "line 4: as_of"))


def test_list_and_show_label_each_decision_and_report_gaps(run):
    listing = json.loads(run("list --sro EXAMPLE --json")[1])
    kinds = {each["name"]: each["kind"] for each in listing["decisions"]}
    assert (kinds["minimum-increment"], kinds["split-price"]) == ("extracted", "authored")
    assert "EXAMPLE 8.14(b)" in run("list")[1].partition("with no decision")[2]
    assert "split-price" not in run("list --as-of 2017-01-03")[1]
    shown = run("show minimum-increment --sro SAMPLE")[1]
    assert "Gap: order is complex" in shown
    assert "Overlap: " in shown


def test_diff_prints_each_region_with_an_example(run):
    out = run("diff SR-EXAMPLE-2025-001")[1]
    assert "e.g. symbol=XSP: interval=5 -> interval=1" in out
    assert json.loads(run("diff --from 2030-01-01 --to 2031-01-01 --json")[1]) == {"changes": []}


def test_a_failing_example_is_reported(run, tmp_path):
    (tmp_path / "mine.toml").write_text(
        '[[example]]\ntitle = "Wrong"\ndecision = "strike-interval"\nsro = "EXAMPLE"\nas_of = 2019-01-02\n'
        "expect = { interval = 4 }\n"
    )
    status, out, _ = run("test", tmp_path / "mine.toml")
    assert (status, "expected interval=4, got interval=5" in out) == (1, True)
    assert run("test")[0] == 0


def test_the_export_runs_without_ruleline(run, tmp_path):
    assert run("export --out", tmp_path)[0] == 0
    code = (
        "import rules; print(rules.evaluate('strike-range', 'EXAMPLE', '2019-01-02',"
        " {'index_value': 10}).outputs)"
    )
    ran = subprocess.run(
        [sys.executable, "-S", "-c", code], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert ran.stdout == "{'lowest': Decimal('7'), 'highest': Decimal('13')}\n"


def test_eval_loads_no_extractor():
    code = (
        "import sys, ruleline._cli.model; print({'spacy', 'networkx', 'ruleline_extractor'} &"
        " set(sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
        == "set()\n"
    )
