cimport cython
from planum.core.kernel cimport Ints, Longs


@cython.final
cdef class Char:
    cdef readonly Ints row
    cdef readonly long long non_trees, accesses, resets
    cdef Ints first, head, edge, at, link, label, free
    cdef Longs stamp
    cdef long long labellings
    cdef int root
    cdef bint compress, labelled, started, finished

    cdef inline bint next_by_paths(self) except -1 nogil
    cdef inline bint next_by_labels(self) except -1 nogil
    cdef inline void label_neighbours(self, int k) noexcept nogil
    cdef inline void choose(self, int k, int a) noexcept nogil
