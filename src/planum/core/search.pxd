cimport cython
from planum.core.kernel cimport ConstInts, Index, Ints


cdef enum:
    LAST = 1


@cython.final
cdef class DepthFirstSearch:
    cdef readonly int n, m
    cdef int cached_nodes
    cdef readonly bint large
    cdef readonly Ints label, parent, entry, least, low, first, down
    cdef Ints alias, adjacent, cursor, state, stack, offset

    cdef int run(self, int n, int m, ConstInts tail, int start) except -1 nogil
    cdef int traverse(self, int n, int m, ConstInts tail, int start) except -1 nogil
    cdef void restore_labels(self) noexcept nogil
    cdef void list_neighbours(self, ConstInts tail) noexcept nogil
    cdef int explore(self, int u, int root) except -1 nogil
    cdef inline Index enter(self, Index u, Index v, Index parent, Index entry, Index bottom) noexcept nogil
    cdef inline void list_dart(self, Index d, Index u, Index head) noexcept nogil
    cdef inline void find_low_points(self, Index root, Index end) noexcept nogil
