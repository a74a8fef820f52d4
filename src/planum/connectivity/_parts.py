"""Connected components, cut nodes and blocks (biconnected components)."""

from itertools import pairwise

import numpy as np

from planum.core import parts
from planum.core.kernel import Ints
from planum.core.sorting import group_by
from planum.graph import EdgeSet, GraphLike, Label, as_graph, labels_of, tail_of, trusted_edges


def components(g: GraphLike) -> list[list[Label]]:
    """Return the nodes of each connected component, in the graph's order.

    >>> components([("a", "b"), ("c", "d"), ("b", "e")])
    [['a', 'b', 'e'], ['c', 'd']]
    """
    graph = as_graph(g)
    count, component = parts.components(graph.n, tail_of(graph))
    order, start = group_by(component, count)
    labels = labels_of(graph.nodes, order)
    return [labels[first:end] for first, end in pairwise(start.tolist())]


def component_ids(g: GraphLike) -> np.ndarray:
    """Return the component of each node, in node order, as an int32 index into `components(g)`.

    >>> component_ids([("a", "b"), ("c", "d"), ("b", "e")]).tolist()
    [0, 0, 1, 1, 0]
    """
    graph = as_graph(g)
    return parts.components(graph.n, tail_of(graph))[1]


def cut_nodes(g: GraphLike) -> list[Label]:
    """Return the cut nodes (articulation points), in the graph's order.

    A cut node is one whose removal increases the number of connected components.

    >>> cut_nodes([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    ['c']
    """
    graph = as_graph(g)
    return labels_of(graph.nodes, cut_numbers(graph.n, tail_of(graph)))


def blocks(g: GraphLike) -> list[EdgeSet]:
    """Return the edges of each block (biconnected component).

    A block is a maximal connected subgraph with no cut node of its own. A bridge is a block, also
    together with any edges parallel to it. A loop is in no block.

    >>> blocks([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    [<EdgeSet: [('a', 'b'), ('b', 'c'), ('c', 'a')]>, <EdgeSet: [('c', 'd')]>]
    """
    graph = as_graph(g)
    count, block = parts.blocks(graph.n, tail_of(graph))
    order, start = group_by(block + 1, count + 1)
    return [trusted_edges(graph, order[first:end]) for first, end in pairwise(start[1:].tolist())]


def cut_numbers(n: int, tail: Ints) -> np.ndarray:
    """Return the nodes that lie in more than one block."""
    block = parts.blocks(n, tail)[1].repeat(2)
    nodes, block = tail[block >= 0], block[block >= 0]
    one_block = np.empty(n, np.int32)
    one_block[nodes] = block
    return np.flatnonzero(np.bincount(nodes[one_block[nodes] != block], minlength=n))
