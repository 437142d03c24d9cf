"""Pictures of graphs."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import Iterable

import numpy as np

from . import _files, _wire
from ._arrays import Path
from ._ids import is_missing
from ._pool import Tenancy
from ._wire import Field


def format_of(path: Path) -> str | None:
    """Return the format that a file's name asks for."""
    return {".png": "png", ".svg": "svg"}.get(os.path.splitext(os.fsdecode(path))[1].lower())


def label_fields(labels: Iterable[object] | None, count: int) -> dict[str, Field]:
    """Return the distinct labels as text, and the number of each site's among them, or -1 if it has none."""
    if labels is None:
        return {}
    if isinstance(labels, str) or np.ndim(np.asarray(labels, object)) != 1:
        raise ValueError(f"labels must be a list of {count} numbers or texts, one for each site")
    numbers: dict[str, int] = {}
    of = [-1 if is_missing(label) or label == -1 else numbers.setdefault(str(label), len(numbers)) for label in labels]
    if len(of) != count:
        raise ValueError(f"there are {len(of)} labels for {count} sites; give each site one")
    return {"labels": np.array(of, np.int32), **_wire.pack("label names", list(numbers))}


@dataclass(frozen=True, repr=False)
class Picture:
    """The result of `Graph.plot`. In a notebook it shows itself.

    Attributes
    ----------
    data : the bytes of the file.
    format : "png" or "svg".
    """

    data: bytes
    format: str
    _inputs: _files.Inputs = field(default=frozenset(), compare=False)

    def save(self, path: Path) -> None:
        """Write the picture to a file, whole or not at all."""
        name = os.fsdecode(path)
        if format_of(path) not in (None, self.format):
            raise ValueError(f"the picture is {self.format.upper()}; for {name}, give that name to plot")
        Tenancy().call({"call": "write", **_files.output(path, self._inputs), "bytes": self.data})

    def __repr__(self) -> str:
        return f"<Picture: {self.format.upper()} of {len(self.data):,} bytes; save(path) writes it>"

    def _repr_png_(self) -> bytes | None:
        return self.data if self.format == "png" else None

    def _repr_svg_(self) -> str | None:
        return self.data.decode() if self.format == "svg" else None
