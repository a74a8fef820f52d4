cimport cython
from planum.core.kernel cimport ConstInts, Ints
from planum.core.random cimport Random


@cython.final
cdef class Flips:
    cdef readonly int missing
    cdef int n
    cdef ConstInts tail
    cdef Ints ends, apex, cover
    cdef Random random

    cdef inline void flip(self, int i, double chance) noexcept nogil
    cdef inline void set_face(self, int base, int a, int b, int c) noexcept nogil
