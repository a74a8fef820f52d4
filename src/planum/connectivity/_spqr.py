"""SPQRTree and its skeletons, as lazy views of a Decomposition."""

import operator
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Self, SupportsIndex, overload

import numpy as np

from planum.connectivity._checker import MOST_RIGID_EDGES, verify_spqr_tree
from planum.connectivity._parts import cut_numbers
from planum.connectivity._saved import restored_tree, saved_tree
from planum.connectivity.triconnected import (
    LETTERS,
    PARALLEL,
    RIGID,
    SERIES,
    Decomposition,
    decompose,
)
from planum.core.parts import renumbered
from planum.core.words import counted
from planum.graph import (
    Account,
    Document,
    EdgeSet,
    Graph,
    GraphLike,
    InputError,
    Label,
    LabelPairs,
    Pair,
    Result,
    as_graph,
    labels_of,
    tail_of,
    trusted_edges,
)


def spqr_tree(g: GraphLike) -> "SPQRTree":
    """Return the SPQR-tree of a block, planar or not, in linear time.

    Parallel edges count; loops and isolated nodes are ignored. If the other edges make more than
    one block, InputError names a cut node, or two nodes that no path joins.

    >>> tree = spqr_tree([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])
    >>> tree, list(tree.separation_pairs())
    (<SPQRTree: 3 skeletons (2 S, 1 P)>, [(0, 2)])
    """
    graph = as_graph(g)
    found = _decomposed(graph)
    if len(found.roots) > 2:
        if len(cuts := cut_numbers(graph.n, tail_of(graph))):
            fault = f"{graph.nodes[cuts[0]]!r} is a cut node"
        else:
            u, v = labels_of(graph.nodes, found.tail[2 * found.start[found.roots[:2]]])
            fault = f"no path joins {u!r} and {v!r}"
        raise InputError(
            f"the graph is not biconnected: {fault}; spqr_trees gives a tree per block"
        )
    return SPQRTree(graph, found, 0, len(found.kind))


def spqr_trees(g: GraphLike) -> "list[SPQRTree]":
    """Return the SPQR-tree of each block of any graph, in the order of `blocks`, in linear time."""
    graph = as_graph(g)
    found = _decomposed(graph)
    return [SPQRTree(graph, found, first, end) for first, end in pairwise(found.roots.tolist())]


def _decomposed(graph: Graph) -> Decomposition:
    if graph.n <= 16 * graph.m:
        return decompose(graph.n, tail_of(graph))
    nodes, ends = renumbered(graph.ends)  # a small block that still has a large graph's nodes
    found = decompose(len(nodes), ends.ravel())
    return found._replace(tail=nodes[found.tail])


class SPQRTree(Sequence["Skeleton"], Result):
    """The SPQR-tree of a block: a sequence of skeletons, each after its parent.

    There are no Q skeletons: a real edge lies directly in an S, P or R skeleton. A block of two
    nodes is one P skeleton, even if it has only one edge or two.
    """

    __slots__ = ("_end", "_first", "_found", "_graph")

    def __init__(self, _graph: Graph, _found: Decomposition, _first: int, _end: int) -> None:
        self._graph, self._found, self._first, self._end = _graph, _found, _first, _end

    @property
    def graph(self) -> Graph:
        """The graph that the edges belong to."""
        return self._graph

    @property
    def edges(self) -> EdgeSet:
        """The edges of the block."""
        return self._real_edges(self._first, self._end)

    @property
    def kinds(self) -> str:
        """The kind of each skeleton, as one letter each."""
        return "".join(map(LETTERS.__getitem__, self._kinds().tolist()))

    @property
    def is_triconnected(self) -> bool:
        """Whether the block is 3-connected: it has four nodes or more, and no separation pair."""
        counts = np.bincount(self._kinds(), minlength=3)
        return bool(counts[RIGID] == 1 and counts[SERIES] == 0)

    def separation_pairs(self) -> Iterator[Pair]:
        """Yield each pair of nodes whose removal disconnects the block, once.

        The pairs are generated lazily, since a cycle of k nodes has k(k - 3)/2 of them.
        """
        found = self._found
        for skeleton in self:
            virtual = skeleton.virtual_edges
            if skeleton.kind == "P":
                yield from (edge.ends for edge in virtual[1:2])
                continue
            for edge in virtual:
                beyond = edge.twin.skeleton.index
                if beyond > skeleton.index and found.kind[self._first + beyond] != PARALLEL:
                    yield edge.ends
            cycle = skeleton.nodes if skeleton.kind == "S" else []
            for i, u in enumerate(cycle):
                yield from ((u, v) for v in cycle[i + 2 : len(cycle) - (i == 0)])

    def to_graph(self) -> Graph:
        """Return the tree as a graph, to draw or write. R skeleton 4 is the node "R4"."""
        return forest_graph([self])

    def verify(self) -> None:
        """Check the tree independently; CertificateError says what is wrong with it.

        The check proves that each skeleton is of its kind, and that together they form one block.
        It does not prove 3-connectivity for an R skeleton with over 1,000 edges.
        """
        verify_spqr_tree(self._graph, self._own())

    def __account__(self) -> Account:
        sizes = np.diff(self._found.start[self._first : self._end + 1])
        large = np.count_nonzero(sizes[self._kinds() == RIGID] > MOST_RIGID_EDGES)
        unproved = f"that the R skeletons of over {MOST_RIGID_EDGES:,} edges are 3-connected"
        claim = f"a block has an SPQR-tree of {self}"
        return Account(self._graph, claim=claim, unproved=unproved if large else "")

    def __caption__(self) -> str:
        return str(self)

    def __findings__(self) -> Document:
        return {"skeletons": saved_tree(self._own())}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        found = restored_tree(graph, document.get("skeletons"))
        return cls(graph, found, 0, len(found.kind))

    def _own(self) -> Decomposition:
        """Return the arrays of this tree alone, without the trees of the other blocks."""
        found, start = self._found, self._found.start[self._first : self._end + 1]
        low, high = start[0], start[-1]
        twin = found.twin[low:high]
        return Decomposition(
            self._kinds(),
            start - low,
            found.tail[2 * low : 2 * high],
            found.edge[low:high],
            np.where(twin < 0, twin, twin - low),
            np.array([0, len(self)], np.int32),
        )

    def _kinds(self) -> np.ndarray:
        return self._found.kind[self._first : self._end]

    def _real_edges(self, first: int, end: int) -> EdgeSet:
        edges = self._found.edge[self._found.start[first] : self._found.start[end]]
        return trusted_edges(self._graph, np.sort(edges[edges >= 0]))

    def __len__(self) -> int:
        return self._end - self._first

    @overload
    def __getitem__(self, index: SupportsIndex) -> "Skeleton": ...
    @overload
    def __getitem__(self, index: slice) -> "list[Skeleton]": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "Skeleton | list[Skeleton]":
        if isinstance(index, slice):
            return [Skeleton(self, i) for i in range(len(self))[index]]
        if not -len(self) <= (place := operator.index(index)) < len(self):
            raise IndexError(f"there is no skeleton {place} among {len(self)}")
        return Skeleton(self, place % len(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return SPQRTree, (self._graph, self._found, self._first, self._end)

    def __str__(self) -> str:
        counts = zip(np.bincount(self._kinds(), minlength=3).tolist(), LETTERS, strict=True)
        kinds = ", ".join(f"{count:,} {letter}" for count, letter in counts if count)
        return counted(len(self), "skeleton") + (f" ({kinds})" if kinds else "")

    def __repr__(self) -> str:
        return f"<SPQRTree: {self}>"


@dataclass(frozen=True, repr=False)
class Skeleton:
    """Skeleton `index` of `tree`: a small graph of real and virtual edges.

    A virtual edge represents the part of the block that lies beyond it in the tree.
    """

    tree: SPQRTree
    index: int

    @property
    def kind(self) -> str:
        """Either "S", a cycle; "P", parallel edges; or "R", a simple 3-connected graph."""
        return LETTERS[int(self.tree._kinds()[self.index])]

    @property
    def nodes(self) -> list[Label]:
        """The nodes, in cyclic order for an S skeleton and otherwise in the graph's order."""
        ends = self.tree._found.tail.reshape(-1, 2)[self._links()]
        numbers = _cycle_order(ends.tolist()) if self.kind == "S" else np.unique(ends)
        return labels_of(self.tree.graph.nodes, numbers)

    @property
    def edges(self) -> EdgeSet:
        """The real edges. Each edge of the block is in one skeleton."""
        s = self.tree._first + self.index
        return self.tree._real_edges(s, s + 1)

    @property
    def virtual_edges(self) -> "list[VirtualEdge]":
        """The virtual edges. The first leads to the parent, except in skeleton 0."""
        links = self._links()
        virtual = links.start + np.flatnonzero(self.tree._found.twin[links] >= 0)
        return [VirtualEdge(self, link) for link in virtual.tolist()]

    @property
    def neighbors(self) -> "list[Skeleton]":
        """The skeleton beyond each virtual edge."""
        return [edge.twin.skeleton for edge in self.virtual_edges]

    def to_graph(self) -> Graph:
        """Return the skeleton as a graph: real edges first, and a boolean edge column "virtual"."""
        real, virtual = list(self.edges), [edge.ends for edge in self.virtual_edges]
        flags = [False] * len(real) + [True] * len(virtual)
        return Graph(real + virtual, self.nodes, edge_data={"virtual": flags})

    def _links(self) -> slice:
        s = self.tree._first + self.index
        return slice(*self.tree._found.start[s : s + 2].tolist())

    def __index__(self) -> int:
        return self.index

    def __repr__(self) -> str:
        real = len(self.edges)
        virtual = self._links().stop - self._links().start - real
        return f"<Skeleton {self.index}: {self.kind}, {real:,} real and {virtual:,} virtual edges>"


@dataclass(frozen=True, repr=False)
class VirtualEdge:
    """An edge of `skeleton` that represents a part of the block."""

    skeleton: Skeleton
    _link: int

    @property
    def ends(self) -> Pair:
        """The two nodes at which the represented part is attached."""
        tree = self.skeleton.tree
        return LabelPairs(tree.graph.nodes, tree._found.tail.reshape(-1, 2))[self._link]

    @property
    def twin(self) -> "VirtualEdge":
        """The edge with the same ends in the adjacent skeleton. It represents the rest."""
        tree = self.skeleton.tree
        link = tree._found.twin[self._link]
        s = int(tree._found.start.searchsorted(link, "right")) - 1
        return VirtualEdge(Skeleton(tree, s - tree._first), int(link))

    def __repr__(self) -> str:
        return f"<VirtualEdge: {self.ends!r}, to skeleton {self.twin.skeleton.index}>"


def forest_graph(trees: Sequence[SPQRTree]) -> Graph:
    """Return consecutive trees of one graph as a forest, with consecutive skeleton numbers."""
    if not trees:
        return Graph()
    found, first, end = trees[0]._found, trees[0]._first, trees[-1]._end
    kinds = "".join(tree.kinds for tree in trees)
    children = np.concatenate([np.arange(tree._first + 1, tree._end) for tree in trees])
    parents = found.start.searchsorted(found.twin[found.start[children]], "right") - 1
    return Graph.from_indices(
        np.column_stack((parents, children)) - first,
        [f"{kind}{s}" for s, kind in enumerate(kinds)],
        node_data={"kind": list(kinds), "size": np.diff(found.start[first : end + 1])},
    )


def _cycle_order(pairs: list[list[int]]) -> np.ndarray:
    around = defaultdict(list)
    for u, v in pairs:
        around[u].append(v)
        around[v].append(u)
    cycle = [first := min(around), min(around[first])]
    while len(cycle) < len(around):
        cycle.append(sum(around[cycle[-1]]) - cycle[-2])
    return np.array(cycle)
