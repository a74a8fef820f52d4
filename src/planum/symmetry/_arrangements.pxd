cimport cython
from planum.core.kernel cimport Index, Ints


@cython.final
cdef class Arrangements:
    cdef Ints children, first, end, notes
    cdef Index nodes, size, noted
    cdef bint noting

    cdef int put(self, int item) except -1 nogil
    cdef void close(self, Index item, Index begin) noexcept nogil
    cdef int note(self, Index source, Index target, Index length) except -1 nogil
    cdef Index pair_children(self, Ints stack, Index height) noexcept nogil
