"""The search for an embedding and an outer face that need few bends."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.core.kernel import Ints
from planum.drawing._styles.orthogonal.shape import BendNetwork
from planum.graph import tail_of
from planum.maps import Map
from planum.planarity import EmbeddingChoices

_PATIENCE = 40  # steps without improvement, after which hill climbing restarts


class OrthogonalTopology(NamedTuple):
    succ: Ints
    outer: int  # a dart
    network: BendNetwork
    bends: int

    @property
    def rank(self) -> tuple[int, int]:
        """The sort key: bends, then the longest outer face, as the inside of a face is cramped."""
        return self.bends, -int(self.network.sizes[self.network.face[self.outer]])


def topology(tail: Ints, succ: Ints, outer: int | None, is_box: np.ndarray) -> OrthogonalTopology:
    """Return the topology of an embedding. Without `outer`, the longest face is outside."""
    network = BendNetwork(tail, succ, is_box)
    outer = int(network.leader[network.sizes.argmax()]) if outer is None else outer
    return OrthogonalTopology(succ, outer, network, network.fewest_bends(outer))


def best_outer_faces(
    plane: Map, is_box: np.ndarray, tries: int, clock: Clock
) -> list[OrthogonalTopology]:
    """Return the bend-minimal topologies that have one of the `tries` longest faces outside."""
    found = [longest := topology(tail_of(plane.graph), plane.succ, None, is_box)]
    network = longest.network
    others = network.leader[np.argsort(-network.sizes, kind="stable")[1:tries]].tolist()
    for i, outer in enumerate(others):
        if not clock.proceed(i / len(others)):
            break
        found.append(longest._replace(outer=outer, bends=network.fewest_bends(outer)))
    found.sort(key=lambda each: each.rank)
    return [each for each in found if each.bends == found[0].bends]


def best_topologies(
    plane: Map,
    is_box: np.ndarray,
    is_crossing: np.ndarray,
    steps: int,
    rng: Generator,
    clock: Clock,
) -> list[OrthogonalTopology]:
    """Return the topologies with the fewest bends that hill climbing finds, the best first.

    A step changes one choice of the embedding, or the outer face. Crossings must stay crossings.
    """
    tail = tail_of(plane.graph)
    found = [topology(tail, plane.succ, None, is_box)]
    if not steps or not clock.seconds_left:
        return found
    choices = EmbeddingChoices(plane.graph)
    arranging, radices = choices.arranging(), choices.radices
    free, crossed = np.flatnonzero(radices > 1), np.flatnonzero(is_crossing[tail])
    opposite = plane.succ[plane.succ[crossed]]
    digits, current, idle = np.zeros(len(radices), np.int32), None, _PATIENCE
    for step in range(steps):
        is_done = found[0].bends == 0 and idle >= _PATIENCE // 2 and current is not None
        if is_done or not clock.proceed(step / steps):
            break
        tried, idle = digits.copy(), idle + 1
        if current is None or idle > _PATIENCE:
            tried, current, idle = rng.integers(radices, dtype=np.int32), None, 0
        if current is not None and (not len(free) or rng.random() < 0.2):
            outer = int(rng.integers(len(tail)))
            new = current._replace(outer=outer, bends=current.network.fewest_bends(outer))
        else:
            for choice in rng.choice(free, 1 + len(free) // 40) if len(free) else ():
                tried[choice] = (tried[choice] + rng.integers(1, radices[choice])) % radices[choice]
            succ = arranging.run(plane.graph.m, tried)
            if not np.array_equal(succ[succ[crossed]], opposite):
                continue
            new = topology(
                tail, succ, current.outer if current and rng.random() < 0.5 else None, is_box
            )
        if current is None or new.rank <= current.rank:
            idle = 0 if current is None or new.rank < current.rank else idle
            digits, current = tried, new
            if new.bends <= found[0].bends:
                found = [new, *(found if new.bends == found[0].bends else ())]
    return sorted(found, key=lambda each: each.rank)
