"""The files that this process has read, which no output may replace."""

from __future__ import annotations

import os

from . import _arrays, _wire
from ._arrays import Path
from ._wire import Field

_inputs: set[bytes] = set()


def protect(name: str) -> None:
    """Keep later outputs from replacing a file, or any part of it."""
    _inputs.add(_arrays.absolute(name))


def output(path: Path) -> dict[str, Field]:
    """Return the fields of a call that writes to path."""
    inputs = [each.decode("utf-8", "surrogateescape") for each in _inputs.copy()]  # another thread may add one
    return {"path": _arrays.absolute(path), "name": os.fsdecode(path), **_wire.pack("inputs", inputs)}
