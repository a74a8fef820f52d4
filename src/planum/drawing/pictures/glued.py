"""The picture of a drawing on a surface: its edges in pieces, its faces in cells, and its tiles."""

from copy import copy
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from planum.drawing._spacing import nearest_nodes
from planum.drawing.pictures import scale as scales
from planum.drawing.pictures.compose import SceneBuilder, add_caption
from planum.drawing.pictures.curves import Obstacles, flattened, rounded
from planum.drawing.pictures.edges import add_edges, add_pieces, edge_strokes
from planum.drawing.pictures.faces import add_cells
from planum.drawing.pictures.labels import LabelFaults
from planum.drawing.pictures.legend import add_legend
from planum.drawing.pictures.nodes import add_nodes
from planum.drawing.pictures.options import PictureOptions
from planum.drawing.pictures.outlines import outlines_of
from planum.drawing.pictures.palette import blend
from planum.drawing.pictures.scale import Scale
from planum.drawing.pictures.scene import Curve, Edges, Scene, Step, Stroke
from planum.drawing.pictures.sides import add_destinations, add_sides
from planum.drawing.pictures.sizes import nearest_edges, require_picture_size
from planum.drawing.pieces import numbered_graph
from planum.graph import InputError

if TYPE_CHECKING:
    from planum.drawing._surface_drawing import SurfaceDrawing

_LEAST_SIDE = 300.0  # pixels
_GATE_ROOM, _LARGEST_FOR_GATES = 24.0, 1400.0  # pixels: along the outline; across the polygon
_MOST_WITH_DESTINATIONS = 200  # gates
_FADED = 0.5  # of a colour, in the further tiles


class GluedSceneBuilder(SceneBuilder):
    """Builds the scenes of a drawing on a surface, whose polygon has a longer side of 1."""

    _drawing: "SurfaceDrawing"

    def __init__(self, drawing: "SurfaceDrawing", options: PictureOptions) -> None:
        if options.dual:
            raise InputError("on a surface the dual is not laid over its map: draw map.dual()")
        self._is_torus, self._cut = len(drawing.corners) == 4, drawing._cut_open
        if options.tiles > 1 and not self._is_torus:
            raise InputError(
                f"only a torus has tiles, and this map has genus {drawing.embedding.genus}"
            )
        require_picture_size(options.tiles**2 * drawing.graph.n, options.tiles**2 * drawing.graph.m)
        super().__init__(drawing, options)

    def _spread(self) -> np.ndarray:
        return self._drawing.corners

    def _natural_scale(self) -> Scale:
        """Return the scale. A piece from a node to a gate counts as a loop out to the gate."""
        cut, n = self._cut, len(self._z)
        self._points = (cut.points - self._low) / self._extent @ (1, 1j)
        self._bends = {
            p: (polyline - self._low) / self._extent @ (1, 1j) for p, polyline in cut.bends.items()
        }
        ends = cut.graph.ends[: len(cut.edge)]
        self._at_nodes = np.flatnonzero(ends.min(axis=1) < n)
        ends, bends = ends[self._at_nodes], {}
        for i in np.flatnonzero(
            (ends >= n).any(axis=1) | np.isin(self._at_nodes, list(self._bends))
        ):
            line = self._line(int(self._at_nodes[i]))[:: -1 if ends[i, 0] >= n else 1]
            bends[int(i)] = np.append(line[1:], line[-2:0:-1]) if ends[i].max() >= n else line[1:-1]
        options = copy(self._options)
        self._ends = np.where(ends < n, ends, ends[:, ::-1])
        options.graph = numbered_graph(n, self._ends.ravel())
        scale = scales.free_scale(
            self._z, bends, options, outlines_of(self._options, "rounded"), True
        )
        for_gates = 0 if self._is_torus else _GATE_ROOM * len(cut.outline) / np.pi
        side = max(
            scale.side, _LEAST_SIDE / self._options.tiles**0.5, min(for_gates, _LARGEST_FOR_GATES)
        )
        return scale._replace(side=side)

    def _line(self, p: int) -> np.ndarray:
        u, v = self._cut.graph.ends[p]
        return np.array([self._points[u], *self._bends.get(p, ()), self._points[v]])

    def _curves(self, scale: Scale) -> list[Curve]:
        """Return the curve of each piece, and of each stretch of the outline."""
        at = (scale.side * self._points).tolist()
        curves = [[Step(at[u]), Step(at[v])] for u, v in self._cut.graph.ends.tolist()]
        if self._bends:
            obstacles = Obstacles(
                scale.side * np.concatenate((self._points, *self._bends.values()))
            )
            for p in self._bends:
                curves[p] = rounded((scale.side * self._line(p)).tolist(), obstacles)
        return curves

    def _scene(self, side: float) -> tuple[Scene, LabelFaults]:
        drawing, options, scale = self._drawing, self._options, self.scale._replace(side=side)
        cut, z, curves = self._cut, side * self._z, self._curves(scale)
        scene = Scene(drawing.graph, complex(*self._low), side / self._extent)
        scene.names, scene.is_named = options.names, options.labels
        if options.faces or options.face_colors is not None:
            darts = (2 * cut.edge[:, None] + np.arange(2)).ravel()
            add_cells(scene, drawing.embedding, drawing._flat.embedding, darts, curves, options)
        largest = add_nodes(scene, z, {}, options, scale, self._room(scale, curves))
        for_labels = self._add_edges(scene, curves, scale.width)
        corners = side * self._points[-len(drawing.corners) :]
        reach = 0.0
        if not self._is_torus and options.labels and len(cut.gates) <= _MOST_WITH_DESTINATIONS:
            reach = add_destinations(scene, corners, cut, side * self._points)
        for_formats, scene.edges = scene.edges, for_labels
        faults = self._add_labels(scene, scale)
        scene.edges = for_formats
        _add_tiles(scene, corners[2] - corners[0], options.tiles)
        add_sides(scene, corners, cut, reach, options.tiles == 1)
        if options.keys and options.legend:
            add_legend(scene, options.keys, largest, options.line_width or scale.width)
        add_caption(scene, options.caption)
        return scene, faults

    def _room(self, scale: Scale, curves: list[Curve]) -> np.ndarray:
        z, ends = scale.side * self._z, self._cut.graph.ends[self._at_nodes]
        if scale.outlines or len(z) < 2:
            return np.full(len(z), np.inf)
        odd = np.flatnonzero(
            (ends >= len(z)).any(axis=1) | np.isin(self._at_nodes, list(self._bends))
        )
        polylines = {int(i): flattened(curves[self._at_nodes[i]]) for i in odd}
        widths = np.full(len(ends), scale.width)
        return np.asarray(
            np.minimum(nearest_nodes(z) / 2, nearest_edges(z, self._ends, polylines, widths))
        )

    def _add_edges(self, scene: Scene, curves: list[Curve], width: float) -> Edges:
        """Add the edges, and return them as their labels see them: each as its longest piece.

        To the formats, an edge in several pieces is a hidden edge and some lines."""
        first, last = (self._cut.dart.reshape(-1, 2) // 2).T.tolist()
        strokes, order = edge_strokes(self._options, width)
        whole = [
            s._replace(width=s.width * (a == b))
            for s, a, b in zip(strokes, first, last, strict=True)
        ]
        add_edges(scene, [curves[p] for p in first], whole, order, self._options)
        shown = list(scene.edges.curves)
        for e in (e for e, (a, b) in enumerate(zip(first, last, strict=True)) if a != b):
            pieces = curves[first[e] : last[e] + 1]
            add_pieces(scene, e, pieces, strokes[e], self._options)
            shown[e] = max(pieces, key=lambda piece: abs(piece[-1].end - piece[0].end))
        return Edges(shown, strokes)


def _add_tiles(scene: Scene, size: complex, tiles: int) -> None:
    """Put paler copies around the rectangle. They are shapes only, not nodes and edges."""

    def faded(stroke: Stroke) -> Stroke:
        return stroke._replace(color=blend(stroke.color, _FADED))

    if tiles == 1:
        return
    tile = Scene(scene.graph, scene.origin, scene.scale)
    tile.areas = [x._replace(fill=blend(x.fill, _FADED)) for x in scene.areas + scene.arrowheads]
    tile.lines = [x._replace(stroke=faded(x.stroke)) for x in scene.edge_lines + scene.lines]
    tile.discs = [
        x._replace(fill=x.fill and blend(x.fill, _FADED), stroke=faded(x.stroke))
        for x in scene.discs
    ]
    tile.texts = [x._replace(color=blend(x.color, _FADED), node=-1) for x in scene.texts]
    for x, y in product(range(-((tiles - 1) // 2), tiles // 2 + 1), repeat=2):
        if x or y:
            scene.add(tile, 1.0, complex(x * size.real, y * size.imag))
