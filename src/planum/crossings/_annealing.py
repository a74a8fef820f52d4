"""Crossing minimization by star reinsertion, on the Sketch of a biconnected graph.

A node is removed with its edges, its *star*, and inserted into a face from which they follow
shortest paths in the dual (Chimani, Ilsen and Wiedera, 2021). The paper takes the best face. Here
it is any that costs no more than the old position plus a random slack. That visits drawings as
simulated annealing does, and also gives each search in the dual a cutoff.

arcs[start[v]:start[v + 1]]   the arcs that leave v
held[i]        what the ith arc of the moving node crossed before
candidate[i]   the faces that are still within the budget, at a cost of total[i] so far
tried[v]       node -> the last `turn` at which it was picked and due
met[e]         edge -> the last stamp at which the current edge crossed it
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.libc.math import log
    from cython.cimports.planum.core.kernel import ConstInts, Floats, poll
    from cython.cimports.planum.core.random import Random
    from cython.cimports.planum.crossings._sketch import Sketch
    from cython.cimports.planum.crossings._survey import BitParallelCosts
else:
    from math import log

    from planum.core.kernel import ConstInts, Floats, poll
    from planum.core.random import Random
    from planum.crossings._sketch import Sketch
    from planum.crossings._survey import BitParallelCosts

REACH = cython.declare(cython.double, 2)  # how many more edges an arc may come to cross in one move
HUB = cython.declare(cython.int, 12)  # a node with more edges is moved less often, as it costs more


@cython.final
@cython.cclass
class StarAnnealing:
    """The annealing kernel. `unit` is a typical edge weight; temperatures are in its square."""

    def __init__(self, sketch: Sketch, rng: np.random.Generator) -> None:
        self.sketch = sketch
        self.survey = BitParallelCosts(sketch)
        self.random = Random(rng)
        self.arcs, self.start = group_by(sketch.tail, sketch.n)
        self.unit = float(np.min(sketch.weight))
        self.least_cost = self.unit**2
        self.held = np.empty(sketch.n)
        self.met = np.zeros(sketch.m, np.int64)
        self.tried = np.full(sketch.n, -sketch.n, np.int64)
        self.candidate = ints(0)
        self.total = np.empty(0)
        self.stamp = self.turn = 0

    @property
    def work(self) -> int:
        """The steps taken so far: a measure of time that is the same on every machine."""
        work: cython.longlong = self.sketch.search.work
        return work

    def charge(self, work: cython.longlong) -> None:
        """Add work that was done elsewhere to the count."""
        self.sketch.search.work += work

    def complete(self, nodes: ConstInts) -> None:
        """Insert the missing edges of these nodes."""
        i: cython.int
        j: cython.int
        with cython.nogil:
            for i in range(len(nodes)):
                v: cython.int = nodes[i]
                self.sketch.search.begin()
                for j in range(self.start[v], self.start[v + 1]):
                    if self.sketch.first[self.arcs[j]] < 0:
                        self.sketch.want(self.arcs[j])
                if self.sketch.targets > 0:
                    self.sketch.search.start_at(v)
                    self.sketch.draw_wanted(v)

    def run(
        self, until: cython.longlong, temperature: float, greed: float, record: cython.double
    ) -> None:
        """Move nodes until `work` reaches `until`, or the cost falls below `record`.

        `greed` is the chance that a node takes the best of the faces within its budget.
        """
        self.temperature = temperature * self.unit**2
        self.greed = greed
        with cython.nogil:
            while self.sketch.search.work < until and self.sketch.cost >= record:
                assert self.sketch.crossings > 0
                self.sketch.search.work += 2
                v: cython.int = self.pick_node()
                if self.is_due(v):
                    self.move_node(v)

    def sweep(self, first: cython.int, until: cython.longlong, only_tangled: cython.bint) -> int:
        """Reroute the crossed edges from `first` on until `work` is `until`; return the next edge.

        An edge is *tangled* if it crosses another twice, or crosses an adjacent edge. Swapping
        parts of two such edges lowers the cost, so repeated sweeps leave none.
        """
        e: cython.int = first
        with cython.nogil:
            while e < self.sketch.m and self.sketch.search.work < until:
                poll(e)
                if self.is_tangled(e) if only_tangled else self.sketch.length(2 * e) > 0:
                    self.reroute(2 * e)
                e += 1
        return e

    def pick_node(self) -> cython.int:
        """Return an end of a crossed edge, or a node near it: elsewhere little can be gained."""
        x: cython.int = self.sketch.pool[self.random.below(self.sketch.crossings)]
        d: cython.int = self.sketch.plane.out[x]
        for _ in range(self.random.below(4)):
            d = self.sketch.plane.succ[d]
        v: cython.int = self.sketch.end_of(d)
        while self.random.below(5) == 0:
            degree: cython.int = self.start[v + 1] - self.start[v]
            v = self.sketch.tail[self.arcs[self.start[v] + self.random.below(degree)] ^ 1]
        return v

    def is_due(self, v: cython.int) -> cython.bint:
        """Return whether to move v now. A node that has just moved would only move back."""
        self.turn += 1
        if self.turn - self.tried[v] <= min(self.sketch.n // 2, 2 * self.sketch.crossings):
            return False
        self.tried[v] = self.turn
        self.sketch.search.work += 8
        return self.random.below(self.start[v + 1] - self.start[v]) < HUB

    def move_node(self, v: cython.int) -> cython.int:
        cost: cython.double = 0
        farthest: cython.double = 0
        i: cython.int
        for i in range(self.start[v], self.start[v + 1]):
            held: cython.double = self.sketch.length(self.arcs[i])
            self.held[i - self.start[v]] = held
            farthest = max(farthest, held)
            cost += held * self.sketch.weight[self.arcs[i] >> 1]
        budget: cython.double = cost - self.temperature * log(1 - self.random.uniform())
        if budget < self.least_cost:
            return 0
        budget *= 1 + 1e-12
        surveyed: cython.bint = self.survey.run(
            self.arcs, self.start[v], self.start[v + 1], farthest, budget
        )
        if surveyed:
            self.sketch.anchor = self.surveyed_corner(v, cost)
            if self.sketch.anchor < 0:
                return 0
        elif len(self.candidate) < self.sketch.plane.darts:
            with cython.gil:
                self.candidate = ints(self.sketch.plane.darts)
                self.total = np.empty(self.sketch.plane.darts)
        home: cython.int = -1
        for i in range(self.start[v], self.start[v + 1]):
            home = self.sketch.erase(self.arcs[i] >> 1)
        if not surveyed:
            self.sketch.anchor = self.sketch.plane.leader[self.choose_face(v, budget, home)]
        self.sketch.search.begin()
        self.sketch.search.coins = self.random.bits()
        self.sketch.search.start_in(self.sketch.anchor)
        for i in range(self.start[v], self.start[v + 1]):
            self.sketch.want(self.arcs[i])
        return self.sketch.draw_wanted(v)

    def surveyed_corner(self, v: cython.int, cost: cython.double) -> cython.int:
        """Return a dart of the face to move v to, outside its star; -1 if v should stay."""
        others: cython.int = self.survey.count
        at_home: cython.double = cost
        i: cython.int
        j: cython.int
        f: cython.int = -1
        for i in range(self.start[v], self.start[v + 1]):
            f = self.sketch.plane.face[self.sketch.first[self.arcs[i]]]
            for j in range(others):
                if self.survey.face[j] == f:
                    at_home = self.survey.total[j]
                    others -= 1
                    self.survey.face[j] = self.survey.face[others]
                    self.survey.total[j] = self.survey.total[others]
                    break
        if others > 0:
            f = self.survey.face[self.pick(self.survey.total, others)]
        elif at_home >= cost:
            return -1
        d: cython.int = self.sketch.plane.leader[f]
        while self.sketch.end_of(d) == v or self.sketch.end_of(d ^ 1) == v:
            d = self.sketch.plane.pred[d ^ 1]
            if d == self.sketch.plane.leader[f]:
                return -1
        return d

    def choose_face(self, v: cython.int, budget: cython.double, home: cython.int) -> cython.int:
        """Return a face within the budget for the removed node v, or else its old face `home`."""
        degree: cython.int = self.start[v + 1] - self.start[v]
        count: cython.int = 0
        least: cython.double = 0
        j: cython.int
        k: cython.int
        i: cython.int = self.random.below(degree)
        for k in range(degree):
            i = i + 1 if i + 1 < degree else 0
            a: cython.int = self.arcs[self.start[v] + i]
            weight: cython.double = self.sketch.weight[a >> 1]
            self.sketch.search.begin()
            self.sketch.search.start_at(self.sketch.tail[a ^ 1])
            affordable: cython.double = (budget - least) / weight
            self.sketch.search.spread(
                min(affordable, self.held[i] + REACH * self.unit) + 1e-12 * budget / weight
            )
            if k == 0:
                count = self.sketch.search.settled
                for j in range(count):
                    self.candidate[j] = self.sketch.search.order[j]
                    self.total[j] = 0
            kept: cython.int = 0
            least = budget
            for j in range(count):
                f: cython.int = self.candidate[j]
                total: cython.double = self.total[j] + weight * self.sketch.search.distance[f]
                settled: cython.bint = self.sketch.search.state[f] > self.sketch.search.stamp
                if settled and total <= budget and f != home:
                    self.candidate[kept] = f
                    self.total[kept] = total
                    least = min(least, total)
                    kept += 1
            count = kept
            if count == 0:
                return home
        chosen: cython.int = self.candidate[self.pick(self.total, count)]
        return chosen

    def pick(self, total: Floats, count: cython.int) -> cython.int:
        """Return an index below `count`: of least cost with probability `greed`, else at random."""
        chosen: cython.int = self.random.below(count)
        i: cython.int
        if self.random.uniform() < self.greed:
            for i in range(count):
                if total[i] < total[chosen]:
                    chosen = i
        return chosen

    def reroute(self, a: cython.int) -> cython.int:
        self.sketch.erase(a >> 1)
        self.sketch.search.begin()
        self.sketch.search.coins = self.random.bits()
        self.sketch.search.start_at(self.sketch.tail[a])
        self.sketch.want(a)
        return self.sketch.draw_wanted(self.sketch.tail[a])

    def is_tangled(self, e: cython.int) -> cython.bint:
        self.stamp += 1
        u: cython.int = self.sketch.tail[2 * e]
        v: cython.int = self.sketch.tail[2 * e + 1]
        d: cython.int = self.sketch.first[2 * e]
        while self.sketch.plane.tail[d ^ 1] >= self.sketch.n:
            d = self.sketch.plane.succ[d ^ 1]
            other: cython.int = self.sketch.owner[d >> 1]
            a: cython.int = self.sketch.tail[2 * other]
            b: cython.int = self.sketch.tail[2 * other + 1]
            if self.met[other] == self.stamp or a == u or a == v or b == u or b == v:  # noqa: SIM109
                return True
            self.met[other] = self.stamp
            d = self.sketch.plane.succ[d]
        return False
