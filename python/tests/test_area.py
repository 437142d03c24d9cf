"""Areas against Shapely, and their files against GDAL."""

import json
import math
import subprocess

import geopandas
import numpy as np
import pyproj
import pytest
from shapely import wkt
from shapely.geometry import Point, Polygon, box, shape
from shapely.ops import unary_union

import earshot_graph as eg

LATTICE = np.array([(x, y) for x in range(6) for y in range(6)], float)


def valid(found):
    whole = shape(found)
    assert whole.is_valid
    return whole


def layouts():
    rng = np.random.default_rng(1)
    yield LATTICE * 2, np.ones(36)
    yield LATTICE @ [[2, 0], [1, math.sqrt(3)]], np.ones(36)
    yield LATTICE * 2, np.full(36, math.sqrt(2))  # four rims through each point
    yield LATTICE @ [[6, 8], [-8, 6]] + 5e6, np.full(36, 5)
    yield np.array([(x, 0) for x in range(20)] * 2), np.array([21.0 - x for x in range(20)] * 2)  # nested, and equal
    yield rng.normal(0, 1e-11, (100, 2)), np.ones(100)
    yield np.outer(np.arange(5000), [1e-12, 0]), 1 + np.arange(5000) * 1e-12  # rims a few steps of the grid apart
    yield rng.uniform(0, 1, (300, 2)), rng.uniform(0, 0.08, 300)
    yield rng.normal(0, 1, (100, 2)) * 10 ** rng.uniform(0, 6.5, (100, 1)), 10 ** rng.uniform(0, 6, 100)


@pytest.mark.parametrize("points, ranges", layouts())
def test_areas_on_the_plane_match_shapely(points, ranges):
    g = eg.Graph(points, ranges)
    disks = np.unique(np.column_stack([points, ranges]).round(7), axis=0)
    want = unary_union([Point(x, y).buffer(r, 128) for x, y, r in disks])
    found = g.area()
    assert valid(found).area == pytest.approx(found.area)
    assert found.area == pytest.approx(want.area, rel=1e-3)
    left, bottom, right, top = want.bounds
    x, y = (left + right) / 2, (bottom + top) / 2
    parts = [box(left, bottom, x, y), box(x, bottom, right, y), Point(x, y).buffer(top - y)]
    region = unary_union(parts)
    inside, gaps = g.area(within=parts), g.area(within=parts, gaps=True)
    assert valid(inside).area == pytest.approx(want.intersection(region).area, rel=1e-3)
    assert valid(gaps).area == pytest.approx(region.difference(want).area, rel=1e-3)
    assert (inside.within, inside.share + gaps.share) == pytest.approx((region.area, 1))


@pytest.mark.parametrize("lon, lat", [(10, 50), (180, -20), (0, 90), (77, -90)])
@pytest.mark.parametrize("size", [1, 1e3, 1e6])
def test_areas_on_the_earth_match_shapely(lon, lat, size):
    geod, rng = pyproj.Geod(ellps="WGS84"), np.random.default_rng(2)
    equal_area = pyproj.Proj(proj="aeqd" if size < 1e4 else "laea", lon_0=lon, lat_0=lat, ellps="WGS84")
    places = np.vstack([(LATTICE[LATTICE.max(axis=1) < 3] - 1) * 2, rng.uniform(-4, 4, (8, 2))]) * size
    points = np.column_stack(equal_area(*places.T, inverse=True))
    ranges = np.concatenate([np.ones(9), rng.uniform(0.1, 1, 8)]) * size
    angles, ones = np.linspace(0, 360, 512, endpoint=False), np.ones(512)
    along_ground = 2 * 6371e3 * np.arcsin(ranges / (2 * 6371e3))
    rims = [geod.fwd(x * ones, y * ones, angles, r * ones)[:2] for (x, y), r in zip(points, along_ground)]
    want = unary_union([Polygon(np.column_stack(equal_area(*rim))) for rim in rims])
    found = eg.Graph(points, ranges, geographic=True).area()
    assert box(-180, -90, 180, 90).covers(valid(found))
    assert found.area == pytest.approx(want.area, rel=1e-3)


def test_a_piece_across_the_antimeridian_is_one():
    g = eg.Graph([[180, 0], [0, 0]], [2e3, 1e3], geographic=True)
    assert [len(piece) for piece in g.area().pieces] == [2, 1]
    half = g.area(within=box(179, 0, 181, 1))
    assert (half.area, len(half.pieces)) == (pytest.approx(2e6 * math.pi, rel=1e-4), 1)
    with pytest.raises(ValueError, match="antimeridian"):
        g.area(within=box(-179, 0, 179, 1))
    with pytest.raises(ValueError, match="Point"):
        g.area(within=Point(0, 0))


def test_heights_and_empty_areas():
    assert eg.Graph([[0, 0, 4], [20, 0, 6]], 5).area().areas == pytest.approx([9 * math.pi])
    assert eg.Graph([[0, 0]], 0).area().pieces == []


@pytest.mark.parametrize("system, sites", [
    ("EPSG:4326", "lon,lat,z,range\n180,0,5,1000\n0,0,0,10\n"),
    ("EPSG:27700", "x,y,range\n400000,300000,10\n400010,300000,10\n400100,300000,1\n")])
def test_every_format_has_the_polygons(tmp_path, system, sites):
    def run(*line, text=None):
        return subprocess.run(["earshot", *line], input=text, text=True, capture_output=True, check=True).stdout

    def write(name):
        run("area", "-", "--crs", system, "-o", tmp_path / name, text=sites)
        return tmp_path / name

    want = [wkt.loads(json.loads(line)["geometry"]) for line in write("a.jsonl").read_text().splitlines()]
    for name in "a.gpkg", "a.geojson":
        frame = geopandas.read_file(write(name))
        assert (frame.crs, frame.piece.tolist()) == (system, [0, 1])
        assert all(a.equals(b) for a, b in zip(frame.geometry, want))
    for name in "a.parquet", "a.csv":
        flags = ["--within-crs", system] if name == "a.csv" else []
        summary = run("area", "-", "--crs", system, "--within", write(name), *flags, "-o", tmp_path / "b.csv",
                      "--summary", "-", text=sites)
        assert json.loads(summary)["share"] == pytest.approx(1)
