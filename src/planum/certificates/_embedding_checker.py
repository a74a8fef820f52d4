"""The checker of embeddings (Mehlhorn and Näher, LEDA, 8.5): O(n + m).

A rotation is plane if each component that has an edge meets Euler's formula,
nodes - edges + face cycles = 2. None can exceed 2, so it is enough to compare the sums.
"""

from typing import Any

import cython
import numpy as np

from planum.graph import CertificateError, Graph

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints
else:
    from planum.core.kernel import ConstInts, Ints


def verify_embedding(g: Any, embedding: Any) -> None:
    """Raise CertificateError unless `embedding`, a Map or its `succ`, is a plane map of `g`."""
    graph = Graph(g)
    if hasattr(embedding, "succ"):
        if embedding.graph.n != graph.n or not np.array_equal(embedding.graph.ends, graph.ends):
            raise CertificateError("the embedding belongs to another graph")
        embedding = embedding.succ
    tail = graph.ends.ravel()
    succ = _permutation(embedding, len(tail))
    strays = np.flatnonzero(tail[succ] != tail)
    if len(strays):
        d = strays[0]
        raise CertificateError(
            f"dart {d} leaves node {graph.nodes[tail[d]]!r}, but its successor {succ[d]} does not"
        )
    cycles_at = np.bincount(tail[_orbit_leaders(succ, succ)], minlength=1)
    if cycles_at.max() > 1:
        label = graph.nodes[int(cycles_at.argmax())]
        raise CertificateError(f"the darts at node {label!r} form more than one cycle")
    reversal = np.arange(len(tail), dtype=np.int32) ^ 1
    backwards_on_face = succ ^ 1
    faces = len(_orbit_leaders(backwards_on_face, backwards_on_face))
    components = len(_orbit_leaders(succ, reversal))
    genus = (2 * components - int(cycles_at.sum()) + graph.m - faces) // 2
    if genus != 0:
        raise CertificateError(f"the rotation has genus {genus}, not 0: it is not plane")


def _permutation(values: Any, darts: int) -> np.ndarray:
    try:
        succ = np.array(values)
    except ValueError:
        raise CertificateError("the rotation is not a flat list of darts") from None
    if succ.shape != (darts,):
        raise CertificateError(f"the rotation has {succ.size} darts, but the graph has {darts}")
    if darts and (succ.dtype.kind not in "iu" or succ.min() < 0 or succ.max() >= darts):
        raise CertificateError(f"the rotation holds something other than darts 0..{darts - 1}")
    succ = succ.astype(np.int32)
    missing = np.flatnonzero(np.bincount(succ, minlength=darts) == 0)
    if len(missing):
        raise CertificateError(f"dart {missing[0]} is the successor of no dart")
    return succ


def _orbit_leaders(one: ConstInts, other: ConstInts) -> np.ndarray:
    """The smallest dart of each set that the two permutations connect."""
    leader: Ints = np.full(len(one), -1, np.int32)
    stack: Ints = np.empty(len(one) + 1, np.int32)
    first: cython.int
    with cython.nogil:
        for first in range(len(one)):
            stack[0] = first
            size: cython.int = 1
            while size > 0:
                size -= 1
                d: cython.int = stack[size]
                while leader[d] < 0:
                    leader[d] = first
                    stack[size] = other[d]
                    size += 1
                    d = one[d]
    return np.flatnonzero(np.asarray(leader) == np.arange(len(one), dtype=np.int32))
