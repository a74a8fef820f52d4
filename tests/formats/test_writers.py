"""Round trips, and other programs reading what planum writes."""

import csv
import gzip
import io
import subprocess
import warnings
from collections import Counter
from datetime import date

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import K5, random_multigraph, tool

from planum import (
    FormatError,
    Graph,
    Map,
    NotPlanarError,
    PlanumWarning,
    check,
    embed,
    read,
    read_all,
    read_map,
    write,
    write_all,
)

pytestmark = pytest.mark.filterwarnings("error::planum.PlanumWarning")

LABELLED = ["edgelist", "csv", "tsv", "graphml", "gexf", "gml", "dot", "leda", "nodelink", "json"]
NASTY = [
    *('say "x"', "<b>&amp;", "a,b;c", "=1+1", "'=x", "'", "-a", "@", "#x", "%x", "//", "007", "1"),
    *("", " ", " a", "a", "a\nb", "a\r"),
    *("\t", "\0", "x\\", 'x\\"', "--", "\\\\", "}|", "-->", "é😀", "\ud800"),
    *("source", "target", "from", "to", "graph", "{", "{}", "node", "p"),
    *("OFF", "N=1", "sep=;", "(a", "b)"),
    *(1, -1, 10**30, 2.5, None, (0, 1), ("a", (1,)), b"\xff", frozenset([1])),
]


def written(thing, format):
    write(thing, stream := io.BytesIO(), format)
    return stream.getvalue()


def content(g):
    """Without the order of the edges and of their ends, which some formats set."""
    weights = [None] * g.m if g.weights is None else g.weights.tolist()
    return list(g.nodes), Counter(zip(map(frozenset, g.edges), weights, strict=True))


@pytest.mark.parametrize("format", LABELLED)
@settings(max_examples=60)
@given(data=st.data())
def test_any_label_and_weight_survives(format, data):
    label = st.sampled_from(NASTY) | st.text(max_size=4) | st.integers(0, 3)
    edges = data.draw(st.lists(st.tuples(label, label), max_size=4))
    numbers = st.floats(allow_nan=False, allow_infinity=False)
    weights = data.draw(st.none() | st.lists(numbers, min_size=len(edges), max_size=len(edges)))
    g = Graph(edges, weights=weights or None)
    assert content(read(io.BytesIO(written(g, format)))) == content(g)


@pytest.mark.parametrize("format", LABELLED)
@pytest.mark.parametrize(
    "edges",
    [
        list(zip(NASTY, NASTY[::-1], strict=True)),
        [("source", "target"), ("a", "b")],
        [("person", "friend"), (1, 2)],
        [("1", "2")],
        [("1", "1.0"), (2.0, "3e+00")],
        [("#N/A", "ª"), ("a", "a")],
        [(4, 3), (1, 2), (2, 3), (3, 4)],
        [(3, 3), (2, 3), (1, 3), (1, 2)],  # valid METIS
    ],
)
def test_what_could_be_misread_survives(format, edges):
    assert content(read(io.BytesIO(written(edges, format)))) == content(Graph(edges))


@pytest.mark.parametrize("format", ["graphml", "gexf", "gml", "dot", "nodelink", "json"])
@pytest.mark.parametrize("width", [2, 3])
def test_coordinates_and_isolated_nodes(format, width):
    points = np.random.default_rng(0).normal(size=(3, width)) * [[1e-9], [1], [1e22]]
    g = Graph([("a", "a"), ("b", "a"), ("a", "b")], "cab", weights=[1e-7, 0, -3], positions=points)
    assert read(io.BytesIO(written(g, format))) == g


def test_other_programs_read_the_same_text():
    names = ['say "x"', "<b> & c", "a,b", "=1+1", "é\nü", "x\\y"]
    g = Graph(zip(names, names[1:] + names[:1], strict=True), weights=[1e-7, 2, 3, 4, 5, 6e30])
    for format, peer in (("graphml", nx.read_graphml), ("gml", nx.read_gml)):
        assert content(Graph(peer(io.BytesIO(written(g, format))))) == content(g)
    rows = list(csv.reader(io.StringIO(written(g, "csv").decode())))
    assert [row[0] for row in rows] == ["source", *names[:3], "'=1+1", *names[4:]]


def test_the_comment_on_exact_labels_troubles_no_other_reader(tmp_path):
    grid = nx.grid_2d_graph(2, 3)
    for name in ("g.gml", "g.graphml"):
        write(grid, tmp_path / name)
        assert igraph.read(str(tmp_path / name)).ecount() == 7
    assert list(nx.read_gml(tmp_path / "g.gml")) == list(map(str, grid))


@pytest.mark.parametrize("format", ["csv", "tsv"])
def test_no_cell_is_a_formula(format):
    labels = ["=1", "+a", "-a", "@a", " =1", "\t=1", "\r=1", "a;=1", ("=",)]
    text = written([(label, label) for label in labels], format).decode()
    cells = [
        c for row in csv.reader(io.StringIO(text), delimiter=",\t"[format == "tsv"]) for c in row
    ]
    assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]


def test_graph6_and_sparse6_are_what_nauty_writes():
    rng = np.random.default_rng(0)
    graphs = [random_multigraph(rng, size) for size in (2, 4, 8, 16, 17, 70) * 60]
    for g in graphs:
        line = written(g, "sparse6")
        if g.n > 1:  # for a single node NetworkX counts one bit where nauty counts none
            assert content(Graph(nx.from_sparse6_bytes(line.strip()))) == content(g)
        assert content(read(io.BytesIO(line))) == content(g)
    dense = b"".join(written(g.simple(), "graph6") for g in graphs)
    sparse = subprocess.run([tool("copyg"), "-qs"], input=dense, capture_output=True).stdout
    assert sparse == b"".join(written(g.simple(), "sparse6") for g in graphs)
    assert written(Graph([], range(1)), "graph6") == b"@\n"


@pytest.mark.parametrize("n", [0, 1, 62, 63, 255, 256, 258048])
@pytest.mark.parametrize("format", ["sparse6", "planar_code"])
def test_each_width_of_the_size(n, format):
    g = Graph([(0, n - 1), (n // 2, n - 1)] if n > 2 else [], range(n))
    assert content(read(io.BytesIO(written(g, format)))) == content(g)


def faces(plane):
    cycles = [list(face.nodes) for face in plane.faces]
    return sorted(min(c[i:] + c[:i] for i in range(len(c))) for c in cycles)


@pytest.mark.parametrize("format", ["planar_code", "leda", "json"])
@pytest.mark.filterwarnings("ignore:.*opposite arcs")
def test_a_map_survives_or_is_refused(format):
    warnings.filterwarnings("ignore", ".*ends of the loops")
    rng, kept = np.random.default_rng(1), 0
    torus = Map.from_rotation({v: [(v + k) % 5 for k in (1, 2, 4, 3)] for v in range(5)})
    results = [check(random_multigraph(rng, 7)) for _ in range(100)]
    maps = [torus, *(result.embedding for result in results if result)]
    for plane in maps:
        try:
            data = written(plane, format)
        except FormatError:
            assert format == "planar_code"
            assert plane.graph.simple().m < plane.graph.m
            data = written(plane.graph, format)
            assert read_map(io.BytesIO(data)).genus == 0
        else:
            kept += 1
            assert faces(read_map(io.BytesIO(data))) == faces(plane)
    assert kept > len(maps) / 2


@pytest.mark.parametrize(
    ("graph", "name", "error", "says"),
    [
        ([(0, 1), (1, 0)], "g.g6", FormatError, "parallel edges"),
        ([(0, 0)], "g.g6.gz", FormatError, "loop"),
        (Graph([(0, 1)], range(3)), "g.csv", FormatError, "isolated node 2"),
        (Graph([(0, 1)], range(3)), "g.txt", FormatError, "isolated node 2"),
        (K5, "g.pc", NotPlanarError, "K5"),
        (K5, "g.off", FormatError, r"no \.off files"),
    ],
)
def test_a_refusal_leaves_the_old_file(tmp_path, graph, name, error, says):
    (tmp_path / name).write_text("old")
    with pytest.raises(error, match=says):
        write(graph, tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_what_is_left_out_gives_a_warning():
    with pytest.warns(PlanumWarning, match="graph6 has no place for the labels or weights"):
        written(Graph([("a", "b")], weights=[2]), "graph6")
    with pytest.warns(PlanumWarning, match="written as text"):
        assert written([(date(2020, 1, 2), "b")], "edgelist") == b"2020-01-02 b\n"


def test_a_kuratowski_subgraph_is_written_as_its_edges():
    proof = check([*K5, (4, 5)]).kuratowski
    assert read(io.BytesIO(written(proof, "csv"))) == Graph(K5)


def test_several_graphs_and_gzip(tmp_path):
    graphs = [Graph(K5[1:], range(5)), embed(Graph(K5[2:], range(5)))]
    write_all(iter(graphs), path := tmp_path / "two.pc.gz")
    assert gzip.decompress(path.read_bytes()).count(b">>planar_code<<") == 1
    assert [g.m for g in read_all(path)] == [9, 8]
    with pytest.raises(FormatError, match="exactly one graph"):
        write_all(graphs, tmp_path / "two.csv")
