import os
import pickle
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from networkx.algorithms.planarity import get_counterexample
from networkx.algorithms.tests.test_planarity import check_counterexample, check_embedding
from oracles import K5, random_multigraph

from planum.backend._interface import convert_from_nx, convert_to_nx

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")
KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


@pytest.mark.parametrize("kind", KINDS)
def test_the_answers_pass_networkxs_own_checks(kind):
    rng = np.random.default_rng(0)
    for _ in range(60):
        g = random_multigraph(rng)
        names = [[v, str(v), (v, v)][v % 3] for v in range(g.n)]
        G = nx.empty_graph(names, kind)
        G.add_edges_from((names[u], names[v]) for u, v in g.edges)
        assert convert_from_nx(G).graph.m == G.number_of_edges()
        assert convert_to_nx(convert_from_nx(G)) is G
        planar, proof = nx.check_planarity(G, True, backend="planum")
        assert planar is nx.is_planar(G, backend="planum") is nx.is_planar(G, backend="networkx")
        if planar:
            assert type(proof) is nx.PlanarEmbedding
            check_embedding(G, proof)
            assert all(proof.pred[v][u] is data for u, v, data in proof.edges(data=True))
            assert len(nx.combinatorial_embedding_to_pos(proof)) == g.n
        else:
            check_counterexample(G, proof)
            check_counterexample(G, get_counterexample(G, backend="planum"))
            assert nx.check_planarity(G, backend="planum") == (False, None)


def test_a_planar_graph_has_no_counterexample():
    with pytest.raises(nx.NetworkXException, match="no counter example"):
        get_counterexample(nx.Graph(), backend="planum")


def test_changes_are_seen_also_through_a_view():
    G = nx.Graph(K5)
    G.add_edge(4, 5)
    graphs = G, G.subgraph(range(5)), G.to_directed(as_view=True)
    assert not any(nx.is_planar(H, backend="planum") for H in graphs)
    G.remove_edge(0, 1)
    assert all(nx.is_planar(H, backend="planum") for H in graphs)
    assert nx.is_planar(pickle.loads(pickle.dumps(G)), backend="planum")


@pytest.mark.parametrize("kind", KINDS)
def test_is_isomorphic_agrees_with_networkx(kind):
    rng, answers = np.random.default_rng(0), set()
    for _ in range(150):
        G, H = (kind(rng.integers(0, 3, (3, 2)).tolist()) for _ in "GH")
        answers.add(answer := nx.is_isomorphic(G, H, backend="planum"))
        assert answer is nx.is_isomorphic(G, H, backend="networkx")
    assert answers == {True, False}


def test_is_isomorphic_declines_what_it_cannot_answer():
    k5, path = nx.Graph(K5), nx.path_graph(3)
    for args in (k5, k5), (path, k5), (path, path, lambda a, b: False):
        with pytest.raises(NotImplementedError):
            nx.is_isomorphic(*args, backend="planum")
    with pytest.raises(nx.NetworkXError, match="same type"):
        nx.is_isomorphic(path, path.to_directed(), backend="planum")
    with nx.config.backend_priority(algos=["planum"]):
        assert nx.is_isomorphic(k5, k5)
        assert not nx.is_isomorphic(path, path, node_match=lambda a, b: False)


def python(*args, **variables):
    return subprocess.run(
        [sys.executable, *args], env=os.environ | variables, capture_output=True, text=True
    )


def test_the_kernels_load_only_when_the_priority_sends_a_call():
    script = """
import sys, networkx as nx
G = nx.complete_graph(5)
nx.config.backend_priority.algos = ["planum"]
nx.check_planarity(G)
print([name for name in sys.modules if name.startswith(("planum.graph", "numpy"))])
nx.config.backend_priority.generators = ["planum"]
nx.check_planarity(G)
print(list(G.__networkx_cache__["backends"]), nx.shortest_path(nx.path_graph(2), 0, 1))
"""
    answer = python("-c", script)
    assert answer.stdout == "[]\n['planum'] [0, 1]\n", answer.stderr


@pytest.mark.slow
def test_networkxs_own_tests(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    modules = [f"networkx.algorithms.tests.test_{name}" for name in ("planarity", "planar_drawing")]
    answer = python(
        *("-m", "pytest", "-p", "no:cacheprovider", "--pyargs", *modules),
        *("-rP", "--log-level=DEBUG"),
        NETWORKX_TEST_BACKEND="planum",
        NETWORKX_FALLBACK_TO_NX="True",
        PYTEST_DISABLE_PLUGIN_AUTOLOAD="1",
    )
    assert answer.returncode == 0, answer.stdout[-3000:]
    assert "xfailed" not in answer.stdout
    assert answer.stdout.count("Using backend 'planum' for call to 'check_planarity'") > 10
