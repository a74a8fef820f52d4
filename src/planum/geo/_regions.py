"""Which polygons share a border, overlap, nearly touch, or meet in a corner."""

from functools import cached_property
from typing import Any

import numpy as np

from planum.core.errors import warn
from planum.core.extras import import_extra
from planum.core.kernel import Floats
from planum.core.parts import bundles
from planum.core.sorting import pairs_within
from planum.core.words import counted
from planum.geo._gaps import Sides, across_antimeridian, facing
from planum.geo._noding import meetings, noded
from planum.geo._snapping import checked_tolerance, snapped
from planum.geo._sources import POLYGON, lines_of, parts_of_kind, usual_magnitude
from planum.graph import Graph, Parts, assemble

_ROUNDING = 8  # in units in the last place: how far a corner may be from the side that it lies on
# Gaps, as fractions of the size of the smaller polygon: the square root of its area.
_NARROW, _HAIRLINE = 1 / 20, 1 / 1000
_ADVICE = "give a tolerance (--tolerance), in the units of the coordinates"


class Regions:
    """The outlines of a frame's polygons, snapped together. Pairs hold row numbers."""

    def __init__(self, frame: Any, tolerance: float) -> None:
        shapely = import_extra("shapely", "geo")
        self._frame, self._tolerance = frame, checked_tolerance(tolerance)
        self._polygons, self._row = parts_of_kind(frame, (POLYGON,), "polygons")
        self._rings, self._polygon = shapely.get_rings(self._polygons, return_index=True)
        self._size = np.sqrt(np.abs(shapely.area(self._polygons)))
        outlines = lines_of(
            self._rings, np.arange(len(self._rings)), frame.index[self._row[self._polygon]]
        )
        rounding = _ROUNDING * np.spacing(usual_magnitude(outlines.points))
        self._snapped = snapped(outlines, max(self._tolerance, rounding))
        self._outlines, self._segments = noded(self._snapped)
        self._ring_of_use = self._outlines.row[self._outlines.line[self._segments.place]]

    @cached_property
    def borders(self) -> Graph:
        """The graph of shared borders, weighted by their length."""
        n, segments = len(self._frame), self._segments
        row = self._row[self._polygon[self._ring_of_use]]
        once = np.unique(segments.of_use * np.int64(n) + row, return_index=True)[1]
        uses = once[pairs_within(segments.of_use[once], len(segments.ends))]
        shared = self._outlines.points[segments.ends[segments.of_use[uses[:, 0]]]]
        seam, along = self._seam
        pairs = np.vstack((row[uses], seam[along > 0]))
        lengths = np.append(np.hypot(*(shared[:, 1] - shared[:, 0]).T), along[along > 0])
        order = np.lexsort(pairs.T[::-1])
        ends = pairs[order].astype(np.int32)
        border, first = bundles(n, ends.reshape(-1))
        weights = np.bincount(border, lengths[order]).astype(float)
        return assemble(Parts(ends[first], range(n), weights))

    def conflicts(self, corners: bool) -> Graph:
        """Return the graph of the rows that a colouring must keep apart."""
        size = self._open_sides.size
        # A map is drawn to one precision, so its small regions have gaps as wide as the others.
        usual = np.median(np.bincount(self._row, self._size**2) ** 0.5) if len(size) else 0
        reach = np.maximum(_NARROW * np.maximum(size, usual), self._tolerance)
        pairs = [self.borders.ends, facing(self._open_sides, reach, _NARROW * size)[0]]
        pairs += (self._close(), self._seam[0]) if corners else (self._overlapping(),)
        ends = np.unique(np.sort(np.vstack(pairs), axis=1), axis=0)
        return Graph.from_indices(ends[ends[:, 0] != ends[:, 1]], range(len(self._frame)))

    def warn_of_slivers(self) -> None:
        """Warn about the overlaps and the hairline gaps that `borders` passes over."""
        segments = self._snapped.segments()
        row = np.empty(len(segments.ends), int)
        ring = self._snapped.row[self._snapped.line[segments.place]]
        row[segments.of_use] = self._row[self._polygon[ring]]
        pairs = np.unique(np.sort(row[meetings(self._snapped, segments)[1]], axis=1), axis=0)
        if len(crossing := pairs[pairs[:, 0] != pairs[:, 1]]):
            warn(
                f"outlines cross in {self._named(crossing)}. An overlap is not a shared border: if "
                f"these are slivers, {_ADVICE}"
            )
        size = self._open_sides.size
        pairs, gaps = facing(self._open_sides, _HAIRLINE * size, 4 * size)
        if (is_new := ~self._among(pairs, np.vstack((self.borders.ends, crossing)))).any():
            warn(
                f"a hairline gap separates {self._named(pairs[is_new])}. A gap is not a shared "
                f"border: to close it, {_ADVICE}, such as {10 * gaps[is_new].max():.1g}"
            )

    def _named(self, pairs: np.ndarray) -> str:
        one, other = self._frame.index[pairs[0]].tolist()
        return f"{counted(len(pairs), 'pair')} of rows, such as {one!r} and {other!r}"

    def _among(self, pairs: np.ndarray, others: np.ndarray) -> np.ndarray:
        """Return whether each of `pairs` is in `others`. Each pair has its lower row first."""
        key = np.array([len(self._frame), 1], np.int64)
        return np.isin(pairs @ key, others @ key)

    @cached_property
    def _open_sides(self) -> Sides:
        """The segments that lie on one outline only."""
        segments, lines = self._segments, self._outlines
        is_open = np.bincount(segments.of_use)[segments.of_use] == 1
        ring, place = self._ring_of_use[is_open], segments.place[is_open]
        is_shell = np.diff(self._polygon, prepend=-1) != 0
        turned = (import_extra("shapely", "geo").is_ccw(self._rings) != is_shell)[ring]
        start, end = (lines.points[lines.path[place + x]] @ (1, 1j) for x in (turned, ~turned))
        polygon = self._polygon[ring]
        return Sides(start, end, self._row[polygon], self._size[polygon])

    @cached_property
    def _seam(self) -> tuple[np.ndarray, Floats]:
        crs = self._frame.crs
        if crs is not None and not crs.is_geographic:
            return np.empty((0, 2), int), np.empty(0)
        sides = self._open_sides
        if crs is None and np.abs(sides.start.imag).max(initial=0) > 90:
            return np.empty((0, 2), int), np.empty(0)
        if crs is None and abs(sides.start.real.min(initial=0) + 180) > 1:  # no world map
            return np.empty((0, 2), int), np.empty(0)
        return across_antimeridian(sides, self._tolerance)

    def _overlapping(self) -> np.ndarray:
        shapely = import_extra("shapely", "geo")
        pairs = self._unsettled(shapely.STRtree(self._polygons).query(self._polygons).T)
        one, other = self._valid(pairs).T
        shapely.prepare(one)
        meet = np.flatnonzero(shapely.intersects(one, other))
        is_inside = shapely.relate_pattern(one[meet], other[meet], "T********")
        return np.asarray(self._row[pairs[meet[is_inside]]])

    def _close(self) -> np.ndarray:
        shapely, reach = import_extra("shapely", "geo"), _HAIRLINE * self._size
        reach = np.maximum(reach, self._tolerance)
        boxes = shapely.box(*(shapely.bounds(self._polygons) + reach[:, None] * (-1, -1, 1, 1)).T)
        pairs = self._unsettled(shapely.STRtree(self._polygons).query(boxes).T)
        one, other = self._valid(pairs).T
        shapely.prepare(one)
        return np.asarray(self._row[pairs[shapely.dwithin(one, other, reach[pairs].min(axis=1))]])

    def _unsettled(self, polygons: np.ndarray) -> np.ndarray:
        """Return each of these pairs of polygons once, unless their rows are neighbours anyway."""
        polygons = polygons[self._row[polygons[:, 0]] < self._row[polygons[:, 1]]]
        return np.asarray(polygons[~self._among(self._row[polygons], self.borders.ends)])

    def _valid(self, polygons: np.ndarray) -> np.ndarray:
        """Return copies that GEOS can compare: real outlines cross themselves."""
        used, place = np.unique(polygons, return_inverse=True)
        shapes = import_extra("shapely", "geo").make_valid(self._polygons[used])
        return np.asarray(shapes[place.reshape(-1, 2)])
