"""From a drawing and its options to a scene: sizes, colours and labels."""

from typing import TYPE_CHECKING

import numpy as np

from planum.drawing.pictures.curves import edge_curves, flattened
from planum.drawing.pictures.faces import dual_curves, face_shapes
from planum.drawing.pictures.options import PictureOptions
from planum.drawing.pictures.scene import (
    BLUE,
    FAINT,
    GREEN,
    INK,
    ORANGE,
    PAPER,
    PURPLE,
    SKY,
    VERMILION,
    YELLOW,
    Area,
    Curve,
    Disc,
    Lines,
    Scene,
    Stroke,
    Text,
    blend,
    class_color,
    ink_on,
    printable,
    text_width,
)
from planum.graph import EdgeSet, Graph, InputError
from planum.partitions import five_color

if TYPE_CHECKING:
    from planum.drawing._drawing import Drawing

_LAYER_COLORS = (BLUE, ORANGE, GREEN, PURPLE, VERMILION, SKY, INK)
_FONT = 12.0
_LONGEST_LABEL = 60
_MOST_DOTS = 50_000
_LARGEST_SIDE = 1400.0


def build_scene(drawing: "Drawing", options: PictureOptions) -> Scene:
    graph = drawing.graph
    names = [_name(label) for label in graph.nodes] if options.labels else []
    widest = max((text_width(name, _FONT) for name in names), default=0)
    inside = bool(names) and widest <= 2.2 * _FONT
    radius = max(11.0, widest / 2 + 3) if inside else 5.0
    scene, z, spacing = _frame(drawing, 60 if inside or not names else 60 + min(widest, 90) / 2)
    if radius > 0.42 * spacing:
        inside, radius = False, min(5.0, max(1.0, 0.25 * spacing))
    bends = {
        e: (route @ (1, 1j) - scene.origin) * scene.scale for e, route in drawing.bends.items()
    }
    curves = edge_curves(
        graph, z, bends, drawing.__account__().marks.get("removed", EdgeSet(graph, ())).ids, radius
    )
    width = min(1.6, max(0.4, radius / 3))
    _add_edges(scene, curves, options, width)
    if options.faces or options.dual:
        _add_faces(scene, drawing, curves, options, width)
    fills = _add_nodes(scene, graph, z, options, radius, inside)
    if inside:
        for centre, name, fill in zip(z.tolist(), names, fills, strict=True):
            scene.texts.append(Text(centre, name, _FONT, ink_on(fill)))
    elif names:
        _add_labels_beside(scene, z, names, curves, radius)
    if options.caption:
        low, high = scene.bounds()
        below = complex((low.real + high.real) / 2, low.imag - _FONT / 2)
        scene.texts.append(Text(below, options.caption, _FONT + 1, INK))
    return scene


def _name(label: object) -> str:
    name = printable(label)
    return name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 3] + "..."


def _frame(drawing: "Drawing", wanted: float) -> tuple[Scene, np.ndarray, float]:
    """An empty scene, the nodes in its pixels, and how far apart the closer ones are."""
    from scipy.spatial import KDTree

    points = drawing.coordinates
    low = points.min(axis=0) if len(points) else np.zeros(2)
    with np.errstate(over="ignore"):
        extent = float((points - low).max(initial=0)) or 1.0
    if not 1e-300 < extent < 1e300:
        raise InputError(f"the drawing is {extent} wide: scale it before making a picture")
    unit = (points - low) / extent
    gaps = KDTree(unit).query(unit, [2])[0].ravel() if len(points) > 1 else np.ones(1)
    gaps = gaps[gaps > 0] if gaps.any() else np.ones(1)
    close = float(np.quantile(gaps, 0.1))
    side = min(_LARGEST_SIDE, max(wanted / np.median(gaps), 0.6 * wanted / close))
    return Scene(complex(*low), side / extent), side * unit @ (1, 1j), side * close


def _add_edges(scene: Scene, curves: list[Curve], options: PictureOptions, width: float) -> None:
    plain = FAINT if options.kuratowski or options.layers else INK
    strokes = {Stroke(plain, width): 0}
    kind = np.zeros(len(curves), int)

    def mark(ids: np.ndarray, stroke: Stroke) -> None:
        kind[ids] = strokes.setdefault(stroke, len(strokes))

    if options.kuratowski is None and not options.layers:
        mark(options.removed, Stroke(VERMILION, width, dashed=True))
    for i, ids in enumerate(options.layers):
        cycle, color = divmod(i, len(_LAYER_COLORS))
        mark(ids, Stroke(_LAYER_COLORS[color], 1.25 * width, dashed=cycle % 2 == 1))
    if options.kuratowski is not None:
        mark(options.kuratowski.edges.ids, Stroke(VERMILION, max(1.5, 2 * width)))
    for stroke, k in strokes.items():
        scene.lines.append(Lines([curves[e] for e in np.flatnonzero(kind == k)], stroke))


def _add_faces(
    scene: Scene, drawing: "Drawing", curves: list[Curve], options: PictureOptions, width: float
) -> None:
    if crossings := drawing.crossings(1):
        raise InputError(f"faces and the dual need a drawing without crossings: see {crossings[0]}")
    plane = drawing.embedding
    shapes = face_shapes(plane, curves)
    if options.faces:
        tint = five_color(plane.dual().graph)
        for f in sorted(range(len(shapes)), key=lambda f: -shapes[f].area):  # holes go on top
            if not shapes[f].is_outer:
                scene.areas.append(Area(shapes[f].outline, blend(class_color(tint[f]), 0.3)))
    if options.dual and shapes:
        scene.lines.append(Lines(dual_curves(shapes), Stroke(BLUE, 0.8 * width, dashed=True)))
    for f, shape in enumerate(shapes):
        size = min(11.0, 1.3 * shape.room / len(str(f)) ** 0.6)
        numbered = options.faces and size >= 6
        if options.dual:
            half = text_width(str(f), size) / 2 + 3.5 if numbered else min(3.5, 0.4 * shape.room)
            scene.discs.append(
                Disc(shape.centre, half, PAPER if numbered else BLUE, Stroke(BLUE, 1), True)
            )
        if numbered:
            scene.texts.append(Text(shape.centre, str(f), size, BLUE))


def _add_nodes(
    scene: Scene, graph: Graph, z: np.ndarray, options: PictureOptions, radius: float, inside: bool
) -> list[str]:
    """Returns the fill of each. The sides of a K3,3 differ in shape as well as in colour."""
    found = options.kuratowski
    fills = [PAPER if inside or found else INK] * graph.n
    for v, fill in options.colors.items():
        fills[v] = fill
    sides = [] if found is None else list(found.sides or [found.branch_nodes])
    side_of = {graph.index(label): i for i, side in enumerate(sides) for label in side}
    rim = Stroke(INK, min(1.4, radius / 4))
    for v, centre in enumerate(z.tolist()):
        if v in side_of:
            fills[v] = (BLUE, YELLOW)[side_of[v]]
        size = max(radius + 1, 6) if v in side_of else radius
        scene.discs.append(Disc(centre, size, fills[v], rim, side_of.get(v) == 1))
    return fills


def _add_labels_beside(
    scene: Scene, z: np.ndarray, names: list[str], curves: list[Curve], radius: float
) -> None:
    """Each label takes the place around its node where it covers least."""
    from scipy.spatial import KDTree

    lines = [np.array(flattened(curve)) for curve in curves]
    dots = [
        np.linspace(line[:-1], line[1:], 2 + int(abs(line[1] - line[0]) / 6)).ravel()
        for line in lines
    ]
    ink = np.concatenate((np.repeat(z, 20), *dots))
    if len(ink) > _MOST_DOTS:  # around a hub they pile up, and every label would count them all
        ink = 3 * np.unique(np.round(ink / 3))
    tree = KDTree(np.column_stack((ink.real, ink.imag)))
    ways = np.exp(1j * np.pi * np.array([3, 9, 0, 6, 1.5, 4.5, 10.5, 7.5, 1, 5, 11, 7]) / 6)
    centres, halves = np.zeros(len(z), complex), np.zeros(len(z), complex)
    for v, name in enumerate(names):
        halves[v] = half = complex(text_width(name, _FONT), _FONT + 2) / 2
        push = (
            np.clip(2 * ways.real, -1, 1) * half.real
            + 1j * np.clip(2 * ways.imag, -1, 1) * half.imag
        )
        places = z[v] + (radius + 2) * ways + push
        near = ink[tree.query_ball_point((z[v].real, z[v].imag), 2 * abs(half) + radius + 2)]
        covered = _overlaps(places, near, np.array(half))
        covered += 30 * _overlaps(
            places, centres[max(0, v - 2000) : v], halves[max(0, v - 2000) : v] + half
        )
        centres[v] = places[covered.argmin()]
        scene.texts.append(Text(complex(centres[v]), name, _FONT, INK, halo=True))


def _overlaps(places: np.ndarray, others: np.ndarray, reach: np.ndarray) -> np.ndarray:
    apart = places[:, None] - others
    return np.asarray(((abs(apart.real) < reach.real) & (abs(apart.imag) < reach.imag)).sum(axis=1))
