"""Graph: an immutable multigraph that maps the user's labels to integers."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, count
from typing import Any, Self

import numpy as np

from planum import _hooks
from planum.core.arrays import frozen, index_array
from planum.core.errors import InputError, InputTypeError, unknown_node
from planum.core.extras import import_extra
from planum.core.kernel import Floats, Ints
from planum.core.parts import bundles, has_parallel_edges
from planum.core.words import counted
from planum.graph._attributes import weight_array
from planum.graph._bends import EdgeBends
from planum.graph._columns import NO_COLUMNS, Columns, rows_of_columns
from planum.graph._conversion import (
    converted,
    in_row_order,
    on_nodes,
    with_attributes,
)
from planum.graph._copying import numbered_already
from planum.graph._foreign import adjacency_parts
from planum.graph._labels import Label, Labels, edge_array, node_labels
from planum.graph._markup import Markup
from planum.graph._opposite import merged_parts, warn_if_doubled
from planum.graph._pairs import LabelPairs, Pair
from planum.graph._parts import Ground, Notice, Parts, derived_parts
from planum.graph._result import Account, Document, Result

GraphLike = Any  # whatever Graph() takes


class Graph(Result):
    """An immutable undirected multigraph whose nodes have any hashable labels.

    `edges` is an iterable of label pairs or of triples with a weight or a dict, an (m, 2) integer
    array, `{node: neighbours}`, a data frame, a Map, a NetworkX, rustworkx or igraph graph, a
    SciPy sparse matrix, or a graph6, sparse6 or digraph6 string. `nodes` fixes the order of the
    nodes and may add isolated ones; without it they are numbered in order of first appearance.
    `weights` holds a number for each edge, and `positions` a point for each node, by label or in
    node order.

    `node_data` and `edge_data` are `{name: column}`. A column holds any Python values, with None
    for a missing value: in order, or as a dict by label, by edge id or by pair of labels. `weights`
    may name an edge column. `directed` says that the edges are arcs. `==` and most algorithms
    ignore the data and the direction; conversions and derived graphs keep them.

    A data frame's source and target columns are detected as in a file, unless `columns` lists the
    source, the target and perhaps the weight, by name or by number from 1.

    `Graph(array, range(n))` is the fast path: it makes no Python object for a node or an edge.

    >>> g = Graph([("a", "b"), ("b", "c")])
    >>> g.n, g.m, g.ends.tolist()
    (3, 2, [[0, 1], [1, 2]])
    """

    __slots__ = (
        "__weakref__",
        "_bends",
        "_directed",
        "_edge_data",
        "_ground",
        "_index",
        "_markup",
        "_node_data",
        "_nodes",
        "_notice",
        "_positions",
        "_tail",
        "_weights",
    )
    _index: dict[Label, int] | None

    def __init__(
        self,
        edges: GraphLike = (),
        nodes: Iterable[Label] | None = None,
        *,
        weights: Any = None,
        positions: Any = None,
        node_data: Any = None,
        edge_data: Any = None,
        directed: bool | None = None,
        columns: Sequence[Any] | None = None,
    ) -> None:
        plain = weights is positions is node_data is edge_data is directed is None
        if columns is None and (tail := numbered_already(edges, nodes)) is not None:
            self._fill(tail, nodes, notice=Notice())  # type: ignore[arg-type]
            if plain:
                return
            parts = self._parts()
        elif columns is None and (held := _held_graph(edges)) is not None:
            parts = on_nodes(held._parts(), nodes)
        elif columns is None and isinstance(edges, str | bytes):
            parts = on_nodes(_hooks.call("graph of a code", edges)._parts(), nodes)
        else:
            parts = converted(edges, nodes, directed is True, columns)
            weights, edge_data = in_row_order(edges, len(parts.ends), weights, edge_data)
        if not plain:
            parts = with_attributes(parts, weights, positions, node_data, edge_data, directed)
        self._fill(frozen(parts.ends.ravel()), *parts[1:])

    @classmethod
    def from_indices(
        cls,
        ends: Any,
        nodes: Iterable[Label],
        *,
        weights: Any = None,
        positions: Any = None,
        node_data: Any = None,
        edge_data: Any = None,
        directed: bool = False,
    ) -> Self:
        """Return the graph whose edges are pairs of indices into `nodes`, not of labels."""
        labels = node_labels(nodes)
        indices = edge_array(ends) if isinstance(ends, np.ndarray) else ends
        parts = Parts(
            edge_array(index_array(indices, len(labels), "edges")), labels, notice=Notice()
        )
        return cls._from_parts(
            with_attributes(parts, weights, positions, node_data, edge_data, directed)
        )

    @classmethod
    def from_adjacency(cls, matrix: Any, nodes: Iterable[Label] | None = None) -> Self:
        """Return the graph of an adjacency matrix: a square array, sparse matrix or DataFrame.

        Each non-zero entry is an edge, but a symmetric matrix gives each pair of nodes one edge,
        not two; rounding errors do not count. The entries become the weights, unless they are all
        1. Any other matrix gives a `directed` graph. A frame's rows and columns match by label.
        """
        return cls._from_parts(adjacency_parts(matrix, nodes)._replace(notice=Notice()))

    @classmethod
    def _from_parts(cls, parts: Parts) -> Self:
        """Return a graph that owns the arrays, unchecked. Nobody may write to them afterwards."""
        graph = cls.__new__(cls)
        graph._fill(frozen(parts.ends.ravel()), *parts[1:])
        return graph

    def _fill(
        self,
        tail: Ints,
        nodes: Labels,
        weights: Floats | None = None,
        positions: Floats | None = None,
        node_data: Columns = NO_COLUMNS,
        edge_data: Columns = NO_COLUMNS,
        directed: bool = False,
        bends: EdgeBends | None = None,
        notice: Notice | None = None,
        ground: Ground | None = None,
        markup: Markup | None = None,
    ) -> None:
        """Set the fields from those of `Parts`, with the ends flat and read-only."""
        self._tail = tail  # dart -> node: what kernels read
        self._nodes = nodes
        self._weights = None if weights is None else frozen(weights)
        self._positions = None if positions is None else frozen(positions)
        self._node_data, self._edge_data = node_data, edge_data
        self._directed, self._bends = directed, bends
        self._notice, self._ground, self._markup = notice, ground, markup
        self._index = None

    @property
    def _ends(self) -> Ints:
        return self._tail.reshape(-1, 2)

    def _parts(self) -> Parts:
        return Parts(
            self._ends,
            self._nodes,
            self._weights,
            self._positions,
            self._node_data,
            self._edge_data,
            self._directed,
            self._bends,
            self._notice,
            self._ground,
            self._markup,
        )

    @property
    def n(self) -> int:
        """The number of nodes."""
        return len(self._nodes)

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self._tail) // 2

    @property
    def nodes(self) -> Labels:
        """The label of each node."""
        return self._nodes

    @property
    def edges(self) -> Sequence[Pair]:
        """Each edge as a pair of labels."""
        return LabelPairs(self._nodes, self._ends)

    @property
    def ends(self) -> Ints:
        """The node numbers of each edge: a read-only (m, 2) int32 array."""
        return self._tail.reshape(-1, 2)

    @property
    def weights(self) -> Floats | None:
        """The weight of each edge, as a read-only array; None if the graph has none."""
        return self._weights

    @property
    def positions(self) -> Floats | None:
        """A read-only (n, 2) array, (n, 3) for a mesh in space; None if the graph has none."""
        return self._positions

    @property
    def node_data(self) -> Columns:
        """Read-only `{name: column}`. A column has a value for each node, in order, or None."""
        return self._node_data

    @property
    def edge_data(self) -> Columns:
        """Read-only `{name: column}`. A column has a value for each edge, in order, or None."""
        return self._edge_data

    @property
    def directed(self) -> bool:
        """Whether the edges are arcs, each from its first end to its second."""
        return self._directed

    def index(self, label: Label) -> int:
        """Return the number of the node with this label."""
        try:
            if isinstance(self._nodes, range) and isinstance(label, int | np.integer):
                return self._nodes.index(int(label))
            if self._index is None:
                self._index = {label: v for v, label in enumerate(self._nodes)}
            return self._index[label]
        except (KeyError, TypeError, ValueError):
            known = self._index or self._nodes
            raise unknown_node(f"the graph has no node {label!r}", label, known) from None

    def degrees(self) -> Ints:
        """Return the degree of each node, in node order. A loop counts twice."""
        return np.bincount(self._tail, minlength=self.n).astype(np.int32)

    def with_data(self, node_data: Any = None, edge_data: Any = None) -> "Graph":
        """Return this graph with further columns, given as to `Graph`. A name in use is replaced.

        The edges, the labels and the other columns are shared, not copied or checked again.

        >>> g = Graph([("a", "b"), ("b", "c")])
        >>> g.with_data({"degree": g.degrees()}).node_data["degree"]
        [1, 2, 1]
        """
        return assemble(with_attributes(self._parts(), node_data=node_data, edge_data=edge_data))

    def simple(self) -> "Graph":
        """Return the graph without loops, and with only the first of each set of parallel edges.

        The weights of parallel edges add up, and opposite arcs count as parallel. An edge that
        stays keeps its own data and direction.
        """
        of_edge, first = bundles(self.n, self._tail)
        proper = self._ends[first, 0] != self._ends[first, 1]
        if self._weights is None:
            return derive(self, first[proper])
        sums = np.bincount(of_edge, self._weights)[proper]
        return derive(self, first[proper], weights=weight_array(sums, len(sums)))

    def merge_opposite(self, weights: str = "mean") -> "Graph":
        """Return an undirected graph with one edge for each pair of opposite arcs.

        The edge, such as a two-way street, has the position in the order, the bends and the data of
        the earlier arc. Its weight is the "mean", "sum", "min" or "max" of the two. Loops, and arcs
        without an opposite, stay. Among parallel arcs, those of equal weight and shape are paired
        first.

        >>> Graph([("a", "b"), ("b", "c"), ("b", "a")]).merge_opposite().edges
        [('a', 'b'), ('b', 'c')]
        """
        return assemble(merged_parts(self._parts(), weights))

    def subgraph(self, nodes: Iterable[Label]) -> "Graph":
        """Return the subgraph induced by `nodes`, in this graph's order and with its data.

        >>> Graph([("a", "b"), ("b", "c"), ("c", "a")]).subgraph(["c", "b"]).edges
        [('b', 'c')]
        """
        if not isinstance(nodes, Iterable):
            raise InputTypeError(f"nodes must list labels, not be {nodes!r}")
        inside = np.zeros(self.n, bool)
        inside[[self.index(label) for label in nodes]] = True
        return derive(self, np.flatnonzero(inside[self._ends].all(axis=1)), np.flatnonzero(inside))

    def to_networkx(self, *, directed: bool = False) -> Any:
        """Return a NetworkX Graph, or MultiGraph if edges are parallel, with data as attributes.

        "weight" and "pos" hold the weights and positions. `directed=g.directed` keeps the
        direction of arcs, in a DiGraph or MultiDiGraph.
        """
        networkx = import_extra("networkx", "networkx")
        if not isinstance(self._nodes, range) and None in self._nodes:
            raise InputError("NetworkX does not take None as the label of a node")
        multiple = has_parallel_edges(self.n, self._tail, bool(directed))
        result = getattr(networkx, "Multi" * int(multiple) + ("DiGraph" if directed else "Graph"))()
        node_data: dict[Any, Iterable[Any]] = dict(self._node_data)
        edge_data: dict[Any, Iterable[Any]] = dict(self._edge_data)
        if self._positions is not None:
            node_data["pos"] = map(tuple, self._positions.tolist())
        if self._weights is not None:
            edge_data["weight"] = self._weights.tolist()
        result.add_nodes_from(zip(self._nodes, rows_of_columns(node_data, self.n), strict=True))
        rows = zip(self.edges, rows_of_columns(edge_data, self.m), strict=True)
        result.add_edges_from((u, v, row) for (u, v), row in rows)
        return result

    def __account__(self) -> Account:
        return Account(self)

    def __caption__(self) -> str:
        return f"{counted(self.n, 'node')}, {counted(self.m, 'edge')}"

    @classmethod
    def __restore__(cls, graph: "Graph", document: Document) -> Self:
        return cls(graph)

    def __eq__(self, other: object) -> bool:
        """Return whether labels, edges, weights and positions are equal and in the same order."""
        if not isinstance(other, Graph):
            return NotImplemented
        return self is other or (
            np.array_equal(self._ends, other._ends)
            and (self._nodes == other._nodes or list(self._nodes) == list(other._nodes))
            and _same(self._weights, other._weights)
            and _same(self._positions, other._positions)
        )

    def __hash__(self) -> int:
        return hash((self.n, self.m, self._ends[:64].tobytes()))

    def __reduce__(self) -> tuple[Any, ...]:
        ground = self._ground and tuple(self._ground)
        data = dict(self._node_data), dict(self._edge_data), self._directed, self._bends, ground
        if self._markup is not None:
            return _unpickle, (*self._parts()[:4], *data, self._markup.saved())
        return _unpickle, self._parts()[:4] + (data if any(data) else ())

    def __repr__(self) -> str:
        return f"<Graph: {self.__caption__()}>"


def as_graph(g: GraphLike) -> Graph:
    """Return `g` as a Graph. Every function that takes a graph calls this first."""
    held = g if type(g) is Graph else _held_graph(g)
    return Graph(g) if held is None else held


def account_of(thing: GraphLike) -> Account:
    """Return the Account of a result, or else of `thing` converted to a graph."""
    return (thing if isinstance(thing, Result) else as_graph(thing)).__account__()


def _held_graph(thing: object) -> Graph | None:
    """Return `thing` if it is a Graph, or the Graph of a Map, Drawing or EdgeSet; else None."""
    if isinstance(thing, Graph):
        return thing
    held = thing.__graph__() if hasattr(thing, "__graph__") else getattr(thing, "graph", None)
    return held if isinstance(held, Graph) else None


def assemble(parts: Parts) -> Graph:
    """Return a graph that owns the arrays, unchecked. Nobody may write to them afterwards."""
    return Graph._from_parts(parts)


def parts_of(graph: Graph) -> Parts:
    return graph._parts()


def markup_of(graph: Graph) -> Markup | None:
    return graph._markup


def with_markup(graph: Graph, markup: Markup | None) -> Graph:
    return graph if markup is graph._markup else assemble(graph._parts()._replace(markup=markup))


def is_traced(graph: Graph) -> bool:
    """Return whether the edges are geographic lines, so that the graph is a drawing already."""
    return graph._ground is not None and graph._ground.traced


def warn_of_doubling(graph: Graph, answer: str) -> None:
    """Warn, once for each graph, if its opposite arcs change the `answer`, such as "faces"."""
    warn_if_doubled(graph._parts(), answer)


def tail_of(graph: Graph) -> Ints:
    """Return the node that each dart leaves: the array that kernels read."""
    return graph._tail


def derive(graph: Graph, edges: np.ndarray, nodes: np.ndarray | None = None, **given: Any) -> Graph:
    """Return the graph whose edge i comes from `edges[i]` and node j from `nodes[j]`, unchecked.

    Without `nodes` they stay as they are. An origin of -1 marks something new: its data is None,
    and an edge weighs 1. Ends, labels, weights, positions, bends, data and direction are carried
    along, unless `ends`, `labels`, `weights`, `positions` or `directed` are given: new edges need
    their ends, and new nodes their labels.
    """
    return assemble(derived_parts(graph._parts(), edges, nodes, **given))


def with_columns(
    graph: Graph,
    node_data: Mapping[str, Any] | None = None,
    edge_data: Mapping[str, Any] | None = None,
) -> Graph:
    """Return the graph with further columns. A name in use gets a number, so no data is lost."""

    def joined(old: Columns, new: Mapping[str, Any] | None) -> dict[Any, Any]:
        columns: dict[Any, Any] = dict(old)
        for name, values in (new or {}).items():
            names = chain([name], (f"{name}{number}" for number in count(2)))
            columns[next(free for free in names if free not in columns)] = values
        return columns

    return graph.with_data(joined(graph.node_data, node_data), joined(graph.edge_data, edge_data))


def _same(a: Floats | None, b: Floats | None) -> bool:
    return a is b if a is None or b is None else np.array_equal(a, b)


def _unpickle(
    ends: Ints,
    nodes: Labels,
    weights: Floats | None,
    positions: Floats | None,
    node_data: Columns | None = None,
    edge_data: Columns | None = None,
    directed: bool = False,
    bends: EdgeBends | None = None,
    ground: tuple[Any, ...] | None = None,
    markup: dict[str, Any] | None = None,
) -> Graph:
    parts = with_attributes(
        Graph.from_indices(ends, nodes)._parts(), weights, positions, node_data, edge_data, directed
    )
    parts = parts._replace(bends=bends, ground=Ground(*ground) if ground else None)
    return assemble(parts._replace(markup=Markup.restored(markup)))
