"""No output replaces an input, or a database that is in use."""

import contextlib
import os
import sqlite3
from pathlib import Path

import pytest

import earshot_graph as eg

SITES = "x,y,range\n0,0,1\n1,0,1\n"


def writers(graph):
    return graph.save, graph.plot(format="svg", width=200).save


def test_an_input_is_not_replaced():
    Path("sites.csv").write_text(SITES)
    Path("added.csv").write_text(SITES)
    os.symlink("sites.csv", "link.svg")
    graph = eg.read("sites.csv")
    with open("added.csv", "rb") as added:
        graph = graph.what_if(add=eg.read(added))
    for write in writers(graph):
        for path in "sites.csv", "link.svg", "added.csv":
            with pytest.raises(ValueError, match="is also an input"):
                write(path)
    with pytest.raises(ValueError, match="is also an input"):
        graph.plot("link.svg", width=200)
    assert Path("sites.csv").read_text() == Path("added.csv").read_text() == SITES


def test_the_input_of_another_graph_is_replaced():
    for write in writers(eg.Graph([[0, 0]], 1)):
        Path("scratch").write_text(SITES)
        eg.read("scratch")
        write("scratch")
        assert Path("scratch").read_bytes() != SITES.encode()


def test_a_part_of_an_input_is_not_replaced():
    geopandas = pytest.importorskip("geopandas")
    points = geopandas.points_from_xy([4, 4.001], [52, 52])
    geopandas.GeoDataFrame({"range": [500, 500]}, geometry=points, crs=4326).to_file("masts.shp")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    for write in writers(eg.read("masts.shp")):
        for path in "masts.dbf", "masts.PRJ":
            with pytest.raises(ValueError, match="is a part of the input masts.shp"):
                write(path)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_only_an_index_replaces_an_index():
    eg.Graph([[0, 0], [1, 0]], 1).save("a.earshot")
    save, draw = writers(eg.read("a.earshot"))
    save("a.earshot")
    with pytest.raises(ValueError, match="is also an input"):
        draw("a.earshot")
    assert len(eg.read("a.earshot")) == 2


def test_an_open_database_is_not_replaced():
    with contextlib.closing(sqlite3.connect("open.gpkg")) as database:
        database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE t (a); PRAGMA wal_checkpoint(TRUNCATE)")
        for write in writers(eg.Graph([[0, 0]], 1)):
            with pytest.raises((OSError, ValueError), match="another program has it open"):
                write("open.gpkg")
