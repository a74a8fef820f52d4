"""The edges of a picture: their strokes, their ends at the outlines, and their arrowheads."""

from collections.abc import Container

import numpy as np

from planum.drawing.pictures.curves import reversed_curve
from planum.drawing.pictures.nodes import link_of
from planum.drawing.pictures.options import PictureOptions
from planum.drawing.pictures.outlines import outside_of, reach
from planum.drawing.pictures.palette import BLUE, FAINT, GREEN, INK, ORANGE, PURPLE, SKY, VERMILION
from planum.drawing.pictures.scene import Area, Curve, Edges, Lines, Link, Mark, Scene, Step, Stroke
from planum.drawing.pictures.sizes import width_for

LAYER_COLORS = (BLUE, ORANGE, GREEN, PURPLE, VERMILION, SKY, INK)


def edge_strokes(options: PictureOptions, width: float) -> tuple[list[Stroke], list[Stroke]]:
    """Return the stroke of each edge, and the usual strokes in the order in which they are drawn.

    A result's findings override the options, which override the file."""
    is_faint = bool(options.kuratowski or options.conflict or options.layers)
    width = options.line_width or width
    order = [plain := Stroke(FAINT if is_faint else INK, width)]
    strokes = [plain] * options.graph.m
    for e, look in enumerate(options.looks.edges or ()):
        own = width if options.line_width else width * look.width
        color = plain.color if is_faint else look.color or INK
        strokes[e] = Stroke(color, 0 if look.hidden else own, look.dash)
    for e, color in options.edge_colors.items():
        strokes[e] = strokes[e]._replace(color=color)
    order += dict.fromkeys(strokes) if options.looks.edges or options.edge_colors else ()

    def mark(ids: np.ndarray, stroke: Stroke) -> None:
        order.append(stroke)
        for e in ids.tolist():
            strokes[e] = stroke

    if not is_faint:
        mark(options.removed, Stroke(VERMILION, width, "dashed"))
    for i, ids in enumerate(options.layers):
        cycle, place = divmod(i, len(LAYER_COLORS))
        mark(ids, Stroke(LAYER_COLORS[place], 1.25 * width, "dashed" if cycle % 2 else "solid"))
    for proof in (options.kuratowski, options.conflict):
        if proof is not None:
            mark(proof.edges.ids, Stroke(VERMILION, max(1.5, 2 * width)))
    for e, amount in enumerate(() if options.widths is None else options.widths.tolist()):
        strokes[e] = strokes[e]._replace(width=width_for(amount, width))
    for e in set(options.highlight.tolist()):
        color = options.edge_colors.get(e, VERMILION)
        strokes[e] = Stroke(color, strokes[e].width + max(1.0, 1.4 * width), strokes[e].dash)
    return strokes, order


def add_edges(
    scene: Scene,
    curves: list[Curve],
    strokes: list[Stroke],
    order: list[Stroke],
    options: PictureOptions,
    uncut: Container[int] = (),
) -> None:
    """Add the edges, whose curves run between centres or ports. The nodes must be added first.

    At the nodes that are `uncut`, the curves end as they are.
    """
    marks, arrows, looks = scene.discs[scene.first_node :], options.arrows, options.looks.edges
    is_cut = arrows is not None or any(mark.shape != "disc" for mark in marks)
    curves, shafts = list(curves), list(curves)
    for e, ends in enumerate(scene.graph.ends.tolist() if is_cut else ()):
        for v in ends:
            curves[e] = reversed_curve(
                curves[e] if v in uncut else _from_outline(marks[v], curves[e])
            )
        shafts[e] = curves[e]
        for has_arrow in arrows[e] if arrows and strokes[e].width else ():
            shafts[e] = reversed_curve(
                _behind_arrow(scene, shafts[e], strokes[e]) if has_arrow else shafts[e]
            )
    groups: dict[tuple[Stroke, Link | None], list[Curve]] = {(s, None): [] for s in order}
    links = map(link_of, looks) if looks else [None] * len(curves)
    for shaft, stroke, link in zip(shafts, strokes, links, strict=True):
        groups.setdefault((stroke, link), []).append(shaft)
    scene.edge_lines += (Lines(group, *key) for key, group in groups.items() if key[0].width)
    scene.edges = Edges(curves, strokes, arrows)


def add_pieces(
    scene: Scene, e: int, pieces: list[Curve], stroke: Stroke, options: PictureOptions
) -> None:
    """Add edge e as lines: the first piece runs from its first node, and the last to its second."""
    if not stroke.width:
        return
    heads, arrows = len(scene.arrowheads), options.arrows[e] if options.arrows else (False, False)
    for v, has_arrow in zip(scene.graph.ends[e].tolist(), arrows, strict=True):
        first = _from_outline(scene.discs[scene.first_node + v], pieces[0])
        first = _behind_arrow(scene, first, stroke) if has_arrow else first
        pieces = [reversed_curve(piece) for piece in (*pieces[:0:-1], first)]
    scene.areas += scene.arrowheads[heads:]  # TikZ has its own only for whole edges
    del scene.arrowheads[heads:]
    looks = options.looks.edges
    scene.lines.append(Lines(pieces, stroke, link_of(looks[e]) if looks else None))


def _from_outline(mark: Mark, curve: Curve) -> Curve:
    """Return the curve from the outline. From a port outside of it, it first runs straight on."""
    mark = mark._replace(half=mark.half + mark.stroke.width * (0.5 + 0.5j))
    start, direction = curve[0].end, (curve[1].control or curve[1].end) - curve[0].end
    if reach(mark, start) > 1 and direction:
        depth = ((start - mark.centre) * direction.conjugate()).real / abs(direction) ** 2
        inner = start - depth * direction
        curve = [Step(inner if reach(mark, inner) < 1 else mark.centre), *curve]
    return outside_of(mark, curve)


def _behind_arrow(scene: Scene, curve: Curve, stroke: Stroke) -> Curve:
    """Add an arrowhead with its tip at the start of the curve, and return the rest."""
    tip = curve[0].end
    span = max(abs(step.end - tip) for step in curve)
    length = min(2.5 * stroke.width + 5 * min(1.0, stroke.width), 0.45 * span)
    if length <= 0:
        return curve
    rest = outside_of(Mark(tip, length * (1 + 1j), None, stroke), curve)
    back, wing = rest[0].end, 0.38j * (tip - rest[0].end)
    scene.arrowheads.append(Area(list(map(Step, (tip, back + wing, back - wing))), stroke.color))
    return rest
