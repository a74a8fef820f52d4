"""canonical_form, isomorphism, is_isomorphic and unique."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple, Self, TypeVar

import numpy as np

from planum.core.errors import CertificateError, InputTypeError
from planum.core.kernel import Ints
from planum.graph import (
    Account,
    Document,
    Graph,
    GraphLike,
    Label,
    Result,
    as_graph,
    derive,
    labels_of,
    saved_value,
    tail_of,
    with_columns,
)
from planum.maps import Map, trusted_map
from planum.symmetry._encoding import edge_keys, places_in
from planum.symmetry._graphs import GraphLabelling
from planum.symmetry._maps import MapLabelling
from planum.symmetry._moves import NOTHING, Move, MoveChecker
from planum.symmetry._subject import Subject, require_flag, saved_ids

_Thing = TypeVar("_Thing")


Labelling = GraphLabelling | MapLabelling


class CanonicalOrder(NamedTuple):
    """The canonical order of the nodes and, for a map, of the darts, with its orientation."""

    order: Ints
    darts: Ints = NOTHING
    clockwise: bool = False


def labelling_of(subject: Subject, symmetries: bool = False) -> Labelling:
    return (GraphLabelling if subject.plane is None else MapLabelling)(subject, symmetries)


class CanonicalForm(Result):
    """The result of `canonical_form`. Two forms are equal, and hash equal, if their codes are."""

    def __init__(self, _subject: Subject, _code: bytes, _listing: CanonicalOrder, /) -> None:
        self._subject, self._code, self._listing = _subject, _code, _listing
        self._order = _listing.order

    @property
    def graph(self) -> Graph:
        """The graph as it was given."""
        return self._subject.graph

    @property
    def code(self) -> bytes:
        """Bytes that are equal exactly for isomorphic inputs. The first byte is the version."""
        return self._code

    @cached_property
    def order(self) -> list[Label]:
        """The nodes in canonical order. For equal codes, zipping the orders is an isomorphism."""
        return labels_of(self.graph.nodes, self._order)

    def relabeled(self) -> Graph | Map:
        """Return the graph or map on the nodes 0..n-1 of `order`, with its data.

        Isomorphic inputs give the same `ends` and `succ`, so a map may come out mirrored.
        """
        subject, graph, nodes = self._subject, self.graph, range(self.graph.n)
        if subject.plane is None:
            keys = edge_keys(self._order, tail_of(graph), graph.directed)
            edges = np.lexsort((subject.dart_color[::2], keys))
            ends = np.column_stack(np.divmod(keys[edges], 2**32)).astype(np.int32)
            return derive(graph, edges, self._order, ends=ends, labels=nodes)
        found = self._listing
        plane = subject.plane.mirror() if found.clockwise else subject.plane
        key = found.darts & 1 if graph.directed else _comes_second(found.darts)
        leading = found.darts[key == 0]
        darts = np.column_stack((leading, leading ^ 1)).ravel()
        ends = places_in(found.order)[tail_of(graph)[darts]]
        renamed = derive(plane.graph, darts[::2] >> 1, found.order, ends=ends, labels=nodes)
        return trusted_map(renamed, places_in(darts)[plane.succ[darts]])

    def verify(self) -> None:
        """Raise CertificateError unless the search gives this code again, and `order` fits it."""
        subject, found = self._subject, labelling_of(self._subject)
        if found.code != self._code:
            raise CertificateError(f"this is not the canonical code of the {subject.noun}")
        try:
            MoveChecker(subject, subject).verify(_move_between(found, self._listing))
        except CertificateError as error:
            raise CertificateError(f"the order does not give the code: {error}") from None

    def __account__(self) -> Account:
        claim = f"this is the canonical code of the {self._subject.noun}"
        return Account(self.graph, plane=self._subject.plane, claim=claim)

    def __caption__(self) -> str:
        return f"canonical form of a {self._subject.noun}: {self.graph.__caption__()}"

    def __findings__(self) -> Document:
        found: Document = {"code": self._code.hex(), "order": self._order.tolist()}
        if self._subject.plane is not None:
            found["dart_order"] = self._listing.darts.tolist()
            found["clockwise"] = self._listing.clockwise
        return found | {"compared": self._subject.saved()}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        subject = Subject.restored(graph, document)
        listing = CanonicalOrder(_saved_permutation(document, "order", graph.n))
        if subject.plane is not None:
            darts = _saved_permutation(document, "dart_order", 2 * graph.m)
            listing = CanonicalOrder(listing.order, darts, saved_value(document, "clockwise", bool))
        try:
            code = bytes.fromhex(document["code"])
        except (KeyError, TypeError, ValueError):
            raise CertificateError('"code" must be a text of hexadecimal digits') from None
        return cls(subject, code, listing)

    def __annotated__(self) -> Graph:
        return with_columns(self.graph, node_data={"canonical": places_in(self._order)})

    def __eq__(self, other: object) -> bool:
        return self._code == other._code if isinstance(other, CanonicalForm) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._code)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).__restore__, (self.graph, self.__findings__())

    def __repr__(self) -> str:
        return f"<CanonicalForm of a {self._subject.noun}: {self.graph.__caption__()}>"


def _move_between(here: Labelling, there: Labelling | CanonicalOrder) -> Move:
    return Move(here.order, there.order, here.darts, there.darts, here.clockwise != there.clockwise)


def _saved_permutation(document: Document, key: str, size: int) -> Ints:
    order = saved_ids(document.get(key), size, key)
    if not np.array_equal(np.sort(order), np.arange(size)):
        raise CertificateError(f'"{key}" must list each number below {size} once')
    return order


def _comes_second(darts: np.ndarray) -> np.ndarray:
    """Return whether each dart is listed after its reversal."""
    return np.asarray(places_in(darts)[darts ^ 1] < np.arange(len(darts)))


def canonical_form(
    g: GraphLike, *, node_colors: Any = None, edge_colors: Any = None, mirror: bool = True
) -> CanonicalForm:
    """Return a `code` that is equal exactly for isomorphic inputs, and the `order` of the nodes.

    A Map is compared as a map, of any genus and whatever its outer face; with `mirror` it equals
    its mirror image. Anything else is compared as a graph, which must be planar. Loops, parallel
    edges and the direction of a directed graph count. Labels, weights and data do not, unless they
    are given as colours: the name of a column, a mapping, or a value for each node or edge in
    order.

    >>> canonical_form([(0, 1), (1, 2)]).code == canonical_form([("a", "b"), ("a", "c")]).code
    True
    """
    subject = Subject.of(g, node_colors, edge_colors, mirror)
    found = labelling_of(subject)
    return CanonicalForm(
        subject, found.code, CanonicalOrder(found.order, found.darts, found.clockwise)
    )


def isomorphism(
    a: GraphLike,
    b: GraphLike,
    *,
    node_colors: Any = None,
    edge_colors: Any = None,
    mirror: bool = True,
) -> dict[Label, Label] | None:
    """Return `{node of a: node of b}`, checked to be an isomorphism; or None if there is none.

    Two Maps are compared as maps, and any other pair as graphs. Colours are as for
    `canonical_form`, and apply to both inputs; or give a pair `(colours of a, colours of b)`.

    >>> isomorphism([(0, 1), (1, 2)], [("x", "y"), ("x", "z")])[1]
    'x'
    """
    first, second, image = _matched(a, b, node_colors, edge_colors, mirror)
    if image is None:
        return None
    return dict(zip(first.nodes, labels_of(second.nodes, image), strict=True))


def is_isomorphic(
    a: GraphLike,
    b: GraphLike,
    *,
    node_colors: Any = None,
    edge_colors: Any = None,
    mirror: bool = True,
) -> bool:
    """Return whether `a` and `b` are isomorphic. The arguments are as for `isomorphism`."""
    return _matched(a, b, node_colors, edge_colors, mirror)[2] is not None


def _matched(
    a: GraphLike, b: GraphLike, node_colors: Any, edge_colors: Any, mirror: bool
) -> tuple[Graph, Graph, np.ndarray | None]:
    """Return both graphs, and the image of each node."""
    things = (a, b) if isinstance(a, Map) and isinstance(b, Map) else (as_graph(a), as_graph(b))
    given = zip(things, _for_each(node_colors), _for_each(edge_colors), strict=True)
    source, target = (Subject.of(*arguments, mirror) for arguments in given)
    here, there = labelling_of(source), labelling_of(target)
    if here.code != there.code:
        return source.graph, target.graph, None
    try:
        MoveChecker(source, target).verify(_move_between(here, there))
    except CertificateError as error:
        raise CertificateError(f"the isomorphism is wrong, a bug in planum: {error}") from None
    return source.graph, target.graph, there.order[places_in(here.order)]


def _for_each(colors: Any) -> tuple[Any, Any]:
    """Return the colours of the first input and of the second.

    A 2-tuple is a pair of them unless it holds numbers, and so is a list of two collections.
    """
    if isinstance(colors, tuple | list) and len(colors) == 2:
        kinds = Iterable | None if isinstance(colors, tuple) else Mapping | list | np.ndarray
        if all(isinstance(part, kinds) for part in colors):
            return colors[0], colors[1]
    return colors, colors


def unique(
    things: Iterable[_Thing],
    *,
    node_colors: Any = None,
    edge_colors: Any = None,
    mirror: bool = True,
) -> Iterator[_Thing]:
    """Yield the first graph or map of each isomorphism class, lazily.

    The other arguments are those of `canonical_form`. Only the code of each class is kept.

    >>> list(unique([[(0, 1), (1, 2)], [(0, 1), (0, 2)], [(0, 1), (2, 3)]]))
    [[(0, 1), (1, 2)], [(0, 1), (2, 3)]]
    """
    require_flag(mirror)
    if not isinstance(things, Iterable) or isinstance(things, str | bytes):
        hint = "; read_all and read_maps open a file" if isinstance(things, str) else ""
        raise InputTypeError(f"expected an iterable of graphs, not {type(things).__name__}{hint}")

    def firsts() -> Iterator[_Thing]:
        seen: set[bytes] = set()
        for thing in things:
            code = labelling_of(Subject.of(thing, node_colors, edge_colors, mirror)).code
            if code not in seen:
                seen.add(code)
                yield thing

    return firsts()
