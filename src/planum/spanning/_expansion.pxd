cimport cython
from planum.core.kernel cimport Ints


@cython.final
cdef class ChainExpansion:
    cdef readonly Ints row
    cdef object core
    cdef Ints trees, start, member, chain, present, absent, gap
    cdef int width, chains, waiting, used, missing

    cdef inline void load(self) noexcept nogil
    cdef inline bint move_gaps(self) noexcept nogil
