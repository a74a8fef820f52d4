"""Copying and checking an array of node numbers in one call: the fast path of `Graph`."""

from typing import Any

import cython
import numpy as np

from planum.core.arrays import MAX_SIZE, frozen, plain_indices

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Index, Longs, low_32, low_64
else:
    from planum.core.kernel import ConstInts, Index, Longs, low_32, low_64

_INT32, _INT64 = np.dtype(np.int32), np.dtype(np.int64)
_FEW_EDGES = 1000  # above this, NumPy's vectorised loops outweigh their overhead


def numbered_already(edges: Any, nodes: Any) -> Any:
    """Return a frozen, flat int32 copy of a valid integer array on `range(n)`, or else None."""
    if type(edges) is not np.ndarray or type(nodes) is not range or edges.ndim != 2:
        return None
    m, width = edges.shape
    if width != 2 or nodes.start != 0 or nodes.step != 1 or not 0 <= nodes.stop <= MAX_SIZE:
        return None
    narrow = edges.dtype == _INT32
    if m > _FEW_EDGES or not (narrow or edges.dtype == _INT64):
        ends = plain_indices(edges, nodes.stop)
        return None if ends is None else frozen(ends.ravel())
    if not narrow:
        edges = edges.flatten()
        if not _fit_in_int32(edges):
            return None
        edges = edges.astype(_INT32)
    tail = np.frombuffer(edges.tobytes(), _INT32)  # over bytes, so it is frozen
    return tail if _all_below(tail, nodes.stop) else None


@cython.cfunc
def _fit_in_int32(values: Longs) -> cython.bint:
    bits: cython.ulonglong = 0
    i: Index
    for i in range(len(values)):
        bits |= low_64(values[i])
    return bits >> 31 == 0


@cython.cfunc
def _all_below(values: ConstInts, bound: cython.uint) -> cython.bint:
    """Return whether all values are in 0..bound-1. As unsigned, a negative one is too large."""
    outside: cython.bint = False
    i: Index
    for i in range(len(values)):
        outside |= low_32(values[i]) >= bound
    return not outside
