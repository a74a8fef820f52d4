"""The lower bound of minimize_crossings, and its restarts."""

import networkx as nx
import pytest
from surface_cases import coxeter

from planum import Graph, generate, minimize_crossings, planar_subgraph
from planum.crossings._bounds import _complete, _complete_bipartite
from planum.subgraphs import Skewness


@pytest.mark.parametrize("seed", range(30))
def test_the_search_tree_ends_at_the_skewness_of_branch_and_cut(seed):
    source = [
        nx.random_regular_graph(3, 18, seed),
        nx.gnm_random_graph(9, 21, seed),
        nx.bipartite.gnmk_random_graph(5, 6, 20, seed),
    ][seed % 3]
    g, skewness = Graph(list(source.edges), range(len(source))), planar_subgraph(source, "exact")
    if skewness.cost and nx.is_connected(source):
        search = Skewness(g.n, g.ends.ravel(), nx.girth(source), 1)
        search.run(10**9, g.m)
        assert (search.bound, search.exact) == (skewness.cost, True)


def test_the_bound_is_the_proved_skewness():
    assert str(minimize_crossings(nx.grid_2d_graph(5, 5, True))) == "15 crossings (lower bound 5)"
    assert minimize_crossings(nx.desargues_graph(), time_limit=1).lower_bound == 4


def test_known_values_are_optimal():
    assert str(minimize_crossings(generate.complete(12))) == "150 crossings (optimal)"
    assert str(minimize_crossings(generate.complete_bipartite(7, 7))) == "81 crossings (optimal)"
    assert str(minimize_crossings(generate.complete_bipartite(11, 3))) == "25 crossings (optimal)"


def test_bounds_beyond_the_known_values_stay_below_the_known_drawings():
    for n in range(15, 80):
        hill = (n // 2) * ((n - 1) // 2) * ((n - 2) // 2) * ((n - 3) // 2) // 4
        assert 0.8 * hill < _complete(n) < hill
    for a, b in [(7, 11), (8, 11), (9, 9), (9, 40), (30, 30)]:
        drawn = (a // 2) * ((a - 1) // 2) * (b // 2) * ((b - 1) // 2)
        assert 0.8 * drawn < _complete_bipartite(a, b) < drawn


def test_restarts_find_the_eleven_crossings_of_coxeters_graph():
    assert {minimize_crossings(coxeter(), seed=seed).count for seed in range(5)} == {11}


def test_a_large_core_is_bounded_by_its_genus():
    g = nx.hypercube_graph(4)
    g = nx.cartesian_product(g, nx.path_graph(9))
    g.add_edge(((0, 0, 0, 0), 0), ((0, 0, 1, 1), 0))  # with girth 3, Euler's formula says little
    assert g.size() - (3 * len(g) - 6) <= 0
    assert minimize_crossings(g).lower_bound > 30
