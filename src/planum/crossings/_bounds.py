"""Lower bounds on the crossing number of a non-planar block."""

import math

import numpy as np

from planum.core.clock import Clock
from planum.subgraphs import Skewness, WeightedCore
from planum.surfaces import genus_bound

_MOST_SEARCHED = 400  # edges
_SLICE = 100_000  # steps of about 10 ns: the default budget, and between clock checks
_PATIENCE = 500  # with a time limit, it ends after this many slices without improvement

# Hill's formula is proved up to K10 (Guy, 1972), K12 (Pan and Richter, 2007) and K14
# (Aichholzer, 2021).
_LAST_COMPLETE = 14
# Zarankiewicz's is proved for a side of up to 6 (Kleitman, 1970), and up to K8,10 (Woodall, 1993).
_LAST_BIPARTITE = (6, math.inf), (8, 10)


def bound_by_counting(form: WeightedCore) -> int:
    """Return the best of Euler's formula with the girth, the crossing lemma and known values."""
    n, m = form.n, form.m
    lemma = -(-(m**3) // (29 * n**2)) if m >= 7 * n else 0  # Ackerman's constant
    return max(1, m - form.most_edges, lemma, _known_value(form))


def bound_by_search(
    form: WeightedCore, bound: int, enough: int, clock: Clock, use_time: bool
) -> int:
    """Return `bound`, raised by lower bounds on the skewness and the genus, up to `enough`.

    Both bound the crossing number: at each crossing one edge can be deleted, or routed over a
    handle.
    """
    if bound < enough and form.m <= _MOST_SEARCHED and clock.seconds_left:
        bound = _skewness_bound(form, bound, enough, clock.share(0, 0.5), use_time)
    if bound < enough and clock.seconds_left:
        # The genus is at most the skewness, but on a larger graph more of it can be proved.
        work = _PATIENCE * _SLICE if use_time else _SLICE * (form.m > _MOST_SEARCHED)
        bound = max(bound, genus_bound(form, work, clock))
    return bound


def _skewness_bound(
    form: WeightedCore, bound: int, enough: int, clock: Clock, use_time: bool
) -> int:
    skewness = Skewness(form.n, form.tail, form.girth, min(bound, form.m - form.n))
    idle = 0
    while idle < (_PATIENCE if use_time else 1) and clock.seconds_left:
        skewness.run(_SLICE, enough)
        idle = 0 if skewness.bound > bound and use_time else idle + 1
        bound = max(bound, skewness.bound)
        clock.report(0, None)
    return bound


def _known_value(form: WeightedCore) -> int:
    """Return a bound for a complete or a complete bipartite graph, and 0 for any other."""
    if 2 * form.m == form.n * (form.n - 1):
        return _complete(form.n)
    ends = form.tail.reshape(-1, 2)
    side = np.zeros(form.n, bool)
    side[ends[(ends == 0).any(axis=1)].max(axis=1)] = True
    a, b = sorted((int(side.sum()), form.n - int(side.sum())))
    if form.m == a * b and (side[ends[:, 0]] != side[ends[:, 1]]).all():
        return _complete_bipartite(a, b)
    return 0


def _complete(n: int) -> int:
    """Return a bound for Kn. Beyond the known values it counts subgraphs: a crossing has 4
    nodes.
    """
    bound = math.prod((min(n, _LAST_COMPLETE) - i) // 2 for i in range(4)) // 4
    for size in range(_LAST_COMPLETE + 1, n + 1):
        bound = -(-bound * size // (size - 4))
    return bound


def _complete_bipartite(a: int, b: int) -> int:
    """Return a bound for Ka,b with a <= b, by counting: a crossing has two nodes of either side."""
    bounds = []
    for last in _LAST_BIPARTITE:
        p, q = int(min(a, last[0])), int(min(b, last[1]))
        known = (p // 2) * ((p - 1) // 2) * (q // 2) * ((q - 1) // 2)
        bounds.append(-(-known * a * (a - 1) * b * (b - 1) // (p * (p - 1) * q * (q - 1))))
    return max(bounds)
