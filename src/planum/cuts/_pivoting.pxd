cimport cython
from planum.core.kernel cimport ConstInts, Floats, Index, Ints


cdef enum:
    LEFT, RIGHT, PARENT, FLIPPED

cdef enum:
    UP, DOWN, LEAST_UP, LEAST_DOWN, PUSHED


@cython.final
cdef class Pivoting:
    cdef ConstInts tail, succ, face
    cdef Ints entering, dart, link, stack
    cdef Floats residual, room
    cdef int n

    cdef bint pivot(self, Index source) noexcept nogil
    cdef inline Index first_saturated(self, Index x) noexcept nogil
    cdef inline void attach(self, Index x, int d) noexcept nogil
    cdef inline void record(self, Index x) noexcept nogil
    cdef inline void push(self, Index x, double amount) noexcept nogil
    cdef inline void flip(self, Index x) noexcept nogil
    cdef inline void push_down(self, Index x) noexcept nogil
    cdef inline void update_minima(self, Index x) noexcept nogil
    cdef inline bint is_child(self, Index x) noexcept nogil
    cdef inline void rotate(self, Index x) noexcept nogil
    cdef void splay(self, Index x) noexcept nogil
    cdef void expose(self, Index x) noexcept nogil
