"""The default style: shape, crossings, pins, and time."""

import pickle

import networkx as nx
import numpy as np
import pytest
from drawing_checks import drawn_succ, faults, room, scaled_area, stress
from oracles import K5, K33, nearly_planar, pairs, random_multigraph
from populations import holed_lattice
from populations import shuffled_alike as shuffled
from scipy.spatial import KDTree

import planum
from planum import Drawing, Graph, InputError, Map, generate, is_planar, layout, minimize_crossings
from planum.drawing._styles.auto import candidates
from planum.drawing._styles.auto.score import Candidate


def bridged_lattice():
    g = nx.grid_2d_graph(20, 14)
    g.add_edges_from(((x, y), (x + 2, y + 1)) for x in (2, 8, 14) for y in (3, 9))
    return g


@pytest.mark.parametrize(
    ("make", "most_stress", "least_room"),
    [
        (lambda: nx.hexagonal_lattice_graph(10, 16), 0.02, 0.4),
        (holed_lattice, 0.05, 0.4),
        (lambda: nx.ladder_graph(80), 0.03, 0.1),
        (lambda: nx.circular_ladder_graph(80), 0.03, 0.2),
        (lambda: nx.random_labeled_tree(600, seed=1), 0.08, 0.15),
        (lambda: nx.balanced_tree(3, 5), 0.16, 0.35),
        (lambda: nx.star_graph(150), 0.22, 0.2),
        (bridged_lattice, 0.04, 0.3),
    ],
)
def test_graphs_look_like_themselves(make, most_stress, least_room):
    g = shuffled(make())
    drawing = layout(g)
    assert stress(drawing) < most_stress
    assert room(drawing) > least_room
    assert bool(drawing.crossings()) != is_planar(g)
    width, height = np.ptp(drawing.coordinates, axis=0)
    assert width > 0.85 * height


def test_a_tube_is_drawn_as_even_rings():
    at = layout(nx.cartesian_product(nx.cycle_graph(6), nx.path_graph(30))).positions
    gaps = [np.hypot(*np.subtract(at[0, ring], at[0, ring + 1])) for ring in range(28)]
    assert max(gaps) < 2.5 * min(gaps)


def test_coarsening_keeps_the_rotation_and_the_outer_face(monkeypatch):
    monkeypatch.setattr(candidates, "grid_points", None)
    rng = np.random.default_rng(0)
    graphs = [generate.random_planar_graph(130, m, seed=m) for m in (140, 200, 300, 384)]
    for g in [*graphs, nx.complete_bipartite_graph(2, 120), nx.wheel_graph(120)]:
        plane = planum.embed(g).connect()
        plane = plane.with_outer_face(int(rng.integers(len(plane.faces))))
        drawing = layout(plane)
        assert drawing.crossings() == []
        assert drawn_succ(drawing) == plane.succ.tolist()
        assert scaled_area(drawing, plane.outer_face) <= 0


def test_a_drawing_that_fails_the_exact_check_is_replaced(monkeypatch):
    def crossing(problem, choices, *_):
        return Candidate(np.random.default_rng(0).random((problem.plane.graph.n, 2)), *choices[0])

    monkeypatch.setattr(candidates, "multilevel_drawing", crossing)
    assert not faults(layout(nx.balanced_tree(2, 3)))
    assert not faults(layout(nx.grid_2d_graph(4, 4)))


@pytest.mark.parametrize("straight", [False, True])
@pytest.mark.parametrize(
    ("g", "count"), [(K5, 1), (K33, 1), (nx.petersen_graph(), 2), (nx.heawood_graph(), 3)]
)
def test_famous_graphs_show_their_crossing_numbers(g, count, straight):
    drawing = layout(g, straight=straight)
    assert [kind for kind, _, _ in faults(drawing)] == ["edges"] * count
    assert not (straight and drawing.bends)


def test_needless_bends_are_left_out_and_crossings_are_wide():
    drawing = layout(nx.petersen_graph())
    assert not drawing.bends
    z = drawing.coordinates @ (1, 1j)
    step = np.diff(z[drawing.graph.ends]).ravel()
    assert all(abs(np.sin(np.angle(step[e] / step[f]))) > 0.7 for _, e, f in drawing.crossings())


def test_a_planarization_is_drawn_as_it_is():
    rng = np.random.default_rng(1)
    graphs = [nearly_planar(rng, 25, 4) for _ in range(6)]
    for g in [*graphs, nx.disjoint_union(nx.complete_graph(6), nx.petersen_graph()), K5[1:]]:
        found = minimize_crossings(g)
        drawn = layout(found).crossings()
        assert {kind for kind, _, _ in drawn} <= {"edges"}
        assert len(drawn) == found.count or (len(drawn) < found.count and not found.optimal)
    drawing = layout(minimize_crossings(K5, keep=K5[:4]))
    assert min(min(e, f) for _, e, f in drawing.crossings()) >= 4


def test_without_the_removed_edges_nothing_crosses():
    rng = np.random.default_rng(2)
    graphs = [Graph([*K5, *random_multigraph(rng, 8).edges]) for _ in range(12)]
    for g in [*graphs, Graph(nx.gnm_random_graph(30, 150, seed=0))]:
        drawing = layout(g)
        removed = set(drawing.removed.ids.tolist())
        found = drawing.crossings()
        assert {kind for kind, _, _ in found} == {"edges"}
        assert all({e, f} & removed for _, e, f in found)
        assert removed <= {e for _, *both in found for e in both}


def test_the_parallel_edges_of_a_large_graph_run_side_by_side():
    g = shuffled(nx.compose(bridged_lattice(), nx.complete_graph([(0, 0), *"abcdefg"])))
    single, doubled = layout(g), layout(Graph(np.vstack((g.ends, g.ends[:, ::-1])), g.nodes))
    assert single.bends
    assert len(doubled.bends) == 2 * len(single.bends)
    assert len(doubled.crossings()) < 4.5 * len(single.crossings())  # two cross two


def test_removed_outlasts_saving_and_is_not_dashed(tmp_path):
    drawing = layout(nx.complete_graph(7))
    planum.save(drawing, tmp_path / "d.json")
    for again in planum.load(tmp_path / "d.json"), pickle.loads(pickle.dumps(drawing)):
        assert again.removed.ids.tolist() == drawing.removed.ids.tolist() != []
        assert again.to_svg() == drawing.to_svg()
    assert drawing.to_svg() == drawing.to_svg(removed=False) != drawing.to_svg(removed=True)


def test_a_graph_far_from_planar_gets_straight_edges_and_shows_its_clusters():
    g = nx.planted_partition_graph(3, 50, 0.4, 0.01, seed=0)
    drawing = layout(g)
    assert not drawing.bends
    nearest = KDTree(drawing.coordinates).query(drawing.coordinates, [2])[1].ravel()
    assert (nearest // 50 == np.arange(150) // 50).mean() > 0.95


def test_a_plain_force_layout_says_so_and_names_the_other_ways(run, tmp_path):
    dense = nx.gnm_random_graph(60, 500, seed=0)
    drawing = layout(dense)
    assert all(word in drawing.note for word in ("by forces alone", "minimize_crossings", "layers"))
    assert drawing.note in repr(drawing)
    planum.save(drawing, tmp_path / "d.json")
    assert planum.load(tmp_path / "d.json").note == drawing.note
    nx.write_edgelist(dense, tmp_path / "g.txt", data=False)
    assert "by forces alone" in run("draw", tmp_path / "g.txt").err
    assert layout(K5).note == ""


@pytest.mark.slow
@pytest.mark.parametrize("length", [25, 700])
def test_a_pendant_path_adds_no_crossings(length):
    plain = longer = 0
    for seed in range(3):
        g = nx.gnm_random_graph(100, 135, seed=seed)
        plain += len(layout(g).crossings())
        nx.add_path(g, [max(g, key=g.degree), *range(100, 100 + length)])
        longer += len(layout(g).crossings())
    assert 0 < longer <= 1.1 * plain


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        lambda: nx.gnm_random_graph(300, 340, seed=1),
        lambda: nx.random_regular_graph(3, 130, seed=0),
        lambda: nx.Graph(nearly_planar(np.random.default_rng(0), 300, 4).ends.tolist()),
    ],
)
def test_a_sparse_graph_has_nearly_the_fewest_crossings_and_none_on_a_bridge(make):
    g = make()
    g.add_edges_from((v, -v - 1) for v in list(g)[::5])
    graph = Graph(g)
    found = layout(graph).crossings()
    assert len(found) <= 1.5 * minimize_crossings(graph).count + 2
    bridges = set(map(frozenset, nx.bridges(g)))
    assert not {frozenset(graph.edges[e]) for _, *both in found for e in both} & bridges


def test_a_map_that_is_not_plane_is_not_redrawn_in_silence():
    torus = Map(pairs("0-1 0-1 0-1"), [2, 3, 4, 5, 0, 1])
    for style in ("orthogonal", "spring"):
        with pytest.warns(planum.PlanumWarning, match="genus 1, so no drawing in the plane"):
            layout(torus, style)


def test_up_to_three_pins_always_succeed():
    rng = np.random.default_rng(3)
    graphs = [nx.path_graph(9), nx.star_graph(5), nx.empty_graph(3), nx.icosahedral_graph()]
    graphs += [g for _ in range(25) if is_planar(g := random_multigraph(rng, 8))]
    for g in map(Graph, [*graphs, generate.maximal_planar_graph(200, seed=0)]):
        for count in range(1, 1 + min(3, g.n)):
            places = map(tuple, rng.normal(size=(count, 2)).tolist())
            fixed = dict(zip(rng.permutation(g.n).tolist(), places, strict=False))
            drawing = layout(g, fixed=fixed, time_limit=0 if g.n > 100 else None)
            assert fixed.items() <= drawing.positions.items()
            drawing.verify()
            assert drawing.crossings() == []


@pytest.mark.parametrize("style", ["auto", "orthogonal"])
def test_equal_components_are_drawn_once(monkeypatch, style):
    row, sizes = planum.drawing.STYLES[style], []

    def place(graph, *rest):
        sizes.append(graph.n)
        return row.place(graph, *rest)

    monkeypatch.setitem(planum.drawing.STYLES, style, row._replace(place=place))
    g = shuffled(nx.disjoint_union_all([nx.cycle_graph(3), nx.complete_graph(5)] * 20))
    assert len(layout(g, style).crossings()) == 20
    assert sizes == [5, 3]


def test_components_that_find_no_time_get_the_grid_drawing():
    g = shuffled(nx.disjoint_union_all([nx.random_labeled_tree(n, seed=0) for n in range(3, 20)]))
    drawing = layout(g, time_limit=0)
    assert drawing.crossings() == []
    steps = 2 * np.diff(drawing.coordinates[g.ends], axis=1)
    assert 0.5 < np.isclose(steps, steps.round()).mean() < 1


@pytest.mark.parametrize("style", ["auto", "grid", "tutte", "spring"])
def test_straight_leaves_no_bend_even_for_loops_and_parallel_edges(style):
    g = pairs("0-1 0-1 1-2 2-0 2-2 2-3")
    for thing in (g, planum.embed(g)):
        drawing = layout(thing, style, straight=True)
        assert not drawing.bends
        assert style == "spring" or not faults(drawing)


@pytest.mark.parametrize("side", [5, 14])
@pytest.mark.parametrize("scale", [(1, 1), (-1e-6, 2e-6), (3e5, 1e5)])
def test_fixed_nodes_stay_without_crossings(side, scale):
    corners = [(x, y) for x in (0, side - 1) for y in (0, side - 1)]
    fixed = {v: (scale[0] * (v[0] + 0.1), scale[1] * (v[1] + 70.0)) for v in corners}
    drawing = layout(nx.grid_2d_graph(side, side), fixed=fixed)
    assert fixed.items() <= drawing.positions.items()
    drawing.verify()
    middle = np.divide(drawing.positions[side // 2, side // 2], scale) - (0.1, 70)
    assert np.abs(middle - side // 2).max() < side / 4


@pytest.mark.parametrize("part", [0.05, 0.5, 1])
def test_nodes_without_coordinates_go_among_those_of_a_mesh(part):
    plane = generate.delaunay_triangulation(150, seed=3)
    g, places = plane.graph, plane.graph.positions
    fixed = {v: tuple(places[v].tolist()) for v in range(int(part * g.n))}
    drawing = layout(g, fixed=fixed)
    assert fixed.items() <= drawing.positions.items()
    assert drawing.crossings() == []
    assert drawing.embedding.succ.tolist() == drawn_succ(drawing)


@pytest.mark.parametrize(
    "fixed", [{0: (5, 5)}, {0: (0, 0), 3: (0.1, 0)}, {0: (0, 0), 1: (9, 0), 3: (4, 9), 4: (5, 9)}]
)
def test_fixed_nodes_in_several_components(fixed):
    drawing = layout(Graph(pairs("0-1 1-2 2-0 0-1 3-4 5-6 6-6"), range(8)), fixed=fixed)
    assert fixed.items() <= drawing.positions.items()
    assert not faults(drawing)


def test_fixed_nodes_of_a_graph_that_is_not_planar():
    fixed = {0: (0.0, 0.0), 2: (10.0, 0.0), 9: (5.0, 7.0)}
    drawing = layout(nx.petersen_graph(), fixed=fixed)
    assert fixed.items() <= drawing.positions.items()
    assert {kind for kind, _, _ in faults(drawing)} == {"edges"}


def test_pins_that_force_a_crossing_are_refused():
    square = {0: (0, 0), 1: (1, 0), 2: (1, 1), 3: (0, 1)}
    for g in (nx.complete_graph(4), pairs("0-2 1-3")):
        with pytest.raises(InputError, match="no drawing without crossings that keeps the fixed"):
            layout(g, fixed=square)
    clockwise = Map.from_positions(pairs("0-1 1-2 2-3 3-0 0-2"), square).mirror()
    with pytest.raises(InputError, match="no drawing without crossings"):
        layout(clockwise.with_outer_face(clockwise.face_of(0)), fixed=square)
    with pytest.raises(InputError, match=r"nodes 0 and 1 are both fixed at \(2.0, 2.0\)"):
        layout(K5, fixed={0: (2, 2), 1: (2, 2)})
    with pytest.raises(InputError, match="scale them"):
        layout(K5, fixed={0: (-1e308, 2), 1: (1e308, 2)})


def test_stored_positions_with_gaps_are_completed():
    known = {"a": (100.0, 40.0), "b": (110.0, 40.0), "c": (110.0, 50.0)}
    edges = [("a", "b"), ("b", "c"), ("a", "x"), ("x", "c"), ("b", "y"), ("b", "z"), ("p", "q")]
    g = Graph(edges, "abcxyzpqr", node_data={"pos": known})
    for drawing in (Drawing(g), planum.draw(g, style="stored")):
        at = drawing.positions
        assert known.items() <= at.items()
        assert not faults(drawing)
        assert all(2 < np.hypot(*np.subtract(at[u], at[v])) < 15 for u, v in edges)
    assert g._repr_svg_() == Drawing(g).to_svg(caption=g.__caption__())
    with pytest.raises(InputError, match="no positions"):
        Drawing(Graph(edges, node_data={"pos": {"a": "north"}}))


@pytest.mark.parametrize("make", [holed_lattice, bridged_lattice])
def test_progress_rises_and_a_stopped_layout_is_still_sound(make):
    g, reports = shuffled(make()), []
    whole = layout(g, progress=lambda done, total: reports.append(done / total))
    assert len(set(reports)) > 5
    assert reports == sorted(reports)
    assert reports[-1] == 1
    assert whole.positions == layout(g).positions == layout(g, time_limit=1000).positions

    def stop(done, total):
        raise StopIteration

    for hurried in (layout(g, time_limit=0), layout(g, progress=stop)):
        assert hurried.positions != whole.positions
        assert bool(hurried.crossings()) != is_planar(g)
