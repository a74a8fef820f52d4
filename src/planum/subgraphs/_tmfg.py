"""The triangulated maximally filtered graph."""

import heapq
from itertools import combinations
from typing import Any

import numpy as np

from planum.core.clock import Clock, Progress
from planum.core.kernel import Floats
from planum.subgraphs._filtered import ChordalFilteredGraph
from planum.subgraphs._similarities import similarities
from planum.subgraphs._triangles import best_node

_Face = tuple[int, int, int]  # counter-clockwise


def tmfg(
    similarity_matrix: Any,
    *,
    rank: str = "similarity",
    nodes: Any = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> ChordalFilteredGraph:
    """Return the triangulated maximally filtered graph (Massara, Di Matteo and Aste, 2016).

    It starts from the four nodes whose entries above the mean add up to most. Then, repeatedly, it
    joins a new node to the three corners of a face: the node and the face for which those three
    entries add up to most. The result has `cliques`, `separators` and an `embedding`. The arguments
    are those of `pmfg`.

    >>> g = tmfg([[1 / (1 + abs(i - j)) for j in range(5)] for i in range(5)])
    >>> g.cliques, g.separators
    ([(0, 1, 2, 3), (1, 2, 3, 4)], [(1, 2, 3)])
    """
    clock = Clock(time_limit, progress)
    matrix = similarities(similarity_matrix, nodes, rank)
    if (n := len(matrix.labels)) < 4:
        ends = np.array(list(combinations(range(n), 2)), np.int32).reshape(-1, 2)
        return ChordalFilteredGraph._of(matrix, ends, None)
    scores = matrix.scores
    if max(scores.max(), -scores.min()) > 1e290:  # no sum may overflow
        scores = scores * 2.0**-64
    edges, faces = _grow(scores, clock)
    corners = np.array(faces)[:, [0, 1, 2, 1, 2, 0, 2, 0, 1]].reshape(-1, 3)
    return ChordalFilteredGraph._of(matrix, np.array(edges), corners)


def _strongest_four(scores: Floats) -> list[int]:
    """Return the first clique. Scores count from 0, or from the lowest if the mean is negative."""
    n = len(scores)
    mean = scores.sum() / (n * (n - 1))
    strong = scores > mean
    np.fill_diagonal(strong, False)
    strength = np.einsum("ij,ij->i", scores, strong)
    if mean < 0:
        strength -= scores.min() * strong.sum(axis=1)
    return sorted(np.argsort(-strength, kind="stable")[:4].tolist())


def _grow(scores: Floats, clock: Clock) -> tuple[list[tuple[int, int]], list[_Face]]:
    """Return the edges and faces. A face's best gain only falls, so the heap is updated lazily.

    Of equal gains the latest offer wins. Else all the faces that tie would be recomputed
    after each step, since they want the same node.
    """
    n, flat = len(scores), scores.ravel()
    a, b, c, d = first = _strongest_four(scores)
    edges = list(combinations(first, 2))
    waiting = np.delete(np.arange(n, dtype=np.int32), first)
    placed = set(first)
    offers: list[tuple[float, int, int, _Face]] = []

    def offer(*faces: _Face) -> None:
        for face in faces:
            gain, node = best_node(flat, n, waiting, *sorted(face))
            heapq.heappush(offers, (-gain, len(waiting), node, face))

    offer((a, b, c), (a, c, d), (a, d, b), (b, d, c))
    while len(waiting):
        _, _, v, face = heapq.heappop(offers)
        if v in placed:
            offer(face)
            continue
        clock.insist(len(placed), n)
        placed.add(v)
        waiting = waiting[waiting != v]
        edges += ((corner, v) for corner in sorted(face))
        a, b, c = face
        offer((a, b, v), (b, c, v), (c, a, v))
    return edges, [face for *_, face in offers]
