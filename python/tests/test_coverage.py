"""Polygons as demand."""

import io
import math

import geopandas
import numpy as np
import pytest
from shapely.geometry import Polygon, box

import earshot_graph as eg

BLOCKS = 'geometry,people\n"POLYGON((0 0,4 0,4 2,0 2,0 0))",80\n"POLYGON((9 9,9.1 9,9 9.1,9 9))",20\n'


def test_a_spread_polygon_is_covered_in_part():
    g = eg.Graph([[0, 1]], 2)
    whole = g.coverage(eg.read_points(io.StringIO(BLOCKS), "people", crs="plane"))
    blocks = eg.read_points(io.StringIO(BLOCKS), "people", crs="plane", spacing=1)
    assert (whole.covered, g.coverage(blocks).covered, blocks.rows.tolist()) == (80, 40, [0] * 8 + [1])
    assert g.critical(demand=blocks).tolist() == [40] == [g.choose(1, demand=blocks).reached]
    with pytest.raises(ValueError, match="spacing"):
        eg.read_points(io.StringIO(BLOCKS), spacing=0)


def test_polygons_of_geopandas_count_at_their_centroids():
    g = eg.Graph([[0, 1]], 2)
    assert g.coverage(geopandas.GeoSeries([box(0, 0, 4, 2), box(0, 0, 5, 2)])).distance.tolist() == [2, 2.5]
    with pytest.raises(ValueError, match="row 1 .* not valid"):
        g.coverage(geopandas.GeoSeries([box(0, 0, 4, 2), Polygon([(0, 0), (1, 1), (1, 0), (0, 1)])]))


def test_without_senders_or_points():
    g = eg.Graph([[0, 1]], 2)
    nobody = g.coverage([[0, 0]], sources=0, max_hops=0)
    assert (nobody.nearest.tolist(), nobody.distance.tolist(), nobody.share) == ([-1], [math.inf], 0)
    assert math.isnan(g.coverage([]).share)
    with pytest.warns(eg.InputWarning, match="from the nearest site"):
        g.coverage([[500_000, 4_000_000], [500_100, 4_000_000]])


def test_plot_shows_demand_and_new_sites():
    g = eg.Graph([[0, 0], [0.03, 0]], 2000, geographic=True)
    svg = g.plot(demand=[[0.01, 0], [0.09, 0]], weights=[30, 10], new=[1], title="A <b>", names=True, units="mi",
                 format="svg").data.decode()
    for text in ["Covered: 30 of 40 (75.0%)", "1 new site: 1", "A &lt;b&gt;", " mi<", ">0<"]:
        assert text in svg
    with pytest.raises(ValueError, match="unit of x and y"):
        eg.Graph([[0, 0]], 1).plot(units="km")


def test_plot_colours_by_labels():
    g = eg.Graph([[x, 0] for x in range(11)], 0.1)
    svg = g.plot(labels=["a", "<b>", "<b>", None, -1, 1, 2, 3, 4, 5, 6], format="svg").data.decode()
    for text in ["11 sites with 8 labels", "&lt;b&gt;: 2 sites", "Other labels: 2 sites", "No label: 2 sites"]:
        assert text in svg
    assert svg.count('fill="#0072b2"') == 5  # the commonest: two dots, their ranges and the key
    for labels in (["a"], "abcdefghijk", [[1, 2]] * 11):
        with pytest.raises(ValueError, match="each site"):
            g.plot(labels=labels)


def test_more_questions_than_one_batch():
    g = eg.Graph(np.arange(1030)[:, None] * [3, 0], 1)
    assert np.array_equal(g.reaches_points(np.arange(1030)[:, None], g.points + 0.5), np.eye(1030))
