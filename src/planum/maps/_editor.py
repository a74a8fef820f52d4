"""MapEditor: a map that can change. Each edit checks everything before it changes anything."""

import operator
from collections.abc import Iterable
from itertools import chain, takewhile
from typing import TYPE_CHECKING, Any

import numpy as np

from planum.core.errors import unknown_node
from planum.core.rotation import restored, rotation_of
from planum.core.words import counted
from planum.graph import (
    Graph,
    InputError,
    InputTypeError,
    Label,
    derive,
    node_labels,
    position_array,
    tail_of,
    weight_array,
)
from planum.maps._face_ids import FaceIds
from planum.maps._faces import UnknownIdError

if TYPE_CHECKING:
    from planum.maps._map import Map

Point = list[float] | None


class MapEditor:
    """A mutable copy of a map: get it from `Map.edit()`, and finish with `to_map()`.

    Edits name an edge by either of its darts, and a *corner* by the dart that it follows
    counter-clockwise, so the corner of a dart lies in the face on its left. Darts keep their
    numbers until their edge is removed, and no number is used again. A new node without a `label`
    gets an unused integer. An edit that is refused raises InputError and changes nothing.
    Nodes and edges keep their data. New ones have missing values, but both parts of a split edge
    keep the edge's data. Edits take constant time unless they say otherwise. `track_faces` and
    `plane` add the size of the faces concerned; with `plane`, joining two components also searches
    the smaller one. One thread at a time may use an editor.

    Edits take constant time unless they say otherwise. `track_faces` and `plane` add the size of
    the faces concerned; with `plane`, joining two components also searches the smaller one.
    One thread at a time may use an editor.
    """

    def __init__(self, map: "Map", *, plane: bool = False, track_faces: bool = False) -> None:
        if not hasattr(map, "_require_plane"):
            raise InputTypeError(f"expected a Map, not {type(map).__name__}: embed() makes one")
        if plane:
            map._require_plane("edit(plane=True)")
        self._source = g = map.graph
        self._kind, self._plane, self._outer = type(map), plane, map._outer
        self._rings = rotation_of(g.n, tail_of(g), map.succ)
        self._ids: FaceIds | None = None
        if track_faces:
            faces = map.faces
            leaders = dict(enumerate(faces.darts[faces.start[:-1]].tolist()))
            self._ids = FaceIds(faces.of_dart.tolist(), leaders, len(faces))
        self._touched: list[int] = []  # darts whose faces the current edit may have changed
        # The source of a node's or edge's data, where that is not its own number in the source.
        self._node_origin: dict[int, int] = {}
        self._edge_origin: dict[int, int] = {}
        self._labels = list(g.nodes)
        self._index = dict(zip(self._labels, range(g.n), strict=True))
        self._m, self._unused = g.m, g.n
        self._weights = None if g.weights is None else dict(enumerate(g.weights.tolist()))
        self._points: list[Point] = [None] * g.n if g.positions is None else g.positions.tolist()
        self._dimension = 0 if g.positions is None else g.positions.shape[1]

    def to_map(self) -> "Map":
        """Return the current map, in linear time. Its edge i is the editor's edge `edge_ids[i]`."""
        tail, succ = self._rings.arrays()
        alive, nodes, labels = tail >= 0, list(self._index.values()), tuple(self._index)
        number = np.empty(len(self._labels), np.int32)
        number[nodes] = np.arange(len(nodes))
        renamed = np.cumsum(alive, dtype=np.int32) - 1
        plain = all(type(label) is int and label == v for v, label in enumerate(labels))
        weights, points, ids = self._weights, self._points, self.edge_ids
        graph = derive(
            self._source,
            _origins(ids, self._edge_origin, self._source.m),
            _origins(nodes, self._node_origin, self._source.n),
            ends=number[tail[alive]],
            labels=range(len(labels)) if plain else labels,
            weights=None if weights is None else np.array([weights.get(e, 1.0) for e in ids]),
            positions=position_array([points[v] for v in nodes], labels)
            if self._dimension
            else None,
        )
        result = self._kind(graph, renamed[succ[alive]])
        if self._outer is not None:
            result._outer = int(renamed[self._outer])
        return result

    @property
    def nodes(self) -> list[Label]:
        """The labels of the nodes."""
        return list(self._index)

    @property
    def edge_ids(self) -> list[int]:
        """The ids of the edges, ascending. Edge e has the darts 2e and 2e + 1."""
        return list(map(int, np.flatnonzero(self._rings.arrays()[0][::2] >= 0)))

    @property
    def faces(self) -> dict[int, list[int]]:
        """The darts of each face, by its id, which at first is its index. Needs `track_faces`."""
        return {f: self.face_darts(d) for f, d in sorted(self._tracked().leader.items())}

    def face_of(self, dart: int) -> int:
        """Return the id of the dart's face. When faces split or join, the larger keeps its id."""
        return self._tracked().face[self._dart(dart)]

    def face_darts(self, dart: int) -> list[int]:
        """Return the darts around the face on the left of `dart`, starting with it."""
        return list(self._rings.along(self._dart(dart)))

    def darts_at(self, node: Label) -> list[int]:
        """Return the darts that leave a node, counter-clockwise."""
        return list(self._rings.around(self._rings.out[self._node(node)]))

    def dart(self, tail: Label, head: Label) -> int:
        """Return the dart from one node to another; of parallel ones, the lowest."""
        v = self._node(head)
        if found := [d for d in self.darts_at(tail) if self._rings.tail[d ^ 1] == v]:
            return min(found)
        raise InputError(f"there is no edge from {tail!r} to {head!r}")

    def tail(self, dart: int) -> Label:
        """Return the node that the dart leaves."""
        return self._labels[self._rings.tail[self._dart(dart)]]

    def head(self, dart: int) -> Label:
        """Return the node that the dart reaches."""
        return self.tail(self._dart(dart) ^ 1)

    def next_at_node(self, dart: int) -> int:
        """Return the next dart counter-clockwise around the same tail."""
        return int(self._rings.succ[self._dart(dart)])

    def previous_at_node(self, dart: int) -> int:
        """Return the next dart clockwise around the same tail."""
        return int(self._rings.pred[self._dart(dart)])

    def next_on_face(self, dart: int) -> int:
        """Return the dart that follows on the face to the left."""
        return int(self._rings.pred[self._dart(dart) ^ 1])

    def previous_on_face(self, dart: int) -> int:
        """Return the dart that comes before on the face to the left."""
        return self.next_at_node(dart) ^ 1

    def add_node(self, label: Label = ..., *, position: Any = None) -> Label:
        """Add an isolated node, and return its label. In a map with positions it needs one."""
        return self._labels[self._new_node(label, position, ())]

    def remove_node(self, node: Label) -> None:
        """Remove a node with its edges, in time proportional to their number."""
        v = self._node(node)
        while self._rings.out[v] >= 0:
            self._cut(self._rings.out[v])
        del self._index[self._labels[v]]
        self._finish_edit()

    def add_edge(
        self,
        u: Label,
        v: Label,
        after_u: int | None = None,
        after_v: int | None = None,
        *,
        weight: float | None = None,
    ) -> int:
        """Add an edge in the corners of darts `after_u` and `after_v`; return its dart from u.

        A corner that is left out is searched for, in a face that has both nodes if one does.
        """
        value = None if weight is None else float(weight_array([weight], 1)[0])
        d = self._link(None, *self._corners(u, v, after_u, after_v))
        if value is not None:
            self._weights = self._weights or {}
            self._weights[d >> 1] = value
        self._finish_edit()
        return d

    def remove_edge(self, dart: int) -> None:
        """Remove the edge of this dart."""
        self._cut(self._dart(dart))
        self._finish_edit()

    def move_edge(
        self, dart: int, u: Label, v: Label, after_u: int | None = None, after_v: int | None = None
    ) -> None:
        """Make the dart run from u to v, placed as by `add_edge`. It keeps its id and weight."""
        d, rings = self._dart(dart), self._rings
        if any(c is not None and self._dart(c) >> 1 == d >> 1 for c in (after_u, after_v)):
            raise InputError(f"dart {d} cannot be moved into a corner of its own edge")
        outer = self._outer
        self._move_outer_dart(d)
        ends = [(x, rings.tail[x], rings.out[rings.tail[x]], self._detach(x)) for x in (d, d ^ 1)]
        try:
            corners = self._corners(u, v, after_u, after_v)
        except BaseException:
            for x, node, some, corner in reversed(ends):
                rings.attach(x, node, corner)
                rings.out[node] = some
            self._touched.clear()
            self._outer = outer
            raise
        self._link(d, *corners)
        self._finish_edit()

    def split_edge(self, dart: int, label: Label = ..., *, position: Any = None) -> int:
        """Put a node on the edge, by default half-way, and return the new dart that leaves it.

        `dart` now ends at that node, and the new edge goes on to its old head with the same
        weight. `contract_edge(new ^ 1)` undoes this.
        """
        d, rings = self._dart(dart), self._rings
        middle = self._new_node(label, position, (rings.tail[d], rings.tail[d ^ 1]))
        new = self._new_edge() + (
            d & 1 if self._source.directed else 0
        )  # an arc keeps its direction
        rings.split_edge(d, middle, new)
        self._touched += d, d ^ 1
        self._edge_origin[new >> 1] = self._edge_origin.get(d >> 1, d >> 1)
        if self._weights is not None:
            self._weights[new >> 1] = self._weights.get(d >> 1, 1)
        self._finish_edit()
        return new

    def contract_edge(self, dart: int) -> None:
        """Merge the dart's head into its tail, in time proportional to the smaller degree.

        Other edges stay, as loops or parallel edges if need be. A loop cannot be contracted.
        """
        d, rings = self._dart(dart), self._rings
        u, v = rings.tail[d], rings.tail[d ^ 1]
        if u == v:
            raise InputError(f"dart {d} is a loop at {self._labels[u]!r}: remove it instead")
        self._move_outer_dart(d)
        del self._index[self._labels[v]]
        x, y = rings.succ[d], rings.succ[d ^ 1]
        while x != d and y != d ^ 1:
            x, y = rings.succ[x], rings.succ[y]
        if y != d ^ 1:  # the tail has fewer darts to rename, so the head takes over its identity
            self._labels[v], self._points[v] = self._labels[u], self._points[u]
            self._index[self._labels[u]] = int(v)
            self._node_origin[v] = self._node_origin.get(u, u)
            d ^= 1
        self._touched += d, d ^ 1, rings.pred[d ^ 1], rings.pred[d]
        rings.contract(d)
        self._m -= 1
        self._finish_edit()

    def split_node(self, first: int, last: int, label: Label = ..., *, position: Any = None) -> int:
        """Move the darts from `first` counter-clockwise to `last` to a new node, one by one.

        Return the dart of a new edge from the old node to the new; contracting it undoes this.
        """
        rings = self._rings
        first, last = self._dart(first), self._dart(last)
        old = rings.tail[first]
        if rings.tail[last] != old:
            raise InputError(f"darts {first} and {last} leave different nodes")
        moved = [*takewhile(last.__ne__, rings.around(first)), last]
        new = self._new_node(label, position, [old, *(rings.tail[d ^ 1] for d in moved)])
        d = self._new_edge()
        self._touched += last, rings.pred[first]
        rings.split_node(first, last, new, d)
        self._finish_edit()
        return d

    def split_face(self, a: int, b: int, *, weight: float | None = None) -> int:
        """Add an edge between the corners of two darts of one face; return its dart from a's tail.

        The genus stays. The check takes time proportional to the smaller part of the face.
        """
        if not self._rings.share_face(self._dart(a), self._dart(b)):
            raise InputError(f"darts {a} and {b} lie on different faces")
        return self.add_edge(self.tail(a), self.tail(b), a, b, weight=weight)

    def join_faces(self, dart: int) -> None:
        """Remove an edge between two faces, after walking the smaller. Undoes `split_face`."""
        d = self._dart(dart)
        if self._rings.share_face(d, d ^ 1):
            raise InputError(f"dart {d} has one face on both sides: use remove_edge")
        self.remove_edge(d)

    def insert_node(self, dart: int, label: Label = ..., *, position: Any = None) -> Label:
        """Put a node in the face on the dart's left, join it to each corner, and return its label.

        Its position is by default the mean of the corners. `remove_node` undoes this.
        """
        rings, corners = self._rings, self.face_darts(dart)
        hub = self._new_node(label, position, [rings.tail[c] for c in corners])
        previous = -1
        for c in corners:
            previous = self._link(None, hub, rings.tail[c], previous, c)
        self._finish_edit()
        return self._labels[hub]

    def _node(self, label: Label) -> int:
        try:
            return self._index[label]
        except (KeyError, TypeError):
            raise unknown_node(f"the map has no node {label!r}", label, self._index) from None

    def _dart(self, dart: int) -> int:
        try:
            d = operator.index(dart)
        except TypeError:
            raise InputTypeError(f"a dart is given by its number, not as {dart!r}") from None
        if not 0 <= d < self._rings.darts:
            raise UnknownIdError(f"there is no dart {d}")
        if self._rings.tail[d] < 0:
            raise UnknownIdError(f"dart {d} has been removed")
        return d

    def _tracked(self) -> FaceIds:
        if self._ids is None:
            raise InputError("faces have no ids here: ask for them with edit(track_faces=True)")
        return self._ids

    def _new_node(self, label: Label, position: Any, between: Iterable[int]) -> int:
        if label is ...:
            while self._unused in self._index:
                self._unused += 1
            label = self._unused
        (label,) = node_labels([label])
        if label in self._index:
            raise InputError(f"the map already has a node {label!r}")
        point = None if position is None else position_array([position], [label])[0].tolist()
        if point is None and self._dimension and between:
            near = np.array([self._points[v] for v in between])
            point = (near / len(near)).sum(axis=0).tolist()
        if len(point or ()) != self._dimension:
            need = f"a position of {self._dimension} numbers" if self._dimension else "no position"
            raise InputError(f"node {label!r} must have {need}, like the others")
        self._index[label] = self._rings.new_node()
        self._labels.append(label)
        self._points.append(point)
        return self._index[label]

    def _corners(
        self, u: Label, v: Label, after_u: int | None, after_v: int | None
    ) -> tuple[int, int, int, int]:
        """Return both nodes and a corner at each for a new edge; -1 for an isolated node."""
        rings, x, y = self._rings, self._node(u), self._node(v)
        a, b = self._corner(x, after_u), self._corner(y, after_v)
        if a >= 0 and b >= 0:
            if after_v is None:
                a, b = self._facing(rings.around(a) if after_u is None else [a], y) or (a, b)
            elif after_u is None:
                b, a = self._facing([b], x) or (b, a)
            if self._plane and not rings.share_face(a, b) and rings.connected(a, b):
                raise InputError(
                    f"the map would not stay plane: {u!r} and {v!r} share no face"
                    + ("" if after_u is None and after_v is None else " at these corners")
                )
        return x, y, a, b

    def _corner(self, v: int, after: int | None) -> int:
        if after is None:
            return int(self._rings.out[v])
        if self._rings.tail[self._dart(after)] != v:
            raise InputError(f"dart {after} leaves {self.tail(after)!r}, not {self._labels[v]!r}")
        return self._dart(after)

    def _facing(self, corners: Iterable[int], v: int) -> tuple[int, int] | None:
        """Return one of `corners` and a corner at v in the same face, or None."""
        walked: set[int] = set()
        for a in corners:
            for b in () if a in walked else self._rings.along(a):
                if self._rings.tail[b] == v:
                    return a, b
                walked.add(b)
        return None

    def _link(self, d: int | None, u: int, v: int, a: int, b: int) -> int:
        """Attach the edge of d, or a new one, in the corners a at u and b at v."""
        d = self._new_edge() if d is None else d
        self._rings.insert(d, u, a, v, b)
        self._touched += d, a, d ^ 1, b
        return d

    def _new_edge(self) -> int:
        d = self._rings.new_edge()
        self._m += 1
        return d

    def _cut(self, d: int) -> None:
        self._move_outer_dart(d)
        self._detach(d)
        self._detach(d ^ 1)
        self._m -= 1

    def _detach(self, d: int) -> int:
        corner = self._rings.detach(d)
        self._touched += corner, d
        return corner

    def _finish_edit(self) -> None:
        """Finish an edit by updating the face ids."""
        if self._ids is not None:
            self._ids.update(self._rings, [d for d in self._touched if d >= 0])
        self._touched.clear()

    def _move_outer_dart(self, d: int) -> None:
        """Before the edge of d is detached, move the outer face's marker to another dart."""
        if self._outer is not None and self._outer >> 1 == d >> 1:
            near = chain(self._rings.along(self._outer), self._rings.along(self._outer ^ 1))
            self._outer = next((x for x in near if x >> 1 != d >> 1), None)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        if "_source" not in state:  # pickled when the rotation was a set of lists
            old = state["_rings"]
            self._rings = restored(old.tail, old.succ, old.some, False)
            self._ids = FaceIds(old.face, old.leader, old.faces_made) if old.tracked else None
            self._source, self._touched = Graph(), []
            self._node_origin, self._edge_origin = {}, {}

    def __repr__(self) -> str:
        return f"<MapEditor: {counted(len(self._index), 'node')}, {counted(self._m, 'edge')}>"


def _origins(numbers: list[int], taken_from: dict[int, int], old: int) -> np.ndarray:
    """Return the origin of each node or edge among the `old` ones; -1 if it is new."""
    origin = np.array([taken_from.get(i, i) for i in numbers], np.int32)
    return np.where(origin < old, origin, -1)
