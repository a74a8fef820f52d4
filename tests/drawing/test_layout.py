import pickle

import networkx as nx
import numpy as np
import pytest
from drawing_checks import drawn_succ, exact, faults, scaled_area, turn
from oracles import K5, K33, geng, nearly_planar, pairs, plantri, random_multigraph

from planum import (
    Drawing,
    Graph,
    InputError,
    Map,
    NotPlanarError,
    check,
    embed,
    generate,
    is_planar,
    layout,
    planar_subgraph,
    st_numbering,
)
from planum.drawing._styles.levels import Levels, Tau

PLANE_STYLES = ["auto", "grid", "tutte", "levels"]


def nested_triangles(count):
    rings = [(v, v - v % 3 + (v + 1) % 3) for v in range(3 * count)]
    return Graph(rings + [(v, v + 3) for v in range(3 * count - 3)])


def scrambled(g, rng):
    """A plane map of g in which loops and parallel edges may enclose anything."""
    plane = embed(g)
    for _ in range(4 * g.m):
        succ, (d, e) = plane.succ.copy(), rng.integers(2 * g.m, size=2)
        if d != e and plane.tail(d) == plane.tail(e) and succ[e] != d:
            succ[[plane.pred[d], d, e]] = succ[d], succ[e], d
            plane = moved if (moved := Map(g, succ)).genus == 0 else plane
    return plane.with_outer_face(rng.integers(len(plane.faces))) if g.m else plane


@pytest.mark.slow
@pytest.mark.parametrize("style", PLANE_STYLES)
def test_every_planar_graph_up_to_seven_nodes(style):
    graphs = [g for n in range(1, 8) for g in geng(n) if is_planar(g)]
    assert len(graphs) == 1015
    for g in [Graph(), *graphs]:
        drawing = layout(g, style)
        assert not faults(drawing)
        assert drawing.crossings() == []
        assert drawing.embedding.succ.tolist() == drawn_succ(drawing)


@pytest.mark.slow
@pytest.mark.parametrize("style", PLANE_STYLES)
def test_a_map_keeps_its_rotation_and_outer_face(style):
    rng = np.random.default_rng(0)
    graphs = [random_multigraph(rng, 7) for _ in range(100)]
    for g in filter(is_planar, graphs + [nearly_planar(rng, 25, 0) for _ in range(8)]):
        plane = scrambled(g, rng)
        drawing = layout(plane, style)
        assert not faults(drawing)
        assert drawn_succ(drawing) == plane.succ.tolist()
        assert not g.m or scaled_area(drawing, plane.outer_face) <= 0
        assert not faults(layout(g, style))


@pytest.mark.parametrize("style", PLANE_STYLES)
def test_larger_graphs(style):
    rng = np.random.default_rng(1)
    for g in (
        generate.delaunay_triangulation(400, seed=1),
        nearly_planar(rng, 80, 0),
        nx.random_labeled_tree(150, seed=0),
        nx.star_graph(99),
    ):
        assert layout(g, style).crossings() == []


def test_the_grid_is_small_and_whole():
    rng = np.random.default_rng(2)
    for g in [nearly_planar(rng, n, 0) for n in (*range(3, 40), 20_000)] + [Graph([], range(5))]:
        drawing = layout(g, "grid")
        points = drawing.coordinates
        assert (points == points.round()).all()
        assert points.min() >= 0
        assert (points.max(axis=0) <= (2 * g.n - 4, g.n - 2)).all()
        assert drawing.crossings() == []


def test_tutte_is_barycentric_with_convex_faces_on_polyhedra():
    for rotation in plantri(7, "-p"):
        plane = Map.from_rotation(rotation)
        at = layout(plane, "tutte").positions
        for v in set(at) - set(plane.outer_face):
            assert np.mean([at[u] for u in rotation[v]], axis=0) == pytest.approx(at[v], abs=1e-9)
        for face in plane.faces:
            corners = [exact(at[v]) for v in face]
            turns = {turn(*(corners * 2)[i : i + 3]) > 0 for i in range(len(face))}
            assert turns == {face != plane.outer_face}


def test_tutte_says_when_rounding_defeats_it_and_auto_copes():
    with pytest.raises(InputError, match="rounding makes nodes collide"):
        layout(nested_triangles(200), "tutte")
    assert layout(nested_triangles(200)).crossings() == []


def test_levels_use_each_row_and_column_once():
    points = layout(pairs("0-1 1-2 2-0 2-3 4-5 5-6 7-8 0-1 9-9"), "levels").coordinates
    assert len(set(points[:, 0])) == len(set(points[:, 1])) == 10


def test_levels_reproduce_the_thesis():  # Figures 8.9 and 8.10
    parts = dict.fromkeys((2, 3, 4, 5), ((), (1,), ())) | {
        6: ((5,), (1,), ()),
        7: ((), (1,), (2,)),
        8: ((), (1,), (7,)),
        9: ((3,), (), (4,)),
        10: ((6,), (1,), (3,)),
        11: ((8, 2), (), (5, 10, 3, 9)),
        12: ((), (8, 11, 4), ()),
    }
    g = Graph([(1, 12)] + [(u, v) for v, tau in parts.items() for part in tau for u in part])
    plane = embed(g)
    if plane.head(plane.next_at_node(1)) != 8:
        plane = plane.mirror()
    drawing = layout(plane, "levels", numbering={v: v for v in g.nodes})
    assert sorted(g.nodes, key=drawing.positions.get) == [8, 7, 12, 2, 11, 5, 6, 10, 1, 3, 9, 4]
    levels = Levels(plane, 0, np.array(g.nodes) - 1)
    assert levels.taus[1:] == [Tau(*([u - 1 for u in p] for p in tau)) for tau in parts.values()]
    assert (np.argsort(levels.column) + 1).tolist() == [8, 7, 12, 2, 11, 5, 6, 10, 1, 3, 9, 4]


def test_levels_take_their_poles_or_a_numbering():
    rng = np.random.default_rng(5)
    for _ in range(60):
        g = nearly_planar(rng, 9, 0).simple()
        plane = embed(g).biconnect()
        plane = plane.with_outer_face(int(rng.integers(len(plane.faces))))
        s, t = rng.choice(list(plane.outer_face), 2, replace=False).tolist()
        numbering = st_numbering(plane.graph, s, t)
        for thing in (plane, plane.graph):
            drawing = layout(thing, "levels", numbering=numbering)
            assert {v: y + 1 for v, (_, y) in drawing.positions.items()} == numbering
            assert not faults(drawing)
            assert drawn_succ(drawing) == drawing.embedding.succ.tolist()
            at = layout(thing, "levels", s=s, t=t).positions
            assert (at[s][1], at[t][1]) == (0, len(at) - 1)
        drawing = layout(plane, "levels", s=s, t=t)
        assert drawn_succ(drawing) == plane.succ.tolist()
        if t not in plane.neighbors(s):  # an edge between them has to lie outside
            assert scaled_area(drawing, plane.outer_face) <= 0


@pytest.mark.parametrize("edges", ["0-1", "0-1 0-1 1-1 2-3", "0-2 2-1 2-3"])
@pytest.mark.parametrize(("s", "t"), [(0, 1), (1, 0)])
def test_poles_of_graphs_that_are_not_simple_blocks(edges, s, t):
    drawing = layout(pairs(edges), "levels", s=s, t=t)
    assert drawing.positions[s][1] < drawing.positions[t][1]
    assert not faults(drawing)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"s": 0}, "both s and t"),
        ({"s": 0, "t": 0}, "different nodes"),
        ({"s": 0, "t": 5}, "share a face in no embedding"),
        ({"s": 0, "t": 1, "numbering": {}}, "not both"),
        ({"numbering": {0: 1}}, "has no number"),
        ({"numbering": {0: 7}}, "not one of 1..6"),
        ({"numbering": dict.fromkeys(range(6), 2)}, "two nodes have the number 2"),
        ({"numbering": {0: 1, 5: 2, 1: 3, 2: 4, 3: 5, 4: 6}}, "node 5 has no lower neighbour"),
        ({"straight": True}, "cannot do without bends"),
    ],
)
def test_bad_poles(options, message):
    with pytest.raises(InputError, match=message):
        layout(nx.octahedral_graph(), "levels", **options)


def test_left_and_right_parts_lie_left_and_right():  # the thesis's Theorem 8.5
    rng = np.random.default_rng(3)
    for _ in range(200):
        plane = embed(nearly_planar(rng, 20, 0).simple()).connect()
        levels = Levels(plane, int(rng.integers(2 * plane.graph.m)))
        for v, (left, _, right) in enumerate(levels.taus):
            assert (levels.column[left] < levels.column[v]).all()
            assert (levels.column[right] > levels.column[v]).all()


def test_auto_gives_even_edges_where_that_is_possible():
    for g in (nx.grid_2d_graph(6, 8), nx.cycle_graph(30), nx.balanced_tree(2, 4)):
        at = layout(g).positions
        lengths = np.array([np.hypot(*np.subtract(at[u], at[v])) for u, v in g.edges])
        assert lengths.std() / lengths.mean() < 0.25


def test_auto_draws_a_nonplanar_graph_over_a_planar_subgraph():
    drawing = layout(nx.petersen_graph())
    removed = set(drawing.removed.ids.tolist())
    assert len(removed) == 2
    assert drawing.crossings()
    assert all(
        {c.second, c.first if c.kind == "edges" else -1} & removed for c in drawing.crossings()
    )
    result = planar_subgraph(K5, keep=K5[:9])
    assert layout(result).removed == result.removed


@pytest.mark.parametrize("style", PLANE_STYLES[1:])
def test_styles_that_need_a_plane_map_say_so(style):
    with pytest.raises(NotPlanarError):
        layout(check(K33), style)
    with pytest.raises(InputError, match="genus 1"):
        layout(Map(pairs("0-1 0-1 0-1"), [2, 3, 4, 5, 0, 1]), style)


@pytest.mark.parametrize("side", [5, 25])  # pair by pair, and by cells
def test_spring_keeps_to_the_box_and_the_fixed_nodes(side):
    g = nx.grid_2d_graph(side, side)
    fixed = {(0, 0): (-3.0, 1.0), (side - 1, side - 1): (4.9, 6.9)}
    drawing = layout(g, "spring", box=(-3, 1, 5, 7), fixed=fixed)
    at, points = drawing.positions, drawing.coordinates
    assert fixed.items() <= at.items()
    assert ((points >= (-3, 1)) & (points <= (5, 7))).all()
    assert len(set(at.values())) == len(at)
    assert np.mean([np.hypot(*np.subtract(at[u], at[v])) for u, v in g.edges]) < 12 / side
    assert (points.std(axis=0) > 0.5).all()


@pytest.mark.parametrize("style", ["auto", "spring"])
def test_the_seed_decides(style):
    g = generate.random_planar_graph(20, 25, seed=0)
    assert layout(g, style, seed=1).positions == layout(g, style, seed=1).positions


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"style": "cubist"}, "unknown style"),
        ({"box": (0, 0, 1, 1)}, "belong to the style 'spring'"),
        ({"style": "spring", "box": (0, 0, 0, 1)}, "finite rectangle"),
        ({"style": "spring", "fixed": {9: (0, 0)}}, "no node 9"),
        ({"style": "spring", "fixed": {0: (2, 0)}, "box": (0, 0, 1, 1)}, "0 is fixed outside"),
        ({"style": "spring", "iterations": -1}, "iterations"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError, match=message):
        layout(K5, **options)


def test_crossings_agree_with_brute_force_on_a_crowded_lattice():
    rng = np.random.default_rng(4)
    kinds = set()
    for _ in range(600):
        n = rng.integers(2, 9)
        g = Graph(rng.integers(n, size=(rng.integers(9), 2)), range(n))
        drawing = Drawing(g, rng.integers(5, size=(n, 2)) * rng.choice([1, 0.1, 1e-200]))
        found = drawing.crossings()
        assert sorted(found) == sorted(faults(drawing))
        assert len(drawing.crossings(limit=1)) == min(1, len(found))
        kinds |= {c.kind for c in found}
    assert kinds == {"edges", "node on edge", "nodes"}


def test_a_very_thin_triangle_is_judged_exactly():
    def crossings(third):
        return Drawing(pairs("0-1 1-2 2-0"), [(0, 0), (10**9, 10**9 - 1), third]).crossings()

    assert crossings((10**9 + 1, 10**9)) == []
    assert crossings((2 * 10**9, 2 * 10**9 - 2)) == [("node on edge", 1, 2)]


def test_a_drawing_pickles():
    drawing = layout(K5[1:] + pairs("0-0"), "levels")
    assert pickle.loads(pickle.dumps(drawing)).to_svg() == drawing.to_svg()
