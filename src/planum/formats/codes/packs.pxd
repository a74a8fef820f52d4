cimport cython
from planum.core.kernel cimport ConstBytes, Index, Ints, Longs


@cython.final
cdef class _RecordDecoder:
    cdef ConstBytes data
    cdef Ints tail, succ, waiting, found
    cdef Longs rows
    cdef Index width, at
    cdef int darts
    cdef bint little

    cdef bint read_records(self, Index count) noexcept nogil
    cdef inline bint read_list(self, int v, int base, Index n) noexcept nogil
    cdef inline int dart_to(self, int v, int w) noexcept nogil
    cdef inline Index entry(self, Index k) noexcept nogil
