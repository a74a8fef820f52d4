"""The planar maximally filtered graph."""

from typing import Any

import numpy as np

from planum.core.clock import Clock, Progress
from planum.core.kernel import Floats
from planum.graph import Graph, derive
from planum.planarity.incremental.blocks import Growth
from planum.subgraphs._filtered import FilteredGraph
from planum.subgraphs._similarities import ranked_edges, similarities, weighted_graph
from planum.subgraphs._triangles import corners_of


def pmfg(
    similarity_matrix: Any,
    *,
    rank: str = "similarity",
    nodes: Any = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> FilteredGraph:
    """Return the planar maximally filtered graph of a symmetric matrix (Tumminello et al., 2005).

    Pairs of nodes are offered by decreasing similarity, and each is kept if the graph stays planar.
    Equal similarities go in the order of the cells above the diagonal, row by row. The edges come
    in that order, with their similarities as weights. The diagonal is ignored, and one triangle of
    the matrix may be blank. `rank="absolute"` ranks by magnitude, and keeps the signs in the
    weights; `rank="distance"` takes the smallest first.

    A weighted graph may replace the matrix. Then only its edges are offered, and keep their data.

    The nodes are `nodes`, or the labels of a DataFrame, or else 0..n-1. If `time_limit` runs out,
    or `progress(done, total)` raises StopIteration, it raises StoppedError.

    >>> pmfg([[1, 0.2, 0.9], [0.2, 1, 0.5], [0.9, 0.5, 1]]).edges
    [(0, 2), (1, 2), (0, 1)]
    """
    clock = Clock(time_limit, progress)
    if (graph := weighted_graph(similarity_matrix, nodes)) is not None:
        return _of_graph(graph, rank, clock)
    matrix = similarities(similarity_matrix, nodes, rank)
    n = len(matrix.labels)
    cells = np.flatnonzero(~np.tri(n, dtype=bool)).astype(np.int32)
    cells = cells[_rising_order(-matrix.scores.take(cells))]
    growth = Growth(n)
    growth.add_all(np.column_stack(np.divmod(cells, n)).ravel(), True, clock.insist)
    ends = growth.tail().reshape(-1, 2)
    return FilteredGraph._of(matrix, ends, corners_of(growth) if n > 3 else None)


def _of_graph(graph: Graph, rank: str, clock: Clock) -> FilteredGraph:
    offered = ranked_edges(graph, rank)
    ends, growth = np.sort(graph.ends[offered]), Growth(graph.n)
    growth.add_all(ends.ravel(), True, clock.insist)
    keys = [pairs.astype(np.int64) @ (graph.n, 1) for pairs in (ends, growth.tail().reshape(-1, 2))]
    return FilteredGraph(derive(graph, offered[np.isin(keys[0], keys[1])]))


def _rising_order(values: Floats) -> np.ndarray:
    """Return a stable argsort, made from the unstable one, which is several times as fast."""
    order = np.argsort(values)
    ranked = values[order]
    rises = ranked[1:] != ranked[:-1]
    if rises.all():
        return order
    order[1:] += np.cumsum(rises) * len(values)
    order.sort()
    return order % len(values)
