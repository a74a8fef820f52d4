"""Char's algorithm and MOD-CHAR (Jayakumar's thesis, chapters 3 and 5).

Vertices are 0..root, and each but the root has a higher neighbour. Each picks one of its *arcs*,
the thesis's DIGIT, and the picks run like an odometer whose last vertex turns fastest. When k
moves on, all higher vertices hold their first arcs, which lead up, so only k can close a cycle.

first[k]   vertex -> arc     the arcs of k are first[k] .. first[k + 1] - 1; the first is REF
head[a]    arc -> vertex
edge[a]    arc -> edge id
at[k]      vertex -> arc     its current pick
link[k]    vertex -> vertex  head[at[k]]; with compression, the first higher vertex on its path
row[k]     vertex -> edge id edge[at[k]]; after these come the edges that every tree has

MOD-CHAR alone:

label[v]   vertex -> vertex  the first vertex from k up on the path from v, where k is being tried
stamp[v]   vertex -> count   the labelling that set label[v], so that none has to be cleared
free[a]    arc -> flag       1 if the arc closes no cycle, for the current picks below its tail
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Ints, poll
    from cython.cimports.planum.spanning._rows import copy_row
else:
    from planum.core.kernel import Ints, poll
    from planum.spanning._rows import copy_row


@cython.final
@cython.cclass
class Char:
    """The enumerator. `resets` counts the thesis's steps of type 1, and `accesses` of type 2."""

    def __init__(
        self,
        first: np.ndarray,
        head: np.ndarray,
        edge: np.ndarray,
        fixed: np.ndarray,
        compress: bool,
        labelled: bool,
    ) -> None:
        root = len(first) - 2
        self.root = root
        self.first, self.head, self.edge = first, head, edge
        self.at = first[:root].copy()
        self.link = head[first[:root]]
        self.row = np.concatenate([edge[first[:root]], fixed])
        self.compress, self.labelled = compress, labelled
        self.label = ints(root if labelled else 0)
        self.stamp = np.zeros(root if labelled else 0, np.int64)
        self.free = ints(len(head) if labelled else 0)
        self.started = self.finished = False
        self.non_trees = self.accesses = self.resets = self.labellings = 0

    def fill(self, out: Ints) -> int:
        """Write the next trees into `out`, row after row, and return their number."""
        width: cython.Py_ssize_t = len(self.row)
        room: cython.Py_ssize_t = len(out) // width
        rows: cython.Py_ssize_t = 0
        with cython.nogil:
            while rows < room and not self.finished:
                if not self.started:
                    self.started = True
                elif not (self.next_by_labels() if self.labelled else self.next_by_paths()):
                    self.finished = True
                    break
                copy_row(out, rows * width, self.row)
                rows += 1
        return rows

    def next_by_paths(self) -> cython.bint:
        """Test each sequence by following the picks from k until they return to it or pass it."""
        k: cython.int = self.root - 1
        while k >= 0:
            a: cython.int = self.at[k] + 1
            while a < self.first[k + 1]:
                j: cython.int = self.head[a]
                followed: cython.int = 1
                while j < k:
                    j = self.link[j]
                    followed += 1
                self.accesses += followed
                if j > k:
                    self.choose(k, a)
                    if self.compress:
                        self.link[k] = j
                    self.resets += self.root - 1 - k
                    return True
                self.non_trees += 1
                poll(self.non_trees)
                a += 1
            self.choose(k, self.first[k])
            k -= 1
        return False

    def next_by_labels(self) -> cython.bint:
        """Test all the arcs of k at once, when it first leaves REF."""
        k: cython.int = self.root - 1
        while k >= 0:
            if self.at[k] == self.first[k]:
                self.label_neighbours(k)
                poll(self.labellings)
            a: cython.int = self.at[k] + 1
            while a < self.first[k + 1]:
                self.accesses += 1
                if self.free[a]:
                    self.choose(k, a)
                    self.accesses += 1
                    self.resets += self.root - 1 - k
                    return True
                self.non_trees += 1
                a += 1
            self.choose(k, self.first[k])
            k -= 1
        return False

    def label_neighbours(self, k: cython.int) -> cython.void:
        """Mark the free arcs of k. Walks stop at labels, so a pick is followed at most twice."""
        self.labellings += 1
        a: cython.int
        for a in range(self.first[k] + 1, self.first[k + 1]):
            v: cython.int = self.head[a]
            while v < k and self.stamp[v] != self.labellings:
                v = self.link[v]
            found: cython.int = self.label[v] if v < k else v
            w: cython.int = self.head[a]
            while w != v:
                self.label[w] = found
                self.stamp[w] = self.labellings
                w = self.link[w]
                self.accesses += 2
            self.free[a] = found > k
            self.accesses += 1

    def choose(self, k: cython.int, a: cython.int) -> cython.void:
        self.at[k] = a
        self.link[k] = self.head[a]
        self.row[k] = self.edge[a]
