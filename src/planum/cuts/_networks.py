"""Maximum-flow solvers for integer capacities: planar ones, and a general fallback."""

from typing import Protocol

import numpy as np

from planum.core.clock import Clock
from planum.core.cycles import face_cycles
from planum.core.kernel import Bytes, Floats, Ints
from planum.core.outside import call_outside
from planum.core.parts import bundles, components
from planum.core.union_find import UnionFind
from planum.cuts._pivoting import Pivoting
from planum.cuts._potentials import Potentials
from planum.cuts._terminals import (
    SINK,
    SOURCE,
    merge_across_faces,
    merge_along_edges,
    representatives,
)
from planum.planarity.edge_addition import prove

_PIVOTS = 20_000  # between two checks of the clock
_QUICK_EDGES = 5000
_NONE = np.empty(0, np.int32)


class FlowSolver(Protocol):
    def least_unit(self, capacity: Floats, bound: float) -> float:
        """Return the finest unit in which `solve` is exact, for a flow of at most `bound`."""

    def solve(self, capacity: Floats, clock: Clock) -> Floats:
        """Return a maximum flow on each edge, given an integer capacity for each dart."""


def solver_of(n: int, tail: Ints, succ: Ints, role: Bytes) -> FlowSolver:
    """Return the network in which each component's sources are one node, and its sinks another.

    They are merged in the given plane map if its faces allow that, and else in a new one.
    """
    succ, sets = succ.copy(), UnionFind(n)
    merge_along_edges(tail, succ, role, sets)
    component = components(n, tail)[1]
    sources, sinks = (np.flatnonzero(role == kind) for kind in (SOURCE, SINK))
    shared = np.intersect1d(component[sources], component[sinks])
    sources, sinks = (nodes[np.isin(component[nodes], shared)] for nodes in (sources, sinks))
    merged = representatives(n, sets)
    for nodes in sources, sinks:
        if len(np.unique(merged[nodes])) > len(shared):
            chosen = np.zeros(n, np.uint8)
            chosen[nodes] = 1
            merge_across_faces(tail, succ, *face_cycles(succ, _NONE)[1:], chosen, sets)
            merged = representatives(n, sets)
    is_merged = len(np.unique(merged[np.r_[sources, sinks]])) == 2 * len(shared)
    leaders = []
    for nodes in sources, sinks:
        leader = np.empty(n, np.int32)
        leader[component[nodes]] = nodes
        merged[nodes] = leader[component[nodes]]
        leaders.append(leader[shared])
    if not is_merged:
        is_merged, succ = prove(n, merged.take(tail))
    if not is_merged:
        return GeneralSolver(n, tail, role)
    return PlanarSolver(n, merged.take(tail), succ, *leaders)


class PlanarSolver:
    """A plane map with one source and one sink in each of some components."""

    def __init__(self, n: int, tail: Ints, succ: Ints, sources: Ints, sinks: Ints) -> None:
        self._n, self._tail, self._succ, self._sources = n, tail, succ, sources
        self._faces = face_cycles(succ, _NONE)
        self._from_source, self._from_sink = self._corners(sources, sinks)

    def _corners(self, sources: Ints, sinks: Ints) -> tuple[Ints, Ints]:
        """Return a dart out of each source and each sink: on the same face, where there is one."""
        face = self._faces[0]
        pair = np.full(self._n, -1, np.int32)
        pair[sources] = pair[sinks] = np.arange(len(sources))
        darts = np.flatnonzero((pair >= 0).take(self._tail))
        at_source = np.isin(self._tail[darts], sources)
        shared = np.intersect1d(face[darts[at_source]], face[darts[~at_source]])
        found = []
        for own in darts[at_source], darts[~at_source]:
            own = own[np.lexsort((face[own], ~np.isin(face[own], shared)))]
            found.append(own[np.unique(pair[self._tail[own]], return_index=True)[1]])
        return found[0].astype(np.int32), found[1].astype(np.int32)

    def least_unit(self, capacity: Floats, bound: float) -> float:
        return float(capacity.sum()) / 2**52  # no distance in the dual exceeds the sum

    def solve(self, capacity: Floats, clock: Clock) -> Floats:
        face = self._faces[0]
        if np.array_equal(face[self._from_source], face[self._from_sink]):
            return self._by_one_search(capacity)
        return self._without_cycles(self._by_pivoting(capacity, clock))

    def _by_one_search(self, capacity: Floats) -> Floats:
        """Return the flow by Hassin's method: split the face of source and sink, and search."""
        face, darts, start = self._faces
        face, darts, middles = face.copy(), darts.copy(), []
        for first, stop in zip(self._from_source.tolist(), self._from_sink.tolist(), strict=True):
            begin = start[face[first]]
            around = darts[begin : start[face[first] + 1]]
            around[:] = np.roll(around, -np.argmax(around == first))
            middles.append(begin + np.argmax(around == stop))
        start = np.insert(start, np.searchsorted(start, middles), middles)
        face[darts] = np.repeat(np.arange(len(start) - 1, dtype=np.int32), np.diff(start))
        banks = np.column_stack((face[self._from_source], face[self._from_sink]))
        return Potentials((face, darts, start), capacity).across(banks.ravel())

    def _by_pivoting(self, capacity: Floats, clock: Clock) -> Floats:
        face = self._faces[0]
        potentials = Potentials(self._faces, capacity)
        residual = residuals(capacity, potentials.circulation(face[self._from_sink]))
        pivoting = Pivoting(self._n, self._tail, self._succ, face, potentials.parent, residual)
        for source, dart in zip(self._sources.tolist(), self._from_sink.tolist(), strict=True):
            pivoting.grow_tree(dart)
            while not pivoting.advance(source, _PIVOTS):
                clock.insist(0, None)
        pivoting.finish()
        return capacity[::2] - residual[::2]

    def _without_cycles(self, flow: Floats) -> Floats:
        """Return the flow with cycles cancelled, clockwise first (Kaplan and Nussbaum, 2011)."""
        roots = self._faces[0][self._from_sink]
        for sign in 1, -1:
            carried = np.maximum(np.column_stack((sign * flow, -sign * flow)).ravel(), 0)
            flow = flow - sign * Potentials(self._faces, carried).circulation(roots)
        return flow


class GeneralSolver:
    """Dinic's algorithm from SciPy, for when merging the terminals destroys planarity."""

    def __init__(self, n: int, tail: Ints, role: Bytes) -> None:
        merged = np.where(role > 0, role.astype(np.int32) - 1, np.arange(2, n + 2, dtype=np.int32))
        ends = merged[tail].reshape(-1, 2)
        self._edges = np.flatnonzero(ends[:, 0] != ends[:, 1])
        u, v = ends[self._edges].T
        # A matrix holds no parallel edges, so each repeat gets a node in its middle.
        firsts = bundles(n + 2, ends[self._edges].ravel()).first
        self._repeats = np.delete(np.arange(len(u)), firsts)
        middles = np.arange(len(self._repeats), dtype=np.int32) + n + 2
        self._u, self._v = np.r_[u, middles], np.r_[v, v[self._repeats]]
        self._v[self._repeats] = middles
        self._n = n + 2 + len(middles)

    def least_unit(self, capacity: Floats, bound: float) -> float:
        return bound / 2**29  # SciPy adds capacities of up to twice the bound in 32 bits

    def solve(self, capacity: Floats, clock: Clock) -> Floats:
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import maximum_flow

        u, v, edges = self._u, self._v, self._edges
        both = capacity.reshape(-1, 2)[np.r_[edges, edges[self._repeats]]]
        entries = np.minimum(both.T.ravel(), 2**30 - 1).astype(np.int32)
        matrix = csr_array((entries, (np.r_[u, v], np.r_[v, u])), (self._n, self._n))
        found = call_outside(lambda: maximum_flow(matrix, 0, 1), slow=len(u) > _QUICK_EDGES)
        flow = np.zeros(len(capacity) // 2)
        flow[edges] = np.asarray(found.flow[u[: len(edges)], v[: len(edges)]]).ravel()
        return flow


def residuals(capacity: Floats, flow: Floats) -> Floats:
    """Return the residual capacity of each dart."""
    residual = capacity.copy()
    residual[::2] -= flow
    residual[1::2] += flow
    return residual
