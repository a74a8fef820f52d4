import pickle
import random
import signal
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, islice

import networkx as nx
import numpy as np
import pytest
from oracles import pairs
from spanning_oracles import brute_force, listed, sparse_multigraph, subdivided

from planum import Graph, InputError, count_spanning_trees, spanning_tree_batches, spanning_trees

STARTS = ["bfs", "dfs", "heuristic-1", "heuristic-2"]
METHODS = ["auto", "char", "mod-char", "gabow-myers"]
WAYS = [
    {"method": "auto"},
    {"method": "gabow-myers"},
    *({"method": "mod-char", "start": start} for start in STARTS),
    *({"method": "char", "start": s, "compress": c} for s in STARTS for c in (False, True)),
]


def test_every_graph_of_up_to_six_nodes():
    graphs = [g for g in nx.graph_atlas_g() if len(g) <= 6]
    assert sum(len(g) > 0 and nx.is_connected(g) for g in graphs) == 143  # OEIS A001349
    for g in map(Graph, graphs):
        expected = brute_force(g)
        assert count_spanning_trees(g) == len(expected)
        for way in WAYS:
            assert listed(g, **way) == expected, (g.edges, way)


def test_random_multigraphs():
    rng = random.Random(1)
    for _ in range(120):
        g = sparse_multigraph(rng)
        expected = brute_force(g)
        assert count_spanning_trees(g) == len(expected)
        for way in WAYS:
            assert listed(g, size=rng.choice([1, 3, None]), **way) == expected, (g.edges, way)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "g",
    [
        nx.complete_graph(7),
        nx.grid_2d_graph(4, 4),
        nx.random_regular_graph(3, 14, seed=2),
        nx.barbell_graph(5, 6),
        subdivided(nx.complete_graph(4), 9),
        nx.MultiGraph([(0, 1)] * 300 + [(1, 2)] * 40 + [(0, 2)] * 3),
    ],
)
def test_as_many_distinct_trees_as_the_determinant_says(g, method):
    graph = Graph(g)
    rows = np.concatenate(list(spanning_tree_batches(graph, method)))
    keys = np.random.default_rng(0).integers(0, 2**63, graph.m, np.uint64)[rows].sum(axis=1)
    assert len(rows) == len(np.unique(keys)) == round(nx.number_of_spanning_trees(g))
    for ids in rows[:: len(rows) // 50]:
        assert nx.is_tree(nx.MultiGraph(graph.ends[ids].tolist()))


@pytest.mark.parametrize("method", METHODS)
def test_smallest_graphs(method):
    assert list(spanning_trees([], method)) == []
    assert list(spanning_trees(pairs("0-1 2-3"), method)) == []
    assert [list(tree) for tree in spanning_trees([("a", "a")], method)] == [[]]
    assert [b.shape for b in spanning_tree_batches(Graph([], [1]), method)] == [(1, 0)]
    assert len(list(spanning_trees(pairs("0-1 0-1 1-2 2-0"), method))) == 5
    trees = spanning_trees([("a", 1), (1, (2, 3))], method)
    assert set(next(trees)) == {("a", 1), (1, (2, 3))}
    assert next(trees, None) is None


@pytest.mark.parametrize("way", [*WAYS[:3], *WAYS[6::2]], ids=str)
def test_first_tree_of_a_large_graph(way):
    n = 10**5
    rim = np.arange(1, n)
    wheel = np.r_[np.c_[0 * rim, rim], np.c_[rim, np.roll(rim, 1)]]
    for edges in wheel, np.c_[np.arange(n), np.roll(np.arange(n), 1)]:
        tree = next(spanning_trees(Graph(edges, range(n)), **way))
        assert len(tree) == n - 1
        assert count_spanning_trees(tree) == 1


def test_a_kept_tree_is_its_own():
    trees = spanning_trees(nx.complete_graph(9))
    first = next(trees)
    before = list(first)
    tracemalloc.start(10)
    kept = list(islice(trees, 0, 100_000, 5000))
    del trees
    peak = tracemalloc.get_traced_memory()[1]
    # Not what threads of other tests, or of pytest, allocate meanwhile.
    ours = tracemalloc.take_snapshot().filter_traces(
        [tracemalloc.Filter(True, __file__, all_frames=True)]
    )
    held = sum(trace.size for trace in ours.traces)
    tracemalloc.stop()
    assert 0 < held < 50_000
    assert peak < 2_000_000
    assert list(first) == before
    assert len(set(kept)) == 20
    assert pickle.loads(pickle.dumps(first)) == first


def test_batches_have_the_size_asked_for():
    batches = list(spanning_tree_batches(nx.complete_graph(5), size=50))
    assert [(b.shape, b.dtype) for b in batches] == [((k, 4), np.int32) for k in (50, 50, 25)]


@pytest.mark.parametrize("method", METHODS)
def test_shares_are_disjoint_complete_and_even(method):
    rng = random.Random(2)
    for _ in range(25):
        g, k = sparse_multigraph(rng), rng.choice([1, 2, 3, 7])
        shares = [listed(g, method=method, part=(i, k)) for i in range(k)]
        expected = brute_force(g)
        assert sorted(tree for share in shares for tree in share) == expected
        assert all(abs(len(s) - len(expected) / k) <= 1 + len(expected) / k / 200 for s in shares)


@pytest.mark.parametrize(
    "g",
    [
        nx.complete_graph(8),
        nx.grid_2d_graph(4, 5),
        nx.cycle_graph(3000),
        nx.complete_bipartite_graph(2, 14),
        nx.barbell_graph(5, 30),
        subdivided(nx.complete_graph(4), 20),
        nx.MultiGraph([(0, 1)] * 2000 + [(1, 2)] * 500),
    ],
)
def test_threads_take_even_shares(g):
    graph = Graph(g)
    with ThreadPoolExecutor(8) as pool:
        sizes = list(pool.map(lambda i: _size_of_share(graph, i, 8), range(8)))
    assert sum(sizes) == count_spanning_trees(graph)
    assert max(sizes) <= 1.01 * min(sizes) + 1


def _size_of_share(g, i, k):
    return sum(map(len, spanning_tree_batches(g, part=(i, k))))


def test_shares_of_a_graph_too_large_to_count():
    g = Graph(nx.grid_2d_graph(40, 40))
    firsts = [next(spanning_trees(g, part=(i, 3))) for i in range(3)]
    assert len(set(firsts)) == 3
    assert all(nx.is_tree(tree.to_graph().to_networkx()) for tree in firsts)


def test_shares_on_a_loopback_cluster():
    from distributed import Client, LocalCluster

    def trees_of(g, i):
        return list(spanning_trees(g, part=(i, 4)))

    g = Graph(combinations("abcde", 2))
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        shares = client.gather([client.submit(trees_of, g, i) for i in range(4)])
    assert sorted(tuple(sorted(t.ids.tolist())) for s in shares for t in s) == brute_force(g)
    assert {len(share) for share in shares} == {31, 32}


@pytest.mark.parametrize("method", METHODS)
def test_ctrl_c_stops_a_listing(method):
    trees = spanning_tree_batches(nx.complete_graph(30), method)
    timer = threading.Timer(0.05, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):  # noqa: PT012
        timer.start()
        sum(map(len, trees))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "kruskal"}, "unknown method 'kruskal'"),
        ({"method": "char", "start": "best"}, "unknown start 'best'"),
        ({"method": "char", "start": 3}, "name a search or list the nodes"),
        ({"method": "char", "start": [0, 1]}, "has 2 0 times"),
        ({"method": "char", "start": [0, 1, 9]}, "no node 9"),
        ({"method": "char", "start": [1, 0, 2]}, "but 0 has none"),
        ({"method": "char", "start": [0, 1, 2], "part": (0, 2)}, "must name a search"),
        ({"method": "char", "compress": "no"}, "True or False"),
        ({"start": "dfs"}, "not of 'auto'"),
        ({"method": "mod-char", "compress": True}, "not of 'mod-char'"),
        *(({"part": part}, "0 <= i < k") for part in [(2, 2), (-1, 2), (0, 0)]),
        *(({"part": part}, "pair of integers") for part in [3, (1,), (0.0, 2), "12"]),
        ({"size": 0}, "at least 1"),
        ({"size": 1.5}, "an integer"),
    ],
)
def test_bad_options_fail_at_the_call(options, message):
    with pytest.raises(InputError, match=message):
        spanning_tree_batches([(0, 1), (1, 2)], **options)
