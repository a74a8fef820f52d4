"""The *work*: the editor's graph and drawing, as they are sent between page and server.

nodes     [{label, name, x, y, z?, box?, data?}]
          `label` is JSON text, which the page never parses: its numbers would round. `name` is
          what is shown. `box` is half of a box's width and height.
edges     [{u, v, weight?, bends?, data?}]   an edge is the polyline through its `bends`
data      {column: JSON text}
directed  true, or left out
rotation  [[dart]] or null   a file's embedding, while the drawing shows another
keys      JSON text          the keys of a file that are neither its graph nor its proof
mesh      see _mesh.py, or left out

These may be left out too:

chosen    {rotation, outer}  the embedding to keep in every style, and a dart of its outer face
findings  [key]              those of the `keys` that are a saved result's
intact    what has not been edited since it was opened: "drawing", "graph" or "none"
weighs    the column of the edges that is their weight
"""

import json
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from planum.core.kernel import Floats
from planum.drawing import Drawing, bent_drawing
from planum.drawing.pictures.curves import edge_curves, flattened
from planum.drawing.pictures.text import printable
from planum.drawing.pieces import Bends, bends_needed
from planum.editor._boxes import Halves, checked_halves, halves_of
from planum.formats.saved.document import decode_label, decode_value, encode_columns, encode_label
from planum.graph import (
    Columns,
    Graph,
    InputError,
    Markup,
    PlanumError,
    PlanumWarning,
    columns_of_rows,
    rows_of_columns,
    with_markup,
)
from planum.maps import Map, rotation_lists, saved_map

Json = dict[str, Any]

MOST_NODES, MOST_EDGES, MOST_BENDS = 10_000, 30_000, 200_000
_FARTHEST = 1e100  # so that areas stay finite
_MOST_ROUNDED = 1000  # bends; rounding makes eight of each
# Pixels. Round a larger node, pictures let a loop cross edges rather than hide behind it. The
# page's discs hide nothing for long, since they do not grow with the zoom.
_RADIUS = 12
_catching = threading.Lock()  # the filters of warnings belong to the whole process


class Work:
    """A validated copy of what the page sent. `graph` has integer labels, as most answers do."""

    def __init__(self, sent: Any) -> None:
        with malformed("graph"):
            self._nodes, edges = sent["nodes"], sent["edges"]
            self._edges, self._directed = edges, sent.get("directed") is True
            require_room(len(self._nodes), len(edges))
            weighted = any("weight" in edge for edge in edges)
            self.graph = Graph.from_indices(
                [(edge["u"], edge["v"]) for edge in edges],
                range(len(self._nodes)),
                weights=[edge.get("weight", 1) for edge in edges] if weighted else None,
            )
            self.points = _points([(node["x"], node["y"]) for node in self._nodes])
            self.bends = checked_bends({e: edge.get("bends") for e, edge in enumerate(edges)})
            self.boxes = checked_halves(
                {v: node["box"] for v, node in enumerate(self._nodes) if "box" in node}
            )
            self.mesh = sent.get("mesh")
            rotation, self.keys = sent.get("rotation"), sent.get("keys", "{}")
            self.stored = None if rotation is None else saved_map(self.graph, rotation)
            self.chosen: Map | None = None
            self.chosen_outer: int | None = None
            if chosen := sent.get("chosen"):
                self.chosen = saved_map(self.graph, chosen["rotation"])
                self.chosen_outer = chosen.get("outer")
                require_face(self.chosen, self.chosen_outer, optional=True)
            self.style, self.intact = sent.get("style"), sent.get("intact")
            findings = sent.get("findings")
            self.findings = None if findings is None else list(map(str, findings))
        self.drawing = drawing_of(self.graph, self.points, self.bends)

    def labelled(self) -> Graph:
        """Return the graph with the user's labels and data, and any heights of a mesh."""
        with malformed("labels"):
            labels = [decode_label(json.loads(node["label"])) for node in self._nodes]
            points = self.points
            if any("z" in node for node in self._nodes):
                points = np.column_stack((points, [node.get("z", 0) for node in self._nodes]))
            g = self.graph
            graph = Graph.from_indices(
                g.ends,
                labels,
                weights=g.weights,
                positions=points,
                node_data=_columns(self._nodes),
                edge_data=_columns(self._edges),
                directed=self._directed,
            )
        with malformed("keys"):
            return with_markup(graph, Markup.restored(json.loads(self.keys).get("markup")))

    def keys_off_the_ground(self) -> str:
        """Return the `keys` for a new layout, whose points are not geographic."""
        with malformed("keys"):
            keys = json.loads(self.keys)
            is_ours = isinstance(keys.get("ground"), dict) and "traced" in keys["ground"]
            return (
                json.dumps({k: x for k, x in keys.items() if k != "ground"})
                if is_ours
                else self.keys
            )

    def shown(self, names: list[str] | None) -> Graph:
        """Return the graph without its data, but with the `names` that the page shows as "name"."""
        graph = self.labelled()
        with malformed("names"):
            names = list(map(str, graph.nodes if names is None else names))
            return Graph.from_indices(
                graph.ends,
                graph.nodes,
                weights=graph.weights,
                node_data={"name": names},
                directed=graph.directed,
            )


def require_face(plane: Map | None, dart: object, optional: bool = False) -> None:
    if plane is None or plane.genus:
        raise InputError("only the face of a drawing without crossings can go outside: untangle it")
    if not (type(dart) is int and 0 <= dart < 2 * plane.graph.m) and not (
        optional and dart is None
    ):
        raise InputError("the outer face must be given by one of its darts")


@contextmanager
def malformed(what: str) -> Iterator[None]:
    """Turn an error caused by the shape of a request into an InputError."""
    try:
        yield
    except PlanumError:
        raise
    except KeyError as error:
        raise InputError(f"malformed {what}: {error} is missing") from None
    except (AttributeError, OverflowError, RecursionError, TypeError, ValueError) as error:
        raise InputError(f"malformed {what}: {error}") from None


@contextmanager
def collecting_warnings() -> Iterator[list[Warning]]:
    """Yield a list, which holds planum's warnings once the block has ended."""
    notes: list[Warning] = []
    with _catching, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PlanumWarning)
        yield notes
    notes += (each.message for each in caught if isinstance(each.message, PlanumWarning))


def require_room(n: int, m: int) -> None:
    if n > MOST_NODES or m > MOST_EDGES:
        raise InputError(
            f"the editor holds up to {MOST_NODES:,} nodes and {MOST_EDGES:,} edges, and this graph "
            f"has {n:,} and {m:,}: `planum check` and `planum draw` take larger ones"
        )


def checked_bends(routes: dict[int, Any]) -> Bends:
    bends = {e: _points(route) for e, route in routes.items() if route}
    _require_few(bends)
    return bends


def drawing_of(graph: Graph, points: Floats, bends: Bends) -> Drawing:
    return bent_drawing(graph, _points(points), bends)


def drawn_map(drawing: Drawing) -> Map | None:
    """Return the map as drawn; None if nodes coincide or edges overlap, leaving no order."""
    try:
        return drawing.embedding
    except InputError:
        return None


def pixels(drawing: Drawing) -> tuple[np.ndarray, Bends, float]:
    """Return the nodes and bends as the library's pictures want them, and the pixels to a unit."""
    z = drawing.coordinates @ (1, 1j)
    lengths = np.abs(np.diff(z[drawing.graph.ends], axis=1))
    usual = np.median(lengths[lengths > 0]) if lengths.any() else np.abs(z - z[:1]).max(initial=0)
    scale = 110 / max(float(usual) or 1.0, 1 / _FARTHEST)
    return z * scale, {e: route @ (1, 1j) * scale for e, route in drawing.bends.items()}, scale


def pairs(points: Any, scale: float) -> list[list[float]]:
    """Return pixel points as [x, y] in the drawing's units: the inverse of `pixels`."""
    return [[point.real / scale, point.imag / scale] for point in points]


def smoothed(drawing: Drawing) -> Drawing:
    """Return the drawing with the pictures' curves as polylines, so no edge hides another."""
    graph = drawing.graph
    _require_few(drawing.bends)
    crowded = sum(map(len, drawing.bends.values())) > _MOST_ROUNDED
    unbent = set(np.flatnonzero(bends_needed(graph)).tolist()).difference(drawing.bends)
    if not unbent and (crowded or not drawing.bends):
        return drawing
    z, bends, scale = pixels(drawing)
    curves = edge_curves(graph, z, bends, np.empty(0, np.int32), _RADIUS)
    routes = {e: pairs(flattened(curve)[1:-1], scale) for e, curve in enumerate(curves)}
    if crowded:
        routes |= {e: route.tolist() for e, route in drawing.bends.items()}
    smooth = drawing_of(graph, drawing.coordinates, checked_bends(routes))
    if drawing.bends and smooth.crossings(1) and not drawing.crossings(1):
        return drawing
    return smooth


def to_page(
    graph: Graph,
    drawing: Drawing,
    stored: Map | None = None,
    keys: str = "{}",
    boxes: Halves | None = None,
) -> Json:
    _require_few(drawing.bends)
    nodes = [
        {"label": _text(encode_label(label)), "name": printable(label), "x": x, "y": y}
        for label, (x, y) in zip(graph.nodes, drawing.coordinates.tolist(), strict=True)
    ]
    if graph.positions is not None and graph.positions.shape[1] == 3:
        for node, z in zip(nodes, graph.positions[:, 2].tolist(), strict=True):
            node["z"] = z
    for v, half in (boxes or halves_of(drawing)).items():
        nodes[v]["box"] = half.tolist()
    edges = [{"u": u, "v": v} for u, v in graph.ends.tolist()]
    for e, weight in enumerate([] if graph.weights is None else graph.weights.tolist()):
        edges[e]["weight"] = weight
    for e, route in drawing.bends.items():
        edges[e]["bends"] = route.tolist()
    _attach(graph.node_data, nodes)
    _attach(graph.edge_data, edges)
    rotation = None
    if stored is not None and not same_rotation(stored, drawn_map(drawing)):
        rotation = rotation_lists(stored)
    work = {"nodes": nodes, "edges": edges, "rotation": rotation, "keys": keys}
    return work | {"directed": True} if graph.directed else work


def _attach(columns: Columns, items: list[Json]) -> None:
    texts = {
        name: [None if value is None else json.dumps(value) for value in column]
        for name, column in encode_columns(columns, []).items()
    }
    for item, row in zip(items, rows_of_columns(texts, len(items)), strict=True):
        if row:
            item["data"] = row


def _columns(items: list[Json]) -> Columns:
    rows = [item.get("data", {}) for item in items]
    return columns_of_rows(
        [{name: decode_value(json.loads(text)) for name, text in row.items()} for row in rows]
    )


def same_rotation(a: Map, b: Map | None) -> bool:
    return b is not None and np.array_equal(a.succ, b.succ)


def _text(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _points(rows: Any) -> Floats:
    points = np.array(rows, float).reshape(len(rows), 2)
    if not (np.abs(points) <= _FARTHEST).all():
        raise InputError(f"coordinates must be numbers between -{_FARTHEST} and {_FARTHEST}")
    return points


def _require_few(bends: Any) -> None:
    if (count := sum(map(len, bends.values()))) > MOST_BENDS:
        raise InputError(f"the editor holds up to {MOST_BENDS:,} bends, and this has {count:,}")
