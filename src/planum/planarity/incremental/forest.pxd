cimport cython
from planum.core.kernel cimport Ints


cdef enum:
    OPEN = 0
    UNKNOWN = 1
    BLOCKED = 2
    ALWAYS_OPEN = 4
    MERGED = 8


cdef struct TreeVertex:
    int parent, left, right, up, down, state, states, reversed


cdef struct Step:
    int vertex, up, down


@cython.final
cdef class Forest:
    cdef TreeVertex[::1] at
    cdef Step[::1] path
    cdef Ints owner
    cdef int root

    cdef void plant(self, int x, bint always_open) noexcept nogil
    cdef void merge(self, int x, int into) noexcept nogil
    cdef int holder(self, int side) noexcept nogil
    cdef void hang(self, int x, int own_side, int other_side) noexcept nogil
    cdef void expose(self, int first, int last) noexcept nogil
    cdef int next_unknown(self) noexcept nogil
    cdef void settle(self, bint passable) noexcept nogil
    cdef bint is_blocked(self) noexcept nogil
    cdef void forget(self, int x) noexcept nogil
    cdef int dissolve(self) noexcept nogil
    cdef inline int leftmost(self, int x) noexcept nogil
    cdef void access(self, int x) noexcept nogil
    cdef inline void prefer(self, int x, int child, int side) noexcept nogil
    cdef inline void reset(self, int x) noexcept nogil
    cdef void splay(self, int x) noexcept nogil
    cdef inline void rotate(self, int x) noexcept nogil
    cdef void push(self, int x) noexcept nogil
    cdef inline void gather(self, int x) noexcept nogil
