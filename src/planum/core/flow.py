"""Minimum-cost flows, by the primal-dual method.

One shortest-path search from all nodes with excess updates the potentials, so that the shortest
paths from them have zero reduced cost. Then as much flow as possible is sent along such paths, and
that is repeated. With small integer costs there are few rounds.

Arc i has dart 2i forwards, and dart 2i + 1 for taking flow back.

tail[d]        dart -> node (input)
room[d]        dart -> residual capacity; so room[2i + 1] is the flow on arc i
cost[d]        dart -> the cost per unit of flow
excess[v]      node -> what it has yet to send; below 0, what it has yet to get
potential[v]   node -> such that no residual dart has a negative reduced cost, or `slack`
darts[start[v]:start[v + 1]]   those that leave v; this round has tried those before cursor[v]
distance[v]    node -> in the search, whose `heap` holds the nodes that wait
entered[v]     node -> the last stamp at which an augmenting path reached it
path[i]        the darts of that path
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.heap import Heap
    from cython.cimports.planum.core.kernel import ConstInts, poll
else:
    from planum.core.heap import Heap
    from planum.core.kernel import ConstInts, poll

ENDLESS = 2**60
FAR = cython.declare(cython.longlong, 2**60)


def min_cost_flow(
    ends: np.ndarray,
    capacity: np.ndarray,
    cost: np.ndarray,
    supply: np.ndarray,
    potential: np.ndarray | None = None,
    most_sweeps: cython.longlong = ENDLESS,
) -> tuple[np.ndarray, np.ndarray]:
    """Return a minimum-cost flow on each arc, and optimal potentials. A flow must be feasible.

    If a cost is negative, `potential` must satisfy cost + potential[u] - potential[v] >= 0. After
    `most_sweeps` passes over the network it stops early; the potentials then still satisfy that,
    and are improved.
    """
    flow: MinCostFlow = MinCostFlow(ends.astype(np.int32).ravel(), supply, potential)
    np.asarray(flow.room)[::2] = capacity
    np.asarray(flow.cost)[::2] = cost
    np.asarray(flow.cost)[1::2] = -cost
    with cython.nogil:
        flow.solve(most_sweeps)
    if flow.unsent and flow.stamp < most_sweeps:
        raise ArithmeticError("no flow meets the supplies")
    return np.asarray(flow.room)[1::2], np.asarray(flow.potential)


@cython.final
@cython.cclass
class MinCostFlow:
    def __init__(self, tail: ConstInts, supply: np.ndarray, potential: np.ndarray | None) -> None:
        self.n = len(supply)
        self.tail = tail
        self.darts, self.start = group_by(tail, self.n)
        self.room = np.zeros(len(tail), np.int64)
        self.cost = np.empty(len(tail), np.int64)
        self.excess = supply.astype(np.int64)
        self.unsent = int(supply[supply > 0].sum())
        self.potential = (
            np.zeros(self.n, np.int64) if potential is None else potential.astype(np.int64)
        )
        self.distance = np.empty(self.n, np.int64)
        self.entered = np.zeros(self.n, np.int64)
        self.cursor = ints(self.n)
        self.path = ints(self.n)
        self.heap = Heap(self.n + len(tail))
        self.stamp = 0

    def solve(self, most_sweeps: cython.longlong) -> cython.int:
        v: cython.int
        while self.unsent > 0 and self.stamp < most_sweeps and self.update_potentials():
            before: cython.longlong = self.unsent + 1
            while 0 < self.unsent < before and self.stamp < most_sweeps:
                poll(-1 if self.n > 2000 else 0)
                before = self.unsent
                self.stamp += 1
                for v in range(self.n):
                    self.cursor[v] = self.start[v]
                for v in range(self.n):
                    while self.excess[v] > 0 and self.push_from(v):
                        pass
        return 0

    def update_potentials(self) -> cython.bint:
        """Update the potentials by Dijkstra's algorithm; return whether it reaches a deficit."""
        v: cython.int
        i: cython.int
        tied: cython.int = 0  # nodes at the present distance, which wait on `path`, not in the heap
        for v in range(self.n):
            self.distance[v] = 0 if self.excess[v] > 0 else FAR
            self.path[tied] = v
            tied += self.excess[v] > 0
        farthest: cython.longlong = 0
        found: cython.bint = False
        while tied > 0 or self.heap.size > 0:
            if tied > 0:
                tied -= 1
                v = self.path[tied]
            else:
                is_stale: cython.bint = self.heap.key[0] > self.distance[self.heap.item[0]]
                v = self.heap.pop()
                if is_stale:
                    continue
            farthest = self.distance[v]
            found = found or self.excess[v] < 0
            for i in range(self.start[v], self.start[v + 1]):
                d: cython.int = self.darts[i]
                w: cython.int = self.tail[d ^ 1]
                if self.room[d] > 0 and farthest + self.slack(d) < self.distance[w]:
                    assert self.slack(d) >= 0
                    self.distance[w] = farthest + self.slack(d)
                    if self.distance[w] == farthest:
                        self.path[tied] = w
                        tied += 1
                    else:
                        self.heap.push(w, self.distance[w])
        for v in range(self.n):
            self.potential[v] += min(self.distance[v], farthest)
        return found

    def push_from(self, source: cython.int) -> cython.bint:
        """Augment along one path of zero slack, found depth-first; return whether there is one.

        A dead end is not entered again until the next stamp.
        """
        if self.entered[source] == self.stamp:
            return False
        depth: cython.int = 0
        v: cython.int = source
        d: cython.int
        self.entered[v] = self.stamp
        while self.excess[v] >= 0:
            if self.cursor[v] < self.start[v + 1]:
                d = self.darts[self.cursor[v]]
                w: cython.int = self.tail[d ^ 1]
                if self.room[d] > 0 and self.entered[w] != self.stamp and self.slack(d) == 0:
                    self.path[depth] = d
                    depth += 1
                    self.entered[w] = self.stamp
                    v = w
                else:
                    self.cursor[v] += 1
            elif depth > 0:
                depth -= 1
                v = self.tail[self.path[depth]]
            else:
                return False
        amount: cython.longlong = min(self.excess[source], -self.excess[v])
        i: cython.int
        for i in range(depth):
            amount = min(amount, self.room[self.path[i]])
        for i in range(depth):
            self.room[self.path[i]] -= amount
            self.room[self.path[i] ^ 1] += amount
            self.entered[self.tail[self.path[i]]] = 0
        self.entered[v] = 0
        self.excess[source] -= amount
        self.excess[v] += amount
        self.unsent -= amount
        return True

    def slack(self, d: cython.int) -> cython.longlong:
        spare: cython.longlong = (
            self.cost[d] + self.potential[self.tail[d]] - self.potential[self.tail[d ^ 1]]
        )
        return spare
