cimport cython
from planum.core.kernel cimport ConstFloats, ConstInts, Floats, Ints
from planum.drawing._styles.auto.mesh cimport ScaffoldMesh


@cython.final
cdef class Relaxation:
    cdef ScaffoldMesh mesh
    cdef Floats x, y, claim, drawn
    cdef Ints tail, succ, pred, out, beside
    cdef ConstFloats size, length, weight, share, spacing, offset, goal, tie
    cdef ConstInts nodes, pivot, onward
    cdef int n, m, pivots, sweeps, refresh
    cdef double fx, fy, kxx, kxy, kyy, strain
    cdef public double pull, hooke, splay, straight, core, firm, grip

    cdef void find_sides(self, ConstInts degree) noexcept
    cdef inline void add_angular_force(self, int d, double sign) noexcept nogil
    cdef int sweep(self) except -1 nogil
    cdef void move(self, int v) noexcept nogil
    cdef inline void update_pivot_force(self, int v) noexcept nogil
    cdef inline void add_anchor_force(self, int v) noexcept nogil
    cdef inline void add_spring_force(self, int d) noexcept nogil
    cdef inline void add_edge_repulsion(self, int v, int w, int d) noexcept nogil
    cdef inline void add_straightening(self, int d, bint at_tail) noexcept nogil
