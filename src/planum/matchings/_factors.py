"""LU factorisation of Kasteleyn's matrix in floating point, in a well-conditioned gauge.

Rounding adds a small E to K, and tr(E K^-1) to the logarithm of its determinant. So the norm of the
inverse measures the error, and a solve with random vectors estimates that norm. On an Aztec diamond
the inverse is exponentially large, but only by a factor for each row and each column. The same
solve estimates these factors, within its precision. Moving them into the gauge and factorising
again gains that precision, round after round.
"""

import math
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from planum.core.clock import Clock
from planum.core.determinants import factorise
from planum.core.extras import import_whole
from planum.core.kernel import Floats
from planum.matchings._dimers import Dimers

_EPSILON = 2.0**-52
_RELIABLE = 1e4
_TWINS, _SAFETY = 3, 10
_GOOD = 1e4  # a norm of the inverse, divided by sqrt(n), that needs no further round
_PROBES = 2
_BALANCING_STEPS = 4
_LEAST_LOG = -100.0  # smaller entries are raised to this, which is far below any rounding
_PATIENCE = 3  # rounds in a row that gain nothing
_MILD_RANGE = 8.0  # of the logarithms of weights that need no gauge to start from
_MOST_STAGES = 40


class Factors:
    """The LU factors of K in the gauge of `dimers`; of half of K, if the graph is bipartite.

    `error` estimates the error of `log_sum`. It is infinite if there are no factors.
    """

    def __init__(self, dimers: Dimers, black: np.ndarray | None) -> None:
        from scipy.sparse import csc_array

        self.dimers, self._black = dimers, black
        (u, v), n = dimers.ends.T, dimers.n
        logs = dimers.log_weights + dimers.gauge[u] + dimers.gauge[v]
        self.entries = entries = np.exp(np.maximum(logs, _LEAST_LOG))
        if black is None:
            matrix = csc_array((np.r_[entries, -entries], (np.r_[u, v], np.r_[v, u])), (n, n))
        else:
            place = np.where(black, np.cumsum(black), np.cumsum(~black)).astype(np.int32) - 1
            forward, first, second = black[u], place[u], place[v]
            places = np.where(forward, first, second), np.where(forward, second, first)
            matrix = csc_array((np.where(forward, entries, -entries), places), (n // 2, n // 2))
        self.error, self.log_sum = math.inf, math.nan
        try:
            self._lu = factorise(matrix, definite=False)
        except RuntimeError:  # exactly singular, by rounding
            self._lu = None
            return
        upper = self._lu.U
        log_determinant = float(np.log(np.abs(upper.diagonal())).sum())
        self.log_sum = log_determinant / (2 if black is None else 1) - float(dimers.gauge.sum())
        self._probes = np.random.default_rng(0).standard_normal((matrix.shape[0], _PROBES))
        self._response = self._lu.solve(self._probes)
        growth = max(upper.data.max(), -upper.data.min(), 1)
        error = _EPSILON * growth * math.sqrt(np.square(self._response).sum() / _PROBES)
        if math.isfinite(error + self.log_sum):
            self.error = error

    @property
    def is_good(self) -> bool:
        return self.error <= _EPSILON * _GOOD * math.sqrt(self.dimers.n)

    @property
    def is_reliable(self) -> bool:
        """Whether the inverse is accurate too: its error grows as the square of its size."""
        return self.error <= _EPSILON * _RELIABLE

    def twins(self) -> Iterator["Factors"]:
        """Yield the factors in slightly different gauges, which round differently."""
        rng = np.random.default_rng(0)
        while True:
            gauge = self.dimers.gauge + rng.uniform(-0.25, 0.25, self.dimers.n)
            with np.errstate(all="ignore"):
                twin = Factors(self.dimers._replace(gauge=gauge), self._black)
            yield twin

    def observed_error(self) -> float:
        """Return a second estimate of the error of `log_sum`, from its scatter among twins.

        Around odd cycles it is much sharper, because the first-order term cancels there.
        """
        sums = [self.log_sum, *(twin.log_sum for twin in islice(self.twins(), _TWINS))]
        return _SAFETY * (max(sums) - min(sums)) if math.isfinite(sum(sums)) else math.inf

    def column(self, v: int) -> Floats:
        """Return column v of the inverse of K."""
        unit = np.zeros(self.dimers.n)
        unit[v] = 1
        if (black := self._black) is None:
            found: Floats = self._lu.solve(unit)
            # The inverse is skew-symmetric, and the worst of its error is symmetric.
            return found if self.is_reliable else (found - self._lu.solve(unit, "T")) / 2
        if black[v]:
            unit[~black], unit[v] = self._lu.solve(unit[black]), 0
        else:
            unit[black], unit[v] = -self._lu.solve(unit[~black], "T"), 0
        return unit

    def log_sizes(self) -> Floats | None:
        """Return the logarithm of the size of each row of the inverse; None if that is unknown."""
        if self._lu is None:
            return None
        sizes = np.abs(self._response).max(axis=1)
        if (black := self._black) is not None:
            whites, sizes = sizes, np.empty(self.dimers.n)
            sizes[~black] = whites
            sizes[black] = np.abs(self._lu.solve(self._probes, "T")).max(axis=1)
        return np.log(np.clip(sizes, 1, None)) if np.isfinite(sizes).all() else None


def best_factors(dimers: Dimers, clock: Clock) -> Factors:
    """Return the factors with the least error, for dimers that are `reduced`."""
    import_whole("scipy.sparse.linalg")
    black: Any = dimers.part % 2 == 1
    if 2 * np.count_nonzero(black) < dimers.n:  # some component has only one colour
        black = None
    spread = float(np.ptp(dimers.log_weights))
    with np.errstate(all="ignore"):
        if spread or dimers.gauge.any() or dimers.log_weights[0]:
            dimers = _balanced(dimers)
        best = _regauged(dimers, black, clock)
        if not best.is_good and _MILD_RANGE < spread < _MILD_RANGE * 2**_MOST_STAGES:
            best = min(best, _annealed(dimers, black, spread, clock), key=lambda x: x.error)
    return best


def _regauged(dimers: Dimers, black: np.ndarray | None, clock: Clock) -> Factors:
    """Return the best factors from repeatedly moving the inverse's row norms into the gauge."""
    clock.insist(0, None)
    best = latest = Factors(dimers, black)
    least, idle = math.inf, 0
    while not best.is_good and (sizes := latest.log_sizes()) is not None:
        # The mean shows progress while the largest rows are still beyond measure.
        idle = 0 if sizes.mean() < 0.9 * least else idle + 1
        least = min(least, sizes.mean())
        if idle >= _PATIENCE:
            break
        clock.insist(0, None)
        gauge = latest.dimers.gauge + sizes
        latest = Factors(_balanced(dimers._replace(gauge=gauge)), black)
        best = min(best, latest, key=lambda x: x.error)
    return best


def _annealed(dimers: Dimers, black: np.ndarray | None, spread: float, clock: Clock) -> Factors:
    """Return factors found by continuation: from a root of the weights, squared in stages."""
    gauge = np.zeros(dimers.n)
    for stage in range(math.ceil(math.log2(spread / _MILD_RANGE)), -1, -1):
        milder = dimers._replace(log_weights=dimers.log_weights / 2**stage, gauge=2 * gauge)
        factors = _regauged(_balanced(milder), black, clock)
        gauge = factors.dimers.gauge
    return factors


def _balanced(dimers: Dimers) -> Dimers:
    """Return the model with entries summing to about 1 at each node, by a few Sinkhorn steps.

    Many steps would do harm: their limit is not the gauge in which the inverse is small.
    """
    tail, gauge = dimers.ends.ravel(), dimers.gauge
    for _ in range(_BALANCING_STEPS):
        logs = np.repeat(dimers.log_weights + gauge[tail[::2]] + gauge[tail[1::2]], 2)
        largest = np.full(dimers.n, -np.inf)
        np.maximum.at(largest, tail, logs)
        gauge = gauge - (largest + np.log(np.bincount(tail, np.exp(logs - largest[tail])))) / 2
    return dimers._replace(gauge=gauge)
