"""The planar maximally filtered graph."""

from typing import Any

import numpy as np

from planum.core.arrays import require_size, require_unmasked
from planum.core.clock import Clock, Progress
from planum.core.kernel import Floats
from planum.graph import Graph, InputError, InputTypeError, Labels, node_labels
from planum.planarity.incremental.blocks import Growth


def pmfg(
    similarity_matrix: Any,
    *,
    nodes: Any = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Graph:
    """The planar maximally filtered graph of a symmetric matrix (Tumminello and others, 2005).

    Pairs of nodes are offered by falling similarity, and each is kept if the graph stays planar.
    Equal similarities go in the order of the cells above the diagonal, row by row. The edges come
    in that order, with their similarities as weights. The diagonal is ignored.

    The nodes are `nodes`, or the labels of a DataFrame, or else 0..n-1. If `time_limit` runs out,
    or `progress(done, total)` raises StopIteration, it raises StoppedError.

    >>> pmfg([[1, 0.2, 0.9], [0.2, 1, 0.5], [0.9, 0.5, 1]]).edges
    [(0, 2), (1, 2), (0, 1)]
    """
    clock = Clock(time_limit, progress)
    matrix, labels = _labelled(similarity_matrix, nodes)
    n = len(labels)
    require_size(n * (n - 1) // 2, "pairs of nodes")
    _require_symmetric(matrix, labels, _rounding(similarity_matrix))
    cells = np.flatnonzero(~np.tri(n, dtype=bool)).astype(np.int32)
    cells = cells[_rising_order(-matrix.take(cells))]
    growth = Growth(n)
    growth.add_all(np.column_stack(np.divmod(cells, n)).ravel(), True, clock.insist)
    ends = growth.tail().reshape(-1, 2)
    return Graph.from_indices(ends, labels, weights=matrix[ends[:, 0], ends[:, 1]])


def _rising_order(values: Floats) -> np.ndarray:
    """A stable argsort, made from the unstable one, which is several times as fast."""
    order = np.argsort(values)
    ranked = values[order]
    rises = ranked[1:] != ranked[:-1]
    if rises.all():
        return order
    order[1:] += np.cumsum(rises) * len(values)
    order.sort()
    return order % len(values)


def _labelled(table: Any, nodes: Any) -> tuple[Floats, Labels]:
    if hasattr(table, "columns") and hasattr(table, "loc") and len(table) == len(table.columns):
        columns = node_labels(table.columns)
        if set(table.index) == set(columns):
            table = table.loc[list(columns)]
        elif list(table.index) != list(range(len(table))):
            stray = next((label for label in table.index if label not in columns), None)
            raise InputError(f"the rows and columns have different labels, such as row {stray!r}")
        nodes = columns if nodes is None else nodes
    require_unmasked(table, "the matrix")
    try:
        cells = np.asarray(table.toarray() if hasattr(table, "toarray") else table)
    except ValueError:
        raise InputError("the matrix is not square: its rows differ in length") from None
    cells = cells.reshape(0, 0) if cells.shape == (0,) else cells
    if cells.ndim != 2 or cells.shape[0] != cells.shape[1]:
        raise InputError(f"the matrix is not square: its shape is {cells.shape}")
    labels = node_labels(range(len(cells)) if nodes is None else nodes)
    if len(labels) != len(cells):
        raise InputError(f"{len(labels)} labels were given for {len(cells)} rows")
    if cells.dtype.kind not in "biuf":
        for (i, j), value in np.ndenumerate(cells):
            if not isinstance(value, int | float | np.integer | np.floating):
                raise InputTypeError(f"{_cell(labels, i, j)} is {value!r}, not a real number")
    try:
        return np.array(cells, np.float64), labels
    except OverflowError:
        raise InputError("the matrix holds an integer that is too large for a float") from None


def _rounding(table: Any) -> float:
    """How far, relative to the largest entry, two mirrored cells may differ."""
    kinds = list(getattr(table, "dtypes", [getattr(table, "dtype", np.float64)]))
    return 1e-5 if any(kind in (np.float32, np.float16) for kind in kinds) else 1e-9


def _require_symmetric(matrix: Floats, labels: Labels, rounding: float) -> None:
    np.fill_diagonal(matrix, 0)
    if len(bad := np.argwhere(~np.isfinite(matrix))):
        i, j = bad[0]
        raise InputError(f"{_cell(labels, i, j)} is {matrix[i, j]}, not a finite number")
    with np.errstate(over="ignore"):
        apart = np.abs(matrix - matrix.T)
    if len(bad := np.argwhere(apart > rounding * np.abs(matrix).max(initial=0))):
        i, j = bad[0]
        raise InputError(
            f"the matrix is not symmetric: {_cell(labels, i, j)} is {matrix[i, j]}, "
            f"but {_cell(labels, j, i)} is {matrix[j, i]}"
        )


def _cell(labels: Labels, i: int, j: int) -> str:
    return f"cell ({labels[i]!r}, {labels[j]!r})"
