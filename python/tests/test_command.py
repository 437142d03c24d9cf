"""Every call gives what the command does."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import earshot_graph as eg


def entries(matrix):
    coo = matrix.tocoo()
    return list(zip(coo.row.tolist(), coo.col.tolist(), coo.data.tolist()))


def rows(wanted, *columns):
    return [(site, *(column[site] for column in columns)) for site in np.flatnonzero(wanted)]


def write_csv(name, header, table):
    Path(name).write_text("\n".join([header] + [",".join(map(str, row)) for row in table]) + "\n")
    return name


def hub(graph):
    return int(np.flatnonzero(graph.components() == 0)[0])


@pytest.mark.parametrize("stretch, method, faults", [(1.5, "shadow", 0), (math.inf, "shadow", 1), (1.2, "greedy", 0)])
def test_spanner(case, stretch, method, faults):
    assert entries(case.graph.spanner(stretch, method, faults)) == case.table(
        "spanner", "-t", stretch, "--method", method, "--faults", faults)


@pytest.mark.parametrize("method", ["yao", "spread", "ratio", "general"])
def test_the_papers_spanners(plane, method):
    assert entries(plane.graph.spanner(2, method)) == plane.table("spanner", "-t", 2, "--method", method)


def test_links(case):
    g = case.graph
    assert entries(g.links()) == case.table("links")
    assert entries(g.links([3, 1, hub(g)])) == case.table("links", "--from", 3, 1, hub(g))
    assert entries(g.links(targets=hub(g))) == case.table("links", "--to", hub(g))
    assert g.links([]).nnz == 0
    source, target, length = np.array(entries(g.links())).T
    assert np.array_equal(np.argwhere(g.linked(np.arange(150)[:, None], np.arange(150))).T, [source, target])
    assert np.array_equal(g.distance(source, target), length)


@pytest.mark.parametrize("stretch, faults, extra", [(2, 0, []), (1.1, 0, []), (2, 1, []), (2, 0, [(0, 1)])])
def test_verify(plane, stretch, faults, extra):
    pairs = [edge[:2] for edge in entries(plane.graph.spanner(2))] + extra
    write_csv("edges.csv", "source,target", pairs)
    done = plane.run("verify", "edges.csv", "-t", stretch, "--faults", faults, check=False)
    result = plane.graph.verify(pairs, stretch, faults)
    assert done.returncode == (0 if result else 1) == (0 if (stretch, faults, extra) == (2, 0, []) else 1)
    if result:
        assert 1.1 < result.stretch <= 2 and result.problem is None
        assert plane.graph.verify(pairs, 2, every_link=True).stretch == pytest.approx(result.stretch)
        assert plane.graph.verify(pairs, 2, sample=5).links < result.links == plane.graph.stats().links
    else:
        assert result.problem and len(result.failed) == faults
        assert all(str(site) in done.stderr for site in (result.source, result.target, *result.failed))


def test_stats(case):
    want, got = json.loads(case.run("stats", "--json").stdout), case.graph.stats()
    assert (got.sites, got.positions, got.links) == (want["sites"], want["positions"], want["links"])
    assert {"min": got.min_range, "median": got.median_range, "max": got.max_range} == want["ranges"]
    assert {"min": list(got.min), "max": list(got.max)} == want["extent"]


@pytest.mark.parametrize("options, flags", [
    ({}, []), ({"max_hops": 2, "reverse": True}, ["--max-hops", 2, "--reverse"]),
    ({"method": "spanner", "max_hops": math.inf}, ["--method", "spanner"])])
def test_bfs(case, options, flags):
    found = case.graph.bfs([hub(case.graph), 9], **options)
    assert rows(found.hops >= 0, found.hops, found.parent, found.origin) == case.table(
        "bfs", "--from", hub(case.graph), 9, "--origin", *flags)
    far = found.hops.argmax()
    path = found.path(far)
    assert len(path) == found.hops[far] + 1 > 2 and case.graph.linked(path[:-1], path[1:]).all()


def test_distances_and_routes(case):
    g, source = case.graph, hub(case.graph)
    for stretch in (1.1, 3):
        found = g.distances(source, stretch)
        reached = np.isfinite(found.distance)
        assert rows(reached, found.distance, found.parent) == case.table("distances", "--from", source, "-t", stretch)
    far = np.where(reached, found.distance, 0).argmax()
    assert found.path(far)[[0, -1]].tolist() == [source, far]
    for by in ("hops", "distance"):
        want = case.table("route", "--from", source, "--to", far, "--by", by)
        assert g.route(source, far, by).tolist() == [row[0] for row in want]
    lone = eg.Graph([[0, 0], [5, 0]], 1)
    assert lone.route(0, 1) is lone.bfs(0).path(1) is lone.distances(0).path(1) is None


def test_components(case):
    assert list(enumerate(case.graph.components())) == case.table("components")


def test_reaches(case):
    def answers(header, table):
        lines = case.run("reach", "--queries", write_csv("q.csv", header, table)).stdout.split()[1:]
        assert len({line.endswith("true") for line in lines}) == 2
        return [line.endswith("true") for line in lines]

    sources, targets = np.random.default_rng(1).integers(0, 150, (2, 300))
    assert case.graph.reaches(sources, targets).tolist() == answers("from,to", zip(sources, targets))
    points = case.points[targets] + 0.05
    header = "from,lon,lat" if case.graph.geographic else "from,x,y,z"[:4 + 2 * points.shape[1]]
    assert case.graph.reaches_points(sources, points).tolist() == answers(
        header, [(source, *point) for source, point in zip(sources, points.tolist())])


@pytest.mark.parametrize("options, flags", [
    ({}, []), ({"minimal": True}, ["--minimal"]),
    ({"minimal": True, "method": "grid"}, ["--minimal", "--method=grid"])])
def test_cover(plane, options, flags):
    got = entries(plane.graph.cover([[99, 99], [1.5, 1.5]], **options))
    assert got and got == [(1, *row) for row in plane.table("cover", "--point", "1.5,1.5", *flags)]


def test_critical(case):
    source = hub(case.graph)
    for got, flags in [(case.graph.critical(), []), (case.graph.critical([source]), ["--from", source]),
                       (case.graph.critical(source, reverse=True), ["--from", source, "--reverse"])]:
        assert got.any() and rows(got > 0, got) == sorted(case.table("critical", *flags))


def test_least_range(case):
    g, source = case.graph, hub(case.graph)
    for got, flags in [(g.least_range(common=True), ["--common"]), (g.least_range(share=0.6), ["--share", 0.6]),
                       (g.least_range(source, 9), ["--from", source, "--to", 9]),
                       (g.least_range(source, share=0.7, reverse=True), ["--from", source, "--share=.7", "--reverse"])]:
        assert json.loads(case.run("least-range", "--json", *flags).stdout) == {
            "value": got.value, "source": str(got.source), "target": str(got.target), "length": got.length}
    with pytest.raises(ValueError, match=r"row \d+ must reach farther"):
        g.least_range()
    line = eg.Graph([[0, 0], [1, 0], [4, 0]], [1, 3, 3])
    assert (line.least_range(common=True), line.least_range(common=True, keep=[1, 2])) == (3, 1)


def test_choose(plane):
    demand = np.random.default_rng(2).integers(0, 35, (60, 3)) / 10
    write_csv("demand.csv", "x,y,people", demand.tolist())
    weighted = ["--count", 3, "--demand", "demand.csv", "--weight", "people"]
    for options, flags in [
        ({"effort": 0.1}, ["--effort", 0.1]),
        ({"count": 2, "hops": math.inf, "keep": [4], "reverse": True},
         ["--count", 2, "--hops", "inf", "--keep", 4, "--reverse"]),
        ({"count": 3, "demand": demand[:, :2], "weights": demand[:, 2]}, weighted),
        ({"count": 3, "demand": eg.read_points("demand.csv", "people")}, weighted),
    ]:
        got = plane.graph.choose(**options)
        assert list(zip(got.sites, got.added)) == plane.table("choose", *flags, "--summary", "summary.json")
        want = json.loads(Path("summary.json").read_text())
        assert want.pop("chosen") == len(got.sites) and want == {name: getattr(got, name) for name in want}


def test_what_if(plane):
    g = plane.graph.what_if(without=[7, 3], add_points=[[1, 1]], add_ranges=0.9, range_scale=1.1)
    want = plane.run("links", "--without", 3, "--without", 7, "--with", "1,1,0.9", "--range-scale", 1.1).stdout
    assert [(g.ids[p], g.ids[q], length) for p, q, length in entries(g.links())] == [
        (p, q, float(length)) for p, q, length in (line.split(",") for line in want.split()[1:])]
    assert g.what_if(add_points=[2, 2], fixed_range=1).ids[-2:].tolist() == ["new-1", "new-2"]
    assert entries(plane.graph.what_if(fixed_range=0.3).links()) == plane.table("links", "--fixed-range", 0.3)
    assert not plane.graph.what_if(range_scale=0, add_points=[1, 1], add_ranges=1).ranges.any()


def test_save(case):
    case.graph.save("ours.earshot")
    case.run("index", "-o", "theirs.earshot")
    assert Path("ours.earshot").read_bytes() == Path("theirs.earshot").read_bytes()
    opened = eg.read("theirs.earshot")
    assert np.array_equal(opened.points, case.points) and entries(opened.spanner()) == entries(case.graph.spanner())


@pytest.mark.parametrize("name, options, flags", [
    ("a.png", {}, []),
    ("a.svg", {"source": 5, "reverse": True, "critical": True}, ["--from", 5, "--reverse", "--critical"]),
    ("a.svg", {"source": 5, "max_hops": 2, "critical": True}, ["--from", 5, "--max-hops", 2, "--critical"]),
    ("a.svg", {"choose": 3, "hops": 2, "stretch": 2, "height": 250}, ["--choose=3", "--hops=2", "-t2", "--height=250"]),
])
def test_plot(plane, name, options, flags):
    picture = plane.graph.plot(name, width=300, **options)
    plane.run("plot", "-o", "their-" + name, "--width", 300, *flags)
    want = Path("their-" + name).read_bytes()
    assert picture.data == Path(name).read_bytes() == want
    shown = (want, None) if name == "a.png" else (None, want.decode())
    assert (picture._repr_png_(), picture._repr_svg_()) == shown
