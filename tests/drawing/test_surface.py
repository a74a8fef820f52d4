"""Drawings on surfaces, judged by brute force in exact arithmetic."""

import copy
import json
import pickle
from itertools import pairwise
from types import SimpleNamespace
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from drawing_checks import drawn_succ, exact, faults, turn
from map_checks import random_rotation
from oracles import random_multigraph
from scipy.spatial import KDTree
from surface_cases import coxeter, torus_grid, torus_mesh
from svg_checks import elements

import planum
from planum import CertificateError, Graph, InputError, Map, SurfaceDrawing, generate, layout

K5 = list(generate.complete(5).edges)


def least(g):
    return planum.minimize_genus(g).embedding


def side_and_place(corners, point):
    """The side that a point lies on, and how far along."""
    z, starts = complex(*point), corners @ (1, 1j)
    places = (z - starts) / (np.roll(starts, -1) - starts)
    [side] = np.flatnonzero((np.abs(places.imag) < 1e-12) & (places.real > 0) & (places.real < 1))
    return side, places[side].real


def judge(drawing, surface):
    """Each piece is an edge of a plane drawing inside the polygon, and the gluing joins them up."""
    assert isinstance(drawing, SurfaceDrawing)
    assert drawing.embedding == surface
    g, corners, routes = drawing.graph, drawing.corners, drawing.routes
    twin = dict(drawing.glued_sides) | {j: i for i, j in drawing.glued_sides}
    points, ends, bends, darts = list(drawing.coordinates), [], {}, []
    for e, (u, v) in enumerate(g.ends.tolist()):
        route = routes.get(e, [drawing.coordinates[[u, v]]])
        assert np.array_equal([route[0][0], route[-1][-1]], drawing.coordinates[[u, v]])
        stops = [u]
        for before, after in pairwise(route):
            (side, place), (other, again) = (
                side_and_place(corners, x) for x in (before[-1], after[0])
            )
            assert (other, again) == (twin[side], pytest.approx(1 - place, abs=1e-12))
            stops += len(points), len(points) + 1
            points += before[-1], after[0]
        darts += 2 * len(ends), 2 * (len(ends) + len(route)) - 1
        bends |= {len(ends) + i: piece[1:-1] for i, piece in enumerate(route)}
        ends += np.reshape([*stops, v], (-1, 2)).tolist()
    flat = SimpleNamespace(graph=Graph(ends, range(len(points))), coordinates=points, bends=bends)
    assert faults(flat) == set()
    assert np.array_equal(np.take(drawn_succ(flat), darts), np.take(darts, surface.succ))
    outline = list(pairwise(map(exact, [*corners, corners[0]])))
    inner = map(exact, [*drawing.coordinates, *(p for way in bends.values() for p in way)])
    assert all(turn(a, b, p) > 0 for p in inner for a, b in outline)
    same_corner = nx.Graph((i, (twin[i] + 1) % len(corners)) for i in twin)
    euler = nx.number_connected_components(same_corner) - len(corners) // 2 + 1
    assert euler == 2 - 2 * surface.genus
    assert drawing.crossings() == []


NAMED = {
    "K5": generate.complete(5),
    "K3,3": generate.complete_bipartite(3, 3),
    "K7": generate.complete(7),
    "Heawood": nx.heawood_graph(),
    "Petersen": generate.petersen(),
    "C3 x C7": torus_grid(3, 7),
    "K8": generate.complete(8),
    "Coxeter": coxeter(),
    "two tori and more": Graph(
        [*K5, *((u + 5, v + 5) for u, v in K5), (10, 11), (0, 0)], range(13)
    ),
}


@pytest.mark.parametrize("g", NAMED.values(), ids=NAMED)
def test_named_graphs(g):
    judge(layout(surface := least(g)), surface)


@pytest.mark.parametrize("succ", [[2, 3, 1, 0], [2, 3, 1, 4, 6, 7, 5, 0]], ids=["torus", "genus 2"])
def test_loops_at_one_node(succ):
    surface = Map(Graph([(0, 0)] * (len(succ) // 2)), succ)
    judge(drawing := layout(surface), surface)
    assert len(drawing.corners) == len(succ)


def test_random_rotations_of_multigraphs():
    rng, genera = np.random.default_rng(0), []
    while len(genera) < 30:
        surface = random_rotation(random_multigraph(rng, 5), rng)
        if surface.genus:
            judge(layout(surface, time_limit=0 if len(genera) % 3 else None), surface)
            genera.append(surface.genus)
    assert {1, 2, 3} <= set(genera)


@pytest.mark.parametrize(
    "part",
    [
        nx.path_graph(150),
        nx.star_graph(100),
        nx.cartesian_product(nx.path_graph(50), nx.cycle_graph(3)),
    ],
    ids=["path", "star", "nested triangles"],
)
def test_what_collapses_in_tuttes_drawing_gets_room(part):
    ends = np.array(nx.convert_node_labels_to_integers(part).edges) + 4
    drawing = layout(least([*K5, *ends.tolist()]), "surface")
    closest = KDTree(drawing.coordinates).query(drawing.coordinates, [2])[0].min()
    assert closest > np.ptp(drawing.corners) / (2 * drawing.graph.n)


def test_the_edges_of_a_torus_run_straight_on_and_a_grid_is_square():
    drawing = layout(least(torus_grid(6, 12)))
    assert drawing.corners[2] == pytest.approx((12, 6))
    for route in [*drawing.routes.values(), *layout(torus_mesh(60, 0)).routes.values()]:
        steps = np.array([piece[1] - piece[0] for piece in route]) @ (1, 1j)
        assert np.abs(steps).sum() == pytest.approx(abs(steps.sum()))


def test_a_mesh_from_a_file_through_the_command(run, tmp_path):
    mesh = torus_mesh(30, 2)
    lines = [
        "OFF",
        "30 60 0",
        *["0 0 0"] * 30,
        *(f"3 {a} {b} {c}" for a, b, c in mesh.faces.to_lists()),
    ]
    (path := tmp_path / "torus.off").write_text("\n".join(lines))
    saved = tmp_path / "drawn.json"
    assert run("draw", path, "-o", saved).err == ""
    judge(planum.load(saved), planum.read_map(path))
    assert run("verify", saved).out == (
        "valid proof that the drawing has no crossings on a surface with 1 handle\n"
    )
    assert json.loads(run("verify", saved, "--json").out).get("planar") is None
    assert len(elements(run("draw", saved, "--tiles", "2").out, "circle")) == 4 * 30
    assert "glued" not in run("draw", path, "-o", tmp_path / "flat.gml").err
    assert "glued" in run("draw", saved, "-o", tmp_path / "glued.gml").err


def test_k7_shows_fourteen_triangles_and_the_heawood_graph_seven_colours():
    svg = layout(least(generate.complete(7))).to_svg(faces=True, labels=False)
    assert {x.text for x in elements(svg, "text")} == {*map(str, range(14)), "a", "b"}
    drawing = layout(least(nx.heawood_graph()))
    scene = drawing._scene({"faces": True})
    area = dict.fromkeys((x.fill for x in scene.areas[:-4]), 0)  # the last four are arrowheads
    for curve, fill in scene.areas[:-4]:
        z = np.array([step.end for step in curve]) / scene.scale
        area[fill] += (z[:-1].conjugate() * z[1:]).imag.sum() / 2
    assert list(area.values()) == pytest.approx([np.prod(drawing.corners[2]) / 7] * 7)


@pytest.mark.parametrize("n", [6, 8])
def test_every_format_shows_every_piece(n, tmp_path):
    g = Graph(generate.complete(n).ends, directed=True, weights=range(n * (n - 1) // 2))
    options = {"edge_labels": "weight", "edge_colors": "#123456", "face_colors": "size"}
    drawing = planum.draw(g, style="surface", **options)
    pieces = g.m + sum(len(route) - 1 for route in drawing.routes.values())
    groups = [x for x in ElementTree.fromstring(drawing.to_svg()) if x.get("stroke") == "#123456"]
    assert sum(map(len, groups)) == pieces
    assert float(ElementTree.fromstring(drawing.to_svg()).get("width")) < 1200
    assert drawing.to_svg().count('fill="#123456"') == g.m  # the arrowheads
    drawing = planum.draw(drawing, edge_labels=None, labels=False)
    assert drawing.to_tikz().count("\\draw") >= pieces
    for name in "g.html", "g.png":
        drawing.save(tmp_path / name, tiles=n == 6, width=400)
        assert (tmp_path / name).stat().st_size > 1000


def test_a_drawing_comes_back_whole(tmp_path):
    surface = least([*generate.complete(8).edges, (0, 0), (0, 1)])
    planum.save(drawing := layout(surface), tmp_path / "g.json")
    for again in (
        planum.load(tmp_path / "g.json"),
        pickle.loads(pickle.dumps(drawing)),
        copy.copy(drawing),
    ):
        again.verify()
        assert (again.to_svg(faces=True), again.embedding) == (drawing.to_svg(faces=True), surface)


def shift_a_gate(document):
    route = next(iter(document["surface"]["routes"].values()))
    gate = route[0][-1]
    gate[gate[0] in (0, document["surface"]["corners"][2][0])] += 1e-3


def move_a_node(document):
    """With the ends of its routes, to the far side of the rectangle."""
    old = document["positions"][0]
    new = document["positions"][0] = (
        document["surface"]["corners"][2] - np.array(old) * 0.9
    ).tolist()
    for route in document["surface"]["routes"].values():
        for piece in route:
            piece[:] = [new if point == old else point for point in piece]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (shift_a_gate, "does not come back"),
        (move_a_node, "not plane: see Crossing"),
        (lambda d: d["surface"]["routes"].clear(), "not plane"),
        (lambda d: d["surface"].update(glued_sides=[[0, 1], [2, 3]]), "does not come back"),
        (lambda d: d["surface"].update(glued_sides=[[0, 2], [2, 3]]), "pair all sides"),
        (lambda d: d["surface"]["corners"].reverse(), "convex polygon"),
        (lambda d: d["surface"]["routes"].update({"99": [[[0, 0], [1, 1]]]}), "node to node"),
        (lambda d: d.update(rotation=[row[::-1] for row in d["rotation"]]), "in their rotation"),
        (lambda d: d.update(planar=True), "not plane"),
        (lambda d: d.update(result="Drawing"), "not plane"),
        (lambda d: d.pop("surface"), "must hold"),
    ],
)
def test_the_checker_finds_damage(damage, message, tmp_path):
    planum.save(layout(least(generate.complete(7))), path := tmp_path / "g.json")
    damage(document := json.loads(path.read_text()))
    path.write_text(json.dumps(document))
    with pytest.raises((CertificateError, planum.FormatError), match=message):
        planum.load(path).verify()


def test_what_is_refused_and_what_stays_in_the_plane():
    torus = least(generate.complete(5))
    for thing, options, message in [
        (torus, {"style": "surface", "dual": True}, "draw map.dual"),
        (torus, {"tiles": 0}, "from 1 to 20"),
        (least(generate.complete(8)), {"tiles": 2}, "only a torus"),
        (generate.cube(), {"tiles": True}, "only a torus"),
        (torus, {"style": "surface", "straight": True}, "cannot do without bends"),
    ]:
        with pytest.raises(InputError, match=message):
            planum.draw(thing, **options).to_svg()
    assert type(layout(generate.cube(), "surface")) is type(layout(torus.graph)) is planum.Drawing
    with pytest.warns(planum.PlanumWarning, match="has genus 1"):
        assert len(layout(torus, straight=True).crossings()) == 1
