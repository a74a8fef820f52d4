"""The way that large graphs take, on graphs small enough to try thousands."""

import numpy as np
import pytest
from oracles import geng, nearly_planar, networkx_says_planar, random_multigraph, shuffled

from planum import Graph, check, generate, is_planar
from planum.core import search, threads
from planum.planarity import edge_addition
from planum.planarity._pool import Pool


@pytest.fixture(autouse=True)
def all_graphs_are_large(monkeypatch):
    monkeypatch.setattr(search, "CACHED_NODES", 0)
    monkeypatch.setattr(edge_addition.addition, "_HUB", 3)
    monkeypatch.setattr(edge_addition, "_pool", Pool(edge_addition.Prover))


def proof_of(g):
    result = check(g)
    result.verify()
    assert is_planar(g) == result.planar
    return result.planar, (
        result.embedding.succ if result else result.kuratowski.edges.ids
    ).tolist()


def test_count_of_planar_graphs():  # OEIS A005470
    assert sum(proof_of(g)[0] for g in geng(7)) == 822


def test_multigraphs_agree_with_networkx():
    rng = np.random.default_rng(1)
    for _ in range(600):
        g = random_multigraph(rng)
        assert proof_of(g)[0] == networkx_says_planar(g.ends.tolist())


def test_a_failure_in_either_half_or_above_them_is_proved():
    rng = np.random.default_rng(2)
    graphs = [nearly_planar(rng, int(rng.integers(10, 200)), i % 4) for i in range(600)]
    assert 150 <= sum(proof_of(g)[0] for g in graphs) < 450


@pytest.mark.slow
def test_the_proof_does_not_depend_on_the_threads(monkeypatch):
    rng = np.random.default_rng(3)
    graphs = [nearly_planar(rng, n, extra) for n in [30, 300] * 10 + [20_000] for extra in range(4)]
    monkeypatch.setattr(threads, "LARGE", 0)
    answers = []
    for spare in (False, True):
        monkeypatch.setattr(threads, "has_spare_core", lambda spare=spare: spare)
        answers.append([proof_of(g) for g in graphs])
    assert answers[0] == answers[1]


def test_several_components_with_loops_and_hubs():
    rng = np.random.default_rng(4)
    wheel = generate.wheel(50).ends
    ends = np.concatenate([wheel, wheel + 60, [(0, 0), (55, 55), (55, 55), (61, 60), (7, 7)]])
    for _ in range(20):
        assert proof_of(shuffled(ends.tolist(), 130, rng))[0]
    assert proof_of(Graph([], range(3))) == (True, [])
    assert proof_of(Graph()) == (True, [])
