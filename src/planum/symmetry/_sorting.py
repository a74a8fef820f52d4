"""A merge sort for kernels, quick on a few items and linear on sorted ones."""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Index, poll
else:
    from planum.core.kernel import Index, poll


@cython.final
@cython.cclass
class Strings:
    """Strings of non-negative integers, ordered by length and then lexicographically.

    pool[i]     the entries, for i < size
    start[s]    string -> i   its entries are pool[start[s] : start[s + 1]], for s < count
    order[k]    the strings in ascending order, after `sort`
    """

    def __init__(self, max_strings: int, max_entries: int) -> None:
        self.pool = ints(max_entries)
        self.start = np.zeros(max_strings + 1, np.int64)
        self.order = ints(max_strings)
        self.spare = ints(max_strings)
        self.clear()

    def clear(self) -> cython.void:
        self.count = self.size = 0

    def put(self, value: cython.int) -> cython.void:
        self.pool[self.size] = value
        self.size += 1

    def close(self) -> cython.void:
        """End the string that `put` has been adding to."""
        self.order[self.count] = self.count
        self.count += 1
        self.start[self.count] = self.size

    def compare(self, a: Index, b: Index) -> cython.int:
        i: Index = self.start[a]
        j: Index = self.start[b]
        end: Index = self.start[a + 1]
        if end - i != self.start[b + 1] - j:
            return -1 if end - i < self.start[b + 1] - j else 1
        while i < end:
            if self.pool[i] != self.pool[j]:
                return -1 if self.pool[i] < self.pool[j] else 1
            i += 1
            j += 1
        return 0

    def precedes(self, a: Index, b: Index) -> cython.bint:
        return self.compare(a, b) < 0

    def sort(self) -> cython.int:
        return merge_sort(self)


@cython.final
@cython.cclass
class Pairs:
    """Pairs of non-negative integers, packed in order[: count], sorted by key and then by value."""

    def __init__(self, max_pairs: int) -> None:
        self.order = np.empty(max_pairs, np.int64)
        self.spare = np.empty(max_pairs, np.int64)
        self.count = 0

    def put(self, key: cython.int, value: cython.int) -> cython.void:
        self.order[self.count] = cython.cast(cython.longlong, key) << 31 | cython.cast(
            cython.longlong, value
        )
        self.count += 1

    def key(self, i: Index) -> cython.int:
        return cython.cast(cython.int, self.order[i] >> 31)

    def value(self, i: Index) -> cython.int:
        return cython.cast(cython.int, self.order[i] & 0x7FFFFFFF)

    def precedes(self, a: cython.longlong, b: cython.longlong) -> cython.bint:
        return a < b

    def sort(self) -> cython.int:
        return merge_sort(self)


if not cython.compiled:
    Sortable = Strings | Pairs  # a fused type in the .pxd, so each class gets its own C code


def merge_sort(items: Sortable) -> cython.int:
    """Sort `items.order` by `items.precedes`, stably and bottom-up."""
    width: Index = 1
    while width < items.count:
        low: Index = 0
        while low + width < items.count:
            poll(low + width - 1)
            merge(items, low, low + width, min(low + 2 * width, items.count))
            low += 2 * width
        width *= 2
    return 0


def merge(items: Sortable, low: Index, middle: Index, high: Index) -> cython.void:
    if not items.precedes(items.order[middle], items.order[middle - 1]):
        return
    i: Index
    for i in range(low, middle):
        items.spare[i] = items.order[i]
    i = low
    j: Index = middle
    while i < middle:
        if j < high and items.precedes(items.order[j], items.spare[i]):
            items.order[i + j - middle] = items.order[j]
            j += 1
        else:
            items.order[i + j - middle] = items.spare[i]
            i += 1
