"""Polygons as demand."""

import io
import math

import geopandas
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
