"""Branch and bound over faces: is there a map with a given number of them?

The faces of a map are walks that share no row (see `_walks.py`), so choosing them is set packing.
Its Lagrangian relaxation gives the bound. Let a face be worth ONE, and its *profit* be that less
the prices of its rows. For any prices from 0 up, no map has more faces than the sum of all prices
and all positive profits. Only walks of low total price are listed, and no price falls below its
`floor`, which keeps the profit of any other walk from being positive.

The prices come from the augmented Lagrangian method, by coordinate ascent on a fractional packing.
That only proposes them: the bound is computed in integers, so it holds however well they fit.

rows[begin[c]:begin[c + 1]]   the rows of walk c
live[i]      the walks; at a level, those for i < alive[level] may still be chosen
profit[i]    place in `live` -> that of its walk
chosen[level]   the walk that is a face while the search is deeper
used[r]      row -> 1 if a chosen walk has it
open[i]      the rows that a further face could have, for i < open_count
sides[2 * a], sides[2 * a + 1]   the darts of angle a, whose row is 2m + a
succ[d]      the partial rotation that the chosen walks make; -1 elsewhere
price[level * row_count + r]   the prices, which each level inherits from the one above
share[c]     walk -> its part in the fractional packing, out of WHOLE
asked[r]     row -> its price, plus the shares of its walks, less WHOLE
active[i]    the walks that have a share or are close to a profit, for i < active_count
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts
else:
    from planum.core.kernel import ConstInts

    ONE = 720720  # so that the shares of a face of up to 16 darts are whole
    WHOLE = 14400  # also the most that a price falls in a sweep
    NEAR = 36000
    SWEEPS, ROUNDS = 5, 5

FACE_WORTH = ONE


@cython.final
@cython.cclass
class Branching:
    """The search for a map of a simple graph with `wanted` faces or more, of the right parity.

    It stops with one `found`, or has `ended`. Then there is none; or, if it is `doubtful`, none
    with fewer than three faces that are not listed. `work` counts steps of about ten nanoseconds.
    """

    def __init__(
        self,
        tail: ConstInts,
        sides: np.ndarray,
        walks: tuple[np.ndarray, np.ndarray],
        floor: ConstInts,
        price: np.ndarray,
        wanted: int,
    ) -> None:
        self.tail, self.sides, self.floor, self.wanted = tail, sides.ravel(), floor, wanted
        self.degree = np.bincount(tail).astype(np.int32)
        self.rows, self.begin = walks
        count, levels = len(self.begin) - 1, wanted + 1
        self.row_count = len(floor)
        self.price = ints(levels * len(floor))
        np.asarray(self.price)[: len(floor)] = price
        self.live, self.profit = np.arange(count, dtype=np.int32), np.empty(count, np.int64)
        self.alive, self.chosen = np.full(levels, count, np.int32), ints(levels)
        self.used = np.zeros(len(floor), np.uint8)
        self.succ = np.full(len(tail), -1, np.int32)
        self.open, self.asked = ints(len(floor)), ints(len(floor))
        self.share, self.active = np.zeros(count, np.int32), ints(count)
        self.level = self.work = self.bound = self.open_count = self.active_count = 0
        self.estimate = 0.0
        self.free = len(tail)
        self.found = self.ended = self.doubtful = False

    def partial(self) -> np.ndarray:
        return np.array(self.succ)

    def lower_prices(self) -> tuple[int, np.ndarray]:
        """Return the bound, in units of FACE_WORTH, and the prices after a further round."""
        with cython.nogil:
            self.prepare()
            self.adjust()
            self.evaluate()
        return self.bound, np.array(self.price[: self.row_count])

    def run(self, until: cython.longlong) -> None:
        with cython.nogil:
            while self.work < until and not self.found and not self.ended:
                if not self.is_promising():
                    self.back()
                elif self.alive[self.level] == 0:
                    self.doubtful = True
                    self.back()
                else:
                    self.descend(self.choice())

    def is_promising(self) -> cython.bint:
        """Return whether the branch survives, after lowering its bound while that seems to help."""
        goal: cython.longlong = cython.cast(cython.longlong, self.wanted) * ONE
        self.prepare()
        for _ in range(ROUNDS):
            if self.bound < goal:
                break
            self.adjust()
            self.evaluate()
            if self.estimate > goal + abs(self.bound - self.estimate) / 2:
                break
        promising: cython.bint = self.bound >= goal
        return promising

    def prepare(self) -> cython.void:
        """Fill `open` and `asked` for this level."""
        r: cython.int
        i: cython.int
        k: cython.int
        self.open_count = 0
        for r in range(self.row_count):
            if self.is_open(r):
                self.open[self.open_count] = r
                self.open_count += 1
                self.asked[r] = self.price[self.level * self.row_count + r] - WHOLE
        for i in range(self.alive[self.level]):
            c: cython.int = self.live[i]
            if self.share[c]:
                for k in range(self.begin[c], self.begin[c + 1]):
                    self.asked[self.rows[k]] += self.share[c]
        self.work += self.row_count // 2
        self.evaluate()

    def evaluate(self) -> cython.void:
        """Fill `profit` and `active`, and find the bound and an `estimate` of the best one."""
        base: cython.Py_ssize_t = self.level * self.row_count
        total: cython.longlong = cython.cast(cython.longlong, self.level) * ONE
        i: cython.int
        k: cython.int
        steps: cython.int = self.open_count
        for i in range(self.open_count):
            total += self.price[base + self.open[i]]
        self.estimate = total
        self.active_count = 0
        for i in range(self.alive[self.level]):
            c: cython.int = self.live[i]
            profit: cython.longlong = ONE
            for k in range(self.begin[c], self.begin[c + 1]):
                profit -= self.price[base + self.rows[k]]
            steps += self.begin[c + 1] - self.begin[c]
            self.profit[i] = profit
            total += max(0, profit)
            if self.share[c] or profit > -NEAR:
                self.active[self.active_count] = c
                self.active_count += 1
                self.estimate += profit * self.share[c] / cython.cast(cython.double, WHOLE)
        self.bound = total
        self.work += steps // 8

    def adjust(self) -> cython.void:
        """Move the shares towards profit, and the prices up where a row is over capacity."""
        base: cython.Py_ssize_t = self.level * self.row_count
        i: cython.int
        k: cython.int
        steps: cython.int = 0
        for _ in range(SWEEPS):
            for i in range(self.active_count):
                c: cython.int = self.active[i]
                profit: cython.longlong = ONE
                for k in range(self.begin[c], self.begin[c + 1]):
                    profit -= max(self.floor[self.rows[k]], self.asked[self.rows[k]])
                size: cython.int = self.begin[c + 1] - self.begin[c]
                steps += size
                if profit > 0 or self.share[c]:
                    change: cython.int = 3 * abs(profit) // (4 * size)
                    change = change if profit > 0 else -min(change, self.share[c])
                    self.share[c] += change
                    for k in range(self.begin[c], self.begin[c + 1]):
                        self.asked[self.rows[k]] += change
            for i in range(self.open_count):
                r: cython.int = self.open[i]
                price: cython.int = max(self.floor[r], min(self.asked[r], ONE))
                self.asked[r] += price - self.price[base + r]
                self.price[base + r] = price
        self.work += (steps + SWEEPS * self.open_count) // 5

    def is_open(self, r: cython.int) -> cython.bint:
        """Return whether a further face could have this row."""
        if self.used[r] or r < len(self.tail):
            return not self.used[r]
        a: cython.int = self.sides[2 * (r - len(self.tail))]
        b: cython.int = self.sides[2 * (r - len(self.tail)) + 1]
        return not (self.used[a] or self.used[b ^ 1]) or not (self.used[b] or self.used[a ^ 1])

    def choice(self) -> cython.int:
        """Return the walk that packs the most darts, and drop those that would lose too much."""
        gap: cython.longlong = self.bound - cython.cast(cython.longlong, self.wanted) * ONE
        most: cython.longlong = 0
        best: cython.int = -1
        i: cython.int
        for i in range(self.alive[self.level]):
            c: cython.int = self.live[i]
            size: cython.longlong = self.begin[c + 1] - self.begin[c]
            score: cython.longlong = self.share[c] * size if self.share[c] else self.profit[i]
            if score > most or best < 0:
                most, best = score, c
        for i in range(self.alive[self.level] - 1, -1, -1):
            if self.profit[i] + gap < 0 and self.live[i] != best:
                self.drop(i, self.level)
        return best

    def drop(self, i: cython.int, level: cython.int) -> cython.void:
        self.alive[level] -= 1
        self.live[i], self.live[self.alive[level]] = self.live[self.alive[level]], self.live[i]

    def descend(self, c: cython.int) -> cython.void:
        """Make walk c a face. When the search comes back, it is no longer among the live ones."""
        level: cython.int = self.level
        i: cython.int
        for i in range(self.alive[level] - 1, -1, -1):
            if self.live[i] == c or (level == 0 and self.is_mirror(self.live[i], c)):
                self.drop(i, level)
        if not self.link(c):
            self.unlink(c)
            return
        self.chosen[level] = c
        self.level += 1
        # The darts that are left make a face, and then by parity another.
        self.found = self.level + (2 if self.free else 0) >= self.wanted
        self.alive[level + 1] = self.alive[level]
        for i in range(self.alive[level] - 1, -1, -1):
            if not self.fits(self.live[i]):
                self.drop(i, level + 1)
        self.work += 2 * self.alive[level]
        base: cython.Py_ssize_t = level * self.row_count
        for i in range(self.row_count):
            self.price[base + self.row_count + i] = self.price[base + i]

    def back(self) -> cython.void:
        if self.level == 0:
            self.ended = True
        else:
            self.level -= 1
            self.unlink(self.chosen[self.level])

    def is_mirror(self, b: cython.int, c: cython.int) -> cython.bint:
        """Return whether b is c backwards. Before any face is chosen, that would do no better."""
        size: cython.int = self.begin[c + 1] - self.begin[c]
        if self.begin[b + 1] - self.begin[b] != size:
            return False
        at: cython.int = 0
        while at < size and self.rows[self.begin[b] + at] != self.rows[self.begin[c]] ^ 1:
            at += 2
        k: cython.int
        for k in range(0, size, 2):
            if (
                self.rows[self.begin[b] + (at + size - k) % size]
                != self.rows[self.begin[c] + k] ^ 1
            ):
                return False
        return True

    def fits(self, c: cython.int) -> cython.bint:
        k: cython.int
        for k in range(self.begin[c], self.begin[c + 1]):
            if self.used[self.rows[k]]:
                return False
        before: cython.int = self.rows[self.begin[c + 1] - 2]
        for k in range(self.begin[c], self.begin[c + 1], 2):
            if self.closes_early(before ^ 1, self.rows[k]):
                return False
            before = self.rows[k]
        return True

    def closes_early(self, a: cython.int, b: cython.int) -> cython.bint:
        """Return whether b after a would close a cycle that lacks some of their node's darts."""
        count: cython.int = 1
        while self.succ[b] >= 0:
            b = self.succ[b]
            count += 1
        early: cython.bint = a == b and count < self.degree[self.tail[a]]
        return early

    def link(self, c: cython.int) -> cython.bint:
        """Link walk c, and return whether it fits: one that repeats a node may block itself."""
        before: cython.int = self.rows[self.begin[c + 1] - 2]
        fitting: cython.bint = True
        k: cython.int
        for k in range(self.begin[c], self.begin[c + 1], 2):
            fitting = fitting and not self.closes_early(before ^ 1, self.rows[k])
            self.succ[before ^ 1] = self.rows[k]
            before = self.rows[k]
            self.used[self.rows[k]] = self.used[self.rows[k + 1]] = 1
            self.free -= 1
        return fitting

    def unlink(self, c: cython.int) -> cython.void:
        k: cython.int
        for k in range(self.begin[c], self.begin[c + 1], 2):
            self.succ[self.rows[k] ^ 1] = -1
            self.used[self.rows[k]] = self.used[self.rows[k + 1]] = 0
            self.free += 1
