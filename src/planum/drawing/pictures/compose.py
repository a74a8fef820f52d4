"""Building the scene of a drawing, at the least scale at which no text overlaps."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from planum.core.errors import warn
from planum.drawing._crossings import in_words
from planum.drawing._spacing import nearest_nodes
from planum.drawing.looks.model import Label
from planum.drawing.pictures import scale as scales
from planum.drawing.pictures.curves import edge_curves, flattened, flowing_curves, square_curves
from planum.drawing.pictures.edges import add_edges, edge_strokes
from planum.drawing.pictures.faces import add_faces
from planum.drawing.pictures.frames import add_frames
from planum.drawing.pictures.labels import LabelFaults, Labeller, set_lines
from planum.drawing.pictures.legend import add_legend
from planum.drawing.pictures.nodes import add_contents, add_nodes, as_label, is_safe, link_of
from planum.drawing.pictures.options import MOST_LABELLED, POINT, PictureOptions
from planum.drawing.pictures.outlines import outlines_of
from planum.drawing.pictures.palette import BLUE, INK
from planum.drawing.pictures.scale import Scale
from planum.drawing.pictures.scene import Curve, Scene, Text
from planum.drawing.pictures.sizes import nearest_edges
from planum.drawing.pictures.text import FONT, extent, plain_text
from planum.graph import EdgeSet, InputError

if TYPE_CHECKING:
    from planum.drawing._drawing import Drawing

_GROWTH = 1.18  # of the picture, from one try at placing the labels to the next
_JUNCTION = 3.0  # pixels: the radius of a net's dot
_CIRCUIT_GROWTH = 1.5  # in all: beyond, the pins would be lost in their boxes
_MOST_TRIES, _PATIENCE = 16, 7  # in all, and without improvement


def build_scene(
    drawing: "Drawing",
    options: PictureOptions,
    widest: float = np.inf,
    kind: "type[SceneBuilder] | None" = None,
) -> Scene:
    """Return the picture, at the options' width; without one, at most `widest` pixels wide."""
    _warn_of_undrawn(options)
    if kind is None and options.tiles > 1:
        raise InputError(
            "only a torus has tiles: draw a map of genus 1, or use the style 'surface'"
        )
    figure = (kind or SceneBuilder)(drawing, options)
    scene = figure.clear_scene(figure.scale.side)
    if options.width or _width_of(scene) * options.zoom > widest:
        scene = figure.scene_of_width((options.width or widest) / options.zoom, scene)
    return finished(scene, options, widest)


def finished(scene: Scene, options: PictureOptions, widest: float) -> Scene:
    """Return the scene, enlarged or shrunk as a whole to its font or to its width."""
    natural = _width_of(scene)
    zoom = (options.width or min(widest, options.zoom * natural)) / natural
    if abs(zoom / options.zoom - 1) > 0.03 and options.is_font_given and scene.texts:
        warn(
            f"at this width the text is set in {zoom * FONT / POINT:.1f} points, so that it fits: "
            "change the width or the font_size"
        )
    scene.unit = options.unit
    return scene if abs(zoom - 1) < 1e-9 else scene.zoomed(zoom)


def _width_of(scene: Scene) -> float:
    low, high = scene.page = scene.bounds()
    return (high - low).real


def _warn_of_undrawn(options: PictureOptions) -> None:
    looks = options.looks
    links = [x.link for x in looks.nodes or ()] + [x.link for x in looks.edges or ()]
    unsafe = ["links that are neither http, https nor relative"] * (not all(map(is_safe, links)))
    if undrawn := [*looks.undrawn, *unsafe]:
        warn(f"the picture leaves out some of what the file asks for: {', '.join(undrawn)}")


class SceneBuilder:
    """Builds scenes of any size from a drawing, which it scales to a longer side of 1."""

    def __init__(self, drawing: "Drawing", options: PictureOptions) -> None:
        self._drawing, self._options, self._circuit = drawing, options, drawing._circuit
        points, ground, aspect = drawing.coordinates, drawing._ground, drawing._aspect
        self._is_traced = ground is not None and ground.traced
        self._low = low = points.min(axis=0) if len(points) else np.zeros(2)
        spread = self._spread()
        with np.errstate(over="ignore"):
            side = float((np.ptp(spread, axis=0) * (1, aspect)).max() if len(spread) else 0) or 1.0
        if not 1e-300 < side < 1e300:
            raise InputError(f"the drawing is {side} wide: scale it before making a picture")
        self._extent, axes = side, (1, 1j * aspect)
        self._z = (points - low) / side @ axes
        self._bends = {e: (route - low) / side @ axes for e, route in drawing.bends.items()}
        self._boxes = {
            v: complex(right - left, top - bottom) / side / 2
            for v, (left, bottom, right, top) in (drawing._boxes or {}).items()
        }
        # A net with many edges has a cage in the layout, and is a dot in the picture.
        self._cages = [v for v in self._boxes if self._circuit and not self._circuit.is_part[v]]
        if (options.faces or options.dual or options.face_colors is not None) and (
            crossings := drawing.crossings(1)
        ):
            fault = in_words(crossings[0], drawing.graph)
            raise InputError(f"faces and the dual need a drawing without crossings, but {fault}")
        self.scale = self._natural_scale()

    def _spread(self) -> np.ndarray:
        """Return the points whose extent is that of the figure."""
        points = self._drawing.coordinates
        return np.vstack((points, *self._drawing.bends.values())) if self._is_traced else points

    def _natural_scale(self) -> Scale:
        drawing, options, z = self._drawing, self._options, self._z
        if self._circuit is not None:
            side = self._circuit.unit * self._extent
            return Scale(side, side, _JUNCTION, 1.2)
        outlines = outlines_of(
            options, "box" if drawing._boxes is not None and not drawing._direction else "rounded"
        )
        if drawing._boxes is None:
            usable = None if self._is_traced else outlines
            scale = scales.free_scale(z, self._bends, options, usable, drawing._keeps_clear)
            return scales.street_scale(scale, options) if self._is_traced else scale
        if drawing._direction and (outlines is None or not self._boxes):
            return Scale(self._extent, self._extent, width=1.0)
        if outlines is None or len(self._boxes) < len(z):
            return scales.grid_scale(self._extent, options, outlines)
        boxes = np.array([self._boxes[v] for v in range(len(z))])
        return scales.boxed_scale(
            boxes, (1 if drawing._direction else scales.GRID_UNIT) * self._extent, outlines
        )

    def clear_scene(self, side: float) -> Scene:
        """Return the scene at the least size from `side` up at which no label overlaps."""
        tried = [self._scene(side)]
        can_grow = len(self._z) <= 2 * MOST_LABELLED and self._drawing.graph.m <= 8 * MOST_LABELLED
        most = scales.largest_side(self._options) if can_grow else 0
        most = most if self._circuit is None else min(most, _CIRCUIT_GROWTH * side)
        while (
            side * _GROWTH <= most
            and any(tried[-1][1][: 1 if self._drawing._direction else 2])
            and len(tried) < _MOST_TRIES
        ):
            if len(tried) - min(range(len(tried)), key=lambda i: tried[i][1]) > _PATIENCE:
                break
            tried.append(self._scene(side := side * _GROWTH))
        return min(tried, key=lambda one: one[1])[0]

    def scene_of_width(self, width: float, scene: Scene) -> Scene:
        """Return a scene this wide with the same text size, or the narrowest that fits the text."""
        span = max(np.ptp(self._z.real) if len(self._z) else 0, 1e-9)
        if (
            span < 1e-3
            or (self._boxes and self.scale.outlines)
            or not self.scale.least_side < self.scale.side
        ):
            return scene
        if not self.scale.outlines:  # the marks depend on the width alone, so that panels agree
            part = float(np.clip(width / 600, 0.4, 1))
            self.scale = self.scale._replace(
                radius=part * self.scale.radius, width=part * self.scale.width
            )
        for _ in range(3):
            side = scene.scale * self._extent + (width - _width_of(scene)) / span
            side = max(side, self.scale.least_side, width / 4)
            if abs(side / (scene.scale * self._extent) - 1) < 1e-4:
                break
            scene = self.clear_scene(side)
        return scene

    def _scene(self, side: float) -> tuple[Scene, LabelFaults]:
        drawing, options, scale = self._drawing, self._options, self.scale._replace(side=side)
        graph, z = drawing.graph, side * self._z
        scene = Scene(graph, complex(*self._low), side / self._extent, aspect=drawing._aspect)
        scene.names, scene.is_named = options.names, options.labels
        boxes = {v: side * half for v, half in self._boxes.items()}
        whole = curves = self._curves(scale)
        if boxes:  # without the stretches inside them
            pairs = zip(graph.ends.tolist(), whole, strict=True)
            curves = [
                polyline[u in boxes : len(polyline) - (v in boxes)] for (u, v), polyline in pairs
            ]
        strokes, order = edge_strokes(options, scale.width)
        if options.faces or options.dual or options.face_colors is not None:
            add_faces(scene, drawing.embedding, whole, options, scale.width)
        room = np.full(graph.n, np.inf)
        if graph.n > 1 and not scale.outlines and self._circuit is None:
            polylines = {
                e: flattened(polyline)
                for e, polyline in enumerate(whole)
                if len(polyline) > 2 or polyline[1].control
            }
            widths = np.array([stroke.width for stroke in strokes])
            room = np.minimum(nearest_nodes(z) / 2, nearest_edges(z, graph.ends, polylines, widths))
            if not drawing._keeps_clear:  # a node may lie on an edge, and must still be seen
                room = np.maximum(room, 0.7 * min(scale.radius, scales.RADIUS))
        frames = {
            path: (self._pixel(box[:2], side), self._pixel(box[2:], side))
            for path, box in drawing._frames.items()
        }
        add_frames(scene, frames, options.looks)
        cages = {v: boxes.pop(v) for v in self._cages}
        largest = add_nodes(scene, z, boxes, options, scale, room)
        add_edges(scene, curves, strokes, order, options, cages)
        if self._circuit is not None:
            from planum.drawing.pictures.circuit import add_buses, add_pins

            add_buses(scene, cages, curves, strokes)
            if options.labels:
                add_pins(scene, self._circuit, curves)
        faults = self._add_labels(scene, scale)
        if options.keys and options.legend:
            add_legend(scene, options.keys, largest, options.line_width or scale.width)
        add_caption(scene, options.caption)
        return scene, faults

    def _pixel(self, point: Sequence[float], side: float) -> complex:
        return complex(*(point - self._low)) * side / self._extent

    def _curves(self, scale: Scale) -> list[Curve]:
        """Return each edge's curve from centre to centre."""
        drawing, z = self._drawing, scale.side * self._z
        bends = {e: scale.side * route for e, route in self._bends.items()}
        if drawing._direction:
            return flowing_curves(
                drawing.graph.ends, z, bends, drawing._direction in ("left", "right")
            )
        if drawing._boxes is not None or self._is_traced:
            return square_curves(drawing.graph.ends, z, bends)
        over = drawing._marks.get("removed", EdgeSet(drawing.graph, ())).ids
        lane = 2 * max((abs(extent(x)) for x in self._options.edge_labels.values()), default=0)
        halves = None if scale.outlines is None else scale.outlines.halves
        return edge_curves(
            drawing.graph, z, bends, over, min(scale.radius, scales.RADIUS), halves, lane
        )

    def _add_labels(self, scene: Scene, scale: Scale) -> LabelFaults:
        options, looks = self._options, self._options.looks
        named = [v for v, content in enumerate(options.contents) if extent(content)]
        is_inside = [v in self._boxes or scale.outlines is not None for v in range(scene.graph.n)]
        for v in (*self._cages, *(v for v in named if options.shapes.get(v) == "point")):
            is_inside[v] = False
        add_contents(scene, [v for v in named if is_inside[v]], options)
        beside = [v for v in named if not is_inside[v]]
        if (circuit := self._circuit) is not None:
            beside = [
                v for v in beside if not circuit.is_nameless(v, as_label(options.contents[v]))
            ]
        if not beside and not options.edge_labels:
            return LabelFaults()
        labeller = Labeller(scene, scale.font)
        for v in beside:
            mark = scene.discs[scene.first_node + v]
            color = (looks.nodes and looks.nodes[v].text_color) or INK
            labeller.add_to_node(as_label(options.contents[v]), v, color, mark.link)
        for e, label in options.edge_labels.items():
            look = looks.edges[e] if looks.edges else None
            color = (look.text_color or INK) if look else BLUE
            room = self._drawing._label_places.get(e)
            link, place = look and link_of(look), room and self._pixel(room, scale.side)
            labeller.add_to_edge(label, e, color, link, place)
        return labeller.faults


def add_caption(scene: Scene, caption: Label) -> None:
    if size := extent(caption):
        low, high = scene.bounds()
        below = complex((low.real + high.real) / 2, low.imag - size.imag / 2)
        scene.texts += set_lines(caption, below, size.real, Text(0, "", FONT + 1))
        scene.caption = plain_text(caption)
