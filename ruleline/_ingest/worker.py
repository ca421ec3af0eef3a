"""A process that reads files, and is stopped if one of them takes too long or too much memory.

It is a new interpreter and not a `multiprocessing` child, so it inherits no threads or open databases,
and never imports the user's script a second time.
"""

import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Self, TypeVar

import psutil

from ruleline._ingest.channel import relay, send
from ruleline_core.errors import Refused, RulelineError
from ruleline_extractor import limits

T = TypeVar("T")

_WATCH_SECONDS = 0.02
_START_SECONDS = 120


@dataclass(frozen=True, slots=True)
class Allowance:
    """What one file may use."""

    seconds: float
    memory: int

    @classmethod
    def usual(cls) -> Self:
        return cls(limits.SECONDS, limits.MEMORY_BYTES)


class Worker:
    """For one thread, which must outlive it: Linux ends a worker with the thread that started it."""

    def __init__(self) -> None:
        self._process: _Process | None = None
        self._cancelled = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def call(self, allowance: Allowance, function: Callable[..., T], *arguments: object) -> T:
        """Run a module's function. Raises `Refused` if that fails, overruns or ends the process."""
        try:
            process = self._ready(allowance)
            process.send(pickle.dumps((function, arguments, allowance.seconds)))
            reply = self._reply(process, allowance)
        except BaseException:
            self.stop()
            raise
        result: T
        result, cause = pickle.loads(reply)
        if cause is not None:
            raise Refused(cause)
        return result

    def cancel(self) -> None:
        """Make this and any later call fail at once. Any thread may ask."""
        self._cancelled = True

    def stop(self) -> None:
        if self._process:
            self._process.end()
            self._process = None

    def _ready(self, allowance: Allowance) -> "_Process":
        # A file is not to blame for what earlier ones left behind.
        if self._process and (self._process.has_ended() or self._process.memory() > allowance.memory / 2):
            self.stop()
        if not self._process:
            self._process = _Process()
            try:
                self._reply(self._process, Allowance(_START_SECONDS, sys.maxsize))
            except Refused as error:
                raise RulelineError(f"no worker process could be started with {sys.executable}") from error
        return self._process

    def _reply(self, process: "_Process", allowance: Allowance) -> bytes:
        deadline = time.monotonic() + allowance.seconds
        while not self._cancelled:
            with suppress(Empty):
                if reply := process.replies.get(timeout=_WATCH_SECONDS):
                    return reply
                raise Refused(f"the process that was reading it died ({process.end()})")
            if time.monotonic() > deadline:
                raise Refused(f"reading it took longer than the limit of {allowance.seconds:g} seconds")
            if process.memory() > allowance.memory:
                raise Refused(f"reading it took more memory than the limit of {allowance.memory >> 20} MB")
        raise RulelineError("the work was cancelled")


class _Process:
    def __init__(self) -> None:
        # The current folder may be full of filings, and none of them is ever imported.
        imports = (entry for entry in map(str, sys.path) if Path(entry).resolve() != Path.cwd())
        settings = {"PYTHONPATH": os.pathsep.join(imports), "OPENBLAS_NUM_THREADS": "1"}
        self._popen = subprocess.Popen(
            [sys.executable, "-P", "-m", "ruleline._ingest.child"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | settings,
            process_group=0,  # Ctrl-C is for the supervisor
        )
        self._watched = psutil.Process(self._popen.pid)
        self.replies: SimpleQueue[bytes | None] = SimpleQueue()
        Thread(target=relay, args=(self._popen.stdout, self.replies), daemon=True).start()

    def send(self, message: bytes) -> None:
        assert self._popen.stdin
        with suppress(OSError):  # its death shows in `replies`
            send(self._popen.stdin, message)

    def has_ended(self) -> bool:
        return self._popen.poll() is not None

    def memory(self) -> int:
        with suppress(psutil.Error):
            return self._watched.memory_info().rss
        return 0

    def end(self) -> str:
        """Kill it and any OCR that it started. Return how it ended."""
        with suppress(psutil.Error):
            for child in self._watched.children(recursive=True):
                child.kill()
        self._popen.kill()
        assert self._popen.stdin
        with suppress(OSError):
            self._popen.stdin.close()
        status = self._popen.wait()
        return (status < 0 and signal.strsignal(-status)) or f"exit status {status}"
