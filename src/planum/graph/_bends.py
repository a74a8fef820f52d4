"""The bend points of edges that are drawn as polylines."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from planum.core.arrays import frozen, offsets
from planum.core.errors import InputError
from planum.core.kernel import Floats, Ints


class EdgeBends(Mapping[int, Floats]):
    """For each bent edge e, the points between its first end and its second.

    They are `points[start[e]:start[e + 1]]`, so a street network needs no object for each street.
    """

    __slots__ = ("points", "start")

    def __init__(self, start: Ints, points: Floats) -> None:
        self.start, self.points = frozen(start), frozen(points) if len(points) else points

    @classmethod
    def of(cls, routes: Mapping[int, Any], m: int) -> "EdgeBends":
        """Return the bends given as `{edge: [(x, y), ...]}`, after validating them."""
        sizes, parts = np.zeros(m, np.int32), [np.empty((0, 2))]
        for e, route in sorted(routes.items()):
            if not 0 <= e < m:
                raise InputError(f"there are bends for edge {e}, which the graph does not have")
            try:
                parts.append(np.array(route, np.float64).reshape(len(route), 2))
            except (TypeError, ValueError, OverflowError):
                raise InputError(f"the bends of edge {e} are not a list of points") from None
            if not np.isfinite(parts[-1]).all():
                raise InputError(f"the bends of edge {e} are not finite points")
            sizes[e] = len(route)
        return cls(offsets(sizes), np.concatenate(parts))

    def take(self, origin: np.ndarray, backwards: np.ndarray) -> "EdgeBends":
        """Return the bends of the edges `origin`, reversed where `backwards`; none for -1."""
        sizes = np.append(np.diff(self.start), 0)[origin]
        start = offsets(sizes)
        edge = np.repeat(np.arange(len(origin)), sizes)
        step = np.arange(len(edge)) - start[edge]
        step = np.where(backwards[edge], sizes[edge] - 1 - step, step)
        return EdgeBends(start, self.points[self.start[origin[edge]] + step])

    def __getitem__(self, e: int) -> Floats:
        known = isinstance(e, int | np.integer) and 0 <= e < len(self.start) - 1
        if not known or self.start[e] == self.start[e + 1]:
            raise KeyError(e)
        return self.points[self.start[e] : self.start[e + 1]]

    def __iter__(self) -> Iterator[int]:
        return iter(np.flatnonzero(np.diff(self.start)).tolist())

    def __len__(self) -> int:
        return int(np.count_nonzero(np.diff(self.start)))

    def __reduce__(self) -> tuple[Any, ...]:
        return EdgeBends, (self.start, self.points)
