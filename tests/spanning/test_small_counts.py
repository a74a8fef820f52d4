"""Counting in floating point is exact wherever it answers."""

import flint
import networkx as nx
import numpy as np

from planum import Graph, count_spanning_trees
from planum.graph import tail_of
from planum.spanning._small import MOST_NODES, count_small


def test_small_counts_are_those_of_an_exact_determinant():
    rng, largest, refused = np.random.default_rng(1), 0, 0
    for _ in range(600):
        n = int(rng.integers(2, MOST_NODES + 1))
        ends = rng.integers(0, n, (rng.integers(n * (2 + 80 // n)), 2))
        laplacian = np.zeros((n, n), int)
        np.add.at(laplacian, (ends.ravel(), ends.ravel()), 1)
        np.add.at(laplacian, (ends.ravel(), ends[:, ::-1].ravel()), -1)
        exact = int(flint.fmpz_mat(laplacian[1:, 1:].tolist()).det())
        count, has_parallels = count_small(n, tail_of(Graph(ends, range(n))))
        assert count in (exact, None)
        assert has_parallels == (nx.Graph(ends.tolist()).size() < len(ends))
        largest, refused = max(largest, count or 0), refused + (count is None)
    assert largest > 10**11
    assert 0 < refused < 300


def test_complete_graphs_on_both_sides_of_the_limit():
    for n in range(2, MOST_NODES + 3):
        count = count_spanning_trees(nx.complete_graph(n))
        assert (type(count), count) == (int, n ** (n - 2))
