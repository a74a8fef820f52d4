"""The shapes of edges as well-known text (WKT), as OSMnx saves streets. It needs no Shapely."""

import re
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from planum.core.arrays import offsets, spans
from planum.core.errors import warn
from planum.core.kernel import Floats, Ints
from planum.core.parts import bundles
from planum.core.words import counted
from planum.graph import (
    EdgeBends,
    Graph,
    Ground,
    assemble,
    derive,
    is_traced,
    parts_of,
    sealed,
    tail_of,
)
from planum.maps import Map

_COLUMN = "geometry"
_LINE = re.compile(r"(?i)\s*LINESTRING\s*(?:ZM?|M)?\s*(?:\(([^()]*)\)|EMPTY)\s*")
_NEAR = 1e-6  # the most that the end of a line may be from its node, as a share of the extent


def routes_of(graph: Graph) -> tuple[Floats, Ints]:
    """Return the points of all edges, ends included, and where those of each edge start."""
    bends = parts_of(graph).bends
    sizes = np.diff(bends.start) if bends else np.zeros(graph.m, np.int32)
    start = offsets(sizes + 2)
    points = np.empty((start[-1], 2))
    if graph.positions is not None:
        points[start[:-1]], points[start[1:] - 1] = graph.positions[graph.ends.T, :2]
    if bends:
        points[spans(start[:-1] + 1, sizes)] = bends.points
    return points, start


def shape_texts(graph: Graph) -> list[str | None]:
    """Return a LINESTRING for each edge that has bends."""
    points, start = routes_of(graph)
    pairs = [f"{x!r} {y!r}" for x, y in points.tolist()]
    return [
        f"LINESTRING ({', '.join(pairs[first:end])})" if end - first > 2 else None
        for first, end in pairwise(start.tolist())
    ]


def bends_from(graph: Graph, cells: Any) -> EdgeBends | None:
    """Return the bends that these texts give; None if they are not the shapes of the edges.

    They are not if a cell is something else, or if the nodes have since been laid out anew.
    """
    if graph.positions is None or graph.positions.shape[1] != 2:
        return None
    rows: list[list[str]] = []
    sizes = np.zeros(graph.m, np.int32)
    for e, cell in enumerate(cells):
        if cell is not None and cell != "":
            if not isinstance(cell, str) or not (found := _LINE.fullmatch(cell)):
                return None
            line = [point.split()[:2] for point in found[1].split(",")] if found[1] else []
            rows += line
            sizes[e] = len(line)
    try:
        points = np.array(rows, float).reshape(len(rows), 2)
    except ValueError:
        return None
    if not len(points) or (sizes == 1).any() or not (np.abs(points) < 1e100).all():
        return None
    lines, shaped = EdgeBends(offsets(sizes), points), np.flatnonzero(sizes)
    tips = np.column_stack((lines.start[shaped], lines.start[shaped + 1] - 1))
    ends = graph.positions[graph.ends[shaped]]
    along, against = (np.abs(points[tips] - x).sum(axis=(1, 2)) for x in (ends, ends[:, ::-1]))
    if np.median(np.minimum(along, against)) > _NEAR * np.ptp(points, axis=0).max():
        return None
    backwards = np.zeros(graph.m, bool)
    backwards[shaped] = against < along  # an undirected graph lists an edge from either end
    points = lines.take(np.arange(graph.m), backwards).points
    is_bend = np.ones(len(points), bool)
    is_bend[tips] = (points[tips] != ends).any(axis=2)
    edge = np.repeat(np.arange(graph.m), sizes)[is_bend]
    return EdgeBends(offsets(np.bincount(edge, minlength=graph.m)), points[is_bend])


def with_shapes(graph: Graph) -> Graph:
    """Return the graph as a street network, if its column "geometry" holds its edges' shapes."""
    parts = parts_of(graph)
    if _COLUMN not in graph.edge_data or parts.bends or is_traced(graph):
        return graph
    if (bends := bends_from(graph, graph.edge_data[_COLUMN])) is None:
        return graph
    ground = (parts.ground or Ground(None, False, True))._replace(traced=True)
    return assemble(parts._replace(bends=bends or None, ground=ground))


def graph_data(graph: Graph) -> tuple[dict[str, str], dict[str, list[str | None]]]:
    """Return the graph attributes and the edge column that store the CRS and the bends."""
    ground, data, column = parts_of(graph).ground, {}, {}
    if ground and ground.crs:
        data["crs"] = ground.crs
    if not is_shape_column(graph, _COLUMN):
        if parts_of(graph).bends:
            key = _COLUMN if is_traced(graph) else "bends"
            while key in map(str, graph.edge_data):
                key += "_"
            data["planum_bends"], column[key] = key, shape_texts(graph)
        if is_traced(graph):
            data["planum_traced"] = "true"
    if ground and ground.degrees != _is_in_degrees(ground.crs):
        data["planum_degrees"] = str(ground.degrees).lower()
    return data, column


def with_graph_data(graph: Graph, data: Mapping[str, str]) -> Graph:
    """Return the graph with what `graph_data` stored. OSMnx saves "crs" too."""
    if graph.positions is None:
        return graph
    parts, crs, traced = parts_of(graph), data.get("crs") or None, "planum_traced" in data
    if crs or traced:
        degrees = data.get("planum_degrees", str(_is_in_degrees(crs))).lower() == "true"
        parts = parts._replace(ground=Ground(crs, degrees, traced))
    key = data.get("planum_bends")
    if key in graph.edge_data and (bends := bends_from(graph, graph.edge_data[key])):
        rest = {name: cells for name, cells in graph.edge_data.items() if name != key}
        parts = parts._replace(bends=bends, edge_data=sealed(rest))
    return assemble(parts)


def _is_in_degrees(crs: str | None) -> bool:
    return bool(re.search(r"(?i)epsg:4326\b|proj=longlat|CRS84", crs or ""))


def is_shape_column(graph: Graph, name: object) -> bool:
    """Return whether this column of the edges only repeats their bends."""
    if name != _COLUMN or name not in graph.edge_data or not is_traced(graph):
        return False
    found, own = bends_from(graph, graph.edge_data[name]), parts_of(graph).bends
    if found is None or not (found and own):
        return found is not None and not found and not own
    return np.array_equal(found.start, own.start) and np.array_equal(found.points, own.points)


def street_map(graph: Graph) -> Map:
    """Return the map of a street network. As in `geo`, edges of equal shape are one street."""
    of_edge, first = bundles(graph.n, tail_of(graph))
    if len(first) < graph.m and _COLUMN in graph.edge_data:
        (points, start), seen = routes_of(graph), dict[bytes, int]()
        is_kept = np.ones(graph.m, bool)
        for e in np.flatnonzero(np.bincount(of_edge)[of_edge] > 1).tolist():
            route = points[start[e] : start[e + 1]]
            is_kept[e] = seen.setdefault(min(route.tobytes(), route[::-1].tobytes()), e) == e
        if twice := graph.m - int(is_kept.sum()):
            warn(
                f"the map leaves out {counted(twice, 'edge')} with the shape of another, such as "
                "the second direction of a street"
            )
            graph = assemble(
                parts_of(derive(graph, np.flatnonzero(is_kept)))._replace(directed=False)
            )
    return Map.from_positions(graph)
