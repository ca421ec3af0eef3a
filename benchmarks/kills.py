"""Kill ingests and builds at random moments, and check that nothing is lost and a rerun finishes the job."""

import argparse
import hashlib
import shutil
import sqlite3
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import psutil

from benchmarks.archive.filings import write_archive
from ruleline_graph.knowledge import KnowledgeBase

_QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


@dataclass(frozen=True)
class Kill:
    command: str
    stage: str  # as the files left behind show it
    losses: tuple[str, ...]


def contents(db: Path) -> tuple[object, ...]:
    """All that a knowledge base answers from, in a form that can be compared."""
    with KnowledgeBase.open(db) as kb:
        fingerprints = kb.document_fingerprints(), kb.filing_fingerprints(), kb.rule_fingerprints()
        return kb.unfinished(), kb.entries(), *fingerprints


def pages(site: Path) -> dict[str, bytes]:
    files = (path for path in site.rglob("*") if path.is_file())
    return {path.relative_to(site).as_posix(): hashlib.sha256(path.read_bytes()).digest() for path in files}


class Trial:
    """Half an archive is built. Then a command that adds the other half is killed, and run again."""

    def __init__(self, folder: Path, documents: int, seed: int) -> None:
        self._random = Random(seed)
        self._work, self._earlier = folder / "work", folder / "earlier"
        self._db, self._site, self._files = self._work / "kb.db", self._work / "site", folder / "filings"
        write_archive(self._files, documents, seed)
        self._names = sorted(self._files.iterdir())
        self._run("build", self._files)
        self._whole, self._new_pages = contents(self._db), pages(self._site)
        shutil.rmtree(self._work)
        self._run("build", *self._names[::2])
        self._old_pages = pages(self._site)
        shutil.copytree(self._work, self._earlier)
        self._seconds: dict[str, float] = {}

    def kill(self, command: str) -> Kill:
        if command not in self._seconds:
            self._reset()
            self._seconds[command] = self._run(command, self._files)
        while not (killed := self._interrupt(command)):
            pass  # it finished first, which proves nothing
        committed, workers = killed
        stage = self._stage()
        return Kill(command, stage, tuple(self._losses(command, committed, workers)))

    def _interrupt(self, command: str) -> tuple[set[str], list[psutil.Process]] | None:
        self._reset()
        started = time.monotonic()
        with subprocess.Popen(self._line(command, self._files), **_QUIET) as process:
            with suppress(subprocess.TimeoutExpired):
                if process.wait(self._random.uniform(0, self._seconds[command])):
                    raise RuntimeError(f"{command} failed before it could be killed")
                self._seconds[command] = time.monotonic() - started  # the machine is less busy than it was
                return None
            committed, workers = self._stored(), psutil.Process(process.pid).children(recursive=True)
            process.kill()
        return (committed, workers) if process.returncode else None

    def _losses(self, command: str, committed: set[str], workers: list[psutil.Process]) -> Iterator[str]:
        if self._ask("PRAGMA integrity_check") != ["ok"]:
            yield "the knowledge base is damaged"
        if lost := committed - self._stored():
            yield f"{len(lost)} committed files are gone"
        if pages(self._site) not in (self._old_pages, self._new_pages):
            yield "the site is neither the old one nor the new one"
        self._run(command, self._files)
        if contents(self._db) != self._whole:
            yield "after a rerun, the knowledge base differs from a clean one"
        if command == "build" and pages(self._site) != self._new_pages:
            yield "after a rerun, the site differs from a clean one"
        if litter := {path.name for path in self._work.iterdir()} - {self._db.name, self._site.name}:
            yield f"after a rerun, {', '.join(litter)} is left"
        for worker in workers:
            with suppress(psutil.NoSuchProcess):
                if worker.status() != psutil.STATUS_ZOMBIE:
                    yield f"{worker.name()} outlived its parent"

    def _stage(self) -> str:
        if len(self._stored()) < len(self._names):
            return "reading"
        return "compiling" if self._ask("SELECT 1 FROM pending LIMIT 1") else "after compiling"

    def _stored(self) -> set[str]:
        return set(self._ask("SELECT hash FROM files"))

    def _ask(self, sql: str) -> list[str]:
        with closing(sqlite3.connect(self._db)) as connection:
            return [row[0] for row in connection.execute(sql)]

    def _reset(self) -> None:
        shutil.rmtree(self._work)
        shutil.copytree(self._earlier, self._work)

    def _line(self, command: str, *paths: Path) -> list[str | Path]:
        site = ("--out", self._site) if command == "build" else ()
        return [sys.executable, "-m", "ruleline", command, *paths, "--db", self._db, *site]

    def _run(self, command: str, *paths: Path) -> float:
        started = time.monotonic()
        done = subprocess.run(self._line(command, *paths), capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError(f"{command} failed: {done.stderr}")
        return time.monotonic() - started


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.kills", description=__doc__)
    parser.add_argument("--kills", type=int, default=50)
    parser.add_argument("--documents", type=int, default=20)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        trial = Trial(Path(folder), options.documents, options.seed)
        kills = [trial.kill(("ingest", "build")[number % 2]) for number in range(options.kills)]
    for (command, stage), count in sorted(Counter((kill.command, kill.stage) for kill in kills).items()):
        print(f"{command:<8}{stage:<17}{count:3} kills")
    failed = [kill for kill in kills if kill.losses]
    for kill in failed:
        print(f"{kill.command}, {kill.stage}: {'; '.join(kill.losses)}")
    print(f"{len(failed)} of {len(kills)} kills lost something")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
