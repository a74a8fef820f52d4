"""The default style for any graph: draw each component, and put them side by side."""

from collections.abc import Callable

import numpy as np

from planum.core.kernel import Floats, Ints
from planum.drawing._styles.auto.component import Job, Placed
from planum.drawing._styles.auto.shape import Pins
from planum.drawing.pieces import Bends, connected_parts, packed_offsets

_MOST_REMEMBERED = 30  # nodes: small components are often alike

# Of a component's nodes, its darts, and the tails of those in its own numbers.
Style = Callable[[np.ndarray, np.ndarray, Ints, Job], Placed]


def side_by_side(n: int, tail: Ints, tags: np.ndarray, draw: Style, job: Job) -> Placed:
    """Components with the same edges, and the same `tags` on their darts, are drawn alike."""
    pin = np.full(n, -1)
    if job.pins is not None:
        pin[job.pins.nodes] = np.arange(len(job.pins.nodes))
    parts, drawn, done = list(connected_parts(n, tail)), [], 0
    seen: dict[bytes, Placed] = {}
    for nodes, darts, own in parts:
        pace = job.pace.part(done / n, (done + len(nodes)) / n)
        done += len(nodes)
        if job.pins is not None and len(held := np.flatnonzero(pin[nodes] >= 0)) > 1:
            pins = Pins(held, job.pins.points[pin[nodes[held]]])
            drawn.append(draw(nodes, darts, own, Job(job.rng, pace, pins)))
            continue
        key = own.tobytes() + tags[darts].tobytes()
        if key not in seen or len(nodes) > _MOST_REMEMBERED:
            seen[key] = draw(nodes, darts, own, Job(job.rng, pace))
        drawn.append(seen[key])
    outlines = [np.vstack((one.points, *one.bends.values())) for one in drawn]
    if job.pins is None:
        scales = np.ones(len(parts))
        offsets = packed_offsets(outlines) if len(parts) > 1 else np.zeros((len(parts), 2))
    else:
        scales, offsets = _around_pins(outlines, [pin[nodes] for nodes, _, _ in parts], job.pins)
    points, succ = np.empty((n, 2)), np.empty_like(tail)
    bends: Bends = {}
    for (nodes, darts, _), one, scale, offset in zip(parts, drawn, scales, offsets, strict=True):
        points[nodes] = scale * one.points + offset
        bends |= {int(darts[2 * e]) >> 1: scale * way + offset for e, way in one.bends.items()}
        if one.succ is not None:
            succ[darts] = darts[one.succ]
    if job.pins is not None:
        points[job.pins.nodes] = job.pins.points
    return Placed(points, bends, succ if all(one.succ is not None for one in drawn) else None)


def _around_pins(
    outlines: list[Floats], pin: list[np.ndarray], pins: Pins
) -> tuple[Floats, Floats]:
    """The scale and the offset of each component.

    One with several pins is in place already, one with a single pin shrinks until it fits there,
    and those without stand to the right.
    """
    from scipy.spatial import KDTree

    counts = np.array([(numbers >= 0).sum() for numbers in pin])
    placed = [outlines[i] for i in np.flatnonzero(counts > 1)]
    taken = np.unique(np.vstack((pins.points, *placed)), axis=0)
    tree, unit = KDTree(taken), 1.0
    if len(taken) > 1:
        unit = float(np.median(tree.query(taken, [2])[0]))
    scales, offsets = np.where(counts > 1, 1.0, unit), np.zeros((len(pin), 2))
    for i in np.flatnonzero(counts == 1):
        own, goal = outlines[i][pin[i].argmax()], pins.points[pin[i].max()]
        reach = np.hypot(*(outlines[i] - own).T).max() + 1e-9
        scales[i] = min(unit, 0.4 * tree.query(goal, [2])[0][0] / reach)
        offsets[i] = goal - scales[i] * own
    if len(free := np.flatnonzero(counts == 0)):
        there = np.vstack([scales[i] * outlines[i] + offsets[i] for i in np.flatnonzero(counts)])
        corner = there[:, 0].max() + unit, there[:, 1].min()
        offsets[free] = corner + unit * packed_offsets([outlines[i] for i in free])
    return scales, offsets
