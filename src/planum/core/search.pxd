cimport cython
from planum.core.kernel cimport ConstInts, Ints


cdef enum:
    LAST = 1


@cython.final
cdef class DepthFirstSearch:
    cdef readonly int n, m
    cdef readonly Ints label, parent, entry, least, low, first, down
    cdef Ints alias, aliased_tail, adjacent, cursor, state, waiting

    cdef int run(self, int n, int m, ConstInts tail, int start) except -1 nogil
    cdef void list_neighbours(self, ConstInts tail) noexcept nogil
    cdef int explore(self, int u, int root) except -1 nogil
    cdef inline void enter(self, int u, int v, int parent, int entry) noexcept nogil
