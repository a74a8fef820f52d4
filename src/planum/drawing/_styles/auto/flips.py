"""Embedding each block like a layout with crossings: the flips and orders at separation pairs."""

import cython
import numpy as np

from planum.connectivity.triconnected import PARALLEL, RIGID, Decomposition, decompose
from planum.core.cycles import face_cycles
from planum.planarity.edge_addition import prove

if cython.compiled:
    from cython.cimports.libc.math import sqrt
    from cython.cimports.planum.core.kernel import ConstInts, Floats, Ints
else:
    from math import sqrt

    from planum.core.kernel import ConstInts, Floats, Ints


def embedded_blocks(n: int, tail: np.ndarray, block: np.ndarray, z: np.ndarray) -> np.ndarray:
    """Return the rotation of each block by itself, for nodes at the complex points `z`."""
    tree = decompose(n, tail)
    apart, order = tree.separated(), _from_the_outline(tree, tail, block, z)
    succ = prove(len(apart.node), apart.tail)[1]
    follow_guide(tree, list(reversed(order)), succ, swept_areas(tree.tail, z))
    return _glued(tree, succ, len(tail))


def faces_of(succ: np.ndarray) -> np.ndarray:
    return face_cycles(succ, np.empty(0, np.int32))[0]


def swept_areas(tail: np.ndarray, z: np.ndarray) -> np.ndarray:
    """Return the signed area between each dart and the origin: the shoelace formula's terms."""
    return np.asarray((z[tail].conjugate() * z[tail[np.arange(len(tail)) ^ 1]]).imag / 2)


def follow_guide(
    tree: Decomposition, order: list[tuple[int, int]], succ: Ints, swept: Floats
) -> None:
    """Order the parallel parts from right to left, and mirror the rigid ones that lie reversed.

    `order` has each skeleton before its parent, with the link `up` that leads there. A link
    represents a part of the graph. By dart, `swept` is the area that a path through the part
    sweeps.
    """
    start: ConstInts = tree.start
    twin: ConstInts = tree.twin
    face: Ints = np.array(faces_of(np.asarray(succ)))
    area: Floats = np.zeros(len(succ))  # by face; zero between skeletons
    kinds = tree.kind.tolist()
    skeleton: cython.int
    up: cython.int
    d: cython.int
    for skeleton, up in order:
        begin: cython.int = 2 * start[skeleton]
        end: cython.int = 2 * start[skeleton + 1]
        if kinds[skeleton] == PARALLEL:
            _order_bond(tree.tail[begin:end].tolist(), begin, up, succ, face, swept)
        for d in range(begin, end):
            if d >> 1 != up:
                area[face[d]] += swept[d]
        if twin[up] >= 0:
            swept[2 * twin[up]] = (area[face[2 * up + 1]] - area[face[2 * up]]) / 2
            swept[2 * twin[up] + 1] = -swept[2 * twin[up]]
        area[face[2 * up]] = area[face[2 * up + 1]] = 0
        vote: cython.double = 0
        for d in range(begin, end):
            vote += sqrt(area[face[d]]) if area[face[d]] > 0 else -sqrt(-area[face[d]])
            area[face[d]] = 0
        if kinds[skeleton] == RIGID and vote < 0:
            ring = np.asarray(succ)
            ring[ring[begin:end].copy()] = np.arange(begin, end)


@cython.cfunc
def _order_bond(
    tails: list[int], begin: cython.int, up: cython.int, succ: Ints, face: Ints, swept: Floats
) -> cython.int:
    """Let the darts beside that of `up` follow it counter-clockwise, by decreasing swept area."""
    pole, ahead = tails[2 * up - begin], []
    d: cython.int
    for d in range(begin, begin + len(tails)):
        if tails[d - begin] == pole and d >> 1 != up:
            ahead.append((-swept[d], d))
    ahead.sort()
    ahead.append((0.0, 2 * up))
    last: cython.int = 2 * up
    for _, d in ahead:
        succ[last], succ[d ^ 1] = d, last ^ 1
        face[last] = face[d ^ 1] = last
        last = d
    return 0


def _from_the_outline(
    tree: Decomposition, tail: np.ndarray, block: np.ndarray, z: np.ndarray
) -> list[tuple[int, int]]:
    """Return each skeleton that has a choice, after its parent, with the link that leads there.

    A root has an edge on the outline of its block instead.
    """
    middle = z[tail].reshape(-1, 2).mean(axis=1)
    centre = (np.bincount(block, middle.real) + 1j * np.bincount(block, middle.imag)) / np.bincount(
        block
    )
    order = np.lexsort((np.abs(middle - centre[block]), block))
    outermost = order[np.cumsum(np.bincount(block)) - 1]
    link = np.empty(len(block), np.int32)
    link[tree.edge[tree.edge >= 0]] = np.flatnonzero(tree.edge >= 0)
    free = (np.diff(tree.roots) > 1) | (tree.kind[tree.roots[: len(tree.roots) - 1]] == RIGID)
    owner, twin, start = tree.owners().tolist(), tree.twin.tolist(), tree.start.tolist()
    found = [(owner[up], up) for up in link[outermost[free]].tolist()]
    for skeleton, up in found:
        below = (twin[i] for i in range(start[skeleton], start[skeleton + 1]) if i != up)
        found += [(owner[i], i) for i in below if i >= 0]
    return found


def _glued(tree: Decomposition, succ: np.ndarray, size: int) -> np.ndarray:
    """Return the rotation of the real edges, by gluing the skeletons along their virtual edges."""
    darts = np.arange(len(succ))
    real = tree.edge[darts >> 1] >= 0
    onward = np.where(real, darts, succ[2 * tree.twin[darts >> 1] + (darts & 1)])
    while not real[onward].all():
        onward = onward[onward]
    own = 2 * tree.edge[darts >> 1] + (darts & 1)
    glued = np.empty(size, np.int32)
    glued[own[real]] = own[onward[succ[real]]]
    return glued
