cimport cython
from planum.core.kernel cimport Floats, Ints
from planum.crossings._sketch cimport Sketch


@cython.final
cdef class BitParallelCosts:
    cdef Sketch sketch
    cdef Ints whole, left, right, step, face
    cdef Floats total
    cdef unsigned long long[::1] near, passing, keep
    cdef int count, width, segments
    cdef double unit

    cdef bint run(
        self, Ints arcs, int begin, int end, double farthest, double budget
    ) noexcept nogil
    cdef inline void list_segments(self, unsigned long long lowest) noexcept nogil
    cdef inline void relax(self) noexcept nogil
    cdef inline double cost_of(
        self, unsigned long long near, Ints arcs, int begin, int end
    ) noexcept nogil
