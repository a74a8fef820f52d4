"""The style "orthogonal", against a checker of its own and an integer program."""

import io
import pickle
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from orthogonal_checks import check_orthogonal, polyline
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

import planum
from planum import Graph, Map, generate, layout
from planum.core.flow import min_cost_flow
from planum.drawing._styles.orthogonal import metrics


def fewest_bends(plane):
    """An angle for each corner and some left turns for each dart, so that the faces close."""
    darts, g = 2 * plane.graph.m, plane.graph
    rows, totals = [], []
    for v in g.nodes:
        rows.append(np.isin(np.arange(2 * darts), plane.darts_at(v)))
        totals.append(4)
    for face in plane.faces:
        row = np.zeros(2 * darts)
        for d in face.darts:
            row[[d, darts + d, darts + (d ^ 1)]] += -1, 1, -1
        rows.append(row)
        totals.append((-4 if face == plane.outer_face else 4) - 2 * len(face))
    least = np.append(g.degrees()[g.ends.ravel()] <= 4, np.zeros(darts))
    cost = np.repeat((0, 1), darts)
    return round(
        milp(
            cost,
            integrality=1,
            bounds=Bounds(least),
            constraints=LinearConstraint(np.array(rows, float), totals, totals),
        ).fun
    )


def is_clockwise(drawing, face):
    walk = []
    for d in face.darts.tolist():
        walk += polyline(drawing, d >> 1)[:: -1 if d & 1 else 1]
    x, y = np.array(walk).T
    return x @ np.roll(y, -1) - y @ np.roll(x, -1) <= 0


@pytest.mark.slow
def test_every_planar_graph_up_to_seven_nodes():
    for g in filter(planum.is_planar, map(Graph, nx.graph_atlas_g())):
        drawing = layout(g, "orthogonal", time_limit=0 if g.n > 4 else None)
        assert check_orthogonal(drawing)[0] == drawing.crossings() == []


@pytest.mark.parametrize("seed", range(25))
def test_a_map_keeps_its_rotation_and_outer_face_and_gets_the_fewest_bends(seed):
    rng = np.random.default_rng(seed)
    editor = (
        generate.random_planar_map(n := rng.integers(3, 16), 3 * n // 2, seed=rng).connect().edit()
    )
    for _ in range(seed % 4):  # loops and parallel edges among them
        corners = editor.face_darts(2 * rng.choice(editor.edge_ids))
        editor.split_face(*rng.choice(corners, 2))
    plane = editor.to_map()
    plane = plane.with_outer_face(rng.integers(len(plane.faces)))
    drawing = layout(plane, "orthogonal")
    assert check_orthogonal(drawing) == ([], fewest_bends(plane))
    assert [is_clockwise(drawing, face) for face in plane.faces] == [
        f == plane.outer_face for f in plane.faces
    ]
    planum.save(drawing, file := io.BytesIO())
    as_drawn = planum.Drawing(planum.read(io.BytesIO(file.getvalue()))).embedding
    assert as_drawn.succ.tolist() == drawing.embedding.succ.tolist() == plane.succ.tolist()


@pytest.mark.parametrize("seed", range(6))
def test_the_search_finds_the_best_embedding_of_a_small_graph(seed):
    g = generate.random_planar_map(7, 9, seed=seed).connect().graph
    maps = (plane.with_outer_face(f) for plane in planum.embeddings(g) for f in plane.faces)
    least = min(check_orthogonal(layout(plane, "orthogonal", time_limit=0))[1] for plane in maps)
    assert check_orthogonal(layout(g, "orthogonal"))[1] == least


@pytest.mark.parametrize(
    ("g", "bends", "sides"),
    [
        (generate.grid(4, 7), 0, [6, 3]),
        (generate.cube(), 4, None),
        (generate.complete(4), 4, None),
        (generate.octahedron(), 12, None),
    ],
)
def test_known_drawings(g, bends, sides):
    drawing = layout(g, "orthogonal")
    assert check_orthogonal(drawing)[1] == bends
    assert sides in (None, np.ptp(drawing.coordinates, axis=0).tolist())


@pytest.mark.parametrize("boxes", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_any_graph_has_just_the_crossings_of_its_planarization(seed, boxes):
    g = Graph(np.random.default_rng(seed).integers(0, 14, (10 + 3 * seed, 2)), range(16))
    found = planum.minimize_crossings(g)
    drawing = layout(found, "orthogonal", boxes=boxes)
    assert check_orthogonal(drawing)[0] == found.crossings
    assert [(c.first, c.second) for c in drawing.crossings()] == found.crossings
    assert len(drawing.boxes) == (g.n if boxes else (g.degrees() > 4).sum())


def test_graphs_that_are_not_planar_go_through_the_search():
    torus = Map.from_rotation({v: [(v + k) % 5 for k in (1, 2, 4, 3)] for v in range(5)})
    for g, crossings in ((torus, 1), (generate.petersen(), 2), (generate.complete(7), 9)):
        assert len(check_orthogonal(layout(g, "orthogonal"))[0]) == crossings


def test_a_larger_graph():
    g = generate.delaunay_triangulation(600, 900, seed=1).graph
    assert check_orthogonal(layout(g, "orthogonal"))[0] == []


@pytest.mark.parametrize("boxes", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_passes_that_go_on_from_flows_cut_short(seed, boxes, monkeypatch):
    """As in a large drawing, but at a size that the checker can take."""
    g = generate.delaunay_triangulation(150, 220 + 50 * seed, seed=seed)
    whole = np.ptp(layout(g, "orthogonal", boxes=boxes).coordinates, axis=0).prod()
    monkeypatch.setattr(metrics, "_LARGE", 0)
    monkeypatch.setattr(metrics, "_SHORTENING_WORK", 0)
    drawing = layout(g, "orthogonal", boxes=boxes)
    assert check_orthogonal(drawing)[0] == []
    assert np.ptp(drawing.coordinates, axis=0).prod() < 1.3 * whole


def test_labels_that_need_room_get_boxes_that_hold_them():
    g = Graph(
        [("a <long> name", "b"), ("b", "the third"), ("the third", "a <long> name")], directed=True
    )
    assert (
        layout(g, "orthogonal").boxes
        == planum.draw(g, style="orthogonal", labels=False).boxes
        == {}
    )
    drawing = planum.draw(g, style="orthogonal")
    check_orthogonal(drawing)
    svg = ElementTree.fromstring(drawing.to_svg())
    boxes, texts = (svg.findall(f"{{*}}{tag}") for tag in ("rect", "text"))
    assert [text.text for text in texts] == list(g.nodes)
    for box, text in zip(boxes[1:], texts, strict=True):
        assert float(box.get("width")) > 6.5 * len(text.text)
        assert float(box.get("x")) + float(box.get("width")) / 2 == pytest.approx(
            float(text.get("x")), abs=0.5
        )


def test_boxes_and_square_corners_survive_and_every_picture_has_them(run, tmp_path):
    drawing = layout(generate.wheel(8), "orthogonal")
    planum.save(drawing, tmp_path / "d.json")
    for twin in (planum.load(tmp_path / "d.json"), pickle.loads(pickle.dumps(drawing))):
        assert twin.boxes == drawing.boxes != {}
        assert twin.to_svg() == drawing.to_svg()
        twin.verify()
    assert run("draw", tmp_path / "d.json").out == drawing.to_svg()
    assert "Q" not in drawing.to_svg()
    assert "controls" not in drawing.to_tikz()
    for format in ("svg", "png", "pdf", "tex", "html"):
        drawing.save(
            tmp_path / f"d.{format}",
            faces=True,
            dual=True,
            colors=True,
            arrows=True,
            sizes="degree",
        )
    assert "Q" not in run("draw", "-", "--style", "orthogonal", stdin="1 2\n2 3\n3 1\n").out


def test_what_is_refused():
    with pytest.raises(planum.InputError, match="up to 200,000 edges"):
        layout(generate.grid(400, 400), "orthogonal")
    with pytest.raises(planum.InputError, match="cannot do without bends"):
        layout([(0, 1)], "orthogonal", straight=True)
    with pytest.raises(planum.InputError, match="belong to the style 'orthogonal'"):
        layout([(0, 1)], boxes=True)


@pytest.mark.parametrize("seed", range(20))
def test_the_flow_is_as_cheap_as_a_linear_program_finds(seed):
    rng = np.random.default_rng(seed)
    ends, capacity, cost = (
        rng.integers(0, 12, (50, 2)),
        rng.integers(1, 6, 50),
        rng.integers(0, 9, 50),
    )
    leaving = (ends[:, 0] == np.arange(12)[:, None]) * 1 - (ends[:, 1] == np.arange(12)[:, None])
    supply = leaving @ rng.integers(capacity + 1)
    flow, _ = min_cost_flow(ends, capacity, cost, supply)
    assert (leaving @ flow == supply).all()
    assert ((flow >= 0) & (flow <= capacity)).all()
    assert flow @ cost == round(
        linprog(cost, A_eq=leaving, b_eq=supply, bounds=[(0, c) for c in capacity]).fun
    )
