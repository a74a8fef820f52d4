cimport cython
from planum.core.kernel cimport ConstInts, Index, Ints
from planum.planarity.edge_addition.addition cimport EdgeAddition


@cython.final
cdef class Replay:
    cdef EdgeAddition test
    cdef Ints succ, tip, flip, some, down
    cdef bint by_entry

    cdef int embed(self, ConstInts tail) except -1 nogil
    cdef int embed_blocks(self) except -1 nogil
    cdef int replay(self) except -1 nogil
    cdef void orient(self) noexcept nogil
    cdef void start_tips(self, int begin, int end) noexcept nogil
    cdef int follow(self, int begin, int end) except -1 nogil
    cdef void join_blocks(self) noexcept nogil
    cdef void close_all(self, int begin, int end) noexcept nogil
    cdef void add_loops(self, ConstInts tail) noexcept nogil
    cdef inline Index dart(self, Index k) noexcept nogil
    cdef inline Index oriented(self, Index slot) noexcept nogil
    cdef inline void attach(self, Index slot, Index inner, Index outer) noexcept nogil
    cdef inline void close(self, Index slot) noexcept nogil
