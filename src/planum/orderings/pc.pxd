cimport cython
from planum.core.kernel cimport ConstInts, Ints
from planum.orderings._frames cimport Frames


cdef struct PCNode:
    int frame, degree, up, entry, mark, fulls, first_full, down, other


cdef struct Arc:
    int owner, item, mark, next


@cython.final
cdef class PCKernel:
    cdef PCNode[::1] node
    cdef Arc[::1] arc
    cdef Frames frames
    cdef Ints link, leaf, queue, path
    cdef int nodes, arcs, spare_node, spare_arc, now, size, length, seed, root

    cdef void clear(self) noexcept nogil
    cdef int add_leaf(self, int x, int item) noexcept nogil
    cdef void start_subset(self) noexcept nogil
    cdef void add(self, int item) noexcept nogil
    cdef bint reduce(self) noexcept nogil
    cdef inline void label(self) noexcept nogil
    cdef inline int find_apex(self) noexcept nogil
    cdef inline bint trace_path(self, int apex) noexcept nogil
    cdef inline bint has_one_full_side(self, int x) noexcept nogil
    cdef int split(self, int x) noexcept nogil
    cdef void move_full(self, int x, int target, int up) noexcept nogil
    cdef inline int connect(self, int part, int centre, int up) noexcept nogil
    cdef inline void contract(self, int centre, int x, int a) noexcept nogil
    cdef int collapse(self, Ints order, int at) noexcept nogil
    cdef void move_root(self, int x, int a) noexcept nogil
    cdef void smooth(self, int x) noexcept nogil
    cdef inline int stack_others(self, int a, int count) noexcept nogil
    cdef int new_node(self) noexcept nogil
    cdef inline int new_edge(self) noexcept nogil
    cdef inline void release_node(self, int x) noexcept nogil
    cdef inline void release_edge(self, int a) noexcept nogil
    cdef inline void touch(self, int x) noexcept nogil
    cdef inline int owner_of(self, int a) noexcept nogil
    cdef inline int back_slot(self, int a) noexcept nogil
    cdef inline bint is_full(self, int a) noexcept nogil
    cdef void attach(self, int x, int a) noexcept nogil
    cdef inline void move(self, int a, int x, int target) noexcept nogil
    cdef inline void join(self, int a, int b) noexcept nogil
