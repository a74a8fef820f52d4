cimport cython
from planum.core.kernel cimport Bytes, ConstFloats, ConstInts, Floats, Ints


@cython.final
cdef class Band:
    cdef int n, slots
    cdef ConstInts start, far
    cdef ConstFloats weight
    cdef Floats ahead, work
    cdef Ints group
    cdef Bytes taken

    cdef int look_ahead(self) except -1 nogil
    cdef int decide(self, ConstFloats chances) except -1 nogil
    cdef void rename(self, int old, int heir) noexcept nogil
    cdef void load(self, int v, int first) noexcept nogil
    cdef void eliminate(self, int s) noexcept nogil
