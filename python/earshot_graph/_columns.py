"""The columns of a file that are kept as text."""

from __future__ import annotations

from typing import Dict, Mapping

import numpy as np

from . import _wire
from ._arrays import Integers
from ._ids import Texts
from ._wire import Reply

Columns = Dict[str, Texts]


def from_reply(reply: Reply) -> Columns:
    names = _wire.unpack(reply, "column names") if "column names" in reply else []
    return {name: np.array(_wire.unpack(reply, f"column {i}"), object) for i, name in enumerate(names)}


def varied(columns: Columns, kept: Integers, added: int, their_columns: Mapping[str, Texts]) -> Columns:
    """Return the cells of the kept sites, and then those of the added ones, which are empty where they have none."""
    theirs = {**{name.lower(): cells for name, cells in their_columns.items()}, **their_columns}
    empty = np.full(added, "", object)
    return {name: np.concatenate([cells[kept], theirs.get(name, theirs.get(name.lower(), empty))])
            for name, cells in columns.items()}
