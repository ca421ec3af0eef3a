"""With this folder on the path, a worker misbehaves on a file whose name says how."""

import os
import re
import signal
import sys
import time
from pathlib import Path


def misbehave(name):
    if log := os.environ.get("FAULT_LOG"):
        with Path(log).open("a") as file:
            file.write(f"{name} {os.getpid()} {os.getppid()}\n")
    if name.startswith("hang"):
        re.fullmatch("(a+)+b", "a" * 64)  # in native code, where no other thread gets a turn
    elif name.startswith("balloon"):
        _held = b"x" * 300 * 2**20
        time.sleep(60)
    elif name.startswith("crash"):
        os.kill(os.getpid(), signal.SIGKILL)
    elif name.startswith("bug"):
        raise IndexError("two\nlines")
    elif name.startswith("noisy"):
        os.write(1, b"a library's chatter")
    elif name.startswith("stall-once") and Path(log).read_text().count(name) == 1:
        time.sleep(60)


if "ruleline._ingest.child" in sys.orig_argv:
    from ruleline_extractor import pipeline

    def extract(data, hints, real=pipeline.extract):
        misbehave(hints.name)
        return real(data, hints)

    pipeline.extract = extract
