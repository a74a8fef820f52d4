"""The checker of embeddings (Mehlhorn and Näher, LEDA, 8.5), in nearly linear time.

A rotation is plane if each component that has an edge meets Euler's formula,
nodes - edges + face cycles = 2. None can exceed 2, so it is enough to compare the sums.

No loop follows a cycle, which would wait for a cache miss at every step.

after[d]    dart -> dart   a permutation, from which `_count_cycles` takes the darts one by one
before[d]   dart -> dart   its inverse
used[v]     node -> whether it has an edge
"""

from typing import Any

import cython
import numpy as np

from planum.core.threads import in_parallel
from planum.graph import CertificateError, as_graph, tail_of

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstInts, Ints, poll, prefetch
else:
    from planum.core.kernel import Bytes, ConstInts, Ints, poll, prefetch

AHEAD = cython.declare(cython.int, 24)


def verify_embedding(g: Any, embedding: Any) -> None:
    """Raise CertificateError unless `embedding`, a Map or its `succ`, is a plane map of `g`."""
    if (genus := checked_genus(g, embedding)) != 0:
        raise CertificateError(f"the rotation has genus {genus}, not 0: it is not plane")


def checked_genus(g: Any, embedding: Any) -> int:
    """Return the genus of `embedding`; raise CertificateError unless it is a map of `g`."""
    graph = as_graph(g)
    if hasattr(embedding, "succ"):
        own = embedding.graph
        if own is not graph and (own.n != graph.n or not np.array_equal(own.ends, graph.ends)):
            raise CertificateError("the embedding belongs to another graph")
        embedding = embedding.succ
    succ = _darts(embedding, 2 * graph.m)
    tail, size = tail_of(graph), len(succ)
    (pred, forwards, backwards), (d, (nodes, components)) = in_parallel(
        lambda: _permutations(succ),
        lambda: (_first_stray(tail, succ), _count_components(graph.n, tail)),
        size=size,
    )
    if d >= 0:
        raise CertificateError(
            f"dart {d} leaves node {graph.nodes[tail[d]]!r}, but its successor {succ[d]} does not"
        )
    node_cycles, faces = in_parallel(
        lambda: _count_cycles(succ, pred), lambda: _count_cycles(backwards, forwards), size=size
    )
    if node_cycles != nodes:
        label = graph.nodes[int(np.bincount(tail[succ == np.arange(size)]).argmax())]
        raise CertificateError(f"the darts at node {label!r} form more than one cycle")
    return int(2 * components - nodes + graph.m - faces) // 2


def _darts(values: Any, darts: int) -> np.ndarray:
    """Return a validated int32 copy of a rotation."""
    try:
        succ = np.array(values)
    except ValueError:
        raise CertificateError("the rotation is not a flat list of darts") from None
    if succ.shape != (darts,):
        raise CertificateError(f"the rotation has {succ.size} darts, but the graph has {darts}")
    if darts and (succ.dtype.kind not in "iu" or succ.min() < 0 or succ.max() >= darts):
        raise CertificateError(f"the rotation holds something other than darts 0..{darts - 1}")
    return succ.astype(np.int32, copy=False)


def _permutations(succ: Ints) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the inverse of `succ`, and the steps along a face in both directions."""
    pred: Ints = np.full(len(succ), -1, np.int32)
    forwards: Ints = np.empty(len(succ), np.int32)
    d: cython.int
    with cython.nogil:
        for d in range(len(succ)):
            poll(d)
            if d + AHEAD < len(succ):
                prefetch(pred, succ[d + AHEAD])
            pred[succ[d]] = d
        for d in range(len(succ)):
            forwards[d] = pred[d ^ 1]
    if np.min(pred, initial=0) < 0:
        raise CertificateError(f"dart {np.argmin(pred)} is the successor of no dart")
    return np.asarray(pred), np.asarray(forwards), np.asarray(succ) ^ 1


def _first_stray(tail: ConstInts, succ: Ints) -> int:
    d: cython.int
    stray: cython.int = -1
    with cython.nogil:
        for d in range(len(succ)):
            poll(d)
            if tail[succ[d]] != tail[d]:
                stray = d
                break
    return stray


def _count_cycles(after: Ints, before: Ints) -> int:
    """Return the number of cycles, by unlinking each dart until one is its own successor."""
    cycles: cython.int = 0
    d: cython.int
    with cython.nogil:
        for d in range(len(after)):
            poll(d)
            if d + AHEAD < len(after):
                prefetch(after, before[d + AHEAD])
                prefetch(before, after[d + AHEAD])
            ahead: cython.int = after[d]
            behind: cython.int = before[d]
            cycles += ahead == d
            after[behind] = ahead
            before[ahead] = behind
    return cycles


def _count_components(n: int, tail: ConstInts) -> tuple[int, int]:
    """Return the numbers of nodes and of components, leaving out isolated nodes."""
    parent: Ints = np.arange(n, dtype=np.int32)  # not core's union-find, which algorithms use
    used: Bytes = np.zeros(n, np.uint8)
    unions: cython.int = 0
    e: cython.int
    with cython.nogil:
        for e in range(len(tail) // 2):
            poll(e)
            u: cython.int = tail[2 * e]
            v: cython.int = tail[2 * e + 1]
            used[u] = used[v] = 1
            while parent[u] != u:
                parent[u] = parent[parent[u]]
                u = parent[u]
            while parent[v] != v:
                parent[v] = parent[parent[v]]
                v = parent[v]
            unions += u != v
            parent[max(u, v)] = min(u, v)
    nodes = int(np.count_nonzero(used))
    return nodes, nodes - unions
