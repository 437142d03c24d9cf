"""What calls return, where that is more than an array or a matrix."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from . import _arrays
from ._arrays import Booleans, Floats, Integers
from ._columns import Columns


class InputWarning(UserWarning):
    """Input is valid but probably a mistake, or bad rows were left out."""


def _ancestors(parent: Integers, site: int) -> Integers:
    path = [site]
    while parent[path[-1]] >= 0:
        path.append(parent[path[-1]])
    return np.array(path, np.int32)


@dataclass(frozen=True, eq=False)
class Search:
    """The result of `Graph.bfs`. Each array has an entry for each site, which is -1 where there is none.

    Attributes
    ----------
    hops : the fewest links from a source or, in a reverse search, to one.
    parent : the neighbour with one hop less.
    origin : the source at the end of the site's path.
    reverse : whether the search went against the links.
    """

    hops: Integers
    parent: Integers
    origin: Integers
    reverse: bool

    def path(self, site: int) -> Integers | None:
        """Return the sites between a source and this one in the direction of the links, or None if it is unreached."""
        site = _arrays.site(site, "site", len(self.hops))
        return _ancestors(self.parent, site)[::1 if self.reverse else -1] if self.hops[site] >= 0 else None


@dataclass(frozen=True, eq=False)
class Distances:
    """The result of `Graph.distances`. Each array has an entry for each site.

    Attributes
    ----------
    distance : the length of the path from the source, or inf.
    parent : the site before it on that path, or -1.
    """

    distance: Floats
    parent: Integers

    def path(self, site: int) -> Integers | None:
        """Return the sites from the source to this one, or None if it is unreached."""
        site = _arrays.site(site, "site", len(self.parent))
        return _ancestors(self.parent, site)[::-1] if self.distance[site] < np.inf else None


class LeastRange(float):
    """The result of `Graph.least_range`: a float that also names the link that decides it.

    Attributes
    ----------
    source, target : the ends of that link, or -1 if no range is needed.
    length : its length.
    """

    source: int
    target: int
    length: float

    @property
    def value(self) -> float:
        """The number alone."""
        return float(self)


@dataclass(frozen=True, eq=False)
class Choice:
    """The result of `Graph.choose`.

    Attributes
    ----------
    sites : the chosen sites, the kept ones first.
    added : the demand that each adds to those before it.
    reached, demand, unreachable : the demand that they reach, all of it, and that which no site reaches.
    bound : proven. Without a count, no choice has fewer sites. With one, no choice reaches more.
    optimal : whether the choice meets the bound.
    """

    sites: Integers
    added: Floats
    reached: float
    demand: float
    unreachable: float
    bound: float
    optimal: bool


@dataclass(frozen=True, eq=False)
class Placement:
    """The result of `Graph.place`. Give points and ranges to `Graph.what_if` as add_points and add_ranges.

    Attributes
    ----------
    points : (k, 2), or (k, 3) if the sites or the new ones have heights.
    ranges : (k,).
    candidates : the row of each new site among the candidates, or -1 without those.
    added : the demand that each adds to those before it.
    before, after, demand : the demand that is covered without the new sites and with them, and all of it.
    bound : None unless proven. Without a count, no placement has fewer sites. With one, none covers more.
    optimal : whether the placement meets the bound.
    """

    points: Floats
    ranges: Floats
    candidates: Integers
    added: Floats
    before: float
    after: float
    demand: float
    bound: float | None
    optimal: bool


@dataclass(frozen=True, eq=False)
class Coverage:
    """The result of `Graph.coverage`. Each array has an entry for each point.

    Attributes
    ----------
    sites : how many sites cover it.
    nearest, distance : the nearest site that counts, in range or not, and how far it is; or -1 and inf.
    is_covered : whether enough sites cover it.
    demand, covered, share : the weight of all points, that of the covered ones, and their ratio.
    """

    sites: Integers
    nearest: Integers
    distance: Floats
    is_covered: Booleans
    demand: float
    covered: float
    share: float


@dataclass(frozen=True)
class Verification:
    """The result of `Graph.verify`. It is true if the edges pass.

    Attributes
    ----------
    ok : whether they pass.
    stretch : the largest ratio of path to distance, or NaN if they fail.
    source, target : the link with that ratio, or the pair that fails. -1 if no link is longer than 0.
    failed : the sites whose failure leaves that pair without a path, if it takes any.
    links : the number of links that were checked, if they pass.
    problem : what is wrong, in words, or None.
    """

    ok: bool
    stretch: float
    source: int
    target: int
    failed: tuple[int, ...]
    links: int
    problem: str | None

    def __bool__(self) -> bool:
        return self.ok


@dataclass(frozen=True)
class Stats:
    """The result of `Graph.stats`. Without sites, every number is 0.

    Attributes
    ----------
    sites, positions, links : how many there are. Positions count once, however many sites share them.
    min_range, median_range, max_range : of the sites.
    min, max : the corners of the box around the points.
    """

    sites: int
    positions: int
    links: int
    min_range: float
    median_range: float
    max_range: float
    min: tuple[float, ...]
    max: tuple[float, ...]


@dataclass(frozen=True)
class Layout:
    """How a file or a frame was understood. What is unknown or unused is None.

    Attributes
    ----------
    x, y, z, range, id : the columns that were read. Those of the Earth are x for longitude and y for latitude.
    range_unit : the unit in which the ranges were given.
    coordinate_unit, crs : the unit and the projected system of points on a plane.
    notes : the choices that the reader made, such as rows taken for a title.
    skipped : the number of rows that skip_bad left out.
    """

    x: str | None = None
    y: str | None = None
    z: str | None = None
    range: str | None = None
    id: str | None = None
    range_unit: str | None = None
    coordinate_unit: str | None = None
    crs: str | None = None
    notes: tuple[str, ...] = ()
    skipped: int = 0


@dataclass(frozen=True, eq=False)
class Points:
    """The result of `read_points`: places without a range. A graph's calls take it wherever they take points.

    Attributes
    ----------
    points : (m, 2) or (m, 3), in the file's order.
    weights : (m,), or None if no column was named.
    geographic : whether the points are longitude and latitude.
    layout : how the file was understood. Its range is the column of the weights.
    columns : the text of the columns that were asked for, by name, with an entry for each row of the file.
    rows : (m,): the row that each point stands for, if polygons were spread. Otherwise None.
    """

    points: Floats
    weights: Floats | None
    geographic: bool
    layout: Layout
    columns: Columns = field(default_factory=dict)
    rows: Integers | None = None

    def __setstate__(self, state: dict[str, object]) -> None:
        self.__dict__["columns"] = {}  # an older pickle has none
        self.__dict__.update(state)
