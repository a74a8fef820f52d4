"""five_color, independent_set and separator: the labelled interface to their kernels."""

import numpy as np

from planum.core.compact import CompactMap
from planum.core.kernel import Bytes
from planum.graph import Graph, GraphLike, Label, labels_of, tail_of
from planum.maps import Map, compact_map
from planum.partitions._coloring import Coloring
from planum.partitions._peeling import colors, independent_vertices
from planum.partitions._separator import SEPARATOR, sides
from planum.planarity import embed


def five_color(g: GraphLike) -> Coloring:
    """Return a colour from 0 to 4 for each node, such that neighbours differ, in linear time.

    Loops are ignored, since no colouring could satisfy one. Fewer colours might do. A graph that
    is not planar raises NotPlanarError.

    >>> len(set(five_color([("a", "b"), ("b", "c"), ("c", "a")]).values()))
    3
    """
    graph, compact = _plane(g)
    return Coloring(graph, _by_node(compact, colors(compact)).tobytes())


def independent_set(g: GraphLike) -> list[Label]:
    """Return at least n/6 pairwise non-adjacent nodes with at most 9 neighbours each.

    The time is linear. Loops are ignored, and parallel edges count once. The nodes come in the
    graph's order. A graph that is not planar raises NotPlanarError.

    >>> independent_set([("hub", leaf) for leaf in range(3)])
    [0, 1, 2]
    """
    graph, compact = _plane(g)
    return _labels(graph, _by_node(compact, independent_vertices(compact)) == 1)


def separator(g: GraphLike) -> tuple[list[Label], list[Label], list[Label]]:
    """Return a partition `(a, b, s)` of the nodes with no edge from a to b (Lipton and Tarjan).

    `s` has at most sqrt(8n) nodes, and `a` and `b` at most 2n/3 each; any may be empty. The time
    is linear. A graph that is not planar raises NotPlanarError.

    >>> separator([(0, 1), (1, 2), (2, 3), (3, 4)])
    ([0, 1], [3, 4], [2])
    """
    graph, compact = _plane(g)
    side = _by_node(compact, sides(compact))
    return _labels(graph, side == 0), _labels(graph, side == 1), _labels(graph, side == SEPARATOR)


def _plane(g: GraphLike) -> tuple[Graph, CompactMap]:
    """Return the graph and a plane embedding: `g` itself if it is a plane map, else a new one."""
    if isinstance(g, Map):
        compact = compact_map(g)
        if not g.genus:
            return g.graph, compact
    plane = embed(g)
    return plane.graph, CompactMap(plane.graph.n, tail_of(plane.graph), plane.succ)


def _by_node(compact: CompactMap, by_vertex: Bytes) -> Bytes:
    result = np.empty_like(by_vertex)
    result[np.asarray(compact.node)] = by_vertex
    return result


def _labels(graph: Graph, chosen: np.ndarray) -> list[Label]:
    return labels_of(graph.nodes, np.flatnonzero(chosen).astype(np.int32))
