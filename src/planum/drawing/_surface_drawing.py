"""SurfaceDrawing: a map with handles, in a polygon whose sides are glued."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Self

import numpy as np

from planum.certificates import checked_genus
from planum.core.arrays import frozen
from planum.core.errors import warn
from planum.core.kernel import Floats
from planum.core.words import counted
from planum.drawing._claims import claims_of_marks
from planum.drawing._crossings import Crossing
from planum.drawing._drawing import Drawing, bent_drawing
from planum.drawing._gluing import CutOpen, Gluing
from planum.drawing.pictures import PictureOptions, build_scene
from planum.drawing.pictures.glued import GluedSceneBuilder
from planum.drawing.pictures.scene import Scene
from planum.drawing.pictures.sizes import require_picture_size
from planum.graph import Account, CertificateError, Document, Graph
from planum.maps import Map


class SurfaceDrawing(Drawing):
    """What `layout` and `draw` return for a map with handles, which is its `embedding`.

    It lies without crossings in a convex polygon whose sides are glued in pairs: for a torus, a
    rectangle. An edge that leaves by one side comes back at the same place of the paired side, so
    `positions` alone does not draw it; `routes` does. `bends` has only the edges that stay inside.

    Its pictures take the options of any Drawing but `dual`. On a torus, `tiles=3` repeats the
    rectangle three times in each direction.
    """

    _gluing: Gluing

    def __init__(self, _embedding: Map, _points: Floats, _gluing: Gluing, /) -> None:
        self._graph, self._given, self._gluing = _embedding.graph, _embedding, _gluing
        self._points = frozen(np.ascontiguousarray(_points))
        routes = _gluing.routes.items()
        self._route = lambda: {
            e: own[0][1:-1] for e, own in routes if len(own) == 1 < len(own[0]) - 1
        }

    @property
    def corners(self) -> Floats:
        """The polygon, counter-clockwise. Side i runs from corner i to the next."""
        return frozen(self._gluing.corners)

    @property
    def glued_sides(self) -> list[tuple[int, int]]:
        """The pairs of sides. The start of one is glued to the end of the other."""
        return [(i, j) for i, j in enumerate(self._gluing.twin.tolist()) if i < j]

    @property
    def routes(self) -> Mapping[int, list[Floats]]:
        """For the id of each edge that is not one straight line, the polyline of each piece.

        The first starts at the edge's first node, and the last ends at its second.
        """
        return {e: list(map(frozen, route)) for e, route in self._gluing.routes.items()}

    @cached_property
    def _cut_open(self) -> CutOpen:
        return CutOpen(self._graph, self._points, self._gluing)

    @cached_property
    def _flat(self) -> Drawing:
        return bent_drawing(self._cut_open.graph, self._cut_open.points, self._cut_open.bends)

    def crossings(self, limit: int | None = None) -> list[Crossing]:
        """Return the edges that cross, nodes on edges, and coincident nodes; at most `limit`.

        The arithmetic is exact. `verify()` also checks the polygon and its gluing.
        """
        cut, labels = self._cut_open, self._graph.nodes
        edge_at = np.full(cut.graph.n, -1)  # of a gate
        edge_at[cut.graph.ends[: len(cut.edge)]] = cut.edge[:, None]
        found: dict[Crossing, None] = {}
        for kind, *pair in self._flat.crossings(limit):
            nodes, pieces = np.split(pair, [("edges", "node on edge", "nodes").index(kind)])
            own = [labels[v] for v in nodes if v < len(labels)]
            edges = [
                *edge_at[nodes[nodes >= len(labels)]],
                *cut.edge[pieces[pieces < len(cut.edge)]],
            ]
            edges = sorted(int(e) for e in edges if e >= 0)
            if len(own) + len(edges) == 2:
                found[Crossing(("edges", "node on edge", "nodes")[len(own)], *own, *edges)] = None
        return list(found)

    def verify(self) -> None:
        """Raise CertificateError unless it follows `embedding` without crossings on its surface.

        Any Kuratowski subgraph, removed edges, layers and colouring are checked too.
        """
        cut, succ = self._cut_open, self.embedding.succ
        checked_genus(self._graph, self.embedding)
        cut.verify_polygon()
        if self._flat.crossings(1) or cut.graph.m != self._flat_edges():
            found = [*self.crossings(1), "edges that lie on each other or on the outline"]
            raise CertificateError(f"the drawing is not plane: see {found[0]}")
        for dart in np.flatnonzero(self._flat.embedding.succ[cut.dart] != cut.dart[succ])[:1]:
            node = self._graph.nodes[self._graph.ends.ravel()[dart]]
            raise CertificateError(
                f"the edges around node {node!r} are not drawn in their rotation"
            )
        for _, verify in claims_of_marks(self):
            verify()

    def _flat_edges(self) -> int:
        """Return how many pieces take room of their own: straight parallel ones would not."""
        cut = self._cut_open
        straight = np.delete(cut.graph.ends, list(cut.bends), axis=0)
        return Graph(straight, range(cut.graph.n)).simple().m + len(cut.bends)

    def __account__(self) -> Account:
        own = f"the drawing has no crossings on a surface with {self._handles}"
        claim = ", and that ".join([own, *(words for words, _ in claims_of_marks(self))])
        return Account(self._graph, self._marks, self._given, drawing=self, claim=claim)

    @property
    def _handles(self) -> str:
        return counted(self.embedding.genus, "handle")

    def __caption__(self) -> str:
        return f"on a surface with {self._handles}: {self._graph.__caption__()}"

    def __findings__(self) -> Document:
        routes = self._gluing.routes.items()
        surface = {
            "corners": self._gluing.corners.tolist(),
            "glued_sides": list(map(list, self.glued_sides)),
            "routes": {str(e): [piece.tolist() for piece in route] for e, route in routes},
        }
        return super().__findings__() | {"surface": surface}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        plain = Drawing.__restore__(graph, document)
        if plain._given is None or not plain._given.genus:
            raise CertificateError('a drawing on a surface needs a "rotation" that has handles')
        drawing = cls(
            plain._given, plain.coordinates, _saved_gluing(plain, document.get("surface"))
        )
        drawing._marks = plain._marks
        return drawing

    def __annotated__(self) -> Graph:
        warn(
            "a graph file cannot hold glued sides, so some edges will cross there: "
            "save the drawing as JSON or as a picture, or lay out the map's .graph"
        )
        return bent_drawing(self._graph, self._points, dict(self.bends)).__annotated__()

    def _scene(self, options: dict[str, Any], widest: float = np.inf) -> Scene:
        require_picture_size(self._graph.n, self._graph.m)
        chosen = PictureOptions(self._graph, {**self._marks, **self._options, **options})
        return build_scene(self, chosen, widest, GluedSceneBuilder)

    def __getstate__(self) -> dict[str, Any]:
        state = super().__getstate__()
        state = {key: value for key, value in state.items() if key not in ("_cut_open", "_flat")}
        return state | {"_gluing": tuple(self._gluing)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state | {"_gluing": Gluing(*state["_gluing"])})

    def __repr__(self) -> str:
        sizes = f"{counted(self._graph.n, 'node')}, {counted(self._graph.m, 'edge')}"
        return f"<SurfaceDrawing: {sizes}, genus {self.embedding.genus}>"


def _saved_gluing(plain: Drawing, saved: Any) -> Gluing:
    graph, points = plain.graph, plain.coordinates
    try:
        corners, pairs = _points(saved["corners"], 4), np.array(saved["glued_sides"])
        twin = np.empty(len(corners), int)
        twin[pairs] = pairs[:, ::-1]
        is_sound = pairs.shape[1:] == (2,) and sorted(pairs.ravel()) == list(range(len(corners)))
        is_sound &= bool((corners != np.roll(corners, 1, axis=0)).any(axis=1).all())
        routes = {int(e): [_points(x, 2) for x in route] for e, route in saved["routes"].items()}
        for e, route in routes.items():
            is_sound &= e >= 0 and np.array_equal(
                [route[0][0], route[-1][-1]], points[graph.ends[e]]
            )
    except (AttributeError, IndexError, KeyError, OverflowError, TypeError, ValueError):
        is_sound = False
    if not is_sound:
        raise CertificateError(
            '"surface" must hold "corners", "glued_sides" that pair all sides, '
            'and "routes" from node to node'
        )
    return Gluing(corners, twin, routes)


def _points(saved: Any, least: int) -> Floats:
    points = np.array(saved, float)
    if points.shape[1:] != (2,) or len(points) < least or not (np.abs(points) < 1e100).all():
        raise ValueError
    return points
