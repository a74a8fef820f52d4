import networkx as nx
import numpy as np
import pytest
from oracles import networkx_says_planar, random_multigraph

from planum import StoppedError, apex_nodes, generate


def test_against_removing_each_node():
    rng, proper = np.random.default_rng(0), 0
    for _ in range(150):
        g = random_multigraph(rng, 14)
        apexes = [v for v in g.nodes if networkx_says_planar([e for e in g.edges if v not in e])]
        assert apex_nodes(g) == apexes
        proper += 0 < len(apexes) < g.n
    assert proper > 5


def test_few_tests_settle_long_paths_and_large_graphs():
    def tests_and_answer(g):
        seen = []
        found = apex_nodes(g, progress=lambda *step: seen.append(step))
        return len(seen), found

    long = nx.Graph()
    for u, v in generate.complete(5).edges:
        nx.add_path(long, [u, *((u, v, i) for i in range(200)), v])
    assert tests_and_answer(long) == (16, list(long))
    cone = nx.grid_2d_graph(40, 40)
    cone.add_edges_from(("top", v) for v in list(cone))
    tests, found = tests_and_answer(cone)
    assert found == ["top"]
    assert tests < len(cone) / 10


def test_it_has_no_partial_answer():
    with pytest.raises(StoppedError):
        apex_nodes(generate.complete(5), time_limit=0)
