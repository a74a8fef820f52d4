cimport cython
from planum.core.kernel cimport ConstFloats, ConstInts, Floats, Ints
from planum.drawing._styles.auto.mesh cimport Mesh


@cython.final
cdef class Relaxation:
    cdef Mesh mesh
    cdef Floats x, y, claim, drawn
    cdef Ints tail, succ, pred, out, beside
    cdef ConstFloats size, length, weight, share, spacing, offset, goal, tie
    cdef ConstInts nodes, pivot, onward
    cdef int n, m, pivots, sweeps, refresh
    cdef double fx, fy, kxx, kxy, kyy, strain
    cdef public double pull, hooke, splay, straight, core, firm, grip

    cdef void find_sides(self, ConstInts degree) noexcept
    cdef inline void feel_angles(self, int d, double sign) noexcept nogil
    cdef int sweep(self) except -1 nogil
    cdef void move(self, int v) noexcept nogil
    cdef inline void ask_pivots(self, int v) noexcept nogil
    cdef inline void feel_tie(self, int v) noexcept nogil
    cdef inline void feel_neighbour(self, int d) noexcept nogil
    cdef inline void feel_wall(self, int v, int w, int d) noexcept nogil
    cdef inline void feel_bend(self, int d, bint at_tail) noexcept nogil
