"""The compiled ways into a Graph, against plain Python."""

import gc
import sys
from collections import OrderedDict, defaultdict, namedtuple
from contextlib import suppress
from fractions import Fraction
from itertools import count, pairwise

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from planum import Graph, InputError, InputTypeError, PlanumError, UnknownNodeError, generate

# -1 and -2 have one hash, and so have 0 and 2**61 - 1. 1, 1.0 and True are one label.
atoms = st.sampled_from([-1, -2, 0, 2**61 - 1, 1, 1.0, True, None, "a", "1", b"a", "\ud800"])
labels = atoms | st.tuples(atoms, atoms) | st.text(max_size=2)
values = st.none() | st.integers(-3, 3) | st.floats(-3, 3)
rows = st.dictionaries(st.sampled_from(["weight", "k", 1, "name"]), values, max_size=3)
NEARLY_EQUAL = ["", " ", "a", "A", "a\0", "a\0b", "a\0c", "é", "e\u0301", "nan", "null", "1", "01"]
KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def plain(edges, nodes=()):
    """What a Graph must hold, of triples (u, v, dict)."""
    number = {label: v for v, label in enumerate(nodes)}
    ends = [[number.setdefault(x, len(number)) for x in edge[:2]] for edge in edges]
    names = dict.fromkeys(name for *_, row in edges for name in row)
    data = {name: [row.get(name) for *_, row in edges] for name in names}
    weights = None
    if any(x is not None for x in data.get("weight", ())):
        weights = [1.0 if x is None else float(x) for x in data.pop("weight")]
    return repr(list(number)), ends, weights, repr(data)


def held(g):
    weights = None if g.weights is None else g.weights.tolist()
    data = {name: list(column) for name, column in g.edge_data.items()}
    return repr(list(g.nodes)), g.ends.tolist(), weights, repr(data)


def many_pairs(m, n):
    return [(f"n{u}", f"é{v}") for u, v in np.random.default_rng(m).integers(0, n, (m, 2)).tolist()]


@given(
    st.lists(st.tuples(labels, labels, st.none() | rows), max_size=8),
    st.sampled_from([list, tuple, iter]),
)
def test_pairs_and_triples_with_dicts(edges, form):
    given = form([form(edge[:2]) if edge[2] is None else edge for edge in edges])
    assert held(Graph(given)) == plain([(u, v, row or {}) for u, v, row in edges])


@given(st.lists(st.tuples(labels, labels, values | st.booleans() | st.just(Fraction(1, 3)))))
def test_triples_with_weights(edges):
    assert held(Graph(edges)) == plain([(u, v, {"weight": x}) for u, v, x in edges])


@given(st.lists(st.tuples(labels, labels)), st.lists(labels, unique=True))
def test_given_nodes(edges, nodes):
    strangers = [(e, x) for e, edge in enumerate(edges) for x in edge if x not in nodes]
    if not strangers:
        assert held(Graph(edges, nodes)) == plain([(*edge, {}) for edge in edges], nodes)
        return
    with pytest.raises(UnknownNodeError) as caught:
        Graph(edges, nodes)
    assert "edge {} ends at {!r},".format(*strangers[0]) in str(caught.value)


@pytest.mark.parametrize("m", [127, 128, 129, 257, 4096, 9000])
def test_sizes_at_which_the_tables_grow(m):
    edges = many_pairs(m, m)
    wanted = plain([(*edge, {}) for edge in edges])
    Edge = namedtuple("Edge", "u v")
    arrays = (np.array(edges, kind) for kind in (str, object, np.dtypes.StringDType()))
    for form in (edges, iter(edges), [Edge(*edge) for edge in edges], *arrays):
        assert held(Graph(form)) == wanted
    nodes = sorted(Graph(edges).nodes)
    assert held(Graph(edges, nodes)) == plain([(*edge, {}) for edge in edges], nodes)


@pytest.mark.parametrize("m", [700, 2500])
@pytest.mark.filterwarnings("ignore::planum.PlanumWarning")
@pytest.mark.parametrize("library", ["pandas", "polars", "pyarrow"])
def test_frames_of_text(library, m):
    module = pytest.importorskip(library)
    make = module.table if library == "pyarrow" else module.DataFrame
    pairs = [*many_pairs(m, 300), *pairwise(NEARLY_EQUAL)]
    edges = [(u, v, {"weight": e / 3, "via": u}) for e, (u, v) in enumerate(pairs)]
    table = {"source": [u for u, _, _ in edges], "target": [v for _, v, _ in edges]}
    table |= {name: [row[name] for *_, row in edges] for name in ("weight", "via")}
    assert held(Graph(make(table))) == plain(edges)
    nodes = sorted(Graph(pairs).nodes)
    assert held(Graph(make(table), nodes)) == plain(edges, nodes)
    mixed = {"source": table["source"], "target": range(9, 9 + len(edges))}
    assert held(Graph(make(mixed))) == held(Graph(zip(*mixed.values(), strict=True)))
    table["target"][600] = None
    with pytest.raises(InputError, match="row 600 has no node in the column 'target'"):
        Graph(make(table))


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_each_kind_of_text_in_pandas(dtype):
    edges = many_pairs(2500, 200)
    assert held(Graph(pd.DataFrame(edges, dtype=dtype))) == held(Graph(edges))


def test_text_in_chunks_and_slices():
    pa, pl = map(pytest.importorskip, ("pyarrow", "polars"))
    edges = many_pairs(1500, 900)
    sources, targets = zip(*edges, strict=True)
    part = pa.table({"source": sources, "target": pa.array(targets, pa.large_string())})
    table = pa.concat_tables([part, part.slice(0, 0), part]).slice(7)
    frames = table.to_pandas(types_mapper=pd.ArrowDtype), pl.from_arrow(table, rechunk=False)
    for each in (table, table.combine_chunks().to_batches()[0], *frames):
        assert held(Graph(each)) == held(Graph((edges * 2)[7:]))


@pytest.mark.parametrize("place", [0, 127, 128, 299])
@pytest.mark.parametrize(
    ("edge", "error", "words"),
    [
        ("ab", InputError, "is 'ab', not a pair"),
        (7, InputError, "is 7, not a pair"),
        ((1, 2, 3, 4), InputError, "not a pair"),
        ({1, 2, 3}, InputError, "not a pair"),
        ((1, []), InputTypeError, "not hashable"),
        ((1, 2, "x"), InputError, "nor a triple with a weight"),
        ((1, 2, 3), InputError, "but others are pairs"),
    ],
)
def test_the_first_bad_edge_is_named(place, edge, error, words):
    edges = many_pairs(300, 100)
    edges[place] = edge
    with pytest.raises(error, match=f"edge {place}[ ,].*{words}"):
        Graph([*edges, edge])


@pytest.mark.parametrize("weight", [10**400, float("nan"), float("inf")], ids=str)
def test_a_weight_that_is_not_finite_stays_data(weight):
    with pytest.warns(UserWarning, match="weight of edge 1"):
        g = Graph([(0, 1, 2), (1, 2, weight)])
    assert (g.weights, repr(g.edge_data["weight"])) == (None, repr([2, weight]))


def test_any_mapping_is_a_row():
    edges = [(0, 1, OrderedDict(a=1)), (1, 2, defaultdict(list, b=2)), (2, 0, {"a": 3})]
    assert held(Graph(edges)) == plain(edges)


def from_networkx(graph):
    return plain(list(graph.edges(data=True)), graph)


@given(
    st.sampled_from(KINDS),
    st.lists(labels.filter(lambda x: x is not None), min_size=1, max_size=8),
    st.lists(st.tuples(st.integers(0, 7), st.integers(0, 7), rows)),
)
def test_networkx_graphs_and_views(kind, nodes, edges):
    graph = kind()
    graph.add_nodes_from(nodes)
    graph.add_edges_from((nodes[u % len(nodes)], nodes[v % len(nodes)], x) for u, v, x in edges)
    views = graph.subgraph(nodes[::2]), graph.to_undirected(as_view=True)
    for each in (graph, *views, *[graph.reverse(False) for _ in range(graph.is_directed())]):
        assert held(Graph(each)) == from_networkx(each)
        assert Graph(each).directed == each.is_directed()


@pytest.mark.parametrize("kind", KINDS)
def test_large_networkx_graphs(kind):
    graph = kind(many_pairs(3000, 400))
    graph.add_edges_from(("hub", v, {"weight": len(v)}) for v in list(graph))
    graph.add_node("n3", size=2)
    assert held(Graph(graph)) == from_networkx(graph)
    assert Graph(graph).node_data["size"] == [size for _, size in graph.nodes(data="size")]


def test_networkx_graphs_of_unusual_make():
    class Loopless(nx.Graph):
        def edges(self, data=False):
            return [edge for edge in nx.Graph.edges.func(self)(data=data) if edge[0] != edge[1]]

    assert Graph(Loopless([(0, 0), (0, 1)])).edges == [(0, 1)]
    graph = nx.path_graph(4)
    graph._adj[0] = graph._adj.pop(0)  # its lists are no longer in the order of its nodes
    assert held(Graph(graph)) == from_networkx(graph)
    graph = nx.path_graph(4)
    graph._adj[1]["stranger"] = {}
    with pytest.raises(UnknownNodeError, match="stranger"):
        Graph(graph)
    embedding = nx.check_planarity(generate.grid(4).to_networkx())[1]
    assert (Graph(embedding).m, dict(Graph(embedding).edge_data)) == (24, {})


class Odd:
    def __init__(self, hashed, equal):
        self.hashed, self.equal = hashed, equal

    def __hash__(self):
        return self.hashed()

    def __eq__(self, other):
        return other is self or self.equal()


def test_labels_are_compared_only_where_a_dict_compares_them():
    agreeable = [Odd(lambda h=h: h % 300, lambda: True) for h in range(600)]
    g = Graph(pairwise(agreeable))
    assert (g.n, g.ends[-1].tolist()) == (300, [298, 299])
    alike = [Odd(lambda: 1, lambda: False) for _ in range(300)]
    assert Graph(zip(alike, alike[::-1], strict=True)).n == 300


def test_an_error_inside_a_label_gets_through():
    for label in (Odd(lambda: 1 / 0, None), Odd(lambda: 1, lambda: 1 / 0)):
        with pytest.raises(ZeroDivisionError):
            Graph([(1, 2), (label, 3)])
    with pytest.raises(InputTypeError, match="edge 1 has a label that cannot be compared"):
        Graph([(1, 2), (Odd(lambda: 1, lambda: len(1)), 3)])


@pytest.mark.slow
@pytest.mark.parametrize("when", [0, 1, 200, 700])
@pytest.mark.parametrize("change", ["clear", "grow", "rehash"])
@pytest.mark.parametrize("kind", [list, *KINDS])
def test_input_that_changes_meanwhile_gives_a_sound_graph_or_an_error(kind, change, when):
    calls, source = count(-(10**9)), None

    def meddle(v):
        step = next(calls)
        if step == when and change == "clear":
            for part in source if kind is list else source._adj.values():
                part.clear()
            source.clear()
        elif step == when and change == "grow":
            more = many_pairs(900, 900)
            source.extend(more) if kind is list else source.add_edges_from(more)
        return v // 2 + (step if change == "rehash" and step >= when else 0)

    nodes = [Odd(lambda v=v: meddle(v), lambda: meddle(0) is None) for v in range(300)]
    source = kind([[nodes[v], nodes[v * 7 % 300]] for v in range(300)] * 2)
    calls = count()
    with suppress(RuntimeError, KeyError, PlanumError):
        g = Graph(source)
        assert all(0 <= v < g.n for v in g.ends.ravel().tolist())
        assert all(len(column) == g.m for column in g.edge_data.values())
    assert next(calls) > when


@pytest.mark.slow
def test_no_reference_is_left_behind():
    label, row = frozenset("ab"), {"k": object()}
    graph = nx.MultiGraph([(label, v, row) for v in range(600)])

    def counts():
        gc.collect()
        return [sys.getrefcount(x) for x in (label, row, row["k"])]

    before = counts()
    Graph(graph)
    with suppress(InputError):
        Graph([*((label, v, row) for v in range(600)), None])
    assert counts() == before
