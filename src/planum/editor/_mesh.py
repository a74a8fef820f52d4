"""Graphs with 3D positions whose projection onto the plane is useless, such as a cube's.

They are laid out anew, and their coordinates become a column of data. While the drawing stays as
it was laid out, saving makes them the positions again.
"""

import hashlib
from typing import Any

import numpy as np

from planum.drawing import Drawing
from planum.graph import Graph


def hides_itself(graph: Graph, own: bool) -> bool:
    """Return whether the projection overlaps itself. In our `own` file, only nodes count."""
    points = graph.positions
    if points is None or points.shape[1] < 3 or (points[:, 2] == points[:1, 2]).all():
        return False
    if own:
        return len(np.unique(points[:, :2], axis=0)) < graph.n
    return bool(Drawing(graph, points[:, :2]).crossings(1))


def flattened(graph: Graph, drawing: Drawing) -> tuple[Graph, dict[str, str]]:
    """Return the graph at the points of the drawing, and what `restored` needs."""
    assert graph.positions is not None
    column = "xyz"
    while column in graph.node_data:
        column += "_"
    data = {**graph.node_data, column: graph.positions.tolist()}
    flat = Graph(graph, positions=drawing.coordinates, node_data=data)
    return flat, {"column": column, "drawing": _digest(drawing)}


def restored(graph: Graph, drawing: Drawing, mesh: Any) -> Graph | None:
    """Return the graph with its 3D positions; None once the drawing or column is edited."""
    if mesh is None or mesh["drawing"] != _digest(drawing):
        return None
    data = dict(graph.node_data)
    points = data.pop(mesh["column"], [None])
    if not all(isinstance(point, list) and len(point) == 3 for point in points):
        return None
    return Graph.from_indices(
        graph.ends,
        graph.nodes,
        weights=graph.weights,
        positions=points,
        node_data=data,
        edge_data=graph.edge_data,
        directed=graph.directed,
    )


def _digest(drawing: Drawing) -> str:
    points = np.vstack((drawing.coordinates, *(drawing.bends[e] for e in sorted(drawing.bends))))
    return hashlib.sha256((points + 0.0).tobytes()).hexdigest()[:32]  # the page makes -0.0 a 0
