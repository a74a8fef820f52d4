"""Polylines as flat arrays of point numbers, so that equal places are equal integers."""

from typing import NamedTuple

import numpy as np

from planum.core.arrays import ints, offsets, require_size, spans
from planum.core.kernel import Floats, Ints
from planum.core.parts import bundles
from planum.core.sorting import group_by, order_of_points


class Segments(NamedTuple):
    """The distinct straight pieces of some lines, and their *uses*, one for each line on them."""

    ends: Ints  # segment -> its two points
    place: np.ndarray  # use -> where in `Lines.path` it starts
    of_use: Ints  # use -> segment

    def uses(self, segments: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """All uses of these segments, and for each its segment's place in the list."""
        order, start = group_by(self.of_use, len(self.ends))
        counts = np.diff(start)[segments]
        return order[spans(start[segments], counts)], np.repeat(np.arange(len(counts)), counts)


class Lines(NamedTuple):
    """Line i runs through the points `path[start[i]:start[i + 1]]`, and stems from `row[i]`.

    Of equal `points` only the first is used. No line stands still, and each has two points or more.
    """

    points: Floats
    path: Ints
    start: Ints
    row: np.ndarray

    @classmethod
    def of(cls, points: Floats, path: np.ndarray, line: np.ndarray, row: np.ndarray) -> "Lines":
        """From points that may repeat, and the line of each entry of `path`."""
        require_size(len(points), "points")
        return _tidied(points, first_alike(points)[path], line, row)

    @property
    def line(self) -> np.ndarray:
        """That of each entry of `path`."""
        return np.repeat(np.arange(len(self.row)), np.diff(self.start))

    @property
    def tips(self) -> np.ndarray:
        """Where in `path` each line starts and ends."""
        return np.column_stack((self.start[:-1], self.start[1:] - 1))

    def segments(self) -> Segments:
        place = np.delete(np.arange(len(self.path)), self.start[1:] - 1)
        ends = np.column_stack((self.path[place], self.path[place + 1]))
        of_use, first = bundles(len(self.points), ends.reshape(-1))
        return Segments(ends.take(first, axis=0), place, of_use)

    def only(self, wanted: np.ndarray) -> "Lines":
        sizes = np.diff(self.start)
        path = self.path[np.repeat(wanted, sizes)]
        return Lines(self.points, path, offsets(sizes[wanted]), self.row[wanted])

    def along(self, path: Ints) -> "Lines":
        """With other points in the places of its own."""
        return _tidied(self.points, path, self.line, self.row)

    def through(self, segments: Segments, segment: np.ndarray, point: np.ndarray) -> "Lines":
        """With each `point` put into its `segment`, on all the lines that use that."""
        uses, which = segments.uses(segment)
        place, point = segments.place[uses], point[which]
        step = self.points[self.path[place + 1]] - self.points[self.path[place]]
        keys = self.points[point] * np.sign(step)  # exact, so that lines of both directions agree
        is_steep = np.abs(step[:, 1]) > np.abs(step[:, 0])
        keys[is_steep] = keys[is_steep, ::-1]
        order = np.lexsort((point * np.sign(step.sum(axis=1)), keys[:, 1], keys[:, 0], place))
        place, line = place[order], self.line
        path = np.insert(self.path, place + 1, point[order])
        require_size(len(path), "points")
        return _tidied(self.points, path, np.insert(line, place + 1, line[place]), self.row)

    def cut(self, is_node: np.ndarray) -> "Lines":
        """In pieces that end at the marked points."""
        inner = is_node[self.path]
        inner[self.tips] = False
        opens = np.zeros(len(self.path), bool)
        opens[self.start[:-1]] = True
        opens |= inner
        first = np.flatnonzero(opens) + np.cumsum(inner)[opens]
        path = np.repeat(self.path, 1 + inner)
        start = np.append(first, len(path)).astype(np.int32)
        return Lines(self.points, path, start, self.row[self.line[opens]])

    def first_of_shape(self) -> np.ndarray:
        """For each line, the first that runs through the same points, in either direction."""
        of_line, first = bundles(len(self.points), self.path[self.tips].reshape(-1))
        leader, start = np.arange(len(self.row)), self.start.tolist()
        seen: dict[bytes, int] = {}
        for i in np.flatnonzero(np.bincount(of_line, minlength=len(first))[of_line] > 1).tolist():
            points = self.path[start[i] : start[i + 1]]
            leader[i] = seen.setdefault(min(points.tobytes(), points[::-1].tobytes()), i)
        return leader


def first_alike(points: Floats) -> Ints:
    """For each point, the first at the same place."""
    order, first = order_of_points(points), ints(len(points))
    x, y = points.take(order, axis=0).T
    opens = np.ones(len(order), bool)
    opens[1:] = (x[1:] != x[:-1]) | (y[1:] != y[:-1])
    first[order] = order[opens][np.cumsum(opens) - 1]
    return first


def _tidied(points: Floats, path: Ints, line: np.ndarray, row: np.ndarray) -> Lines:
    moves = np.ones(len(path), bool)
    moves[1:] = (path[1:] != path[:-1]) | (line[1:] != line[:-1])
    sizes = np.bincount(line[moves], minlength=len(row))
    return Lines(points, path[moves], offsets(sizes), row).only(sizes > 1)
