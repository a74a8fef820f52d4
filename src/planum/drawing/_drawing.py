"""Drawing: a graph with a place for each node."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from planum.certificates import Kuratowski
from planum.certificates import Subdivision as Obstruction
from planum.connectivity import SPQRTree
from planum.core.arrays import frozen
from planum.core.kernel import Floats
from planum.core.subdivision import SubdividedGraph
from planum.core.words import counted
from planum.drawing._claims import claims_of
from planum.drawing._crossings import Crossing, meetings
from planum.drawing._diagram import DIRECTIONS, labelled
from planum.drawing._emphasis import restored_emphasis, saved_emphasis
from planum.drawing._handover import DrawnGraph
from planum.drawing._overlay import edges_on_top
from planum.drawing._panels import layer_panels, sheet_scene, skeleton_scene
from planum.drawing._pictured import Pictured
from planum.drawing._placing import aspect_of, completed_points, is_partly_placed, partial_points
from planum.drawing._styles.interface import Constraints, Placement, Style
from planum.drawing.looks.model import Group
from planum.drawing.pictures import PictureOptions, build_scene
from planum.drawing.pictures.options import MOST_LABELLED
from planum.drawing.pictures.scene import Scene
from planum.drawing.pictures.sizes import require_picture_size
from planum.drawing.pieces import Bends, straightened
from planum.graph import (
    Account,
    CertificateError,
    Document,
    EdgeBends,
    EdgeSet,
    Graph,
    GraphLike,
    Ground,
    InputError,
    Label,
    Result,
    as_graph,
    assemble,
    parts_of,
    saved_edges,
    saved_value,
)
from planum.maps import Map, drawn_as, trusted_map
from planum.partitions import Coloring

if TYPE_CHECKING:
    from planum.drawing.pictures.circuit import Circuit
    from planum.maps.orders import Orders

Box = tuple[float, float, float, float]


class Drawing(Pictured, Result):
    """A graph with a point for each node. `layout` makes one.

    `Drawing(g, positions)` takes your own points, and draws the edges straight. Without them
    it takes those of the graph, with any bends that came with them. If only some nodes have a
    point, in the column "pos", the others are placed among them.

    The methods that make pictures share these keyword options:

    - `colors`, `sizes`, `shapes` and `labels` give each node a value; `edge_colors`, `widths` and
      `edge_labels` each edge; and `face_colors` each face. Each takes one value for all, the name
      of a column, a dict, a Series or a list. "degree", "weight" and a face's "size" serve too.
    - `colors=True` is a five-colouring. `labels=True` or False shows or hides the names; by default
      they show up to 150 nodes, and are those of the column "label" or "name" if there is one.
    - `palette` is a list of colours, a dict of them by class, or a Matplotlib colour map's name.
      `legend=False` leaves the key out, and `looks=False` the shapes and colours of the file.
    - `width` is in pixels, or a length such as "6cm". `font_size` is in points.
    - `faces=True` fills the faces and numbers them as in `embedding.faces`.
    - `dual=True` lays the dual over the graph.
    - `arrows` shows or hides arrowheads; by default a directed graph has them.
    - `highlight` is some edges to draw bold: an EdgeSet, ids, or pairs of nodes.
    - `kuratowski` is a Kuratowski subgraph to highlight, or True to find one.
    - `conflict` is a Conflict, whose edges and nodes are highlighted.
    - `removed` is an EdgeSet to dash, or True for the drawing's own, or else to find one.
    - `layers` is a list of EdgeSets, each drawn in its own colour.
    - `caption` is a text to stand below.
    """

    _given: Map | None = None
    _is_crossed = False  # whether a layout made it of a graph that is not planar
    _boxes: dict[int, Box] | None = None  # by node number, if it is orthogonal or layered
    _note = ""
    _direction: str | None = None  # of a layered drawing, whose units are pixels
    _frames: Mapping[Group, Box] = MappingProxyType({})
    _label_places: Mapping[int, tuple[float, float]] = MappingProxyType({})  # by edge
    _orders: "Orders | None" = None  # those that the layout has kept
    _shows_pins = False  # whether it is orthogonal, and has room to show them as a circuit
    _tree: SPQRTree | None = None  # whose skeletons the pictures show instead
    _marks: Mapping[str, Any] = MappingProxyType({})  # the findings that pictures show, as options
    _options: Mapping[str, Any] = MappingProxyType({})  # those that `draw` was given

    def __init__(self, g: GraphLike, positions: Any = None) -> None:
        self._graph = as_graph(g)
        placed = Graph(self._graph, positions=positions)
        points, bends = placed.positions, parts_of(placed).bends
        if points is None and is_partly_placed(placed):
            points = completed_points(placed, partial_points(placed))
        if points is None and self._graph.n:
            raise InputError("the graph has no positions: give some, or let layout() find them")
        if points is not None and points.shape[1] != 2:
            raise InputError("the positions must be in the plane, not in space")
        self._points = frozen(np.empty((0, 2))) if points is None else points
        self._route: Callable[[], Bends] = lambda: dict(bends or {})

    @classmethod
    def _trusted(
        cls, graph: Graph, points: Floats, plane: Map | None, route: Callable[[], Bends] = dict
    ) -> Self:
        """Return a drawing, unchecked. `route` gives the bends lazily: "levels" has very many."""
        drawing = cls.__new__(cls)
        drawing._graph, drawing._points = graph, frozen(np.ascontiguousarray(points))
        drawing._given, drawing._route = plane, route
        return drawing

    @property
    def graph(self) -> Graph:
        """The graph that is drawn."""
        return self._graph

    @property
    def coordinates(self) -> Floats:
        """The point of each node, as a read-only (n, 2) array. y points up."""
        return self._points

    @cached_property
    def positions(self) -> dict[Label, tuple[float, float]]:
        """`{node: (x, y)}`, as NetworkX takes it."""
        return dict(zip(self._graph.nodes, map(tuple, self._points.tolist()), strict=True))

    @cached_property
    def bends(self) -> Mapping[int, Floats]:
        """For the id of each edge that is not straight, the points that it passes, in order.

        Loops and parallel edges without bends take no room: pictures fan them out.
        """
        return {e: frozen(np.ascontiguousarray(route)) for e, route in self._route().items()}

    @property
    def boxes(self) -> dict[Label, Box]:
        """`{node: (left, bottom, right, top)}` for the boxes of an orthogonal or layered drawing.

        Such a node's position is the centre, and the bends of its edges begin or end at a port.
        """
        return {self._graph.nodes[v]: box for v, box in (self._boxes or {}).items()}

    @property
    def frames(self) -> dict[Any, Box]:
        """`{group: (left, bottom, right, top)}` for the groups of a layered drawing.

        A group is known by its name; if it shares that, by the tuple of names that leads to it.
        """
        names = Counter(path[-1] for path in self._frames)
        return {
            path if names[path[-1]] > 1 else path[-1]: box for path, box in self._frames.items()
        }

    @property
    def note(self) -> str:
        """What the layout could not do, and the alternatives; usually empty."""
        return self._note

    @property
    def removed(self) -> EdgeSet:
        """The edges that are drawn over a planar subgraph: without them, none cross.

        It is empty for a planar graph, for the style "spring", and for your own positions.
        """
        removed: EdgeSet | None = self._marks.get("removed")
        return self._on_top if removed is None else removed

    @cached_property
    def _on_top(self) -> EdgeSet:
        ids = edges_on_top(*self._straightened(), self._graph.n) if self._is_crossed else []
        return EdgeSet(self._graph, ids)

    @cached_property
    def embedding(self) -> Map:
        """The map as drawn: around each node, the darts in the order in which they leave it."""
        if self._given is not None:
            return self._given
        split, points = self._straightened()
        drawn = drawn_as(Graph.from_indices(split.tail.reshape(-1, 2), range(split.n)), points)
        return trusted_map(Graph(self._graph, positions=self._points), split.old_succ(drawn.succ))

    def crossings(self, limit: int | None = None) -> list[Crossing]:
        """Return the edges that cross, nodes on edges, and coincident nodes; at most `limit`.

        The arithmetic is exact, and the time about m log m when there are none.

        >>> Drawing([(0, 1), (2, 3)], [(0, 0), (2, 2), (0, 2), (2, 0)]).crossings()
        [Crossing(kind='edges', first=0, second=1)]
        """
        if limit is not None and (not isinstance(limit, int | np.integer) or limit < 1):
            raise InputError(f"limit must be an integer from 1 up, or None, not {limit!r}")
        split, points = self._straightened()
        n, labels = self._graph.n, self._graph.nodes
        edge_at = np.empty(split.n, np.int64)  # of a bend
        edge_at[split.tail] = np.repeat(split.edge, 2)
        found: dict[tuple[str, int, int], None] = {}
        for pair in meetings(points, split.tail, 2**62 if limit is None else int(limit)):
            nodes = sorted(~thing for thing in pair if 0 <= ~thing < n)
            edges = sorted(
                int(split.edge[t] if t >= 0 else edge_at[~t]) for t in pair if not 0 <= ~t < n
            )
            first, second = nodes + edges
            found[("edges", "node on edge", "nodes")[len(nodes)], first, second] = None
        return [
            Crossing(kind, a if kind == "edges" else labels[a], labels[b] if kind == "nodes" else b)
            for kind, a, b in sorted(found)
        ]

    def verify(self) -> None:
        """Raise CertificateError if something that the drawing claims or shows is false.

        One that was drawn from an embedding follows it, and has no crossings. Any prescribed
        orders, Kuratowski subgraph, conflict, removed edges, layers and colouring are checked too.
        Your own positions claim nothing.
        """
        for _, verify in claims_of(self):
            verify()

    def __account__(self) -> Account:
        claim = ", and that ".join(words for words, _ in claims_of(self))
        return Account(self._graph, self._marks, drawing=self, claim=claim, orders=self._orders)

    def __caption__(self) -> str:
        caption = self._graph.__caption__()
        refuted = isinstance(self._marks.get("kuratowski"), Kuratowski)
        if refuted or self._given is not None or self._is_crossed:
            caption += ", by forces alone" * bool(self._note and self._is_crossed)
            how = "" if self._orders is None else " with these orders"
            return f"{'not planar' if self._given is None else 'planar'}{how}: {caption}"
        return caption + (f", {len(self.removed):,} drawn over the rest" if self.removed else "")

    def __findings__(self) -> Document:
        own, marks = self._graph.positions, self._marks
        found: Document = {
            "positions": self._points.tolist(),
            "bends": {str(e): route.tolist() for e, route in self.bends.items()},
        }
        if own is None or not np.array_equal(own, self._points):
            found["graph_positions"] = None if own is None else own.tolist()
            if parts_of(self._graph).ground:
                found["ground"] = None
        for proof in filter(None, (marks.get("kuratowski"), self._given)):
            found |= proof.__findings__()
        if self._orders is not None:
            found |= self._orders.saved() | {"pins": self._shows_pins}
        if "conflict" in marks and marks["conflict"].rotation == self._orders:
            found["conflict"] = marks["conflict"].__findings__()["conflict"]
        if "removed" in marks:
            found["removed"] = marks["removed"].ids.tolist()
        elif self._is_crossed:
            found |= {"removed": self.removed.ids.tolist(), "dashed": False}
        if self._boxes is not None:
            found["boxes"] = {str(v): list(box) for v, box in self._boxes.items()}
        if self._direction is not None:
            found["diagram"] = {
                "direction": self._direction,
                "frames": [
                    [list(map(_saved_name, path)), list(box)] for path, box in self._frames.items()
                ],
                "labels": {str(e): list(place) for e, place in self._label_places.items()},
            }
        if self._note:
            found["note"] = self._note
        if self._aspect != aspect_of(self._graph, self._points):
            found["aspect"] = self._aspect
        if "layers" in marks:
            found["layers"] = [layer.ids.tolist() for layer in marks["layers"]]
        if "colors" in marks:
            found["colors"] = [marks["colors"][label] for label in self._graph.nodes]
        return found | saved_emphasis(self._graph, marks)

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        drawing = cls(graph)
        if "graph_positions" in document:
            bare = assemble(parts_of(graph)._replace(positions=None, bends=None))
            drawing._graph = graph = Graph(bare, positions=document["graph_positions"])
        marks = restored_emphasis(graph, document)
        if "rotation" in document:
            drawing._given = Map.__restore__(graph, document)
        if "kuratowski" in document:
            marks["kuratowski"] = Kuratowski.__restore__(graph, document)
        elif "subdivision" in document:
            marks["kuratowski"] = Obstruction.__restore__(graph, document)
        if "removed" in document:
            marks["removed"] = saved_edges(graph, document["removed"], "removed")
            if document.get("dashed") is False:
                drawing._is_crossed, drawing._on_top = True, marks.pop("removed")
        if "layers" in document:
            layers = saved_value(document, "layers", list)
            marks["layers"] = [saved_edges(graph, ids, "layers") for ids in layers]
        if "colors" in document:
            marks["colors"] = dict(Coloring.__restore__(graph, document))
        if "boxes" in document:
            drawing._boxes = _saved_boxes(drawing, document["boxes"])
        if "pins" in document:
            _restore_orders(drawing, document, marks)
        if "diagram" in document:
            _restore_diagram(drawing, document["diagram"])
        if "note" in document:
            drawing._note = saved_value(document, "note", str)
        if "aspect" in document:
            drawing._aspect = saved_value(document, "aspect", float)
            if not 1 <= drawing._aspect <= 100:
                raise CertificateError('"aspect" must be a number from 1 to 100')
        drawing._marks = marks
        return drawing

    def __annotated__(self) -> Graph:
        bends = EdgeBends.of(self.bends, self._graph.m) or None
        parts = parts_of(self._graph)
        placed = parts._replace(positions=self._points, bends=bends, ground=self._ground)
        return DrawnGraph.of(assemble(placed), self)

    @cached_property
    def _aspect(self) -> float:
        """How much longer a unit of y is than one of x. A layout near degrees sets it."""
        return aspect_of(self._graph, self._points)

    @property
    def _ground(self) -> Ground | None:
        """The graph's geographic reference, if the nodes are at its own positions."""
        parts = parts_of(self._graph)
        in_place = parts.positions is not None and np.array_equal(parts.positions, self._points)
        return parts.ground if in_place else None

    def _scene(self, options: dict[str, Any], widest: float = np.inf) -> Scene:
        require_picture_size(self._graph.n, self._graph.m)
        chosen = {**self._options, **options}
        if self._tree is not None:
            return skeleton_scene(self._tree, chosen, widest)
        if len(layers := self._marks.get("layers", ())) > 1 and "layers" not in chosen:
            return sheet_scene(layer_panels(layers, chosen), chosen, widest)
        given = {**self._marks, **(labelled(self._graph, chosen) if self._direction else chosen)}
        if (circuit := self._circuit) is not None:
            given = circuit.labelled(given)
        if given.get("labels") is None and self._ground and self._ground.traced:
            # The numbers of junctions would hide the streets.
            is_named = "name" in self._graph.node_data and self._graph.n <= MOST_LABELLED
            given["labels"] = is_named and "name"
        if given.get("removed") is True and (self._is_crossed or "removed" in self._marks):
            given["removed"] = self.removed
        return build_scene(self, PictureOptions(self._graph, given), widest)

    @property
    def _circuit(self) -> "Circuit | None":
        if not self._shows_pins or self._orders is None:
            return None
        from planum.drawing.pictures.circuit import Circuit

        return Circuit.of(self._graph, self._orders)

    @property
    def _keeps_clear(self) -> bool:
        """Whether a layout has kept the nodes off the edges."""
        return self._given is not None or self._is_crossed or "removed" in self._marks

    def _straightened(self) -> tuple[SubdividedGraph, Floats]:
        """Return the graph subdivided at each bend, and the points of all its nodes."""
        return straightened(self._graph, self._points, self.bends)

    def __copy__(self) -> Self:
        twin = type(self).__new__(type(self))
        twin.__dict__.update(self.__dict__)
        return twin

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"bends": self.bends, "_route": dict}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        for name in ("removed", "kuratowski"):  # as a released pickle holds them
            if (mark := self.__dict__.pop(f"_{name}", None)) is not None:
                self._marks = {**self._marks, name: mark}
        self._points = frozen(self._points)
        self.bends = {e: frozen(route) for e, route in self.bends.items()}

    def __repr__(self) -> str:
        sizes = f"{counted(self._graph.n, 'node')}, {counted(self._graph.m, 'edge')}"
        return f"<Drawing: {sizes}{'. ' * bool(self._note)}{self._note}>"


def bent_drawing(
    graph: Graph, points: Floats, bends: Bends, boxes: dict[int, Box] | None = None
) -> Drawing:
    """Return a Drawing of these points, bends and orthogonal boxes, unchecked and uncopied."""
    drawing = Drawing._trusted(graph, points, None, lambda: bends)
    drawing._boxes = boxes
    return drawing


def drawing_of(graph: Graph, style: Style, constraints: Constraints, placed: Placement) -> Drawing:
    """Return the Drawing of what the driver has placed."""
    plane = constraints.embedding
    if placed.succ is None:
        plane = None
    elif plane is None or not (
        placed.succ is plane.succ or np.array_equal(placed.succ, plane.succ)
    ):
        plane = trusted_map(graph, placed.succ)
    is_free = constraints.outer is None or constraints.is_ordered is not None
    if plane is not None and placed.outer is not None and is_free:
        plane = plane.with_outer_face(plane.face_of(placed.outer))
    drawing = Drawing._trusted(graph, placed.points, plane, placed.route)
    drawing._is_crossed = constraints.embedding is None and style.graphs != "unembedded"
    drawing._note = placed.note
    if constraints.diagram is not None:
        drawing._direction = constraints.diagram.direction
        corners = ((path, box.tolist()) for path, box in placed.frames.items())
        drawing._frames = {path: (x, y, u, v) for path, ((x, y), (u, v)) in corners}
        places = enumerate([] if placed.labels is None else placed.labels.tolist())
        drawing._label_places = {e: (x, y) for e, (x, y, _, _) in places if not math.isnan(x)}
    if style.packing in ("grid", "tops"):
        extents = np.zeros((graph.n, 2)) if placed.extents is None else placed.extents
        sides = np.hstack((placed.points - extents, placed.points + extents))
        boxed = np.flatnonzero(extents[:, 0])
        drawing._boxes = dict(zip(boxed.tolist(), map(tuple, sides[boxed].tolist()), strict=True))
    return drawing


def _saved_name(name: Any) -> Any:
    return name if type(name) in (str, int, bool) else str(name)


def _restore_orders(drawing: Drawing, document: Document, marks: dict[str, Any]) -> None:
    from planum.certificates.conflict import Conflict
    from planum.maps.orders import saved_orders

    if (orders := saved_orders(drawing.graph, document)) is None:
        return
    drawing._orders, drawing._shows_pins = orders, saved_value(document, "pins", bool)
    if "conflict" in document:
        marks["conflict"] = Conflict.__restore__(drawing.graph, document)
    if (circuit := drawing._circuit) is not None:
        parts = np.flatnonzero(circuit.is_part).tolist()
        if drawing._boxes is None or parts - drawing._boxes.keys():
            raise CertificateError('a drawing with "pins" must have "boxes" for its parts')


def _restore_diagram(drawing: Drawing, saved: Any) -> None:
    try:
        frames = {tuple(path): tuple(map(float, box)) for path, box in saved["frames"]}
        places = {int(e): (float(x), float(y)) for e, (x, y) in saved["labels"].items()}
        is_sound = saved["direction"] in DIRECTIONS and all(map(len, frames))
        is_sound &= bool(np.isfinite(np.reshape(list(frames.values()), (len(frames), 4))).all())
        is_sound &= bool(np.isfinite(list(places.values())).all())
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError):
        is_sound = False
    if not is_sound or len(drawing._boxes or ()) != drawing.graph.n:
        raise CertificateError(
            '"diagram" must hold "direction", "frames" and "labels", beside "boxes"'
        )
    drawing._direction, drawing._label_places = saved["direction"], places
    drawing._frames = {path: (a, b, c, d) for path, (a, b, c, d) in frames.items()}


def _saved_boxes(drawing: Drawing, saved: Any) -> dict[int, Box]:
    graph = drawing.graph
    try:
        nodes = np.array([int(v) for v in saved], int)
        sides = np.array(list(saved.values()), float).reshape(len(nodes), 2, 2)
        off = np.abs(sides.mean(axis=1) - drawing.coordinates[nodes])  # a moved box is rounded
        centred = (off < 1e-9 * (sides[:, 1] - sides[:, 0])).all() and (nodes >= 0).all()
    except (AttributeError, IndexError, OverflowError, TypeError, ValueError):
        centred = False
    if not centred or not (sides[:, 0] < sides[:, 1]).all():
        raise CertificateError('"boxes" must hold [left, bottom, right, top] around some nodes')
    ports = np.isin(graph.ends, nodes).sum(axis=1).tolist()
    if any(len(drawing.bends.get(e, ())) < count for e, count in enumerate(ports)):
        raise CertificateError('an edge at one of the "boxes" has no port among its "bends"')
    return dict(zip(nodes.tolist(), map(tuple, sides.reshape(-1, 4).tolist()), strict=True))


def marked(drawing: Drawing, marks: Mapping[str, Any]) -> Drawing:
    """Return the new drawing, with a result's findings added to those that its pictures show."""
    drawing._marks = {**marks, **drawing._marks}
    return drawing
