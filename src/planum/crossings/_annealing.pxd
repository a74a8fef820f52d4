cimport cython
from planum.core.kernel cimport ConstInts, Floats, Ints, Longs
from planum.core.random cimport Random
from planum.crossings._sketch cimport Sketch
from planum.crossings._survey cimport BitParallelCosts


@cython.final
cdef class StarAnnealing:
    cdef Sketch sketch
    cdef BitParallelCosts survey
    cdef Random random
    cdef Ints arcs, start, candidate
    cdef Floats held, total
    cdef Longs met, tried
    cdef long long stamp, turn
    cdef double temperature, greed, least_cost
    cdef public double unit

    cdef int pick_node(self) noexcept nogil
    cdef bint is_due(self, int v) noexcept nogil
    cdef int move_node(self, int v) except -1 nogil
    cdef int choose_face(self, int v, double budget, int home) noexcept nogil
    cdef int surveyed_corner(self, int v, double cost) noexcept nogil
    cdef inline int pick(self, Floats total, int count) noexcept nogil
    cdef int reroute(self, int a) except -1 nogil
    cdef bint is_tangled(self, int e) noexcept nogil
