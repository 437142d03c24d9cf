"""Messages to and from the worker. internal/worker/wire.go describes their form."""

from __future__ import annotations

import errno
import json
import mmap
import struct
import sys
from typing import IO, Any, Callable, Dict, Mapping, Sequence, Union

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]  # of a type that the other end chooses
Field = Union[None, int, float, str, bytes, Array]  # None leaves the field out
Reply = Dict[str, Array]

_HEAD = struct.Struct("=23scqq")
_SMALL = 1 << 14  # bytes that are quicker to copy than to write apart
_HUGE = 1 << 22  # bytes from which NumPy asks for huge pages


def allocate(count: int, dtype: np.dtype[Any]) -> Array:
    """Return an array of zeros that is about to be filled once.

    NumPy would ask Linux for huge pages. A virtual machine often has to get those back from its host, which takes
    several times as long as filling them.
    """
    if sys.platform != "linux" or count * dtype.itemsize < _HUGE:
        return np.zeros(count, dtype)
    try:
        return np.frombuffer(mmap.mmap(-1, count * dtype.itemsize, access=mmap.ACCESS_COPY), dtype)
    except OSError as error:
        raise MemoryError(f"there is no room for an array of {count * dtype.itemsize:,} bytes") from error


def encode(fields: Mapping[str, Field]) -> list[bytearray | memoryview]:
    """Return the buffers of a request. Large arrays are not copied."""
    pending = bytearray()
    buffers: list[bytearray | memoryview] = [pending]
    for name, value in fields.items():
        if value is None:
            continue
        data = _as_bytes(value)
        pending += _HEAD.pack(name.encode(), b"B", len(data), len(data))
        if len(data) <= _SMALL:
            pending += data
        else:
            pending = bytearray()
            buffers += [memoryview(data), pending]
    pending += _HEAD.pack(b"end", b"B", 0, 0)
    return buffers


def _as_bytes(value: int | float | str | bytes | Array) -> bytes | memoryview:
    if isinstance(value, int):
        return struct.pack("=q", value)
    if isinstance(value, float):
        return struct.pack("=d", value)
    if isinstance(value, str):
        return _encoded(value)
    if isinstance(value, bytes):
        return value
    return np.ascontiguousarray(value).reshape(-1).view(np.uint8).data


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def send(pipe: IO[bytes], buffers: list[bytearray | memoryview]) -> None:
    """Write a request. Raise EOFError if nothing reads it."""
    try:
        for buffer in buffers:
            rest = memoryview(buffer)
            while rest:
                rest = rest[pipe.write(rest):]
    except OSError as error:
        if error.errno in (errno.EPIPE, errno.EINVAL):  # the second on Windows
            raise EOFError from error
        raise


def receive(read_into: Callable[[memoryview], int | None], report: Callable[[int, int], object] | None) -> Reply:
    """Read a reply straight into its arrays. Raise EOFError if it is cut short."""
    def fill(rest: memoryview) -> None:
        while rest:
            count = read_into(rest)
            if not count:
                raise EOFError
            rest = rest[count:]

    reply: Reply = {}
    unfilled: dict[str, memoryview] = {}
    head = memoryview(bytearray(_HEAD.size))
    while True:
        fill(head)
        padded, letter, size, total = _HEAD.unpack(head)
        name = padded.rstrip(b"\0").decode()
        if name == "end":
            return reply
        if name not in reply or name == "progress":
            dtype = np.dtype(letter.decode())
            reply[name] = allocate(total // dtype.itemsize, dtype)
            unfilled[name] = reply[name].view(np.uint8).data
        fill(unfilled[name][:size])
        unfilled[name] = unfilled[name][size:]
        if name == "progress" and size and report:
            report(*reply[name].tolist())


def text(reply: Reply, name: str) -> str:
    return reply[name].tobytes().decode("utf-8", "replace")


def summary(reply: Reply) -> Any:  # JSON, whose fields depend on the question
    return json.loads(text(reply, "summary"))


def pack(name: str, texts: Sequence[str]) -> Reply:
    """Return the fields that carry some strings."""
    encoded = [_encoded(each) for each in texts]
    ends = np.cumsum(np.fromiter(map(len, encoded), np.int64, len(encoded)))
    return {name: np.frombuffer(b"".join(encoded), np.uint8), name + " ends": ends}


def unpack(fields: Reply, name: str) -> list[str]:
    """Return the strings that some fields carry."""
    data, ends = fields[name].tobytes(), fields[name + " ends"].tolist()
    return [data[start:end].decode("utf-8", "surrogateescape") for start, end in zip([0] + ends, ends)]
