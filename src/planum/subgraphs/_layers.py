"""Graph thickness: splitting the edges into few planar layers."""

from collections.abc import Iterable
from functools import partial
from itertools import count
from typing import Self

import numpy as np
from numpy.random import Generator

from planum.certificates import verify_partition, verify_plane_part
from planum.core.clock import Clock, Progress
from planum.core.parts import bundles
from planum.core.random import Random
from planum.core.seeds import Seed, random_source
from planum.core.sorting import group_by
from planum.core.words import counted
from planum.graph import (
    Account,
    CertificateError,
    Document,
    EdgeSet,
    Graph,
    GraphLike,
    Result,
    as_graph,
    saved_edges,
    saved_value,
    trusted_edges,
    with_columns,
)
from planum.maps import Map, rotation_lists, saved_map
from planum.planarity import embed
from planum.subgraphs._cores import WeightedCore, nonplanar_blocks
from planum.subgraphs._flips import Flips
from planum.subgraphs._grace import PER_CORE, Grace
from planum.subgraphs._obstructions import obstruction
from planum.subgraphs._proofs import plane_map
from planum.subgraphs._search import improve, start_searches

_MOST_ATTEMPTS = 10
_ATTEMPT_WORK = 2000  # attempts times edges
_MOST_EXCHANGES = 500
_EXCHANGE_WORK = 4_000_000  # exchanges times edges
_MOST_FLIPPED = 300  # nodes; the flips keep a table of all pairs
_FLIPS_PER_EDGE = 1000  # at each temperature, in an attempt of length 1
_FLIP_CHANCES = (0.003, 0.001, 0.001, 0.0003, 0.0003, 0.0001)  # of losing an edge
_FLIPS_AT_ONCE = 1_000_000


class Layers(list[EdgeSet], Result):
    """What `layers` returns: a list of planar EdgeSets. No split has fewer than `lower_bound`."""

    lower_bound: int
    _graph: Graph | None = None  # a released pickle has none
    _saved_maps: tuple[tuple[EdgeSet, Map], ...] = ()  # the proofs that came from a file

    def __init__(
        self, _layers: Iterable[EdgeSet], _lower_bound: int, _graph: Graph | None = None, /
    ) -> None:
        super().__init__(_layers)
        self.lower_bound, self._graph = _lower_bound, _graph

    @property
    def graph(self) -> Graph:
        """The whole graph."""
        return self._graph or (self[0].graph if self else Graph())

    def verify(self) -> None:
        """Check the result independently; CertificateError says what is wrong with it.

        It proves that the layers split the edges, and that each has a plane embedding. It cannot
        prove `lower_bound`, only that it is not above the number of layers.
        """
        verify_partition(self.graph, self)
        for number, (layer, plane) in enumerate(zip(self, self._proofs(), strict=True), 1):
            verify_plane_part(layer, plane, f"layer {number}")
        if self.lower_bound > len(self):
            raise CertificateError(
                f"the lower bound {self.lower_bound} is above the {counted(len(self), 'layer')}"
            )

    def _proofs(self) -> list[Map]:
        saved = {id(layer): plane for layer, plane in self._saved_maps}
        return [
            saved.get(id(layer)) or plane_map(layer, f"layer {number}")
            for number, layer in enumerate(self, 1)
        ]

    def __account__(self) -> Account:
        return Account(
            self.graph,
            {"layers": list(self)},
            claim=f"the edges make {counted(len(self), 'planar layer')}",
            unproved="the lower bound",
        )

    def __caption__(self) -> str:
        return f"{counted(len(self), 'layer')} (lower bound {self.lower_bound})"

    def __findings__(self) -> Document:
        return {
            "layers": [layer.ids.tolist() for layer in self],
            "lower_bound": self.lower_bound,
            "layer_rotations": list(map(rotation_lists, self._proofs())),
        }

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        found = [saved_edges(graph, ids, "layers") for ids in saved_value(document, "layers", list)]
        result = cls(found, saved_value(document, "lower_bound", int), graph)
        if "layer_rotations" in document:
            rotations = saved_value(document, "layer_rotations", list)
            if len(rotations) != len(found):
                raise CertificateError('"layer_rotations" must hold a rotation for each layer')
            result._saved_maps = tuple(
                (layer, saved_map(layer.to_graph(), rotation, "layer_rotations"))
                for layer, rotation in zip(found, rotations, strict=True)
            )
        return result

    def __annotated__(self) -> Graph:
        layer = np.zeros(self.graph.m, np.int32)
        for number, edges in enumerate(self, 1):
            layer[edges.ids] = number
        return with_columns(self.graph, edge_data={"layer": layer})


def layers(
    g: GraphLike,
    *,
    seed: Seed = 0,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Layers:
    """Return the edges of `g` split into few planar layers, the largest first, ignoring weights.

    The list's `lower_bound` on the thickness comes from Euler's formula; where it equals the
    length, no split has fewer layers. With a `time_limit` it searches until the two meet, or for
    that many seconds. `progress(done, total)` may raise StopIteration to end the search.

    >>> split = layers([(u, v) for u in range(8) for v in range(u)])
    >>> len(split), split.lower_bound
    (2, 2)
    """
    graph = as_graph(g)
    rng, clock = random_source(seed), Clock(time_limit, progress)
    layer = np.zeros(graph.m, np.int32)
    grace = Grace(clock)
    bound = enough = min(graph.m, 1)
    cores, splits = [], []
    for core in nonplanar_blocks(graph, np.ones(graph.m), partial(Grace(clock).allows, PER_CORE)):
        bound = enough = max(bound, _thickness_bound(core))
        cores.append(core)
    for done, core in enumerate(cores):
        if not grace.allows(2 * PER_CORE):
            rest = np.concatenate([core.members for core in cores[done:]])
            simple = bundles(graph.n, graph.ends[rest].ravel())
            layer[rest] = _forests(graph.ends[rest[simple.first]])[simple.of_edge]
            break
        splits.append(_fewest_layers(core, enough, rng, grace))
        enough = max(enough, splits[-1].max() + 1)
    if clock.limited and splits:
        _use_spare_time(cores, splits, bound, rng, grace)
    for core, split in zip(cores, splits, strict=False):
        layer[core.members] = split[core.owners]
    edges, start = group_by(layer, layer.max(initial=0) + 1)
    found = (ids for ids in np.split(edges, start[1:-1]) if len(ids))
    largest_first = sorted(found, key=len)[::-1]
    return Layers((trusted_edges(graph, ids) for ids in largest_first), bound, graph)


def _thickness_bound(core: WeightedCore) -> int:
    """Return Euler's lower bound; but K9 and K10 need 3 (Battle, Harary and Kodama, 1962)."""
    holds_k9 = core.n >= 9 and core.m == core.n * (core.n - 1) // 2
    return max(2 + holds_k9, -(-core.m // core.most_edges))


def _fewest_layers(core: WeightedCore, enough: int, rng: Generator, grace: Grace) -> np.ndarray:
    """Return the layer of each edge. The smaller the core, the more attempts it gets."""
    attempts = []
    for _ in range(min(_MOST_ATTEMPTS, 1 + _ATTEMPT_WORK // core.m)):
        attempts.append(split := _attempt(core, enough, 1, rng, grace))
        if split.max() < enough or not grace.clock.seconds_left:
            break
    return min(attempts, key=lambda split: (split.max(), np.bincount(split)[-1]))


def _use_spare_time(
    cores: list[WeightedCore], splits: list[np.ndarray], bound: int, rng: Generator, grace: Grace
) -> None:
    """Give ever longer attempts to the core with the most layers."""
    for length in count(2):
        worst = max(range(len(splits)), key=lambda i: splits[i].max())
        if splits[worst].max() < bound or not grace.clock.seconds_left:
            return
        split = _attempt(cores[worst], bound, length, rng, grace)
        splits[worst] = min(splits[worst], split, key=np.max)


def _attempt(
    core: WeightedCore, enough: int, length: int, rng: Generator, grace: Grace
) -> np.ndarray:
    split, clock = _peel(core, rng, grace), grace.clock
    while split.max() >= enough and (
        _dissolve_last(core, split, rng, clock) or _flip_away_last(core, split, length, rng, clock)
    ):
        pass
    return split


def _flip_away_last(
    core: WeightedCore, split: np.ndarray, length: int, rng: Generator, clock: Clock
) -> bool:
    """Triangulate all layers but the last, and return whether flips make them hold every edge."""
    if core.n > _MOST_FLIPPED or not clock.seconds_left:
        return False
    ends = core.tail.reshape(-1, 2)
    planes = (embed(Graph(ends[split == layer], range(core.n))) for layer in range(split.max()))
    triangles = np.array([plane.triangulate().faces.to_lists() for plane in planes])
    flips = Flips(core.n, core.tail, triangles, Random(rng))
    steps = length * _FLIPS_PER_EDGE * core.m
    for chance in _FLIP_CHANCES:
        for done in range(0, steps, _FLIPS_AT_ONCE):
            flips.run(min(steps - done, _FLIPS_AT_ONCE), chance)
            if not flips.missing:
                split[:] = np.unique(flips.layer_of_edges(), return_inverse=True)[1]
                return True
            clock.report(core.m - flips.missing, core.m)
            if not clock.seconds_left:
                return False
    return False


def _peel(core: WeightedCore, rng: Generator, grace: Grace) -> np.ndarray:
    """Return the layer of each edge, after taking one large planar subgraph after another."""
    split, clock = np.zeros(core.m, np.int32), grace.clock
    left = rng.permutation(core.m)  # in their given order, edges tend to pile up on a few hubs
    while len(left):
        ends = core.tail.reshape(-1, 2)[left]
        if not (grace.allows(2 * len(left) + PER_CORE) and grace.affords(len(left))):
            split[left] += _forests(ends)
            break
        clock.report(core.m - len(left), core.m)
        rest, inner = Graph(ends, range(core.n)), clock.share(0, 1, silent=True)
        # A layer that takes all the edges of two hubs leaves the next ones two nodes fewer.
        searches = start_searches(rest, np.ones(rest.m), rng, inner, hubs_first=False)
        improve(searches, inner, use_spare_time=False)
        gone = np.zeros(rest.m, bool)
        for search in searches:
            gone[search.core.removed(search.kept)] = True
        left = left[gone]
        split[left] += 1
    return split


def _forests(ends: np.ndarray) -> np.ndarray:
    """Return a split into forests: each node has at most one edge in each to a higher degree."""
    degree = np.bincount(ends.ravel())
    rank = np.argsort(np.argsort(degree, kind="stable")).astype(np.int32)
    lower = rank[ends].min(axis=1)
    edges, start = group_by(lower, len(degree))
    layer = np.empty(len(ends), np.int32)
    layer[edges] = np.arange(len(ends)) - start[lower[edges]]
    return layer


def _dissolve_last(core: WeightedCore, split: np.ndarray, rng: Generator, clock: Clock) -> bool:
    """Return whether exchanges moved all the last layer's edges into the other layers."""
    last = split.max()
    for _ in range(min(_MOST_EXCHANGES, _EXCHANGE_WORK // core.m)):
        stranded = np.flatnonzero(split == last)
        clock.report(core.m - len(stranded), core.m)
        if not len(stranded) or not clock.seconds_left:
            break
        _relocate(core, split, int(rng.choice(stranded)), rng, clock)
    return bool(split.max() < last)


def _relocate(core: WeightedCore, split: np.ndarray, e: int, rng: Generator, clock: Clock) -> None:
    last = split[e]
    for layer in rng.permutation(last):
        edges = rng.permutation(np.append(np.flatnonzero(split == layer), e))
        found = obstruction(core.n, core.tail, edges)
        if found is None:
            split[e] = layer
        if found is None or not clock.seconds_left:
            return
    # An edge whose removal makes room for e lies on every Kuratowski subgraph.
    assert found is not None
    while len(found := found[found != e]) and clock.seconds_left:
        displaced = rng.choice(found)
        other = obstruction(core.n, core.tail, rng.permutation(edges[edges != displaced]))
        if other is None:
            split[e], split[displaced] = layer, last
            return
        found = np.intersect1d(found, other)
