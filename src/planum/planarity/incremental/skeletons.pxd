cimport cython
from planum.core.kernel cimport Ints
from planum.planarity.incremental.darts cimport Darts
from planum.planarity.incremental.forest cimport Forest


cdef enum:
    SERIES = 0
    PARALLEL = 1
    RIGID = 2


cdef struct Skeleton:
    int kind, size, has_edge


@cython.final
cdef class Skeletons:
    cdef Darts darts
    cdef Forest tree
    cdef Skeleton[::1] at
    cdef Ints owner, fresh
    cdef int count, spare, fresh_count, base, here, there

    cdef void clear(self) noexcept nogil
    cdef int new_skeleton(self, int kind) noexcept nogil
    cdef inline void retire(self, int s) noexcept nogil
    cdef int new_link(self, int s, int u, int v) noexcept nogil
    cdef void hang(self, int d, int above) noexcept nogil
    cdef inline int twin_in(self, int s, int d) noexcept nogil

    cdef bint fits(self, int p, int q) noexcept nogil
    cdef bint trim(self, int port, bint forward) noexcept nogil
    cdef inline int leaving(self, int link, int v) noexcept nogil
    cdef bint path_is_open(self, int s, int t) noexcept nogil
    cdef int exit_dart(self, int d, int link, int v) noexcept nogil

    cdef int insert(self, bint as_link) noexcept nogil
    cdef int bond_at(self, int d) noexcept nogil
    cdef int split_cycle(self, int s, int v) noexcept nogil
    cdef int close_cycle(self, int first, int last, int s) noexcept nogil
    cdef int merge_path(self) noexcept nogil
    cdef int absorb_towards(self, int gate, int i, int step, int v) noexcept nogil
    cdef int absorb_bond(self, int gate, int entry, int link) noexcept nogil
    cdef int absorb_rigid(self, int entry, int link, int v) noexcept nogil
    cdef int absorb_cycle(self, int entry, int link, int v) noexcept nogil
    cdef bint cut_off(self, int before, int after, int s) noexcept nogil
    cdef inline bint arrives(self, int d, int link, int v) noexcept nogil
    cdef inline void adopt(self, int link) noexcept nogil
