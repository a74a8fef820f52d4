cimport cython
from planum.core.kernel cimport Floats, Ints
from planum.core.rotation cimport Rotation
from planum.drawing._styles.auto.coarsening cimport Coarsening


@cython.final
cdef class ScaffoldMesh:
    cdef readonly Rotation rotation
    cdef Floats x, y
    cdef Ints tail, succ, pred, out
    cdef int n, m, darts, blocking

    cdef void make_delaunay(self) noexcept nogil
    cdef void move_frame(self, double cx, double cy, double reach) noexcept nogil
    cdef void shift(self, int v, double dx, double dy) noexcept nogil
    cdef inline double advance(self, int v, double dx, double dy) noexcept nogil
    cdef inline bint should_flip(self, int d) noexcept nogil
    cdef inline double area(self, int a, int b, int c) noexcept nogil
    cdef void split(self, Coarsening levels) noexcept nogil
    cdef int widest_corner(self, int first, int end) noexcept nogil
    cdef void step_out(self, int w, int right, int left, double wanted) noexcept nogil
    cdef inline int or_scaffold(self, int d) noexcept nogil
