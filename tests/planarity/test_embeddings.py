"""Counting, listing and sampling embeddings, against trying every rotation."""

from collections import Counter
from itertools import islice, permutations, product
from math import factorial, prod

import networkx as nx
import numpy as np
import pytest
from oracles import geng, nearly_planar, pairs, random_multigraph
from scipy.stats import chisquare

import planum
from planum import Graph, generate


def rotation_count(g):
    return prod(factorial(max(degree - 1, 0)) for degree in g.degrees().tolist())


def plane_rotations(g):
    """Every rotation with as many faces as Euler's formula demands, all at once in an array."""
    if not g.m:
        return [()]
    rings = [np.flatnonzero(g.ends.ravel() == v).tolist() for v in np.unique(g.ends)]
    choices = [[(ring[0], *rest) for rest in permutations(ring[1:])] for ring in rings]
    picks = np.array(list(product(*(range(len(orders)) for orders in choices))))
    succ = np.empty((len(picks), 2 * g.m), int)
    for orders, pick in zip(map(np.array, choices), picks.T, strict=True):
        np.put_along_axis(succ, orders[pick], np.roll(orders[pick], -1, 1), 1)
    darts = np.arange(2 * g.m)
    least, step = np.broadcast_to(darts, succ.shape), succ[:, darts ^ 1]
    for _ in range((2 * g.m).bit_length()):
        least = np.minimum(least, np.take_along_axis(least, step, 1))
        step = np.take_along_axis(step, step, 1)
    parts = nx.number_connected_components(nx.Graph(g.ends.tolist()))
    plane = len(rings) - g.m + (least == darts).sum(axis=1) == 2 * parts
    return sorted(map(tuple, succ[plane].tolist()))


def check(g):
    expected = plane_rotations(g)
    assert planum.count_embeddings(g) == len(expected)
    assert sorted(tuple(plane.succ.tolist()) for plane in planum.embeddings(g)) == expected


@pytest.mark.parametrize("n", range(1, 8))
def test_all_small_graphs(n):
    for g in geng(n):
        if rotation_count(g) <= (50_000 if n < 7 else 1000):
            check(g)


def test_loops_and_parallel_edges():
    rng = np.random.default_rng(0)
    for _ in range(400):
        if rotation_count(g := random_multigraph(rng, 7)) <= 3000:
            check(g)


@pytest.mark.parametrize(
    "edges",
    [
        "0-1 0-1 0-2 0-2 0-3 0-4",  # blocks that nest
        "0-1 0-2 0-3 1-2 1-3 2-3 0-4 4-1 0-5 5-1 2-2",  # all three kinds of skeleton, and a loop
        "0-0 0-0 0-0 1-2 1-3 1-4",
    ],
)
def test_samples_are_uniform(edges):
    g, rng = Graph(pairs(edges)), np.random.default_rng(1)
    expected = plane_rotations(g)
    seen = Counter(tuple(planum.random_embedding(g, rng).succ) for _ in range(12 * len(expected)))
    assert sorted(seen) == expected
    assert chisquare(list(seen.values())).pvalue > 0.01


def test_large_graphs():
    assert planum.count_embeddings([(0, v) for v in range(1, 3001)]) == factorial(2999)
    assert planum.count_embeddings(generate.grid(2, 5000)) == 2**4998
    rng = np.random.default_rng(2)
    for _ in range(10):
        g = nearly_planar(rng, 1000, 0)
        for plane in (planum.random_embedding(g, rng), *islice(planum.embeddings(g), 3)):
            planum.verify_embedding(g, plane)
        assert planum.random_embedding(g, 5) == planum.random_embedding(g, 5)
