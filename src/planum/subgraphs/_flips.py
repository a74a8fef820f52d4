"""Graph thickness: covering a simple graph with triangulations, by annealing over edge flips.

The idea is that of Boutin, Gethner and Sulanke, "Thickness-two graphs, part one" (2008).

ends[2 * i], ends[2 * i + 1]   edge i of the triangulations, which come one after another
apex[(t * n + u) * n + v]      the third node of the face left of (u, v) in triangulation t; else -1
cover[u * n + v]   how many triangulations join u and v; one more if the graph does not
"""

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts
    from cython.cimports.planum.core.random import Random
else:
    from planum.core.kernel import ConstInts
    from planum.core.random import Random


@cython.final
@cython.cclass
class Flips:
    """The kernel. `triangles[t]` lists the faces of triangulation t; `missing` edges are in
    none.
    """

    def __init__(self, n: int, tail: ConstInts, triangles: np.ndarray, random: Random) -> None:
        self.n, self.tail, self.random = n, tail, random
        apex = np.full((len(triangles), n, n), -1, np.int32)
        for table, faces in zip(apex, triangles, strict=True):
            table[faces, np.roll(faces, 1, 1)] = np.roll(faces, 2, 1)
        cover = np.ones((n, n), np.int32)
        cover[tail, np.asarray(tail).reshape(-1, 2)[:, ::-1].ravel()] = 0
        cover += (apex >= 0).sum(axis=0, dtype=np.int32)
        self.ends = np.argwhere(np.triu(apex >= 0))[:, 1:].astype(np.int32).ravel()
        self.apex, self.cover = apex.ravel(), cover.ravel()
        self.missing: int = int(np.count_nonzero(cover == 0)) // 2

    def layer_of_edges(self) -> np.ndarray:
        """Return the first triangulation that holds each edge of the graph."""
        u, v = np.asarray(self.tail).reshape(-1, 2).T
        held = np.asarray(self.apex).reshape(-1, self.n, self.n)[:, u, v] >= 0
        return np.asarray(held.argmax(axis=0), np.int32)

    def run(self, steps: cython.int, chance: cython.double) -> None:
        """Try `steps` flips, or until none is missing. A loss is accepted with this `chance`."""
        with cython.nogil:
            while steps > 0 and self.missing > 0:
                self.flip(self.random.below(len(self.ends) // 2), chance)
                steps -= 1

    def flip(self, i: cython.int, chance: cython.double) -> cython.void:
        n: cython.int = self.n
        base: cython.int = i // (3 * n - 6) * n * n
        u: cython.int = self.ends[2 * i]
        v: cython.int = self.ends[2 * i + 1]
        a: cython.int = self.apex[base + u * n + v]
        b: cython.int = self.apex[base + v * n + u]
        if self.apex[base + a * n + b] >= 0:
            return
        loss: cython.int = self.cover[u * n + v] == 1
        loss -= self.cover[a * n + b] == 0
        if loss > 0 and self.random.uniform() >= chance:
            return
        self.missing += loss
        self.cover[u * n + v] = self.cover[v * n + u] = self.cover[u * n + v] - 1
        self.cover[a * n + b] = self.cover[b * n + a] = self.cover[a * n + b] + 1
        self.apex[base + u * n + v] = self.apex[base + v * n + u] = -1
        self.set_face(base, a, u, b)
        self.set_face(base, b, v, a)
        self.ends[2 * i], self.ends[2 * i + 1] = a, b

    def set_face(
        self, base: cython.int, a: cython.int, b: cython.int, c: cython.int
    ) -> cython.void:
        self.apex[base + a * self.n + b] = c
        self.apex[base + b * self.n + c] = a
        self.apex[base + c * self.n + a] = b
