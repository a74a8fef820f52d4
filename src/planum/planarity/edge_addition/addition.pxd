cimport cython
from planum.core.kernel cimport ConstInts, Index, Ints
from planum.core.search cimport DepthFirstSearch


cdef enum:
    ROOT = 2
    MIRRORED = 1
    APART = 2


cdef struct Vertex:
    int visited, edge, roots, exits, next_root, least, parent, earlier


@cython.final
cdef class EdgeAddition:
    cdef readonly DepthFirstSearch search
    cdef Vertex[::1] vertex
    cdef Ints face, link, flip, log, down, parent
    cdef EdgeAddition leader
    cdef Index logged, pending
    cdef int current, blocked
    cdef int first_end, second_begin, second_end

    cdef int test(self, int n, int m, ConstInts tail) except -1 nogil
    cdef void start_blocks(self, Index n) noexcept nogil
    cdef void start_vertices(self) noexcept nogil
    cdef int add_vertices(self, int begin, int end, Index left_out) except -1 nogil
    cdef inline bint add_vertex(self, Index v) noexcept nogil
    cdef inline void walk_up(self, Index v, Index w) noexcept nogil
    cdef inline bint walk_down(self, Index v, Index child) noexcept nogil
    cdef inline Index descend(self, Index v, Index at) noexcept nogil
    cdef inline void merge(self, Index at, Index out) noexcept nogil
    cdef inline bint is_pertinent(self, Index w) noexcept nogil
    cdef inline void add_edges(self, Index root, Index at) noexcept nogil
    cdef inline void mark_root(self, Index v, Index child) noexcept nogil
    cdef inline bint is_active(self, Index v, Index w) noexcept nogil
    cdef inline void record(self, Index at, Index subject) noexcept nogil
    cdef int child_with_pending_edge(self, int v) noexcept nogil
