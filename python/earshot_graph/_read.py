"""Graphs and points from files."""

from __future__ import annotations

import json
import os
import re
import stat
import warnings
from typing import IO, Callable, Iterable, Mapping, Union

from . import _arrays, _wire
from ._arrays import Path
from ._graph import Graph
from ._pool import Tenancy
from ._progress import Progress, reporter
from ._results import Layout, Points
from ._sites import thread_limit
from ._wire import Field, Reply

File = Union[Path, IO[bytes], IO[str]]
Column = Union[str, int, None]
Where = Union[Mapping[str, object], str, Iterable[str], None]


class InputWarning(UserWarning):
    """Input is valid but probably a mistake, or bad rows were left out."""


def read(file: File, *, x: Column = None, y: Column = None, z: Column = None, lon: Column = None, lat: Column = None,
         geometry: Column = None, range: Column = None, id: Column = None, row_ids: bool = False,
         crs: object = None, position_scale: float | None = None, fixed_range: float | str | None = None,
         range_unit: str | None = None, range_scale: float | None = None, where: Where = None, skip_bad: bool = False,
         sheet: str | int | None = None, layer: str | None = None, records: str | None = None,
         separator: str | None = None, decimal: str | None = None, encoding: str | None = None,
         threads: int | None = None, progress: Progress = False) -> Graph:
    """Return the graph of any file that the command reads, or of an index that `Graph.save` wrote.

    Each option is the command's flag of that name. Columns are found by their names: x and y, or lon and lat; range;
    and id, if there is one. The graph's `layout` says what was found.

    Parameters
    ----------
    file : a path or an open file: CSV and the like, xlsx, JSON, Parquet or a GIS format, plain or compressed.
    x, y, z, lon, lat, geometry, range, id : a column, by its name or by its number from 1.
    row_ids : number the rows even if there is an id column.
    crs : "lonlat", "latlon", "plane", or a system such as "EPSG:3857", whatever the file declares.
    position_scale, range_scale : multiply both coordinates, or every range, exactly.
    fixed_range : give every site this range, such as 500 or "1.5km".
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
    return graph_of({**options(locals()), **_source(file)}, threads, progress, str)


def read_points(file: File, weight: Column = None, *, x: Column = None, y: Column = None, z: Column = None,
                lon: Column = None, lat: Column = None, geometry: Column = None, crs: object = None,
                position_scale: float | None = None, where: Where = None, skip_bad: bool = False,
                sheet: str | int | None = None, layer: str | None = None, records: str | None = None,
                separator: str | None = None, decimal: str | None = None, encoding: str | None = None,
                threads: int | None = None, progress: Progress = False) -> Points:
    """Read places that have no range, such as the demand for `Graph.choose`.

    weight is the column that says how much each counts. The rest is as for `read`.
    """
    reply = _ask(Tenancy(), {
        **options(locals()), **_source(file), "call": "read points", "threads": thread_limit(threads),
        "weight": None if weight is None else str(weight)}, None, progress, str)
    layout = layout_of(reply)
    _warn(reply, str, 3)
    points = reply["points"].reshape(-1, 3)[:, :3 if layout.z else 2]
    return Points(points, None if weight is None else reply["weights"], bool(reply["geographic"][0]), layout)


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


def _conditions(where: object) -> list[str]:
    if isinstance(where, str) or not isinstance(where, Iterable):
        return [str(where)]
    if not isinstance(where, Mapping):
        return [str(condition) for condition in where]
    values = {column: _conditions(wanted) for column, wanted in where.items()}
    if not all(values.values()):
        raise ValueError("where has a column with no values; give each at least one")
    return [f"{column}={value}" for column, wanted in values.items() for value in wanted]


def _system(crs: object) -> str:
    if isinstance(crs, int):
        return f"EPSG:{crs}"
    return str(crs.to_wkt() if hasattr(crs, "to_wkt") else crs)


# The reader's options, and what makes each the type that sitefile.Options has for it.
_OPTIONS: dict[str, Callable[[object], object]] = {
    **dict.fromkeys(["x", "y", "z", "lon", "lat", "geometry", "range", "id", "fixed_range", "range_unit", "sheet",
                     "layer", "records", "separator", "decimal", "encoding"], str),
    "row_ids": bool, "skip_bad": bool, "where": _conditions, "crs": _system,
    "position_scale": lambda value: _arrays.positive(value, "position_scale"),
    "range_scale": lambda value: _arrays.positive(value, "range_scale"),
}


def options(arguments: Mapping[str, object]) -> dict[str, Field]:
    """Return the field with those of a function's arguments that are the reader's options."""
    given = {name: value for name, value in arguments.items() if name in _OPTIONS and value is not None}
    return {"options": json.dumps({name.replace("_", ""): _OPTIONS[name](value) for name, value in given.items()})}


# A flag, and the next word unless that only goes on with the sentence.
_PROSE = ("a an and are as asks both but can cannot chooses does for has if in instead is it its left may must names "
          "needs on only or picks read reads says takes that the then to too was which with would").split()
_FLAG = re.compile(r'(?<![^ (])--([a-z]+(?:-[a-z]+)*)(?: (?!(?:%s)(?:[ ,;]|$)|--)("[^"]*"|\'[^\']*\'|[^\s,;()]+))?'
                   % "|".join(_PROSE))


def _as_keyword(flag: re.Match[str]) -> str:
    name, value = flag[1].replace("-", "_"), flag[2]
    if name not in _OPTIONS and name != "weight":
        return flag[0]
    if _OPTIONS.get(name) is bool:
        return f"{name}=True" + (f" {value}" if value else "")
    if not value:
        return name + "="
    return f"{name}={value}" if re.fullmatch(r"[\"'].*|[\d.]+(e-?\d+)?", value) else f'{name}="{value}"'


def _reworded(message: str) -> str:
    """Turn the flags in the reader's advice into keyword arguments."""
    message = _FLAG.sub(_as_keyword, message)
    return re.sub(r'(=(?:"[^"]*"|[\w.-]+)) (?=(?:%s)=)' % "|".join(_OPTIONS), r"\1, ", message)


def _ask(tenancy: Tenancy, fields: dict[str, Field], into: Tenancy | None, progress: Progress,
         relocate: Callable[[str], str]) -> Reply:
    with reporter(progress, "read") as report:
        try:
            return tenancy.call(fields, into=into, report=report)
        except ValueError as error:
            error.args = (relocate(_reworded(str(error))),)
            raise error.with_traceback(None)


def layout_of(reply: Reply) -> Layout:
    x, y, z, reach, name, range_unit, unit, crs = (text or None for text in _wire.unpack(reply, "layout"))
    notes = tuple(map(_reworded, _wire.unpack(reply, "notes")))
    return Layout(x, y, z, reach, name, range_unit, unit, crs, notes, reply["skipped"].item())


def _warn(reply: Reply, relocate: Callable[[str], str], stacklevel: int) -> None:
    messages, skipped = _wire.unpack(reply, "warnings"), reply["skipped"].item()
    if skipped:
        rows = _wire.unpack(reply, "skipped rows")[:20]
        more = [f"and {skipped - len(rows):,} more"] if skipped > len(rows) else []
        messages.append("\n  ".join([f"skipped {skipped:,} bad {'row' if skipped == 1 else 'rows'}:", *rows, *more]))
    for message in messages:
        warnings.warn(relocate(_reworded(message)), InputWarning, stacklevel)


def graph_of(fields: dict[str, Field], threads: int | None, progress: Progress,
             relocate: Callable[[str], str]) -> Graph:
    """Read a graph for a public function. relocate rewrites the places that messages name."""
    tenancy, limit = Tenancy(), thread_limit(threads)
    reply = _ask(tenancy, {**fields, "call": "read", "threads": limit}, tenancy, progress, relocate)
    layout = layout_of(reply)
    _warn(reply, relocate, 4)
    return Graph._made(tenancy, reply, layout, limit, layout.z is not None)
