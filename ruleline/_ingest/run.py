"""One ingest: each new file is extracted and committed by itself, and then all is compiled."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import closing
from dataclasses import dataclass, replace
from os import PathLike, fspath
from pathlib import Path

from ruleline._arguments import Day, File, at_least_one, given_day
from ruleline._ingest.extraction import LocalPool, Pool
from ruleline._ingest.files import find_files, hints_for, read_file, stated_hints
from ruleline._ingest.version import extractor_version
from ruleline.results import FileWarning, IngestReport, Refusal, RemoveReport
from ruleline_core import codec
from ruleline_core.document import Document, Hints
from ruleline_core.errors import NotFound, Refused
from ruleline_extractor.readers.decoding import decode, encoding_doubts
from ruleline_graph.store import Progress, Store, StoredFile, content_hash

_QUEUED_PER_WORKER = 12  # enough to keep it busy while results are stored and compiled
_QUEUED_BYTES = 512 * 2**20
# A long ingest compiles filings while its workers read on. A day's filings still appear all at once.
_LONG_INGEST = 100
_FILES_PER_COMPILE = 16


def ingest(
    paths: File | Iterable[File],
    db: File = "ruleline.db",
    *,
    rulebook: str | None = None,
    as_of: Day | None = None,
    filing: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> IngestReport:
    """Add files and folders to a knowledge base, making it if need be, and bring it up to date.

    A file that cannot be read is in the report's `refused`, and the others still go in. `rulebook` and
    `as_of` mark the files as an SRO's rule text on a day; `filing` names the filing of a bare exhibit.
    They are read by `jobs` processes (default: one for each core), or on the Dask cluster at `scheduler`.
    `progress` is called with a stage's name, how much of it is done, and its size.
    """
    given = list(map(Path, listed(paths)))
    stated = stated_hints(rulebook, given_day(as_of), filing)
    if jobs is not None:
        at_least_one("number of jobs", jobs)
    found = list(find_files(given, Path(db)))
    files = [each for each in found if isinstance(each, Path)]
    unreadable = [each for each in found if isinstance(each, Refusal)]
    if given and not files:
        empty = [Refusal(path, "there is no filing in it") for path in given]
        return IngestReport(refused=tuple(unreadable or empty))
    with Store.open(Path(db), create=bool(files)) as store:
        with closing(_pool(jobs, scheduler)) as pool:
            run = _Run(store, pool, progress, unreadable)
            run.add(files, stated)
            run.refresh()
        store.compile(progress)
    return run.report()


def remove(names: File | Iterable[File], db: File = "ruleline.db") -> RemoveReport:
    """Take out documents by their ids, filings by their numbers, or files by their paths or names."""
    removed: list[str] = []
    unknown: list[str] = []
    with Store.open(Path(db), create=False) as store:
        if store.is_rebuilding():  # or the names would not be found
            ingest([], db)
        for name in dict.fromkeys(listed(names)):
            try:
                removed += store.remove(name)
            except NotFound:
                unknown.append(name)
        store.compile()
    return RemoveReport(tuple(removed), tuple(unknown))


def listed(given: File | Iterable[File]) -> list[str]:
    return [fspath(given)] if isinstance(given, str | PathLike) else [fspath(each) for each in given]


def _pool(jobs: int | None, scheduler: str | None) -> Pool:
    if scheduler is None:
        return LocalPool(jobs)
    from ruleline._ingest.cluster import ClusterPool

    return ClusterPool(scheduler)


def _as_said_before(hints: Hints, hashed: str, earlier: StoredFile | None) -> Hints:
    """A file keeps its `rulebook` or `filing` when its folder is ingested again, but other bytes do not."""
    if hints.rulebook or hints.filing or not earlier or not (earlier.hints.rulebook or earlier.hints.filing):
        return hints
    said = earlier.hints
    if hashed != earlier.content_hash:
        option = f"--rulebook {said.rulebook}" if said.rulebook else f"--filing {said.filing}"
        raise Refused(
            f"it has changed since it went in with {option}; say again what it is, or remove it first"
        )
    return replace(hints, rulebook=said.rulebook, as_of=said.as_of, filing=said.filing)


@dataclass(frozen=True, slots=True)
class _Task:
    data: bytes
    hints: Hints
    path: Path | None = None  # None for a stored file


class _Run:
    def __init__(self, store: Store, pool: Pool, progress: Progress | None, refused: list[Refusal]) -> None:
        self._store, self._pool, self._progress = store, pool, progress
        self._version = extractor_version()
        self._added: list[Path] = []
        self._unchanged: list[Path] = []
        self._refused = refused
        self._refreshed: list[Path] = []
        self._documents: set[str] = set()
        self._warnings: list[FileWarning] = []
        self._failed: set[StoredFile] = set()
        self._stage, self._done, self._size = "", 0, 0

    def add(self, files: Sequence[Path], stated: Hints) -> None:
        self._stage, self._done, self._size = "files", 0, len(files)
        self._extract(self._new(files, stated))

    def refresh(self) -> None:
        outdated = [file for file in self._store.outdated(self._version) if file not in self._failed]
        self._stage, self._done, self._size = "stored files", 0, len(outdated)
        self._extract(_Task(self._store.source(file.content_hash), file.hints) for file in outdated)

    def report(self) -> IngestReport:
        """In an order that does not depend on which worker finished first."""
        return IngestReport(
            added=tuple(sorted(self._added)),
            unchanged=tuple(sorted(self._unchanged)),
            refused=tuple(sorted(self._refused, key=lambda refusal: refusal.file)),
            refreshed=tuple(sorted(self._refreshed)),
            documents=tuple(sorted(self._documents)),
            warnings=tuple(sorted(self._warnings, key=lambda warning: warning.file)),
        )

    def _new(self, files: Sequence[Path], stated: Hints) -> Iterator[_Task]:
        for path in files:
            try:
                if task := self._task(path, stated):
                    yield task
                    continue
            except Refused as refusal:
                self._refused.append(Refusal(path, str(refusal)))
            self._advance()

    def _task(self, path: Path, stated: Hints) -> _Task | None:
        """None for a file that needs no extraction."""
        data = read_file(path)
        if path.suffix.lower() == ".toml":
            text = decode(data)
            if doubts := encoding_doubts(data, text):
                raise Refused(doubts[0])
            changed = self._store.set_corrections(str(path.resolve()), text)
            (self._added if changed else self._unchanged).append(path)
            return None
        hashed = content_hash(data)
        hints = _as_said_before(hints_for(path, stated), hashed, self._store.stored_at(path))
        if self._store.has(hashed, hints, self._version, path):
            self._unchanged.append(path)
            return None
        return _Task(data, hints, path)

    def _extract(self, tasks: Iterable[_Task]) -> None:
        queued: dict[Future[bytes], _Task] = {}
        for task in tasks:
            if not self._done:
                self._advance(0)
            queued[self._pool.submit(task.data, task.hints)] = task
            while (
                len(queued) >= _QUEUED_PER_WORKER * self._pool.capacity()
                or sum(len(each.data) for each in queued.values()) > _QUEUED_BYTES
            ):
                self._collect(queued)
        while queued:
            self._collect(queued)

    def _collect(self, queued: dict[Future[bytes], _Task]) -> None:
        for future in self._pool.wait(queued):
            task = queued.pop(future)
            try:
                self._keep(task, codec.decode(self._pool.result(future), list[Document]))
            except Refused as refusal:
                self._failed.add(StoredFile(content_hash(task.data), task.hints))
                reason = str(refusal) if task.path else f"the stored copy cannot be read again: {refusal}"
                self._refused.append(Refusal(task.path or Path(task.hints.name), reason))
            self._advance()

    def _keep(self, task: _Task, documents: list[Document]) -> None:
        ids = self._store.put(task.data, task.hints, self._version, documents, task.path)
        kept = len(self._added) + len(self._refreshed)
        if self._pool.capacity() > 1 and kept >= _LONG_INGEST and kept % _FILES_PER_COMPILE == 0:
            self._store.compile_filings()
        if task.path is None:
            self._refreshed.append(Path(task.hints.name))
            return
        self._added.append(task.path)
        self._documents.update(ids)
        messages = dict.fromkeys(caveat.message for document in documents for caveat in document.warnings)
        self._warnings += (FileWarning(task.path, message) for message in messages)

    def _advance(self, files: int = 1) -> None:
        self._done += files
        if self._progress:
            self._progress(self._stage, self._done, self._size)
