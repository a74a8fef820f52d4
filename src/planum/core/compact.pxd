cimport cython
from planum.core.kernel cimport Bytes, ConstInts, Ints


@cython.final
cdef class CompactMap:
    cdef readonly int n, slots, reached, components
    cdef readonly Ints node, first, entry, root, head, twin, dart
    cdef Ints state, source

    cdef void sort_darts(self, Ints located, Ints start, Ints record) noexcept nogil
    cdef int search(self, Ints record) except -1 nogil
    cdef inline void enter(self, int c, int v, int entry) noexcept nogil
    cdef int count_faces(self, Bytes seen) except -1 nogil
