"""Outerplanarity and the search for subdivisions, against NetworkX and brute force."""

import io
import json
from functools import cache
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pytest
from oracles import K5, K33, geng, output_of, pairs, shuffled
from spqr_checks import random_multigraph

import planum
from planum import CertificateError, EdgeSet, Graph, OuterplanarityResult, Subdivision

K4 = list(combinations(range(4), 2))
K23 = pairs("0-2 0-3 0-4 1-2 1-3 1-4")
PATTERNS = {"K4": K4, "K23": K23, "K33": K33}
BIT = {pair: 1 << i for i, pair in enumerate(combinations(range(8), 2))}


def mask(edges):
    return sum(BIT[min(edge), max(edge)] for edge in edges)


@cache
def all_copies(kind):
    """Every subdivision of a pattern on some of the nodes 0..7, as a bit for each edge."""
    size = 1 + max(map(max, PATTERNS[kind]))
    placed = permutations(range(8), size)
    layer = {mask((p[u], p[v]) for u, v in PATTERNS[kind]) for p in placed}
    copies = set(layer)
    for _ in range(size, 8):
        edges = {old: [pair for pair, bit in BIT.items() if old & bit] for old in layer}
        layer = {
            old - BIT[u, v] + BIT[min(u, w), max(u, w)] + BIT[min(v, w), max(v, w)]
            for old in layer
            for w in set(range(8)).difference(*edges[old])
            for u, v in edges[old]
        }
        copies |= layer
    return np.array(list(copies), np.int32)


def verified(found):
    return found is not None and found.verify() is None


@pytest.mark.slow
@pytest.mark.parametrize("kind", PATTERNS)
def test_all_graphs_of_up_to_8_nodes(kind):
    """The smaller ones are among those with isolated nodes."""
    copies = all_copies(kind)
    for g in geng(8):
        found = planum.find_subdivision(g, kind)
        if found is None:
            assert (copies & ~mask(g.ends.tolist())).all()
        else:
            assert mask(found.edges) in copy_set(kind)


@cache
def copy_set(kind):
    return set(all_copies(kind).tolist())


def test_outerplanarity_of_all_graphs_of_up_to_8_nodes():
    count = 0
    for g in geng(8):
        result = planum.check_outerplanar(g)
        if result:
            result.verify()
            assert nx.is_planar(nx.Graph([*g.edges, *(("apex", v) for v in g.nodes)]))
            count += 1
        else:
            assert mask(result.obstruction.edges) in copy_set(result.obstruction.kind)
    assert count == 1150  # OEIS A111564


def reduces_to_nothing(edges):
    """Series and parallel reductions leave something just if there is a K4."""
    h = nx.Graph([(u, v) for u, v in edges if u != v])
    while low := [v for v, degree in h.degree if degree <= 2][:1]:
        h.add_edges_from(combinations(h[low[0]], 2))
        h.remove_node(low[0])
    return not h


def test_multigraphs_with_many_skeletons():
    rng = np.random.default_rng(0)
    for _ in range(300):
        n, ends = random_multigraph(rng, rng.integers(3, 25))
        g = Graph(ends, range(n))
        result = planum.check_outerplanar(g, rng.choice(["auto", "shih-hsu"]).item())
        result.verify()
        k4, k23, _ = (verified(planum.find_subdivision(g, kind)) for kind in PATTERNS)
        assert k4 != reduces_to_nothing(g.edges)
        assert bool(result) != (k4 or k23)


def test_k5s_glued_along_edges_hold_no_k33_until_one_gains_a_node():
    rng = np.random.default_rng(1)
    for _ in range(100):
        edges, n = list(K5), 5
        for _ in range(rng.integers(6)):
            u, v = edges.pop(rng.integers(len(edges)))
            glued = list(combinations([u, v, n, n + 1, n + 2], 2))[1:]
            edges, n = (
                (edges + glued, n + 3) if rng.integers(2) else ([*edges, (u, n), (n, v)], n + 1)
            )
        assert planum.find_subdivision(shuffled(edges, n, rng), "K33") is None
        edges += [(n, v) for v in rng.choice(5, 3, replace=False)]
        assert verified(planum.find_subdivision(shuffled(edges, n + 1, rng), "K33"))


def test_a_k4_block_does_not_hide_a_k23():
    edges = K4 + [(u + 3, v + 3) for u, v in K23]
    for seed in range(20):
        g = shuffled(edges, 8, np.random.default_rng(seed))
        assert verified(planum.find_subdivision(g, "K23"))


def test_an_unknown_kind_is_refused():
    with pytest.raises(planum.InputError, match="'K4', 'K23', 'K33'"):
        planum.find_subdivision(K5, "K5")


def test_the_checker_of_orders_against_geometry():
    g = Graph(pairs("0-1 1-2 2-3 3-4 4-0 0-2 2-5"))
    for order in permutations(range(6)):
        chords = [sorted(map(order.index, edge)) for edge in g.edges]
        if any(a < c < b < d for (a, b), (c, d) in permutations(chords, 2)):
            with pytest.raises(CertificateError, match="cross"):
                OuterplanarityResult(g, order=list(order)).verify()
        else:
            OuterplanarityResult(g, order=list(order)).verify()
    for order in ([0, 1, 2, 3, 4], [0, 1, 2, 5, 3, 4, 4], [0, 1, 2, 5, 3, "x"]):
        with pytest.raises(CertificateError, match="order"):
            OuterplanarityResult(g, order=order).verify()


@pytest.mark.parametrize(
    ("edges", "kind"),
    [
        ("0-1 0-2 2-1 0-3 3-1", "K23"),  # one path is an edge
        ("0-2 2-3 3-0 0-4 4-1 1-5 5-6 6-1", "K23"),  # a dumbbell
        ("0-2 0-3 0-4 1-2 1-3 1-4 5-6 6-7 7-5", "K23"),  # and a stray cycle
        ("0-1 0-1 2-3 2-3 0-2 1-3", "K4"),
        ("0-2 0-3 0-4 1-2 1-3 1-4", "K4"),
    ],
)
def test_wrong_subdivisions_are_refused(edges, kind):
    g = Graph(pairs(edges))
    with pytest.raises(CertificateError):
        Subdivision(EdgeSet(g, range(g.m)), kind).verify()


def test_a_k4_proves_nothing_else():
    found = planum.find_subdivision(K4, "K4")
    for wrong in (
        planum.Kuratowski(found.edges, "K4").verify,
        lambda: planum.verify_kuratowski(K4, found),
        OuterplanarityResult(Graph(K4[1:]), obstruction=found).verify,
    ):
        with pytest.raises(CertificateError):
            wrong()


def test_an_outerplanar_graph_is_drawn_on_a_circle():
    drawing = planum.draw(planum.check_outerplanar(pairs("0-1 1-2 2-3 3-0 0-2 2-4 5-6")))
    assert np.ptp(np.hypot(*drawing.coordinates.T)) < 1e-9
    assert drawing.crossings() == []


@pytest.mark.parametrize(("edges", "status"), [(K4[1:], 0), (K4, 1)])
def test_the_check_command(run, edges, status):
    text = "".join(f"{u} {v}\n" for u, v in edges)
    for flags in (["--outerplanar"], ["--subdivision", "K4"]):
        assert run("check", "-", *flags, stdin=text).status == status
    proof = run("check", "-", "--outerplanar", "--json", stdin=text).out
    assert run("verify", "-", stdin=proof).status == 0
    for change in ({"outerplanar": bool(status)}, {"order": [0, 9]}):
        assert run("verify", "-", stdin=json.dumps(json.loads(proof) | change)).status == 1


def test_the_filter_command(run):
    lines = output_of("geng", "-q", 7)
    graphs = list(planum.read_all(io.BytesIO(lines)))
    outer = [bool(planum.check_outerplanar(g)) for g in graphs]
    kept = run("filter", "--outerplanar", stdin=lines).raw
    assert kept.split() == np.array(lines.split())[outer].tolist()
    assert " 277 graphs outerplanar" in run("filter", "--outerplanar", "-un", stdin=lines).err
    codes = run("filter", "--outerplanar", "-p", stdin=lines).raw
    sizes = [g.m for g in planum.read_all(io.BytesIO(codes))]
    assert sizes == [g.m for g, wanted in zip(graphs, outer, strict=True) if wanted]
    refused = list(
        planum.read_all(io.BytesIO(run("filter", "--outerplanar", "-k", stdin=lines).raw))
    )
    assert len(refused) == 2 * outer.count(False)
    for g, part in zip(refused[::2], refused[1::2], strict=True):
        assert mask(part.edges) & ~mask(g.edges) == 0
        assert mask(part.edges) in copy_set("K4") or mask(part.edges) in copy_set("K23")
