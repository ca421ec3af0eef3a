"""The vocabulary's dataclasses as bytes, for the store and for workers."""

from functools import cache
from typing import Any, TypeVar

import msgspec

from ruleline_core.address import Address

T = TypeVar("T")


def _plain(value: object) -> str:
    if isinstance(value, Address):
        return str(value)
    raise NotImplementedError(f"cannot encode {type(value).__name__}")


_ENCODER = msgspec.msgpack.Encoder(enc_hook=_plain)


@cache
def _decoder(shape: Any) -> msgspec.msgpack.Decoder[Any]:
    return msgspec.msgpack.Decoder(shape, dec_hook=lambda kind, value: kind(value))


def encode(value: object) -> bytes:
    return _ENCODER.encode(value)


def decode(data: bytes, shape: type[T]) -> T:
    decoded: T = _decoder(shape).decode(data)  # type: ignore[arg-type]
    return decoded
