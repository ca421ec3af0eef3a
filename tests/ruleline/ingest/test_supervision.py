import os
import signal
import sys

import pytest

from benchmarks.kills import contents
from ruleline._ingest import run
from ruleline._ingest.extraction import extract_supervised
from ruleline._ingest.run import ingest
from ruleline_core.document import Hints
from ruleline_core.errors import Refused, RulelineError
from ruleline_extractor import limits

SCRIPT = """
import multiprocessing, sys
from ruleline import ingest
multiprocessing.set_start_method(sys.argv[1])
print("ran with", len(ingest("in", jobs=2).added))
"""


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_file_that_balloons_kills_or_trips_its_worker_costs_only_itself(
    exhibit, folder, db, faults, monkeypatch, jobs
):
    monkeypatch.setattr(limits, "MEMORY_BYTES", 250 * 2**20)
    for name in ("a", "balloon", "bug", "crash", "noisy", "z"):
        exhibit(f"{name}.md")
    report = ingest(folder, db, jobs=jobs)
    assert [path.stem for path in report.added] == ["a", "noisy", "z"]
    balloon, bug, crash = (refusal.reason for refusal in report.refused)
    assert balloon == "reading it took more memory than the limit of 250 MB"
    assert "IndexError in sitecustomize.py" in bug
    assert bug.endswith("two lines")
    assert crash.startswith("the process that was reading it died (Killed")
    assert not faults.workers_left()


def test_a_file_that_hangs_is_stopped_and_the_next_goes_in(exhibit, folder, db, faults, monkeypatch):
    exhibit("hang.md")
    after = exhibit("z.md")
    monkeypatch.setattr(limits, "SECONDS", 4)
    report = ingest(folder, db, jobs=1)
    assert report.added == (after,)
    assert report.refused[0].reason == "reading it took longer than the limit of 4 seconds"
    assert not faults.workers_left()


def test_one_file_can_be_read_under_the_same_watch(exhibit, faults):
    data = exhibit("a.md").read_bytes()
    assert extract_supervised(data, Hints("a.md"))[0].file_numbers == ("SR-EXAMPLE-2020-001",)
    with pytest.raises(Refused, match="died"):
        extract_supervised(data, Hints("crash.md"))


def test_a_worker_that_cannot_start_is_not_the_files_fault(exhibit, db, monkeypatch):
    monkeypatch.setattr(sys, "executable", "false")
    with pytest.raises(RulelineError, match="no worker process could be started"):
        ingest(exhibit("a.md"), db)


def test_a_hung_worker_dies_with_its_parent(exhibit, started, faults, until):
    exhibit("hang.md")
    parent = started("-m", "ruleline", "ingest", "in")
    until(faults.workers_left)
    parent.kill()
    assert until(lambda: not faults.workers_left())


def test_ctrl_c_is_quiet_and_a_rerun_finishes(exhibit, folder, db, started, faults, until):
    exhibit("a.md")
    exhibit("stall-once.md")
    parent = started("-m", "ruleline", "ingest", "in", "--db", db, "--jobs", 1, start_new_session=True)
    until(lambda: faults.read("stall-once.md"))
    os.killpg(parent.pid, signal.SIGINT)
    _, err = parent.communicate(timeout=30)
    assert (parent.returncode, err.strip()) == (130, "")
    assert not faults.workers_left()
    report = ingest(folder, db, jobs=1)
    assert len(report.added + report.unchanged) == 2


@pytest.mark.parametrize("method", ["spawn", "fork"])
def test_a_script_needs_no_main_guard(exhibit, started, tmp_path, method):
    exhibit("a.md")
    (tmp_path / "script.py").write_text(SCRIPT)
    assert started("script.py", method).communicate() == ("ran with 1\n", "")


def test_the_number_of_workers_makes_no_difference(specimens, tmp_path, monkeypatch):
    monkeypatch.setattr(run, "_LONG_INGEST", 0)  # so that two workers compile as they go
    monkeypatch.setattr(run, "_FILES_PER_COMPILE", 2)
    one, two = (ingest(specimens, tmp_path / f"{jobs}.db", jobs=jobs) for jobs in (1, 2))
    assert one == two
    assert contents(tmp_path / "1.db") == contents(tmp_path / "2.db")
