cimport cython
from planum.core.kernel cimport Ints
from planum.core.augment cimport Augmentation


cdef struct Vertex:
    int left, right, slot, chords, x, y, anchor, next


@cython.final
cdef class Shift:
    cdef Augmentation mesh
    cdef Vertex[::1] vertex
    cdef Ints order, ready
    cdef int n, size, first, last

    cdef int peel(self, int base) except -1 nogil
    cdef inline void uncover(self, int v) noexcept nogil
    cdef inline void count_chords(self, int w, int after) noexcept nogil
    cdef inline void link(self, int left, int right, int slot) noexcept nogil
    cdef inline void push(self, int v) noexcept nogil
    cdef void place(self) noexcept nogil
    cdef inline int twin(self, int k) noexcept nogil
