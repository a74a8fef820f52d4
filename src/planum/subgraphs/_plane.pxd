cimport cython
from planum.core.kernel cimport ConstInts, Ints
from planum.planarity.edge_addition.addition cimport EdgeAddition
from planum.planarity.edge_addition.replay cimport Replay


@cython.final
cdef class PlaneSubgraph:
    cdef int n, m, count, spare_count
    cdef ConstInts tail
    cdef Ints edge, place, succ, pred, face, out, packed, spare
    cdef EdgeAddition test
    cdef Replay replay

    cdef bint has(self, int e) noexcept nogil
    cdef void swap(self, int i, int j) noexcept nogil
    cdef void enlist(self, int e) noexcept nogil
    cdef int is_planar(self) except -1 nogil
    cdef int adopt_embedding(self) except -1 nogil
    cdef void insert(self, int d, int here, int there) noexcept nogil
    cdef void remove(self, int e) noexcept nogil
    cdef inline void link(self, int d, int corner) noexcept nogil
    cdef inline void unlink(self, int d) noexcept nogil
    cdef inline int shorter_side(self, int d) noexcept nogil
    cdef inline void paint(self, int d, int f) noexcept nogil
