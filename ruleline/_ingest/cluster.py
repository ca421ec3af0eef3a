"""Extraction on a Dask cluster. A file's bytes travel with its task, so no disk is shared."""

import logging
import threading
import time
import warnings
from collections.abc import Collection, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import contextmanager
from typing import Any

from ruleline._ingest.extraction import extract_encoded
from ruleline._ingest.version import extractor_version
from ruleline._ingest.worker import Allowance, Worker
from ruleline_core.document import Hints
from ruleline_core.errors import Refused, RulelineError

CONNECT_SECONDS = 10
NO_WORKERS_SECONDS = 60

_own = threading.local()


class ClusterPool:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise RulelineError("a cluster needs Dask; install Ruleline with its `cluster` extra") from None
        self._dask: Any = distributed
        self._address = address
        # Every failure ends in one line of ours, which Dask would bury under its tracebacks.
        self._levels = {
            log: log.level for log in map(logging.getLogger, ("distributed", "distributed.client"))
        }
        for log in self._levels:
            log.setLevel(logging.CRITICAL + 1)
        self._client: Any = None
        try:
            self._connect()
        except BaseException:
            self.close()
            raise

    def capacity(self) -> int:
        return max(self._threads, 1)

    def submit(self, data: bytes, hints: Hints) -> Future[bytes]:
        # Scattered data would be lost with the worker that holds it; a task is just run again.
        with self._explained(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            future: Future[bytes] = self._executor.submit(
                _extract, data, hints, Allowance.usual(), extractor_version()
            )
        return future

    def wait(self, futures: Collection[Future[bytes]]) -> Collection[Future[bytes]]:
        deadline = time.monotonic() + NO_WORKERS_SECONDS
        while not (ended := wait(futures, 1, FIRST_COMPLETED).done):
            if self._count_threads():
                deadline = time.monotonic() + NO_WORKERS_SECONDS
            elif time.monotonic() > deadline:
                raise RulelineError(f"{self._address}: the cluster has no workers; start some and run again")
        if time.monotonic() > self._counted + 5:
            self._count_threads()  # workers may have joined
        return ended

    def result(self, future: Future[bytes]) -> bytes:
        with self._explained():
            try:
                return future.result()
            except self._dask.KilledWorker:
                raise Refused("each of the cluster's workers that took it died") from None

    def close(self) -> None:
        if self._client:
            self._client.close()
        for log, level in self._levels.items():
            log.setLevel(level)

    def _connect(self) -> None:
        with self._explained():
            self._client = self._dask.Client(self._address, timeout=CONNECT_SECONDS, set_as_default=False)
            self._executor = self._client.get_executor(pure=False)
            versions = self._client.run(_version_here(), on_error="ignore")
        for worker, version in sorted(versions.items()):
            _require_version(f"the worker at {worker}", version, extractor_version())
        self._count_threads()

    def _count_threads(self) -> int:
        with self._explained():
            self._threads: int = sum(self._client.nthreads().values())
        self._counted = time.monotonic()
        return self._threads

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except RulelineError:
            raise
        except Exception as error:  # Dask has no common base for its errors
            lost = isinstance(error, CancelledError)
            cause = "the scheduler has gone" if lost else f"{' '.join(str(error).split()):.200}"
            raise RulelineError(f"{self._address}: the cluster cannot be used: {cause}") from error


def _version_here() -> object:
    """A local function travels by value, so it also runs on a machine that lacks Ruleline."""

    def version() -> str:
        try:
            from ruleline._ingest import version
        except ImportError:
            return "none"
        return version.extractor_version()

    return version


def _require_version(who: str, found: str, wanted: str) -> None:
    if found != wanted:
        raise RulelineError(
            f"{who} has another extractor ({found}, not {wanted}); "
            "install the same Ruleline on every machine, and restart the workers"
        )


def _extract(data: bytes, hints: Hints, allowance: Allowance, version: str) -> bytes:
    """On a Dask worker. Each of its threads supervises a process, so no file can take the worker down."""
    _require_version("a worker that joined the cluster", extractor_version(), version)
    if not hasattr(_own, "worker"):
        _own.worker = Worker()
    worker: Worker = _own.worker
    return worker.call(allowance, extract_encoded, data, hints)
