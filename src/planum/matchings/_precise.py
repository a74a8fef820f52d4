"""The logarithm of Kasteleyn's Pfaffian in ball arithmetic, at increasing precision.

This handles what no gauge can correct: the cancellation around odd cycles of heavy edges, as in a
cold frustrated magnet. Arb, in python-flint, bounds every rounding error, so the answer is proved.
"""

from typing import Any

import numpy as np

from planum.core.clock import Clock
from planum.core.determinants import plan_elimination
from planum.core.extras import import_whole
from planum.matchings._dimers import Dimers

_FIRST_BITS, _MOST_BITS = 256, 2**22
_CHEAP_BITS = 1024  # up to here, an operation costs little more than Python's call of it
_RADIUS = 1e-13


def precise_log_sum(dimers: Dimers, budget: float, clock: Clock) -> float | None:
    """Return the logarithm of the weighted sum, or None if that takes over `budget` operations."""
    flint = import_whole("flint")
    ends = dimers.in_pairs()
    plan = plan_elimination(dimers.n // 2, ends >> 1)
    ends = 2 * plan.perm_c[ends >> 1] + (ends & 1)
    operations = float(np.square(np.diff(plan.L.indptr), dtype=float).sum())
    bits, before = _FIRST_BITS, flint.ctx.prec
    while bits <= _MOST_BITS and operations * max(1, bits / _CHEAP_BITS) ** 1.5 <= budget:
        flint.ctx.prec = bits
        try:
            weights = [flint.arb(x).exp() for x in dimers.log_weights.tolist()]
            found = _log_pfaffian(dimers.n, ends.tolist(), weights, clock)
        finally:
            flint.ctx.prec = before
        if found is not None and float(found.rad()) <= _RADIUS:
            return float(found.mid())
        bits *= 4
    return None


def _log_pfaffian(n: int, ends: list[list[int]], weights: list[Any], clock: Clock) -> Any:
    """Return log |Pfaffian| as a ball, eliminating pairs in order; None if a pivot may be 0."""
    rows: list[dict[int, Any]] = [{} for _ in range(n)]  # above the diagonal
    for (u, v), weight in zip(ends, weights, strict=True):
        low, high, entry = (u, v, weight) if u < v else (v, u, -weight)
        rows[low][high] = rows[low].get(high, 0) + entry
    product: Any = 1
    for k in range(0, n, 2):
        clock.insist(k, n)
        first, second = rows[k], rows[k + 1]
        rows[k] = rows[k + 1] = {}
        pivot = first.pop(k + 1)
        if not abs(pivot) > 0:
            return None
        product *= pivot
        for i, entry in first.items():
            factor, row = entry / pivot, rows[i]
            negated = -factor
            for j, other in second.items():
                if i < j:
                    row[j] = row.get(j, 0) + negated * other
                elif j < i:
                    rows[j][i] = rows[j].get(i, 0) + factor * other
    return abs(product).log()
