"""A file's own columns, sites from a second file, and what pandas and GeoPandas pass for masks and points."""

import io
import pickle
import warnings

import geopandas
import numpy as np
import pandas
import pytest

import earshot_graph as eg

KINDS = "id,x,y,type\nr1,0,0,repeater\nr2,9,0,repeater\np1,9,1,portable\np2,3,0,portable\n"


def kinds(read=eg.read, source=io.StringIO):
    return read(source(KINDS), fixed_range=1, range_for={"type": {"repeater": 10}}, columns=["type"])


def test_columns_name_sites():
    for g in kinds(), kinds(eg.from_frame, lambda text: pandas.read_csv(io.StringIO(text))):
        assert g.components().tolist() == [0, 0, 0, 1]
        assert g.bfs(g.columns["type"] == "portable", 0).hops.tolist() == [-1, -1, 0, 0]
        copy = pickle.loads(pickle.dumps(g))
        assert copy.columns["type"].tolist() == g.columns["type"].tolist()
        assert not copy.columns["type"].flags.writeable
    assert list(eg.read_points(io.StringIO(KINDS), columns="all").columns) == ["id", "x", "y", "type"]


def test_what_if_carries_ids_and_columns():
    more = eg.read(io.StringIO("id,x,y,range,Type\nr1,1,0,2,mast\nr2,2,0,3,mast\nnew-1,3,0,4,van\n"), columns="all")
    g = kinds().what_if(without=0, add=more).what_if(add_points=[5, 5], add_ranges=1)
    assert g.ids.tolist() == ["r2", "p1", "p2", "r1", "new-2", "new-1", "new-3"]
    assert g.columns["type"].tolist() == ["repeater", "portable", "portable", "mast", "mast", "van", ""]
    assert g.ranges.tolist() == [10, 1, 1, 2, 3, 4, 1]
    with pytest.raises(ValueError, match="add has another coordinate system"):
        g.what_if(add=eg.Graph([[4, 52]], 500, geographic=True))


def test_an_index_has_no_columns(tmp_path):
    kinds().save(tmp_path / "a.earshot")
    with pytest.raises(ValueError, match="read the original file"):
        eg.read(tmp_path / "a.earshot", columns="type")


@pytest.mark.parametrize("dtype", [bool, object, "boolean", "category"])
def test_masks_of_any_type(dtype):
    g = eg.Graph([[i, 0] for i in range(3)], 1)
    assert g.bfs(pandas.Series([False, False, True], dtype=dtype)).hops.tolist() == [2, 1, 0]
    with pytest.raises(ValueError, match="booleans"):
        g.reaches(pandas.Series([False, True], dtype=dtype), 0)
    if dtype is not bool:
        with pytest.raises(ValueError, match="row 1 of sources is .* among booleans"):
            g.bfs(pandas.Series([False, None, True], dtype=dtype))


def test_nullable_floats_keep_their_width():
    assert eg.Graph([[0, 0], [0.7, 0]], pandas.Series([.7, .7], dtype="Float32")).links().nnz == 2
    assert eg.Graph(pandas.DataFrame([[0, 0.1]], dtype="Float32"), 1).points.tolist() == [[0, 0.1]]


@pytest.mark.parametrize("missing", [pandas.NA, pandas.NaT, np.float32("nan"), np.datetime64("NaT"), np.ma.masked])
def test_a_missing_id_is_refused(missing):
    with pytest.raises(ValueError, match="row 1 of ids is empty"):
        eg.Graph([[0, 0], [1, 0]], 1, ids=["a", missing])


def test_latitude_first_warns_at_the_callers_line():
    g = eg.Graph([[10, 50]], 1000, geographic=True)
    for call in (g.cover, lambda p: g.reaches_points(0, p), lambda p: g.choose(demand=[p]),
                 lambda p: g.route(0, point=p), lambda p: g.what_if(add_points=p, add_ranges=1)):
        with pytest.warns(eg.InputWarning, match="longitude first") as caught:
            call([50, 10])
        assert caught[0].filename == __file__
        with warnings.catch_warnings():
            warnings.simplefilter("error", eg.InputWarning)
            call([10, 50])
            call([51, 10])


@pytest.mark.parametrize("system", ["EPSG:26918+6360", "EPSG:2263+5703", "EPSG:4326+8228", "EPSG:2263", "ESRI:102718"])
def test_a_site_covers_its_own_position(system):
    flat = geopandas.GeoSeries(geopandas.points_from_xy([-73.98], [40.75]), crs=4326).to_crs(system.split("+")[0])
    site = geopandas.GeoDataFrame({"range": [1]}, geometry=geopandas.points_from_xy(flat.x, flat.y, [1000]), crs=system)
    assert eg.from_frame(site, z="geometry").cover(site.geometry).nnz == 1
    assert eg.from_frame(site).cover(flat.to_crs(32618)).nnz == 1


def test_points_from_an_older_pickle():
    points = eg.read_points(io.StringIO(KINDS))
    del points.__dict__["columns"], points.__dict__["rows"]
    assert "columns={}, rows=None" in repr(pickle.loads(pickle.dumps(points)))


def test_two_of_esris_codes_differ():
    g = eg.read(io.StringIO(KINDS), fixed_range=1, crs="ESRI:102718")
    assert g.cover(eg.read_points(io.StringIO(KINDS), crs="EPSG:2263")).nnz == 6
    with pytest.raises(ValueError, match="another coordinate system"):
        g.cover(eg.read_points(io.StringIO(KINDS), crs="ESRI:102719"))
