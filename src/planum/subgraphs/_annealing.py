"""Simulated annealing on a plane subgraph, to lower the weight of the edges left out.

The moves change the embedding in place, in the time of a few faces, so none needs a planarity test.
One inserts a missing edge and drops the edges that it would cross. The other moves a node to a face
that holds many of its neighbours. Periodically the subgraph is embedded afresh, which flips its
parts at random. An edge of infinite weight is never dropped.

darts[start[v]:start[v + 1]]   the darts of the whole graph that leave v
goal[f], reached[f]   face -> the last stamp at which it was at the far end, or was reached
corner[f]    face -> a corner of it
via[f]       face -> the dart of f that the search crossed to reach it; -1 at the start
score[f]     face -> the weight crossed to reach it, or that of the neighbours on it
counted[f]   face -> the last stamp at which a neighbour added to its score
queue[i]     the faces that a search has reached
joint[i]     the corners at which a moving node is to be joined, by the darts spoke[i]
wanted[v]    node -> the dart to it from the moving node; else -1
best[e]      edge -> 1 if it is in the best subgraph met
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.libc.math import log
    from cython.cimports.planum.core.kernel import ConstFloats, low_32, low_64
    from cython.cimports.planum.subgraphs._plane import PlaneSubgraph
else:
    from math import log

    from planum.core.kernel import ConstFloats, low_32, low_64
    from planum.subgraphs._plane import PlaneSubgraph


@cython.final
@cython.cclass
class SubgraphAnnealing:
    """The kernel. `plane` must be embedded, span its graph, and hold each infinite edge.

    It makes no more moves once the cost has come down to `floor`.
    """

    def __init__(self, plane: PlaneSubgraph, weight: ConstFloats, seed: int, floor: float) -> None:
        self.plane = plane
        self.weight = weight
        self.floor = floor
        self.lightest = np.min(weight)
        self.whole = np.array_equal(np.floor(weight), weight)
        self.state = seed
        self.darts, self.start = group_by(plane.tail, plane.n)
        self.corner = ints(2 * plane.n)
        self.via = ints(2 * plane.n)
        self.queue = ints(2 * plane.n)
        self.joint = ints(plane.n)
        self.spoke = ints(plane.n)
        self.wanted = np.full(plane.n, -1, np.int32)
        self.goal = np.zeros(2 * plane.n, np.int64)
        self.reached = np.zeros(2 * plane.n, np.int64)
        self.counted = np.zeros(2 * plane.n, np.int64)
        self.score = np.empty(2 * plane.n)
        self.best = np.zeros(plane.m, np.uint8)
        self.stamp = 0

    def restart(self, cost_to_beat: float) -> None:
        """Go on from `plane` as it is now."""
        self.cost = np.asarray(self.weight)[~self.plane.kept()].sum()
        self.best_cost = cost_to_beat
        self.until_reembed = self.plane.m

    def best_kept(self) -> np.ndarray:
        return np.array(self.best, bool)

    def run(self, steps: cython.int, temperature: cython.double) -> int:
        """Make up to `steps` moves, for some hundredths of a second at most; return how many."""
        self.temperature = temperature
        self.mild = np.exp(-0.99 / temperature) if self.whole and temperature < 99 else 2
        with cython.nogil:
            made: cython.int = self.walk(steps)
        return made

    def walk(self, steps: cython.int) -> cython.int:
        self.work = 0
        made: cython.int = 0
        while made < steps and self.work < 2_000_000 and self.best_cost > self.floor:
            missing: cython.int = self.plane.m - self.plane.count
            d: cython.int = 2 * self.plane.edge[self.plane.count + self.below(missing)]
            d += self.below(2)
            if self.below(4) > 0:
                self.push_edge(d)
            else:
                self.move_node(self.plane.tail[d])
            if self.cost < self.best_cost - 1e-9 * self.best_cost:
                self.remember()
            self.until_reembed -= 1
            if self.until_reembed <= 0:
                self.reembed()
            made += 1
        return made

    def reembed(self) -> cython.int:
        i: cython.int
        for i in range(1, self.plane.count):
            self.plane.swap(i, self.below(i + 1))
        self.plane.is_planar()
        self.until_reembed = 2 * self.plane.m
        return self.plane.adopt_embedding()

    def push_edge(self, d: cython.int) -> cython.void:
        """Insert d if the edges that it would cross weigh no more than it, plus a random slack."""
        u: cython.int = self.plane.tail[d]
        v: cython.int = self.plane.tail[d ^ 1]
        self.stamp += 1
        c: cython.int = self.plane.out[v]
        while True:
            self.work += 1
            self.goal[self.plane.face[c]] = self.stamp
            c = self.plane.succ[c]
            if c == self.plane.out[v]:
                break
        queued: cython.int = 0
        c = self.plane.out[u]
        while True:
            f: cython.int = self.plane.face[c]
            if self.goal[f] == self.stamp:
                self.draw(d, c, self.corner_on(v, f))
                return
            if self.reached[f] != self.stamp:
                self.reached[f] = self.stamp
                self.corner[f] = c
                self.via[f] = -1
                self.score[f] = 0
                self.queue[queued] = f
                queued += 1
            c = self.plane.succ[c]
            if c == self.plane.out[u]:
                break
        crossed: cython.int = self.last_crossing(queued, self.weight[d >> 1] + self.slack())
        if crossed < 0:
            return
        while crossed >= 0:  # the faces along the path merge, and the first holds a corner of u
            f = self.plane.face[crossed ^ 1]
            self.drop(crossed >> 1)
            crossed = self.via[f]
        c = self.corner[f]
        self.draw(d, c, self.corner_on(v, self.plane.face[c]))

    def last_crossing(self, queued: cython.int, budget: cython.double) -> cython.int:
        """Return the last dart of a lightest dual path that BFS finds, ties at random; or -1."""
        stamp: cython.longlong = self.stamp
        lightest: cython.double = self.lightest
        work: cython.int = 0
        found: cython.int = -1
        ties: cython.int = 0
        i: cython.int = 0
        while i < min(queued, 64):
            f: cython.int = self.queue[i]
            i += 1
            if self.score[f] + lightest > budget:
                continue
            first: cython.int = self.corner[f]
            so_far: cython.double = self.score[f]
            d: cython.int = first
            while True:
                work += 1
                beyond: cython.int = self.plane.face[d ^ 1]
                cost: cython.double = so_far + self.weight[d >> 1]
                if self.goal[beyond] == stamp and cost <= budget:
                    ties = ties + 1 if cost == budget else 1
                    budget = cost
                    if self.below(ties) == 0:
                        found = d ^ 1
                elif cost + lightest <= budget and self.reached[beyond] != stamp:
                    self.reached[beyond] = stamp
                    self.via[beyond] = self.corner[beyond] = d ^ 1
                    self.score[beyond] = cost
                    self.queue[queued] = beyond
                    queued += 1
                d = self.plane.pred[d ^ 1]
                if d == first:
                    break
        self.work += work
        return found

    def corner_on(self, v: cython.int, f: cython.int) -> cython.int:
        c: cython.int = self.plane.out[v]
        while self.plane.face[c] != f:
            c = self.plane.succ[c]
        return c

    def move_node(self, u: cython.int) -> cython.void:
        """Move u into another face, unless that would disconnect the subgraph."""
        self.stamp += 1
        c: cython.int = self.plane.out[u]
        while True:
            if self.goal[self.plane.face[c]] == self.stamp or self.weight[c >> 1] > 1e300:
                return
            self.goal[self.plane.face[c]] = self.stamp
            c = self.plane.succ[c]
            if c == self.plane.out[u]:
                break
        first: cython.int = self.choose_face(u)
        if first >= 0:
            while self.plane.out[u] >= 0:
                self.drop(self.plane.out[u] >> 1)
            self.settle(u, first)

    def choose_face(self, u: cython.int) -> cython.int:
        """Return a corner of the face to move u to, or -1. Its own faces count as one."""
        move: cython.longlong = self.stamp
        home: cython.int = self.plane.face[self.plane.out[u]]
        faces: cython.int = 0
        held: cython.double = 0
        i: cython.int
        f: cython.int
        for i in range(self.start[u], self.start[u + 1]):
            d: cython.int = self.darts[i]
            held += self.weight[d >> 1] if self.plane.has(d >> 1) else 0
            self.stamp += 1
            first: cython.int = self.plane.out[self.plane.tail[d ^ 1]]
            c: cython.int = first
            while True:
                self.work += 1
                f = home if self.goal[self.plane.face[c]] == move else self.plane.face[c]
                if c != d ^ 1 and self.counted[f] != self.stamp:
                    if self.counted[f] < move:
                        self.score[f] = 0
                        self.corner[f] = c
                        self.queue[faces] = f
                        faces += 1
                    self.counted[f] = self.stamp
                    self.score[f] += self.weight[d >> 1]
                c = self.plane.succ[c]
                if c == first:
                    break
        chosen: cython.int = -1
        ties: cython.int = 0
        most: cython.double = held - self.slack()
        for i in range(faces):
            f = self.queue[i]
            if self.score[f] >= most and (f != home or self.score[f] > held):
                ties = ties + 1 if self.score[f] == most else 1
                most = self.score[f]
                if self.below(ties) == 0:
                    chosen = self.corner[f]
        return chosen

    def settle(self, u: cython.int, first: cython.int) -> cython.void:
        """Join the isolated node u to each neighbour on the face of corner `first`."""
        i: cython.int
        for i in range(self.start[u], self.start[u + 1]):
            self.wanted[self.plane.tail[self.darts[i] ^ 1]] = self.darts[i]
        corners: cython.int = 0
        c: cython.int = first
        while True:
            self.work += 1
            if self.wanted[self.plane.tail[c]] >= 0:
                self.spoke[corners] = self.wanted[self.plane.tail[c]]
                self.wanted[self.plane.tail[c]] = -1
                self.joint[corners] = c
                corners += 1
            c = self.plane.pred[c ^ 1]
            if c == first:
                break
        for i in range(corners):
            self.draw(self.spoke[i], self.plane.out[u], self.joint[i])
        for i in range(self.start[u], self.start[u + 1]):
            self.wanted[self.plane.tail[self.darts[i] ^ 1]] = -1

    def drop(self, e: cython.int) -> cython.void:
        self.cost += self.weight[e]
        self.plane.remove(e)

    def draw(self, d: cython.int, here: cython.int, there: cython.int) -> cython.void:
        self.cost -= self.weight[d >> 1]
        self.plane.insert(d, here, there)

    def remember(self) -> cython.void:
        self.best_cost = self.cost
        e: cython.int
        for e in range(self.plane.m):
            self.best[e] = self.plane.has(e)

    def below(self, bound: cython.int) -> cython.int:
        """Return a random number in 0..bound-1, from the top bits of a 64-bit LCG (Knuth's).

        It is not the generator of `core`, so that a seed keeps giving the same subgraph."""
        multiplier: cython.ulonglong = 6364136223846793005
        self.state = low_64(self.state * multiplier + 1)
        return cython.cast(cython.int, (self.state >> 32) * low_32(bound) >> 32)

    def slack(self) -> cython.double:
        """Return how much weight the next move may lose."""
        chance: cython.double = (self.below(1 << 30) + 1.0) / (1 << 30)
        if chance > self.mild:  # with whole weights, any slack below 1 is as good as another
            return 0.5
        return -self.temperature * log(chance)
