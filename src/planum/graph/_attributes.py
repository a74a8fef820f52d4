"""Validating the weights of edges and the positions of nodes."""

import math
import reprlib
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from numbers import Real
from typing import Any

import numpy as np

from planum.core.arrays import require_unmasked
from planum.core.errors import InputError, InputTypeError, warn
from planum.core.kernel import Floats
from planum.graph._columns import Column, plain_floats
from planum.graph._frames import is_labelled, labelled_points, native_columns
from planum.graph._labels import Labels, plain_values


def is_number(value: object) -> bool:
    return isinstance(value, (float, int, Real, np.bool_)) or issubclass(type(value), _decimal())


def _decimal() -> Any:
    """Return the class Decimal. Its module is slow to import, and until then there are none."""
    return getattr(sys.modules.get("decimal"), "Decimal", ())


def refuse_matrix(rows: Any) -> None:
    """Raise InputError if three rows of three numbers may be an adjacency matrix, not edges."""
    if len(rows) == 3 and all(len(row) == 3 and all(map(is_number, row)) for row in rows):
        square = np.array(rows, float)
        if np.isin(square, (0, 1)).all() or (square == square.T).all():
            raise InputError(
                "this looks like an adjacency matrix, which Graph.from_adjacency takes; if the "
                "rows are edges with weights, give them as tuples"
            )


def take_weights(
    edge_data: dict[Any, Column], name: Any = "weight", *, quietly: bool = False
) -> Floats | None:
    """Remove the column and return it as weights, if it holds finite numbers; else return None.

    A missing value becomes the weight 1.
    """
    if name in edge_data and (weights := plain_floats(edge_data[name])) is not None:
        del edge_data[name]
        return weights
    values = edge_data[name].tolist() if name in edge_data else []
    if not (kinds := set(map(type, values)) - {type(None)}):
        return None
    if all(issubclass(kind, (Real, np.bool_, _decimal())) for kind in kinds):
        with suppress(InputError):
            weights = weight_array([1 if x is None else x for x in values], len(values))
            del edge_data[name]
            return weights
    if not quietly:
        e = first_unusable(values) or 0
        warn(
            f"the weights are not used, because the weight of edge {e} is "
            f"{reprlib.repr(values[e])}, not a finite number; they stay in the column {name!r}"
        )
    return None


def first_unusable(values: list[Any]) -> int | None:
    """Return the index of the first value that is neither None nor a finite number."""
    return next((e for e, x in enumerate(values) if x is not None and not _is_finite(x)), None)


def _is_finite(value: Any) -> bool:
    try:
        return is_number(value) and math.isfinite(value)
    except (OverflowError, ValueError):
        return False


def weight_array(weights: Any, m: int) -> Floats:
    """Return a validated copy of the weights: one finite number for each edge."""
    array = _floats(weights, "weights", "edge")
    if array.shape != (m,):
        raise InputError(f"weights must hold one number for each of {m} edges, not {array.shape}")
    if not np.isfinite(array).all():
        e = int(np.argmin(np.isfinite(array)))
        raise InputError(f"the weight of edge {e} is {array[e]}, not a finite number")
    return array


def position_array(positions: Any, labels: Labels) -> Floats:
    """Return an (n, 2) or (n, 3) copy of finite coordinates, given by label or in node order."""
    if is_labelled(positions) or native_columns(positions) is not None:
        positions = labelled_points(positions, labels)
    if isinstance(positions, Mapping):
        for label in labels:
            if label not in positions:
                raise InputError(f"node {label!r} has no position")
        positions = [positions[label] for label in labels]
    array = _floats(positions, "positions", "node")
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


def _floats(values: Any, what: str, owner: str) -> Floats:
    if isinstance(values, Mapping):
        raise InputTypeError(f"{what} must be a sequence in edge order, not a mapping")
    require_unmasked(values, what)
    values = plain_values(values)
    if isinstance(values, Iterable) and not isinstance(values, np.ndarray):
        values = list(values)
    try:
        array = np.asarray(values)
        if array.dtype.kind in "biufO":
            return np.array(array, np.float64, order="C")
        problem = f"not {array.dtype}"
    except (TypeError, ValueError, OverflowError) as error:
        problem = str(error)
    for i, value in enumerate(values if np.iterable(values) else ()):
        listed = owner == "node" and np.iterable(value) and not isinstance(value, str)
        if not all(map(is_number, value if listed else [value])):
            problem = f"{owner} {i} has {reprlib.repr(value)}"
            break
    raise InputTypeError(f"{what} must be real numbers: {problem}")
