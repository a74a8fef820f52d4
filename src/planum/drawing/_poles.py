"""The options of the style "levels": the lowest node, the highest, or a whole st-numbering."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from planum.core.parts import components
from planum.core.rotation import rotation_of
from planum.drawing._drawing import Drawing
from planum.drawing.pieces import bends_needed, numbered_map, outer_dart
from planum.graph import Graph, InputError, InputTypeError, tail_of
from planum.maps import Map, trusted_map
from planum.planarity.edge_addition import prove


class Poles(NamedTuple):
    """A map to draw in place of that of `graph`: it may have one more edge, or be its mirror."""

    plane: Map
    dart: int | None = None  # from s to t, with the outer face on its left
    level: np.ndarray | None = None  # by node, from 0
    graph: Graph | None = None
    is_mirrored: bool = False

    def restored(self, drawing: Drawing) -> Drawing:
        """The drawing of `graph`, of that of `plane`."""
        if (graph := self.graph) is None:
            return drawing
        plane = self.plane.mirror() if self.is_mirrored else self.plane
        rotation = rotation_of(graph.n, tail_of(plane.graph), plane.succ)
        if plane.graph.m > graph.m:
            rotation.remove(2 * graph.m)
        drawn = trusted_map(graph, rotation.arrays()[1][: 2 * graph.m].copy())
        scale = np.array([-1 if self.is_mirrored else 1, 1])
        shift = drawing.coordinates[:, 0].max() * self.is_mirrored, 0
        return Drawing._trusted(
            graph,
            drawing.coordinates * scale + shift,
            drawn,
            lambda: {e: way * scale + shift for e, way in drawing.bends.items() if e < graph.m},
        )


def poles_of(
    plane: Map, is_given: bool, numbering: Any = None, s: Any = None, t: Any = None
) -> Poles:
    """Unless the map `is_given`, its embedding may be changed."""
    graph, level = plane.graph, None
    if numbering is not None:
        if s is not None or t is not None:
            raise InputError("give a numbering, or s and t, but not both")
        level = _levels(graph, numbering)
        if graph.n < 2:
            return Poles(plane)
        low, high = int(level.argmin()), int(level.argmax())
    elif s is None or t is None:
        raise InputError("give both s and t")
    elif (low := graph.index(s)) == (high := graph.index(t)):
        raise InputError(f"s and t must be different nodes, but both are {s!r}")
    tail, names = tail_of(graph), f"{graph.nodes[low]!r} and {graph.nodes[high]!r}"
    component = components(graph.n, tail)[1]
    if component[low] != component[high]:
        raise InputError(f"no path joins {names}")
    face, outside = plane.faces.of_dart, plane.faces.of_dart[outer_dart(plane)]
    if len(joining := np.flatnonzero((tail == low) & (graph.ends[:, ::-1].ravel() == high))):
        dart = int(joining[0])
        if is_given and face[dart] != outside == face[dart ^ 1]:
            return Poles(plane.mirror(), dart, level, graph, True)
        return Poles(plane, dart, level, graph)
    joined = np.append(tail, [low, high]).astype(np.int32)
    if not is_given:
        is_planar, succ = prove(graph.n, joined)
        if not is_planar:
            raise InputError(f"{names} share a face in no embedding, so both cannot lie outside")
        return Poles(numbered_map(graph.n, joined, succ), len(tail), level, graph)
    shared = np.intersect1d(face[tail == low], face[tail == high])
    if not len(shared):
        raise InputError(f"{names} share no face of this map, so both cannot lie outside")
    on_face = face == (outside if outside in shared else shared[0])
    here, there = (int(np.argmax(on_face & (tail == v))) for v in (low, high))
    rotation = rotation_of(graph.n, tail, plane.succ)
    rotation.insert(rotation.new_edge(), low, here, high, there)
    return Poles(numbered_map(graph.n, *rotation.arrays()), len(tail), level, graph)


def _levels(graph: Graph, numbering: Any) -> np.ndarray:
    if not isinstance(numbering, Mapping):
        raise InputTypeError(f"numbering must be a dict by node, not {type(numbering).__name__}")
    if bends_needed(graph).any():
        raise InputError("a numbering needs a graph without loops and parallel edges: give s and t")
    level = np.full(graph.n, -1)
    for label, number in numbering.items():
        if not isinstance(number, Integral) or not 1 <= int(number) <= graph.n:
            raise InputError(f"node {label!r} has the number {number!r}, not one of 1..{graph.n}")
        level[graph.index(label)] = int(number) - 1
    if (level < 0).any():
        raise InputError(f"node {graph.nodes[int(level.argmin())]!r} has no number")
    if len(twice := np.flatnonzero(np.bincount(level) > 1)):
        raise InputError(f"two nodes have the number {twice[0] + 1}")
    lower, upper = np.sort(level[graph.ends], axis=1).T
    for side, having, exempt in (("higher", lower, graph.n - 1), ("lower", upper, 0)):
        if len(stuck := np.flatnonzero(~np.isin(level, np.append(having, exempt)))):
            node = graph.nodes[int(stuck[0])]
            raise InputError(f"this is no st-numbering: node {node!r} has no {side} neighbour")
    return level
