"""The isomorphism-invariant decomposition of a planar graph: a rooted tree for each component.

The block-cut tree is rooted at its centre, and so is the SPQR-tree of each block. Where
the centre of an SPQR-tree is a virtual edge, a bond of two links is put there. Links and their
darts are as in `connectivity.triconnected`. The nodes are renumbered in the order of the links,
which keeps neighbours together in the cache.
"""

from typing import NamedTuple

import numpy as np

from planum.connectivity.triconnected import (
    PARALLEL,
    RIGID,
    SERIES,
    Decomposition,
    Separated,
    decompose,
)
from planum.core.arrays import ints, offsets
from planum.core.kernel import Ints
from planum.core.sorting import group_by
from planum.planarity.edge_addition import prove
from planum.symmetry._centers import darts_to_center


class Tree(NamedTuple):
    kind: Ints  # skeleton -> SERIES, PARALLEL or RIGID
    start: Ints  # skeleton -> link
    tail: Ints  # dart -> node
    edge: Ints  # link -> edge; -1 if it is virtual
    twin: Ints  # link -> link; -1 if it is real
    succ: Ints  # dart -> dart: a plane rotation of each skeleton that is not a bond
    up: Ints  # skeleton -> its link to its parent; -1 at the root of a block
    above: Ints  # skeleton -> that parent; -1 at the root of a block
    anchor: Ints  # skeleton -> the parent node of its block; -1 if the block is a root
    label: Ints  # node -> that of the input


def rooted_tree(n: int, tail: Ints) -> Tree | None:
    """Return the tree, or None if the graph is not planar."""
    parts, label = _renumbered(n, decompose(n, tail))
    if (succ := _embedding(parts)) is None:
        return None
    anchor = np.repeat(_anchors(n, parts), np.diff(parts.roots))
    none = np.full(len(anchor), -1, np.int32)
    tree = Tree(*parts[:5], succ, none, none, anchor, label)
    return tree if len(parts.kind) < len(parts.roots) else _rooted_at_centers(tree)


def _renumbered(n: int, parts: Decomposition) -> tuple[Decomposition, Ints]:
    """Return the parts with new numbers for the nodes, and the old number of each."""
    _, tail, label = parts._replace(start=np.array([0, len(parts.edge)], np.int32)).separated()
    if len(label) < n:
        isolated = np.ones(n, bool)
        isolated[label] = False
        label = np.concatenate((label, np.flatnonzero(isolated)), dtype=np.int32)
    return parts._replace(tail=tail), label


def _embedding(parts: Decomposition) -> Ints | None:
    """Return a rotation of the skeletons, or None. One planarity test embeds all rigid ones."""
    succ = ints(len(parts.tail))
    if (rigid := _side_by_side(parts, RIGID)) is not None:
        darts, apart = rigid
        planar, turn = prove(len(apart.node), apart.tail)
        if not planar or darts is None:
            return turn if planar else None
        succ[darts] = darts[turn]
    if (cycles := _side_by_side(parts, SERIES)) is not None:
        darts, apart = cycles
        pairs = group_by(apart.tail, len(apart.node))[0]
        pairs = pairs if darts is None else darts[pairs]
        succ[pairs[::2]], succ[pairs[1::2]] = pairs[1::2], pairs[::2]
    return succ


def _side_by_side(parts: Decomposition, kind: int) -> tuple[np.ndarray | None, Separated] | None:
    """Return the darts of the skeletons of one kind (None for all), and their disjoint union."""
    wanted = parts.kind == kind
    if not wanted.any():
        return None
    if wanted.all():
        return None, parts.separated()
    sizes = np.diff(parts.start)
    darts = np.flatnonzero(np.repeat(wanted, 2 * sizes))
    return darts, parts._replace(start=offsets(sizes[wanted]), tail=parts.tail[darts]).separated()


def _anchors(n: int, parts: Decomposition) -> Ints:
    """Return the parent node of each block. All leaves are nodes, so no centre is an edge."""
    blocks = len(parts.roots) - 1
    if blocks <= 1:
        return np.full(blocks, -1, np.int32)
    copies = parts._replace(start=parts.start[parts.roots]).separated()
    ends = ints(2 * len(copies.node))
    ends[::2] = np.repeat(np.arange(n, n + blocks, dtype=np.int32), np.diff(copies.first))
    ends[1::2] = copies.node
    darts = darts_to_center(n + blocks, ends)[n:]
    return np.where(darts < 0, darts, ends[darts ^ 1])


def _rooted_at_centers(tree: Tree) -> Tree:
    count, links = len(tree.kind), len(tree.edge)
    first = np.flatnonzero(tree.twin > np.arange(links, dtype=np.int32)).astype(np.int32)
    link = np.column_stack((first, tree.twin[first])).ravel()  # of each dart of the SPQR-trees
    owner = np.repeat(np.arange(count, dtype=np.int32), np.diff(tree.start))[link]
    darts = darts_to_center(count, owner)
    up, above = (np.where(darts < 0, darts, ends) for ends in (link[darts], owner[darts ^ 1]))
    tied = np.flatnonzero((above > np.arange(count)) & (above[above] == np.arange(count)))
    if not len(tied):
        return tree._replace(up=up, above=above)
    halves = np.column_stack((tied, above[tied])).ravel()
    old, new = up[halves], np.arange(len(halves), dtype=np.int32)
    above[halves] = count + new // 2
    twin = np.concatenate((tree.twin, old))
    twin[old] = links + new
    none = np.full(len(halves), -1, np.int32)
    return Tree(
        np.concatenate((tree.kind, np.full(len(tied), PARALLEL, np.int32))),
        np.concatenate((tree.start, links + 1 + new[1::2])),
        np.concatenate((tree.tail, tree.tail.reshape(-1, 2)[old].ravel())),
        np.concatenate((tree.edge, none)),
        twin,
        tree.succ,
        np.concatenate((up, none[: len(tied)])),
        np.concatenate((above, none[: len(tied)])),
        np.concatenate((tree.anchor, tree.anchor[tied])),
        tree.label,
    )
