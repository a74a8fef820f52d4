cimport cython
from planum.core.kernel cimport ConstInts, Ints
from planum.core.search cimport DepthFirstSearch


cdef enum:
    ADD_EDGE = 0
    OPEN_ROOT = 2
    MERGE_ROOT = 4
    SUBJECT_SHIFT = 3
    ROOT = 2
    MIRRORED = 1
    APART = 2


cdef struct Vertex:
    int visited, edge, roots, reach, candidate, next_root, low, sibling


@cython.final
cdef class EdgeAddition:
    cdef readonly DepthFirstSearch search
    cdef Vertex[::1] vertex
    cdef Ints face, twin, flip, log, down, parent
    cdef int logged, current, blocked, pending

    cdef int test(self, int n, int m, ConstInts tail) except -1 nogil
    cdef inline bint add_vertex(self, int v) noexcept nogil
    cdef inline void start_vertex(self, int v) noexcept nogil
    cdef inline void walk_up(self, int v, int w) noexcept nogil
    cdef inline bint walk_down(self, int v, int child) noexcept nogil
    cdef inline int descend(self, int v, int at) noexcept nogil
    cdef inline void merge(self, int at, int out) noexcept nogil
    cdef inline bint is_pertinent(self, int w) noexcept nogil
    cdef inline bint is_active(self, int v, int w) noexcept nogil
    cdef inline void record(self, int kind, int subject, int side) noexcept nogil
    cdef int child_with_pending_edge(self, int v) noexcept nogil
