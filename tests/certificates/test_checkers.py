from contextlib import nullcontext
from itertools import combinations, pairwise, permutations, product

import networkx as nx
import numpy as np
import pytest
from oracles import K5, K33, pairs

from planum import (
    CertificateError,
    EdgeSet,
    Graph,
    Kuratowski,
    Map,
    PlanarityResult,
    check,
    embed,
    generate,
    verify_embedding,
    verify_kuratowski,
)
from planum.core import threads

K4 = Graph(combinations(range(4), 2))


def accepts(checker, *args):
    try:
        checker(*args)
    except CertificateError:
        return False
    return True


def all_rotations(g):
    around = [np.flatnonzero(g.ends.ravel() == v).tolist() for v in range(g.n)]
    for rests in product(*(permutations(darts[1:]) for darts in around)):
        succ = np.empty(2 * g.m, int)
        for darts, rest in zip(around, rests, strict=True):
            succ[[darts[0], *rest]] = [*rest, darts[0]]
        yield succ


@pytest.mark.parametrize(
    ("edges", "plane"),
    [(K4, 2), (K33, 0), (pairs("0-0 0-0"), 4), (pairs("0-1 0-1 0-1 2-3 2-3 2-3"), 4)],
)
def test_exactly_the_plane_rotations_pass(edges, plane):
    g = Graph(edges)
    assert sum(accepts(verify_embedding, g, succ) for succ in all_rotations(g)) == plane
    assert sum(Map(g, succ).genus == 0 for succ in all_rotations(g)) == plane


@pytest.mark.parametrize(
    ("succ", "reason"),
    [
        ([2, 1, 0], "has 3 darts, but the graph has 4"),
        ([2, 1, 0, 4], "other than darts"),
        ([2, 1, 0, -1], "other than darts"),
        ([2.0, 1, 0, 3], "other than darts"),
        ([2, 1, 2, 3], "dart 0 is the successor of no dart"),
        ([1, 0, 2, 3], "dart 0 leaves node 'a'"),
        ([0, 1, 2, 3], "node 'a' form more than one cycle"),
    ],
)
def test_a_broken_rotation_is_rejected_with_the_reason(succ, reason):
    with pytest.raises(CertificateError, match=reason):
        verify_embedding([("a", "b"), ("a", "c")], succ)


def test_two_swapped_darts_are_rejected():
    plane = embed(K4)
    succ = plane.succ.copy()
    at_zero = K4.ends.ravel() == 0
    succ[at_zero] = plane.pred[at_zero]
    with pytest.raises(CertificateError, match="genus 1"):
        PlanarityResult(K4, embedding=Map(K4, succ)).verify()


def plain_verdict(g, succ):
    """What is wrong with a rotation, by following its cycles; "" if nothing is."""
    tail = g.ends.ravel().tolist()

    def cycles(after):
        return nx.number_connected_components(nx.Graph(enumerate(after)))

    if sorted(succ) != list(range(len(tail))):
        return "successor of no dart"
    if [tail[d] for d in succ] != tail:
        return "its successor"
    if cycles(succ) != len(set(tail)):
        return "more than one cycle"
    parts = nx.number_connected_components(nx.Graph(g.ends.tolist()))
    genus = (2 * parts - cycles(succ) + g.m - cycles([d ^ 1 for d in succ])) // 2
    return f"genus {genus}," if genus else ""


def corrupted(g, succ, rng):
    """By one of: a lost dart, a swap anywhere, a swap at one node, a dart moved at its node."""
    succ, a = succ.tolist(), int(rng.integers(len(succ)))
    tail = g.ends.ravel()
    how = rng.integers(4)
    b = int(rng.integers(len(succ)) if how < 2 else rng.choice(np.flatnonzero(tail == tail[a])))
    if how == 0:
        succ[a] = succ[b]
    elif how < 3:
        succ[a], succ[b] = succ[b], succ[a]
    elif b not in (a, moved := succ[a]):
        succ[a], succ[moved], succ[b] = succ[moved], succ[b], moved
    return succ


@pytest.mark.parametrize("large", [0, 10**9], ids=["side by side", "in turn"])
def test_each_corrupted_rotation_gets_the_verdict_of_a_plain_checker(large, monkeypatch):
    monkeypatch.setattr(threads, "LARGE", large)
    monkeypatch.setattr(threads, "has_spare_core", lambda: True)
    rng, seen = np.random.default_rng(1), set()
    for _ in range(400):
        n = int(rng.integers(1, 60))
        g = Graph(rng.integers(0, n, (rng.integers(1, n + 4), 2)), range(n))
        if not (result := check(g)):
            continue
        succ = corrupted(g, result.embedding.succ, rng)
        seen.add(verdict := plain_verdict(g, succ))
        with pytest.raises(CertificateError, match=verdict) if verdict else nullcontext():
            verify_embedding(g, succ)
    assert len(seen) >= 5


def test_checking_leaves_the_rotation_as_it_was():
    succ = embed(K4).succ.copy()
    verify_embedding(K4, succ)
    assert succ.tolist() == embed(K4).succ.tolist()


def test_no_edge_can_leave_join_or_be_swapped_into_a_subdivision():
    rng = np.random.default_rng(2)
    for seed in range(20):
        g = generate.maximal_planar_plus_edge(40, seed=seed)
        found = check(g).kuratowski
        ids = found.edges.ids.tolist()
        others = rng.permutation(sorted(set(range(g.m)) - set(ids)))[:5].tolist()
        assert accepts(verify_kuratowski, g, rng.permutation(ids))
        for wrong in (ids[1:], *([*part, e] for e in others for part in (ids, ids[1:]))):
            assert not accepts(Kuratowski(EdgeSet(g, wrong), found.kind).verify)
        for path in found.paths:
            assert all(step in found.edges for step in pairwise(path))


def test_a_proof_for_another_graph_is_rejected():
    with pytest.raises(CertificateError, match="another graph"):
        verify_embedding(K5, embed(K4))
    with pytest.raises(CertificateError, match="another graph"):
        verify_kuratowski(K4, check(K5).kuratowski)


def test_exactly_the_minimal_nonplanar_subgraphs_pass():
    g = Graph(pairs("0-2 0-3 0-4 0-5 1-3 1-4 1-5 2-3 2-4 2-5 3-4 3-5 4-5"))
    subsets = [ids for size in range(8, 14) for ids in combinations(range(g.m), size)]
    planar = {ids: nx.is_planar(nx.Graph([g.edges[e] for e in ids])) for ids in subsets}
    for ids in subsets:
        minimal = not planar[ids] and all(planar[s] for s in combinations(ids, len(ids) - 1))
        assert accepts(verify_kuratowski, g, ids) == minimal


@pytest.mark.parametrize(
    ("edges", "ids", "kind", "reason"),
    [
        (K5, range(9), "K5", "has degree 3"),
        (K5, range(10), "K33", "has degree 4"),
        (K33, range(9), "K5", "has degree 3"),
        (K33, range(9), "K7", "neither"),
        (K33, range(10), "K33", "no edge 9"),
        (K33, [-1, *range(8)], "K33", "no edge -1"),
        (K33, [2**40, *range(8)], "K33", "no edge 1099511627776"),
        (K33, [True, *range(8)], "K33", "no edge True"),
        (K33, [0, *range(9)], "K33", "listed twice"),
        (K33, [], "K33", "0 branch nodes"),
        (K33 + pairs("6-7 7-8 8-6"), range(12), "K33", "3 of the edges lie on no path"),
        (K33 + pairs("6-6"), range(10), "K33", "1 of the edges lie on no path"),
        (pairs("0-1 1-2 2-0 3-4 4-5 5-3 0-3 1-4 2-5"), range(9), "K33", "no path joins"),
        (pairs("0-1 1-2 2-3 3-4 4-0") * 2, range(10), "K5", "no path joins"),
        (pairs("0-1 2-3 4-5") * 3, range(9), "K33", "no path joins"),
    ],
)
def test_a_false_subdivision_is_rejected_with_the_reason(edges, ids, kind, reason):
    with pytest.raises(CertificateError, match=reason):
        verify_kuratowski(edges, ids, kind)


def test_the_parts_of_a_subdivision():
    found = check(nx.petersen_graph()).kuratowski
    assert (found.kind, len(found.branch_nodes), len(found.paths)) == ("K33", 6, 9)
    assert [(p[0], p[-1]) for p in found.paths] == list(product(*found.sides))
    walked = [sorted(step) for path in found.paths for step in pairwise(path)]
    assert sorted(walked) == sorted(map(sorted, found.edges))
    k5 = Kuratowski(EdgeSet(K5, range(10)))
    assert (k5.kind, k5.sides, len(k5.paths)) == ("K5", None, 10)


def test_a_subdivision_prints_its_paths():
    edges = [*[(a, b) for a in "abc" for b in "xyz"][1:], ("a", "a bend"), ("a bend", "x")]
    text = str(check(Graph(edges, [*"abcxyz", "a bend"])).kuratowski)
    assert text.splitlines()[:3] == [
        "a subdivision of K3,3 between {a, b, c} and {x, y, z}, with 10 edges:",
        "  a - 'a bend' - x",
        "  a - y",
    ]
