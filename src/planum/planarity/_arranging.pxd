cimport cython
from planum.core.kernel cimport ConstInts, Ints


@cython.final
cdef class Arranging:
    cdef ConstInts kind, start, tail, edge, twin, plain, group, first, size, digits
    cdef Ints succ, pred, row, opens, stack, cursor, missing, out
    cdef int read

    cdef inline int digit(self) noexcept nogil
    cdef inline void follow(self, int d, int after) noexcept nogil
    cdef void order_bond(self, int first, int end) noexcept nogil
    cdef void glue(self) noexcept nogil
    cdef void nest(self, int begin, int end) noexcept nogil
    cdef inline void place(self, int k, int i) noexcept nogil
