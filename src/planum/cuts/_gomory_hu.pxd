cimport cython
from planum.core.kernel cimport Bytes, ConstFloats, ConstInts, Floats, Ints, Longs


cdef enum:
    BATCH = 12
    STRIDE = 4
    NOTHING = -1
    TOO_LONG = 2


@cython.final
cdef class GomoryHu:
    cdef ConstInts first, head, twin
    cdef ConstFloats capacity
    cdef Floats flow, widest
    cdef double width, girth
    cdef Bytes is_touched
    cdef Longs mark
    cdef Ints group, size, touched, entry, scanned, queue, front, back, end, older, newer, latest
    cdef int groups, half, changed, edges
    cdef readonly int stuck
    cdef long long stamp, work, patience

    cdef inline void restart(self) noexcept nogil
    cdef inline void reach(self, int side, int f, int entry) noexcept nogil
    cdef inline int expand(self, int side) noexcept nogil
    cdef int nearest(self, int s) noexcept nogil
    cdef int minimum_cut(self, int s, int t) except -2 nogil
    cdef int augment(self, int s, int t) except -2 nogil
    cdef double along_path(self, int middle, double amount) noexcept nogil
    cdef inline double send(self, int k, double amount) noexcept nogil
    cdef void divide(self, int side, int inner, int outer) noexcept nogil
    cdef inline void attach(self, int j, int f) noexcept nogil
    cdef inline void move(self, int j, int f) noexcept nogil
