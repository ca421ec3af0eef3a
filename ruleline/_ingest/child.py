"""The worker process. It runs one call at a time, and ends when its supervisor does."""

import ctypes
import faulthandler
import gc
import os
import pickle
import signal
import sys
import traceback
from pathlib import Path
from queue import SimpleQueue
from threading import Thread

from ruleline._ingest.channel import relay, send
from ruleline_core.errors import RulelineError

_PR_SET_PDEATHSIG = 1
_GRACE_SECONDS = 10


def main() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not get among the replies
    calls: SimpleQueue[bytes | None] = SimpleQueue()
    Thread(target=_listen, args=(calls,), daemon=True).start()
    # Extraction makes many small objects and few cycles.
    gc.set_threshold(100_000, 20, 100)
    send(replies, b"ready")
    while call := calls.get():
        send(replies, _answer(call))


def _listen(calls: SimpleQueue[bytes | None]) -> None:
    relay(os.fdopen(os.dup(0), "rb"), calls)
    os._exit(0)


def _answer(call: bytes) -> bytes:
    """The result and None, or None and the cause of the failure."""
    try:
        function, arguments, seconds = pickle.loads(call)
        # Native code that hangs keeps `_listen` from running. This timer ends an orphan all the same.
        faulthandler.dump_traceback_later(seconds + _GRACE_SECONDS, exit=True)
        return pickle.dumps((function(*arguments), None))
    except RulelineError as error:
        cause = str(error)
    except MemoryError:
        cause = "there is not enough memory to read it"
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        cause = f"Ruleline has a fault on this file: {type(error).__name__} in {place}: {error!s:.200}"
    finally:
        faulthandler.cancel_dump_traceback_later()
    return pickle.dumps((None, " ".join(cause.split())))


if __name__ == "__main__":
    main()
