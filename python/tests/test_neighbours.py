"""Results agree with scikit-learn, SciPy and NetworkX, and survive the way into them."""

import networkx as nx
import numpy as np
from scipy.sparse import csgraph
from sklearn.neighbors import radius_neighbors_graph

import earshot_graph as eg


def test_links_are_those_of_scikit_learn():
    points = np.random.default_rng(3).random((6000, 2))  # enough for several blocks of rows
    points[1] = points[0]
    g = eg.Graph(points, 0.04)
    got, want = g.links(), radius_neighbors_graph(points, 0.04, mode="distance").sorted_indices()
    assert np.array_equal(got.indptr, want.indptr) and np.array_equal(got.indices, want.indices)
    assert np.allclose(got.data, want.data, rtol=1e-12, atol=0)
    assert g.verify(want, 1) and g.verify(g.spanner(2), 2)


def test_searches_are_those_of_csgraph(case):
    g, links = case.graph, case.graph.links()
    hops = csgraph.shortest_path(links, unweighted=True)
    assert np.array_equal(g.reaches(np.arange(150)[:, None], np.arange(150)), np.isfinite(hops))
    assert np.array_equal(g.bfs(0).hops, np.nan_to_num(hops[0], posinf=-1))
    count, labels = csgraph.connected_components(links, connection="strong")
    assert len(set(zip(labels, g.components()))) == count == g.components().max() + 1
    exact, stretched = csgraph.dijkstra(links), csgraph.dijkstra(g.spanner(1.5))
    assert np.all(exact <= stretched * (1 + 1e-9)) and np.all(stretched <= exact * (1.5 + 1e-9))
    assert np.allclose(g.distances(0, 1.5).distance, stretched[0])


def test_answers_are_those_of_networkx(plane):
    g, network = plane.graph, plane.graph.to_networkx()
    assert network.nodes[4] == {"pos": tuple(plane.points[4]), "range": plane.ranges[4], "id": "4"}
    source = int(np.flatnonzero(g.components() == 0)[0])
    hops = g.bfs(source).hops
    assert nx.shortest_path_length(network, source) == {site: h for site, h in enumerate(hops) if h >= 0}
    path = g.route(source, hops.argmax(), "distance").tolist()
    assert np.isclose(nx.path_weight(network, path, "weight"), nx.dijkstra_path_length(network, source, path[-1]))
    dominators = nx.DiGraph((above, site) for site, above in nx.immediate_dominators(network, source).items())
    assert all(g.critical(source)[site] == len(nx.descendants(dominators, site)) for site in dominators)
    assert g.verify(network, 1)
    undirected = nx.random_geometric_graph(50, 0.3, seed=1)
    assert eg.Graph([undirected.nodes[site]["pos"] for site in range(50)], 0.3).verify(undirected, 1)


def test_edges_of_length_zero_survive():
    g = eg.Graph([[1, 1]] * 3 + [[4, 5]], [0, 0, 5, 0])
    for edges in (g.links(), g.spanner(2), g.spanner(2, "greedy"), g.spanner(2, faults=1)):
        assert csgraph.dijkstra(edges, indices=0).tolist() == [0, 0, 0, 5]
        assert csgraph.connected_components(edges, connection="strong")[0] == 2
        assert nx.shortest_path_length(g.to_networkx(edges), 0, weight="weight") == {0: 0, 1: 0, 2: 0, 3: 5}
        assert g.verify(edges, 2) and g.verify(edges.tocsc(), 2)
        edges.eliminate_zeros()
        assert not g.verify(edges, 2)
