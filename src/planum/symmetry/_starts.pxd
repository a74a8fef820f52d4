cimport cython
from planum.core.kernel cimport Index, Ints, Longs
from planum.symmetry._sorting cimport Pairs, Strings
from planum.symmetry._walks cimport FlagWalks


@cython.final
cdef class Starts:
    cdef FlagWalks walks
    cdef Strings keys
    cdef Pairs touched
    cdef Ints at, table, slot, weight, kind, flags, where, cell, first, end, marked, images
    cdef Longs key
    cdef Index count, kinds, cells, few
    cdef bint mirror

    cdef int choose(self, bint mirror) except -1 nogil
    cdef int classify(self) except -1 nogil
    cdef inline Index write_key(self, Index d) noexcept nogil
    cdef inline long long compare(self, Index a, Index b) noexcept nogil
    cdef inline int leaning(self, Index d) noexcept nogil
    cdef int refine(self) except -1 nogil
    cdef int open_cells(self) except -1 nogil
    cdef int split_by(self, Index c, bint turning) except -1 nogil
    cdef inline void mark(self, int flag) noexcept nogil
    cdef void split(self, Index c) noexcept nogil
