"""The part of a graph that Python holds: its sites, and the way to its worker."""

from __future__ import annotations

import warnings
from types import MappingProxyType
from typing import Iterable, Mapping, TypedDict, TypeVar, cast, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _geometry, _wire
from ._arrays import Booleans, Floats, Integers, Sites
from ._columns import Columns
from ._ids import Ids, Texts
from ._pool import Tenancy
from ._progress import Progress, reporter
from ._results import InputWarning, Layout
from ._wire import Field, Reply

Self = TypeVar("Self", bound="SiteTable")


class State(TypedDict):
    """All that a graph is, and so what a pickle of it holds."""

    sites: Floats  # rows of x, y, z and range
    dimensions: int
    geographic: bool
    ids: Reply
    columns: Columns
    link_rule: str
    relays: Integers | None  # None if all relay
    layout: Layout
    threads: int


def thread_limit(threads: int | None) -> int:
    """Return the worker's number for a limit. As in scikit-learn, -1 is every core."""
    return 0 if threads is None or threads == -1 else _arrays.whole(threads, "threads", 1, 4096)


class SiteTable:
    """The base of `Graph`, with all that needs no work."""

    def __init__(self, points: ArrayLike, ranges: ArrayLike, geographic: bool | None = None, *,
                 ids: Iterable[object] | None = None, link_rule: str = "one-way", relays: Sites | None = None,
                 threads: int | None = None) -> None:
        if _geometry.geometry_of(points) is not None:
            raise ValueError("points is from GeoPandas; use from_frame, which honours its coordinate system")
        positions = _arrays.points(points, "points")
        if positions.ndim != 2:
            raise ValueError(f"points has the shape {positions.shape}; give (n, 2) or (n, 3)")
        self.__setstate__(State(
            sites=_arrays.table(positions, ranges, "ranges"), dimensions=positions.shape[1],
            geographic=bool(geographic), ids={} if ids is None else Ids.checked(ids, len(positions)).fields,
            columns={}, layout=Layout(), threads=thread_limit(threads), link_rule=str(link_rule),
            relays=None if relays is None else _arrays.relay_list(relays, len(positions)).copy()))
        reply = self._tenancy.call({}, load={**self._load, "check": geographic is None})
        if "warning" in reply:
            warnings.warn(_wire.text(reply, "warning") + "; if they are longitude and latitude, in that order, "
                          "use geographic=True, or confirm the plane with geographic=False", InputWarning, 2)

    @classmethod
    def _made(cls: type[Self], tenancy: Tenancy, reply: Reply, layout: Layout, threads: int,
              in_space: bool, columns: Columns) -> Self:
        """Return the graph that a worker has made."""
        graph, sites = cls.__new__(cls), reply["sites"].reshape(-1, 4)
        graph.__setstate__(State(
            sites=sites, dimensions=3 if in_space or sites[:, 2].any() else 2, geographic=bool(reply["geographic"][0]),
            ids=Ids(len(sites), reply).fields, columns=columns, layout=layout, threads=threads,
            link_rule=_wire.text(reply, "link_rule"),
            relays=np.flatnonzero(reply["relays"]).astype(np.int32) if len(reply["relays"]) else None))
        graph._tenancy = tenancy
        return graph

    def __getstate__(self) -> State:
        return self._state

    def __setstate__(self, state: State) -> None:
        self._state = state
        state["sites"].flags.writeable = False
        for cells in state.setdefault("columns", {}).values():  # an older pickle has none
            cells.flags.writeable = False
        self._ids = Ids(len(self), state["ids"])
        self._tenancy = Tenancy()
        self._load: dict[str, Field] = {
            "call": "new", "sites": state["sites"], "geographic": state["geographic"], "threads": state["threads"],
            "link_rule": state.setdefault("link_rule", "one-way"), "relays": state.setdefault("relays", None)}

    def _call(self, name: str, fields: dict[str, Field], progress: Progress = False,
              into: Tenancy | None = None, stacklevel: int = 3) -> Reply:
        fields = {**fields, "call": name, "threads": self._state["threads"]}
        with reporter(progress, name) as report:
            reply = self._tenancy.call(fields, load=self._load, into=into, report=report)
        if "warning" in reply:
            warnings.warn(_wire.text(reply, "warning"), InputWarning, stacklevel)
        return reply

    def _site_list(self, sites: Sites | None, name: str) -> Integers | None:
        return None if sites is None else _arrays.site_list(sites, name, len(self))

    def _points(self, points: object, name: str) -> Floats:
        return _geometry.points_among(points, name, self.geographic, self.layout, self._state["dimensions"])

    def __len__(self) -> int:
        return len(self._state["sites"])

    def __repr__(self) -> str:
        place = "on the Earth" if self.geographic else "in space" if self.points.shape[1] == 3 else "on the plane"
        return f"<Graph of {len(self):,} {'site' if len(self) == 1 else 'sites'} {place}>"

    @property
    def points(self) -> Floats:
        """The positions, read-only: (n, 2), or (n, 3) with heights."""
        return self._state["sites"][:, :self._state["dimensions"]]

    @property
    def ranges(self) -> Floats:
        """The ranges, read-only: (n,), in metres on the Earth and otherwise in the unit of the points."""
        return self._state["sites"][:, 3]

    @property
    def geographic(self) -> bool:
        """Whether the points are longitude and latitude."""
        return self._state["geographic"]

    @property
    def ids(self) -> Texts:
        """Each site's id as a string, read-only: (n,). Without ids of their own, sites have their row's number."""
        return self._ids.texts

    @property
    def columns(self) -> Mapping[str, Texts]:
        """The text of the columns that `read` was asked for, by name, read-only: (n,) each.

        A comparison names sites, as in g.bfs(g.columns["type"] == "gateway").
        """
        return MappingProxyType(self._state["columns"])

    @property
    def link_rule(self) -> str:
        """When one site links to another: "one-way", "two-way" or "overlap"."""
        return self._state["link_rule"]

    @property
    def relays(self) -> Booleans:
        """Whether each site passes messages on: (n,). The others are clients."""
        mask = np.zeros(len(self), bool)
        mask[slice(None) if self._state["relays"] is None else self._state["relays"]] = True
        mask.flags.writeable = False
        return mask

    @property
    def layout(self) -> Layout:
        """How the file or the frame was understood."""
        return self._state["layout"]

    @overload
    def find(self, ids: str | int) -> int: ...  # type: ignore  # a string is iterable too

    @overload
    def find(self, ids: Iterable[object]) -> Integers: ...

    def find(self, ids: str | int | Iterable[object]) -> int | Integers:
        """Return the number of the site with an id, or an array for several. Every other call takes numbers.

        >>> Graph([[0, 0], [3, 4]], 5, ids=["mill", "quay"]).find("quay")
        1
        """
        if isinstance(ids, str) or not np.iterable(ids):
            return self._ids.find(ids)
        return np.array([self._ids.find(each) for each in cast(Iterable[object], ids)], np.int32)

    def close(self) -> None:
        """End the graph's worker now, unless other graphs share it. A later call builds the graph again."""
        self._tenancy.close()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
