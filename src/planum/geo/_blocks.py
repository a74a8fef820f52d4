"""city_blocks: the areas between streets, from the faces of the plane map that they form.

A face is cut into *rings*, one for each block (biconnected component) of the graph that it touches.
These are simple. The one that runs counter-clockwise is the face's shell, and the others are holes,
in that face or in the one around the component. Bridges and dead ends make no ring.
"""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from planum.core.arrays import ints, offsets, spans
from planum.core.cycles import face_cycles
from planum.core.errors import warn
from planum.core.extras import import_extra
from planum.core.kernel import Floats, Ints
from planum.core.parts import blocks
from planum.core.sorting import group_by, stable_order
from planum.core.spelling import did_you_mean
from planum.geo._snapping import checked_tolerance, joined, noded_within
from planum.geo._sources import Streets, streets_of
from planum.graph import InputError, InputTypeError, Parts, assemble
from planum.maps import StraightLines

_NO = {"", "no", "n", "none", "false", "f", "0", "0.0", "nan"}


class _FaceRings(NamedTuple):
    """Ring r has the darts `darts[start[r]:start[r + 1]]`. Each shell precedes its holes."""

    darts: np.ndarray
    start: Ints
    polygon: np.ndarray  # ring -> the number of its polygon


def city_blocks(lines: Any, *, tolerance: float = 0, without: str | Iterable[str] = ()) -> Any:
    """Return a GeoDataFrame of the polygons, with holes, that the lines enclose, in their CRS.

    The column "streets" lists the labels of the rows around each block, in their order along it,
    and "neighbors" the blocks beyond them. `dual` makes a Graph of that. A dead end bounds nothing.

    Lines that cross make a corner. `without` names columns, such as "bridge" and "tunnel", and
    leaves out the rows where one is neither missing, "no", false nor 0. `lines` and `tolerance`
    are as for `network` with `split=True`. The outline of a polygon among the lines, such as the
    limit of a town, bounds blocks too.
    """
    tolerance, streets = checked_tolerance(tolerance), streets_of(lines, outlines=True)
    pieces = joined(at_grade(streets, without).lines, tolerance, True)[0]
    pieces, segments = noded_within(pieces, tolerance)
    is_used = np.bincount(pieces.path, minlength=len(pieces.points)) > 0
    points = pieces.points.compress(is_used, axis=0)
    tail = (np.cumsum(is_used, dtype=np.int32) - 1).take(segments.ends).reshape(-1)
    rings = _rings(points, tail)
    count = int(rings.polygon.max(initial=-1)) + 1
    inside = np.repeat(rings.polygon, np.diff(rings.start))
    left_of = np.full(len(tail), -1)
    left_of[rings.darts] = inside
    beyond = left_of[rings.darts ^ 1]
    uses, side = segments.uses(rings.darts >> 1)
    rows = pieces.row[pieces.line[segments.place[uses]]]
    columns = {
        "streets": _listed(count, inside[side], rows, streets.index.to_flat_index()),
        "neighbors": _listed(count, inside[beyond >= 0], beyond[beyond >= 0], np.arange(count)),
    }
    geopandas = import_extra("geopandas", "geo")
    return geopandas.GeoDataFrame(columns, geometry=_polygons(points, tail, rings), crs=streets.crs)


def at_grade(streets: Streets, without: str | Iterable[str]) -> Streets:
    """Return the streets without the rows that one of the columns `without` marks."""
    if not isinstance(without, Iterable):
        raise InputTypeError(f"without must name one column or several, not be {without!r}")
    if not (names := [without] if isinstance(without, str) else list(without)):
        return streets
    columns = streets.columns()
    if missing := [name for name in names if name not in columns]:
        complaint = f"the lines have no column {missing[0]!r}"
        if len(missing) == len(names):
            listed = ", ".join(map(repr, columns)) + did_you_mean(missing[0], columns)
            raise InputError(f"{complaint}: they have {listed or 'none'}")
        warn(complaint)  # OSMnx makes no "tunnel" for a town that has none
    marks = [list(map(_is_tag_set, columns[name])) for name in names if name in columns]
    stays = np.array(marks, int).sum(axis=0) == 0
    return streets._replace(lines=streets.lines.only(stays[streets.lines.row]))


def _is_tag_set(value: Any) -> bool:
    """Return whether a tag is set. OSMnx gives a list of values for ways that it has merged."""
    if isinstance(value, list | tuple | set | np.ndarray):
        return any(map(_is_tag_set, value))
    return str(value).strip().lower() not in _NO


def _rings(points: Floats, tail: Ints) -> _FaceRings:
    n = len(points)
    drawing = StraightLines(assemble(Parts(tail, range(n), positions=points)))
    face, darts, face_start = face_cycles(drawing.succ(), ints(0))
    darts = darts[face[darts] != face[darts ^ 1]]
    if not len(darts):
        return _FaceRings(darts, offsets([]), ints(0))
    count, block = blocks(n, tail)
    darts = darts[group_by(block[darts >> 1], count)[0]]
    opens = (np.diff(face[darts], prepend=-1) != 0) | (np.diff(block[darts >> 1], prepend=-1) != 0)
    start = np.append(np.flatnonzero(opens), len(darts))
    is_shell, owner = _is_counter_clockwise(drawing, tail, darts, start), face[darts[opens]]
    polygon_of = np.full(len(face_start), -1)  # by face; the last means no face
    polygon_of[np.sort(owner[is_shell])] = np.arange(is_shell.sum())
    if len(np.unique(owner[polygon_of[owner] < 0])) > 1:
        _, outer, homes = drawing.nesting(face)
        polygon_of[outer] = polygon_of[homes]
    polygon = polygon_of[owner]
    order = np.lexsort((~is_shell, polygon))[np.count_nonzero(polygon < 0) :]
    sizes = np.diff(start)[order]
    return _FaceRings(darts[spans(start[order], sizes)], offsets(sizes), polygon[order])


def _polygons(points: Floats, tail: Ints, rings: _FaceRings) -> Any:
    shapely, corners, start = import_extra("shapely", "geo"), tail[rings.darts], rings.start
    if not len(corners):
        return []
    closed = np.insert(corners, start[1:], corners[start[:-1]])
    ragged = start + np.arange(len(start)), offsets(np.bincount(rings.polygon)).astype(np.int64)
    outlines = points.take(closed, axis=0)
    return shapely.from_ragged_array(shapely.GeometryType.POLYGON, outlines, ragged)


def _is_counter_clockwise(
    drawing: StraightLines, tail: Ints, darts: Ints, start: np.ndarray
) -> np.ndarray:
    """Return whether each ring is counter-clockwise, by the turn at its leftmost point.

    This is exact, whereas a signed area would be rounded.
    """
    rank, turn = ints(len(drawing.order)), ints(len(tail))
    rank[drawing.order], turn[drawing.darts] = np.arange(len(rank)), np.arange(len(turn))
    ranks = rank[tail[darts]]
    leftmost = np.repeat(np.minimum.reduceat(ranks, start[:-1]), np.diff(start))
    leaving, arriving = darts[ranks == leftmost], darts[rank[tail[darts ^ 1]] == leftmost]
    return np.asarray(turn[leaving] < turn[arriving ^ 1])


def _listed(count: int, polygon: np.ndarray, item: np.ndarray, labels: Any) -> np.ndarray:
    """Return each polygon's list of distinct item labels. `polygon` must be ascending."""
    pairs = polygon * len(labels) + item
    changes = np.flatnonzero(np.diff(pairs, prepend=-1))  # a street has many segments in a row
    order = changes[stable_order(pairs[changes])]
    first = np.sort(order[np.diff(pairs[order], prepend=-1) != 0])
    named = labels[item[first]].tolist()
    start = offsets(np.bincount(polygon[first], minlength=count)).tolist()
    return np.fromiter((named[begin:end] for begin, end in pairwise(start)), object, count)
