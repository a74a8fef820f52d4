"""Draws docs/images/maps-*.svg from real maps: python docs/make_map_figures.py."""

from pathlib import Path

import numpy as np

from planum import Graph, Map

INK, BLUE, RED, TINTS = "#222", "#1f66b3", "#c8441b", ("#dbe9f8", "#fbe6d4", "#dff0da")
UNIT = 60  # pixels


def xy(point):
    return f"{UNIT * point[0]:.1f},{-UNIT * point[1]:.1f}"


def stroke(points, color=INK, extra="", shape="L"):
    path = f"M{xy(points[0])} {shape}{' '.join(map(xy, points[1:]))}"
    return f'<path d="{path}" fill="none" stroke="{color}" stroke-width="1.6" {extra}/>'


def fill(cycles, color):
    path = " ".join(f"M{' '.join(map(xy, cycle))}Z" for cycle in cycles)
    return f'<path d="{path}" fill="{color}" fill-rule="evenodd"/>'


def text(point, words, color=INK):
    return f'<text transform="translate({xy(point)})" y="4.5" fill="{color}">{words}</text>'


def node(point, label, color=INK, corner=11):
    box = f'x="-11" y="-11" width="22" height="22" rx="{corner}" fill="white" stroke="{color}"'
    return f'<rect transform="translate({xy(point)})" {box}/>' + text(point, label, color)


def graph(g):
    points = g.positions
    return [stroke(points[edge]) for edge in g.ends] + list(map(node, points, g.nodes))


def outline(plane, face):
    return plane.graph.positions[[plane.graph.index(v) for v in face]]


def save(name, title, box, parts):
    left, bottom, right, top = (round(UNIT * side) for side in box)
    area = left, -top, right - left, top - bottom
    head = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="{0} {1} {2} {3}" width="{2}" '
        'font-family="sans-serif" font-size="13" text-anchor="middle">'
        '<rect x="{0}" y="{1}" width="{2}" height="{3}" fill="white"/>'
    ).format(*area)
    arrow = (
        '<marker id="tip" refX="5" refY="2.5" markerWidth="6" markerHeight="5" orient="auto">'
        f'<path d="M0,0 6,2.5 0,5Z" fill="{BLUE}"/></marker>'
    )
    lines = head, f"<title>{title}</title>", arrow, *parts, "</svg>\n"
    (Path(__file__).parent / "images" / f"maps-{name}.svg").write_text("\n".join(lines))


def darts(kite):
    parts = [fill([outline(kite, r.boundary)], TINTS[r.boundary]) for r in kite.regions()[1:]]
    for d in range(2 * kite.graph.m):
        tail, head = (np.array(KITE[v]) for v in (kite.tail(d), kite.head(d)))
        along = (head - tail) / np.linalg.norm(head - tail)
        middle, left = (tail + head) / 2, np.array([-along[1], along[0]])
        arrow = [middle + 0.13 * left + reach * along for reach in (-0.4, 0.4)]
        parts += stroke(arrow, BLUE, 'marker-end="url(#tip)"'), text(middle + 0.33 * left, d, BLUE)
    save(
        "darts",
        "Each dart has its face on its left",
        (-0.5, -2.3, 8.5, 2.3),
        parts + graph(kite.graph),
    )


def beside(tail, head, reach):
    """An arrow on the left of an edge, between the two shares of its length in `reach`."""
    tail, way = np.array(tail), np.subtract(head, tail)
    left = np.array([-way[1], way[0]]) / np.linalg.norm(way)
    ends = [tail + share * way + 0.13 * left for share in reach]
    return stroke(ends, BLUE, 'marker-end="url(#tip)"')


def words():
    """The tutorial's three words, side by side."""
    corners = {"a": (0, 0), "b": (1.6, -1.3), "c": (3.2, 0), "d": (1.6, 1.3)}
    panels = [
        (["ac", "ca"], "The two darts of an edge", "a → c and c → a"),
        (["ab", "ac", "ad"], "The rotation at a", "b, c, d"),
        (["ac", "cd", "da"], "The face on the left of a → c", "a, c, d"),
    ]
    parts = []
    for i, (shown, title, value) in enumerate(panels):
        at = {v: np.add(point, (4.2 * i, 0)) for v, point in corners.items()}
        reach = (0.12, 0.45) if i == 1 else (0.3, 0.7)
        if i == 1:
            turn = [at["a"] + 0.42 * np.array([np.cos(t), np.sin(t)]) for t in np.r_[1.3:5.1:20j]]
            parts.append(stroke(turn, BLUE, 'stroke-dasharray="3 2" marker-end="url(#tip)"'))
        if i == 2:
            parts.append(fill([[at[v] for v in "acd"]], TINTS[0]))
        parts += graph(Graph([tuple(e) for e in ("ab", "bc", "cd", "da", "ac")], positions=at))
        parts += [beside(at[u], at[v], reach) for u, v in shown]
        parts += text(at["b"] - (0, 0.55), title), text(at["b"] - (0, 0.9), value, BLUE)
    save("words", "Dart, rotation and face", (-0.4, -2.5, 12, 1.7), parts)


def dual(kite):
    upper, lower, outer = (1.9, 0.7), (1.9, -0.7), (7.2, 2)
    place = {kite.face_of(8): upper, kite.face_of(9): lower, kite.outer_face: outer}
    curves = [
        [lower, (-2.5, -3.2), (-3.2, 5.6), outer],
        [lower, (5, -1.4), (7, -3.5), (8.7, -1.4), (9.4, -0.5), (9.2, 1.6), outer],
        [upper, (4, 1), (5, 1.8), outer],
        [upper, (-0.2, 2.2), (2, 3.2), outer],
        [upper, (1.9, 0), (1.9, 0), lower],
        [outer, (6.3, 1), (6, -0.8), (7.6, -0.8), (9, -0.8), (8.6, 1), outer],
    ]
    parts = [stroke(curve, RED, 'stroke-dasharray="5 3"', "C") for curve in curves]
    parts += graph(kite.graph) + [node(at, face.index, RED, 2) for face, at in place.items()]
    save("dual", "A map and its dual", (-1.4, -2.6, 9.5, 3.2), parts)


def regions():
    points = [(0, 0), (6, 0), (6, 3.4), (0, 3.4), (1, 0.7), (3.6, 0.7), (2.3, 2.8), (4.8, 1.2)]
    edges = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 4)]
    lake = Map.from_positions(Graph(edges, range(8)), points)
    parts = [
        fill([outline(lake, face) for face in (region.boundary, *region.holes)], tint)
        for region, tint in zip(lake.regions()[1:], TINTS, strict=False)
    ]
    save("regions", "A region with a hole", (-0.5, -0.5, 6.5, 3.9), parts + graph(lake.graph))


KITE = {"a": (0, 0), "b": (2.5, -1.8), "c": (5, 0), "d": (2.5, 1.8), "e": (8, 0)}

if __name__ == "__main__":
    (Path(__file__).parent / "images").mkdir(exist_ok=True)
    kite = Map.from_positions([tuple(edge) for edge in ("ab", "bc", "cd", "da", "ac", "ce")], KITE)
    darts(kite)
    words()
    dual(kite)
    regions()
