"""The analysis of Char's algorithm in Jayakumar's thesis, chapters 3 to 6."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from planum.core.errors import choose
from planum.core.extras import import_whole
from planum.graph import Graph, GraphLike, InputError, Label, as_graph
from planum.spanning._char import Char
from planum.spanning._condensation import Rational, condense, fraction, network
from planum.spanning._gabow_myers import GabowMyers
from planum.spanning._numbering import Start, number_nodes
from planum.spanning.methods import METHODS, batches, prepare
from planum.spanning.pieces import GraphPiece, whole, why_no_tree

_MOST_NODES_TO_SEARCH = 20


@dataclass(frozen=True)
class RunCounts:
    """The operation counts of one full run of a listing method.

    `trees` is the thesis's t, and `non_trees` its t0: the sequences tested and refused. `resets`
    are its steps of type 1, which put a digit back to the starting tree. `accesses` are all
    other steps. For "char" they are the edges followed in tests; for "mod-char", those followed
    in labelling, one for each test and one for each tree; for "gabow-myers", which has no
    sequences or resets, the accesses to edges and lists.
    """

    trees: int
    non_trees: int
    resets: int
    accesses: int

    @property
    def sequences(self) -> int:
        """The number of sequences generated: t + t0."""
        return self.trees + self.non_trees

    @property
    def steps(self) -> int:
        """Resets and accesses together: for "char", the thesis's COST."""
        return self.resets + self.accesses


def count_steps(
    g: GraphLike, method: str = "char", *, start: Start | None = None, compress: bool = False
) -> RunCounts:
    """Return the counts of sequences and steps in a run of "char", "mod-char" or "gabow-myers".

    `start` and `compress` are those of `spanning_trees`. Finding the first tree and writing
    the trees out are not counted.
    """
    build = choose("method", method, {k: v for k, v in METHODS.items() if k != "auto"})
    piece, options = prepare(as_graph(g), method, start, compress)
    if piece is None:
        return RunCounts(0, 0, 0, 0)
    kernel = build(piece, options)
    trees = sum(map(len, batches(kernel)))
    if isinstance(kernel, GabowMyers):
        return RunCounts(trees, 0, 0, kernel.accesses)
    assert isinstance(kernel, Char)
    return RunCounts(trees, kernel.non_trees, kernel.resets, kernel.accesses)


def char_numbering(g: GraphLike, start: Start = "bfs") -> list[Label]:
    """Return the nodes as Char's algorithm numbers them, from 1 to n; the last is the root."""
    graph = as_graph(g)
    return [graph.nodes[v] for v in _numbered(graph, start)[1]]


def char_pivots(g: GraphLike, start: Start = "bfs") -> list[Fraction]:
    """Return the pivots d(1) .. d(n - 1) of eliminating the nodes in `char_numbering` order.

    Their product is the number of spanning trees.
    """
    return list(map(fraction, _pivots(*_numbered(as_graph(g), start))))


def predict_sequences(g: GraphLike, start: Start = "bfs") -> int:
    """Return t + t0, the number of sequences that Char's algorithm generates, without running it.

    It is 1 + the sum over k < n of (deg(k) - 1) d(1) ... d(k - 1), and 0 if there is no tree.
    """
    piece, options = prepare(as_graph(g), "char", start, False)
    if piece is None:
        return 0
    order = number_nodes(piece, options.start).order.tolist()
    degree = np.bincount(piece.tail, minlength=piece.n).tolist()
    total: Rational = 0
    for v, pivot in reversed(list(zip(order, _pivots(piece, order), strict=False))):
        total = total * pivot + (degree[v] - 1)
    return 1 + int(total)


def m_numbering(g: GraphLike) -> list[Label] | None:
    """Return the nodes in an M-numbering, or None if the graph has none.

    In it each node has two later neighbours, except for the last two, which are adjacent. Given as
    `start`, it makes MOD-CHAR take O(n) steps a tree.
    """
    graph = as_graph(g)
    if (piece := whole(graph)) is None:
        return None
    if graph.n <= 2:
        return list(graph.nodes)
    around: list[set[int]] = [set() for _ in range(graph.n)]
    for u, v in piece.ends.tolist():
        around[u].add(v)
        around[v].add(u)
    # Starting inside a set that was stuck cannot lead out of it.
    stuck: list[set[int]] = [set() for _ in range(graph.n)]
    for attempt, (u, v) in enumerate(piece.ends.tolist()):
        if stuck[u].isdisjoint(stuck[v]) and not around[u].isdisjoint(around[v]):
            order = _spread(around, u, v)
            if len(order) == graph.n:
                return [graph.nodes[w] for w in reversed(order)]
            for w in order:
                stuck[w].add(attempt)
    return None


def min_tree_number(g: GraphLike) -> int:
    """Return the least t0 that any starting tree and numbering give, for up to 20 nodes."""
    graph = as_graph(g)
    return _best_numbering(graph)[0]


def min_tree_numbering(g: GraphLike) -> list[Label]:
    """Return a numbering that attains `min_tree_number`, to be given as `start`."""
    graph = as_graph(g)
    return [graph.nodes[v] for v in _best_numbering(graph)[1]]


def _numbered(graph: Graph, start: Start) -> tuple[GraphPiece, list[int]]:
    piece, options = prepare(graph, "char", start, False)
    if piece is None:
        raise InputError(why_no_tree(graph))
    return piece, number_nodes(piece, options.start).order.tolist()


def _pivots(piece: GraphPiece, order: list[int]) -> list[Rational]:
    links = network(piece.n, ((u, v, 1) for u, v in piece.ends.tolist()))
    pivots = []
    for v in order[:-1]:
        pivots.append(sum(links[v].values()))
        condense(links, v, pivots[-1])
    return pivots


def _spread(around: list[set[int]], u: int, v: int) -> list[int]:
    """Return u, v and all nodes reached by repeatedly adding one with two added neighbours."""
    order = [u, v]
    seen = Counter({u: 2, v: 2})
    for taken in order:
        for w in around[taken]:
            seen[w] += 1
            if seen[w] == 2:
                order.append(w)
    return order


def _best_numbering(graph: Graph) -> tuple[int, list[int]]:
    """Return the least t0 and a numbering that attains it, by dynamic programming over sets.

    t(k) depends only on the set of nodes from k up (theorem 3.4).
    """
    fmpz_mat = import_whole("flint").fmpz_mat
    if (piece := whole(graph)) is None:
        raise InputError(why_no_tree(graph))
    if (n := graph.n) > _MOST_NODES_TO_SEARCH:
        raise InputError(
            f"the min-tree-number is for graphs of up to {_MOST_NODES_TO_SEARCH} nodes, not {n:,}"
        )
    laplacian = np.zeros((n, n), np.int64)
    np.subtract.at(laplacian, (piece.tail, piece.ends[:, ::-1].reshape(-1)), 1)
    around = [sum(1 << w for w in np.flatnonzero(row).tolist()) for row in laplacian]
    np.fill_diagonal(laplacian, -laplacian.sum(axis=1))
    rows = laplacian.tolist()

    def trees_when_merged(high: int) -> int:
        low = [v for v in range(n) if not high >> v & 1]
        return int(fmpz_mat([[rows[u][v] for v in low] for u in low]).det())

    best = {1 << v: (1, [v]) for v in range(n)}  # set -> its least sequences, and their order
    for _ in range(n - 1):
        sets = {high | 1 << v for high in best for v in range(n) if around[v] & high} - set(best)
        grown = {}
        for high in sets:
            trees = trees_when_merged(high)
            cost, v = min(
                (best[rest][0] + (rows[v][v] - 1) * trees, v)
                for v in range(n)
                if (rest := high ^ 1 << v) in best
            )
            grown[high] = cost, [v, *best[high ^ 1 << v][1]]
        best = grown
    [(sequences, order)] = best.values()
    return sequences - trees_when_merged(1), order
