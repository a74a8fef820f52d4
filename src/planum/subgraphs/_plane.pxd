cimport cython
from planum.core.kernel cimport ConstInts, Ints
from planum.core.rotation cimport Rotation
from planum.planarity.edge_addition.addition cimport EdgeAddition
from planum.planarity.edge_addition.replay cimport Replay


@cython.final
cdef class PlaneSubgraph:
    cdef int n, m, count
    cdef ConstInts tail
    cdef Ints edge, place, succ, pred, face, out, packed
    cdef Rotation rotation
    cdef EdgeAddition test
    cdef Replay replay

    cdef bint has(self, int e) noexcept nogil
    cdef void swap(self, int i, int j) noexcept nogil
    cdef void enlist(self, int e) noexcept nogil
    cdef int is_planar(self) except -1 nogil
    cdef int adopt_embedding(self) except -1 nogil
    cdef void insert(self, int d, int here, int there) noexcept nogil
    cdef void remove(self, int e) noexcept nogil
