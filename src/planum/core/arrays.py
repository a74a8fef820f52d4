"""Allocating, freezing and validating the arrays that kernels work on."""

from functools import partial
from types import SimpleNamespace
from typing import Any, TypeVar

import numpy as np
import numpy.typing as npt

from planum._uncompiled import UNCOMPILED
from planum.core.errors import InputError, InputTypeError
from planum.core.kernel import Ints
from planum.core.threads import LARGE, in_parallel

# Kernels pack an id and three flag bits into one int32.
MAX_SIZE = 2**28 - 1

_Scalar = TypeVar("_Scalar", bound=np.generic)
_INT32 = np.dtype(np.int32)
_UNSIGNED = {np.dtype(f"{kind}{size}"): np.dtype(f"u{size}") for kind in "iu" for size in (4, 8)}
_PIECE = 1 << 15  # rows


def ints(size: int) -> Ints:
    """Return uninitialised int32 storage."""
    return np.empty(size, _INT32)


def grown(array: Any) -> Ints:
    """Return a copy of twice the length, and at least 8, whose new entries are -1."""
    longer = np.full(max(8, 2 * len(array)), -1, np.int32)
    longer[: len(array)] = array
    return longer


def offsets(sizes: Any) -> Ints:
    """Return the prefix sums of `sizes` from 0: where each run starts, and where the last ends."""
    start = np.zeros(len(sizes) + 1, np.int32)
    np.cumsum(sizes, out=start[1:])
    return start


def spans(first: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Return the concatenation of `range(first[i], first[i] + sizes[i])` over all i."""
    before = np.cumsum(sizes) - sizes
    return np.asarray(np.repeat(first - before, sizes) + np.arange(sizes.sum()))


def records(size: int, fields: str) -> Any:
    """Return uninitialised records of the named int32 fields. A .pxd declares their struct."""
    if UNCOMPILED:  # NumPy's records have attributes of their own, such as `item` and `size`
        return [SimpleNamespace(**dict.fromkeys(fields.split(), 0)) for _ in range(size)]
    return np.recarray(size, np.dtype([(field, np.int32) for field in fields.split()]))


def frozen(array: npt.NDArray[_Scalar]) -> npt.NDArray[_Scalar]:
    """Return a view of `array` that cannot be made writable again. Kernels trust what it holds."""
    return np.asarray(array.data.toreadonly())


def require_size(count: int, what: str) -> None:
    if count > MAX_SIZE:
        raise InputError(f"{count:,} {what} are too many: the limit is {MAX_SIZE:,}")


def require_unmasked(values: Any, what: str) -> None:
    """Reject masked entries: conversion would silently use whatever lies under the mask."""
    if isinstance(values, np.ndarray) and np.any(getattr(values, "mask", False)):
        raise InputError(f"{what} must have no masked entries")


def plain_indices(array: np.ndarray, bound: int) -> Ints | None:
    """Return the result of `index_array` by a fast path, or None if that does not apply."""
    unsigned = _UNSIGNED.get(array.dtype)  # under which a negative number is too large
    if unsigned is None or not 0 < array.size <= 2 * MAX_SIZE:
        return None
    if array.size < LARGE:
        copy = array.astype(_INT32, "C")
        source = (copy if array.itemsize == 4 else array).view(unsigned)
        return copy if source.item(source.argmax()) < bound else None  # `max` is slow to start
    result = np.empty(array.shape, _INT32)

    def largest_copied(rows: slice) -> int:
        """Copy `rows` and return their maximum, in chunks that stay in the cache."""
        largest, given, wanted = 0, array[rows], result[rows]
        for i in range(0, len(given), _PIECE):
            part, piece = given[i : i + _PIECE], wanted[i : i + _PIECE]
            piece[...] = part
            largest = max(largest, (piece if array.itemsize == 4 else part).view(unsigned).max())
        return largest

    halves = slice(len(array) // 2), slice(len(array) // 2, None)
    found = in_parallel(*(partial(largest_copied, half) for half in halves), size=array.size // 8)
    return result if max(found) < bound else None


def index_array(values: object, bound: int, what: str) -> Ints:
    """Return a private int32 copy of `values`, each checked to be in 0..bound-1."""
    require_unmasked(values, what)
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{what} must be a rectangular array of integers") from None
    if array.size and array.dtype.kind not in "iu":
        raise InputTypeError(f"{what} must hold integers, not {array.dtype}")
    # int32 is copied first and checked after, so that another thread cannot get in between.
    source = np.array(array, order="C") if array.dtype == np.int32 else array
    if source.size and (source.min() < 0 or source.max() >= bound):
        where = np.argwhere((source < 0) | (source >= bound))[0].tolist()
        valid = f"0..{bound - 1}" if bound else "the empty range"
        raise InputError(f"{what}{where} is {source[tuple(where)]}, outside {valid}")
    return np.asarray(source, np.int32, order="C")
