cimport cython
from planum.core.kernel cimport Bytes, ConstFloats, ConstInts, Ints


cdef enum:
    INSIDE = 1
    FIXED = 2


@cython.final
cdef class Exchanges:
    cdef int n, leaving, entering
    cdef ConstInts tail
    cdef ConstFloats weight
    cdef Ints first, dart, above, depth, top, queue
    cdef Bytes lightest, state

    cdef void hang(self) noexcept nogil
    cdef void search(self) noexcept nogil
    cdef inline int climb(self, int v) noexcept nogil
