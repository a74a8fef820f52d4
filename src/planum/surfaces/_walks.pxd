cimport cython
from planum.core.heap cimport Heap
from planum.core.kernel cimport Bytes, ConstInts, Ints


@cython.final
cdef class Walks:
    cdef readonly int row_count
    cdef readonly long long work
    cdef readonly bint overflowed
    cdef int limit, count, next_dart
    cdef ConstInts tail, price
    cdef Ints darts, start, slot, first_angle, rest, known, path, paid, tried, rows, begin
    cdef Bytes busy
    cdef Heap heap

    cdef inline int angle(self, int a, int b) noexcept nogil
    cdef void measure(self, int first) noexcept nogil
    cdef inline void relax(self, int first, int d, int cost) noexcept nogil
    cdef void list_from(self, int first) noexcept nogil
    cdef void record(self, int length) noexcept nogil
