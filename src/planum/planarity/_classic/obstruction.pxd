cimport cython
from planum.core.kernel cimport Bytes, Ints
from planum.core.search cimport DepthFirstSearch
from planum.orderings.st_graph cimport StGraph


cdef struct Part:
    int parent, edge, below_count, upper_count, mixed


@cython.final
cdef class Obstruction:
    cdef StGraph graph
    cdef DepthFirstSearch search
    cdef Part[::1] part
    cdef Ints succ, vertex, block_above, below, upper, after, boundary, cycle, place, leaf
    cdef Bytes taken
    cdef int k, inner, st_edge, length

    cdef int isolate(self) except -1 nogil
    cdef int survey(self, int root) except -1 nogil
    cdef inline bint opens_block(self, int v) noexcept nogil
    cdef int obstructing_articulation_point(self) noexcept nogil
    cdef void take_three_components(self) noexcept nogil
    cdef void trace_boundaries(self) noexcept nogil
    cdef bint take_obstructing_block(self, int child) noexcept nogil
    cdef bint find_attachments(self, int kind, bint mixed) noexcept nogil
    cdef int leaf_outside(self, int child) noexcept nogil
    cdef void take_four_attachments(self, int kind) noexcept nogil
    cdef void take_three_attachments(self, int outside) noexcept nogil
    cdef void take_arc(self, int start, int stop) noexcept nogil
    cdef void take_paths(self, int v, int a, int b) noexcept nogil
    cdef int join(self, int a, int b, int c, bint take) noexcept nogil
    cdef inline int at(self, int place) noexcept nogil
    cdef inline int foot(self, int e) noexcept nogil
    cdef inline int head(self, int e) noexcept nogil
