"""The non-planar core of a block (Chimani and Gutwenger, 2009), by its SPQR-tree.

Each maximal planar part that is attached at two nodes, and stays planar with an edge between them,
becomes one edge whose weight is the part's minimum cut. The core has the same crossing number,
genus and (weighted) skewness as the block.
"""

from typing import NamedTuple

import numpy as np

from planum.connectivity.triconnected import PARALLEL, RIGID, SERIES, Decomposition, decompose
from planum.core.arrays import offsets
from planum.core.dual_search import dual_search
from planum.core.kernel import Floats, Ints
from planum.core.parts import components
from planum.core.rotation import rotation_of
from planum.planarity.edge_addition import is_planar, prove


class NonplanarCore(NamedTuple):
    """A simple biconnected graph, whose edge e replaces the cut `strands[start[e]:start[e + 1]]`.

    Those are darts of the block. They have the direction of e, and lie side by side in that order
    in a plane drawing of its part. So whatever crosses e can cross just them.
    """

    node: np.ndarray  # node -> that of the block
    tail: Ints
    weights: Floats
    start: Ints
    strands: np.ndarray


class PlanarParts(NamedTuple):
    """The core, and the parts that its edges replace, embedded apart with copies of their nodes.

    In `closed`, the block's m edges come first. Edge m + e closes the part of the core's edge e.
    """

    node: np.ndarray  # node of the core -> that of the block
    tail: Ints  # of the core
    copies: int
    closed: Ints  # dart -> copy
    succ: Ints  # a plane rotation of `closed`


def planar_parts(n: int, tail: Ints) -> PlanarParts | None:
    """Split a biconnected graph that is not planar; return None if it is its own core."""
    tree = decompose(n, tail)
    if len(tree.kind) == 1:
        return None
    part = _parts(tree, len(tail) // 2)
    # Each part gets its own copy of its nodes. Its two poles are those that others have too.
    keys, copy = np.unique(np.repeat(part, 2) * n + tail, return_inverse=True)
    poles = np.flatnonzero(np.bincount(keys % n)[keys % n] > 1)
    node, core_tail = np.unique(keys[poles] % n, return_inverse=True)
    closed = np.concatenate((copy, poles)).astype(np.int32)
    succ = prove(len(keys), closed)[1]
    return PlanarParts(node, core_tail.astype(np.int32), len(keys), closed, succ)


def nonplanar_core(n: int, tail: Ints, weights: Floats) -> NonplanarCore:
    """Return the core of a biconnected non-planar graph, whose weights are finite and positive."""
    m = len(weights)
    if (split := planar_parts(n, tail)) is None:
        return NonplanarCore(
            np.arange(n), tail, weights, offsets(np.ones(m, int)), 2 * np.arange(m)
        )
    parts = rotation_of(split.copies, split.closed, split.succ, True)
    costs = np.concatenate((weights, np.full(len(split.tail) // 2, np.inf)))
    crossed, start = dual_search(parts, costs).detours(
        np.arange(2 * m, len(split.closed), 2, dtype=np.int32)
    )
    cut = np.add.reduceat(weights[crossed >> 1], start[:-1])
    return NonplanarCore(split.node, split.tail, cut, start, crossed)


def _parts(tree: Decomposition, m: int) -> np.ndarray:
    """Return the part of each edge, from 0 up."""
    links, owner, apart = len(tree.edge), tree.owners(), tree.separated()
    inside, spanning = _spanned(tree, owner, apart.first, apart.tail)
    link = np.flatnonzero(~spanning)
    virtual = link[tree.twin[link] >= 0]
    bunched = link[~inside[owner[link]] | (tree.kind[owner[link]] == PARALLEL)]
    chained = link[tree.kind[owner[link]] == SERIES]
    hubs, copies = links, links + len(tree.kind)  # links that meet at one of these are one part
    one = np.concatenate((virtual, bunched, chained, chained))
    ends = apart.tail[2 * chained], apart.tail[2 * chained + 1]
    other = np.concatenate(
        (tree.twin[virtual], hubs + owner[bunched], copies + ends[0], copies + ends[1])
    )
    joins = np.column_stack((one, other)).astype(np.int32).ravel()
    group = components(copies + len(apart.node), joins)[1][:links]
    part = np.empty(m, np.int64)
    part[tree.edge[tree.edge >= 0]] = np.unique(group[tree.edge >= 0], return_inverse=True)[1]
    return part


def _spanned(
    tree: Decomposition, owner: Ints, first: Ints, tail: Ints
) -> tuple[np.ndarray, np.ndarray]:
    """Return the skeletons and links of the smallest subtree with all non-planar skeletons."""
    large = np.flatnonzero((tree.kind == RIGID) & (np.diff(tree.start) >= 9)).tolist()
    inside = np.zeros(len(tree.kind), bool)
    for s in large:
        own = tail[2 * tree.start[s] : 2 * tree.start[s + 1]] - first[s]
        inside[s] = len(large) == 1 or not is_planar(int(first[s + 1] - first[s]), own)
    spanning = np.zeros(len(tree.edge), bool)
    if (total := int(inside.sum())) > 1:
        below, parent = inside.astype(int).tolist(), owner[tree.twin[tree.start[:-1]]].tolist()
        for s in range(len(below) - 1, 0, -1):
            below[parent[s]] += below[s]
        upward = tree.start[:-1][(np.array(below) > 0) & (np.array(below) < total)]
        spanning[upward] = spanning[tree.twin[upward]] = True
        inside[owner[spanning]] = True
    return inside, spanning
