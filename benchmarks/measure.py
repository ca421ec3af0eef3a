"""What one whole `ruleline` command costs. Linux only."""

import os
import resource
import subprocess
import sys
import time
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from tempfile import TemporaryFile

import psutil

_SAMPLE_SECONDS = 0.2


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float  # of the command and its workers
    memory: int  # the most that they held together, sampled
    out: str
    err: str


def measure(*arguments: object, cores: Collection[int] | None = None, flags: Collection[str] = ()) -> Cost:
    """Run the command, on the given cores alone, with the interpreter's `flags`."""
    command = [sys.executable, *flags, "-m", "ruleline", *map(str, arguments)]
    usual = os.sched_getaffinity(0)
    with TemporaryFile("w+") as out, TemporaryFile("w+") as err:
        os.sched_setaffinity(0, cores or usual)
        started, before = time.monotonic(), _cpu()
        process = subprocess.Popen(command, stdout=out, stderr=err)
        os.sched_setaffinity(0, usual)
        memory = 0
        while process.returncode is None:
            with suppress(subprocess.TimeoutExpired, psutil.Error):
                memory = max(memory, _held(psutil.Process(process.pid)))
                process.wait(_SAMPLE_SECONDS)
        wall, cpu = time.monotonic() - started, _cpu() - before
        out.seek(0), err.seek(0)
        cost = Cost(wall, cpu, memory, out.read(), err.read())
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{cost.err[-2000:]}")
    return cost


def _cpu() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def _held(process: psutil.Process) -> int:
    total = 0
    for each in (process, *process.children(recursive=True)):
        with suppress(psutil.Error):
            total += each.memory_info().rss
    return total
