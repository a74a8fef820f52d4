"""Counting spanning trees, by Kirchhoff's matrix-tree theorem."""

import math
from fractions import Fraction

import numpy as np

from planum.core.clock import Clock, Progress
from planum.core.determinants import factorise
from planum.core.extras import import_whole
from planum.core.kernel import Floats
from planum.graph import Graph, GraphLike, as_graph, tail_of, usable_weights, warn_of_doubling
from planum.spanning._condensation import Rational, fraction, network, product, tree_sum
from planum.spanning._numbering import number_nodes
from planum.spanning._small import MOST_NODES, count_small
from planum.spanning.pieces import GraphPiece, bouquet, core_of, whole

_LEAST_PIVOT = 1e-7  # as a fraction of its diagonal entry: a smaller one has lost too many digits


def count_spanning_trees(
    g: GraphLike, *, time_limit: float | None = None, progress: Progress | None = None
) -> int:
    """Return the exact number of spanning trees; 0 for the empty graph or a disconnected one.

    Weights are ignored. Bridges, blocks, and edges in series or in parallel are dealt with
    first, and a large block is factorised as a sparse matrix. For each such block,
    `progress(done, total)` is told how many bits of its count are known. If it raises
    StopIteration, or `time_limit` runs out meanwhile, the call raises StoppedError.

    >>> count_spanning_trees([(0, 1), (0, 1), (1, 2), (2, 0)])
    5
    """
    clock = Clock(time_limit, progress)
    graph = as_graph(g)
    count, has_parallels = None, True
    if 0 < graph.n <= MOST_NODES:
        count, has_parallels = count_small(graph.n, tail_of(graph))
    if has_parallels:
        warn_of_doubling(graph, "trees")
    if count is not None:
        return count
    piece = whole(graph)
    return 0 if piece is None else int(_count(bouquet(piece), clock).p)


def weighted_tree_sum(g: GraphLike) -> Fraction:
    """Return the sum, over all spanning trees, of the product of their weights.

    It is exact for the weights as stored, which may have either sign; `float()` rounds it.
    Without weights it is the number of trees.

    >>> weighted_tree_sum(Graph([(0, 1), (1, 2), (2, 0)], weights=[2, 3, 0.5]))
    Fraction(17, 2)
    """
    graph = _graph(g)
    if graph.weights is None:
        return Fraction(count_spanning_trees(graph))
    piece = whole(graph, graph.weights != 0)
    return Fraction(0) if piece is None else fraction(_weighted_sum(bouquet(piece), graph.weights))


def log_count_spanning_trees(g: GraphLike, *, weighted: bool = False) -> float:
    """Return the natural logarithm of the number of spanning trees, by sparse factorisation.

    This is for graphs too large for the exact number. It is -inf if there is no tree. With
    `weighted` it is the logarithm of `weighted_tree_sum`, and no weight may be negative.

    >>> round(math.exp(log_count_spanning_trees([(0, 1), (1, 2), (2, 0)])), 9)
    3.0
    """
    graph = _graph(g)
    weights = usable_weights(graph, weighted)
    piece = whole(graph, None if weights is None else weights > 0)
    if piece is None:
        return -math.inf
    piece = bouquet(piece, weights)
    with np.errstate(all="ignore"):
        estimate = _log_sum(piece, np.ones(graph.m) if weights is None else weights)
    if math.isfinite(estimate):
        return estimate
    exact = _count(piece, None) if weights is None else _weighted_sum(piece, weights)
    return math.log(int(exact.p)) - math.log(int(exact.q))


def log_lower_bound(graph: Graph) -> float:
    """Return a lower bound on the log of the count, in linear time.

    Every choice of one edge to a higher node, for each node but the last, is a tree.
    """
    if (piece := whole(graph)) is None:
        return -math.inf
    lower = number_nodes(piece, "bfs").number[piece.ends].min(axis=1)
    return float(np.log(np.bincount(lower)).sum())


def _count(piece: GraphPiece, clock: Clock | None) -> Rational:
    """Return the number of trees. A chain of k edges acts as weight 1/k, times a factor k."""
    core = core_of(piece)
    lengths = core.lengths.tolist()
    weights = [1 if length == 1 else Fraction(1, length) for length in lengths]
    links = network(core.n, zip(*core.ends.T.tolist(), weights, strict=True))
    return tree_sum(links, clock) * product(lengths)


def _weighted_sum(piece: GraphPiece, weights: Floats) -> Rational:
    fmpq = import_whole("flint").fmpq
    links = network(piece.n, zip(*piece.ends.T.tolist(), weights[piece.ids].tolist(), strict=True))
    bridges = [fmpq(*weight.as_integer_ratio()) for weight in weights[piece.fixed].tolist()]
    return tree_sum(links) * product(bridges)


def _log_sum(piece: GraphPiece, weights: Floats) -> float:
    """Return the log of the weighted sum of a bouquet; not finite if rounding would spoil it.

    The weights must be positive.
    """
    from scipy.sparse import coo_array

    total = float(np.log(weights[piece.fixed]).sum())
    if piece.n == 1:
        return total
    core, weights = core_of(piece), weights[piece.ids]
    resistance = np.add.reduceat(1 / weights[core.member], core.start[:-1])
    total += float(np.log(weights).sum() + np.log(resistance).sum())
    if core.n == 1 or not math.isfinite(total):
        return total
    (u, v), c = core.ends.T, 1 / resistance
    entries = np.concatenate([c, c, -c, -c]), (np.r_[u, v, u, v], np.r_[u, v, v, u])
    laplacian = coo_array(entries, (core.n, core.n)).tocsc()[1:, 1:]
    try:
        factors = factorise(laplacian)
    except RuntimeError:  # singular, by rounding
        return math.nan
    pivots = factors.U.diagonal()[factors.perm_c]
    if not (pivots > _LEAST_PIVOT * laplacian.diagonal()).all():
        return math.nan
    return total + float(np.log(pivots).sum())


def _graph(g: GraphLike) -> Graph:
    warn_of_doubling(graph := as_graph(g), "trees")
    return graph
