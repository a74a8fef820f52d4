cimport cython
from planum.core.kernel cimport Bytes, ConstInts, Floats, Ints
from planum.core.random cimport Random


@cython.final
cdef class SegmentGrid:
    cdef Floats xy
    cdef Ints tail, first, after, item, seen, near, edge, met
    cdef Bytes live, spared
    cdef int n, segments, columns, rows, entries, stamp, found, crossed, others, tally
    cdef double left, bottom, cell, clearance, gap, crossing_cost

    cdef int walk(self, int a, int b, double margin, int entering) except -1
    cdef int enter(self, int cell, int s) except -1
    cdef inline int column(self, double x) noexcept
    cdef inline int row(self, double y) noexcept
    cdef int inspect(self, int a, int b) except -1
    cdef bint cross(self, int a, int b, int c, int d) noexcept
    cdef double distance(self, int p, int a, int b) noexcept
    cdef bint shortcut(self, int s, int last, Ints onward) except -1
    cdef double cost(self, int v, ConstInts darts, int begin, int end) except -1
