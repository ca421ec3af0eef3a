"""The manifest's file: a run of named records, each read only when it is wanted.

For a whole archive it is hundreds of megabytes, so it is never held in memory.
"""

import io
import struct
from pathlib import Path
from typing import BinaryIO, TypeVar

import msgspec

from ruleline_core.codec import decode

T = TypeVar("T")

_SIZES = struct.Struct("<II")  # of the name, and of the record


def write_record(file: BinaryIO, name: str, record: bytes) -> None:
    key = name.encode()
    file.write(_SIZES.pack(len(key), len(record)) + key + record)


class Records:
    """What is missing or damaged is simply absent, and so is made again."""

    def __init__(self, path: Path) -> None:
        self._file: BinaryIO = path.open("rb") if path.is_file() else io.BytesIO()
        self._places: dict[bytes, tuple[int, int]] = {}
        end = self._file.seek(0, io.SEEK_END)
        at = self._file.seek(0)
        while at + _SIZES.size <= end:
            key_size, size = _SIZES.unpack(self._file.read(_SIZES.size))
            at += _SIZES.size + key_size + size
            if at <= end:
                self._places[self._file.read(key_size)] = at - size, size
                self._file.seek(at)

    def take(self, name: str, shape: type[T]) -> T | None:
        at, size = self._places.pop(name.encode(), (0, 0))
        self._file.seek(at)
        try:
            return decode(self._file.read(size), shape) if size else None
        except (UnicodeError, msgspec.DecodeError):
            return None

    def forget(self) -> None:
        self._places.clear()

    def close(self) -> None:
        self._file.close()
