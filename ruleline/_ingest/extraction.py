"""Extraction under supervision: one file, or many on this machine's cores."""

import os
import sys
import threading
from collections.abc import Callable, Collection
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Protocol, TypeVar

from ruleline._ingest.worker import Allowance, Worker
from ruleline_core.codec import decode, encode
from ruleline_core.document import Document, Hints

T = TypeVar("T")


def supervised(function: Callable[..., T], *arguments: object) -> T:
    """Call a module's function in a worker, within the limits for one file. Any failure is `Refused`."""
    with Worker() as worker:
        return worker.call(Allowance.usual(), function, *arguments)


def extract_supervised(data: bytes, hints: Hints) -> list[Document]:
    return decode(supervised(extract_encoded, data, hints), list[Document])


def extract_encoded(data: bytes, hints: Hints) -> bytes:
    from ruleline_extractor import pipeline  # only a worker pays for this import

    return encode(pipeline.extract(data, hints))


class Pool(Protocol):
    """Somewhere to extract files."""

    def capacity(self) -> int:
        """How many files it can work on at once."""

    def submit(self, data: bytes, hints: Hints) -> Future[bytes]: ...

    def wait(self, futures: Collection[Future[bytes]]) -> Collection[Future[bytes]]:
        """Those that have ended, as soon as there is one."""

    def result(self, future: Future[bytes]) -> bytes:
        """The encoded documents. Raises `Refused` for the file's fault, else another `RulelineError`."""

    def close(self) -> None: ...


class LocalPool:
    """A thread for each worker. They start as they are needed, so a run with nothing new starts none."""

    def __init__(self, jobs: int | None) -> None:
        self._jobs = jobs or usable_cores()
        self._threads = ThreadPoolExecutor(self._jobs)
        self._workers = [Worker() for _ in range(self._jobs)]
        self._unclaimed = list(self._workers)
        self._own = threading.local()

    def capacity(self) -> int:
        return self._jobs

    def submit(self, data: bytes, hints: Hints) -> Future[bytes]:
        return self._threads.submit(self._extract, data, hints)

    def wait(self, futures: Collection[Future[bytes]]) -> Collection[Future[bytes]]:
        while not (ended := wait(futures, 0.5, FIRST_COMPLETED).done):
            pass  # on Windows, Ctrl-C does not break a wait
        return ended

    def result(self, future: Future[bytes]) -> bytes:
        return future.result()

    def close(self) -> None:
        for worker in self._workers:
            worker.cancel()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.stop()

    def _extract(self, data: bytes, hints: Hints) -> bytes:
        if not hasattr(self._own, "worker"):
            self._own.worker = self._unclaimed.pop()
        worker: Worker = self._own.worker
        return worker.call(Allowance.usual(), extract_encoded, data, hints)


def usable_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
