import pickle
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from oracles import K5, K33, nearly_planar, networkx_says_planar, random_multigraph, shuffled

from planum import EdgeSet, Graph, InputError, NotPlanarError, is_planar, planar_subgraph
from planum.subgraphs._subgraph import METHODS


def weighted(g, rng):
    kinds = [None, rng.integers(0, 5, g.m), rng.random(g.m), rng.lognormal(0, 5, g.m)]
    return Graph(g, weights=kinds[rng.integers(4)])


def naive_greedy(g):
    kept = []
    for e in np.argsort(-g.weights, kind="stable"):
        if is_planar(g.ends[[*kept, e]]):
            kept.append(e)
    return sorted(kept)


def brute_force_cost(g, forced=()):
    free = [e for e in range(g.m) if e not in forced]
    subsets = [ids for size in range(5) for ids in combinations(free, size)]
    for ids in sorted(subsets, key=lambda ids: g.weights[list(ids)].sum()):
        if is_planar(np.delete(g.ends, ids, axis=0)):
            return g.weights[list(ids)].sum()
    raise AssertionError("four edges are not enough")


@pytest.mark.parametrize("method", METHODS)
def test_what_is_claimed_is_true_by_networkx(method):
    rng = np.random.default_rng(0)
    for _ in range(40 if method == "exact" else 150):
        g = weighted(random_multigraph(rng, 10 if method == "exact" else 16), rng)
        keep = rng.permutation(g.m)[: rng.choice([0, 8])]
        result = planar_subgraph(g, method, keep=keep)
        kept = list(result.kept)
        assert sorted([*result.kept.ids, *result.removed.ids]) == list(range(g.m))
        assert set(keep) <= set(result.kept.ids)
        assert networkx_says_planar(kept)
        assert result.embedding.genus == 0
        assert result.embedding.graph.edges == kept
        assert result.lower_bound <= result.cost == pytest.approx(result.removed.weight)
        assert result.maximal or method in ("ozawa-takahashi", "planarize")
        if result.maximal:
            assert not any(networkx_says_planar([*kept, edge]) for edge in result.removed)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "runs"), [(8, 500), (20, 400), (60, 100), (400, 6)])
def test_greedy_equals_the_naive_loop(n, runs):
    rng = np.random.default_rng(n)
    for run in range(runs):
        sparse = shuffled(rng.integers(0, n, (rng.integers(n, 3 * n), 2)), n, rng)
        g = nearly_planar(rng, n, rng.integers(n)) if run % 2 else sparse
        g = Graph(g, weights=rng.integers(-9, 9, g.m))
        assert planar_subgraph(g, "greedy").kept.ids.tolist() == naive_greedy(g)


@pytest.mark.parametrize(
    ("g", "fewest"),
    [
        (nx.petersen_graph(), 2),
        (nx.heawood_graph(), 3),
        (nx.hypercube_graph(4), 4),
        (nx.complete_graph(7), 6),
        (nx.complete_bipartite_graph(4, 5), 6),
        (nx.grid_2d_graph(4, 5, periodic=True), 4),  # above Euler's bound
    ],
)
def test_known_optima_are_found_and_proved(g, fewest):
    result = planar_subgraph(g, "exact")
    assert (len(result.removed), result.lower_bound, result.optimal) == (fewest, fewest, True)
    assert len(planar_subgraph(g).removed) == fewest


def test_exact_agrees_with_brute_force_and_no_bound_exceeds_it():
    rng = np.random.default_rng(1)
    pairs = np.array(list(combinations(range(7), 2)))
    for run in range(40):
        edges = rng.permutation(pairs)[:15].tolist()
        (u, v), edges = edges[0], edges[1:]
        weights = rng.uniform(1, 2, 17) if run % 2 else rng.integers(3, 7, 17)
        g = Graph([*edges, (u, 7), (7, v), edges[0]], weights=weights)
        forced = [3, 4, 5][: run % 4]
        best = brute_force_cost(g, forced)
        exact = planar_subgraph(g, "exact", keep=forced)
        assert exact.optimal
        assert exact.cost == pytest.approx(best)
        for method in METHODS:
            result = planar_subgraph(g, method, keep=forced)
            assert result.lower_bound - 1e-9 <= best <= result.cost + 1e-9
            assert not result.optimal or result.cost == pytest.approx(best)


def test_exact_improves_on_a_poor_start(monkeypatch):
    monkeypatch.setattr("planum.subgraphs._subgraph.improve", lambda *_, **__: None)
    graphs = [nx.gnm_random_graph(13, 29, seed=seed) for seed in range(8)]
    poor = [planar_subgraph(g).cost for g in graphs]
    exact = [planar_subgraph(g, "exact").cost for g in graphs]
    monkeypatch.undo()
    assert sum(poor) > sum(exact)
    assert exact == [planar_subgraph(g).cost for g in graphs]


def test_a_search_is_repeatable_and_gains_with_time():
    g = Graph(nx.gnm_random_graph(60, 200, seed=0))

    def stop(done, total):
        raise StopIteration

    result = planar_subgraph(g, seed=5)
    assert result.removed == planar_subgraph(g, seed=5).removed != planar_subgraph(g).removed
    hurried = planar_subgraph(g, seed=5, time_limit=0)
    assert hurried.removed == planar_subgraph(g, seed=5, progress=stop).removed
    assert hurried.maximal
    assert hurried.cost > result.cost
    unproved = planar_subgraph(g, "exact", time_limit=0.3)
    assert not unproved.optimal
    assert 200 - (3 * 60 - 6) <= unproved.lower_bound < unproved.cost


def test_stray_edges_are_picked_out_of_a_grid():
    rng = np.random.default_rng(0)
    grid = Graph(nx.grid_2d_graph(60, 60))
    g = shuffled(np.vstack((grid.ends, rng.integers(0, grid.n, (20, 2)))), grid.n, rng)
    assert len(planar_subgraph(g).removed) <= 20


def test_keep_takes_pairs_ids_and_edge_sets():
    g = Graph(K33, weights=range(1, 10))
    assert planar_subgraph(g).removed.ids.tolist() == [0]
    for keep in ([(3, 0), (0, 4)], [0, 1], EdgeSet(g, [1, 0])):
        assert planar_subgraph(g, keep=keep).removed.ids.tolist() == [2]


def test_keep_that_is_not_planar_is_refused_with_proof():
    with pytest.raises(NotPlanarError) as caught:
        planar_subgraph([(7, 8), *K5], keep=K5)
    caught.value.kuratowski.verify()
    assert caught.value.kuratowski.edges.ids.tolist() == list(range(1, 11))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"keep": [(0, 1)]}, r"\(0, 1\), which is no edge"),
        ({"keep": [(0, 9)]}, "9, which is not in nodes"),
        ({"keep": [9]}, "outside 0..8"),
        ({"keep": 3}, "must list edges"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"method": "magic"}, "unknown method"),
        ({"seed": "x"}, "seed"),
        ({}, r"edge \(0, 3\) has the negative weight -1"),
    ],
)
def test_bad_arguments(options, message):
    g = Graph(K33, weights=range(-1, 8))
    with pytest.raises(InputError, match=message):
        planar_subgraph(g, weighted=not options, **options)


def test_a_result_pickles():
    result = planar_subgraph(K5)
    assert pickle.loads(pickle.dumps(result)).removed == result.removed


@pytest.mark.parametrize(
    "edges",
    [
        "12 13 14 16 23 24 25 34 36 45 56",
        "12 13 14 15 17 23 24 25 27 34 35 37 46 56 67",
        "12 13 15 17 24 26 34 36 45 47 57 67",
        "12 13 14 17 25 26 27 35 36 37 46 56 67",
        "12 13 17 24 25 34 35 46 57 67",
    ],
)
def test_jayakumar_is_maximal_where_the_thesis_is_not(edges):
    g = Graph([tuple(map(int, edge)) for edge in edges.split()], range(1, 8))
    result = planar_subgraph(g, "jayakumar")
    assert set(planar_subgraph(g, "planarize").kept) <= set(result.kept)
    assert networkx_says_planar(result.kept)
    assert result.removed
    assert not any(networkx_says_planar([*result.kept, edge]) for edge in result.removed)
