"""Finding a subdivision of K4, K2,3 or K3,3 by a few planarity tests and searches: O(n + m).

A K4 or a K3,3 lies in one rigid skeleton. There a test finds a near miss, a K2,3 or a K5, and
3-connectivity gives the one path that it lacks. Then virtual edges are replaced by paths.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from planum.certificates import Subdivision
from planum.connectivity.triconnected import RIGID, Decomposition, decompose
from planum.core.errors import choose
from planum.core.kernel import Ints
from planum.core.parts import blocks, components
from planum.graph import GraphLike, as_graph, trusted_edges
from planum.planarity._outerplanar import prove_outerplanar
from planum.planarity._walks import shortest_path
from planum.planarity.edge_addition import prove

_NONE = np.empty(0, np.int32)


def find_subdivision(g: GraphLike, kind: str) -> Subdivision | None:
    """Return a subdivision of "K4", "K23" or "K33" in `g`, or None, in linear time.

    A graph has no K4 if and only if its blocks are series-parallel.

    >>> k5 = [(u, v) for u in range(5) for v in range(u)]
    >>> find_subdivision(k5, "K23"), find_subdivision(k5, "K33")
    (<Subdivision: K23, 6 edges>, None)
    """
    graph = as_graph(g)
    edges = choose("kind", kind, SEARCHES)(_HostGraph(graph.n, graph.ends))
    if edges is None:
        return None
    return Subdivision(trusted_edges(graph, np.sort(edges).astype(np.int32)), kind)


class _HostGraph(NamedTuple):
    """The graph that is searched. A subdivision in it is an array of edge ids."""

    n: int
    ends: Ints

    def degrees(self, edges: np.ndarray) -> np.ndarray:
        return np.bincount(self.ends[edges].ravel(), minlength=self.n)

    def branch_nodes(self, edges: np.ndarray) -> np.ndarray:
        return np.flatnonzero(self.degrees(edges) > 2)

    def paths(self, edges: np.ndarray) -> list[np.ndarray]:
        """Return the paths between the branch nodes, the longest first."""
        tail = self.ends[edges].ravel()
        loose = np.flatnonzero(self.degrees(edges)[tail] > 2)
        tail[loose] = self.n + np.arange(len(loose))
        path = components(self.n + len(loose), tail)[1][tail[::2]]
        return sorted((edges[path == p] for p in set(path[loose >> 1])), key=len, reverse=True)

    def tips(self, path: np.ndarray) -> np.ndarray:
        return np.flatnonzero(self.degrees(path) == 1)

    def crossbar(self, edges: np.ndarray, path: np.ndarray) -> np.ndarray:
        """Return a path from inside one path of a subdivision to the rest, avoiding its ends."""
        inner = np.flatnonzero(self.degrees(path) == 2)
        rest = np.flatnonzero(self.degrees(edges))
        return shortest_path(self.n, self.ends.ravel(), inner, rest, self.tips(path))

    def lengthened(self, edges: np.ndarray) -> np.ndarray:
        """Return a K4 or K5 in a larger block, with a detour if it has no subdivided edge."""
        nodes = self.branch_nodes(edges)
        if 2 * len(edges) > len(nodes) * (len(nodes) - 1):
            return edges
        outward = np.flatnonzero(~np.isin(self.ends, nodes).all(axis=1))
        tail = self.ends[outward].ravel()
        detours = (shortest_path(self.n, tail, v, nodes, _NONE) for v in nodes[:, None])
        detour = outward[next(filter(len, detours))]
        direct = np.isin(self.ends[edges], self.tips(detour)).all(axis=1)
        return np.concatenate((edges[~direct], detour))


def _k23(host: _HostGraph) -> np.ndarray | None:
    """Return a subdivided K2,3, or None if every block is outerplanar or is K4 itself."""
    edges = _outer_obstruction(host)
    if edges is not None and len(edges) == 6 and len(host.branch_nodes(edges)) == 4:
        large = np.flatnonzero(_block_sizes(host) > 4)
        edges = _outer_obstruction(_HostGraph(host.n, host.ends[large]))
        edges = None if edges is None else large[edges]
    if edges is None or len(host.branch_nodes(edges)) == 2:
        return edges
    paths = host.paths(host.lengthened(edges))
    tips = set(host.tips(paths[0]))
    return np.concatenate([path for path in paths if tips & set(host.tips(path))])


def _k4(host: _HostGraph) -> np.ndarray | None:
    """Return a subdivided K4, which every rigid skeleton has, or None."""
    edges = _outer_obstruction(host)
    if edges is None or len(host.branch_nodes(edges)) == 4:
        return edges
    found = decompose(host.n, host.ends.ravel())
    if not len(rigid := np.flatnonzero(found.kind == RIGID)):
        return None
    s = rigid[np.diff(found.start)[rigid].argmin()]
    skeleton = _HostGraph(host.n, found.tail.reshape(-1, 2)[found.start[s] : found.start[s + 1]])
    links = _outer_obstruction(skeleton)
    assert links is not None
    if len(skeleton.branch_nodes(links)) == 2:
        links = np.concatenate((links, skeleton.crossbar(links, skeleton.paths(links)[0])))
    return _expanded(host, found, found.start[s] + links)


def _k33(host: _HostGraph) -> np.ndarray | None:
    """Return a subdivided K3,3, or None if every rigid skeleton is planar or is K5 itself."""
    planar, edges = prove(host.n, host.ends.ravel())
    if planar or len(host.branch_nodes(edges)) == 6:
        return None if planar else edges
    found = decompose(host.n, host.ends.ravel())
    apart = found.separated()
    large = np.flatnonzero(((found.kind == RIGID) & (np.diff(apart.first) > 5))[found.owners()])
    skeletons = _HostGraph(len(apart.node), apart.tail.reshape(-1, 2)[large])
    planar, links = prove(skeletons.n, skeletons.ends.ravel())
    if planar:
        return None
    if len(skeletons.branch_nodes(links)) == 5:
        links = _k33_from_k5(skeletons, skeletons.lengthened(links))
    return _expanded(host, found, large[links])


def _k33_from_k5(host: _HostGraph, k5: np.ndarray) -> np.ndarray:
    """Return a subdivided K3,3 from a subdivided K5 and a crossbar from one of its paths.

    One of the three paths disjoint from that one is redundant. Without it, too few nodes of degree
    4 are left for a K5.
    """
    paths = host.paths(k5)
    whole = np.concatenate((k5, host.crossbar(k5, paths[0])))
    for path in paths:
        if not set(host.tips(path)) & set(host.tips(paths[0])):
            rest = whole[~np.isin(whole, path)]
            planar, edges = prove(host.n, host.ends[rest].ravel())
            if not planar:
                return rest[edges]
    raise AssertionError("a K5 with a crossbar holds a K3,3")


def _outer_obstruction(host: _HostGraph) -> np.ndarray | None:
    outerplanar, edges = prove_outerplanar(host.n, host.ends.ravel())
    return None if outerplanar else edges


def _block_sizes(host: _HostGraph) -> np.ndarray:
    """Return the number of nodes in the block of each edge; 0 for a loop."""
    count, block = blocks(host.n, host.ends.ravel())
    members = (block[:, None].astype(np.int64) * host.n + host.ends)[block >= 0]
    return np.bincount(np.unique(members) // host.n, minlength=count + 1).take(block)


def _expanded(host: _HostGraph, found: Decomposition, links: np.ndarray) -> np.ndarray:
    """Return the edges for some links of one skeleton, with a path for each virtual link.

    The parts beyond the virtual links are joined in series, at new nodes, so that one search finds
    all the paths.
    """
    real: np.ndarray = found.edge[links]
    virtual = links[real < 0]
    if not len(virtual):
        return real
    owner = found.owners()
    tree = np.column_stack((owner, owner[found.twin]))[found.twin > np.arange(len(owner))]
    tree = tree[(tree != owner[links[0]]).all(axis=1)]
    count, branch = components(len(found.kind), tree.ravel())
    place = np.full(count, -1)
    place[branch[owner[found.twin[virtual]]]] = np.arange(len(virtual))
    place = place[branch[owner]]
    beyond = np.flatnonzero((place >= 0) & (found.edge >= 0))
    place, ends = place[beyond, None], found.tail.reshape(-1, 2)[beyond]
    for side in range(2):
        is_pole = ends == found.tail[2 * virtual + side][place]
        ends = np.where(is_pole, host.n + place + side, ends)
    first, last = np.array([[host.n], [host.n + len(virtual)]])
    path = shortest_path(last[0] + 1, ends.astype(np.int32).ravel(), first, last, _NONE)
    return np.concatenate((real[real >= 0], found.edge[beyond[path]]))


SEARCHES: dict[str, Callable[[_HostGraph], np.ndarray | None]] = {
    "K4": _k4,
    "K23": _k23,
    "K33": _k33,
}
