"""Choosing the embedding and the outer face of a connected simple planar graph."""

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from planum.core.kernel import Floats, Ints
from planum.core.parts import blocks
from planum.core.sorting import group_by
from planum.drawing._styles.auto.flips import embedded_blocks, faces_of, swept_areas
from planum.drawing._styles.auto.guide import adjacency
from planum.drawing.pieces import numbered_map
from planum.graph import Graph, tail_of
from planum.maps import Map
from planum.planarity.edge_addition import prove

_OUTLINE = 0.1  # the outer face's least share of the total face area, in a flat guide
_LONG_FACE = 1 / 80  # times its length squared: an area bonus for a face that bounds trees
_ROOM = 1 / 14  # the nodes that fit into a face, over the square of its length


class EmbeddingChoice(NamedTuple):
    plane: Map
    outer: int  # a dart with the outer face on its left


def like_guide(graph: Graph, points: Floats) -> EmbeddingChoice:
    """Return the embedding nearest to a layout with crossings: its flips, orders and outline."""
    n, tail, z = graph.n, tail_of(graph), (points - points.mean(axis=0)) @ (1, 1j)
    count, block = blocks(n, tail)
    succ = embedded_blocks(n, tail, block, z)
    if count > 1:
        succ = _BlockJoiner(n, tail, succ, np.repeat(block, 2), z).joined()
    return outermost(numbered_map(n, tail, succ), points)


def outermost(plane: Map, points: Floats, allowed: np.ndarray | bool = True) -> EmbeddingChoice:
    """Return the `allowed` face that is most like the outline of a layout."""
    face, z = plane.faces.of_dart, (points - points.mean(axis=0)) @ (1, 1j)
    outward = np.where(allowed, _outwardness(face, tail_of(plane.graph), z), -np.inf)
    return EmbeddingChoice(plane, int(np.argmax(face == outward.argmax())))


def has_outline(plane: Map, points: Floats) -> bool:
    """Return whether a face runs round the layout. None does on a sphere or a tube."""
    z = (points - points.mean(axis=0)) @ (1, 1j)
    return _is_flat(np.bincount(plane.faces.of_dart, swept_areas(tail_of(plane.graph), z)))


def _is_flat(areas: np.ndarray) -> bool:
    return bool(-areas.min() > _OUTLINE * np.abs(areas).sum())


def _outwardness(face: np.ndarray, tail: Ints, z: np.ndarray) -> np.ndarray:
    """Return each face's score as the outer one: that which runs clockwise round the guide.

    If none does, long faces far from the centre score highest.
    """
    area, sizes = np.bincount(face, swept_areas(tail, z)), np.bincount(face)
    if _is_flat(area):
        return np.asarray(_LONG_FACE * sizes**2 - area)
    remoteness = np.abs(np.bincount(face, z[tail].real) + 1j * np.bincount(face, z[tail].imag))
    remoteness /= sizes
    return np.asarray(sizes * (1 + remoteness / (4 * remoteness.max() + 1e-9)))


def remotest_face(plane: Map) -> EmbeddingChoice:
    """Return a face at the end of a longest shortest path in the dual, by a double sweep."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order

    face, far = plane.faces.of_dart, 0
    dual = csr_array((np.ones(len(face) // 2), (face[::2], face[1::2])), (len(plane.faces),) * 2)
    for _ in range(2):
        far = breadth_first_order(dual, far, False, False)[-1]
    return EmbeddingChoice(plane, int(np.argmax(face == far)))


class _BlockJoiner:
    """Joins the blocks at their cut nodes, each in the corner that the guide suggests, if it fits.

    It works on lists, whose items Python reads several times faster than those of arrays.
    """

    def __init__(self, n: int, tail: Ints, succ: Ints, block: np.ndarray, z: np.ndarray) -> None:
        face, head = faces_of(succ), tail[np.arange(len(tail)) ^ 1]
        outward, room = _outwardness(face, tail, z), _ROOM * np.bincount(face) ** 2
        largest = block == np.bincount(block).argmax()
        central = np.abs(z[tail]) + (1e9 * ~largest if largest.mean() > 0.1 else 0)
        self._root = int(central.argmin())
        faces = face[block == block[self._root]]
        room[faces[outward[faces].argmax()]] = np.inf
        self._darts, self._start = group_by(tail, n)
        by_node, first = block[self._darts], self._start[:-1]
        self._is_cut = np.minimum.reduceat(by_node, first) < np.maximum.reduceat(by_node, first)
        self._head, self._succ, self._block = head.tolist(), succ.tolist(), block.tolist()
        self._face, self._outward, self._room = face.tolist(), outward.tolist(), room.tolist()
        self._z, self._angle = z.tolist(), np.angle(z[head] - z[tail]).tolist()
        self._order, self._parent, self._mass, self._moment = self._subtrees(n, tail)

    def _subtrees(
        self, n: int, tail: Ints
    ) -> tuple[list[int], list[int], list[int], list[complex]]:
        """Return a breadth-first tree, and the number and the sum of the points below each node."""
        from scipy.sparse.csgraph import breadth_first_order

        matrix = adjacency(n, tail, np.ones(len(tail) // 2))
        order, parent = (a.tolist() for a in breadth_first_order(matrix, tail[self._root]))
        mass, moment = [1] * n, self._z.copy()
        for v in order[:0:-1]:
            mass[parent[v]] += mass[v]
            moment[parent[v]] += moment[v]
        return order, parent, mass, moment

    def joined(self) -> Ints:
        """Return the rotation of the whole graph."""
        darts, start, is_cut = self._darts.tolist(), self._start.tolist(), self._is_cut.tolist()
        for v in self._order:
            if is_cut[v]:
                self._join_at(v, darts[start[v] : start[v + 1]])
        return np.array(self._succ, np.int32)

    def _join_at(self, v: int, darts: list[int]) -> None:
        head, face, parent, room = self._head, self._face, self._parent, self._room
        groups: dict[int, list[int]] = {}
        up = self._root
        for d in darts:
            groups.setdefault(self._block[d], []).append(d)
            up = d if head[d] == parent[v] else up
        corners = groups.pop(self._block[up])
        if len(corners) > 16:
            corners = sorted(corners, key=lambda d: -room[face[d]])[:16]
        hung = []
        for group in groups.values():
            below = [head[d] for d in group if parent[head[d]] == v]
            mass = sum(map(self._mass.__getitem__, below))
            bearing = cmath.phase(sum(map(self._moment.__getitem__, below)) / mass - self._z[v])
            corner, opening = corners[0], group[0]
            if len(corners) > 1:
                corner = max(corners, key=lambda d: self._fit(d, bearing, mass))
            if len(group) > 1:
                opening = max(group, key=lambda d: self._outward[face[d]])
            room[face[corner]] -= mass
            room[face[opening]] = max(0, room[face[corner]])
            hung.append((self._turn(corner, bearing), corner, opening))
        for _, corner, opening in sorted(hung, reverse=True):
            self._succ[corner], self._succ[opening] = self._succ[opening], self._succ[corner]

    def _fit(self, corner: int, bearing: float, mass: int) -> float:
        points_there = self._turn(corner, bearing) < self._width(corner)
        return float(min(1, self._room[self._face[corner]] / mass) + 0.4 * points_there)

    def _width(self, corner: int) -> float:
        return float(self._angle[self._succ[corner]] - self._angle[corner]) % math.tau or math.tau

    def _turn(self, corner: int, bearing: float) -> float:
        """Return the angle from the corner's first side; one outside is beyond the nearer side."""
        turn = float(bearing - self._angle[corner]) % math.tau
        return turn - math.tau if turn > (self._width(corner) + math.tau) / 2 else turn


def random_choices(
    plane: Map, count: int, crossing: np.ndarray, rng: Generator
) -> list[EmbeddingChoice]:
    """Return random embeddings with a long outer face, since what lies inside a face is cramped.

    `crossing` marks the darts at crossings. On the outer face, their edges would have to bend.
    """
    n, tail = plane.graph.n, tail_of(plane.graph)
    found: dict[tuple[bytes, int], tuple[float, Map, int]] = {}
    for succ in _embeddings(n, tail, rng, 3 * count):
        candidate = numbered_map(n, tail, succ)
        faces = candidate.faces
        busy = np.bincount(faces.of_dart, plane.graph.degrees()[tail])
        promise = faces.sizes + busy / (4 * len(tail))  # of equally long ones, that with the hubs
        promise -= 1.5 * np.bincount(faces.of_dart, crossing)
        for f in np.argsort(-promise)[: 2 + 2 * crossing.any()]:
            found.setdefault((succ.tobytes(), f), (promise[f], candidate, int(faces[f].darts[0])))
    ranked = sorted(found.values(), key=lambda entry: -entry[0])
    return [EmbeddingChoice(candidate, outer) for _, candidate, outer in ranked[:count]]


def _embeddings(n: int, tail: Ints, rng: Generator, count: int) -> Iterator[Ints]:
    """Yield embeddings with each block at random, joined at cut nodes by their longest faces."""
    block = np.repeat(blocks(n, tail)[1], 2).astype(np.int64)
    copies, copy = np.unique(block * n + tail, return_inverse=True)  # a node for each of its blocks
    node = copies % n
    by_node = np.argsort(node, kind="stable")
    next_copy = np.empty_like(by_node)
    last = np.append(node[by_node][1:] != node[by_node][:-1], True)
    next_copy[by_node] = np.roll(by_node, -1)
    next_copy[by_node[last]] = by_node[np.roll(last, 1)]
    hanging = np.bincount(node)[node][copy] - 1
    for _ in range(count):
        edges = 2 * rng.permutation(len(tail) // 2)
        darts = np.column_stack((edges, edges + 1)).ravel()
        shuffled = rng.permutation(len(copies)).astype(np.int32)[copy[darts]]
        succ = np.empty_like(tail)
        succ[darts] = darts[prove(len(copies), shuffled)[1]]
        face = numbered_map(len(copies), copy, succ).faces.of_dart
        roominess = np.bincount(face, 1 + hanging) + rng.random(face.max() + 1)
        corner = np.empty(len(copies), np.int32)
        order = np.argsort(roominess[face])
        corner[copy[order]] = order
        succ[corner] = succ[corner[next_copy]]
        yield succ
