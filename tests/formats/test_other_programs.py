"""What other programs write, and what they make of planum's files."""

import io
import json
import shutil
import subprocess
import sys
from itertools import combinations

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from oracles import K5

from planum import FormatError, Graph, MissingDependencyError, PlanumWarning, read, write
from planum.formats.tables.matrix import read_matrix

pytestmark = pytest.mark.filterwarnings("error::planum.PlanumWarning")

MATRIX = "%%MatrixMarket matrix coordinate {} general\n3 3 {}\n"


def parsed(text, format=None):
    return read(io.BytesIO(text.encode() if isinstance(text, str) else text), format)


def written(thing, format):
    write(thing, stream := io.BytesIO(), format)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("text", "graph"),
    [
        ('*Vertices 1\n1 "K&#246;ln"\n', Graph([], ["Köln"])),
        ("*Vertices 3\n*Arcslist\n-2 -3 1\n", Graph([(2, 3), (2, 1)], [1, 2, 3])),
        ("*Description\nmine\n*Vertices 2\n*Arcs\n2 1\n", Graph([(2, 1)], [1, 2])),
        ("*Vertices 2\n*Matrix\n0 3\n3 0\n", Graph([(1, 2, 3)])),
        ("*Vertices 2\n1 a 0 1 .5\n2 b 1 0 .5\n", Graph([], "ab", positions=[(0, 1), (1, 0)])),
        ("graph [ node [ id 0 x 1 y 2 z 0 ] ]", Graph([], [0], positions=[(1, 2)])),
        (
            'graph [ node [ id +07 ] node [ label "b" ] edge [ source 7 target 007 ] ]',
            Graph([("7", "7")], ["7", "b"]),
        ),
        ("graph {subgraph t {p} edge [weight=4] subgraph t {p -- q}}", Graph([("p", "q", 4)])),
        ("graph {subgraph t {edge [weight=4]} subgraph t {p -- q}}", Graph([("p", "q", 4)])),
        (
            "graph {p -- q [key=1]; q -- p [key=1 weight=2]; p -- q}",
            Graph([("p", "q", 2), ("p", "q", 1)]),
        ),
        ("graph {{subgraph t {p}} q -- {subgraph t {r}}}", Graph([("q", "r")], "pqr")),
        (
            '<graphml><key id="a" attr.name="weight"/><key id="b" attr.name="Weight"/><graph>'
            '<node id="p"/><edge source="p" target="p"><data key="a">2</data>'
            '<data key="b">7</data></edge></graph></graphml>',
            Graph([("p", "p", 2)]),
        ),
        (MATRIX.format("real", 2) + "1 2 0\n2 3 4\n", Graph([(2, 3, 4)], [1, 2, 3])),
        (MATRIX.format("real", 2) + "1 2 4\n2 1 4\n", Graph([(1, 2, 4)], [1, 2, 3])),
        (MATRIX.format("unsigned-integer", 1) + "1 2 4\n", Graph([(1, 2, 4)], [1, 2, 3])),
        (
            "OFF 3 1 0 0 0\n0 2 0 0 0 2 0 3\n0 1\n2\n",
            Graph([(0, 1), (1, 2), (2, 0)], positions=[(0, 0, 0), (2, 0, 0), (0, 2, 0)]),
        ),
        (
            "LEDA.GRAPH\nvoid\nvoid\n-2\n2\n|{}|\n|{}|\n2\n1 2 0 |{}|\n1 2 2 |{}|\n",
            Graph([(1, 2)] * 2),
        ),
    ],
)
def test_what_the_specifications_allow(text, graph):
    assert parsed(text) == graph


def test_planums_own_gml_keeps_a_z_that_all_nodes_share():
    g = Graph([(0, 1)], positions=[(0, 0, 4), (1, 0, 4)])
    assert parsed(written(g, "gml")) == g


def test_chaco_with_node_numbers():
    assert parsed("3 2 101\n1 2 5\n1 3 6\n2 1 5\n3 1 6\n", "metis") == Graph([(1, 2, 5), (1, 3, 6)])


def test_graph6_that_looks_like_dot():
    assert parsed("GRAPH{\n").edges == parsed("GRAPH{\n", "graph6").edges
    assert parsed("graph{\na--b}").m == 1


def test_a_label_in_dot_is_data():
    assert parsed('graph {1 [label="Hof"]}').node_data["label"] == ["Hof"]


def test_a_large_symmetric_matrix_from_scipy():
    ring = scipy.sparse.coo_array(nx.to_scipy_sparse_array(nx.cycle_graph(150)))
    scipy.io.mmwrite(stream := io.BytesIO(), ring, symmetry="general")
    g = parsed(stream.getvalue())
    assert (g.m, g.directed) == (150, False)


def test_weights_that_are_no_numbers():
    with pytest.warns(PlanumWarning, match="weights are dropped"):
        assert parsed(MATRIX.format("real", 1) + "1 2 Infinity\n").edges == [(1, 2)]
    with pytest.raises(FormatError, match="edge 1 has 'n/a'"):
        parsed('{"planum": 1, "nodes": [0], "edges": [[0, 0], [0, 0]], "weights": [1, "n/a"]}')


@pytest.mark.parametrize(
    "text",
    [
        'graph {a [pos="1,2"]; b}',
        "graph [ node [ id 0 Longitude 1 Latitude 2 ] node [ id 1 ] ]",
        "*Vertices 2\n1 a 1 2\n2 b\n",
        '{"nodes": [{"id": "a", "x": 1, "y": 2}, {"id": "b"}], "links": []}',
        '<graphml><graph><node id="a"><data key="x">1</data><data key="y">2</data></node>'
        '<node id="b"/></graph></graphml>',
    ],
)
def test_where_only_some_nodes_have_coordinates(text):
    g = parsed(text)
    assert (g.positions, g.node_data["pos"]) == (None, [(1, 2), None])
    for format in ("json", "graphml", "gexf", "gml", "dot", "nodelink"):
        assert parsed(written(g, format)).node_data["pos"] == [(1, 2), None]


def test_planar_code_whose_size_is_one_in_the_other_byte_order():
    g = Graph([(1, 255)], range(256))
    assert parsed(written(g, "planar_code")) == g


def test_labels_of_a_similarity_matrix_that_are_composed_differently():
    text = ",Café,b\nb,2,1\nCafe\u0301,1,2\n"
    matrix, labels = read_matrix(io.BytesIO(text.encode()))
    assert (matrix.tolist(), labels) == ([[1, 2], [2, 1]], ("Café", "b"))


@pytest.mark.parametrize(
    "edges",
    [[("Uwe", "Kai"), ("Ida", "Eva"), ("Eva", "Jan")], [("O'Hara", "I/O"), ("I/O", "chr2:7")]],
)
def test_others_read_an_edge_list(tmp_path, edges):
    write(edges, path := tmp_path / "g.ncol")
    assert Graph(igraph.Graph.Read_Ncol(str(path))).edges == edges == read(path).edges
    write(edges, path := tmp_path / "g.txt")
    assert list(nx.read_edgelist(path).edges) == edges == read(path).edges


def test_ncol_warns_of_labels_that_it_cannot_hold(tmp_path):
    with pytest.warns(PlanumWarning, match="igraph does not read"):
        write([("a b", 1)], tmp_path / "g.ncol")
    assert read(tmp_path / "g.ncol").edges == [("a b", 1)]


def test_igraph_finds_a_label_in_graphml(tmp_path):
    write([("Q&A", "b")], path := tmp_path / "g.graphml")
    assert igraph.read(str(path)).vs["label"] == ["Q&A", "b"]
    assert not read(path).node_data


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_shows_the_labels_and_all_the_edges():
    g = Graph([("% of all", "a&b")] * 2, edge_data={"key": [0, 0]})
    svg = subprocess.check_output(["dot", "-Tsvg"], input=written(g, "dot")).decode()
    assert (">% of all<" in svg, ">a&amp;b<" in svg, svg.count('class="edge"')) == (True, True, 2)
    assert parsed(written(g, "dot")).edge_data["key"] == [0, 0]


RICH = Graph(
    [("a", "b", 2.5), ("b", "c", 1), ("b", "a", 3)],
    "abcd",
    node_data={"size": [1, 2, 3, 4], "seen": [True, False, True, True]},
    edge_data={"name": ['"x" & <y>', "é", "z"]},
    directed=True,
)


@pytest.mark.parametrize("version", ["1.1draft", "1.2draft", "1.3"])
def test_gexf_with_networkx(version):
    if version not in nx.readwrite.gexf.GEXF.versions:
        pytest.skip("this NetworkX does not write it")
    peer = RICH.to_networkx(directed=True)
    theirs = parsed("\n".join(nx.generate_gexf(peer, version=version)))
    ours = Graph(nx.read_gexf(io.BytesIO(written(RICH, "gexf"))))
    for g in (theirs, ours):
        assert (g, g.directed) == (Graph(peer), True)
        assert g.edge_data["name"] == RICH.edge_data["name"]
        assert all(g.node_data[name] == column for name, column in RICH.node_data.items())


def test_node_link_with_networkx():
    document, peer = json.loads(written(RICH, "nodelink")), RICH.to_networkx(directed=True)
    for key in ("links", "edges"):
        assert nx.utils.graphs_equal(nx.node_link_graph(document, edges=key), peer)
        g = parsed(json.dumps(nx.node_link_data(peer, edges=key)))
        assert nx.utils.graphs_equal(g.to_networkx(directed=True), peer)


def test_node_link_with_ids_and_ends_by_index():
    old = '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": %s}]}'
    assert parsed(old % 0).edges == [("b", "a")]
    with pytest.raises(FormatError, match="which is not a node"):
        parsed(old % 2)


def workbook(**sheets):
    with pd.ExcelWriter(stream := io.BytesIO(), engine="openpyxl") as book:
        for name, table in sheets.items():
            table.to_excel(book, sheet_name=name)
    return stream.getvalue()


def test_workbooks(run, monkeypatch):
    roads = pd.DataFrame({"From": [1, 2], "To": [2, 3], "km": [1.125, 4]})
    matrix = pd.DataFrame(1 - np.eye(5), list("abcde"), list("abcde")).replace(0, None)
    wanted = Graph([(1, 2, 1.125), (2, 3, 4)])
    assert parsed(workbook(roads=roads, blank=pd.DataFrame())) == wanted
    with pytest.warns(PlanumWarning, match=r"not \['Nodes'\]: use sheet="):
        assert parsed(workbook(Nodes=matrix, Edges=roads)) == wanted
    both = workbook(roads=roads, k5=matrix)
    assert read(io.BytesIO(both), sheet="k5").edges == list(combinations("abcde", 2))
    assert run("check", "-", "--sheet", 2, stdin=both).status == 1
    with pytest.raises(FormatError, match=r"\['roads', 'k5'\].*sheet="):
        parsed(both)
    with pytest.raises(FormatError, match="not a readable workbook"):
        parsed(both[:-50], "excel")
    with pytest.raises(FormatError, match="no sheets"):
        read(io.BytesIO(written(K5, "csv")), sheet=1)
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(MissingDependencyError, match="'excel' extra"):
        parsed(both)


def test_a_stray_cell_far_out_in_a_workbook():
    book = pytest.importorskip("openpyxl").Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(stream := io.BytesIO())
    with pytest.raises(FormatError, match="stray cells"):
        parsed(stream.getvalue())


def test_a_table_that_is_named_like_a_workbook(tmp_path):
    (path := tmp_path / "export.xls").write_text("a\tb\nb\tc\n")
    assert read(path).edges == [("a", "b"), ("b", "c")]
