from planum.core.kernel cimport Ints
from planum.orderings.pc cimport PCKernel
from planum.planarity._classic.blockwise cimport BlockwiseTest


cdef struct Vertex:
    int depth, node, closing, start, stop, bearing, middle


cdef class ShihHsu(BlockwiseTest):
    cdef PCKernel tree
    cdef Vertex[::1] vertex
    cdef Ints path, next_closing, order

    cdef int test(self) except -1 nogil
    cdef int embed(self) except -1 nogil
    cdef void list_bundles(self) noexcept nogil
    cdef inline int node_of(self, int v) noexcept nogil
    cdef inline void settle(self, int v) noexcept nogil
    cdef inline void add_back_edge(self, int k) noexcept nogil
    cdef inline void add_bundle(self, int v) noexcept nogil
