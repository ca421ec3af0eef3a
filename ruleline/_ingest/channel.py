"""Messages between a supervisor and its worker: a length, then that many bytes."""

from contextlib import suppress
from queue import SimpleQueue
from typing import IO

_LENGTH = 8


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH))
    pipe.write(message)
    pipe.flush()


def relay(pipe: IO[bytes], inbox: SimpleQueue[bytes | None]) -> None:
    """Queue each whole message, and None when the other side has gone."""
    with pipe, suppress(OSError):
        while len(head := pipe.read(_LENGTH)) == _LENGTH:
            size = int.from_bytes(head)
            message = pipe.read(size)
            if len(message) < size:
                break
            inbox.put(message)
    inbox.put(None)
