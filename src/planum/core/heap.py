"""A binary min-heap of integer items with floating-point keys.

There is no decrease-key: push the item again, and skip it when it comes out a second time.

key[i], item[i]   slot -> its entry, for i < size; no key is less than that of slot (i - 1) // 2
"""

import cython
import numpy as np

from planum.core.arrays import ints


@cython.final
@cython.cclass
class Heap:
    """A min-heap of up to `capacity` entries."""

    def __init__(self, capacity: int) -> None:
        self.key = np.empty(capacity)
        self.item = ints(capacity)
        self.size = 0

    def push(self, item: cython.int, key: cython.double) -> cython.void:
        i: cython.Py_ssize_t = self.size
        self.size += 1
        while i > 0 and self.key[(i - 1) >> 1] > key:
            self.key[i] = self.key[(i - 1) >> 1]
            self.item[i] = self.item[(i - 1) >> 1]
            i = (i - 1) >> 1
        self.key[i] = key
        self.item[i] = item

    def pop(self) -> cython.int:
        """Remove and return the item with the least key, which is key[0]."""
        top: cython.int = self.item[0]
        self.size -= 1
        key: cython.double = self.key[self.size]
        i: cython.Py_ssize_t = 0
        child: cython.Py_ssize_t = 1
        while child < self.size:
            child += child + 1 < self.size and self.key[child + 1] < self.key[child]
            if self.key[child] >= key:
                break
            self.key[i] = self.key[child]
            self.item[i] = self.item[child]
            i = child
            child = 2 * i + 1
        self.key[i] = key
        self.item[i] = self.item[self.size]
        return top
