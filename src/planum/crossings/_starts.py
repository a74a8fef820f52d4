"""Initial planarizations of a core, for the search to complete and improve."""

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.core.compact import CompactMap
from planum.core.contacts import meeting_segments
from planum.core.cycles import close_cycles
from planum.core.kernel import Floats
from planum.core.sorting import group_by
from planum.core.subdivision import SubdividedGraph
from planum.crossings._any_embedding import redrawn
from planum.crossings._search import MOST_CROSSINGS, SMALL_CORE, too_many
from planum.crossings._sketch import Picture
from planum.graph import Graph, tail_of
from planum.planarity.nonplanar_core import NonplanarCore
from planum.subgraphs import subgraph_within

# Inserting an edge over all embeddings takes time linear in the core. That is worthwhile where few
# edges are missing; where many are, annealing does as well from fixed-embedding insertion.
_FEW_MISSING, _MOST_REDRAWN = 32, 1_000_000  # edges; those times the edges of the core


def from_subgraph(core: NonplanarCore, keep: np.ndarray, rng: Generator, clock: Clock) -> Picture:
    """Return a large planar subgraph with the edges `keep`, and the others if they are few.

    The search for it ends after a quarter of the remaining time, or when it is stopped."""
    graph = Graph.from_indices(
        core.tail.reshape(-1, 2), range(len(core.node)), weights=core.weights
    )
    deadline = clock.share(0, 1 / 4, silent=True) if graph.m > SMALL_CORE else Clock(0)
    found = subgraph_within(graph, rng, deadline, keep=keep)
    picture = tail_of(found.embedding.graph), found.embedding.succ, found.kept.ids
    if len(found.removed) <= min(_FEW_MISSING, _MOST_REDRAWN / graph.m):
        for e in rng.permutation(found.removed.ids).tolist():
            if deadline.seconds_left:
                picture = redrawn(core, picture, e)
    return picture


def from_points(core: NonplanarCore, points: Floats, rng: Generator) -> Picture:
    """Return the planarization of a straight-line drawing, perturbed into general position."""
    n, ends = len(points), core.tail.reshape(-1, 2)
    points = (points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1)
    for shake in 10.0 ** np.arange(-7, 1):
        shaken = points + shake * rng.random((n, 2))
        pairs = meeting_segments(shaken, ends, MOST_CROSSINGS + 1)
        if len(pairs) > MOST_CROSSINGS:
            raise too_many(len(pairs))
        z = shaken @ (1, 1j)
        origin, step = z[ends[:, 0]], z[ends[:, 1]] - z[ends[:, 0]]
        edge, other = pairs.ravel(), pairs[:, ::-1].ravel()
        along = ((origin[other] - origin[edge]) / step[other]).imag / (
            step[edge] / step[other]
        ).imag
        order = np.lexsort((along, edge))
        split = SubdividedGraph(n, core.tail, np.bincount(edge, minlength=len(ends)))
        tail = np.append(np.arange(n), n + order // 2).astype(np.int32)[split.tail]
        by_angle = np.argsort(np.angle(np.outer(step[split.edge], (1, -1)).ravel())).astype(
            np.int32
        )
        darts, start = group_by(tail[by_angle], n + len(pairs))
        succ = close_cycles(by_angle[darts], start)
        if CompactMap(n + len(pairs), tail, succ).genus() == 0:
            return tail, succ, split.edge.astype(np.int32)
    raise ArithmeticError("the points could not be put into general position")
