"""The input to the default style: a connected simple plane map, with its lengths and sizes."""

from typing import NamedTuple

import numpy as np

from planum.core.kernel import Floats, Ints
from planum.core.subdivision import SubdividedGraph
from planum.drawing._styles.auto.guide import Guide, extended
from planum.drawing._styles.interface import Constraints, Planarized
from planum.drawing.pieces import bends_needed, subdivided, subdivided_map
from planum.graph import Graph
from planum.maps import Map

_BEND_SIZE = 0.6  # it has no mark, so it needs less room than a node
_SIZE_AMID_TEXT = 0.3
_BENT_SHARE = 0.8  # of the usual length, for each segment of a loop or a parallel edge
_DISC, _AROUND_A_BOX = 22.0, 30.0  # pixels
_LEAST_WIDENED, _MOST_WIDENED = 1.25, 2.0
_LABEL_SHARE = 0.8  # of its label's longer side, by which an edge grows


class ForceProblem(NamedTuple):
    plane: Map  # any embedding
    guide: Guide
    lengths: Floats  # by edge
    sizes: Floats  # by node: the width of the room that it needs
    onward: Ints  # by dart: at a crossing, the opposite dart; else -1
    has_text: bool = False  # whether the picture must be scaled up until text fits everywhere

    @property
    def is_plain(self) -> bool:
        """Whether any drawing without crossings would do."""
        return not self.guide.is_placed and self.onward.max() < 0


class Room(NamedTuple):
    """What nodes and edges need, in a space that is narrowed until boxes are about square."""

    sizes: Floats  # by node
    lengths: Floats  # by edge
    widening: float  # from that space to the drawing's
    has_text: bool

    @classmethod
    def of(cls, graph: Graph, constraints: Constraints) -> "Room":
        boxes, labels, is_bend = constraints.sizes, constraints.label_sizes, constraints.is_bend
        is_node = np.ones(graph.n, bool) if is_bend is None else ~is_bend
        sizes, widening, unit = np.ones(graph.n), 1.0, _DISC + _AROUND_A_BOX
        if boxes is not None:
            width, height = np.median(boxes[is_node], axis=0) + _AROUND_A_BOX
            widening = float(np.clip(width / height, 1, _MOST_WIDENED))
            widening = widening if widening > _LEAST_WIDENED else 1.0
            sizes = ((boxes + _AROUND_A_BOX) / (widening, 1)).max(axis=1)
            sizes /= (unit := np.median(sizes[is_node]))
        sizes[~is_node] = _BEND_SIZE
        lengths = np.where(is_node[graph.ends].all(axis=1), 1, _BENT_SHARE) * sizes[
            graph.ends
        ].mean(axis=1)
        if labels is not None:
            sizes[~is_node] = 1.5  # a label must fit between parallel edges
            lengths += _LABEL_SHARE * (labels / (widening, 1)).max(axis=1) / unit
        return cls(sizes, lengths, widening, boxes is not None or labels is not None)


def plain_problem(plane: Map, guide: Guide, room: Room) -> ForceProblem:
    sizes = room.sizes if guide.spacing is None else room.sizes * guide.spacing
    onward = np.full(len(plane.succ), -1, np.int32)
    return ForceProblem(plane, guide, room.lengths, sizes, onward, room.has_text)


def crossed_problem(
    planarized: Planarized, guide: Guide, room: Room
) -> tuple[SubdividedGraph, ForceProblem]:
    """Return the problem of a planarization, whose loops and parallel pieces are subdivided."""
    plane = planarized.plane
    n, pieces = len(guide.points), plane.graph
    split = subdivided(pieces, bends_needed(pieces))
    simple, guide = subdivided_map(split, plane), extended(guide, split.n, split.tail)
    sizes = np.append(room.sizes, np.where(np.arange(n, split.n) < pieces.n, 1, _BEND_SIZE))
    lengths = room.lengths[origin := planarized.origin[split.edge]]
    if room.has_text:  # crossings take no room from the text
        sizes[n:], lengths = (
            _SIZE_AMID_TEXT,
            (lengths / np.bincount(origin)[origin]).clip(_SIZE_AMID_TEXT),
        )
    problem = plain_problem(simple, guide, room._replace(sizes=sizes, lengths=lengths))
    through = np.flatnonzero((split.tail >= n) & (split.tail < pieces.n))
    problem.onward[through] = simple.succ[simple.succ[through]]
    return split, problem
