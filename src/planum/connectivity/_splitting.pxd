cimport cython
from planum.core.kernel cimport ConstInts, Ints
from planum.core.search cimport DepthFirstSearch


cdef enum:
    SERIES = 0
    PARALLEL = 1
    RIGID = 2
    END = -1


cdef struct Vertex:
    int parent, low1, low2, size, number, degree, high, arc, cursor, stop


cdef struct Edge:
    int upper, lower, name


cdef struct Triple:
    int h, a, b


cdef struct Piece:
    int kind, first, above, skeleton


@cython.final
cdef class Splitting:
    cdef DepthFirstSearch search
    cdef Vertex[::1] at
    cdef Edge[::1] stack, held
    cdef Triple[::1] triples
    cdef Piece[::1] pieces
    cdef Ints out, parallel, bucket, next_in_bucket
    cdef int height, top, held_count, piece_count, skeleton_count, block_count

    cdef int run(self) except -1 nogil
    cdef void find_low_points(self) noexcept nogil
    cdef void sort_edges(self) noexcept nogil
    cdef inline void list_edge(self, int v, int target, int k) noexcept nogil
    cdef inline void list_children(self, int w) noexcept nogil
    cdef void renumber(self) noexcept nogil
    cdef int split_block(self, int root, int child) except -1 nogil
    cdef inline void start_path(self, int h, int a, int b) noexcept nogil
    cdef int split_type_2(self, int v, int w) noexcept nogil
    cdef void split_type_1(self, int v, int w) noexcept nogil
    cdef inline int name_of(self, int upper, int lower, int listed) noexcept nogil
    cdef int bond(self, int upper, int lower, int one, int other) noexcept nogil
    cdef inline bint on_top(self, int upper, int lower) noexcept nogil
    cdef inline void push(self, int upper, int lower, int name) noexcept nogil
    cdef inline void push_frond(self, int upper, int lower, int name) noexcept nogil
    cdef inline int pop(self) noexcept nogil
    cdef inline void hold(self, int upper, int lower, int name) noexcept nogil
    cdef inline void hold_top(self) noexcept nogil
    cdef inline int close(self, int kind) noexcept nogil
    cdef inline int close_by_size(self, int missing) noexcept nogil
    cdef void merge(self) noexcept nogil
    cdef void lay_out(self, Ints kind, Ints start, Ints roots) noexcept nogil
    cdef void write(self, Ints start, Ints tail, Ints edge, Ints twin) noexcept nogil
