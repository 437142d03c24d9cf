"""The command, the HTTP API and Python give the same answer to every question."""

import csv
import io
import json
import re
import subprocess
import urllib.error
import urllib.request
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest


@dataclass
class Missing:
    """Stands for a front end that lacks a question."""

    reason: str


def rows(text):
    """Read a table as numbers, with -1 for an empty cell."""
    return [tuple(float(cell or -1) for cell in row) for row in list(csv.reader(io.StringIO(text)))[1:]]


def fields(*names):
    return lambda text: [float(json.loads(text)[name]) for name in names]


def by_site(wanted, *columns):
    return [(site, *(column[site] for column in columns)) for site in np.flatnonzero(wanted)]


def entries(matrix):
    coo = matrix.tocoo()
    return list(zip(coo.row, coo.col, coo.data))


def hops(found):
    return by_site(found.hops >= 0, found.hops, found.parent)


def along(g, path):
    return list(zip(path, np.cumsum([0, *g.distance(path[:-1], path[1:])])))


def worst_first(cut_off):
    return sorted(by_site(cut_off, cut_off), key=lambda row: -row[1])


def chosen(choice):
    return list(zip(choice.sites, choice.added))


def new_sites(text):
    """Read a table of new sites without their ids."""
    return [tuple(map(float, row[1:])) for row in list(csv.reader(io.StringIO(text)))[1:]]


def placed(found):
    return [(*point, reach, added) for point, reach, added in zip(found.points, found.ranges, found.added)]


def link(least):
    return [least, least.source, least.target, least.length]


def covering(matrix):
    return list(zip(matrix.indices, matrix.data))


def covering_sites(text):
    return sorted((float(site["id"]), site["distance"]) for site in json.loads(text)["sites"])


def covered(found):
    return list(zip(range(len(found.sites)), found.sites, found.nearest, found.distance))


def shares(found):
    return [found.is_covered.sum(), found.demand, found.covered, found.share]


def polygons(text):
    found = [line.split(",", 2) for line in text.splitlines()[1:]]
    return [(float(area), [float(number) for number in re.findall(r"[-\d][-+.\de]*", wkt)]) for _, area, wkt in found]


def pieces(found):
    return [(area, np.concatenate(sum(piece, [])).ravel().tolist()) for area, piece in zip(found.areas, found.pieces)]


def reachable(text):
    return json.loads(text)["reachable"]


def measured_stretch(text):
    return float(re.search(r"measured stretch (\S+)", text)[1])


LINK = fields("value", "source", "target", "length")
SHARE = fields("covered_points", "demand", "covered", "share")
SIZE = fields("area", "pieces")
COUNTS = fields("sites", "positions", "links")

# Each question has cases: the command's arguments, the route's parameters, and a Python call. The first two come with
# the way to read their answer. In all three, a and b are sites of one component, c is a site outside it that a reaches,
# p is a point near b, r is a long range, and d is some demand with the weights w.
QUESTIONS = {
    "stats": [
        (("--json", COUNTS), ("", COUNTS), lambda g, **_: [g.stats().sites, g.stats().positions, g.stats().links]),
    ],
    "spanner": [
        (("-t 1.2", rows), ("t=1.2&format=csv", rows), lambda g, **_: entries(g.spanner(1.2))),
        (("--faults 1", rows), ("faults=1&format=csv", rows), lambda g, **_: entries(g.spanner(faults=1))),
        (("--method greedy", rows), ("method=greedy&format=csv", rows),
         lambda g, **_: entries(g.spanner(method="greedy"))),
    ],
    "links": [
        (("--from {a} {b}", rows), Missing("the server bounds every request, and links may be trillions"),
         lambda g, a, b, **_: entries(g.links([a, b]))),
    ],
    "verify": [
        (("edges.csv -t 2", measured_stretch), Missing("the server takes no files, and edges are one"),
         lambda g, **_: g.verify(g.spanner(), 2).stretch),
    ],
    "bfs": [
        (("--from {a}", rows), ("from={a}&format=csv", rows), lambda g, a, **_: hops(g.bfs(a))),
        (("--from {a} --reverse --max-hops 2", rows), ("from={a}&reverse=true&max_hops=2&format=csv", rows),
         lambda g, a, **_: hops(g.bfs(a, 2, reverse=True))),
        (("--from {a} --max-hops 1 --unreached", rows), ("from={a}&max_hops=1&unreached=true&format=csv", rows),
         lambda g, a, **_: by_site(g.bfs(a, 1).hops < 0)),
    ],
    "distances": [
        (("--from {a} -t 1.1", rows), Missing("it would keep a spanner for each stretch; route by distance is exact"),
         lambda g, a, **_: by_site((d := g.distances(a, 1.1)).distance < np.inf, d.distance, d.parent)),
    ],
    "route": [
        (("--from {a} --to {b}", rows), ("from={a}&to={b}&format=csv", rows),
         lambda g, a, b, **_: along(g, g.route(a, b))),
        (("--from {a} --to {b} --by distance", rows), ("from={a}&to={b}&by=distance&format=csv", rows),
         lambda g, a, b, **_: along(g, g.route(a, b, "distance"))),
        (("--from {a} --point {p}", rows), ("from={a}&point={p}&format=csv", rows),
         lambda g, a, p, **_: along(g, g.route(a, point=p))),
    ],
    "components": [
        (("", rows), ("format=csv", rows), lambda g, **_: list(enumerate(g.components()))),
    ],
    "reach": [
        (("--from {a} --to {b}", json.loads), ("from={a}&to={b}", reachable), lambda g, a, b, **_: g.reaches(a, b)),
        (("--from {a} --to {c}", json.loads), ("from={a}&to={c}", reachable), lambda g, a, c, **_: g.reaches(a, c)),
        (("--from {a} --point 90,0", json.loads), ("from={a}&point=90,0", reachable),
         lambda g, a, **_: g.reaches_points(a, [90, 0])),
        (("--from {a} --point {p}", json.loads), ("from={a}&point={p}", reachable),
         lambda g, a, p, **_: g.reaches_points(a, p)),
    ],
    "cover": [
        (("--point {p}", rows), ("point={p}", covering_sites), lambda g, p, **_: covering(g.cover(p))),
        (("--point {p} --minimal", rows), ("point={p}&minimal=true", covering_sites),
         lambda g, p, **_: covering(g.cover(p, minimal=True))),
    ],
    "coverage": [
        (("--demand {d}", rows), ("format=csv", rows), lambda g, d, **_: covered(g.coverage(d))),
        (("--demand {d} --weight w --from {a} --max-hops 3 --at-least 2 -o /dev/null --summary -", SHARE),
         ("from={a}&max_hops=3&at_least=2", SHARE),
         lambda g, a, d, **_: shares(g.coverage(d, sources=a, max_hops=3, at_least=2))),
        (("--demand {d} --from {a}", rows), ("from={a}&format=csv", rows),
         lambda g, a, d, **_: covered(g.coverage(d, sources=a))),
    ],
    "area": [
        (("", polygons), ("format=csv", polygons), lambda g, **_: pieces(g.area())),
        (("--from {a} --max-hops 4 -o /dev/null --summary -", SIZE), ("from={a}&max_hops=4", SIZE),
         lambda g, a, **_: [(found := g.area(a, max_hops=4)).area, len(found.pieces)]),
    ],
    "critical": [
        (("--demand {d} --weight w --from {a}", rows), ("demand=true&from={a}&format=csv", rows),
         lambda g, a, d, **_: worst_first(g.critical(a, demand=d))),
        (("", rows), ("format=csv", rows), lambda g, **_: worst_first(g.critical())),
        (("--from {a} --reverse", rows), ("from={a}&reverse=true&format=csv", rows),
         lambda g, a, **_: worst_first(g.critical(a, reverse=True))),
        (("--from {a} --max-hops 3", rows), ("from={a}&max_hops=3&format=csv", rows),
         lambda g, a, **_: worst_first(g.critical(a, max_hops=3))),
    ],
    "least-range": [
        (("--from {a} {b} --share 0.9 --range-scale 3 --json", LINK),
         ("from={a}&from={b}&share=0.9&range_scale=3", LINK),
         lambda g, a, b, **_: link(g.least_range([a, b], share=0.9))),
        (("--common --json", LINK), ("common=true", LINK), lambda g, **_: link(g.least_range(common=True))),
        (("--from {a} --to {b} --reverse --json", LINK), ("from={a}&to={b}&reverse=true", LINK),
         lambda g, a, b, **_: link(g.least_range(a, b, reverse=True))),
    ],
    "choose": [
        (("--count 3 --hops 2", rows), ("count=3&hops=2&format=csv", rows), lambda g, **_: chosen(g.choose(3, hops=2))),
    ],
    "place": [
        (("--demand {d} --weight w --from {a} --max-hops 2 --new-range {r} --count 2", new_sites),
         ("from={a}&max_hops=2&new_range={r}&count=2&format=csv", new_sites),
         lambda g, a, d, r, **_: placed(g.place(r, 2, demand=d, sources=a, max_hops=2))),
        (("--from {a} --max-hops 3 --new-range {r} --count 1", new_sites),
         ("demand=false&from={a}&max_hops=3&new_range={r}&count=1&format=csv", new_sites),
         lambda g, a, r, **_: placed(g.place(r, 1, sources=a, max_hops=3))),
    ],
    "plot": [
        (("--from {a} --critical --width 300 --format svg -o -", str), Missing("the server draws tiles instead"),
         lambda g, a, **_: g.plot(source=a, critical=True, width=300, format="svg").data.decode()),
    ],
}

NOT_QUESTIONS = {"completion", "demo", "gen", "help", "index", "serve", "version"}


def test_the_table_has_every_question():
    folder = Path(__file__).parents[2] / "internal" / "ask"
    asked = {path.stem for path in folder.glob("*.go") if re.search(r"^func \(.*\) Ask\(", path.read_text(), re.M)}
    assert asked == {name.replace("-", "") for name in QUESTIONS}
    listed = subprocess.run(["earshot", "--help"], capture_output=True, text=True, check=True).stdout
    commands = re.findall(r"^  (\S+)", listed.split("Available Commands:")[1].split("Flags:")[0], re.M)
    assert set(commands) - NOT_QUESTIONS == set(QUESTIONS)


@pytest.fixture(scope="session")
def server(case):
    line = ["earshot", "serve", case.path, *case.flags, "--addr", "127.0.0.1:0", "-q",
            "--demand", case.demand_path, "--weight", "w", *case.demand_flags]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as process:
        yield process.stdout.readline().strip()
        process.terminate()


def get(url):
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url) as response:
        return response.read().decode()


def names_in(case):
    """Return what a, b, c, p, r and d stand for: in Python, and as text."""
    g = case.graph
    largest = np.flatnonzero((g.components() == 0) & (g.ranges > 0))
    a = int(largest[0])
    b = int(largest[g.bfs(a).hops[largest].argmax()])
    c = int(np.argmax((g.components() != 0) & (g.bfs(a).hops > 0)))
    p = (g.points[b] + 0.01).tolist()
    sites = {"a": a, "b": b, "c": c, "r": float(g.ranges.max())}
    texts = {"p": ",".join(map(str, p)), "d": " ".join([str(case.demand_path), *case.demand_flags])}
    return {**sites, "p": p, "d": case.demand}, {**sites, **texts}


@pytest.mark.parametrize("name, command, route, call", [
    pytest.param(name, *each, id=f"{name} {each[0][0]}") for name, cases in QUESTIONS.items() for each in cases])
def test_the_front_ends_agree(case, server, name, command, route, call):
    values, texts = names_in(case)
    if name == "verify":
        case.run("spanner", "-o", "edges.csv")
    arguments, read = command
    answer = read(case.run(name, *arguments.format(**texts).split()).stdout)
    assert answer != []
    assert call(case.graph, **values) == answer
    if isinstance(route, Missing):
        with pytest.raises(urllib.error.HTTPError, match="404"):
            get(f"{server}api/{name}")
    else:
        parameters, read = route
        assert read(get(f"{server}api/{name}?{parameters.format(**texts)}")) == answer


RULES = {"two-way": "--link-rule two-way", "overlap": "--link-rule overlap", "clients": "--relays relays=True"}

# The questions whose answer a rule cannot change.
UNCHANGED = {
    ("links", "clients"): "a client has links as any site does",
    ("stats", "clients"): "its cases compare only the counts of sites and links",
    ("cover", "overlap"): "a site covers the points in its own range",
    ("reach", "overlap"): "its true cases stay true with more links, and its false one is far from all",
}


def may_refuse(name, arguments, rule):
    if any(f"--method {method}" in arguments for method in ["yao", "spread", "ratio", "general", "grid"]):
        return True
    needs_sources = name in ["critical", "least-range"] and "--from" not in arguments
    return rule == "clients" and (name in ["spanner", "verify", "distances"] or needs_sources)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("name", QUESTIONS)
def test_no_question_ignores_a_rule(plane, name, rule):
    """Under a rule, the command and Python give the same answer or both refuse, and some answer changes."""
    plain, flags = plane.graph, RULES[rule].split()
    ruled = plain.what_if(relays=plane.relays) if rule == "clients" else plain.what_if(link_rule=rule)
    values, texts = names_in(plane)
    if name == "verify":
        plane.run("spanner", "-o", "edges.csv", *(flags if rule != "clients" else []))
    changed = False
    for (arguments, read), _, call in QUESTIONS[name]:
        done = plane.run(name, *arguments.format(**texts).split(), *flags, check=False)
        if "cannot allow for" in done.stderr:
            assert may_refuse(name, arguments, rule), done.stderr
            with pytest.raises(ValueError, match="cannot allow for"):
                call(ruled, **values)
            changed = True
        elif done.returncode == 1:  # no route, or no range is enough
            changed = True
        else:
            assert call(ruled, **values) == read(done.stdout), done.stderr
            changed = changed or call(plain, **values) != read(done.stdout)
    assert changed != ((name, rule) in UNCHANGED)
