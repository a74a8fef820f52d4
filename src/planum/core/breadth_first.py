"""Renumbering a graph so that neighbours lie close together in memory."""

import numpy as np


def breadth_first(n: int, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the nodes and the edges of a connected graph in their new order, and the new ends."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order

    nodes = breadth_first_order(csr_array((np.ones(len(ends)), ends.T), (n, n)), 0, False, False)
    ends = np.argsort(nodes).astype(np.int32)[ends]
    edges = np.argsort(ends.min(axis=1), kind="stable")
    return nodes, edges, ends[edges]
