from planum.core.kernel cimport ConstInts, Ints
from planum.core.search cimport DepthFirstSearch


cdef class BlockwiseTest:
    cdef DepthFirstSearch search
    cdef Ints block_above, local, size, start, grouped, copies, result
    cdef Ints tail, dart, parent, entry, low, succ, last
    cdef Ints entries_to, next_place, block_of, result_before, some_dart
    cdef int blocks, copied, n, m
    cdef bint proving

    cdef int test(self) except -1 nogil
    cdef int embed(self) except -1 nogil
    cdef int test_blocks(self) except -1 nogil
    cdef int group_edges(self) except -1 nogil
    cdef void load(self, int block) noexcept nogil
    cdef void append(self, int v, int d) noexcept nogil
    cdef void store_rotation(self) noexcept nogil
    cdef void join_blocks(self) noexcept nogil
    cdef int anchor(self, int v) noexcept nogil
    cdef void restore_parallel_edges(self) noexcept nogil
    cdef void restore_loops(self, ConstInts tail) noexcept nogil
