"""Prints the edges of a GraphML or Matrix Market file as JSON Lines, as NetworkX or SciPy reads them."""

import json
import sys

path = sys.argv[1]
if path.endswith(".graphml"):
    import networkx

    graph = networkx.read_graphml(path)
    assert type(graph) is networkx.DiGraph
    assert all(sorted(site) == ["lat", "lon", "range"] for site in graph.nodes.values())
    edges = graph.edges(data="length")
else:
    import scipy.io

    with open(path, encoding="utf-8") as file:
        ids = [json.loads(line.split(" ", 3)[3]) for line in file if line.startswith("% id ")]
    matrix = scipy.io.mmread(path).tocsr().tocoo()
    assert matrix.shape == (len(ids), len(ids))
    edges = ((ids[i], ids[j], float(length)) for i, j, length in zip(matrix.row, matrix.col, matrix.data))

for source, target, length in edges:
    print(json.dumps({"source": source, "target": target, "length": length}))
