"""Check an SPQR-tree against its definition, independently of the algorithm that built it.

The legend of the arrays is that of `triconnected`. A *copy* is a node within one skeleton.
"""

import numpy as np

from planum.connectivity.triconnected import LETTERS, PARALLEL, RIGID, SERIES, Decomposition
from planum.core.parts import blocks, components
from planum.graph import CertificateError, Graph, tail_of

MOST_RIGID_EDGES = 1000  # the test of 3-connectivity takes quadratic time


def verify_spqr_tree(graph: Graph, tree: Decomposition) -> None:
    """Raise CertificateError unless `tree` is the SPQR-tree of one block of `graph`.

    A rigid skeleton with over MOST_RIGID_EDGES edges is only checked to be simple and connected.
    """
    _verify_real_edges(graph, tree)
    if not len(tree.kind):
        return
    owner = tree.owners()
    copies, ends = np.unique(
        np.repeat(owner, 2).astype(np.int64) * graph.n + tree.tail, return_inverse=True
    )
    skeleton, node = np.divmod(copies, graph.n)
    _verify_gluing(tree, owner, ends.reshape(-1, 2), len(np.unique(node)))
    _verify_shapes(tree, owner, ends.reshape(-1, 2).astype(np.int32), skeleton)


def _verify_real_edges(graph: Graph, tree: Decomposition) -> None:
    real = tree.edge >= 0
    edges = tree.edge[real]
    if not np.array_equal(tree.tail.reshape(-1, 2)[real], graph.ends[edges]):
        raise CertificateError("a real edge of a skeleton does not join the ends of its edge")
    proper = np.flatnonzero(graph.ends[:, 0] != graph.ends[:, 1])
    block = np.asarray(blocks(graph.n, tail_of(graph))[1])
    wanted = proper[block[proper] == block[edges[0]]] if len(edges) else proper
    if not np.array_equal(np.sort(edges), wanted) or (len(tree.kind) and not len(edges)):
        raise CertificateError("the skeletons do not hold each edge of one block once")


def _verify_gluing(tree: Decomposition, owner: np.ndarray, ends: np.ndarray, nodes: int) -> None:
    """Check that the virtual edges form a tree, and that skeletons share nodes only along it."""
    virtual, up = np.flatnonzero(tree.edge < 0), tree.start[1:-1]
    links, twin = tree.tail.reshape(-1, 2), tree.twin
    if (
        not np.array_equal(np.flatnonzero(twin >= 0), virtual)
        or not np.array_equal(twin[twin[virtual]], virtual)
        or not np.array_equal(links[twin[virtual]], links[virtual])
    ):
        raise CertificateError("the virtual edges are not pairs with the same ends")
    if len(virtual) != 2 * len(up) or (twin[up] < 0).any() or (owner[twin[up]] >= owner[up]).any():
        raise CertificateError("the skeletons do not form a tree with parents before children")
    kind = tree.kind[owner]
    repeated = (kind[up] == kind[twin[up]]) & (kind[up] != RIGID)
    _refuse(tree, owner[up][repeated], "has the same kind as its parent")
    if ends.max() + 1 - 2 * len(up) != nodes:
        raise CertificateError("two skeletons share a node that no virtual edge accounts for")


def _verify_shapes(
    tree: Decomposition, owner: np.ndarray, ends: np.ndarray, skeleton: np.ndarray
) -> None:
    kind, edges, nodes = tree.kind, np.diff(tree.start), np.bincount(skeleton)
    _refuse(tree, owner[ends[:, 0] == ends[:, 1]], "has a loop")
    part = np.asarray(components(len(skeleton), ends.ravel())[1])
    _refuse(tree, skeleton[part != part[np.searchsorted(skeleton, skeleton)]], "is not connected")
    is_lone_bond = len(kind) == 1 and kind[0] == PARALLEL
    _refuse(tree, np.flatnonzero((edges < 3) & (not is_lone_bond)), "has fewer than three edges")
    _refuse(tree, np.flatnonzero((kind == PARALLEL) & (nodes != 2)), "has more than two nodes")
    degree = np.bincount(ends.ravel())
    _refuse(tree, skeleton[(kind[skeleton] == SERIES) & (degree != 2)], "is not a cycle")
    _refuse(tree, skeleton[(kind[skeleton] == RIGID) & (degree < 3)], "is not 3-connected")
    rigid = ends[kind[owner] == RIGID].astype(np.int64)
    pairs, times = np.unique(np.sort(rigid) @ (len(skeleton), 1), return_counts=True)
    _refuse(tree, skeleton[pairs[times > 1] // len(skeleton)], "has parallel edges")
    small = (kind == RIGID) & (edges <= MOST_RIGID_EDGES)
    _verify_triconnected(tree, ends[small[owner]], skeleton)


def _verify_triconnected(tree: Decomposition, ends: np.ndarray, skeleton: np.ndarray) -> None:
    """Check 3-connectivity: without its i-th node, each skeleton must be biconnected."""
    place = np.arange(len(skeleton)) - np.searchsorted(skeleton, skeleton)
    size = np.bincount(skeleton)[skeleton]
    for i in range(size[ends].max(initial=0)):
        ends = ends[size[ends[:, 0]] > i]
        left = ends[(place[ends] != i).all(axis=1)]
        used, tail = np.unique(left, return_inverse=True)
        block = np.asarray(blocks(len(used), tail.ravel().astype(np.int32))[1])
        owner = skeleton[left[:, 0]]
        _refuse(tree, owner[block != block[np.searchsorted(owner, owner)]], "is not 3-connected")


def _refuse(tree: Decomposition, skeletons: np.ndarray, fault: str) -> None:
    for s in skeletons[:1]:
        raise CertificateError(f"skeleton {s}, of kind {LETTERS[tree.kind[s]]}, {fault}")
