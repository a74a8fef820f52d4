cimport cython
from planum.core.kernel cimport ConstInts, Ints
from planum.planarity.edge_addition.addition cimport EdgeAddition


@cython.final
cdef class Replay:
    cdef EdgeAddition test
    cdef Ints succ, tip, flip, some, down
    cdef bint by_entry

    cdef int embed(self, ConstInts tail) except -1 nogil
    cdef int embed_blocks(self) except -1 nogil
    cdef int replay(self) except -1 nogil
    cdef void add_loops(self, ConstInts tail) noexcept nogil
    cdef inline int dart(self, int k) noexcept nogil
    cdef inline int oriented(self, int slot) noexcept nogil
    cdef inline void attach(self, int slot, int inner, int outer) noexcept nogil
    cdef inline void close(self, int slot) noexcept nogil
