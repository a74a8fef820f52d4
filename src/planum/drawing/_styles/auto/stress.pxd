cimport cython
from planum.core.kernel cimport ConstBytes, ConstFloats, ConstInts, Floats, Ints


@cython.final
cdef class Stress:
    cdef Floats xy
    cdef ConstFloats spacing, share, length
    cdef ConstInts pivot, start, head
    cdef ConstBytes pinned
    cdef Ints first, after
    cdef int n, pivots, mask
    cdef double fx, fy, weight, far

    cdef int sweep(self, double repulsion) except -1 nogil
    cdef inline void add_term(self, int v, int w, double wanted, double weight) noexcept nogil
    cdef void add_repulsion(self, int v, double repulsion) noexcept nogil
    cdef inline int bucket(self, int v, int right, int up) noexcept nogil
