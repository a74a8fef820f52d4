"""Expanding the crossings of the non-planar cores to a planarization of the whole graph.

Only the order of the crossings along each edge is carried over. A planarity test then finds the
rotation, and with it a place for the planar parts, the other blocks, the loops and parallel edges.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from planum.core.arrays import offsets
from planum.core.kernel import Ints
from planum.core.subdivision import SubdividedGraph
from planum.planarity.edge_addition import prove


class Passages(NamedTuple):
    """Edge e meets `crossing[start[e]:start[e + 1]]`, in that order from its first end.

    `leftwards` is 1 where the other edge runs from its right to its left.
    """

    crossing: np.ndarray
    leftwards: np.ndarray
    start: np.ndarray

    def edges(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.start) - 1), np.diff(self.start))

    def partners(self) -> np.ndarray:
        """Return, for each passage, the other one through its crossing."""
        one, other = np.argsort(self.crossing, kind="stable").reshape(-1, 2).T
        partner = np.empty(len(self.crossing), np.int64)
        partner[one], partner[other] = other, one
        return partner


class Meetings(NamedTuple):
    """Each crossing twice, once for each edge. `rank` increases along an edge."""

    edge: np.ndarray
    rank: np.ndarray
    crossing: np.ndarray


def runs_of(start: np.ndarray, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the run and the offset in it of each item of the chosen runs, concatenated."""
    sizes = np.diff(start)[chosen]
    which = np.repeat(np.arange(len(chosen)), sizes)
    return which, np.arange(len(which)) - offsets(sizes)[which]


def count_meetings(passages: Passages, start: np.ndarray) -> int:
    width = np.diff(start).astype(float)[passages.edges()]
    return int((width * width[passages.partners()]).sum() / 2)


def meetings(passages: Passages, start: np.ndarray, strands: np.ndarray) -> Meetings:
    """Return the crossings after edge e is expanded to a ribbon of parallel darts.

    Its darts are `strands[start[e]:start[e + 1]]`, from left to right. Where two ribbons cross,
    each strand of one crosses each of the other. A ribbon that comes from the right is met at its
    left side first.
    """
    edge, partner = passages.edges(), passages.partners()
    width = np.diff(start)[edge]
    grid = offsets(width * width[partner])
    passage, place = runs_of(grid, np.arange(len(edge)))
    across = width[partner][passage]
    own, step = np.divmod(place, across)
    other = np.where(passages.leftwards[passage], step, across - 1 - step)
    twin = partner[passage]
    cell = np.where(
        passage < twin,
        grid[passage] + own * across + other,
        grid[twin] + other * width[passage] + own,
    )
    dart, rank = strands[start[edge[passage]] + own], np.arange(len(passage))
    return Meetings(
        dart >> 1, np.where(dart & 1, -rank, rank), np.unique(cell, return_inverse=True)[1]
    )


class Pieces(NamedTuple):
    ends: Ints
    succ: Ints
    origin: Ints
    pairs: Ints


def _any_embedding(n: int, tail: Ints, first: np.ndarray) -> Ints:
    planar, succ = prove(n, tail)
    assert planar
    return succ


def plane_pieces(
    n: int,
    tail: Ints,
    blocks: list[Meetings],
    embed: Callable[[int, Ints, np.ndarray], Ints] = _any_embedding,
) -> Pieces:
    """Return the embedded planarization, with its crossings sorted by their pairs of edges.

    `embed` gets the graph of the pieces, and the dart there with which each given dart begins.
    """
    before = offsets([len(block.edge) // 2 for block in blocks])
    none = np.empty(0, np.int64)
    edge = np.concatenate((none, *(block.edge for block in blocks)))
    rank = np.concatenate((none, *(block.rank for block in blocks)))
    crossing = np.concatenate(
        (none, *(b.crossing + i for b, i in zip(blocks, before, strict=False)))
    )
    order = np.lexsort((rank, edge))
    edge, crossing = edge[order], crossing[order]
    while True:
        twice = np.argsort(crossing, kind="stable").reshape(-1, 2)
        twice = twice[np.lexsort(edge[twice].T[::-1])]
        crossing[twice] = np.arange(len(twice))[:, None]
        split = SubdividedGraph(n, tail, np.bincount(edge, minlength=len(tail) // 2))
        pieces = np.append(np.arange(n), n + crossing).astype(np.int32)[split.tail]
        succ = embed(n + len(twice), pieces, split.dart)
        # The embedding may let two edges touch instead of cross: that crossing is dropped.
        darts = 2 * split.joints + 1
        touching = crossing[succ[succ[darts]] != darts + 1]
        if not len(touching):
            pairs = edge[twice].astype(np.int32)
            return Pieces(pieces.reshape(-1, 2), succ, split.edge.astype(np.int32), pairs)
        stays = ~np.isin(crossing, touching)
        edge, crossing = edge[stays], crossing[stays]
