"""Validating the weights of edges and the positions of nodes."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from planum.core.arrays import require_unmasked
from planum.core.errors import InputError, InputTypeError
from planum.core.kernel import Floats
from planum.graph._labels import Labels


def weight_array(weights: Any, m: int) -> Floats:
    """A private copy of one finite number for each edge."""
    array = _floats(weights, "weights")
    if array.shape != (m,):
        raise InputError(f"weights must hold one number for each of {m} edges, not {array.shape}")
    if not np.isfinite(array).all():
        e = int(np.argmin(np.isfinite(array)))
        raise InputError(f"the weight of edge {e} is {array[e]}, not a finite number")
    return array


def position_array(positions: Any, labels: Labels) -> Floats:
    """A private (n, 2) or (n, 3) copy of finite coordinates, given by label or in node order."""
    if isinstance(positions, Mapping):
        for label in labels:
            if label not in positions:
                raise InputError(f"node {label!r} has no position")
        positions = [positions[label] for label in labels]
    array = _floats(positions, "positions")
    if array.shape == (0,):
        array = array.reshape(0, 2)
    if array.shape not in ((len(labels), 2), (len(labels), 3)):
        raise InputError(
            f"positions must hold 2 or 3 coordinates for each of {len(labels)} nodes, "
            f"not {array.shape}"
        )
    if not np.isfinite(array).all():
        v = int(np.argmin(np.isfinite(array).all(axis=1)))
        raise InputError(f"node {labels[v]!r} is at {tuple(array[v].tolist())}, not a finite point")
    return array


def _floats(values: Any, what: str) -> Floats:
    if isinstance(values, Mapping):
        raise InputTypeError(f"{what} must be a sequence in edge order, not a mapping")
    require_unmasked(values, what)
    if isinstance(values, Iterable) and not isinstance(values, np.ndarray):
        values = list(values)
    try:
        array = np.asarray(values)
        if array.dtype.kind in "biufO":
            return np.array(array, np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputTypeError(f"{what} must be real numbers: {error}") from None
    raise InputTypeError(f"{what} must be real numbers, not {array.dtype}")
