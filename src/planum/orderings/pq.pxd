cimport cython
from planum.core.kernel cimport ConstInts, Ints
from planum.orderings._frames cimport Frames


cdef struct PQNode:
    int parent, frame, item, children
    int mark, above, pending, leaves, fulls, first_full, next_full, partial, other, full_end


@cython.final
cdef class PQKernel:
    cdef PQNode[::1] node
    cdef Frames frames
    cdef Ints link, leaf, queue, ready
    cdef int used, spare, now, size, touched, labelled, top, seed

    cdef void clear(self) noexcept nogil
    cdef void plant(self, Ints items, int begin, int end) noexcept nogil
    cdef void start_subset(self) noexcept nogil
    cdef void add(self, int item) noexcept nogil
    cdef bint reduce(self) noexcept nogil
    cdef inline void bubble(self) noexcept nogil
    cdef inline bint label(self) noexcept nogil
    cdef inline bint has_template(self, int x, bint is_root) noexcept nogil
    cdef inline void apply_p_template(self, int x, bint is_root) noexcept nogil
    cdef inline int gather_full(self, int x) noexcept nogil
    cdef inline void apply_q_template(self, int x) noexcept nogil
    cdef inline int facing(self, int child) noexcept nogil
    cdef void dissolve(self, int q, int child, int facing) noexcept nogil
    cdef int replace(self, Ints items, int begin, int end, Ints order, int at) noexcept nogil
    cdef int take_frontier(self, Ints order, int at) noexcept nogil
    cdef int consume(self, int count, int host, Ints order, int at) noexcept nogil
    cdef void remove(self, int item) noexcept nogil
    cdef inline int bunch(self, Ints items, int begin, int end) noexcept nogil
    cdef inline int new_leaf(self, int item) noexcept nogil
    cdef inline int new_node(self) noexcept nogil
    cdef inline void release(self, int x) noexcept nogil
    cdef inline void touch(self, int x) noexcept nogil
    cdef inline int parent_of(self, int x) noexcept nogil
    cdef inline int left_slot(self, int x) noexcept nogil
    cdef inline bint is_full(self, int slot) noexcept nogil
    cdef inline bint is_pertinent(self, int slot) noexcept nogil
    cdef inline void append(self, int parent, int end, int x) noexcept nogil
    cdef inline void insert(self, int parent, int left, int right, int x) noexcept nogil
    cdef inline void detach(self, int parent, int x) noexcept nogil
    cdef inline void swap_in(self, int old, int x) noexcept nogil
    cdef inline void join(self, int a, int b) noexcept nogil
