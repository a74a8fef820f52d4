import networkx as nx
import numpy as np
import pytest
from oracles import edges_of, plantri

from planum import Graph, InputError, color, generate, load, save
from planum.partitions import _color


def count(g, seed=0):
    """The number of colours, which must be proper and have no gap."""
    g = Graph(g)
    colors = color(g, seed=seed)
    assert list(colors) == list(g.nodes)
    assert all(colors[u] != colors[v] for u, v in g.edges if u != v)
    used = set(colors.values())
    assert used == set(range(len(used)))
    return len(used)


@pytest.mark.parametrize(("n", "flags"), [(10, "-m3"), (17, "-m5"), (22, "-m5")])
def test_all_triangulations_get_four(n, flags):
    for seed, rotation in enumerate(plantri(n, flags)):
        assert count(edges_of(rotation), seed) <= 4


def test_meshes_get_four():
    for seed in range(5):
        assert count(generate.delaunay_triangulation(5000, seed=seed).graph, seed) == 4


def test_small_graphs_get_two_exactly_if_bipartite():
    for g in nx.graph_atlas_g():
        found = count(g)
        assert (found <= 2) == nx.is_bipartite(g)
        assert found <= 4 or not nx.is_planar(g)


def test_known_values():
    assert count([]) == 0
    assert count([(0, 0)]) == 1
    assert count([(0, 0), (0, 1), (1, 0), (1, 2), (2, 0)]) == 3
    assert count(nx.complete_bipartite_graph(9, 9)) == 2
    assert count(nx.cycle_graph(101)) == count(generate.petersen()) == 3
    assert count(nx.mycielski_graph(5)) == 5
    assert count(nx.complete_graph(260)) == 260


def test_other_graphs_do_as_well_as_networkx():
    graphs = [nx.gnm_random_graph(80, m, seed=m) for m in range(200, 2000, 200)]
    theirs = sum(max(nx.greedy_color(g, "DSATUR").values()) + 1 for g in graphs)
    assert sum(map(count, graphs)) <= theirs


def test_five_if_the_search_gives_up(monkeypatch):
    monkeypatch.setattr(_color, "kempe_colors", lambda n, *_: np.arange(n))
    assert count(generate.icosahedron()) <= 5


def test_seed():
    g = generate.delaunay_triangulation(300, seed=1)
    assert color(g) == color(g) != color(g, seed=1)
    with pytest.raises(InputError, match="seed"):
        color(g, seed="one")


def test_saved_and_loaded(tmp_path):
    save(colors := color(generate.petersen()), tmp_path / "colors.json")
    assert load(tmp_path / "colors.json") == colors
