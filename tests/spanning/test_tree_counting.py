import math
import random
from collections import Counter
from fractions import Fraction

import flint
import networkx as nx
import numpy as np
import pytest
from oracles import pairs
from scipy.stats import chisquare
from spanning_oracles import brute_force, sparse_multigraph, subdivided

from planum import Graph, InputError, count_spanning_trees, random_spanning_tree
from planum.spanning import log_count_spanning_trees, weighted_tree_sum
from planum.spanning.sampling import TreeSampler


def weight_of(g, ids):
    return math.prod(Fraction(g.weights[e]) for e in ids)


def test_cayley():
    count = count_spanning_trees(nx.complete_graph(100))
    assert type(count) is int
    assert count == 100**98


@pytest.mark.parametrize(
    "g",
    [
        nx.grid_2d_graph(13, 14),
        nx.random_regular_graph(3, 200, seed=1),
        nx.gnm_random_graph(150, 900, seed=1),
        nx.barbell_graph(20, 30),
        nx.wheel_graph(150),
        nx.ladder_graph(80),
        subdivided(nx.petersen_graph(), 7),
    ],
)
def test_count_and_logarithm_equal_the_plain_determinant(g):
    expected = int(flint.fmpz_mat(nx.laplacian_matrix(g).toarray()[1:, 1:].tolist()).det())
    assert count_spanning_trees(g) == expected
    assert log_count_spanning_trees(g) == pytest.approx(math.log(expected), rel=1e-12)


@pytest.mark.parametrize("values", [[1], [0.1, 0.5, 3], [1, 2**31 - 1], [-1, 1, 2]])
def test_sparse_determinants_equal_brute_force(monkeypatch, values):
    monkeypatch.setattr("planum.spanning._condensation._FEW_ROWS", 0)
    rng = random.Random(6)
    for g in nx.complete_graph(5), nx.wheel_graph(6), subdivided(nx.complete_graph(4), 2):
        for _ in range(5):
            graph = Graph(g, weights=rng.choices(values, k=len(g.edges)))
            trees = brute_force(graph)
            assert weighted_tree_sum(graph) == sum(weight_of(graph, ids) for ids in trees)
        assert count_spanning_trees(g) == len(trees)


def test_primes_that_divide_a_pivot_or_a_denominator_are_passed_over(monkeypatch):
    monkeypatch.setattr("planum.spanning._condensation._FEW_ROWS", 0)
    small = [p for p in range(2, 2000) if flint.fmpz(p).is_prime()]
    monkeypatch.setattr("planum.core.determinants._primes", lambda: iter(small))
    assert count_spanning_trees(nx.complete_graph(15)) == 15**13
    assert count_spanning_trees(subdivided(nx.petersen_graph(), 6)) == 2000 * 6**6


def test_a_large_block_reports_progress():
    g, reports = nx.grid_2d_graph(17, 18), []
    count = count_spanning_trees(g, progress=lambda *report: reports.append(report))
    assert count == flint.fmpz_mat(nx.laplacian_matrix(g).toarray()[1:, 1:].tolist()).det()
    assert reports == sorted(reports)
    assert reports[0][0] < reports[-1][0] == reports[-1][1] >= count.bit_length() - 3
    with pytest.raises(InputError, match="progress must be a function"):
        count_spanning_trees(g, progress=True)


def test_structure_makes_large_graphs_easy():
    assert count_spanning_trees(nx.cycle_graph(30_000)) == 30_000
    assert count_spanning_trees(nx.complete_bipartite_graph(2, 7000)) == 7000 * 2**6999
    fan = [(0, v) for v in range(1, 7000)] + [(v, v + 1) for v in range(1, 6999)]
    assert count_spanning_trees(fan) == flint.fmpz.fib_ui(2 * 7000 - 2)


def test_logarithm_of_a_grid_equals_its_product_of_eigenvalues():
    line = 2 - 2 * np.cos(np.pi * np.arange(120) / 120)
    expected = np.log(np.add.outer(line, line).ravel()[1:]).sum() - math.log(120**2)
    assert log_count_spanning_trees(nx.grid_2d_graph(120, 120)) == pytest.approx(expected, 1e-11)


@pytest.mark.parametrize(
    "values", [[-2, -1, 0, 1, 1, 2], [0.1, 0.7, 3, 0], [1e-200, 1e-18, 1, 1e18, 1e200]]
)
def test_weighted_sums_equal_brute_force(values):
    rng = random.Random(3)
    for i in range(80):
        g = sparse_multigraph(rng) if i % 4 else Graph(nx.complete_graph(5))
        g = Graph(g, weights=rng.choices(values, k=g.m))
        expected = sum(weight_of(g, ids) for ids in brute_force(g))
        assert weighted_tree_sum(g) == expected
        if min(values) >= 0:
            above, below = expected.as_integer_ratio()
            log = math.log(above) - math.log(below) if above else -math.inf
            assert log_count_spanning_trees(g, weighted=True) == pytest.approx(log, abs=1e-7)


def test_graphs_with_one_tree_or_none():
    for g, count in ([], 0), (pairs("0-1 2-3"), 0), (Graph([], ["a"]), 1), ([(1, 1)], 1):
        assert count_spanning_trees(g) == weighted_tree_sum(g) == count
        assert math.exp(log_count_spanning_trees(g)) == count
    assert list(random_spanning_tree([(1, 1)])) == []


def assert_fits(g, draws, weighted):
    trees = brute_force(g)
    odds = {ids: weight_of(g, ids) if weighted else 1 for ids in trees}
    total = sum(odds.values())
    expected = {ids: float(odd / total) * len(draws) for ids, odd in odds.items()}
    likely = [ids for ids in trees if expected[ids] > 1e-6]
    seen = Counter(tuple(draw.tolist()) for draw in draws)
    assert set(seen) <= set(likely)
    assert chisquare([seen[t] for t in likely], [expected[t] for t in likely]).pvalue > 1e-3


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "0-1 0-2 0-3 1-2 1-3 2-3 2-3 1-1",
        "0-1 1-2 2-3 0-3 0-4 4-3 3-5 5-6 6-7 7-5",
        "0-1 0-2 0-3 1-2 1-4 4-5 5-3 2-3",
    ],
)
def test_chi_squared(text, weighted):
    edges, rng = pairs(text), np.random.default_rng(5)
    g = Graph(edges, weights=rng.uniform(0.5, 2.5, len(edges)))
    sampler = TreeSampler(g, weighted)
    assert_fits(g, [sampler.draw(rng) for _ in range(8000)], weighted)


def test_chi_squared_over_seeds():
    g = Graph(nx.complete_graph(4))
    assert_fits(g, [random_spanning_tree(g, seed).ids for seed in range(800)], False)


def test_heavy_edges_do_not_trap_the_walk():
    g = Graph(pairs("0-1 0-1 2-3 2-3 0-2 1-3 0-3"), weights=[2e30, 1e30, 1e30, 1e30, 1, 2, 3])
    rng = np.random.default_rng(1)
    assert_fits(g, [random_spanning_tree(g, rng).ids for _ in range(300)], True)


def test_chi_squared_of_the_way_out_of_a_trap(monkeypatch):
    monkeypatch.setattr("planum.spanning.sampling._walk_budget", lambda n, m: 0)
    rng = np.random.default_rng(2)
    g = Graph(nx.wheel_graph(5), weights=rng.uniform(0.5, 3, 8))
    sampler = TreeSampler(g, True)
    assert_fits(g, [sampler.draw(rng) for _ in range(3000)], True)
    monkeypatch.setattr("planum.spanning.sampling._SMALL_CORE", 4)
    with pytest.raises(InputError, match="too uneven"):
        sampler.draw(rng)


def test_two_clusters_joined_by_light_edges():
    g = Graph([*nx.barbell_graph(30, 0).edges, (0, 59)])
    g = Graph(g, weights=[1 if (u < 30) == (v < 30) else 1e-250 for u, v in g.edges])
    tree = random_spanning_tree(g, 1)
    assert nx.is_tree(tree.to_graph().to_networkx())
    assert sum((u < 30) != (v < 30) for u, v in tree) == 1


def test_samples_of_large_graphs_are_trees_and_repeat():
    for g in map(
        Graph, [nx.grid_2d_graph(40, 40), nx.cycle_graph(30_000), nx.barbell_graph(9, 99)]
    ):
        tree = random_spanning_tree(g, 7)
        assert len(tree) == g.n - 1
        assert nx.is_connected(tree.to_graph().to_networkx())
        assert tree == random_spanning_tree(g, 7) != random_spanning_tree(g, 8)


@pytest.mark.parametrize(
    ("g", "message"),
    [
        ([], "the empty graph"),
        ([("a", 1), ((2, 3), "d")], r"nodes 'a' and \(2, 3\) are not connected"),
        (Graph([("a", "b"), ("b", "c")], weights=[1, 0]), "'a' and 'c' .* of positive weight"),
        (Graph([("a", "b"), ("b", "c")], weights=[1, -2]), "edge 1, .* negative weight -2"),
        (Graph([(0, 1), (0, 1)], weights=[1e-200, 1e200]), "too far apart"),
    ],
)
def test_what_cannot_be_sampled(g, message):
    with pytest.raises(InputError, match=message):
        random_spanning_tree(g)


def test_negative_weights_can_be_ignored():
    g = Graph([(0, 1)], weights=[-1])
    assert list(random_spanning_tree(g, weighted=False)) == [(0, 1)]
    assert log_count_spanning_trees(g) == 0
    with pytest.raises(InputError, match="negative weight"):
        log_count_spanning_trees(g, weighted=True)
