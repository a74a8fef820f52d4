cimport cython
from planum.core.kernel cimport ConstFloats, ConstInts, Ints


@cython.final
cdef class PlaneSweep:
    cdef ConstFloats xy
    cdef ConstInts tail, rank
    cdef Ints child, up
    cdef readonly int culprit, other
    cdef int top

    cdef inline int turn(self, int a, int b, int c) noexcept nogil
    cdef int sort_run(self, Ints darts, Ints spare, int begin, int end) except -1 nogil
    cdef bint precedes(self, int a, int b) noexcept nogil
    cdef bint pass_node(self, int v, ConstInts darts, int begin, int end, Ints below) noexcept nogil
    cdef void insert(self, int e, int lower, int upper) noexcept nogil
    cdef void remove(self, int e) noexcept nogil
    cdef void rotate_up(self, int e) noexcept nogil
    cdef void replace(self, int old, int new) noexcept nogil
    cdef inline int rightward(self, int e) noexcept nogil
    cdef bint cross(self, int e, int f) noexcept nogil
