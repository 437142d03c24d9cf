"""Solve maximum coverage exactly with SciPy's milp, and print the best weight and the seconds as JSON.

Arguments: a file of float64 rows x, y, z, weight; the range; the count; and the candidates, which are "points" for
the points themselves, or "rims" for those and all places in the plane with two points on their rim.
"""

import json
import sys
import time

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.spatial import cKDTree


def with_two_on_the_rim(tree: cKDTree, reach: float) -> np.ndarray:
    p, q = tree.data[tree.query_pairs(2 * reach, output_type="ndarray").T]
    distance = np.linalg.norm(q - p, axis=1, keepdims=True)
    across = np.cross(q - p, [0, 0, 1]) / distance * np.sqrt(reach**2 - distance**2 / 4)
    return np.vstack([(p + q) / 2 + across, (p + q) / 2 - across])


def maximal(sets: sparse.csr_matrix) -> sparse.csr_matrix:
    """Drop the sets that lie within others, which change nothing but the time."""
    sizes = sets.getnnz(axis=1)
    shared = (sets @ sets.T).tocoo()
    larger = (sizes[shared.col] > sizes[shared.row]) | (shared.col < shared.row)
    within = shared.row[(shared.data == sizes[shared.row]) & larger]
    return sets[np.setdiff1d(np.arange(len(sizes)), within)]


def main(path: str, reach: float, count: int, candidates: str) -> None:
    rows = np.fromfile(path).reshape(-1, 4)
    start = time.perf_counter()
    tree, weights = cKDTree(rows[:, :3]), rows[:, 3]
    places = tree.data
    if candidates == "rims":
        places = np.vstack([places, with_two_on_the_rim(tree, reach)])
    lists = tree.query_ball_point(places, reach * (1 + 1e-9))
    members = np.concatenate(lists)
    sets = sparse.csr_matrix((np.ones(len(members), np.int32), members, np.cumsum([0, *map(len, lists)])))
    if candidates == "rims":
        sets = maximal(sets)
    # The variables are whether each place is used, and then how much of each point is covered.
    is_place = np.r_[np.ones(sets.shape[0]), np.zeros(len(weights))]
    covered = LinearConstraint(sparse.hstack([-sets.T, sparse.eye(len(weights))]), ub=0)
    best = milp(np.r_[np.zeros(sets.shape[0]), -weights], integrality=is_place, bounds=Bounds(0, 1),
                constraints=[covered, LinearConstraint(is_place, ub=count)], options={"mip_rel_gap": 0})
    assert best.success, best.message
    print(json.dumps({"Best": round(-best.fun), "Seconds": time.perf_counter() - start}))


main(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]), sys.argv[4])
