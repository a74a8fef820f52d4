"""Counting perfect matchings, exactly or as a logarithm, by the Pfaffian (the FKT algorithm)."""

import math
from fractions import Fraction
from typing import Any, Literal, overload

import numpy as np

from planum.core.clock import Clock, Progress
from planum.core.determinants import exact_pfaffian
from planum.core.errors import warn
from planum.core.kernel import Floats
from planum.core.parts import bundles, components
from planum.graph import (
    AccuracyError,
    Graph,
    GraphLike,
    tail_of,
    warn_of_doubling,
    weights_or_ones,
)
from planum.matchings._dimers import Dimers, dimers_of, logarithms
from planum.matchings._factors import best_factors
from planum.matchings._precise import precise_log_sum
from planum.planarity import as_plane_map

_PIECE = 500  # nodes; a smaller one costs more to set up than to eliminate
_ACCURATE = 1e-9  # the error in the logarithm, per thousand nodes, that needs no warning
_USABLE = 1e-2  # beyond this, the error estimate is itself meaningless
_OPERATIONS = 2e7  # in ball arithmetic, without a time limit: about half a minute


@overload
def count_perfect_matchings(
    g: GraphLike,
    *,
    weighted: Literal[False] = False,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> int: ...
@overload
def count_perfect_matchings(
    g: GraphLike,
    *,
    weighted: bool,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> int | Fraction: ...
def count_perfect_matchings(
    g: GraphLike,
    *,
    weighted: bool = False,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> int | Fraction:
    """Return the exact number of perfect matchings: of dimer coverings, or Kekulé structures.

    With `weighted`, each counts as the product of its weights, which must be 0 or more; the sum is
    an int, or a Fraction if it is not whole. Parallel edges make different matchings, and loops are
    in none. The graph without nodes has one.

    A graph that is not planar raises NotPlanarError. If `time_limit` runs out, or `progress`
    raises StopIteration, the call raises StoppedError.

    >>> count_perfect_matchings([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)])
    3
    """
    clock = Clock(time_limit, progress)
    _, weights, dimers = prepared(g, weighted)
    if (parts := dimers.reduced()) is None:
        return 0
    free, forced = parts
    weights = np.append(weights, 1.0)  # for the id -1
    scale = max(x.as_integer_ratio()[1] for x in np.unique(weights).tolist())
    factors, done = _scaled(weights[forced.ids], scale), 0
    for piece in free.pieces(_PIECE):
        clock.insist(done, free.n)
        stage = clock if piece.n == free.n else clock.share(0, 1, silent=True)
        factors.append(_exact_sum(piece, _scaled(weights[piece.ids], scale), stage))
        done += piece.n
    while len(factors) > 1:  # in pairs, so that few products are large
        factors = [math.prod(factors[i : i + 2]) for i in range(0, len(factors), 2)]
    clock.report(1, 1)
    result = Fraction(math.prod(factors), scale ** (dimers.n // 2))
    return result.numerator if result.denominator == 1 else result


def log_count_perfect_matchings(
    g: GraphLike,
    *,
    weighted: bool = True,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> float:
    """Return the natural logarithm of the weighted count of perfect matchings; -inf for none.

    A matching counts as the product of its weights, or as 1 without weights or without `weighted`.
    The rounding error is estimated, and corrected where it matters. If that would take too long, a
    PlanumWarning gives its size, or AccuracyError says that no digit is reliable. With a
    `time_limit` the call uses as much precision as it needs, or raises StoppedError.

    >>> square = [(0, 1, 2), (1, 2, 1), (2, 3, 3), (3, 0, 1)]
    >>> round(math.exp(log_count_perfect_matchings(square)), 9)
    7.0
    """
    clock = Clock(time_limit, progress)
    return log_sum(prepared(g, weighted)[2], clock)


def prepared(g: GraphLike, weighted: bool) -> tuple[Graph, Floats, Dimers]:
    """Return the graph, the weights in use, and its dimer model."""
    plane = as_plane_map(g)
    graph, weights = plane.graph, weights_or_ones(plane.graph, weighted)
    warn_of_doubling(graph, "matchings")
    return graph, weights, dimers_of(graph.n, tail_of(graph), plane.succ, logarithms(weights))


def log_sum(dimers: Dimers, clock: Clock) -> float:
    """Return the logarithm of the weighted sum, and warn or raise if it is not accurate."""
    if (parts := dimers.reduced()) is None:
        return -math.inf
    free, forced = parts
    terms, error = [float(forced.log_weights.sum())], 0.0
    for piece in free.pieces(_PIECE):
        factors = best_factors(piece, clock)
        found, estimate, allowed = (
            factors.log_sum,
            factors.error,
            _ACCURATE * max(1, piece.n / 1000),
        )
        if estimate > allowed and (estimate := min(estimate, factors.observed_error())) > allowed:
            precise = precise_log_sum(piece, math.inf if clock.limited else _OPERATIONS, clock)
            error += estimate if precise is None else 0
            found = found if precise is None else precise
        terms.append(found)
    advice = "" if clock.limited else ": give a time_limit to compute with more digits"
    if error > _USABLE:
        raise AccuracyError(f"rounding has left no reliable digit of the sum{advice}")
    if error:
        warn(f"rounding has cost accuracy, and the logarithm may be off by {error:.0e}{advice}")
    clock.report(1, 1)
    return math.fsum(terms)


def _scaled(weights: Floats, scale: int) -> list[int]:
    ratios = map(float.as_integer_ratio, weights.tolist())
    return [above * scale // below for above, below in ratios]


def _exact_sum(dimers: Dimers, weights: list[int], clock: Clock) -> int:
    ends, n = dimers.in_pairs(), dimers.n
    bundle, first = bundles(n, ends.ravel())
    signs = np.where(ends[:, 0] == ends[first[bundle], 0], 1, -1)
    entries: Any = np.zeros(len(first), object)
    np.add.at(entries, bundle, np.array(weights, object) * signs.tolist())
    squares: Any = np.zeros(n, object)
    np.add.at(squares, ends[first].ravel(), np.repeat(entries * entries, 2))
    # Hadamard's bound; or, for few cycles, the heaviest edges times the size of the cycle space.
    heaviest = np.zeros(n)
    sizes = [math.log2(abs(x) or 1) for x in entries]
    np.maximum.at(heaviest, ends[first].ravel(), np.repeat(sizes, 2))
    rank = len(first) - n + components(n, ends.ravel())[0]
    bits = min(math.fsum(map(math.log2, squares)) / 4, rank + heaviest.sum() / 2)
    return int(exact_pfaffian(n, ends[first], entries.tolist(), math.ceil(bits) + 1, clock))
