cimport cython
from planum.core.heap cimport Heap
from planum.core.kernel cimport ConstInts, Ints, Longs


@cython.final
cdef class MinCostFlow:
    cdef ConstInts tail
    cdef Ints darts, start, cursor, path
    cdef Heap heap
    cdef Longs room, cost, excess, potential, distance, entered
    cdef int n
    cdef long long stamp, unsent

    cdef int solve(self, long long most_sweeps) except -1 nogil
    cdef bint update_potentials(self) noexcept nogil
    cdef bint push_from(self, int source) noexcept nogil
    cdef inline long long slack(self, int d) noexcept nogil
