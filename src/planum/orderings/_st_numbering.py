"""The st-numbering of a labelled graph. `st_graph` has the kernel."""

import numpy as np

from planum.core.search import depth_first
from planum.graph import GraphLike, InputError, Label, as_graph, tail_of
from planum.orderings.st_graph import st_levels


def st_numbering(g: GraphLike, s: Label, t: Label) -> dict[Label, int]:
    """Return `{node: number}` from 1 at `s` to n at `t`: an st-numbering, in linear time.

    Every other node has both a lower and a higher neighbour. The dict lists the nodes in that
    order. `s` and `t` need not be adjacent, but `g` must be biconnected once they are joined;
    otherwise InputError names a node that prevents it.

    >>> st_numbering([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")], "a", "d")
    {'a': 1, 'b': 2, 'c': 3, 'd': 4}
    """
    graph = as_graph(g)
    source, sink = graph.index(s), graph.index(t)
    if source == sink:
        raise InputError(f"s and t must be different nodes, but both are {s!r}")
    joined = np.concatenate((np.array([source, sink], np.int32), tail_of(graph)))
    search = depth_first(graph.n, joined, source)
    label, parent = np.asarray(search.label), np.asarray(search.parent)
    if len(stuck := np.flatnonzero(np.asarray(search.low)[2:] >= parent[2:]) + 2):
        node, above = graph.nodes[label[stuck[0]]], parent[stuck[0]]
        why = f"no path joins {node!r} to either"
        if above >= 0:
            why = f"every path from {node!r} to either passes {graph.nodes[label[above]]!r}"
        raise InputError(f"there is no st-numbering from {s!r} to {t!r}: {why}")
    order = np.empty(graph.n, np.intp)
    order[st_levels(search)] = np.arange(graph.n)
    return {graph.nodes[v]: number for number, v in enumerate(order.tolist(), 1)}
