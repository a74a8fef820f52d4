"""Columns and direction in files: our own round trips, and what other programs write and read."""

import datetime
import io
import warnings
from decimal import Decimal

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from planum import Graph, PlanumWarning, read, write

pytestmark = pytest.mark.filterwarnings("error::planum.PlanumWarning")

texts = (
    st.text()
    | st.sampled_from(
        ["007", "1", "1.5", "true", " a", "=1+1", "'=x", "a\\", '\\"', "\\N", "nan", "-"]
    )
    | st.sampled_from(["", '"a"', "[1]", "null", "#ff0000", "#FF0000", "disc"])
)
scalars = [st.booleans(), st.integers(), st.floats(), texts, st.integers() | st.floats()]
anything = st.recursive(
    st.one_of(*scalars, st.binary(), st.dates(), st.just(Decimal("1.10"))),
    lambda x: (
        st.lists(x, max_size=3)
        | st.tuples(x)
        | st.dictionaries(st.sampled_from(["a", "x", "b c", 1]), x, max_size=2)
    ),
    max_leaves=4,
)
RESERVED = """id label Label name x y z pos weight Weight value length source target planum
graphics Longitude node directed key type color size shape thickness opacity"""
names = texts | st.sampled_from(RESERVED.split())
columns = st.dictionaries(
    names,
    st.one_of(
        [st.lists(kind | st.none(), min_size=3, max_size=3) for kind in (*scalars, anything)]
    ),
    max_size=3,
)


def spelled(data):
    """So that 1, 1.0 and True differ, and NaN equals itself."""
    return {name: repr(list(column)) for name, column in data.items()}


def through(g, format):
    write(g, file := io.BytesIO(), format)
    return file.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize(
    "format", ["json", "graphml", "gexf", "gml", "dot", "nodelink", "csv", "tsv"]
)
@given(
    nodes=columns,
    edges=columns,
    weighted=st.booleans(),
    placed=st.booleans(),
    directed=st.booleans(),
)
def test_any_columns_come_back_with_their_types(format, nodes, edges, weighted, placed, directed):
    whole = format not in ("csv", "tsv")
    g = Graph(
        [("a", "b&"), ("b&", "c"), ("b&", "a")],
        weights=[1, 2.5, 3] if weighted else None,
        positions=[(0, 0), (1, 0), (2, 5)] if placed and whole else None,
        node_data=nodes if whole else None,
        edge_data=edges,
        directed=directed and whole,
    )
    back = read(io.BytesIO(through(g, format)), format)
    assert (back, back.directed) == (g, g.directed)
    assert spelled(back.node_data) == spelled(g.node_data)
    assert spelled(back.edge_data) == spelled(g.edge_data)


def roads():
    peer = nx.DiGraph()
    peer.add_nodes_from([("Ulm", {"people": 126_000, "zip": "089073"}), ("Köln", {"area": 405.0})])
    peer.add_edges_from(
        [("Ulm", "Köln", {"km": 430.5, "road": "A 8", "toll": True}), ("Köln", "Ulm", {"lanes": 3})]
    )
    return peer


def test_convert_loses_no_attribute_and_no_direction(run, tmp_path):
    nx.write_graphml(roads(), tmp_path / "in.graphml")
    for source, target in (
        ("in.graphml", "out.gml"),
        ("out.gml", "out.dot"),
        ("out.dot", "out.graphml"),
    ):
        answer = run("convert", tmp_path / source, "-o", tmp_path / target)
        assert (answer.status, answer.err) == (0, "")
    for peer in (nx.read_gml(tmp_path / "out.gml"), nx.read_graphml(tmp_path / "out.graphml")):
        assert peer.is_directed()
        assert nx.utils.nodes_equal(peer.nodes(data=True), roads().nodes(data=True))
        assert peer.adj == roads().adj
    assert peer.edges["Ulm", "Köln"]["toll"] is True
    theirs = igraph.Graph.Read_GraphML(str(tmp_path / "out.graphml"))
    assert (theirs.is_directed(), theirs.es["km"][0], theirs.es["road"][0]) == (True, 430.5, "A 8")


def test_nested_gml_as_networkx_writes_it():
    peer = nx.Graph([("a", "b", {"stops": [1, 2], "style": {"fill": "red", "w": 1.5}})])
    peer.nodes["a"]["graphics"] = {"x": 1.0, "y": 2.0, "fill": "#ff0000"}
    peer.nodes["b"]["graphics"] = {"x": 3.0, "y": 4.0}
    g = read(io.BytesIO("\n".join(nx.generate_gml(peer)).encode()))
    assert (g.positions.tolist(), g.node_data["graphics"]) == (
        [[1, 2], [3, 4]],
        [{"fill": "#ff0000"}, None],
    )
    assert nx.utils.graphs_equal(nx.parse_gml(through(g, "gml").decode()), peer)


def test_graphml_defaults_shared_names_and_mixed_directions():
    text = b"""<graphml>
    <key id="a" for="node" attr.name="n" attr.type="int"><default>7</default></key>
    <key id="b" for="node" attr.name="n" attr.type="string"/>
    <key id="W" for="edge" attr.name="Weight" attr.type="int"/>
    <key id="w" for="edge" attr.name="weight"/>
    <graph edgedefault="directed"><node id="u"/>
    <node id="v"><data key="b">many</data></node><edge source="v" target="u" directed="false"/>
    <edge source="u" target="v"><data key="w">2</data><data key="W">99</data></edge>
    </graph></graphml>"""
    g = read(io.BytesIO(text))
    assert (g.directed, g.weights.tolist(), dict(g.node_data)) == (True, [1, 2], {"n": [7, "many"]})
    assert dict(g.edge_data) == {"Weight": [None, 99], "directed": [False, True]}


def test_dot_defaults_hold_from_where_they_stand():
    g = read(
        io.BytesIO(
            b"digraph { a; node [shape=box]; edge [len=2];"
            b'a -> b [len=.5, color=red]; b -> c; a [label="Ulm"] }'
        )
    )
    assert (g.directed, dict(g.node_data)) == (
        True,
        {"shape": [None, "box", "box"], "label": ["Ulm", None, None]},
    )
    assert dict(g.edge_data) == {"len": [0.5, 2.0], "color": ["red", None]}


@pytest.mark.parametrize("rows", [3, 4000], ids=["careful reader", "fast path"])
def test_the_further_columns_of_a_table(rows):
    frame = pd.DataFrame(
        {
            "source": range(rows),
            "target": range(1, rows + 1),
            "year": 1990,
            "length": 0.5,
            "zip": "007",
        }
    )
    g = read(io.BytesIO(frame.to_csv(index=False).encode()))
    assert spelled(g.edge_data) == spelled(
        {"year": [1990] * rows, "length": [0.5] * rows, "zip": ["007"] * rows}
    )
    assert g.weights.tolist() == [0.5] * rows
    back = pd.read_csv(io.BytesIO(through(g, "csv")), dtype={"zip": str})
    assert back[frame.columns].equals(frame)


def test_a_table_with_decimal_commas_and_formulas():
    g = read(io.BytesIO(b"from;to;km;note\na;b;1,5;=1+1\nb;c;2;\n"))
    assert dict(g.edge_data) == {"km": [1.5, 2], "note": ["=1+1", None]}
    assert b",'=1+1" in through(g, "csv")


@pytest.mark.parametrize(
    ("text", "directed"),
    [
        ("*Vertices 2\n*Arcs\n1 2\n", True),
        ("*Vertices 2\n*Arcs\n*Edges\n1 2\n", False),
        ("p sp 2 1\na 1 2 5\n", True),
        ("p edge 2 1\ne 1 2\n", False),
        ("&AO\n", True),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", True),
        ("LEDA.GRAPH\nvoid\nvoid\n-1\n2\n|{}|\n|{}|\n1\n1 2 0 |{}|\n", True),
    ],
)
def test_other_formats_tell_the_direction(text, directed):
    g = read(io.BytesIO(text.encode()))
    assert g.directed == read(io.BytesIO(through(g, "leda"))).directed == directed


@pytest.mark.parametrize(
    ("format", "lost"),
    [
        ("edgelist", "direction or node data or edge data"),
        ("csv", "direction or node data,"),
        ("leda", "the node data or edge data"),
    ],
)
def test_what_a_format_cannot_hold_gets_one_warning(format, lost):
    with pytest.warns(PlanumWarning, match=lost) as caught:
        through(Graph(roads()), format)
    assert len(caught) == 1


@pytest.mark.parametrize("format", ["json", "graphml", "gexf", "gml", "dot", "nodelink"])
def test_values_of_other_types(format):
    known = [np.float32(0.5), np.int8(3), datetime.datetime(2020, 1, 2, 3), {1, 2}, 1j]
    g = Graph([], range(5), node_data={"known": known, "odd": [range(v) for v in range(5)]})
    with pytest.warns(PlanumWarning, match=r"range\(0, 0\) is written as text") as caught:
        back = read(io.BytesIO(through(g, format)))
    assert (len(caught), back.node_data["known"], back.node_data["odd"][2]) == (
        1,
        known,
        "range(0, 2)",
    )


def test_a_small_file_cannot_ask_for_endless_columns():
    nodes = "".join(f"node [ id {v} key{v} 1 ]\n" for v in range(9000))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.simplefilter("ignore", ResourceWarning)  # from what other tests left behind
        g = read(io.BytesIO(f"graph [ {nodes} ]".encode()))
    assert "room for" in str(caught[0].message)
    assert (g.n, g.node_data["key0"][0]) == (9000, 1)
