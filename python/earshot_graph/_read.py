"""Graphs and points from files."""

from __future__ import annotations

import json
import os
import stat
import warnings
from typing import IO, Any, Callable, Iterable, Mapping, Union, cast

import numpy as np

from . import _arrays, _columns, _files, _wire
from ._arrays import Path, Sites
from ._graph import Graph
from ._pool import Tenancy
from ._progress import Progress, reporter
from ._results import InputWarning, Layout, Points
from ._sites import thread_limit
from ._wire import Field, Reply
from ._worker import Refusal

File = Union[Path, IO[bytes], IO[str]]
Column = Union[str, int, None]
Where = Union[Mapping[str, object], str, Iterable[str], None]
ColumnList = Union[str, int, Iterable[Union[str, int]], None]
Relays = Union[Where, Sites]
RangeFor = Union[Mapping[str, Mapping[Any, Union[float, str]]], str, Iterable[str], None]  # any value is taken as text


def read(file: File, *, x: Column = None, y: Column = None, z: Column = None, lon: Column = None, lat: Column = None,
         geometry: Column = None, centres: bool = False, range: Column = None, id: Column = None, row_ids: bool = False,
         crs: object = None, position_scale: float | None = None, fixed_range: float | str | None = None,
         range_unit: str | None = None, range_scale: float | None = None, where: Where = None, skip_bad: bool = False,
         sheet: str | int | None = None, layer: str | None = None, records: str | None = None,
         separator: str | None = None, decimal: str | None = None, encoding: str | None = None,
         columns: ColumnList = None, range_for: RangeFor = None, link_rule: str | None = None, relays: Relays = None,
         threads: int | None = None, progress: Progress = False) -> Graph:
    """Return the graph of any file that the command reads, or of an index that `Graph.save` wrote.

    Each option is the command's flag of that name. Columns are found by their names: x and y, or lon and lat; range;
    and id, if there is one. The graph's `layout` says what was found.

    Parameters
    ----------
    file : a path or an open file: CSV and the like, xlsx, JSON, Parquet or a GIS format, plain or compressed.
    x, y, z, lon, lat, geometry, range, id : a column, by its name or by its number from 1.
    centres : read each polygon or line as a site at its centroid.
    row_ids : number the rows even if there is an id column.
    crs : "lonlat", "latlon", "plane", or a system such as "EPSG:3857", whatever the file declares.
    position_scale, range_scale : multiply both coordinates, or every range, exactly.
    fixed_range : give every site this range, such as 500 or "1.5km".
    range_for : give some rows a range of their own, as in {"type": {"repeater": "10km"}}.
    columns : keep these columns, or "all", as text in the graph's `columns`.
    link_rule : as for `Graph`. The default is "one-way", or that of an index.
    relays : the sites that pass messages on: as for `Graph`, or by their columns as for where.
    range_unit : "m", "km", "mi", "nmi" or "ft".
    where : read only such rows, as in {"radio": ["LTE", "NR"], "net": 6}.
    skip_bad : leave out bad rows, with a warning.
    sheet, layer, records : the part of a workbook, a GeoPackage or a JSON file.
    separator, decimal, encoding : for text, where they are not detected.

    Raises
    ------
    ValueError : for bad data. It names the line. What is only doubtful gives an `InputWarning`.

    Examples
    --------
    >>> import io
    >>> read(io.StringIO("lon,lat,range\\n4.90,52.37,1.5\\n4.91,52.37,0.5"), range_unit="km").ranges.tolist()
    [1500.0, 500.0]
    """
    graph = graph_of({**options(locals()), **_source(file)}, threads, progress, Spelling())
    graph._inputs = _files.inputs_of(file)
    return with_relays(graph, relays)


def read_points(file: File, weight: Column = None, *, x: Column = None, y: Column = None, z: Column = None,
                lon: Column = None, lat: Column = None, geometry: Column = None, centres: bool = False,
                crs: object = None, position_scale: float | None = None, where: Where = None, skip_bad: bool = False,
                sheet: str | int | None = None, layer: str | None = None, records: str | None = None,
                separator: str | None = None, decimal: str | None = None, encoding: str | None = None,
                columns: ColumnList = None, spacing: float | str | None = None, threads: int | None = None,
                progress: Progress = False) -> Points:
    """Read places that have no range, such as the demand for `Graph.choose`.

    weight is the column that says how much each counts. A polygon counts at its centroid or, given a spacing such as
    "100m", at a grid of points inside it that share its weight. The rest is as for `read`.
    """
    reply = _ask(Tenancy(), {
        **options(locals()), **_source(file), "call": "read points", "threads": thread_limit(threads),
        "spacing": None if spacing is None else str(spacing),
        "weight": None if weight is None else str(weight)}, None, progress, Spelling(), 3)
    layout = layout_of(reply)
    points = reply["points"].reshape(-1, 3)[:, :3 if layout.z else 2]
    weights = None if weight is None and spacing is None else reply["weights"]
    sizes = np.diff(reply["ends"], prepend=0)
    rows = None if spacing is None else np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    return Points(points, weights, bool(reply["geographic"][0]), layout, _columns.from_reply(reply), rows)


def _source(file: File) -> dict[str, Field]:
    if isinstance(file, (str, bytes, os.PathLike)):
        name = os.path.expanduser(os.fsdecode(file))
        with open(name, "rb") as opened:
            if stat.S_ISREG(os.fstat(opened.fileno()).st_mode) and not _arrays.is_stream(name):
                return {"name": name, "path": _arrays.absolute(name)}
            return {"name": name, "bytes": opened.read()}
    if not hasattr(file, "read"):
        raise TypeError(f"read takes a path or an open file, not {type(file).__name__}; see also from_frame and Graph")
    return {"name": str(getattr(file, "name", "the file")), "bytes": file.read()}


def _texts(values: object) -> list[str]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        return [str(values)]
    return [str(value) for value in values]


def _given_ranges(range_for: object) -> list[str]:
    if not isinstance(range_for, Mapping):
        return _texts(range_for)
    if not all(isinstance(ranges, Mapping) for ranges in range_for.values()):
        raise ValueError('range_for gives a range to each value of a column; write it like {"type": {"repeater": 10}}')
    return [f"{column}={value}:{reach!s}" for column, ranges in range_for.items() for value, reach in ranges.items()]


def _conditions(where: object, name: str = "where") -> list[str]:
    if not isinstance(where, Mapping):
        return _texts(where)
    values = {column: _texts(wanted) for column, wanted in where.items()}
    if not all(values.values()):
        raise ValueError(f"{name} has a column with no values; give each at least one")
    return [f"{column}={value}" for column, wanted in values.items() for value in wanted]


def _system(crs: object) -> str:
    if isinstance(crs, int):
        return f"EPSG:{crs}"
    return str(crs.to_wkt() if hasattr(crs, "to_wkt") else crs)


# The reader's options, and what makes each the type that sitefile.Options has for it.
_OPTIONS: dict[str, Callable[[object], object]] = {
    **dict.fromkeys(["x", "y", "z", "lon", "lat", "geometry", "range", "id", "fixed_range", "range_unit", "sheet",
                     "layer", "records", "separator", "decimal", "encoding"], str),
    "centres": bool, "row_ids": bool, "skip_bad": bool, "where": _conditions, "crs": _system,
    "columns": _texts, "range_for": _given_ranges,
    "position_scale": lambda value: _arrays.positive(value, "position_scale"),
    "range_scale": lambda value: _arrays.positive(value, "range_scale"),
}


def options(arguments: Mapping[str, object]) -> dict[str, Field]:
    """Return the field with those of a function's arguments that are the reader's options."""
    given = {name: value for name, value in arguments.items() if name in _OPTIONS and value is not None}
    values = {name.replace("_", ""): _OPTIONS[name](value) for name, value in given.items()}
    if names_columns(arguments.get("relays")):
        if not arguments["relays"]:
            raise ValueError('relays names no column; write it like {"role": "repeater"}')
        values["sets"] = {"relays": _conditions(arguments["relays"], "relays")}
    link_rule = arguments.get("link_rule")
    return {"options": json.dumps(values), "link_rule": None if link_rule is None else str(link_rule)}


def names_columns(relays: object) -> bool:
    """Report whether relays are given as conditions, not as site numbers or a mask."""
    if isinstance(relays, (list, tuple, set)):
        return any(isinstance(each, str) for each in relays)
    return isinstance(relays, (str, Mapping))


def with_relays(graph: Graph, relays: Relays) -> Graph:
    """Apply relays that the reader could not: site numbers, or a mask."""
    return graph if relays is None or names_columns(relays) else graph.what_if(relays=cast(Sites, relays))


class Spelling:
    """Writes the reader's messages, whose parts internal/read/message defines, for those who read a file."""

    def messages(self, reply: Reply, field: str) -> list[str]:
        texts: list[str] = []
        while (key := f"{field} {len(texts)}") in reply:
            parts = _wire.unpack(reply, key)
            texts.append("".join(map(self.part, parts[::2], parts[1::2])))
        return texts

    def part(self, name: str, value: str) -> str:
        if name in ("", "at", "file"):
            return value
        if name == "and":
            return ", "
        if name == "frame":
            return ""
        name = name.replace("-", "_")
        if _OPTIONS.get(name) is bool:
            return f"{name}=True"
        is_number = value.replace(".", "", 1).replace("e-", "", 1).isdecimal()
        return f"{name}={value}" if is_number or not value or value[0] == '"' else f'{name}="{value}"'


def _ask(tenancy: Tenancy, fields: dict[str, Field], into: Tenancy | None, progress: Progress,
         spelling: Spelling, stacklevel: int) -> Reply:
    """Make a call that reads, and give its warnings."""
    with reporter(progress, "read") as report:
        try:
            reply = tenancy.call(fields, into=into, report=report)
        except Refusal as refusal:
            raise ValueError(*spelling.messages(refusal.args[0], "refusal")) from None
    for message in spelling.messages(reply, "warnings"):
        warnings.warn(message, InputWarning, stacklevel)
    return reply


def layout_of(reply: Reply) -> Layout:
    x, y, z, reach, name, range_unit, unit, crs = (text or None for text in _wire.unpack(reply, "layout"))
    notes = tuple(Spelling().messages(reply, "notes"))
    return Layout(x, y, z, reach, name, range_unit, unit, crs, notes, reply["skipped"].item())


def graph_of(fields: dict[str, Field], threads: int | None, progress: Progress, spelling: Spelling) -> Graph:
    """Read a graph for a public function."""
    tenancy, limit = Tenancy(), thread_limit(threads)
    reply = _ask(tenancy, {**fields, "call": "read", "threads": limit}, tenancy, progress, spelling, 4)
    layout = layout_of(reply)
    return Graph._made(tenancy, reply, layout, limit, layout.z is not None, _columns.from_reply(reply))
