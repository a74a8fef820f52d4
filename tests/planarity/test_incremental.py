"""Each answer of the incremental test against a fresh one."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from oracles import K5, K33, nearly_planar
from spqr_checks import random_multigraph

import planum
from planum import Graph, IncrementalPlanarity, InputError, NotPlanarError, generate
from planum.planarity.edge_addition import is_planar


def nearby_pairs(rng, n):
    starts = rng.integers(n, size=4 * n)
    return np.column_stack((starts, (starts + rng.integers(0, 5, 4 * n)) % n))


OFFERS = {
    "any": lambda rng, n: rng.integers(n, size=(4 * n, 2)),
    "nearby": nearby_pairs,
    "all kinds of skeletons": lambda rng, n: random_multigraph(rng, n - 1)[1],
    "mesh": lambda rng, n: nearly_planar(rng, n, 2).ends,
    "hubs": lambda rng, n: rng.permutation(generate.maximal_planar_graph(n, seed=rng).ends),
}


@pytest.mark.parametrize("family", OFFERS)
def test_long_random_runs(family):
    rng = np.random.default_rng(len(family))
    for n in [*range(5, 45), 120, 300]:
        test, tail = IncrementalPlanarity(), []
        for u, v in [*OFFERS[family](rng, n).tolist(), *rng.integers(n, size=(n, 2)).tolist()]:
            a, b = rng.integers(n, size=2).tolist()
            assert test.can_add(a, b) == is_planar(n, np.array([*tail, a, b], np.int32))
            fits = is_planar(n, np.array([*tail, u, v], np.int32))
            assert test.add_edge(u, v) == fits
            tail += [u, v] * fits
        assert [v for edge in test.graph.edges for v in edge] == tail
        planum.verify_embedding(test.graph, test.embedding)


def test_a_large_run_is_planar_and_refuses_with_reason():
    rng = np.random.default_rng(1)
    offers = nearly_planar(rng, 5000, 500)
    test = IncrementalPlanarity()
    answers = np.array(test.add_edges(offers))
    assert planum.is_planar(test.graph)
    for e in rng.choice(np.flatnonzero(~answers), 20):
        assert not planum.is_planar(np.vstack((offers.ends[:e][answers[:e]], offers.ends[e])))


def test_hubs_that_are_asked_about_again():
    rim = [(v, (v + 1) % 60) for v in range(60)]
    test = IncrementalPlanarity(rim + [(hub, v) for hub in "ab" for v in range(60)])
    assert [test.can_add("a", "b"), test.can_add("b", "a"), test.can_add("a", 7)] == [0, 0, 1]
    test = IncrementalPlanarity(rim + [("ab"[v // 30], v) for v in range(60)])
    assert [test.can_add("a", "b"), test.can_add("a", "b"), test.add_edge("b", "a")] == [1, 1, 1]


@pytest.mark.parametrize(("edges", "kind"), [(K5, "K5"), (K33, "K33")])
def test_an_obstruction_holds_the_refused_edge(edges, kind):
    test = IncrementalPlanarity([*edges[1:], (0, "aside")])
    found = test.obstruction(*edges[0])
    assert (found.kind, found.graph.edges[-1]) == (kind, edges[0])
    assert set(found.edges) == set(edges)
    assert test.obstruction(*edges[1]) is test.obstruction(0, "new") is None
    assert (test.graph.m, "new" in test.graph.nodes) == (len(edges), False)


def test_the_start_keeps_its_data():
    start = Graph([("a", "b")], ["a", "b", "alone"], weights=[5], node_data={"x": [1, 2, 3]})
    test = IncrementalPlanarity(start)
    assert test.graph is start
    test.add_edge("b", np.int64(7))
    twin = pickle.loads(pickle.dumps(test))
    assert twin.add_edge("a", 7)
    assert repr(test.graph.nodes) == "('a', 'b', 'alone', 7)"
    assert (test.graph.weights.tolist(), twin.graph.node_data["x"]) == ([5, 1], [1, 2, 3, None])


def test_bad_input_changes_nothing():
    with pytest.raises(NotPlanarError):
        IncrementalPlanarity(K5)
    test = IncrementalPlanarity([(0, 1)])
    for label in ([], float("nan")):
        for call in (test.add_edge, test.can_add, test.obstruction):
            with pytest.raises(InputError):
                call("new", label)
        with pytest.raises(InputError):
            test.add_edges([(1, 2), (2, label)])
    assert test.graph == Graph([(0, 1)])


def test_threads_share_a_test():
    g, test = generate.maximal_planar_graph(3000, seed=1), IncrementalPlanarity()
    with ThreadPoolExecutor(4) as pool:
        assert all(map(all, pool.map(test.add_edges, np.array_split(g.ends, 40))))
    assert (test.graph.n, test.graph.m) == (g.n, g.m)
