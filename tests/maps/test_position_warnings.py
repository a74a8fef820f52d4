import warnings

import networkx as nx
import pytest

import planum
from planum import Drawing, Graph, Map, PlanumWarning, generate

pytestmark = pytest.mark.filterwarnings("error")

SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]
RING = [(0, 1), (1, 2), (2, 3), (3, 0)]


def test_a_crossing_is_named_and_the_ways_out_work():
    g = Graph([*RING, (0, 2), (1, 3)])
    with pytest.warns(PlanumWarning, match=r"edge \(0, 2\) crosses edge \(1, 3\)") as caught:
        assert Map.from_positions(g, SQUARE).genus == 1
    assert [warning.filename for warning in caught] == [__file__]
    assert len(Drawing(g, SQUARE).crossings()) == 1
    assert planum.embed(g).genus == planum.minimize_crossings(g).embedding.genus == 0
    noded = [*RING, *((v, 4) for v in range(4))]
    assert len(Map.from_positions(noded, [*SQUARE, (1, 1)]).faces) == 5


def test_faults_that_leave_the_genus_at_zero():
    with pytest.warns(PlanumWarning, match="crosses"):
        assert Map.from_positions(Graph([(0, 2), (1, 3)], range(4)), SQUARE).genus == 0
    with pytest.warns(PlanumWarning, match="passes through node 4"):
        Map.from_positions(Graph(RING, range(5)), [*SQUARE, (1, 0)])


def test_two_way_streets_warn_once():
    g = Graph(nx.cycle_graph(4).to_directed(), positions=SQUARE)
    with pytest.warns(PlanumWarning, match="merge_opposite"):
        doubled = Map.from_positions(g)
    assert len(doubled.faces) == 6
    assert len(Map.from_positions(g.merge_opposite()).faces) == 2


def test_loops_and_parallel_edges_are_no_fault():
    assert len(Map.from_positions([*RING, (0, 1), (2, 2)], SQUARE).faces) == 4


def test_planums_own_calls_do_not_warn():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.simplefilter("ignore", ResourceWarning)  # from what other tests left behind
        assert Drawing(Graph([*RING, (0, 2), (1, 3)]), SQUARE).embedding.genus == 1
        assert planum.layout(generate.petersen()).embedding.genus > 0
        planum.layout(nx.wheel_graph(7).to_directed())
        generate.delaunay_triangulation(50, seed=1)
    assert not caught
