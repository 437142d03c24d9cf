"""The SciPy baselines. Prints one JSON object of seconds and counts.

Usage: baselines.py listing|neighbours FILE THREADS
FILE holds float64 rows of x, y, z, range. Both baselines start from coordinates
in memory and query in the tree's own order, which is the fastest.
"""
import itertools
import json
import sys
import time

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import breadth_first_order
from scipy.spatial import cKDTree

CHUNK = 4096  # sources a query; small enough that the Python lists stay cheap


def neighbours(points, _ranges, threads):
    start = time.perf_counter()
    tree = cKDTree(points)
    tree.query(points[tree.indices], k=9, workers=threads)  # the site itself and 8 more
    return {"seconds": time.perf_counter() - start}


def listing(points, ranges, threads):
    start = time.perf_counter()
    tree = cKDTree(points)
    n, order = len(points), tree.indices
    rank = np.empty(n, np.int32)
    rank[order] = np.arange(n, dtype=np.int32)
    counts, targets = [[0]], []
    for lo in range(0, n, CHUNK):
        sources = order[lo:lo + CHUNK]
        found = tree.query_ball_point(points[sources], ranges[sources], workers=threads, return_sorted=False)
        counts.append(np.fromiter(map(len, found), np.int64, len(found)))
        targets.append(rank[np.fromiter(itertools.chain.from_iterable(found), np.int32, counts[-1].sum())])
    targets = np.concatenate(targets)
    graph = csr_matrix((np.ones(len(targets)), targets, np.cumsum(np.concatenate(counts))), shape=(n, n))
    listed = time.perf_counter()
    breadth_first_order(graph, rank[0])
    return {"seconds": listed - start, "bfs": time.perf_counter() - listed, "links": len(targets) - n}


def main():
    name, path, threads = sys.argv[1:]
    rows = np.fromfile(path).reshape(-1, 4)
    points = np.ascontiguousarray(rows[:, :3] if rows[:, 2].any() else rows[:, :2])
    baseline = {"listing": listing, "neighbours": neighbours}[name]
    print(json.dumps(baseline(points, rows[:, 3].copy(), int(threads))))


main()
