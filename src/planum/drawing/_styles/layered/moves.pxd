cimport cython
from planum.core.kernel cimport ConstFloats, ConstInts, Floats, Ints, Longs
from planum.core.random cimport Random
from planum.drawing._styles.layered.rows cimport LayeredRows

cdef enum:
    REACH = 4
    SHIFT = 24


@cython.final
cdef class Reinsertion:
    cdef LayeredRows rows
    cdef Random random
    cdef ConstInts min_span, group, side, parent, after, sibling, freedom
    cdef ConstFloats weight
    cdef Floats total
    cdef Longs at_gap, at_face, key
    cdef Ints origin, via, active, owner
    cdef int n, low, high, top, bottom
    cdef Py_ssize_t stride
    cdef bint has_groups
    cdef public double span_cost, noise

    cdef void move(self, int v) noexcept nogil
    cdef bint find_rows(self, int v) noexcept nogil
    cdef void add_costs(self, int v, int direction) noexcept nogil
    cdef void cross_strip(self, int r, int direction, int paths) noexcept nogil
    cdef void find_owners(self, int r) noexcept nogil
    cdef void charge_frames(self, int v, int r, int paths) noexcept nogil
    cdef void put_back(self, int v) noexcept nogil
    cdef void route(self, int v, int direction) noexcept nogil
    cdef void lay_paths(self, int v, int direction, int last) noexcept nogil
