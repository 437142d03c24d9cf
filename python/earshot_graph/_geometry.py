"""Points from GeoPandas and from files, which bring a coordinate system of their own."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from . import _arrays
from ._arrays import Floats
from ._results import Layout, Points

Frame = Any  # from pandas or GeoPandas, which are optional and have no type annotations


def geometry_of(value: object) -> Frame | None:
    """Return the GeoSeries of a GeoDataFrame or a GeoSeries, or else None."""
    geopandas = sys.modules.get("geopandas")
    if geopandas and isinstance(value, (geopandas.GeoDataFrame, geopandas.GeoSeries)):
        return getattr(value, "geometry", None)
    return None


def check_points(geometry: Frame, cure: str = "or give it a point, as centroid and explode do") -> None:
    bad = np.flatnonzero((geometry.geom_type != "Point").to_numpy(bool) | geometry.is_empty.to_numpy(bool))
    if len(bad):
        shape = geometry.iloc[bad[0]]
        if shape is None or shape.is_empty:
            raise ValueError(f"row {bad[0]} has no geometry; leave it out, or give it a point")
        raise ValueError(f"row {bad[0]} has a {shape.geom_type}; leave it out, {cure}")


def at_centroids(value: object) -> object:
    """Replace the polygons and lines of GeoPandas by their centroids, in their own coordinates, as the reader does."""
    geometry = geometry_of(value)
    if geometry is None or (geometry.geom_type == "Point").all():
        return value
    centroids = []
    for row, shape in enumerate(geometry):
        if shape is not None and not shape.is_valid:
            raise ValueError(f"row {row} has a {shape.geom_type} that is not valid; mend it, as make_valid does")
        if shape is not None and geometry.crs is not None and geometry.crs.is_geographic and not shape.is_empty:
            if shape.bounds[2] - shape.bounds[0] > 180:
                raise ValueError(f"row {row} may cross the antimeridian; use read_points on its file, which knows how")
        centroids.append(shape if shape is None or shape.geom_type == "Point" else shape.centroid)
    return type(geometry)(centroids, crs=geometry.crs)


def points_among(value: object, name: str, geographic: bool, layout: Layout, dimensions: int) -> Floats:
    """Return points in the coordinates of some sites."""
    if isinstance(value, Points):
        ours, theirs = (layout.crs, layout.coordinate_unit), (value.layout.crs, value.layout.coordinate_unit)
        systems = [layout.crs or "", value.layout.crs or ""]
        # Most of Esri's codes repeat another system, so one proves a difference only against another.
        if any("ESRI" in system for system in systems) and not all(system.startswith("ESRI:") for system in systems):
            ours = (None, layout.coordinate_unit)
        if value.geographic != geographic or any(a and b and a != b for a, b in zip(ours, theirs)):
            raise ValueError(f"{name} has another coordinate system or unit than the sites; "
                             "read it with crs= if that is a mistake, or else convert one to the other")
        return value.points
    geometry = geometry_of(value)
    if geometry is None:
        return _arrays.points(value, name)
    check_points(geometry)
    system = "EPSG:4326" if geographic else layout.crs
    heights = [_heights(geometry, system)] if dimensions == 3 else []
    geometry = in_system(geometry, name, system)
    return _arrays.points(np.column_stack([geometry.x, geometry.y, *heights]), name)


def in_system(geometry: Frame, name: str, system: str | None) -> Frame:
    """Convert a GeoSeries to the sites' coordinate system, as far as both are known."""
    if geometry.crs is not None and system:
        return geometry.to_crs(system)
    if geometry.crs is not None and geometry.crs.is_geographic:
        raise ValueError(f"{name} is in degrees, but the sites are on a plane with no known coordinate system; "
                         "convert it with to_crs, or make the graph with geographic=True")
    return geometry


def _heights(geometry: Frame, system: str | None) -> Floats:
    """Return the points' heights in the unit of the sites' system. As in a file, they keep their datum."""
    heights: Floats = geometry.z.fillna(0).to_numpy()
    if geometry.crs is None:
        return heights
    axes = geometry.crs.axis_info
    own: float = axes[2].unit_conversion_factor if len(axes) > 2 else _metres_in_unit(geometry.crs)
    wanted = _metres_in_unit(geometry.crs.from_user_input(system or geometry.crs))
    return heights * (own / wanted)


def _metres_in_unit(crs: Frame) -> float:
    """Return the length of the unit in which distances are measured."""
    return 1 if crs.is_geographic else float(crs.axis_info[0].unit_conversion_factor)
