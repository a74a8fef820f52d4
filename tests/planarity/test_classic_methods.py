import json
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, pairwise, permutations

import networkx as nx
import numpy as np
import pytest
from oracles import (
    K5,
    K33,
    edges_of,
    nearly_planar,
    networkx_says_planar,
    output_of,
    pairs,
    plantri,
    random_multigraph,
    shuffled,
)

from planum import Graph, NotPlanarError, check, embed, is_planar
from planum.certificates import verify_kuratowski
from planum.planarity.methods import method_named

CLASSIC = ["booth-lueker", "hopcroft-tarjan", "shih-hsu"]
each_method = pytest.mark.parametrize("method", CLASSIC)


def agreed(g, bare_verdict=True):
    """The verdict of the default method, once each classic one has proved the same."""
    planar = is_planar(g)
    for method in CLASSIC:
        result = check(g, method)
        result.verify()
        assert result.planar == planar, method
        assert not bare_verdict or is_planar(g, method) == planar
    return planar


def count_planar(n, chosen):
    """Each row of `chosen` picks edges on n nodes, in graph6 order; all methods prove each graph.

    To save time, equal Kuratowski subgraphs are verified once, and the planar graphs are embedded
    side by side as the components of one.
    """
    ends = np.array([(u, v) for v in range(n) for u in range(v)], np.int32).reshape(-1, 2)
    default, *classic = map(method_named, ["auto", *CLASSIC])
    planar, subgraphs = [], set()
    for row in chosen:
        edges = ends[row]
        if default.is_planar(n, edges.ravel()):
            planar.append(edges + n * len(planar))
            continue
        for method in classic:
            verdict, proof = method.prove(n, edges.ravel())
            assert not verdict
            subgraphs.add(edges.take(proof, axis=0).tobytes())
    for subgraph in subgraphs:
        g = Graph(np.frombuffer(subgraph, np.int32).reshape(-1, 2), range(n))
        verify_kuratowski(g, range(g.m))
    assert not planar or agreed(Graph(np.vstack(planar), range(n * len(planar))))
    return len(planar)


def unlabelled(n, *part):
    size = n * (n - 1) // 2
    lines = np.frombuffer(output_of("geng", "-q", n, *part), np.uint8)
    codes = lines.reshape(-1, 2 + (size + 5) // 6)[:, 1:-1, None] - 63
    return np.unpackbits(codes, axis=2)[:, :, 2:].reshape(len(codes), -1)[:, :size].astype(bool)


@pytest.mark.parametrize(
    ("n", "planar"), [(1, 1), (2, 2), (3, 4), (4, 11), (5, 33), (6, 142), (7, 822), (8, 6966)]
)
def test_every_small_graph(n, planar):  # OEIS A005470
    assert count_planar(n, unlabelled(n)) == planar


@pytest.mark.slow
@pytest.mark.parametrize("part", range(4))
def test_every_graph_on_nine_nodes(part):
    """test_check.py checks the total, and verifies the default method's proofs."""
    chosen = unlabelled(9, f"{part}/4")
    assert 0 < count_planar(9, chosen) < len(chosen)


def test_every_labelled_graph_on_six_nodes():  # OEIS A066537
    assert count_planar(6, (np.arange(2**15)[:, None] >> np.arange(15) & 1).astype(bool)) == 32071


def test_random_multigraphs_agree_with_networkx():
    rng = np.random.default_rng(4)
    for _ in range(2000):
        g = random_multigraph(rng)
        assert agreed(g) == networkx_says_planar(g.edges)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "runs"), [(12, 1000), (40, 700), (300, 150), (5000, 12)])
def test_nearly_planar_graphs(n, runs):
    rng = np.random.default_rng(n + 1)
    assert {agreed(nearly_planar(rng, n, rng.integers(3))) for _ in range(runs)} == {True, False}


@pytest.mark.parametrize("n", range(5, 11))
def test_triangulations_take_no_further_edge(n):
    rng = np.random.default_rng(n)
    for rotation in plantri(n):
        edges = edges_of(rotation)
        assert agreed(shuffled(edges, n, rng))
        for absent in sorted(set(combinations(range(n), 2)) - set(edges))[::3]:
            assert not agreed(shuffled([*edges, absent], n, rng))


def path(*nodes):
    return list(pairwise(nodes))


# The search starts at the first node and takes edges in order, so listing the tree first forces it.
@pytest.mark.parametrize(
    ("tree", "others", "planar"),
    [
        # Kocay's version, as printed, gets these wrong.
        (path(1, 2, 3, 4, 5, 6), "3-1 4-2 5-1 5-3 6-2 6-3", False),
        (path(1, 2, 3, 4, 5, 6, 7), "3-1 4-2 5-3 6-4 7-1 7-2 7-5", True),
        ([*path(1, 2, 3, 4, 5, 6), (4, 7)], "3-1 5-2 5-3 6-2 6-4 7-2", True),
        (pairs("1-2 2-3 2-4 4-5"), "3-1 4-1 5-1 5-2", True),
        # These meet all of Shih and Hsu's conditions.
        (path(5, 4, 3, 2, 1), "1-3 1-4 1-5 2-4 2-5 3-5", False),
        (path(6, 5, 4, 3, 2, 1), "1-4 1-6 2-5 2-6 3-5 3-6", False),
        (path(6, 5, 4, 3, 2, 1), "1-4 1-6 2-5 3-5 3-6", False),
        (path(6, 5, 4, 3, 2, 1), "1-4 1-5 2-6 3-5 4-6", False),
        ([*path(7, 6, 5, 4, 3, 2), (5, 1)], "1-6 1-7 2-5 2-6 3-7 4-6", False),
        # Their search for terminal nodes goes astray on this one.
        ([*path(5, 4, 3, 1), (3, 2)], "1-4 2-4 2-5", True),
        # The thesis's templates reject this one.
        ([], "1-5 1-2 1-3 1-4 2-3 2-4 3-5 4-5", True),
    ],
)
def test_counterexamples_to_the_papers(tree, others, planar):
    edges = tree + pairs(others)
    assert agreed(Graph(edges)) == networkx_says_planar(edges) == planar


@pytest.mark.parametrize(
    ("edges", "planar"),
    [
        ([], True),
        (Graph([], "a"), True),
        (pairs("0-0 0-0 1-1"), True),
        (pairs("0-1 1-0 1-2 2-1 0-2 2-0"), True),
        ([("a", 0), (0, (1, 2)), ((1, 2), "a"), ("a", "a"), (None, 2.5)], True),
        ([*K5, (0, 1)], False),
        (nx.MultiDiGraph(list(permutations(range(4), 2))), True),
        (nx.MultiDiGraph(K33 + [(v, u) for u, v in K33]), False),
        (nx.complete_graph(120), False),
    ],
)
def test_awkward_input(edges, planar):
    assert agreed(edges) == planar


def kuratowski_by_deletion(edges, method):
    """The book's simple search: an edge stays only if the rest is planar without it."""
    kept = dict(enumerate(edges))
    for e, pair in enumerate(edges):
        del kept[e]
        if is_planar(list(kept.values()), method):
            kept[e] = pair
    return sorted(kept)


@each_method
def test_against_the_search_by_deletion(method):
    rng = np.random.default_rng(5)
    graphs = [g for g in (nearly_planar(rng, 14, 3) for _ in range(60)) if not is_planar(g)]
    assert len(graphs) > 20
    for g in graphs:
        verify_kuratowski(g, kuratowski_by_deletion(list(g.edges), method))
        found = list(check(g, method).kuratowski.edges)
        assert len(kuratowski_by_deletion(found, "auto")) == len(found)
    only = pairs("0-1 1-2 2-0 2-3 3-4 4-2 5-4 5-3 5-1 0-4 0-3")
    assert check(only, method).kuratowski.edges.ids.tolist() == kuratowski_by_deletion(only, method)


def test_a_graph_with_both_kinds_under_every_numbering():
    edges = pairs("0-2 0-3 0-4 0-5 1-3 1-4 1-5 2-3 2-4 2-5 3-4 3-5 4-5")
    assert not any(agreed(Graph(edges, order)) for order in permutations(range(6)))


def test_deep_and_wide_graphs():
    n = 60_000  # hours, if a step were quadratic
    rng = np.random.default_rng(6)
    rim = np.arange(2, n)
    line = np.column_stack((rim[:-1], rim[1:]))
    spokes = [np.column_stack((np.full(n - 2, hub), rim)) for hub in (0, 1)]
    for parts in (
        [line],
        spokes[:1],
        spokes,
        [line, *spokes],
        [line, line[:-1] + np.array([0, 1])],
    ):
        assert agreed(shuffled(np.vstack(parts), n, rng), False)
    chords = [(2 + i * n // 6, 2 + (i + 3) * n // 6) for i in range(3)]
    assert not agreed(Graph(np.vstack((line, [(2, n - 1)], chords)), range(n)), False)


@each_method
def test_only_booth_lueker_isolates_on_its_own(method, monkeypatch):
    def refuse(n, tail):
        raise LookupError

    monkeypatch.setattr("planum.planarity.edge_addition.prove", refuse)
    monkeypatch.setattr("planum.planarity.edge_addition.is_planar", refuse)
    assert embed(K5[1:], method).genus == 0
    assert not is_planar(K5, method)
    with pytest.raises(NotPlanarError if method == "booth-lueker" else LookupError):
        embed(K5, method)


@each_method
def test_threads_give_the_same_proofs(method):
    def proof(g):
        result = check(g, method)
        return (result.embedding.succ if result else result.kuratowski.edges.ids).tolist()

    rng = np.random.default_rng(1)
    graphs = [nearly_planar(rng, 300, i % 2) for i in range(20)] * 5
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(proof, graphs)) == list(map(proof, graphs))


@each_method
def test_the_command(method, run):
    for edges, status in ((K5[1:], 0), (K5, 1)):
        text = "".join(f"{u} {v}\n" for u, v in edges)
        done = run("check", "-", "--method", method, "--json", stdin=text)
        assert (done.status, json.loads(done.out)["planar"]) == (status, not status)
