cimport cython
from planum.core.kernel cimport ConstFloats, Floats, Ints
from planum.core.rotation cimport Rotation


@cython.final
cdef class Relaxation:
    cdef Rotation mesh
    cdef Floats x, y, spacing, pull
    cdef ConstFloats length
    cdef Ints tail, succ, pred, out, pivot
    cdef int n, m, darts, pivots
    cdef double fx, fy, kxx, kxy, kyy, strain, far, taut

    cdef int sweep(self) except -1 nogil
    cdef void move_frame(self) noexcept nogil
    cdef void move(self, int v) noexcept nogil
    cdef inline void feel_pivots(self, int v) noexcept nogil
    cdef inline void feel_neighbour(self, int d) noexcept nogil
    cdef inline void feel_wall(self, int v, int w, int d) noexcept nogil
    cdef inline void shift(self, int v, double dx, double dy) noexcept nogil
    cdef inline bint should_flip(self, int d) noexcept nogil
    cdef inline void flip(self, int d) noexcept nogil
    cdef inline double area(self, int a, int b, int c) noexcept nogil
