cimport cython
from planum.core.kernel cimport ConstInts, Ints


@cython.final
cdef class LayeredRows:
    cdef ConstInts end, darts, first, cross_weight
    cdef Ints cell, size, rank, degree, gone, slot, near_face, far_face, wire, goal
    cdef int n, most_degree, m, count, wires
    cdef Py_ssize_t capacity
    cdef readonly long long work

    cdef void lay_wires(self, int r, int direction) noexcept nogil
    cdef inline void lay(self, int d, int r, int position) noexcept nogil
    cdef inline void swap(self, int i) noexcept nogil
    cdef void insert(self, int r, int gap, int item) noexcept nogil
    cdef void take_out(self, int v, int top, int bottom) noexcept nogil
    cdef void set_gone(self, int v, int gone) noexcept nogil
    cdef inline int position(self, int r, int item) noexcept nogil
