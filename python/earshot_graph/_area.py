"""Polygons, to and from the worker."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import islice
from typing import Any, Iterable, Iterator, Mapping, TypeVar

import numpy as np

from . import _geometry, _wire
from ._arrays import Floats
from ._wire import Array, Field

GeoJSON = Mapping[str, Any]  # its members have many types
T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Area:
    """The result of `Graph.area`. Shapely's `shape` takes it whole, and GeoPandas' `from_features` its `features`.

    Attributes
    ----------
    area : the size of all pieces. On the Earth sizes are square metres.
    areas : that of each piece, largest first.
    pieces : the polygons of each, which are several only across the antimeridian. A polygon is a list of (m, 2) rings.
    within, share : the size of the polygons that were given, and the part of it that the pieces are; or None.
    """

    area: float
    areas: Floats
    pieces: list[list[list[Floats]]] = field(repr=False)
    within: float | None
    share: float | None

    @property
    def __geo_interface__(self) -> GeoJSON:
        return _multipolygon(polygon for piece in self.pieces for polygon in piece)

    @property
    def features(self) -> list[GeoJSON]:
        """A GeoJSON feature for each piece."""
        return [{"type": "Feature", "properties": {"piece": number, "area": area}, "geometry": _multipolygon(piece)}
                for number, (area, piece) in enumerate(zip(self.areas.tolist(), self.pieces))]


def _multipolygon(polygons: Iterable[list[Floats]]) -> GeoJSON:
    return {"type": "MultiPolygon", "coordinates": [[ring.tolist() for ring in polygon] for polygon in polygons]}


def _grouped(items: Iterable[T], sizes: Array) -> list[list[T]]:
    rest = iter(items)
    return [list(islice(rest, size)) for size in sizes.tolist()]


def from_reply(reply: dict[str, Array]) -> Area:
    rings = np.split(reply["vertices"].reshape(-1, 2), np.cumsum(reply["lengths"]))
    figures = _wire.summary(reply)
    within, share = (float(figures[name]) if name in figures else None for name in ("within", "share"))
    pieces = _grouped(_grouped(rings, reply["rings"]), reply["polygons"])
    return Area(float(figures["area"]), reply["areas"], pieces, within, share)


def within_fields(within: object, geographic: bool, crs: str | None) -> dict[str, Field]:
    """Return the fields that send polygons in the coordinates of some sites."""
    geometry = _geometry.geometry_of(within)
    if geometry is not None:
        within = list(_geometry.in_system(geometry, "within", "EPSG:4326" if geographic else crs))
    polygons = list(_polygons_in(within))
    rings = [ring for polygon in polygons for ring in polygon]
    for ring in rings:
        steps = np.abs(np.diff(ring[:, 0]))
        if geographic and ((steps > 180) & (steps != 360)).any():
            raise ValueError("within has an edge that may cross the antimeridian; "
                             "cut it there, or give it longitudes beyond 180, or add vertices along it")
    return {"rings": np.array([len(polygon) for polygon in polygons], np.int32),
            "lengths": np.array([len(ring) for ring in rings], np.int32),
            "vertices": np.concatenate([np.empty((0, 2)), *rings])}


def _polygons_in(value: object) -> Iterator[list[Floats]]:
    if not getattr(value, "is_valid", True):
        raise ValueError("within has a polygon that is not valid; mend it, as make_valid does")
    shape = getattr(value, "__geo_interface__", value)
    if isinstance(shape, (list, tuple)):
        for item in shape:
            yield from _polygons_in(item)
        return
    if not isinstance(shape, Mapping):
        raise TypeError(f"within has a {type(shape).__name__}; give polygons from Shapely, GeoPandas or GeoJSON")
    kind = shape.get("type")
    members = {"Feature": "geometry", "FeatureCollection": "features", "GeometryCollection": "geometries"}
    if kind in members:
        yield from _polygons_in(shape[members[kind]])
    elif kind in ("Polygon", "MultiPolygon"):
        for polygon in [shape["coordinates"]] if kind == "Polygon" else shape["coordinates"]:
            yield [np.array([vertex[:2] for vertex in ring], float).reshape(len(ring), 2) for ring in polygon]
    else:
        raise ValueError(f"within has a {kind}, which has no area; give only polygons")
