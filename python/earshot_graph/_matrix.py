"""Edges as SciPy and NetworkX hold them."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse  # type: ignore

from . import _arrays
from ._arrays import Floats, Integers
from ._ids import Texts
from ._wire import Reply

Matrix = Any  # scipy.sparse.csr_matrix; SciPy has no type annotations
Network = Any  # networkx.DiGraph; nor has NetworkX


def from_reply(reply: Reply, columns: int) -> Matrix:
    shape = (len(reply["indptr"]) - 1, columns)
    matrix = sparse.csr_matrix((reply["data"], reply["indices"], reply["indptr"]), shape=shape)
    matrix.has_canonical_format = True
    return matrix


def ends(edges: Matrix | Network, count: int) -> tuple[Integers, Integers]:
    """Return the sources and targets of a sparse matrix's stored entries, of a NetworkX graph, or of rows of pairs."""
    if sparse.issparse(edges):
        if edges.shape != (count, count):
            raise ValueError(f"the matrix has the shape {edges.shape}, but there are {count} sites")
        entries = edges.tocoo(copy=False)
        return entries.row.astype(np.int32, copy=False), entries.col.astype(np.int32, copy=False)
    if hasattr(edges, "to_directed"):
        edges = list(edges.to_directed(as_view=True).edges())
    if np.shape(edges)[1:] != (2,) and np.shape(edges) != (0,):
        raise ValueError("give the edges as a sparse matrix, a NetworkX graph, or rows of source and target; "
                         "a dense matrix cannot hold an edge of length 0")
    pairs = _arrays.sites(edges, "edges", count).reshape(-1, 2)
    return pairs[:, 0], pairs[:, 1]


def to_networkx(edges: Matrix, points: Floats, ranges: Floats, ids: Texts) -> Network:
    import networkx  # type: ignore

    if not sparse.issparse(edges):
        raise ValueError("give the edges as a sparse matrix, such as the graph's spanner returns")
    entries = edges.tocoo(copy=False)
    sources, targets = ends(entries, len(points))
    network = networkx.DiGraph()
    network.add_nodes_from(
        (site, {"pos": tuple(point), "range": reach, "id": name})
        for site, (point, reach, name) in enumerate(zip(points.tolist(), ranges.tolist(), ids.tolist())))
    network.add_weighted_edges_from(zip(sources.tolist(), targets.tolist(), entries.data.tolist()))
    return network
