"""Time an ingest on two cores against one. This is wall time, so it needs an otherwise idle machine."""

import argparse
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from benchmarks.archive.filings import write_archive
from benchmarks.measure import measure

TARGET = 1.7


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.cores", description=__doc__)
    parser.add_argument("documents", nargs="?", type=int, default=1000)
    documents = parser.parse_args().documents
    cores = sorted(os.sched_getaffinity(0))
    if len(cores) < 2:
        sys.exit("this benchmark needs two cores")
    print(f"{documents} documents")
    with TemporaryDirectory() as scratch:
        write_archive(Path(scratch) / "filings", documents)
        one, two = (_wall_time(Path(scratch), cores[:count]) for count in (1, 2))
    print(f"ratio {one / two:.2f} (target {TARGET})")


def _wall_time(home: Path, cores: list[int]) -> float:
    before = _machine_cpu()
    cost = measure("ingest", home / "filings", "--db", home / f"{len(cores)}.db", cores=cores)
    others = _machine_cpu() - before - cost.cpu
    print(
        f"on {len(cores)}: {cost.wall:.1f} s wall, {cost.cpu:.1f} s CPU; other processes used {others:.1f} s"
    )
    return cost.wall


def _machine_cpu() -> float:
    times = psutil.cpu_times()
    return times.user + times.nice + times.system


if __name__ == "__main__":
    main()
