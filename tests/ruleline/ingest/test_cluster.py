"""A real scheduler and real workers, on loopback, each in a folder that holds none of the files."""

import json
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import ruleline_core
from benchmarks.kills import contents
from ruleline._ingest import cluster
from ruleline._ingest.run import ingest
from ruleline_core.errors import RulelineError

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Cluster:
    def __init__(self, started, until, home):
        self._started, self._home = started, home
        self.scheduler = self._start("scheduler", "--port", 0, "--scheduler-file", "at.json")
        self.address = until(self._address)

    def workers(self, count):
        from distributed import Client

        options = ("--nthreads", 1, "--no-nanny", "--local-directory", self._home)
        processes = [self._start("worker", self.address, *options) for _ in range(count)]
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=60)
        return {process.pid: process for process in processes}

    def _start(self, role, *options):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": self._home}
        return self._started("-m", f"distributed.cli.dask_{role}", *LOOPBACK, *options, **quiet)

    def _address(self):
        try:
            return json.loads((self._home / "at.json").read_text())["address"]
        except (OSError, ValueError):
            return None


@pytest.fixture
def dask(started, until, tmp_path, faults):
    (tmp_path / "cluster").mkdir()
    return Cluster(started, until, tmp_path / "cluster")


def test_a_cluster_that_loses_a_worker_gives_what_one_machine_gives(
    dask, exhibit, folder, db, started, faults, until, tmp_path
):
    for name in ("a", "b", "crash", "d", "stall-once", "y", "z"):
        exhibit(f"{name}.md")
    (folder / "empty.txt").touch()
    workers = dask.workers(2)
    client = started("-m", "ruleline", "ingest", "in", "--scheduler", dask.address, "--db", db, "--json")
    [(_, stalled, its_worker)] = until(lambda: faults.read("stall-once.md"))
    workers[its_worker].kill()
    out, err = client.communicate(timeout=120)
    assert [line.split(": ")[1] for line in err.splitlines()] == ["in/crash.md", "in/empty.txt"]
    assert (client.returncode, len(json.loads(out)["added"])) == (1, 6)
    assert {parent for _, _, parent in faults.read()} == set(workers)
    assert stalled not in faults.workers_left()
    ingest(folder, tmp_path / "local.db", jobs=1)
    assert contents(db) == contents(tmp_path / "local.db")


def test_a_cluster_that_cannot_do_the_work_says_why(dask, exhibit, db, monkeypatch, tmp_path):
    path = exhibit("a.md")
    monkeypatch.setattr(cluster, "NO_WORKERS_SECONDS", 0)
    with pytest.raises(RulelineError, match="the cluster has no workers"):
        ingest(path, db, scheduler=dask.address)
    other = shutil.copytree(Path(ruleline_core.__file__).parent, tmp_path / "other" / "ruleline_core")
    (other / "later.toml").touch()
    monkeypatch.setenv("PYTHONPATH", str(other.parent))
    dask.workers(1)
    with pytest.raises(RulelineError, match=r"the worker at tcp://127\.0\.0\.1:\d+ has another extractor"):
        ingest(path, db, scheduler=dask.address)


def test_losing_the_scheduler_is_one_line(dask, exhibit, started, faults, until):
    exhibit("stall-once.md")
    dask.workers(1)
    client = started("-m", "ruleline", "ingest", "in", "--scheduler", dask.address)
    until(faults.read)
    dask.scheduler.kill()
    _, err = client.communicate(timeout=120)
    [line] = err.splitlines()
    assert client.returncode == 2
    assert line.startswith(f"error: {dask.address}: the cluster cannot be used")


def test_no_scheduler_at_the_address(exhibit, db, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved, pytest.raises(RulelineError, match="the cluster cannot be used"):
        reserved.bind(("127.0.0.1", 0))
        ingest(exhibit("a.md"), db, scheduler=f"tcp://127.0.0.1:{reserved.getsockname()[1]}")


def test_without_dask_the_extra_is_named(exhibit, db, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(RulelineError, match="`cluster` extra"):
        ingest(exhibit("a.md"), db, scheduler="tcp://127.0.0.1:0")
