import networkx as nx
import numpy as np
from oracles import random_multigraph

from planum.core.parts import blocks, bundles, components, has_parallel_edges


def test_components_and_blocks_agree_with_networkx():
    rng = np.random.default_rng(0)
    for _ in range(500):
        g = random_multigraph(rng, 20)
        peer = nx.Graph(g.simple().to_networkx())
        count, component = components(g.n, g.ends.ravel())
        found = [set(np.flatnonzero(component == c).tolist()) for c in range(count)]
        assert found == list(nx.connected_components(peer))
        count, block = blocks(g.n, g.ends.ravel())
        found = [np.unique(g.ends[block == b]).tolist() for b in range(count)]
        assert sorted(found) == sorted(map(sorted, nx.biconnected_components(peer)))
        assert np.array_equal(block < 0, g.ends[:, 0] == g.ends[:, 1])


def test_bundles_against_a_dict():
    rng = np.random.default_rng(0)
    for n in range(1, 30):
        ends = rng.integers(0, n, (3 * n, 2), np.int32)
        seen = {}
        expected = [seen.setdefault(frozenset(pair), len(seen)) for pair in ends.tolist()]
        of_edge, first = bundles(n, ends.ravel())
        assert of_edge.tolist() == expected
        assert first.tolist() == [expected.index(b) for b in range(len(seen))]


def test_parallel_edges_against_sets():
    rng = np.random.default_rng(0)
    for n in 100 * [1, 3, 6, 2**28]:
        ends = n - 1 - rng.integers(min(n, 6), size=(rng.integers(6), 2), dtype=np.int32)
        for directed, key in ((False, frozenset), (True, tuple)):
            repeats = len(set(map(key, ends.tolist()))) < len(ends)
            assert has_parallel_edges(n, ends.ravel(), directed) == repeats
