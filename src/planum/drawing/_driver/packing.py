"""Packing the components of a drawing."""

import numpy as np

from planum.core.kernel import Floats


def packed_offsets(low: Floats, high: Floats, by_tops: bool = False) -> Floats:
    """Return the shift of each box, by shelf packing: rows a unit apart, the tallest first."""
    size = high - low + 1
    width = max(size[:, 0].max(), 1.5 * np.sqrt(size.prod(axis=1).sum()))
    order, corners = np.argsort(-size[:, 1], kind="stable"), []
    x = top = height = 0.0
    for across, up in size[order].tolist():
        if x + across > width:
            x, top, height = 0.0, top - height, 0.0
        height = max(height, up)
        corners.append((x, top - (up if by_tops else (height + up) / 2)))
        x += across
    return np.asarray(np.array(corners)[np.argsort(order)] - low + (0, height - top))


def on_a_diagonal(sizes: np.ndarray) -> Floats:
    """Return the shift of each square that lets no two share a row or a column."""
    return np.outer(np.cumsum(sizes) - sizes, (1.0, 1.0))


def around_pins(outlines: list[Floats], pins: list[Floats]) -> tuple[Floats, Floats]:
    """Return the scale and the shift of each component, given its points and its nodes' pins.

    One with several pins is in place already, one with a single pin shrinks until it fits there,
    and those without stand to the right.
    """
    from scipy.spatial import KDTree

    held = [np.flatnonzero(~np.isnan(own[:, 0])) for own in pins]
    counts = np.array([len(nodes) for nodes in held])
    places = [own[nodes] for own, nodes in zip(pins, held, strict=True)]
    taken = np.unique(np.vstack(places + [outlines[i] for i in np.flatnonzero(counts > 1)]), axis=0)
    tree = KDTree(taken)
    unit = float(np.median(tree.query(taken, [2])[0])) if len(taken) > 1 else 1.0
    scales, offsets = np.where(counts > 1, 1.0, unit), np.zeros((len(pins), 2))
    if len(single := np.flatnonzero(counts == 1)):
        goals = np.vstack([places[i] for i in single])
        owns = np.vstack([outlines[i][held[i]] for i in single])
        reach = [np.abs(outlines[i] - own).max() for i, own in zip(single, owns, strict=True)]
        free = 0.28 * tree.query(goals, [2])[0][:, 0]  # so that two squares cannot meet
        scales[single] = np.minimum(unit, free / np.add(reach, 1e-9))
        offsets[single] = goals - scales[single, None] * owns
    if len(loose := np.flatnonzero(counts == 0)):
        low, high = (np.array([f(x, axis=0) for x in outlines]) for f in (np.min, np.max))
        there = (scales[:, None] * np.array([low, high]) + offsets)[:, counts > 0]
        corner = there[1, :, 0].max() + unit, there[0, :, 1].min()
        offsets[loose] = corner + unit * packed_offsets(low[loose], high[loose])
    return scales, offsets
