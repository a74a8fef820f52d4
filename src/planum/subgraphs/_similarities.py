"""A user's matrix, checked, and ranked so that the best pairs have the highest scores."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from planum.core.advice import spelled
from planum.core.arrays import require_size, require_unmasked
from planum.core.errors import choose, warn
from planum.core.kernel import Floats
from planum.graph import (
    Graph,
    InputError,
    InputTypeError,
    Labels,
    Result,
    node_labels,
    square_columns,
)
from planum.graph.headings import names_its_ends

RANKS: dict[str, Callable[[Floats], Floats]] = {
    "similarity": np.asarray,
    "absolute": np.abs,
    "distance": np.negative,
}
_TILE = 128  # rows and columns: a tile and its mirror image stay in the cache


class Similarities(NamedTuple):
    """A ranked matrix. `values` and `scores` are symmetric, with a zero diagonal."""

    labels: Labels
    values: Floats
    scores: Floats


def similarities(table: Any, nodes: Any, rank: str) -> Similarities:
    score = choose("rank", rank, RANKS)
    if (graph := weighted_graph(table, nodes)) is not None:
        table, nodes = _matrix_of(graph, rank), graph.nodes
    matrix, labels = _labelled(table, nodes)
    require_size(len(labels) * (len(labels) - 1) // 2, "pairs of nodes")
    hollow = not matrix.diagonal().any()
    np.fill_diagonal(matrix, 0)
    _fill_blank_triangle(matrix)
    _make_symmetric(matrix, labels, _rounding(table))
    if rank == "similarity" and hollow and matrix.min(initial=0) == 0 and matrix.any():
        warn(
            "the matrix has a zero diagonal and no negative entry, as distances do, but its "
            f"largest entries go first: for distances, use {spelled(rank='distance')}"
        )
    return Similarities(labels, matrix, score(matrix))


def weighted_graph(thing: Any, nodes: Any) -> Graph | None:
    """Return the graph, if `thing` is one or lists its edges under a header. None for a matrix."""
    names = getattr(thing, "column_names", getattr(thing, "columns", ()))
    is_graph = isinstance(thing, Result) or any(
        hasattr(thing, x) for x in ("edges", "get_edgelist")
    )
    if not is_graph and not (len(names) < 100 and names_its_ends(list(map(str, names)))):
        return None
    graph = Graph(thing, nodes)
    if graph.weights is None and graph.m:
        raise InputError(
            'this graph has no weights to filter by: Graph(g, weights="...") sets them'
        )
    return graph


def ranked_edges(graph: Graph, rank: str) -> np.ndarray:
    """Return the best edge between each two nodes, the best first. Loops are left out."""
    weights = np.zeros(0) if graph.weights is None else graph.weights
    low, high = np.sort(graph.ends).astype(np.int64).T
    order = np.lexsort((high, low, -choose("rank", rank, RANKS)(weights)))
    order = order[(low != high)[order]]
    firsts = np.unique((low * graph.n + high)[order], return_index=True)[1]
    return np.asarray(order[np.sort(firsts)])


def _matrix_of(graph: Graph, rank: str) -> Floats:
    edges, pairs = ranked_edges(graph, rank), graph.n * (graph.n - 1) // 2
    if len(edges) < pairs:
        raise InputError(
            f"a triangulation needs a weight for each of the {pairs:,} pairs of nodes, but the "
            f"graph has {len(edges):,}: pmfg filters any weighted graph"
        )
    matrix, (u, v) = np.eye(graph.n), graph.ends[edges].T
    matrix[u, v] = matrix[v, u] = 0 if graph.weights is None else graph.weights[edges]
    return matrix


def _fill_blank_triangle(matrix: Floats) -> None:
    """Mirror the other triangle into one that is all NaN or all 0; two nodes are too few to
    tell.
    """
    if len(matrix) < 3:
        return
    for is_blank in np.isnan, np.logical_not:
        for side in matrix, matrix.T:
            if all(is_blank(side[i, i + 1 :]).all() for i in range(len(side))):
                np.copyto(side, side.T, where=~np.tri(len(side), dtype=bool))
                return


def _make_symmetric(matrix: Floats, labels: Labels, rounding: float) -> None:
    """Check the symmetry. Where mirrored cells differ by rounding, copy the upper one."""
    largest = np.maximum(matrix.max(initial=0), -matrix.min(initial=0))
    if not np.isfinite(largest):
        i, j = np.argwhere(~np.isfinite(matrix))[0]
        raise InputError(f"{_cell(labels, i, j)} is {matrix[i, j]}, not a finite number")
    with np.errstate(over="ignore"):
        for top in range(0, len(matrix), _TILE):
            for left in range(top, len(matrix), _TILE):
                rows, columns = slice(top, top + _TILE), slice(left, left + _TILE)
                upper, lower = matrix[rows, columns], matrix[columns, rows].T
                if np.abs(upper - lower).max() > rounding * largest:
                    i, j = np.argwhere(np.abs(matrix - matrix.T) > rounding * largest)[0]
                    raise InputError(
                        f"the matrix is not symmetric: {_cell(labels, i, j)} is {matrix[i, j]}, "
                        f"but {_cell(labels, j, i)} is {matrix[j, i]}"
                    )
                lower[:] = upper if left > top else np.triu(upper) + np.triu(upper, 1).T


def _labelled(table: Any, nodes: Any) -> tuple[Floats, Labels]:
    if square := square_columns(table):
        table, nodes = square[0], square[1] if nodes is None else nodes
    elif hasattr(table, "columns") and hasattr(table, "loc") and len(table) == len(table.columns):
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
        cells = _without_nones(cells)
        for (i, j), value in np.ndenumerate(cells):
            if not isinstance(value, int | float | np.integer | np.floating):
                raise InputTypeError(f"{_cell(labels, i, j)} is {value!r}, not a real number")
    try:
        return np.array(cells, np.float64, order="C"), labels
    except OverflowError:
        raise InputError("the matrix holds an integer that is too large for a float") from None


def _without_nones(cells: np.ndarray) -> np.ndarray:
    """Return the cells with NaN for None, if None fills a whole triangle."""
    blank = np.vectorize(lambda cell: cell is None, otypes=[bool])(cells)
    above = ~np.tri(len(cells), dtype=bool)
    if len(cells) > 2 and (blank[above].all() or blank.T[above].all()):
        return np.where(blank, np.nan, cells)
    return cells


def _rounding(table: Any) -> float:
    """Return how far, relative to the largest entry, two mirrored cells may differ."""
    kinds = getattr(table, "dtypes", [getattr(table, "dtype", np.float64)])
    kinds = getattr(getattr(table, "schema", None), "types", kinds)  # Arrow's
    coarse = ("float32", "float16", "float", "halffloat")
    return 1e-5 if any(str(kind).lower() in coarse for kind in kinds) else 1e-9


def _cell(labels: Labels, i: int, j: int) -> str:
    return f"cell ({labels[i]!r}, {labels[j]!r})"
