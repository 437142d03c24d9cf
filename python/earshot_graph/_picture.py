"""Pictures of graphs."""

from __future__ import annotations

import os
from dataclasses import dataclass, field

from . import _files
from ._arrays import Path
from ._pool import Tenancy


def format_of(path: Path) -> str | None:
    """Return the format that a file's name asks for."""
    return {".png": "png", ".svg": "svg"}.get(os.path.splitext(os.fsdecode(path))[1].lower())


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
