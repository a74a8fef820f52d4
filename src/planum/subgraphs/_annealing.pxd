cimport cython
from planum.core.kernel cimport Bytes, ConstFloats, Floats, Ints, Longs
from planum.subgraphs._plane cimport PlaneSubgraph


@cython.final
cdef class SubgraphAnnealing:
    cdef PlaneSubgraph plane
    cdef ConstFloats weight
    cdef Ints start, darts, corner, via, queue, joint, spoke, wanted
    cdef Longs goal, reached, counted
    cdef Floats score
    cdef Bytes best
    cdef readonly double best_cost
    cdef double cost, floor, lightest, temperature, mild
    cdef bint whole
    cdef long long stamp, work
    cdef unsigned long long state
    cdef int until_reembed

    cdef int walk(self, int steps) except -1 nogil
    cdef int reembed(self) except -1 nogil
    cdef void push_edge(self, int d) noexcept nogil
    cdef int last_crossing(self, int queued, double budget) noexcept nogil
    cdef int corner_on(self, int v, int f) noexcept nogil
    cdef void move_node(self, int u) noexcept nogil
    cdef int choose_face(self, int u) noexcept nogil
    cdef void settle(self, int u, int first) noexcept nogil
    cdef inline void drop(self, int e) noexcept nogil
    cdef inline void draw(self, int d, int here, int there) noexcept nogil
    cdef void remember(self) noexcept nogil
    cdef inline int below(self, int bound) noexcept nogil
    cdef inline double slack(self) noexcept nogil
