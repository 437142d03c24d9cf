"""Link rules and relays."""

import io
import pickle

import numpy as np
import pandas
import pytest

import earshot_graph as eg

# The client in the middle hears both ends, and only the mast reaches the far site.
NODES = "x,y,range,role\n0,0,1,mast\n1,0,1,client\n2,0,5,mast\n6,0,3,mast\n"
POINTS, RANGES, MASK = [[0, 0], [1, 0], [2, 0], [6, 0]], [1, 1, 5, 3], [True, False, True, True]


@pytest.mark.parametrize("rule, links", [("one-way", 6), ("two-way", 4), ("overlap", 8)])
def test_each_rule_has_its_links(rule, links):
    g = eg.Graph(POINTS, RANGES, link_rule=rule)
    assert (g.link_rule, g.links().nnz, g.stats().links) == (rule, links, links)


def ways_to_give_rules():
    frame = pandas.read_csv(io.StringIO(NODES))
    yield eg.Graph(POINTS, RANGES, link_rule="two-way", relays=MASK)
    yield eg.Graph(POINTS, RANGES).what_if(link_rule="two-way", relays=[0, 2, 3])
    for relays in ["role=mast", ["role=mast"], {"role": "mast"}, MASK, frame.role == "mast"]:
        yield eg.read(io.StringIO(NODES), link_rule="two-way", relays=relays)
        yield eg.from_frame(frame, link_rule="two-way", relays=relays)


def test_rules_last_however_they_are_given():
    for given in ways_to_give_rules():
        given.save("saved.earshot")
        for g in given, pickle.loads(pickle.dumps(given)), eg.read("saved.earshot"), given.what_if(range_scale=1):
            assert (g.link_rule, g.relays.tolist(), g.bfs(0).hops.tolist()) == ("two-way", MASK, [0, 1, -1, -1])
    assert eg.read("saved.earshot", link_rule="overlap").bfs(0).hops.tolist() == [0, 1, 1, 2]
    assert given.what_if(without=0, add_points=[9, 9], add_ranges=1).relays.tolist() == [False, True, True, True]


def test_a_pickle_without_rules_has_the_default():
    state = dict(eg.Graph(POINTS, RANGES).__getstate__())
    del state["link_rule"], state["relays"]
    g = eg.Graph.__new__(eg.Graph)
    g.__setstate__(state)
    assert (g.link_rule, g.relays.all(), g.links().nnz) == ("one-way", True, 6)


@pytest.mark.parametrize("call, words", [
    (lambda: eg.Graph(POINTS, RANGES, link_rule="both"), "one-way, two-way, overlap"),
    (lambda: eg.Graph(POINTS, RANGES, relays=np.ones(3, bool)), "relays"),
    (lambda: eg.read(io.StringIO(NODES), relays="role=tower"), "mast"),
    (lambda: eg.Graph(POINTS, RANGES, relays=[1, 0, 1, 1]), "give booleans"),
    (lambda: eg.read(io.StringIO(NODES), relays=np.array(MASK, int)), "give booleans"),
    (lambda: eg.read(io.StringIO(NODES), relays={}), "relays names no column"),
    (lambda: eg.read(io.StringIO(NODES), relays={"role": []}), "relays has a column with no values"),
    (lambda: eg.Graph(POINTS, RANGES, relays=MASK).spanner(), "clients"),
    (lambda: eg.Graph(POINTS, RANGES, link_rule="overlap").spanner(method="yao"), "overlap"),
])
def test_what_cannot_be_is_refused(call, words):
    with pytest.raises(ValueError, match=words) as refusal:
        call()
    assert "--" not in str(refusal.value)
