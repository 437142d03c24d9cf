"""Times one job from Python, and prints JSON: from_python.py JOB COORDINATES THREADS.

COORDINATES holds rows of x, y, z and range, as float64.
"""

import json
import re
import sys
import time
from pathlib import Path
from typing import Callable

import numpy as np

import earshot_graph as eg


def seconds(job: Callable[[], object], repeats: int = 1) -> float:
    start = time.perf_counter()
    for _ in range(repeats):
        job()
    return (time.perf_counter() - start) / repeats


def peak() -> int:
    """Return the peak memory of this process plus those of its workers, in bytes. It needs Linux."""
    children = "".join(path.read_text() for path in Path("/proc/self/task").glob("*/children")).split()
    statuses = "".join(Path("/proc", pid, "status").read_text() for pid in ["self", *children])
    return 1024 * sum(map(int, re.findall(r"VmHWM:\s*(\d+)", statuses)))


def main(job: str, path: str, threads: int) -> dict[str, float]:
    table = np.fromfile(path).reshape(-1, 4)
    points, ranges, radius = table[:, :2].copy(), table[:, 3].copy(), table[:, 3].mean()
    del table
    if job == "scikit-learn":
        from sklearn.neighbors import radius_neighbors_graph
    start = time.perf_counter()
    if job == "scikit-learn":
        matrix = radius_neighbors_graph(points, radius, mode="distance", n_jobs=threads)
    else:
        graph = eg.Graph(points, radius if job == "links" else ranges, threads=threads)
        if job == "calls":
            return calls(graph, points)
        matrix = graph.links() if job == "links" else graph.spanner(2)
    return {"seconds": time.perf_counter() - start, "entries": matrix.nnz, "peak": peak()}


def calls(graph: eg.Graph, points: np.ndarray) -> dict[str, float]:
    sources, targets = np.random.default_rng(1).integers(0, len(graph), (2, 1_000_000))
    graph.reaches(0, 1)
    return {
        "seconds": seconds(lambda: graph.reaches(sources, targets)),
        "single": seconds(lambda: graph.reaches(0, 1), 2000),
        "first": seconds(lambda: eg.Graph(points[:100], 0.1).close(), 20),
        "further": seconds(lambda: eg.Graph(points[:100], 0.1), 500),
    }


if __name__ == "__main__":
    print(json.dumps(main(sys.argv[1], sys.argv[2], int(sys.argv[3]))))
