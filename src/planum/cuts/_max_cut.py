"""max_cut, by Hadlock's reduction to a T-join in the dual.

See his "Finding a maximum cut of a planar graph in polynomial time" (1975).

A set of edges is a cut exactly if every face has an even number of them. So start with all positive
edges, and toggle a minimum-weight set that makes the odd faces even.
"""

import numpy as np

from planum.core.clock import Clock, Progress
from planum.core.cycles import face_cycles
from planum.core.kernel import Floats
from planum.core.parity import side_of_cut
from planum.cuts._results import MaxCut
from planum.cuts._t_join import minimum_t_join
from planum.graph import GraphLike, tail_of, weights_or_ones
from planum.maps import Map
from planum.planarity import as_plane_map


def max_cut(
    g: GraphLike,
    *,
    weighted: bool = True,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> MaxCut:
    """Return a maximum cut: two sides such that the edges between them have the most weight.

    Weights may have either sign; each is 1 if there are none, or without `weighted`. Direction is
    ignored. If the weights had to be rounded, `optimal` and `upper_bound` bound the effect.

    A graph that is not planar raises NotPlanarError. If `time_limit` runs out, or `progress`
    raises StopIteration, the call raises StoppedError.

    >>> cut = max_cut([("a", "b", 2), ("b", "c", 3), ("c", "a", -1)])
    >>> cut.value, sorted(cut.side), cut.optimal
    (5, ['a', 'c'], True)
    """
    clock = Clock(time_limit, progress)
    plane = as_plane_map(g)
    side, gap = heaviest_cut(plane, weights_or_ones(plane.graph, weighted, signed=True), clock)
    return MaxCut(plane.graph, side, weighted, gap)


def heaviest_cut(plane: Map, weights: Floats, clock: Clock) -> tuple[np.ndarray, float]:
    """Return whether each node is on the first side, and how much heavier a cut could be."""
    faces = face, _, start = face_cycles(plane.succ, np.empty(0, np.int32))
    is_cut = weights > 0
    odd = np.bincount(face[np.repeat(is_cut, 2)], minlength=len(start) - 1) % 2 == 1
    join, gap = minimum_t_join(faces, np.abs(weights), odd, clock)
    is_cut ^= join
    clock.report(1, 1)
    return side_of_cut(plane.graph.n, tail_of(plane.graph), is_cut.view(np.uint8)), gap
