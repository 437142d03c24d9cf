"""Turns what users pass into the arrays and numbers that the worker takes, or says which row is wrong."""

from __future__ import annotations

import decimal
import itertools
import math
import numbers
import os
import sys
from collections.abc import Iterator, KeysView, Set, ValuesView
from typing import Any, Iterable, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._pool import Tenancy
from ._wire import Array, allocate

Floats = NDArray[np.float64]
Integers = NDArray[np.int32]
Booleans = NDArray[np.bool_]
Sites = Union[ArrayLike, Iterable[int]]
Path = Union[str, "os.PathLike[str]"]

MOST_SITES = 2**31 - 1


def _array(values: object, name: str) -> Array:
    if isinstance(values, (set, frozenset)):
        raise ValueError(f"{name} is a set, which has no order; give a list or an array")
    if isinstance(values, (KeysView, ValuesView, Iterator)):
        values = list(values)
    if isinstance(values, np.ma.MaskedArray) and values.mask.any():
        raise ValueError(f"{_place(name, values.shape, int(values.mask.argmax()))} is masked; fill it or leave it out")
    plain = getattr(getattr(values, "dtype", None), "numpy_dtype", None)  # of a pandas column that may have gaps
    if plain is not None and not np.any(getattr(values, "isna")()):
        return np.asarray(values, plain)
    return _from_sequence(values, name) if isinstance(values, (list, tuple)) else np.asarray(values)


def _from_sequence(values: Sequence[Any], name: str) -> Array:
    """Return a list as an array: one of objects, if a common type would change some of them."""
    kinds = set(map(type, values))
    if kinds & {list, tuple, np.ndarray}:
        lengths = [len(item) if isinstance(item, (list, tuple)) or np.ndim(item) else None for item in values]
        for row, length in enumerate(lengths):
            if length != lengths[0]:
                raise ValueError(f"row {row} of {name} is {values[row]!r}, which has another length than row 0")
        if lengths[0] is not None:
            kinds = set(map(type, itertools.chain.from_iterable(values)))
    if len(kinds) > 1 and kinds & {str, bytes, np.float32, np.float16}:
        return np.asarray([list(row) if isinstance(row, np.ndarray) else row for row in values], object)
    return np.asarray(values)


def _place(name: str, shape: tuple[int, ...], flat: int) -> str:
    return f"row {np.unravel_index(flat, shape)[0]} of {name}" if shape else name


def _has_one_plain_type(frame: Any) -> bool:  # a DataFrame, which has no type annotations
    return frame.dtypes.nunique() <= 1 and all(isinstance(dtype, np.dtype) for dtype in frame.dtypes)


def _as_mask(array: Array, name: str) -> Array:
    """Return an array of objects as booleans, if that is what they are."""
    if array.dtype != object:
        return array
    is_boolean = np.array([isinstance(value, (bool, np.bool_)) for value in array.flat], bool)
    if is_boolean.any() and not is_boolean.all():
        first = int(is_boolean.argmin())
        raise ValueError(f"{_place(name, array.shape, first)} is {array.flat[first]!r} among booleans; "
                         "make it True or False, as fillna(False) does")
    return array.astype(bool) if is_boolean.any() else array


def floats(values: object, name: str) -> Floats:
    """Return values as float64. A narrower float stands for the shortest decimal that prints it."""
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(values, pandas.DataFrame) and not _has_one_plain_type(values):  # keep each column's width
        return np.column_stack([floats(column, name) for _, column in values.items()])
    array = _array(values, name)
    if array.dtype.kind == "f" and array.dtype.itemsize == 4:
        wide = Tenancy().call({"call": "widen", "values": array.astype(np.float32, copy=False)})["values"]
        return wide.reshape(array.shape)
    if array.dtype.kind == "f" and array.dtype.itemsize == 2:
        return array.astype(str).astype(np.float64)
    if array.dtype.kind in "fiub":
        return array.astype(np.float64, copy=False)
    result = np.empty(array.size)
    for i, value in enumerate(array.flat):
        if isinstance(value, np.timedelta64) or not isinstance(value, (numbers.Real, decimal.Decimal)):
            raise ValueError(f"{_place(name, array.shape, i)} has {value!r}, which is not a number")
        # By way of text, a narrow float becomes its decimal, and a vast integer infinite.
        result[i] = float(str(value)) if type(value) in (np.float16, np.float32, int) else float(value)
    return result.reshape(array.shape)


def points(values: object, name: str) -> Floats:
    """Return an array whose last axis has two or three coordinates."""
    array = floats(values, name)
    if array.shape == (0,):
        return array.reshape(0, 2)
    if array.shape[-1:] not in [(2,), (3,)]:
        raise ValueError(f"{name} has the shape {array.shape}; give a row of 2 or 3 coordinates for each point")
    return array


def padded(array: Floats, width: int) -> Floats:
    """Return points as rows of some width, filled up with zeros."""
    rows = array.reshape(-1, array.shape[-1])
    result = allocate(len(rows) * width, np.dtype(float)).reshape(-1, width)
    for axis in range(rows.shape[1]):  # several times quicker than copying rows this short
        result[:, axis] = rows[:, axis]
    return result


def table(positions: Floats, ranges: object, name: str) -> Floats:
    """Return rows of x, y, z and range. name is that of the ranges."""
    reach = floats(ranges, name)
    if reach.shape not in [(), (len(positions),), (len(positions), 1)]:
        raise ValueError(f"{name} has the shape {reach.shape}; give one number, or one for each of "
                         f"the {len(positions)} points")
    result = padded(positions, 4)
    result[:, 3] = reach.reshape(-1)
    return result


def sites(values: object, name: str, count: int) -> Integers:
    """Return site numbers below count, in any shape."""
    if type(values) is int and 0 <= values < count:
        return np.array(values, np.int32)
    array = _as_mask(_array(values, name), name)
    if array.size == 0:
        return array.astype(np.int32)
    if array.dtype.kind == "b":
        raise ValueError(f"{name} has booleans; give site numbers, such as numpy.flatnonzero(mask)")
    if array.dtype.kind not in "iu":
        if isinstance(array.flat[0], str):
            raise ValueError(f"{name} has text; give site numbers, which the graph's find returns for ids")
        array = floats(array, name) if array.dtype.kind != "f" else array
    if array.dtype.kind == "f" or array.min() < 0 or array.max() >= count:
        good = (array >= 0) & (array < count) & (array == np.floor(array))
        if not good.all():
            first = int(good.argmin())
            raise ValueError(f"{_place(name, array.shape, first)} is {array.flat[first]}, which is no site: "
                             f"the {count} sites are numbered from 0")
    return array.astype(np.int32, copy=False)


def site(value: object, name: str, count: int) -> int:
    array = sites(value, name, count)
    if array.ndim:
        raise ValueError(f"{name} must be one site's number")
    return int(array)


def site_list(values: object, name: str, count: int) -> Integers:
    """Return site numbers in a flat array, from one, several, or a boolean for each site."""
    array = _as_mask(_array(sorted(values) if isinstance(values, Set) else values, name), name)
    if array.dtype.kind == "b" and array.shape == (count,):
        array = np.flatnonzero(array)
    return sites(array, name, count).reshape(-1)


def relay_list(values: object, count: int) -> Integers:
    """Return site_list for relays, which files often mark with 1 and 0."""
    relays = site_list(values, "relays", count)
    if len(relays) == count > 2 and relays.max() <= 1:
        raise ValueError("relays has a 0 or 1 for each site, which would be taken for site numbers; "
                         "give booleans, as astype(bool) does")
    return relays


def number(value: object, name: str) -> float:
    array = floats(value, name)
    if array.ndim:
        raise ValueError(f"{name} must be one number")
    return float(array)


def positive(value: object, name: str) -> float:
    result = number(value, name)
    if not 0 < result < math.inf:
        raise ValueError(f"{name} is {value}; use a number above 0")
    return result


def whole(value: object, name: str, least: int, most: float = math.inf) -> int:
    """Return a whole number within limits. Any beyond the greatest count of sites is as good as that."""
    result = number(value, name)
    if not least <= result <= most or result < math.inf and result != int(result):
        limits = f"from {least}" + (f" to {most}" if most < math.inf else "")
        raise ValueError(f"{name} is {value}; use a whole number {limits}")
    return int(min(result, MOST_SITES))


def is_stream(path: str) -> bool:
    """Report whether a path means something else in another process."""
    return path.startswith(("/dev/std", "/dev/fd/", "/proc/self/"))


def absolute(path: Path) -> bytes:
    """Return a path as the worker, which has a folder of its own, needs it."""
    name = os.path.expanduser(os.fsdecode(path))
    if is_stream(name):
        raise ValueError(f"cannot write to {name}; name a file")
    if os.name == "nt":  # elsewhere abspath is wrong about "link/.."
        return os.fsencode(os.path.abspath(name))
    return os.fsencode(name if os.path.isabs(name) else os.path.join(os.getcwd(), name))
