cimport cython
from planum.core.kernel cimport Bytes, ConstFloats, ConstInts, Ints
from planum.core.union_find cimport UnionFind


cdef enum:
    INSIDE = 1
    FIXED = 2


@cython.final
cdef class Exchanges:
    cdef int n, leaving, entering
    cdef ConstInts tail
    cdef ConstFloats weight
    cdef Ints first, dart, above, depth, queue
    cdef UnionFind done
    cdef Bytes lightest, state

    cdef void root_tree(self) noexcept nogil
    cdef void search(self) noexcept nogil
