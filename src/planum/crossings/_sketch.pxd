cimport cython
from planum.core.dual_search cimport DualSearch
from planum.core.kernel cimport ConstFloats, ConstInts, Floats, Ints, Longs
from planum.core.rotation cimport Rotation


@cython.final
cdef class Sketch:
    cdef readonly Rotation plane
    cdef DualSearch search
    cdef ConstInts tail
    cdef ConstFloats weight
    cdef Ints first, owner, spare, pool, place, wanted, target, path, listed, stack
    cdef Longs used
    cdef Floats segment_weight
    cdef readonly int n, m, crossings
    cdef int segments, spare_count, targets, anchor
    cdef readonly double cost

    cdef inline int onward(self, int d) noexcept nogil
    cdef double length(self, int a) noexcept nogil
    cdef int end_of(self, int d) noexcept nogil
    cdef int erase(self, int e) noexcept nogil
    cdef void dissolve(self, int x) noexcept nogil
    cdef void want(self, int a) noexcept nogil
    cdef int draw_wanted(self, int v) except -1 nogil
    cdef int plan(self) noexcept nogil
    cdef int tour(self, int start, int count) noexcept nogil
    cdef int draw(self, int a, int here, int steps) noexcept nogil
    cdef inline int new_segment(self, int a) noexcept nogil
    cdef inline void free_segment(self, int d) noexcept nogil
    cdef inline int new_crossing(self) noexcept nogil
