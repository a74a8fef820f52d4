"""The short cuts that large graphs take give what the long ways give."""

import networkx as nx
import numpy as np
import pytest
from drawing_checks import drawn_succ, faults
from oracles import shuffled
from scipy.sparse.csgraph import dijkstra

from planum import Graph, embed, generate, layout, minimize_crossings
from planum.drawing import _driver
from planum.drawing._styles.auto.guide import adjacency
from planum.drawing._styles.auto.stress import hops_from
from planum.drawing._styles.spring import Springs


@pytest.fixture
def all_graphs_are_renumbered(monkeypatch):
    monkeypatch.setattr(_driver, "_MOST_CACHED", 3)


def mesh(seed):
    ends = generate.delaunay_triangulation(30, seed=seed).graph.ends
    return shuffled([*ends[:70], (0, 0), *ends[:2]], 30, np.random.default_rng(seed))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.usefixtures("all_graphs_are_renumbered")
def test_renumbering_keeps_the_rotation_and_the_pins(seed):
    plane = embed(mesh(seed))
    drawing = layout(plane)
    assert not faults(drawing)
    assert np.array_equal(drawn_succ(drawing), plane.succ)
    fixed = {3: (0.1, 0.7), 11: (5.3, -1.0)}
    pinned = layout(plane.graph.simple(), fixed=fixed)
    assert not faults(pinned)
    assert {v: tuple(pinned.positions[v]) for v in fixed} == fixed


@pytest.mark.usefixtures("all_graphs_are_renumbered")
def test_renumbering_keeps_the_crossings_of_a_planarization():
    found = minimize_crossings(nx.heawood_graph())
    assert len(layout(found).crossings()) == found.count == 3


@pytest.mark.parametrize("spread", ["uniform", "clustered"])
def test_the_cells_push_a_node_as_all_other_nodes_do(spread):
    rng, n = np.random.default_rng(0), 1500
    z = rng.random(n) + 1j * rng.random(n)
    if spread == "clustered":
        z = (0.2 + 0.2j) + 0.6 * z[rng.integers(5, size=n)] + 0.3 * (z - (0.5 + 0.5j))
    steps = z[:, None] - z
    push = (steps / (np.abs(steps) ** 2 + np.eye(n))).sum(axis=1)
    exact = push + 4.5 * n * (0.5 + 0.5j - z)  # the gravity of a unit square
    none = np.zeros(n, np.uint8)
    springs = Springs(np.empty(0, np.int32), z.copy().view(float), none, 1, 1)
    moved = springs.cool(1e-9, 1, lambda _: True) @ (1, 1j) - z
    errors = np.degrees(np.abs(np.angle(moved / exact)))
    assert np.median(errors) < 1
    assert np.quantile(errors, 0.9) < 15


def test_hops_are_those_of_scipy():
    g = Graph(nx.connected_watts_strogatz_graph(200, 4, 0.1, seed=0))
    matrix = adjacency(g.n, g.ends.ravel(), np.ones(g.m))
    start, head = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
    for source in (0, 77, 199):
        assert np.array_equal(hops_from(start, head, source), dijkstra(matrix, indices=source))
