cimport cython
from planum.core.kernel cimport ConstInts, Index, Ints
from planum.symmetry._arrangements cimport Arrangements
from planum.symmetry._search cimport FlagSearch
from planum.symmetry._sorting cimport Pairs, Strings
from planum.symmetry._walks cimport FlagWalks


cdef enum:
    PARALLEL = 1
    RIGID = 2
    NODE = 6
    POLE = 0
    ANCHOR = 1
    BOTH = 2


@cython.final
cdef class Ranking:
    cdef ConstInts kind, start, tail, twin, succ, up, above, anchor, node_color
    cdef Ints color, behind, parent, pending, size, queue, latest, sibling, facing, loop_color
    cdef readonly Ints rank, factor
    cdef readonly Arrangements arranged
    cdef Index n, count, queued
    cdef int next_rank
    cdef bint ranks_roots, has_links
    cdef FlagSearch search
    cdef FlagWalks walks
    cdef Strings codes
    cdef Pairs forward, backward

    cdef int link_tree(self) except -1 nogil
    cdef inline int role(self, Index s, int v) noexcept nogil
    cdef int rank_level(self, Index begin, Index end) except -1 nogil
    cdef inline void pass_up(self, Index x) noexcept nogil
    cdef int encode_node(self, Index v) except -1 nogil
    cdef int encode_bond(self, Index s) except -1 nogil
    cdef int compare_sides(self) noexcept nogil
    cdef int arrange_bond(self, Index s, Pairs links, int u, int v) except -1 nogil
    cdef int arrange_sorted(self, Pairs pairs, bint noting) except -1 nogil
    cdef int encode_map(self, Index s) except -1 nogil
    cdef int orient_root(self, Index s) except -1 nogil
    cdef int orient_child(self, Index s) except -1 nogil
    cdef int choose_flip(self, Index s, int flag) except -1 nogil
    cdef int arrange_map(self, Index s, int flag) except -1 nogil
    cdef int write_map(self, Index s, int flag) except -1 nogil
