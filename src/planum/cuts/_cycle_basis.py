"""Minimum cycle bases: the cuts of a Gomory-Hu tree of the dual (Hartvigsen and Mardon, 1994)."""

import math
import operator
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Self, overload

import numpy as np

from planum.core.arrays import offsets, spans
from planum.core.clock import Clock, Progress
from planum.core.cycles import close_cycles, face_cycles
from planum.core.errors import warn
from planum.core.kernel import Floats, Ints
from planum.core.parts import bundles, components
from planum.core.search import depth_first
from planum.core.sorting import group_by
from planum.core.words import counted
from planum.cuts._checker import ring_of, verify_cycle_basis
from planum.cuts._flow import maximum_flow
from planum.cuts._girth import shortest_cycle
from planum.cuts._gomory_hu import GomoryHu, crossing_edges
from planum.cuts._terminals import SINK, SOURCE
from planum.cuts.saved import require_stated
from planum.cuts.sums import EXACT, are_whole, shown, total
from planum.graph import (
    Account,
    CertificateError,
    Document,
    EdgeSet,
    Graph,
    GraphLike,
    Label,
    Result,
    saved_edges,
    saved_value,
    tail_of,
    trusted_edges,
    warn_of_doubling,
    weights_or_ones,
    with_columns,
)
from planum.planarity import as_plane_map

_STEPS = 5_000_000  # between two checks of the clock
# The cost of a planar maximum flow, in steps of a local one: per edge, and fixed.
_STEPS_PER_EDGE, _STEPS_TO_START = 100, 200_000
_FEW_SIZES = 7  # the most cycle lengths that get a colour each; more get a colour scale
_COARSE = 1e-6  # the relative rounding of a weight that is worth a warning


class CycleBasis(Sequence[EdgeSet], Result):
    """The result of `minimum_cycle_basis`: a sequence of EdgeSets, in ascending order of weight."""

    def __init__(self, _graph: Graph, _ids: Ints, _start: Ints, _weighted: bool, /) -> None:
        self._graph, self._ids, self._start, self._weighted = _graph, _ids, _start, bool(_weighted)
        weights = weights_or_ones(_graph, _weighted, signed=True)
        self._weight = total(weights[_ids], are_whole(weights))

    @property
    def graph(self) -> Graph:
        """The graph whose cycles these are."""
        return self._graph

    @property
    def weight(self) -> float:
        """The total weight of the cycles: an exact int if all weights are whole numbers."""
        return self._weight

    def rings(self) -> list[list[Label]]:
        """Return the nodes of each cycle, in order around it."""
        ends, nodes, rings = self._graph.ends.tolist(), self._graph.nodes, []
        for number, cycle in enumerate(self._lists()):
            if (ring := ring_of([ends[e] for e in cycle])) is None:
                raise CertificateError(f"the edges of cycle {number} do not make one simple cycle")
            rings.append([nodes[v] for v in ring])
        return rings

    def verify(self) -> None:
        """Raise CertificateError unless these are simple cycles that make a basis.

        Minimality has no short proof, and is not checked.
        """
        verify_cycle_basis(self._graph, self._lists())

    def _lists(self) -> list[list[int]]:
        ids = self._ids.tolist()
        return [ids[begin:end] for begin, end in pairwise(self._start.tolist())]

    def _marks(self) -> dict[str, Any]:
        """Return picture options: edges on cycles are bold, coloured by their first's length."""
        edges, first = np.unique(self._ids, return_index=True)
        sizes = np.diff(self._start)[np.searchsorted(self._start, first, "right") - 1].tolist()
        classes = sizes if len(set(sizes)) > _FEW_SIZES else [f"ring of {k}" for k in sizes]
        colors = dict(zip(edges.tolist(), classes, strict=True))
        return {"highlight": trusted_edges(self._graph, edges), "edge_colors": colors}

    def __len__(self) -> int:
        return len(self._start) - 1

    @overload
    def __getitem__(self, index: int) -> EdgeSet: ...
    @overload
    def __getitem__(self, index: slice) -> list[EdgeSet]: ...
    def __getitem__(self, index: int | slice) -> EdgeSet | list[EdgeSet]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no cycle {index}: the basis has {len(self):,}")
        begin, end = self._start[index % len(self) :][:2]
        return trusted_edges(self._graph, self._ids[begin:end])

    def __account__(self) -> Account:
        claim = f"the cycles make a basis of weight {shown(self._weight)}"
        return Account(self._graph, self._marks(), claim=claim, unproved="that it is the lightest")

    def __caption__(self) -> str:
        return f"minimum cycle basis of weight {shown(self._weight)}: {counted(len(self), 'cycle')}"

    def __findings__(self) -> Document:
        return {"value": self._weight, "cycles": self._lists(), "weighted": self._weighted}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        listed = saved_value(document, "cycles", list)
        cycles = [saved_edges(graph, ids, "cycles").ids for ids in listed]
        ids = np.concatenate([np.empty(0, np.int32), *cycles])
        start = offsets([len(cycle) for cycle in cycles])
        result = cls(graph, ids, start, saved_value(document, "weighted", bool))
        require_stated(document, "value", result._weight)
        return result

    def __annotated__(self) -> Graph:
        cycles: list[list[str]] = [[] for _ in range(self._graph.m)]
        for number, cycle in enumerate(self._lists()):
            for e in cycle:
                cycles[e].append(str(number))
        return with_columns(
            self._graph, edge_data={"cycles": [" ".join(x) or None for x in cycles]}
        )

    def __repr__(self) -> str:
        return f"<CycleBasis: {self.__caption__()}>"


def minimum_cycle_basis(
    g: GraphLike,
    *,
    weighted: bool = True,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> CycleBasis:
    """Return a minimum-weight cycle basis: every cycle is a sum of its cycles, modulo 2.

    These are the smallest rings of a molecule, or the meshes of a network; they need not be faces.
    Weights are non-negative lengths; each is 1 if there are none, or without `weighted`. A loop is
    a cycle, and so are two parallel edges. Direction is ignored.

    A graph that is not planar raises NotPlanarError. `progress(done, total)` counts faces. If it
    raises StopIteration, or `time_limit` runs out, the call raises StoppedError.

    >>> basis = minimum_cycle_basis([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])
    >>> basis.weight, sorted(map(sorted, basis.rings()))
    (6, [[0, 1, 2], [0, 2, 3]])
    """
    clock = Clock(time_limit, progress)
    plane = as_plane_map(g)
    graph, weights = plane.graph, weights_or_ones(plane.graph, weighted)
    warn_of_doubling(graph, "cycles")
    faces = face_cycles(plane.succ, np.empty(0, np.int32))
    face, count = faces[0], len(faces[2]) - 1
    tree = depth_first(count, _gomory_hu_tree(graph, faces, weights, clock))
    preorder = np.empty(count, np.int32)
    preorder[np.asarray(tree.label)] = np.arange(count)
    edge, below = crossing_edges(preorder[face], np.asarray(tree.parent))
    order, start = group_by(below, count)
    cycles = np.flatnonzero(np.asarray(tree.parent) >= 0)
    cycles = cycles[np.argsort(np.bincount(below, weights[edge], count)[cycles], kind="stable")]
    sizes = np.diff(start)[cycles]
    return CycleBasis(graph, edge[order[spans(start[cycles], sizes)]], offsets(sizes), weighted)


def _gomory_hu_tree(
    graph: Graph, faces: tuple[Ints, Ints, Ints], weights: Floats, clock: Clock
) -> Ints:
    """Return the edges of the dual's Gomory-Hu tree, as a flat array of pairs of faces."""
    face, darts, start = faces
    count = len(start) - 1
    is_bridge = face[::2] == face[1::2]
    bundle, leaders = bundles(count, face)
    capacity = _integer_capacities(weights, is_bridge, bundle)
    # Edges in series are parallel in the dual, and act as one.
    merged, is_kept = np.bincount(bundle, capacity)[bundle], np.zeros(len(weights), bool)
    is_kept[leaders] = True
    if merged.max(initial=0) >= EXACT:
        merged, is_kept[:] = capacity, True
    slots = darts[(is_kept & ~is_bridge)[darts >> 1]]
    slot_of = np.empty(len(face), np.int32)
    slot_of[slots] = np.arange(len(slots))
    tree = GomoryHu(
        offsets(np.bincount(face[slots], minlength=count)),
        face[slots ^ 1],
        slot_of[slots ^ 1],
        merged[slots >> 1].astype(float),
        components(count, face)[1],
        _STEPS_PER_EDGE * len(weights) + _STEPS_TO_START,
        _girth(graph, capacity, clock),
    )
    # Ties are broken at random, so that the remaining faces stay evenly spread.
    perimeter = np.bincount(face[slots], merged[slots >> 1], count)
    order = np.lexsort((np.random.default_rng(0).random(count), perimeter)).astype(np.int32)
    done = 0
    while done < count:
        clock.insist(done, count)
        done += tree.advance(order[done:], _STEPS)
        if tree.stuck >= 0:
            role = np.zeros(count, np.uint8)
            role[order[done]], role[tree.stuck] = SOURCE, SINK
            dual = count, face, close_cycles(darts, start)
            stage = clock.share(0, 1, silent=True)
            side = maximum_flow(*dual, role, np.repeat(capacity, 2), stage)[1]
            tree.split(order[done], tree.stuck, np.flatnonzero(side).astype(np.int32))
    clock.report(count, count)
    return tree.tree()


def _girth(graph: Graph, lengths: Floats, clock: Clock) -> float:
    """Return the length of the shortest cycle; 0 if floats cannot hold it exactly."""
    tail, length = tail_of(graph), np.repeat(lengths, 2)
    stage = clock.share(0, 1, silent=True)
    darts = shortest_cycle((tail, *group_by(tail, graph.n)), length, False, EXACT, stage)
    return float(length[darts].sum())


def _integer_capacities(weights: Floats, is_bridge: np.ndarray, bundle: np.ndarray) -> Floats:
    """Return integers from 1 to 2^53 that order the cycles as the weights do.

    Only with exact arithmetic and no zeros is every minimum cut one simple cycle. So each zero
    becomes 1, and the other weights are scaled until those ones cannot change a comparison.
    """
    weights = np.where(is_bridge, 0, weights)
    zeros = int(np.count_nonzero((weights == 0) & ~is_bridge))
    if are_whole(weights) and weights.max(initial=0) * (zeros + 1) <= EXACT:
        return np.maximum(weights * (zeros + 1), 1)
    scaled = np.ldexp(weights, 52 - math.frexp(np.bincount(bundle, weights).max())[1])
    if (is_coarse := (weights > 0) & (scaled * _COARSE < 1)).any():
        warn(
            f"weights from {weights[is_coarse].min():g} to {weights.max():g} are too far apart to "
            "be compared exactly: the lightest cycles may not be the best ones"
        )
    return np.maximum(np.rint(scaled), 1)
