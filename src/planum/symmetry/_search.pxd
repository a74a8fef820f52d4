cimport cython
from planum.core.kernel cimport Bytes, Index, Ints
from planum.core.union_find cimport UnionFind
from planum.symmetry._starts cimport Starts
from planum.symmetry._walks cimport FlagWalks


@cython.final
cdef class FlagSearch:
    cdef FlagWalks walks
    cdef Starts starts
    cdef UnionFind orbits
    cdef Ints flags, index, source, target
    cdef Bytes tried
    cdef int best, order, generators

    cdef int run(self, bint mirror) except -1 nogil
    cdef int challenge(self, int flag) except -1 nogil
    cdef int merge_orbits(self) except -1 nogil
