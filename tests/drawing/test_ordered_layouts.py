"""`layout` and `draw` with `rotation=`, judged by the geometry."""

import json
import math
import pickle
import warnings
from xml.etree import ElementTree

import pytest
from order_oracles import as_rotation, brute_force, is_rotated, random_board, small_case

import planum
from planum import generate
from planum.drawing.pictures.palette import YELLOW

THETA = [(end, middle) for end in "uv" for middle in "abc"]
TWISTED = {"u": list("abc"), "v": list("abc")}
BOARD = planum.Netlist(random_board(5, 9), flip=["U3"])


def assert_in_order(drawing, rotation, without=()):
    """By the angle at which each edge leaves the centre of its node."""
    graph, points = drawing.graph, drawing.coordinates.tolist()
    angles = {v: [] for v in graph.nodes}
    for e, (u, v) in enumerate(graph.ends.tolist()):
        way = [points[u], *drawing.bends.get(e, ()), points[v]]
        for w, (x, y), (a, b) in ((u, *way[:2]), (v, *way[:-3:-1])) if e not in without else ():
            angles[graph.nodes[w]].append((math.atan2(b - y, a - x), e))
    for v, order in rotation.items():
        assert len({angle for angle, _ in angles[v]}) == len(angles[v])
        wanted = [e for e in order.edges if e not in without]
        assert is_rotated([e for _, e in sorted(angles[v])], wanted, order.flip), v
    drawing.verify()


@pytest.mark.parametrize("style", ["auto", "grid", "tutte", "levels", "orthogonal"])
def test_small_multigraphs_are_drawn_in_their_orders_or_refuted(style):
    for seed in range(20):
        graph, edges, orders = small_case(seed, 24)
        fits, rotation = brute_force(edges, orders), as_rotation(orders)
        if fits or style in ("auto", "orthogonal"):
            assert_in_order(drawing := planum.layout(graph, style, rotation=rotation), rotation)
            assert bool(drawing.crossings()) != fits
            drawing.to_svg()
        else:
            with pytest.raises(planum.ConflictError):
                planum.layout(graph, style, rotation=rotation)


@pytest.mark.parametrize("style", ["auto", "orthogonal"])
def test_a_result_brings_its_orders(style, tmp_path):
    for search in (planum.check, planum.planar_subgraph, planum.minimize_crossings):
        found = search(BOARD.graph, rotation=BOARD.rotation)
        drawing = planum.draw(found, style=style)
        jumpers = set(found.removed.ids.tolist()) if search is planum.planar_subgraph else set()
        assert_in_order(drawing, BOARD.rotation, jumpers if style == "auto" else ())
        if jumpers:
            assert all(jumpers & {x.first, x.second} for x in drawing.crossings())
        elif search is planum.minimize_crossings:
            assert len(drawing.crossings()) <= found.count
        planum.save(drawing, tmp_path / "a.json")
        for twin in (planum.load(tmp_path / "a.json"), pickle.loads(pickle.dumps(drawing))):
            twin.verify()
            assert twin.to_svg() == drawing.to_svg()


def test_a_drawing_that_is_mirrored_does_not_verify(tmp_path):
    planum.save(planum.layout(THETA, rotation=TWISTED), path := tmp_path / "a.json")
    document = json.loads(path.read_text())
    for point in (*document["positions"], *(p for way in document["bends"].values() for p in way)):
        point[0] *= -1
    path.write_text(json.dumps(document))
    with pytest.raises(planum.CertificateError, match="mirrored"):
        planum.load(path).verify()


@pytest.mark.parametrize(
    "options",
    [
        {"fixed": {0: (0, 0), 1: (1, 0)}},
        {"near": {v: (-v % 3, v // 3) for v in range(8)}},
        {"straight": True},
        {"time_limit": 0},
    ],
)
def test_other_options_keep_the_orders(options):
    cube = planum.embed(generate.cube())
    for plane in (cube, cube.mirror()):
        rotation = {0: planum.Order(edges=[d >> 1 for d in plane.darts_at(0)])}
        assert_in_order(planum.layout(cube.graph, rotation=rotation, **options), rotation)
        assert_in_order(planum.layout(cube, rotation=rotation, **options), rotation)


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({"style": "spring"}, "'spring'"),
        ({"style": "layered"}, "'layered'"),
        ({"style": "stored"}, "'stored'"),
        ({"straight": True}, "straight="),
        ({"fixed": {"u": (0, 0)}}, "fixed="),
        ({"near": {"u": (0, 0), "v": (1, 1)}}, "near="),
    ],
)
def test_what_cannot_keep_the_orders_says_so(options, name):
    with pytest.raises(planum.InputError, match=f"{name}.* cannot keep"):
        planum.draw(THETA, rotation=TWISTED, **options)


def test_a_map_warns_if_its_rotation_is_dropped():
    torus = planum.Map.from_rotation(TWISTED | {middle: ["u", "v"] for middle in "abc"})
    plane = planum.embed(THETA)
    for thing, style in ((torus, "orthogonal"), (plane, "spring"), (plane, "layered")):
        with pytest.warns(planum.PlanumWarning, match="rotation="):
            planum.layout(thing, style)
    with warnings.catch_warnings(action="error"):
        assert len(planum.layout(torus, rotation=torus).crossings()) == 1
        planum.layout(plane, "grid")


def test_the_orthogonal_style_shows_numbered_pins_in_boxes_and_nets_as_dots():
    drawing = planum.draw(BOARD.graph, style="orthogonal", rotation=BOARD.rotation)
    scene, graph = drawing._scene({}), BOARD.graph
    for v, (label, kind) in enumerate(zip(graph.nodes, graph.node_data["kind"], strict=True)):
        mark = scene.discs[scene.first_node + v]
        assert (mark.shape, abs(mark.half) > 10) == (("disc", False), ("box", True))[kind == "part"]
        offsets = ((text.box[0] - mark.centre, text.text) for text in scene.texts)
        inside = [
            (math.atan2(z.imag, z.real), text)
            for z, text in offsets
            if abs(z.real) < mark.half.real and abs(z.imag) < mark.half.imag and text != label
        ]
        pins = [pin for part, pin, _ in BOARD.pins(range(graph.m)) if part == label]
        assert is_rotated([text for _, text in sorted(inside)], pins, label == "U3")
    assert max(graph.degrees()[9:]) > 4  # so that a net is drawn as a bus
    ends = [step.end for lines in scene.lines for curve in lines.curves for step in curve]
    for e, net in enumerate(graph.ends[:, 1].tolist()):
        goals = [*ends, scene.discs[scene.first_node + net].centre]
        assert min(abs(scene.edges.curves[e][-1].end - goal) for goal in goals) < 5
    assert "\\draw" in drawing.to_tikz()


def test_a_plain_rotation_numbers_its_pins_unless_boxes_are_turned_off():
    def texts(**options):
        svg = planum.draw(THETA, style="orthogonal", rotation=TWISTED, **options).to_svg()
        return sorted(x.text for x in ElementTree.fromstring(svg).iter() if x.tag.endswith("text"))

    assert texts() == list("112233abcuv")
    assert texts(boxes=False) == list("abcuv")


def test_the_picture_of_a_conflict_marks_its_edges_and_nodes():
    conflict = planum.check([*THETA, ("a", "z")], rotation=TWISTED).conflict
    scene = planum.draw(conflict, style="orthogonal")._scene({})
    widest = max(stroke.width for stroke in scene.edges.strokes)
    bold = [e for e, stroke in enumerate(scene.edges.strokes) if stroke.width == widest]
    assert bold == conflict.edges.ids.tolist()
    marks = zip(conflict.graph.nodes, scene.discs[scene.first_node :], strict=False)
    assert [v for v, mark in marks if mark.fill == YELLOW] == ["u", "v"]
