"""Sparse stress (Ortmann, Klimenta and Brandes), which ignores crossings: O(n pivots + m) a sweep.

Each node in turn moves to the weighted mean of the positions that its terms ask for.

xy[2v], xy[2v + 1]        node -> its point
start[v], head[k]         the neighbours of v are head[start[v]] .. head[start[v + 1] - 1]
length[k]                 the ideal distance from v to that neighbour
pivot[i], share[i]        a node, and how many nodes it represents
spacing[v * pivots + i]   the ideal distance from v to pivot[i]
pinned[v]                 whether v stays where it is
first[b], after[v]        the nodes in bucket b of a hashed grid of unit cells; -1 ends the list
"""

from typing import Any

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.libc.math import floor, sqrt
    from cython.cimports.planum.core.kernel import (
        ConstBytes,
        ConstFloats,
        ConstInts,
        Floats,
        Ints,
        poll,
    )
else:
    from math import floor, sqrt

    from planum.core.kernel import ConstBytes, ConstFloats, ConstInts, Floats, Ints, poll


def hops_from(start: ConstInts, head: ConstInts, source: cython.int) -> np.ndarray:
    """Return the distances in edges from a node of a connected graph, by breadth-first search."""
    hops: Ints = np.full(len(start) - 1, -1, np.int32)
    queue: Ints = ints(len(start))
    size: cython.int = 1
    done: cython.int = 0
    k: cython.int
    with cython.nogil:
        queue[0], hops[source] = source, 0
        while done < size:
            v: cython.int = queue[done]
            done += 1
            for k in range(start[v], start[v + 1]):
                w: cython.int = head[k]
                is_new: cython.bint = hops[w] < 0
                hops[w] += is_new * (hops[v] + 2)
                queue[size] = w
                size += is_new
    return np.asarray(hops)


def anneal(xy: Floats, spacing: ConstFloats, pairs: ConstInts, sweeps: cython.int) -> None:
    """Minimize full stress in place, by Zheng, Pawar and Goodman's stochastic gradient descent.

    Its early steps are long, so it escapes from many local minima. `spacing` is square, and
    `pairs` lists its entries above the diagonal in random order.
    """
    count: cython.int = len(xy) // 2
    distances = np.asarray(spacing)[pairs]
    step: cython.double
    k: cython.int
    for step in np.geomspace(distances.max() ** 2, 0.1 * distances.min() ** 2, sweeps):
        for k in range(len(pairs)):
            v: cython.int = 2 * (pairs[k] // count)
            w: cython.int = 2 * (pairs[k] % count)
            wanted: cython.double = spacing[pairs[k]]
            dx: cython.double = xy[w] - xy[v]
            dy: cython.double = xy[w + 1] - xy[v + 1]
            part: cython.double = min(1.0, step / (wanted * wanted)) / 2
            part *= 1 - wanted / sqrt(dx * dx + dy * dy + 1e-18)
            xy[v] += part * dx
            xy[v + 1] += part * dy
            xy[w] -= part * dx
            xy[w + 1] -= part * dy


@cython.final
@cython.cclass
class Stress:
    """The sparse stress solver, which moves the points of `xy` in place."""

    def __init__(
        self,
        xy: Floats,
        start: ConstInts,
        head: ConstInts,
        length: ConstFloats,
        pinned: ConstBytes,
        pivots: Any,
    ) -> None:
        self.n = len(pinned)
        self.xy = xy
        self.start = start
        self.head = head
        self.length = length
        self.pinned = pinned
        self.pivot = pivots.nodes
        self.share = pivots.share
        self.spacing = pivots.spacing.ravel()
        self.pivots = len(self.pivot)
        self.mask = (2 << len(pinned).bit_length()) - 1
        self.first = ints(self.mask + 1)
        self.after = ints(self.n)
        self.fx = self.fy = self.weight = self.far = 0.0

    def run(self, sweeps: cython.int, far: cython.double, repulsion: cython.double) -> None:
        """Run sweeps. `far` weights the pivots, and `repulsion` the nodes nearer than 1."""
        self.far = far
        with cython.nogil:
            for _ in range(sweeps):
                self.sweep(repulsion)

    def sweep(self, repulsion: cython.double) -> cython.int:
        poll(-1 if self.n > 1000 else 0)
        v: cython.int
        k: cython.int
        if repulsion > 0:
            for k in range(self.mask + 1):
                self.first[k] = -1
            for v in range(self.n):
                k = self.bucket(v, 0, 0)
                self.after[v] = self.first[k]
                self.first[k] = v
        for v in range(self.n):
            if self.pinned[v]:
                continue
            self.fx = self.fy = 0
            self.weight = 1e-12
            row: cython.Py_ssize_t = cython.cast(cython.Py_ssize_t, v) * self.pivots
            for k in range(self.pivots):
                wanted: cython.double = self.spacing[row + k]
                if wanted > 0:
                    pull: cython.double = self.share[k] / (
                        wanted * wanted + 4 * (self.share[k] - 1)
                    )
                    self.add_term(v, self.pivot[k], wanted, self.far * pull)
            for k in range(self.start[v], self.start[v + 1]):
                self.add_term(v, self.head[k], self.length[k], 1 / max(1.0, self.length[k]))
            if repulsion > 0:
                self.add_repulsion(v, repulsion)
            gain: cython.double = (1.0 if repulsion > 0 else 1.6) / self.weight
            self.xy[2 * v] += gain * self.fx
            self.xy[2 * v + 1] += gain * self.fy
        return 0

    def add_term(
        self, v: cython.int, w: cython.int, wanted: cython.double, weight: cython.double
    ) -> cython.void:
        dx: cython.double = self.xy[2 * w] - self.xy[2 * v]
        dy: cython.double = self.xy[2 * w + 1] - self.xy[2 * v + 1]
        force: cython.double = weight * (1 - wanted / sqrt(dx * dx + dy * dy + 1e-18))
        self.fx += force * dx
        self.fy += force * dy
        self.weight += weight

    def add_repulsion(self, v: cython.int, repulsion: cython.double) -> cython.void:
        """Add the repulsion of nearby nodes. At most 12 in a bucket count, which bounds the
        time.
        """
        cell: cython.int
        for cell in range(9):
            w: cython.int = self.first[self.bucket(v, cell % 3 - 1, cell // 3 - 1)]
            for _ in range(12):
                if w < 0:
                    break
                dx: cython.double = self.xy[2 * w] - self.xy[2 * v]
                dy: cython.double = self.xy[2 * w + 1] - self.xy[2 * v + 1]
                if w != v and dx * dx + dy * dy < 1:
                    self.add_term(v, w, 1, repulsion)
                w = self.after[w]

    def bucket(self, v: cython.int, right: cython.int, up: cython.int) -> cython.int:
        i: cython.longlong = cython.cast(cython.longlong, floor(self.xy[2 * v])) + right
        j: cython.longlong = cython.cast(cython.longlong, floor(self.xy[2 * v + 1])) + up
        return cython.cast(cython.int, (i * 40503 + j) & self.mask)
