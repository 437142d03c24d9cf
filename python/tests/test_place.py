import pytest

import earshot_graph as eg


def test_a_placement_gives_its_figures_to_what_if(case):
    g = case.graph.what_if(range_scale=0.1)
    found = g.place(float(case.ranges.max()) / 3, 3, demand=case.demand, effort=0.1)
    after = g.what_if(add_points=found.points, add_ranges=found.ranges)
    assert found.before == g.coverage(case.demand).covered < found.after == after.coverage(case.demand).covered
    assert found.added.sum() == found.after - found.before


def test_candidates_are_points_or_a_graph():
    g, places = eg.Graph([[0, 0], [12, 0]], 5), [[0, 4], [8, 0], [4, 0]]
    assert g.place(sources=0, candidates=eg.Graph(places, 5)).candidates.tolist() == [2, 1]
    assert g.place(8, sources=0, candidates=places).points.tolist() == [[4, 0]]
    assert g.place(1, sources=0, candidates=places).points.shape == (0, 2)
    assert g.place(8, sources=0, candidates=[]).after == 1
    with pytest.raises(ValueError, match="give new_range"):
        g.place(sources=0, candidates=places)
    with pytest.raises(ValueError, match="give demand"):
        g.place(1)
