"""Face cycles, as objects and as flat arrays."""

import operator
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import repeat
from typing import Any, Self, overload

import numpy as np

from planum.core.arrays import frozen
from planum.core.cycles import face_cycles
from planum.core.kernel import Ints
from planum.core.words import counted
from planum.graph import (
    EdgeSet,
    Graph,
    InputError,
    InputTypeError,
    Label,
    labels_of,
    tail_of,
    trusted_edges,
)
from planum.maps._listing import FaceLabels


class UnknownIdError(InputError, IndexError):
    """A number names no dart, edge or face of the map."""


def checked_id(value: Any, count: int, what: str) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise InputTypeError(f"a {what} is given by its number, not as {value!r}") from None
    if not 0 <= number < count:
        raise UnknownIdError(f"there is no {what} {number}: the map has {counted(count, what)}")
    return number


class Face:
    """A face cycle: the darts that have one face on their left, in order. Get it from a Map.

    `len(face)` counts its sides, a bridge twice, and iterating gives its nodes. Faces are hashable,
    so they can be the keys of your own data, and they can index an array with a row for each face.
    """

    __slots__ = ("_faces", "_index")

    def __init__(self, _faces: "Faces", _index: int, /) -> None:
        self._faces = _faces
        self._index = _index

    @property
    def index(self) -> int:
        """The face's index in `map.faces`, which is also its node in the dual."""
        return self._index

    @property
    def darts(self) -> Ints:
        """The darts around the face, as a read-only int32 array."""
        faces, f = self._faces, self._index
        return faces._darts[faces._start[f] : faces._start[f + 1]]

    @property
    def nodes(self) -> tuple[Label, ...]:
        """The label at the tail of each dart. A cut node can occur more than once."""
        return self._faces._listing.nodes(self._index)

    @property
    def edges(self) -> EdgeSet:
        """The edges around the face, each once."""
        return trusted_edges(self._faces._graph, np.unique(self.darts >> 1))

    @property
    def neighbors(self) -> list["Face"]:
        """The face across each dart. Across a bridge it is this one."""
        return self._faces._left_of(self.darts ^ 1)

    def __len__(self) -> int:
        return self._faces._listing.size(self._index)

    def __iter__(self) -> Iterator[Label]:
        return iter(self.nodes)

    def __index__(self) -> int:
        return self._index

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Face):
            return NotImplemented
        return self._index == other._index and self._faces == other._faces

    def __hash__(self) -> int:
        return self._index

    def __reduce__(self) -> tuple[Any, ...]:
        return Face, (self._faces, self._index)

    def __repr__(self) -> str:
        graph = self._faces._graph
        shown = ", ".join(map(repr, labels_of(graph.nodes, tail_of(graph)[self.darts[:12]])))
        more = f", ... {len(self) - 12:,} more" if len(self) > 12 else ""
        return f"<Face {self._index}: {shown}{more}>"


class Faces(Sequence[Face]):
    """All face cycles of a map: a sequence of `Face`, and the same as read-only int32 arrays.

    Face f has the darts `darts[start[f]:start[f + 1]]`.
    """

    def __init__(self, *_: object) -> None:
        raise InputTypeError("faces come from a map: use `Map.faces`")

    @classmethod
    def _trusted(cls, graph: Graph, succ: Ints, leaders: Ints) -> Self:
        """Return the faces of a valid rotation, which the kernel does not check."""
        faces = cls.__new__(cls)
        faces._fill(graph, succ, leaders)
        return faces

    def _fill(self, graph: Graph, succ: Ints, leaders: Ints) -> None:
        self._graph, self._succ, self._leaders = graph, succ, leaders
        self._face, self._darts, self._start = map(frozen, face_cycles(succ, leaders))
        self._twin: Faces | None = None

    @cached_property
    def _listing(self) -> FaceLabels:
        return FaceLabels(self._graph.nodes, self.tails, self._start)

    @property
    def darts(self) -> Ints:
        """All darts, face by face."""
        return self._darts

    @property
    def tails(self) -> Ints:
        """The node number at the tail of each entry of `darts`."""
        return frozen(tail_of(self._graph)[self._darts])

    @property
    def start(self) -> Ints:
        """Where each face begins in `darts`, and where the last ends."""
        return self._start

    @property
    def sizes(self) -> Ints:
        """The number of sides of each face."""
        return frozen(np.diff(self._start))

    @property
    def of_dart(self) -> Ints:
        """The index of the face on the left of each dart."""
        return self._face

    def to_lists(self) -> list[list[Label]]:
        """Return the labels around each face, as plain lists."""
        return self._listing.lists()

    def _left_of(self, darts: Any) -> list[Face]:
        return [Face(self, f) for f in self._face[darts].tolist()]

    def __len__(self) -> int:
        return len(self._start) - 1

    @overload
    def __getitem__(self, f: int) -> Face: ...
    @overload
    def __getitem__(self, f: slice) -> list[Face]: ...
    def __getitem__(self, f: int | slice) -> Face | list[Face]:
        if isinstance(f, slice):
            return [Face(self, i) for i in range(len(self))[f]]
        from_end = isinstance(f, int | np.integer) and -len(self) <= f < 0
        return Face(self, checked_id(int(f) + len(self) if from_end else f, len(self), "face"))

    def __iter__(self) -> Iterator[Face]:
        return map(Face, repeat(self), range(len(self)))

    def __contains__(self, face: object) -> bool:
        return isinstance(face, Face) and face._faces == self

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Faces):
            return NotImplemented
        if self is other or self._twin is other:
            return True
        same = np.array_equal(self._darts, other._darts) and self._graph == other._graph
        if same := same and np.array_equal(self._start, other._start):
            self._twin = other  # so that looking up each face of a copy compares the arrays once
        return same

    def __hash__(self) -> int:
        return hash(self._graph)

    def __reduce__(self) -> tuple[Any, ...]:
        return Faces._trusted, (self._graph, self._succ, self._leaders)

    def __repr__(self) -> str:
        return f"<Faces: {counted(len(self), 'face cycle')}>"
