cimport cython
from planum.core.kernel cimport ConstInts, Ints
from planum.planarity.edge_addition.addition cimport EdgeAddition
from planum.planarity.edge_addition.isolation cimport Isolation


cdef enum:
    FREE = -1
    GONE = -2


@cython.final
cdef class Skewness:
    cdef readonly int bound
    cdef readonly bint exact
    cdef int n, m, girth, level, whole
    cdef ConstInts tail
    cdef Ints state, choice, left, taken, through, first, cuts, listed, packed, met
    cdef EdgeAddition test
    cdef Isolation isolation

    cdef int step(self) except -1 nogil
    cdef int is_planar(self) except -1 nogil
    cdef void enter(self) noexcept nogil
    cdef void narrow(self) noexcept nogil
    cdef void leave(self) noexcept nogil
    cdef void take_out(self, int e) noexcept nogil
    cdef void put_back(self, int e, int level) noexcept nogil
