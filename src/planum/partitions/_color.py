"""Heuristic colouring of any graph with few colours, by Kempe chain interchanges."""

import numpy as np

from planum.core.arrays import ints
from planum.core.parts import bundles
from planum.core.search import depth_first
from planum.core.seeds import Seed, random_source
from planum.graph import Graph, GraphLike, as_graph, tail_of
from planum.partitions._coloring import Coloring
from planum.partitions._kempe import depth_parity, kempe_colors
from planum.partitions._partitions import five_color
from planum.planarity import is_planar

_TRIES = 4


def color(g: GraphLike, *, seed: Seed = 0) -> Coloring:
    """Return `{node: colour}` with few colours, numbered from 0, such that neighbours differ.

    A bipartite graph gets at most two. A planar graph gets at most four, or five if the random
    search gives up. Any other graph is coloured greedily, improved by the same search. Fewer
    colours might do. Loops are ignored, since no colouring could satisfy one.

    >>> color([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")])
    {'a': 0, 'b': 1, 'c': 0, 'd': 1}
    """
    graph, rng = as_graph(g), random_source(seed)
    ends = graph.ends[bundles(graph.n, tail_of(graph)).first]
    ends = ends[ends[:, 0] != ends[:, 1]]
    search, colors = depth_first(graph.n, tail_of(graph)), ints(graph.n)
    colors[np.asarray(search.label)] = depth_parity(search.parent)
    if (colors[ends[:, 0]] == colors[ends[:, 1]]).any():
        colors = _best_kempe_coloring(graph, ends.reshape(-1), rng)
    return Coloring(graph, colors.tolist())


def _best_kempe_coloring(graph: Graph, tail: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    planar, tries = is_planar(graph), []
    for _ in range(_TRIES):
        tries.append(kempe_colors(graph.n, tail, planar, rng))
        if tries[-1].max() < 4:
            break
    best = min(tries, key=np.max)
    return np.array(list(five_color(graph).values())) if planar and best.max() > 4 else best
