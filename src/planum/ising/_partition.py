"""The partition function, as a sum over the perfect matchings of Fisher's decorated dual.

See Fisher, "On the dimer solution of planar Ising models" (1966).

Up to a flip of each component, a state is its domain *walls*, the edges between opposite spins:
any set with an even number around each face. In the decorated dual, dart d becomes a triangle of
the nodes 3d, 3d + 1 and 3d + 2. The first is linked to that of d ^ 1, and this link is matched
exactly where there is no wall. The others chain the triangles around the face. A triangle has one
or three of its nodes matched outwards, so the chain passes on the parity of the walls so far.
"""

import math
from numbers import Real
from typing import Any

import numpy as np

from planum.core.arrays import require_size
from planum.core.clock import Clock, Progress
from planum.core.cycles import close_cycles
from planum.core.parts import components
from planum.graph import GraphLike, InputError, tail_of
from planum.ising._couplings import model_of
from planum.matchings import dimers_of, log_sum

_LARGEST = 1e15  # of beta times a coupling: beyond it, a float holds no digit of the entropy


def log_partition(
    g: GraphLike,
    beta: float,
    *,
    field: Any = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> float:
    """Return ln Z, where Z is the sum of exp(-beta E) over all states, and E = -sum(J s s).

    The weights are the couplings J, of either sign; each is 1 if there are none. Any `field` but 0
    is refused. Rounding is controlled, and `time_limit` and `progress` work, as in
    `log_count_perfect_matchings`.

    >>> math.isclose(ising.log_partition([("a", "b")], 0.5), math.log(4 * math.cosh(0.5)))
    True
    """
    clock = Clock(time_limit, progress)
    if not isinstance(beta, Real) or not abs(beta) < 1e300:
        raise InputError(f"beta must be a finite number, not {beta!r}")
    plane, couplings = model_of(g, field)
    if abs(float(beta)) * float(np.abs(couplings).max(initial=0)) > _LARGEST:
        raise InputError(
            f"beta times a coupling exceeds {_LARGEST:g}: there ln Z is -beta times the energy "
            "of the ground_state"
        )
    graph, faces = plane.graph, plane.faces
    require_size(9 * graph.m, "edges in the decorated dual")
    strengths = float(beta) * couplings
    tail, succ = _decorated(close_cycles(faces.darts, faces.start))
    log_weights = np.zeros(len(tail) // 2)
    log_weights[: graph.m] = 2 * strengths
    # Each chain starts and ends with even parity: the link that closes it is always matched.
    closing = 7 * graph.m + faces.darts[faces.start[:-1]]
    is_fixed = np.zeros(6 * graph.m, bool)
    is_fixed[tail.reshape(-1, 2)[closing]] = True
    dimers = dimers_of(6 * graph.m, tail, succ, log_weights).with_nodes(~is_fixed)
    flips = components(graph.n, tail_of(graph))[0]
    return flips * math.log(2) - math.fsum(strengths.tolist()) + log_sum(dimers, clock)


def _decorated(following: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return `tail` and `succ` of the decorated dual, given the next dart on each face.

    Its edges are the links across the old ones, the three sides of all triangles, and the chains.
    """
    size = len(following)
    d = np.arange(size, dtype=np.int32)
    outer, behind, ahead = 3 * d, 3 * d + 1, 3 * d + 2
    edges = (outer, ahead), (ahead, behind), (behind, outer), (ahead, behind[following])
    tail = np.concatenate([outer, *(np.column_stack(pair).ravel() for pair in edges)])
    first, second, third, chain = (size * (1 + 2 * i) + 2 * d for i in range(4))
    arriving = np.empty(size, np.int32)
    arriving[following] = chain + 1
    around = d, first, third + 1, arriving, third, second + 1, chain, second, first + 1
    start = np.arange(0, 9 * size + 1, 3, dtype=np.int32)
    return tail, close_cycles(np.column_stack(around).ravel(), start)
