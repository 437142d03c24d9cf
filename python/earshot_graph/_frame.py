"""Graphs from pandas and GeoPandas. A frame goes through the reader of files, and so means the same."""

from __future__ import annotations

import warnings
from typing import Hashable

import numpy as np

from . import _geometry, _read, _wire
from ._geometry import Frame
from ._graph import Graph
from ._pool import Tenancy
from ._progress import Progress
from ._results import InputWarning
from ._wire import Field

_COLUMN_OPTIONS = ("x", "y", "z", "lon", "lat", "geometry", "range", "id")
_HEAD_ROWS = 1000  # from which the reader works out what the columns mean


def from_frame(frame: Frame, *, x: Hashable = None, y: Hashable = None, z: Hashable = None, lon: Hashable = None,
               lat: Hashable = None, geometry: Hashable = None, range: Hashable = None, id: Hashable = None,
               row_ids: bool = False, crs: object = None, position_scale: float | None = None,
               fixed_range: float | str | None = None, range_unit: str | None = None, range_scale: float | None = None,
               centres: bool = False, columns: _read.ColumnList = None, range_for: _read.RangeFor = None,
               link_rule: str | None = None, relays: _read.Relays = None,
               decimal: str | None = None, threads: int | None = None, progress: Progress = False) -> Graph:
    """Return the graph of a DataFrame or GeoDataFrame. Site i is frame.iloc[i], whatever the index.

    Columns are found as `read` finds them, and the options are the same, but a column is given by its label.

    A GeoDataFrame's coordinate system is honoured. Degrees and Web Mercator mean the Earth, with ranges in metres.
    Any other projection means its plane, with ranges in its unit unless they have one of their own. Heights are used
    only if z names their column, which may be the geometry's.

    Examples
    --------
    >>> import pandas
    >>> from_frame(pandas.DataFrame({"lon": [4.90, 4.91], "lat": 52.37, "range_km": [1.5, 0.5]}))
    <Graph of 2 sites on the Earth>
    """
    arguments = dict(locals())
    shapes = _geometry.geometry_of(frame)
    if shapes is not None and frame.ndim == 1:
        frame = frame.to_frame("geometry").set_geometry("geometry")
        shapes = frame.geometry
    if not hasattr(frame, "iloc") or frame.ndim != 2:
        raise TypeError(f"from_frame takes a pandas DataFrame, not {type(frame).__name__}; for arrays, use Graph")
    if frame.columns.empty:
        raise ValueError("the frame has no columns; it needs x, y and range, or lon, lat and range")
    _check_labels(frame, arguments)
    if shapes is not None and all(label is None for label in (x, y, lon, lat)):
        shapes = shapes if geometry is None else frame[geometry]
        if shapes.dtype.name == "geometry":
            if not centres:
                _geometry.check_points(shapes, "or take each shape's centroid with centres=True")
            arguments.update(geometry=shapes.name, crs=_system(shapes) if crs is None else crs)
    settings: dict[str, Field] = {**_read.options(arguments), "name": "the frame"}
    needs_all = columns is not None or range_for is not None or _read.names_columns(relays)
    used = None if needs_all else _used_columns(frame, settings)
    fields = {**settings, **_columns(frame, used)}
    graph = _read.graph_of(fields, threads, progress, _FrameSpelling(frame))
    if len(graph) != len(frame):
        raise ValueError(f"only {len(graph)} of the frame's {len(frame)} rows are sites; leave out the empty ones")
    return _read.with_relays(graph, relays)


def _check_labels(frame: Frame, arguments: dict[str, object]) -> None:
    labels = list(frame.columns)
    for name in _COLUMN_OPTIONS:
        label = arguments[name]
        if not isinstance(label, Hashable):
            raise ValueError(f"{name} takes a column's label; add these values to the frame with assign")
        if label is not None and not isinstance(label, str) and label not in labels:
            cure = "; for one range for all, use fixed_range" if name == "range" else ""
            raise ValueError(f"{name} is {label}, but the frame's columns are {labels}{cure}")


def _system(shapes: Frame) -> object:
    if shapes.crs is not None:
        return shapes.crs
    warnings.warn('the frame has no coordinate system, so its points were read on a plane; give it one with set_crs, '
                  'or confirm the plane with crs="plane"', InputWarning, 3)
    return "plane"


def _used_columns(frame: Frame, settings: dict[str, Field]) -> set[str] | None:
    """Return the names of the columns that the first rows show to matter, or None for all."""
    if len(frame) <= _HEAD_ROWS:
        return None
    try:
        reply = Tenancy().call({**settings, **_columns(frame.iloc[:_HEAD_ROWS], None), "call": "read"})
    except ValueError:
        return None  # the whole frame gives the better message
    layout = _read.layout_of(reply)
    used = {name for name in (layout.x, layout.y, layout.z, layout.range, layout.id) if name}
    return used if used <= set(map(str, frame.columns)) else None


def _columns(frame: Frame, used: set[str] | None) -> dict[str, Field]:
    """Return the fields of a frame. A column that is not used stops after the first rows."""
    names = [str(label) for label in frame.columns]
    fields: dict[str, Field] = {**_wire.pack("columns", names), "rows": len(frame)}
    for i, name in enumerate(names):
        column = frame.iloc[:, i] if used is None or name in used else frame.iloc[:_HEAD_ROWS, i]
        dtype = getattr(column.dtype, "numpy_dtype", column.dtype)  # of a column that may have missing values
        if dtype in (np.float32, np.float64):
            fields[f"{i} {dtype.name}"] = column.to_numpy(dtype, na_value=np.nan)
        elif isinstance(dtype, np.dtype) and dtype.kind in "iu" and dtype != np.uint64 and not column.hasnans:
            fields[f"{i} int64"] = column.to_numpy(np.int64)
        else:
            fields.update(_wire.pack(str(i), _texts(column)))
    return fields


def _texts(column: Frame) -> list[str]:
    if column.dtype.name == "geometry":
        import geopandas  # type: ignore
        column = geopandas.GeoSeries(column).to_wkb(hex=True)
    return ["" if missing else str(value) for value, missing in zip(column.tolist(), column.isna().tolist())]


class _FrameSpelling(_read.Spelling):
    """The reader counts records and columns from 1, but a frame has positions from 0, and labels."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame

    def part(self, name: str, value: str) -> str:
        if name in ("file", "skip-bad"):
            return ""
        if name == "frame":
            return value
        if name == "at" and value.startswith("record"):
            noun, numbers = value.split(" ", 1)
            return noun.replace("record", "row") + " " + ", ".join(self._row(int(n) - 1) for n in numbers.split(","))
        labels = self.frame.columns.tolist()
        if name in _COLUMN_OPTIONS and value.isdecimal() and 0 < int(value) <= len(labels) and int(value) not in labels:
            return f"{name}={labels[int(value) - 1]!r}"
        return super().part(name, value)

    def _row(self, position: int) -> str:
        label = self.frame.index[position:position + 1].tolist()
        return str(position) + ("" if label in ([], [position]) else f" (index {label[0]!r})")
