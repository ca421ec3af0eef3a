import json
import os
import pty
import sys
from contextlib import suppress
from datetime import date
from pathlib import Path

import pytest

from ruleline._ingest import run
from ruleline._ingest.run import ingest, remove
from ruleline.results import RemoveReport
from ruleline_core.errors import RulelineError
from ruleline_graph.knowledge import KnowledgeBase

RULE = "Rule 7.1. Hours\n\n(a) Trading opens at nine.\n\n(b) Trading ends at four.\n"
CORRECTION = '[[date]]\nfiling = "SR-EXAMPLE-2020-001"\noperative = 2020-06-01\nreason = "A circular."\n'


def loaded(db):
    """The new text of each filing."""
    with KnowledgeBase.open(db) as kb:
        return {filing.number: filing.changes[0].amendment.after for filing in kb.filings()}


def test_each_bad_file_gets_one_line_and_the_rest_go_in(command, exhibit, folder, db):
    exhibit("good.md")
    (folder / "binary.dat").write_bytes(bytes(range(256)) * 8)
    (folder / "empty.txt").touch()
    (folder / "recipe.txt").write_text("Soak the beans overnight, then simmer them with an onion.\n")
    done = command("ingest", "in", "missing.pdf")
    assert (done.returncode, done.stdout) == (1, "1 added, 0 unchanged, 4 refused\n")
    causes = {"in/binary.dat": "binary", "in/empty.txt": "empty", "in/recipe.txt": "no SRO filing"}
    lines = done.stderr.splitlines()
    for line, (name, cause) in zip(lines, (causes | {"missing.pdf": "no such file"}).items(), strict=True):
        assert line.startswith(f"error: {name}: ")
        assert cause in line.removeprefix(f"error: {name}: ")
    assert list(loaded(db)) == ["SR-EXAMPLE-2020-001"]


def test_with_nothing_to_read_the_status_is_2_and_no_knowledge_base_is_made(command, folder, db):
    done = command("ingest", "in", "--json")
    assert done.returncode == 2
    assert json.loads(done.stdout)["refused"] == [{"file": "in", "reason": "there is no filing in it"}]
    assert not db.exists()


def test_only_new_and_edited_files_are_read(exhibit, folder, db, faults):
    same, edited = exhibit("a.md"), exhibit("b.md")
    ingest(folder, db, jobs=1)
    before = edited.stat()
    exhibit("b.md", serial=2, days=30)
    os.utime(edited, ns=(before.st_atime_ns, before.st_mtime_ns))  # the same size and time, other words
    new = exhibit("c.md")
    report = ingest(folder, db, jobs=1)
    assert (report.added, report.unchanged) == ((edited, new), (same,))
    assert [name for name, _, _ in faults.read()] == ["a.md", "b.md", "b.md", "c.md"]
    assert loaded(db)["SR-EXAMPLE-2020-002"] == "A report is due within 30 days."


def test_a_file_that_goes_bad_leaves_what_it_held(exhibit, db):
    path = exhibit("a.md")
    ingest(path, db)
    path.write_bytes(b"")
    assert ingest(path, db).refused
    assert list(loaded(db)) == ["SR-EXAMPLE-2020-001"]


def test_a_new_extractor_reads_everything_again_even_if_the_file_is_gone(exhibit, folder, db, monkeypatch):
    kept, gone = exhibit("a.md"), exhibit("b.md")
    ingest(folder, db, jobs=1)
    gone.unlink()
    monkeypatch.setattr(run, "extractor_version", lambda: "next")
    report = ingest(folder, db, jobs=1)
    assert (report.added, report.refreshed) == ((kept,), (Path("b.md"),))
    assert ingest(folder, db).refreshed == ()
    assert len(loaded(db)) == 2


def test_what_the_user_said_of_a_file_holds_until_they_say_otherwise(folder, db):
    (folder / "hours.txt").write_text(RULE)
    assert ingest(folder, db, rulebook="Example Options Exchange", as_of=date(2020, 1, 1)).added
    assert ingest(folder, db, rulebook="example", as_of="2020-01-01").unchanged
    assert ingest(folder, db).unchanged
    with KnowledgeBase.open(db) as kb:
        assert kb.show(kb.resolve("EXAMPLE 7.1(b)"), date(2020, 1, 1)).text == "Trading ends at four."
    assert ingest(folder, db, rulebook="SAMPLE").added
    with KnowledgeBase.open(db) as kb:
        assert kb.books() == ["SAMPLE"]


def test_what_was_said_of_a_file_is_not_assumed_of_other_bytes_under_its_name(folder, db):
    (folder / "bare.txt").write_text(RULE)
    assert ingest(folder, db, filing="SR-EXAMPLE-2020-007").added
    (folder / "bare.txt").write_text(RULE.replace("four", "five"))
    assert (
        "changed since it went in with --filing SR-EXAMPLE-2020-007" in ingest(folder, db).refused[0].reason
    )
    assert ingest(folder, db, filing="SR-EXAMPLE-2020-008").added


def test_corrections_beside_the_filings_apply(exhibit, folder, db):
    exhibit("a.md")
    (folder / "dates.toml").write_text(CORRECTION, encoding="utf-16")
    (folder / "wrong.toml").write_text(CORRECTION.replace("operative", "operatve"))
    report = ingest(folder, db)
    assert [path.name for path in report.added] == ["a.md", "dates.toml"]
    assert "operatve" in report.refused[0].reason
    assert len(ingest(folder, db).unchanged) == 2
    with KnowledgeBase.open(db) as kb:
        assert kb.filing("SR-EXAMPLE-2020-001").operative.day == date(2020, 6, 1)
    assert remove(folder / "dates.toml", db).removed
    with KnowledgeBase.open(db) as kb:
        assert kb.filing("SR-EXAMPLE-2020-001").operative is None


def test_corrections_in_an_unknown_encoding_are_refused(folder, db):
    (folder / "dates.toml").write_text(f"# Поправка\n{CORRECTION}", encoding="cp1251")
    assert "save it as UTF-8" in ingest(folder, db).refused[0].reason


def test_no_file_among_the_filings_is_run(exhibit, folder, db, monkeypatch):
    exhibit("a.md")
    for name in ("sitecustomize.py", "ctypes.py", "markdown_it.py"):
        (folder / name).write_text("open('ran', 'w')")
    monkeypatch.chdir(folder)
    monkeypatch.setattr("sys.path", ["", *sys.path])
    report = ingest(".", db, jobs=1)
    assert (len(report.added), len(report.refused)) == (1, 3)
    assert not (folder / "ran").exists()


def test_a_name_that_is_not_unicode_goes_in(command, exhibit):
    exhibit(os.fsdecode(b"caf\xe9.md"))
    done = command("ingest", "in", "--json")
    assert (done.returncode, len(json.loads(done.stdout)["added"])) == (0, 1), done.stderr


def test_files_are_read_only_a_little_ahead_of_those_stored(exhibit, folder, db, monkeypatch):
    for number in range(30):
        exhibit(f"{number}.md")
    read, ahead, real = [], [], run.read_file
    monkeypatch.setattr(run, "read_file", lambda path: read.append(path) or real(path))
    ingest(folder, db, jobs=1, progress=lambda stage, n, _: stage == "files" and ahead.append(len(read) - n))
    assert len(read) == 30
    assert max(ahead) <= 12


def test_a_terminal_gets_a_progress_bar(exhibit, started, monkeypatch):
    exhibit("a.md")
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = pty.openpty()
    process = started("-m", "ruleline", "ingest", "in", stderr=terminal)
    os.close(terminal)
    shown = b""
    with os.fdopen(screen, "rb", buffering=0) as file, suppress(OSError):
        while more := file.read(4096):
            shown += more
    assert b"files" in shown
    assert b"0/1" in shown
    assert process.communicate()[0] == "1 added, 0 unchanged, 0 refused\n"


def test_remove_takes_a_file_number_a_path_or_an_id(exhibit, folder, db, command):
    paths = [exhibit(f"{name}.md") for name in "abcd"]
    ids = ingest(folder, db, jobs=1).documents
    assert remove(["sr-example-2020-1", paths[1]], db) == RemoveReport(ids[:2])
    done = command("remove", ids[2], "nothing")
    assert (done.returncode, done.stdout) == (1, f"removed {ids[2]}\n")
    assert done.stderr.startswith("error: nothing: no such document")
    assert list(loaded(db)) == ["SR-EXAMPLE-2020-004"]
    assert all(path.exists() for path in paths)


def test_no_jobs_is_an_error(folder, db):
    with pytest.raises(RulelineError, match="1 or more"):
        ingest(folder, db, jobs=0)
