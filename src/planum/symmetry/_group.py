"""The automorphism group of a planar graph or a map."""

import math
import reprlib
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any, Generic, Self, TypeVar, overload

import numpy as np

from planum.connectivity.triconnected import RIGID, decompose
from planum.core.errors import CertificateError
from planum.core.kernel import Ints
from planum.core.parts import components
from planum.core.sorting import group_by
from planum.core.words import counted
from planum.graph import (
    Account,
    Document,
    Graph,
    GraphLike,
    Label,
    Result,
    labels_of,
    saved_value,
    tail_of,
    with_columns,
)
from planum.planarity import embed
from planum.symmetry._canonical import labelling_of
from planum.symmetry._moves import NOTHING, Move, MoveChecker, orbits_under
from planum.symmetry._point_groups import point_group
from planum.symmetry._subject import Subject, saved_ids

_Item = TypeVar("_Item")
_EXACT_IN_JSON = 2**53  # other programs read a larger number as a float


def _are_equal(a: object, b: object) -> bool:
    """Return whether a equals b, comparing the arrays in a tuple with `array_equal`."""
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(np.array_equal, a, b))
    return a == b


class _Lazy(Sequence[_Item], Generic[_Item]):
    """A list that builds items on demand: a tree can have n / 3 generators of n entries each."""

    def __init__(self, count: int, make: Callable[[int], _Item]) -> None:
        self._range, self._make = range(count), make

    def __len__(self) -> int:
        return len(self._range)

    @overload
    def __getitem__(self, i: int) -> _Item: ...
    @overload
    def __getitem__(self, i: slice) -> list[_Item]: ...
    def __getitem__(self, i: Any) -> Any:
        places = self._range[i]
        return list(map(self._make, places)) if isinstance(i, slice) else self._make(places)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Lazy | list | tuple):
            return NotImplemented
        return len(self) == len(other) and all(map(_are_equal, self, other))

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self[:],)

    def __repr__(self) -> str:
        more = f", ... {len(self) - 20:,} more" if len(self) > 20 else ""
        return f"[{repr(self[:20])[1:-1]}{more}]"


class Automorphisms(Result):
    """The symmetry group of a graph or a map, as `automorphisms` returns it."""

    def __init__(
        self,
        _subject: Subject,
        _order: Callable[[], int],
        _moves: Sequence[Move],
        _orbit: np.ndarray,
        /,
    ) -> None:
        self._subject, self._find_order, self._moves = _subject, _order, _moves
        self._orbit = _in_order_of_appearance(_orbit)

    @property
    def graph(self) -> Graph:
        """The graph, or the underlying graph of the map."""
        return self._subject.graph

    @cached_property
    def order(self) -> int:
        """The exact number of symmetries: of a graph's nodes, or of a map's darts and sides."""
        return self._find_order()

    @property
    def generators(self) -> Sequence[dict[Label, Label]]:
        """Symmetries that generate the group, each as `{node: image}` for every node."""
        same = dict(zip(self.graph.nodes, self.graph.nodes, strict=True))
        moves = self.moves
        return _Lazy(len(moves), lambda k: same | moves[k])

    @property
    def moves(self) -> Sequence[dict[Label, Label]]:
        """The generators in sparse form: `{node: image}` for only the nodes that move."""
        return _Lazy(len(self._moves), self._moved_nodes)

    @property
    def dart_generators(self) -> Sequence[tuple[Ints, bool]]:
        """A map's generators, each as the image of every dart and whether it is a reflection.

        The sequence is empty for a graph.
        """
        return _Lazy(0 if self._subject.plane is None else len(self._moves), self._moved_darts)

    @cached_property
    def orbits(self) -> list[list[Label]]:
        """The classes of nodes that symmetries map to each other, in the graph's order."""
        nodes, start = group_by(self._orbit, self._orbit_count)
        labels = labels_of(self.graph.nodes, nodes)
        return [labels[first:end] for first, end in pairwise(start.tolist())]

    @cached_property
    def point_group(self) -> str | None:
        """The Schoenflies symbol, such as "Ih" or "C2v", of a polyhedron or a connected plane map.

        A polyhedron is a simple 3-connected graph. For anything else it is None.
        """
        subject, graph = self._subject, self.graph
        if not graph.m or components(graph.n, tail_of(graph))[0] > 1:
            return None
        if subject.plane is not None:
            return None if subject.plane.genus else point_group(subject)
        parts = decompose(graph.n, tail_of(graph))
        if parts.kind.tolist() != [RIGID] or len(parts.edge) < graph.m:
            return None
        return point_group(replace(subject, plane=embed(graph), mirror=True))

    def verify(self) -> None:
        """Raise CertificateError unless the generators are symmetries, and give the orbits.

        No checker proves that there are no others: the search is run again, and must agree.
        """
        moves, checker = list(self._moves), MoveChecker(self._subject, self._subject)
        for k, move in enumerate(moves):
            try:
                checker.verify(move)
            except CertificateError as error:
                raise CertificateError(f"generator {k} is not a symmetry: {error}") from None
        generated = _in_order_of_appearance(orbits_under(self.graph.n, moves))
        if not np.array_equal(generated, self._orbit):
            raise CertificateError("the orbits are not those of the generators")
        again = _group_of(self._subject)
        if again.order != self.order or not np.array_equal(again._orbit, self._orbit):
            raise CertificateError(f"the {self._subject.noun} has {again.__caption__()}")

    @property
    def _orbit_count(self) -> int:
        return int(self._orbit.max(initial=-1)) + 1

    def _moved_nodes(self, k: int) -> dict[Label, Label]:
        nodes, images = self._moves[k][:2]
        order = np.flatnonzero(nodes != images)
        order = order[np.argsort(nodes[order])]
        listed = (labels_of(self.graph.nodes, part[order]) for part in (nodes, images))
        return dict(zip(*listed, strict=True))

    def _moved_darts(self, k: int) -> tuple[Ints, bool]:
        move, image = self._moves[k], np.arange(2 * self.graph.m, dtype=np.int32)
        image[move.darts] = move.dart_images
        return image, move.reflects

    def __account__(self) -> Account:
        return Account(
            self.graph,
            {"colors": dict(zip(self.graph.nodes, self._orbit.tolist(), strict=True))},
            self._subject.plane,
            claim=f"the generators are symmetries with {counted(self._orbit_count, 'orbit')}",
            unproved=f"that they generate all {_rounded(self.order)}, as a second search agrees",
        )

    def __caption__(self) -> str:
        count = f"{_rounded(self.order)} {'symmetry' if self.order == 1 else 'symmetries'}"
        return f"{count}, {counted(self._orbit_count, 'orbit')}"

    def __findings__(self) -> Document:
        nodes, start = group_by(self._orbit, self._orbit_count)
        listed = nodes.tolist()
        return {
            "order": self.order if self.order < _EXACT_IN_JSON else digits_of(self.order),
            "orbits": [listed[first:end] for first, end in pairwise(start.tolist())],
            "generators": [_saved_move(move) for move in self._moves],
            "compared": self._subject.saved(),
        }

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        subject, order = Subject.restored(graph, document), _saved_order(document.get("order"))
        moves = [_restored_move(subject, x) for x in saved_value(document, "generators", list)]
        orbits = [saved_ids(x, graph.n, "orbits") for x in saved_value(document, "orbits", list)]
        nodes = np.concatenate((NOTHING, *orbits))
        if not np.array_equal(np.sort(nodes), np.arange(graph.n)):
            raise CertificateError(f'"orbits" must list each of the {graph.n} nodes once')
        orbit = np.repeat(np.arange(len(orbits)), [len(part) for part in orbits])
        return cls(subject, lambda: order, moves, orbit[np.argsort(nodes)])

    def __annotated__(self) -> Graph:
        return with_columns(self.graph, node_data={"orbit": self._orbit})

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).__restore__, (self.graph, self.__findings__())

    def __repr__(self) -> str:
        return f"<Automorphisms: {self.__caption__()}>"


def automorphisms(
    g: GraphLike, *, node_colors: Any = None, edge_colors: Any = None, mirror: bool = True
) -> Automorphisms:
    """Return the symmetry group: its exact `order`, its `generators` and its `orbits`.

    The arguments are those of `canonical_form`. An automorphism of a graph permutes the nodes, so
    swapping parallel edges does not count. An automorphism of a map permutes the darts, and with
    `mirror` it may be a reflection.

    >>> group = automorphisms([("a", "b"), ("b", "c")])
    >>> group.order, group.generators, group.orbits
    (2, [{'a': 'c', 'b': 'b', 'c': 'a'}], [['a', 'c'], ['b']])
    """
    return _group_of(Subject.of(g, node_colors, edge_colors, mirror))


def _group_of(subject: Subject) -> Automorphisms:
    found = labelling_of(subject, symmetries=True)
    moves = _Lazy(found.count_generators(), found.generator)
    return Automorphisms(subject, lambda: _product(*found.factors()), moves, found.orbits())


def _product(numbers: Counter[int], factorials: Counter[int]) -> int:
    """Return the product of numbers and factorials, with FLINT (slow to import) if it is large."""
    if numbers.total() + sum(k * times for k, times in factorials.items()) < 5000:
        whole, factorial = int, math.factorial
    else:
        from flint import fmpz

        whole, factorial = fmpz, fmpz.fac_ui
    powers = [whole(k) ** times for k, times in numbers.items()]
    return int(math.prod(powers + [factorial(k) ** times for k, times in factorials.items()]))


def digits_of(number: int) -> str:
    """Return the decimal digits of `number`, even beyond the 4,300 that `str` allows."""
    if number.bit_length() < 2000:
        return str(number)
    from flint import fmpz

    return str(fmpz(number))


def _rounded(number: int) -> str:
    if number < 10**15:
        return f"{number:,}"
    log = math.log10(number)
    return f"about {math.floor(10 ** (log % 1 + 2) + 1e-9) / 100:.2f}e{int(log)}"


def _in_order_of_appearance(numbers: np.ndarray) -> Ints:
    first = np.full(int(numbers.max(initial=-1)) + 1, len(numbers))
    np.minimum.at(first, numbers, np.arange(len(numbers)))
    leader = first[numbers]
    return np.asarray(np.cumsum(leader == np.arange(len(numbers)), dtype=np.int32)[leader] - 1)


def _saved_order(value: Any) -> int:
    if type(value) is str and value.isascii() and value.isdecimal():
        from flint import fmpz

        value = int(fmpz(value))
    if type(value) is not int or value < 1:
        raise CertificateError(f'"order" must be a positive number, not {reprlib.repr(value)}')
    return value


def _saved_move(move: Move) -> Document:
    saved: Document = {"nodes": move.nodes.tolist(), "node_images": move.node_images.tolist()}
    if len(move.darts):
        saved |= {"darts": move.darts.tolist(), "dart_images": move.dart_images.tolist()}
        saved["reflects"] = move.reflects
    return saved


def _restored_move(subject: Subject, saved: Any) -> Move:
    if type(saved) is not dict:
        raise CertificateError('each of the "generators" must have "nodes" and "node_images"')
    graph = subject.graph
    nodes, images = (saved_ids(saved.get(key), graph.n, key) for key in Move._fields[:2])
    if len(nodes) != len(images):
        raise CertificateError('a generator must have as many "node_images" as "nodes"')
    if subject.plane is None or "darts" not in saved:
        return Move(nodes, images)
    darts, targets = (saved_ids(saved.get(key), 2 * graph.m, key) for key in Move._fields[2:4])
    if len(darts) != len(targets):
        raise CertificateError('a generator must have as many "dart_images" as "darts"')
    return Move(nodes, images, darts, targets, saved_value(saved, "reflects", bool))
