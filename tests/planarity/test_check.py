from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import (
    K5,
    K33,
    edges_of,
    geng,
    nearly_planar,
    networkx_says_planar,
    pairs,
    plantri,
    random_multigraph,
    shuffled,
)

from planum import Graph, InputError, NotPlanarError, check, embed, is_planar


def proved(g):
    result = check(g)
    result.verify()
    assert is_planar(g) == result.planar == bool(result)
    return result


@pytest.mark.parametrize(
    ("n", "planar"),
    [
        *enumerate((1, 2, 4, 11, 33, 142, 822, 6966), 1),
        pytest.param(9, 79853, marks=pytest.mark.slow),
    ],
)
def test_count_of_planar_graphs(n, planar):  # OEIS A005470
    assert sum(proved(g).planar for g in geng(n)) == planar


@pytest.mark.parametrize("n", range(5, 12))
def test_triangulations_take_no_further_edge(n):
    rng = np.random.default_rng(n)
    for rotation in plantri(n):
        edges = edges_of(rotation)
        assert {len(face) for face in proved(shuffled(edges, n, rng)).embedding.faces} == {3}
        absent = sorted(set(combinations(range(n), 2)) - set(edges))
        assert not proved(shuffled([*edges, absent[rng.integers(len(absent))]], n, rng))


def test_random_multigraphs_agree_with_networkx():
    rng = np.random.default_rng(0)
    for _ in range(3000):
        g = random_multigraph(rng)
        assert proved(g).planar == networkx_says_planar(g.edges)


@pytest.mark.parametrize(("n", "runs"), [(12, 2000), (40, 1500), (300, 300), (5000, 20)])
def test_nearly_planar_graphs_get_valid_proofs(n, runs):
    rng = np.random.default_rng(n)
    verdicts = {proved(nearly_planar(rng, n, rng.integers(3))).planar for _ in range(runs)}
    assert verdicts == {True, False}


@given(st.lists(st.tuples(*[st.sampled_from([0, 1, "a", "b", (0, 1), 2.5, b"x"])] * 2)))
def test_any_labels(edges):
    assert proved(edges).planar == networkx_says_planar(edges)


@pytest.mark.parametrize(
    ("edges", "planar"),
    [
        ([], True),
        (pairs("0-0 0-0"), True),
        (pairs("0-1 1-0 1-2 2-1 0-2 2-0"), True),
        ([*K5, (0, 1)], False),
        (nx.MultiDiGraph(list(permutations(range(4), 2))), True),
        (nx.MultiDiGraph(K33 + [(v, u) for u, v in K33]), False),
    ],
)
def test_repeats_and_directions_do_not_change_the_verdict(edges, planar):
    assert proved(edges).planar == planar


def test_the_only_kuratowski_subgraph_is_found():
    found = proved(pairs("0-1 1-2 2-0 2-3 3-4 4-2 5-4 5-3 5-1 0-4 0-3")).kuratowski
    assert found.kind == "K33"
    assert sorted(map(sorted, found.sides)) == [[0, 2, 5], [1, 3, 4]]


def test_a_graph_with_both_kinds_under_every_numbering():
    edges = pairs("0-2 0-3 0-4 0-5 1-3 1-4 1-5 2-3 2-4 2-5 3-4 3-5 4-5")
    assert not any(proved(Graph(edges, order)) for order in permutations(range(6)))


def test_a_deep_search_needs_no_recursion():
    n = 300_000
    path = np.column_stack((np.arange(n - 1), np.arange(1, n)))
    assert len(proved(path).embedding.faces) == 1
    crossed = np.vstack((path, [(0, n - 1)], [(i * n // 6, (i + 3) * n // 6) for i in range(3)]))
    assert len(proved(crossed).kuratowski.edges) == n + 3


def test_embed_raises_with_the_proof():
    assert embed(K5[1:]).genus == 0
    with pytest.raises(NotPlanarError, match=r"K5 on \{0, 1, 2, 3, 4\}") as caught:
        embed(K5)
    caught.value.kuratowski.verify()


def test_unknown_method():
    with pytest.raises(InputError, match="unknown method 'magic': choose from 'auto'"):
        check(K5, method="magic")


def test_threads_give_the_same_proofs():
    rng = np.random.default_rng(1)
    graphs = [nearly_planar(rng, 300, 0) for _ in range(40)] * 5
    with ThreadPoolExecutor(8) as pool:
        threaded = list(pool.map(lambda g: embed(g).succ.tolist(), graphs))
    assert threaded == [embed(g).succ.tolist() for g in graphs]
