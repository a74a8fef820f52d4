"""neighbors, dual and color: the graph of polygons that share a border."""

import ast
import json
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import numpy as np

from planum.core.errors import warn
from planum.core.extras import import_extra
from planum.core.seeds import Seed
from planum.geo._regions import Regions
from planum.geo._sources import data, frame_of, ground_of
from planum.graph import Column, Graph, InputError, assemble, parts_of, with_columns
from planum.partitions import Coloring
from planum.partitions import color as few_colors
from planum.planarity import is_planar


def neighbors(polygons: Any, *, tolerance: float = 0) -> Graph:
    """Return the adjacency graph: a node for each row, and an edge for each shared border.

    `polygons` is a GeoDataFrame or GeoSeries, Shapely's polygons, or a file. The nodes have the
    rows' labels and columns, and lie inside their polygons. The length of a border is the edge's
    weight and its column "length", in the units of the coordinates.

    A shared corner is not a border. Outlines that run within `tolerance` of each other are snapped
    together. A PlanumWarning reports outlines that cross, and hairline gaps.
    """
    frame = frame_of(polygons, "polygons")
    regions = Regions(frame, tolerance)
    regions.warn_of_slivers()
    return _labelled(regions.borders, frame)


def _labelled(graph: Graph, frame: Any) -> Graph:
    """Return a graph on the rows' numbers with their labels, columns and positions."""
    labels = frame.index.tolist()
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
    """Return the `neighbors` graph of rows of `city_blocks`. The outside has no node.

    Each edge also has the column "streets": the labels of the rows that run along both blocks.
    """
    frame = frame_of(blocks, "blocks")
    streets = list(map(_streets_in, frame["streets"])) if "streets" in frame.columns else None
    if streets is None or None in streets:
        raise InputError(
            'these are not city blocks, which list their "streets": give city_blocks(lines), or '
            "use neighbors(polygons)"
        )
    graph = _labelled(Regions(frame, 0).borders, frame)
    along = [rows or [] for rows in streets]
    around = list(map(set, along))
    shared = ([row for row in along[u] if row in around[v]] for u, v in graph.ends.tolist())
    return with_columns(graph, edge_data={"streets": Column(shared)})


def _streets_in(cell: Any) -> list[Hashable] | None:
    """Return the labels in a list, also after a file has made it an array or text; else None."""
    for parse in (json.loads, ast.literal_eval):
        with suppress(ValueError, SyntaxError, RecursionError, MemoryError):
            cell = parse(cell) if isinstance(cell, str) else cell
    return list(map(_label, cell)) if isinstance(cell, list | tuple | np.ndarray) else None


def _label(value: Any) -> Hashable:
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    if isinstance(value, list | tuple):
        return tuple(map(_label, value))
    return value if isinstance(value, Hashable) else str(value)


def color(polygons: Any, *, tolerance: float = 0, seed: Seed = 0, corners: bool = False) -> Any:
    """Return a Series with a colour from 0 for each row, such that adjacent regions differ.

    Adjacent regions are `neighbors`, regions that overlap, and regions that face each other across
    a gap of up to `tolerance`, or up to a twentieth of the size of the smaller one or of the median
    region. A size is the square root of an area. With `corners`, regions that meet in a point
    differ too.

    Four colours usually suffice, as for `planum.color`. Corners, overlaps and regions in several
    parts can make more necessary, and a PlanumWarning then says so.
    """
    frame = frame_of(polygons, "polygons")
    colors = _colors(Regions(frame, tolerance).conflicts(bool(corners)), seed)
    return import_extra("pandas", "geo").Series(colors, frame.index, int, "color")


def colored_graph(frame: Any, tolerance: float, seed: Seed, corners: bool) -> Coloring:
    """Return the colours of `color` as a Coloring of the graph of adjacent regions."""
    regions = Regions(frame, tolerance)
    apart, borders = regions.conflicts(corners), regions.borders
    length = dict(zip(borders.edges, np.asarray(borders.weights).tolist(), strict=True))
    weighted = Graph(apart, weights=[length.get(edge, 0.0) for edge in apart.edges])
    return Coloring(_labelled(weighted, frame), _colors(apart, seed))


def _colors(graph: Graph, seed: Seed) -> list[int]:
    colors = list(few_colors(graph, seed=seed).values())
    if max(colors, default=0) >= 4 and not is_planar(graph):
        warn(
            "the graph of neighbours is not planar, because regions have several parts, overlap or "
            f"meet in corners. Four colours may not suffice: the search used {max(colors) + 1}"
        )
    return colors
