import pickle
import subprocess
import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx
from hypothesis import given
from hypothesis import strategies as st
from oracles import K5, pairs
from scipy import sparse

from planum import EdgeSet, Graph, PlanumError, embed, is_planar

NAN = float("nan")


def test_nodes_are_numbered_as_they_appear():
    g = Graph([("b", (1, 2)), (None, "b"), ("b", "b")])
    assert g.nodes == ("b", (1, 2), None)
    assert g.ends.tolist() == [[0, 1], [2, 0], [0, 0]]
    assert g.edges == [("b", (1, 2)), (None, "b"), ("b", "b")]
    assert (g.index(None), g.degrees().tolist()) == (2, [4, 1, 1])


@given(st.lists(st.tuples(*[st.integers(0, 9) | st.integers(-(2**63), 2**63 - 1)] * 2)))
def test_an_array_is_read_as_its_pairs(edges):
    assert Graph(np.array(edges, np.int64).reshape(-1, 2)) == Graph(edges)


@pytest.mark.parametrize("dtype", ["i1", "u1", "i4", ">i4", "i8", "u8"])
@pytest.mark.parametrize("nodes", [None, range(5), [0, 1, 2, 3, 4]])
def test_any_integer_array_is_copied(dtype, nodes):
    array = np.asfortranarray(np.repeat(K5, 2, axis=0), dtype)[::2]
    g = Graph(array, nodes)
    array[:] = 99
    assert g.edges == K5
    assert g.ends.dtype == np.int32


def test_the_arrays_cannot_be_unlocked():
    g = Graph(K5[1:], weights=range(9))
    for array in (g.ends, g.weights, embed(g).succ, EdgeSet(g, [0]).ids):
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.flags.writeable = True


@pytest.mark.parametrize(
    ("make", "kind", "message"),
    [
        (lambda: Graph(np.zeros((3, 3), int)), ValueError, r"shape \(m, 2\), not \(3, 3\)"),
        (lambda: Graph(np.zeros((3, 2))), TypeError, "integers, not float64"),
        (lambda: Graph(np.array([[0, 3]]), range(3)), KeyError, r"edges\[0, 1\] is 3"),
        (lambda: Graph(np.array([[-1, 0]]), range(3)), ValueError, "is -1, outside 0..2"),
        (lambda: Graph(np.array([[2**32, 0]]), range(3)), ValueError, "is 4294967296"),
        (lambda: Graph([("a", "b")], ["a"]), KeyError, "edge 0 ends at 'b'"),
        (lambda: Graph([(0, NAN)]), ValueError, "NaN"),
        (lambda: Graph([], [(1, NAN)]), ValueError, "NaN"),
        (lambda: Graph([(0, pd.NA)]), ValueError, "NaN"),
        (lambda: Graph([], "aba"), ValueError, "'a' is given to more than one"),
        (lambda: Graph([], 5), TypeError, "nodes must list"),
        (lambda: Graph([(0, 1, 2, 3)]), ValueError, r"edge 0 is \(0, 1, 2, 3\), not a pair"),
        (lambda: Graph(["ab"]), ValueError, "not a pair"),
        (lambda: Graph([([], 1)]), TypeError, "not hashable"),
        (lambda: Graph("roads.txt"), TypeError, "planum.read"),
        (lambda: Graph({"a": "bc"}), TypeError, "neighbours of 'a' must be a list"),
        (lambda: Graph(None), TypeError, "not NoneType"),
        (lambda: Graph([], range(10**30)), ValueError, "the limit is 268,435,455"),
        (lambda: Graph(np.broadcast_to(0, (2**31, 2))), ValueError, "edges are too many"),
        (lambda: Graph([(0, 1)], weights=[1, 2]), ValueError, "each of 1 edges"),
        (lambda: Graph([(0, 1)], weights=[NAN]), ValueError, "edge 0 is nan"),
        (lambda: Graph([(0, 1)], weights=["1"]), TypeError, "real numbers"),
        (lambda: Graph([(0, 1)], positions={0: (0, 0)}), ValueError, "node 1 has no position"),
        (lambda: Graph([(0, 1)], positions=[(0, 0), (NAN, 0)]), ValueError, "node 1 is at"),
        (lambda: Graph.from_adjacency(np.ones((2, 3))), ValueError, "square"),
        (lambda: Graph.from_adjacency([[0, NAN], [0, 0]]), ValueError, r"entry \(0, 1\)"),
        (lambda: Graph(K5).index(7), KeyError, "no node 7"),
        (lambda: EdgeSet(K5, [10]), ValueError, "is 10, outside 0..9"),
        (lambda: EdgeSet(K5, [1, 1]), ValueError, "edge 1 is listed more than once"),
    ],
)
def test_bad_input_names_its_cause(make, kind, message):
    with pytest.raises(kind, match=message) as caught:
        make()
    assert isinstance(caught.value, PlanumError)


@pytest.mark.parametrize(
    "g",
    [
        nx.Graph(K5),
        nx.MultiDiGraph(K5),
        nx.Graph(K5).edges,
        rx.generators.complete_graph(5),
        igraph.Graph(K5),
        sparse.csr_array(1 - np.eye(5)),
        sparse.coo_matrix(np.triu(np.ones((5, 5)), 1)),
    ],
    ids=type,
)
def test_other_libraries_graphs(g):
    assert Graph(g) == Graph(K5)
    assert not is_planar(g)


def test_other_libraries_labels_and_weights_are_kept():
    named = igraph.Graph([(0, 1)], edge_attrs={"weight": [2]})
    named.vs["name"] = ["a", "b"]
    assert Graph(named) == Graph([("a", "b")], weights=[2])
    gappy = rx.generators.path_graph(3)
    gappy.remove_node(0)
    assert Graph(gappy) == Graph([(1, 2)])
    frame = pd.DataFrame([[2, 0], [0, 2]], index=["b", "a"], columns=["a", "b"])
    assert Graph.from_adjacency(frame) == Graph([("a", "b")], weights=[2])
    assert Graph(nx.check_planarity(nx.cycle_graph(4))[1]).m == 4


def test_no_other_library_is_imported():
    code = "import planum, sys; planum.check([(0, 1)]).verify(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"networkx", "rustworkx", "igraph", "scipy", "click"} & set(loaded)


def test_round_trips():
    g = Graph(pairs("0-1 0-1 2-2"), range(4), weights=[1, 2, 3], positions=np.eye(4, 2))
    assert Graph(g.to_networkx()) == pickle.loads(pickle.dumps(g)) == g
    assert Graph(g, [3, 2, 1, 0]).positions.tolist() == g.positions[::-1].tolist()


def test_simple_adds_parallel_weights():
    g = Graph(pairs("2-1 0-0 0-1 1-2"), weights=[1, 2, 4, 8]).simple()
    assert (g.edges, g.weights.tolist(), g.n) == ([(2, 1), (0, 1)], [9, 4], 3)
    assert Graph([(0, 0)], weights=[1]).simple().m == Graph().simple().m == 0


def test_edge_set():
    g = Graph([("a", "b"), ("b", "c"), ("a", "b")], weights=[1, 2, 4])
    edges = EdgeSet(g, [2, 0])
    assert (list(edges), len(edges), edges.weight) == ([("a", "b")] * 2, 2, 5)
    assert ("b", "a") in edges
    assert ("b", "c") not in edges
    assert {edges, EdgeSet(g, [0, 2]), pickle.loads(pickle.dumps(edges))} == {edges}
    assert Graph(edges) == Graph([("a", "b")] * 2, "abc", weights=[4, 1])


@pytest.mark.parametrize("m", [3, 70_001])
@pytest.mark.parametrize("dtype", ["i4", "i8", "u4", "u8", "i2", ">i4"])
def test_an_integer_array_on_a_range_is_copied_and_checked(m, dtype):
    ends = np.random.default_rng(m).integers(0, 9, (m, 4)).astype(dtype)
    for array in (ends[:, :2].copy(), ends[:, ::2], np.asfortranarray(ends[:, :2]), ends[::-1, 2:]):
        g = Graph(array, range(9))
        assert np.array_equal(g.ends, array)
        assert not np.shares_memory(g.ends, array)
        assert not g.ends.flags.writeable
        for row in (0, m - 1):
            for wrong in (9, -1, 2**32 + 1):
                if np.iinfo(array.dtype).min <= wrong <= np.iinfo(array.dtype).max:
                    bad = array.copy()
                    bad[row, 1] = wrong
                    with pytest.raises(PlanumError, match=rf"\[{row}, 1\] is {wrong}"):
                        Graph(bad, range(9))
