"""Straight lines on a (2n - 4) x (n - 2) grid, in O(n): de Fraysseix, Pach and Pollack's shift
method, with Chrobak and Payne's relative offsets.

See "How to draw a planar graph on a grid" (1990). The map is triangulated, then peeled from the top
down to its base edge, and the vertices are put back in reverse: a canonical order. The *contour* is
the path over the top between the base's ends.

vertex[v].left, .right   its neighbours on the contour when it was last there; -1 while inside
vertex[v].slot           its slot that leads to `left`
vertex[v].chords         how many of its edges cut across below the contour; -1 once peeled
vertex[v].x, .y          x counts from vertex[v].anchor, until the last pass
vertex[v].next           its right neighbour on the contour while vertices are put back
order[i]                 the vertices as they were peeled
ready[i]                 a stack of contour vertices that had no chord when they were pushed
"""

import cython
import numpy as np

from planum.core.arrays import ints, records

if cython.compiled:
    from cython.cimports.planum.core.augment import Augmentation
    from cython.cimports.planum.core.compact import CompactMap
    from cython.cimports.planum.core.kernel import Floats, poll
else:
    from planum.core.augment import Augmentation
    from planum.core.compact import CompactMap
    from planum.core.kernel import Floats, poll


def grid_points(compact: CompactMap, outer: int) -> np.ndarray:
    """Return the point of each node of a simple plane map whose outer face is left of `outer`."""
    if compact.n < 3:
        return np.array([[0.0, 0.0], [1.0, 0.0]])[: compact.n]
    base: cython.int = int(np.argmax(np.asarray(compact.dart) == outer ^ 1)) if compact.slots else 0
    shift: Shift = Shift(Augmentation(compact, 6 * compact.n))
    points: Floats = np.empty(2 * compact.n)
    v: cython.int
    with cython.nogil:
        shift.mesh.connect()
        shift.mesh.triangulate()
        shift.peel(base)
        shift.place()
        for v in range(compact.n):
            points[2 * compact.node[v]] = shift.vertex[v].x
            points[2 * compact.node[v] + 1] = shift.vertex[v].y
    return np.asarray(points).reshape(-1, 2)


@cython.final
@cython.cclass
class Shift:
    def __init__(self, mesh: Augmentation) -> None:
        self.mesh = mesh
        self.n = mesh.compact.n
        self.vertex = records(self.n, "left right slot chords x y anchor next")
        self.order = ints(self.n)
        self.ready = ints(3 * self.n)
        self.size = 0

    def peel(self, base: cython.int) -> cython.int:
        """Find a canonical order by removing chordless contour vertices; `base` faces inwards."""
        v: cython.int
        i: cython.int
        for v in range(self.n):
            self.vertex[v].left = -1
            self.vertex[v].chords = 0
        self.first = self.mesh.tail[base]
        self.last = self.mesh.tail[self.twin(base)]
        outward: cython.int = self.mesh.succ[self.twin(base)]  # from the last to the top
        top: cython.int = self.mesh.tail[self.twin(outward)]
        self.vertex[self.first].left = self.first
        self.vertex[self.first].chords = self.vertex[self.last].chords = 2 * self.n
        self.link(self.first, top, self.mesh.succ[self.twin(outward)])
        self.link(top, self.last, outward)
        self.push(top)
        for i in range(self.n - 2):
            poll(i)
            self.size -= 1
            while self.vertex[self.ready[self.size]].chords != 0:
                self.size -= 1
            self.order[i] = self.ready[self.size]
            self.uncover(self.order[i])
        return 0

    def uncover(self, v: cython.int) -> cython.void:
        """Replace v on the contour by its lower neighbours, from left to right."""
        left: cython.int = self.vertex[v].left
        right: cython.int = self.vertex[v].right
        self.vertex[v].chords = -1
        before: cython.int = left
        k: cython.int = self.vertex[v].slot
        while before != right:
            k = self.mesh.succ[k]
            w: cython.int = self.mesh.tail[self.twin(k)]
            self.link(before, w, self.mesh.succ[self.twin(k)])
            if w != right:
                self.count_chords(w, self.mesh.tail[self.twin(self.mesh.succ[k])])
            before = w
        if self.vertex[right].left == left:  # the chord between them is on the contour now
            self.vertex[left].chords -= 1
            self.vertex[right].chords -= 1
            self.push(left)
            self.push(right)

    def count_chords(self, w: cython.int, after: cython.int) -> cython.void:
        """Count the chords of w, which is new on the contour."""
        k: cython.int = self.mesh.succ[self.vertex[w].slot]
        u: cython.int = self.mesh.tail[self.twin(k)]
        while u != after:
            if self.vertex[u].left >= 0:
                self.vertex[u].chords += 1
                self.vertex[w].chords += 1
            k = self.mesh.succ[k]
            u = self.mesh.tail[self.twin(k)]
        self.push(w)

    def link(self, left: cython.int, right: cython.int, slot: cython.int) -> cython.void:
        self.vertex[left].right = right
        self.vertex[right].left = left
        self.vertex[right].slot = slot

    def push(self, v: cython.int) -> cython.void:
        if self.vertex[v].chords == 0:
            self.ready[self.size] = v
            self.size += 1

    def place(self) -> cython.void:
        """Put each vertex where lines of slope 1 and -1 meet, after shifting the contour."""
        self.vertex[self.first].x = self.vertex[self.first].y = 0
        self.vertex[self.last].x = self.vertex[self.last].y = 0
        self.vertex[self.first].next = self.last
        i: cython.int
        v: cython.int
        for i in range(self.n - 3, -1, -1):
            v = self.order[i]
            left: cython.int = self.vertex[v].left
            right: cython.int = self.vertex[v].right
            width: cython.int = 1
            w: cython.int = self.vertex[left].next
            while w != right:
                width += self.vertex[w].x
                self.vertex[w].x = width
                self.vertex[w].anchor = v
                w = self.vertex[w].next
            width += self.vertex[right].x + 1
            self.vertex[v].x = (width + self.vertex[right].y - self.vertex[left].y) // 2
            self.vertex[v].y = self.vertex[left].y + self.vertex[v].x
            self.vertex[right].x = width - self.vertex[v].x
            w = self.vertex[left].next
            while w != right:
                self.vertex[w].x -= self.vertex[v].x
                w = self.vertex[w].next
            self.vertex[left].next = v
            self.vertex[v].next = right
        for i in range(1, self.n - 2):  # an anchor was peeled earlier, so its x is final
            v = self.order[i]
            self.vertex[v].x += self.vertex[self.vertex[v].anchor].x
        self.vertex[self.last].x = 2 * self.n - 4

    def twin(self, k: cython.int) -> cython.int:
        other: cython.int = self.mesh.twin[k] if k < self.mesh.old else k ^ 1
        return other
