"""Time an ingest on two cores against one. This is wall time, so it needs an otherwise idle machine."""

import argparse
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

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
    print(f"{documents} documents; the load was {os.getloadavg()[0]:.1f} at the start")
    with TemporaryDirectory() as scratch:
        home = Path(scratch)
        write_archive(home / "filings", documents)
        one, two = (
            measure("ingest", home / "filings", "--db", home / f"{count}.db", cores=cores[:count])
            for count in (1, 2)
        )
    for name, cost in (("one core", one), ("two cores", two)):
        print(f"{name:<10}{cost.wall:7.1f} s wall{cost.cpu:7.1f} s CPU")
    print(f"ratio     {one.wall / two.wall:7.2f}    (target {TARGET})")


if __name__ == "__main__":
    main()
