"""Counting, listing and sampling the plane rotations of a graph, as numbers with mixed radices."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from planum.connectivity.triconnected import PARALLEL, RIGID, Decomposition, decompose
from planum.core.arrays import offsets
from planum.core.kernel import Ints
from planum.core.seeds import Seed, random_source
from planum.core.sorting import group_by
from planum.graph import Graph, GraphLike, as_graph, tail_of
from planum.maps import Map, trusted_map
from planum.planarity._arranging import Arranging
from planum.planarity._check import embed, is_planar
from planum.planarity.edge_addition import prove


def count_embeddings(g: GraphLike) -> int:
    """Return the exact number of planar embeddings (rotation systems) of `g`; 0 if none.

    A rotation orders the darts round each node. A mirror image counts separately, unless it is the
    same rotation. Parallel edges are told apart, and so are the two ends of a loop. The counts of
    the components multiply: neither the outer face nor which component lies where is a choice.

    >>> count_embeddings([("hub", leaf) for leaf in range(5)])
    24
    """
    graph = as_graph(g)
    if not is_planar(graph):
        return 0
    radices, times = np.unique(EmbeddingChoices(graph).radices, return_counts=True)
    factors: list[int] = [1, *map(pow, radices.tolist(), times.tolist())]
    while len(factors) > 1:  # in pairs, since multiplying into one long number is quadratic
        factors = [a * b for a, b in zip(factors[::2], [*factors[1::2], 1], strict=False)]
    return factors[0]


def embeddings(g: GraphLike) -> Iterator[Map]:
    """Return a lazy iterator over the Maps that `count_embeddings` counts, each in linear time.

    >>> [plane.neighbors("hub") for plane in embeddings([("hub", leaf) for leaf in "abc"])]
    [['a', 'b', 'c'], ['a', 'c', 'b']]
    """
    graph = as_graph(g)
    return EmbeddingChoices(graph).maps() if is_planar(graph) else iter(())


def random_embedding(g: GraphLike, seed: Seed = None) -> Map:
    """Return a uniformly random one of `embeddings(g)` in linear time, or raise NotPlanarError."""
    graph, rng = as_graph(g), random_source(seed)
    if not is_planar(graph):
        embed(graph)  # raises, with the proof
    choices = EmbeddingChoices(graph)
    digits = rng.integers(choices.radices, dtype=np.int32)
    return trusted_map(graph, choices.arranging().run(graph.m, digits))


class _CutVertexRings(NamedTuple):
    """The rings of darts at cut vertices; see _arranging.py."""

    group: Ints
    first: Ints
    size: Ints


class EmbeddingChoices:
    """The independent choices in embedding a planar graph. Digit i is below radices[i]."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._found = decompose(graph.n, tail_of(graph))
        self._rings = _rings(graph, self._found)
        self.radices = np.concatenate((_of_skeletons(self._found), _of_nodes(self._rings)))

    def arranging(self) -> Arranging:
        apart = self._found.separated()
        return Arranging(self._found, prove(len(apart.node), apart.tail)[1], self._rings)

    def maps(self) -> Iterator[Map]:
        arranging = self.arranging()
        digits = np.zeros(len(self.radices), np.int32)
        wheels = np.flatnonzero(self.radices > 1).tolist()
        while True:
            yield trusted_map(self._graph, arranging.run(self._graph.m, digits))
            for i in wheels:
                digits[i] = (digits[i] + 1) % self.radices[i]
                if digits[i]:
                    break
            else:
                return


def glued(graph: Graph, found: Decomposition, plain: Ints, mirrored: np.ndarray) -> Ints:
    """Return a plane rotation, given those of the skeletons and the rigid ones to be `mirrored`."""
    rings, first = _rings(graph, found), offsets(_digit_counts(found))
    digits = np.zeros(first[-1] + 2 * (len(rings.first) - len(rings.group) + 1), np.int32)
    digits[first[mirrored]] = 1
    return Arranging(found, plain, rings).run(graph.m, digits)


def _rings(graph: Graph, found: Decomposition) -> _CutVertexRings:
    _, ring, node = found._replace(start=found.start[found.roots]).separated()
    real = np.flatnonzero(found.edge.repeat(2) >= 0)
    first = np.empty(len(node), np.int32)
    first[ring[real]] = 2 * found.edge[real >> 1] + (real & 1)
    loops = np.flatnonzero(graph.ends[:, 0] == graph.ends[:, 1])
    first = np.concatenate((first, 2 * loops), dtype=np.int32)
    size = np.concatenate((np.bincount(ring[real]), np.full(len(loops), 2)), dtype=np.int32)
    order, start = group_by(tail_of(graph)[first], graph.n)
    counts = np.diff(start)
    order = order[np.repeat(counts > 1, counts)]
    return _CutVertexRings(offsets(counts[counts > 1]), first[order], size[order])


def _digit_counts(found: Decomposition) -> np.ndarray:
    return np.where(found.kind == PARALLEL, np.diff(found.start) - 1, found.kind == RIGID)


def _of_skeletons(found: Decomposition) -> np.ndarray:
    """Return the radices: 2 for a rigid skeleton, and k - 1 down to 1 for a bond of k links."""
    counts = _digit_counts(found)
    owner, place = _runs(counts)
    return np.where(found.kind[owner] == RIGID, 2, counts[owner] - place)


def _of_nodes(rings: _CutVertexRings) -> np.ndarray:
    """Return the radices for k rings with D darts: their sizes, then D - 1 down to D - k + 2."""
    counts = np.diff(rings.group)
    owner, place = _runs(2 * counts - 2)
    darts = np.diff(offsets(rings.size)[rings.group])
    ring = np.minimum(rings.group[owner] + place, len(rings.size) - 1)
    beyond = place - counts[owner]
    radices: np.ndarray = np.where(beyond < 0, rings.size[ring], darts[owner] - 1 - beyond)
    return radices


def _runs(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the run of each entry and its index in that run, for runs of these lengths."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - offsets(counts)[owner]
