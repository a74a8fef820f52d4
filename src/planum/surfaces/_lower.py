"""The lower bound on a core's genus: Euler's formula, Lagrangian prices, then branch and bound.

A genus is ruled out once no map has the faces that Euler's formula asks of it.
"""

from collections.abc import Generator, Iterator

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Ints
from planum.subgraphs import WeightedCore
from planum.surfaces._branching import FACE_WORTH, Branching
from planum.surfaces._chains import any_rotation, completed
from planum.surfaces._walks import Walks

_SLICE = 200_000  # steps of about ten nanoseconds
_OVERHEAD = 10_000  # of setting a kernel up
_MOST_ANGLES = 200_000
_MOST_PRICES = 20_000_000  # rows times faces, which the branching stores
_ROOM_PER_EDGE, _MOST_ROOM = 2000, 2_000_000  # rows of listed walks
_LISTINGS, _ROUNDS = 6, 10  # of the first prices
_FIRST_EXCESS, _LEAST_EXCESS, _MOST_EXCESS = 0.5, 0.6, 4  # of a listed walk's price over 1

_Listing = tuple[int, tuple[np.ndarray, np.ndarray]]  # the excess, and the walks below it


def euler_bound(core: WeightedCore) -> int:
    """Return a lower bound on the genus, from the shortest cycle through each edge."""
    shares = _shares(core)
    return _genus_with(core, int(shares.sum(dtype=np.int64)))


def genus_bound(core: WeightedCore, work: int, clock: Clock) -> int:
    """Return a lower bound on the genus of a non-planar core, after about `work` steps."""
    search = LowerSearch(core)
    for done in search.steps() if work else ():
        clock.report(0, None)
        if (work := work - done) < 0 or not clock.seconds_left:
            break
    return search.genus


class LowerSearch:
    """Raises the bound `genus`. If it meets a map of that genus, its rotation is `found`."""

    def __init__(self, core: WeightedCore) -> None:
        self._core = core
        self.genus = euler_bound(core)
        self.found: Ints | None = None

    def steps(self) -> Iterator[int]:
        """Yield the work of each slice, for as long as it can go on."""
        core = self._core
        degree = np.bincount(core.tail)
        if (degree * (degree - 1) // 2).sum() > _MOST_ANGLES:
            return
        self._walks = Walks(core.n, core.tail)
        self._sides = self._walks.angles()
        self._price = np.zeros(self._walks.row_count, np.int32)
        self._price[: 2 * core.m] = _shares(core)
        self._bound = int(self._price.sum(dtype=np.int64))  # on the faces, times FACE_WORTH
        yield from self._lower_prices()
        while (yield from self._rule_out()):
            self.genus += 1

    def _lower_prices(self) -> Iterator[int]:
        """Lower the prices by a box-step method, with a listing for each box. Yield the work."""
        excess = int(_FIRST_EXCESS * FACE_WORTH)
        for _ in range(_LISTINGS):
            listing = yield from self._list(excess, _ROOM_PER_EDGE * self._core.m)
            if listing is None:
                return
            excess, search = listing[0], self._branching(listing, 0)
            for _ in range(_ROUNDS):
                before = search.work
                bound, price = search.lower_prices()
                if bound < self._bound:
                    self._bound, self._price = bound, price
                    self.genus = max(self.genus, _genus_with(self._core, bound))
                yield search.work - before + _OVERHEAD // _ROUNDS

    def _rule_out(self) -> Generator[int, None, bool]:
        """Return whether it has proved that no map has `genus`."""
        wanted = 2 - 2 * self.genus - self._core.n + self._core.m
        if wanted < 3 or wanted * len(self._price) > _MOST_PRICES:
            return False
        # The faces of such a map cost at most `slack` more than they are worth. So with over a
        # third of that as the excess, at most two are not listed, and those are what the listed
        # ones leave.
        slack = self._bound - wanted * FACE_WORTH
        excess = min(max(0.4 * slack, _LEAST_EXCESS * FACE_WORTH), _MOST_EXCESS * FACE_WORTH)
        listing = yield from self._list(int(excess), _MOST_ROOM)
        if listing is None:
            return False
        search, conclusive = self._branching(listing, wanted), 3 * listing[0] > slack
        while not search.ended:
            before = search.work
            search.run(before + _SLICE)
            if search.found:
                self.found = completed(
                    search.partial(), any_rotation(self._core.n, self._core.tail)
                )
            yield search.work - before
            if search.found or (search.doubtful and not conclusive):
                return False
        return True

    def _list(self, excess: int, room: int) -> Generator[int, None, _Listing | None]:
        """Return the walks that cost less than `excess` over their worth; lower it if need be."""
        walks = self._walks
        while excess > FACE_WORTH // 50:
            walks.prepare(self._price, FACE_WORTH + excess, min(room, _MOST_ROOM))
            whole = False
            while not whole:
                before = walks.work
                whole = walks.run(before + _SLICE)
                yield walks.work - before + _OVERHEAD // 10
            if not walks.overflowed:
                return excess, walks.result()
            excess = 2 * excess // 3
        return None

    def _branching(self, listing: _Listing, wanted: int) -> Branching:
        excess, walks = listing
        floor = -(-self._price.astype(np.int64) * FACE_WORTH // (FACE_WORTH + excess))
        return Branching(
            self._core.tail, self._sides, walks, floor.astype(np.int32), self._price, wanted
        )


def _shares(core: WeightedCore) -> np.ndarray:
    """Return the most of a face that each dart can be, in units of FACE_WORTH.

    Where all degrees are at least 2, a face holds a cycle through each of its edges, unless it has
    both sides of that edge. Then it holds two cycles as well as those two darts.
    """
    lengths = np.maximum(np.abs(core.cycle_lengths), core.girth)
    lengths = np.minimum(lengths, 2 * core.girth + 2)
    return np.repeat(-(-FACE_WORTH // lengths), 2).astype(np.int32)


def _genus_with(core: WeightedCore, faces: int) -> int:
    """Return the least genus of a map with at most `faces` faces, in units of FACE_WORTH."""
    return max(1, -((faces // FACE_WORTH + core.n - core.m - 2) // 2))
