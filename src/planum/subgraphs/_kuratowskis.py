"""Many Kuratowski subgraphs of one simple graph at a time.

kept[i]     the edges that have fitted so far
packed[d]   their tails: the input of the planarity test
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstInts
    from cython.cimports.planum.planarity.edge_addition.addition import EdgeAddition
    from cython.cimports.planum.planarity.edge_addition.isolation import Isolation
    from cython.cimports.planum.planarity.incremental.blocks import Growth
else:
    from planum.core.kernel import Bytes, ConstInts
    from planum.planarity.edge_addition.addition import EdgeAddition
    from planum.planarity.edge_addition.isolation import Isolation
    from planum.planarity.incremental.blocks import Growth


@cython.final
@cython.cclass
class Kuratowskis:
    def __init__(self, n: int, tail: ConstInts) -> None:
        self.n = n
        self.tail = tail
        self.growth = Growth(n)
        self.test = EdgeAddition(n, 3 * n)
        self.isolation = Isolation(self.test)
        self.kept = ints(3 * n)
        self.packed = ints(6 * n)

    def find(self, order: ConstInts, most: cython.int) -> np.ndarray:
        """Return the Kuratowski subgraphs of the first `most` edges that greedy insertion rejects.

        The result has a row for each, with a bool for each edge of the graph.
        """
        m: cython.Py_ssize_t = len(self.tail) // 2
        member: Bytes = np.zeros(most * m, np.uint8)
        found: cython.int = 0
        i: cython.int
        k: cython.int
        with cython.nogil:
            self.growth.clear()
            for i in range(len(order)):
                count: cython.int = self.growth.m
                self.kept[count] = order[i]
                self.packed[2 * count] = self.tail[2 * order[i]]
                self.packed[2 * count + 1] = self.tail[2 * order[i] + 1]
                if self.growth.offer(self.packed[2 * count], self.packed[2 * count + 1], True):
                    continue
                self.test.test(self.n, count + 1, self.packed)
                for k in range(self.isolation.isolate()):
                    member[found * m + self.kept[self.isolation.edges[k]]] = 1
                found += 1
                if found == most:
                    break
        return np.asarray(member).view(bool).reshape(most, m)[:found]
