"""Optimal edge insertion over all embeddings (Gutwenger, Mutzel and Weiskircher, 2005): O(n + m).

The new edge from u to v passes a path of blocks, and in each a path of skeletons of its SPQR-tree.
Only the rigid ones cost anything. The subgraph behind a virtual edge costs the same to cross
however it is embedded, so a shortest path in the dual of any one embedding is optimal for its
skeleton.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from planum.connectivity.triconnected import RIGID, Decomposition, decompose
from planum.core.dual_search import dual_search
from planum.core.kernel import Floats, Ints
from planum.core.parts import components, renumbered
from planum.core.rotation import rotation_of
from planum.core.search import depth_first
from planum.crossings._expansion import Meetings, plane_pieces
from planum.crossings._sketch import Picture
from planum.planarity.edge_addition import prove
from planum.planarity.nonplanar_core import NonplanarCore


def redrawn(core: NonplanarCore, picture: Picture, e: int) -> Picture:
    """Return the picture with edge e inserted, or reinserted, optimally over all embeddings.

    The picture's segments must come edge by edge, each from its first end on, as the result's do.
    """
    n, (tail, _, owner) = len(core.node), picture
    ends, owner = tail.reshape(-1, 2)[owner != e], owner[owner != e]
    u, v = core.tail[2 * e : 2 * e + 2].tolist()
    nodes = int(tail.max()) + 1
    crossed = insertion_path(nodes, ends.ravel(), core.weights[owner], u, v)
    is_crossing = np.bincount(ends.ravel(), minlength=nodes) == 4
    before = np.flatnonzero(is_crossing[ends[:, 1]] & (ends[:, 1] >= n))
    new = np.arange(len(crossed))
    drawn = np.union1d(owner, e)
    meetings = Meetings(
        np.searchsorted(
            drawn, np.concatenate((owner[before], owner[crossed], np.full(len(new), e)))
        ),
        np.concatenate((2 * before + 1, 2 * crossed, new)),
        np.concatenate((ends[before, 1], nodes + new, nodes + new)),
    )
    pieces = plane_pieces(n, core.tail.reshape(-1, 2)[drawn].ravel(), [meetings])
    return pieces.ends.ravel(), pieces.succ, drawn[pieces.origin].astype(np.int32)


def insertion_path(n: int, tail: Ints, weights: Floats, u: int, v: int) -> np.ndarray:
    """Return the edges that an optimal new edge u-v crosses, in order. u and v are connected."""
    tree = decompose(n, tail)
    owner, crossed = tree.owners(), [np.empty(0, np.int64)]
    block = np.repeat(np.arange(len(tree.roots) - 1), np.diff(tree.roots))[owner]
    incidences = np.column_stack((tree.tail, n + np.repeat(block, 2)))
    stations = _path(n + len(tree.roots), incidences, u, v)[0]  # a node, a block, a node, ...
    for a, b, z in zip(stations[::2], stations[1::2], stations[2::2], strict=False):
        if (tree.kind[tree.roots[b - n] : tree.roots[b - n + 1]] == RIGID).any():
            crossed += _through_block(tree, owner, np.flatnonzero(block == b - n), weights, a, z)
    return np.concatenate(crossed)


def _through_block(
    tree: Decomposition, owner: Ints, links: np.ndarray, weights: Floats, a: int, z: int
) -> list[np.ndarray]:
    """Return the edges crossed in each rigid skeleton from a to z, in the block of `links`."""
    ends, skeletons = tree.tail.reshape(-1, 2), len(tree.kind)
    has_a, has_z = (set(owner[links[(ends[links] == w).any(axis=1)]].tolist()) for w in (a, z))
    virtual = links[tree.twin[links] > links]
    joins = np.column_stack((owner[virtual], owner[tree.twin[virtual]]))
    path, steps = _path(skeletons, joins, min(has_a), min(has_z))
    last = next(i for i, s in enumerate(path) if s in has_z)
    first = max(i for i, s in enumerate(path[: last + 1]) if s in has_a)
    path, steps = path[first : last + 1], steps[first:last]
    part = components(skeletons, np.delete(joins, steps, axis=0).ravel())[1]
    real = links[tree.edge[links] >= 0]
    gates = [(a,), *ends[virtual[steps]].tolist(), (z,)]
    stretches = []
    for s, (entry, exit) in zip(path, pairwise(gates), strict=True):
        if tree.kind[s] == RIGID:
            own = real[part[owner[real]] == part[s]]
            crossed = _between(ends[own], weights[tree.edge[own]], entry, exit)
            stretches.append(tree.edge[own[crossed]])
    return stretches


def _between(
    ends: np.ndarray, weights: Floats, entry: Sequence[int], exit: Sequence[int]
) -> list[int]:
    """Return the edges crossed from `entry` to `exit`: each a node, or the middle of an edge."""
    hooks = [(-1 - side, w) for side, gate in enumerate((entry, exit)) for w in gate]
    nodes, ends = renumbered(np.vstack((ends, hooks)))  # so the exit is node 0, and the entry 1
    plane = rotation_of(len(nodes), ends.ravel(), prove(len(nodes), ends.ravel())[1], True)
    search = dual_search(plane, np.append(weights, np.full(len(hooks), weights.max())))
    source, goal = (
        node if len(gate) == 2 else int(np.searchsorted(nodes, gate[0]))
        for node, gate in ((1, entry), (0, exit))
    )
    return [e for e in search.shortest_path(source, goal) if e < len(weights)]


def _path(n: int, ends: np.ndarray, start: int, goal: int) -> tuple[list[int], list[int]]:
    """Return the nodes and the edges of the one path in a forest, whose edges may repeat."""
    search = depth_first(n, ends.astype(np.int32).ravel(), goal)
    label, parent, entry, down = map(
        np.asarray, (search.label, search.parent, search.entry, search.down)
    )
    vertices = [int(np.argmax(label == start))]
    while vertices[-1]:
        vertices.append(parent[vertices[-1]])
    return label[vertices].tolist(), (down[2 * entry[vertices[:-1]] + 1] >> 1).tolist()
