import os
import signal
import sqlite3
import threading
from contextlib import closing
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from ruleline_core.codec import decode, encode
from ruleline_core.document import Document, Hints
from ruleline_core.errors import NotFound
from ruleline_graph import compiler, schema
from ruleline_graph.database import StoreError
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.store import Store, content_hash
from tests.graph.papers import add, compiled, everything, filing, number, put, rulebook, shown
from tests.graph.random_history import History

FIRST = filing(1, "2020-03-02", add("5.1", "One order."))
SECOND = filing(2, "2020-04-01", add("5.2", "Two."))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "kb.db"


@pytest.fixture
def store(path):
    with Store.open(path) as opened:
        yield opened


def loaded(store, path):
    store.compile()
    with KnowledgeBase.open(path) as kb:
        return [found.number for found in kb.filings()]


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def extract_again(store, version):
    for stored in store.outdated(version):
        data = store.source(stored.content_hash)
        store.put(data, stored.hints, version, decode(data, list[Document]))


def test_a_file_is_known_by_its_content_hints_and_extractor(store):
    hints = Hints("a.txt", rulebook="EXAMPLE", as_of=date(2020, 1, 1))
    store.put(b"words", hints, "1", [FIRST])
    hashed = content_hash(b"words")
    assert store.has(hashed, hints, "1")
    assert not (
        store.has(hashed, hints, "2") or store.has(hashed, Hints("a.txt"), "1") or store.has("0", hints, "1")
    )
    assert store.outdated("1") == []
    [stored] = store.outdated("2")
    assert (stored.hints, store.source(stored.content_hash)) == (hints, b"words")


def test_an_edited_file_replaces_its_earlier_content_unless_a_copy_is_still_known(store, path, tmp_path):
    original, copy = tmp_path / "a.txt", tmp_path / "copy" / "a.txt"
    put(store, FIRST, path=original)
    assert store.has(content_hash(encode([FIRST])), Hints("a.txt"), "1", copy)
    assert store.stored_at(copy) == store.stored_at(original) != store.stored_at(tmp_path)
    put(store, SECOND, path=original)
    assert loaded(store, path) == [number(1), number(2)]
    put(store, SECOND, path=copy)
    assert loaded(store, path) == [number(2)]
    with pytest.raises(NotFound):
        store.source(content_hash(encode([FIRST])))


def test_a_rulebook_saved_again_for_another_day_is_a_second_snapshot(store, tmp_path):
    for day, text in ((date(2019, 1, 1), "Old."), (date(2020, 1, 1), "New.")):
        store.put(
            text.encode(),
            Hints("5.1.md", "EXAMPLE", day),
            "1",
            [rulebook(day, {"5.1": text})],
            tmp_path / "5.1.md",
        )
    assert len(store.outdated("2")) == 2


@pytest.mark.parametrize("name", [FIRST.release, "sr-example-2020-1", "a.txt"])
def test_a_document_is_removed_by_id_file_number_or_file_name(store, path, tmp_path, name):
    put(store, FIRST, path=tmp_path / "a.txt")
    put(store, SECOND)
    store.compile()
    assert store.remove(name) == [FIRST.release]
    store.compile()
    assert everything(KnowledgeBase.open(path)) == everything(compiled(tmp_path / "clean.db", [SECOND]))
    with pytest.raises(NotFound):
        store.remove(name)


def test_one_of_a_files_documents_stays_removed_until_the_file_is_added_again(store, path):
    put(store, FIRST, SECOND)
    store.remove(number(1))
    extract_again(store, "2")
    assert loaded(store, path) == [number(2)]
    put(store, FIRST, SECOND, version="2")
    assert loaded(store, path) == [number(1), number(2)]


def test_a_file_name_that_is_not_unicode_is_kept(store, path, tmp_path):
    put(store, FIRST, path=tmp_path / os.fsdecode(b"caf\xe9.txt"))
    assert loaded(store, path) == [number(1)]


def test_a_query_never_creates_a_database(path):
    for opening in (KnowledgeBase.open, lambda missing: Store.open(missing, create=False)):
        with pytest.raises(StoreError, match="no knowledge base here"):
            opening(path)
    assert list(path.parent.iterdir()) == []


@pytest.mark.parametrize("opening", [Store.open, KnowledgeBase.open])
@pytest.mark.parametrize("kind", ["text", "foreign", "newer"])
def test_a_foreign_file_or_a_newer_format_is_refused_untouched(path, opening, kind):
    if kind == "text":
        path.write_text("Minutes of the meeting. " * 20)
    elif kind == "foreign":
        run_sql(path, "CREATE TABLE accounts (name)")
    else:
        Store.open(path).close()
        run_sql(path, "PRAGMA user_version = 99")
    before = path.read_bytes()
    with pytest.raises(StoreError, match="upgrade Ruleline" if kind == "newer" else "not a Ruleline"):
        opening(path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


def test_queries_answer_during_a_write_and_say_that_it_is_unfinished(store, path):
    put(store, FIRST)
    store.compile()
    put(store, SECOND)
    answers = []
    with KnowledgeBase.open(path) as kb:
        store.compile(lambda *_: answers.append(shown(kb, "5.1", "2020-03-02")))
        assert answers and all(
            view.text == "One order." and "unfinished" in view.notes[-1] for view in answers
        )
        assert not kb.unfinished() and len(kb.rules()) == 2


def test_a_second_writer_waits_or_is_told(store, path):
    def second_writer():
        with Store.open(path) as other:
            put(other, SECOND)

    waiting = threading.Thread(target=second_writer)
    with store._db.transaction():
        waiting.start()
        with Store.open(path, wait=0) as hasty, pytest.raises(StoreError, match="another process is writing"):
            put(hasty, FIRST)
    waiting.join()
    assert loaded(store, path) == [number(2)]


def test_a_full_disk_loses_nothing_and_a_rerun_finishes(store, path):
    put(store, FIRST)
    large = replace(SECOND, body=replace(SECOND.body, text=os.urandom(100_000).hex()))
    for work in (lambda: put(store, large), store.compile):
        store._db.run("PRAGMA max_page_count = 1")  # no more than it has
        with pytest.raises(StoreError, match="disk is full"):
            work()
        store._db.run("PRAGMA max_page_count = 1000000")
        work()
    assert loaded(store, path) == [number(1), number(2)]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("statements", [3, 60, 200, 500, 900, 1500])
def test_a_killed_process_loses_nothing_committed_and_a_rerun_finishes(path, tmp_path, statements):
    history = History(1, filings=8)
    documents = [rulebook(*history.truth[0]), *history.documents]
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        try:
            compiler.UNITS_PER_COMMIT, left = 4, iter(range(statements))
            with Store.open(path) as store:
                store._db.connection.set_trace_callback(
                    lambda _: next(left, None) is None and os.kill(os.getpid(), signal.SIGKILL)
                )
                for document in documents:
                    put(store, document)
                    os.write(writing, b".")
                store.compile()
        finally:
            os._exit(0)
    os.close(writing)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
    committed = len(os.read(reading, 100))
    os.close(reading)
    assert everything(compiled(path, documents[committed:])) == everything(
        compiled(tmp_path / "clean.db", documents)
    )


def test_caches_of_another_shape_are_rebuilt_from_the_sources(path):
    correction = '[[renumbering]]\nfrom = "EXAMPLE 5.2"\nto = "EXAMPLE 5.3"\non = 2021-01-01\nreason = "A"'
    with compiled(path, [FIRST, SECOND], correction) as kb:
        before = everything(kb)
    run_sql(
        path,
        "UPDATE settings SET value = 'old' WHERE name = 'cache-shape'; ALTER TABLE edges RENAME TO links",
    )
    with pytest.raises(StoreError, match="brings it up to date"):
        KnowledgeBase.open(path)
    with Store.open(path) as store:
        extract_again(store, "1")
        store.compile()
    assert everything(KnowledgeBase.open(path)) == before


@pytest.mark.parametrize("fails", [False, True])
def test_an_older_format_is_migrated_whole_after_a_backup(path, monkeypatch, fails):
    compiled(path, [FIRST]).close()
    old, migration = schema.current_format(), ("ALTER TABLE files ADD COLUMN fetched", *["NONSENSE"] * fails)
    with monkeypatch.context() as later_release:
        later_release.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, migration])
        if fails:
            with pytest.raises(sqlite3.OperationalError):
                Store.open(path)
        else:
            with Store.open(path) as store:
                assert loaded(store, path) == [number(1)]
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("PRAGMA user_version").fetchone() == (old + (not fails),)
        assert (
            "fetched" in connection.execute("SELECT group_concat(sql) FROM sqlite_master").fetchone()[0]
        ) is not fails
    assert KnowledgeBase.open(f"{path}.format-{old}.backup").rules() == ["EXAMPLE 5.1"]


@pytest.mark.parametrize("version", range(1, schema.current_format() + 1))
def test_the_fixture_of_each_format_opens_with_its_sources_intact(path, version):
    run_sql(path, (Path(__file__).parent / "formats" / f"format-{version}.sql").read_text())
    with Store.open(path) as store:
        [stored] = store.outdated("1")
        assert stored.hints == Hints("rules.txt", rulebook="EXAMPLE", as_of=date(2019, 1, 1))
        text = store.source(stored.content_hash)
        assert text == b"Rule 5.1. Orders\n\nAn order names a price.\n"
        store.put(text, stored.hints, "1", [rulebook(stored.hints.as_of, {"5.1": "An order names a price."})])
        store.compile()
    assert shown(KnowledgeBase.open(path), "5.2", "2020-01-01").text == "An order names a price."
