cimport cython
from planum.core.kernel cimport Bytes, Ints
from planum.core.compact cimport CompactMap


@cython.final
cdef class Peeling:
    cdef int n, peeled
    cdef Ints first, adjacent, degree, order, link

    cdef void list_neighbours(self, CompactMap compact) noexcept nogil
    cdef int peel(self) except -1 nogil
    cdef int color_peeled(self, Bytes color) except -1 nogil
    cdef int choose_greedily(self, Bytes chosen) except -1 nogil
    cdef inline void enqueue(self, int v) noexcept nogil
    cdef inline void dequeue(self, int v) noexcept nogil


@cython.final
cdef class Merging:
    cdef int n, waiting, logged
    cdef Ints head, after, before, some, degree, stack, log
    cdef Bytes stacked

    cdef int reduce(self) except -1 nogil
    cdef bint remove(self, int v) noexcept nogil
    cdef void merge(self, int x, int y) noexcept nogil
    cdef bint adjacent(self, int x, int y) noexcept nogil
    cdef void link(self, int d, int v) noexcept nogil
    cdef void unlink(self, int d) noexcept nogil
    cdef inline void offer(self, int v) noexcept nogil
    cdef void unwind(self, Bytes color) noexcept nogil
