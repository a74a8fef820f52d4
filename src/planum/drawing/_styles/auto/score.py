"""The one score by which the candidates of the default style are compared."""

from typing import NamedTuple

import numpy as np

from planum.core.kernel import Floats
from planum.drawing._sheet import SegmentGrid
from planum.drawing._spacing import floor_ratio, nearest_nodes
from planum.drawing._styles.auto.guide import Guide, stress_of
from planum.graph import tail_of
from planum.maps import Map

# The weights of the penalties. Halving the distance between nodes costs log 2.
_STRESS, _GAP, _REFLEX, _ASYMMETRY = 0.5, 0.5, 1.5, 2.0
_UNSEEN_STRESS = 0.005


class Candidate(NamedTuple):
    points: Floats
    plane: Map
    outer: int  # a dart
    symmetries: int = 1  # how many of a polyhedron's the drawing shows


class Score(NamedTuple):
    """A score: less is better. Crowding is compared first, so that nothing can offset it."""

    shortfall: float  # by which the closest nodes miss the minimum distance
    cost: float


def score(candidate: Candidate, guide: Guide) -> Score:
    points, plane, outer, symmetries = candidate
    if (ratio := floor_ratio(points)) < 1:
        return Score(1 - ratio, np.inf)
    tail, z = tail_of(plane.graph), points @ (1, 1j)
    side, pivots = np.ptp(points, axis=0).max(), guide.pivots
    gaps = SegmentGrid(points, tail, len(z), side / np.sqrt(len(z))).gaps() / side + 1e-300
    steps = z[plane.graph.ends[:, ::-1].ravel()] - z[tail]
    is_inner = plane.faces.of_dart != plane.faces.of_dart[outer]
    is_reflex = ((steps[plane.succ] / steps).imag < -1e-9) & is_inner
    return Score(
        0,
        -np.log(np.quantile(nearest_nodes(z), 0.1) / side)
        - _GAP * np.log(gaps.min())
        + _STRESS * np.log(_UNSEEN_STRESS + stress_of(z, pivots.nodes, pivots.spacing))
        + _REFLEX * is_reflex.sum() / len(z)
        + _ASYMMETRY / symmetries**2,
    )
