cimport cython
from planum.core.kernel cimport ConstInts, Ints


@cython.final
cdef class GabowMyers:
    cdef readonly Ints row
    cdef readonly long long accesses
    cdef ConstInts tail, edge
    cdef Ints first, dart, below, above, inside, deleted, chosen, tried, base, place, extent
    cdef int n, top, size, count
    cdef long long grown
    cdef bint finished

    cdef inline bint next_tree(self) except -1 nogil
    cdef inline void grow(self) noexcept nogil
    cdef inline void enter(self, int v) noexcept nogil
    cdef inline void leave(self, int v) noexcept nogil
    cdef inline void remember_tree(self) noexcept nogil
    cdef inline bint is_bridge(self, int v) noexcept nogil
    cdef inline void push(self, int d) noexcept nogil
    cdef inline void unlink(self, int d) noexcept nogil
    cdef inline void relink(self, int d) noexcept nogil
