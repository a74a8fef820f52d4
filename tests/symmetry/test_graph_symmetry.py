"""Canonical forms and groups of graphs, against nauty and BLISS."""

import datetime
import enum
import io
import math
import subprocess
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import K5, output_of, shuffled, tool
from symmetry_oracles import bliss, generated, relabelled_graph, substituted

import planum
from planum import Graph, automorphisms, canonical_form, generate, is_isomorphic, isomorphism
from planum.batch.deduplicating import code_lines

BOTH = {"node_colors": "c", "edge_colors": "c"}


@pytest.mark.slow
def test_all_planar_graphs_of_8_nodes():
    """geng lists each class once, so the codes must differ; nauty and BLISS give the groups."""
    import igraph

    rng = np.random.default_rng(1)
    planar = subprocess.run(
        [tool("planarg"), "-q"], input=output_of("geng", "-q", 8), capture_output=True, check=True
    )
    rows = subprocess.run(
        [tool("pickg"), "-qV", "--ao", "-1"], input=planar.stdout, capture_output=True, check=True
    ).stderr.splitlines()
    graphs = planum.read_all(io.BytesIO(planar.stdout))
    codes = [code for pack, _ in code_lines(planar.stdout).packs for code in pack.tolist()]
    assert len(set(codes)) == 6966  # OEIS A005470
    for g, code, row in zip(graphs, codes, rows, strict=True):
        other = shuffled(g.ends, 8, rng)
        assert canonical_form(other).code == code
        group = automorphisms(other)
        assert [group.order, len(group.orbits)] == [int(word) for word in row.split()[-2:]]
        assert group.order == igraph.Graph(8, g.ends.tolist()).count_automorphisms()


@pytest.mark.slow
def test_symmetric_multigraphs_with_colours_and_arcs():
    rng = np.random.default_rng(0)
    classes = set()
    for _ in range(200):
        g = substituted(rng)
        other = relabelled_graph(g, rng)
        certificate, order, orbits = bliss(other, other.node_data["c"], other.edge_data["c"])
        form, group = canonical_form(other, **BOTH), automorphisms(other, **BOTH)
        assert form == canonical_form(g, **BOTH)
        assert (group.order, group.orbits) == (order, orbits)
        group.verify()
        if order <= 200:
            permutations = [(list(p.values()), False) for p in group.generators]
            assert len(generated(permutations, g.n)) == order
        image = isomorphism(g, other, **BOTH)
        ends = Counter(map(tuple if g.directed else frozenset, other.edges))
        assert (
            Counter((tuple if g.directed else frozenset)(map(image.get, e)) for e in g.edges)
            == ends
        )
        mine, theirs = form.relabeled(), canonical_form(g, **BOTH).relabeled()
        assert (mine, mine.node_data, mine.edge_data) == (
            theirs,
            theirs.node_data,
            theirs.edge_data,
        )
        classes.add((form.code, (certificate, g.directed)))
    assert len(classes) == len(dict(classes)) == len({theirs for _, theirs in classes}) < 200


@pytest.mark.parametrize("period", [1, 2, 7, 150, 600])
def test_necklaces_that_look_alike_from_many_places(period):
    """No colour is rare here, so the starts come from partition refinement."""
    rng = np.random.default_rng(period)
    for g in generate.cycle(600), generate.wheel(601):
        beads = np.resize(rng.integers(0, 2, period), 600)
        g = Graph(g, node_data={"c": np.r_[[0] * (g.n - 600), beads]})
        turns = [np.roll(way, k) for way in (beads, beads[::-1]) for k in range(600)]
        other = relabelled_graph(g, rng)
        assert canonical_form(g, node_colors="c") == canonical_form(other, node_colors="c")
        found = automorphisms(other, node_colors="c").order
        assert found == sum((turn == beads).all() for turn in turns)


@pytest.mark.parametrize(
    ("make", "order", "orbits"),
    [
        (lambda n: generate.star(n + 1), math.factorial, 2),
        (lambda n: generate.complete_bipartite(2, n), lambda n: 2 * math.factorial(n), 2),
        (lambda n: generate.wheel(n + 1), lambda n: 2 * n, 2),
        (generate.cycle, lambda n: 2 * n, 1),
        (generate.path, lambda n: 2, 10_000),
        (lambda n: Graph((), range(n)), math.factorial, 1),
    ],
)
def test_large_groups(make, order, orbits):
    g = make(20_000)
    group = automorphisms(g)
    assert (group.order, len(group.orbits)) == (order(20_000), orbits)
    assert len(group.generators) <= 16
    assert len(repr(group)) < 80
    assert is_isomorphic(g, shuffled(g.ends, g.n, np.random.default_rng(1)))


def test_many_generators_take_little_room():
    square = np.array([(0, 1), (0, 2), (1, 3), (2, 3)])
    squares = np.vstack([square + 3 * i for i in range(5000)])
    group = automorphisms(squares)
    assert group.order == 2**5001
    assert sum(map(len, group.moves)) <= 2 * 5000 + 15_001
    assert len(group.generators[-1]) == 15_001


def test_a_generator_in_a_chain_does_not_flip_the_rest():
    k4 = generate.complete(4).ends
    strip = Graph(np.vstack([k4 + 2 * i for i in range(500)])).simple()
    group = automorphisms(shuffled(strip.ends, strip.n, np.random.default_rng(1)))
    assert group.order == 2**502
    assert sum(map(len, group.moves)) < 6 * strip.n


def test_nothing_and_next_to_nothing():
    graphs = [Graph(), Graph((), [0]), Graph([(0, 0)]), Graph([(0, 0)] * 2), Graph([(0, 1)] * 2)]
    assert len(list(planum.unique(graphs * 2))) == 5
    assert [automorphisms(g).order for g in graphs] == [1, 1, 1, 1, 2]
    assert isomorphism([], []) == {}
    assert automorphisms([]).generators == automorphisms([]).orbits == []


def test_direction_counts():
    path, sink = nx.DiGraph([(0, 1), (1, 2)]), nx.DiGraph([(0, 1), (2, 1)])
    assert not is_isomorphic(path, sink)
    assert not is_isomorphic(path, path.to_undirected())
    assert isomorphism(path, path.reverse()) == {0: 2, 1: 1, 2: 0}


def test_ways_to_give_colours():
    g = Graph([("a", "b"), ("b", "c")], weights=[2, 3], node_data={"atom": ["O", "C", "C"]})
    code = canonical_form(g, node_colors="atom").code
    by_label = {"c": "C", "b": "C", "a": "O"}
    for colors in by_label, pd.Series(by_label), ["C", "C", "O"], np.array(["O", "C", "C"]):
        assert canonical_form(g, node_colors=colors).code == code
    assert canonical_form(g, node_colors=["N", "C", "C"]).code != code
    assert canonical_form(g, node_colors={}) == canonical_form(g)
    weighed = canonical_form(g, edge_colors="weight")
    assert weighed == canonical_form(g, edge_colors={("c", "b"): 2, ("a", "b"): 3})
    assert weighed != canonical_form(g)
    pair = (["O", "C", "C"], {"c": "O", "a": "C", "b": "C"})
    assert isomorphism(g, g, node_colors=pair) == {"a": "c", "b": "b", "c": "a"}
    assert not is_isomorphic(g, g, node_colors=("atom", None))
    assert is_isomorphic(g, g, edge_colors=(1, 2))


def test_colours_are_equal_as_in_python():
    kind = enum.Enum("kind", "one two")
    classes = [
        [1, 1.0, True, np.int8(1), Decimal(1)],
        [0.5, Fraction(1, 2), np.float32(0.5)],
        [None, math.nan],
        [(1, "a"), [1.0, "a"]],
        [{1, 2}, frozenset((2, 1))],
        *([x] for x in ("1", "", b"1", (), (None,), ((),), math.inf, 10**5000, 2**53 + 1, 2.0**53)),
        *([x] for x in (kind.one, kind.two, datetime.date(2020, 1, 2), {1: 2}, '"a",')),
    ]
    one = Graph((), [0])
    codes = [{canonical_form(one, node_colors=[x]).code for x in same} for same in classes]
    assert [len(found) for found in codes] == [1] * len(classes)
    assert len(set().union(*codes)) == len(classes)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"node_colors": "atoms"}, "no node column 'atoms'.*did you mean 'atom'"),
        ({"edge_colors": "weight"}, "no edge column 'weight': it has none"),
        ({"node_colors": [1]}, "1 values for 2 nodes"),
        ({"node_colors": {"z": 1}}, "'z'"),
        ({"node_colors": 3}, "a value for each node"),
        ({"edge_colors": [object()]}, "cannot be a colour"),
        ({"mirror": "no"}, "True or False"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(planum.InputError, match=f"(?i){message}"):
        canonical_form(Graph([(0, 1)], node_data={"atom": ["C", "O"]}), **options)


def test_a_graph_that_is_not_planar_is_sent_elsewhere():
    for call in canonical_form, automorphisms, lambda g: is_isomorphic([(0, 1)], g):
        with pytest.raises(planum.NotPlanarError, match="nauty or BLISS") as error:
            call([*K5, (4, 5)])
        error.value.kuratowski.verify()


def test_unique_is_lazy_and_yields_what_it_was_given():
    def endless():
        while True:
            yield nx.path_graph(int(rng.integers(1, 4)))

    rng = np.random.default_rng(1)
    found = planum.unique(endless())
    assert sorted(next(found).number_of_nodes() for _ in range(3)) == [1, 2, 3]
    with pytest.raises(planum.InputTypeError, match="read_all"):
        planum.unique("graphs.g6")
