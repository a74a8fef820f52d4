cimport cython
from planum.core.kernel cimport Ints
from planum.drawing._styles.layered.rows cimport LayeredRows


@cython.final
cdef class Events:
    cdef LayeredRows rows
    cdef Ints level, edge, start, stop, left, right, anchor, opener, before, later, alive, above
    cdef int events, pieces, last

    cdef void sweep(self) noexcept nogil
    cdef int pass_node(self, int v, int cursor, int gap) noexcept nogil
    cdef void absorb(self, int x, int first, int last) noexcept nogil
    cdef int emit(self, int x, int e, int cursor, int heir) noexcept nogil
    cdef inline void list_after(self, int place, int x) noexcept nogil
