cimport cython
from planum.core.kernel cimport ConstBytes, Index, Ints, Longs

cdef enum:
    WORD = 0
    BLANK = 1
    MARK = 2
    WIDE = 3
    QUOTE = 34
    HASH = 35
    OPEN = 91
    CLOSE = 93


@cython.final
cdef class GmlParser:
    cdef bytes text
    cdef ConstBytes data, kinds
    cdef Longs bounds
    cdef Ints parent
    cdef Index size, start, stop
    cdef int count, most_depth

    cdef int read_entries(self) except -1 nogil
    cdef inline int add(self, Index key, Index key_stop, int block) except -1 nogil
    cdef inline bint advance(self) noexcept nogil
    cdef inline Index token_stop(self, Index start) noexcept nogil
    cdef bint is_wide_blank(self, Index i) noexcept nogil
