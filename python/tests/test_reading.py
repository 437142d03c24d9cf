"""Files and frames."""

import dataclasses
import gzip
import inspect
import io
import re
import subprocess
import warnings
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pytest
from shapely.geometry import Point

import earshot_graph as eg

TOWERS = "id,lon,lat,range,radio\n007,4.90,52.37,1.5,LTE\né,4.91,52.37,0.5,GSM\nc,4.92,52.37,1.1,NR\n"


def towers():
    frame = pd.read_csv(io.StringIO(TOWERS), dtype={"id": str}).set_axis(list("pqr"))
    return frame.assign(range=frame["range"] * 1000)


def geo_towers():
    frame = towers()
    return geopandas.GeoDataFrame(
        frame[["id", "range"]], geometry=geopandas.points_from_xy(frame.lon, frame.lat), crs=4326)


def test_read_takes_every_reading_flag():
    usage = subprocess.check_output(["earshot", "help", "index"], text=True)
    flags = re.findall(r"--([a-z-]+)", usage.split("Flags")[1])
    others = {"help", "output", "with", "without", "without_where", "with_file", "with_file_x"}
    assert {flag.replace("-", "_") for flag in flags} - others == set(inspect.signature(eg.read).parameters) - {
        "file", "progress", "columns"}


def test_read():
    Path("t.csv.gz").write_bytes(gzip.compress(TOWERS.encode()))
    for file in ("t.csv.gz", Path("t.csv.gz"), io.StringIO(TOWERS), io.BytesIO(Path("t.csv.gz").read_bytes())):
        g = eg.read(file, range_unit="km", where={"radio": ["LTE", "NR"]}, range_scale=2, lon=2, lat="lat")
        assert g.geographic and g.ids.tolist() == ["007", "c"] and g.ranges.tolist() == [3000, 2200]
    assert dataclasses.astuple(g.layout)[:6] == ("lon", "lat", None, "range", "id", "km")
    assert eg.read("t.csv.gz", fixed_range="2km", row_ids=True, where="radio=NR").ids.tolist() == ["2"]


def test_an_index_keeps_ids_and_the_coordinate_system():
    eg.from_frame(geo_towers().to_crs(28992)).save("t.earshot")
    for file in ("t.earshot", io.BytesIO(Path("t.earshot").read_bytes())):
        g = eg.read(file)
        assert g.layout.crs == "EPSG:28992" and g.find(["é", "007"]).tolist() == [1, 0] and g.reaches(0, 2)
    with pytest.raises(ValueError, match="is an index"):
        eg.read("t.earshot", range_unit="km")


def test_messages_keep_the_users_words():
    names = ["see --crs plane", "record 1", "{z=2}", "z=1"]
    with pytest.raises(ValueError, match="use x= and y= for the plane") as of_file:
        eg.read(io.StringIO(",".join(names) + "\n1,2,3,4\n"))
    with pytest.raises(ValueError, match='range="far" matches no column .*; give a name$') as of_frame:
        eg.from_frame(pd.DataFrame([[1, 2, 3, 4]], columns=names), x=names[0], y=names[1], range="far")
    assert all(f'"{name}"' in str(caught.value) for name in names for caught in (of_file, of_frame))


def test_advice_on_frames_names_no_file():
    with pytest.raises(ValueError, match="correct it, or leave such rows out$"):
        eg.from_frame(towers().assign(range=[1, -1, 1]))
    with pytest.warns(eg.InputWarning, match=r"; convert it with to_crs\(4326\)$"):
        eg.from_frame(geo_towers().to_crs("ESRI:54009"), range_unit="m")


def test_errors_and_warnings_of_files():
    Path("bad.csv").write_text("x,y,range\n0,0,1\n1,0,-1\n")
    with pytest.raises(ValueError, match="bad.csv, line 3: .* with skip_bad=True"):
        eg.read("bad.csv")
    with pytest.warns(eg.InputWarning, match="skipped 1 bad row:\n  bad.csv, line 3") as caught:
        assert eg.read("bad.csv", skip_bad=True).layout.skipped == 1
    assert caught[0].filename == __file__
    with pytest.warns(eg.InputWarning, match="lon=1, lat=2"):
        eg.read(io.StringIO("x,y,range\n4.90,52.37,1500\n4.91,52.37,500\n"))
    with pytest.raises(FileNotFoundError):
        eg.read("absent.csv")
    with pytest.raises(FileNotFoundError, match="absent/a.earshot"):
        eg.Graph([[0, 0]], 1).save("absent/a.earshot")


def test_a_frame_means_what_its_file_does():
    want = eg.read(io.StringIO(TOWERS), range_unit="km")
    for frame in (towers(), towers().astype({"lon": "float32", "range": "Int64"}), towers().astype(str), geo_towers()):
        got = eg.from_frame(frame)
        assert got.geographic and np.array_equal(got.ids, want.ids)
        assert np.array_equal(got.points, want.points) and np.array_equal(got.ranges, want.ranges)
        assert len(eg.from_frame(frame[:0])) == 0
    assert eg.from_frame(pd.DataFrame([[5, 6, 7]]), x=1, y=2, range=0).points.tolist() == [[6, 7]]
    assert eg.from_frame(geo_towers().geometry, fixed_range="1km").ranges.tolist() == [1000] * 3


def test_advice_works_for_a_frame():
    frame = towers().rename(columns={"lon": "x", "lat": "y"})
    with pytest.warns(eg.InputWarning, match="use lon='x', lat='y'$"):
        eg.from_frame(frame)
    assert eg.from_frame(frame, lon="x", lat="y").geographic
    with pytest.warns(eg.InputWarning, match=r"rows 0 \(index 'p'\), 2 \(index 'r'\) are at longitude 0"):
        eg.from_frame(towers().assign(lon=[0, 0.001, 0], lat=0))


def test_a_long_frame():
    frame = pd.DataFrame(np.random.default_rng(1).random((2500, 3)), columns=["X", "Y", "Radius"]).assign(type="a\"\n")
    assert np.array_equal(eg.from_frame(frame).points, frame[["X", "Y"]])
    frame.loc[2400, "Y"] = np.nan
    with pytest.raises(ValueError, match="row 2400: Y"):
        eg.from_frame(frame)


def test_the_coordinate_system_is_honoured():
    want = eg.from_frame(geo_towers()).links()
    in_feet = "+proj=utm +zone=31 +units=ft"
    for crs, geographic, metres in [(3857, True, 1), (32631, False, 1), (in_feet, False, 0.3048)]:
        g = eg.from_frame(geo_towers().to_crs(crs), range_unit="m")
        assert g.geographic == geographic and np.allclose(g.links().toarray() * metres, want.toarray(), rtol=1e-3)
        assert g.cover(geo_towers().to_crs(28992)).diagonal().max() < 0.1 and g.cover(geo_towers()).nnz == want.nnz + 3
    with pytest.warns(eg.InputWarning, match="no coordinate system"):
        assert not eg.from_frame(geopandas.GeoSeries([Point(0, 0)]), fixed_range=1).geographic
    raised = geopandas.GeoDataFrame({"r": [1]}, geometry=[Point(1, 2, 3)], crs=4326)
    assert eg.from_frame(raised).points.tolist() == [[1, 2]]
    assert eg.from_frame(raised, z="geometry").points.tolist() == [[1, 2, 3]]


@pytest.mark.parametrize("call, message", [
    (lambda: eg.from_frame(towers().assign(range=[1, -1, 1])), r"row 1 \(index 'q'\): range"),
    (lambda: eg.from_frame(towers().reindex(list("spq")).drop(columns="id")), r"row 0 \(index 's'\)"),
    (lambda: eg.from_frame(towers().drop(columns="range")), "fixed_range="),
    (lambda: eg.from_frame(towers(), range=500), "fixed_range"),
    (lambda: eg.from_frame(geo_towers().set_geometry([Point(0, 0), None, Point(0, 0)])), "row 1 has no geometry"),
    (lambda: eg.from_frame(geopandas.GeoSeries([Point(0, 0).buffer(1)]), fixed_range=1), "row 0 has a Polygon"),
    (lambda: eg.Graph(geo_towers().geometry, 1), "from_frame"),
    (lambda: eg.Graph([[0, 0]], 1).cover(geo_towers()), "in degrees"),
    (lambda: eg.Graph([[0, 0]], 1).cover(eg.read_points(io.StringIO(TOWERS))), "another coordinate system"),
])
def test_bad_frames(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_centres():
    shapes = geopandas.GeoSeries([Point(8, 47).buffer(1), Point(9, 46)], crs=4326)
    for graph in (eg.from_frame(shapes, fixed_range=1e5, centres=True),
                  eg.read(io.StringIO(shapes.to_json()), fixed_range=1e5, centres=True)):
        assert graph.points.round(9).tolist() == [[8, 47], [9, 46]]
    assert eg.read_points(io.StringIO(shapes.to_json())).points.round(9).tolist() == [[8, 47], [9, 46]]
    with pytest.raises(ValueError, match="centres=True"):
        eg.read(io.StringIO(shapes.to_json()), fixed_range=1)


def test_arrays_that_look_like_degrees_get_the_warning_of_frames():
    lonlat = [[4.90, 52.37], [4.95, 52.37], [4.99, 52.39]]
    words = "look like degrees, but were read as points on a plane"
    with pytest.warns(eg.InputWarning, match=words):
        eg.from_frame(pd.DataFrame(lonlat, columns=["x", "y"]), fixed_range=500)
    with pytest.warns(eg.InputWarning, match=words + ".*geographic=True") as caught:
        eg.Graph(lonlat, 500)
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        eg.Graph(lonlat, 500, geographic=False)
        eg.Graph(lonlat, 500, geographic=True)
        eg.Graph([[0, 0], [0.3, 0.4]], 2)
