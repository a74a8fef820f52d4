"""The Schoenflies symbol of the symmetry group of a connected plane map.

Such a group acts on the sphere as isometries do (Mani). Its rotations have their axes through
*cells*: nodes, midpoints of edges and centres of faces. The number of rotations and the highest
order of an axis name the rotation group. The rest follows from which axes lie in a mirror plane.
"""

import numpy as np

from planum.core.cycles import face_cycles
from planum.core.parts import components
from planum.graph import tail_of
from planum.symmetry._maps import walked
from planum.symmetry._moves import NOTHING
from planum.symmetry._subject import Subject

_POLYHEDRAL = {12: "T", 24: "O", 60: "I"}


def point_group(subject: Subject) -> str:
    """Return the Schoenflies symbol of a connected plane map with at least one edge."""
    assert subject.plane is not None
    succ, darts = subject.plane.succ, np.arange(2 * subject.graph.m)
    turns = walked(subject, succ, False, True)
    pairs = [np.column_stack(generator[:2]).ravel() for generator in turns.generators]
    orbit = components(len(darts), np.concatenate((NOTHING, *pairs)))[1]
    image = _reflection(subject) if subject.mirror else None
    orders, mirrored = [], []
    faces = face_cycles(succ, NOTHING)[0]
    for cell, across in (tail_of(subject.graph), 0), (darts >> 1, 0), (faces, 1):
        met = np.unique(cell.astype(np.int64) << 32 | orbit)
        orders.append(np.bincount(cell) // np.bincount(met >> 32))
        if image is not None:  # a cell lies in a mirror if some rotation undoes its reflection
            one_dart = np.unique(cell, return_index=True)[1]
            reflected = cell[one_dart].astype(np.int64) << 32 | orbit[image[one_dart] ^ across]
            mirrored.append(np.isin(reflected, met))
    order = np.concatenate(orders)
    return _symbol(int(turns.order[0]), order, np.concatenate(mirrored) if mirrored else None)


def _reflection(subject: Subject) -> np.ndarray | None:
    """Return the image of each dart under some symmetry that reverses the orientation."""
    assert subject.plane is not None
    for sources, targets, reflects in walked(subject, subject.plane.succ, True, True).generators:
        if reflects:
            return np.asarray(targets[np.argsort(sources)])
    return None


def _symbol(rotations: int, order: np.ndarray, mirrored: np.ndarray | None) -> str:
    """Return the symbol, given each cell's axis `order` and whether it lies in a mirror plane."""
    k = int(order.max())
    family = {k: "C", 2 * k: "D"}.get(rotations) or _POLYHEDRAL[rotations]
    name = f"{family}{k}" if family in "CD" else family
    if mirrored is None:
        return name
    if not mirrored.any():
        return "Ci" if k == 1 else f"S{2 * k}"
    if k == 1:
        return "Cs"
    has_free_axis = bool(((order > 1) & ~mirrored).any())
    return name + {"C": "vh", "D": "hd", "T": "dh"}.get(family, "hh")[has_free_axis]
