"""Columns and direction: into a Graph, through whatever is derived from it, and out again."""

import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx

import planum
from planum import Graph, InputError, Map, generate


def tagged(g):
    """Each node and edge says what it is, so that a derived graph can be checked by itself."""
    data = {"node_data": {"me": list(g.nodes)}, "edge_data": {"ends": list(g.edges)}}
    return Graph(g, directed=True, **data)


def assert_carried(h, new_edges=0):
    assert h.directed
    assert h.node_data["me"] == list(h.nodes)
    assert h.edge_data["ends"] == [*h.edges[: h.m - new_edges], *[None] * new_edges]


def test_columns_come_in_order_or_by_key():
    thing = object()
    g = Graph(
        [("a", "b"), ("b", "c"), ("b", "c")],
        node_data={
            "size": np.array([1, 2, 3]),
            "odd": {"c": thing},
            "by label": pd.Series({"c": 1.5, "a": np.nan, "b": 2}),
        },
        edge_data={
            "km": [2, None, 0.5],
            "name": {("c", "b"): "B", 0: "A"},
            "line": [[1, 2], [3, 4], [5, 6]],
        },
        weights="km",
    )
    assert dict(g.node_data) == {
        "size": [1, 2, 3],
        "odd": [None, None, thing],
        "by label": [None, 2, 1.5],
    }
    assert dict(g.edge_data) == {
        "km": [2, None, 0.5],
        "name": ["A", "B", "B"],
        "line": [[1, 2], [3, 4], [5, 6]],
    }
    assert type(g.node_data["size"][0]) is int
    assert np.asarray(g.node_data["size"]).sum() == 6
    assert g.weights.tolist() == [2, 1, 0.5]
    assert g == Graph(g.edges, weights=g.weights, directed=True)


def test_columns_are_read_only_copies():
    values = np.arange(2)
    g = Graph([(0, 1)], node_data={"x": values})
    values[0] = 9
    np.asarray(g.node_data["x"])[1] = 9
    assert g.node_data["x"] == [0, 1]
    with pytest.raises(TypeError):
        g.node_data["y"] = [1, 2]
    with pytest.raises(TypeError):
        g.node_data["x"][0] = 1


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"node_data": {"x": [1]}}, "'x' has 1 values for 2 nodes"),
        ({"node_data": {"x": "ab"}}, "must list a value"),
        ({"node_data": {"x": {7: 1}}}, "no node 7"),
        ({"node_data": [1, 2]}, "dict of columns"),
        ({"edge_data": {"x": {(0, 0): 1}}}, "not an edge"),
        ({"edge_data": {"x": [1]}, "weights": "km"}, "'km'.*'x'"),
        ({"edge_data": {"x": ["far"]}, "weights": "x"}, r"'far' for the edge \(0, 1\)"),
        ({"directed": "yes"}, "True or False"),
    ],
)
def test_bad_data_is_named(given, message):
    with pytest.raises(InputError, match=message):
        Graph([(0, 1)], **given)


@pytest.mark.filterwarnings("ignore:.*opposite arcs")
def test_what_is_derived_carries_the_data():
    g = tagged(Graph([*generate.complete(6).edges, (0, 0), (1, 0), (9, 0)], [9, *range(6)]))
    found = planum.planar_subgraph(g)
    for h in (
        found.kept.to_graph(),
        found.embedding.mirror().graph,
        *(layer.to_graph() for layer in planum.layers(g)),
        next(planum.spanning_trees(g)).to_graph(),
        planum.random_spanning_tree(g, 1).to_graph(),
        planum.check(g).kuratowski.edges.to_graph(),
        g.simple(),
        g.subgraph([3, 9, 0, 0]),
        Graph(g, nodes=g.nodes[::-1]),
        planum.layout(g).graph,
        pickle.loads(pickle.dumps(g)),
    ):
        assert_carried(h)
    assert g.subgraph([3, 9, 0]).nodes == (9, 0, 3)
    assert g.subgraph([3, 9, 0]).m == 3
    full = planum.embed(tagged(generate.cube())).triangulate()
    assert_carried(full.graph, 6)
    assert full.dual().graph.edge_data == full.graph.edge_data


def test_edits_carry_the_data():
    editor = planum.embed(tagged(Graph([(0, 1), (1, 2), (1, 3), (1, 4), (3, 4)]))).edit()
    editor.contract_edge(0)  # node 1 has the more darts, but it is node 0 that stays
    editor.split_edge(editor.dart(2, 0), "mid")
    editor.add_edge(2, 3)
    g = editor.to_map().graph
    assert dict(zip(g.nodes, g.node_data["me"], strict=True)) == {
        0: 0,
        2: 2,
        3: 3,
        4: 4,
        "mid": None,
    }
    assert dict(zip(g.edges, g.edge_data["ends"], strict=True)) == {
        ("mid", 2): (1, 2),
        (0, "mid"): (1, 2),
        (0, 3): (1, 3),
        (0, 4): (1, 4),
        (3, 4): (3, 4),
        (2, 3): None,
    }


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_there_and_back(kind):
    peer = kind()
    peer.add_nodes_from(
        [("a", {"pos": (0.0, 1.0), 7: [1]}), ("b", {"pos": (2.0, 3.0), "on": True})]
    )
    peer.add_edges_from(
        [
            ("a", "b", {"weight": 2.0, "key": "k"}),
            ("a", "b", {"weight": 1.0}),
            ("b", "a", {"weight": 3.0}),
        ]
    )
    g = Graph(peer)
    assert (g.directed, list(g.node_data), list(g.edge_data)) == (
        peer.is_directed(),
        [7, "on"],
        ["key"],
    )
    back = g.to_networkx(directed=g.directed)
    assert type(back) is kind
    assert nx.utils.graphs_equal(back, peer)
    assert not g.to_networkx().is_directed()


@pytest.mark.filterwarnings("ignore:the weights are not used")
def test_what_cannot_be_weights_or_positions_stays_as_data():
    peer = nx.Graph([(0, 1, {"weight": "heavy"})])
    peer.nodes[0]["pos"] = (1, 2)
    assert nx.utils.graphs_equal(Graph(peer).to_networkx(), peer)


def test_a_planar_embedding_brings_its_data_but_not_its_links():
    plane = planum.embed(tagged(generate.cube()))
    g = Map.from_networkx(plane.to_networkx()).graph
    assert (list(g.edge_data), g.directed) == (["ends"], False)
    assert list(map(set, g.edge_data["ends"])) == list(map(set, g.edges))


def test_igraph_and_rustworkx():
    peer = igraph.Graph(
        [(0, 1)],
        directed=True,
        vertex_attrs={"name": ["a", "b"], "age": [3, None]},
        edge_attrs={"weight": [2], "kind": ["x"]},
    )
    g = Graph(peer)
    assert (g.edges, g.directed, g.weights.tolist()) == ([("a", "b")], True, [2])
    assert (dict(g.node_data), dict(g.edge_data)) == ({"age": [3, None]}, {"kind": ["x"]})
    peer = rustworkx.PyDiGraph()
    peer.add_edge(peer.add_node({"age": 3}), peer.add_node(None), {"weight": 2, "kind": "x"})
    assert Graph(peer).directed
    assert (Graph(peer).node_data, Graph(peer).edge_data) == (g.node_data, g.edge_data)
