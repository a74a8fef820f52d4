"""Trees by weight; and sampling and weighing where the plain ways are slow."""

import json
import math
from collections import Counter
from fractions import Fraction
from itertools import islice

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

import planum
from planum import Graph, InputError, generate, spanning, spanning_trees
from planum.spanning._thin import BandSampler
from planum.spanning.pieces import whole

WEIGHTS = [
    lambda rng, m: rng.integers(-2, 3, m),
    lambda rng, m: rng.normal(size=m),
    lambda rng, m: rng.choice([0.1, 0.2, 0.3, 1e17, -1e-320], m),
    lambda rng, m: rng.choice([1.7e308, -1.7e308, 1e308], m),
]


@pytest.mark.parametrize("reverse", [False, True])
def test_every_tree_comes_once_and_in_exact_order(reverse):
    rng = np.random.default_rng(0)
    for run in range(120):
        n, m = rng.integers(1, 7), rng.integers(0, 12)
        g = Graph(rng.integers(0, n, (m, 2)), range(n), weights=WEIGHTS[run % 4](rng, m))
        trees = [sorted(t.ids) for t in spanning_trees(g, order="weight", reverse=reverse)]
        assert sorted(trees) == sorted(sorted(tree.ids) for tree in spanning_trees(g))
        sums = [sum(map(Fraction, g.weights[tree])) for tree in trees]
        assert sums == sorted(sums, reverse=reverse)


def test_the_lightest_trees_are_those_of_networkx():
    grid = generate.grid(4, 4)
    g = Graph(grid, weights=np.random.default_rng(0).integers(1, 20, grid.m))
    theirs = islice(nx.SpanningTreeIterator(nx.Graph(g.to_networkx())), 40)
    ours = islice(spanning_trees(g, order="weight"), 40)
    assert [tree.weight for tree in ours] == [tree.size("weight") for tree in theirs]


@pytest.mark.parametrize(
    "options",
    [
        {"order": "size"},
        {"reverse": True},
        {"order": "weight", "part": (0, 2)},
        {"order": "weight", "method": "char"},
    ],
)
def test_options_that_do_not_go_together(options):
    with pytest.raises(InputError):
        spanning_trees(generate.complete(3), **options)


def test_the_command_lists_by_weight(run):
    table = "source,target,weight\na,b,1\nb,c,2\nc,a,-4\n"
    for flags, weights in ([], [-3, -2, 3]), (["--reverse"], [3, -2, -3]):
        lines = run("trees", "-", "--order", "weight", "--json", *flags, stdin=table).out
        assert [json.loads(line)["weight"] for line in lines.splitlines()] == weights
    assert run("trees", "-", "--order", "weight", "--count", stdin=table).status == 2


@pytest.mark.parametrize(
    "peer", [nx.ladder_graph(4), nx.wheel_graph(5), nx.circular_ladder_graph(3), nx.star_graph(2)]
)
def test_the_sampler_for_thin_graphs_by_chi_squared(peer):
    rng = np.random.default_rng(0)
    edges = [*peer.edges, *list(peer.edges)[-2:]]
    g = Graph(edges, weights=rng.uniform(1, 2, len(edges)))
    thin, draws = BandSampler(whole(g), g.weights), 20_000
    seen = Counter(tuple(sorted(thin.tree(rng).tolist())) for _ in range(draws))
    odds = {tuple(sorted(t.ids.tolist())): g.weights[t.ids].prod() for t in spanning_trees(g)}
    assert set(seen) <= set(odds)
    expected = np.array(list(odds.values()))
    assert chisquare([seen[t] for t in odds], draws * expected / expected.sum()).pvalue > 1e-3


@pytest.mark.parametrize("rails", [2, 4])
def test_a_long_ladder_is_sampled(rails):
    g = generate.grid(rails, 30_000)
    tree = planum.random_spanning_tree(g, 0)
    assert (len(tree), len(planum.components(tree.to_graph()))) == (g.n - 1, 1)
    if rails == 2:  # far from the ends, a rung is in the tree with the chance 1 / sqrt(3)
        gap = np.abs(np.diff(g.ends)).ravel()
        rungs = gap == min(set(gap.tolist()), key=lambda size: (gap == size).sum())
        assert rungs[tree.ids].sum() / rungs.sum() == pytest.approx(3**-0.5, abs=0.01)


def test_the_weighted_sum_of_a_grid_with_float_weights():
    grid = generate.grid(18, 18)
    g = Graph(grid, weights=np.random.default_rng(0).random(grid.m))
    total = spanning.weighted_tree_sum(g)
    laplacian = nx.laplacian_matrix(g.to_networkx()).toarray()[1:, 1:]
    logarithm = math.log(total.numerator) - math.log(total.denominator)
    assert logarithm == pytest.approx(np.linalg.slogdet(laplacian)[1], abs=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_huge_and_tiny_weights_together_stay_in_order(seed):
    sizes = [1.7976931348623157e308, 1.7e308, 1e308, 1.0, 1.5e-323, 1e-323, 5e-324]
    rng, k5 = np.random.default_rng(seed), planum.generate.complete(5)
    weights = rng.choice(sizes, 10) * rng.choice([-1, 1], 10)
    trees = planum.spanning_trees(planum.Graph(k5, weights=weights), order="weight")
    totals = [sum(map(Fraction, weights[tree.ids].tolist())) for tree in trees]
    assert (len(totals), totals) == (125, sorted(totals))
