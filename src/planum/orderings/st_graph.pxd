cimport cython
from planum.core.kernel cimport ConstInts, Ints


@cython.final
cdef class StGraph:
    cdef int n, m
    cdef readonly Ints number, origin
    cdef Ints tail, first_in, first_out, out

    cdef void number_vertices(self, int n, Ints parent, Ints low) noexcept nogil
    cdef void sort_edges(self, int n, int m, ConstInts tail) noexcept nogil
