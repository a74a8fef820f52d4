"""Detecting and merging opposite arcs: (u, v) and (v, u)."""

from collections.abc import Callable

import numpy as np

from planum.core.errors import choose, warn
from planum.core.parts import bundles, has_parallel_edges
from planum.graph._attributes import weight_array
from planum.graph._parts import Parts, derived_parts

_JOINED: dict[str, Callable[[np.ndarray, np.ndarray], np.ndarray]] = {
    "mean": lambda a, b: np.where(a == b, a, a / 2 + b / 2),
    "sum": np.add,
    "min": np.minimum,
    "max": np.maximum,
}


def opposite_pairs(parts: Parts) -> tuple[np.ndarray, np.ndarray]:
    """Return the earlier and the later arc of each pair. Equal weights and shapes pair first."""
    u, v = parts.ends.reshape(-1, 2).T
    bundle = bundles(len(parts.nodes), parts.ends.reshape(-1)).of_edge
    backward = u > v
    ways = np.bincount(2 * bundle + backward, minlength=2 * len(u)).reshape(-1, 2)
    free = ((ways[:, 0] > 0) & (ways[:, 1] > 0))[bundle]
    traits = [] if parts.weights is None else [parts.weights]
    if parts.bends:
        bent = np.diff(parts.bends.start) > 0
        for extreme in (np.minimum, np.maximum):  # these do not depend on the direction
            corner = np.zeros((len(u), 2))
            corner[bent] = extreme.reduceat(parts.bends.points, parts.bends.start[:-1][bent])
            traits += list(corner.T)
    found = []
    for keys in ([bundle, *traits], [bundle])[not traits :]:
        arcs = np.flatnonzero(free)
        arcs = arcs[np.lexsort([x[arcs] for x in (*traits, backward, *keys[::-1])])]
        found.append(_matched(arcs, keys, backward))
        free[found[-1]] = False
    pairs = np.hstack(found)
    return pairs.min(axis=0), pairs.max(axis=0)


def _matched(arcs: np.ndarray, keys: list[np.ndarray], backward: np.ndarray) -> np.ndarray:
    """Return the pairs: the kth forward and the kth backward arc in each run of equal keys.

    Within a run, the forward arcs come first.
    """
    opens = np.ones(len(arcs), bool)
    opens[1:] = np.any([key[arcs[1:]] != key[arcs[:-1]] for key in keys], axis=0)
    run, back = np.cumsum(opens) - 1, backward[arcs]
    forwards = np.bincount(run[~back], minlength=len(arcs))
    later = np.flatnonzero(back)
    mate = later - forwards[run[later]]
    paired = ~back[mate]
    return np.vstack((arcs[mate[paired]], arcs[later[paired]]))


def merged_parts(parts: Parts, weights: str) -> Parts:
    join = choose("way to join weights", weights, _JOINED)
    first, second = opposite_pairs(parts)
    if parts.weights is not None:
        joined = parts.weights.copy()
        with np.errstate(over="ignore"):
            joined[first] = join(joined[first], joined[second])
        parts = parts._replace(weights=weight_array(joined, len(joined)))
    kept = np.delete(np.arange(len(parts.ends)), second)
    return derived_parts(parts, kept, directed=False, notice=None)


def warn_if_doubled(parts: Parts, answer: str) -> None:
    """Warn of opposite arcs; in an undirected graph, only if two thirds of the edges are such."""
    if parts.notice is None or parts.notice.given:
        return
    ends, m = parts.ends, len(parts.ends)
    backward = np.count_nonzero(ends[:, 0] > ends[:, 1])
    if not backward or (not parts.directed and 4 * min(backward, m - backward) <= m):
        return
    if not has_parallel_edges(len(parts.nodes), ends.reshape(-1)):
        return
    first, _ = opposite_pairs(Parts(ends, parts.nodes))
    mostly = 3 * len(first) > m and len(np.unique(ends[first])) > 2
    if mostly or (parts.directed and len(first)):
        parts.notice.given = True
        u, v = (parts.nodes[end] for end in ends[first.min()].tolist())
        warn(
            f"{2 * len(first):,} of {m:,} edges are pairs of opposite arcs, such as {(u, v)!r} and "
            f"{(v, u)!r}. Each pair counts as two edges, which changes the {answer}: "
            "merge_opposite() (--merge-opposite) makes it one"
        )
