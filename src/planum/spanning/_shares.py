"""Cutting the trees of a graph into shares of about equal size, without listing them.

A cut turns a piece into two whose trees are disjoint, and says what fraction falls to the first.
So the pieces lie side by side on the line from 0 to 1. Those that straddle the border of a share
are cut again until they are negligible. All arithmetic is exact, so every machine cuts alike.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from planum.core.parts import components
from planum.spanning._condensation import presence
from planum.spanning.pieces import Core, Piece, bouquet, core_of

_GRAIN = 256  # a piece is negligible when this many make a share
_NEIGHBOURHOOD = 64  # a block whose core is larger has too many trees for any listing to end


def share(piece: Piece, index: int, shares: int) -> Iterator[Piece]:
    """The pieces whose trees make up one share."""
    low, high = Fraction(index, shares), Fraction(index + 1, shares)
    stack = [(piece, Fraction(0), Fraction(1))]
    while stack:
        piece, left, right = stack.pop()
        if right <= low or high <= left:
            continue
        straddles = left < low or high < right
        if straddles and (right - left) * shares * _GRAIN > 1 and (piece := bouquet(piece)).n > 1:
            one, other, fraction = _cut(piece)
            middle = left + (right - left) * fraction
            stack += (other, middle, right), (one, left, middle)
        elif low <= (left + right) / 2 < high:
            yield piece


def _cut(piece: Piece) -> tuple[Piece, Piece, Fraction]:
    core = core_of(piece)
    if (cycles := np.flatnonzero(core.ends[:, 0] == core.ends[:, 1])).size:
        edges = _edges_of(core, cycles[0])  # a tree lacks one of them, in one half or the other
        half = len(edges) // 2
        return _with(piece, edges[half:]), _with(piece, edges[:half]), Fraction(half, len(edges))
    node = 1 + int(np.argmin(np.bincount(core.ends.reshape(-1))[1:]))
    around = np.flatnonzero((core.ends == node).any(axis=1))
    chain = int(around[np.argmax(core.lengths[around])])
    chance = _chance(core, node, chain)
    if core.lengths[chain] > 1:
        edges = _edges_of(core, chain)
        return _with(piece, edges), _with_all_but_one(piece, edges), chance
    parallel = around[core.ends[around].sum(axis=1) == core.ends[chain].sum()]
    edges = core.member[core.start[parallel[: (len(parallel) + 1) // 2]]]
    return _with_one(piece, edges), _without(piece, edges), chance * len(edges)


def _edges_of(core: Core, chain: int) -> np.ndarray:
    return core.member[core.start[chain] : core.start[chain + 1]]


def _chance(core: Core, node: int, chain: int) -> Fraction:
    """The fraction of the trees that hold a whole chain. Nodes far from it are taken as node 0."""
    first, dart = Piece(core.n, core.ends, core.member, core.member).darts_by_node()
    tail = core.ends.reshape(-1)
    near, number = [node], np.zeros(core.n, np.int32)
    number[node] = 1
    for v in near:
        for w in tail[dart[first[v] : first[v + 1]] ^ 1].tolist():
            if w and not number[w] and len(near) < _NEIGHBOURHOOD:
                near.append(w)
                number[w] = len(near)
    ends = number[core.ends]
    kept = ends.any(axis=1)
    kinds, times = np.unique(
        np.column_stack([ends[kept], core.lengths[kept]]), axis=0, return_counts=True
    )
    edges = [
        (u, v, Fraction(count, length))
        for (u, v, length), count in zip(kinds.tolist(), times.tolist(), strict=True)
    ]
    u, v = ends[chain].tolist()
    return presence(len(near) + 1, edges, (u, v, Fraction(1, int(core.lengths[chain]))))


def _with(piece: Piece, edges: np.ndarray) -> Piece:
    """The trees that hold all of `edges`, which make no cycle."""
    n, merged = components(piece.n, piece.ends[edges].reshape(-1))
    fixed = np.concatenate([piece.fixed, piece.ids[edges]])
    return Piece.of(n, merged[piece.ends], piece.ids, fixed)


def _without(piece: Piece, edges: np.ndarray) -> Piece:
    return piece._replace(ends=np.delete(piece.ends, edges, 0), ids=np.delete(piece.ids, edges))


def _with_one(piece: Piece, parallel: np.ndarray) -> Piece:
    """The trees that hold one of some parallel edges: these become a block of their own."""
    n, merged = components(piece.n, piece.ends[parallel[0]])
    ends = merged[piece.ends]
    ends[parallel] = 0, n
    return Piece.of(n + 1, ends, piece.ids, piece.fixed)


def _with_all_but_one(piece: Piece, chain: np.ndarray) -> Piece:
    """The trees that lack one edge of a chain: it is closed into a cycle of its own."""
    ends = piece.ends.copy()
    nodes, times = np.unique(ends[chain], return_counts=True)
    one, other = nodes[times == 1]
    ends[chain] = np.where(ends[chain] == one, other, ends[chain])
    return piece._replace(ends=ends)
