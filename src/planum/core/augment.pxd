cimport cython
from planum.core.kernel cimport Bytes, ConstInts, Ints
from planum.core.compact cimport CompactMap


@cython.final
cdef class Augmentation:
    cdef CompactMap compact
    cdef Ints tail, succ, twin, corner, mark
    cdef int old, size

    cdef void connect(self) noexcept nogil
    cdef int biconnect(self, Bytes seen) except -1 nogil
    cdef void cut_repeats(self, int start, Bytes seen) noexcept nogil
    cdef int triangulate(self) except -1 nogil
    cdef inline void clip_ears(self, int v, int c1) noexcept nogil
    cdef inline int step(self, int c) noexcept nogil
    cdef inline int insert(self, int a, int b) noexcept nogil
    cdef inline void attach(self, int k, int v) noexcept nogil
    cdef void translate(self, ConstInts tail, Ints old_succ) noexcept nogil
