"""Multilevel coarsening of a simple plane map, by contractions that keep it simple and plane.

Two nodes are contracted along an edge, or across a face along a temporary edge, the *link*. A
triangle on either side of it collapses: of its other two edges the *twin*, at the removed node, is
dropped. A merge is refused if it would make any other parallel edge, or collapse the outer face.

tail, succ, pred     those of `plane`; nodes and edges keep their numbers throughout
mass[v]              node -> how much has been merged into it
weight[e]            edge -> how many original edges it represents
traits[v * width..]  node -> the mean of some numbers over what has been merged into it
outer[d]             dart -> whether the outer face is on its left
level[v]             node -> the last level at which it was merged
seen[v]              node -> `stamp`, if it is a neighbour of the current node
log[FIELDS * i..]    merge -> the KEPT node and the GONE one; the LINK from the one to the other;
                     the darts LEFT and RIGHT of it at the kept node; the LEFT_TWIN and RIGHT_TWIN;
                     the FIRST and LAST dart that the kept node took over. -1 means none.
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.rotation import rotation_of

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstInts, Floats
else:
    from planum.core.kernel import Bytes, ConstInts, Floats

    KEPT, GONE, LINK, LEFT, RIGHT, LEFT_TWIN, RIGHT_TWIN, FIRST, LAST, FIELDS = range(10)
    HUB = 48  # a node of higher degree waits until its neighbours have merged


@cython.final
@cython.cclass
class Coarsening:
    """The contraction log. It modifies `mass` and `traits`; `outer` has two spare entries."""

    def __init__(
        self, tail: ConstInts, succ: ConstInts, outer: Bytes, mass: Floats, traits: Floats
    ) -> None:
        self.n = len(mass)
        self.plane = rotation_of(self.n, tail, succ)
        self.spare = self.plane.new_edge()
        self.tail = self.plane.tail
        self.succ = self.plane.succ
        self.pred = self.plane.pred
        self.outer = outer
        self.mass = mass
        self.traits = traits
        self.width = len(traits) // self.n
        self.weight = np.ones(len(tail) // 2)
        self.degree = np.bincount(tail).astype(np.int32)
        self.seen = np.zeros(self.n, np.int32)
        self.level = np.zeros(self.n, np.int32)
        self.log = ints(FIELDS * self.n)
        self.merges = self.stamp = self.levels = 0

    def coarsen(self, order: ConstInts, heaviest: cython.double) -> None:
        """Contract a matching: each node of `order` merges at most once, up to mass `heaviest`."""
        self.levels += 1
        i: cython.int
        with cython.nogil:
            for i in range(len(order)):
                if self.is_free(order[i]):
                    self.merge_along(order[i], heaviest)
            for i in range(len(order)):
                if self.is_free(order[i]):
                    self.merge_across(order[i], heaviest)

    def merged_pairs(self) -> np.ndarray:
        """Return the kept node and the removed one, for each merge so far."""
        return np.asarray(self.log).reshape(-1, FIELDS)[: self.merges, :LINK]

    def is_free(self, v: cython.int) -> cython.bint:
        free: cython.bint = self.level[v] < self.levels and self.degree[v] <= HUB
        return free and self.n - self.merges > 4

    def merge_along(self, w: cython.int, heaviest: cython.double) -> cython.void:
        """Merge w with the neighbour of least mass per edge weight, so that clusters stay round."""
        best: cython.int = -1
        least: cython.double = 1e300
        self.mark_neighbours(w)
        d: cython.int = self.plane.out[w]
        for _ in range(self.degree[w]):
            v: cython.int = self.tail[d ^ 1]
            cost: cython.double = self.mass[v] * (8 + self.degree[v]) / self.weight[d >> 1]
            light: cython.bint = self.mass[v] + self.mass[w] <= heaviest
            if light and cost < least and self.is_free(v) and self.can_merge(d):
                best, least = d, cost
            d = self.succ[d]
        if best >= 0:
            self.merge(best)

    def merge_across(self, w: cython.int, heaviest: cython.double) -> cython.void:
        """Merge w with a node two steps along a face, so that the leaves of a hub can merge."""
        self.mark_neighbours(w)
        d: cython.int = self.plane.out[w]
        for _ in range(self.degree[w]):
            back: cython.int = self.pred[d ^ 1] ^ 1
            v: cython.int = self.tail[back]
            light: cython.bint = self.mass[v] + self.mass[w] <= heaviest
            at_hub: cython.bint = self.degree[self.tail[d ^ 1]] > 4
            if light and at_hub and self.seen[v] != self.stamp and self.is_free(v):
                self.plane.insert(self.spare, w, d, v, self.pred[back])
                self.outer[self.spare] = self.outer[d]
                self.outer[self.spare ^ 1] = False
                if self.can_merge(self.spare):
                    self.degree[v] += 1
                    self.degree[w] += 1
                    self.merge(self.spare)
                    return
                self.plane.remove(self.spare)
            d = self.succ[d]

    def mark_neighbours(self, v: cython.int) -> cython.void:
        self.stamp += 1
        d: cython.int = self.plane.out[v]
        for _ in range(self.degree[v]):
            self.seen[self.tail[d ^ 1]] = self.stamp
            d = self.succ[d]

    def on_triangle(self, d: cython.int) -> cython.bint:
        closes: cython.bint = self.pred[self.pred[d ^ 1] ^ 1] == self.succ[d] ^ 1
        return closes and self.succ[d] != d

    def can_merge(self, d: cython.int) -> cython.bint:
        """Return whether d can be contracted. The neighbours of its tail must be marked."""
        left: cython.bint = self.on_triangle(d)
        right: cython.bint = self.on_triangle(d ^ 1)
        if (left and self.outer[d]) or (right and self.outer[d ^ 1]):
            return False
        common: cython.int = 0
        x: cython.int = self.succ[d ^ 1]
        while x != d ^ 1:
            common += self.seen[self.tail[x ^ 1]] == self.stamp
            x = self.succ[x]
        return common == cython.cast(cython.int, left) + cython.cast(cython.int, right)

    def merge(self, d: cython.int) -> cython.void:
        """Contract d. The end of lower degree is removed; `ScaffoldMesh.split` relies on that."""
        if self.degree[self.tail[d]] < self.degree[self.tail[d ^ 1]]:
            d ^= 1
        v: cython.int = self.tail[d]
        w: cython.int = self.tail[d ^ 1]
        left_twin: cython.int = self.pred[d ^ 1] if self.on_triangle(d) else -1
        right_twin: cython.int = self.succ[d ^ 1] if self.on_triangle(d ^ 1) else -1
        at: cython.Py_ssize_t = FIELDS * cython.cast(cython.Py_ssize_t, self.merges)
        self.log[at + KEPT] = v
        self.log[at + GONE] = w
        self.log[at + LINK] = d if d < self.spare else -1
        self.log[at + LEFT] = self.succ[d]
        self.log[at + RIGHT] = self.pred[d]
        self.log[at + LEFT_TWIN] = left_twin
        self.log[at + RIGHT_TWIN] = right_twin
        if left_twin >= 0:
            self.outer[self.succ[d] ^ 1] = self.outer[left_twin ^ 1]
            self.drop(left_twin, self.succ[d])
        if right_twin >= 0:
            self.outer[self.pred[d]] = self.outer[right_twin]
            self.drop(right_twin, self.pred[d])
        self.log[at + FIRST] = self.succ[d ^ 1] if self.degree[w] > 1 else -1
        self.log[at + LAST] = self.pred[d ^ 1] if self.degree[w] > 1 else -1
        self.plane.contract(d)
        self.degree[v] += self.degree[w] - 2
        self.level[v] = self.level[w] = self.levels
        self.blend(v, w, 1)
        self.merges += 1

    def drop(self, twin: cython.int, kept: cython.int) -> cython.void:
        self.degree[self.tail[twin]] -= 1
        self.degree[self.tail[twin ^ 1]] -= 1
        self.weight[kept >> 1] += self.weight[twin >> 1]
        self.plane.remove(twin)

    def blend(self, v: cython.int, w: cython.int, sign: cython.double) -> cython.void:
        """Add the mass and the traits of w to those of v, or with a `sign` of -1 take them out."""
        self.mass[v] += sign * self.mass[w]
        part: cython.double = sign * self.mass[w] / self.mass[v]
        ours: cython.Py_ssize_t = cython.cast(cython.Py_ssize_t, v) * self.width
        theirs: cython.Py_ssize_t = cython.cast(cython.Py_ssize_t, w) * self.width
        i: cython.int
        for i in range(self.width):
            self.traits[ours + i] += part * (self.traits[theirs + i] - self.traits[ours + i])

    def undo(self) -> cython.int:
        """Restore the masses, weights and traits from before the last merge, and return its number.

        `plane` stays coarse.
        """
        self.merges -= 1
        at: cython.Py_ssize_t = FIELDS * cython.cast(cython.Py_ssize_t, self.merges)
        self.blend(self.log[at + KEPT], self.log[at + GONE], -1)
        side: cython.int
        for side in range(2):
            twin: cython.int = self.log[at + LEFT_TWIN + side]
            if twin >= 0:
                self.weight[self.log[at + LEFT + side] >> 1] -= self.weight[twin >> 1]
        return self.merges
