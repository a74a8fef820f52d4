cimport cython
from planum.core.kernel cimport Bytes, ConstInts, Floats, Ints
from planum.orderings.pq cimport PQKernel
from planum.orderings.st_graph cimport StGraph


@cython.final
cdef class LeafDeletion:
    cdef StGraph graph
    cdef PQKernel tree
    cdef ConstInts moves, first_move
    cdef Ints first_pertinent, next_pertinent, listed, first_child, order
    cdef Floats weight, cost, best
    cdef Bytes kept, type, choice
    cdef bint any_leaf
    cdef int count
    cdef long long steps

    cdef int add_vertices(self) except -1 nogil
    cdef bint select(self, int v) noexcept nogil
    cdef int pertinent_root(self) noexcept nogil
    cdef int list_nodes(self, int root) except -1 nogil
    cdef void compute_costs(self, int i) noexcept nogil
    cdef int best_state(self, int i, int kind) noexcept nogil
    cdef void decide_types(self, int i) noexcept nogil
    cdef inline bint is_pertinent(self, int x) noexcept nogil
    cdef void delete_leaves(self) noexcept nogil
