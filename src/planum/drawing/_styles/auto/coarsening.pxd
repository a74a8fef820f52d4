cimport cython
from planum.core.kernel cimport Bytes, ConstInts, Floats, Ints
from planum.core.rotation cimport Rotation

cdef enum:
    KEPT = 0
    GONE = 1
    LINK = 2
    LEFT = 3
    RIGHT = 4
    LEFT_TWIN = 5
    RIGHT_TWIN = 6
    FIRST = 7
    LAST = 8
    FIELDS = 9
    HUB = 48


@cython.final
cdef class Coarsening:
    cdef readonly Rotation plane
    cdef readonly Floats mass, weight
    cdef readonly Bytes outer
    cdef readonly Ints log
    cdef readonly int merges
    cdef Floats traits
    cdef Ints tail, succ, pred, degree, seen, level
    cdef int n, width, spare, stamp, levels

    cdef void merge_along(self, int w, double heaviest) noexcept nogil
    cdef void merge_across(self, int w, double heaviest) noexcept nogil
    cdef inline bint is_free(self, int v) noexcept nogil
    cdef inline bint on_triangle(self, int d) noexcept nogil
    cdef void mark_neighbours(self, int v) noexcept nogil
    cdef bint can_merge(self, int d) noexcept nogil
    cdef void merge(self, int d) noexcept nogil
    cdef void drop(self, int twin, int kept) noexcept nogil
    cdef void blend(self, int v, int w, double sign) noexcept nogil
    cdef int undo(self) noexcept nogil
