cimport cython
from planum.core.kernel cimport ConstInts, Index, Ints
from planum.planarity.edge_addition.addition cimport EdgeAddition
from planum.planarity.edge_addition.replay cimport Replay
from planum.symmetry._search cimport FlagSearch
from planum.symmetry._walks cimport FlagWalks


@cython.final
cdef class Polyhedra:
    cdef EdgeAddition test
    cdef Replay replay
    cdef FlagSearch search
    cdef FlagWalks walks
    cdef ConstInts tail, rotation
    cdef Ints own, succ, degree, face, side, met

    cdef bint load(self, ConstInts tail, Index first, int base, int n, int m) noexcept nogil
    cdef bint is_polyhedron(self, int n, int m) noexcept nogil
    cdef int list_nodes(self, Ints order, int base) except -1 nogil
