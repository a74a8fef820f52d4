cimport cython
from planum.core.kernel cimport Index, Ints, Longs


@cython.final
cdef class Strings:
    cdef Ints pool, order, spare
    cdef Longs start
    cdef Index count, size

    cdef void clear(self) noexcept nogil
    cdef void put(self, int value) noexcept nogil
    cdef void close(self) noexcept nogil
    cdef int compare(self, Index a, Index b) noexcept nogil
    cdef int sort(self) except -1 nogil
    cdef inline bint precedes(self, Index a, Index b) noexcept nogil


@cython.final
cdef class Pairs:
    cdef Longs order, spare
    cdef Index count

    cdef void put(self, int key, int value) noexcept nogil
    cdef int key(self, Index i) noexcept nogil
    cdef int value(self, Index i) noexcept nogil
    cdef int sort(self) except -1 nogil
    cdef inline bint precedes(self, long long a, long long b) noexcept nogil

ctypedef fused Sortable:
    Strings
    Pairs

cdef int merge_sort(Sortable items) except -1 nogil
cdef void merge(Sortable items, Index low, Index middle, Index high) noexcept nogil
