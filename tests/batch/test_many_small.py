"""The short ways of `read_all` and `check_many` give what the long ones do."""

import io
import pickle

import numpy as np
import pytest

from planum import Graph, check, check_many, generate, read_all, read_maps, write_all
from planum.graph import Parts, assemble
from planum.graph.bulk import plain_graph


def proof(result):
    return (result.embedding.succ if result.planar else result.kuratowski.edges.ids).tolist()


@pytest.mark.parametrize("method", ["auto", "shih-hsu"])
def test_each_proof_is_that_of_check(method):
    rng = np.random.default_rng(1)
    sizes = [(n, rng.integers(4 * n)) for n in rng.integers(1, 16, 1500)]
    graphs = [Graph(), *(Graph(rng.integers(0, n, (m, 2)), range(n)) for n, m in sizes)]
    graphs[1200:1200] = [generate.planar_plus_k5(n, seed=1) for n in (2**14, 70_000)]
    results = list(check_many(graphs, method=method))
    assert 100 < sum(result.planar for result in results) < 1400
    for graph, result in zip(graphs, results, strict=True):
        assert result.graph is graph
        assert proof(result) == proof(check(graph, method))
    for result in results[::25]:
        result.verify()
        assert proof(pickle.loads(pickle.dumps(result))) == proof(result)


def test_graphs_without_edges():
    assert [proof(result) for result in check_many([Graph(), Graph((), range(3))])] == [[], []]


@pytest.mark.parametrize("n", [2, 300])
def test_a_plain_graph_has_every_field(n):
    ends = np.array([[0, 1]], np.int32)
    graph, expected = plain_graph(n, ends.tobytes()), assemble(Parts(ends, range(n)))
    for name in set(Graph.__slots__) - {"__weakref__"}:
        assert repr(getattr(graph, name)) == repr(getattr(expected, name))
    with pytest.raises(ValueError, match="WRITEABLE"):
        graph.ends.flags.writeable = True


def test_planar_code_gives_the_graphs_of_its_maps():
    maps = [generate.uniform_triangulation(n, n) for n in (3, 9, 300, 20)]
    write_all(maps, file := io.BytesIO(), "planar_code")
    expected = [plane.graph for plane in read_maps(io.BytesIO(file.getvalue()))]
    assert [g.m for g in expected] == [plane.m for plane in maps]
    assert list(read_all(io.BytesIO(file.getvalue()))) == expected
