cimport cython
from planum.core.kernel cimport Ints, Longs
from planum.subgraphs._plane cimport PlaneSubgraph


@cython.final
cdef class Greedy:
    cdef PlaneSubgraph plane
    cdef Ints waiting, tour, root, up, corner, queue
    cdef Longs goal, reached, met, scanned
    cdef readonly int size, done
    cdef int streak, queued, low, high
    cdef long long stamp, work

    cdef void plant_tree(self, Ints order) noexcept nogil
    cdef inline int find(self, int v) noexcept nogil
    cdef int advance(self) except -1 nogil
    cdef int take_longest_run(self, int most) except -1 nogil
    cdef int fits(self, int length) except -1 nogil
    cdef int offer(self, int e) except -1 nogil
    cdef bint may_fit(self, int u, int v, long long query) noexcept nogil
    cdef bint flip_from(self, int first, int u, long long query) noexcept nogil
    cdef inline int side(self, int corner) noexcept nogil
    cdef int reembed(self) except -1 nogil
