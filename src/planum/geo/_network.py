"""Street networks: converting lines to a graph, and a graph to GeoDataFrames."""

from itertools import count, islice
from typing import Any

import numpy as np

from planum.core.arrays import offsets
from planum.core.kernel import Ints
from planum.formats.gis.frames import frames_of
from planum.geo._lines import Polylines, Segments, first_equal
from planum.geo._snapping import checked_tolerance, joined, noded_within
from planum.geo._sources import Streets, ground_of, streets_of
from planum.graph import (
    Column,
    EdgeBends,
    Graph,
    GraphLike,
    Parts,
    as_graph,
    assemble,
    parts_of,
    with_columns,
)


def network(lines: Any, *, tolerance: float = 0, split: bool = False) -> Graph:
    """Return the graph of some lines, with the junctions' positions and the edges' shapes.

    `lines` is a GeoDataFrame or GeoSeries, Shapely's lines, a file, or a graph whose nodes have
    "x" and "y" and whose edges may have a "geometry", as OSMnx and momepy make them. Such a graph
    keeps its nodes' labels and data.

    Ends within `tolerance` of each other are one junction; it is in the units of the coordinates.
    With `split`, there is also a node wherever lines meet, or come within `tolerance`.

    Lines of the same shape, such as the two directions of a street, are one edge. It has the
    columns of the first, its label in the column "row", and those of the others in "other_rows".
    `Map.from_positions` gives the map in which lines leave a junction as they do on the ground.
    """
    return network_of(streets_of(lines), tolerance, bool(split))


def network_of(streets: Streets, tolerance: float, split: bool) -> Graph:
    tolerance = checked_tolerance(tolerance)
    pieces, target = joined(streets.lines, tolerance, split)
    if split:
        pieces, segments = noded_within(pieces, tolerance)
        pieces = pieces.cut(_is_node(pieces, segments))
    leader = pieces.first_of_shape()
    is_first = leader == np.arange(len(leader))
    edges, labels = pieces.only(is_first), streets.index[pieces.row].tolist()
    others: dict[int, dict[Any, None]] = {}
    for i in np.flatnonzero(pieces.row != pieces.row[leader]).tolist():
        others.setdefault(int(leader[i]), {})[labels[i]] = None
    kept = np.flatnonzero(is_first).tolist()
    rows = {
        "row": [labels[i] for i in kept],
        "other_rows": Column(tuple(others[i]) if i in others else None for i in kept),
    }
    return with_columns(_graph(streets, edges, target), edge_data=rows)


def to_frames(g: GraphLike) -> tuple[Any, Any]:
    """Return GeoDataFrames of the nodes, as points, and of the edges, as lines with their bends.

    `g` is any graph with positions, such as that of `network`, `neighbors` or `dual`. Beside its
    data, the frames have the columns "node", and "source", "target" and any "weight". `write`
    saves them as a GeoPackage, and the edges as GeoJSON or a shapefile.
    """
    return frames_of(as_graph(g))


def _is_node(lines: Polylines, segments: Segments) -> np.ndarray:
    """Return for each point whether lines end, fork or turn back there."""
    is_node: np.ndarray = np.bincount(segments.ends.reshape(-1), minlength=len(lines.points)) != 2
    is_node[lines.path[lines.tips]] = True
    is_node[lines.path[1:-1][lines.path[:-2] == lines.path[2:]]] = True
    return is_node


def _graph(streets: Streets, edges: Polylines, target: Ints) -> Graph:
    old, tips = streets.graph, edges.tips
    nodes = np.unique(edges.path[tips])
    if old is not None:  # its isolated nodes stay
        nodes = np.union1d(nodes, target[first_equal(edges.points[: old.n])])
    bends = np.delete(edges.path, tips.reshape(-1))
    parts = Parts(
        np.searchsorted(nodes, edges.path[tips]).astype(np.int32),
        range(len(nodes)),
        positions=edges.points[nodes],
        bends=EdgeBends(offsets(np.diff(edges.start) - 2), edges.points[bends]) or None,
        ground=ground_of(streets.crs, traced=True),
    )
    node_data = {}
    if old is not None:
        origin, taken = np.where(nodes < old.n, nodes, -1), set(old.nodes)
        fresh = islice((v for v in count(old.n) if v not in taken), int((origin < 0).sum()))
        labels = (*(old.nodes[v] for v in origin[origin >= 0].tolist()), *fresh)
        weights = parts_of(old).weights
        parts = parts._replace(
            nodes=labels, weights=None if weights is None else weights[edges.row]
        )
        node_data = {
            name: cells.take(origin)
            for name, cells in old.node_data.items()
            if name not in ("x", "y")  # they are the positions now
        }
    edge_data = {name: cells.take(edges.row) for name, cells in streets.columns().items()}
    return Graph(assemble(parts), node_data=node_data, edge_data=edge_data)
