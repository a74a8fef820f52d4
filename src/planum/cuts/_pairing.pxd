cimport cython
from planum.core.kernel cimport ConstInts, Ints, Longs
from planum.cuts._events cimport EventQueue


cdef enum:
    BATCH = 8
    EXIT = -2

cdef struct State:
    int blossom, mate, mate_far, parent, parent_far, tree, left, right, passed

cdef struct Part:
    int group, size, first, last, cursor, child, sibling, here, there


@cython.final
cdef class Pairing:
    cdef ConstInts succ
    cdef Longs cost, offset, start, dual
    cdef Ints group, after, rate, spare, cycle
    cdef State[::1] state
    cdef Part[::1] part
    cdef EventQueue events
    cdef int n, spares, trees, stamp

    cdef void match_for_free(self) noexcept nogil
    cdef inline void serve(self, int b) noexcept nogil
    cdef void scan(self, int v) noexcept nogil
    cdef void use(self, int d, int x) noexcept nogil
    cdef inline void grow(self, int d, int x) noexcept nogil
    cdef void augment(self, int g) noexcept nogil
    cdef inline int above(self, int g) noexcept nogil
    cdef inline int common_ancestor(self, int g, int h) noexcept nogil
    cdef void shrink(self, int d, int x) noexcept nogil
    cdef inline void chain(self, int d, int x) noexcept nogil
    cdef inline void absorb(self, int g, int b) noexcept nogil
    cdef inline void rename(self, int b, int g, long long shift) noexcept nogil
    cdef int open(self, int g) noexcept nogil
    cdef void expand(self, int g) noexcept nogil
    cdef inline void match(self, int d, int x) noexcept nogil
    cdef inline void enter(self, int g, int rate, int beside) noexcept nogil
    cdef inline void leave(self, int g) noexcept nogil
    cdef inline long long value(self, int g) noexcept nogil
    cdef inline void set_rate(self, int g, int rate) noexcept nogil
    cdef inline void wake(self, int b) noexcept nogil
