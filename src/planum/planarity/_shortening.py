"""Shortening a Kuratowski subgraph, so that a person can follow it.

The test finds one along a depth-first tree, where paths are long. Here the smallest non-planar
neighbourhoods give others, and each is improved by local search with ears: a path is added between
two of its nodes, and what becomes redundant is dropped. Apart from a few linear passes, the steps
have a fixed budget, so the time is bounded and the result deterministic. It need not be the
shortest.
"""

import random
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, combinations, pairwise

import numpy as np

from planum.certificates import Kuratowski
from planum.core.kernel import Ints
from planum.core.parts import bundles
from planum.core.sorting import group_by
from planum.graph import tail_of, trusted_edges
from planum.planarity._walks import shortest_path
from planum.planarity.edge_addition import prove

Path = list[int]  # its nodes
Pair = tuple[int, int]

_K5_EDGES = 10  # a K3,3 has one fewer, and nothing is shorter
_STEPS = 150_000  # for each of the three searches, in edges looked at
_STEPS_OF_A_TEST = 40
_PASSED_EDGES = 2_000_000  # in further tests of the whole graph
_MOST_PASSES, _CANDIDATES = 6, 5
_LONG = 100  # edges, from which paths are first replaced whole


def shortened(found: Kuratowski) -> Kuratowski:
    """Return a Kuratowski subgraph of the same graph with fewer edges, or else `found`."""
    if len(found.edges) <= _K5_EDGES:
        return found
    found.verify()
    graph = found.graph
    of_edge, first = bundles(graph.n, tail_of(graph))
    host = _Shortener(graph.n, graph.ends[first])
    edges = host.clique() or host.search(of_edge[found.edges.ids].tolist())
    if len(edges) >= len(found.edges):
        return found
    shorter = Kuratowski(trusted_edges(graph, np.sort(first[edges]).astype(np.int32)))
    shorter.verify()
    return shorter


class _Shortener:
    """A graph without parallel edges. A subdivision in it is a list of edge ids."""

    def __init__(self, n: int, ends: Ints) -> None:
        self.n, self.ends, self.tail = n, ends, ends.ravel()
        self.darts, self.first = group_by(self.tail, n)
        self.degrees = np.diff(self.first)
        self.known: dict[int, dict[int, int]] = {}
        self.steps = 0  # left to the current search
        self.random = random.Random(0)

    def around(self, v: int) -> dict[int, int]:
        """Return the edge to each neighbour."""
        if (found := self.known.get(v)) is None:
            darts = self.darts[self.first[v] : self.first[v + 1]]
            heads = self.tail[darts ^ 1].tolist()
            found = self.known[v] = dict(zip(heads, (darts >> 1).tolist(), strict=True))
            found.pop(v, None)
            self.steps -= 10
        self.steps -= 1 + len(found)
        return found

    def busiest(self, least: int) -> list[int]:
        """Return the nodes of at least this degree, the highest first."""
        nodes = np.flatnonzero(self.degrees >= least)
        order: list[int] = nodes[np.argsort(-self.degrees[nodes], kind="stable")][:_STEPS].tolist()
        return order

    def clique(self) -> list[int]:
        """Return a K5 whose paths are single edges, or nothing."""

        def grown(nodes: list[int], common: set[int]) -> list[int] | None:
            while len(nodes) < 5 <= len(nodes) + len(common) and self.steps > 0:
                v = common.pop()
                if found := grown([*nodes, v], self.around(v).keys() & common):
                    return found
            return nodes if len(nodes) == 5 else None

        self.steps, done = 3 * _STEPS, set[int]()
        for v in self.busiest(4):
            done.add(v)
            if nodes := grown(
                [v], {w for w in self.around(v) if w not in done and self.degrees[w] > 3}
            ):
                return [self.around(u)[w] for u, w in combinations(nodes, 2)]
            if self.steps <= 0:
                break
        return []

    def search(self, edges: list[int]) -> list[int]:
        starts = [edges, *self.elsewhere(edges)]
        centres = [v for each in starts for v in self.branch_nodes(each)] + self.busiest(3)
        candidates = sorted([*starts, *self.in_neighbourhoods(centres)], key=len)[:_CANDIDATES]
        best = candidates[0] = self.rerouted(candidates[0])
        for candidate in candidates:
            if len(best) > _K5_EDGES:
                self.steps = _STEPS // (1 if candidate is candidates[0] else _CANDIDATES)
                best = min(best, self.improved(candidate), key=len)
        return best

    def branch_nodes(self, edges: list[int]) -> list[int]:
        nodes, degrees = np.unique(self.ends[edges], return_counts=True)
        found: list[int] = nodes[degrees > 2].tolist()
        return found

    def elsewhere(self, edges: list[int]) -> Iterator[list[int]]:
        """Yield subdivisions that avoid the branch nodes of those before."""
        is_left = np.ones(self.n, bool)
        for _ in range(min(_MOST_PASSES, _PASSED_EDGES // len(self.ends))):
            is_left[self.branch_nodes(edges)] = False
            left = np.flatnonzero(is_left[self.ends].all(axis=1))
            planar, proof = prove(self.n, self.ends[left].ravel())
            if planar:
                return
            yield (edges := left[proof].tolist())

    def in_neighbourhoods(self, centres: list[int]) -> Iterator[list[int]]:
        """Yield a subdivision from each non-planar ball that is nearly the smallest such."""
        self.steps, most = 2 * _STEPS, self.n
        for centre in dict.fromkeys(centres):
            for size, edges, tail in self.balls(centre, most):
                self.steps -= _STEPS_OF_A_TEST + len(edges) // 4
                planar, proof = prove(size, np.array(tail, np.int32))
                if not planar:
                    most = min(most, size + size // 2)
                    yield [edges[i] for i in proof.tolist()]
                    break
            if self.steps <= 0:
                return

    def balls(self, centre: int, most: int) -> Iterator[tuple[int, list[int], list[int]]]:
        """Yield the size, the edges and the renumbered ends of ever larger balls."""
        queue, seen, place = [centre], {centre}, dict[int, int]()
        edges: list[int] = []
        tail: list[int] = []
        due = 6
        for size, v in enumerate(queue, 1):
            for w, e in self.around(v).items():
                if w in place:
                    edges.append(e)
                    tail += size - 1, place[w]
                elif w not in seen and len(queue) < most and self.degrees[w] > 1:
                    seen.add(w)
                    queue.append(w)
            place[v] = size - 1
            if (size >= due or size == len(queue)) and len(edges) >= size + 3:
                due = size + size // 3
                yield size, edges, tail
            if self.steps <= 0:
                return

    def paths(self, edges: list[int]) -> dict[Pair, Path]:
        """Return the paths by the numbers of their ends. One side of a K3,3 is 0, 1 and 2."""
        self.steps -= 2 * len(edges)
        near: dict[int, list[int]] = {}
        for u, v in self.ends[edges].tolist():
            near.setdefault(u, []).append(v)
            near.setdefault(v, []).append(u)
        found = []
        for path in ([u, v] for u, heads in near.items() if len(heads) > 2 for v in heads):
            while len(onward := near[path[-1]]) == 2:
                path.append(sum(onward) - path[-2])
            found.append(path)
        far_side = [path[-1] for path in found if path[0] == found[0][0]]
        nodes = sorted({path[0] for path in found}, key=far_side.__contains__)
        numbered = {(nodes.index(path[0]), nodes.index(path[-1])): path for path in found}
        return {pair: numbered[pair] for pair in sorted(numbered) if pair[0] < pair[1]}

    def edges_of(self, paths: Sequence[Path]) -> list[int]:
        return [self.around(u)[v] for path in paths for u, v in pairwise(path)]

    def rerouted(self, edges: list[int]) -> list[int]:
        """Return the edges with each long path replaced by a shortest that avoids the others."""
        if len(edges) < _LONG:
            return edges
        paths = sorted(self.paths(edges).values(), key=len, reverse=True)
        is_used = np.zeros(self.n, bool)
        is_used[self.ends[edges]] = True
        edges = []
        for path in paths:
            is_used[path] = False
            source, target = np.array([path[:1], path[-1:]])
            route = shortest_path(self.n, self.tail, source, target, np.flatnonzero(is_used))
            is_used[self.ends[route]] = True
            edges += route.tolist()
        return edges

    def improved(self, edges: list[int]) -> list[int]:
        """Return the edges after local search by ears from random nodes, with sideways moves."""
        idle, paths, place = 0, dict[Pair, Path](), dict[int, tuple[Pair, int]]()
        while idle < 4 * len(edges) and len(edges) > _K5_EDGES and self.steps > 0:
            if not paths:
                paths = self.paths(edges)
                place = {v: (pair, i) for pair, path in paths.items() for i, v in enumerate(path)}
                nodes = [v for v in place if self.degrees[v] > 2]
            idle += 1
            best: tuple[float, list[Path]] = (len(edges) + 1, [])
            for ear in self.ears(self.random.choice(nodes), place, max(map(len, paths.values()))):
                self.steps -= _STEPS_OF_A_TEST + len(edges) // 16
                for kept in _with_ear(paths, place, ear):
                    size = sum(map(len, kept)) - len(kept) + self.random.random()
                    best = min(best, (size, kept))
            if best[1]:
                idle *= int(best[0]) == len(edges)
                edges, paths = self.edges_of(best[1]), {}
        return edges

    def ears(self, start: int, used: dict[int, tuple[Pair, int]], longest: int) -> Iterator[Path]:
        """Yield a shortest path to each used node that passes no other, if it is not longer."""
        before, level, stop = {start: start}, [start], max(self.steps - _STEPS // 30, 0)
        for _ in range(longest):
            level, last = [], level
            for v in last:
                for w in self.around(v):
                    if w in before:
                        continue
                    before[w] = v
                    if w not in used:
                        level.append(w)
                        continue
                    ear = [w]
                    while ear[-1] != start:
                        ear.append(before[ear[-1]])
                    yield ear
                if self.steps <= stop:
                    return
            if not level:
                return


def _with_ear(
    paths: dict[Pair, Path], place: dict[int, tuple[Pair, int]], ear: Path
) -> Iterator[list[Path]]:
    """Yield the subdivisions that use the ear, each as a list of subpaths."""
    stretches, tips = dict(paths), list[int]()
    for new, v in zip((7, 6), sorted((ear[0], ear[-1]), key=place.__getitem__)[::-1], strict=True):
        pair, i = place[v]
        if i in (0, len(paths[pair]) - 1):
            tips.append(pair[i > 0])
            continue
        pair = pair if pair in stretches else (pair[0], 7)  # the other tip has cut this path
        path = stretches.pop(pair)
        stretches[pair[0], new], stretches[new, pair[1]] = path[: i + 1], path[i:]
        tips.append(new)
    parts = [*stretches.values(), ear]
    for kept in _using_last((*stretches, (tips[0], tips[1]))):
        yield [parts[i] for i in kept]


@cache
def _using_last(links: tuple[Pair, ...]) -> list[list[int]]:
    """Return the Kuratowski subgraphs that this small graph has without one of its other links."""
    found = {}
    for dropped in range(len(links) - 1):
        rest = links[:dropped] + links[dropped + 1 :]
        planar, proof = prove(8, np.fromiter(chain(*rest), np.int32))
        if not planar:
            kept = sorted(i + (i >= dropped) for i in proof.tolist())
            found[tuple(kept)] = kept
    return list(found.values())
