"""Apex nodes: those whose removal leaves a planar graph."""

import numpy as np

from planum.core.clock import Clock, Progress
from planum.core.parts import components
from planum.graph import GraphLike, Label, as_graph, tail_of
from planum.planarity.edge_addition import prove


def apex_nodes(
    g: GraphLike, *, time_limit: float | None = None, progress: Progress | None = None
) -> list[Label]:
    """Return each node whose removal alone leaves `g` planar, in the graph's order.

    In a planar graph that is every node. Such a node lies on every Kuratowski subgraph, so a few
    tests rule most others out; but each one that is returned may take a test of its own. If
    `time_limit` runs out or `progress` raises StopIteration, it raises StoppedError.

    >>> apex_nodes([(u, v) for u in "abc" for v in range(4)])
    ['a', 'b', 'c']
    """
    graph, clock = as_graph(g), Clock(time_limit, progress)
    planar, proof = prove(graph.n, tail_of(graph))
    if planar:
        return list(graph.nodes)
    ends = graph.simple().ends
    # Removing any node of degree 2 cuts its path, so the answer is the same along a path.
    is_inner = np.bincount(ends.ravel(), minlength=graph.n) == 2
    path = components(graph.n, ends[is_inner[ends].all(axis=1)].ravel())[1]
    is_apex = np.zeros(graph.n, bool)
    suspects = np.unique(graph.ends[proof])
    # In a shuffled order, each further Kuratowski subgraph rules out many. The answer is the same.
    suspects, total = np.random.default_rng(0).permutation(suspects), len(suspects)
    while len(suspects):
        clock.insist(total - len(suspects), total)
        v = suspects[0]
        rest = ends[(ends[:, 0] != v) & (ends[:, 1] != v)]
        planar, proof = prove(graph.n, rest.ravel())
        if planar:
            is_apex[path == path[v]] = True
            suspects = suspects[~is_apex[suspects]]
        else:
            suspects = suspects[np.isin(suspects, rest[proof])]
    clock.insist(total, total)
    return [graph.nodes[v] for v in np.flatnonzero(is_apex).tolist()]
