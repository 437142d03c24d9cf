"""The SciPy baselines. Prints one JSON object of seconds and counts.

Usage: scipy_baselines.py listing|neighbours FILE THREADS
FILE holds float64 rows of x, y, z, range. Both baselines start from
coordinates in memory and query in the tree's own order, which is the fastest.
"""
import itertools
import json
import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import breadth_first_order, connected_components
from scipy.spatial import cKDTree

Floats = NDArray[np.float64]

CHUNK = 4096  # sources a query; small enough that the Python lists stay cheap
SEARCHES = 10  # from evenly spaced sources


def neighbours(points: Floats, _: Floats, threads: int) -> dict[str, float]:
    start = time.perf_counter()
    tree = cKDTree(points)
    tree.query(points[tree.indices], k=9, workers=threads)  # itself and 8 more
    return {"seconds": time.perf_counter() - start}


def listing(points: Floats, ranges: Floats, threads: int) -> dict[str, float]:
    start = time.perf_counter()
    tree = cKDTree(points)
    n, order = len(points), tree.indices
    rank = np.empty(n, np.int32)
    rank[order] = np.arange(n, dtype=np.int32)
    counts, chunks = [np.zeros(1, np.int64)], []
    for lo in range(0, n, CHUNK):
        sources = order[lo:lo + CHUNK]
        found = tree.query_ball_point(points[sources], ranges[sources],
                                      workers=threads, return_sorted=False)
        counts.append(np.fromiter(map(len, found), np.int64, len(found)))
        flat = itertools.chain.from_iterable(found)
        chunks.append(rank[np.fromiter(flat, np.int32, counts[-1].sum())])
    targets = np.concatenate(chunks)
    starts = np.cumsum(np.concatenate(counts))
    graph = csr_matrix((np.ones(len(targets)), targets, starts), shape=(n, n))
    listed = time.perf_counter()
    breadth_first_order(graph, rank[0])
    searched = time.perf_counter()
    connected_components(graph, connection="strong")
    grouped = time.perf_counter()
    for source in rank[::-(-n // SEARCHES)]:
        breadth_first_order(graph, source, return_predecessors=False)
    return {"seconds": listed - start, "links": len(targets) - n,
            "bfs": searched - listed, "components": grouped - searched,
            "question": (time.perf_counter() - grouped) / SEARCHES}


def main() -> None:
    name, path, threads = sys.argv[1:]
    rows = np.fromfile(path).reshape(-1, 4)
    points = np.ascontiguousarray(rows[:, :3 if rows[:, 2].any() else 2])
    baseline = {"listing": listing, "neighbours": neighbours}[name]
    print(json.dumps(baseline(points, rows[:, 3].copy(), int(threads))))


main()
