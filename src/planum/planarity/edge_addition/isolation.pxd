cimport cython
from planum.core.kernel cimport Bytes, Ints
from planum.core.search cimport DepthFirstSearch
from planum.planarity.edge_addition.addition cimport EdgeAddition
from planum.planarity.edge_addition.replay cimport Replay


@cython.final
cdef class Isolation:
    cdef EdgeAddition test
    cdef DepthFirstSearch search
    cdef Replay replay
    cdef Ints succ, upper, place, cycle, path, edges
    cdef Bytes taken
    cdef object found
    cdef int count, v, length, x, w, y, px, py, path_length

    cdef int isolate(self) except -1 nogil
    cdef void trace_outer_face(self) noexcept nogil
    cdef void trace_crossing_path(self) noexcept nogil
    cdef void isolate_with_crossing_path(self) noexcept nogil
    cdef void isolate_with_active_w(self) noexcept nogil
    cdef bint take_path_to_root(self) noexcept nogil
    cdef int take_exits(self) noexcept nogil
    cdef int take_exit(self, int u) noexcept nogil
    cdef int take_exit_below(self, int u, int child) noexcept nogil
    cdef void take_pertinent_path(self) noexcept nogil
    cdef void take_back_edge(self, int upper, int lower) noexcept nogil
    cdef void take_tree_path(self, int lower, int upper) noexcept nogil
    cdef void take_arc(self, int start, int stop) noexcept nogil
    cdef void take_crossing_path(self) noexcept nogil
    cdef inline void take(self, int k) noexcept nogil
    cdef inline int head(self, int d) noexcept nogil
    cdef inline int at(self, int place) noexcept nogil
    cdef int lowest_child(self, int u) noexcept nogil
    cdef int reach(self, int u) noexcept nogil
