cimport cython
from planum.core.kernel cimport Bytes, ConstInts, Ints
from planum.core.random cimport Random


@cython.final
cdef class Kempe:
    cdef int palette, latest, hole, end, length, rounds
    cdef long long budget
    cdef bint planar
    cdef ConstInts first, adjacent
    cdef Ints color, uses, chain
    cdef Bytes flags
    cdef Random random

    cdef int run(self) except -1 nogil
    cdef void add_color(self) noexcept nogil
    cdef void move_hole(self, int v) noexcept nogil
    cdef int free_color(self) noexcept nogil
    cdef int search(self) except -2 nogil
    cdef int free_by_swap(self, long long reach) noexcept nogil
    cdef void perturb(self, long long reach) noexcept nogil
    cdef void flag_neighbours(self, int flag) noexcept nogil
    cdef inline void extend(self, int v) noexcept nogil
    cdef bint swap(self, int a, int b, long long reach) noexcept nogil
    cdef bint follow(self, int a, int b, long long reach) noexcept nogil
