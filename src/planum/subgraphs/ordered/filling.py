"""Greedy completion: adding each edge with which the prescribed orders still fit."""

import numpy as np

from planum.core.clock import Clock
from planum.planarity.incremental.blocks import Growth
from planum.planarity.ordered.balls import Balls
from planum.planarity.ordered.problem import OrderProblem
from planum.planarity.ordered.solving import fits
from planum.subgraphs._grace import PER_CORE, Grace

_NEARBY = 150  # edges, which are tested first where the whole graph has many times more


def fill(problem: OrderProblem, kept: np.ndarray, offers: np.ndarray, clock: Clock) -> bool:
    """Add to the mask `kept` each offer that fits, and return whether there was time for all.

    The incremental test on the wheels refuses most offers at once, but knows no mirror images. The
    others go to the full test, in runs that double while they fit.
    """
    wheels = problem.expanded()
    ends, growth = wheels.tail.reshape(-1, 2), Growth(wheels.n)
    growth.add_all(np.vstack((ends[problem.m :], ends[: problem.m][kept])).ravel())
    grace = Grace(clock)
    balls, waiting, size = Balls(problem.n, problem.tail), offers.tolist()[::-1], 1

    def all_fit(run: list[int]) -> bool:
        if len(run) == 1 and problem.m > 8 * _NEARBY:
            centres = problem.tail[2 * run[0] : 2 * run[0] + 2]
            if not fits(problem, balls.around(centres, kept.view(np.uint8), _NEARBY)):
                return False
        return fits(problem, np.flatnonzero(kept))

    while waiting:
        run: list[int] = []
        while waiting and len(run) < size:
            if growth.can_add(*ends[e := waiting.pop()].tolist()):
                run.append(e)
        if not run:
            break
        clock.report(len(offers) - len(waiting), len(offers))
        if not grace.allows(problem.m + PER_CORE):
            return False
        kept[run] = True
        if all_fit(run):
            growth.add_all(ends[run].ravel())
            size = 2 * len(run)
        else:
            kept[run] = False
            waiting += run[::-1] if len(run) > 1 else ()
            size = max(1, len(run) // 2)
    return True
