"""No false proof, cheap bounds, and searches that stop in time."""

from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from oracles import K5, networkx_says_planar

from planum import Graph, check, components, generate, is_planar, layers, planar_subgraph
from planum.core.clock import Clock
from planum.graph import tail_of
from planum.subgraphs import METHODS, _grace, _linear
from planum.subgraphs._constraints import PlanarityConstraints
from planum.subgraphs._cores import nonplanar_blocks
from planum.subgraphs._cycles import girth, short_cycles

K6 = list(combinations(range(6), 2))
SCALES = {
    "small": lambda rng, m: rng.integers(0, 4, m),
    "1e9": lambda rng, m: 10**9 + rng.integers(0, 10, m),
    "1e15": lambda rng, m: 10**15 + rng.integers(0, 10, m),
    "near 1": lambda rng, m: 1 + 1e-12 * rng.integers(0, 10, m),
    "decimals": lambda rng, m: rng.integers(1, 5, m) / 10,
    "roots": lambda rng, m: np.sqrt(rng.integers(1, 4, m)),
    "tiny": lambda rng, m: 1e-310 * rng.random(m),
    "huge": lambda rng, m: 1e290 * rng.random(m),
    "spread": lambda rng, m: 10.0 ** rng.uniform(-100, 100, m),
    "two sizes": lambda rng, m: 10**12 * rng.integers(0, 2, m) + rng.integers(1, 9, m),
}


def minimal_removals(edges, most):
    found = []
    for size in range(most + 1):
        for ids in map(frozenset, combinations(range(len(edges)), size)):
            if not any(known <= ids for known in found) and is_planar(
                np.delete(edges, list(ids), 0)
            ):
                found.append(ids)
    return found


@pytest.fixture(scope="module")
def solved():
    """Each with all its minimal removals. The last has a rigid part that the core contracts."""
    bridged = [*K6[1:], (0, 6), (0, 7), (6, 7), (6, 1), (7, 1)]
    sparse = list(nx.petersen_graph().edges)
    return [(edges, minimal_removals(np.array(edges), 5)) for edges in (K6, sparse, bridged)]


@pytest.fixture
def poor_start(monkeypatch):
    """Annealing finds these optima itself, and would hide a bound that is too high."""
    monkeypatch.setattr("planum.subgraphs._search.SubgraphSearch.anneal", lambda *_: None)


def exact_sum(weights, ids):
    return sum(Fraction(weights[e]) for e in ids)


@pytest.mark.slow
@pytest.mark.parametrize("scale", SCALES)
def test_weights_of_every_scale_against_brute_force(scale, solved, poor_start):
    rng = np.random.default_rng(0)
    for edges, removals in 4 * solved:
        g = Graph(edges, weights=SCALES[scale](rng, len(edges)))
        keep = set(rng.permutation(g.m)[: rng.choice([0, 3])].tolist())
        best = min(exact_sum(g.weights, ids) for ids in removals if not ids & keep)
        slack = 1 if scale in ("small", "1e9", "1e15", "two sizes") else 1 + Fraction(2, 10**14)
        for method in METHODS:
            result = planar_subgraph(g, method, keep=keep)
            result.verify()
            assert result.optimal or method != "exact"
            assert Fraction(result.lower_bound) <= best * slack
            assert not result.optimal or exact_sum(g.weights, result.removed.ids) <= best * slack


def test_large_weights_on_k6():
    weights = 10**9 + np.array([3, 2, 7, 9, 3, 3, 3, 0, 0, 4, 4, 5, 8, 6, 7])
    result = planar_subgraph(Graph(K6, weights=weights), "exact")
    assert (result.cost, result.optimal) == (3_000_000_003, True)


def test_a_solver_that_talks_nonsense_proves_nothing_false(solved, poor_start, monkeypatch):
    rng, honest = np.random.default_rng(0), _linear._finite
    monkeypatch.setattr(_linear, "_finite", lambda v, k: honest(v, k) * rng.uniform(0.5, 2, k))
    for edges, removals in solved:
        g = Graph(edges, weights=rng.integers(1, 9, len(edges)))
        best = min(exact_sum(g.weights, ids) for ids in removals)
        assert planar_subgraph(g, "exact").cost == best


def test_no_maximal_subgraph_breaks_a_constraint():
    rng = np.random.default_rng(0)
    for seed in range(25):
        g = Graph(nx.gnm_random_graph(12, 27, seed=seed))
        for core in nonplanar_blocks(g, np.ones(g.m)):
            constraints = PlanarityConstraints(core, rng, Clock())
            hint = rng.random(constraints.columns) * rng.integers(0, 2, constraints.columns)
            hint[: core.m] *= 0.2
            rows = constraints.permanent().followed_by(constraints.violated(hint))
            weighed = Graph(core.tail.reshape(-1, 2), weights=rng.random(core.m))
            removed = planar_subgraph(weighed, "greedy").removed.ids
            low, high = np.zeros((2, constraints.columns), bool)
            high[core.m :] = high[removed] = low[removed] = True
            program = _linear.LinearProgram(np.zeros(len(low)), rows)
            x = program.solve(low, high, 1, Clock()).x
            assert (np.bincount(rows.row, rows.value * x[rows.column]) > rows.at_least - 1e-6).all()


def test_short_cycles_and_the_girth_agree_with_networkx():
    for seed in range(60):
        peer = nx.gnm_random_graph(25, 26 + seed // 3, seed=seed)
        peer = peer.subgraph(max(nx.connected_components(peer), key=len))
        g = Graph(peer)
        assert girth(g.n, tail_of(g)) == nx.girth(peer)
        rows = short_cycles(g.n, tail_of(g), 7, 10_000)
        ours = [sorted(sorted(g.edges[e]) for e in row if e >= 0) for row in rows.tolist()]
        theirs = [nx.utils.pairwise(cycle, cyclic=True) for cycle in nx.simple_cycles(peer, 7)]
        assert sorted(ours) == sorted(sorted(map(sorted, cycle)) for cycle in theirs)


@pytest.mark.parametrize(("a", "b"), [(3, 997), (4, 700), (40, 600)])
def test_the_girth_bound_ends_the_search_at_once(a, b, monkeypatch):
    monkeypatch.delattr("planum.subgraphs._search.SubgraphSearch.anneal")
    edges = np.random.default_rng(0).permutation(generate.complete_bipartite(a, b).ends)
    result = planar_subgraph(edges)
    assert (len(result.kept), result.optimal) == (2 * (a + b) - 4, True)


@pytest.mark.parametrize("method", ["ozawa-takahashi", "planarize", "jayakumar"])
def test_small_weights_count_beside_a_huge_one(method):
    weights = [1, 1, 1, 10**12, 1, 500, 500, 500, 1, 500]
    assert planar_subgraph(Graph(combinations(range(5), 2), weights=weights), method).cost == 1


@pytest.mark.parametrize("method", ["ozawa-takahashi", "planarize", "jayakumar"])
def test_the_heuristics_of_the_thesis_honour_keep(method):
    result = planar_subgraph(K5, method, keep=[(0, 3), (1, 3), (2, 3)])
    assert len(result.removed) == 1
    assert set(result.removed.graph.edges[result.removed.ids[0]]) not in ({0, 3}, {1, 3}, {2, 3})


def test_weighted_greedy_on_a_large_grid_with_long_edges():
    rng, grid = np.random.default_rng(0), generate.grid(224, 224)
    ends = np.vstack((grid.ends, rng.integers(0, grid.n, (grid.m // 200, 2))))
    assert is_planar(planar_subgraph(Graph(ends, weights=rng.random(len(ends))), "greedy").kept)


STOPPED = {
    "scale-free": lambda: Graph(nx.barabasi_albert_graph(7000, 3, seed=0)),
    "dense": lambda: generate.complete_bipartite(150, 150),
    "many blocks": lambda: Graph(np.concatenate([np.array(K6) + 5 * i for i in range(1500)])),
}


@pytest.mark.parametrize("kind", STOPPED)
def test_a_stopped_search_spans_the_graph_and_says_what_it_knows(kind, monkeypatch):
    monkeypatch.setattr(_grace, "EDGES", 2000)
    g = STOPPED[kind]()
    keep = np.arange(g.m - 8, g.m)
    for method in "auto", "exact":
        result = planar_subgraph(g, method, keep=keep, time_limit=0)
        result.verify()
        assert (result.maximal, result.optimal) == (False, False)
        assert np.isin(keep, result.kept.ids).all()
        assert len(components(result.kept.to_graph())) == 1
    split = layers(g, time_limit=0)
    split.verify()
    assert networkx_says_planar(split[-1])


def test_a_stopped_search_removes_nothing_from_a_planar_graph(monkeypatch):
    monkeypatch.setattr(_grace, "EDGES", 0)
    g = Graph(np.concatenate([np.array(K5[1:]) + 5 * i for i in range(50)]))
    assert check(g)
    assert planar_subgraph(g, time_limit=0).optimal
    assert len(layers(g, time_limit=0)) == 1


def test_the_users_own_solver_may_choose_its_threads():
    import highspy

    for threads in (3, 2):
        assert planar_subgraph(nx.gnm_random_graph(12, 30, seed=1), "exact").optimal
        own = highspy.Highs()
        own.setOptionValue("output_flag", False)
        own.setOptionValue("threads", threads)
        own.addVar(0, 1)
        assert own.run() == highspy.HighsStatus.kOk
    highspy.Highs.resetGlobalScheduler(True)
