"""The options of the style "levels": the lowest node, the highest, or a whole st-numbering."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from planum.core.parts import components
from planum.core.rotation import rotation_of
from planum.drawing._styles.interface import Constraints, Placement
from planum.drawing.pieces import bends_needed, numbered_map, outer_dart, restricted_succ
from planum.graph import Graph, InputError, InputTypeError, tail_of
from planum.maps import Map
from planum.planarity.edge_addition import prove


class Poles(NamedTuple):
    """A map to draw in place of that of `graph`: it may have one more edge, or be its mirror."""

    graph: Graph
    plane: Map
    constraints: Constraints
    is_mirrored: bool = False

    def restored(self, placed: Placement) -> Placement:
        """Return the placement of `graph`, given that of `plane`."""
        m, plane = self.graph.m, self.plane.mirror() if self.is_mirrored else self.plane
        scale = np.array([-1 if self.is_mirrored else 1, 1])
        shift = placed.points[:, 0].max(initial=0) * self.is_mirrored, 0
        return Placement(
            placed.points * scale + shift,
            lambda: {
                e: polyline * scale + shift for e, polyline in placed.route().items() if e < m
            },
            restricted_succ(plane.succ, np.arange(2 * m)),
        )


def poles_of(given: Constraints, numbering: Any = None, s: Any = None, t: Any = None) -> Poles:
    """Return a map whose outer dart runs from s to t. The embedding may change, if it is free."""
    plane, is_given = given.embedding, given.outer is not None
    assert plane is not None

    def poles(drawn: Map, dart: int, is_mirrored: bool = False) -> Poles:
        constraints = given._replace(embedding=drawn, outer=dart, level=level)
        return Poles(graph, drawn, constraints, is_mirrored)

    graph, level = plane.graph, None
    if numbering is not None:
        if s is not None or t is not None:
            raise InputError("give a numbering, or s and t, but not both")
        level = _levels(graph, numbering)
        if graph.n < 2:
            return Poles(graph, plane, given)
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
            return poles(plane.mirror(), dart, True)
        return poles(plane, dart)
    joined = np.append(tail, [low, high]).astype(np.int32)
    if not is_given:
        is_planar, succ = prove(graph.n, joined)
        if not is_planar:
            raise InputError(f"{names} share a face in no embedding, so both cannot lie outside")
        return poles(numbered_map(graph.n, joined, succ), len(tail))
    shared = np.intersect1d(face[tail == low], face[tail == high])
    if not len(shared):
        raise InputError(f"{names} share no face of this map, so both cannot lie outside")
    on_face = face == (outside if outside in shared else shared[0])
    here, there = (int(np.argmax(on_face & (tail == v))) for v in (low, high))
    rotation = rotation_of(graph.n, tail, plane.succ)
    rotation.insert(rotation.new_edge(), low, here, high, there)
    return poles(numbered_map(graph.n, *rotation.arrays()), len(tail))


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
