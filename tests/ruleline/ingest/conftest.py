import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

EXHIBIT = """SR-EXAMPLE-2020-{serial:03}

EXHIBIT 5

(additions are underlined; deletions are [bracketed])

Rule 9.{serial}. Reports

(a) A report is due within [10]<u>{days}</u> days.
"""


@pytest.fixture
def db(tmp_path):
    return tmp_path / "rules.db"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in").mkdir()
    return tmp_path / "in"


@pytest.fixture
def exhibit(folder):
    """Write a short exhibit, each time of another filing unless `serial` is given."""
    serials = iter(range(1, 1000))

    def write(name, serial=None, days=20):
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(EXHIBIT.format(serial=serial or next(serials), days=days))
        return path

    return write


@pytest.fixture
def started(tmp_path):
    """Start Python in the test's folder. What is still running when the test ends is killed."""
    processes = []

    def start(*arguments, **options):
        defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "cwd": tmp_path}
        processes.append(subprocess.Popen([sys.executable, *map(str, arguments)], **defaults | options))
        return processes[-1]

    yield start
    for process in processes:
        with process:
            process.kill()


@pytest.fixture
def command(started, db):
    def run(*arguments):
        process = started("-P", "-m", "ruleline", *arguments, "--db", db)
        out, err = process.communicate(timeout=120)
        return subprocess.CompletedProcess(arguments, process.returncode, out, err)

    return run


@pytest.fixture
def until():
    def wait(condition):
        deadline = time.monotonic() + 60
        while not (found := condition()):
            assert time.monotonic() < deadline, "it did not happen within a minute"
            time.sleep(0.02)
        return found

    return wait


class Faults:
    def __init__(self, log):
        self._log = log
        log.touch()

    def read(self, name=None):
        """The name, process and parent process of each extraction so far."""
        rows = (line.split() for line in self._log.read_text().splitlines())
        return [(file, int(pid), int(parent)) for file, pid, parent in rows if name in (None, file)]

    def workers_left(self):
        left = []
        for _, pid, _ in self.read():
            with suppress(psutil.NoSuchProcess):
                left += [pid] * (psutil.Process(pid).status() != psutil.STATUS_ZOMBIE)
        return left


@pytest.fixture
def faults(tmp_path, monkeypatch):
    """Workers log each file, and misbehave as faults/sitecustomize.py says."""
    place = Path(__file__).with_name("faults")
    monkeypatch.syspath_prepend(place)
    monkeypatch.setenv("PYTHONPATH", str(place), prepend=os.pathsep)
    monkeypatch.setenv("FAULT_LOG", str(tmp_path / "faults.log"))
    return Faults(tmp_path / "faults.log")
