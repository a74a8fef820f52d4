"""Components, blocks and SPQR-trees as users see them, against NetworkX, OGDF and brute force."""

import pickle
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import oracles
import pytest
from spqr_checks import check_skeleton, is_connected, random_multigraph

import planum
from planum import Graph, InputError, generate


def random_blocks(count, most):
    rng = np.random.default_rng(most)
    for _ in range(count):
        n, ends = random_multigraph(rng, rng.integers(3, most))
        yield max(planum.blocks(Graph(ends, range(n))), key=len).to_graph()


def test_parts_agree_with_networkx():
    rng = np.random.default_rng(0)
    for _ in range(300):
        g = oracles.random_multigraph(rng, 20)
        peer = g.simple().to_networkx()
        assert planum.components(g) == sorted(map(sorted, nx.connected_components(peer)))
        assert planum.cut_nodes(g) == sorted(nx.articulation_points(peer))
        found = planum.blocks(g)
        assert sorted(sorted(set(np.ravel(list(block)))) for block in found) == sorted(
            map(sorted, nx.biconnected_components(peer))
        )
        assert sum(map(len, found)) == sum(u != v for u, v in g.edges)


def test_separation_pairs_against_brute_force():
    small = (g for n in range(3, 7) for g in oracles.geng(n, "-C"))
    for g in (*small, *random_blocks(150, 14)):
        tree, pairs = planum.spqr_tree(g), list(g.edges)
        nodes = {v for pair in pairs for v in pair}
        cuts = [c for c in combinations(sorted(nodes), 2) if not is_connected(nodes - {*c}, pairs)]
        assert sorted(tuple(sorted(pair)) for pair in tree.separation_pairs()) == cuts
        assert tree.is_triconnected == (len(nodes) > 3 and not cuts)


def test_skeletons_and_their_twins():
    for g in random_blocks(60, 20):
        tree = pickle.loads(pickle.dumps(planum.spqr_tree(g)))
        assert sorted(e for skeleton in tree for e in skeleton.edges.ids) == list(range(g.m))
        assert set(tree.to_graph().edges) == {
            (f"{s.neighbors[0].kind}{s.neighbors[0].index}", f"{s.kind}{s.index}") for s in tree[1:]
        }
        for skeleton in tree:
            pairs, nodes = list(skeleton.to_graph().edges), skeleton.nodes
            check_skeleton(skeleton.kind, pairs)
            if skeleton.kind == "S":
                ring = zip(nodes, nodes[1:] + nodes[:1], strict=True)
                assert set(map(frozenset, ring)) == set(map(frozenset, pairs))
            for edge in skeleton.virtual_edges:
                beyond = tree[edge.twin.skeleton]
                assert edge.twin.twin == edge
                assert skeleton in beyond.neighbors
                assert set(edge.ends) == set(nodes) & set(beyond.nodes)


def test_kinds_agree_with_ogdf():
    """On simple graphs: with parallel edges, OGDF's answer varies with the order of the edges."""
    ogdf = pytest.importorskip("ogdf")
    for g in map(Graph.simple, random_blocks(100, 300)):
        nodes, ends = np.unique(g.ends, return_inverse=True)
        if len(nodes) > 2:
            theirs = ogdf.Graph()
            made = [theirs.new_node() for _ in nodes]
            for u, v in ends.reshape(-1, 2).tolist():
                theirs.new_edge(made[u], made[v])
            counts, ours = ogdf.spqr_tree_summary(theirs), Counter(planum.spqr_tree(g).kinds)
            assert [counts[kind] for kind in "SPR"] == [ours[kind] for kind in "SPR"]


def test_a_deep_tree_needs_no_recursion():
    assert Counter(planum.spqr_tree(generate.grid(2, 50_000)).kinds) == {"S": 49_999, "P": 49_998}


@pytest.mark.parametrize(
    ("edges", "kinds"), [([], ""), ([(0, 0)], ""), ([(0, 1)], "P"), ([(0, 1)] * 2, "P")]
)
def test_the_smallest_blocks(edges, kinds):
    tree = planum.spqr_tree(edges)
    assert (tree.kinds, tree.is_triconnected, list(tree.separation_pairs())) == (kinds, False, [])
    with pytest.raises(IndexError):
        tree[1]


def test_a_small_block_of_a_large_graph():
    g = Graph([(900, 5), (5, 70), (70, 900), (5, 6)], range(1000))
    assert planum.spqr_tree(max(planum.blocks(g), key=len))[0].nodes == [5, 70, 900]


def test_what_is_no_block_is_refused():
    with pytest.raises(InputError, match="'c' is a cut node"):
        planum.spqr_tree([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    with pytest.raises(InputError, match=r"no path joins '[ab]' and '[cd]'"):
        planum.spqr_tree([("a", "b"), ("c", "d")])
