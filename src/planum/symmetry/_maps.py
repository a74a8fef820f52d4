"""The canonical order and the symmetries of a map of any genus.

A reflection mirrors all components at once. How they nest plays no part, since a map does not say.
"""

from collections import Counter
from functools import cached_property
from itertools import pairwise

import numpy as np

from planum.core.arrays import spans
from planum.core.kernel import Ints
from planum.graph import tail_of
from planum.symmetry._components import Walked, walk_components
from planum.symmetry._encoding import map_code, places_in
from planum.symmetry._moves import NOTHING, Move, orbits_under
from planum.symmetry._subject import Subject


def walked(subject: Subject, succ: Ints, mirror: bool, generate: bool) -> Walked:
    if subject.is_plain:
        return walk_components(succ, NOTHING, NOTHING, mirror, generate)
    at_tails = subject.node_color[tail_of(subject.graph)]
    return walk_components(succ, subject.dart_color, at_tails, mirror, generate)


class MapLabelling:
    """The canonical `order`, `darts` and `clockwise` of a map; with `symmetries`, its group too."""

    def __init__(self, subject: Subject, symmetries: bool) -> None:
        assert subject.plane is not None
        self._subject, self._tail = subject, tail_of(subject.graph)
        isolated = np.flatnonzero(subject.graph.degrees() == 0)
        self._isolated = isolated[np.argsort(subject.node_color[isolated], kind="stable")]
        self._mirrored: np.ndarray | None = None  # `darts` under a reflection of all components
        self._walked = walked(subject, subject.plane.succ, subject.mirror, symmetries)
        self.clockwise = len(self._walked.order) == 1 and bool(self._walked.clockwise[0])
        self.darts, self._classes = self._sorted(self._walked)
        if len(self._walked.order) > 1 and subject.mirror:
            self._choose_side(subject.plane.succ, subject.plane.pred, symmetries)
        self.order = self._nodes_of(self.darts)

    def _choose_side(self, succ: Ints, pred: Ints, symmetries: bool) -> None:
        sides = [walked(self._subject, turn, False, symmetries) for turn in (succ, pred)]
        found = [self._sorted(side) for side in sides]
        codes = [map_code(self._subject, self._nodes_of(darts), darts) for darts, _ in found]
        self.clockwise = codes[1] < codes[0]
        self._walked, (self.darts, self._classes) = sides[self.clockwise], found[self.clockwise]
        self._mirrored = found[1][0] if codes[0] == codes[1] else None

    def _sorted(self, found: Walked) -> tuple[np.ndarray, list[tuple[int, int]]]:
        """Return the darts sorted by component, and (darts, count) for each isomorphism class."""
        sizes, darts, subject = np.diff(found.start), found.darts, self._subject
        if len(sizes) <= 1:
            return darts, []
        tails = self._tail[darts]
        back = places_in(darts)[darts ^ 1] - np.repeat(found.start[:-1], sizes)
        columns = subject.graph.degrees()[tails], subject.node_color[tails]
        rows = np.column_stack((back, *columns, subject.dart_color[darts])).astype(">u4").tobytes()
        keys = [rows[16 * first : 16 * end] for first, end in pairwise(found.start.tolist())]
        order = sorted(range(len(keys)), key=keys.__getitem__)
        classes = Counter(keys[c] for c in order)
        darts = darts[spans(found.start[order], sizes[order])]
        return darts, [(len(key) // 16, count) for key, count in classes.items()]

    def _nodes_of(self, darts: np.ndarray) -> Ints:
        return np.concatenate((self._tails_of(darts), self._isolated)).astype(np.int32)

    def _tails_of(self, darts: np.ndarray) -> Ints:
        """Return the distinct tails of darts that are grouped by node."""
        tails = self._tail[darts]
        return np.asarray(tails[np.flatnonzero(np.diff(tails, prepend=-1))])

    @cached_property
    def code(self) -> bytes:
        return map_code(self._subject, self.order, self.darts)

    def factors(self) -> tuple[Counter[int], Counter[int]]:
        """Return multisets (a, b): the group order is the product of all a and all factorial(b)."""
        own = Counter(self._walked.order.tolist())
        own[2] += self._mirrored is not None
        return own, Counter([count for _, count in self._classes] + self._isolated_counts)

    def orbits(self) -> np.ndarray:
        ends = [np.concatenate((NOTHING, *(pair[k] for pair in self._of_darts))) for k in (0, 1)]
        at_once = Move(self._tail[ends[0]], self._tail[ends[1]])
        return orbits_under(self._subject.graph.n, [at_once, *self._of_isolated])

    def count_generators(self) -> int:
        return len(self._of_darts) + len(self._of_isolated)

    def generator(self, k: int) -> Move:
        if k >= len(self._of_darts):
            return self._of_isolated[k - len(self._of_darts)]
        darts, images, reflects = self._of_darts[k]
        return Move(self._tails_of(darts), self._tails_of(images), darts, images, reflects)

    @cached_property
    def _isolated_counts(self) -> list[int]:
        counts = np.bincount(self._subject.node_color[self._isolated])
        return list(counts[counts > 0].tolist())

    @cached_property
    def _of_darts(self) -> list[tuple[np.ndarray, np.ndarray, bool]]:
        """The generators that move darts: inside components, a global reflection, permutations."""
        whole = [] if self._mirrored is None else [(self.darts, self._mirrored, True)]
        among = [(*pair, False) for pair in _permuted(self.darts, self._classes)]
        return [*self._walked.generators, *whole, *among]

    @cached_property
    def _of_isolated(self) -> list[Move]:
        alike = [(1, count) for count in self._isolated_counts]
        return [Move(*pair) for pair in _permuted(self._isolated.astype(np.int32), alike)]


def _permuted(items: np.ndarray, classes: list[tuple[int, int]]) -> list[tuple[Ints, Ints]]:
    """Return a swap and a rotation for each class (size, count) of consecutive equal slices."""
    pairs, first = [], 0
    for size, count in classes:
        for moved in sorted({2, count}) if count > 1 else ():
            stretch = items[first : first + size * moved]
            pairs.append((stretch, np.roll(stretch, -size)))
        first += size * count
    return pairs
