"""A knowledge base that outlives the release which compiled it."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import ruleline
from ruleline._ingest import run
from ruleline_graph import schema
from ruleline_graph.store import Store

CORRECTION = '[[date]]\nfiling = "SR-EXAMPLE-2020-001"\napproved = 2020-06-01\nreason = "On file."\n'


@pytest.fixture
def made(exhibit, folder, db):
    """The files are gone afterwards, and a cache holds what this release would not have put there."""
    exhibit("one.md")
    exhibit("two.md")
    (folder / "corrections.toml").write_text(CORRECTION)
    ruleline.ingest(folder, db, jobs=1)
    before = answer(db)
    shutil.rmtree(folder)
    with closing(sqlite3.connect(db)) as connection:
        connection.executescript("DELETE FROM versions; INSERT INTO derived VALUES ('model', 'old', '')")
    return before


def answer(db):
    with ruleline.open(db) as kb:
        return kb.show("EXAMPLE 9.1(a)", as_of="2022-01-01")


@pytest.mark.parametrize(("changed", "read_again"), [("compiler_version", 0), ("cache_shape", 2)])
def test_a_query_rebuilds_it_once_and_says_so(made, db, monkeypatch, caplog, changed, read_again):
    extracted, keep = [], run._Run._keep
    monkeypatch.setattr(run._Run, "_keep", lambda *given: (extracted.append(1), keep(*given)))
    monkeypatch.setattr(schema, changed, lambda: "later")
    assert made.text == "A report is due within 20 days."
    assert [answer(db), answer(db)] == [made, made]
    assert len(extracted) == read_again
    assert ["being rebuilt" in message for message in caplog.messages] == [True]
    with closing(sqlite3.connect(db)) as connection:
        assert connection.execute("SELECT * FROM derived").fetchall() == []


def test_a_rebuild_that_was_cut_short_is_finished_before_any_answer(made, db, monkeypatch):
    monkeypatch.setattr(schema, "compiler_version", lambda: "later")
    Store.open(db).close()
    assert answer(db) == made


def test_remove_finds_its_names_in_it(made, db, monkeypatch):
    monkeypatch.setattr(schema, "cache_shape", lambda: "later")
    assert run.remove("SR-EXAMPLE-2020-002", db).unknown == ()
    assert answer(db) == made


def test_any_edit_of_the_compiler_changes_its_version(tmp_path, monkeypatch):
    copy = shutil.copytree(Path(schema.__file__).parent, tmp_path / "ruleline_graph")
    ours = schema.compiler_version()
    monkeypatch.setattr(schema, "_HERE", copy)
    assert schema.compiler_version.__wrapped__() == ours
    with (copy / "replay.py").open("a") as source:
        source.write("CHANGED = True\n")
    assert schema.compiler_version.__wrapped__() != ours
