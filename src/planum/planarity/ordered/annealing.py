"""The simulated annealing schedule, with reheating, for a Rerouting."""

from itertools import count

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.planarity.ordered.rerouting import Rerouting

# Work is counted in steps of about ten nanoseconds, and follows the number of faults, f.
_WORK_PER_FAULT, _MOST_WORK = 500_000, 200_000_000
_CYCLE_WORK = 20_000  # times f * f: few faults are best fixed by many short cycles
_SLICE = 1_000_000  # between checks of the clock
_STAGES = 8
_FRUITLESS = 30  # with time to spare, it stops after this multiple of the work without a gain
_WIDEST_RATIO = 2.0**20  # of a weight to the median
_KEPT_OVER_ALL = 1024  # an edge that must stay weighs this multiple of all the others


def scaled_weights(weights: Floats) -> tuple[Floats, float]:
    """Return the weights scaled to near 1, with infinite ones merely heavy; and the scale."""
    usual = weights[(weights > 0) & np.isfinite(weights)]
    scale = float(np.median(usual)) if len(usual) else 1.0
    scaled = np.clip(weights / scale, 1 / _WIDEST_RATIO, _WIDEST_RATIO)
    scaled[np.isinf(weights)] = _KEPT_OVER_ALL * (1 + scaled[np.isfinite(weights)].sum())
    return scaled, scale


def anneal(
    drawing: Rerouting,
    faults: int,
    hot: float,
    cold: float,
    floor: float,
    clock: Clock,
    spare: bool,
    effort: float = 1.0,
) -> None:
    """Anneal `drawing`, and leave it at its best. With time to `spare`, it goes on for longer."""
    total = effort * min(_WORK_PER_FAULT * faults, _MOST_WORK)
    length = total / max(1, round(total / (_CYCLE_WORK * faults**2 + 1)))
    floor, begun, gained = floor * (1 + 1e-9), drawing.work, drawing.work
    drawing.remember()
    for cycle in count():
        done, best = drawing.work - begun, drawing.best_cost
        if best <= floor or not clock.seconds_left:
            break
        if done > 0.99 * total:
            if not spare or drawing.work - gained > _FRUITLESS * total:
                break
            length *= 1.3
        # A large drawing that is heated fully would lose more than it can win back.
        heat = hot if cycle or length > _WORK_PER_FAULT / 20 * faults else (hot + cold) / 2
        for stage, temperature in enumerate(np.geomspace(heat, cold, _STAGES).tolist()):
            turn = clock.share(stage / _STAGES, (stage + 1) / _STAGES, silent=True)
            end = drawing.work + length / _STAGES
            while drawing.work < end and drawing.cost > floor and turn.seconds_left:
                before = drawing.work
                drawing.run(int(min(end - before, _SLICE)) + 1, temperature, floor)
                clock.report(min(drawing.work - begun, total), total)
                if drawing.work == before:  # nothing is faulty, and the cost is only rounding
                    break
        drawing.recount()
        gained = drawing.work if drawing.best_cost < best else gained
    drawing.recall()
