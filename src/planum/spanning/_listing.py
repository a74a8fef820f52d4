"""Enumerating spanning trees: spanning_trees and spanning_tree_batches."""

from collections.abc import Iterable, Iterator
from numbers import Integral
from typing import Any

import numpy as np

from planum.core.errors import choose
from planum.core.kernel import Ints
from planum.graph import (
    EdgeSet,
    GraphLike,
    InputError,
    InputTypeError,
    as_graph,
    checked_flag,
    warn_of_doubling,
)
from planum.graph.bulk import edge_sets
from planum.spanning._numbering import Start
from planum.spanning._shares import share
from planum.spanning.methods import METHODS, ORDERS, batches, prepare
from planum.spanning.pieces import GraphPiece


def spanning_trees(
    g: GraphLike,
    method: str = "auto",
    *,
    start: Start | None = None,
    compress: bool = False,
    part: tuple[int, int] | None = None,
    order: str | None = None,
    reverse: bool = False,
) -> Iterator[EdgeSet]:
    """Return a lazy iterator over all spanning trees, whose memory does not grow with them.

    Parallel edges give distinct trees, and loops are in none. A single node has one tree, with
    no edges; the empty graph and a disconnected one have none.

    `method` is "auto", "char", "mod-char" or "gabow-myers". For "char" and "mod-char", `start`
    chooses the first tree: "bfs" (the default), "dfs", "heuristic-1", "heuristic-2", or a list
    of the nodes in which each but the last has a later neighbour. `compress` turns on path
    compression for "char".

    `part=(i, k)`, with i from 0 to k - 1, lists the i-th of k disjoint shares of about equal size.

    `order="weight"` lists the trees from the lightest up, by the sum of their weights, or with
    `reverse` from the heaviest down. It takes none of the other options, and its memory does grow.

    >>> sorted(sorted(tree) for tree in spanning_trees([(0, 1), (1, 2), (0, 2)]))
    [[(0, 1), (0, 2)], [(0, 1), (1, 2)], [(0, 2), (1, 2)]]
    """
    graph = as_graph(g)
    rows = spanning_tree_batches(
        graph, method, start=start, compress=compress, part=part, order=order, reverse=reverse
    )
    return edge_sets(graph, rows)


def spanning_tree_batches(
    g: GraphLike,
    method: str = "auto",
    *,
    start: Start | None = None,
    compress: bool = False,
    part: tuple[int, int] | None = None,
    order: str | None = None,
    reverse: bool = False,
    size: int | None = None,
) -> Iterator[Ints]:
    """Return an iterator over the same trees as `spanning_trees`, in int32 arrays of edge ids.

    Each tree is a row of n - 1 ids, in no particular order. Every batch is a new array with at
    least one row, and at most `size`; by default it takes about 256 KB.

    >>> sum(len(batch) for batch in spanning_tree_batches([(0, 1), (1, 2), (0, 2)]))
    3
    """
    warn_of_doubling(graph := as_graph(g), "trees")
    piece, options = prepare(graph, method, start, compress)
    rows = None if size is None else _integer("size", size)
    if rows is not None and rows < 1:
        raise InputError(f"size must be at least 1, not {rows}")
    if checked_flag("reverse", reverse) and order is None:
        raise InputError("reverse needs order='weight'")
    if order is not None:
        ranked = choose("order", order, ORDERS)
        if method != "auto" or part is not None:
            raise InputError(f"order={order!r} has its own method, and cannot be split into parts")
        weights = np.ones(graph.m) if graph.weights is None else graph.weights
        return iter(()) if piece is None else ranked(piece, -weights if reverse else weights, rows)
    index, shares = (0, 1) if part is None else _checked_part(part)
    if shares > 1 and not isinstance(options.start, str):
        raise InputError("with part, start must name a search: each share has its own numbering")
    pieces: Iterable[GraphPiece] = () if piece is None else share(piece, index, shares)
    return (batch for each in pieces for batch in batches(METHODS[method](each, options), rows))


def _checked_part(part: Any) -> tuple[int, int]:
    try:
        index, shares = (_integer("part", value) for value in part)
    except (TypeError, ValueError):
        raise InputTypeError(f"part must be a pair of integers (i, k), not {part!r}") from None
    if not 0 <= index < shares:
        raise InputError(f"part must be (i, k) with 0 <= i < k, not ({index}, {shares})")
    return index, shares


def _integer(name: str, value: Any) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputTypeError(f"{name} must be an integer, not {value!r}")
    return int(value)
