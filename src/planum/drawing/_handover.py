"""Exporting a layout to other programs: the sizes, routes and texts of its picture."""

import warnings
from copy import copy
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from planum.drawing._groups import as_texts
from planum.drawing.looks.model import EdgeLook, GroupLook, Label, LabelTable, NodeLook
from planum.drawing.pictures.curves import reversed_curve
from planum.drawing.pictures.nodes import as_label
from planum.drawing.pictures.options import Lettering
from planum.drawing.pictures.outlines import outside_of
from planum.drawing.pictures.palette import INK, PAPER, ink_on
from planum.drawing.pictures.scene import Curve, Mark, Scene, Stroke
from planum.drawing.pictures.text import FONT
from planum.graph import (
    Caption,
    EdgeFigure,
    Graph,
    GraphFigure,
    GroupFrame,
    GroupPath,
    NodeFigure,
    Paint,
    PlanumWarning,
)

if TYPE_CHECKING:
    from planum.drawing._drawing import Drawing

_MOST_ITEMS = 100_000  # nodes and edges; beyond, only the positions are exported
_ARROW = 8.0  # pixels


class DrawnGraph(Graph):
    """A graph at the places of a drawing. The writers of DOT and GraphML ask it for the rest."""

    __slots__ = ("_drawing",)
    _drawing: "Drawing"

    @staticmethod
    def of(graph: Graph, drawing: "Drawing") -> Graph:
        if not 0 < graph.n + graph.m <= _MOST_ITEMS:
            return graph
        drawn = DrawnGraph(graph)
        drawn._drawing = drawing
        return drawn

    def __figure__(self) -> GraphFigure:
        return _Handover(self._drawing).figure()


class _Handover:
    def __init__(self, drawing: "Drawing") -> None:
        self.drawing = drawing = copy(drawing)
        drawing._tree = None
        one_panel = {"layers": drawing._marks.get("layers"), "legend": False, "caption": ""}
        with warnings.catch_warnings(action="ignore", category=PlanumWarning):  # about pictures
            self.scene: Scene = drawing._scene(one_panel)
            self.lettering = Lettering(
                drawing.graph, {**drawing._options, "labels": self._labels()}
            )
        self.marks = self.scene.discs[self.scene.first_node :][: drawing.graph.n]
        self.places: dict[str, list[complex]] = {}
        for text in self.scene.texts:
            self.places.setdefault(text.text, []).append(text.box[0])

    def _labels(self) -> object:
        given = self.drawing._options.get("labels")
        return self.scene.is_named if given is None else given

    def figure(self) -> GraphFigure:
        graph = self.drawing.graph
        # From the last text to the first, since that is how `place_of` takes them.
        edges = [self.edge(e) for e in reversed(range(graph.m))][::-1]
        nodes = [self.node(v) for v in reversed(range(graph.n))][::-1]
        font = max((text.size for text in self.scene.texts), default=FONT)
        return GraphFigure(nodes, edges, self.frames(), font, _ARROW)

    def place_of(self, label: Label) -> complex | None:
        found = [self.places[x.text].pop() for x in label.lines if self.places.get(x.text)]
        return sum(found) / len(found) if found else None

    def node(self, v: int) -> NodeFigure:
        looks, contents, mark = self.lettering.looks.nodes, self.lettering.contents, self.marks[v]
        look = looks[v] if looks else NodeLook()
        content = contents[v] if contents else Label()
        label, name = as_label(content), str(self.drawing.graph.nodes[v])
        at = self.place_of(label)
        if (
            at is not None
            and abs((at - mark.centre).real) <= mark.half.real
            and abs((at - mark.centre).imag) <= mark.half.imag
        ):
            at = None
        is_own = _text(label) == name if look.content is None else content == look.content
        caption = Caption(
            _text(label), at, at is None and (is_own or isinstance(content, LabelTable))
        )
        color = mark.stroke.color if mark.stroke.width else None
        is_as_given = mark.fill in (None, look.fill or PAPER) and color in (None, look.color or INK)
        ink = look.text_color or (ink_on(mark.fill) if mark.fill and at is None else INK)
        paint = Paint(color, mark.fill, ink, mark.stroke.width, mark.stroke.dash, is_as_given)
        return NodeFigure(mark.centre, 2 * mark.half, mark.shape, caption, paint)

    def edge(self, e: int) -> EdgeFigure:
        looks, (curves, strokes, arrows) = self.lettering.looks.edges, self.scene.edges
        look, stroke, curve = looks[e] if looks else EdgeLook(), strokes[e], curves[e]
        ends, tips = self.drawing.graph.ends[e].tolist(), list[complex | None]()
        if e in self.drawing.bends:
            bends = self.pixels(self.drawing.bends[e])
        else:  # a loop or a parallel edge may be curved
            bends = [
                (a.end + 2 * b.control + b.end) / 4
                for a, b in pairwise(curve)
                if b.control is not None
            ]
        for v, has_arrow in zip(ends, arrows[e] if arrows else (False, False), strict=True):
            curve = outside_of(self.marks[v], curve)
            tips.append(curve[0].end if has_arrow else None)
            if has_arrow:
                curve = outside_of(
                    Mark(curve[0].end, _ARROW * (1 + 1j), None, Stroke(INK, 0)), curve
                )
            curve = reversed_curve(curve)
        label = self.lettering.edge_labels.get(e, Label())
        caption = Caption(_text(label), self.place_of(label), label == look.label)
        color = stroke.color if stroke.width else None
        is_as_given = color in (None, look.color or INK) and stroke.dash == look.dash
        paint = Paint(color, None, look.text_color, stroke.width, stroke.dash, is_as_given)
        return EdgeFigure(_cubic(curve), bends, tips, caption, paint)

    def pixels(self, points: np.ndarray) -> list[complex]:
        offsets = (points - self.drawing.coordinates[0]) @ (1, 1j * self.scene.aspect)
        found: list[complex] = (self.marks[0].centre + self.scene.scale * offsets).tolist()
        return found

    def frames(self) -> dict[GroupPath, GroupFrame]:
        looks, frames = self.lettering.looks, {}
        for path, box in self.drawing._frames.items():
            label = looks.group_looks.get(path, GroupLook()).label
            low, high = self.pixels(np.reshape(box, (2, 2)))
            title = str(path[-1]) if label is None else _text(label)
            frames[as_texts(path)] = GroupFrame(low, high, title)
        return frames


def _text(label: Label) -> str:
    return "\n".join(line.text for line in label.lines)


def _cubic(curve: Curve) -> list[complex]:
    """Return the control points of the same curve as a cubic spline."""
    points = [curve[0].end]
    for (start, _), (end, control) in pairwise(curve):
        middle = (start + end) / 2 if control is None else control
        points += (start + 2 * middle) / 3, (end + 2 * middle) / 3, end
    return points
