"""How a build, an addition and a query grow with the archive. Each figure is of a whole command."""

import argparse
import json
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.archive.filings import BUSIEST, write_archive
from benchmarks.archive.rulebook import HUB
from benchmarks.measure import Cost, measure

_REPEATS = 5
_DAY = ("--as-of", "2024-06-03")
_CASE = ("price=2", "symbol=ABC")
QUERIES = {
    "show, hub rule": ("show", f"{BUSIEST} {HUB}", *_DAY),
    "impact, hub rule": ("impact", f"{BUSIEST} {HUB}", *_DAY),
    "impact, ordinary rule": ("impact", f"{BUSIEST} 4.2", *_DAY),
    "search, common words": ("search", "auction response"),
    "search, a file number": ("search", f"SR-{BUSIEST}-2010-001"),
    "model eval": ("model", "eval", "minimum-increment", "--sro", BUSIEST, *_DAY, *_CASE),
}


@dataclass(frozen=True)
class Built:
    documents: int
    db: Path
    full: Cost


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scaling", description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=[300, 3000], help="numbers of documents")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="work in this new folder, and leave it")
    parser.add_argument("--search-index", action="store_true", help="also time the site's search index")
    options = parser.parse_args()
    with TemporaryDirectory() as scratch:
        home = options.keep or Path(scratch)
        builds = [_build(home / str(size), size, options.search_index) for size in sorted(options.sizes)]
        for small, large in pairwise(builds):
            cpu, wall = large.full.cpu / small.full.cpu, large.full.wall / small.full.wall
            print(f"{large.documents} against {small.documents}: CPU time {cpu:.1f} times, wall {wall:.1f}")
        _query(builds)


def _build(folder: Path, documents: int, search_index: bool) -> Built:
    name, data = write_archive(folder / "filings", documents)
    db, site = folder / "kb.db", folder / "site"
    command = ("build", folder / "filings", "--db", db, "--out", site, "--json")
    full = measure(*command, "--no-search-index")
    report = json.loads(full.out)
    print(f"{documents} documents: {report['rules']} rules, {report['decisions']} decisions")
    print(f"  knowledge base {db.stat().st_size / 1e6:.0f} MB, site {_size(site) / 1e6:.0f} MB")
    _tell("full build", full, full)
    _tell("nothing new", measure(*command, "--no-search-index"), full)
    (folder / "filings" / name).write_bytes(data)
    _tell("one more filing", measure(*command, "--no-search-index"), full)
    if search_index:
        _tell("search index", measure(*command), full)
    return Built(documents, db, full)


def _tell(what: str, cost: Cost, full: Cost) -> None:
    print(
        f"  {what:<16}{cost.cpu:8.1f} s CPU ({cost.cpu / full.cpu:6.1%}){cost.wall:8.1f} s wall"
        f" ({cost.wall / full.wall:6.1%}){cost.memory / 1e6:6.0f} MB"
        f"{json.loads(cost.out)['written']:8} files written",
        flush=True,
    )


def _query(builds: list[Built]) -> None:
    """The sizes take turns, so that a change in the machine's load falls on all of them."""
    print(f"{'CPU seconds':<24}{''.join(f'{built.documents:8}' for built in builds)}   ratio  spaCy")
    for name, query in QUERIES.items():
        rounds = [[measure(*query, "--db", built.db).cpu for built in builds] for _ in range(_REPEATS)]
        seconds = [median(times) for times in zip(*rounds, strict=True)]
        imports = measure(*query, "--db", builds[0].db, flags=("-X", "importtime")).err.split()
        print(
            f"{name:<24}{''.join(f'{each:8.2f}' for each in seconds)}{seconds[-1] / seconds[0]:8.1f}"
            f"  {'imported' if 'spacy' in imports else 'no'}"
        )


def _size(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


if __name__ == "__main__":
    main()
