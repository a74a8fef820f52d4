"""An event queue with integer times. Events that are due leave first in, first out.

Unlike `core.heap` it has exact 64-bit keys, and holds each item once.

ring[i]          a ring buffer of the `waiting` items that are due, from `front` on
is_due[x]        item -> whether it is in the ring
item[i], at[i]   slot -> an item for later, and its time; a binary heap, for i < size
slot[x]          item -> its slot; -1 if it has none
"""

import cython
import numpy as np

from planum.core.arrays import ints


@cython.final
@cython.cclass
class EventQueue:
    """An event queue for the items 0..count-1, which starts at time 0."""

    def __init__(self, count: int) -> None:
        self.ring, self.is_due = ints(count), np.zeros(count, np.uint8)
        self.item, self.at = ints(count), np.empty(count, np.int64)
        self.slot = np.full(count, -1, np.int32)
        self.now = self.front = self.waiting = self.size = 0

    def add(self, x: cython.int) -> cython.void:
        """Make x due now."""
        if not self.is_due[x]:
            self.is_due[x] = 1
            i: cython.Py_ssize_t = self.front + self.waiting
            self.ring[i if i < len(self.ring) else i - len(self.ring)] = x
            self.waiting += 1

    def schedule(self, x: cython.int, time: cython.longlong) -> cython.void:
        """Make x due at a later time, unless it will be due before."""
        i: cython.Py_ssize_t = self.slot[x]
        if i < 0:
            i = self.size
            self.size += 1
        elif self.at[i] <= time:
            return
        while i > 0 and self.at[(i - 1) >> 1] > time:
            self.put(i, self.item[(i - 1) >> 1], self.at[(i - 1) >> 1])
            i = (i - 1) >> 1
        self.put(i, x, time)

    def next_due(self) -> cython.int:
        """Remove and return the next item, and advance `now` to it. There must be one."""
        if self.waiting == 0:
            self.now = self.at[0]
            while self.size > 0 and self.at[0] == self.now:
                self.add(self.pop())
        x: cython.int = self.ring[self.front]
        self.front = self.front + 1 if self.front + 1 < len(self.ring) else 0
        self.waiting -= 1
        self.is_due[x] = 0
        return x

    def pop(self) -> cython.int:
        top: cython.int = self.item[0]
        self.size -= 1
        time: cython.longlong = self.at[self.size]
        i: cython.Py_ssize_t = 0
        child: cython.Py_ssize_t = 1
        while child < self.size:
            child += child + 1 < self.size and self.at[child + 1] < self.at[child]
            if self.at[child] >= time:
                break
            self.put(i, self.item[child], self.at[child])
            i = child
            child = 2 * i + 1
        self.put(i, self.item[self.size], time)
        self.slot[top] = -1
        return top

    def put(self, i: cython.Py_ssize_t, x: cython.int, time: cython.longlong) -> cython.void:
        self.item[i], self.at[i], self.slot[x] = x, time, i
