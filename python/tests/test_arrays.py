"""Any array-like works, and what is wrong is named."""

import decimal
import math

import numpy as np
import pandas as pd
import pytest

import earshot_graph as eg

POINTS = np.array([[0, 0], [3, 4], [6, 8]])


@pytest.mark.parametrize("points", [
    POINTS.tolist(), tuple(map(tuple, POINTS)), iter(POINTS), POINTS.astype(np.uint8), POINTS.astype(">f8"),
    POINTS.astype(">f4"), POINTS.astype(np.float16), POINTS.astype(object), np.asfortranarray(POINTS, float),
    np.repeat(POINTS, 2, axis=0)[::2], POINTS[::-1].copy()[::-1], np.ma.array(POINTS), pd.DataFrame(POINTS, [9, 8, 7]),
    pd.DataFrame(POINTS).astype("Int64"), [[decimal.Decimal(int(v)) for v in row] for row in POINTS]])
def test_any_array_like(points):
    g = eg.Graph(points, pd.Series([5, 5, 0], [2, 1, 0]))
    assert g.links().toarray().tolist() == [[0, 5, 0], [5, 0, 5], [0, 0, 0]]


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
def test_a_float_is_its_shortest_decimal(dtype):
    g = eg.Graph(np.array([[0, 0], [0.3, 0.4]], dtype), dtype(0.5))
    assert g.points[1].tolist() == [0.3, 0.4] and g.links().nnz == 2
    assert g.what_if(fixed_range=dtype(0.1)).ranges[0] == 0.1
    assert eg.Graph([[dtype(0.1), 0.25]], 1).points.tolist() == [[0.1, 0.25]]
    assert eg.Graph(pd.DataFrame({"x": np.array([0.1], dtype), "y": 0.25}), 1).points.tolist() == [[0.1, 0.25]]


def test_the_graph_has_its_own_copy():
    points = POINTS.astype(float)
    g = eg.Graph(points, 5)
    points[:] = 0
    g.close()
    assert g.links().nnz == 4 and not g.points.flags.writeable and not g.ranges.flags.writeable


@pytest.mark.parametrize("points", [[], np.empty((0, 2)), np.empty((0, 3), np.float32)])
def test_no_sites(points):
    g = eg.Graph(points, [])
    assert g.spanner().shape == g.links().shape == (0, 0) and g.cover([0, 0]).shape == (1, 0)
    for result in (g.components(), g.bfs([]).hops, g.reaches([], []), g.reaches_points([], []), g.critical(),
                   g.choose().sites, g.ids, g.what_if().ranges):
        assert result.shape == (0,)
    assert g.verify(g.spanner(), 2) and g.least_range() == 0 and g.stats().links == 0 and not g.to_networkx()
    g.save("empty.earshot")
    assert len(eg.read("empty.earshot")) == 0 and g.plot(width=200).data


def test_arguments_broadcast():
    g = eg.Graph(POINTS, [5, 5, 0])
    assert g.reaches(0, 2) is np.True_ and g.reaches_points(2, [0, 0]) is np.False_
    assert g.reaches(np.uint8([[0], [2]]), [0.0, 1.0, 2.0]).tolist() == [[True] * 3, [False, False, True]]
    assert g.reaches_points([[0], [2]], [[6, 8], [99, 0]]).tolist() == [[True, False]] * 2
    for sources in (1, [1], {1}, range(1, 2), np.array([False, True, False]), pd.Index([1]), {1: 0}.keys()):
        assert g.bfs(sources).hops.tolist() == [1, 0, 1]
    assert g.choose(demand=[]).demand == 0


@pytest.mark.parametrize("points, ranges, message", [
    ([[0, 0], [math.nan, 0]], 1, "row 1: the x NaN"),
    ([[0, 0], [0, 1e200]], 1, "row 1: the y 1e"),
    ([[0, 0], [1, 1]], [1, math.inf], "row 1: the range"),
    ([[0, 0], [1, None]], 1, "row 1 of points has None"),
    ([[0, 0], [1, "a"]], 1, "row 1 of points has 'a'"),
    ([[0, 0], [1, 10**400]], 1, "row 1: the y"),
    ([[0, 0], [1]], 1, "row 1 of points is"),
    ([[0, 0], [1, 1]], [1, [1, 2]], "row 1 of ranges"),
    (np.ma.masked_equal([[0, 0], [1, 2]], 2), 1, "row 1 of points is masked"),
    (np.array([[1j, 0]]), 1, "row 0 of points"),
    ([[0, 0], [1, 1]], pd.Series([1, None], dtype="Int64"), "row 1"),
    ([[0, 0], [1, 1]], {1, 2}, "no order"),
    ([[0, 0], [1, 1]], [1], "one for each of the 2 points"),
    (np.zeros((2, 5)), 1, r"shape \(2, 5\)"),
    ([0, 0], 1, r"shape \(2,\)"),
])
def test_bad_data_names_its_row(points, ranges, message):
    with pytest.raises(ValueError, match=message):
        eg.Graph(points, ranges)


@pytest.mark.parametrize("call, message", [
    (lambda g: eg.Graph([[0, 0], [50, 120]], 1, geographic=True), "row 1: the latitude 120 .*swapped"),
    (lambda g: eg.Graph(POINTS, 1, ids=[1, 2, "1"]), "rows 0 and 2 of ids"),
    (lambda g: eg.Graph(POINTS, 1, ids=[1, None, 2]), "row 1 of ids is empty"),
    (lambda g: g.reaches([0, 3], 0), "row 1 of sources is 3"),
    (lambda g: g.reaches(0, [0, 2**32]), "row 1 of targets is 4294967296"),
    (lambda g: g.reaches([0, 1], [0, 1, 2]), "broadcast"),
    (lambda g: g.reaches([True, False, True], 0), "booleans"),
    (lambda g: g.bfs(-1), "is -1, which is no site"),
    (lambda g: g.bfs([0.5]), "is 0.5, which is no site"),
    (lambda g: g.bfs(["1"]), "find"),
    (lambda g: g.bfs(0, -1), "max_hops is -1"),
    (lambda g: g.find("7"), "no site has the id '7'"),
    (lambda g: g.reaches_points(0, [[0, 0], [0, math.nan]]), "row 1: the point's y"),
    (lambda g: g.spanner(1), "the stretch is 1"),
    (lambda g: g.spanner(2, "quick"), "greedy"),
    (lambda g: g.route(0, 1, by="time"), "distance"),
    (lambda g: g.verify(g.links().toarray(), 2), "dense"),
    (lambda g: g.verify(g.links()[:2], 2), "shape"),
    (lambda g: g.least_range([]), "empty"),
    (lambda g: g.least_range(share=0), "share is 0"),
    (lambda g: g.critical(reverse=True), "reverse needs sources"),
    (lambda g: g.choose(hops=0), "hops is 0"),
    (lambda g: g.choose(demand=POINTS, weights=[1, -1, 1]), "row 1 of weights"),
    (lambda g: g.what_if(range_scale=-1), "range scale -1 is negative"),
    (lambda g: g.what_if(add_points=POINTS, add_ranges=[1, 1, -1]), "added row 2"),
    (lambda g: g.plot("a.jpg"), ".png or .svg"),
])
def test_bad_arguments_leave_the_graph_usable(call, message):
    g = eg.Graph(POINTS, 5)
    with pytest.raises(ValueError, match=message):
        call(g)
    assert g.links().nnz == 4
