"""The files that a graph was read from, which its outputs may not replace."""

from __future__ import annotations

import os

from . import _arrays, _wire
from ._arrays import Path
from ._wire import Field

Inputs = frozenset[bytes]


def inputs_of(file: object) -> Inputs:
    """Return the absolute name of a path or an open file, if it is on disk."""
    if isinstance(file, (str, bytes, os.PathLike)):
        name = os.path.expanduser(os.fsdecode(file))
    else:
        name = str(getattr(file, "name", ""))
    is_on_disk = os.path.isfile(name) and not _arrays.is_stream(name)
    return frozenset([_arrays.absolute(name)] if is_on_disk else [])


def output(path: Path, inputs: Inputs) -> dict[str, Field]:
    """Return the fields of a call that writes to path."""
    names = [each.decode("utf-8", "surrogateescape") for each in inputs]
    return {"path": _arrays.absolute(path), "name": os.fsdecode(path), **_wire.pack("inputs", names)}
