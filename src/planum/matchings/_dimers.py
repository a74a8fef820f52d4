"""Kasteleyn's orientation, and the parts of a graph that are matched independently.

See Kasteleyn, "Graph theory and crystal physics" (1967).

Direct the edges so that an odd number run clockwise around each inner face. Then all perfect
matchings have the same sign in the Pfaffian of the skew-symmetric matrix K of the weights. That
still holds after deleting edges, or nodes that can be matched among themselves.
"""

from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np

from planum.core.cycles import face_cycles, node_cycles
from planum.core.kernel import Floats, Ints
from planum.core.parity import tree_join
from planum.core.sorting import group_by
from planum.matchings._blossom import Blossom

_HUB, _RUN = 32, 8  # darts


class Dimers(NamedTuple):
    """A dimer model: a graph without loops, whose edge (u, v) adds to K[u, v] and to -K[v, u].

    Every perfect matching meets each node once. So scaling the edges at each node v by
    exp(gauge[v]) changes all their weights alike, but it changes the conditioning of K.
    """

    ends: Ints
    ids: Ints  # edge -> its id in the input; -1 if it is new, and weighs 1
    log_weights: Floats
    gauge: Floats  # the best that is known
    part: Ints  # once `reduced`: node -> twice its component, plus its colour if that is bipartite

    @property
    def n(self) -> int:
        return len(self.gauge)

    def with_edges(self, edges: np.ndarray) -> Self:
        """Return the model with only the edges of this mask."""
        if edges.all():
            return self
        kept = np.flatnonzero(edges)
        ends = self.ends.take(kept, axis=0)
        return self._replace(ends=ends, ids=self.ids[kept], log_weights=self.log_weights[kept])

    def with_nodes(self, nodes: np.ndarray) -> Self:
        """Return the subgraph on the nodes of this mask."""
        if nodes.all():
            return self
        rest = self.with_edges(nodes[self.ends[:, 0]] & nodes[self.ends[:, 1]])
        number = np.cumsum(nodes, dtype=np.int32) - 1
        return rest._replace(ends=number[rest.ends], gauge=self.gauge[nodes], part=self.part[nodes])

    def mates(self) -> Ints | None:
        """Return the mate of each node in some perfect matching, or None if there is none."""
        return None if self.n % 2 else Blossom(self.n, self.ends.ravel()).perfect_matching()

    def in_pairs(self) -> Ints:
        """Return `ends`, renumbered so that the nodes 2i and 2i + 1 make a perfect matching.

        Any set of whole pairs has a perfect matching, and so has the rest. So their submatrix of K
        is never singular, and K can be eliminated pair by pair, in any order.
        """
        mate = self.mates()
        assert mate is not None
        first = np.flatnonzero(mate > np.arange(self.n))
        number = np.empty(self.n, np.int32)
        number[first], number[mate[first]] = np.arange(self.n).reshape(-1, 2).T
        return number[self.ends]

    def reduced(self) -> tuple[Self, Self] | None:
        """Return the free part and the edges forced in every matching; None if none exists.

        An edge is dropped if it is on no alternating cycle, not even one that uses an edge in both
        directions. For a bipartite graph those are exactly the edges in no perfect matching
        (Dulmage and Mendelsohn).
        """
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import connected_components

        if (mate := self.mates()) is None:
            return None
        if not self.n:
            return self, self
        tail = self.ends.ravel()
        darts, start = group_by(tail, self.n)
        steps = csr_array((np.ones(len(tail)), mate[tail[darts ^ 1]], start), (self.n, self.n))
        steps.sum_duplicates()  # SciPy's search may not end with them
        strong = connected_components(steps, connection="strong")[1]
        across = strong[mate]
        useful = self.with_edges(strong.take(self.ends[:, 0]) == across.take(self.ends[:, 1]))
        useful = useful._replace(part=2 * np.minimum(strong, across) + (strong > across))
        has_choice = np.bincount(useful.ends.ravel(), minlength=self.n) > 1
        return useful.with_nodes(has_choice), useful.with_nodes(~has_choice)

    def pieces(self, size: int) -> Iterator[Self]:
        """Yield the components, once `reduced`. Small ones are batched, up to `size` nodes."""
        component = self.part >> 1
        if self.n <= size or not np.ptp(component):
            yield from [self][: self.n]
            return
        _, component, sizes = np.unique(component, return_inverse=True, return_counts=True)
        is_large = 2 * sizes > size
        batch = np.where(
            is_large, -1 - np.arange(len(sizes)), np.cumsum(sizes * ~is_large) * 2 // size
        )
        batches, batch = np.unique(batch, return_inverse=True)
        piece = batch[component].astype(np.int32)
        nodes, first_node = group_by(piece, len(batches))
        edges, first_edge = group_by(piece[self.ends[:, 0]], len(batches))
        number = np.empty(self.n, np.int32)
        number[nodes] = np.arange(self.n) - first_node[piece[nodes]]
        for i in range(len(batches)):
            own = edges[first_edge[i] : first_edge[i + 1]]
            inside = nodes[first_node[i] : first_node[i + 1]]
            yield type(self)(
                number[self.ends[own]],
                self.ids[own],
                self.log_weights[own],
                self.gauge[inside],
                self.part[inside],
            )


def dimers_of(n: int, tail: Ints, succ: Ints, log_weights: Floats) -> Dimers:
    """Return the dimer model of a plane map, without loops and edges of weight 0."""
    face, _, start = face_cycles(succ, np.empty(0, np.int32))
    clockwise = np.bincount(face[1::2], minlength=len(start) - 1)
    turned = tree_join(face, clockwise % 2 == 0)
    is_usable = (tail[::2] != tail[1::2]) & (log_weights > -np.inf)
    tail, paths = _split_hubs(n, tail, succ)
    ends = tail.take(np.arange(len(tail)) ^ np.repeat(turned, 2)).reshape(-1, 2)
    dimers = Dimers(
        np.concatenate((ends, paths)),
        np.concatenate((np.arange(len(ends)), np.full(len(paths), -1)), dtype=np.int32),
        np.concatenate((log_weights, np.zeros(len(paths)))),
        np.zeros(n + len(paths)),
        np.zeros(n + len(paths), np.int32),
    )
    return dimers.with_edges(np.r_[is_usable, np.ones(len(paths), bool)])


def _split_hubs(n: int, tail: Ints, succ: Ints) -> tuple[Ints, Ints]:
    """Return the new `tail`, and the new edges, when each node of high degree becomes a path.

    Every second node of the path takes a run of its darts. All the others are matched along the
    path, so exactly one of the runs is matched, and the Pfaffian is unchanged. A hub's row would
    cause fill-in if it became a pivot.
    """
    if np.bincount(tail).max(initial=0) <= _HUB:
        return tail, np.empty((0, 2), np.int32)
    cycle, darts, start = node_cycles(succ)
    place = np.arange(len(darts)) - start[cycle[darts]]
    is_hub = np.diff(start)[cycle[darts]] > _HUB
    opens = is_hub & (place % _RUN == 0) & (place > 0)
    owner = np.where(is_hub & (place >= _RUN), n + 2 * np.cumsum(opens) - 1, tail[darts])
    split = np.empty_like(tail)
    split[darts] = owner
    before, after = owner[np.flatnonzero(opens) - 1], owner[opens]
    return split, np.column_stack((before, after - 1, after - 1, after)).astype(np.int32).reshape(
        -1, 2
    )


def logarithms(weights: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log(weights)
