"""Polylines as flat arrays of point numbers, so that equal coordinates are equal integers."""

from typing import NamedTuple

import numpy as np

from planum.core.arrays import ints, offsets, require_size, spans
from planum.core.kernel import Floats, Ints
from planum.core.parts import bundles
from planum.core.sorting import group_by, order_of_points


class Segments(NamedTuple):
    """The distinct segments of some polylines, and their *uses*: one for each line on a segment."""

    ends: Ints  # segment -> its two points
    place: np.ndarray  # use -> where in `Polylines.path` it starts
    of_use: Ints  # use -> segment

    def uses(self, segments: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return all uses of these segments, and for each the index of its segment in the list."""
        order, start = group_by(self.of_use, len(self.ends))
        counts = np.diff(start)[segments]
        return order[spans(start[segments], counts)], np.repeat(np.arange(len(counts)), counts)


class Polylines(NamedTuple):
    """Line i runs through the points `path[start[i]:start[i + 1]]`, and comes from `row[i]`.

    Of equal `points` only the first is used. Each line has two points or more, and consecutive
    points differ.
    """

    points: Floats
    path: Ints
    start: Ints
    row: np.ndarray

    @classmethod
    def of(cls, points: Floats, path: np.ndarray, line: np.ndarray, row: np.ndarray) -> "Polylines":
        """Return polylines from points that may repeat, and the line of each entry of `path`."""
        require_size(len(points), "points")
        return _without_repeats(points, first_equal(points)[path], line, row)

    @property
    def line(self) -> np.ndarray:
        """The line of each entry of `path`."""
        return np.repeat(np.arange(len(self.row)), np.diff(self.start))

    @property
    def tips(self) -> np.ndarray:
        """The first and the last index of each line in `path`."""
        return np.column_stack((self.start[:-1], self.start[1:] - 1))

    def segments(self) -> Segments:
        place = np.delete(np.arange(len(self.path)), self.start[1:] - 1)
        ends = np.column_stack((self.path[place], self.path[place + 1]))
        of_use, first = bundles(len(self.points), ends.reshape(-1))
        return Segments(ends.take(first, axis=0), place, of_use)

    def only(self, wanted: np.ndarray) -> "Polylines":
        sizes = np.diff(self.start)
        path = self.path[np.repeat(wanted, sizes)]
        return Polylines(self.points, path, offsets(sizes[wanted]), self.row[wanted])

    def along(self, path: Ints) -> "Polylines":
        """Return the lines with `path` in place of their own, entry for entry."""
        return _without_repeats(self.points, path, self.line, self.row)

    def through(self, segments: Segments, segment: np.ndarray, point: np.ndarray) -> "Polylines":
        """Return the lines with each `point` inserted into its `segment`, wherever that is used."""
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
        return _without_repeats(
            self.points, path, np.insert(line, place + 1, line[place]), self.row
        )

    def cut(self, is_node: np.ndarray) -> "Polylines":
        """Return the lines split at the marked points."""
        inner = is_node[self.path]
        inner[self.tips] = False
        opens = np.zeros(len(self.path), bool)
        opens[self.start[:-1]] = True
        opens |= inner
        first = np.flatnonzero(opens) + np.cumsum(inner)[opens]
        path = np.repeat(self.path, 1 + inner)
        start = np.append(first, len(path)).astype(np.int32)
        return Polylines(self.points, path, start, self.row[self.line[opens]])

    def first_of_shape(self) -> np.ndarray:
        """Return for each line the first one with the same points, in either direction."""
        of_line, first = bundles(len(self.points), self.path[self.tips].reshape(-1))
        leader, start = np.arange(len(self.row)), self.start.tolist()
        seen: dict[bytes, int] = {}
        for i in np.flatnonzero(np.bincount(of_line, minlength=len(first))[of_line] > 1).tolist():
            points = self.path[start[i] : start[i + 1]]
            leader[i] = seen.setdefault(min(points.tobytes(), points[::-1].tobytes()), i)
        return leader


def first_equal(points: Floats) -> Ints:
    """Return for each point the first one with the same coordinates."""
    order, first = order_of_points(points), ints(len(points))
    x, y = points.take(order, axis=0).T
    opens = np.ones(len(order), bool)
    opens[1:] = (x[1:] != x[:-1]) | (y[1:] != y[:-1])
    first[order] = order[opens][np.cumsum(opens) - 1]
    return first


def _without_repeats(points: Floats, path: Ints, line: np.ndarray, row: np.ndarray) -> Polylines:
    moves = np.ones(len(path), bool)
    moves[1:] = (path[1:] != path[:-1]) | (line[1:] != line[:-1])
    sizes = np.bincount(line[moves], minlength=len(row))
    return Polylines(points, path[moves], offsets(sizes), row).only(sizes > 1)
