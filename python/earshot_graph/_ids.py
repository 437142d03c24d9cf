"""The sites' ids."""

from __future__ import annotations

import itertools
import sys
from functools import cached_property
from typing import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from . import _wire
from ._arrays import Integers
from ._wire import Reply

Texts = NDArray[np.object_]


class Ids:
    """Ids as the worker sends and takes them. They become strings only when those are asked for."""

    def __init__(self, count: int, fields: Reply) -> None:
        self.count = count
        self.fields = {name: fields[name] for name in ("ids", "ids ends") if name in fields}  # none for row numbers

    @classmethod
    def checked(cls, values: Iterable[object], count: int) -> Ids:
        texts = ["" if not isinstance(value, (str, int)) and is_missing(value) else str(value) for value in values]
        if len(texts) != count:
            raise ValueError(f"there are {len(texts)} ids for {count} sites; give each site one")
        rows: dict[str, int] = {}
        for row, text in enumerate(texts):
            if not text:
                raise ValueError(f"row {row} of ids is empty; give each site an id")
            if rows.setdefault(text, row) != row:
                raise ValueError(f"rows {rows[text]} and {row} of ids are both {text!r}; give each site its own")
        return cls(count, _wire.pack("ids", texts))

    @cached_property
    def texts(self) -> Texts:
        texts = np.array(_wire.unpack(self.fields, "ids") if self.fields else list(map(str, range(self.count))), object)
        texts.flags.writeable = False
        return texts

    @cached_property
    def _sites(self) -> dict[str, int]:
        return {text: site for site, text in enumerate(self.texts.tolist())}

    def find(self, wanted: object) -> int:
        site = self._sites.get(str(wanted))
        if site is None:
            raise ValueError(f"no site has the id {str(wanted)!r}; ids are text, such as {self.texts[:3].tolist()}")
        return site

    def varied(self, kept: Integers, added: Sequence[str]) -> Ids:
        """Return the ids of the kept sites, then the added ones. If empty or taken, one becomes new-1 or the like."""
        if len(kept) == self.count and not added:
            return self
        texts = self.texts[kept].tolist()
        staying = set(texts if added else ())
        taken = staying.union(added)
        spare = (text for number in itertools.count(1) if (text := f"new-{number}") not in taken)
        texts += [text if text and text not in staying else next(spare) for text in added]
        return Ids(len(texts), _wire.pack("ids", texts))


def is_missing(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    if value is None or value is np.ma.masked or pandas and value is pandas.NA:
        return True
    return bool(np.any(value != value))  # NaN or NaT, of any type
