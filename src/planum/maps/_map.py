"""Map: a graph with a rotation."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, Self

import numpy as np

from planum.core.arrays import frozen, index_array, ints, require_size
from planum.core.augment import augment
from planum.core.compact import CompactMap
from planum.core.cycles import close_cycles, lowest_darts, node_cycles
from planum.core.kernel import Ints
from planum.core.parts import blocks, components
from planum.core.words import counted
from planum.graph import (
    Account,
    CertificateError,
    Document,
    EdgeBends,
    EdgeSet,
    Graph,
    GraphLike,
    InputError,
    Label,
    Labels,
    Pair,
    Parts,
    Result,
    as_graph,
    assemble,
    derive,
    labels_of,
    parts_of,
    tail_of,
    trusted_edges,
    warn_of_doubling,
)
from planum.maps import _derived
from planum.maps._editor import MapEditor
from planum.maps._faces import Face, Faces, checked_id
from planum.maps._from_arcs import arc_rotation, listed_arcs
from planum.maps._from_faces import mesh_rotation
from planum.maps._networkx import embedding_arcs, planar_embedding
from planum.maps._regions import Region, nested_regions, regions_side_by_side
from planum.maps._saved import saved_leaders, saved_number, saved_rows, saved_succ
from planum.maps._straight_lines import StraightLines


class Map(Result):
    """An immutable graph with a counter-clockwise order of the darts around each node.

    Edge e has dart 2e from `graph.ends[e, 0]` and dart 2e + 1 back. `succ[d]` is the next dart
    around the tail of d. The face of a dart lies on its left. Loops, parallel edges, several
    components and any genus are allowed. Get a map from `embed` or from a `from_...` method.
    """

    _leaders: Ints = frozen(ints(0))  # the first darts of the faces whose order is prescribed
    _outer: int | None = None  # a dart of the face that was chosen as the outer one
    _kept: int | None = None  # how many edges the map had before it was augmented

    def __init__(self, graph: GraphLike, succ: Any) -> None:
        self._graph = g = as_graph(graph)
        self._succ = frozen(index_array(succ, 2 * g.m, "succ"))
        if self._succ.shape != (2 * g.m,) or not np.bincount(self._succ, minlength=2 * g.m).all():
            raise InputError(f"succ must be a permutation of the {2 * g.m} darts")
        if len(strays := np.flatnonzero(tail_of(g)[self._succ] != tail_of(g))):
            raise InputError(f"dart {strays[0]} and its successor leave different nodes")
        darts, start = self._rotation()
        if len(split := np.flatnonzero(np.bincount(tail_of(g)[darts[start[:-1]]]) > 1)):
            raise InputError(f"the darts at node {g.nodes[split[0]]!r} form more than one cycle")

    @classmethod
    def _trusted(cls, graph: Graph, succ: Ints) -> Self:
        """Return a map that takes over a valid rotation unchecked, such as a kernel's output."""
        result = cls.__new__(cls)
        result._graph, result._succ = graph, frozen(succ)
        return result

    @classmethod
    def from_rotation(
        cls,
        rotation: Mapping[Label, Iterable[Label]] | Sequence[Iterable[int]],
        nodes: Iterable[Label] | None = None,
        *,
        positions: Any = None,
    ) -> Self:
        """Return the map of `{node: [neighbours, counter-clockwise]}`; `nodes` is as for `Graph`.

        A sequence of lists gives the neighbours of nodes 0, 1, ... by number, and `nodes` then
        labels them. A loop is listed twice. Lists do not say which ends of parallel edges or loops
        belong together: they are paired so that the map is plane, if that is possible.

        >>> Map.from_rotation({1: [2, 4, 3], 2: [3, 1], 3: [1, 2], 4: [1]}).faces.to_lists()
        [[1, 2, 3, 1, 4], [2, 1, 3]]
        """
        return cls._trusted(*arc_rotation(listed_arcs(rotation, nodes, positions)))

    @classmethod
    def from_arcs(
        cls, arcs: GraphLike, nodes: Iterable[Label] | None = None, *, add_missing: bool = False
    ) -> Self:
        """Return the map that pairs each arc with a reversal.

        A node's arcs are taken as counter-clockwise. Missing reversals are listed in an InputError,
        or with `add_missing` are added after their node's other arcs. Each edge has the direction,
        weight and data of its first arc.
        """
        parts = parts_of(Graph(arcs, nodes, directed=False))
        return cls._trusted(*arc_rotation(parts, add_missing, "; add_missing=True adds them"))

    @classmethod
    def from_faces(
        cls,
        cycles: Any,
        nodes: Iterable[Label] | None = None,
        *,
        positions: Any = None,
        sizes: Any = None,
        orient: bool = False,
    ) -> Self:
        """Return the map of a mesh whose faces list their nodes counter-clockwise.

        `cycles` holds lists of labels, or is an (f, k) array, or is one flat array that `sizes`
        cuts up. `nodes` and `positions` are as for `Graph`; an integer array with a `range` is the
        fast path. `faces[i]` is `cycles[i]`, and each boundary becomes one more face: see
        `boundaries`. Where three or more fans of faces touch at a node, their order is arbitrary.
        With `orient`, faces may run either way, as SciPy's `ConvexHull` gives them: each is
        reoriented to agree with the first face of its surface.

        >>> Map.from_faces([(0, 1, 2), (0, 2, 3)]).faces.to_lists()
        [[0, 1, 2], [0, 2, 3], [1, 0, 3, 2]]
        """
        graph, succ, leaders = mesh_rotation(cycles, nodes, sizes, positions, orient)
        result = cls._trusted(graph, succ)
        result._leaders = frozen(leaders)
        return result

    @classmethod
    def from_positions(cls, g: GraphLike, positions: Any = None) -> Self:
        """Return the map of a drawing: `positions`, or else the graph's own.

        An edge with a shape, as in `geo.network`, leaves each end along that shape. The others are
        straight: parallel ones lie side by side, and loops enclose nothing. Angles are exact.
        A PlanumWarning reports edges that cross or pass through a node, and of pairs of opposite
        arcs: the faces are then not the areas that the drawing shows.
        """
        drawing = StraightLines(Graph(g, positions=positions))
        warn_of_doubling(drawing.graph, "faces")
        drawing.warn_of_crossings()
        return cls._as_drawn(drawing)

    @classmethod
    def _as_drawn(cls, drawing: StraightLines) -> Self:
        result = cls._trusted(drawing.graph, drawing.succ())
        result.__dict__["_drawing"] = drawing
        return result

    @classmethod
    def from_networkx(cls, embedding: Any) -> Self:
        """Return the map of a NetworkX PlanarEmbedding, with its attributes."""
        return cls._trusted(*arc_rotation(embedding_arcs(embedding)))

    def with_data(self, node_data: Any = None, edge_data: Any = None) -> "Map":
        """Return the same map on `graph.with_data(node_data, edge_data)`."""
        return self._on_graph(self._graph.with_data(node_data, edge_data))

    def to_networkx(self) -> Any:
        """Return a NetworkX PlanarEmbedding. The map must be plane, and its graph simple."""
        self._require_plane("a PlanarEmbedding")
        return planar_embedding(self._graph, self.rotation())

    @property
    def graph(self) -> Graph:
        """The underlying graph."""
        return self._graph

    @property
    def n(self) -> int:
        """The number of nodes."""
        return self._graph.n

    @property
    def m(self) -> int:
        """The number of edges."""
        return self._graph.m

    @property
    def nodes(self) -> Labels:
        """The label of each node."""
        return self._graph.nodes

    @property
    def edges(self) -> Sequence[Pair]:
        """Each edge as a pair of labels."""
        return self._graph.edges

    @property
    def succ(self) -> Ints:
        """The next dart counter-clockwise around the tail of each dart; read-only."""
        return self._succ

    @cached_property
    def pred(self) -> Ints:
        """The inverse of `succ`."""
        pred = ints(len(self._succ))
        pred[self._succ] = np.arange(len(pred), dtype=np.int32)
        return frozen(pred)

    @cached_property
    def faces(self) -> Faces:
        """The face cycles. An isolated node has none, and each component has its own outer one."""
        faces = Faces._trusted(self._graph, self._succ, self._leaders)
        if self._graph.directed or (faces.sizes == 2).any():
            warn_of_doubling(self._graph, "faces")
        return faces

    @cached_property
    def genus(self) -> int:
        """The orientable genus of the map, summed over its components: 0 if it is plane."""
        return CompactMap(self._graph.n, tail_of(self._graph), self._succ).genus()

    @property
    def boundaries(self) -> list[Face]:
        """The faces that `from_faces` added to close a mesh; empty for other maps."""
        return self.faces[len(self._leaders) :] if len(self._leaders) else []

    def rotation(self) -> dict[Label, list[Label]]:
        """Return `{node: [neighbours, counter-clockwise]}`, as `from_rotation` takes it."""
        g = self._graph
        heads = labels_of(g.nodes, g.ends[:, ::-1].ravel())
        around = ([heads[d] for d in darts] for darts in self._darts_by_node())
        return dict(zip(g.nodes, around, strict=True))

    def tail(self, dart: int) -> Label:
        """Return the node that the dart leaves."""
        return self._graph.nodes[tail_of(self._graph)[self._dart(dart)]]

    def head(self, dart: int) -> Label:
        """Return the node that the dart reaches."""
        return self.tail(self.reversal(dart))

    def reversal(self, dart: int) -> int:
        """Return the other dart of the same edge, `dart ^ 1`."""
        return self._dart(dart) ^ 1

    def next_at_node(self, dart: int) -> int:
        """Return the next dart counter-clockwise around the same tail."""
        return int(self._succ[self._dart(dart)])

    def previous_at_node(self, dart: int) -> int:
        """Return the next dart clockwise around the same tail."""
        return int(self.pred[self._dart(dart)])

    def next_on_face(self, dart: int) -> int:
        """Return the dart that follows on the face to the left."""
        return int(self.pred[self.reversal(dart)])

    def previous_on_face(self, dart: int) -> int:
        """Return the dart that comes before on the face to the left."""
        return self.next_at_node(dart) ^ 1

    def darts_at(self, node: Label) -> list[int]:
        """Return the darts that leave a node, counter-clockwise."""
        first = int(self._some_dart[self._graph.index(node)])
        darts = [] if first < 0 else [first]
        while darts and (d := int(self._succ[darts[-1]])) != first:
            darts.append(d)
        return darts

    def neighbors(self, node: Label) -> list[Label]:
        """Return the head of each of `darts_at(node)`."""
        return [self.head(d) for d in self.darts_at(node)]

    def dart(self, tail: Label, head: Label) -> int:
        """Return the dart from one node to another; of parallel ones, the lowest."""
        g = self._graph
        v = g.index(head)
        if found := [d for d in self.darts_at(tail) if tail_of(g)[d ^ 1] == v]:
            return min(found)
        raise InputError(f"there is no edge from {tail!r} to {head!r}")

    def face_of(self, dart: int) -> Face:
        """Return the face on the left of the dart."""
        return Face(self.faces, int(self.faces.of_dart[self._dart(dart)]))

    def faces_at(self, node: Label) -> list[Face]:
        """Return the face of each of `darts_at(node)`. At a cut node a face can repeat."""
        return self.faces._left_of(self.darts_at(node))

    @cached_property
    def outer_face(self) -> Face | None:
        """The face that is drawn outside; None if there is no edge.

        It is the one chosen by `with_outer_face`; or else the unbounded one, if the graph's
        positions draw this map; or else the longest of `boundaries`, or of all faces.
        """
        if self._outer is not None:
            return self.face_of(self._outer)
        if not self._graph.m:
            return None
        if (drawing := self._drawing) is not None:
            return self.face_of(drawing.outer_dart())
        skipped = len(self._leaders) % len(self.faces)
        return self.faces[skipped + int(np.argmax(self.faces.sizes[skipped:]))]

    def with_outer_face(self, face: Face | int) -> Self:
        """Return the same map with this face, or the face of this index, as its `outer_face`."""
        if isinstance(face, Face) and face not in self.faces:
            raise InputError(f"{face!r} belongs to another map")
        chosen = self.faces[checked_id(face, len(self.faces), "face")]
        result = copy.copy(self)
        result.__dict__.update(_outer=int(chosen.darts[0]), outer_face=chosen)
        return result

    def regions(self) -> list[Region]:
        """Return the regions into which a plane map cuts the plane, the unbounded one first.

        If the graph's positions draw this map, components nest as drawn, and a crossing is an
        InputError. If not, or if another outer face was chosen, the components lie side by side.
        """
        if self._drawing is not None:
            regions = nested_regions(self.faces, self._drawing)
            if self._outer is None or self.outer_face in regions[0].holes:
                return regions
        self._require_plane("regions()")
        return regions_side_by_side(self._graph, self.faces, self.outer_face)

    def mirror(self) -> "Map":
        """Return the mirror image: rotations are reversed, and x is negated in any positions."""
        parts = parts_of(self._graph)
        if parts.positions is not None:
            flipped = parts.positions.copy()
            flipped[:, 0] = 0.0 - flipped[:, 0]
            bends = parts.bends and EdgeBends(parts.bends.start, parts.bends.points * (-1, 1))
            parts = parts._replace(positions=flipped, bends=bends)
        result = Map._trusted(assemble(parts), self.pred)
        result._leaders = frozen(self._leaders ^ 1)
        result._outer = None if self._outer is None else self._outer ^ 1
        return result

    def dual(self) -> "Map":
        """Return the map with a node for each face cycle, of the same genus.

        Its node f is `faces[f]`. Its dart d crosses dart d from left to right, so edge e crosses
        edge e and keeps its weight and data, and a bridge becomes a loop. Its faces surround this
        map's nodes, in node order; isolated nodes are dropped. Each component has its own dual.
        """
        faces, g = self.faces, self._graph
        require_size(len(faces), "faces")
        parts = Parts(faces.of_dart, range(len(faces)), g.weights)
        graph = assemble(parts._replace(edge_data=g.edge_data, directed=g.directed))
        result = Map._trusted(graph, close_cycles(faces.darts, faces.start))
        result._leaders = frozen(self._some_dart[self._some_dart >= 0] ^ 1)
        return result

    def medial(self) -> "Map":
        """Return the medial map, of the same genus: a node on each edge, an edge per corner.

        Its node e lies on edge e and has its data, and its edge d joins the edges of dart d and of
        `succ[d]`. It has a face for each face cycle and for each node that is not isolated.

        >>> Map.from_faces([(0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)]).medial()  # an octahedron
        <Map: 6 nodes, 12 edges>
        """
        return Map._trusted(*_derived.medial(self._graph, self._succ, self.pred))

    def truncate(self) -> "Map":
        """Return the truncation, a cubic map of the same genus: each node becomes a face.

        Its node d lies on dart d and has the data of its tail. Edges keep their ids, weights and
        data, and edge m + d joins nodes d and `succ[d]`. Isolated nodes are dropped.
        """
        return Map._trusted(*_derived.truncated(self._graph, self._succ, self.pred))

    def leapfrog(self) -> "Map":
        """Return the truncated dual. For a fullerene it is one with three times as many nodes."""
        return self.dual().truncate()

    def submap(self, edges: EdgeSet | Iterable[Any]) -> "Map":
        """Return the map with all nodes and only these edges, in their old cyclic orders.

        `edges` is an EdgeSet, a list of ids, a boolean mask, or pairs of nodes, which select all
        edges between them. Its edge i is the i-th of those ids. A chosen outer face stays outside.

        >>> Map.from_faces([(0, 1, 2), (0, 2, 3)]).submap([(0, 1), (1, 2), (2, 0)]).faces.to_lists()
        [[0, 1, 2], [1, 0, 2]]
        """
        ids = _derived.chosen_edges(self._graph, edges)
        new = _derived.renamed_darts(self.m, ids)
        result = Map._trusted(derive(self._graph, ids), _derived.restricted(self._succ, new))
        if self._outer is not None:
            result._outer = _derived.dart_on_merged_face(self.faces.of_dart, new, self._outer)
        return result

    def edit(self, *, plane: bool = False, track_faces: bool = False) -> MapEditor:
        """Return a mutable copy, whose `to_map()` gives a map again. This one does not change.

        With `plane`, an edit that would raise the genus above 0 is refused. With `track_faces`,
        faces have stable ids.
        """
        return MapEditor(self, plane=plane, track_faces=track_faces)

    def connect(self) -> "Map":
        """Return a connected map of the same genus, with the fewest new edges: see `added`."""
        return self._augmented("connect")

    def biconnect(self) -> "Map":
        """Return a connected plane map without a cut node, by adding edges.

        The new edges, `added`, need not be the fewest possible, and none is a loop or parallel to
        another. A loop with nodes on both sides makes the task impossible, and is an InputError.
        """
        result = self._augmented("biconnect")
        g = result.graph
        if (g.ends[:, 0] == g.ends[:, 1]).any() and (found := blocks(g.n, tail_of(g)))[0] > 1:
            proper = found[1] >= 0
            incidences = np.column_stack((g.ends[proper].ravel(), np.repeat(found[1][proper], 2)))
            v = int(np.argmax(np.bincount(np.unique(incidences, axis=0)[:, 0])))
            raise InputError(
                f"a loop at {g.nodes[v]!r} has nodes on both sides: no edge joins them"
            )
        return result

    def triangulate(self) -> "Map":
        """Return a connected plane map in which no face, even the outer, has over three sides.

        Unless the map has loops, no new edge is a loop or parallel to another, so a simple graph
        on n >= 3 nodes ends up with 3n - 6 edges. See `added`. The time is linear.

        >>> len(Map.from_faces([(0, 1, 2, 3)]).triangulate().added)
        2
        """
        return self._augmented("triangulate")

    @property
    def added(self) -> EdgeSet:
        """The edges that `connect`, `biconnect` or `triangulate` added to make this map.

        They follow the old edges, which keep their ids and their order around each node. If the
        graph has weights, theirs are 1, and their data is missing. Positions are kept, but the new
        edges ignore them and may cross.
        """
        m = self._graph.m
        first = m if self._kept is None else self._kept
        return trusted_edges(self._graph, np.arange(first, m, dtype=np.int32))

    def verify(self) -> None:
        """Raise CertificateError unless `succ` is a rotation, and Euler's formula gives `genus`.

        `verify_embedding` also demands that the genus be 0.
        """
        g = self._graph
        try:
            faces = len(Map(g, self._succ).faces) + np.count_nonzero(g.degrees() == 0)
        except InputError as error:
            raise CertificateError(str(error)) from None
        if g.n - g.m + faces != 2 * (components(g.n, tail_of(g))[0] - self.genus):
            raise CertificateError(f"the faces do not make a map of genus {self.genus}")

    def __account__(self) -> Account:
        return Account(self._graph, plane=self)

    def __caption__(self) -> str:
        shape = f"map of genus {self.genus}" if self.genus else "plane map"
        return f"{shape}: {self._graph.__caption__()}, {counted(len(self.faces), 'face cycle')}"

    def __findings__(self) -> Document:
        found = {
            "planar": True if self.genus == 0 else None,  # handles say nothing about the graph
            "rotation": saved_rows(self._graph, self._succ),
            "outer_dart": self._outer,
            "first_darts": self._leaders.tolist() or None,
            "added_from": self._kept,
        }
        return {key: value for key, value in found.items() if value is not None}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        result = cls._trusted(graph, saved_succ(graph, document.get("rotation")))
        result._outer = saved_number(document, "outer_dart", 2 * graph.m)
        result._kept = saved_number(document, "added_from", graph.m + 1)
        if "first_darts" in document:
            result._leaders = frozen(saved_leaders(result._succ, document["first_darts"]))
        return result

    def __annotated__(self) -> "Map":
        return self

    def _on_graph(self, graph: Graph) -> "Map":
        """Return this map, with its face order and outer face, on a graph with the same ends."""
        result = Map._trusted(graph, self._succ)
        result._leaders, result._outer, result._kept = self._leaders, self._outer, self._kept
        return result

    def _augmented(self, goal: str) -> "Map":
        if goal == "triangulate":
            require_size(3 * self._graph.n - 6, "edges")
        g, compact = self._graph, self._compact()
        if goal != "connect":
            self._require_plane(f"{goal}()")
        tail, succ = augment(compact, tail_of(g), goal)
        m = len(tail) // 2
        require_size(m, "edges")
        origin = np.arange(m, dtype=np.int32)
        origin[g.m :] = -1
        result = Map._trusted(derive(g, origin, ends=tail), succ)
        result._kept, result._outer = g.m, self._outer
        result.__dict__["genus"] = self.genus
        return result

    def _compact(self) -> CompactMap:
        """Return the map renumbered for a kernel, and cache the genus, which is then cheap."""
        compact = CompactMap(self._graph.n, tail_of(self._graph), self._succ)
        if "genus" not in self.__dict__:
            self.__dict__["genus"] = compact.genus()
        return compact

    def _require_plane(self, purpose: str) -> None:
        if self.genus:
            raise InputError(
                f"{purpose} needs a plane map, and this one has genus {self.genus}: "
                "embed() finds a plane map if the graph has one"
            )

    def _dart(self, dart: int) -> int:
        return checked_id(dart, len(self._succ), "dart")

    @cached_property
    def _some_dart(self) -> Ints:
        """Return the lowest dart that leaves each node; -1 if none does."""
        return lowest_darts(tail_of(self._graph), self._graph.n)

    @cached_property
    def _drawing(self) -> StraightLines | None:
        """The drawing on the graph's positions, if it has this rotation."""
        try:
            drawing = StraightLines(self._graph)
        except InputError:
            return None
        return drawing if np.array_equal(drawing.succ(), self._succ) else None

    def _rotation(self) -> tuple[Ints, Ints]:
        """Return the cycles of `succ`, one after another, and where each starts."""
        return node_cycles(self._succ)[1:]

    def _darts_by_node(self) -> list[list[int]]:
        """Return the darts around each node, counter-clockwise."""
        darts, start = self._rotation()
        listed, owners = darts.tolist(), tail_of(self._graph)[darts[start[:-1]]].tolist()
        around: list[list[int]] = [[] for _ in range(self._graph.n)]
        for v, (begin, end) in zip(owners, pairwise(start.tolist()), strict=True):
            around[v] = listed[begin:end]
        return around

    def __eq__(self, other: object) -> bool:
        """Return whether the maps have equal graphs and the same `succ`."""
        if not isinstance(other, Map):
            return NotImplemented
        return self._graph == other._graph and np.array_equal(self._succ, other._succ)

    def __hash__(self) -> int:
        return hash(self._graph)

    def __copy__(self) -> Self:
        result = type(self).__new__(type(self))
        result.__dict__.update(self.__dict__)
        return result

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"_leaders": self._leaders, "_outer": self._outer, "_kept": self._kept}
        return Map, (self._graph, self._succ), state

    def __repr__(self) -> str:
        return f"<Map: {counted(self._graph.n, 'node')}, {counted(self._graph.m, 'edge')}>"
