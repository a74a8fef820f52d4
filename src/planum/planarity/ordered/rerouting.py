"""Simulated annealing on a plane drawing that keeps the prescribed orders.

Either every edge is drawn, and the cost is the crossings; or none crosses, and the cost is the
edges left out. A move removes an edge, or a node with its edges, and reinserts them along shortest
paths in the dual. At an ordered node a dart has just one possible corner, so no move can break an
order. A move's cost is known only afterwards, so each write is logged, and a rejected move is
undone. That is why this does not use core's Rotation.

The graph's darts are called *arcs*, and the edges of the drawing *segments*. A corner at a node is
named by the arc before it.

tail[a], weight[e]     the graph (input); a crossing costs the product of two weights
after[a], before[a]    arc -> the next and the last around its node, in order if it has one
cell[i]                all of the drawing:
  [SPARE], [USED]        a dart of the first spare segment, or -1; the darts handed out so far
  [FIRST + a]            arc -> its first dart; -1 if it is not drawn
  [mirrors + v]          node -> 1 if its order is reversed
  [darts + 4d + ...]     dart -> its TAIL (-1 at a crossing), SUCC, PRED, and the ARC it follows;
                         SUCC also chains the spare segments
journal[2i], [2i + 1]  a cell that this move has written, and what it held, for 2i < logged
walked[d]              dart -> `stamp` once this search has settled its face
far[d], back[d]        dart by which a face is entered -> the distance, and the entry of the face
                       before; -1 at the start
gain[d], scored[d]     lowest dart of a face -> how well a node would lie there, if scored is `turn`
faulty[i]              for i < faults, all edges that are crossed or left out, and some that were
star[i]                the arcs of the moving node
"""

from typing import Any

import cython
import numpy as np

from planum.core.arrays import grown, ints
from planum.core.cycles import close_cycles, lowest_darts
from planum.core.sorting import group_by
from planum.planarity.ordered.problem import FLIPS, FREE

if cython.compiled:
    from cython.cimports.libc.math import log
    from cython.cimports.planum.core.heap import Heap
    from cython.cimports.planum.core.kernel import ConstFloats, ConstInts, Ints, poll
    from cython.cimports.planum.core.random import Random
else:
    from math import log

    from planum.core.heap import Heap
    from planum.core.kernel import ConstFloats, ConstInts, Ints, poll
    from planum.core.random import Random

    TAIL, SUCC, PRED, ARC = range(4)  # enums in the .pxd
    SPARE, USED, FIRST = range(3)
    BARE, ANY = -1, -2  # for a corner: the node has no edge yet; it is free
    TOO_FAR, APART = -1, -2  # from a search: the goal is out of reach; it is in another component

_FREE = cython.declare(cython.int, FREE)
_FLIPS = cython.declare(cython.int, FLIPS)
HUB = cython.declare(cython.int, 6)  # a node with more edges is moved less often: it seldom gains
ENDLESS = cython.declare(cython.double, 1e300)


@cython.final
@cython.cclass
class Rerouting:
    """The drawing being annealed, whose weights are near 1.

    It starts from `succ`, a plane map of the edges `kept` that has the orders.
    """

    def __init__(
        self,
        problem: Any,
        weight: ConstFloats,
        kept: np.ndarray,
        succ: np.ndarray,
        crosses: bool,
        rng: np.random.Generator,
    ) -> None:
        self.tail, self.weight, self.kind = problem.tail, weight, problem.kind.astype(np.uint8)
        self.m, self.crosses, self.random = problem.m, crosses, Random(rng)
        self.lightest = np.min(weight)
        by_rank = np.argsort(problem.rank, kind="stable").astype(np.int32)
        order, start = group_by(problem.tail[by_rank], problem.n)
        self.after = close_cycles(by_rank[order], start)
        self.before = np.argsort(self.after).astype(np.int32)
        self.some_arc, self.degree = lowest_darts(self.tail, problem.n), np.diff(start)
        self.star, self.faulty, self.journal = ints(2 * self.m), ints(self.m), ints(64)
        self.is_listed = np.zeros(self.m, np.uint8)
        self.mirrors = FIRST + 2 * self.m
        self.darts = self.mirrors + problem.n
        self.work = self.copied_at = self.stamp = self.turn = self.logged = self.faults = 0
        self.temperature = self.top_gain = 0.0
        self.arrival = self.top_face = -1
        arcs = (2 * kept[:, None] + (0, 1)).ravel()
        first = np.full(2 * self.m, -1)
        first[arcs] = np.arange(len(arcs))
        fields = np.column_stack((problem.tail[arcs], succ, np.argsort(succ), arcs)).ravel()
        cells = (-1, len(arcs)), first, np.zeros(problem.n, int), fields
        self.cell = np.concatenate(cells).astype(np.int32)
        self.back = ints(0)
        self.make_room(0)
        a: cython.int
        for a in arcs[problem.kind[problem.tail[arcs]] == FLIPS]:
            if self.corner(a) != self.at(self.at(self.first(a), PRED), ARC):
                self.cell[self.mirrors + self.tail[a]] ^= 1
        self.best_cost = ENDLESS
        self.best = ints(0)
        self.recount()

    def make_room(self, more: int) -> None:
        """Grow the arrays for `more` further darts. The path that was found last is kept."""
        room = 3 * (self.cell[USED] + more) // 2 + 16
        self.cell = np.resize(self.cell, self.darts + 4 * room)
        self.back, self.far, self.gain = np.resize(self.back, room), np.empty(room), np.empty(room)
        self.walked, self.scored = np.zeros(room, np.int64), np.zeros(room, np.int64)
        self.heap = Heap(2 * room)

    def recount(self) -> None:
        """Recompute the cost, which removes rounding drift, and list the faulty edges."""
        self.cost = 0.0
        e: cython.int
        for e in range(self.m):
            if self.first(2 * e) < 0:
                self.cost += self.weight[e] * (not self.crosses)
            else:
                self.cost += self.weight[e] * self.crossed_weight(2 * e) / 2
            self.blame(e)

    def remember(self) -> None:
        self.best = np.array(self.cell[: self.darts + 4 * self.cell[USED]])
        self.best_cost, self.copied_at = self.cost, self.work

    def recall(self) -> None:
        """Restore the best drawing."""
        np.asarray(self.cell)[: len(self.best)] = self.best
        self.recount()

    def kept(self) -> np.ndarray:
        """Return for each edge whether it is drawn."""
        return np.asarray(self.cell)[FIRST : self.mirrors : 2] >= 0

    @property
    def segments(self) -> int:
        """The largest number of segments so far."""
        count: cython.int = self.cell[USED] // 2
        return count

    def passages(self) -> tuple[np.ndarray, np.ndarray]:
        """Return each edge as often as it is crossed, and its crossings from its first end on."""
        edge: Ints = ints(self.cell[USED])
        crossing: Ints = ints(self.cell[USED])
        count: cython.int = 0
        e: cython.int
        for e in range(self.m):
            d: cython.int = self.first(2 * e)
            while self.at(d ^ 1, TAIL) < 0:
                beside: cython.int = self.at(d ^ 1, SUCC)
                edge[count] = e
                crossing[count] = min(d ^ 1, beside, self.at(beside, SUCC), self.at(d ^ 1, PRED))
                count += 1
                d = self.at(beside, SUCC)
        return np.asarray(edge)[:count], np.unique(crossing[:count], return_inverse=True)[1]

    def complete(self, edges: ConstInts) -> None:
        """Draw these edges, which are left out; without crossings, only those that fit."""
        i: cython.int
        with cython.nogil:
            for i in range(len(edges)):
                poll(-1)
                self.logged = 0
                self.draw(2 * edges[i], ENDLESS, -1)

    def run(self, work: cython.longlong, temperature: cython.double, floor: cython.double) -> None:
        """Make moves for this much `work`, or until the cost reaches `floor`, and keep the best."""
        self.temperature = temperature
        until: cython.longlong = self.work + work
        with cython.nogil:
            while self.work < until and self.cost > floor and self.move():
                is_due: cython.bint = 16 * (self.work - self.copied_at) > self.cell[USED]
                if is_due and self.cost < self.best_cost * (1 - 1e-9):
                    with cython.gil:
                        self.remember()
        if self.cost < self.best_cost * (1 - 1e-9):
            self.remember()

    def at(self, d: cython.int, field: cython.int) -> cython.int:
        value: cython.int = self.cell[self.darts + 4 * d + field]
        return value

    def first(self, a: cython.int) -> cython.int:
        d: cython.int = self.cell[FIRST + a]
        return d

    def put(self, i: cython.int, value: cython.int) -> cython.int:
        if self.logged == len(self.journal):
            with cython.gil:
                self.journal = grown(self.journal)
        self.journal[self.logged] = i
        self.journal[self.logged + 1] = self.cell[i]
        self.logged += 2
        self.cell[i] = value
        return 0

    def set(self, d: cython.int, field: cython.int, value: cython.int) -> cython.int:
        return self.put(self.darts + 4 * d + field, value)

    def follow(self, d: cython.int, after: cython.int) -> cython.int:
        self.set(d, SUCC, after)
        return self.set(after, PRED, d)

    def undo(self) -> cython.void:
        while self.logged > 0:
            self.logged -= 2
            self.cell[self.journal[self.logged]] = self.journal[self.logged + 1]

    def new_segment(self, a: cython.int) -> cython.int:
        """Create a segment, and return its dart along arc a. Its ends are not yet attached."""
        d: cython.int = self.cell[SPARE]
        if d >= 0:
            self.put(SPARE, self.at(d, SUCC))
        else:
            d = self.cell[USED]
            self.put(USED, d + 2)
        self.set(d, ARC, a)
        self.set(d ^ 1, ARC, a ^ 1)
        self.set(d, TAIL, -1)
        self.set(d ^ 1, TAIL, -1)
        self.work += 8
        return d

    def release(self, d: cython.int) -> cython.int:
        self.work += 4
        self.set(d, SUCC, self.cell[SPARE])
        return self.put(SPARE, d)

    def attach(self, d: cython.int, corner: cython.int) -> cython.int:
        """Make d the first dart of its arc. For ANY corner it takes one at random."""
        a: cython.int = self.at(d, ARC)
        if corner == ANY:
            corner = a
            for _ in range(self.random.below(self.degree[self.tail[a]])):
                corner = self.after[corner]
            while self.first(corner) < 0:
                corner = self.after[corner]
        self.follow(d, d if corner == BARE else self.at(self.first(corner), SUCC))
        if corner != BARE:
            self.follow(self.first(corner), d)
        self.set(d, TAIL, self.tail[a])
        return self.put(FIRST + a, d)

    def replace(self, old: cython.int, new: cython.int) -> cython.int:
        """Put a dart of the same arc in the place of another."""
        self.follow(self.at(old, PRED), new)
        self.follow(new, self.at(old, SUCC))
        self.set(new, TAIL, self.at(old, TAIL))
        if self.at(old, TAIL) >= 0:
            self.put(FIRST + self.at(old, ARC), new)
        return 0

    def erase(self, e: cython.int) -> cython.int:
        a: cython.int
        d: cython.int = self.first(2 * e)
        for a in range(2 * e, 2 * e + 2):
            self.follow(self.at(self.first(a), PRED), self.at(self.first(a), SUCC))
            self.put(FIRST + a, -1)
        while self.at(d ^ 1, TAIL) < 0:
            stays: cython.int = self.at(d ^ 1, SUCC)
            gone: cython.int = self.at(d ^ 1, PRED)
            self.release(d)
            d = self.at(stays, SUCC)
            self.cost -= self.weight[e] * self.weight[self.at(stays, ARC) >> 1]
            self.replace(gone ^ 1, stays)
            self.release(gone)
        if not self.crosses:
            self.cost += self.weight[e]
            self.blame(e)
        return self.release(d)

    def corner(self, a: cython.int) -> cython.int:
        """Return the corner in which an arc must leave its node, or BARE, or ANY."""
        v: cython.int = self.tail[a]
        other: cython.int = a
        while True:
            other = self.after[other] if self.cell[self.mirrors + v] else self.before[other]
            if self.first(other) >= 0:
                return ANY if self.kind[v] == _FREE else other
            if other == a:
                return BARE

    def search(
        self, a: cython.int, reach: cython.double, goal: cython.int, worth: cython.double
    ) -> cython.int:
        """Return the dart by which a shortest path for arc a enters its last face.

        It ends in the face of the dart `goal`, or for ANY at the arc's head, in the corner of the
        dart `arrival`. With a `worth` above 0 it has no goal, and scores the faces within `reach`.
        """
        self.stamp += 1
        self.heap.size = 0
        noise: cython.double = 1e-3 * self.lightest  # which chooses among equal paths
        corner: cython.int = self.corner(a)
        d: cython.int = a
        while corner == ANY:
            if self.first(d) >= 0:
                self.heap.push(~self.first(d), noise * self.random.uniform())
            d = self.after[d]
            if d == a:
                break
        if corner >= 0:
            self.heap.push(~self.first(corner), 0)
        head: cython.int = self.tail[a ^ 1] if goal == ANY else -2
        failure: cython.int = APART
        while self.heap.size > 0:
            item: cython.int = self.heap.pop()
            entry: cython.int = max(item, ~item)
            self.work += 3
            if self.walked[entry] == self.stamp:
                continue
            if item < 0:
                self.far[entry] = 0
                self.back[entry] = -1
            lowest: cython.int = entry
            d = entry
            while self.walked[d] != self.stamp:
                self.walked[d] = self.stamp
                self.work += 1
                lowest = min(lowest, d)
                if d == goal or self.at(d, TAIL) == head:
                    self.arrival = d
                    return entry
                if self.walked[d ^ 1] != self.stamp:
                    far: cython.double = self.far[entry] + self.weight[self.at(d, ARC) >> 1]
                    if far > reach:
                        failure = TOO_FAR
                    else:
                        self.far[d ^ 1] = far
                        self.back[d ^ 1] = entry
                        self.heap.push(d ^ 1, far + noise * self.random.uniform())
                d = self.at(d ^ 1, PRED)
            if worth > 0:
                self.score(lowest, worth * (reach + 1 - self.far[entry]))
        return failure

    def score(self, face: cython.int, gain: cython.double) -> cython.void:
        if self.scored[face] != self.turn:
            self.scored[face] = self.turn
            self.gain[face] = (0.5 + 3 * self.temperature) * self.random.uniform()
        self.gain[face] += gain
        if self.gain[face] > self.top_gain:
            self.top_gain = self.gain[face]
            self.top_face = face

    def draw(self, a: cython.int, limit: cython.double, face: cython.int) -> cython.int:
        """Draw an arc, unless the cost would pass `limit`, and return whether it did.

        If its head has no edge yet, that is put into the face of the dart `face`, or anywhere for
        -1.
        """
        here: cython.int = self.corner(a)
        there: cython.int = self.corner(a ^ 1)
        entry: cython.int = APART
        if here != BARE and (there != BARE or face >= 0):
            reach: cython.double = (limit - self.cost) / self.weight[a >> 1] if self.crosses else 0
            goal: cython.int = face if there == BARE else ANY if there == ANY else self.first(there)
            entry = self.search(a, reach, goal, 0)
            if entry == TOO_FAR:
                return 0
        self.lay(a, entry)
        return 1

    def lay(self, a: cython.int, entry: cython.int) -> cython.int:
        """Draw an arc along the path that was found, from its head back; straight if APART."""
        there: cython.int = self.corner(a ^ 1)
        if there == ANY and entry >= 0:
            there = self.at(self.arrival, ARC)
        start: cython.int = entry
        needed: cython.int = 2
        while start >= 0 and self.back[start] >= 0:
            start = self.back[start]
            needed += 4
        if self.cell[USED] + needed > len(self.back):
            with cython.gil:
                self.make_room(needed)
        here: cython.int = self.at(start, ARC) if start >= 0 else ANY
        last: cython.int = self.new_segment(a)
        d: cython.int = last
        while entry != start:
            other: cython.int = self.at(entry, ARC)
            rest: cython.int = self.new_segment(other)
            earlier: cython.int = self.new_segment(a)
            self.replace(entry ^ 1, rest ^ 1)
            self.set(entry ^ 1, TAIL, -1)
            self.follow(rest, d)
            self.follow(d, entry ^ 1)
            self.follow(entry ^ 1, earlier ^ 1)
            self.follow(earlier ^ 1, rest)
            self.cost += self.weight[a >> 1] * self.weight[other >> 1]
            self.blame(other >> 1)
            self.blame(a >> 1)
            d = earlier
            entry = self.back[entry]
        self.attach(last ^ 1, there)
        corner: cython.int = self.corner(a)  # for a loop, that has just changed
        self.attach(d, here if corner == ANY else corner)
        if not self.crosses:
            self.cost -= self.weight[a >> 1]
        return 0

    def push(self, a: cython.int, limit: cython.double) -> cython.int:
        """Draw an arc that is left out, and leave out those that are in its way."""
        there: cython.int = self.corner(a ^ 1)
        if there != BARE:
            reach: cython.double = limit - self.cost + self.weight[a >> 1]
            entry: cython.int = self.search(a, reach, ANY if there == ANY else self.first(there), 0)
            if entry == TOO_FAR:
                return 0
            while entry >= 0 and self.back[entry] >= 0:
                self.erase(self.at(entry, ARC) >> 1)
                entry = self.back[entry]
        return self.draw(a, limit, -1)

    def move_node(self, v: cython.int, limit: cython.double) -> cython.int:
        """Put v into a face that is near its neighbours, and return whether all could be drawn."""
        degree: cython.int = self.degree[v]
        reach: cython.double = 0
        a: cython.int = self.some_arc[v]
        i: cython.int
        for i in range(degree):
            j: cython.int = self.random.below(i + 1)
            self.star[i] = self.star[j]
            self.star[j] = a
            if self.first(a) >= 0:
                reach = max(reach, self.crossed_weight(a) + 1)
                self.erase(a >> 1)
            a = self.after[a]
        if self.kind[v] == _FLIPS:
            self.put(self.mirrors + v, self.random.below(2))
        self.turn += 1
        self.top_gain = 0.0
        self.top_face = -1
        for i in range(degree):
            worth: cython.double = self.weight[self.star[i] >> 1]
            radius: cython.double = min(reach, (limit - self.cost) / worth) if self.crosses else 0
            self.search(self.star[i] ^ 1, radius, -1, worth)
        for i in range(2 * degree):  # the second round is for those that missed the chosen face
            a = self.star[i % degree]
            if self.first(a) < 0:
                if self.corner(a) == BARE:
                    self.draw(a ^ 1, limit, self.top_face if i < degree else -1)
                elif not self.draw(a, limit, -1) and self.crosses:
                    return 0
        return 1

    def crossed_weight(self, a: cython.int) -> cython.double:
        total: cython.double = 0
        d: cython.int = self.first(a)
        while self.at(d ^ 1, TAIL) < 0:
            d = self.at(d ^ 1, SUCC)
            total += self.weight[self.at(d, ARC) >> 1]
            d = self.at(d, SUCC)
        return total

    def blame(self, e: cython.int) -> cython.void:
        if not self.is_listed[e]:
            self.is_listed[e] = 1
            self.faulty[self.faults] = e
            self.faults += 1

    def pick_fault(self) -> cython.int:
        """Return an edge that is crossed or left out; -1 if there is none."""
        while self.faults > 0:
            i: cython.int = self.random.below(self.faults)
            e: cython.int = self.faulty[i]
            if self.first(2 * e) < 0 or self.at(self.first(2 * e) ^ 1, TAIL) < 0:
                return e
            self.is_listed[e] = 0
            self.faults -= 1
            self.faulty[i] = self.faulty[self.faults]
        return -1

    def move(self) -> cython.int:
        """Try one move at a faulty edge or near it, and return whether there was such an edge."""
        e: cython.int = self.pick_fault()
        if e < 0:
            return 0
        self.logged = 0
        self.work += 10
        before: cython.double = self.cost
        limit: cython.double = before - self.temperature * log(1 - self.random.uniform())
        limit += 1e-12 * before
        a: cython.int = 2 * e + self.random.below(2)
        while self.random.below(3) == 0:
            for _ in range(self.random.below(min(self.degree[self.tail[a]], 2 * HUB))):
                a = self.after[a]
            a ^= 1
        is_whole: cython.int = 1
        if self.random.below(2 * max(HUB, self.degree[self.tail[a]])) < HUB:
            is_whole = self.move_node(self.tail[a], limit)
        elif self.crosses:
            self.erase(e)
            is_whole = self.draw(2 * e + (a & 1), limit, -1)
        else:
            self.push(2 * e + (a & 1), limit)
        if not is_whole or self.cost > limit:
            self.undo()
            self.cost = before
        return 1
