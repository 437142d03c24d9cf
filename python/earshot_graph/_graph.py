"""The graph's calls. Each checks its arguments, asks the worker, and wraps the answer."""

from __future__ import annotations

import dataclasses
import math
from typing import Iterable

import numpy as np
from numpy.typing import ArrayLike

from . import _area, _arrays, _columns, _geometry, _files, _matrix, _wire
from ._area import Area
from ._arrays import Booleans, Floats, Integers, Path, Sites
from ._matrix import Matrix, Network
from ._picture import Picture, format_of, label_fields
from ._pool import Tenancy
from ._progress import Progress
from ._results import Choice, Coverage, Distances, LeastRange, Placement, Points, Search, Stats, Verification
from ._sites import SiteTable
from ._wire import Array, Field


class Graph(SiteTable):
    """Sites with a position and a range. Site i links to site j when j lies within i's range, its rim included.

    Sites are numbered by their rows, from 0. Where a call takes a set of them, that may be one number, several,
    or a boolean for each site. A graph never changes, may be shared by threads, and can be pickled.

    Where a call takes `progress`, True shows it on standard error, and a function is called with (done, total).

    Parameters
    ----------
    points : (n, 2) or (n, 3). A float, of any width, stands for the shortest decimal that prints it.
    ranges : one number, or (n,). A site with range 0 only listens.
    geographic : take points as longitude, latitude and height, and ranges and heights as metres. If it is not
        given, points that look like degrees are read on the plane with an `InputWarning`.
    ids : a different name for each site, for `find`, `save` and `plot`.
    link_rule : "one-way"; "two-way" if each site must lie within the other's range; or "overlap" if the ranges need
        only meet. The last two link in both directions.
    relays : the sites that pass messages on. The others are clients: they send and receive, but are never inside a
        path. The default is all.
    threads : the most cores to use. The default is all. It never changes a result.

    Raises
    ------
    ValueError : for bad data. It names the row.

    Examples
    --------
    >>> Graph([[0, 0], [0.3, 0.4]], [0.5, 0.1]).links().toarray()
    array([[0. , 0.5],
           [0. , 0. ]])
    """

    _inputs: _files.Inputs = frozenset()

    def spanner(self, stretch: float = 1.5, method: str = "shadow", faults: int = 0, *,
                progress: Progress = False) -> Matrix:
        """Return a few of the links, such that no shortest path grows by more than the stretch.

        Parameters
        ----------
        stretch : above 1. Infinity keeps only who reaches whom.
        method : "shadow" keeps a link unless a shorter edge makes it needless, and is the fastest. "greedy" keeps
            the fewest edges. "yao", "spread", "ratio" and "general" are the paper's, for the plane.
        faults : stay a spanner of the rest after any so many sites fail. For "shadow" only.

        Returns
        -------
        An (n, n) scipy.sparse.csr_matrix, in which [i, j] is the length of the edge from i to j. Edges between
        sites at one position are stored zeros.

        Examples
        --------
        >>> g = Graph([[0, 0], [1, 0], [2, 0]], 2)
        >>> g.links().nnz, g.spanner(1.5).nnz
        (6, 4)
        """
        reply = self._call("spanner", {
            "stretch": _arrays.number(stretch, "stretch"), "method": str(method),
            "faults": _arrays.whole(faults, "faults", 0)}, progress)
        return _matrix.from_reply(reply, len(self))

    def links(self, sources: Sites | None = None, targets: Sites | None = None, *,
              progress: Progress = False) -> Matrix:
        """Return every link, or those that leave the sources and enter the targets, in a matrix like `spanner`'s.

        It takes 12 bytes a link, and `stats` counts them first. No other call needs it.
        """
        reply = self._call("links", {
            "sources": self._site_list(sources, "sources"), "targets": self._site_list(targets, "targets")}, progress)
        return _matrix.from_reply(reply, len(self))

    def verify(self, edges: Matrix | Network, stretch: float, faults: int = 0, *, sample: int | None = None,
               every_link: bool = False, progress: Progress = False) -> Verification:
        """Check that each edge is a link, and that each link has a path within the stretch. The result is true if so.

        Parameters
        ----------
        edges : a sparse matrix, whose stored entries count whatever their values; a NetworkX graph of site numbers;
            or (m, 2) sources and targets.
        faults : also check after any so many sites fail.
        sample : check only the links that leave this many positions.
        every_link : measure a path for each link, where most can be proved no worse than others.

        Examples
        --------
        >>> g = Graph([[0, 0], [1, 0], [2, 0]], 2)
        >>> g.verify(g.spanner(1.5), 1.5).ok, g.verify([[0, 1]], 1.5).ok
        (True, False)
        """
        sources, targets = _matrix.ends(edges, len(self))
        reply = self._call("verify", {
            "sources": sources, "targets": targets, "stretch": _arrays.number(stretch, "stretch"),
            "faults": _arrays.whole(faults, "faults", 0), "every link": bool(every_link),
            "sample": None if sample is None else _arrays.whole(sample, "sample", 1)}, progress)
        problem = _wire.text(reply, "problem") if "problem" in reply else None
        source, target = reply["pair"].tolist()
        return Verification(problem is None, reply["stretch"].item(), source, target, tuple(reply["failed"].tolist()),
                            reply["links"].item(), problem)

    def stats(self, *, progress: Progress = False) -> Stats:
        """Count the sites, positions and links, without listing any."""
        figures = _wire.summary(self._call("stats", {}, progress))
        axes = self.points.shape[1]
        ranges = figures["ranges"] or dict.fromkeys(["min", "median", "max"], 0)
        extent = figures["extent"] or dict.fromkeys(["min", "max"], [0] * axes)
        low, high = (tuple(map(float, extent[corner][:axes])) for corner in ("min", "max"))
        return Stats(figures["sites"], figures["positions"], figures["links"],
                     float(ranges["min"]), float(ranges["median"]), float(ranges["max"]), low, high)

    def bfs(self, sources: Sites, max_hops: float | None = None, *, reverse: bool = False, method: str = "auto",
            progress: Progress = False) -> Search:
        """Count the fewest links from any of the sources to each site.

        Parameters
        ----------
        max_hops : leave sites beyond it unreached.
        reverse : count the links to the sources instead.
        method : "auto", "tree" or "spanner". All give the same hops.

        Examples
        --------
        >>> found = Graph([[0, 0], [1, 0], [2, 0], [9, 0]], 1).bfs([0])
        >>> found.hops.tolist(), found.parent.tolist()
        ([0, 1, 2, -1], [-1, 0, 1, -1])
        """
        reply = self._call("bfs", {
            "sources": _arrays.site_list(sources, "sources", len(self)), "reverse": bool(reverse),
            "max hops": None if max_hops is None else _arrays.whole(max_hops, "max_hops", 0),
            "method": str(method)}, progress)
        return Search(reply["hops"], reply["parent"], reply["origin"], bool(reverse))

    def distances(self, source: int, stretch: float = 1.5, method: str = "shadow", *,
                  progress: Progress = False) -> Distances:
        """Measure the paths from one site to all through a spanner, so at most the stretch times the shortest.

        The spanner is kept for the next call with the same stretch and method.
        """
        reply = self._call("distances", {
            "stretch": _arrays.number(stretch, "stretch"), "method": str(method),
            "source": _arrays.site(source, "source", len(self))}, progress)
        return Distances(reply["distance"], reply["parent"])

    def route(self, source: int, target: int | None = None, by: str = "hops", *, point: ArrayLike | None = None,
              progress: Progress = False) -> Integers | None:
        """Return the sites along a best path of links by "hops" or "distance", ends included, or None without one.

        A route to a point, in place of a target, goes by hops. It ends at the nearest of the first sites reached
        whose range holds the point.

        >>> Graph([[0, 0], [1, 0], [2, 0]], 1).route(0, 2).tolist()
        [0, 1, 2]
        """
        if (target is None) == (point is None):
            raise ValueError("a route has one end; give target or point")
        places = None if point is None else _arrays.padded(self._points(point, "point"), 3)
        if places is not None and (len(places) != 1 or by == "distance"):
            raise ValueError("a route to a point goes by hops, and takes one point")
        path = self._call("route", {
            "source": _arrays.site(source, "source", len(self)), "points": places, "by": str(by),
            "target": None if target is None else _arrays.site(target, "target", len(self))}, progress)["path"]
        return path if len(path) else None

    def components(self, *, progress: Progress = False) -> Integers:
        """Return each site's strong component: (n,). They are numbered from 0 by falling size, then by first site.

        >>> Graph([[9, 0], [0, 0], [1, 0]], 1).components().tolist()
        [1, 0, 0]
        """
        return self._call("components", {}, progress)["labels"]

    def reaches(self, sources: ArrayLike, targets: ArrayLike, *, progress: Progress = False) -> Booleans:
        """Say whether there is a path of links from each source to its target. The two broadcast.

        A site reaches itself. The first call builds a table of who reaches whom, which later ones reuse.

        >>> Graph([[0, 0], [1, 0], [2, 0]], [1, 1, 0]).reaches([0, 2], [2, 0]).tolist()
        [True, False]
        """
        return self._pairs("reaches", sources, _arrays.sites(targets, "targets", len(self)), {}, progress)

    def reaches_points(self, sources: ArrayLike, points: ArrayLike | Points, *, progress: Progress = False) -> Booleans:
        """Say whether each source reaches a site whose range holds its point.

        points is (..., 2) or (..., 3), and its leading axes broadcast with sources. Points from GeoPandas are
        converted to the sites' coordinate system.

        >>> Graph([[0, 0], [1, 0]], 1).reaches_points(0, [[2, 0], [3, 0]]).tolist()
        [True, False]
        """
        places = self._points(points, "points")
        rows = np.arange(math.prod(places.shape[:-1]), dtype=np.int32).reshape(places.shape[:-1])
        return self._pairs("reaches points", sources, rows, {"points": _arrays.padded(places, 3)}, progress)

    def linked(self, sources: ArrayLike, targets: ArrayLike) -> Booleans:
        """Say whether each source links straight to its target, which is another site. The two broadcast."""
        return self._pairs("linked", sources, _arrays.sites(targets, "targets", len(self)), {}, False)

    def distance(self, sources: ArrayLike, targets: ArrayLike) -> Floats:
        """Return the straight-line distance from each source to its target. The two broadcast."""
        return self._pairs("distance", sources, _arrays.sites(targets, "targets", len(self)), {}, False)

    def _pairs(self, call: str, sources: ArrayLike, targets: Integers, fields: dict[str, Field],
               progress: Progress) -> Array:
        starts = _arrays.sites(sources, "sources", len(self))
        if starts.shape != targets.shape:
            starts, targets = np.broadcast_arrays(starts, targets)
        reply = self._call(call, {**fields, "sources": starts, "targets": targets}, progress, stacklevel=4)
        shaped: Array = reply["answers"].reshape(starts.shape)[()]  # a scalar for one pair
        return shaped

    def cover(self, points: ArrayLike | Points, *, minimal: bool = False, method: str = "shadow",
              progress: Progress = False) -> Matrix:
        """Find the sites whose range holds each point.

        Parameters
        ----------
        points : one point, or (m, 2) or (m, 3).
        minimal : keep only a few of those sites, such that each of the others links to one of them.
        method : how to find those few: "shadow" takes any input, and the paper's "grid" is for the plane.

        Returns
        -------
        An (m, n) scipy.sparse.csr_matrix, in which [i, j] is the distance from point i to a site j that covers it.
        For one point, its `indices` are the sites.

        Examples
        --------
        >>> Graph([[0, 0], [3, 0], [9, 0]], 2).cover([1, 0]).indices.tolist()
        [0, 1]
        """
        reply = self._call("cover", {
            "points": _arrays.padded(self._points(points, "points"), 3), "minimal": bool(minimal),
            "method": str(method)}, progress)
        return _matrix.from_reply(reply, len(self))

    def coverage(self, points: ArrayLike | Points, weights: ArrayLike | None = None, *, sources: Sites | None = None,
                 max_hops: float | None = None, at_least: int = 1, progress: Progress = False) -> Coverage:
        """Count the sites whose range holds each point, and find the nearest. No pairs are listed.

        Parameters
        ----------
        points : (m, 2) or (m, 3). Polygons from GeoPandas count at their centroids.
        weights : (m,): how much each point counts. The default is those that `read_points` found, or else 1.
        sources : only these sites and the relays that they reach count.
        max_hops : a point must be within so many hops of a source. It is one beyond the site that covers it.
        at_least : a point is covered only if so many sites cover it.

        Examples
        --------
        >>> found = Graph([[0, 0], [3, 0]], 2).coverage([[1, 0], [9, 0]], [30, 10])
        >>> found.sites.tolist(), found.nearest.tolist(), found.share
        ([2, 0], [0, 1], 0.75)
        """
        reply = self._call("coverage", {
            **self._demand(points, weights, "points"), **self._senders(sources, max_hops),
            "at least": _arrays.whole(at_least, "at_least", 1)}, progress)
        figures = _wire.summary(reply)
        return Coverage(reply["sites"], reply["nearest"], reply["distance"], reply["covered"], float(figures["demand"]),
                        float(figures["covered"]), math.nan if figures["share"] is None else float(figures["share"]))

    def area(self, sources: Sites | None = None, *, max_hops: float | None = None, within: object = None,
             gaps: bool = False, progress: Progress = False) -> Area:
        """Return the covered ground, as polygons in the sites' coordinates. With heights, the ground is at height 0.

        Parameters
        ----------
        sources, max_hops : as for `coverage`.
        within : only the ground inside these polygons, from Shapely, GeoPandas or GeoJSON.
        gaps : the part of within that is not covered.

        Examples
        --------
        >>> Graph([[0, 0], [1, 0], [10, 0]], [1, 1, 2]).area().areas.round(2).tolist()
        [12.57, 5.05]
        """
        if gaps and within is None:
            raise ValueError("gaps needs within, the polygons to look in")
        region = {} if within is None else _area.within_fields(within, self.geographic, self.layout.crs)
        return _area.from_reply(self._call("area", {
            **self._senders(sources, max_hops), **region, "gaps": bool(gaps)}, progress))

    def _senders(self, sources: Sites | None, max_hops: float | None) -> dict[str, Field]:
        if max_hops is not None and sources is None:
            raise ValueError("max_hops needs sources")
        return {"sources": self._site_list(sources, "sources"),
                "max hops": None if max_hops is None else _arrays.whole(max_hops, "max_hops", 0)}

    def _demand(self, points: ArrayLike | Points | None, weights: ArrayLike | None, name: str) -> dict[str, Field]:
        places = None if points is None else _arrays.padded(self._points(_geometry.at_centroids(points), name), 3)
        if weights is None and isinstance(points, Points):
            weights = points.weights
        return {"points": places, "weights": None if weights is None else _weights(weights, places)}

    def critical(self, sources: Sites | None = None, *, reverse: bool = False, max_hops: float | None = None,
                 demand: ArrayLike | Points | None = None, weights: ArrayLike | None = None,
                 progress: Progress = False) -> Array:
        """Return, for each site, how many others are cut off if it fails: (n,).

        With sources, those are the sites that they no longer reach or, with reverse, that no longer reach them,
        within max_hops if that is given.
        Without, they are the sites of its component that fall outside the largest strong component left of it.
        With demand and weights, as for `coverage`, each entry is a float: the demand that loses its cover.

        >>> Graph([[0, 0], [1, 0], [2, 0], [3, 0]], 1).critical([0]).tolist()
        [3, 2, 1, 0]
        """
        _check_reverse(reverse, sources, "sources")
        if reverse and demand is not None:
            raise ValueError("points have no range, so they cannot reach a source; leave out demand or reverse")
        cut_off = self._call("critical", {
            **self._senders(sources, max_hops), **self._demand(demand, weights, "demand"),
            "reverse": bool(reverse)}, progress)["cut off"]
        return cut_off.astype(np.int32) if demand is None else cut_off

    def least_range(self, sources: Sites | None = None, targets: Sites | None = None, *, share: float = 1,
                    common: bool = False, reverse: bool = False, keep: Sites | None = None,
                    progress: Progress = False) -> LeastRange:
        """Return the least factor for the ranges at which all sites form one strong component.

        Given to `what_if` as range_scale, or as fixed_range with common, it meets the goal, and the float just
        below it does not. If no number can, that is a ValueError, which names a site that is the cause.

        Parameters
        ----------
        sources : the goal is instead that these reach every site, or the targets.
        share : this part of those sites is enough.
        common : find one range for every site, in place of a factor.
        reverse : the sites must reach a source.
        keep : sites whose ranges stay as they are.

        Examples
        --------
        >>> Graph([[0, 0], [1, 0], [4, 0]], 2).least_range()
        1.5
        """
        starts, goals = self._site_list(sources, "sources"), self._site_list(targets, "targets")
        _check_reverse(reverse, sources, "sources")
        if goals is not None and starts is None:
            raise ValueError("targets needs sources to start from")
        if any(sites is not None and not len(sites) for sites in (starts, goals)):
            raise ValueError("sources or targets is empty; give at least one site, or None")
        reply = self._call("least range", {
            "sources": starts, "targets": goals, "keep": self._site_list(keep, "keep"), "common": bool(common),
            "share": _arrays.positive(share, "share"), "reverse": bool(reverse)}, progress)
        least = LeastRange(reply["numbers"][0])
        least.length = reply["numbers"][1].item()
        least.source, least.target = reply["pair"].tolist()
        return least

    def choose(self, count: int | None = None, *, demand: ArrayLike | Points | None = None,
               weights: ArrayLike | None = None, hops: float = 1, keep: Sites | None = None, reverse: bool = False,
               effort: float = 1, progress: Progress = False) -> Choice:
        """Choose as few sites as can be found that together reach all the demand, or count that reach the most.

        Parameters
        ----------
        demand : (m, 2) or (m, 3) points to reach, in place of the sites themselves. A point is reached in one hop
            more than a site that covers it.
        weights : (m,): how much each point counts. The default is those that `read_points` found, or else 1.
        hops : how far a chosen site counts. It may be infinite.
        keep : sites that are chosen already. They do not count towards count.
        reverse : choose gateways, which the sites must reach. Not with demand.
        effort : multiplies the search's work. The same arguments always give the same choice.

        Examples
        --------
        >>> Graph([[0, 0], [1, 0], [2, 0]], 1).choose().sites.tolist()
        [1]
        """
        reply = self._call("choose", {
            "count": None if count is None else _arrays.whole(count, "count", 0), "hops": _hops(hops),
            **self._demand(demand, weights, "demand"),
            "keep": self._site_list(keep, "keep"), "reverse": bool(reverse),
            "effort": _arrays.positive(effort, "effort")}, progress)
        figures = _wire.summary(reply)
        amounts = {name: float(figures[name]) for name in ("reached", "demand", "unreachable", "bound")}
        return Choice(reply["sites"], reply["added"], optimal=figures["optimal"], **amounts)

    def place(self, new_range: float | None = None, count: int | None = None, *,
              demand: ArrayLike | Points | None = None, weights: ArrayLike | None = None,
              candidates: ArrayLike | Points | Graph | None = None, sources: Sites | None = None,
              max_hops: float | None = None, effort: float = 1, progress: Progress = False) -> Placement:
        """Place as few new sites as can be found that cover all the demand, or count that add the most.

        Parameters
        ----------
        new_range : the range of each new site. The default is the candidates' own, if they are a graph.
        demand, weights : as for `coverage`. Without them, the demand is the sites, which needs sources.
        candidates : (c, 2) or (c, 3): the only places for new sites. The default is anywhere.
        sources, max_hops : as for `coverage`. New sites relay, and count only once they are reached.
        effort : multiplies the search's work. The same arguments always give the same placement.

        Examples
        --------
        >>> found = Graph([[0, 0]], 2).place(2, demand=[[1, 0], [7, 0], [9, 0]])
        >>> found.points.tolist(), found.before, found.after
        ([[8.0, 0.0]], 1.0, 3.0)
        """
        if demand is None and sources is None:
            raise ValueError("give demand to cover, or sources that should reach the other sites")
        if new_range is None and not isinstance(candidates, Graph):
            raise ValueError("give new_range, or a Graph as the candidates, whose sites have their own")
        reply = self._call("place", {
            "range": 0.0 if new_range is None else _arrays.positive(new_range, "new_range"),
            "count": None if count is None else _arrays.whole(count, "count", 0),
            **self._demand(demand, weights, "demand"), **self._senders(sources, max_hops),
            "candidates": None if candidates is None else self._candidates(candidates),
            "effort": _arrays.positive(effort, "effort")}, progress)
        sites, figures = reply["sites"].reshape(-1, 4), _wire.summary(reply)
        width = 3 if sites[:, 2].any() else self.points.shape[1]
        return Placement(sites[:, :width], sites[:, 3], reply["candidates"], reply["added"],
                         bound=None if figures["bound"] is None else float(figures["bound"]),
                         optimal=figures["optimal"],
                         **{name: float(figures[name]) for name in ("before", "after", "demand")})

    def _candidates(self, candidates: ArrayLike | Points | Graph) -> Floats:
        if isinstance(candidates, Graph):
            return _arrays.table(self._points(_points_of(candidates), "candidates"), candidates.ranges, "candidates")
        return _arrays.table(self._points(_geometry.at_centroids(candidates), "candidates"), 0, "candidates")

    def what_if(self, *, without: Sites | None = None, add_points: ArrayLike | Points | None = None,
                add_ranges: ArrayLike | None = None, fixed_range: float | None = None,
                range_scale: float = 1, add: Graph | None = None, link_rule: str | None = None,
                relays: Sites | None = None) -> Graph:
        """Return a changed copy. The sites that stay keep their order, ids and columns, but not their numbers.

        Parameters
        ----------
        without : sites to leave out.
        add_points, add_ranges : sites to add after the others, with the ids new-1, new-2 and so on.
        add : a graph, as from `read`, whose sites are added instead. They bring their columns, and their ids where
            those are free.
        fixed_range : replaces the range of each site that stays. It is the default for add_ranges.
        range_scale : then multiplies every range, exactly: 1.1 times 1000 is 1100.
        link_rule, relays : replace the graph's own. Relays are numbered as they are now, and added sites relay.

        Examples
        --------
        >>> Graph([[0, 0], [1, 0], [2, 0]], 1).what_if(without=1, add_points=[1, 1], add_ranges=2).ids.tolist()
        ['0', '2', 'new-1']
        """
        if add is not None:
            if add_points is not None or add_ranges is not None:
                raise ValueError("add brings its own points and ranges; leave out add_points and add_ranges")
            add_points, add_ranges = _points_of(add), add.ranges
        add_ranges = fixed_range if add_ranges is None and add_points is not None else add_ranges
        if (add_points is None) != (add_ranges is None):
            raise ValueError("add_points and add_ranges go together; give both")
        name = "add_points" if add is None else "add"
        places = np.empty((0, 2)) if add_points is None else self._points(add_points, name)
        added = _arrays.table(places.reshape(-1, places.shape[-1]), 0 if add_ranges is None else add_ranges,
                              "add_ranges")
        scale = _arrays.number(range_scale, "range_scale")
        if scale == 0:  # which least_range may return, and the library takes for 1
            fixed_range, added[:, 3] = 0, np.minimum(added[:, 3], 0)
        tenancy = Tenancy()
        reply = self._call("what if", {
            "without": self._site_list(without, "without"), "with": added,
            "fixed range": None if fixed_range is None else _arrays.number(fixed_range, "fixed_range"),
            "range scale": scale, "link_rule": None if link_rule is None else str(link_rule),
            "relays": None if relays is None else _arrays.relay_list(relays, len(self))}, into=tenancy)
        own_ids = add.ids.tolist() if add is not None and add._ids.fields else [""] * len(added)
        reply.update(self._ids.varied(reply["kept"], own_ids).fields)
        columns = _columns.varied(self._state["columns"], reply["kept"], len(added), {} if add is None else add.columns)
        varied = self._made(tenancy, reply, self.layout, self._state["threads"], self.points.shape[1] == 3, columns)
        varied._inputs = self._inputs if add is None else self._inputs | add._inputs
        return varied

    def save(self, path: Path, *, progress: Progress = False) -> None:
        """Write an index of the sites, their ids and who reaches whom, whole or not at all.

        `read` and the command open it at once.
        """
        self._call("save", {
            **self._ids.fields, **_files.output(path, self._inputs),
            "crs": self.layout.crs, "unit": self.layout.coordinate_unit}, progress)

    def plot(self, path: Path | None = None, *, stretch: float = 1.5, source: int | None = None, reverse: bool = False,
             max_hops: float | None = None, critical: bool = False, choose: int | str | None = None, hops: float = 1,
             width: int = 1800, height: int | None = None, format: str | None = None,
             labels: Iterable[object] | None = None, demand: ArrayLike | Points | None = None,
             weights: ArrayLike | None = None, new: Sites | None = None, title: str = "", names: bool = False,
             units: str | None = None, progress: Progress = False) -> Picture:
        """Draw the sites, their ranges and a spanner, coloured by strong component. In a notebook it shows itself.

        Parameters
        ----------
        path : also write the picture to this .png or .svg file.
        source : colour by hops from this site or, with reverse, to it.
        max_hops : with source, leave sites beyond it unreached.
        critical : ring the sites whose failure cuts off others.
        choose : mark so many sites that reach the most in `hops`, or "all" for few that reach all.
        width, height : in pixels, from 200 to 8,000. The default height suits the sites.
        format : "png" or "svg". The default is that of path, or "png".
        labels : (n,): colour by these numbers or texts. None, NaN and -1 mean no label.
        demand, weights : show which of these points are covered, as `coverage` counts them, in place of the spanner.
        new : mark these sites as new.
        title : write it above the map, and the legend in plain words.
        names : write each site's id beside it, where there is room.
        units : "km" or "mi", for the scale bar.
        """
        _check_reverse(reverse, source, "source")
        if reverse and demand is not None:
            raise ValueError("points have no range, so they cannot reach a source; leave out demand or reverse")
        if labels is not None and not (source is None and choose is None and demand is None):
            raise ValueError("labels colour the sites, as source, choose and demand do; leave out one")
        if units not in (None, "km", "mi"):
            raise ValueError(f"units is {units!r}; use 'km' or 'mi'")
        if max_hops is not None and source is None:
            raise ValueError("max_hops needs a source")
        if source is not None and choose is not None:
            raise ValueError("source and choose both colour the sites; leave out one")
        format = format or ("png" if path is None else format_of(path))
        if format is None:
            raise ValueError(f"cannot tell what picture to write to {path}; end it in .png or .svg, or give format")
        reply = self._call("plot", {
            **self._ids.fields, "format": str(format), "stretch": _arrays.number(stretch, "stretch"),
            "sources": None if source is None else np.array(_arrays.site(source, "source", len(self)), np.int32),
            "max hops": None if max_hops is None else _arrays.whole(max_hops, "max_hops", 0),
            "choose": choose is not None,
            "count": None if choose is None or choose == "all" else _arrays.whole(choose, "choose", 0),
            "hops": _hops(hops), "reverse": bool(reverse), "critical": bool(critical),
            **self._demand(demand, weights, "demand"), **label_fields(labels, len(self)),
            "new": self._site_list(new, "new"), "title": str(title), "names": bool(names), "units": units,
            "unit": None if units is None and demand is None else self.layout.coordinate_unit,
            "width": _arrays.whole(width, "width", 200, 8000),
            "height": None if height is None else _arrays.whole(height, "height", 200, 8000)}, progress)
        picture = Picture(reply["picture"].tobytes(), format, self._inputs)
        if path is not None:
            picture.save(path)
        return picture

    def to_networkx(self, edges: Matrix | None = None) -> Network:
        """Return a networkx.DiGraph of a matrix's edges, those of length 0 included, or by default of all links.

        The nodes are the site numbers, with the attributes pos, range and id. An edge's weight is its entry.
        NetworkX knows no clients, so its paths may pass through any site.
        """
        return _matrix.to_networkx(self.links() if edges is None else edges, self.points, self.ranges, self.ids)


def _points_of(graph: Graph) -> Points:
    if not isinstance(graph, Graph):
        raise TypeError(f"add takes a Graph, not {type(graph).__name__}; make one with read or from_frame")
    layout = graph.layout
    if layout.range_unit and not layout.coordinate_unit and not graph.geographic:  # its ranges have become metres
        layout = dataclasses.replace(layout, coordinate_unit="m")
    return Points(graph.points, None, graph.geographic, layout)


def _check_reverse(reverse: bool, start: object, name: str) -> None:
    if reverse and start is None:
        raise ValueError(f"reverse needs {name}")


def _hops(hops: float) -> int | None:
    count = _arrays.whole(hops, "hops", 1)
    return None if count == _arrays.MOST_SITES else count


def _weights(weights: ArrayLike, demand: Floats | None) -> Floats:
    if demand is None:
        raise ValueError("weights needs demand, which may be the graph's own points")
    values = _arrays.floats(weights, "weights")
    if values.shape != (len(demand),):
        raise ValueError(f"weights has the shape {values.shape}; give one for each of the {len(demand)} points")
    bad = np.flatnonzero(~(np.isfinite(values) & (values >= 0)))
    if len(bad):
        raise ValueError(f"row {bad[0]} of weights is {values[bad[0]]}; use a number from 0")
    return values
