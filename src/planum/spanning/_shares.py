"""Partitioning the trees of a graph into shares of about equal size, without listing them.

A cut splits a piece into two with disjoint sets of trees, and gives the first one's fraction of
them. So the pieces are intervals of [0, 1]. Those that straddle the border of a share are cut again
until they are negligible. All arithmetic is exact, so every machine cuts alike.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from planum.core.parts import components
from planum.spanning._condensation import edge_probability
from planum.spanning.pieces import ChainCore, GraphPiece, bouquet, core_of

_GRAIN = 256  # a piece is negligible when this many make a share
_NEIGHBOURHOOD = 64  # a block whose core is larger has too many trees for any listing to end


def share(piece: GraphPiece, index: int, shares: int) -> Iterator[GraphPiece]:
    """Yield the pieces whose trees make up one share."""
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


def _cut(piece: GraphPiece) -> tuple[GraphPiece, GraphPiece, Fraction]:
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


def _edges_of(core: ChainCore, chain: int) -> np.ndarray:
    return core.member[core.start[chain] : core.start[chain + 1]]


def _chance(core: ChainCore, node: int, chain: int) -> Fraction:
    """Return the fraction of trees that hold a whole chain. Far nodes are merged into node 0."""
    first, dart = GraphPiece(core.n, core.ends, core.member, core.member).darts_by_node()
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
    return edge_probability(len(near) + 1, edges, (u, v, Fraction(1, int(core.lengths[chain]))))


def _with(piece: GraphPiece, edges: np.ndarray) -> GraphPiece:
    """Return the piece whose trees hold all of `edges`, which form no cycle."""
    n, merged = components(piece.n, piece.ends[edges].reshape(-1))
    fixed = np.concatenate([piece.fixed, piece.ids[edges]])
    return GraphPiece.of(n, merged[piece.ends], piece.ids, fixed)


def _without(piece: GraphPiece, edges: np.ndarray) -> GraphPiece:
    return piece._replace(ends=np.delete(piece.ends, edges, 0), ids=np.delete(piece.ids, edges))


def _with_one(piece: GraphPiece, parallel: np.ndarray) -> GraphPiece:
    """Return the piece whose trees hold one of the `parallel` edges, which become a block."""
    n, merged = components(piece.n, piece.ends[parallel[0]])
    ends = merged[piece.ends]
    ends[parallel] = 0, n
    return GraphPiece.of(n + 1, ends, piece.ids, piece.fixed)


def _with_all_but_one(piece: GraphPiece, chain: np.ndarray) -> GraphPiece:
    """Return the piece whose trees lack one edge of `chain`, which is closed into a cycle."""
    ends = piece.ends.copy()
    nodes, times = np.unique(ends[chain], return_counts=True)
    one, other = nodes[times == 1]
    ends[chain] = np.where(ends[chain] == one, other, ends[chain])
    return piece._replace(ends=ends)
