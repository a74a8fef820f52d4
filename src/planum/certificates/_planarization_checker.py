"""The checker of planarizations. It shares no code with the search that makes them."""

from typing import Any

import numpy as np

from planum.certificates._embedding_checker import verify_embedding
from planum.graph import CertificateError, Graph


def verify_planarization(graph: Graph, embedding: Any, origin: np.ndarray, pairs: Any) -> None:
    """Raise CertificateError unless the map draws `graph` with just the crossings `pairs`.

    Its first nodes are the graph's, and each further one is a crossing. Its edge i is a piece of
    the graph's edge `origin[i]`.
    """
    pieces = embedding.graph
    verify_embedding(pieces, embedding)
    if list(pieces.nodes[: graph.n]) != list(graph.nodes):
        raise CertificateError("the map does not begin with the nodes of the graph")
    if origin.shape != (pieces.m,) or ((origin < 0) | (origin >= graph.m)).any():
        raise CertificateError("`origin` must name an edge of the graph for each edge of the map")
    if pieces.n - graph.n != len(pairs):
        raise CertificateError(
            f"the map has {pieces.n - graph.n} crossings, but {len(pairs)} are listed"
        )
    _verify_crossings(graph.n, embedding, origin, np.array(pairs, np.int64).reshape(-1, 2))
    _verify_paths(graph, embedding, origin)


def _verify_crossings(n: int, embedding: Any, origin: np.ndarray, pairs: np.ndarray) -> None:
    """Raise CertificateError unless the pieces of two edges alternate around each crossing."""
    tail, succ = embedding.graph.ends.ravel(), embedding.succ
    if len(wrong := np.flatnonzero(np.bincount(tail, minlength=n + len(pairs))[n:] != 4)):
        raise CertificateError(f"crossing {wrong[0]} does not have four edges")
    darts = np.flatnonzero(tail >= n)
    own, beside, opposite = (origin[d // 2] for d in (darts, succ[darts], succ[succ[darts]]))
    crossing = tail[darts] - n
    if len(wrong := np.flatnonzero((own != opposite) | (own == beside))):
        raise CertificateError(f"at crossing {crossing[wrong[0]]}, two edges do not really cross")
    found = np.sort(np.column_stack((own, beside)), axis=1)
    if len(wrong := np.flatnonzero((found != np.sort(pairs, axis=1)[crossing]).any(axis=1))):
        raise CertificateError(
            f"crossing {crossing[wrong[0]]} is between the edges {found[wrong[0]].tolist()}, "
            "not the ones listed"
        )


def _verify_paths(graph: Graph, embedding: Any, origin: np.ndarray) -> None:
    """Raise CertificateError unless the pieces of each edge form one path between its ends."""
    tail, succ = embedding.graph.ends.ravel(), embedding.succ
    outer = np.flatnonzero(tail < graph.n)
    outer = outer[np.argsort(origin[outer // 2], kind="stable")]
    if len(wrong := np.flatnonzero(np.bincount(origin[outer // 2], minlength=graph.m) != 2)):
        raise CertificateError(f"edge {wrong[0]} is not one path between two nodes")
    ends = np.sort(tail[outer].reshape(-1, 2), axis=1)
    if len(wrong := np.flatnonzero((ends != np.sort(graph.ends, axis=1)).any(axis=1))):
        raise CertificateError(f"edge {wrong[0]} does not run between its own ends")
    walked, darts = 0, outer[::2]
    while len(darts):
        walked += len(darts)
        darts = succ[succ[darts[tail[darts ^ 1] >= graph.n] ^ 1]]
    if walked != len(origin):
        raise CertificateError(f"{len(origin) - walked} pieces lie on no path between two nodes")
