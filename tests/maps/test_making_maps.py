import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from map_checks import cyclic, euler_genus, random_plane_map
from oracles import K5, pairs, plantri

from planum import Graph, InputError, Map, PlanumError, embed
from planum.core.orientation import orientation

M0 = {1: [2, 4, 3], 2: [3, 1], 3: [1, 2], 4: [1]}


def rotation_of(map_):
    return {v: cyclic(around) for v, around in map_.rotation().items()}


def test_the_books_map():
    m0 = Map.from_rotation(M0)
    assert (m0.faces.to_lists(), m0.genus) == ([[1, 2, 3, 1, 4], [2, 1, 3]], 0)
    dual = m0.dual().graph
    assert (dual.n, dual.m, dual.simple().m, dual.edges[1]) == (2, 4, 1, (0, 0))


def test_the_tutorials_map():
    # Its lists are 0:(h,j,f) 1:(g,c,i) 2:(e,a,b,d), and its faces (h,i) (j,c,b,e) (f,d,g) (a).
    tutorial = Map.from_rotation([[1, 1, 2], [0, 2, 0], [0, 2, 2, 1]])
    assert (sorted(tutorial.faces.sizes), tutorial.genus) == ([1, 2, 3, 4], 0)


def test_neighbour_lists_of_a_plane_multigraph_give_a_plane_map():
    rng = np.random.default_rng(0)
    for _ in range(1500):
        plane = random_plane_map(rng, 20)
        again = Map.from_rotation(plane.rotation())
        assert euler_genus(again) == 0
        assert rotation_of(again) == rotation_of(plane)


def test_arcs():
    arcs = [(u, v) for u in M0 for v in M0[u]]
    assert rotation_of(Map.from_arcs(arcs)) == rotation_of(Map.from_rotation(M0))
    lopsided = [(0, 1), (0, 1), (1, 0), (1, 2), (2, 2)]
    with pytest.raises(InputError, match=r"3 arcs, \[\(1, 0\), \(2, 1\), \(2, 2\)\]"):
        Map.from_arcs(lopsided)
    whole = Map.from_arcs(Graph(lopsided, weights=[1, 2, 3, 4, 5]), add_missing=True).graph
    assert (whole.edges, whole.weights.tolist()) == (pairs("0-1 0-1 1-2 2-2"), [1, 2, 4, 5])
    assert Map.from_arcs(nx.DiGraph(nx.cycle_graph(4))).graph.m == 4


def test_faces_come_back_in_order():
    for rotation in plantri(7, "-pc1m1")[::9]:
        plane = Map.from_rotation(rotation)
        cycles = [cycle[1:] + cycle[:1] for cycle in plane.faces.to_lists()[::-1]]
        again = Map.from_faces(cycles, range(7))
        assert pickle.loads(pickle.dumps(again)).faces.to_lists() == cycles
        assert (rotation_of(again), again.boundaries) == (rotation_of(plane), [])


def test_a_torus_has_genus_one_even_with_holes():
    cell = np.arange(20).reshape(4, 5)
    corners = [np.roll(cell, shift, (0, 1)).ravel() for shift in [(0, 0), (0, 1), (1, 1), (1, 0)]]
    quads = np.column_stack(corners)
    assert Map.from_faces(quads).genus == 1
    holed = Map.from_faces(np.delete(quads, [0, 12], 0).astype(np.uint8), range(22))
    assert (holed.genus, holed.graph.n, [len(f) for f in holed.boundaries]) == (1, 22, [4, 4])


def test_flat_faces_and_fans_that_touch():
    flat = np.array([1, 2, 3, 1, 4, 5, 6, 1, 7, 8])
    fans = Map.from_faces(flat, range(1, 9), sizes=[3, 4, 3], positions=np.zeros((8, 3)))
    assert (fans.faces.sizes.tolist(), euler_genus(fans)) == ([3, 4, 3, 10], 0)
    assert fans.faces[1].nodes == (1, 4, 5, 6)
    assert fans.outer_face == fans.faces[3]


def test_orientation_is_exact():
    rng = np.random.default_rng(0)
    for _ in range(5000):
        a, b = rng.normal(size=(2, 2)) * 10.0 ** rng.choice([0, 0, 9, -110, -170, -320, 200])
        c = a + rng.choice([0, 1, 2, 0.5, rng.random()]) * (b - a)
        ax, ay, bx, by, cx, cy = map(Fraction, (*a, *b, *c))
        exact = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
        assert orientation(*a, *b, *c) == (exact > 0) - (exact < 0)


def test_a_very_thin_triangle():
    triangle, points = Graph(pairs("0-1 1-2 2-0")), [(0, 0), (10**9, 10**9 - 1)]
    thin = Map.from_positions(triangle, [*points, (10**9 + 1, 10**9)])
    assert cyclic(thin.regions()[1].boundary) == (0, 1, 2)
    with pytest.raises(InputError, match="overlap"):
        Map.from_positions(triangle, [*points, (2 * 10**9, 2 * 10**9 - 2)])


def test_angles_are_sorted():
    rng = np.random.default_rng(0)
    points = np.vstack(([(0, 0), (0, 1), (1, 0), (0, -1), (-1, 0)], rng.normal(size=(3000, 2))))
    star = Map.from_positions([(0, v) for v in range(1, len(points))], points)
    by_angle = 1 + np.argsort(np.arctan2(*points[1:].T[::-1]))
    assert star.neighbors(0) == np.roll(by_angle, -np.argmin(by_angle)).tolist()
    fan = [(0, 0), *((10**15 + k, 10**15 + k + 1) for k in (2, 0, 3, 1))]
    assert Map.from_positions(pairs("0-1 0-2 0-3 0-4"), fan).neighbors(0) == [1, 4, 2, 3]


def test_networkx_both_ways():
    g = nx.icosahedral_graph()
    g.add_node("alone")
    theirs = nx.check_planarity(g)[1]
    ours = Map.from_networkx(theirs)
    for face in ours.faces:  # NetworkX walks the face on the right
        assert cyclic(theirs.traverse_face(*face.nodes[1::-1])) == cyclic(face.nodes[::-1])
    back = ours.to_networkx()
    back.check_structure()
    assert all(cyclic(back.get_data()[v]) == cyclic(row) for v, row in theirs.get_data().items())
    path = Graph(pairs("0-1 1-2"), weights=[2, 3], positions=[(0, 0), (1, 0), (1, 1)])
    assert Map.from_networkx(embed(path).to_networkx()).graph == path


@pytest.mark.parametrize(
    "make", [Map.from_rotation, Map.from_arcs, Map.from_faces, lambda g: Map.from_positions(g, [])]
)
def test_nothing_makes_the_empty_map(make):
    empty = make([])
    assert (empty.graph.n, len(empty.faces), empty.genus, empty.outer_face) == (0, 0, 0, None)
    assert empty.dual() == empty.mirror().dual()
    assert len(empty.regions()) == 1


TETRAHEDRA = [
    [(0, a, b), (0, b, c), (0, c, a), (c, b, a)][i] for a, b, c in ("abc", "xyz") for i in range(4)
]


@pytest.mark.parametrize(
    ("make", "says"),
    [
        (lambda: Map.from_rotation({"a": ["b"], "b": []}), "'a' lists 'b' more often"),
        (lambda: Map.from_rotation({"a": ["b"]}), "'a' lists 'b' more often"),
        (lambda: Map.from_rotation({"a": ["a"]}), "'a' lists itself an odd number"),
        (lambda: Map.from_rotation({"a": {"b"}}), "ordered lists"),
        (lambda: Map.from_rotation({"a": [[]]}), "not hashable"),
        (lambda: Map.from_rotation([[5]]), "5 is listed, but is not a node"),
        (lambda: Map.from_rotation([[]], "ab"), "2 labels were given for 1"),
        (lambda: Map.from_rotation(7), "not int"),
        (lambda: Map.from_faces([(0, 1, 2), (0, 1, 3)]), "0 and 1 are not consistently oriented"),
        (lambda: Map.from_faces([(0, 1, 2), (1, 0, 3), (0, 1, 4)]), r"2 all meet at edge \(0, 1\)"),
        (lambda: Map.from_faces(TETRAHEDRA), "pinched at node 0"),
        (lambda: Map.from_faces([*TETRAHEDRA[:5]]), "pinched at node 0"),
        (lambda: Map.from_faces([(0, 1, 2), ()]), "face 1 has no nodes"),
        (lambda: Map.from_faces([(0, 1, 2, 0)]), "face 0 goes from node 0 to itself"),
        (lambda: Map.from_faces(np.array([[0, 1, 3]]), range(3)), "3 is listed"),
        (lambda: Map.from_faces(np.array([[0.0, 1, 2]])), "must hold integers"),
        (lambda: Map.from_faces(np.ma.masked_equal([[0, 1, 2, 9]], 9)), "masked"),
        (lambda: Map.from_faces([0, 1, 2], sizes=[4]), "add up to 4"),
        (lambda: Map.from_positions([("a", "b")], [(0, 0), (-0.0, 0)]), "'a' and 'b' are both at"),
        (lambda: Map.from_positions([("a", "b")], [(0, 0), (np.inf, 0)]), "'b' .* not a finite"),
        (lambda: Map.from_positions([("a", "b")], np.eye(2, 3)), "in the plane"),
        (lambda: Map.from_positions([("a", "b")]), "no positions"),
        (lambda: Map.from_networkx(nx.Graph()), "expected a PlanarEmbedding"),
        (lambda: embed(pairs("0-1 1-0")).to_networkx(), r"parallel edge \(0, 1\)"),
        (lambda: embed(Graph([(999, 999)], range(1000))).to_networkx(), r"\(999, 999\)"),
        (lambda: Map.from_arcs(K5, add_missing=True).to_networkx(), "has genus"),
    ],
)
def test_errors_name_the_culprit(make, says):
    with pytest.raises(PlanumError, match=says):
        make()
