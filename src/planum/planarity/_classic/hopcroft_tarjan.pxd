from planum.core.kernel cimport Ints
from planum.planarity._classic.blockwise cimport BlockwiseTest


cdef struct Vertex:
    int cursor, base, closing, side, around, left, right


cdef struct Segment:
    int reach, next, leader, side


cdef struct Group:
    int leader, left, left_end, right, right_end


cdef class HopcroftTarjan(BlockwiseTest):
    cdef Vertex[::1] vertex
    cdef Segment[::1] segment
    cdef Group[::1] group
    cdef Ints second, first, out, bucket, by_weight, log, pred
    cdef int height, logged

    cdef int test(self) except -1 nogil
    cdef int embed(self) except -1 nogil
    cdef void find_second_low_points(self) noexcept nogil
    cdef void sort_edges(self) noexcept nogil
    cdef inline int weight(self, int d) noexcept nogil
    cdef inline bint place(self, int k, int first, int last, int base) noexcept nogil
    cdef inline void retire(self, int v, int base) noexcept nogil
    cdef inline int close(self, int v) noexcept nogil
    cdef inline bint clashes(self, int attachment, int low) noexcept nogil
    cdef inline void swap_sides(self, int g) noexcept nogil
    cdef inline int chain(self, int last, int first, int end) noexcept nogil
    cdef inline void add_segment(self, int v, int side, int around, int above) noexcept nogil
    cdef inline void finish_vertex(self, int v) noexcept nogil
    cdef inline int single(self, int d) noexcept nogil
    cdef inline int concatenate(self, int a, int b) noexcept nogil
    cdef inline int without(self, int darts, int d) noexcept nogil
