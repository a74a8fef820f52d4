"""Symmetries and isomorphisms as arrays, and a checker that shares nothing with the search."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planum.core.arrays import ints, spans
from planum.core.errors import CertificateError
from planum.core.kernel import Ints
from planum.core.parts import components
from planum.core.sorting import group_by
from planum.graph import tail_of
from planum.symmetry._subject import Subject

NOTHING = ints(0)


class Move(NamedTuple):
    """A sparse permutation: `nodes` map to `node_images`, `darts` to `dart_images`."""

    nodes: Ints
    node_images: Ints
    darts: Ints = NOTHING
    dart_images: Ints = NOTHING
    reflects: bool = False


def orbits_under(n: int, moves: Iterable[Move]) -> np.ndarray:
    """Return a number for each node's orbit."""
    pairs = [np.column_stack((move.nodes, move.node_images)).ravel() for move in moves]
    return components(n, np.concatenate((NOTHING, *pairs)))[1]


class MoveChecker:
    """Checks isomorphisms and automorphisms, each in time proportional to what it moves."""

    def __init__(self, source: Subject, target: Subject) -> None:
        self._source, self._target = source, target
        self._node_image = np.arange(source.graph.n)
        self._dart_image = np.arange(0 if source.plane is None else 2 * source.graph.m)

    def verify(self, move: Move) -> None:
        """Raise CertificateError unless the move preserves all edges, colours and rotations."""
        source, target = self._source, self._target
        for listed, images in (move.nodes, move.node_images), (move.darts, move.dart_images):
            ordered = np.sort(listed)
            if not np.array_equal(ordered, np.sort(images)) or (np.diff(ordered) == 0).any():
                raise CertificateError("it is not a permutation")
        if (source.node_color[move.nodes] != target.node_color[move.node_images]).any():
            raise CertificateError("it changes the colour of a node")
        self._node_image[move.nodes] = move.node_images
        self._dart_image[move.darts] = move.dart_images
        if source.plane is None:
            self._verify_edges(move)
        else:
            self._verify_darts(move)
        self._node_image[move.nodes] = move.nodes
        self._dart_image[move.darts] = move.darts

    def _verify_edges(self, move: Move) -> None:
        """Check that the darts at the listed nodes map to those at their images, as multisets."""
        found = []
        for side, subject in enumerate((self._source, self._target)):
            darts, tail = self._darts_at(side, move.nodes), tail_of(subject.graph)
            ends = np.array([tail[darts], tail[darts ^ 1]], np.int64)
            u, v = ends if side else self._node_image[ends]
            pairs, colors = u << 32 | v, subject.dart_color[darts]
            if self._source.is_plain:
                found.append(np.sort(pairs))
            else:
                found.append(np.array([pairs, colors])[:, np.lexsort((colors, pairs))])
        if not np.array_equal(found[0], found[1]):
            raise CertificateError("it does not take the edges to edges of the same colour")

    def _verify_darts(self, move: Move) -> None:
        source, target = self._source, self._target
        assert source.plane is not None
        assert target.plane is not None
        if move.reflects and not source.mirror:
            raise CertificateError("it is a reflection, and those do not count")
        darts = np.arange(len(self._dart_image))
        if not move.reflects:
            darts = np.concatenate((move.darts, self._darts_at(0, move.nodes)))
        image = self._dart_image
        turn = target.plane.pred if move.reflects else target.plane.succ
        tails = self._node_image[tail_of(source.graph)[darts]]
        for what, wanted, found in (
            ("the ends of an edge", image[darts] ^ 1, image[darts ^ 1]),
            ("the tail of a dart", tails, tail_of(target.graph)[image[darts]]),
            ("the colour of an edge", source.dart_color[darts], target.dart_color[image[darts]]),
            ("the order around a node", turn[image[darts]], image[source.plane.succ[darts]]),
        ):
            if (wanted != found).any():
                raise CertificateError(f"it does not keep {what}")

    def _darts_at(self, side: int, nodes: Ints) -> np.ndarray:
        if len(nodes) == self._source.graph.n:
            return np.arange(2 * (self._target if side else self._source).graph.m)
        darts, start = self._by_node  # only a symmetry leaves nodes out
        return np.asarray(darts[spans(start[nodes], start[nodes + 1] - start[nodes])])

    @cached_property
    def _by_node(self) -> tuple[np.ndarray, np.ndarray]:
        return group_by(tail_of(self._source.graph), self._source.graph.n)
