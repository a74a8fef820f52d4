"""Maximum flow for real capacities, by capacity scaling over a solver for integer ones."""

import math

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Bytes, Floats, Ints
from planum.core.sorting import group_by
from planum.cuts._networks import residuals, solver_of
from planum.cuts._terminals import SINK, SOURCE, reachable
from planum.cuts.sums import EXACT, TOLERANCE, are_whole


def maximum_flow(
    n: int, tail: Ints, succ: Ints, role: Bytes, capacity: Floats, clock: Clock
) -> tuple[Floats, np.ndarray]:
    """Return the flow on each edge, and whether each node is on a minimum cut's source side.

    Each round measures the residual capacities in a unit that is a power of two, so the solver's
    arithmetic is exact. The *gap* between the cut that it finds and the flow so far bounds the
    missing flow, and so the capacities of the next round. Usually there is one round.
    """
    solver, by_node = solver_of(n, tail, succ, role), group_by(tail, n)
    sources = np.flatnonzero(role == SOURCE).astype(np.int32)
    whole = are_whole(capacity)
    flow, residual = np.zeros(len(tail) // 2), capacity
    gap = min(float(capacity[leaving(tail, side)].sum()) for side in (role == SOURCE, role != SINK))
    while True:
        clock.insist(0, None)
        usable = np.clip(residual, 0, 2 * gap or 1)
        least = max(solver.least_unit(usable, gap), 1 if whole else math.ulp(0))
        unit = 2.0 ** math.ceil(math.log2(least))
        rounded = np.floor(usable / unit) if gap else usable
        step = solver.solve(rounded, clock) if gap else np.zeros(len(flow))
        side = reachable(tail, *by_node, (residuals(rounded, step) > 0).view(np.uint8), sources)
        flow += unit * step
        residual, cut = residuals(capacity, flow), leaving(tail, side)
        gap = float(residual[cut].sum())
        exact = whole and np.abs(flow).max(initial=0) <= EXACT
        if gap <= (0 if exact else TOLERANCE / 2 * capacity[cut].sum()):
            break
    first, second = role.take(tail).reshape(-1, 2).T
    flow[(first > 0) & (first == second)] = 0
    return np.clip(flow, -capacity[1::2], capacity[::2]) + 0.0, side


def leaving(tail: Ints, side: np.ndarray) -> np.ndarray:
    """Return the darts that lead out of `side`."""
    inside = side.take(tail)
    edges = np.flatnonzero(inside[::2] != inside[1::2])
    return np.asarray(2 * edges + inside[2 * edges + 1])
