"""neighbors, dual and color: the graph of polygons that share a border."""

from typing import Any

import numpy as np

from planum.core.errors import warn
from planum.core.extras import import_extra
from planum.core.parts import bundles
from planum.core.seeds import Seed
from planum.core.sorting import pairs_within
from planum.core.words import counted
from planum.geo._lines import Lines, Segments
from planum.geo._noding import meetings, noded
from planum.geo._snapping import checked_tolerance, fitted
from planum.geo._sources import POLYGON, data, frame_of, ground_of, lines_of, parts_of_kind
from planum.graph import Column, Graph, InputError, Parts, assemble, parts_of, with_columns
from planum.partitions import color as few_colors
from planum.planarity import is_planar

_ROUNDING = 8  # in units of the last place: so far may a corner be from the side that it lies on


def neighbors(polygons: Any, *, tolerance: float = 0) -> Graph:
    """The graph with a node for each row, and an edge for each two that share a border.

    `polygons` is a GeoDataFrame or GeoSeries, Shapely's polygons, or a file. The nodes bear the
    rows' labels and columns, and lie inside their polygons. The length of a border is the edge's
    weight and its column "length", in the units of the coordinates.

    A shared corner is no border. Outlines that run within `tolerance` of each other are one. A
    PlanumWarning tells of outlines that cross.
    """
    frame = frame_of(polygons, "polygons")
    graph, labels = _borders(frame, tolerance), frame.index.tolist()
    if not frame.index.is_unique:
        warn("the labels of the rows repeat, so the nodes are the rows' numbers from 0")
        labels = graph.nodes
    shapely, node_data = import_extra("shapely", "geo"), dict(data(frame))
    inner = shapely.point_on_surface(np.asarray(frame.geometry.array))
    points, placed = shapely.get_coordinates(inner, return_index=True)
    if len(placed) < graph.n:
        origin = np.full(graph.n, -1)
        origin[placed] = np.arange(len(placed))
        node_data.setdefault("pos", Column(map(tuple, points.tolist())).take(origin))
    graph = Graph.from_indices(
        graph.ends,
        graph.nodes if labels == list(graph.nodes) else labels,
        weights=graph.weights,
        positions=points if len(placed) == graph.n else None,
        node_data=node_data,
        edge_data={"length": graph.weights},
    )
    ground = None if graph.positions is None else ground_of(frame.crs, traced=False)
    return assemble(parts_of(graph)._replace(ground=ground))


def dual(blocks: Any) -> Graph:
    """The `neighbors` of the rows of `city_blocks`, or of some of them. The outside is no node.

    Each edge also has the column "streets": the labels of the rows that run along both blocks.
    """
    frame = frame_of(blocks, "blocks")
    if "streets" not in frame.columns or not all(isinstance(x, list) for x in frame["streets"]):
        raise InputError(
            'these are no city blocks, which list their "streets": give city_blocks(lines), or '
            "use neighbors(polygons)"
        )
    graph, streets = neighbors(frame), frame["streets"].tolist()
    around = [set(rows) for rows in streets]
    shared = ([row for row in streets[u] if row in around[v]] for u, v in graph.ends.tolist())
    return with_columns(graph, edge_data={"streets": Column(shared)})


def color(polygons: Any, *, tolerance: float = 0, seed: Seed = 0) -> Any:
    """A Series with a colour from 0 for each row, such that `neighbors` differ.

    Four colours do, as for `planum.color`. Regions in several parts can make the graph of
    neighbours non-planar: then it may take more, and a PlanumWarning says so.
    """
    frame = frame_of(polygons, "polygons")
    graph = _borders(frame, tolerance)
    colors = list(few_colors(graph, seed=seed).values())
    if not is_planar(graph):
        warn(
            "the graph of neighbours is not planar, because regions have several parts or overlap. "
            f"Four colours need not do: the search used {max(colors) + 1}"
        )
    return import_extra("pandas", "geo").Series(colors, frame.index, int, "color")


def _borders(frame: Any, tolerance: float) -> Graph:
    """On the rows' numbers, weighted by length."""
    tolerance = checked_tolerance(tolerance)
    parts, row = parts_of_kind(frame, (POLYGON,), "polygons")
    rings, part = import_extra("shapely", "geo").get_rings(parts, return_index=True)
    outlines = lines_of(rings, row[part], frame.index)
    rounding = _ROUNDING * np.spacing(np.abs(outlines.points).max(initial=0))
    outlines = fitted(outlines, max(tolerance, rounding))
    _warn_of_overlaps(outlines, outlines.segments(), frame.index)
    outlines, segments = noded(outlines)
    row = outlines.row[outlines.line[segments.place]]
    once = np.unique(segments.of_use * np.int64(len(frame)) + row, return_index=True)[1]
    uses = once[pairs_within(segments.of_use[once], len(segments.ends))]
    uses = uses[np.lexsort(row[uses].T[::-1])]
    ends = row[uses].astype(np.int32)
    sides = outlines.points[segments.ends[segments.of_use[uses[:, 0]]]]
    border, first = bundles(len(frame), ends.reshape(-1))
    lengths = np.bincount(border, np.hypot(*(sides[:, 1] - sides[:, 0]).T)).astype(float)
    return assemble(Parts(ends[first], range(len(frame)), lengths))


def _warn_of_overlaps(outlines: Lines, segments: Segments, index: Any) -> None:
    row = np.empty(len(segments.ends), int)
    row[segments.of_use] = outlines.row[outlines.line[segments.place]]
    pairs = np.unique(np.sort(row[meetings(outlines, segments)[1]], axis=1), axis=0)
    if len(pairs := pairs[pairs[:, 0] != pairs[:, 1]]):
        one, other = index[pairs[0]].tolist()
        warn(
            f"outlines cross in {counted(len(pairs), 'pair')} of rows, such as {one!r} and "
            f"{other!r}. An overlap is no shared border: if these are slivers, give a tolerance"
        )
