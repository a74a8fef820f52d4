"""tmfg, and what it shares with pmfg."""

import pickle
import warnings
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import planum
from planum import Graph, InputError, PlanumWarning, pmfg, tmfg

both = pytest.mark.parametrize("method", [pmfg, tmfg])


def correlations(n, seed=0):
    rng = np.random.default_rng(seed)
    return np.corrcoef(
        rng.normal(size=(n, 3)) @ rng.normal(size=(3, 40)) + rng.normal(size=(n, 40))
    )


def naive_cliques(w):
    n = len(w)
    mean = np.mean([w[pair] for pair in combinations(range(n), 2)])
    strength = [sum(w[u, v] for v in range(n) if v != u and w[u, v] > mean) for u in range(n)]
    first = sorted(np.argsort(strength)[-4:].tolist())
    cliques, faces = [tuple(first)], set(combinations(first, 3))
    waiting = set(range(n)) - set(first)
    while waiting:
        _, face, v = max((w[v, list(face)].sum(), face, v) for face in faces for v in waiting)
        faces ^= set(combinations(sorted([*face, v]), 3))
        waiting.remove(v)
        cliques.append((*face, v))
    return cliques


@pytest.mark.parametrize("n", [4, 5, 9, 40])
def test_tmfg_equals_the_naive_loop(n):
    for seed in range(4):
        w = np.abs(correlations(n, seed))
        g = tmfg(w)
        assert g.cliques == naive_cliques(w)
        peer = nx.Graph(list(g.edges))
        assert nx.is_chordal(peer)
        assert set(map(frozenset, nx.find_cliques(peer))) == set(map(frozenset, g.cliques))
        for separator in g.separators:
            assert not nx.is_connected(peer.subgraph(set(peer) - set(separator)))


@both
@pytest.mark.parametrize("n", [0, 1, 2, 3, 4, 5, 6, 17, 300])
def test_the_embedding_comes_without_a_test(method, n, monkeypatch):
    monkeypatch.delattr("planum.subgraphs._filtered.embed")
    for matrix in correlations(max(n, 2))[:n, :n], np.ones((n, n)):
        g = pickle.loads(pickle.dumps(method(matrix)))
        assert planum.Map(g, g.embedding.succ).genus == 0
        assert g.embedding.graph == g
        assert g.m == (3 * n - 6 if n > 2 else n // 2)


@both
def test_ranks(method):
    w = correlations(20)
    g = method(w, rank="absolute")
    assert g.edges == method(np.abs(w)).edges
    assert g.weights.min() < 0
    assert np.allclose(g.weights, [w[edge] for edge in g.edges])
    near = method(1 - w, rank="distance")
    assert near.edges == method(w - w.min()).edges
    assert near.weights.min() > 0
    with pytest.raises(InputError, match="unknown rank"):
        method(w, rank="size")


@both
def test_distances_taken_for_similarities_get_a_warning(method):
    w = correlations(6)
    distances = 1 - w - np.diag(np.diag(1 - w))
    with pytest.warns(PlanumWarning, match='rank="distance"'):
        method(distances)
    with warnings.catch_warnings(action="error"):
        warnings.simplefilter("ignore", ResourceWarning)  # from what other tests left behind
        method(distances, rank="distance")
        method(np.abs(w))
        method(-distances)


@both
@pytest.mark.parametrize("blank", [0, np.nan, None])
def test_one_triangle_is_enough(method, blank):
    w = correlations(8).round(6)
    for shown in np.tri(8, dtype=bool), ~np.tri(8, dtype=bool):
        half = np.where(shown, w, blank)
        assert method(half) == method(pd.DataFrame(half)) == method(w)


@both
def test_a_filtered_graph_is_saved_as_a_graph(method, tmp_path):
    g = method(correlations(7), nodes="abcdefg")
    planum.save(g, tmp_path / "g.json")
    assert planum.load(tmp_path / "g.json") == g == Graph(g)


def test_an_asymmetry_far_from_the_diagonal_is_found():
    w = correlations(300)
    w[290, 3] += 0.1
    with pytest.raises(InputError, match=r"cell \(3, 290\)"):
        tmfg(w)


@pytest.mark.parametrize("levels", [1, 2, 5])
def test_ties_cost_tmfg_no_more_searches(monkeypatch, levels):
    from planum.subgraphs import _tmfg

    searches, search, n = [], _tmfg.best_node, 300
    monkeypatch.setattr(_tmfg, "best_node", lambda *args: searches.append(1) or search(*args))
    upper = np.triu(np.random.default_rng(0).integers(levels, size=(n, n)), 1)
    assert planum.tmfg(upper + upper.T + np.eye(n)).m == 3 * n - 6
    assert len(searches) < 8 * n
